# SPDX-License-Identifier: GPL-3.0-or-later
"""Fixtures of the tests that run the programs."""

import functools
import itertools
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "python"))

import rhdfoam  # noqa: E402

# Some tests start more ranks than there are cores, and CI runs as root. These
# are variables, since each MPI's mpirun refuses the flags of the others.
os.environ.update(
    OMPI_MCA_rmaps_base_oversubscribe="1", OMPI_MCA_mpi_yield_when_idle="1",
    OMPI_MCA_hwloc_base_binding_policy="none",
    OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true",
                     help="also run the long tests that CI leaves out")


def pytest_configure(config):
    config.addinivalue_line("markers", "full: a long test; needs --full")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--full"):
        long = [item for item in items if item.get_closest_marker("full")]
        items[:] = [item for item in items if item not in long]
        config.hook.pytest_deselected(items=long)


class CachedMeshes:
    """rhdfoam.meshes, building each mesh once."""

    def __init__(self):
        self.built = {}

    def __getattr__(self, name):
        build = getattr(rhdfoam.meshes, name)

        @functools.wraps(build)
        def cached(*args, **options):
            # A mesh among the arguments is known by its identity
            key = (name, repr(sorted(options.items())), *(
                arg if isinstance(arg, rhdfoam.PolyMesh) else repr(arg)
                for arg in args))
            if key not in self.built:
                self.built[key] = build(*args, **options)
            return self.built[key]

        return cached


@pytest.fixture(scope="session", autouse=True)
def idle_ranks_yield(tmp_path_factory):
    """Do for conda's MPICH what mpi_yield_when_idle does for Open MPI."""
    if os.environ.get("RHD_OPENFOAM") == "conda":
        library = tmp_path_factory.mktemp("mpi") / "yieldWhenIdle.so"
        subprocess.run(["g++", "-shared", "-fPIC", "-fno-threadsafe-statics",
                        "-Wl,--as-needed", ROOT / "tests" / "yieldWhenIdle.C",
                        "-ldl", "-o", library], check=True)
        os.environ["LD_PRELOAD"] = f"{library} {os.environ.get('LD_PRELOAD', '')}"


@pytest.fixture(scope="session")
def root():
    """The project's folder."""
    return ROOT


@pytest.fixture(scope="session")
def meshes():
    """The builders of rhdfoam.meshes, cached for the whole test run."""
    return CachedMeshes()


@pytest.fixture
def new_case(tmp_path):
    """Case.create without the path: each call takes a fresh folder."""
    numbers = itertools.count()

    def create(mesh, profile=None, **options):
        return rhdfoam.Case.create(tmp_path / f"case{next(numbers)}", mesh,
                                   profile, **options)

    return create


@pytest.fixture
def solved(new_case):
    """As new_case, then setRhdFields and rhdFoam on `ranks` ranks."""
    def solve(mesh, profile, ranks=1, **options):
        case = new_case(mesh, profile, **options).set_fields()
        case.solve(ranks)
        return case

    return solve


@pytest.fixture
def refined(new_case):
    """As new_case, with these entries of dynamicMeshDict; the fields are set."""
    def create(mesh, profile, levels, rules=(), **options):
        case = new_case(mesh, profile, **options)
        case.write("constant/dynamicMeshDict", {
            "dynamicFvMesh": "rhdRefinement", "maxRefinement": levels, **dict(rules)})
        return case.set_fields()

    return create
