# SPDX-License-Identifier: GPL-3.0-or-later
"""OpenFOAM's polyMesh in memory: read, write, measure and transform it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from . import foamfile
from .foamfile import Array, Reader


def sum_by(index: Array, values: Array, size: int) -> Array:
    """Add up the scalars or vectors that share an index."""
    if values.ndim == 1:
        return np.bincount(index, values, size)
    return np.stack([np.bincount(index, v, size) for v in values.T], axis=1)


@dataclass(frozen=True, eq=False)
class PolyMesh:
    """A mesh. Face f has the points vertices[offsets[f]:offsets[f + 1]].

    `patches` holds the entries of the boundary file, by patch name.
    """

    points: Array
    offsets: Array
    vertices: Array
    owner: Array
    neighbour: Array
    patches: dict[str, dict[str, Any]]

    @classmethod
    def read(cls, case: Path) -> PolyMesh:
        """Read constant/polyMesh of a case, or of one of its processor folders."""
        return cls.from_readers(*(
            Reader(case / "constant" / "polyMesh" / name)
            for name in ("points", "faces", "owner", "neighbour", "boundary")))

    @classmethod
    def from_readers(cls, points: Reader, faces: Reader, owner: Reader,
                     neighbour: Reader, boundary: Reader) -> PolyMesh:
        """Read a mesh from its five files."""
        patches = boundary.named_list()
        for entries in patches.values():
            entries.pop("inGroups", None)
        return cls(points.array("vector"), *faces.faces(), owner.array("label"),
                   neighbour.array("label"), patches)

    def write(self, case: Path) -> None:
        """Write the mesh into a case, in binary."""
        folder = case / "constant" / "polyMesh"
        for name, kind, arrays in (
                ("points", "vectorField", [self.points]),
                ("faces", "faceCompactList", [self.offsets, self.vertices]),
                ("owner", "labelList", [self.owner]),
                ("neighbour", "labelList", [self.neighbour])):
            body = b"".join(map(foamfile.binary_list, arrays))
            foamfile.write(folder / name, body, kind, binary=True)
        patches = foamfile.entries_text(self.patches)
        foamfile.write(folder / "boundary",
                       f"{len(self.patches)}\n(\n{patches})\n".encode(),
                       "polyBoundaryMesh")

    @cached_property
    def n_cells(self) -> int:
        """The number of cells."""
        return 1 + int(max(self.owner.max(initial=-1),
                           self.neighbour.max(initial=-1)))

    def patch_faces(self, name: str) -> Array:
        """The faces of a patch; owner[these] are the cells beside it."""
        patch = self.patches[name]
        faces: Array = patch["startFace"] + np.arange(patch["nFaces"])
        return faces

    def patch_points(self, name: str) -> Array:
        """The positions of a patch's points, once for each face."""
        faces = self.patch_faces(name)
        span = slice(self.offsets[faces[0]], self.offsets[faces[-1] + 1])
        return np.take(self.points, self.vertices[span], axis=0)

    def edges(self) -> tuple[Array, Array]:
        """For each entry of `vertices`: its face, and the next point in it."""
        sizes = np.diff(self.offsets)
        following = np.arange(1, len(self.vertices) + 1)
        following[self.offsets[1:] - 1] = self.offsets[:-1]
        return (np.repeat(np.arange(len(sizes)), sizes),
                self.vertices[following])

    @cached_property
    def face_geometry(self) -> tuple[Array, Array]:
        """Face centres and area vectors, by OpenFOAM's fan of triangles."""
        face, following = self.edges()
        size = len(self.owner)
        a, b = self.points[self.vertices], self.points[following]
        middle = sum_by(face, a, size) / np.diff(self.offsets)[:, None]
        a -= middle[face]
        b -= middle[face]
        normal = np.cross(a, b) / 2
        area = np.linalg.norm(normal, axis=1, keepdims=True)
        shift = sum_by(face, area * (a + b) / 3, size)
        total = np.maximum(sum_by(face, area, size), np.finfo(float).tiny)
        return middle + shift / total, sum_by(face, normal, size)

    @cached_property
    def _cell_geometry(self) -> tuple[Array, Array]:
        inner = len(self.neighbour)
        cell = np.concatenate([self.owner, self.neighbour])
        centre, area = self.face_geometry
        centre = np.concatenate([centre, centre[:inner]])
        area = np.concatenate([area, -area[:inner]])
        apex = sum_by(cell, centre, self.n_cells) / np.bincount(cell)[:, None]
        centre -= apex[cell]
        pyramid = np.einsum("ij,ij->i", area, centre) / 3
        volume = sum_by(cell, pyramid, self.n_cells)
        moment = sum_by(cell, 0.75 * pyramid[:, None] * centre, self.n_cells)
        return apex + moment / volume[:, None], volume

    @property
    def centres(self) -> Array:
        """The cells' centroids."""
        return self._cell_geometry[0]

    @property
    def volumes(self) -> Array:
        """The cells' volumes."""
        return self._cell_geometry[1]

    def mapped(self, move: Callable[[Array], Array]) -> PolyMesh:
        """The mesh with its points moved. Patch entries stay as they are."""
        return replace(self, points=move(self.points.copy()))

    def scaled(self, factor: float) -> PolyMesh:
        """The mesh `factor` times as large, cyclic patches included."""
        lengths = ("separationVector", "rotationCentre")
        patches = {
            name: {key: np.multiply(value, factor) if key in lengths else value
                   for key, value in entries.items()}
            for name, entries in self.patches.items()}
        return replace(self, points=self.points * factor, patches=patches)

    def turned(self, axes: str) -> PolyMesh:
        """The mesh with its x, y and z laid along `axes`, such as "zx".

        Apply it before making patches cyclic.
        """
        axes += "".join(axis for axis in "xyz" if axis not in axes)
        points = self.points[:, [axes.index(axis) for axis in "xyz"]]
        if axes in "xyzxy":
            return replace(self, points=points)
        # A mirror image: every face must run the other way round
        face, _ = self.edges()
        ends = self.offsets[face] + self.offsets[face + 1] - 1
        return replace(self, points=points,
                       vertices=self.vertices[ends - np.arange(len(face))])

    def with_types(self, types: Mapping[str, str] | str) -> PolyMesh:
        """The mesh with patches retyped, by name or all of type `patch`."""
        if isinstance(types, str):
            types = {name: types for name, entries in self.patches.items()
                     if entries["type"] == "patch"}
        changed = {name: {**self.patches[name], "type": kind}
                   for name, kind in types.items()}
        return replace(self, patches={**self.patches, **changed})
