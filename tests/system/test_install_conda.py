# SPDX-License-Identifier: GPL-3.0-or-later
"""The route without root: choosing, making and using a conda environment."""

import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from flows import assert_identical, wave
from scripts import shell, write, write_programs

conda_only = pytest.mark.skipif(os.environ.get("RHD_OPENFOAM") != "conda",
                                reason="about conda's OpenFOAM")

# Leaves what conda would of each package named, and says how it was called
MOCK_CONDA = r"""
echo "${0##*/} $*"
while [ "$1" != --prefix ]; do shift; done
mkdir -p "$2"/{conda-meta,lib/mpich,etc/conda/activate.d}
touch "$2"/lib/{libOpenFOAM.so,mpich/libPstream.so}
for package in "${@:6}"; do touch "$2/conda-meta/${package%=*}-1-0.json"; done
echo 'export WM_PROJECT_DIR=$CONDA_PREFIX WM_PROJECT_VERSION=v2412 WM_OPTIONS=Opt
export FOAM_{,USER_}LIBBIN=$CONDA_PREFIX/lib FOAM_{,USER_}APPBIN=$CONDA_PREFIX/bin
' > "$2/etc/conda/activate.d/openfoam_activate.sh"
"""


@pytest.fixture
def login(root, tmp_path):
    """Runs a script as a new user of a machine that has no OpenFOAM."""
    def run(script, conda="micromamba", groups="users", debian=False, **programs):
        mocks = {"id": f'[ "$1" = -u ] && echo 1000 || echo {groups}',
                 "dpkg-query": "printf installed" if debian else "exit 1",
                 "apt-get": "echo apt-get", "sudo": "echo sudo",
                 **({conda: MOCK_CONDA} if conda else {}), **programs}
        shutil.rmtree(tmp_path / "bin", ignore_errors=True)
        write_programs(tmp_path / "bin", mocks)
        return shell('env -i HOME="$DIR" PATH="$DIR/bin:/usr/bin:/bin" '
                     'bash -ec "$SCRIPT"', root, DIR=tmp_path, SCRIPT=script)

    return run


@pytest.mark.parametrize("machine, setting, chosen", [
    ({}, "", "conda"),
    ({"groups": "users sudo"}, "", "debian"),
    ({"debian": True}, "", "debian"),
    ({"debian": True}, "RHD_CONDA=yes", "conda"),
    ({}, "RHD_CONDA=no", "debian")])
def test_which_openfoam_is_chosen(login, machine, setting, chosen):
    result = login(f'{setting}\n. etc/bashrc; echo "$RHD_OPENFOAM"', **machine)
    assert result.stdout == f"{chosen}\n"


@pytest.mark.parametrize("conda", ["conda", "mamba", "micromamba"])
def test_without_apt_the_environment_is_made_once(login, conda, root, tmp_path):
    prefix = tmp_path / ".cache/rhdFoam/conda"
    listed = (root / "environment.yml").read_text().split("dependencies:")[1]
    packages = " ".join(re.findall(r"^  - (\S+)$", listed, re.MULTILINE))
    said = login('. etc/functions; setUp build; echo "$WM_PROJECT_DIR"', conda)
    assert said.stdout.splitlines()[1:] == [
        f"{conda} create --yes --quiet --prefix {prefix} --override-channels "
        f"--channel conda-forge {packages}", str(prefix)]
    assert login("etc/setup build run test", conda).stdout == ""

    (prefix / "conda-meta/gmsh-1-0.json").unlink()
    assert f"gmsh\n{conda} install " in login("etc/setup run", conda).stdout


def test_a_failure_of_conda_is_reported(login):
    result = login("etc/setup build", micromamba="exit 1")
    assert result.returncode == 1 and "what micromamba reports" in result.stdout


def test_nothing_is_made_if_installing_is_off(login, tmp_path):
    result = login("RHD_INSTALL_PACKAGES=no etc/setup build")
    assert result.returncode == 1 and "environment.yml" in result.stdout
    assert not (tmp_path / ".cache").exists()


def test_an_environment_of_the_user_is_only_checked(login, tmp_path):
    mine = tmp_path / "mine"
    login("micromamba --prefix ~/mine a b c openfoam cxx-compiler make eigen muparser")
    write(mine, {"lib/dummy/libPstream.so": ""})
    before = sorted(mine.rglob("*"))
    active = "CONDA_PREFIX=~/mine; . ~/mine/etc/conda/activate.d/*; "

    said = login(active + "etc/setup build; . etc/bashrc; echo $RHD_MPI_LIBBIN "
                 "$RHD_APPBIN $RHD_LIBBIN $FOAM_USER_APPBIN $FOAM_USER_LIBBIN",
                 debian=True)
    mpi, *targets = said.stdout.split()
    assert mpi == str(mine / "lib/mpich") and len(targets) == 4
    assert not any(Path(folder).is_relative_to(mine) for folder in targets)

    refusal = login(active + "etc/setup run")
    assert refusal.returncode == 1
    assert f"conda install -p {mine} -c conda-forge gmsh python" in refusal.stdout
    assert sorted(mine.rglob("*")) == before


@conda_only
def test_no_library_but_libc_comes_from_the_system(root):
    found = shell('ldd "$(command -v rhdFoam)"', root).stdout
    paths = [Path(path) for path in re.findall(r"=> (\S+)", found)]
    outside = {path.name.split(".")[0] for path in paths if not any(
        path.is_relative_to(os.environ[name])
        for name in ("WM_PROJECT_DIR", "RHD_LIBBIN"))}
    assert outside <= {"libc", "libm", "libdl", "libpthread", "librt", "libutil",
                       "libresolv", "libmvec"}
    assert "libmpi.so" in found and "/dummy/" not in found


@conda_only
def test_scotch_and_the_tools_of_openfoam_work_in_parallel(solved, new_case, meshes):
    problem = meshes.mixed((8, 6), periodic="x"), wave(0.5, (1, 0, 0))
    case = new_case(*problem, end_time=0.05).set_fields()
    case.run("rhdFoam", ranks=case.decompose(3, "scotch"))
    case.run("reconstructPar")
    assert_identical(case, solved(*problem, end_time=0.05))

    assert "Mesh OK" in case.run("checkMesh", ranks=3).log
    case.update("system/decomposeParDict", method="ptscotch")
    case.run("redistributePar", "-overwrite", "-latestTime", ranks=3)


@conda_only
def test_mpich_loses_no_error_of_a_rank(new_case, meshes):
    case = new_case(meshes.line(20))
    case.set_values("p", np.where(np.arange(20) == 17, -1.0, 1.0))
    case.decompose(2)
    # Left to itself, mpirun drops the message from about one run in ten
    for _ in range(20):
        run = case.run("rhdFoam", ranks=2, check=False, timeout=120)
        assert run.status == 1 and "p is -1" in run.log
