# SPDX-License-Identifier: GPL-3.0-or-later
"""No scheme, gas or time step leads out of the set of physical states."""

import itertools
import re

import numpy as np
import pytest

from rhdfoam import state
from standard_problems import (FLUXES, GASES, ORDERS, RIEMANN_2D_II, RIEMANN_II, STRONG,
                               assert_admissible, boxes, difference, set_primitives,
                               vortex)


def combinations(shift):
    """All of order x flux x gas. CI keeps a third, which holds every pair."""
    return pytest.mark.parametrize("order, flux, gas", [
        pytest.param(order, flux, gas,
                     marks=pytest.mark.full if (order + i + j + shift) % 3 else ())
        for order, (i, flux), (j, gas) in itertools.product(
            ORDERS, enumerate(FLUXES), enumerate(GASES))])


def setting(order, flux, gas):
    return {"schemes": {"order": order, "flux": flux},
            "properties": {"equationOfState": gas}}


@combinations(0)
def test_strong_vortex(new_case, meshes, order, flux, gas):
    """Every gas starts from the ideal gas's rho, U and p, down to p = 2e-20."""
    mesh = meshes.quadrilaterals((21, 21), ((-5, 5), (-5, 5)), periodic="xy")
    start = new_case(mesh, vortex(STRONG), gamma=1.4).set_fields()
    case = new_case(mesh, end_time=1, gamma=1.4, **setting(order, flux, gas))
    set_primitives(case, *(start.field(name) for name in ("rho", "U", "p"))).solve()
    table = assert_admissible(case)
    assert table["mass"][-1] == pytest.approx(case.integral("D"), rel=1e-12)
    assert case.integral("D") == pytest.approx(start.integral("D"), rel=1e-12)


@combinations(1)
def test_riemann_two(solved, meshes, order, flux, gas):
    case = solved(meshes.line(200), RIEMANN_II, end_time=0.45,
                  **setting(order, flux, gas))
    assert_admissible(case)
    shell = case.mesh.centres[case.field("rho").argmax(), 0]
    assert shell == pytest.approx(0.948, abs=0.025 if order > 1 else 0.05)


@combinations(2)
def test_riemann_two_in_2d(solved, meshes, order, flux, gas):
    case = solved(meshes.triangles(1 / 20), RIEMANN_2D_II, end_time=0.4,
                  **setting(order, flux, gas))
    assert assert_admissible(case)["maxLorentz"][-1] > 5


@combinations(0)
def test_jet(solved, meshes, order, flux, gas):
    p = 1.70304823218e-4
    jet = boxes(state(1, 0, p), ((-1, -1), (1, 1), state(0.01, (0, 0.99), p)))
    options = setting(order, flux, gas)
    options["properties"].update(geometry="axisymmetric", axis=(0, 1, 0))
    mesh = meshes.quadrilaterals((16, 32), ((0, 4), (0, 8)),
                                 types={"left": "symmetryPlane"})
    case = solved(mesh, jet, end_time=10, boundaries={"bottom": "profile"}, **options)
    assert assert_admissible(case)["maxLorentz"][-1] > 5
    # The balance of momentum flux moves the head at 0.41
    head = case.mesh.centres[case.field("U")[:, 1] > 0.2, 1].max()
    assert head == pytest.approx(1 + 0.41 * 10, abs=1.25)


def extreme_states(count, dimensions, seed):
    """Unrelated states with rho over 16 decades, p/rho over 12, W up to 100."""
    random = np.random.default_rng(seed)
    rho = 10 ** random.uniform(-8, 8, count)
    direction = random.normal(size=(count, 3)) * (np.arange(3) < dimensions)
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    four_speed = 10 ** random.uniform(-2, 2, (count, 1))
    return (rho, direction * four_speed / np.hypot(1, four_speed),
            rho * 10 ** random.uniform(-8, 4, count))


