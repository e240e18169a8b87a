# SPDX-License-Identifier: GPL-3.0-or-later
"""`subcycling yes`: small cells take shorter steps, and every promise holds."""

import re

import numpy as np
import pytest
from flows import (assert_balanced, assert_conserved, assert_identical,
                   assert_repeatable, ball, formula, order, regions, riemann, steps,
                   typed, uniform)
from rhdfoam import state
from standard_problems import vortex
from test_parallel import awkward_ranks, solve_both
from test_sources import MANUFACTURED, manufactured_sources

ON = {"subcycling": "yes"}


def pinched(mesh, period=1, strength=0.8, axes=(0, 1)):
    """The same box, with cells that shrink towards the multiples of a period."""
    def move(x):
        for d in axes:
            x[:, d] -= strength * period / (2 * np.pi) * np.sin(
                2 * np.pi * x[:, d] / period) * (2 * x[:, d] % period != 0)
        return x

    return mesh.mapped(move)


def log_of(case):
    return (case.path / "log.rhdFoam").read_text()


def levels(case):
    return [int(n) for n in re.findall(r"level \d+, deltaT/\d+: (\d+)", log_of(case))]


def cell_steps(case):
    return int(re.search(r"Solved (\d+) cell-steps", log_of(case))[1])


def pair(solved, mesh, profile, schemes=(), **options):
    """The same run with subcycling, and without."""
    return [solved(mesh, profile, schemes={**dict(schemes), **extra}, **options)
            for extra in (ON, {})]


@pytest.mark.parametrize("degree, refinements", [
    (3, (1, 2)), (4, (1, 2)), *(pytest.param(degree, (2, 3), marks=pytest.mark.full)
                                for degree in (3, 4, 5))])
def test_a_vortex_crosses_the_levels_at_third_order(solved, meshes, degree,
                                                    refinements):
    cases = [solved(pinched(meshes.vortex_triangles(n), 10), vortex(), end_time=1,
                    gamma=1.4, schemes={**ON, "order": degree}) for n in refinements]
    errors = [case.errors()["rho"] for case in cases]
    rates = {norm: order(errors[0][norm], errors[1][norm]) for norm in ("L1", "L2")}
    print(levels(cases[1]), errors[1], rates)
    assert len(levels(cases[1])) >= 3
    assert min(rates.values()) > 2.8
    assert_conserved(cases[1])


@pytest.mark.parametrize("method", ["SSPRK3", "SSPRK43", "SSPRK54"])
def test_every_cell_keeps_third_order_with_sources(solved, meshes, method):
    """With quartics in space, the errors are those of the steps."""
    errors = [solved(
        pinched(meshes.line(n, periodic="x"), axes=[0]), MANUFACTURED, end_time=0.5,
        properties={"sources": manufactured_sources(1)},
        schemes={**ON, "order": 5, "timeIntegration": method}).errors()["p"]["Linf"]
        for n in (200, 400)]
    print(errors, order(*errors))
    assert order(*errors) > 2.8


@pytest.mark.parametrize("scheme", [{}, {"flux": "HLLC"}, {"order": 2}, {"order": 5},
                                    {"reconstruction": "WENO"}], ids=str)
@pytest.mark.parametrize("grading", [30, 1 / 30])
def test_a_shock_into_cold_gas_leaves_no_mark(solved, meshes, grading, scheme):
    """Behind a shock that has crossed every level, the gas is as it is without."""
    speed, W = 0.6, 1.25
    rho = (5 * W + 3) / 2
    shocked = state(rho, speed, 2 / 3 * rho * (W - 1))
    on, off = pair(solved, meshes.line(600, grading=grading), riemann(
        shocked, state(1, 0, 1e-8), point=(0.002, 0, 0)), scheme,
        end_time=0.985 * (rho * W - 1) / (rho * W * speed),
        boundaries={"left": shocked})
    assert len(levels(on)) >= 4 and cell_steps(on) < cell_steps(off)
    assert_balanced(on)
    behind = np.flatnonzero(off.field("rho") > rho / 2)[:-10]
    mark = np.abs(on.field("rho") / off.field("rho") - 1)[behind].max()
    print(mark)
    assert mark < 0.01 and on.diagnostics()["redoneSteps"][-1] == 0


BLASTS = {
    "line": (lambda m: m.line(120, grading=100, types="wall"), {"order": 4}, {}),
    "sphere": (lambda m: m.line(120, grading=100), {}, {"geometry": "spherical"}),
    "quadrilaterals": (lambda m: m.quadrilaterals((30, 30), grading=(30, 30),
                                                  types="wall"), {"flux": "HLLC"}, {}),
    "triangles": (lambda m: pinched(m.triangles(1 / 30, periodic="xy")), {}, {}),
    "wedge": (lambda m: pinched(m.wedge((30, 30))), {"order": 2}, {"c": 3}),
    "annulus": (lambda m: m.quarter_annulus((30, 12), (0.05, 1)), {"order": 5}, {}),
    "hexahedra": (lambda m: m.hexahedra((14, 14, 4), grading=(30, 30, 1)),
                  {"order": 3}, {"equationOfState": "TaubMathews"}),
}


