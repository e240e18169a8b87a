# SPDX-License-Identifier: GPL-3.0-or-later
"""The lint of the source's layers finds what it should."""

import subprocess
import sys


def test_includes_out_of_order_are_named(root, tmp_path):
    files = {"kernels/simd/Pack.H": "scalar.H", "input/rhdCase.C": "mesh/rhdFrame.H",
             "mesh/rhdFrame.H": "kernels/simd/Pack.H", "solver/old.C": "simd/Pack.H",
             "misc/stray.C": "kernels/simd/Pack.H"}
    for name, header in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f'#include "{header}"\n')
    run = subprocess.run([sys.executable, root / ".ci" / "layers.py", tmp_path],
                         capture_output=True, text=True)
    assert run.returncode == 1
    named = {line.split(":")[0] for line in run.stderr.splitlines()}
    assert named == set(files) - {"mesh/rhdFrame.H"}
