# SPDX-License-Identifier: GPL-3.0-or-later
"""Formula profiles, and what they combine with: velocities, regions and cones."""

import re

import numpy as np
import pytest
from flows import formula
from rhdfoam import state

ORIGIN = (0, 0, 0)
LOW = {"type": "uniform", "state": state(1, 0, 1)}
WAVE = {"type": "wave", "state": state(2, (0.6, 0.3), 1), "amplitude": 0.2,
        "waveVector": (5, 3, 0)}


def region(**entries):
    return {"type": "regions", "background": LOW, "regions": {"one": entries}}


def cone(angle, apex, **filling):
    return region(shape="cone", apex=apex, axis=(0, 2, 0), halfAngle=angle,
                  **(filling or {"state": state(2, 0, 1)}))


def excess(case):
    """The mean of D - 1."""
    return case.integral("D") / case.mesh.volumes.sum() - 1


def refusal(case):
    run = case.run("setRhdFields", check=False)
    assert run.status == 1
    return run.log


TYPED_WAVE = formula("2*(1 + a*sin(phase))", U=("2*v", "v", 0),
                     variables={"a": 0.2, "v": 0.3, "s": "5*(x - 2*v*t)",
                                "phase": "s + 3*(y - v*t)"})


def test_operators_and_functions(meshes, new_case):
    a = 0.3
    values = {f"{name}(a)": getattr(np, name.replace("a", "arc", name[0] == "a"))(a)
              for name in ("sqrt exp log log10 sin cos tan asin acos atan sinh cosh "
                           "tanh").split()}
    values.update({
        "-a^2": -a**2, "2^-a": 2**-a, "2^3^a": 2**3**a, "1 - a - a/2/4": 0.6625,
        "pow (a, 3)": a**3, "abs(-a)": a, "atan2(a, -1)": np.arctan2(a, -1),
        "min(2, a, 1) + max(a, 4)": 4.3, "pi*c": 3 * np.pi, "1.e-1 + .5E+1": 5.1,
        "a > 1 ? 1 : a <= 0.3 ? 2 : 3": 2, "a < 0 && a > 1 || a != 1": 1,
        "0.5 && 0.5": 1, "a && 0.5": 1, "0.5 || 0": 1, "(a == 0.3) - (a >= 1)": 1,
        "a < 0 ? sqrt(-a) : 7": 7, "z": 0.5})
    tracers = {f"s{i}": text for i, text in enumerate(values)}
    mesh = meshes.line(4).mapped(lambda x: x + (0, 0, 0.5))
    case = new_case(mesh, formula(variables={"a": a}, **tracers),
                    tracers=list(tracers), properties={"c": 3}).set_fields()
    found = {text: case.field(name)[0] for name, text in tracers.items()}
    assert found == pytest.approx(values, rel=1e-14)


def test_a_typed_wave_is_the_built_in_one(meshes, solved):
    """As a start, on patches, across ranks and a restart, and in rhdError."""
    mesh = meshes.mixed((6, 6))
    inflow = {"left": "profile", "bottom": "profile"}
    built_in = solved(mesh, WAVE, end_time=0.2, boundaries=inflow)
    own = {name: {"type": "rhdProfile", "profile": TYPED_WAVE}
           for name in ("rho", "U", "p")}
    options = {"boundaries": {**inflow, "left": own},
               "control": {"writeInterval": 0.2}}
    typed = solved(mesh, TYPED_WAVE, end_time=0.2, **options)
    assert typed.field("E") == pytest.approx(built_in.field("E"), rel=1e-10)
    assert typed.errors()["rho"] == pytest.approx(built_in.errors()["rho"], rel=1e-6)

    typed.update("system/controlDict", endTime=0.4)
    typed.solve(2)
    whole = solved(mesh, TYPED_WAVE, end_time=0.4, **options)
    assert np.array_equal(typed.field("E", 0.4), whole.field("E", 0.4))


def test_r_leaves_out_empty_directions(meshes, new_case):
    mesh = meshes.quadrilaterals((3, 3)).mapped(lambda x: x + (0, 0, 7))
    case = new_case(mesh, formula("1 + r^2")).set_fields()
    assert excess(case) == pytest.approx(2 / 3, rel=1e-13)


@pytest.mark.parametrize("name, jitter", [
    ("hexahedra", 0), ("hexahedra", 0.2), ("prisms", 0.2), ("tetrahedra", 0.2)])
