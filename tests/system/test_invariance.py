# SPDX-License-Identifier: GPL-3.0-or-later
"""What must not change the answer: scales, units, and time in a uniform flow."""

import numpy as np
import pytest

from rhdfoam import state
from standard_problems import (FLUXES, GASES, ORDERS, PAPER_SCHEME, assert_admissible,
                               difference, riemann)

SCHEMES = {"default": {}, "perFace": {**PAPER_SCHEME, "lengthScale": None},
           "conserved": {"variables": "conserved"}, "order2": {"order": 2},
           "WENO": {"reconstruction": "WENO"},
           "order5HLLC": {"order": 5, "flux": "HLLC"}}


@pytest.fixture
def tube(solved, meshes):
    """Riemann problem III with shear, on triangles, in any units."""
    def solve(schemes, rho=1, length=1, c=1, gas="idealGas"):
        mesh = meshes.triangles(1 / 40, ((0, 1), (0, 0.1)), periodic="y")
        profile = riemann(state(100 * rho, (0, 0.3 * c), 1e4 * rho * c**2),
                          state(100 * rho, (0, -0.2 * c), 100 * rho * c**2),
                          0.5 * length)
        return solved(mesh.scaled(length), profile, end_time=0.3 * length / c,
                      schemes=schemes, properties={"c": c, "equationOfState": gas})

    return solve


def check_same(case, reference, label, **units):
    found = difference(case, reference, **units)
    print(f"\n{label}: differs by {found:.1e}", end="")
    assert found < 1e-10


@pytest.mark.parametrize("scheme", SCHEMES)
def test_scales_of_data_and_mesh_do_not_matter(tube, scheme):
    schemes = SCHEMES[scheme]
    reference = tube(schemes)
    assert np.abs(reference.field("U")[:, 0]).max() > 0.5
    for rho in (1e-30, 1e30):
        check_same(tube(schemes, rho), reference, f"data x {rho:g}", rho=rho)
    for length in (1e6, 1e15):
        check_same(tube(schemes, length=length), reference, f"mesh x {length:g}")


def test_zhu_and_qius_weights_depend_on_the_scale(tube):
    schemes = {"weights": "ZhuQiu"}
    assert difference(tube(schemes, 1e-6), tube(schemes), rho=1e-6) > 1e-2


@pytest.mark.parametrize("gas", GASES)
def test_si_and_cgs_units_give_the_rescaled_answer(tube, gas):
    reference = tube({}, gas=gas)
    for rho, length, c in ((1.67e-21, 3.086e16, 299792458.0),
                           (1.67e-24, 3.086e18, 29979245800.0)):
        case = tube({}, rho, length, c, gas)
        check_same(case, reference, f"c = {c:g}", rho=rho, speed=c)
        for name, unit in (("D", rho), ("m", rho * c), ("E", rho * c**2)):
            expected = reference.field(name)
            assert case.field(name) / unit == pytest.approx(
                expected, abs=1e-10 * np.abs(expected).max())


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("flux", FLUXES)
def test_a_uniform_flow_stays_uniform(solved, meshes, order, flux):
    velocity = (0.7, -0.5, 0.3)
    case = solved(meshes.triangles(0.125, periodic="xy"),
                  {"type": "uniform", "state": state(2, velocity, 0.3)}, end_time=4,
                  schemes={"order": order, "flux": flux},
                  properties={"equationOfState": GASES[order % 3]})
    assert len(case.diagnostics()["time"]) > 100
    assert np.abs(case.field("rho") / 2 - 1).max() < 1e-12
    assert np.abs(case.field("p") / 0.3 - 1).max() < 1e-12
    assert np.abs(case.field("U") - velocity).max() < 1e-12


@pytest.mark.parametrize("order", ORDERS)
def test_mass_momentum_and_energy_are_conserved(solved, meshes, order):
    """A blast crosses a periodic box several times."""
    blast = {"type": "regions",
             "background": {"type": "uniform", "state": state(1, (0.5, 0.2), 1e-4)},
             "regions": {"hot": {"shape": "sphere", "centre": (0.4, 0.5, 0),
                                 "radius": 0.2, "state": state(0.1, 0, 1e3)}}}
    case = solved(meshes.triangles(1 / 12, periodic="xy"), blast, end_time=3,
                  schemes={"order": order})
    assert_admissible(case, closed=True)
    change = case.integral("m") - case.integral("m", 0)
    assert np.abs(change).max() < 1e-12 * case.integral("E")