def blast(new_case, meshes, name, **options):
    build, scheme, properties = BLASTS[name]
    c = properties.get("c", 1)
    start = regions(state(1, 0, 1e-6 * c * c, s=0, t=1),
                    ball((0, 0, 0), 0.12, state(0.1, 0, 100 * c * c, s=1, t=0)))
    return new_case(build(meshes), start, end_time=0.6 / c, tracers=["s", "t"],
                    schemes={**ON, **scheme}, properties=properties,
                    **options).set_fields()


@pytest.mark.parametrize("name", BLASTS)
def test_a_blast_keeps_every_promise(new_case, meshes, name):
    case = assert_repeatable(lambda: blast(new_case, meshes, name), ["s", "t"])
    table = case.diagnostics()
    print(levels(case), len(table["time"]), table["redoneSteps"][-1],
          table["firstOrderCells"][-1], re.findall("shared.*", log_of(case))[-1:])
    assert len(levels(case)) > 1
    assert table["Courant"].max() <= 0.8001
    s = case.field("s")
    assert s.min() >= -1e-13 and s.max() <= 1 + 1e-13
    assert np.abs(s + case.field("t") - 1).max() < 1e-12
    if name in ("line", "quadrilaterals", "triangles"):
        assert_conserved(case)
        assert case.integral("D_s") == pytest.approx(case.integral("D_s", 0), rel=1e-12)


@pytest.mark.parametrize("name", ["triangles", "annulus", "hexahedra"])
def test_scattered_ranks_change_no_bit(new_case, meshes, name):
    case = blast(new_case, meshes, name, control=steps(4))
    assert_identical(solve_both(case, awkward_ranks(case.mesh)), case, ["s", "t"])


def test_a_uniform_flow_stays_uniform(solved, meshes):
    gas = state(1, (0.7, -0.5), 1e-3)
    case = solved(pinched(meshes.triangles(1 / 24, periodic="xy")), uniform(gas),
                  schemes=ON)
    assert len(levels(case)) > 1
    assert np.abs(case.field("p") / gas["p"] - 1).max() < 1e-10


EJECTA = formula("(1 + t)^-3", U=("x/(1 + t)", 0, 0), p="1e-9*(1 + t)^-5")


def test_slow_gas_in_the_small_cells_costs_no_more_steps(solved, meshes):
    on, off = pair(solved, meshes.line(300, (0.001, 0.1), grading=100), EJECTA,
                   properties={"geometry": "spherical"}, boundaries={"left": "profile"})
    assert len(levels(on)) > 4 and cell_steps(on) <= cell_steps(off)


@pytest.mark.parametrize("grading", [30, 1 / 30])
def test_cold_ejecta_cross_the_levels_smoothly(solved, meshes, grading):
    """Each shell keeps its speed, so D falls as 1/t everywhere."""
    ejecta = formula("sqrt(1 - (x/(1 + t))^2)/(1 + t)", U=("x/(1 + t)", 0, 0), p=1e-9)
    on, off = pair(solved, meshes.line(400, (0.4, 0.9), grading=grading), ejecta,
                   end_time=0.5, boundaries={"left": "profile"})
    errors = [np.abs(1.5 * case.field("D") - 1).max() for case in (on, off)]
    print(errors)
    assert cell_steps(on) < 0.7 * cell_steps(off)
    assert errors[0] < 1e-3


def test_an_atmosphere_stays_at_rest(solved, meshes):
    mesh = pinched(meshes.triangles(1 / 30, ((0, 0.2), (0, 1)), types="wall"), axes=[1])
    case = solved(mesh, formula("exp(-3*y)", p="0.1*exp(-3*y)"), schemes=ON,
                  properties={"gravity": {"type": "uniform", "g": (0, -0.24, 0)}})
    assert len(levels(case)) > 1
    assert np.abs(case.field("U")).max() < 1e-12


def test_michels_flow_and_its_balance(solved, meshes):
    hole = {"GM": 1, "centre": (0, 0, 0)}
    on, off = pair(solved, meshes.line(200, (1, 100), grading=100),
                   {"type": "michel", **hole, "rho": 1, "p": 0.03}, end_time=100,
                   gamma=4 / 3, boundaries={"right": "profile"}, properties={
                       "geometry": "spherical",
                       "gravity": {"type": "pointMass", **hole}})
    assert np.abs(on.field("rho") / on.field("rho", 0) - 1).max() < 1e-3
    assert cell_steps(on) < cell_steps(off)
    assert_balanced(on)


