# SPDX-License-Identifier: GPL-3.0-or-later
"""What one run of a program costs, and how such figures are printed."""

import os
import re
import shutil
import statistics
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rhdfoam import Case, RunError


@dataclass(frozen=True)
class Usage:
    """A whole process as the kernel counted it, and its log."""

    cpu: float
    peak_bytes: int
    log: str


@dataclass(frozen=True)
class Cost:
    """A solver's run, with the CPU seconds of its steps and set-up apart."""

    cell_steps: int
    stepping: float
    set_up: float
    process: Usage

    @property
    def rate(self) -> float:
        """Cell-steps per CPU second."""
        return self.cell_steps / measurable(self.stepping)


def measurable(seconds: float) -> float:
    """The duration itself, unless it is lost in the clock's noise."""
    if seconds <= 0:
        raise RunError("the run was too short to time: "
                       "raise --cells or --steps")
    return seconds


def usage(case: Case, *command: str) -> Usage:
    """Run a program under GNU time.

    Python's own getrusage would count the memory it had when it forked.
    """
    log = case.run("time", "-f", "%U %S %M", *command).log
    user, system, kibibytes = log.splitlines()[-1].split()
    return Usage(float(user) + float(system), 1024 * int(kibibytes), log)


def _rewind(case: Case) -> None:
    for pattern in ("[0-9]*", "processor*/[0-9]*", "postProcessing"):
        for written in case.path.glob(pattern):
            if written.name != "0":
                shutil.rmtree(written)


def _solved(log: str) -> tuple[int, float, float]:
    match = re.search(
        r"Solved (\S+) cell-steps in (\S+) CPU s, after (\S+) CPU s", log)
    if not match:
        raise RunError("rhdFoam's log does not end with its totals")
    return round(float(match[1])), float(match[2]), float(match[3])


def rhd_foam(case: Case, wrapper: Sequence[str] = (),
             program: str = "rhdFoam") -> Cost:
    """Run rhdFoam from the start; it reports its own times."""
    _rewind(case)
    process = usage(case, *wrapper, program)
    return Cost(*_solved(process.log), process)


def other_build(case: Case, program: Path) -> Cost:
    """The same for a program whose library is in the lib beside its bin."""
    libraries = f"{program.parents[1] / 'lib'}:{os.environ['LD_LIBRARY_PATH']}"
    return rhd_foam(case, ("env", f"LD_LIBRARY_PATH={libraries}"), str(program))


def rho_central_foam(case: Case) -> Cost:
    """Run rhoCentralFoam. Its first step, a slow one, counts as set-up."""
    process = usage(case, "rhoCentralFoam")
    clock = [float(seconds) for seconds in
             re.findall(r"ExecutionTime = (\S+) s", process.log)]
    return Cost((len(clock) - 1) * case.mesh.n_cells, clock[-1] - clock[0],
                clock[0], process)


def wall_clock(case: Case, ranks: int) -> tuple[int, float]:
    """The steps and elapsed seconds of rhdFoam on a case ready for `ranks`."""
    _rewind(case)
    start = time.perf_counter()
    case.run("rhdFoam", ranks=ranks)
    elapsed = time.perf_counter() - start
    return len(case.diagnostics()["time"]) - 1, elapsed


def seconds_per_step(short: Case, long: Case, ranks: int) -> float:
    """Elapsed, from two runs: their difference is free of set-up and MPI's start."""
    few, brief = wall_clock(short, ranks)
    many, elapsed = wall_clock(long, ranks)
    return measurable(elapsed - brief) / (many - few)


def spread(values: Sequence[float]) -> str:
    """The median of repeated figures, with their range."""
    middle = f"{statistics.median(values):.2f}"
    if len(values) == 1:
        return middle
    return f"{middle} ({min(values):.2f} to {max(values):.2f})"


def heading(*names: str) -> None:
    """Start a Markdown table."""
    print()
    row(*names)
    print("|---" * len(names) + "|")


def row(*cells: object) -> None:
    """Print a table's row at once, since the next may take minutes."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)
