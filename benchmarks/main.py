# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure rhdFoam, on an otherwise idle machine, and print Markdown tables."""

import argparse
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

import accuracy
import adapting
import blast
import kernels
import model
import refinement
import shell
import shocks
import subcycling
import throughput
from cases import DIMENSIONS, Bench
from rhdfoam import RunError

_BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (
    throughput.speed, throughput.against, throughput.ranks, throughput.scaling,
    accuracy.accuracy, accuracy.schemes, blast.blast, shocks.recovery,
    shocks.repairs, subcycling.subcycling, subcycling.balance, kernels.kernels,
    refinement.refinement, adapting.adapting, shell.shell, model.model)}


def _count(word: str) -> int:
    if not word.isdigit() or int(word) < 1:
        raise argparse.ArgumentTypeError(f"'{word}' is not a positive integer")
    return int(word)


def _entry(word: str) -> tuple[str, str]:
    key, _, value = word.partition("=")
    if not key or not value:
        raise argparse.ArgumentTypeError(f"'{word}' is not like order=5")
    return key, value


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "benchmarks/Allrun", description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="benchmarks:\n" + "\n".join(
            f"  {name:12}{run.__doc__}" for name, run in _BENCHMARKS.items()))
    add = parser.add_argument
    add("benchmark", nargs="?", default="speed", choices=_BENCHMARKS,
        metavar="benchmark", help="one of those below (default: speed)")
    add("--mesh", nargs="+", choices=DIMENSIONS, metavar="KIND",
        help=", ".join(DIMENSIONS))
    add("--problem", nargs="+", choices=subcycling.PROBLEMS, metavar="NAME",
        help="for subcycling and balance: " + ", ".join(subcycling.PROBLEMS))
    add("--refined", nargs="+", choices=refinement.PROBLEMS, metavar="NAME",
        help="for refinement: " + ", ".join(refinement.PROBLEMS))
    add("--cells", nargs="+", type=_count, metavar="N",
        help="rough cell counts; for accuracy, the one to refine from; "
             "for model, those of a rank")
    add("--set", nargs="+", type=_entry, default=[], metavar="KEY=VALUE",
        help="entries of the rhd block of fvSchemes")
    add("--courant", type=float, default=0.8, help="maxCo (default: 0.8)")
    add("--steps", type=_count, default=60,
        help="rough number of steps in a timed run (default: 60)")
    add("--repeats", type=_count, default=3,
        help="runs that a median is taken of (default: 3)")
    add("--ranks", type=_count, default=2, help="for ranks (default: 2)")
    add("--target", type=float, default=6.8e-6,
        help="for accuracy (default: 6.8e-6)")
    add("--peer-cells", type=_count, default=60288, metavar="N",
        help="for accuracy: rhoCentralFoam's triangles (default: 60288)")
    add("--plot", type=Path, default=Path("schemes.png"),
        help="for schemes (default: schemes.png)")
    add("--program", type=lambda word: Path(word).resolve(),
        help="for against: the rhdFoam of another build")
    options = parser.parse_args()
    if options.benchmark == "against" and not (options.program
                                               and options.program.is_file()):
        parser.error("against needs --program, the path of another build's rhdFoam")
    if options.ranks < 2:
        parser.error("--ranks must be at least 2")
    if not (options.courant > 0 and options.target > 0):
        parser.error("--courant and --target must be positive")
    if not options.plot.parent.is_dir():
        parser.error(f"there is no folder {options.plot.parent} for the plot")
    return options


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{model[1] if model else platform.machine()}, "
            f"{os.cpu_count()} cores, "
            f"OpenFOAM {os.environ.get('WM_PROJECT_VERSION')}, "
            f"{os.environ.get('RHD_ARCH_FLAGS', '-march=native')}")


def main() -> None:
    """Run the benchmark that the command line names."""
    options = _options()
    print(_machine(), flush=True)
    with tempfile.TemporaryDirectory(prefix="rhdBenchmark") as folder:
        bench = Bench(Path(folder), dict(options.set), options.courant)
        try:
            _BENCHMARKS[options.benchmark](bench, options)
        except RunError as error:
            sys.exit(f"benchmarks/Allrun: error: {error}")


if __name__ == "__main__":
    main()
