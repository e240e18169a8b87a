# SPDX-License-Identifier: GPL-3.0-or-later
"""Check that each folder of src/ includes only itself and those before it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ORDER = ("kernels/simd", "kernels/physics", "kernels/fluxes",
         "kernels/reconstruction", "kernels/sources", "kernels/stepping",
         "kernels/exact", "input", "models", "mesh", "fields", "profiles", "boundary",
         "functionObjects", "discretisation", "refinement", "solver")


def _rank(path: str) -> int | None:
    return next((i for i, folder in enumerate(ORDER) if path.startswith(f"{folder}/")),
                None)


def faults(src: Path) -> Iterator[str]:
    """A line for each file or include that is out of place."""
    for file in sorted(src.rglob("*.[CH]")):
        name = file.relative_to(src).as_posix()
        rank = _rank(name)
        if rank is None:
            yield f"{name}: its folder is not in .ci/layers.py"
            continue
        for header in re.findall(r'^\s*#\s*include\s*["<](\S+\.H)[">]',
                                 file.read_text(), re.M):
            other = _rank(header)
            if "/" not in header:
                if name.startswith("kernels/"):
                    yield f"{name}: a kernel includes OpenFOAM's {header}"
            elif other is None or not (src / header).exists():
                yield f"{name}: {header} is not in src/"
            elif other > rank:
                yield f"{name}: {header} is in a later folder"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