def test_an_engine_and_stiff_cooling_in_cold_gas(solved, meshes):
    sources = {"engine": typed("formula", mass="1e3*(x < 0.01)",
                               energy="1e4*(x < 0.01)"),
               "loss": typed("cooling", rate="1e7*(x > 0.2)*(p - 1e-6*rho)")}
    on, off = pair(solved, meshes.line(150, grading=100, types="wall"),
                   uniform(state(1, 0, 1e-6)), end_time=0.5,
                   properties={"sources": sources})
    assert_balanced(on)
    assert on.diagnostics()["Courant"].max() <= 0.8001
    assert on.integral("D") == pytest.approx(off.integral("D"), rel=1e-12)
    assert on.integral("E") == pytest.approx(off.integral("E"), rel=0.01)


def test_an_inlet_is_read_at_each_substep_and_times_are_met(solved, meshes):
    """What has entered is the integral of the inlet's flux."""
    rho = {"type": "uniformFixedValue",
           "uniformValue": "polynomial ((1 0) (2 1) (3 2))"}
    probes = {"type": "probes", "libs": ['"libsampling.so"'], "fields": ["rho"],
              "probeLocations": [(0.001, 0.5, 0)], "writeControl": "adjustableRunTime",
              "writeInterval": 0.07}
    beam = state(1, 0.8, 1e-3)
    case = solved(meshes.line(100, grading=100), uniform(beam), end_time=0.3,
                  schemes=ON, properties={"nozzles": ["left"]},
                  boundaries={"left": {**beam, "rho": rho}},
                  control={"writeInterval": 0.1, "functions": {"probes": probes}})
    assert case.times() == ["0", "0.1", "0.2", "0.3"]
    table = case.diagnostics()
    assert table["mass"][-1] - table["mass"][0] == pytest.approx(
        0.8 / 0.6 * (0.3**2 + 0.3**3) * table["mass"][0] * 0.6, rel=1e-11)
    seen = np.loadtxt(case.path / "postProcessing/probes/0/rho")
    assert seen[:, 0] == pytest.approx([0.07, 0.14, 0.21, 0.28])


def test_a_failure_within_a_step_writes_the_state_before_it(new_case, meshes):
    beam = state(1, 0.8, 1)
    rho = {"type": "uniformFixedValue", "uniformValue": "table ((0 1) (0.2 -1))"}
    case = new_case(meshes.line(100, grading=100), uniform(beam), schemes=ON,
                    boundaries={"left": {**beam, "rho": rho}}).set_fields()
    assert "The last good state" in case.solve(check=False).log
    table = case.diagnostics()
    assert float(case.times()[-1]) == pytest.approx(table["time"][-1])
    assert case.integral("D") / case.integral("D", 0) == pytest.approx(
        table["mass"][-1] / table["mass"][0], rel=1e-12)


def test_a_short_step_is_not_halved_for_small_cells(solved, meshes):
    on, off = pair(solved, meshes.line(100, grading=100), riemann(
        state(1, 0, 10), state(1, 0, 1), point=(0.01, 0, 0)), end_time=0.02,
        control={"maxDeltaT": 2e-4})
    assert len(levels(on)) > 4 and cell_steps(on) == cell_steps(off)
    assert np.abs(on.field("rho") - off.field("rho")).max() < 1e-12


def test_a_uniform_mesh_has_one_level(solved, meshes):
    on, off = pair(solved, meshes.triangles(0.1), riemann(state(1, 0, 10),
                                                          state(1, 0, 1)), end_time=0.2)
    assert levels(on) == [on.mesh.n_cells] and "subcycling yes" not in log_of(off)
    assert_identical(on, off)


def test_the_log_tells_the_gain(solved, meshes):
    on, off = pair(solved, meshes.line(200, grading=1000), uniform(state(1, 0, 10)),
                   end_time=0.1)
    assert sum(levels(on)) == 200
    told = float(re.search(r"gain in cell-steps: (\S+)", log_of(on))[1])
    promised = float(re.search(r"about (\S+) times fewer", log_of(off))[1])
    assert told == pytest.approx(promised, rel=0.1)
    assert cell_steps(off) / cell_steps(on) == pytest.approx(told, rel=0.25)


def test_ranks_can_share_every_level_evenly(new_case, meshes):
    case = blast(new_case, meshes, "quadrilaterals", control=steps(2))
    whole = case.copy(case.path.with_name("whole"))
    whole.solve()
    assert "decomposeParDict" in case.run("rhdDecompose", check=False).log
    assert "unevenly" in case.copy(case.path.with_name("slabs")).solve(3).log

    case.write("system/decomposeParDict", {
        "numberOfSubdomains": 3, "method": "manual",
        "coeffs": {"dataFile": '"cellRanks"'}})
    for command in ("rhdDecompose", "decomposePar"):
        case.run(command)
    assert "unevenly" not in case.run("rhdFoam", ranks=3).log
    assert_identical(case, whole)
