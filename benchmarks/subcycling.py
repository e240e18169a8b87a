# SPDX-License-Identifier: GPL-3.0-or-later
"""What subcycling gains on a blast that starts in the small cells of a mesh."""

import tempfile
from argparse import Namespace
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import timing
from cases import Bench
from rhdfoam import Case, PolyMesh, meshes, state
from rhdfoam.foamfile import Array, Entries
from timing import heading, row, spread

_GRADING = 1000
_ABOUT_X = {"geometry": "axisymmetric", "axis": (1, 0, 0)}


class _Problem(NamedTuple):
    mesh: Callable[[], PolyMesh]
    radius: float
    end_time: float
    properties: Entries = {}


def _spread_out(points: Array) -> Array:
    """Move the unit square's points so that cells grow with the radius."""
    reach = points[:, :2].max(axis=1, keepdims=True)
    points[:, :2] *= (np.expm1(reach * np.log(_GRADING)) / (_GRADING - 1)
                      / np.maximum(reach, 1e-300))
    return points


_WALLS = dict.fromkeys(("left", "bottom", "back"), "symmetryPlane")
_SIDES = {name: _WALLS[name] for name in ("left", "bottom")}
PROBLEMS = {
    "line": _Problem(lambda: meshes.line(4000, grading=_GRADING), 0.002, 0.03,
                     {"geometry": "spherical"}),
    "polar": _Problem(lambda: meshes.sector((300, 48), (0.001, 1), types="wall"),
                      0.002, 0.02, {**_ABOUT_X, "radialAbout": (0, 0, 0)}),
    "triangles": _Problem(lambda: meshes.triangles(1 / 130, types=_SIDES).mapped(
        _spread_out), 0.002, 0.02),
    "quadrilaterals": _Problem(lambda: meshes.quadrilaterals(
        (90, 90), grading=(_GRADING,) * 2, types=_SIDES), 0.002, 0.3),
    "hexahedra": _Problem(lambda: meshes.hexahedra(
        (80, 16, 16), grading=(_GRADING, 1, 1), types=_WALLS), 0.15, 0.05),
    "uniform": _Problem(lambda: meshes.quadrilaterals((200, 200), types=_SIDES),
                        0.2, 0.6)}


def _case(bench: Bench, problem: _Problem, mesh: PolyMesh, switch: str,
          share: float = 1) -> Case:
    """The gas round the blast varies, so that no cell is spared as still."""
    gas = {"type": "formula", "rho": '"1 + 0.1*r"', "U": (0, 0, 0), "p": 0.01}
    blast = {"shape": "sphere", "centre": (0, 0, 0), "radius": problem.radius,
             "state": state(1, 0, 100)}
    return Case.create(
        tempfile.mkdtemp(dir=bench.folder), mesh,
        {"type": "regions", "background": gas, "regions": {"blast": blast}},
        end_time=share * problem.end_time, properties=problem.properties,
        control={"maxCo": bench.courant},
        schemes={**bench.schemes, "subcycling": switch}).set_fields()


def subcycling(bench: Bench, options: Namespace) -> None:
    """a blast on meshes graded 1:1000, with subcycling and without"""
    heading("Mesh", "Cells", "Levels", "Gain by counting", "Gain in CPU time",
            "Share of the count", "Redone steps", "Mean difference of rho")
    for name in options.problem or PROBLEMS:
        mesh = PROBLEMS[name].mesh()
        on, off = (_case(bench, PROBLEMS[name], mesh, switch)
                   for switch in ("yes", "no"))
        runs = [(timing.rhd_foam(on), timing.rhd_foam(off))
                for _ in range(options.repeats)]
        gains = [b.stepping / timing.measurable(a.stepping) for a, b in runs]
        log = runs[0][0].process.log
        counted = runs[0][1].cell_steps / runs[0][0].cell_steps
        table = on.diagnostics()
        row(name, mesh.n_cells, log.count("deltaT/"), f"{counted:.1f}", spread(gains),
            f"{np.median(gains) / counted:.0%}",
            f"{table['redoneSteps'][-1]:.0f} of {len(table['time']) - 1}",
            f"{np.abs(on.field('rho') / off.field('rho') - 1).mean():.1e}")


def balance(bench: Bench, options: Namespace) -> None:
    """the same with subcycling, on one rank and on several by rhdDecompose"""
    heading("Mesh", "Cells", "Speed-up")
    for name in options.problem or ["polar", "triangles"]:
        mesh = PROBLEMS[name].mesh()
        short, long = (_case(bench, PROBLEMS[name], mesh, "yes", share)
                       for share in (0.01, 2))
        for case in (short, long):
            case.write("system/decomposeParDict", {
                "numberOfSubdomains": options.ranks, "method": "manual",
                "coeffs": {"dataFile": '"cellRanks"'}})
            case.run("rhdDecompose")
            case.run("decomposePar")
        row(name, mesh.n_cells, spread([
            timing.seconds_per_step(short, long, 1)
            / timing.seconds_per_step(short, long, options.ranks)
            for _ in range(options.repeats)]))
