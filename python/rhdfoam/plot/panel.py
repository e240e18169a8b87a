# SPDX-License-Identifier: GPL-3.0-or-later
"""One panel of a picture: a field of one case at one time."""

from argparse import Namespace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize

from ..case import Case
from ..foamfile import Array
from . import PlotError
from .expression import Fields
from .section import Section, solved_axes

PALETTES = {"colour": "Spectral_r", "greys": "gray_r", "viridis": "viridis"}

_section = lru_cache(maxsize=2)(Section)


def radial_axis(case: Case, time: str | None = None) -> int:
    """The coordinate that is the distance from an axisymmetric case's axis."""
    mesh = case.mesh_at(time)
    solved = solved_axes(mesh)
    for name, entries in mesh.patches.items():
        if entries["type"] == "wedge":
            normal = np.abs(mesh.face_geometry[1][mesh.patch_faces(name)[0]])
            return max(solved, key=lambda axis: float(normal[axis]))
    direction = case.read("constant/rhdProperties", expand=True).get("axis", [])
    if not direction:
        raise PlotError(f"{case.path} is not axisymmetric. Name the coordinate "
                        "to reflect, as in --mirror x")
    return min(solved, key=lambda axis: float(abs(direction[axis])))


class Panel:
    """A map of the field, or a graph along a line, a radius or a 1D mesh."""

    def __init__(self, case: Case, time: str, label: str,
                 options: Namespace) -> None:
        self.case, self.time, self.options = case, time, options
        self.title = ", ".join(filter(None, [label, f"t = {float(time):g}"]))
        self.mesh = case.mesh_at(time)
        self._solved = solved_axes(self.mesh)
        self.is_map = not (options.line or options.radial
                           or len(self._solved) < 2)
        self.values = Fields(case, time).evaluate(options.field)
        if options.exact and self.is_map:
            raise PlotError("--exact needs --line or --radial. For a map of "
                            "the error, use --field 'rho - rhoExact'")
        if options.log and not (self.values > 0).any():
            raise PlotError(f"{options.field} is nowhere positive: leave out --log")

    @cached_property
    def section(self) -> Section:
        """The cut through the mesh that the panel shows."""
        if len(self._solved) < 2:
            raise PlotError(f"{self.case.path} is 1D: leave out --line")
        if len(self._solved) == 2:
            return _section(self.mesh, 3 - sum(self._solved))
        return _section(self.mesh, *(self.options.slice or (2, None)))

    @cached_property
    def _mirrored(self) -> int | None:
        wish = self.options.mirror
        if not wish:
            return None
        axis = (radial_axis(self.case, self.time) if wish == "axis"
                else "xyz".index(wish))
        if axis not in self.section.axes:
            raise PlotError(f"--mirror {wish}: the picture has no {wish}")
        return self.section.axes.index(axis)

    @cached_property
    def _window(self) -> Array:
        corners = np.reshape(self.options.window or self.section.window(), (2, 2))
        if self._mirrored is not None and not self.options.window:
            reach = np.abs(corners[:, self._mirrored]).max()
            corners[:, self._mirrored] = -reach, reach
        return corners

    @property
    def aspect(self) -> float:
        """Height over width. A thin strip is stretched."""
        if not self.is_map:
            return 0.7
        width, height = self._window[1] - self._window[0]
        return float(np.clip(height / width, 0.15, 4))

    def limits(self) -> tuple[float, float]:
        """The least and greatest value that a map can show."""
        shown = self.values[self.section.cells]
        shown = shown[np.isfinite(shown) & ((shown > 0) | (not self.options.log))]
        if not len(shown):
            raise PlotError(f"{self.options.field} has no value in the slice")
        return float(shown.min()), float(shown.max())

    def _image(self, pixels: int) -> Array:
        shape = (pixels, max(2, round(pixels * self.aspect)))
        smooth = not self.options.cells

        def sample(window: Array) -> Array:
            raster = self.section.raster(window.ravel().tolist(), shape)
            return self.section.image(raster, self.values, smooth)

        image = sample(self._window)
        if self._mirrored is not None:
            window = self._window.copy()
            window[:, self._mirrored] = -window[::-1, self._mirrored]
            other = np.flip(sample(window), axis=1 - self._mirrored)
            image = np.where(np.isnan(image), other, image)
        if np.isnan(image).all():
            raise PlotError("--window misses the mesh, whose corners are "
                            + " ".join(f"{x:g}" for x in self.section.window()))
        return image

    def _draw_edges(self, axes: Any) -> None:
        """With a mirror image, only that gets them, and the field stays clear."""
        edges = self.section.points[np.unique(self.section.ends, axis=0)]
        if self._mirrored is not None:
            edges[:, :, self._mirrored] *= -1
        axes.add_collection(LineCollection(edges, colors="black", linewidths=0.12),
                            autolim=False)

    def draw_map(self, axes: Any, limits: tuple[float, float],
                 pixels: int) -> None:
        """Draw colours between `limits`, and contours, `pixels` wide."""
        options, image = self.options, self._image(pixels)
        norm = (LogNorm if options.log else Normalize)(*limits)
        extent = self._window.T.ravel()
        colours = axes.imshow(image, cmap=PALETTES[options.palette], norm=norm,
                              extent=extent, origin="lower", aspect="auto",
                              interpolation="nearest")
        axes.locator_params(axis="x", nbins=min(8, max(3, pixels // 60)))
        axes.set_facecolor("0.8")
        if options.contours and np.nanmin(image) < np.nanmax(image):
            # The field's own extremes would trace the noise of flat regions
            shares = (np.linspace(0, 1, options.contours) if options.range
                      else np.linspace(0, 1, options.contours + 2)[1:-1])
            levels = norm.inverse(shares)
            axes.contour(image, levels, colors="black", linewidths=0.4,
                         linestyles="solid", extent=extent, origin="lower")
        if options.edges:
            self._draw_edges(axes)
        bar = axes.inset_axes([1 + 8 / pixels, 0, 12 / pixels, 1])
        axes.figure.colorbar(colours, cax=bar)
        axes.set(xlabel="xyz"[self.section.axes[0]],
                 ylabel="xyz"[self.section.axes[1]],
                 title=f"{options.field}, {self.title}")

    def _abscissa(self) -> tuple[str, Array, Array]:
        """A graph's label, and its cells and their places, in order."""
        line, centres = self.options.line, self.mesh.centres
        if self.options.radial:
            label = "radius"
            places = np.linalg.norm(centres - self.options.radial, axis=1)
        elif line:
            cells, share = self.section.along(line)
            i = int(abs(line[3] - line[1]) > abs(line[2] - line[0]))
            return ("xyz"[self.section.axes[i]], cells,
                    line[i] + share * (line[i + 2] - line[i]))
        else:
            axis = (self._solved or [0])[0]
            label, places = "xyz"[axis], centres[:, axis]
        cells = places.argsort()
        return label, cells, places[cells]

    def draw_graph(self, axes: Any, name: str) -> None:
        """Draw the cells' values as marks, and the exact ones as a line."""
        options = self.options
        label, cells, places = self._abscissa()
        style = ({"marker": ".", "markersize": 1} if len(cells) > 5000
                 else {"marker": "o", "markersize": 3, "fillstyle": "none"})
        axes.plot(places, self.values[cells], linestyle="none", label=name,
                  markeredgewidth=0.6, **style)
        if options.exact:
            exact = Fields(self.case, self.time, exact=True)
            first = len(axes.lines) == 1
            axes.plot(places, exact.evaluate(options.field)[cells], "k",
                      linewidth=0.8, label="exact" if first else None, zorder=3)
        axes.set(xlabel=label, ylabel=options.field,
                 yscale="log" if options.log else "linear")
        if options.range:
            axes.set_ylim(options.range)
