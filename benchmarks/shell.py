# SPDX-License-Identifier: GPL-3.0-or-later
"""Blandford and McKee's blast, followed from W = 100 to 5 by refinement."""

import tempfile
from argparse import Namespace

import numpy as np

import timing
from cases import Bench
from refinement import adapted, refine
from rhdfoam import Case, PolyMesh, meshes
from timing import heading, row

_LEVELS, _FIRST_WIDTH = 14, 5e-3
# The shock's W is 100 / age^1.5
_LAST_AGE = 20**(2 / 3)
_BLAST = {"type": "blandfordMcKee", "centre": (0, 0, 0), "rho": 1, "p": 1e-6,
          "energy": 8 * np.pi / 17 * 100**2, "age": 1}


def _base_mesh() -> PolyMesh:
    """From radius 1 on its cells widen as the shell does, with r^4."""
    radii = [0, *(1 - np.geomspace(0.8, _FIRST_WIDTH, 23)), 1]
    while radii[-1] < _LAST_AGE:
        radii.append(radii[-1] + min(_FIRST_WIDTH * radii[-1]**4, 0.4))
    evenly = np.linspace(0, 1, len(radii))
    return meshes.line(len(radii) - 1).mapped(
        lambda x: np.column_stack([np.interp(x[:, 0], evenly, radii), x[:, 1:]]))


def _shock(case: Case, time: str) -> tuple[float, float]:
    """Its W over the law's: by how far it lags behind light, and by the fastest gas."""
    age = 1 + float(time)
    p, r = case.field("p", time), case.mesh_at(time).centres[:, 0]
    lag = age - r[p > p.max() / 2].max()
    law = 100 / age**1.5
    return (np.sqrt((age / lag - 1) / 8) / law,
            np.sqrt(2) * case.field("lorentzFactor", time).max() / law)


def shell(bench: Bench, _: Namespace) -> None:
    """a spherical blast from W = 100 to 5, on 14 levels, against its law"""
    case = Case.create(
        tempfile.mkdtemp(dir=bench.folder), _base_mesh(), _BLAST, gamma=4 / 3,
        end_time=_LAST_AGE - 1, properties={"geometry": "spherical"},
        schemes=bench.schemes,
        control={"maxCo": bench.courant, "writeInterval": (_LAST_AGE - 1) / 128})
    process = timing.rhd_foam(refine(case, _LEVELS).set_fields()).process
    times = case.times()
    ratios = np.array([_shock(case, time) for time in times])
    heading("Base cells", "Most cells", "W by the shock's place", "W by the fastest gas",
            "CPU s", "Adaptations", "Share of adapting")
    count, seconds, _share = adapted(process.log)
    row(_base_mesh().n_cells, max(case.mesh_at(time).n_cells for time in times),
        *(f"{each.min():.3f} to {each.max():.3f}" for each in ratios.T),
        round(process.cpu), count, f"{seconds / process.cpu:.0%}")
