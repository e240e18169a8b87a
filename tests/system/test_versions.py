# SPDX-License-Identifier: GPL-3.0-or-later
"""A time opens whichever release wrote it, on whichever OpenFOAM."""

import os
import subprocess
from unittest import mock

import numpy as np
import pytest
from flows import assert_identical
from rhdfoam import Case
from written_times import KINDS, STOP, TRACERS, solve, write_case


def check_all_go_on(folder):
    """Each format and layout of one run goes on to the same bits."""
    cases = [Case(folder / kind) for kind in KINDS]
    for kind, case in zip(KINDS, cases):
        case.update("system/controlDict", endTime=2 * STOP, writeFormat="binary")
        assert f"Starting from D, m and E at time {STOP}\n" in solve(case, kind).log
        if not kind.endswith("serial"):
            case.run("reconstructPar", "-latestTime")
        assert_identical(case, cases[0], TRACERS)

    # The solver read what Python reads
    case, table = cases[0], cases[0].diagnostics(str(STOP))
    assert table["mass"][0] == pytest.approx(case.integral("D", STOP), rel=1e-13)
    assert table["energy"][0] == pytest.approx(case.integral("E", STOP), rel=1e-13)
    kept, now = (case.read(f"{time}/uniform/rhdState") for time in (STOP, 2 * STOP))
    assert now["timeIndex"] == kept["timeIndex"] + len(table["time"]) - 1
    assert now["tracerBounds"] == kept["tracerBounds"]
    for name in TRACERS:
        # The ball has spread, so those bounds can only have come from the file
        assert np.ptp(kept["tracerBounds"][name]) > np.ptp(case.field(name, STOP))


@pytest.mark.parametrize("name", ["first-release-v1912", "format1-v2412"])
def test_stored_times_go_on(name, root, tmp_path):
    archive = root / "tests" / "data" / "written" / f"{name}.tar.xz"
    subprocess.run(["tar", "-xf", archive, "-C", tmp_path], check=True)
    check_all_go_on(tmp_path)


@pytest.fixture
def other_openfoam(root):
    """A context in which programs are those of this checkout's other build."""
    login = {name: value for name, value in os.environ.items()
             if name.startswith(("HOME", "XDG_", "OMPI_", "LD_PRELOAD"))}
    login.update(PATH="/usr/bin:/bin",
                 RHD_CONDA="no" if os.environ["RHD_OPENFOAM"] == "conda" else "yes")
    found = subprocess.run(
        ["bash", "-c", ". etc/bashrc; type rhdFoam decomposePar >&2 && env -0"],
        cwd=root, env=login, text=True, capture_output=True)
    if found.returncode != 0:
        pytest.skip("needs a build with each of Debian's and conda's OpenFOAM")
    variables = dict(line.split("=", 1) for line in found.stdout.split("\0")[:-1])
    return mock.patch.dict(os.environ, variables, clear=True)


def test_times_from_the_other_openfoam_go_on(other_openfoam, tmp_path):
    with other_openfoam:
        for kind in KINDS:
            write_case(tmp_path, kind)
    check_all_go_on(tmp_path)


def test_times_go_on_in_the_other_openfoam(other_openfoam, tmp_path):
    for kind in KINDS:
        write_case(tmp_path, kind)
    with other_openfoam:
        check_all_go_on(tmp_path)
