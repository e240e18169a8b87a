# SPDX-License-Identifier: GPL-3.0-or-later
"""Every kind of boundary: its order, its stability, and what it prescribes."""

import numpy as np
import pytest
from flows import (add_noise, assert_conserved, ball, departure, order, regions,
                   riemann, steps, uniform, wave)
from rhdfoam import state
from rhdfoam.foamfile import text

GAMMA = 5 / 3


@pytest.mark.parametrize("count", [16, pytest.param(64, marks=pytest.mark.full)])
@pytest.mark.parametrize("kind", ["quadrilaterals", "triangles"])
def test_order_along_a_wall(kind, count, meshes, solved):
    """The wave's density has a slope at the walls, so a mirror would not do."""
    errors = []
    for n in (count, 2 * count):
        options = {"periodic": "x", "types": "wall"}
        mesh = (meshes.quadrilaterals((n, n), **options) if kind == "quadrilaterals"
                else meshes.triangles(1 / 8, refine=int(np.log2(n / 8)), **options))
        errors.append(solved(mesh, wave(0.5, (1, 0.7, 0)), end_time=0.5)
                      .errors()["rho"])
    rates = {norm: order(errors[0][norm], errors[1][norm])
             for norm in ("L1", "boundaryLinf")}
    for norm, rate in rates.items():
        print(f"wall, {kind}, {count} and {2 * count} a side: {norm} "
              f"{errors[0][norm]:.2e} {errors[1][norm]:.2e}, rate {rate:.2f}")
    assert rates["L1"] >= 2.8 and rates["boundaryLinf"] >= 2


def steady(value):
    return {"type": "uniformFixedValue", "uniformValue": f"constant {text(value)}"}


def on_inflow(value):
    given = f"uniform {text(value)}"
    return {"type": "inletOutlet", "inletValue": given, "value": given}


def channels(gas):
    """By name: the type of the sides, and the conditions on each patch."""
    def ends(left, right, sides=None):
        return {"left": left, "right": right, "bottom": sides, "top": sides}

    varying = {name: steady(value) for name, value in gas.items()}
    switching = {name: on_inflow(value) for name, value in gas.items()}
    return {
        "slip": ("wall", ends(gas, "outflow")),
        "noSlip": ("wall", ends("profile", "profile", {"U": "noSlip"})),
        "symmetry": ("symmetry", ends(varying, varying)),
        "symmetryPlane": ("symmetryPlane", ends(gas, switching)),
        "pressure-outlet": ("wall", ends({"rho": gas["rho"], "U": gas["U"]},
                                         {"p": gas["p"]})),
        "open": ("patch", ends("outflow", "outflow", "outflow")),
    }


def channel(new_case, mesh, gas, name, **options):
    sides, conditions = channels(gas)[name]
    return new_case(mesh.with_types({"bottom": sides, "top": sides}), uniform(gas),
                    boundaries=conditions, **options)


@pytest.mark.parametrize("speed", [0, 0.3, 0.99])
@pytest.mark.parametrize("name", channels(state(1, 0, 1)))
def test_uniform_flow_lasts(name, speed, meshes, new_case):
    gas = state(1, speed, 1)
    case = channel(new_case, meshes.mixed((7, 6)), gas, name, control=steps(3000))
    case.set_fields().solve()
    assert departure(case, gas) < 1e-12


@pytest.mark.parametrize("scheme_order", [3, 5])
@pytest.mark.parametrize("kind", ["quadrilaterals", "triangles"])
@pytest.mark.parametrize("name, speed", [
    ("slip", 0), ("slip", 0.3), ("pressure-outlet", 0.3), ("open", 0), ("open", 0.3)])
def test_noise_does_not_grow(name, speed, kind, scheme_order, meshes, new_case):
    gas = state(1, speed, 1)
    mesh = (meshes.triangles(1 / 8) if kind == "triangles"
            else meshes.quadrilaterals((12, 12)))
    case = channel(new_case, mesh, gas, name, control=steps(2000),
                   schemes={"order": scheme_order})
    add_noise(case, gas, 1e-7).solve()
    assert departure(case, gas) < 2e-7


@pytest.fixture(params=["line", "triangles"])
def closed_tube(request, meshes):
    if request.param == "line":
        return meshes.line(200, types="wall")
    return meshes.triangles(0.01, ((0, 1), (0, 0.04)), types="wall")


@pytest.mark.parametrize("scheme_order", [3, 5])
def test_blast_between_walls(scheme_order, meshes, solved):
    blast = regions(state(1, 0, 1e-6), ball((0.3, 0.4, 0), 0.2, state(1, 0, 1e6)))
    case = solved(meshes.triangles(1 / 16, types="wall"), blast, end_time=2,
                  schemes={"order": scheme_order})
    assert_conserved(case)
    assert case.field("p").min() > 1


def test_flow_leaves_vacuum_at_a_wall(closed_tube, solved):
    # The gas can follow the wall at no more than 3 c_s = 0.04 in its own frame
    case = solved(closed_tube, uniform(state(1, 0.99, 1e-4)), end_time=0.5)
    assert_conserved(case)
    assert case.field("D")[case.mesh.centres[:, 0] < 0.3].max() < 1e-3


