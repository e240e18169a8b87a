# SPDX-License-Identifier: GPL-3.0-or-later
"""`geometry spherical` and `cylindrical`, on a line that may start at the centre."""

import numpy as np
import pytest
from flows import (assert_balanced, assert_refused, assert_repeatable, ball, departure,
                   formula, order, regions, steps, uniform)
from rhdfoam import state

ORDERS = range(1, 6)
ORIGIN = (0, 0, 0)
POWERS = {"cylindrical": 1, "spherical": 2}
ENDS = {"left": "profile", "right": "profile"}


@pytest.mark.parametrize("geometry", POWERS)
@pytest.mark.parametrize("degree", ORDERS)
def test_gas_at_rest_stays_at_rest(solved, meshes, geometry, degree):
    gas = state(1, 0, 1)
    case = solved(meshes.line(24, axes="y", grading=3), uniform(gas),
                  properties={"geometry": geometry}, schemes={"order": degree},
                  control=steps(500))
    assert departure(case, gas) < 1e-13
    volume = {"cylindrical": np.pi, "spherical": 4 * np.pi / 3}[geometry]
    assert case.diagnostics()["mass"][-1] == pytest.approx(volume, rel=1e-13)


@pytest.mark.parametrize("degree", ORDERS)
def test_a_wind_converges_at_the_order(solved, meshes, degree):
    wind = {"type": "sphericalWind", "centre": ORIGIN, "radius": 1, "rho": 1,
            "speed": 0.9, "p": 0.3}
    errors = [solved(meshes.line(n, (1, 3)), wind, end_time=3, boundaries=ENDS,
                     properties={"geometry": "spherical"}, schemes={"order": degree}
                     ).errors()["rho"]["mean"] for n in (400, 800)]
    print(errors, order(*errors))
    assert order(*errors) > degree - 0.25


@pytest.mark.parametrize("geometry", POWERS)
@pytest.mark.parametrize("degree", [2, 3, 4])
def test_expansion_from_the_centre_converges_at_the_order(solved, meshes, geometry,
                                                          degree):
    gas = {"type": "freeExpansion", "centre": ORIGIN, "age": 2, "rho": 1, "p": 1,
           "directions": (1, 1, POWERS[geometry] - 1)}
    errors = [solved(meshes.line(n), gas, end_time=0.3, boundaries={"right": "profile"},
                     properties={"geometry": geometry}, schemes={"order": degree}
                     ).errors()["rho"]["mean"] for n in (32, 64)]
    print(errors, order(*errors))
    assert order(*errors) > degree - 0.25


@pytest.mark.parametrize("geometry", POWERS)
@pytest.mark.parametrize("degree", [1, 2, 3, 5])
def test_cold_gas_that_falls_on_the_centre_gives_the_exact_pressure(solved, meshes,
                                                                    geometry, degree):
    W, gamma, k = 70, 4 / 3, POWERS[geometry]
    v = (1 - 1 / W**2)**0.5
    fall = formula(f"(1 + {v!r}*t/r)^{k}", p=f"1e-6*(1 + {v!r}*t/r)^({k}*4/3)",
                   radial={"centre": ORIGIN, "fourVelocity": -W * v})
    case = solved(meshes.line(800), fall, end_time=2, gamma=gamma,
                  boundaries={"right": "profile"}, properties={"geometry": geometry},
                  schemes={"order": degree})
    shock = (gamma - 1) * W * v / (W + 1)
    rho = (1 + v / shock)**k * (gamma * W + 1) / (gamma - 1)
    r, p = case.mesh.centres[:, 0], case.field("p")
    error = np.abs(p[r < 0.95 * 2 * shock] / ((gamma - 1) * rho * (W - 1)) - 1).max()
    print(error)
    assert error < 0.05
    assert r[p > 0.5 * p[0]].max() == pytest.approx(2 * shock, rel=0.02)
    assert_balanced(case)


def test_swirl_is_held_by_its_pressure(solved, meshes):
    """A rigid rotation: dp/dr = (rho + 2.5 p) W^2 v^2/r, about the axis y."""
    rotation = formula(U=(0, 0, "0.5*x"), p="(3.5*(1 - x^2/4)^(-1.25) - 1)/2.5")
    errors = [solved(meshes.line(n), rotation, boundaries={"right": "profile"},
                     properties={"geometry": "cylindrical", "axis": (0, 1, 0)}
                     ).errors()["U"]["mean"] for n in (32, 64)]
    assert errors[1] < 1e-5 and order(*errors) > 2.7


def test_a_blast_is_repeatable_in_any_units(new_case, meshes):
    c, size = 3e10, 1e15
    blast = regions(state(1, 0, 1e-3 * c**2, dye=0),
                    ball(ORIGIN, 0.21 * size, state(1, 0, 10 * c**2, dye=1)))
    case = assert_repeatable(lambda: new_case(
        meshes.line(50, (0, size), axes="z"), blast, end_time=0.6 * size / c,
        properties={"geometry": "spherical", "c": c}, tracers=["dye"]).set_fields(),
        ["dye"])
    shells = np.diff(np.linspace(0, 1, 51)**3)
    assert case.field("D_dye") @ shells == pytest.approx(0.21**3, rel=1e-12)


@pytest.mark.parametrize("slope", [0, 2])
def test_blandford_and_mckees_blast_holds_its_energy(new_case, meshes, slope):
    blast = {"type": "blandfordMcKee", "centre": ORIGIN, "energy": 1e4, "rho": 1,
             "p": 1e-9, "slope": slope, "radius": 1, "lorentzFactor": 100}
    size = 1.5 * ((17 - 4 * slope) / (8 * np.pi))**(1 / (3 - slope))
    case = new_case(meshes.line(40, (0, size)), blast, gamma=4 / 3,
                    properties={"geometry": "spherical"}).set_fields()
    shells = 4 * np.pi / 3 * np.diff(np.linspace(0, size, 41)**3)
    assert (case.field("E") - case.field("D")) @ shells == pytest.approx(1e4, rel=0.02)


def test_blandford_and_mckees_blast_follows_its_law(solved, meshes):
    blast = {"type": "blandfordMcKee", "centre": ORIGIN, "energy": 8 * np.pi / 17 * 100,
             "rho": 1, "p": 1e-6, "age": 1}
    case = solved(meshes.line(2000, (0.98, 1.26)), blast, gamma=4 / 3, end_time=0.25,
                  properties={"geometry": "spherical"}, boundaries={"left": "profile"})
    shock = 10 / 1.25**1.5
    assert case.field("lorentzFactor").max() == pytest.approx(shock / 2**0.5, rel=0.08)
    lag = 1.25 - case.mesh.centres[case.field("p") > 10, 0].max()
    assert lag == pytest.approx(1.25 / (8 * shock**2), rel=0.1)


@pytest.mark.parametrize("mesh, entries, words", [
    (lambda m: m.quadrilaterals((3, 3)), {"geometry": "spherical"}, ["1D mesh"]),
    (lambda m: m.line(8, (-1, 2)), {"geometry": "spherical"}, ["both sides"]),
    (lambda m: m.line(8), {"geometry": "cylindrical", "axis": (1, 0, 0)}, ["'axis'"]),
    (lambda m: m.line(8), {"geometry": "axisymmetric"}, ["'geometry cylindrical'"])])
def test_a_mesh_that_does_not_fit_is_refused(new_case, meshes, mesh, entries, words):
    assert_refused(new_case(mesh(meshes), properties=entries), "rhdProperties", *words)
