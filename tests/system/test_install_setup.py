# SPDX-License-Identifier: GPL-3.0-or-later
"""The set-up scripts, the build rules and the check of the CPU."""

import os
import platform
import re
import shutil
from pathlib import Path

import pytest
from scripts import shell, write, write_programs

x86_only = pytest.mark.skipif(platform.machine() != "x86_64",
                              reason="about x86 instruction sets")


def set_up_with_mock_apt(root, folder, missing, user=0, install_status=0):
    """etc/setup on a machine whose `apt-get update` always partly fails."""
    mocks = {
        "dpkg-query": f'case " {missing} " in *" ${{@: -1}} "*) exit 1;; esac\n'
                      "echo installed",
        "apt-get": 'echo "apt-get $*"; [[ $* != *update ]] || exit 100\n'
                   f"exit {install_status}",
        "sudo": 'echo -n "sudo "; exec "$@"',
        "id": f"echo {user}"}
    write_programs(folder, mocks)
    return shell("etc/setup run test", root, RHD_INSTALL_PACKAGES="yes",
                 FOAM_LIBBIN="", RHD_CONDA="no", PATH=f"{folder}:/usr/bin:/bin")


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


@pytest.fixture
def app(root, tmp_path):
    """A program of our build rules, which prints what it was compiled with."""
    shutil.copytree(root / "etc", tmp_path / "etc")
    write(tmp_path, {
        "src/simd/number.H": "#define NUMBER 1\n",
        "app/Make/files": "app.C\nEXE = app\n",
        "app/Make/options": "include ../etc/rhd.mk\nEXE_INC = $(RHD_INC)\n",
        "app/app.C": '#include "simd/number.H"\n#include <cstdio>\n'
                     "#ifndef __SSE3__\n#define __SSE3__ 0\n#endif\n"
                     'int main() { std::printf("%d %d", NUMBER, __SSE3__); }\n'})
    return tmp_path


@pytest.mark.parametrize("precision", ["SP", "SPDP"])
def test_single_precision_is_refused(app, precision):
    result = shell("wmake app", app, WM_PRECISION_OPTION=precision)
    assert result.returncode != 0 and not (app / "app/app").exists()
    assert "needs an OpenFOAM in double precision" in result.stdout


@pytest.mark.parametrize("variable, flag", [
    ("RHD_CXXFLAGS", "-ffast-math"), ("RHD_ARCH_FLAGS", "-Ofast"),
    ("RHD_CXXFLAGS", "-funsafe-math-optimizations"),
    ("FOAM_EXTRA_CXXFLAGS", "-ffinite-math-only")])
def test_fast_math_of_the_user_is_refused(app, variable, flag):
    result = shell("wmake app", app, **{variable: flag})
    assert result.returncode != 0 and not (app / "app/app").exists()
    assert "needs IEEE arithmetic" in result.stdout and variable in result.stdout


def test_fast_math_of_the_arm_rules_is_taken_out(app):
    # Those rules' own flags, less the library that only ARM's compiler has
    write(app, {
        "app/Make/options": "include $(WM_DIR)/rules/linuxARM64Arm/c++Opt\n"
                            "c++OPT := $(filter-out -armpl,$(c++OPT))\n"
                            "$(info The rules say $(c++OPT))\n"
                            "include ../etc/rhd.mk\nEXE_INC = $(RHD_INC)\n",
        "app/app.C": "int main() { volatile double big = 1e17; const double x = big;\n"
                     "return (1 + x) - x == 0 && __builtin_isnan(x * 1e300 * 0) "
                     "? 0 : 1; }\n"})
    result = shell("wmake app; app/app", app)
    assert re.search("The rules say .*-ffast-math", result.stdout)
    assert result.returncode == 0, result.stdout


def lanes_of_this_cpu():
    flags = Path("/proc/cpuinfo").read_text().split()
    return 8 if "avx512f" in flags else 4 if "avx" in flags else 2


@x86_only
def test_the_log_tells_of_the_width_used_and_of_any_wider(new_case, meshes):
    log = new_case(meshes.line(8), end_time=0.01).solve().log
    used = int(re.search(r"(\d) cells per SIMD pack", log)[1])
    assert ("wider vectors" in log) == (used < lanes_of_this_cpu())
    if not (Path(os.environ["RHD_LIBBIN"]) / "librhd.mk").exists():
        assert used == lanes_of_this_cpu()


@x86_only
def test_a_narrow_build_tells_of_wider_vectors(root, tmp_path):
    write(tmp_path, {
        "main.C": '#include "kernels/simd/cpuCheck.H"\n#include <cstdio>\nint main() '
                  '{ std::printf("%s", rhd::cpuCheck::unusedWidth().c_str()); }\n'})
    said = shell('g++ -std=c++17 -march=x86-64 -I"$SRC" main.C; ./a.out', tmp_path,
                 SRC=root / "src").stdout
    widest = lanes_of_this_cpu()
    assert f"could take {widest} cells to a pack" in said if widest > 2 else not said


@x86_only
def test_new_flags_or_headers_cause_a_rebuild(app, tmp_path):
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
        "main.C": '#include "kernels/simd/cpuCheck.H"\nextern int early;\n'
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
