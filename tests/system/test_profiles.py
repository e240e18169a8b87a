# SPDX-License-Identifier: GPL-3.0-or-later
"""The profiles, through setRhdFields, rhdError and the rhdProfile patch."""

import numpy as np
import pytest
from rhdfoam import state

LOW = state(1, 0, 1)
HIGH = state(3, 0, 7)
TWO_PI = 2 * np.pi
VORTEX = {"type": "vortex", "strength": 5, "centre": (0, 0, 0),
          "velocity": (-0.5, -0.5, 0), "period": (10, 10, 0)}
WAVE = {"type": "wave", "state": state(2, 0.6, 1), "amplitude": 0.2,
        "waveVector": (TWO_PI, 0, 0)}
SHOCK = {"type": "movingShock", "point": (0.3, 0, 0), "normal": (1, 0, 0),
         "speed": 0.4984, "upstream": state(1.4, 0, 0.0025)}
WIND = {"type": "sphericalWind", "centre": (-1, 0, 0), "radius": 1, "rho": 1,
        "speed": 0.8, "p": 0.1}
RIEMANN = {"type": "riemann", "point": (0.5, 0, 0), "normal": (1, 0, 0),
           "left": state(1, (0, 0.54, -0.72), 1000),
           "right": state(1, (0, 0, 0.9), 0.01)}
SHEAR = {"type": "shearLayer", "inner": state(0.01, -0.5, 1),
         "outer": state(1, 0.5, 1), "point": (0, 0.5, 0), "normal": (0, 1, 0),
         "halfWidth": 0.25, "thickness": 0.005, "amplitude": 0.05,
         "waveVector": (TWO_PI, 0, 0), "spread": 0.1}


def region(shape, inside=HIGH, **entries):
    return {"type": "regions", "background": {"type": "uniform", "state": LOW},
            "regions": {"one": {"shape": shape, **entries, "state": inside}}}


def at_time(case, time):
    """The case with its profile laid on a new time."""
    (case.path / case.time_name()).rename(case.path / str(time))
    return case.set_fields()


def filled_volume(case):
    """The volume of HIGH. A warped face is a fan about its points' mean."""
    mesh = case.mesh
    face = mesh.edges()[0]
    middle = np.add.reduceat(mesh.points[mesh.vertices], mesh.offsets[:-1])
    cone = (middle * mesh.face_geometry[1]).sum(axis=1) / np.bincount(face) / 3
    inner = cone[:len(mesh.neighbour)]
    volumes = (np.bincount(mesh.owner, cone, mesh.n_cells)
               - np.bincount(mesh.neighbour, inner, mesh.n_cells))
    return (case.field("D") - 1) @ volumes / 2


MESHES = {
    "line": lambda m: m.line(13),
    "triangles": lambda m: m.triangles(0.15),
    "polygons": lambda m: m.polygons((7, 7)),
    "hexahedra": lambda m: m.hexahedra((5, 5, 5), jitter=0.2),
    "tetrahedra": lambda m: m.tetrahedra((3, 3, 3)),
    "split": lambda m: m.split_hexahedra((4, 4, 4)),
    "polyhedra": lambda m: m.polyhedra((3, 3, 3)),
}


@pytest.mark.parametrize("name", MESHES)
def test_a_box_is_filled_exactly(name, meshes, new_case):
    low, high = np.array([0.21, 0.13, 0.3]), np.array([0.72, 0.9, 0.61])
    solved = {"line": 1, "triangles": 2, "polygons": 2}.get(name, 3)
    low[solved:], high[solved:] = -1, 1
    case = new_case(MESHES[name](meshes),
                    region("box", min=tuple(low), max=tuple(high))).set_fields()
    assert filled_volume(case) == pytest.approx(np.prod((high - low)[:solved]),
                                                rel=1e-12)


@pytest.mark.parametrize("radius", [0.37, 0.01])
def test_round_shapes_have_their_volume(radius, meshes, new_case):
    centre = (0.48, 0.53, 0.51)
    disc = region("cylinder", centre=centre, axis=(0, 0, 2), radius=radius)
    case = new_case(meshes.triangles(0.15), disc).set_fields()
    assert filled_volume(case) == pytest.approx(np.pi * radius**2, rel=1e-6)

    ball = region("sphere", centre=centre, radius=radius)
    case = new_case(meshes.hexahedra((5, 5, 5)), ball).set_fields()
    assert filled_volume(case) == pytest.approx(4 / 3 * np.pi * radius**3,
                                                rel=5e-4)


