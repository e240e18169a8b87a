# SPDX-License-Identifier: GPL-3.0-or-later
"""The rhdPaper command: run the paper's examples, and tabulate the runs."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

import numpy as np

from .case import Case

# The quickest first
EXAMPLES = ("riemann1D-I", "riemann1D-II", "vortex", "riemann2D-I", "riemann2D-II",
            "multiScale", "riemann1D-III", "shockDiffraction", "doubleMach",
            "forwardStep", "shockVortex", "jet")
_COLUMNS = ("Example", "Variant", "1/h", "Cells", "Steps", "Ranks", "Time (s)",
            "Limited cells, mean", "Limited cells, most", "First-order repairs",
            "Redone steps", "Mass balance", "Energy balance", "CPU per rank (s)")

_DESCRIPTION = """\
Run the paper's examples at the paper's resolution, and write results.md, with a
row for each run, and images/. Repeat the command to resume: finished runs are
skipped, and an interrupted one goes on from its last whole time."""


def runs(folder: Path) -> list[Case]:
    """The cases of a tutorial that has run: its own, then its variants."""
    return [Case(path) for path in (folder, *sorted(folder.glob("variants/*")))]


def choices(case: Case) -> dict[str, str]:
    """The variant, resolution and other entries that Allrun chose."""
    text = (case.path / "system" / "choices").read_text()
    return dict(re.findall(r"^(\w+) (\S+);$", text, re.MULTILINE))


def _solver_seconds(case: Case) -> float:
    """Wall-clock time from the start to the last line of each solver log."""
    total = 0.0
    for log in case.path.glob("log.rhdFoam*"):
        found = re.search(r"^Date +: (.*)\nTime +: (.*)$",
                          log.read_text(errors="replace"), re.MULTILINE)
        if found:
            start = datetime.strptime(" ".join(found.groups()), "%b %d %Y %H:%M:%S")
            total += log.stat().st_mtime - start.timestamp()
    return total


def _cpu_seconds(case: Case) -> str:
    """The first rank's, if one log tells of the whole run."""
    found = re.search(r"^Solved \S+ cell-steps in (\S+) CPU s, after (\S+) CPU s",
                      (case.path / "log.rhdFoam").read_text(errors="replace"),
                      re.MULTILINE)
    if not found or (case.path / "log.rhdFoam.1").exists():
        return ""
    return f"{float(found[1]) + float(found[2]):,.0f}"


def _row(name: str, case: Case) -> list[str]:
    chosen, table = choices(case), case.diagnostics()
    cells = case.mesh.n_cells
    limited = table["limitedCells"][1:] / cells
    return [
        name, chosen["variant"].replace("default", ""),
        str(int(chosen["resolution"]) * int(chosen.get("finer", 1))),
        f"{cells:,}", f"{len(limited):,}", chosen["ranks"],
        f"{_solver_seconds(case):,.0f}",
        f"{limited.mean():.3%}", f"{limited.max():.3%}",
        *(f"{table[key][-1]:,.0f}" for key in ("firstOrderCells", "redoneSteps")),
        *(f"{np.abs(table[key]).max():.0e}"
          for key in ("massBalance", "energyBalance")),
        _cpu_seconds(case)]


def _write_table(output: Path) -> None:
    lines = ["| " + " | ".join(_COLUMNS) + " |\n",
             "|---|---|" + "--:|" * (len(_COLUMNS) - 2) + "\n"]
    lines += [path.read_text() for name in EXAMPLES
              if (path := output / name / "rows.md").exists()]
    (output / "results.md").write_text("".join(lines))


def _run(name: str, arguments: Sequence[str], output: Path) -> bool:
    project = Path(os.environ["RHDFOAM_DIR"])
    folder = output / name
    if not folder.exists():
        # Renamed only once clean, so that no other run is mistaken for ours
        fresh = shutil.copytree(project / "tutorials" / name,
                                output / f".{name}", dirs_exist_ok=True)
        subprocess.run([fresh / "Allclean"], check=True)
        fresh.rename(folder)
    if subprocess.run([folder / "Allrun", "-resume", *arguments]).returncode:
        return False
    (folder / "rows.md").write_text("".join(
        "| " + " | ".join(_row(name, case)) + " |\n" for case in runs(folder)))
    shutil.copy(folder / f"{name}.png", output / "images")
    _write_table(output)
    return True


def main(arguments: Sequence[str]) -> int:
    """Run rhdPaper, and return its exit status."""
    parser = argparse.ArgumentParser("rhdPaper", description=_DESCRIPTION)
    parser.add_argument(
        "examples", nargs="*", default=EXAMPLES, metavar="example[:argument,...]",
        help=f"by default all: {', '.join(EXAMPLES)}. The arguments go to the "
             "tutorial's Allrun, as in jet:16 or forwardStep:v0.99,order=5")
    parser.add_argument("-o", "--output", type=Path, default=Path("paperRuns"),
                        metavar="FOLDER", help="by default paperRuns")
    parser.add_argument("-np", "--ranks", default="2", metavar="N",
                        help="by default 2")
    options = parser.parse_intermixed_args(arguments)
    if "RHDFOAM_DIR" not in os.environ:
        parser.error("source etc/bashrc first")
    wanted = [re.split("[:,]", example) for example in options.examples]
    for name, *_ in wanted:
        if name not in EXAMPLES:
            parser.error(f"no example '{name}'. Choose from {', '.join(EXAMPLES)}")

    output = options.output.resolve()
    try:
        (output / "images").mkdir(parents=True, exist_ok=True)
        failed = [name for name, *rest in wanted
                  if not _run(name, ["paper", "-np", options.ranks, *rest], output)]
    except KeyboardInterrupt:
        print("rhdPaper: stopped. The same command resumes.", file=sys.stderr)
        return 130
    except OSError as error:
        print(f"rhdPaper: error: {error}", file=sys.stderr)
        return 1
    if len(failed) < len(wanted):
        print(f"Table: {output / 'results.md'}")
    if failed:
        print(f"rhdPaper: error: failed: {', '.join(failed)}", file=sys.stderr)
    return int(bool(failed))
