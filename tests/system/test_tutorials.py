# SPDX-License-Identifier: GPL-3.0-or-later
"""Every tutorial at a coarse size, from a copy, and the scripts that they share."""

import re
import shutil
import subprocess

import numpy as np
import pytest

from rhdfoam import Case, paper


def call(*command):
    return subprocess.run([str(word) for word in command], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


@pytest.fixture
def copy(root, tmp_path):
    """A clean copy of a tutorial."""
    def make(name, place="."):
        folder = shutil.copytree(root / "tutorials" / name, tmp_path / place / name)
        subprocess.run([folder / "Allclean"], check=True)
        return folder

    return make


def check_admissible_and_conservative(case):
    assert float(case.times()[-1]) > 0
    assert case.field("rho").min() > 0 and case.field("p").min() > 0
    c = case.read("constant/rhdProperties").get("c", 1)
    assert np.linalg.norm(case.field("U"), axis=1).max() < c
    table = case.diagnostics()
    assert table["minRho"].min() > 0 and table["minP"].min() > 0
    assert np.abs(table["massBalance"]).max() < 1e-12
    assert np.abs(table["energyBalance"]).max() < 1e-12


@pytest.fixture
def tutorial(copy):
    """Run a tutorial, check what holds for all, and give its cases by variant."""
    def run(name, *arguments, place="."):
        folder = copy(name, place)
        result = call(folder / "Allrun", *arguments)
        assert result.returncode == 0, result.stdout
        assert (folder / f"{name}.png").stat().st_size > 3000
        assert (folder / f"{name}.foam").exists()
        cases = {paper.choices(case)["variant"]: case for case in paper.runs(folder)}
        for case in cases.values():
            check_admissible_and_conservative(case)
        return cases.get("default", cases)

    return run


def coordinates(case):
    return case.mesh.centres.T[:2]


def relative_error(case):
    exact = case.field("rhoExact")
    return np.abs(case.field("rho") - exact).sum() / exact.sum()


def test_every_tutorial_is_tested_and_described(root):
    manual = (root / "docs" / "tutorials.md").read_text()
    tests = (root / "tests" / "system" / "test_tutorials.py").read_text()
    for script in root.glob("tutorials/*/Allrun"):
        name = script.parent.name
        assert f'tutorial("{name}"' in tests and f"`{name}`" in manual
        assert (script.parent / "README.md").exists()
        assert (root / "docs" / "images" / f"{name}.png").stat().st_size < 150_000


def test_vortex_meets_the_papers_tables(tutorial):
    cases = tutorial("vortex", 4, "endTime=0.15", "writeInterval=0.15")
    # The rows for 3728 cells
    for variant, error in (("mild", 9.48e-3), ("strong", 2.54e-2)):
        assert cases[variant].mesh.n_cells == pytest.approx(3728, rel=0.01)
        assert cases[variant].errors()["rho"]["L1"] < error


def test_riemann1d_i_follows_the_exact_solution(tutorial):
    assert relative_error(tutorial("riemann1D-I", 150)) < 0.02


def test_riemann1d_ii_has_its_shell_in_place(tutorial):
    case = tutorial("riemann1D-II", 200)
    x, _ = coordinates(case)
    # The shell is thinner than a cell, so only its middle can be placed
    shell, exact = (x[case.field(name).argmax()] for name in ("rho", "rhoExact"))
    assert shell == pytest.approx(exact, abs=2 / 200)


def test_riemann1d_iii_scales_only_with_invariant_weights(tutorial):
    cases = tutorial("riemann1D-III", 60)

    def departure(weights, scale):
        ratio = (cases[f"{weights}-{scale}"].field("rho")
                 / cases[f"{weights}-1"].field("rho"))
        return np.abs(ratio / float(scale) - 1).max()

    for scale in ("1e-2", "1e-4"):
        assert departure("scaleInvariant", scale) < 1e-10
        assert departure("ZhuQiu", scale) > 1e-3
        scaled = cases[f"ZhuQiu-{scale}"]
        assert np.allclose(scaled.field("rho") - scaled.field("rhoDifference"),
                           float(scale) * cases["ZhuQiu-1"].field("rho"), 1e-12, 0)


def test_multi_scale_repeats_its_waves_a_hundred_times_smaller(tutorial):
    case = tutorial("multiScale", 100)["scaleInvariant"]
    x, _ = coordinates(case)
    p = case.field("p")
    large, small = (p[np.abs(x - middle) < 0.05].mean() for middle in (0.7, 1.7))
    assert 100 < large < 1e4
    assert large / small == pytest.approx(100, rel=0.01)
    # In logarithms, so that the light tube counts as much as the heavy one
    error = np.abs(np.log(case.field("rho") / case.field("rhoExact")))
    assert np.median(error[x < 1]) < 0.02 and np.median(error[x > 1]) < 0.02


def test_riemann2d_i_is_symmetric_about_the_diagonal(tutorial):
    case = tutorial("riemann2D-I", 60)
    x, y = coordinates(case)
    mass, _, _ = np.histogram2d(x, y, 6, [(0, 1), (0, 1)],
                                weights=case.field("D") * case.mesh.volumes)
    assert np.abs(mass - mass.T).sum() < 0.04 * mass.sum()
    momentum = case.integral("m")
    assert momentum[0] == pytest.approx(momentum[1], rel=0.01)


def test_riemann2d_ii_moves_its_shocks_at_the_exact_speed(tutorial):
    case = tutorial("riemann2D-II", 60)
    x, y = coordinates(case)
    shocked = case.field("p") > 10
    for along, across in ((x, y), (y, x)):
        front = along[shocked & (across > 0.95)].min()
        assert front == pytest.approx(0.5 - 0.4 * 0.665256061866, abs=1.5 / 60)


def test_double_mach_has_its_stem_ahead_of_the_shock(tutorial):
    case = tutorial("doubleMach", 20)
    x, y = coordinates(case)
    shocked = case.field("rho") > 5
    assert x[shocked & (y > 1.8)].max() == pytest.approx(4 * 0.4984, abs=1 / 20)
    assert x[shocked].max() > 4 * 0.4984 + 0.1


def pitot_pressure(rho, v, p, gamma):
    """The pressure of a flow that passes a normal shock and then comes to rest."""
    k = gamma / (gamma - 1)
    lorentz = 1 / np.sqrt(1 - v**2)
    mass, bernoulli = rho * lorentz * v, (1 + k * p / rho) * lorentz
    behind = np.linspace(0.01, 0.9 * v, 100_000)
    density = mass * np.sqrt(1 - behind**2) / behind
    heat = (bernoulli * np.sqrt(1 - behind**2) - 1) / k
    i = np.abs(mass * bernoulli * (behind - v) + density * heat - p).argmin()
    return density[i] * heat[i] * ((bernoulli - 1) / k / heat[i]) ** k


def test_forward_step_reaches_the_pitot_pressure(tutorial):
    for case in tutorial("forwardStep", 15).values():
        x, y = coordinates(case)
        inflow = (case.field(name, 0).max() for name in ("rho", "U", "p"))
        corner = np.hypot(x - 0.6, y).argmin()
        assert case.field("p")[corner] == pytest.approx(
            pitot_pressure(*inflow, 1.4), rel=0.1)


def test_shock_vortex_leaves_the_shock_standing(tutorial):
    for case in tutorial("shockVortex", 3).values():
        x, _ = coordinates(case)
        rho = case.field("rho")
        assert x[rho > 3].max() == pytest.approx(-6, abs=0.7)
        # The vortex's core goes on at the speed of the shocked gas
        core = x[np.where(x < -7, rho, np.inf).argmin()]
        assert core == pytest.approx(-6 - 0.3889 * (19 - 6 / 0.9), abs=1)


def test_shock_diffraction_is_sharper_at_third_order(tutorial):
    smeared = {}
    for variant, case in tutorial("shockDiffraction", 4).items():
        x, y = coordinates(case)
        share = (case.field("rho") - 1.4) / (2.58962919872684 - 1.4)
        top = y > 10.5
        assert x[top & (share > 0.5)].max() == pytest.approx(3.4 + 0.8 * 8, abs=0.25)
        smeared[variant] = np.sum(top & (np.abs(share - 0.5) < 0.35))
    assert smeared["thirdOrder"] < smeared["firstOrder"] / 1.5


def test_jet_has_no_carbuncle_and_keeps_its_tracer_in_bounds(tutorial):
    case = tutorial("jet", 2, "endTime=60", "maxRefinement=0")
    for time in case.times():
        beam = case.field("beam", time)
        assert beam.min() >= -1e-12 and beam.max() <= 1 + 1e-12
    assert beam.max() > 0.99
    r, z = coordinates(case)
    shocked = case.field("p") > 0.01
    axis, beside = (z[shocked & (np.abs(r - at) < 0.25)].max() for at in (0.25, 1))
    # A carbuncle is a nose on the bow shock, longer than the beam is wide
    assert -0.4 < axis - beside < 0.8
    # The head's speed, from the balance of the beam's and the medium's momentum
    assert z[beam > 0.5].max() / 60 == pytest.approx(0.416, rel=0.15)
    # The nozzle, of area pi, is the only source of energy beyond rest mass
    lorentz = 1 / np.sqrt(1 - 0.99**2)
    power = np.pi * 0.99 * lorentz * ((0.01 + 2.5 * 1.703e-4) * lorentz - 0.01)
    table = case.diagnostics()
    gain = np.ptp(table["energy"] - table["mass"])
    assert gain == pytest.approx(60 * power, rel=0.1)


def test_the_refined_jet_heats_its_shear_layer_without_emptying_it(tutorial):
    case = tutorial("jet", "endTime=40")
    levels, beam = case.field("cellLevel"), case.field("beam")
    assert (levels[(beam > 0.2) & (beam < 0.8)] == 2).mean() > 0.95
    assert (levels[coordinates(case)[1] > 25] == 0).all()
    assert case.diagnostics()["minRho"].min() > 1e-9


@pytest.mark.parametrize("resolution, tolerance", [
    (1000, 0.2), pytest.param(8000, 0.1, marks=pytest.mark.full)])
def test_fireball_coasts_and_then_follows_blandford_and_mckee(tutorial, resolution,
                                                              tolerance):
    case = tutorial("fireball", resolution)
    early, c = case.mesh_at(1e6), 2.99792458e10
    ejecta = case.field("D_ejecta", 1e6) * early.centres[:, 0]**2 * early.volumes
    coasting = np.average(case.field("lorentzFactor", 1e6), weights=ejecta)
    assert coasting == pytest.approx(15, rel=tolerance)
    for time in (2e7, 2.4e7):
        r = case.mesh_at(time).centres[:, 0]
        front = (case.field("p", time) * r).argmax()
        law = np.sqrt(17e52 / (16 * np.pi * 1.67e-24 * c**2 * r[front]**3))
        assert case.field("lorentzFactor", time)[front] == pytest.approx(law, tolerance)


def test_collapsar_delivers_its_luminosity_and_breaks_out(tutorial):
    case = tutorial("collapsar", 6, "maxRefinement=1")
    c, table = 2.99792458e10, case.diagnostics()
    # Half of the star, less the core inside the mesh
    assert table["mass"][0] == pytest.approx(0.5 * 10 * 1.989e33, rel=0.01)
    patches = np.loadtxt(case.path / "postProcessing/rhdFoam/0/patches.dat")
    assert patches[-1, 2] == pytest.approx(-1e51 * patches[-1, 0], rel=1e-6)
    x, y = coordinates(case)
    outside = (np.hypot(x, y) > 4e10) & (case.field("beam") > 0.5)
    assert outside.any() and (x[outside] < 0.5 * y[outside]).all()
    assert case.field("U")[outside, 1].max() > 0.9 * c


def test_shock_cloud_keeps_its_fronts_in_the_finest_cells(tutorial):
    """Far from the cloud, the shock has the speed of its jump conditions."""
    case = tutorial("shockCloud", 64, "endTime=0.5")
    x, y = case.mesh_at().centres.T[:2]
    front = (y > 0.5) & (np.abs(case.field("rho") - 2.8) < 1)
    assert x[front].mean() == pytest.approx(0.2 + 0.5 * 3.46875 / 4.78125, abs=0.01)
    assert (case.field("cellLevel")[front] == 3).all()
    assert (case.field("cellLevel")[x > 1.2] == 0).all()


def test_a_refined_tutorial_runs_on_two_ranks_or_uniformly(tutorial):
    split = tutorial("shockCloud", 32, "endTime=0.25", "-np", 2)
    uniform = tutorial("shockCloud", 32, "endTime=0.25", "maxRefinement=0", place="b")
    assert (split.path / "0.25/polyMesh/rhdTrees").exists()
    assert "cellLevel" not in uniform.field_names()
    assert split.mesh.volumes.min() == pytest.approx(uniform.mesh.volumes.mean(), 0.6)


def test_accretion_is_steady_and_keeps_bernoullis_constant(tutorial):
    case = tutorial("accretion", 6)
    r = np.hypot(*coordinates(case))

    def lapse(radius):
        return (2 * radius - 1) / (2 * radius + 1)

    h = 1 + 2.5 * case.field("p") / case.field("rho")
    bernoulli = h * case.field("lorentzFactor") * lapse(r)
    wind = (1 + 2.5 * 0.00609) / np.sqrt(0.75) * lapse(50)
    assert np.abs(bernoulli[r < 20] / wind - 1).mean() < 0.01
    path = case.path / "postProcessing/rhdFoam/0/patches.dat"
    column = path.read_text().splitlines()[1][2:].split().index("mass(hole)")
    time, mass = np.loadtxt(path)[:, [0, column]].T
    early, late = np.diff(np.interp([200, 250, 300], time, mass)) / 50
    assert late == pytest.approx(early, rel=0.05)
    # Dust at 0.5 c is caught within 8.7 of the axis. The shock adds to that.
    assert 1 < late / (np.pi * 8.7**2 * 0.5 / np.sqrt(0.75)) < 2


def test_rayleigh_taylor_grows_at_its_linear_rate(tutorial):
    case = tutorial("rayleighTaylor", 48, "amplitude=1e-4", "endTime=5")
    x, y = coordinates(case)
    mode = np.cos(4 * np.pi * x) * np.exp(-4 * np.pi * np.abs(y))
    first, last = (case.field("U", time)[:, 1] @ mode for time in (0, 5))
    assert np.arccosh(last / first) / 5 == pytest.approx(np.sqrt(0.4 * np.pi / 3),
                                                         rel=0.07)


def test_shock_tube_follows_the_exact_solution(tutorial):
    assert relative_error(tutorial("shockTube")) < 0.01


def test_a_path_with_spaces_works_where_openfoam_allows(tutorial, tmp_path,
                                                        monkeypatch):
    (tmp_path / ".OpenFOAM").mkdir()
    (tmp_path / ".OpenFOAM" / "controlDict").write_text(
        "InfoSwitches { allowSpaceInFileName 1; }\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    cases = tutorial("multiScale", 10, "-np", 2, place="my runs")
    assert len(cases) == 2


def test_blast3d_treats_its_three_axes_alike(tutorial):
    case = tutorial("blast3D", 16)
    assert (case.path / "processor1").is_dir()
    momentum = case.integral("m")
    assert momentum.min() > 0 and np.ptp(momentum) < 1e-3 * momentum.max()


def test_spherical_blast_stays_round(tutorial):
    case = tutorial("sphericalBlast", 80)
    r, z = coordinates(case)
    radius, D = np.hypot(r, z), case.field("D")
    rays = [np.abs(r * np.cos(angle) - z * np.sin(angle)) < 1 / 80
            for angle in np.radians([0, 15, 30, 45, 60, 75, 90])]
    shell = np.array([np.average(radius[ray], weights=D[ray] ** 4) for ray in rays])
    assert np.ptp(shell) < 1 / 80
    # No spike: the axis is no denser than the equator, which meets the grid alike
    assert D[rays[0]].max() == pytest.approx(D[rays[-1]].max(), rel=0.05)


def test_kelvin_helmholtz_grows_faster_with_order_and_flux(tutorial):
    cases = tutorial("kelvinHelmholtz", 40, "endTime=3",
                     "order3-HLL", "order5-HLL", "order3-HLLC")
    growth = {name: case.field("U")[:, 1].std() / case.field("U", 0)[:, 1].std()
              for name, case in cases.items()}
    assert growth["order5-HLL"] > growth["order3-HLL"]
    assert growth["order3-HLLC"] > max(growth["order3-HLL"], 2)


def test_without_the_limiter_the_run_stops_and_names_the_cell(copy):
    folder = copy("riemann2D-II")
    result = call(folder / "Allrun", 20, "limiter=none")
    assert result.returncode == 1
    assert re.search(r"[Cc]ell \d+", result.stdout), result.stdout
    assert "rhdFoam failed" in result.stdout
    assert not list(folder.glob("*.png"))


@pytest.mark.parametrize("arguments, message", [
    ("fast", "neither a whole number nor a variant"),
    ("ordr=5", "'ordr' is not an entry"),
    ("-np 0", "-np needs a number"),
    ("paper", "not in the paper")])
def test_a_wrong_argument_is_refused_before_any_work(copy, arguments, message):
    folder = copy("shockTube")
    result = call(folder / "Allrun", *arguments.split())
    assert result.returncode == 1 and message in result.stdout
    assert not list(folder.glob("log.*"))


def test_a_second_run_keeps_the_first_and_allclean_removes_both(copy):
    folder = copy("shockTube")
    before = sorted(folder.rglob("*"))
    for resolution in (20, 30):
        assert call(folder / "Allrun", resolution).returncode == 0
    assert len(Case(folder / "previous").field("rho")) == 20
    assert len(Case(folder).field("rho")) == 30
    assert "other choices" in call(folder / "Allrun", 40, "-resume").stdout
    call(folder / "Allclean")
    assert sorted(folder.rglob("*")) == before


def test_rhd_paper_resumes_from_the_last_whole_time(root, tmp_path):
    command = (root / "bin" / "rhdPaper", "-o", tmp_path, "riemann2D-I:20")
    assert call(*command).returncode == 0
    case = Case(tmp_path / "riemann2D-I")
    unbroken, steps = case.field("E"), len(case.diagnostics()["time"]) - 1

    # What a run leaves if it is killed while its second rank writes time 0.3
    for path in ("0.3", "0.4", "processor0/0.4", "processor1/0.4",
                 "processor1/0.3/uniform"):
        shutil.rmtree(case.path / path)
    (case.path / "log.reconstructPar").unlink()
    log = case.path / "log.rhdFoam"
    log.write_text(log.read_text().replace("\nEnd", ""))

    assert call(*command).returncode == 0
    assert case.diagnostics("0.2")["time"][-1] == 0.4
    assert np.array_equal(case.field("E"), unbroken)
    finished = log.stat().st_mtime_ns
    assert call(*command).returncode == 0
    assert log.stat().st_mtime_ns == finished

    row, = (tmp_path / "results.md").read_text().splitlines()[2:]
    assert row.startswith(f"| riemann2D-I |  | 20 | {len(unbroken)} | {steps} | 2 |")
    assert (tmp_path / "images" / "riemann2D-I.png").exists()
