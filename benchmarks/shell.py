# SPDX-License-Identifier: GPL-3.0-or-later
"""Blandford and McKee's blast, followed from W = 100 to 5 by refinement."""

import tempfile
from argparse import Namespace

import numpy as np

import timing
from cases import Bench
from refinement import adapted, refine
from rhdfoam import Case, meshes
from timing import heading, row

# The shell widens as age^4, so it has ever more cells although levels are given up
_LEVELS = '"18.99 - 3.2*log(1 + t)/log(2)"'
# The shock's W is 100 / age^1.5
_LAST_AGE = 20**(2 / 3)
_BLAST = {"type": "blandfordMcKee", "centre": (0, 0, 0), "rho": 1, "p": 1e-6,
          "energy": 8 * np.pi / 17 * 100**2, "age": 1}


def _shock(case: Case, time: str) -> tuple[float, float, float]:
    """The law's W, and over that ours: by the lag behind light, and by the gas."""
    age = 1 + float(time)
    p, r = case.field("p", time), case.mesh_at(time).centres[:, 0]
    lag = age - r[p > p.max() / 2].max()
    law = 100 / age**1.5
    return (law, np.sqrt((age / lag - 1) / 8) / law,
            np.sqrt(2) * case.field("lorentzFactor", time).max() / law)


def shell(bench: Bench, _: Namespace) -> None:
    """a spherical blast from W = 100 to 5, on up to 18 levels, against its law"""
    span = _LAST_AGE - 1
    case = Case.create(
        tempfile.mkdtemp(dir=bench.folder), meshes.line(64, (0, 7.5)), _BLAST,
        gamma=4 / 3, end_time=span, properties={"geometry": "spherical"},
        schemes=bench.schemes,
        control={"maxCo": bench.courant, "writeInterval": span / 128})
    refine(case, _LEVELS, fields=["p"])
    process = timing.rhd_foam(case.set_fields()).process
    times = case.times()
    law, *ratios = np.transpose([_shock(case, time) for time in times])
    heading("The law's W", "By the shock's place", "By the fastest gas")
    for high, low in ((100, 20), (20, 10), (10, 5)):
        within = (law < high + 0.01) & (law > low - 0.01)
        found = (each[within] for each in ratios)
        row(f"{high} to {low}", *(f"{x.min():.3f} to {x.max():.3f}" for x in found))
    count, seconds, _share = adapted(process.log)
    heading("Most cells", "CPU s", "Adaptations", "Share of adapting")
    row(max(case.mesh_at(time).n_cells for time in times), round(process.cpu), count,
        f"{seconds / process.cpu:.0%}")
