# SPDX-License-Identifier: GPL-3.0-or-later
"""Lay panels out, and save them as one picture."""

import io
import math
import sys
from argparse import Namespace
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image  # type: ignore[import]

from ..case import Case
from ..foamfile import FormatError
from . import PlotError
from .options import parse
from .panel import Panel

_DPI = 100
# Pixels round a panel, for its labels and its colour bar
_LEFT, _RIGHT, _BELOW, _ABOVE = 62, 66, 46, 26
_GAP = 8


def _open(path: Path) -> Case:
    if not any(any(path.glob(f"{place}/polyMesh")) for place in
               ("constant", "[-0-9]*", "processor*/*")):
        raise PlotError(f"{path} is not a case with a mesh: "
                        "it has no constant/polyMesh")
    return Case(path)


def _times(case: Case, wanted: Sequence[float] | None) -> list[str]:
    return [case.time_name(time) for time in wanted or ()] or [case.time_name()]


def _panels(picture: Namespace, fields: Sequence[Namespace]) -> list[list[Panel]]:
    cases = [_open(path) for path in picture.cases]
    labels = picture.label or [
        case.path.resolve().name if len(cases) > 1 else "" for case in cases]
    return [[Panel(case, time, label, field)
             for case, label in zip(cases, labels)
             for time in _times(case, field.time)] for field in fields]


def _shared_limits(panels: Sequence[Panel]) -> tuple[float, float]:
    if given := panels[0].options.range:
        return given[0], given[1]
    lows, highs = zip(*(panel.limits() for panel in panels if panel.is_map))
    low, high = min(lows), max(highs)
    # Round-off in a uniform field is not to be drawn as structure
    if high - low <= 1e-12 * abs(high):
        spread = 0.1 * abs(high) or 1
        return low - spread, high + spread
    return low, high


def _columns(count: int, aspect: float) -> int:
    """The full grid whose shape is nearest to that of a screen."""
    def misfit(columns: int) -> float:
        rows = math.ceil(count / columns)
        return abs(math.log(rows * aspect / columns / 0.5)) + rows * columns - count

    return min(range(1, count + 1), key=misfit)


def _draw_graphs(axes: Any, panels: Sequence[Panel]) -> None:
    for panel in panels:
        panel.draw_graph(axes, panel.title if len(panels) > 1 else "rhdFoam")
    if len(panels) == 1:
        axes.set_title(panels[0].title)
    if len(axes.lines) > 1:
        axes.legend(frameon=False)


def _arrange(grid: Sequence[Any], aspects: Sequence[float], columns: int,
             side: float, left: float, right: float) -> None:
    """Size the figure and place its panels, each `side` pixels wide."""
    tops = [0, *accumulate(side * max(aspects[i:i + columns]) + _BELOW + _ABOVE
                           for i in range(0, len(grid), columns))]
    width, height = columns * (left + side + right), tops[-1]
    grid[0].figure.set_size_inches(width / _DPI, height / _DPI)
    for number, (axes, aspect) in enumerate(zip(grid, aspects)):
        row, column = divmod(number, columns)
        tall = side * aspect
        axes.set_position([
            column / columns + left / width, 1 - (tops[row] + _ABOVE + tall) / height,
            side / width, tall / height])


def _overhang(grid: Sequence[Any]) -> tuple[float, float]:
    """The pixels that labels need to the left of a panel, and to its right."""
    boxes = [(axes.bbox, axes.get_tightbbox(for_layout_only=True)) for axes in grid]
    return (max(frame.x0 - whole.x0 for frame, whole in boxes) + _GAP,
            max(whole.x1 - frame.x1 for frame, whole in boxes) + _GAP)


def compose(picture: Namespace, fields: Sequence[Namespace]) -> Figure:
    """The figure: for each field in turn, its cases and times."""
    slots: list[tuple[list[Panel], list[Panel]]] = []
    for panels in _panels(picture, fields):
        if not panels[0].options.overlay:
            slots += [([panel], panels) for panel in panels]
        elif any(panel.is_map for panel in panels):
            raise PlotError("--overlay needs --line or --radial")
        else:
            slots.append((panels, panels))
    aspects = [shown[0].aspect for shown, _ in slots]
    columns = min(picture.columns or _columns(len(slots), max(aspects)), len(slots))
    rows = [max(aspects[i:i + columns]) for i in range(0, len(slots), columns)]

    right = _RIGHT if any(shown[0].is_map for shown, _ in slots) else 14
    side = min(1200 / columns - _LEFT - right, 750, 600 / max(aspects))
    if picture.width:
        side = picture.width / columns - _LEFT - right
    side = max(side, 100)
    figure = Figure(dpi=_DPI)
    grid = [figure.add_subplot() for _ in slots]
    shapes = [aspect if shown[0].is_map else rows[number // columns]
              for number, (aspect, (shown, _)) in enumerate(zip(aspects, slots))]
    _arrange(grid, shapes, columns, side, _LEFT, right)
    for axes, (shown, like) in zip(grid, slots):
        if shown[0].is_map:
            shown[0].draw_map(axes, _shared_limits(like), round(side))
        else:
            _draw_graphs(axes, shown)

    # Long numbers on an axis or a colour bar need more than the usual margins
    before, after = _overhang(grid)
    more_left, more_right = max(before - _LEFT, 0), max(after - right, 0)
    _arrange(grid, shapes, columns, max(side - more_left - more_right, 100),
             _LEFT + more_left, right + more_right)
    return figure


def save(figure: Figure, path: Path) -> None:
    """Write the figure. A PNG gets a palette, which makes it far smaller."""
    if path.suffix != ".png":
        figure.savefig(path)
        return
    pixels = io.BytesIO()
    figure.savefig(pixels, format="png")
    image = Image.open(pixels).convert("RGB")
    red, green, blue = image.split()
    grey = red == green == blue
    image = image.quantize(64, Image.MAXCOVERAGE) if grey else image.quantize(256)
    image.save(path, optimize=True)


def main(arguments: Sequence[str]) -> int:
    """Run rhdPlot, and return its exit status."""
    picture, fields = parse(arguments)
    try:
        with matplotlib.rc_context({"font.size": 8, "axes.titlesize": 9}):
            save(compose(picture, fields), picture.output)
    except (PlotError, FormatError, OSError) as error:
        print(f"rhdPlot: error: {error}", file=sys.stderr)
        return 1
    print(f"Wrote {picture.output}")
    return 0
