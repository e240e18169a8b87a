# SPDX-License-Identifier: GPL-3.0-or-later
"""Refinement gives the same mesh and state on any number of ranks."""

import filecmp
import re
import shutil

import numpy as np
import pytest
from flows import assert_balanced, assert_identical, riemann, uniform
from refining import KINDS, ORIGIN, TUBE, assert_valid_mesh, spot
from rhdfoam import Case, state


def assert_same_mesh(case, reference):
    for name in ("points", "faces", "owner", "neighbour", "rhdTrees"):
        file = f"{case.time_name()}/polyMesh/{name}"
        assert filecmp.cmp(case.path / file, reference.path / file, False), name


def twin(case):
    return case.copy(case.path.with_name(case.path.name + "-twin"))


@pytest.mark.parametrize("kind", KINDS)
def test_ranks_change_nothing_and_their_number_may_change(refined, meshes, kind):
    build, levels = KINDS[kind]
    serial = refined(build(meshes), spot((0.15, 0.05, 0), 0.15), levels,
                     {"refineInterval": 1, "fields": ["rho", "p", "U", "s"]},
                     end_time=0.12, tracers=["s", "t"],
                     control={"writeInterval": 0.06})
    split = twin(serial)
    serial.solve()
    for ranks, stop in ((3, 0.06), (2, 0.12)):
        split.update("system/controlDict", endTime=stop)
        split.solve(ranks)
    assert_identical(split, serial, ["s"])
    assert_same_mesh(split, serial)
    assert_balanced(split)


@pytest.mark.parametrize("handler", ["uncollated", "collated"])
def test_a_run_that_is_parallel_from_the_base_mesh_on(new_case, meshes, handler):
    """It is restarted on its ranks, and read before it is joined."""
    serial = new_case(meshes.triangles(0.1, periodic="xy"), spot(ORIGIN, 0.2),
                      end_time=0.2, tracers=["s", "t"],
                      control={"writeInterval": 0.1})
    serial.write("constant/dynamicMeshDict",
                 {"dynamicFvMesh": "rhdRefinement", "maxRefinement": 2})
    split = twin(serial)
    serial.set_fields().solve()
    split.update("system/controlDict",
                 OptimisationSwitches={"fileHandler": handler})
    ranks = split.decompose((2, 2, 1))
    split.run("setRhdFields", ranks=ranks)
    for stop in (0.1, 0.2):
        split.update("system/controlDict", endTime=stop)
        split.run("rhdFoam", ranks=ranks)
    assert_identical(split, serial, ["s"])
    assert "Mesh OK" in split.run("checkMesh", "-latestTime", ranks=ranks).log
    split.update("system/controlDict", OptimisationSwitches={})
    split.run("rhdReconstruct", "-latestTime")
    for folder in split.path.glob("processor*"):
        shutil.rmtree(folder)
    assert_identical(split, serial, ["s"])
    assert_valid_mesh(split)


def test_each_rank_keeps_its_share_of_every_level(refined, meshes):
    case = refined(meshes.quadrilaterals((40, 8), ((-0.1, 0.9), (0, 0.2))),
                   riemann(state(10, 0, 13.3), state(1, 0, 1e-6), point=ORIGIN), 2,
                   end_time=0.8, control={"writeInterval": 0.2})
    case.run("rhdFoam", ranks=case.decompose(3))
    for time in case.times()[1:]:
        levels = [Case(case.path / f"processor{rank}").field("cellLevel", time)
                  for rank in range(3)]
        work = [np.sum(2**own) for own in levels]
        assert max(work) < 1.1 * np.mean(work), time


@pytest.mark.parametrize("kind", ["polar", "gravity", "turning"])
def test_ranks_change_nothing_in_any_geometry(refined, meshes, kind):
    about_x = {"geometry": "axisymmetric", "axis": (1, 0, 0)}
    hole = {"gravity": {"type": "pointMass", "GM": 0.1, "centre": ORIGIN}}
    mesh, properties = {
        "polar": lambda: (meshes.sector((12, 8), (1, 3), types="wall"),
                          {**about_x, "radialAbout": ORIGIN}),
        "gravity": lambda: (meshes.triangles(0.25, ((1, 3), (0, 2))),
                            {**about_x, **hole}),
        "turning": lambda: (meshes.quarter_annulus((10, 8), (1, 3)), {}),
    }[kind]()
    serial = refined(mesh, spot((1.5, 0.1, 0), 0.3), 2,
                     {"maxCells": 1000, "fields": ["p", "U"]}, end_time=0.4,
                     tracers=["s", "t"], properties=properties)
    split = twin(serial)
    serial.solve()
    split.solve(3)
    assert_identical(split, serial, ["s"])
    assert_same_mesh(split, serial)


