# SPDX-License-Identifier: GPL-3.0-or-later
"""A model of the parallel efficiency on more ranks than this machine has.

A step on a rank with n cells takes

    n cell + halo(n) (record + 3 bytes/bandwidth) + rounds latency

The first two costs and the halo are measured here. The network is assumed.
"""

import math
import re
from argparse import Namespace
from dataclasses import dataclass
from statistics import median

import timing
from cases import DIMENSIONS, Bench
from rhdfoam import Case, RunError
from timing import heading, row

_LATENCY = 2e-6
_BYTES_PER_SECOND = 1e9
_STAGES = 3
_EXCHANGES = 2 * _STAGES

# One for each stage, two for the step, and one for OpenFOAM's clock
_REDUCTIONS = _STAGES + 3

_CELLS_PER_RANK = (1_000, 10_000, 100_000)
_RANKS = (64, 1024, 16384)


@dataclass(frozen=True)
class Measured:
    """A rank's halo at one size, and the seconds per step of its parts."""

    dimensions: int
    cells: float
    halo: int
    cell: float
    record: float

    def efficiency(self, cells: int, ranks: int) -> float:
        """The share of a step that goes to the cells, with nothing overlapped."""
        halo = self.halo * math.pow(cells / self.cells, 1 - 1 / self.dimensions)
        record_bytes = 32 if self.dimensions == 2 else 64
        exchange = halo * (self.record + _STAGES * record_bytes / _BYTES_PER_SECOND)

        # OpenFOAM may reduce up a tree and down again
        rounds = _EXCHANGES + _REDUCTIONS * 2 * math.log2(ranks)
        work = cells * self.cell
        return work / (work + exchange + rounds * _LATENCY)


def _halo(case: Case, ranks: int) -> int:
    """The most records, of cells and points, that a rank receives in a stage."""
    timing.wall_clock(case, ranks)
    found = re.search(r"Largest halo: (\d+) cells and (\d+) face points",
                      (case.path / "log.rhdFoam").read_text())
    if not found:
        raise RunError("rhdFoam's log does not give its halo")
    return int(found[1]) + int(found[2])


def _measure(bench: Bench, kind: str, cells: int, options: Namespace) -> Measured:
    size = DIMENSIONS[kind]

    # In a periodic box cut once each way, every rank has neighbours all round
    box = bench.rippled_vortex(kind, 2**size * cells, 1)
    halo = _halo(box, box.decompose([2] * size + [1] * (3 - size)))

    # Two ranks that share it in ever more stripes differ only in their halos
    runs, halos = [], []
    place = box.mesh.centres[:, 0].argsort().argsort() / box.mesh.n_cells
    for stripes in (2, 32 if size == 2 else 8):
        short, long = (bench.rippled_vortex(kind, 2**size * cells, steps)
                       for steps in (1, options.steps * (10 if size == 2 else 2)))
        for case in (short, long):
            case.decompose(2, cell_ranks=(stripes * place).astype(int) % 2)
        runs.append((short, long))
        halos.append(_halo(short, 2))
    times = [[timing.seconds_per_step(*pair, 2) for pair in runs]
             for _ in range(options.repeats)]
    few, many = (median(column) for column in zip(*times))
    record = timing.measurable(many - few) / (halos[1] - halos[0])
    cell = (few - record * halos[0]) / (box.mesh.n_cells / 2)
    return Measured(size, box.mesh.n_cells / 2**size, halo, cell, record)


def model(bench: Bench, options: Namespace) -> None:
    """a model of scaling to thousands of ranks, from halos and costs"""
    cells = (options.cells or [4000])[0]
    measured = {kind: _measure(bench, kind, cells, options)
                for kind in options.mesh or ["triangles", "hexahedra"]}
    heading("Mesh", "Cells per rank", "Halo records", "ns/cell-step", "ns/record-step")
    for kind, each in measured.items():
        row(kind, f"{each.cells:.0f}", each.halo, f"{1e9 * each.cell:.0f}",
            f"{1e9 * each.record:.0f}")
    print(f"\nModelled efficiency of three stages, with a latency of "
          f"{1e6 * _LATENCY:g} us and {_BYTES_PER_SECOND / 1e9:g} GB/s for each rank:")
    heading("Mesh", "Cells per rank", *(f"{ranks} ranks" for ranks in _RANKS))
    for kind, each in measured.items():
        for count in _CELLS_PER_RANK:
            row(kind, count, *(f"{each.efficiency(count, ranks):.0%}"
                               for ranks in _RANKS))
