# SPDX-License-Identifier: GPL-3.0-or-later
"""One small run, written in each format and layout by the programs on the path.

    rhdPython tests/system/written_times.py ARCHIVE.tar.xz

keeps those cases, as in tests/data/written.
"""

import sys
import tarfile
import tempfile
from pathlib import Path

from flows import ball, regions
from rhdfoam import Case, meshes, state

STOP = 0.1
TRACERS = ["s", "r"]
KINDS = [f"{form}-{layout}" for layout in ("serial", "decomposed", "collated")
         for form in ("binary", "ascii")]


def solve(case, kind):
    """Run on from the latest time, leaving a decomposed case decomposed."""
    if kind.endswith("serial"):
        return case.solve()
    return case.run("rhdFoam", *handler(kind), ranks=2, timeout=120)


def handler(kind):
    return ("-fileHandler", "collated") if kind.endswith("collated") else ()


def write_case(folder, kind):
    """A marked stream that enters a periodic channel and hits a ball."""
    # Short numbers, which six digits of ASCII hold as well as binary does
    beam = state(0.3, (0.3, 0.9), 0.15, s=0.3, r=0.9)
    # The ball peaks in one cell, so its tracers' extremes wear off at once
    start = regions(beam, ball((0.375, 0.375, 0), 0.2, state(5, 0, 1, s=1, r=0.1)))
    case = Case.create(
        folder / kind, meshes.quadrilaterals((4, 4), periodic="x"), start,
        end_time=STOP, tracers=TRACERS, boundaries={"bottom": beam, "top": "slip"})
    case.set_fields()
    if not kind.endswith("serial"):
        case.write("system/decomposeParDict", {
            "numberOfSubdomains": 2, "method": "simple", "coeffs": {"n": (2, 1, 1)}})
        case.run("decomposePar", *handler(kind))
    # Only now, so that every kind starts from the same bits
    case.update("system/controlDict", writeFormat=kind.split("-")[0], writePrecision=6)
    solve(case, kind)


def results_only(member):
    """Leave out the logs, and what tells of the machine that ran."""
    if Path(member.name).name.startswith(("log.", "postProcessing")):
        return None
    member.mtime = member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work, \
            tarfile.open(sys.argv[1], "w:xz", format=tarfile.GNU_FORMAT) as archive:
        for kind in KINDS:
            write_case(Path(work), kind)
            archive.add(Path(work) / kind, kind, filter=results_only)