def test_a_wedge_weights_by_the_radius(meshes, new_case):
    ball = region("sphere", centre=(0, 0.5, 0), radius=0.4)
    case = new_case(meshes.wedge((7, 7)), ball).set_fields()
    cylinder = np.pi * case.mesh.points[:, 0].max() ** 2
    assert filled_volume(case) / case.mesh.volumes.sum() == pytest.approx(
        4 / 3 * np.pi * 0.4**3 / cylinder, rel=1e-6)


def test_cells_that_touch_a_jump_get_the_exact_state(meshes, new_case):
    fast = state(0.1, (0.3, 0.9, 0.1), 1e-7)
    profile = region("halfSpace", fast, point=(0.33333333333, 0, 0),
                     normal=(1, 0, 0))
    case = new_case(meshes.quadrilaterals((9, 3)), profile).set_fields()
    inside = case.mesh.centres[:, 0] > 1 / 3
    for name in ("rho", "U", "p"):
        assert (case.field(name)[inside] == fast[name]).all()
        assert (case.field(name)[~inside] == LOW[name]).all()


def test_later_regions_win_and_tracers_follow_the_mass(meshes, new_case):
    profile = region("box", {**HIGH, "s": 1}, min=(0.15, -1, -1),
                     max=(0.85, 1, 1))
    profile["regions"]["two"] = {"shape": "halfSpace", "point": (0.55, 0, 0),
                                 "normal": (1, 0, 0), "state": state(5, 0, 1)}
    case = new_case(meshes.line(10), profile, tracers=["s"]).set_fields()
    assert case.field("D") == pytest.approx([1, 2, 3, 3, 3, 4, 5, 5, 5, 5])
    assert case.field("s") == pytest.approx([0, .75, 1, 1, 1, .375, 0, 0, 0, 0])


def test_a_wave_has_its_analytic_averages(meshes, new_case):
    case = at_time(new_case(meshes.line(16), WAVE), 0.25)
    x = case.mesh.centres[:, 0] - 0.6 * 0.25
    exact = 2 * (1 + 0.2 * np.sin(TWO_PI * x) * np.sinc(1 / 16))
    assert case.field("rho") == pytest.approx(exact, rel=1e-13)


def test_the_vortex_returns_after_a_period(meshes, new_case):
    case = new_case(meshes.vortex_triangles(), VORTEX, gamma=1.4).set_fields()
    start = case.field("E")
    assert np.ptp(start) > 1
    assert at_time(case, 20).field("E") == pytest.approx(start, rel=1e-12)


def test_a_moving_shock_gives_the_double_mach_state(meshes, new_case):
    case = at_time(new_case(meshes.line(10), SHOCK, gamma=1.4), 1)
    behind = [case.field("rho")[0], case.field("U")[0, 0], case.field("p")[0]]
    assert behind == pytest.approx(
        [8.5633601556762081, 0.42462881215526803, 0.38067610651287063], 1e-12)
    D = case.field("D")
    assert case.integral("D") == pytest.approx(0.7984 * D[0] + 0.2016 * 1.4)


@pytest.mark.parametrize("law", ["idealGas", "TaubMathews", "Ryu"])
@pytest.mark.parametrize("profile", [RIEMANN, SHOCK], ids=["riemann", "shock"])
def test_plane_waves_conserve(profile, law, meshes, new_case):
    case = new_case(meshes.line(200), profile,
                    properties={"equationOfState": law}).set_fields()
    vx, p = case.field("U")[:, 0], case.field("p")
    fluxes = {"D": case.field("D") * vx, "E": (case.field("E") + p) * vx,
              "m": case.field("m") * vx[:, None] + np.outer(p, (1, 0, 0))}
    expected = {name: case.integral(name) + 0.4 * (flux[0] - flux[-1])
                for name, flux in fluxes.items()}
    at_time(case, 0.4)
    for name, total in expected.items():
        assert case.integral(name) == pytest.approx(total, rel=1e-9)