def rough_case(new_case, meshes, dimensions, courant, steps, seed, **options):
    """Extreme states, and steps of a size that light crosses at `courant`."""
    if dimensions == 1:
        mesh, rate = meshes.line(300, periodic="x"), 300
    elif dimensions == 2:
        mesh = meshes.triangles(1 / 12, periodic="xy")
        rate = 2.5 / np.sqrt(mesh.volumes.min())
    else:
        mesh, rate = meshes.hexahedra((5, 5, 5), periodic="xyz"), 15
    step = float(f"{courant / rate:.3g}")
    case = new_case(mesh, end_time=steps * step, **options, control={
        "adjustTimeStep": False, "deltaT": step, "maxCo": 2 * courant})
    return set_primitives(case, *extreme_states(mesh.n_cells, dimensions, seed))


@pytest.mark.parametrize("dimensions", [1, 2, 3])
@combinations(0)
def test_a_provable_step_needs_no_repair(new_case, meshes, dimensions, order, flux,
                                         gas):
    courant = {1: 0.5, 2: 0.1, 3: 0.1, 4: 0.03, 5: 0.03}[order]
    options = setting(order, flux, GASES[(GASES.index(gas) + dimensions) % 3])
    options["schemes"]["timeIntegration"] = "Euler"
    case = rough_case(new_case, meshes, dimensions, courant, 4, order, **options)
    case.solve()
    table = assert_admissible(case)
    assert table["Courant"].max() > 0.7 * courant
    assert order == 1 or table["limitedCells"].max() > 0
    for repair in ("firstOrderCells", "redoneSteps", "roundoffRepairs"):
        assert table[repair][-1] == 0


@pytest.mark.parametrize("dimensions", [1, 2, 3])
@pytest.mark.parametrize("order, flux", [(2, "LLF"), (3, "HLL"), (5, "HLLC")])
def test_steps_far_too_long_are_repaired(new_case, meshes, dimensions, order, flux):
    case = rough_case(new_case, meshes, dimensions, 5, 2, 7,
                      **setting(order, flux, GASES[dimensions - 1]))
    case.solve()
    table = assert_admissible(case)
    assert table["redoneSteps"][-1] > 0
    assert dimensions > 1 or table["firstOrderCells"][-1] > 0


def test_a_huge_fixed_step_is_covered_in_substeps(solved, meshes):
    adjusted, fixed = (
        solved(meshes.line(200), RIEMANN_II, end_time=0.4,
               control={"adjustTimeStep": adjust}) for adjust in (True, False))
    table = assert_admissible(fixed)
    assert table["time"].tolist() == [0, 0.4]
    assert table["Courant"][-1] == pytest.approx(0.8, abs=0.02)
    assert fixed.errors()["rho"]["L1"] == pytest.approx(
        adjusted.errors()["rho"]["L1"], rel=0.02)


def test_without_the_limiter_the_failing_cell_is_named(new_case, meshes):
    case = new_case(meshes.line(200), RIEMANN_II, end_time=0.45,
                    schemes={"limiter": "none"}).set_fields()
    run = case.solve(check=False)
    assert run.status == 1
    cell, x = re.search(r"cell (\d+) at \((\S+)", run.log).groups()
    assert float(x) == pytest.approx(case.mesh.centres[int(cell), 0])
    shock = 0.5 + case.diagnostics()["time"][-1]
    assert float(x) == pytest.approx(shock, abs=0.02)
    assert "limiter PCP" in run.log and "printStack" not in run.log
    assert case.times() == ["0"]


def test_the_limiter_leaves_a_mild_flow_alone(solved, meshes):
    limited, free = (
        solved(meshes.vortex_triangles(0), vortex(), end_time=0.15, gamma=1.4,
               schemes={"limiter": limiter}) for limiter in ("PCP", "none"))
    assert limited.diagnostics()["limitedCells"].max() == 0
    assert difference(limited, free) < 1e-13


@pytest.mark.parametrize("courant, warnings", [(0.8, 0), (50, 1)])
def test_large_courant_number_is_warned_of_once(meshes, new_case, courant, warnings):
    case = new_case(meshes.line(200), control={"maxCo": courant})
    assert case.solve().log.count("Warning: maxCo") == warnings
