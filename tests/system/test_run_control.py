# SPDX-License-Identifier: GPL-3.0-or-later
"""Function objects that steer a run, change its fields or fail lose no data."""

import os
import re
import subprocess

import numpy as np
import pytest
from flows import assert_identical, ball, regions, steps, uniform, wave
from rhdfoam import Case, state

WAVE = wave(0.5, (1, 0, 0))
UTILITY = ['"libutilityFunctionObjects.so"']
FIELD = ['"libfieldFunctionObjects.so"']


def ring(new_case, meshes, functions, end_time=1, **control):
    return new_case(meshes.line(20, periodic="x"), WAVE, end_time=end_time,
                    control={"functions": functions, **control}).set_fields()


def stop_after(duration):
    return {"stop": {"type": "runTimeControl", "libs": UTILITY, "conditions": {
        "late": {"type": "maxDuration", "duration": duration}}}}


@pytest.mark.parametrize("ranks", [1, 2])
def test_run_time_control_writes_a_whole_time(ranks, meshes, new_case):
    case = ring(new_case, meshes, stop_after(0.25), writeInterval=0.2, purgeWrite=1)
    assert "was not written" not in case.solve(ranks).log
    assert len(case.times()) == 2 and 0.25 <= float(case.time_name()) < 0.4
    count = len(case.diagnostics()["time"]) - 1
    assert case.read(f"{case.time_name()}/uniform/rhdState")["timeIndex"] == count
    assert case.integral("E") == pytest.approx(case.integral("E", 0), rel=1e-13)
    case.update("system/controlDict", functions={})
    assert "Starting from D, m and E" in case.solve().log


def test_requested_write_does_not_take_an_earlier_name(meshes, new_case):
    case = ring(new_case, meshes, stop_after(0.1), end_time=5001, timePrecision=3)
    (case.path / "0").rename(case.path / "5e+03")
    start = case.field("D")
    case.solve()
    assert len(case.times()) == 2
    np.testing.assert_array_equal(case.field("D", 5000), start)


def set_time_step(table):
    return {"pace": {"type": "setTimeStep", "libs": UTILITY, "deltaT": table,
                     "outOfBounds": "error"}}


def test_set_time_step_acts_on_every_step(meshes, new_case):
    case = ring(new_case, meshes, set_time_step("table ((0 0.01) (1 0.02))"),
                **steps(30))
    case.solve()
    table = case.diagnostics()
    np.testing.assert_allclose(table["deltaT"][1:], 0.01 * (1 + table["time"][:-1]))


@pytest.mark.parametrize("ranks", [1, 2])
def test_error_in_a_function_object_leaves_the_last_state(ranks, meshes, new_case):
    case = ring(new_case, meshes, set_time_step("table ((0 0.02) (0.11 0.02))"))
    run = case.solve(ranks, check=False, timeout=120)
    assert run.status == 1 and "last good state is in time 0.12." in run.log
    if ranks > 1:
        case.run("reconstructPar")
    sound = ring(new_case, meshes, {}, end_time=0.12, maxDeltaT=0.02)
    sound.solve()
    np.testing.assert_allclose(case.field("E", 0.12), sound.field("E"), rtol=1e-12)


@pytest.mark.parametrize("interval", [0.013, 0.0999, 0.1, 0.1001, 0.17])
def test_function_object_is_called_on_its_own_times(interval, meshes, new_case):
    probe = {"type": "probes", "libs": ['"libsampling.so"'], "fields": ["p"],
             "probeLocations": [(0.51, 0, 0)], "writeControl": "adjustableRunTime",
             "writeInterval": interval}
    case = ring(new_case, meshes, {"probe": probe}, end_time=0.6, writeInterval=0.1)
    case.solve()
    times = np.loadtxt(case.path / "postProcessing/probe/0/p")[:, 0]
    np.testing.assert_allclose(
        times, interval * np.arange(1, int(0.6 / interval + 1e-6) + 1), rtol=1e-9)
    assert case.times() == ["0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6"]


