# SPDX-License-Identifier: GPL-3.0-or-later
"""Benchmarks of what an answer costs: the vortex's L1 error in rho at t = 1.

CPU time here is that of the whole rhdFoam process, with its set-up and output.
"""

import itertools
import math
import shutil
from argparse import Namespace
from dataclasses import dataclass, replace
from statistics import median

from matplotlib.figure import Figure

import throughput
import timing
from cases import Bench
from rhdfoam import RunError
from timing import heading, row

_PEER_CELL_STEPS = 12e6
_ORDERS = (1, 2, 3, 4, 5)
_LINE_OF_FLUX = {"HLL": "-o", "HLLC": "--s", "LLF": ":^"}
_MOST_CELLS = 1_000_000


@dataclass(frozen=True)
class Answer:
    """The error on one mesh, and the CPU seconds of the two programs."""

    cells: int
    error: float
    solver: float
    start_fields: float


def answer(bench: Bench, kind: str, cells: int, repeats: int = 1) -> Answer:
    """Solve the vortex on about `cells` cells."""
    case = bench.vortex(kind, cells)
    start_fields = timing.usage(case, "setRhdFields").cpu
    solver = median(timing.rhd_foam(case).process.cpu for _ in range(repeats))
    result = Answer(case.mesh.n_cells, case.errors()["rho"]["L1"], solver,
                    start_fields)
    shutil.rmtree(case.path)
    return result


def _refine_until(bench: Bench, kind: str, cells: int, target: float) -> int:
    """A cell count from `cells` up whose error is just within `target`."""
    while (error := answer(bench, kind, cells).error) > target:
        # Aim by the formal order, in strides short enough to trust it
        growth = (error / target) ** (2 / int(bench.schemes["order"]))
        cells = math.ceil(cells * min(max(growth, 1.05), 3))
        if cells > _MOST_CELLS:
            raise RunError(f"L1 is still {error:.2e}, and the next mesh has "
                           f"{cells} cells: raise the order or --target")
    return cells


def accuracy(bench: Bench, options: Namespace) -> None:
    """CPU time to an L1 of --target, against 12 million peer cell-steps"""
    *_, peer = throughput.side_by_side(bench, "triangles", options.peer_cells,
                                       options)
    budget = _PEER_CELL_STEPS / throughput.median_rate(peer)
    print(f"rhoCentralFoam needs {budget:.2f} CPU s for 12 million cell-steps.")
    bench = replace(bench, schemes={"order": 5, **bench.schemes})
    heading("Mesh", "Order", "Cells", "L1", "rhdFoam, CPU s",
            "setRhdFields, CPU s", "rhdFoam over rhoCentralFoam",
            "Both over rhoCentralFoam")
    for kind in options.mesh or ["quadrilaterals", "triangles"]:
        start = (options.cells or [4096])[0]
        cells = _refine_until(bench, kind, start, options.target)
        best = answer(bench, kind, cells, options.repeats)
        row(kind, bench.schemes["order"], best.cells, f"{best.error:.2e}",
            f"{best.solver:.2f}", f"{best.start_fields:.2f}",
            f"{best.solver / budget:.2f}",
            f"{(best.solver + best.start_fields) / budget:.2f}")


def schemes(bench: Bench, options: Namespace) -> None:
    """error against CPU time for every order and flux, with a plot"""
    kinds = options.mesh or ["triangles"]
    sizes = options.cells or [942, 3768, 15072, 60288]
    figure = Figure(figsize=(6.4 * len(kinds), 4.6), layout="constrained")
    heading("Mesh", "Order", "Flux", "Cells", "L1", "CPU s")
    for kind, axes in zip(kinds, figure.subplots(1, len(kinds),
                                                 squeeze=False)[0]):
        for order, flux in itertools.product(_ORDERS, _LINE_OF_FLUX):
            chosen = replace(bench, schemes={**bench.schemes, "order": order,
                                             "flux": flux})
            answers = [answer(chosen, kind, cells) for cells in sizes]
            for each in answers:
                row(kind, order, flux, each.cells, f"{each.error:.2e}",
                    f"{each.solver:.2f}")
            axes.loglog([each.solver for each in answers],
                        [each.error for each in answers], _LINE_OF_FLUX[flux],
                        color=f"C{order - 1}", markersize=4,
                        label=f"order {order}, {flux}")
        axes.set(title=f"Vortex at t = 1, on {kind}",
                 xlabel="CPU seconds, set-up included",
                 ylabel=r"$L_1$ error of $\rho$")
        axes.grid(alpha=0.3)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(options.plot, dpi=110)
    print(f"\nThe plot is {options.plot}")
