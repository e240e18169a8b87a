# SPDX-License-Identifier: GPL-3.0-or-later
"""`rhdRefinement`: the mesh follows the gas, and every promise holds."""

import re
import shutil

import numpy as np
import pytest
from flows import (assert_balanced, assert_identical, ball, formula, order, regions,
                   steps, uniform, wave)
from refining import KINDS, ORIGIN, TUBE, assert_valid_mesh, spot
from rhdfoam import Case, state


def total(case, name, time=None):
    return case.field(name, time) @ case.mesh_at(time).volumes


@pytest.mark.parametrize("kind", KINDS)
def test_a_blast_on_every_kind_of_cell(refined, meshes, kind):
    """It is conserved, the mesh is sound, and a restart changes no bit."""
    build, levels = KINDS[kind]
    whole, resumed = (
        refined(build(meshes), spot((0.15, 0.05, 0), 0.15, 2), levels,
                {"refineInterval": 1}, end_time=0.08, tracers=["s", "t"],
                properties={"c": 2}, control={"writeInterval": 0.04}) for _ in "ab")
    whole.solve()
    for stop in (0.04, 0.08):
        resumed.update("system/controlDict", endTime=stop)
        resumed.solve()
    assert_identical(resumed, whole, ["s"])
    assert_balanced(whole)
    assert_valid_mesh(whole)
    assert whole.field("cellLevel").max() == levels
    assert whole.mesh_at().n_cells != whole.mesh_at(0).n_cells
    for name in () if kind in ("warped", "wedge") else ("D", "E", "D_s"):
        assert total(whole, name) == pytest.approx(total(whole, name, 0), rel=1e-12)
    s = whole.field("s")
    assert s.min() > -1e-13 and np.abs(s + whole.field("t") - 1).max() < 1e-12


@pytest.mark.parametrize("kind", ["line", "triangles", "hexahedra", "tetrahedra"])
def test_a_uniform_flow_stays_so_as_cells_split_and_merge(refined, meshes, kind):
    mesh = {"tetrahedra": lambda m: m.tetrahedra((3, 3, 3)),
            "hexahedra": lambda m: m.hexahedra((4, 4, 4), jitter=0.15)}.get(
                kind, KINDS[kind][0])(meshes)
    gas = state(1, (0.6, 0.3, 0.2), 0.1)
    case = refined(mesh, uniform(gas), 0, control=steps(5))
    zone = {"shape": "sphere", "centre": mesh.centres[3], "radius": 0.1, "level": 2}
    counts = []
    for zones in ({"zone": zone}, {}):
        case.update("constant/dynamicMeshDict", maxRefinement=2, regions=zones,
                    refineInterval=1)
        case.solve()
        counts.append(case.mesh_at().n_cells)
        assert_valid_mesh(case)
        assert np.abs(case.field("p") / gas["p"] - 1).max() < 1e-12
    assert counts[0] > counts[1] == mesh.n_cells


@pytest.mark.parametrize("kind", ["line", "triangles"])
def test_a_shock_tube_is_as_good_as_on_the_finest_mesh(refined, solved, meshes, kind):
    def mesh(halvings):
        return meshes.line(50 << halvings) if kind == "line" else meshes.triangles(
            1 / 40, ((0, 1), (0, 0.075)), refine=halvings,
            types={"top": "wall", "bottom": "wall"})

    case = refined(mesh(0), TUBE, 3, end_time=0.4)
    case.solve()
    fine = solved(mesh(3), TUBE, end_time=0.4)
    errors = [each.errors()["rho"]["L1"] for each in (case, fine)]
    print(errors, case.mesh_at().n_cells, fine.mesh.n_cells)
    assert errors[0] < 1.3 * errors[1]
    assert case.mesh_at().n_cells < 0.6 * fine.mesh.n_cells


@pytest.mark.parametrize("most, finest", [
    (5, lambda t: 5), ('"t < 0.5 ? 7 : 4.9"', lambda t: 7 if t < 0.5 else 4)])