def limit(field, **bound):
    return {"cap": {"type": "limitFields", "libs": FIELD, "fields": [field],
                    "limit": next(iter(bound)), "writeControl": "writeTime", **bound}}


def test_limit_fields_changes_the_run(meshes, new_case):
    """At rest and at one pressure, all that can happen is what the limit does."""
    case = new_case(meshes.line(20, periodic="x"), wave(0, (1, 0, 0)), end_time=0.5,
                    schemes={"flux": "HLLC"},
                    control={"functions": limit("rho", min=0.95)}).set_fields()
    split = case.copy(case.path.with_name("split"))
    assert case.solve().log.count("a function object changed the fields") == 1
    expected = np.maximum(case.field("rho", 0), 0.95)
    np.testing.assert_allclose(case.field("D"), expected, rtol=1e-9)
    assert case.diagnostics()["mass"][-1] == pytest.approx(expected.mean())
    split.solve(2)
    assert_identical(split, case)


def test_unphysical_change_on_one_rank_leaves_the_last_state(meshes, new_case):
    """Only the rank that holds the hot spot finds it too hot for its density."""
    start = regions(state(1, 0, 1e-6), ball((0.9, 0, 0), 0.05, state(1, 0, 10)))
    case = new_case(meshes.line(40, types="wall"), start,
                    control={"functions": limit("rho", max=2e-100)}).set_fields()
    run = case.solve(2, check=False, timeout=120)
    assert run.status == 1 and "has changed cell" in run.log
    case.run("reconstructPar")
    assert float(case.time_name()) > 0
    assert case.integral("D") == pytest.approx(1, rel=1e-12)


@pytest.mark.parametrize("shape", ["cyclic", "revolved", "wedge", "parallel"])
def test_phi_is_the_flux_of_mass(shape, meshes, new_case):
    c, speed, along_y = 3, 1.5, shape == "wedge"
    mesh = (meshes.wedge((4, 8)) if along_y else meshes.quadrilaterals(
        (8, 4), periodic="x", types={"top": "wall"}))
    revolve = {"geometry": "axisymmetric", "axis": (1, 0, 0)}
    courant = {"type": "CourantNo", "libs": FIELD, "rho": "D",
               "writeControl": "writeTime"}
    case = new_case(
        mesh, uniform(state(2, (0, speed) if along_y else speed, 1)), end_time=0.02,
        properties={"c": c, **(revolve if shape == "revolved" else {})},
        control={"functions": {"Co": courant}, "maxDeltaT": 0.01}).set_fields()
    case.solve(2 if shape == "parallel" else 1)
    np.testing.assert_allclose(case.field("Co"), speed * 0.01 * 8, rtol=1e-9)


def test_divergence_of_phi_is_the_loss_of_mass(meshes, new_case):
    """With Euler's method, phi at one time makes the next step."""
    divergence = {"type": "div", "libs": FIELD, "field": "phi", "result": "loss"}
    case = new_case(
        meshes.mixed((6, 6), periodic="x", types="wall"), wave((0.5, 0.3), (1, 1, 0)),
        schemes={"timeIntegration": "Euler"}, end_time=0.02,
        control={"functions": {"loss": divergence}, "writeInterval": 0.01}).set_fields()
    case.solve(2)
    np.testing.assert_allclose(case.field("D", 0.01) - case.field("D"),
                               0.01 * case.field("loss", 0.01), atol=1e-13)


SPY = r"""
#include <dlfcn.h>
#include <stdio.h>
#include <unistd.h>
extern "C" int fsync(int file) {
    char link[64], path[4096] = {};
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) < 0
        || dprintf(2, "\nforced %s\n", path) < 0;
}
extern "C" int remove(const char* path) {
    dprintf(2, "\npurged %s\n", path);
    return ((int (*)(const char*))dlsym(RTLD_NEXT, "remove"))(path);
}
"""


