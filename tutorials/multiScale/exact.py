#!/usr/bin/env rhdPython
# SPDX-License-Identifier: GPL-3.0-or-later
"""Write the exact solution of each case named: two shock tubes, joined at x = 1."""

import sys

from rhdfoam import Case

FIELDS = ("rhoExact", "UExact", "pExact")

for case in map(Case, sys.argv[1:]):
    time = case.time_name()
    if float(time) > 0.5:
        print("After t = 0.5 a wave may have reached x = 1.")
        continue
    halves = []
    for side in ("left", "right"):
        case.run("rhdError", "-latestTime", "-write", "-dict", f"system/{side}TubeDict")
        halves.append([case.field(name) for name in FIELDS])
    # Its norms compare the whole flow with one tube
    (case.path / "log.rhdError").unlink()
    beyond = case.mesh.centres[:, 0] > 1
    for name, left, right in zip(FIELDS, *halves):
        joined = left.copy()
        joined[beyond] = right[beyond]
        case.set_values(name, joined, time)
    print(f"Wrote {', '.join(FIELDS)} in {case.path / time}")
