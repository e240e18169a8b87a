# SPDX-License-Identifier: GPL-3.0-or-later
"""Pass a mesh in memory through gmsh and OpenFOAM's own mesh utilities."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from . import foamfile, programs
from .case import write_system
from .foamfile import Array, Entries
from .polymesh import PolyMesh


def through(mesh: PolyMesh | None, commands: Sequence[Sequence[str]],
            files: Mapping[str, Entries]) -> PolyMesh:
    """The mesh that `commands` leave in a scratch case with these files."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_system(folder, {}, {}, {})
        if mesh:
            mesh.write(folder)
        for file, content in files.items():
            foamfile.write_dictionary(folder / file, content)
        for command in commands:
            programs.run(folder, command)
        return PolyMesh.read(folder)


def triangulate(h: float, bounds: Sequence[Sequence[float]],
                refine: int) -> tuple[Array, Array]:
    """gmsh's points and anticlockwise triangles in a rectangle."""
    (x0, x1), (y0, y1) = bounds
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "mesh.geo").write_text(f"""
            Point(1) = {{{x0}, {y0}, 0, {h}}};
            Point(2) = {{{x1}, {y0}, 0, {h}}};
            Point(3) = {{{x1}, {y1}, 0, {h}}};
            Point(4) = {{{x0}, {y1}, 0, {h}}};
            Line(1) = {{1, 2}}; Line(2) = {{2, 3}};
            Line(3) = {{3, 4}}; Line(4) = {{4, 1}};
            Curve Loop(1) = {{1:4}}; Plane Surface(1) = {{1}};
            Transfinite Curve {{1, 3}} = {max(round((x1 - x0) / h), 1) + 1};
            Transfinite Curve {{2, 4}} = {max(round((y1 - y0) / h), 1) + 1};
            Physical Surface(1) = {{1}};
            Mesh 2; {"RefineMesh; " * refine}
            """)
        programs.run(folder, ["gmsh", "-save", "-format", "msh22", "mesh.geo"])
        sections = (folder / "mesh.msh").read_text().split("$")
    rows = {lines[0]: lines[2:]
            for lines in map(str.splitlines, sections) if lines}
    return (np.loadtxt(rows["Nodes"])[:, 1:3],
            np.loadtxt(rows["Elements"], dtype=int)[:, -3:] - 1)


def coupled(mesh: PolyMesh, pairs: Sequence[tuple[str, str]],
            rotation: Sequence[float] | None = None) -> PolyMesh:
    """The mesh with pairs of patches made cyclic by createPatch.

    They are translates, or images under a turn about the axis `rotation`.
    """
    cyclics = {}
    for name, other in [*pairs, *(pair[::-1] for pair in pairs)]:
        transform: Entries
        if rotation:
            transform = {"transform": "rotational", "rotationAxis": rotation,
                         "rotationCentre": (0, 0, 0)}
        else:
            shift = (mesh.patch_points(other).min(axis=0)
                     - mesh.patch_points(name).min(axis=0))
            transform = {"transform": "translational",
                         "separationVector": shift}
        cyclics[name] = {
            "name": name, "constructFrom": "patches", "patches": [name + "_"],
            "patchInfo": {"type": "cyclic", "neighbourPatch": other,
                          **transform}}
    renamed = {name + "_" if name in cyclics else name: entries
               for name, entries in mesh.patches.items()}
    return through(
        replace(mesh, patches=renamed), [["createPatch", "-overwrite"]],
        {"system/createPatchDict": {"pointSync": False,
                                    "patches": list(cyclics.values())}})


def dual(mesh: PolyMesh) -> PolyMesh:
    """The polyhedral dual of a mesh, by polyDualMesh."""
    return through(mesh, [["polyDualMesh", "60", "-overwrite"]], {})