def test_cold_gas_hits_a_wall_at_lorentz_factor_1000(closed_tube, solved):
    lorentz, adiabatic, time = 1000, 4 / 3, 0.6
    speed = np.sqrt(1 - 1 / lorentz**2)
    case = solved(closed_tube, uniform(state(1, speed, 1e-4)), gamma=adiabatic,
                  end_time=time)
    assert_conserved(case)

    # The shock of Blandford and McKee, with the gas at rest behind it
    shock_speed = (adiabatic - 1) * lorentz * speed / (lorentz + 1)
    rho = (adiabatic * lorentz + 1) / (adiabatic - 1)
    p = (adiabatic - 1) * rho * (lorentz - 1)
    depth = (1 - case.mesh.centres[:, 0]) / (shock_speed * time)
    behind = (depth > 0.3) & (depth < 0.8)
    shocked = case.mesh.volumes[case.field("p") > p / 2].sum() / case.mesh.volumes.sum()
    found = {"rho": case.field("rho")[behind].mean() / rho,
             "p": case.field("p")[behind].mean() / p,
             "position": shocked / (shock_speed * time)}
    print("wall shock over exact:", found)
    assert found == pytest.approx(dict.fromkeys(found, 1), abs=0.03)


def test_inflow_that_varies_in_time_keeps_the_order(meshes, new_case):
    speed, gas = 0.9, state(1, 0.9, 0.01)
    swell = {"type": "uniformFixedValue", "uniformValue": "polynomial ((1 0) (1 4))"}
    errors = []
    for count in (40, 80):
        case = new_case(meshes.line(count), uniform(gas), end_time=0.8,
                        boundaries={"left": {**gas, "rho": swell}})
        case.set_fields().solve()
        age = np.maximum(0.8 - np.linspace(0, 1, count + 1) / speed, 0)
        exact = 1 - np.diff(age**5) / 5 * speed * count
        errors.append(np.abs(case.field("rho") - exact).mean())
    assert order(*errors) >= 2.8 and errors[1] < 1e-5


def test_inflow_that_varies_in_space_fills_the_channel(meshes, solved):
    mesh, gas = meshes.quadrilaterals((8, 6)), state(1, 0.9, 0.01)
    stripes = np.array([1, 1, 4, 2, 9, 9.0])
    inlet = {"type": "fixedValue", "value": f"nonuniform List<scalar> {text(stripes)}"}
    case = solved(mesh, uniform(gas), end_time=6,
                  schemes={"flux": "HLLC", "order": 1},
                  boundaries={"left": {**gas, "rho": inlet}})
    np.testing.assert_allclose(case.field("rho"), np.repeat(stripes, 8), rtol=1e-4)


def fan_speed(p):
    """The speed that gas of rho = p = 1 reaches as it expands from rest to p."""
    def invariant(pressure):
        sound = np.sqrt(GAMMA * pressure / (pressure**(1 / GAMMA) + 2.5 * pressure))
        return 2 / np.sqrt(GAMMA - 1) * np.arctanh(sound / np.sqrt(GAMMA - 1))

    return np.tanh(invariant(1) - invariant(p))


@pytest.mark.parametrize("given", [{"p": 0.5}, {"U": (fan_speed(0.5), 0, 0)}],
                         ids=["pressure", "velocity"])
def test_one_prescribed_field_draws_the_exact_fan(given, meshes, new_case):
    case = new_case(meshes.line(200), boundaries={"right": given})
    case.solve()
    past_the_fan = case.mesh.centres[:, 0] > 0.8
    for values, exact in ((case.field("p"), 0.5), (case.field("rho"), 0.5**(1 / GAMMA)),
                          (case.field("U")[:, 0], fan_speed(0.5))):
        np.testing.assert_allclose(values[past_the_fan], exact, rtol=3e-3)


@pytest.mark.parametrize("speed, mark", [(0.9, 0), (-0.9, 1)])
def test_inlet_outlet_holds_only_on_inflow(speed, mark, meshes, solved):
    gas = state(1, speed, 0.01, s=0)
    case = solved(meshes.line(20), uniform(gas), end_time=4, tracers=["s"], boundaries={
        "right": {"rho": on_inflow(3), "s": on_inflow(1)}})
    np.testing.assert_allclose(case.field("s"), mark, atol=1e-4)
    np.testing.assert_allclose(case.field("rho"), 1 + 2 * mark, rtol=1e-3)


def test_symmetry_plane_equals_the_mirrored_flow(meshes, solved):
    collision = riemann(state(1, (0.8, 0.3), 0.1), state(1, (-0.8, 0.3), 0.1))
    whole = solved(meshes.line(80), collision, end_time=0.5)
    half = solved(meshes.line(40, (0, 0.5), types={"right": "symmetryPlane"}),
                  collision, end_time=0.5, schemes={"lengthScale": 1})
    assert half.field("rho").max() > 4
    for name in ("D", "m", "E"):
        np.testing.assert_allclose(half.field(name), whole.field(name)[:40], atol=1e-9)


@pytest.mark.parametrize("order, ranks", [(1, 1), (3, 1), (3, 2)])
def test_table_that_runs_out_keeps_the_last_good_state(meshes, new_case, order, ranks):
    short = {"type": "uniformFixedValue", "uniformValue": "table ((0 1) (0.1 2))",
             "outOfBounds": "error"}
    case = new_case(meshes.line(20), schemes={"order": order},
                    boundaries={"right": {"p": short}})
    run = case.solve(ranks, check=False, timeout=120)
    assert run.status == 1 and "printStack" not in run.log
    assert "0/p, patch right" in run.log and "last good state" in run.log
    if ranks > 1:
        case.run("reconstructPar", "-latestTime")
    assert 0.04 < float(case.time_name()) < 0.16
    assert case.field("p").max() > 1.01
