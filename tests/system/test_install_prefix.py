# SPDX-License-Identifier: GPL-3.0-or-later
"""An installation runs a tutorial after its source folder is gone."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import rhdfoam

TUTORIAL = "riemann2D-I"
NOBODY = 65534


def run(folder, *command, **options):
    result = subprocess.run(command, cwd=folder, text=True, capture_output=True,
                            stdin=subprocess.DEVNULL, **options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


def fresh_environment(home):
    """A new login that knows nothing of this checkout."""
    if os.environ["RHD_OPENFOAM"] == "sourced":
        pytest.skip("a new login would have to source your OpenFOAM")
    return {"PATH": "/usr/bin:/bin", "HOME": str(home)}


def check_installation(prefix, home, *arguments, **user):
    options = {"env": fresh_environment(home), **user}
    said = run(home, prefix / "Allrun", TUTORIAL, *arguments, **options)
    picture = prefix / "tutorials" / TUTORIAL / f"{TUTORIAL}.png"
    assert str(picture) in said
    assert picture.read_bytes().startswith(b"\x89PNG")
    assert picture.with_suffix(".foam").exists()
    table = rhdfoam.Case(picture.parent).diagnostics()
    assert table["time"][-1] == pytest.approx(0.4)
    assert abs(table["massBalance"]).max() < 1e-12

    found = run(home, "bash", "-c", '. "$0"/etc/bashrc; ldd "$(which rhdFoam)"',
                prefix, **options)
    assert f"{prefix}/lib/librhd.so" in found
    assert (prefix / "src/kernels/simd/cpuCheck.H").exists()
    if os.environ["RHD_OPENFOAM"] == "conda":
        assert f"{os.environ['WM_PROJECT_DIR']}/lib/libOpenFOAM.so" in found


def test_installing_a_built_checkout(root, tmp_path):
    # The objects come along with their dates, so this only links
    source, prefix = tmp_path / "source", tmp_path / "prefix"
    shutil.copytree(root, source, symlinks=True, ignore=shutil.ignore_patterns(
        ".git", ".*_cache", "__pycache__", "platforms", "tests"))
    run(source, "./Allwmake", f"-prefix={prefix}")
    shutil.rmtree(source)
    check_installation(prefix, tmp_path, "20", "-np", "2")

    (prefix / "etc/builtWith").write_text("v2006\n")
    said = run(tmp_path, "bash", "-c", '. "$0"/etc/bashrc 2>&1', prefix,
               env=fresh_environment(tmp_path))
    assert (f"built with OpenFOAM v2006, and this shell has "
            f"{os.environ['WM_PROJECT_VERSION']}") in said


@pytest.fixture
def home():
    """Unlike tmp_path, a folder that another user can reach."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name).resolve()


@pytest.mark.full
@pytest.mark.parametrize("origin", ["tarball", "clone"])
def test_installing_from_scratch_without_root(root, home, origin):
    source, prefix = home / "source", home / "prefix"
    if origin == "tarball":
        run(root, "git", "archive", "--prefix=source/", "-o", home / "a.tar", "HEAD")
        run(home, "tar", "-xf", "a.tar")
    else:
        run(home, "git", "clone", root.as_uri(), source)
    user = {}
    if os.geteuid() == 0:
        run(home, "chown", "-R", f"{NOBODY}:{NOBODY}", home)
        user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}

    # With conda, the build makes an environment, which the installation needs
    with_conda = os.environ["RHD_OPENFOAM"] == "conda"
    login = fresh_environment(home)
    if with_conda:
        programs = map(shutil.which, ("micromamba", "mamba", "conda"))
        login.update(RHD_CONDA="yes", CONDA_EXE=next(filter(None, programs), ""))
    run(source, "./Allwmake", "-j", "2", f"-prefix={prefix}", env=login, **user)
    shutil.rmtree(source)
    if not with_conda:
        shutil.rmtree(home / ".cache")
    check_installation(prefix, home, **user)
