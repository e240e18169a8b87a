# SPDX-License-Identifier: GPL-3.0-or-later
"""Our function objects and OpenFOAM's, during a run and after it."""

import numpy as np
import pytest
from rhdfoam import state

GAMMA = 5 / 3
TUBE = {"type": "riemann", "point": (0.5, 0, 0), "normal": (1, 0, 0),
        "left": state(2, 0.1, 3), "right": state(1, 0.2, 1)}
WAVE = {"type": "wave", "state": state(2, (0.6, 0.3), 1), "amplitude": 0.2,
        "waveVector": (2 * np.pi, 0, 0)}
SAMPLING = ['"libsampling.so"']
FIELD = ['"libfieldFunctionObjects.so"']


def at_write_times(**objects):
    when = {"executeControl": "writeTime", "writeControl": "writeTime"}
    return {"functions": {name: {**when, **entries}
                          for name, entries in objects.items()}}


def ours(*kinds):
    return {kind: {"type": f"rhd{kind}"} for kind in kinds}


@pytest.fixture(params=["during", "after", "parallel"])
def processed(request, solved):
    """A solved case on which the function objects given have run."""
    def process(mesh, profile, objects, **options):
        control = at_write_times(**objects)
        if request.param != "after":
            ranks = 2 if request.param == "parallel" else 1
            return solved(mesh, profile, ranks, control=control, **options)
        case = solved(mesh, profile, **options)
        case.update("system/controlDict", **control)
        case.run("rhdFoam", "-postProcess", "-latestTime")
        return case

    return process


def last_row(case, name, file):
    path = max((case.path / "postProcessing" / name).glob(f"*/{file}"))
    return path.read_text().splitlines()[-1].split()


def test_thermodynamic_fields(processed, meshes):
    c = 3
    objects = ours("Temperature", "Enthalpy", "Entropy", "MachNumber")
    objects["kelvin"] = {"type": "rhdTemperature", "gasConstant": 287,
                         "result": "T"}
    case = processed(meshes.line(32, periodic="x"), WAVE, objects,
                     end_time=0.1, properties={"c": c})

    rho, p = case.field("rho"), case.field("p")
    v = np.linalg.norm(case.field("U"), axis=1)
    h = c**2 + GAMMA / (GAMMA - 1) * p / rho
    cs = c * np.sqrt(GAMMA * p / (rho * h))
    expected = {
        "temperature": p / (rho * c**2), "T": p / (rho * 287), "enthalpy": h,
        "entropy": np.log(p / c**2 / rho**GAMMA) / (GAMMA - 1),
        "MachNumber": v / cs * np.sqrt((c**2 - cs**2) / (c**2 - v**2))}
    for name, values in expected.items():
        assert case.field(name) == pytest.approx(values, rel=1e-12), name


def test_schlieren_follows_the_slope(processed, meshes):
    objects = {"plain": {"type": "rhdSchlieren", "contrast": 2},
               "log": {"type": "rhdSchlieren", "logarithmic": True,
                       "contrast": 2, "result": "ofLog"},
               "flat": {"type": "rhdSchlieren", "field": "lorentzFactor",
                        "result": "flat"}}
    still = {**WAVE, "state": state(2, 0, 1)}
    case = processed(meshes.quadrilaterals((64, 4), periodic="xy"), still,
                     objects, end_time=1e-9)

    phase = 2 * np.pi * case.mesh.centres[:, 0]
    slope = np.abs(np.cos(phase))
    for name, f in (("schlieren", slope),
                    ("ofLog", slope / (1 + 0.2 * np.sin(phase)))):
        assert case.field(name) == pytest.approx(np.exp(-2 * f / f.max()), 0.01)
    assert case.field("flat") == pytest.approx(1, abs=1e-3)