def test_a_front_stays_in_the_finest_cells_and_they_merge_behind_it(refined, meshes,
                                                                    most, finest):
    slab = regions(state(1, 0.9, 1), ball((0.2, 0, 0), 0.1, state(5, 0.9, 1)))
    case = refined(meshes.line(40, periodic="x"), slab, most,
                   schemes={"flux": "HLLC"},
                   control={"writeInterval": 0.07}, end_time=0.98)
    case.solve()
    for time in case.times():
        rho, levels = case.field("rho", time), case.field("cellLevel", time)
        assert (levels[(rho > 1.5) & (rho < 4.5)] == finest(float(time))).all()
        assert (levels == 0).sum() > 10


@pytest.mark.parametrize("scheme, least", [({}, 2.7), ({"order": 5}, 4.3)], ids=str)
def test_children_take_the_order_of_the_scheme(refined, meshes, scheme, least):
    everywhere = {"shape": "sphere", "centre": ORIGIN, "radius": 9, "level": 2}
    errors = []
    for n in (24, 48):
        case = refined(meshes.mixed((n, n), periodic="xy"), wave(0, (1, 1, 0)), 0,
                       end_time=1e-9, schemes=scheme)
        case.update("constant/dynamicMeshDict", maxRefinement=2,
                    regions={"all": everywhere})
        case.solve()
        assert (case.field("cellLevel") == 2).all()
        errors.append(case.errors()["rho"]["L1"])
    print(errors, order(*errors))
    assert order(*errors) > least


def test_a_steady_slope_is_left_coarser_than_a_step_as_high(refined, meshes):
    """Both change by 15% from one cell to the next."""
    found = []
    for rho in ("exp(5.6*x)", "1 + 0.15*(x > 0.5)"):
        case = refined(meshes.line(40), formula(rho), 0, control=steps(3),
                       schemes={"flux": "HLLC"})
        case.update("constant/dynamicMeshDict", maxRefinement=1, refineInterval=1)
        case.solve()
        found.append(case.field("cellLevel").max())
    assert found == [0, 1]


def test_only_cells_near_a_change_get_new_stencils(refined, meshes):
    """That they are those of a fresh set-up, the restarts show."""
    cloud = regions(state(1, 0.9, 0.01), ball((0.3, 0.5, 0), 0.04, state(4, 0.9, 0.01)))
    case = refined(meshes.triangles(1 / 60), cloud, 1, {"refineInterval": 2},
                   end_time=0.1)
    assert 0 < int(re.search(r"new stencils for (\d+)%", case.solve().log)[1]) < 15


@pytest.mark.parametrize("scheme", [
    {"order": 2}, {"order": 4}, {"order": 5, "flux": "HLLC"},
    {"reconstruction": "WENO"}, {"shortcuts": "no"}], ids=str)
def test_stencils_that_are_kept_are_those_of_a_restart(refined, meshes, scheme):
    whole, resumed = (
        refined(meshes.mixed((14, 14), types="wall"), spot(ORIGIN, 0.15), 2,
                {"refineInterval": 1}, end_time=0.08, tracers=["s", "t"],
                schemes=scheme, control={"writeInterval": 0.04}) for _ in "ab")
    whole.solve()
    for stop in (0.04, 0.08):
        resumed.update("system/controlDict", endTime=stop)
        resumed.solve()
    assert_identical(resumed, whole, ["s"])


def test_other_units_refine_the_same_cells(refined, meshes):
    found = []
    for size, c, rho in ((1, 1, 1), (2.0**40, 2.0**35, 2.0**-70)):
        start = regions(state(rho, 0, 0.01 * rho * c * c),
                        ball(ORIGIN, 0.2 * size, state(rho, 0, 10 * rho * c * c)))
        case = refined(meshes.triangles(0.1).scaled(size), start, 2,
                       {"fields": ["rho", "p", "U"]}, end_time=0.3 * size / c,
                       properties={"c": c})
        case.solve()
        found.append(case.field("cellLevel"))
    assert np.array_equal(*found) and len(set(found[0])) == 3