def test_patch_values_and_function_objects_move_with_their_cells(refined, meshes):
    mesh = meshes.quadrilaterals((10, 6), ((0, 1), (0, 0.6)))
    by_face = "nonuniform List<scalar> 6(0.1 0.2 0.3 0.4 0.5 0.6)"
    ramp = {"type": "uniformFixedValue", "uniformValue": "table ((0 0.1) (1 0.3))"}
    back = {"type": "inletOutlet", "inletValue": by_face, "value": "uniform 1"}
    functions = {
        "probes": {"type": "probes", "libs": ['"libsampling.so"'], "fields": ["p"],
                   "probeLocations": [(0.101, 0.203, 0), (0.21, 0.52, 0)]},
        "mean": {"type": "fieldAverage", "libs": ['"libfieldFunctionObjects.so"'],
                 "writeControl": "writeTime",
                 "fields": "(p { mean on; prime2Mean off; base time; })"}}
    serial = refined(
        mesh, uniform(state(1, 0, 0.1)), 2, {"refineInterval": 1}, end_time=0.4,
        boundaries={"left": {"rho": {"type": "fixedValue", "value": by_face},
                             "U": (0.9, 0, 0), "p": ramp}, "right": {"rho": back}},
        control={"functions": functions})
    split = twin(serial)
    serial.solve()
    split.solve((1, 3, 1))
    assert_identical(split, serial)
    np.testing.assert_array_equal(split.field("pMean"), serial.field("pMean"))
    height = split.mesh.face_geometry[0][split.mesh.patch_faces("left"), 1]
    assert split.field("rho", patch="left") == pytest.approx(np.ceil(10 * height) / 10)
    seen = [np.loadtxt(case.path / "postProcessing/probes/0/p")
            for case in (split, serial)]
    np.testing.assert_array_equal(*seen)


def test_a_cell_zone_keeps_its_place(refined, meshes):
    case = refined(meshes.quadrilaterals((10, 4)), TUBE, 0, end_time=0.3)
    case.write("system/topoSetDict", {"actions": """(
        { name left; type cellZoneSet; action new; source boxToCell;
          box (0 -1 -1) (0.6 2 2); })"""})
    case.run("topoSet")
    case.update("constant/dynamicMeshDict", maxRefinement=2)
    mass = {"type": "volFieldValue", "libs": ['"libfieldFunctionObjects.so"'],
            "regionType": "cellZone", "name": "left", "operation": "volIntegrate",
            "fields": ["D"], "writeFields": False}
    case.update("system/controlDict", functions={"mass": mass})
    case.solve(3)
    case.run("rhdFoam", "-postProcess", "-latestTime")
    inside = (case.field("D") * case.mesh.volumes)[case.mesh.centres[:, 0] < 0.6].sum()
    tables = list(case.path.glob("postProcessing/mass/*/*.dat"))
    assert len(tables) == 2
    for table in tables:
        assert np.loadtxt(table, ndmin=2)[-1, -1] == pytest.approx(inside)


def test_a_kill_while_one_rank_writes_its_mesh_loses_nothing(refined, meshes):
    case = refined(meshes.line(40), TUBE, 3, end_time=0.2,
                   control={"writeInterval": 0.1})
    ranks = case.decompose(2)
    case.run("rhdFoam", ranks=ranks)
    whole = twin(case)
    for rank in range(ranks):
        case.update(f"processor{rank}/0.2/uniform/rhdState", complete="false")
    shutil.rmtree(case.path / "processor1/0.2/polyMesh")
    log = case.run("rhdFoam", ranks=ranks, check=False, timeout=60).log
    assert "The last whole time is 0.1" in log
    assert "half-written" in case.run("rhdReconstruct", check=False).log
    for rank in range(ranks):
        shutil.rmtree(case.path / f"processor{rank}/0.2")
    case.run("rhdFoam", ranks=ranks)
    assert_identical(case, whole)


def test_more_ranks_than_base_cells(refined, meshes):
    serial = refined(meshes.line(2), TUBE, 5, end_time=0.2)
    split = twin(serial)
    serial.solve()
    split.solve(3)
    assert_identical(split, serial)


def test_tools_follow_the_ranks_meshes(refined, meshes):
    case = refined(meshes.triangles(0.1), TUBE, 2, end_time=0.3,
                   control={"writeInterval": 0.1})
    ranks = case.decompose(4)
    case.run("rhdFoam", ranks=ranks)
    errors = case.run("rhdError", ranks=ranks).log
    case.run("rhdFoam", "-postProcess", "-func", "writeCellVolumes", ranks=ranks)
    case.run("rhdPlot", "-f", "cellLevel", "--edges")
    case.run("rhdReconstruct")
    for time in case.times()[1:]:
        assert case.field("V", time) == pytest.approx(case.mesh_at(time).volumes)
    last = float(re.findall(r"rho +L1 (\S+)", errors)[-1])
    assert last == pytest.approx(case.errors()["rho"]["L1"])


def test_text_of_few_digits_is_joined_without_loss(refined, meshes):
    serial = refined(meshes.line(16), TUBE, 3, end_time=0.2)
    split = twin(serial)
    ranks = split.decompose(2)
    for case, count in ((serial, 1), (split, ranks)):
        case.update("system/controlDict", writeFormat="ascii", writePrecision=6)
        case.run("rhdFoam", ranks=count)
    split.run("rhdReconstruct")
    assert_identical(split, serial)


def test_what_cannot_be_joined_or_split_is_named(refined, meshes):
    case = refined(meshes.triangles(0.2), TUBE, 1, end_time=0.1)
    assert "no processor folders" in case.run("rhdReconstruct", check=False).log
    ranks = case.decompose(2)
    assert "reconstructPar" in case.run("rhdReconstruct", check=False).log
    case.run("rhdFoam", ranks=ranks)
    other = twin(case)
    other.run("reconstructParMesh", "-latestTime")
    other.run("reconstructPar", "-latestTime")
    assert "rhdReconstruct" in other.solve(check=False).log
    other.run("rhdReconstruct")
    assert_identical(other, case)
    meshes.triangles(0.25).write(case.path)
    for command, count in (("rhdReconstruct", 1), ("rhdFoam", ranks)):
        assert "is no refinement of" in case.run(command, ranks=count, check=False).log
