# SPDX-License-Identifier: GPL-3.0-or-later
"""Join cells, given by their points, into a mesh of the unit cube."""

import itertools
from collections.abc import Sequence

import numpy as np

from .foamfile import Array
from .polymesh import PolyMesh

SIDES = ("left", "right", "bottom", "top", "back", "front")
Faces = Sequence[Sequence[int]]
TETRAHEDRON: Faces = ((0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2))


def prism_faces(sides: int) -> Faces:
    """The faces of a prism: an anticlockwise base, then the points above."""
    base = list(range(sides))
    walls = [(a, b, b + sides, a + sides)
             for a, b in zip(base, base[1:] + [0])]
    return [base[::-1], [a + sides for a in base], *walls]


def lattice(counts: Sequence[int]) -> tuple[Array, Array]:
    """The points of a lattice of cells in the unit box, and their numbers."""
    axes = np.meshgrid(*(np.linspace(0, 1, n + 1) for n in counts),
                       indexing="ij")
    points = np.stack([axis.ravel("F") for axis in axes], axis=1)
    return points, np.arange(len(points)).reshape(axes[0].shape, order="F")


def corners(numbers: Array, steps: Sequence[Sequence[int]]) -> Array:
    """For each lattice cell, its corners at the offsets `steps`."""
    return np.stack([
        numbers[tuple(slice(1, None) if s else slice(-1) for s in step)]
        .ravel("F") for step in steps], axis=1)


def kuhn_tetrahedra(numbers: Array) -> Array:
    """Six tetrahedra for each lattice cell; opposite sides split alike."""
    blocks = []
    for order in itertools.permutations(range(3)):
        moves = np.eye(3, dtype=int)[list(order)]
        path = [[0, 0, 0], *np.cumsum(moves, axis=0).tolist()]
        if np.linalg.det(moves) < 0:
            path[:2] = path[1::-1]
        blocks.append(corners(numbers, path))
    return np.stack(blocks, axis=1).reshape(-1, 4)


def extrude(points: Array, blocks: Sequence[Array],
            layers: int = 1) -> PolyMesh:
    """Stack prisms on blocks of anticlockwise polygons in the unit square."""
    size = len(points)
    height = np.repeat(np.linspace(0, 1, layers + 1), size)
    return assemble(
        np.column_stack([np.tile(points, (layers + 1, 1)), height]),
        [(np.hstack([block, block + size]) + layer * size,
          prism_faces(block.shape[1]))
         for layer in range(layers) for block in blocks])


def assemble(points: Array, blocks: Sequence[tuple[Array, Faces]]) -> PolyMesh:
    """Join blocks of like cells, each with its shape's outward faces."""
    width = max(len(face) for _, shape in blocks for face in shape)
    rows, owners, first = [], [], 0
    for cells, shape in blocks:
        for face in shape:
            rows.append(np.pad(cells[:, face],
                               ((0, 0), (0, width - len(face))),
                               constant_values=-1))
            owners.append(first + np.arange(len(cells)))
        first += len(cells)
    faces, cell = np.concatenate(rows), np.concatenate(owners)

    # Sorting brings the two sides of a face together, the owner's first
    keys = np.sort(faces, axis=1)
    order = np.lexsort((cell, *keys.T))
    twin = np.flatnonzero((keys[order[:-1]] == keys[order[1:]]).all(axis=1))
    inner, outer = order[twin], order[twin + 1]
    upper = np.lexsort((cell[outer], cell[inner]))
    free = np.sort(np.delete(order, np.concatenate([twin, twin + 1])))

    chosen, patches = [inner[upper]], {}
    for number, name in enumerate(SIDES):
        axis, side = divmod(number, 2)
        on_side = (points[faces[free], axis] == side) | (faces[free] < 0)
        found = free[on_side.all(axis=1)]
        patches[name] = {"type": "patch", "nFaces": len(found),
                         "startFace": sum(map(len, chosen))}
        chosen.append(found)
    kept = np.concatenate(chosen)
    used = faces[kept] >= 0
    return PolyMesh(points, np.append(0, np.cumsum(used.sum(axis=1))),
                    faces[kept][used], cell[kept], cell[outer[upper]], patches)