def test_blandford_and_mckees_shell_is_followed_on_twelve_levels(refined, meshes):
    """The shock slows from W = 10, and its lag behind light is the law's."""
    blast = {"type": "blandfordMcKee", "centre": ORIGIN, "energy": 8 * np.pi / 17 * 100,
             "rho": 1, "p": 1e-6, "age": 1}
    case = refined(meshes.line(12, (0, 1.5)), blast, 12, {"fields": ["p"]}, gamma=4 / 3,
                   end_time=0.1, properties={"geometry": "spherical"})
    case.solve()
    assert_balanced(case)
    p, r = case.field("p"), case.mesh.centres[:, 0]
    lag = 1.1 - r[p > p.max() / 2].max()
    assert np.sqrt((1.1 / lag - 1) / 8) == pytest.approx(10 / 1.1**1.5, rel=0.05)
    assert case.field("cellLevel")[p.argmax()] == 12 and len(p) < 1000


def test_a_spot_smaller_than_a_cell_is_resolved(refined, meshes):
    start = regions(state(1, 0, 1), ball((0.33, 0.34, 0), 0.004, state(1, 0, 3)))
    case = refined(meshes.quadrilaterals((10, 10)), start, 7)
    assert case.field("p").max() == pytest.approx(3)
    assert case.mesh_at(0).n_cells < 2000


def test_max_cells_is_obeyed_with_a_note(refined, meshes):
    case = refined(meshes.quadrilaterals((12, 12)), spot(ORIGIN, 0.2), 4,
                   {"maxCells": 900}, end_time=0.3, tracers=["s", "t"],
                   control={"writeInterval": 0.1})
    assert case.solve().log.count("maxCells of") == 1
    assert all(500 < case.mesh_at(time).n_cells <= 900 for time in case.times())
    assert_balanced(case)


@pytest.mark.parametrize("kind", ["sphere", "polar", "polar wedge", "triangles"])
def test_totals_hold_in_every_geometry_and_with_gravity(refined, meshes, kind):
    hole = {"gravity": {"type": "pointMass", "GM": 0.1, "centre": ORIGIN}}
    about_x = {"geometry": "axisymmetric", "axis": (1, 0, 0)}
    sector = meshes.sector((12, 8), (1, 3), types="wall")
    mesh, properties = {
        "sphere": (meshes.line(20, (1, 3)), {"geometry": "spherical", **hole}),
        "polar": (sector, {**about_x, "radialAbout": ORIGIN}),
        "polar wedge": (meshes.revolved(sector, "x"), {"radialAbout": ORIGIN}),
        "triangles": (meshes.triangles(0.25, ((1, 3), (0, 2))), {**about_x, **hole}),
    }[kind]
    case = refined(mesh, spot((1.5, 0, 0), 0.3), 2, end_time=0.5, tracers=["s", "t"],
                   properties=properties)
    log = case.solve().log
    assert ("arcs" in log) == ("polar" in kind)
    assert int(re.search(r"Adapted the mesh (\d+)", log)[1]) > 1
    assert_balanced(case)
    assert_valid_mesh(case)


def test_an_inflow_is_refined_as_it_enters_and_tools_follow(refined, meshes):
    beam = state(0.1, 0.9, 0.1)
    probes = {"type": "probes", "libs": ['"libsampling.so"'], "fields": ["p"],
              "probeLocations": [(0.101, 0.203, 0)]}
    case = refined(meshes.quadrilaterals((10, 4), ((0, 1), (0, 0.4))),
                   uniform(state(1, 0, 0.1)), 3, end_time=0.3,
                   boundaries={"left": beam}, properties={"nozzles": ["left"]},
                   control={"functions": {"probes": probes}, "purgeWrite": 1,
                            "writeInterval": 0.1, "writeFormat": "ascii",
                            "writePrecision": 6})
    case.solve()
    assert case.times() == ["0", "0.3"]
    assert_balanced(case)
    mesh = case.mesh_at()
    nearest = np.linalg.norm(mesh.centres[:, :2] - (0.101, 0.203), axis=1).argmin()
    seen = np.loadtxt(case.path / "postProcessing/probes/0/p")
    assert seen[-1, 1] == pytest.approx(case.field("p")[nearest], rel=1e-5)
    assert case.field("cellLevel")[nearest] == 3
    case.run("rhdFoam", "-postProcess", "-latestTime", "-func", "writeCellVolumes")
    assert case.field("V") == pytest.approx(mesh.volumes, rel=1e-5)
    case.run("rhdPlot", "-f", "cellLevel", "--edges")


