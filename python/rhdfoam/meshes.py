# SPDX-License-Identifier: GPL-3.0-or-later
"""Meshes of every kind, with patches left, right, bottom, top, back, front.

The arguments that the builders share:

counts    cells along each side
bounds    (low, high) for each side; the unit interval by default
axes      the coordinates that the sides run along: "xy", "zx", "y", ...
          left and right close the first, bottom and top the second.
          An unsolved direction spans [-0.5, 0.5] and its patches are empty
periodic  the coordinates that wrap round, such as "x" or "xyz"
types     patch types by name, or one type for all that are of type `patch`
jitter    seeded shifts of inner points, as a share of the spacing

PolyMesh.scaled and PolyMesh.mapped change a mesh that is built.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from . import assembly
from .assembly import SIDES
from .foamfile import Array
from .meshtools import coupled, dual, refined, revolved, snapped, through, triangulate
from .polymesh import PolyMesh

__all__ = [
    "hexahedra", "line", "mixed", "polygons", "polyhedra", "prisms",
    "quadrilaterals", "quarter_annulus", "quarter_disc", "refined",
    "revolved", "snapped", "split_hexahedra", "tetrahedra", "triangles",
    "vortex_triangles", "wedge"]

Bounds = Sequence[Sequence[float]]
Types = Mapping[str, str] | str

SQUARE: Bounds = ((0, 1), (0, 1))
CUBE: Bounds = ((0, 1), (0, 1), (0, 1))
_RING = ((0, 0), (1, 0), (1, 1), (0, 1))


def _finish(mesh: PolyMesh, solved: int, axes: str, periodic: str,
            types: Types) -> PolyMesh:
    mesh = mesh.with_types(dict.fromkeys(SIDES[2 * solved:], "empty"))
    mesh = mesh.turned(axes)
    if periodic:
        first = [2 * axes.index(axis) for axis in periodic]
        mesh = coupled(mesh, [(SIDES[i], SIDES[i + 1]) for i in first])
    return mesh.with_types(types)


def _place(mesh: PolyMesh, bounds: Bounds, axes: str, periodic: str,
           types: Types) -> PolyMesh:
    low, high = np.transpose([*bounds, *[(-0.5, 0.5)] * (3 - len(bounds))])
    mesh = replace(mesh, points=(1 - mesh.points) * low + mesh.points * high)
    return _finish(mesh, len(bounds), axes, periodic, types)


def _shake(points: Array, counts: Sequence[int], jitter: float) -> Array:
    inner = ((points > 0) & (points < 1)).all(axis=1, keepdims=True)
    shifts = np.random.default_rng(1).uniform(-jitter, jitter, points.shape)
    moved: Array = points + inner * shifts / np.array(counts)
    return moved


def _graded(points: Array, counts: Sequence[int],
            grading: Sequence[float]) -> Array:
    for axis, (count, ratio) in enumerate(zip(counts, grading)):
        if ratio != 1:
            rate = np.log(ratio) * count / (count - 1)
            stretched = np.expm1(rate * points[:, axis])
            points[:, axis] = stretched / stretched[-1]
    return points


def _unit_squares(counts: Sequence[int], jitter: float) -> tuple[Array, Array]:
    points, numbers = assembly.lattice(counts)
    return _shake(points, counts, jitter), assembly.corners(numbers, _RING)


def _halves(squares: Array) -> Array:
    return squares[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def line(count: int, bounds: Sequence[float] = (0, 1), *, axes: str = "x",
         grading: float = 1, periodic: str = "",
         types: Types = "patch") -> PolyMesh:
    """A 1D mesh. `grading` is the last cell's size over the first's."""
    points, squares = _unit_squares((count, 1), 0)
    mesh = assembly.extrude(_graded(points, [count], [grading]), [squares])
    return _place(mesh, [bounds], axes, periodic, types)


def quadrilaterals(counts: Sequence[int], bounds: Bounds = SQUARE, *,
                   axes: str = "xy", grading: Sequence[float] = (1, 1),
                   skew: float = 0, jitter: float = 0, periodic: str = "",
                   types: Types = "patch") -> PolyMesh:
    """Quadrilaterals. `skew` in [0, 1) bends the grid lines smoothly."""
    points, squares = _unit_squares(counts, jitter)
    points = _graded(points, counts, grading)
    inner = ((points > 0) & (points < 1)).all(axis=1)
    bend = inner * np.sin(2 * np.pi * points).prod(axis=1) / (2 * np.pi)
    mesh = assembly.extrude(points + skew * bend[:, None], [squares])
    return _place(mesh, bounds, axes, periodic, types)


def mixed(counts: Sequence[int], bounds: Bounds = SQUARE, *, axes: str = "xy",
          jitter: float = 0.15, periodic: str = "",
          types: Types = "patch") -> PolyMesh:
    """Quadrilaterals, a seeded half of which are cut into two triangles."""
    points, squares = _unit_squares(counts, jitter)
    cut = np.random.default_rng(2).random(len(squares)) < 0.5
    mesh = assembly.extrude(points, [squares[~cut], _halves(squares[cut])])
    return _place(mesh, bounds, axes, periodic, types)


def polygons(counts: Sequence[int], bounds: Bounds = SQUARE, *,
             axes: str = "xy", jitter: float = 0.1, periodic: str = "",
             types: Types = "patch") -> PolyMesh:
    """An uneven honeycomb, with half cells at the left and right."""
    fine = (2 * counts[0], counts[1])
    points, numbers = assembly.lattice(fine)
    i, j = np.indices(numbers.shape)
    zigzag = np.where((i + j) % 2, -1, 1) * (j > 0) * (j < fine[1])
    points[numbers, 1] += zigzag / (6 * fine[1])
    cells: dict[int, list[Array]] = {}
    for row in range(fine[1]):
        for start in range(-(row % 2), fine[0], 2):
            span = numbers[max(start, 0):start + 3]
            ring = np.concatenate([span[:, row], span[::-1, row + 1]])
            cells.setdefault(len(ring), []).append(ring)
    mesh = assembly.extrude(_shake(points, fine, jitter),
                            [np.array(block) for block in cells.values()])
    return _place(mesh, bounds, axes, periodic, types)


def triangles(h: float, bounds: Bounds = SQUARE, *, refine: int = 0,
              axes: str = "xy", periodic: str = "",
              types: Types = "patch") -> PolyMesh:
    """gmsh triangles of size `h`, each split in four `refine` times."""
    points, cells = triangulate(h, bounds, refine)
    low, high = np.transpose(bounds)
    points = (points - low) / (high - low)
    # gmsh spaces a side's points evenly only to 1e-11, which would keep
    # cyclic halves from matching exactly
    for axis, side in np.ndindex(2, 2):
        on = np.flatnonzero(np.abs(points[:, axis] - side) < 1e-9)
        on = on[points[on, 1 - axis].argsort()]
        points[on, axis] = side
        points[on, 1 - axis] = np.linspace(0, 1, len(on))
    mesh = assembly.extrude(points, [cells])
    return _place(mesh, bounds, axes, periodic, types)


def vortex_triangles(refine: int = 0) -> PolyMesh:
    """The periodic square [-5, 5]^2 in 942 x 4^refine triangles."""
    return triangles(0.5, ((-5, 5), (-5, 5)), refine=refine, periodic="xy")


def hexahedra(counts: Sequence[int], bounds: Bounds = CUBE, *,
              grading: Sequence[float] = (1, 1, 1), jitter: float = 0,
              periodic: str = "", types: Types = "patch") -> PolyMesh:
    """Hexahedra. A `jitter` of up to 0.25 warps their faces."""
    points, numbers = assembly.lattice(counts)
    cells = assembly.corners(numbers, [(*s, k) for k in (0, 1) for s in _RING])
    points = _graded(_shake(points, counts, jitter), counts, grading)
    mesh = assembly.assemble(points, [(cells, assembly.prism_faces(4))])
    return _place(mesh, bounds, "xyz", periodic, types)


def tetrahedra(counts: Sequence[int], bounds: Bounds = CUBE, *,
               jitter: float = 0.15, periodic: str = "",
               types: Types = "patch") -> PolyMesh:
    """Six tetrahedra for each of the `counts` boxes."""
    points, numbers = assembly.lattice(counts)
    mesh = assembly.assemble(
        _shake(points, counts, jitter),
        [(assembly.kuhn_tetrahedra(numbers), assembly.TETRAHEDRON)])
    return _place(mesh, bounds, "xyz", periodic, types)


def prisms(counts: Sequence[int], bounds: Bounds = CUBE, *,
           jitter: float = 0.15, periodic: str = "",
           types: Types = "patch") -> PolyMesh:
    """Two triangular prisms for each of the `counts` boxes."""
    points, squares = _unit_squares(counts[:2], jitter)
    mesh = assembly.extrude(points, [_halves(squares)], counts[2])
    return _place(mesh, bounds, "xyz", periodic, types)


def polyhedra(counts: Sequence[int], bounds: Bounds = CUBE, *,
              jitter: float = 0.1, periodic: str = "",
              types: Types = "patch") -> PolyMesh:
    """polyDualMesh's dual of `tetrahedra`: a cell for each of their points."""
    mesh = dual(tetrahedra(counts, bounds, jitter=jitter))
    return _finish(mesh, 3, "xyz", periodic, types)


