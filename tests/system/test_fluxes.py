# SPDX-License-Identifier: GPL-3.0-or-later
"""HLLC keeps contacts, and shares HLL's calm at shocks along the grid."""

import numpy as np
import pytest

from rhdfoam import state
from standard_problems import (FLUXES, GASES, ORDERS, assert_admissible, boxes, riemann,
                               set_primitives)

SIDES = {"bottom": "symmetryPlane", "top": "symmetryPlane"}


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("shear", [0, 0.9])
def test_hllc_keeps_a_resting_contact(solved, meshes, order, shear):
    contact = riemann(state(100, (0, shear), 1), state(0.01, (0, -shear / 2), 1))
    case = solved(meshes.line(40), contact, end_time=2,
                  schemes={"flux": "HLLC", "order": order},
                  properties={"equationOfState": GASES[order % 3]})
    # The dense side's p is known no better than to an ulp of its E
    rounding = 4 * np.spacing(case.field("E", 0).max())
    for name in ("rho", "p"):
        start = case.field(name, 0)
        assert np.abs(case.field(name) - start).max() < 1e-12 * start.max() + rounding
    # The dense side's rounding lands on the light side, so E is the unit of m
    change = np.abs(case.field("m") - case.field("m", 0)).max()
    assert change < 1e-12 * case.field("E", 0).max()
    assert np.abs(case.field("U")[:, 0]).max() < 1e-12


@pytest.mark.parametrize("order", [1, 3])
def test_hllc_keeps_a_resting_square(solved, meshes, order):
    square = boxes(state(1, 0, 1), ((0.25, 0.25), (0.75, 0.75), state(10, 0, 1)))
    case = solved(meshes.quadrilaterals((16, 16), types="wall"), square, end_time=2,
                  schemes={"flux": "HLLC", "order": order})
    assert np.abs(case.field("rho") / case.field("rho", 0) - 1).max() < 1e-12
    assert np.abs(case.field("U")).max() < 1e-12


def smear(solved, meshes, **schemes):
    contact = riemann(state(10, 0.1, 1), state(1, 0.1, 1))
    return solved(meshes.line(100), contact, schemes=schemes).errors()["rho"]["L1"]


@pytest.mark.parametrize("order", [1, 3])
def test_a_slow_contact_ranks_the_fluxes(solved, meshes, order):
    """WENO does not steepen a contact, so the flux's own diffusion shows."""
    error = {flux: smear(solved, meshes, flux=flux, order=order, reconstruction="WENO")
             for flux in FLUXES}
    assert error["HLLC"] < 0.8 * error["HLL"]
    assert error["HLL"] < error["LLF"]


@pytest.mark.parametrize("flux", FLUXES)
def test_steepening_buys_more_than_any_flux(solved, meshes, flux):
    best = smear(solved, meshes, flux="HLLC", reconstruction="WENO")
    assert smear(solved, meshes, flux=flux) < 0.8 * best


def spread(case, name, rows):
    """The largest range of a field across the channel, over its peak."""
    x, y = case.mesh.centres[:, :2].T
    columns = case.field(name)[np.lexsort((y, x.round(4)))].reshape(-1, rows)
    return np.ptp(columns, axis=1).max() / columns.max()


@pytest.mark.parametrize("order", [1, 2, 3, 5])
@pytest.mark.parametrize("speed", [0.3, 0.9])
def test_no_stripes_grow_behind_a_shock(solved, meshes, order, speed):
    """Quirk's test: a strong shock runs along a grid line that zigzags."""
    def zigzag(points):
        middle = np.abs(points[:, 1] - 4) < 0.1
        points[middle, 1] += 1e-4 * (-1) ** points[middle, 0].round()
        return points

    mesh = meshes.quadrilaterals((160, 8), ((0, 160), (0, 8)), types=SIDES)
    shock = {"type": "movingShock", "point": (5, 0, 0), "normal": (1, 0, 0),
             "speed": speed, "upstream": state(1, 0, 1e-4)}
    case = solved(mesh.mapped(zigzag), shock, end_time=round(135 / speed), gamma=1.4,
                  boundaries={"left": "profile"},
                  schemes={"flux": "HLLC", "order": order})
    assert_admissible(case)
    print(f"\nrho varies across the channel by {spread(case, 'rho', 8):.1e}", end="")
    assert spread(case, "rho", 8) < 2e-3


@pytest.mark.parametrize("order", [1, 3])
def test_no_carbuncle_grows_on_a_slow_shock(new_case, meshes, order):
    """A cold stream with seeded noise hits a wall; the shock must stay flat."""
    mesh = meshes.quadrilaterals((40, 12), ((0, 40), (0, 12)),
                                 types={**SIDES, "right": "wall"})
    case = new_case(mesh, end_time=300, gamma=1.4,
                    boundaries={"left": state(1, 0.5, 1e-4)},
                    schemes={"flux": "HLLC", "order": order})
    ones = np.ones(mesh.n_cells)
    noise = np.random.default_rng(3).uniform(-1e-4, 1e-4, mesh.n_cells)
    set_primitives(case, ones + noise, np.outer(ones, (0.5, 0, 0)), 1e-4 * ones).solve()
    assert_admissible(case)
    assert case.field("rho").max() > 6
    assert spread(case, "rho", 12) < 2e-3
    assert np.abs(case.field("U")[:, 1]).max() < 1e-3


@pytest.mark.parametrize("order", [1, 3])
def test_no_carbuncle_grows_on_a_bow_shock(solved, meshes, order):
    """A Mach 12 stream meets a cylinder, on a grid that follows the shock."""
    def bend(points):
        radius, angle = points[:, 0], points[:, 1]
        return np.column_stack([-radius * np.cos(angle), -radius * np.sin(angle),
                                points[:, 2]])

    stream = state(1, 0.5, 1e-3)
    mesh = meshes.quadrilaterals((16, 81), ((1, 2.2), (-1.3, 1.3)),
                                 types={"left": "wall"}).mapped(bend)
    hll, hllc = (solved(mesh, {"type": "uniform", "state": stream}, end_time=20,
                        gamma=1.4, boundaries={"right": stream},
                        schemes={"flux": flux, "order": order})
                 for flux in ("HLL", "HLLC"))
    nose = np.abs(hllc.mesh.centres[:, 1]) < 0.1
    assert hllc.field("U")[nose, 0].min() > -1e-3
    # Mass over the nose measures how far the shock stands off
    assert hllc.field("rho")[nose].sum() == pytest.approx(
        hll.field("rho")[nose].sum(), rel=0.05)
    assert hllc.field("p").max() == pytest.approx(hll.field("p").max(), rel=0.03)
