# SPDX-License-Identifier: GPL-3.0-or-later
"""The paper's shock tubes against their exact solutions."""

import numpy as np
import pytest

from standard_problems import (FLUXES, ORDERS, PAPER_SCHEME, RIEMANN_I, RIEMANN_II,
                               RIEMANN_III, assert_admissible)

# From tests/data/riemann_star.csv
SHELL_II = 17.028910993654245
SHELL_III, CONTACT_III, SHOCK_III = 377.86973740010579, 0.78946760, 0.94257458

schemes = pytest.mark.parametrize("scheme", [PAPER_SCHEME, {}],
                                  ids=["paper", "default"])


def strip(meshes, count, rows, walls=True):
    """Triangles of size 1/count between slip walls, or periodic across."""
    sides = {"types": {"bottom": "wall", "top": "wall"}} if walls else {"periodic": "y"}
    return meshes.triangles(1 / count, ((0, 1), (0, rows / count)), **sides)


def measure(case, label):
    """The mean error of rho, and its peak."""
    assert_admissible(case)
    mean, peak = case.errors()["rho"]["mean"], case.field("rho").max()
    print(f"\n{label}, {case.mesh.n_cells} cells: mean error of rho {mean:.4f}, "
          f"peak {peak:.3f}", end="")
    return mean, peak


@schemes
@pytest.mark.parametrize("rows", [2, pytest.param(10, marks=pytest.mark.full)])
def test_problem_one_at_the_papers_spacing(solved, meshes, scheme, rows):
    case = solved(strip(meshes, 500, rows), RIEMANN_I, end_time=0.4, schemes=scheme)
    assert measure(case, f"Riemann I {scheme}")[0] <= 0.036


@pytest.mark.full
@schemes
def test_problem_two_at_the_papers_spacing(solved, meshes, scheme):
    case = solved(strip(meshes, 1600, 10), RIEMANN_II, end_time=0.45, schemes=scheme)
    assert measure(case, f"Riemann II {scheme}")[0] <= 0.054
    # The paper plots the centre line. Beside the walls the shell is denser.
    peak = case.field("rho")[np.abs(1600 * case.mesh.centres[:, 1] - 5) < 1].max()
    print(f", on the centre line {peak:.3f}", end="")
    assert 12 <= peak <= SHELL_II


@schemes
def test_problem_two_converges_on_triangles(solved, meshes, scheme):
    coarse, fine = (
        measure(solved(strip(meshes, count, 2), RIEMANN_II, end_time=0.45,
                       schemes=scheme), f"Riemann II {scheme}")
        for count in (100, 400))
    assert fine[0] < coarse[0]
    assert coarse[1] < fine[1] < SHELL_II
    # The default already holds the shell in a cell or two of the coarse mesh
    assert fine[1] > (1.5 * coarse[1] if scheme else 8)


def test_problem_two_reaches_the_peak_of_a_structured_code(solved, meshes):
    """The best of Athena++ on 1600 cells is 13.5."""
    scheme = {"order": 5, "flux": "HLLC", "lengthScale": 0.01}
    case = solved(meshes.line(1600), RIEMANN_II, end_time=0.45, schemes=scheme)
    mean, peak = measure(case, f"Riemann II {scheme}")
    assert mean <= 0.054
    assert 13.5 <= peak <= SHELL_II


def check_problem_three(case, label):
    peak = measure(case, label)[1]
    print(f", overshoot {peak / SHELL_III - 1:.2%}", end="")
    assert peak <= 1.02 * SHELL_III
    x, rho = case.mesh.centres[:, 0], case.field("rho")
    shock = x[rho > (100 + SHELL_III) / 2].max()
    assert shock == pytest.approx(0.5 + 0.45 * SHOCK_III, abs=0.01)
    return rho[np.abs(x - 0.5 - 0.225 * (CONTACT_III + SHOCK_III)).argmin()]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("flux", FLUXES)
@pytest.mark.parametrize("count", [400, pytest.param(1600, marks=pytest.mark.full)])
def test_problem_three_does_not_overshoot_in_1d(solved, meshes, order, flux, count):
    scheme = {"order": order, "flux": flux}
    case = solved(meshes.line(count), RIEMANN_III, end_time=0.45, schemes=scheme)
    middle = check_problem_three(case, f"Riemann III {scheme}")
    assert middle == pytest.approx(SHELL_III, rel=0.02 if order > 1 else 0.15)


@pytest.mark.parametrize("scheme", [
    PAPER_SCHEME, *({"order": order} for order in ORDERS[1:])],
    ids=["paper", *map(str, ORDERS[1:])])
@pytest.mark.parametrize("shape", [
    (200, 3, False), (200, 3, True),
    pytest.param((1600, 5, True), marks=pytest.mark.full)])
def test_problem_three_does_not_overshoot_on_triangles(solved, meshes, scheme, shape):
    case = solved(strip(meshes, *shape), RIEMANN_III, end_time=0.45, schemes=scheme)
    middle = check_problem_three(case, f"Riemann III {scheme}")
    assert middle == pytest.approx(SHELL_III, rel=0.02)