def test_the_limiter_acts_in_an_empty_core_alone(processed, meshes):
    vortex = {"type": "vortex", "strength": 10.0828, "centre": (0, 0, 0),
              "velocity": (-0.5, -0.5, 0), "period": (10, 10, 0)}
    case = processed(meshes.vortex_triangles(), vortex, ours("LimiterActivity"),
                     end_time=0.05, gamma=1.4)
    activity = case.field("limiterActivity")
    assert activity.min() == 0 < activity.max() <= 1
    assert np.linalg.norm(case.mesh.centres[activity > 0], axis=1).max() < 1.5


def test_stock_function_objects(processed, meshes):
    objects = {
        **ours("MachNumber"),
        "probe": {"type": "probes", "libs": SAMPLING, "fields": ["rho"],
                  "probeLocations": [(10.5 / 32, 0, 0)]},
        "line": {"type": "sets", "libs": SAMPLING, "fields": ["p"],
                 "interpolationScheme": "cell", "setFormat": "raw",
                 "sets": "(x { type uniform; axis x; nPoints 4; "
                         "start (0.11 0 0); end (0.89 0 0); })"},
        "range": {"type": "fieldMinMax", "libs": FIELD, "location": False,
                  "fields": ["MachNumber"]},
        "outlet": {"type": "surfaceFieldValue", "libs": FIELD, "fields": ["D"],
                   "regionType": "patch", "name": "right",
                   "operation": "areaAverage", "writeFields": False}}
    case = processed(meshes.line(32), TUBE, objects, end_time=0.3)

    assert float(last_row(case, "probe", "rho")[1]) == pytest.approx(
        case.field("rho")[10], rel=1e-12)
    x, p = np.loadtxt(case.path / "postProcessing/line/0.3/x_p.xy").T
    assert len(x) == 4
    assert p == pytest.approx(case.field("p")[(32 * x).astype(int)], rel=1e-12)
    Mach = case.field("MachNumber")
    assert [float(word) for word in last_row(case, "range", "*.dat")[-2:]] \
        == pytest.approx([Mach.min(), Mach.max()], rel=1e-12)
    assert float(last_row(case, "outlet", "*.dat")[1]) == pytest.approx(
        case.field("D")[-1], rel=1e-12)


def test_the_stock_postprocess_program_can_load_ours(meshes, new_case):
    control = at_write_times(hot={"type": "rhdTemperature",
                                  "libs": ['"librhd.so"']})
    case = new_case(meshes.line(8), WAVE, control=control).set_fields()
    case.run("postProcess")
    assert case.field("temperature") == pytest.approx(
        case.field("p") / case.field("rho"), rel=1e-14)


@pytest.mark.parametrize("entries, words", [
    ({"type": "rhdSchlieren", "contrst": 3}, "Did you mean 'contrast'"),
    ({"type": "rhdEnthalpy", "result": "E"}, "'E' exists already")])
def test_a_bad_entry_is_named(entries, words, meshes, new_case):
    case = new_case(meshes.line(16), WAVE, end_time=0.01,
                    control=at_write_times(bad=entries)).set_fields()
    assert words in case.solve(check=False).log


def test_post_processing_follows_a_mesh_in_a_time_folder(meshes, new_case):
    case = new_case(meshes.mixed((6, 6)), WAVE).set_fields()
    case.run("renumberMesh")
    probe = {"type": "probes", "libs": SAMPLING, "fields": ["rho"],
             "probeLocations": [(0.3, 0.6, 0)]}
    case.update("system/controlDict", **at_write_times(probe=probe))
    case.run("rhdFoam", "-postProcess", "-time", "0:")
    first, second = (np.loadtxt(path, ndmin=2)[-1, 1] for path in
                     (case.path / "postProcessing/probe").glob("*/rho"))
    assert first == second


def test_schlieren_of_uniform_gas_is_blank_over_ten_decades(meshes, new_case):
    case = new_case(meshes.line(200, grading=1e10),
                    control=at_write_times(**ours("Schlieren")))
    case.set_values("rho", 1 + 2e-16 * (np.arange(200) % 3))
    case.run("rhdFoam", "-postProcess", "-time", "0")
    assert case.field("schlieren").min() == 1
