# SPDX-License-Identifier: GPL-3.0-or-later
"""Run a program in a case's folder and keep what it said."""

import os
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    """The exit status of a program, and its output and errors as one text."""

    status: int
    log: str


class RunError(RuntimeError):
    """A program that had to succeed did not."""


def run(folder: Path, command: Sequence[str], ranks: int = 1,
        check: bool = True, timeout: float | None = None) -> Run:
    """Run `command` in `folder`, on `ranks` ranks, logging to log.<program>.

    With `check`, a failure raises RunError with the end of the log.
    """
    path = folder / f"log.{Path(command[0]).name}"
    # OpenFOAM trusts PWD over the working directory
    environment = dict(os.environ, PWD=str(folder.resolve()))
    if ranks > 1:
        command = ["mpirun", "-np", str(ranks), *command, "-parallel"]
        for name in ("OMPI_ALLOW_RUN_AS_ROOT",
                     "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
                     "OMPI_MCA_rmaps_base_oversubscribe"):
            environment.setdefault(name, "1")
    with path.open("w") as log, subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
            stdout=log, stderr=subprocess.STDOUT) as process:
        try:
            status = process.wait(timeout)
        finally:
            # Unlike a kill, this lets mpirun take its ranks with it
            process.terminate()
    result = Run(status, path.read_text(errors="replace"))
    if check and status != 0:
        tail = "\n".join(result.log.splitlines()[-30:])
        raise RunError(f"{' '.join(command)} ended with status {status} "
                       f"in {folder}:\n{tail}")
    return result
