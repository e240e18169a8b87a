# SPDX-License-Identifier: GPL-3.0-or-later
"""Smooth flow converges however cold and fast it is. Use -s to see the figures."""

import re
import shutil

import numpy as np
import pytest

from rhdfoam import state
from standard_problems import GASES, assert_admissible, orders, riemann, vortex

# The dimensions, and the cells a side
MESHES = {"line": (1, (32, 64, 128)), "quadrilaterals": (2, (12, 24, 48)),
          "triangles": (2, (8, 16, 32)), "hexahedra": (3, (6, 12, 18))}
AXISYMMETRIC = {"geometry": "axisymmetric", "axis": (1, 0, 0)}

# An error of D that rounding alone can reach
ROUNDING = 1e-10


def box(meshes, kind, n, bounds):
    if kind == "line":
        return meshes.line(n, bounds[0])
    if kind != "triangles":
        return getattr(meshes, kind)((n,) * len(bounds), bounds)
    low, high = np.transpose([*bounds, (0, 1)])
    return meshes.triangles(1 / 8, refine=int(np.log2(n / 8))).mapped(
        lambda x: low + x * (high[0] - low[0]))


def wind(speed, theta):
    return {"type": "sphericalWind", "centre": (0, 0, 0), "radius": 1, "rho": 1,
            "speed": speed, "p": theta}


def problem(flow, size, lorentz, theta, span):
    """The profile, a box in which W reaches `lorentz`, a time, and properties."""
    speed = np.sqrt(1 - 1 / lorentz**2)
    if flow == "wind":
        speed = max(speed, 0.3, 0.7 * (theta > 1e-2))
        return (wind(speed, theta), [(1, 1 + span), (0, span), (0, span)][:size],
                0.5 * span / speed, AXISYMMETRIC if size == 2 else {})
    width = 0.3 * min(speed, 1 - speed)
    profile = {"type": "freeExpansion", "centre": (0, 0, 0), "rho": 1, "p": theta,
               "age": 1 if flow == "expansion" else -1,
               "directions": [int(axis < size) for axis in range(3)]}
    bounds = [(speed - width, speed), *[(-width / 2, width / 2)] * (size - 1)]
    return profile, bounds, 0.2 * width / max(speed, np.sqrt(min(theta, 1))), {}


def error_of_d(case):
    """By cell, against the profile's averages at the last time."""
    exact = case.copy(case.path.with_name(f"{case.path.name}-exact"))
    shutil.rmtree(exact.path / case.time_name())
    (exact.path / "0").rename(exact.path / case.time_name())
    return np.abs(case.field("D") / exact.set_fields().field("D") - 1)


def in_the_open(solved, mesh, profile, **options):
    sides = [name for name, patch in mesh.patches.items() if patch["type"] == "patch"]
    return solved(mesh, profile, gamma=4 / 3,
                  boundaries=dict.fromkeys(sides, "profile"), **options)


