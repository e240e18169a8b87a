# SPDX-License-Identifier: GPL-3.0-or-later
"""The set-up scripts, the build rules and the check of the CPU."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

import pytest

x86_only = pytest.mark.skipif(platform.machine() != "x86_64",
                              reason="about x86 instruction sets")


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


def set_up_with_mock_apt(root, folder, missing, user=0, install_status=0):
    """etc/setup on a machine whose `apt-get update` always partly fails."""
    mocks = {
        "dpkg-query": f'case " {missing} " in *" ${{@: -1}} "*) exit 1;; esac\n'
                      "echo installed",
        "apt-get": 'echo "apt-get $*"; [[ $* != *update ]] || exit 100\n'
                   f"exit {install_status}",
        "sudo": 'echo -n "sudo "; exec "$@"',
        "id": f"echo {user}"}
    for name, script in mocks.items():
        write(folder, {name: f"#!/bin/bash\n{script}\n"})
        (folder / name).chmod(0o755)
    return shell("etc/setup run test", root, RHD_INSTALL_PACKAGES="yes",
                 PATH=f"{folder}:{os.environ['PATH']}")


def test_setup_does_nothing_when_all_is_there(root, tmp_path):
    result = set_up_with_mock_apt(root, tmp_path, missing="")
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize("user, start", [(0, "apt-get"), (1000, "sudo apt-get")])
def test_setup_says_what_is_missing_then_installs_it(root, tmp_path, user, start):
    result = set_up_with_mock_apt(root, tmp_path, "gmsh libgtest-dev", user)
    lines = result.stdout.splitlines()
    assert result.returncode == 0
    assert lines[0] == "Installing these Debian packages: gmsh libgtest-dev"
    assert lines[-1].startswith(start)
    assert lines[-1].endswith(" install gmsh libgtest-dev")


def test_setup_fails_when_apt_does(root, tmp_path):
    result = set_up_with_mock_apt(root, tmp_path, "gmsh", install_status=100)
    assert result.returncode == 1
    assert "could not install: gmsh" in result.stdout


def test_sourcing_twice_changes_nothing(root):
    result = shell('. etc/bashrc; a="$(env | sort)"; . etc/bashrc; '
                   'diff <(echo "$a") <(env | sort); echo "$RHDFOAM_DIR"', root)
    assert (result.returncode, result.stdout) == (0, f"{root}\n")


def test_a_sourced_openfoam_is_used_as_it_is(root, tmp_path):
    write(tmp_path, {"lib/libOpenFOAM.so": ""})
    result = shell(
        '. etc/bashrc; echo "$WM_PROJECT_DIR $WM_OPTIONS $RHD_LIBBIN"', root,
        WM_PROJECT_DIR=tmp_path, FOAM_LIBBIN=tmp_path / "lib", WM_OPTIONS="own",
        FOAM_MODULE_LIBBIN="", FOAM_USER_LIBBIN="/mine/lib",
        FOAM_USER_APPBIN="/mine/bin")
    assert result.stdout.split() == [str(tmp_path), "own", "/mine/lib"]


def test_a_source_path_with_a_space_is_refused(root, tmp_path):
    folder = tmp_path / "my code"
    shutil.copytree(root / "etc", folder / "etc")
    shutil.copy(root / "Allwmake", folder)
    result = shell("./Allwmake", folder)
    assert result.returncode == 1
    assert str(folder) in result.stdout and "Move or rename" in result.stdout


def test_a_prefix_with_other_files_is_left_alone(root, tmp_path):
    write(tmp_path, {"etc/bashrc": "mine"})
    result = shell('./Allwmake -prefix="$DIR"', root, DIR=tmp_path)
    assert result.returncode == 1 and "holds other files" in result.stdout
    assert (tmp_path / "etc/bashrc").read_text() == "mine"


def test_an_unknown_tutorial_lists_the_known(root):
    result = shell("./Allrun nonsense", root)
    assert result.returncode == 1 and "riemann2D-I" in result.stdout.split()


@x86_only
def test_new_flags_or_headers_cause_a_rebuild(root, tmp_path):
    shutil.copytree(root / "etc", tmp_path / "etc")
    write(tmp_path, {
        "src/simd/number.H": "#define NUMBER 1\n",
        "app/Make/files": "app.C\nEXE = app\n",
        "app/Make/options": "include ../etc/rhd.mk\nEXE_INC = $(RHD_INC)\n",
        "app/app.C": '#include "simd/number.H"\n#include <cstdio>\n'
                     "#ifndef __SSE3__\n#define __SSE3__ 0\n#endif\n"
                     'int main() { std::printf("%d %d", NUMBER, __SSE3__); }\n'})

    def build(flags):
        result = shell("wmake app >log 2>&1; app/app", tmp_path,
                       RHD_ARCH_FLAGS=flags)
        return result.stdout, (tmp_path / "app/app").stat().st_mtime_ns

    first = build("-march=x86-64")
    assert first[0] == "1 0"
    assert build("-march=x86-64") == first
    assert build("-march=x86-64-v2")[0] == "1 1"
    write(tmp_path, {"src/simd/number.H": "#define NUMBER 2\n"})
    assert build("-march=x86-64-v2")[0] == "2 1"


@x86_only
def test_the_cpu_is_checked_before_any_library_starts(root, tmp_path):
    # No CPU has both
    present = Path("/proc/cpuinfo").read_text().split()
    lacking = "avx512f" if "fma4" in present else "fma4"
    write(tmp_path, {
        "early.C": '#include <cstdio>\nint early = std::puts("started");\n',
        "main.C": '#include "simd/cpuCheck.H"\nextern int early;\n'
                  "int main() { return early < 0; }\n"})
    script = ('g++ -shared -fPIC early.C -o libearly.so; '
              'g++ -std=c++17 -O3 $FLAGS -I"$SRC" main.C ./libearly.so; ./a.out')
    fine = shell(script, tmp_path, SRC=root / "src", FLAGS="-march=native")
    assert (fine.returncode, fine.stdout) == (0, "started\n")
    stopped = shell(script, tmp_path, SRC=root / "src", FLAGS=f"-m{lacking}")
    assert stopped.returncode == 1 and "started" not in stopped.stdout
    assert f"lacks: {lacking}\n" in stopped.stdout
    assert "RHD_ARCH_FLAGS" in stopped.stdout


@x86_only
@pytest.mark.parametrize("program", ["rhdFoam", "setRhdFields", "rhdError"])
def test_each_program_checks_the_cpu(program, tmp_path):
    macros = shell("g++ ${RHD_ARCH_FLAGS--march=native} -dM -E -x c++ /dev/null",
                   tmp_path).stdout
    if "__AVX512F__" not in macros:
        pytest.skip("valgrind's CPU lacks only AVX-512, which is not in use")
    result = shell(f"valgrind -q --tool=none {program} -help", tmp_path)
    assert result.returncode == 1
    assert "this CPU lacks" in result.stdout and "avx512f" in result.stdout
