# SPDX-License-Identifier: GPL-3.0-or-later
"""`gravity`: a fixed metric."""

import numpy as np
import pytest
from flows import (assert_balanced, assert_refused, assert_repeatable, ball, formula,
                   order, regions, typed, uniform)
from rhdfoam import state

ORIGIN = (0, 0, 0)
HOLE = {"type": "pointMass", "GM": 1, "centre": ORIGIN}
MICHEL = {"type": "michel", "GM": 1, "centre": ORIGIN, "rho": 1, "p": 0.03}
SPHERE = {"geometry": "spherical", "gravity": HOLE}
REVOLVED = {"geometry": "axisymmetric", "axis": (1, 0, 0), "gravity": HOLE}
ENDS = {"left": "profile", "right": "profile"}


def down(g):
    return {"gravity": {"type": "uniform", "g": g}}


@pytest.mark.parametrize("gas", ["idealGas", "TaubMathews"])
def test_michels_profile_keeps_its_constants(new_case, meshes, gas):
    case = new_case(meshes.line(3000, (1, 100), grading=100), MICHEL, gamma=4 / 3,
                    properties={**SPHERE, "equationOfState": gas}).set_fields()
    q = 0.5 / case.mesh.centres[:, 0]
    lapse, R = (1 - q) / (1 + q), (1 + q)**2 / (2 * q)
    rho, W, v = case.field("rho"), case.field("lorentzFactor"), case.field("U")[:, 0]

    def h(theta):
        return (1 + 4 * theta if gas == "idealGas"
                else 2.5 * theta + np.sqrt(2.25 * theta**2 + 1))

    flux = rho * W * v * lapse * R**2
    assert flux == pytest.approx(flux[-1], rel=1e-5)
    assert h(case.field("p") / rho) * W * lapse == pytest.approx(h(0.03), rel=1e-5)
    assert v[0] < -0.8 and v[-1] > -0.05


@pytest.mark.parametrize("degree", range(1, 6))
def test_michels_flow_converges_at_the_order(solved, meshes, degree):
    errors = [solved(meshes.line(n, (1, 8), grading=8), MICHEL, end_time=10,
                     gamma=4 / 3, properties=SPHERE, schemes={"order": degree},
                     boundaries=ENDS).errors()["rho"]["mean"] for n in (64, 128)]
    print(errors, order(*errors))
    assert order(*errors) > degree - 0.25


@pytest.mark.parametrize("grading, norm", [(30, np.max), (1, np.mean)])
def test_michels_density_is_right_on_200_cells(solved, meshes, grading, norm):
    case = solved(meshes.line(200, (1, 30), grading=grading), MICHEL, end_time=300,
                  gamma=4 / 3, properties=SPHERE, boundaries={"right": "profile"})
    error = np.abs(case.field("rho") / case.field("rho", 0) - 1)
    print(error.max(), error.mean())
    assert norm(error) < 1e-3
    assert_balanced(case)


@pytest.mark.parametrize("kind", ["triangles", "sector", "radial",
                                  pytest.param("hexahedra", marks=pytest.mark.full)])
