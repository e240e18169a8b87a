# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of the set-up scripts share."""

import os
import subprocess


def shell(script, folder, **variables):
    return subprocess.run(
        ["bash", "-ec", script], cwd=folder, text=True,
        env={**os.environ, **{k: str(v) for k, v in variables.items()}},
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT)


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def write_programs(folder, scripts):
    """Stand-ins for programs, in bash."""
    for name, script in scripts.items():
        write(folder, {name: f"#!/bin/bash\n{script}\n"})
        (folder / name).chmod(0o755)
