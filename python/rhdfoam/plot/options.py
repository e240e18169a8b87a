# SPDX-License-Identifier: GPL-3.0-or-later
"""rhdPlot's command line."""

import re
from argparse import (ArgumentParser, ArgumentTypeError, Namespace,
                      RawDescriptionHelpFormatter)
from collections.abc import Sequence
from pathlib import Path

from .panel import PALETTES

_DESCRIPTION = """\
Draw the fields of 1D, 2D and axisymmetric cases, and slices of 3D ones.

Each --field makes a panel for every case and time. A panel option applies to
the --field before it, or to all if it comes before the first.

A field is a name (rho), a component (Ux), a coordinate (x), or an expression
of them with + - * / ^, ln, log10, exp, sqrt, mag, grad (the gradient's size)
and schlieren."""

_EXAMPLES = """\
examples:
  rhdPlot -f 'ln(rho)' --contours 25
  rhdPlot --line 0 0 1 0 --exact -f rho -f Ux -f p --log
  rhdPlot jet --mirror -t 60 80 100 -f 'schlieren(ln(rho))' --palette greys
  rhdPlot coarse fine --radial 0 0 0 --overlay -o both.png"""


def _plane(text: str) -> tuple[int, float]:
    axis, _, position = text.partition("=")
    try:
        return ["x", "y", "z"].index(axis), float(position)
    except ValueError:
        raise ArgumentTypeError(f"write '{text}' like z=0.5") from None


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


def _parser() -> ArgumentParser:
    parser = ArgumentParser("rhdPlot", description=_DESCRIPTION, epilog=_EXAMPLES,
                            formatter_class=RawDescriptionHelpFormatter,
                            allow_abbrev=False)
    add = parser.add_argument
    add("cases", nargs="*", type=Path, metavar="case",
        help="case folders; by default this one")
    add("-o", "--output", type=Path, default=Path("plot.png"), metavar="FILE",
        help="a .png, .pdf or .svg file; by default plot.png")
    add("--label", action="append", help="a case's name; give one for each")
    add("--columns", type=_count, metavar="N", help="panels in a row")
    add("--width", type=_count, metavar="PIXELS", help="the picture's width")

    add = parser.add_argument_group("panel options").add_argument
    corners = ("X0", "Y0", "X1", "Y1")
    add("-f", "--field", default="rho", help="what to draw; by default rho")
    add("-t", "--time", nargs="+", type=float, help="by default the latest")
    add("--log", action="store_true", help="a logarithmic scale")
    add("--range", nargs=2, type=float, metavar=("LOW", "HIGH"),
        help="the ends of the scale, and the first and last contour")
    add("--contours", type=_count, metavar="N", help="equally spaced contours")
    add("--palette", choices=PALETTES, default="colour")
    add("--edges", action="store_true", help="draw the cells' outlines")
    add("--cells", action="store_true",
        help="one flat colour for each cell, not interpolated")
    add("--window", nargs=4, type=float, metavar=corners, help="a close-up")
    add("--mirror", nargs="?", const="axis", choices=["axis", "x", "y", "z"],
        help="add the mirror image about the axis, or about x = 0 and so on")
    add("--slice", type=_plane, metavar="z=0.5",
        help="the plane to show of a 3D case; by default the middle in z")
    add("--line", nargs=4, type=float, metavar=corners,
        help="a graph of the cells on a line in the picture's plane")
    add("--radial", nargs=3, type=float, metavar=("X", "Y", "Z"),
        help="a graph of all cells against their distance from a point")
    add("--exact", action="store_true",
        help="add to a graph what `rhdError -write` wrote")
    add("--overlay", action="store_true", help="all cases and times in one graph")
    return parser


def parse(arguments: Sequence[str]) -> tuple[Namespace, list[Namespace]]:
    """The options of the picture, and those of each field."""
    parser = _parser()
    groups: list[list[str]] = [[]]
    for word in arguments:
        if word == "-f" or word.partition("=")[0] == "--field":
            groups.append([])
        # argparse takes -1e-3 for an option unless it holds a space
        groups[-1].append(" " + word if re.match(r"-[\d.]", word) else word)
    picture = parser.parse_intermixed_args(sum(groups, []))
    picture.cases = picture.cases or [Path(".")]
    fields = [parser.parse_intermixed_args(groups[0] + group)
              for group in groups[1:] or [[]]]

    if picture.label and len(picture.label) != len(picture.cases):
        parser.error("give one --label for each case")
    if picture.output.suffix not in (".png", ".pdf", ".svg"):
        parser.error("--output must end in .png, .pdf or .svg")
    for field in fields:
        if field.range and not field.range[0] < field.range[1]:
            parser.error("--range needs LOW below HIGH")
        if field.range and field.log and field.range[0] <= 0:
            parser.error("--range must be positive with --log")
        box = field.window
        if box and not (box[0] < box[2] and box[1] < box[3]):
            parser.error("--window needs the lower left corner, then the upper right")
    return picture, fields