def refined(mesh: PolyMesh, low: Sequence[float],
            high: Sequence[float]) -> PolyMesh:
    """The hexahedra in a box split by refineMesh, in the solved directions."""
    flat = [mesh.face_geometry[1][patch["startFace"]]
            for patch in mesh.patches.values() if patch["type"] == "empty"]
    skipped = {int(np.abs(normal).argmax()) for normal in flat}
    directions = [name for axis, name in enumerate(("tan1", "tan2", "normal"))
                  if axis not in skipped]
    box = {"name": "box", "type": "cellSet", "action": "new",
           "source": "boxToCell", "box": f"{foamfile.text(low)} "
                                         f"{foamfile.text(high)}"}
    return through(mesh, [["topoSet"], ["refineMesh", "-overwrite"]], {
        "system/topoSetDict": {"actions": [box]},
        "system/refineMeshDict": {
            "set": "box", "coordinateSystem": "global",
            "globalCoeffs": {"tan1": (1, 0, 0), "tan2": (0, 1, 0)},
            "directions": directions, "useHexTopology": True,
            "geometricCut": False, "writeMesh": False}})


def snapped(mesh: PolyMesh, centre: Sequence[float], radius: float) -> PolyMesh:
    """Hexahedra with a ball cut out by snappyHexMesh, leaving a patch `ball`."""
    castellation = {
        "maxLocalCells": 10**8, "maxGlobalCells": 10**8, "minRefinementCells": 0,
        "nCellsBetweenLevels": 1, "features": [], "resolveFeatureAngle": 30,
        "refinementSurfaces": {"ball": {"level": (1, 1)}}, "refinementRegions": {},
        "locationInMesh": 0.3 * mesh.centres[0] + 0.7 * mesh.points[0],
        "allowFreeStandingZoneFaces": True}
    quality = {
        "maxNonOrtho": 65, "maxBoundarySkewness": 20, "maxInternalSkewness": 4,
        "maxConcave": 80, "minVol": 1e-13, "minTetQuality": 1e-15, "minArea": -1,
        "minTwist": 0.02, "minDeterminant": 0.001, "minFaceWeight": 0.05,
        "minVolRatio": 0.01, "minTriangleTwist": -1, "nSmoothScale": 4,
        "errorReduction": 0.75}
    ball = {"type": "searchableSphere", "centre": centre, "radius": radius}
    return through(mesh, [["snappyHexMesh", "-overwrite"]], {
        "system/snappyHexMeshDict": {
            "castellatedMesh": True, "snap": True, "addLayers": False,
            "geometry": {"ball": ball}, "castellatedMeshControls": castellation,
            "snapControls": {"nSmoothPatch": 3, "tolerance": 2, "nSolveIter": 30,
                             "nRelaxIter": 5},
            "addLayersControls": {}, "meshQualityControls": quality,
            "mergeTolerance": 1e-6}}).with_types({"ball": "patch"})


def revolved(mesh: PolyMesh, axis: str, angle: float = 5) -> PolyMesh:
    """A wedge of `angle` degrees about a coordinate axis, by extrudeMesh.

    The planar mesh must lie on one side of the axis.
    """
    outward = mesh.face_geometry[1][mesh.patch_faces("front")[0]]
    across = np.arange(3) == np.abs(outward).argmax()
    offset: Array = mesh.patch_points("front")[0] * across
    direction = [int(name == axis) for name in "xyz"]
    if np.cross(direction, mesh.centres[0]) @ outward < 0:
        direction = [-component for component in direction]
    mesh = replace(mesh, points=mesh.points - offset)
    wedge = through(mesh, [["extrudeMesh"]], {
        "system/extrudeMeshDict": {
            "constructFrom": "patch", "sourceCase": '"<case>"',
            "sourcePatches": ["front"], "exposedPatchName": "back",
            "flipNormals": False, "extrudeModel": "wedge",
            "sectorCoeffs": {"axisPt": (0, 0, 0), "axis": direction,
                             "angle": angle},
            "mergeFaces": False, "mergeTol": 1e-10}})
    return wedge.with_types({"back": "wedge", "front": "wedge"})
