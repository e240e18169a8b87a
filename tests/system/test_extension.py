# SPDX-License-Identifier: GPL-3.0-or-later
"""A library built outside the project adds a profile and a flux."""

import os
import shutil
import subprocess

import numpy as np
from rhdfoam import state

PULSE = {"type": "pulse", "state": state(1, 0.5, 1), "centre": (0.1, 0, 0),
         "width": 0.1, "height": 2}


def test_the_example_library(root, tmp_path, monkeypatch, meshes, solved):
    source = shutil.copytree(root / "examples" / "userLibrary", tmp_path / "own")
    monkeypatch.setenv("FOAM_USER_LIBBIN", str(tmp_path / "lib"))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path / "lib"), os.pathsep)
    subprocess.run(["wmake", "libso"], cwd=source, check=True)
    libs = {"libs": ['"libuserRhd.so"']}

    # The pulse is still entering through the patch when the run starts
    def error(cells):
        case = solved(meshes.line(cells), PULSE, end_time=0.6, control=libs,
                      schemes={"flux": "lightCone"},
                      boundaries={"left": "profile"})
        return case.errors()["rho"]["L1"]

    assert np.log2(error(100) / error(200)) > 2.8

    # One first-order step of gas at rest is diffusion with coefficient c dx/2
    still = {**PULSE, "state": state(1, 0, 1)}
    case = solved(meshes.line(50, periodic="x"), still, end_time=0.01,
                  control=libs, schemes={"flux": "lightCone", "order": 1,
                                         "timeIntegration": "Euler"})
    D = case.field("D", 0)
    expected = D / 2 + (np.roll(D, 1) + np.roll(D, -1)) / 4
    np.testing.assert_allclose(case.field("D"), expected, rtol=1e-13)
