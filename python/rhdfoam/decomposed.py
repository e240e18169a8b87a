# SPDX-License-Identifier: GPL-3.0-or-later
"""The meshes of a decomposed case's ranks, joined into one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .foamfile import Array
from .polymesh import PolyMesh

_NO_CELL = -1
_BETWEEN_RANKS = ("processor", "processorCyclic")


@dataclass(frozen=True)
class Joined:
    """A whole mesh, and where its cells and faces are among those of `parts`.

    `cells` and `faces` count through the parts, one after the other.
    """

    mesh: PolyMesh
    parts: Sequence[PolyMesh]
    cells: Array
    faces: Array

    def face_starts(self) -> Array:
        """The number of each part's first face."""
        return _starts([len(part.owner) for part in self.parts])


def _starts(sizes: Sequence[int]) -> Array:
    return np.cumsum([0, *sizes])


def _side_by_side(parts: Sequence[PolyMesh]) -> PolyMesh:
    """All faces of the parts, each with a neighbour or _NO_CELL."""
    points, merged = np.unique(np.concatenate([part.points for part in parts]),
                               axis=0, return_inverse=True)
    first_points = _starts([len(part.points) for part in parts])
    first_cells = _starts([part.n_cells for part in parts])
    sizes, vertices, owner, neighbour = [], [], [], []
    for part, first_point, first_cell in zip(parts, first_points, first_cells):
        sizes.append(np.diff(part.offsets))
        vertices.append(merged.ravel()[part.vertices + first_point])
        owner.append(part.owner + first_cell)
        neighbour += [part.neighbour + first_cell,
                      np.full(len(part.owner) - len(part.neighbour), _NO_CELL)]
    return PolyMesh(points, np.append(0, np.cumsum(np.concatenate(sizes))),
                    np.concatenate(vertices), np.concatenate(owner),
                    np.concatenate(neighbour), {})


def _sort_faces(parts: Sequence[PolyMesh]) -> tuple[dict[str, list[Array]], Array]:
    """The faces of each of the whole mesh's patches, and pairs that are one face."""
    patches: dict[str, list[Array]] = {}
    halves: dict[tuple[int, int], Array] = {}
    for part, first in zip(parts, _starts([len(part.owner) for part in parts])):
        for name, entries in part.patches.items():
            faces = first + part.patch_faces(name)
            if entries["type"] == "processor":
                halves[entries["myProcNo"], entries["neighbProcNo"]] = faces
            else:
                split = entries["type"] in _BETWEEN_RANKS
                whole = entries["referPatch"] if split else name
                patches.setdefault(whole, []).append(faces)
    pairs = [np.column_stack([faces, halves[high, low]])
             for (low, high), faces in halves.items() if low < high]
    return patches, np.concatenate([np.zeros((0, 2), int), *pairs])


def join(parts: Sequence[PolyMesh], cell_numbers: Array | None,
         face_numbers: Array | None) -> Joined:
    """Join the parts. With decomposePar's addressing, in the original order.

    That counts faces from 1, and negates those that a part has turned round.
    """
    loose = _side_by_side(parts)
    if face_numbers is None:
        face_numbers = 1 + np.arange(len(loose.owner))
    if cell_numbers is None:
        cell_numbers = np.arange(loose.n_cells)

    by_patch, pairs = _sort_faces(parts)
    turned = face_numbers[pairs[:, 0]] < 0
    kept, dropped = np.where(turned[:, None], pairs[:, ::-1], pairs).T
    behind = loose.neighbour.copy()
    behind[kept] = loose.owner[dropped]

    groups = [np.flatnonzero(behind != _NO_CELL)]
    patches: dict[str, dict[str, Any]] = {}
    for name, pieces in by_patch.items():
        start = sum(map(len, groups))
        groups.append(np.concatenate(pieces))
        patches[name] = {**parts[0].patches[name], "nFaces": len(groups[-1]),
                         "startFace": start}
    groups = [group[np.abs(face_numbers[group]).argsort()] for group in groups]
    faces = np.concatenate(groups)

    sizes = np.diff(loose.offsets)[faces]
    offsets = np.append(0, np.cumsum(sizes))
    places = (np.repeat(loose.offsets[faces] - offsets[:-1], sizes)
              + np.arange(offsets[-1]))
    mesh = PolyMesh(loose.points, offsets, loose.vertices[places],
                    cell_numbers[loose.owner[faces]],
                    cell_numbers[behind[groups[0]]], patches)
    return Joined(mesh, parts, cell_numbers.argsort(), faces)