def test_new_time_is_on_the_device_before_the_purge(meshes, new_case, tmp_path):
    spy = tmp_path / "spy.so"
    subprocess.run([os.environ.get("CXX", "g++"), "-shared", "-fPIC", "-x", "c++", "-",
                    "-o", spy, "-ldl"], input=SPY, text=True, check=True)
    case = ring(new_case, meshes, {}, end_time=0.2, writeInterval=0.1, purgeWrite=1)
    log = case.run("env", f"LD_PRELOAD={spy}", "rhdFoam").log
    assert case.times() == ["0", "0.2"]
    before = log[:re.search(r"\npurged \S*/0\.1/", log).start()]
    for name in ("", "/D", "/m", "/E", "/rho", "/U", "/p", "/uniform/rhdState"):
        assert f"forced {case.path.resolve()}/0.2{name}\n" in before


def test_conservative_remap_keeps_the_totals(meshes, solved, new_case):
    blast = regions(state(1e-4, 0, 1e-6, s=0),
                    ball((0, 0, 0), 0.2, state(1, 0, 100, s=1)))
    fine = solved(meshes.quadrilaterals((24, 24), types="wall"), blast, end_time=0.5,
                  tracers=["s"])
    coarse = new_case(meshes.quadrilaterals((10, 10), types="wall"), blast,
                      end_time=0.51, tracers=["s"], control={"writeInterval": 0.01})
    refusal = coarse.run("rhdFoam", "-keepConserved", check=False)
    assert refusal.status == 1 and "needs 0/D" in refusal.log
    (coarse.path / "0").rename(coarse.path / "0.5")
    coarse.update("system/fvSchemes", gradSchemes={"default": "Gauss linear"})
    coarse.run("mapFieldsPar", str(fine.path), "-consistent", "-sourceTime",
               "latestTime", "-mapMethod", "cellVolumeWeight")
    plain = coarse.copy(coarse.path.with_name("plain"))
    assert "-keepConserved" in plain.solve().log
    assert plain.integral("E") != pytest.approx(fine.integral("E"), rel=0.01)
    coarse.run("rhdFoam", "-keepConserved")
    assert coarse.time_name() == "0.51"
    for name in ("D", "E", "D_s"):
        assert coarse.integral(name) == pytest.approx(fine.integral(name), rel=1e-9)


@pytest.mark.parametrize("form, digits, warns", [
    ("ascii", 6, True), ("binary", 6, True), ("binary", 17, False)])
def test_parallel_start_warns_of_rounding(form, digits, warns, meshes, new_case):
    case = ring(new_case, meshes, {}, end_time=0.01, writeFormat=form,
                writePrecision=digits)
    assert ("reconstructPar round" in case.solve(2).log) == warns


@pytest.mark.parametrize("ranks, properties", [
    (1, {}), (2, {"geometry": "axisymmetric", "axis": (1, 0, 0)})])
def test_building_the_discretisation_again_changes_no_bit(ranks, properties, meshes,
                                                          new_case):
    # The tracer's bound of 2 is soon in no cell and on no patch
    pulse = {"type": "uniformFixedValue", "uniformValue": "table ((0 2) (0.05 0.5))"}
    start = regions(state(1, 0, 1e-4, s=0),
                    ball((0.5, 0, 0), 0.3, state(1, 0, 100, s=1)))
    whole, rebuilt = (
        new_case(meshes.mixed((10, 8)), start, tracers=["s"], properties=properties,
                 boundaries={"left": {**state(1, 0.99, 0.01), "s": pulse}},
                 control={**steps(12), "DebugSwitches": {"rhdRebuild": interval}}
                 ).set_fields() for interval in (0, 5))
    assert whole.solve(ranks).log.count("Mesh: ") == 1
    assert rebuilt.solve(ranks).log.count("Mesh: ") == 3
    assert_identical(rebuilt, whole, ["s"])
    for table in ("diagnostics.dat", "patches.dat"):
        one, other = (case.path / "postProcessing/rhdFoam/0" / table
                      for case in (whole, rebuilt))
        assert one.read_text() == other.read_text()
    kept = Case(rebuilt.path / ("processor0" if ranks > 1 else "."))
    stored = kept.read(f"{kept.time_name()}/uniform/rhdState")
    assert stored["tracerBounds"]["s"][1] == 2