def draws(seed, decades):
    """Each flow on each mesh, with seeded orders, W from 1 to 100, and p/rho."""
    random = np.random.default_rng(seed)
    flows = [(flow, kind) for flow in ("wind", "expansion", "compression")
             for kind in MESHES if (flow, kind) != ("wind", "line")]
    for i, (flow, kind) in enumerate(flows):
        lorentz = np.hypot(1, 10 ** random.uniform(-1, 2))
        # Double precision resolves W^2 rho/p up to 1e14
        theta = max(10 ** random.uniform(*decades), 1e-12 * lorentz**2)
        order = 2 + (i + i // 4 + seed) % 4
        yield pytest.param(
            flow, kind, order, lorentz, theta,
            id=f"{flow}-{kind}-order{order}-W{lorentz:.3g}-{theta:.0e}",
            marks=pytest.mark.full if seed > 0 or (kind == "hexahedra" and order > 3)
            else ())


def sweep(decades):
    return pytest.mark.parametrize("flow, kind, order, lorentz, theta", [
        draw for seed in range(4) for draw in draws(seed, decades)])


@pytest.fixture
def run(solved, meshes):
    def solve(flow, kind, order, lorentz, theta, n, span=1):
        profile, bounds, time, properties = problem(flow, MESHES[kind][0], lorentz,
                                                    theta, span)
        case = in_the_open(solved, box(meshes, kind, n, bounds), profile, end_time=time,
                           properties=properties, schemes={"order": order})
        assert_admissible(case)
        return case

    return solve


@sweep((-12, -3))
def test_the_error_falls_with_every_refinement(run, flow, kind, order, lorentz, theta):
    counts = MESHES[kind][1]
    errors = [error_of_d(run(flow, kind, order, lorentz, theta, n)).mean()
              for n in counts]
    first = error_of_d(run(flow, kind, 1, lorentz, theta, counts[-1])).mean()
    print("\nmean error of D:", *(f"{x:.1e}" for x in errors), f"order 1: {first:.1e}")
    for coarse, fine in zip(errors, errors[1:]):
        assert fine < max(coarse, ROUNDING)
    assert errors[-1] < first / 4


@sweep((-1, 2))
def test_resolved_heat_gives_the_order(run, flow, kind, order, lorentz, theta):
    """Away from the boundary, which costs order, and with time of order 4 at most."""
    counts = (32, 64) if kind == "triangles" else MESHES[kind][1][1:]
    # A wind's heat is resolved once a cell spans much less than 1/W
    span = 0.1 / lorentz
    errors = []
    for n in counts:
        case = run(flow, kind, order, lorentz, theta, n, span)
        size = MESHES[kind][0]
        low, high = (f(case.mesh.points, axis=0)[:size] for f in (np.min, np.max))
        place = (case.mesh.centres[:, :size] - low) / (high - low)
        middle = (np.abs(place - 0.5) < 1 / 6).all(axis=1)
        errors.append(error_of_d(case)[middle].mean())
    rate = orders(errors)[0] / np.log2(counts[1] / counts[0])
    print("\nmean error of D:", *(f"{x:.1e}" for x in errors), f"rate {rate:.2f}")
    assert errors[1] < ROUNDING or rate > min(order, 4) - 0.35


@pytest.mark.parametrize("order, n", [
    (3, 64), *(pytest.param(k, 64, marks=pytest.mark.full) for k in (2, 4, 5)),
    (2, 32), (4, 32), (5, 32)])
def test_a_cold_wind_settles(solved, meshes, order, n):
    case = solved(meshes.quadrilaterals((n, n), ((1, 2), (0, 1))),
                  wind(0.99**0.5, 1e-4), end_time=4, gamma=4 / 3,
                  properties=AXISYMMETRIC, schemes={"order": order},
                  boundaries={"left": "profile"}, control={"writeInterval": 1})
    error = np.abs(case.field("D") / case.field("D", 0) - 1).mean()
    change = np.abs(case.field("D") / case.field("D", 3) - 1).mean()
    print(f"\nmean error of D {error:.1e}, change from t = 3 to 4 {change:.1e}")
    assert error < 1e-3 and change < error / 30


@pytest.mark.parametrize("order", [2, 3, 4, 5])
@pytest.mark.parametrize("speed, theta", [(0.1, 1e-9), (0.9, 1e-6)])
def test_cold_ejecta_stay_smooth(solved, meshes, order, speed, theta):
    """From the centre, where the gas stands still, to a free outflow."""
    ejecta = {"type": "freeExpansion", "centre": (0, 0, 0), "age": 1, "rho": 1,
              "p": theta, "directions": (1, 0, 0)}
    case = solved(meshes.line(400, (0, speed), types={"left": "symmetryPlane"}), ejecta,
                  schemes={"order": order},
                  properties={"equationOfState": GASES[order % 3]})
    # D = W/tau, whose integral is artanh(x/t)
    exact = np.diff(np.arctanh(np.linspace(0, speed, 401) / 2)) * 400 / speed
    error = np.abs(case.field("D") / exact - 1).max()
    print(f"\nlargest error of D {error:.1e}")
    assert error < 1e-4
    assert assert_admissible(case)["firstOrderCells"][-1] == 0


@pytest.mark.parametrize("order", [3, 5])
def test_the_edge_of_cold_ejecta_sends_little_noise_inwards(new_case, meshes, order):
    """They run into a thin medium. No signal from there reaches the inner gas."""
    ejecta = {"type": "freeExpansion", "centre": (0, 0, 0), "age": 1, "rho": 1,
              "p": 1e-10, "directions": (1, 0, 0)}
    medium = {"shape": "halfSpace", "point": (0.2, 0, 0), "normal": (1, 0, 0),
              "state": state(1e-3, 0, 1e-12)}
    case = new_case(meshes.line(400, (0, 0.5), types={"left": "symmetryPlane"}),
                    {"type": "regions", "background": ejecta, "regions": {"m": medium}},
                    schemes={"order": order}).set_fields()
    case.solve()
    exact = np.diff(np.arctanh(np.linspace(0, 0.5, 401) / 2)) * 800
    x, error = case.mesh.centres[:, 0], np.abs(case.field("D") / exact - 1)
    # The reverse shock is at 0.385
    assert error[x < 0.3].max() < 1e-4 and error[x < 0.37].max() < 1e-2


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_mesh_too_coarse_is_noted_once(new_case, meshes, ranks):
    case = new_case(meshes.quadrilaterals((16, 16), ((1, 2), (0, 1))),
                    wind(0.9999, 1e-6), gamma=4 / 3, properties=AXISYMMETRIC,
                    boundaries={"left": "profile"}).set_fields()
    notes = re.findall(r"too coarse for the (\w+) in cell \d+ at \((\S+) .*[Rr]efine",
                       case.solve(ranks).log)
    assert sorted(cause for cause, _ in notes) == ["flow", "heat"]
    # The velocity turns fastest near the centre
    assert float(dict(notes)["flow"]) < 1.3


def test_resolved_flows_and_shocks_get_no_note(new_case, meshes):
    cases = (
        new_case(meshes.quadrilaterals((32, 32), ((1, 2), (0, 1))), wind(0.9, 0.1),
                 properties=AXISYMMETRIC, boundaries={"left": "profile"}),
        new_case(meshes.vortex_triangles(1), vortex(), gamma=1.4),
        new_case(meshes.line(200), riemann(state(1, 0.99, 1e-6), state(1, 0, 1e-6)),
                 end_time=0.4))
    for case in cases:
        assert "too coarse" not in case.set_fields().solve().log
