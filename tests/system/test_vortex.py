# SPDX-License-Identifier: GPL-3.0-or-later
"""Errors and orders of accuracy on smooth flow. Use -s to see the figures."""

import numpy as np
import pytest

from rhdfoam import state
from standard_problems import (FLUXES, MILD, PAPER_SCHEME, STRONG, VORTEX_SQUARE,
                               assert_admissible, orders, vortex)

# L1 and L2 of rho in Tables 1 and 2 of Chen and Wu, for 932 x 4^k triangles
PAPER = {
    MILD: [(6.33e-2, 2.77e-2), (9.48e-3, 3.98e-3), (1.30e-3, 5.21e-4),
           (1.67e-4, 6.59e-5), (2.10e-5, 8.23e-6)],
    STRONG: [(1.44e-1, 5.68e-2), (2.54e-2, 1.16e-2), (3.38e-3, 1.44e-3),
             (4.741e-4, 2.25e-4), (5.730e-5, 2.68e-5)]}
SCHEMES = {"paper": PAPER_SCHEME, "default": {}, "unit": {"lengthScale": 1}}


def full(*values):
    return pytest.param(*values, marks=pytest.mark.full)


def norms_off_the_seam(case):
    """The period cuts off the vortex's tail, so along the square's edge the exact
    solution is itself wrong, by an L1 of 3e-8."""
    case.run("rhdError", "-latestTime", "-write")
    inner = np.abs(case.mesh.centres[:, :2]).max(axis=1) < 4.5
    error = np.abs(case.field("rho") - case.field("rhoExact")) * inner
    areas = 100 * case.mesh.volumes / case.mesh.volumes.sum()
    return {"L1": error @ areas, "L2": np.sqrt(error**2 @ areas)}


@pytest.fixture
def errors(solved, meshes):
    """L1 and L2 of rho, a row for each level of refinement."""
    def measure(levels, schemes, strength=MILD, cells="triangles", time=0.15,
                seam=True):
        rows = []
        for level in levels:
            mesh = (meshes.vortex_triangles(level) if cells == "triangles" else
                    meshes.quadrilaterals([32 << level] * 2, VORTEX_SQUARE,
                                          periodic="xy"))
            case = solved(mesh, vortex(strength), end_time=time, gamma=1.4,
                          schemes=schemes)
            assert_admissible(case, closed=True)
            norms = case.errors()["rho"] if seam else norms_off_the_seam(case)
            rows.append((norms["L1"], norms["L2"]))
            rates = orders(np.transpose(rows))[:, -1] if len(rows) > 1 else ()
            limited = case.diagnostics()["limitedCells"].max() / mesh.n_cells
            print(f"\nstrength {strength}, t = {time}, {schemes}, {mesh.n_cells} "
                  f"{cells}: L1 {norms['L1']:.3e} L2 {norms['L2']:.3e} orders "
                  f"{np.round(rates, 2)} limited {limited:.3%}", end="")
        return np.array(rows)

    return measure


@pytest.mark.parametrize("strength", PAPER)
@pytest.mark.parametrize("scheme, count, least", [
    ("paper", 3, 2.5), ("unit", 3, 2.5), ("default", 3, 2.5),
    full("paper", 5, 2.85), full("unit", 5, 2.85), full("default", 5, 2.85)])
def test_errors_are_below_the_papers(errors, strength, scheme, count, least):
    found = errors(range(count), SCHEMES[scheme], strength)
    assert (found <= PAPER[strength][:count]).all()
    assert orders(found.T)[:, -1].min() >= least


@pytest.mark.parametrize("cells", ["triangles", "quadrilaterals"])
@pytest.mark.parametrize("order, least", [(1, 0.9), (2, 1.9), (4, 3.8), (5, 4.7)])
@pytest.mark.parametrize("levels, allowance", [((1, 2), 0.15), full((0, 1, 2, 3), 0)],
                         ids=["coarse", "fine"])
def test_order(errors, cells, order, least, levels, allowance):
    """The coarse meshes are still short of the asymptotic order."""
    found = errors(levels, {"order": order}, cells=cells, seam=False)
    assert orders(found[:, 0])[-1] >= least - allowance


@pytest.mark.full
@pytest.mark.parametrize("scheme", ["paper", "default"])
def test_third_order_lasts_to_time_one(errors, scheme):
    found = errors(range(4), SCHEMES[scheme], time=1)
    assert orders(found[:, 0])[-1] >= 2.8


@pytest.mark.parametrize("level", [1, full(3)])
def test_fifth_order_matches_a_structured_code(errors, level):
    """Fourth-order Athena++ has L1 = 6.8e-6 at t = 1 on 256 x 256 cells."""
    found = errors([level], {"order": 5, "flux": "HLLC"}, cells="quadrilaterals",
                   time=1)
    assert found[0, 0] <= 6.8e-6 * 16**(3 - level)


@pytest.mark.parametrize("schemes", [
    *({"flux": flux} for flux in FLUXES[1:]), {"variables": "conserved"},
    {"weights": "ZhuQiu"}, {"reconstruction": "WENO"}], ids=lambda x: [*x.values()][0])
def test_every_option_keeps_third_order(errors, schemes):
    assert orders(errors((1, 2), schemes)[:, 0])[0] >= 2.5


@pytest.mark.parametrize("method", ["bisection", "fixedPoint", "hybrid"])
def test_recovery_methods_agree_with_newton(solved, meshes, method):
    newton, other = (
        solved(meshes.vortex_triangles(0), vortex(), end_time=0.15, gamma=1.4,
               solution={"recovery": name}) for name in ("Newton", method))
    for name in ("rho", "U", "p"):
        assert np.abs(other.field(name) - newton.field(name)).max() < 1e-11


@pytest.mark.parametrize("method, order", [
    ("Euler", 1), ("SSPRK2", 2), ("SSPRK3", 3), ("SSPRK43", 3), ("SSPRK54", 4)])
def test_order_in_time(solved, meshes, method, order):
    """On one mesh, the change on halving the step shows the time error alone."""
    wave = {"type": "wave", "state": state(1, 0.8, 1), "amplitude": 0.2,
            "waveVector": (2 * np.pi, 0, 0)}
    results = [
        solved(meshes.line(16, periodic="x"), wave, end_time=0.25,
               schemes={"order": 1, "timeIntegration": method},
               control={"adjustTimeStep": False, "deltaT": 0.25 / steps}).field("D")
        for steps in (16, 32, 64)]
    changes = np.abs(np.diff(results, axis=0)).mean(axis=1)
    assert orders(changes)[0] == pytest.approx(order, abs=0.1)