def test_each_side_keeps_the_direction_of_its_sliding(meshes, new_case):
    U = at_time(new_case(meshes.line(100), RIEMANN), 0.4).field("U")
    assert U[61] == pytest.approx(
        (0.31937055706378258, *np.multiply((0.6, -0.8), 0.94721705930758391)),
        abs=2e-3)
    assert U[65] == pytest.approx((0.31937055706378258, 0, 0.77208970194083921))


def test_the_shear_layer_holds_the_mass_of_a_sharp_slab(meshes, new_case):
    still = {**SHEAR, "inner": state(0.01, 0, 1), "outer": LOW, "amplitude": 0}
    mesh = meshes.mixed((9, 9))
    assert new_case(mesh, still).set_fields().integral("D") == pytest.approx(
        0.505, rel=1e-7)
    U = new_case(meshes.quadrilaterals((16, 64)), SHEAR).set_fields().field("U")
    assert np.abs(U).max(axis=0) == pytest.approx((0.5, 0.05, 0), rel=0.05)


def rescaled(entries, length, speed, density):
    factors = {"rho": density, "p": density * speed**2, "waveVector": 1 / length,
               **dict.fromkeys(("U", "velocity", "speed"), speed),
               **dict.fromkeys(("point", "centre", "radius", "period", "spread",
                                "halfWidth", "thickness"), length)}
    if entries.get("type") == "shearLayer":
        factors["amplitude"] = speed
    return {key: rescaled(value, length, speed, density)
            if isinstance(value, dict)
            else np.multiply(value, factors[key]).tolist() if key in factors
            else value for key, value in entries.items()}


@pytest.mark.parametrize("profile", [
    {**VORTEX, "radius": 0.3, "rho": 1}, WAVE, SHOCK, WIND, RIEMANN, SHEAR],
    ids=lambda profile: profile["type"])
def test_other_units_give_the_rescaled_fields(profile, meshes, new_case):
    length, c, density = 3e18, 2.99792458e10, 1e-24
    mesh = meshes.quadrilaterals((7, 5))
    plain = at_time(new_case(mesh, profile), 0.25)
    cgs = at_time(new_case(mesh.mapped(lambda x: length * x),
                           rescaled(profile, length, c, density),
                           properties={"c": c},
                           control={"timePrecision": 17}), 0.25 * length / c)
    for name, unit in (("D", density), ("U", c), ("p", density * c**2)):
        assert cgs.field(name) / unit == pytest.approx(plain.field(name),
                                                       rel=1e-10, abs=1e-13)


@pytest.mark.parametrize("profile, options, words", [
    ({**VORTEX, "type": "vortx"}, {}, ["Did you mean 'vortex'", "riemann"]),
    ({**VORTEX, "strenght": 5}, {}, ["Did you mean 'strength'"]),
    ({**VORTEX, "strength": 10.0828}, {}, ["no gas at its centre"]),
    ({**VORTEX, "velocity": (0.8, 0.8, 0)}, {}, ["velocity", "speed of light"]),
    ({**VORTEX, "centre": (0, 0)}, {}, ["'centre'", "three numbers"]),
    (VORTEX, {"properties": {"equationOfState": "Ryu"}}, ["ideal gas only"]),
    ({**WAVE, "amplitude": 1}, {}, ["amplitude", "below 1"]),
    ({**WAVE, "state": state(1, 0, -1)}, {}, ["p is -1"]),
    ({**WAVE, "state": state(1, 0, 1, dye=1)}, {}, ["Unknown entry 'dye'"]),
    ({**SHOCK, "speed": 0.01}, {}, ["No shock has speed 0.01"]),
    ({**SHOCK, "normal": (0, 0, 0)}, {}, ["'normal' is zero"]),
    ({**RIEMANN, "left": None}, {}, ["'left' is missing"]),
    ({**WIND, "speed": 0.1}, {}, ["must be supersonic"]),
    ({**WIND, "centre": (0, 0, 0)}, {}, ["inside the sonic radius"]),
    ({**SHEAR, "amplitude": 0.9}, {}, ["amplitude", "speed of light"]),
    (region("ball"), {}, ["Unknown shape", "sphere"]),
    (region("box", min=(0, 0, 0), max=(1, 1, 0)), {}, ["is empty"]),
    (None, {}, ["is missing"]),
])
def test_a_bad_profile_is_refused(profile, options, words, meshes, new_case):
    case = new_case(meshes.line(13), profile, **options)
    before = (case.path / "0" / "rho").read_bytes()
    run = case.run("setRhdFields", check=False)
    assert run.status == 1
    for word in [*words, "setRhdFieldsDict"]:
        assert word in run.log
    assert (case.path / "0" / "rho").read_bytes() == before


