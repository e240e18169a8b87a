# SPDX-License-Identifier: GPL-3.0-or-later
"""Benchmarks of the parts of a step, and of what the machine could do."""

import os
import shlex
import subprocess
from argparse import Namespace
from pathlib import Path
from statistics import median

import sampling
from cases import Bench
from rhdfoam import RunError
from timing import heading, row

_FOLDER = Path(__file__).resolve().parent


def _print_limits(bench: Bench) -> None:
    program = bench.folder / "machineLimits"
    flags = shlex.split(os.environ.get("RHD_ARCH_FLAGS", "-march=native"))
    try:
        subprocess.run(["g++", "-std=c++17", "-O3", "-ffp-contract=fast",
                        "-fno-math-errno", *flags, "-I", _FOLDER.parent / "src",
                        _FOLDER / "machineLimits.C", "-o", program], check=True)
        heading("Limit of one core", "Measured")
        print(subprocess.check_output([program], text=True), end="")
    except subprocess.CalledProcessError as error:
        raise RunError(f"machineLimits.C failed: {error}") from error


def kernels(bench: Bench, options: Namespace) -> None:
    """each kernel's share of a step, and the limits of the core"""
    _print_limits(bench)
    heading("Mesh", "Cells", "Kernel", "Share", "ns/cell-step")
    for kind in options.mesh or ["triangles"]:
        for cells in options.cells or [60288]:
            case = bench.rippled_vortex(kind, cells, 3 * options.steps)
            runs = [sampling.shares(case) for _ in range(options.repeats)]
            step = median(1e9 / cost.rate for cost, _ in runs)
            for kernel in runs[0][1]:
                share = median(shares.get(kernel, 0) for _, shares in runs)
                row(kind, case.mesh.n_cells, kernel, f"{share:.0%}",
                    f"{share * step:.0f}")