def split_hexahedra(counts: Sequence[int], bounds: Bounds = CUBE, *,
                    periodic: str = "", types: Types = "patch") -> PolyMesh:
    """Hexahedra with the middle half of each side split by refineMesh.

    With two counts and two bounds, quadrilaterals in the xy plane.
    """
    bounds = bounds[:len(counts)]
    mesh = (hexahedra(counts, bounds) if len(counts) == 3
            else quadrilaterals(counts, bounds))
    low, high = np.transpose([*bounds, (-1, 1)][:3])
    quarter = (high - low) / 4
    mesh = refined(mesh, low + quarter, high - quarter)
    return _finish(mesh, len(counts), "xyz", periodic, types)


def quarter_annulus(counts: Sequence[int], radii: Sequence[float] = (1, 2), *,
                    types: Types = "patch") -> PolyMesh:
    """Radial by angular quadrilaterals; bottom and top rotate about z."""
    def bend(x: Array) -> Array:
        return np.column_stack([x[:, 0] * np.sin(np.pi / 2 * (1 - x[:, 1])),
                                x[:, 0] * np.sin(np.pi / 2 * x[:, 1]),
                                x[:, 2]])

    mesh = quadrilaterals(counts, (radii, (0, 1))).mapped(bend)
    return coupled(mesh, [("bottom", "top")], (0, 0, 1)).with_types(types)