def test_results_are_not_overwritten_unasked(meshes, solved):
    case = solved(meshes.line(16, periodic="x"), WAVE, end_time=0.1)
    result = case.field("E")
    run = case.run("setRhdFields", check=False)
    assert run.status == 1 and "-time 0" in run.log
    case.run("setRhdFields", "-time", "0")
    assert (case.field("E") == result).all()


def test_error_norms_of_a_known_error(meshes, new_case):
    mesh = meshes.quadrilaterals((4, 4), ((0, 4), (0, 2)), periodic="y")
    case = new_case(mesh, {"type": "uniform", "state": LOW})
    x = case.mesh.centres[:, 0]
    case.set_values("rho", 1 + np.select([x < 1, x < 2], [0.25, -0.5]))
    errors = case.errors("-write")
    norms = {"L1": 1.5, "L2": 0.625**0.5, "Linf": 0.5, "mean": 1.5 / 8,
             "boundaryLinf": 0.25}
    assert errors["rho"] == errors["D"] == pytest.approx(norms, rel=1e-15)
    assert errors["U"]["Linf"] == errors["p"]["Linf"] == 0
    assert (case.field("rhoExact") == 1).all()

    ranks = case.decompose((4, 1, 1))
    assert case.errors(ranks=ranks)["rho"] == pytest.approx(norms, rel=1e-15)


def test_the_exact_solution_may_hold_vacuum(meshes, new_case):
    parting = {**RIEMANN, "left": state(1, -0.9, 0.01),
               "right": state(1, 0.9, 0.01)}
    case = new_case(meshes.line(50), parting).set_fields()
    (case.path / "0").rename(case.path / "0.4")
    assert case.errors("-write")["rho"]["Linf"] == pytest.approx(1)
    assert case.field("rhoExact")[24] == 0 < case.field("rhoExact")[0]


def test_the_decomposition_changes_no_bit(meshes, new_case):
    profile = region("sphere", centre=(0, 0.1, 0), radius=0.7)
    profile["background"] = VORTEX
    mesh = meshes.tetrahedra((3, 3, 3))
    serial = new_case(mesh, profile).set_fields()
    parallel = new_case(mesh, profile)
    parallel.run("setRhdFields", ranks=parallel.decompose((2, 2, 1)))
    parallel.run("reconstructPar", "-withZero")
    for name in ("D", "m", "E"):
        assert (parallel.field(name) == serial.field(name)).all()


def test_a_patch_keeps_its_profile_through_stock_utilities(meshes, new_case):
    own = {**WAVE, "amplitude": 0.12345678901234566,
           "state": state(np.e, (1 / 3, 0, 0), np.pi)}
    patch = dict.fromkeys(("rho", "U", "p"),
                          {"type": "rhdProfile", "profile": own, "value": None})
    case = new_case(meshes.quadrilaterals((8, 4)), SHOCK,
                    boundaries={"top": patch, "left": "profile"},
                    control={"writeFormat": "ascii", "writePrecision": 6})
    case.set_fields().run("renumberMesh", "-overwrite")
    case.run("foamToVTK")
    case.run("setRhdFields", ranks=case.decompose(2))
    case.run("reconstructPar", "-withZero")
    case.set_fields()

    x = (np.arange(8) + 0.5) / 8
    exact = np.e * (1 + own["amplitude"] * np.sin(TWO_PI * x))
    assert np.sort(case.field("rho", patch="top")) == pytest.approx(
        np.sort(exact), rel=1e-14)
    assert (case.field("p", patch="top") == np.pi).all()
    assert (case.field("U", patch="top")[:, 0] == 1 / 3).all()
    assert (case.field("rho", patch="left") > 5).all()
