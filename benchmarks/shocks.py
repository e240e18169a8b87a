# SPDX-License-Identifier: GPL-3.0-or-later
"""Benchmarks on the Riemann problems, where robustness has its price."""

from argparse import Namespace
from dataclasses import replace
from statistics import median

import sampling
import timing
from cases import Bench
from throughput import median_rate
from timing import Cost, heading, row

_TUBES = ("riemann1D-I", "riemann1D-II")
_QUADRANTS = ("riemann2D-I", "riemann2D-II")
_CELLS = 23_000
_ALGORITHMS = ("Newton", "hybrid", "fixedPoint", "bisection")


def recovery(bench: Bench, options: Namespace) -> None:
    """the cost of a step with each pressure recovery, and its share"""
    heading("Problem", "Cells", "Recovery", "ns/cell-step", "Against Newton",
            "Share of the recovery")
    for cells in options.cells or [_CELLS]:
        cases = {name: bench.riemann(name, cells)
                 for name in _TUBES + _QUADRANTS}
        cases["vortex"] = bench.rippled_vortex("triangles", cells,
                                               options.steps)
        for problem, case in cases.items():
            costs: dict[str, list[Cost]] = {name: [] for name in _ALGORITHMS}
            shares: dict[str, list[float]] = {name: [] for name in _ALGORITHMS}
            for name in _ALGORITHMS * options.repeats:
                case.update("system/fvSolution", rhd={"recovery": name})
                cost, of_kernels = sampling.shares(case)
                costs[name].append(cost)
                shares[name].append(of_kernels[sampling.RECOVERY])
            rates = {name: median_rate(runs) for name, runs in costs.items()}
            for name, rate in rates.items():
                row(problem, case.mesh.n_cells, name, f"{1e9 / rate:.0f}",
                    f"{rates['Newton'] / rate:.2f}", f"{median(shares[name]):.0%}")


def repairs(bench: Bench, options: Namespace) -> None:
    """the cost of redone steps and first-order repairs"""
    print("The extra cost is per accepted step, against half the Courant "
          "number.")
    heading("Problem", "Cells", "Courant", "Steps", "Redone steps",
            "First-order cells", "ns/cell-step", "Extra cost")
    gentle = replace(bench, courant=bench.courant / 2)
    for cells in options.cells or [_CELLS]:
        for problem in _QUADRANTS:
            cases = [each.riemann(problem, cells)
                     for each in (gentle, bench)]
            runs = [[timing.rhd_foam(case) for case in cases]
                    for _ in range(options.repeats)]
            rates = [median_rate(list(costs)) for costs in zip(*runs)]
            for each, case, rate in zip((gentle, bench), cases, rates):
                table = case.diagnostics()
                row(problem, case.mesh.n_cells, each.courant,
                    len(table["time"]) - 1, int(table["redoneSteps"][-1]),
                    int(table["firstOrderCells"][-1]), f"{1e9 / rate:.0f}",
                    f"{rates[0] / rate - 1:+.1%}")
