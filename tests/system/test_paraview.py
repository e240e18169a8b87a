# SPDX-License-Identifier: GPL-3.0-or-later
"""Real ParaView reads a tutorial's results, and sees what the files hold."""

import json
import shutil

import numpy as np
import pytest
from matplotlib.image import imread
from refining import KINDS, spot
from scipy.spatial import KDTree

from rhdfoam import Case

pytestmark = [
    pytest.mark.full,
    pytest.mark.skipif(not (shutil.which("pvpython") and shutil.which("xvfb-run")),
                       reason="needs ParaView: run etc/setup view")]

FIELDS = ["rho", "U", "p", "D", "m", "E", "lorentzFactor"]
READ = """
import json, sys
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

reader = simple.OpenFOAMReader(FileName="forwardStep.foam", CaseType=sys.argv[1])
times = list(reader.TimestepValues)
centres = simple.CellCenters(Input=simple.MergeBlocks(Input=reader))
centres.UpdatePipeline(times[-1])
data = servermanager.Fetch(centres)
seen = {name: vtk_to_numpy(data.GetPointData().GetArray(name)).tolist()
        for name in sys.argv[2:]}
seen.update(times=times, centres=vtk_to_numpy(data.GetPoints().GetData()).tolist())
with open("seen.json", "w") as file:
    json.dump(seen, file)
"""


def tutorial(root, folder, *arguments):
    for name in ("0.orig", "system"):
        shutil.copytree(root / "tutorials/forwardStep" / name, folder / name)
    (folder / "constant").mkdir()
    for name in ("Allrun", "mesh.geo", "constant/rhdProperties"):
        shutil.copy(root / "tutorials/forwardStep" / name, folder / name)
    Case(folder.parent).run(str(folder / "Allrun"), "10", "v0.9", *arguments)
    return Case(folder)


@pytest.mark.parametrize("kind, arguments", [
    ("Reconstructed Case", []),
    ("Reconstructed Case", ["writeFormat=ascii"]),
    ("Decomposed Case", ["-np", "2"])])
def test_values(root, tmp_path, kind, arguments):
    case = tutorial(root, tmp_path / "forwardStep", *arguments)
    files = {name: case.field(name) for name in FIELDS}
    times = [float(time) for time in case.times()[1:]]
    if kind == "Decomposed Case":
        for time in case.times()[1:]:
            shutil.rmtree(case.path / time)

    (case.path / "read.py").write_text(READ)
    log = case.run("pvpython", "read.py", kind, *FIELDS).log
    assert "ERR" not in log and "WARN" not in log, log
    seen = json.loads((case.path / "seen.json").read_text())
    assert seen["times"] == pytest.approx(times)
    _, cells = KDTree(case.mesh.centres).query(seen["centres"])
    assert sorted(cells) == list(range(case.mesh.n_cells))
    for name, values in files.items():
        # ParaView holds single precision
        assert np.allclose(seen[name], values[cells], rtol=2e-7, atol=1e-37)


READ_REFINED = """
import json, sys
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

reader = simple.OpenFOAMReader(FileName="case.foam", CaseType=sys.argv[1])
reader.Decomposepolyhedra = 0
centres = simple.CellCenters(Input=simple.MergeBlocks(Input=reader))
seen = {}
for time in reader.TimestepValues:
    centres.UpdatePipeline(time)
    data = servermanager.Fetch(centres)
    seen[time] = [vtk_to_numpy(array).tolist() for array in (
        data.GetPoints().GetData(), *map(data.GetPointData().GetArray, sys.argv[2:]))]
with open("seen.json", "w") as file:
    json.dump(seen, file)
"""


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("kind", ["triangles", "hexahedra", "tetrahedra"])
def test_a_changing_mesh(refined, meshes, kind, ranks):
    build, levels = KINDS[kind]
    case = refined(build(meshes), spot((0.15, 0.05, 0), 0.15), levels, end_time=0.3,
                   tracers=["s", "t"], control={"writeInterval": 0.1})
    case.run("rhdFoam", ranks=case.decompose(ranks) if ranks > 1 else 1)
    (case.path / "case.foam").touch()
    (case.path / "read.py").write_text(READ_REFINED)
    log = case.run("pvpython", "read.py",
                   "Decomposed Case" if ranks > 1 else "Reconstructed Case",
                   "p", "cellLevel").log
    assert "ERR" not in log and "WARN" not in log, log
    seen = json.loads((case.path / "seen.json").read_text())
    assert len({len(centres) for centres, *_ in seen.values()}) > 1
    for time, (centres, p, level) in seen.items():
        # Its centres of polyhedra are not their centroids, so cells go by pressure
        files = np.column_stack([case.field(name, float(time)).astype(np.float32)
                                 for name in ("p", "cellLevel")])
        assert np.array_equal(np.sort(files, axis=0), np.sort(np.c_[p, level], axis=0))
        hottest = case.mesh_at(float(time)).centres[files[:, 0].argmax()]
        assert KDTree(np.array(centres)[np.equal(p, max(p))]).query(hottest)[0] < 0.05


def test_picture(root, tmp_path):
    case = tutorial(root, tmp_path / "forwardStep")
    case.run("xvfb-run", "-a", "-s", "-noreset", "pvpython",
             str(root / "docs/images/render.py"), ".", "picture.png")
    picture = imread(case.path / "picture.png")[..., :3]

    # 300 pixels to a unit of length. Viridis grows greener with the value.
    # The bow shock has passed the second point only at late times.
    inflow, shocked, step = picture[270, 5], picture[120, 200], picture[270, 600]
    assert shocked[1] > inflow[1] + 0.2
    assert step.tolist() == [1, 1, 1]