def test_michels_flow_converges_on_other_meshes(solved, meshes, kind):
    def error(n):
        mesh = {"triangles": lambda: meshes.triangles(2 / n, ((1.5, 3.5), (0, 2))),
                "hexahedra": lambda: meshes.hexahedra((n // 2,) * 3, [(1, 2)] * 3)
                }.get(kind, lambda: meshes.sector((n, n), (1.5, 4)))()
        properties = {"hexahedra": {"gravity": HOLE},
                      "radial": {**REVOLVED, "radialAbout": ORIGIN}}.get(kind, REVOLVED)
        sides = [name for name, its in mesh.patches.items() if its["type"] == "patch"]
        case = solved(mesh, MICHEL, end_time=2, gamma=4 / 3, properties=properties,
                      boundaries=dict.fromkeys(sides, "profile"))
        return case.errors()["rho"]["mean"]

    errors = error(16), error(32)
    print(errors, order(*errors))
    assert order(*errors) > 2.7


def test_a_formula_gives_what_the_point_mass_does(solved, meshes):
    c, size = 3e10, 1.5e5
    typed_hole = typed("formula", variables={"q": f"{size}/(2*r)"},
                       lapse="(1 - q)/(1 + q)", conformalFactor="1 + q")
    cases = [solved(
        meshes.line(50, (unit, 10 * unit)), uniform(state(1, 0, 0.1 * light**2)),
        end_time=10 * unit / light,
        properties={"geometry": "spherical", "gravity": gravity, "c": light})
        for gravity, unit, light in ((HOLE, 1, 1), (typed_hole, size, c),
                                     ({**HOLE, "GM": size * c**2}, size, c))]
    for case in cases[1:]:
        assert case.field("rho") == pytest.approx(cases[0].field("rho"), rel=1e-7)


# Three pressure scale heights in a unit of length, and their g
ATMOSPHERES = {
    "isothermal": (formula("exp(-3*y)", p="0.1*exp(-3*y)"), 0.24),
    "isentropic": (formula("(T/0.06)^1.5", p="T*(T/0.06)^1.5",
                           variables={"T": "(1.15*exp(-0.1*y) - 1)/2.5"}), 0.1)}


def top_speed(case):
    return max(np.abs(case.field("U", time)).max() for time in case.times())


@pytest.mark.parametrize("kind, scheme, bound", [
    ("isothermal", {}, 1e-12), ("isentropic", {}, 1e-12),
    ("isentropic", {"order": 1}, 1e-12), ("isothermal", {"order": 2}, 1e-12),
    ("isentropic", {"order": 5, "flux": "HLLC"}, 1e-12),
    ("isentropic", {"wellBalanced": "no", "flux": "HLLC"}, 1e-4)])
def test_an_atmosphere_stays_at_rest(solved, meshes, kind, scheme, bound):
    air, g = ATMOSPHERES[kind]
    case = solved(meshes.triangles(1 / 40, ((0, 0.2), (0, 1)), types="wall"), air,
                  end_time=10, properties=down((0, -g, 0)), schemes=scheme,
                  control={"writeInterval": 1})
    print(top_speed(case))
    assert top_speed(case) < bound
    assert_balanced(case)


@pytest.mark.parametrize("kind", ["line", "radial", "hexahedra"])
def test_gas_rests_above_a_hole_in_every_geometry(new_case, meshes, kind):
    """h times the lapse is the same everywhere."""
    air = formula("T^1.5", p="T^2.5", variables={"T": "((2*r + 1)/(2*r - 1) - 1)/2.5"})
    mesh, properties = {
        "line": (meshes.line(20, (2, 5), types="wall"), SPHERE),
        "radial": (meshes.sector((12, 6), (2, 5), types="wall"),
                   {**REVOLVED, "radialAbout": ORIGIN}),
        "hexahedra": (meshes.hexahedra((5, 5, 5), [(2, 3)] * 3, types="wall"),
                      {"gravity": HOLE})}[kind]
    case = assert_repeatable(lambda: new_case(mesh, air, end_time=10,
                                              properties=properties).set_fields())
    assert top_speed(case) < 1e-12


def test_balancing_keeps_a_small_imbalance(solved, meshes):
    """A weight that is too large by 1e-6 gives the acceleration 1e-6 g."""
    air, g = ATMOSPHERES["isothermal"]
    case = solved(meshes.line(40, axes="y", types="wall"), air, end_time=0.2,
                  properties=down((0, -g * (1 + 1e-6), 0)))
    y, U = case.mesh.centres[20, 1], case.field("U")[20, 1]
    assert U == pytest.approx(-1e-6 * g * np.exp(g * y) * 0.2, rel=0.01)


@pytest.mark.parametrize("degree", [1, 2, 3, 5])
def test_dust_falls_freely(solved, meshes, degree):
    """A cloud of p/rho = 1e-12, whose middle falls as x = -ln(1 + g^2 t^2)/(2 g)."""
    cloud = formula("1e-6 + exp(-200*x^2)", p="1e-12*(1e-6 + exp(-200*x^2))")
    case = solved(meshes.line(400, (-1, 0.4)), cloud, end_time=2,
                  properties=down((-0.3, 0, 0)), schemes={"order": degree},
                  boundaries={"right": "slip"})
    x, D = case.mesh.centres[:, 0], case.field("D")
    assert np.average(x, weights=D) == pytest.approx(-np.log(1.36) / 0.6,
                                                     rel=0.04 if degree == 1 else 2e-3)
    table = case.diagnostics()
    print(len(table["time"]), table["firstOrderCells"][-1], table["redoneSteps"][-1])
    assert len(table["time"]) < 500
    assert_balanced(case)


def test_the_redshifted_energy_drifts_less_on_a_finer_mesh(solved, meshes):
    def drift(n):
        table = solved(meshes.line(n, (2, 6), types="wall"), uniform(state(1, 0, 1)),
                       end_time=1.5, properties=SPHERE).diagnostics()
        assert np.ptp(table["mass"]) < 1e-13 * table["mass"][0]
        return np.ptp(table["redshiftedEnergy"]) / np.ptp(table["energy"])

    coarse, fine = drift(50), drift(100)
    print(coarse, fine)
    assert fine < 1e-3 and fine < coarse / 3.5


def test_a_blast_beside_a_hole_is_admissible_and_repeatable(new_case, meshes):
    blast = regions(state(1e-4, (0, 0, 0.3), 1e-10, dye=0),
                    ball((1.5, 0, 0), 0.4, state(1, 0, 100, dye=1)))
    assert_repeatable(lambda: new_case(
        meshes.triangles(0.2, ((0.55, 3), (0, 2))), blast, end_time=2, tracers=["dye"],
        properties=REVOLVED).set_fields(), ["dye"])


@pytest.mark.parametrize("mesh, entries, words", [
    (lambda m: m.line(8, (0.5, 9)), SPHERE, ["Cell 0", "horizon"]),
    (lambda m: m.mixed((2, 2), ((-70, 90), (-80, 60))), {"gravity": HOLE}, ["horizon"]),
    (lambda m: m.hexahedra((1, 1, 1), [(0.4, 9), (-9, 9), (-9, 9)]), {"gravity": HOLE},
     ["horizon"]),
    (lambda m: m.line(8), {"gravity": typed("formula", lapse="x")}, ["horizon"]),
    (lambda m: m.line(8), {"gravity": typed("formula", lapse="1 + t")}, ["is fixed"]),
    (lambda m: m.line(8), down((0, -1, 0)), ["one cell thick"]),
    (lambda m: m.line(8), down((-981, 0, 0)), ["units"]),
    (lambda m: m.line(8, periodic="x"), down((-1, 0, 0)), ["cyclic", "periodic"]),
    (lambda m: m.line(8), {"gravity": (0, -1, 0)}, ["not a block"]),
    (lambda m: m.sector((3, 3)), {**REVOLVED, "gravity": {**HOLE, "centre": (0, 9, 0)}},
     ["off the axis"])])
def test_gravity_that_does_not_fit_is_refused(new_case, meshes, mesh, entries, words):
    assert_refused(new_case(mesh(meshes), properties=entries), "rhdProperties", *words)


def test_the_notes_on_openfoams_files_point_to_our_entries(new_case, meshes):
    case = new_case(meshes.line(4))
    case.write("constant/g", {"value": (0, -1, 0)})
    case.write("system/fvOptions", {})
    log = case.solve().log
    assert "constant/g. For gravity, set 'gravity'" in log and "set 'sources'" in log
