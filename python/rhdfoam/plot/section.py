# SPDX-License-Identifier: GPL-3.0-or-later
"""A mesh cut by a coordinate plane, and sampled on pixels or along a line.

A 2D mesh is cut through its middle, so it needs no code of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..foamfile import Array
from ..polymesh import PolyMesh, sum_by
from . import PlotError

# How far a cut steps aside from points that it would hit, in their edges' rises
_ASIDE = 1e-7


def solved_axes(mesh: PolyMesh) -> list[int]:
    """The coordinates along which the solution varies."""
    across: set[int] = set()
    for name, entries in mesh.patches.items():
        if entries["type"] in ("empty", "wedge"):
            normals = mesh.face_geometry[1][mesh.patch_faces(name)]
            across |= set(np.unique(np.abs(normals).argmax(axis=1)))
    return [axis for axis in range(3) if axis not in across]


@dataclass(frozen=True)
class Raster:
    """Pixels: the triangle that each shows (-1 outside), and where in it."""

    triangle: Array
    weights: Array


class Section:
    """Triangles, each from the middle of a cut cell to one of its sides."""

    def __init__(self, mesh: PolyMesh, normal: int,
                 position: float | None = None) -> None:
        self.axes = [axis for axis in range(3) if axis != normal]
        height = mesh.points[:, normal]
        low, high = height.min(), height.max()
        if position is None:
            position = (low + high) / 2
        if not low <= position <= high:
            raise PlotError(f"the slice misses the mesh, whose {'xyz'[normal]} "
                            f"runs from {low:g} to {high:g}")
        face, second = mesh.edges()
        # A plane that lies on faces goes just above them, or else just below
        height = height - position
        margin = _margin(height, mesh.vertices, second)
        height = height - margin if (height > margin).any() else height + margin

        cut = (height[mesh.vertices] > 0) != (height[second] > 0)
        pair = np.sort([mesh.vertices[cut], second[cut]], axis=0)
        _, first, ends = np.unique(pair[0] * len(height) + pair[1],
                                   return_index=True, return_inverse=True)
        a, b = pair[:, first]
        share = (height[a] / (height[a] - height[b]))[:, None]
        flat = mesh.points[:, self.axes]
        self.points: Array = flat[a] + share * (flat[b] - flat[a])

        # A face is crossed an even number of times: each two make a side
        face, ends = face[cut][::2], ends.reshape(-1, 2)
        if not len(face):
            raise PlotError("the slice passes through no cell")
        inner = face < len(mesh.neighbour)
        self.cells: Array = np.concatenate(
            [mesh.owner[face], mesh.neighbour[face[inner]]])
        self.ends: Array = np.concatenate([ends, ends[inner]])
        count = np.maximum(np.bincount(self.cells), 1)[:, None]
        self.middles: Array = sum_by(
            self.cells, self.points[self.ends].mean(axis=1), 0) / count

    def window(self) -> list[float]:
        """The lower left and upper right corners of the section."""
        return [*self.points.min(axis=0), *self.points.max(axis=0)]

    def raster(self, window: Sequence[float], shape: Sequence[int]) -> Raster:
        """Find the triangle under each of `shape` = (wide, high) pixels."""
        low, size = np.array(window[:2]), np.array(shape)
        scale = size / (np.array(window[2:]) - low)
        apex = (self.middles[self.cells] - low) * scale - 0.5
        points = (self.points - low) * scale - 0.5
        a, b = points[self.ends[:, 0]], points[self.ends[:, 1]]

        # Try every pixel in each triangle's bounding box
        first = np.ceil(np.minimum(apex, np.minimum(a, b))).clip(0, size)
        last = np.floor(np.maximum(apex, np.maximum(a, b))).clip(-1, size - 1)
        span = (last - first + 1).clip(0).astype(int)
        count = span.prod(axis=1)
        triangle = np.repeat(np.arange(len(count)), count)
        rank = np.arange(len(triangle)) - (np.cumsum(count) - count)[triangle]
        row, column = np.divmod(rank, span[triangle, 0])
        pixel = first[triangle] + np.column_stack([column, row])
        apex = apex[triangle]
        a, b, d = a[triangle] - apex, b[triangle] - apex, pixel - apex
        with np.errstate(divide="ignore", invalid="ignore"):
            weights = (np.column_stack([_cross(d, b), _cross(a, d)])
                       / _cross(a, b)[:, None])
            inside = (weights > -1e-9).all(axis=1) & (weights.sum(1) < 1 + 1e-9)

        x, y = pixel[inside].astype(int).T
        raster = Raster(np.full(size[::-1], -1), np.zeros((*size[::-1], 2)))
        raster.triangle[y, x] = triangle[inside]
        raster.weights[y, x] = weights[inside]
        return raster

    def image(self, raster: Raster, values: Array, smooth: bool) -> Array:
        """Cell values on pixels, NaN outside; `smooth` interpolates them."""
        own = values[self.cells]
        image = own[raster.triangle]
        if smooth:
            # As ParaView does: to the points first, and from them inwards
            ends = self.ends.ravel()
            at_points = np.bincount(ends, own.repeat(2)) / np.bincount(ends)
            at_ends = at_points[self.ends]
            at_middles = (np.bincount(self.cells, at_ends.mean(axis=1))
                          / np.maximum(np.bincount(self.cells), 1))
            image = at_middles[self.cells[raster.triangle]]
            rise = at_ends[raster.triangle] - image[..., None]
            image = image + (raster.weights * rise).sum(axis=-1)
        return np.where(raster.triangle < 0, np.nan, image)

    def along(self, line: Sequence[float]) -> tuple[Array, Array]:
        """The cells that a line crosses, in order, and how far along, 0 to 1."""
        start = np.array(line[:2])
        step = np.array(line[2:]) - start
        if not step.any():
            raise PlotError("the two ends of --line are the same point")
        offset = _cross(step[None], self.points - start) / (step @ step)
        # A line that lies on sides takes the cells to its left, or else right
        aside = _margin(offset, self.ends.ravel(), self.ends[:, ::-1].ravel())
        for margin in (aside, -aside):
            left = (offset > margin)[self.ends]
            cells = np.unique(self.cells[left[:, 0] != left[:, 1]])
            share = (self.middles[cells] - start) @ step / (step @ step)
            order = share.argsort()
            order = order[(share[order] >= 0) & (share[order] <= 1)]
            if len(order):
                return cells[order], share[order]
        raise PlotError("--line misses the mesh, whose corners are "
                        + " ".join(f"{x:g}" for x in self.window()))


def _margin(height: Array, first: Array, second: Array) -> Array:
    """For each point, a height that is small beside the edges that start there."""
    rises = sum_by(first, np.abs(height[second] - height[first]), len(height))
    margin: Array = _ASIDE * rises / np.maximum(np.bincount(first, None, len(rises)), 1)
    return margin


def _cross(a: Array, b: Array) -> Array:
    product: Array = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    return product
