# SPDX-License-Identifier: GPL-3.0-or-later
"""Benchmarks of the cost of a step: against a peer, by ranks and by size."""

from argparse import Namespace
from statistics import median

import timing
from cases import DIMENSIONS, Bench
from timing import Cost, heading, row, spread


def side_by_side(bench: Bench, kind: str, cells: int,
                 options: Namespace) -> tuple[int, list[Cost], list[Cost]]:
    """The cell count, and the costs of rhdFoam and rhoCentralFoam.

    The two take turns, so that a change in the machine's load hits both.
    """
    case = bench.rippled_vortex(kind, cells, options.steps)
    peer = bench.peer(kind, case, options.steps)
    ours, theirs = [], []
    for _ in range(options.repeats):
        ours.append(timing.rhd_foam(case))
        theirs.append(timing.rho_central_foam(peer))
    return case.mesh.n_cells, ours, theirs


def median_rate(costs: list[Cost]) -> float:
    """Cell-steps per CPU second, over repeated runs."""
    return median(cost.rate for cost in costs)


def speed(bench: Bench, options: Namespace) -> None:
    """cell-steps per CPU second, against rhoCentralFoam"""
    heading("Mesh", "Cells", "rhdFoam, million cell-steps/s",
            "rhoCentralFoam, million cell-steps/s", "Ratio")
    for kind in options.mesh or ["triangles"]:
        for cells in options.cells or [60288]:
            count, ours, theirs = side_by_side(bench, kind, cells, options)
            row(kind, count, f"{median_rate(ours) / 1e6:.2f}",
                f"{median_rate(theirs) / 1e6:.2f}",
                spread([a.rate / b.rate for a, b in zip(ours, theirs)]))


def against(bench: Bench, options: Namespace) -> None:
    """speed, set-up and memory, against the build of --program"""
    heading("Mesh", "Cells", "ns/cell-step", "Speed, times the other's",
            "Set-up, s per million cells", "Set-up, times the other's",
            "kB/cell", "The other's")
    for kind in options.mesh or DIMENSIONS:
        for cells in options.cells or [64000]:
            case = bench.rippled_vortex(kind, cells, options.steps)
            pairs = [(timing.rhd_foam(case), timing.other_build(case, options.program))
                     for _ in range(options.repeats)]
            count = case.mesh.n_cells
            ours = [pair[0] for pair in pairs]
            row(kind, count, f"{1e9 / median_rate(ours):.0f}",
                spread([a.rate / b.rate for a, b in pairs]),
                f"{1e6 * median(cost.set_up for cost in ours) / count:.1f}",
                spread([a.set_up / timing.measurable(b.set_up) for a, b in pairs]),
                *(f"{cost.process.peak_bytes / count / 1e3:.2f}" for cost in pairs[0]))


def ranks(bench: Bench, options: Namespace) -> None:
    """elapsed time per step on several ranks, against one"""
    heading("Mesh", "Cells", "1 rank, ms/step",
            f"{options.ranks} ranks, ms/step", "Speed-up")
    for kind in options.mesh or ["triangles"]:
        for cells in options.cells or [241152]:
            short, long = (bench.rippled_vortex(kind, cells, steps)
                           for steps in (1, 3 * options.steps))
            short.decompose(options.ranks)
            long.decompose(options.ranks)
            per_step: dict[int, list[float]] = {1: [], options.ranks: []}
            for _ in range(options.repeats):
                for count, times in per_step.items():
                    times.append(1e3 * timing.seconds_per_step(short, long, count))
            one, several = per_step.values()
            row(kind, long.mesh.n_cells, f"{median(one):.1f}",
                f"{median(several):.1f}",
                spread([a / b for a, b in zip(one, several)]))


def scaling(bench: Bench, options: Namespace) -> None:
    """set-up time, peak memory and cost per cell-step, by mesh size"""
    heading("Mesh", "Cells", "Set-up, CPU s per million cells",
            "Peak memory, kB/cell", "ns/cell-step", "Against the first size")
    for kind in options.mesh or ["triangles", "hexahedra"]:
        first = 0.0
        for cells in options.cells or [100_000, 300_000, 1_000_000]:
            # Every size does the work of --steps steps on 200,000 cells
            steps = max(options.steps * min(200_000 / cells, 2), 10)
            case = bench.rippled_vortex(kind, cells, steps)
            costs = [timing.rhd_foam(case) for _ in range(options.repeats)]
            count, rate = case.mesh.n_cells, median_rate(costs)
            first = first or rate
            set_up = median(cost.set_up for cost in costs)
            peak = max(cost.process.peak_bytes for cost in costs)
            row(kind, count, f"{1e6 * set_up / count:.1f}",
                f"{peak / count / 1e3:.2f}", f"{1e9 / rate:.0f}",
                f"{first / rate:.2f}")
