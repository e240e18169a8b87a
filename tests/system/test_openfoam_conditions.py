# SPDX-License-Identifier: GPL-3.0-or-later
"""OpenFOAM's own patch fields see each stage's time and cells, or are refused."""

import numpy as np
import pytest
from flows import assert_identical, riemann, uniform, wave
from rhdfoam import state

GAS = state(1, 0.9, 0.01)


@pytest.mark.parametrize("kind", [
    {"type": "timeVaryingMappedFixedValue"},
    {"type": "uniformFixedValue", "uniformValue": "mappedFile", "fieldTable": "rho"}],
    ids=["own", "uniform"])
@pytest.mark.parametrize("order", [3, 5])
def test_mapped_values_are_those_of_a_table(order, kind, meshes, new_case):
    rows = ((0, 1), (0.1, 1), (0.12, 10), (0.13, 2), (1, 2))
    mapped, table = (
        new_case(meshes.line(20), uniform(GAS), end_time=0.3, schemes={"order": order},
                 boundaries={"left": {**GAS, "rho": rho}})
        for rho in ({**kind, "mapMethod": "nearest"},
                    {"type": "uniformFixedValue", "uniformValue": f"table {rows}"
                     .replace(",", "")}))
    folder = mapped.path / "constant/boundaryData/left"
    for time, rho in rows:
        (folder / str(time)).mkdir(parents=True)
        (folder / str(time) / "rho").write_text(f"1({rho})\n")
    (folder / "points").write_text("1((0 0 0))\n")
    for case in (mapped, table):
        case.set_fields().solve()
    assert table.field("rho").max() > 2
    np.testing.assert_allclose(mapped.field("rho"), table.field("rho"), rtol=1e-10)


SAMPLED = {"type": "uniformFixedValue", "value": "uniform 1", "uniformValue": {
    "type": "sampled", "field": "rho", "sampleMode": "nearestCell",
    "offsetMode": "uniform", "offset": (0.31, 0, 0), "interpolationScheme": "cell"}}
TOTAL = {"type": "totalPressure", "p0": "uniform 1.5", "value": "uniform 1.5"}
READERS = {
    "sampled": (wave(0.9, (1, 0, 0)), {**state(1, 0.9, 1), "rho": SAMPLED}),
    "totalPressure": (uniform(state(1, 0, 1)), {"rho": 1, "p": TOTAL})}


def reader(name, new_case, meshes, **control):
    profile, inlet = READERS[name]
    return new_case(meshes.line(20), profile, boundaries={"left": inlet}, end_time=0.5,
                    control={"adjustTimeStep": False, "deltaT": 1 / 32, **control}
                    ).set_fields()


@pytest.mark.parametrize("name", READERS)
def test_conditions_that_read_cells_ignore_writes_and_restarts(name, meshes, new_case):
    once = reader(name, new_case, meshes)
    once.solve()
    assert np.ptp(once.field("rho")) > 0.05
    broken = reader(name, new_case, meshes, writeInterval=0.125, endTime=0.25)
    broken.solve()
    broken.update("system/controlDict", endTime=0.5)
    broken.solve()
    assert_identical(broken, once)
    split = reader(name, new_case, meshes)
    split.solve(2)
    assert_identical(split, once)


@pytest.mark.parametrize("name", READERS)
def test_conditions_that_read_cells_do_not_lag(name, meshes, new_case):
    """A lag of one step would make the error fall only as the step does."""
    results = []
    for count in (64, 128, 256):
        case = reader(name, new_case, meshes, deltaT=1 / count)
        case.update("system/fvSchemes", rhd={"order": 1, "timeIntegration": "SSPRK3"})
        case.solve()
        results.append(case.field("E"))
    coarse, fine = np.abs(np.diff(results, axis=0)).mean(axis=1)
    assert coarse > 3.5 * fine


@pytest.mark.parametrize("field, entries", [
    ("p", {"type": "fixedJump", "jump": "uniform 0.5"}),
    ("p", {"type": "fan", "jump": "uniform 0", "jumpTable": "constant 0.5"}),
    ("s", {"type": "uniformJump", "jump": "uniform 0", "jumpTable": "constant 0.5"})])
def test_jump_on_a_cyclic_is_refused(field, entries, meshes, new_case):
    jump = {field: {**entries, "patchType": "cyclic", "value": "uniform 1"}}
    plain = dict.fromkeys(("rho", "U", "p", "s"), "cyclic")
    case = new_case(meshes.line(10, periodic="x"), tracers=["s"],
                    boundaries=dict.fromkeys(("left", "right"), {**plain, **jump}))
    run = case.solve(check=False)
    assert run.status == 1 and case.times() == ["0"]
    assert f"0/{field}, patch left has type {entries['type']}" in run.log


def test_tracers_keep_their_bounds_at_any_courant_number(meshes, solved):
    """The gas is uniform, so only the tracer can ask for a shorter step."""
    step = riemann(state(1, 0.9, 0.01, s=1), state(1, 0.9, 0.01, s=0))
    case = solved(meshes.line(64, periodic="x"), step, tracers=["s"],
                  control={"maxCo": 60})
    assert case.diagnostics()["redoneSteps"][-1] > 4
    assert -1e-13 < case.field("s").min() and case.field("s").max() < 1 + 1e-13