def sector(counts: Sequence[int], radii: Sequence[float] = (1, 2), *,
           degrees: float = 90, types: Types = "patch") -> PolyMesh:
    """A polar mesh from the x axis towards y, whose cells grow with the radius.

    `left` is the inner arc and `right` the outer; `bottom` lies on the x axis.
    """
    def bend(x: Array) -> Array:
        radius = radii[0] * (radii[1] / radii[0]) ** x[:, 0]
        angle = np.radians(degrees) * x[:, 1]
        return np.column_stack([radius * np.cos(angle), radius * np.sin(angle),
                                x[:, 2]])

    return quadrilaterals(counts, types=types).mapped(bend)


def quarter_disc(count: int, radius: float = 1, *,
                 types: Types = "patch") -> PolyMesh:
    """A square rounded to a quarter disc; bottom and left rotate about z."""
    def round_off(x: Array) -> Array:
        x[:, :2] *= radius * np.sqrt(1 - x[:, 1::-1] ** 2 / 2)
        return x

    mesh = quadrilaterals((count, count)).mapped(round_off)
    return coupled(mesh, [("bottom", "left")], (0, 0, 1)).with_types(types)


def wedge(counts: Sequence[int], bounds: Bounds = SQUARE, *, axes: str = "xy",
          angle: float = 5, types: Types = "patch") -> PolyMesh:
    """A blockMesh wedge: the first side is the radius, the second the axis.

    From radius 0 the cells on the axis collapse, and `left` has no faces.
    For a wedge from extrudeMesh, pass any planar mesh to `revolved`.
    """
    slope = np.tan(np.radians(angle) / 2)
    points = [(bounds[0][i], bounds[1][j], side * slope * bounds[0][i])
              for side in (-1, 1) for i, j in _RING]
    v = [points.index(point) for point in points]
    faces = [(0, 4, 7, 3), (1, 2, 6, 5), (0, 1, 5, 4), (3, 7, 6, 2),
             (0, 3, 2, 1), (4, 5, 6, 7)]
    kinds = ["patch" if bounds[0][0] else "empty", "patch", "patch", "patch",
             "wedge", "wedge"]
    boundary = [
        item for name, kind, face in zip(SIDES, kinds, faces)
        for item in (name, {"type": kind, "faces": [[v[i] for i in face]]})]
    mesh = through(None, [["blockMesh"]], {"system/blockMeshDict": {
        "vertices": points, "boundary": boundary,
        "blocks": ["hex", v, (*counts, 1), "simpleGrading", (1, 1, 1)]}})
    return mesh.turned(axes).with_types(types)