def test_averages_are_of_degree_five(name, jitter, meshes, new_case):
    case = new_case(getattr(meshes, name)((3, 3, 3), jitter=jitter),
                    formula("1 + x^5 + x*y^2*z^2")).set_fields()
    flat = (name, jitter) != ("hexahedra", 0.2)
    assert excess(case) == pytest.approx(1 / 6 + 1 / 18, rel=1e-13 if flat else 1e-3)


BALL = "sqrt((x - 0.48)^2 + (y - 0.53)^2 + (z - 0.51)^2)"
DISC = "(x - 0.48)^2 + (y - 0.53)^2"


@pytest.mark.parametrize("mesh, size, rho, mean, accuracy", [
    ("line", 7, "x < 0.3 ? 2 : 1", 0.3, 1e-13),
    ("line", 7, "1 + (0.31 <= x && x <= 0.32)", 0.01, 1e-12),
    ("line", 7, "1 + abs(x - 0.3) + max(0, x - 0.8)", 0.31, 1e-13),
    ("line", 7, "x > 0.5 ? 1 + (log(x - 0.5) > -1) : 1", 0.5 - np.exp(-1), 1e-6),
    ("mixed", (5, 5), "x + 2*y > 2.1 ? 2 : 1", 0.9**2 / 4, 1e-13),
    ("mixed", (5, 5), f"{DISC} < 0.37^2 ? 2 : 1", np.pi * 0.37**2, 1e-6),
    ("mixed", (5, 5), f"{DISC} < 0.01^2 ? 2 : 1", np.pi * 0.01**2, 1e-3),
    ("mixed", (5, 5), "1 + (atan2(y - 0.5, x - 0.5) > 0)", 0.5, 1e-3),
    ("hexahedra", (2, 2, 2), "1 + x*y + 0*((x + 9.5)^2 + y^2 < 100)", 0.25, 1e-13),
    ("hexahedra", (4, 4, 4), f"1 + ({BALL} < 0.37)", 4 / 3 * np.pi * 0.37**3, 5e-4)])
def test_cells_are_cut_at_jumps(mesh, size, rho, mean, accuracy, meshes, new_case):
    case = new_case(getattr(meshes, mesh)(size), formula(rho)).set_fields()
    assert excess(case) == pytest.approx(mean, rel=accuracy)


def test_a_jump_on_a_face_leaves_both_states_exact(meshes, new_case):
    profile = formula("left ? 10 : 0.1", U=("left ? 0.9 : 0", 0, 0), p=1e-7,
                      variables={"left": "x < 0.33333333333"})
    case = new_case(meshes.line(6), profile).set_fields()
    assert list(case.field("rho")) == [10, 10, 0.1, 0.1, 0.1, 0.1]
    assert (case.field("p") == 1e-7).all()


def test_a_file_as_a_function(meshes, new_case):
    profile = formula("L(1 + x) + M(2*x - 1)", tables={"L": "law.dat", "M": "a b.csv"})
    case = new_case(meshes.line(4), profile)
    (case.path / "law.dat").write_text("# T Lambda\n4 64\n1 1\n")
    (case.path / "a b.csv").write_text("-1,-1\n0,0\n1,3\n")
    assert case.set_fields().integral("D") == pytest.approx(15 / 4 + 0.5, rel=1e-13)

    (case.path / "law.dat").write_text("1 1\n1.5 2\n")
    assert "Table 'L' runs from 1 to 1.5, and has no value at 1.5" in refusal(case)


FAST = {"rho": 1, "fourVelocity": (3000, 0, 4000), "p": 100}


@pytest.mark.parametrize("profile", [
    {"type": "uniform", "state": FAST}, formula(**FAST),
    {"type": "riemann", "point": ORIGIN, "normal": (1, 0, 0), "left": FAST,
     "right": FAST}], ids=lambda profile: profile["type"])
def test_four_velocity(profile, meshes, new_case):
    case = new_case(meshes.line(3), profile, properties={"c": 5}).set_fields()
    lorentz = np.hypot(1, 1000)
    assert case.field("lorentzFactor") == pytest.approx(lorentz, rel=1e-9)
    assert case.field("U")[1] * lorentz == pytest.approx(FAST["fourVelocity"])


