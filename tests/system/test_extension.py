# SPDX-License-Identifier: GPL-3.0-or-later
"""A library built outside the project adds a profile, a flux and a source."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from flows import assert_identical, uniform
from rhdfoam import state

PULSE = {"type": "pulse", "state": state(1, 0.5, 1), "centre": (0.1, 0, 0),
         "width": 0.1, "height": 2}


def build(source, monkeypatch):
    """Returns the entries of controlDict that load the library."""
    monkeypatch.setenv("FOAM_USER_LIBBIN", str(source / "lib"))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(source / "lib"), os.pathsep)
    subprocess.run(["wmake", "libso"], cwd=source, check=True)
    return {"libs": ['"libuserRhd.so"']}


def test_the_example_library(root, tmp_path, monkeypatch, meshes, solved):
    source = shutil.copytree(root / "examples" / "userLibrary", tmp_path / "own")
    libs = build(source, monkeypatch)
    check_profile_and_flux(meshes, solved, libs)
    check_source(meshes, solved, libs)


def test_the_released_example_and_headers_still_build(root, tmp_path, monkeypatch,
                                                      meshes, solved):
    """The archive has c2cf103's example, and a file that includes all its headers."""
    archive = root / "tests" / "data" / "releasedLibrary.tar.gz"
    subprocess.run(["tar", "-xf", archive, "-C", tmp_path], check=True)
    source = tmp_path / "userLibrary"
    check_profile_and_flux(meshes, solved, build(source, monkeypatch))
    # One of the headers is for programs alone
    with (source / "allHeaders.C").open("a") as program:
        program.write("int main() {}\n")
    (source / "Make" / "files").write_text("allHeaders.C\nEXE = allHeaders\n")
    with (source / "Make" / "options").open("a") as options:
        options.write("EXE_LIBS = $(RHD_LIBS)\n")
    subprocess.run(["wmake"], cwd=source, check=True)


def check_source(meshes, solved, libs):
    """A uniform gas stays uniform, and gains t^2/2 times the rates."""
    c, gas = 3, state(1, 0, 2, dye=0.25)
    spaces = [(meshes.line(6, axes="z", periodic="z"), {}, (0.1, -0.2, 0.3)),
              (meshes.mixed((5, 4), axes="yz", periodic="yz"), {}, (0.1, -0.2, 0.3)),
              (meshes.tetrahedra((2, 2, 2), periodic="xyz"), {}, (0.1, -0.2, 0.3)),
              (meshes.mixed((5, 4), periodic="y", types={"right": "wall"}),
               {"geometry": "axisymmetric", "axis": (0, 1, 0)}, (0, 0.3, 0))]
    for mesh, geometry, push in spaces:
        ramp = {"type": "ramp", "mass": 0.4, "momentum": push, "energy": 7}
        case, parallel = (
            solved(mesh, uniform(gas), ranks, control=libs, tracers=["dye"],
                   properties={"c": c, "sources": {"engine": ramp}, **geometry})
            for ranks in (1, 2))
        assert_identical(case, parallel, ["dye"])
        for name, rate in (("D", 0.4), ("m", np.array(push)), ("E", 7)):
            gain = case.field(name) - case.field(name, 0)
            assert np.abs(gain - rate / 2).max() < 1e-11
        assert np.abs(case.field("dye") - 0.25).max() < 1e-13
        for name in ("massBalance", "energyBalance"):
            assert np.abs(parallel.diagnostics()[name]).max() < 1e-13


@pytest.mark.parametrize("sources, message", [
    ({"engine": {"type": "ramp"}}, "cooling"),
    ({"type": "ramp"}, "not a block of blocks")])
def test_a_source_that_cannot_be_had_is_refused(meshes, new_case, sources, message):
    run = new_case(meshes.line(8), properties={"sources": sources}).solve(check=False)
    assert run.status == 1 and message in run.log and "rhdProperties" in run.log


def check_profile_and_flux(meshes, solved, libs):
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