def test_a_time_of_the_first_format_can_be_refined(root, tmp_path):
    case = Case(shutil.copytree(root / "tests/data/format1", tmp_path / "old"))
    case.write("constant/dynamicMeshDict",
               {"dynamicFvMesh": "rhdRefinement", "maxRefinement": 2})
    case.update("system/controlDict", endTime=0.2)
    case.solve()
    assert case.read("0.2/uniform/rhdState")["formatVersion"] == 2
    assert case.field("cellLevel").max() == 2
    assert_balanced(case)


def test_a_half_written_mesh_is_named_and_loses_nothing(refined, meshes):
    case = refined(meshes.line(40), TUBE, 3, end_time=0.2,
                   control={"writeInterval": 0.1})
    case.solve()
    whole = case.copy(case.path.with_name("whole"))
    case.update("0.2/uniform/rhdState", complete="false")
    (case.path / "0.2/polyMesh/faces").write_text("FoamFile { version 2.0;")
    assert "The last whole time is 0.1" in case.solve(check=False).log
    shutil.rmtree(case.path / "0.2")
    case.solve()
    assert_identical(case, whole)


def test_a_refined_time_goes_on_in_parallel_as_a_fixed_mesh(refined, meshes):
    case = refined(meshes.triangles(0.1), TUBE, 2, end_time=0.1)
    case.solve()
    (case.path / "constant/dynamicMeshDict").unlink()
    case.update("system/controlDict", endTime=0.2)
    serial = case.copy(case.path.with_name("serial"))
    serial.solve()
    case.run("rhdFoam", ranks=case.decompose(2))
    assert_identical(case, serial)


def test_cells_that_stay_whole_are_counted(refined, meshes):
    mesh = meshes.polygons((8, 8))
    case = refined(mesh, spot(ORIGIN, 0.3), 2, end_time=0.1, tracers=["s", "t"])
    log = case.solve().log
    sides = np.bincount(np.r_[mesh.owner, mesh.neighbour]) - 2
    assert f"of which {(sides > 4).sum()} have a shape that stays whole" in log


@pytest.mark.parametrize("entries, words", [
    ({"maxRefinement": 2.5}, ["maxRefinement", "whole number"]),
    ({"maxRefinment": 2}, ["maxRefinment", "maxRefinement"]),
    ({"maxRefinement": '"3 - x"'}, ["maxRefinement", "'x'"]),
    ({"fields": ["T"]}, ["'fields'", "lorentzFactor"]),
    ({"regions": {"a": {"shape": "sphere", "centre": ORIGIN, "radius": 1, "level": 5}}},
     ["'level'", "from 0 to 2"])], ids=str)
def test_mistakes_are_named(refined, meshes, entries, words):
    case = refined(meshes.line(10), TUBE, 2)
    case.update("constant/dynamicMeshDict", **entries)
    run = case.solve(check=False)
    assert run.status == 1 and case.times() == ["0"]
    assert all(word in run.log for word in ["dynamicMeshDict", *words]), run.log


def test_another_base_mesh_is_refused(refined, meshes):
    case = refined(meshes.line(10), formula("1 + (x > 0.5)"), 2)
    meshes.line(12).write(case.path)
    assert "is no refinement of" in case.solve(check=False).log