@pytest.mark.parametrize("speed", [{"U": -0.6}, {"fourVelocity": -0.75}])
def test_radial_velocity(speed, meshes, new_case):
    """The centre lies beside the mesh's plane, which does not count."""
    mesh = meshes.quadrilaterals((4, 4))
    radial = {"radial": {"centre": (-1, 0.5, 3), **speed}}
    typed = formula(U=("-0.6*(x + 1)/s", "-0.6*(y - 0.5)/s", 0),
                    variables={"s": "sqrt((x + 1)^2 + (y - 0.5)^2)"})
    wanted = new_case(mesh, typed).set_fields().field("m")
    filled = region(shape="sphere", centre=ORIGIN, radius=9,
                    state={"rho": 1, "p": 1, **radial})
    for profile in (filled, formula(**radial)):
        found = new_case(mesh, profile).set_fields().field("m")
        assert found == pytest.approx(wanted, abs=1e-13)


def test_cones_have_their_volume(meshes, new_case):
    slope = np.tan(np.radians(20))
    case = new_case(meshes.mixed((5, 5)), cone(20, (0.47, 0.1, 0))).set_fields()
    assert excess(case) == pytest.approx(slope * 0.9**2, rel=1e-7)
    case = new_case(meshes.wedge((5, 5)), cone(160, (0, 0.9, 0))).set_fields()
    radius = case.mesh.points[:, 0].max()
    assert 1 - excess(case) == pytest.approx(slope**2 * 0.9**3 / 3 / radius**2)
    case = new_case(meshes.hexahedra((3, 3, 3)), cone(20, (0.47, 0.1, 0.52)))
    assert excess(case.set_fields()) == pytest.approx(
        np.pi * slope**2 * 0.9**3 / 3, rel=1e-3)


def test_a_cone_beside_the_mesh_is_noted(meshes, new_case):
    case = new_case(meshes.mixed((5, 5)), cone(20, (0.5, 0, 0.1)))
    assert "Move its apex to (0.5 0 0)" in case.run("setRhdFields").log


def test_a_profile_in_a_region_is_taken_only_there(meshes, new_case):
    profile = region(shape="halfSpace", point=(0.3, 0, 0), normal=(1, 0, 0),
                     profile=formula("x < 0.3 ? -1 : 1 + r*(x < 0.9)", s="x > 0.5"))
    mesh = meshes.line(4).mapped(lambda x: x + (0, 2, 0))
    case = new_case(mesh, profile, tracers=["s"]).set_fields()
    assert excess(case) == pytest.approx((0.9**2 - 0.3**2) / 2, rel=1e-13)
    assert list(case.field("s")) == [0, 0, 1, 1]


MISTAKES = {
    "name": (formula("1 + sqr(x)"), "'rho', at character 5", "Did you mean 'sqrt'?"),
    "component": (formula(U=(0, "0.1*Y", 0)), "component y of entry 'U'", "mean 'y'"),
    "later variable": (formula(variables={"a": "b", "b": 1}), "'a'", "name 'b'"),
    "taken name": (formula(variables={"t": 1}), "'t' is taken"),
    "bracket": (formula("(1 + x"), "character 7", "closing bracket"),
    "product": (formula("2x"), "character 2", "'*'"),
    "power": (formula("x**2"), "character 2", "'^'"),
    "assignment": (formula("x = 2"), "character 3", "cannot assign"),
    "decimal comma": (formula("1,5"), "decimal point"),
    "chain": (formula("1 + (0 < x < 1)"), "do not chain"),
    "macro": (formula("$a*x"), "variables { a $a; }"),
    "arguments": (formula("pow(2)"), "'pow' has too few"),
    "empty": (formula(""), "value is missing"),
    "no quotes": ({**formula(), "p": "1 + x"}, "'p'", "double quotes"),
    "infinity": (formula(p="1/(0*x)"), "entry 'p' gives infinity"),
    "two velocities": (formula(U=ORIGIN, fourVelocity=ORIGIN), "exclude each other"),
    "flat cone": (cone(180, ORIGIN), "below 180"),
    "two fillings": (cone(9, ORIGIN, state=FAST, profile=LOW), "exclude each other"),
    "radial wave": ({**WAVE, "state": {"radial": {}}}, "cannot be 'radial'")}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_is_named(name, meshes, new_case):
    profile, *words = MISTAKES[name]
    log = refusal(new_case(meshes.line(4), profile))
    assert [part for part in ("setRhdFieldsDict", *words) if part not in log] == []


@pytest.mark.parametrize("profile, words", [
    (formula("1 + max(0, sqrt(0.5 - x))"), "'rho' gives NaN"),
    (formula(p="0.5 - x"), "p is -"), (formula(U=("2*x", 0, 0)), "speed of light")])
def test_a_bad_value_names_its_point(profile, words, meshes, new_case):
    log = refusal(new_case(meshes.line(4), profile))
    assert words in log
    assert 0.5 < float(re.search(r"the point \((\S+)", log)[1]) < 0.75
