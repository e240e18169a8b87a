#!/usr/bin/env rhdPython
# SPDX-License-Identifier: GPL-3.0-or-later
"""Write rhoDifference in each case named: rho, less the unscaled run's rho scaled."""

import re
import sys

from rhdfoam import Case
from rhdfoam.paper import choices

cases = {choices(case)["variant"]: case for case in map(Case, sys.argv[1:])}
if missing := {variant.split("-")[0] + "-1" for variant in cases} - set(cases):
    print(f"The differences need {' and '.join(sorted(missing))} to run too.")
    sys.exit()

for variant, case in cases.items():
    weights, scale = variant.split("-", 1)
    folder = case.path / case.time_name()
    (folder / "rhoDifference").write_bytes(re.sub(
        rb"(object\s+rho);", rb"\1Difference;", (folder / "rho").read_bytes(), count=1))
    expected = float(scale) * cases[f"{weights}-1"].field("rho")
    case.set_values("rhoDifference", case.field("rho") - expected, folder.name)
    print(f"Wrote {folder / 'rhoDifference'}")
