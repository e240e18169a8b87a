# SPDX-License-Identifier: GPL-3.0-or-later
"""What adaptive refinement gains on a uniformly fine mesh."""

import re
import tempfile
from argparse import Namespace
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import radial
import timing
from cases import Bench
from rhdfoam import Case, PolyMesh, meshes, state
from rhdfoam.foamfile import Entries
from timing import heading, row

_RADIUS, _PRESSURES = 0.2, (10, 0.01)
_CORNER = dict.fromkeys(("left", "bottom", "back"), "symmetryPlane")
_BLAST = {"type": "regions",
          "background": {"type": "uniform", "state": state(1, 0, _PRESSURES[1])},
          "regions": {"blast": {"shape": "sphere", "centre": (0, 0, 0),
                                "radius": _RADIUS,
                                "state": state(1, 0, _PRESSURES[0])}}}
_TUBE = {"type": "riemann", "point": (0.5, 0, 0), "normal": (1, 0, 0),
         "left": state(10, 0, 13.3), "right": state(1, 0, 1e-6)}


class _Problem(NamedTuple):
    mesh: Callable[[int], PolyMesh]
    profile: Entries
    levels: int
    end_time: float


def _round(n: int) -> _Problem:
    return _Problem(lambda halvings: meshes.quadrilaterals(
        [n << halvings] * 2, [(0, 0.5)] * 2,
        types={name: _CORNER[name] for name in ("left", "bottom")}), _BLAST, 3, 0.29)


def _ball(n: int) -> _Problem:
    return _Problem(lambda halvings: meshes.hexahedra(
        [n << halvings] * 3, [(0, 0.5)] * 3, types=_CORNER), _BLAST, 2, 0.29)


PROBLEMS = {
    "tube": _Problem(lambda halvings: meshes.triangles(
        1 / 150, ((0, 1), (0, 0.02)), refine=halvings,
        types={"top": "wall", "bottom": "wall"}), _TUBE, 3, 0.4),
    "round": _round(96), "ball": _ball(36),
    "smallRound": _round(64), "smallBall": _ball(20)}


def refine(case: Case, levels: int | str, **rules: object) -> Case:
    """Give a case its dynamicMeshDict."""
    case.write("constant/dynamicMeshDict",
               {"dynamicFvMesh": "rhdRefinement", "maxRefinement": levels, **rules})
    return case


def adapted(log: str) -> tuple[int, float, float]:
    """A run's adaptations, their CPU seconds, and its share of new stencils."""
    count, seconds, percent = re.findall(
        r"mesh (\d+) times in (\S+) CPU s, with new stencils for (\d+)%", log)[0]
    return int(count), float(seconds), int(percent) / 100


def _error(case: Case, name: str) -> float:
    """The mean error of rho."""
    if name == "tube":
        return case.errors()["rho"]["mean"]
    mesh, size = case.mesh_at(), 2 if "round" in name.lower() else 3
    exact = np.interp(np.linalg.norm(mesh.centres[:, :size], axis=1), *radial.blast(
        size, _RADIUS, _PRESSURES, PROBLEMS[name].end_time))
    return float(np.average(np.abs(case.field("rho") - exact), weights=mesh.volumes))


def refinement(bench: Bench, options: Namespace) -> None:
    """error, time and memory with refinement, over those of the finest mesh"""
    heading("Problem", "Levels", "Finest cells", "Cells at the end", "Error",
            "CPU time", "Memory", "Share of adapting")
    for name in options.refined or PROBLEMS:
        problem = PROBLEMS[name]
        coarse, fine = (
            Case.create(tempfile.mkdtemp(dir=bench.folder), problem.mesh(halvings),
                        problem.profile, end_time=problem.end_time,
                        schemes={"flux": "HLLC", **bench.schemes},
                        control={"maxCo": bench.courant})
            for halvings in (0, problem.levels))
        refine(coarse, problem.levels)
        ours, theirs = (timing.rhd_foam(case.set_fields()).process
                        for case in (coarse, fine))
        adapting = adapted(ours.log)[1]
        row(name, problem.levels, fine.mesh.n_cells, coarse.mesh_at().n_cells,
            f"{_error(coarse, name) / _error(fine, name):.2f}",
            f"{ours.cpu / theirs.cpu:.2f}",
            f"{ours.peak_bytes / theirs.peak_bytes:.2f}", f"{adapting / ours.cpu:.0%}")
