# SPDX-License-Identifier: GPL-3.0-or-later
"""Tracers are conserved, bounded, passive and as accurate as the flow."""

import numpy as np
import pytest

from rhdfoam import state
from standard_problems import (FLUXES, ORDERS, assert_admissible, boxes, difference,
                               orders, riemann, set_primitives)

NAMES = ("dye", "age", "level")


def blast(tracers=True):
    def marks(**values):
        return values if tracers else {}

    return boxes(
        state(1, (0.3, 0.1), 1e-4, **marks(dye=0, age=-2, level=0.7)),
        ((0.3, 0.3), (0.6, 0.7), state(1e-3, 0, 100, **marks(dye=1, age=5, level=0.7))))


def assert_within(case, name, low, high):
    noise = 1e-13 * max(abs(low), abs(high))
    for time in case.times()[1:]:
        values = case.field(name, time)
        assert low - noise <= values.min() and values.max() <= high + noise


@pytest.mark.parametrize("order", ORDERS)
def test_tracers_in_a_blast(solved, meshes, order):
    case = solved(meshes.triangles(1 / 16, periodic="xy"), blast(), tracers=NAMES,
                  control={"writeInterval": 0.125},
                  schemes={"order": order, "flux": FLUXES[order % 3]})
    assert_admissible(case, closed=True)
    for name, low, high in (("dye", 0, 1), ("age", -2, 5), ("level", 0.7, 0.7)):
        assert_within(case, name, low, high)
        assert case.integral(f"D_{name}") == pytest.approx(
            case.integral(f"D_{name}", 0), rel=1e-12)
        assert case.field(f"D_{name}") == pytest.approx(
            case.field("D") * case.field(name), rel=1e-13)


@pytest.mark.parametrize("order", ORDERS)
def test_tracers_leave_the_flow_unchanged(solved, meshes, order):
    """The step is short, since a tracer's bounds can have a long one redone."""
    marked, plain = (
        solved(meshes.triangles(1 / 16, periodic="xy"), blast(bool(names)),
               end_time=0.25, tracers=names, control={"maxCo": 0.25},
               schemes={"order": order, "flux": FLUXES[order % 3]})
        for names in (NAMES, ()))
    assert marked.diagnostics()["redoneSteps"][-1] == 0
    assert difference(marked, plain) < 1e-12


@pytest.mark.parametrize("order", ORDERS)
def test_an_inflow_widens_the_bounds(solved, meshes, order):
    speed, time = 0.9, 0.5
    case = solved(meshes.line(100),
                  {"type": "uniform", "state": state(1, speed, 0.01, dye=0.25)},
                  end_time=time, tracers=["dye"], schemes={"order": order},
                  control={"writeInterval": 0.05},
                  boundaries={"left": state(1, speed, 0.01, dye=2)})
    assert_within(case, "dye", 0.25, 2)
    assert case.integral("dye") == pytest.approx(0.25 + 1.75 * speed * time, rel=1e-9)


@pytest.mark.parametrize("flux", FLUXES)
def test_a_tracer_rides_with_the_contact(solved, meshes, flux):
    """The dyed mass stays what it was, so its edge is the exact contact."""
    profile = riemann(state(10, 0, 40 / 3, dye=1), state(1, 0, 1e-6, dye=0))
    case = solved(meshes.line(400), profile, end_time=0.4, tracers=["dye"],
                  schemes={"flux": flux})
    assert_within(case, "dye", 0, 1)
    x, dye = case.mesh.centres[:, 0], case.field("dye")
    assert x[dye > 0.5].max() == pytest.approx(0.5 + 0.4 * 0.7140207, abs=2 / 400)
    assert ((dye > 0.05) & (dye < 0.95)).sum() <= 12


@pytest.mark.parametrize("order", ORDERS)
def test_a_smooth_tracer_converges_at_the_order(new_case, meshes, order):
    """Two cells at the outlet set bounds that do not clip the wave's peaks."""
    errors = []
    for count in (128, 256):
        case = new_case(meshes.line(count), end_time=0.4, tracers=["dye"],
                        schemes={"order": order}, control={"maxCo": 0.4})
        x, ones = case.mesh.centres[:, 0], np.ones(count)
        set_primitives(case, ones, np.outer(ones, (0.5, 0, 0)), 0.01 * ones)
        start, end = np.sin(4 * np.pi * (x - [[0], [0.2]]))
        start[-2:] = -1.1, 1.1
        case.set_values("dye", start)
        case.solve()
        errors.append(np.abs(case.field("dye") - end)[(x > 0.4) & (x < 0.8)].mean())
    print(f"\nerrors {errors}, order {orders(errors)[0]:.2f}", end="")
    assert orders(errors)[0] > order - 0.3


@pytest.mark.parametrize("schemes", [
    *({"order": order, "flux": FLUXES[order % 3]} for order in ORDERS[1:]),
    {"reconstruction": "WENO"}], ids=str)
@pytest.mark.parametrize("count", [2, 3, 7])
def test_fractions_keep_their_sum(new_case, meshes, schemes, count):
    """Seeded mixtures, sharp and smooth, ride on a blast beside another tracer."""
    names = [f"part{k}" for k in range(count)]
    mesh = meshes.mixed((16, 16), periodic="xy")
    case = new_case(mesh, tracers=[*names, "age"], schemes=schemes)
    x, y = mesh.centres[:, :2].T
    hot = np.hypot(x - 0.4, y - 0.5) < 0.2
    set_primitives(case, np.where(hot, 0.1, 1), np.outer(x >= 0, (0.6, 0.2, 0)),
                   np.where(hot, 10, 1e-3))
    phases = np.random.default_rng(count).uniform(0, 2 * np.pi, (2, count, 1))
    parts = ((np.sin(2 * np.pi * x + phases[0]) > 0)
             * (1.1 + np.sin(2 * np.pi * y + phases[1])))
    parts[0] += parts.sum(axis=0) == 0
    for name, values in zip([*names, "age"], [*(parts / parts.sum(axis=0)), y]):
        case.set_values(name, values)
    case.solve()
    assert np.abs(case.field(names[0]) - case.field(names[0], 0)).max() > 0.2
    assert np.abs(sum(case.field(name) for name in names) - 1).max() < 1e-12
    for name in names:
        assert_within(case, name, 0, 1)
