# SPDX-License-Identifier: GPL-3.0-or-later
"""No decomposition changes a single bit of the result."""

import numpy as np
import pytest
from flows import assert_identical, ball, regions, riemann, steps, wave
from rhdfoam import state

COLLATED = ("-fileHandler", "collated")


def awkward_ranks(mesh):
    """Four blocks that meet in a corner, with a third of the cells dealt out
    at random, and rank 2 of 5 left empty.

    The blocks part cyclic halves; the strays are thinner than any stencil.
    """
    first, second = np.argsort(-np.ptp(mesh.centres, axis=0).round(9))[:2]
    high = mesh.centres > np.median(mesh.centres, axis=0)
    ranks = 2 * high[:, first] + high[:, second]
    random = np.random.default_rng(3)
    stray = random.random(mesh.n_cells) < 1 / 3
    ranks[stray] = random.integers(0, 4, stray.sum())
    return ranks + (ranks >= 2)


def solve_both(case, cell_ranks):
    """Solve a case, and a copy of it with each cell on the given rank."""
    split = case.copy(case.path.with_name("split"))
    case.solve()
    split.solve(int(cell_ranks.max()) + 1, cell_ranks=cell_ranks, timeout=300)
    return split


def blast(mesh, wind):
    """A hot, marked ball off the mesh's middle, in a wind."""
    low, high = mesh.centres.min(axis=0), mesh.centres.max(axis=0)
    return regions(state(1, wind, 0.01, s=0.25),
                   ball(0.7 * low + 0.3 * high, 0.3 * (high - low).max(),
                        state(3, (-0.2, 0.1, 0.3), 50, s=1)))


INFLOW = {"left": state(2, (0.6, 0.1, 0), 0.3, s=0.5)}
FIFTH = {"order": 5, "flux": "HLLC"}
CASES = {
    "line-periodic": (lambda m: m.line(40, grading=3, periodic="x"), FIFTH, {}),
    "triangles-periodic": (lambda m: m.triangles(0.1, periodic="xy"), {}, {}),
    "mixed-open": (lambda m: m.mixed((12, 10), types={"top": "wall"}),
                   FIFTH, INFLOW),
    "polygons-per-face": (lambda m: m.polygons((10, 10), types="symmetryPlane"),
                          {"projection": "perFace", "flux": "HLLC"}, {}),
    "annulus-rotational": (lambda m: m.quarter_annulus((8, 14)), {}, {}),
    "disc-rotational": (lambda m: m.quarter_disc(10, types="wall"), FIFTH, {}),
    "wedge": (lambda m: m.wedge((10, 12)).mapped(lambda x: x + (0.3, 0.1, 0.7)),
              {"flux": "HLLC"}, {}),
    "tetrahedra-periodic": (lambda m: m.tetrahedra((4, 4, 3), periodic="xz"),
                            {}, {}),
    "tetrahedra-rotational": (
        lambda m: m.coupled(m.tetrahedra((3, 3, 3)), [("back", "bottom")], (1, 0, 0)),
        {}, {}),
    "hexahedra-warped": (
        lambda m: m.hexahedra((6, 6, 5), jitter=0.2, periodic="yz"), FIFTH, INFLOW),
    "polyhedra": (lambda m: m.polyhedra((4, 4, 4), types="wall"), {}, {}),
}


@pytest.mark.parametrize("name", CASES)
def test_decomposition_changes_no_bit(name, meshes, new_case):
    build, schemes, boundaries = CASES[name]
    mesh = build(meshes)
    case = new_case(mesh, blast(mesh, (0.3, -0.4, 0.2)), schemes=schemes,
                    boundaries=boundaries, tracers=["s"], control=steps(6))
    split = solve_both(case.set_fields(), awkward_ranks(mesh))
    assert_identical(split, case, ["s"])
    assert np.abs(case.field("E") - case.field("E", 0)).max() > 1
    serial, parallel = case.diagnostics(), split.diagnostics()
    for column in ("deltaT", "minRho", "minP", "maxLorentz", "limitedCells"):
        np.testing.assert_array_equal(parallel[column], serial[column], column)
    for column in ("massBalance", "energyBalance"):
        assert np.abs(parallel[column]).max() < 1e-13


def test_repairs_at_vacuum_on_a_processor_face(meshes, new_case):
    mesh = meshes.quadrilaterals((16, 6), periodic="y")
    apart = riemann(state(1, (-0.9999, 0.01), 1e-6), state(2, (0.9999, -0.01), 1e-6))
    case = new_case(mesh, apart, end_time=0.4, control={"maxCo": 1.8})
    halves = (mesh.centres[:, 0] > 0.5).astype(int)
    split = solve_both(case.set_fields(), halves)
    assert_identical(split, case)
    assert case.field("rho")[np.abs(mesh.centres[:, 0] - 0.5) < 0.05].max() < 0.1
    serial, parallel = case.diagnostics(), split.diagnostics()
    assert serial["firstOrderCells"][-1] > 0
    for column in ("firstOrderCells", "redoneSteps", "roundoffRepairs"):
        np.testing.assert_array_equal(parallel[column], serial[column], column)
    assert np.abs(parallel["massBalance"]).max() < 1e-13


def test_bad_cell_on_one_rank_stops_all(meshes, new_case):
    case = new_case(meshes.line(20))
    case.set_values("p", np.where(np.arange(20) == 17, -1.0, 1.0))
    run = case.solve(2, check=False, timeout=120)
    assert run.status == 1
    assert "[1] In 0/p, cell 7 at (0.87" in run.log


def test_failure_in_mid_run_on_one_rank_stops_all(meshes, new_case):
    tube = riemann(state(1, 0, 1e4), state(1, 0, 1e-8), point=(0.8, 0, 0))
    case = new_case(meshes.line(40), tube, schemes={"limiter": "none"})
    run = case.set_fields().solve(2, check=False, timeout=120)
    assert run.status == 1
    assert "left the admissible set" in run.log and "limiter PCP" in run.log


def test_bad_boundary_on_one_rank_keeps_the_last_good_state(meshes, new_case):
    ramp = {"type": "uniformFixedValue", "uniformValue": "table ((0 1) (1 -9))"}
    case = new_case(meshes.line(20), boundaries={"right": {"p": ramp}})
    run = case.solve(2, check=False, timeout=120)
    assert run.status == 1 and "patch right" in run.log
    case.run("reconstructPar", "-latestTime")
    assert 0.05 < float(case.time_name()) <= 0.1
    assert case.field("p").min() > 0


def test_utilities_and_collated_restart(meshes, new_case):
    mesh = meshes.mixed((10, 8), periodic="y")
    case = new_case(mesh, wave((0.5, 0.3), (1, 1, 0)), end_time=0.1,
                    control={"writeInterval": 0.05}, boundaries={"left": "profile"})
    split = case.copy(case.path.with_name("split"))
    case.set_fields().solve()

    split.decompose(3)
    split.run("decomposePar", "-force", *COLLATED)
    split.run("setRhdFields", *COLLATED, ranks=3)
    for end in (0.05, 0.1):
        split.update("system/controlDict", endTime=end)
        log = split.run("rhdFoam", *COLLATED, ranks=3).log
    assert "Starting from D, m and E at time 0.05" in log
    assert (split.path / "processors3" / "0.1" / "D").is_file()
    errors, expected = split.errors(*COLLATED, ranks=3), case.errors()
    assert errors["rho"] == pytest.approx(expected["rho"], rel=1e-9)
    assert expected["rho"]["L1"] > 1e-5
    split.run("reconstructPar", *COLLATED)
    assert_identical(split, case)
