# SPDX-License-Identifier: GPL-3.0-or-later
"""`sources`: formulas, and cooling of any stiffness."""

import numpy as np
import pytest
from flows import (assert_balanced, assert_refused, assert_repeatable, ball, formula,
                   order, regions, riemann, typed, uniform)
from rhdfoam import state

# A wave of rho and one of p, at one velocity, which these sources keep exact
WAVES = {"a": "2*pi*(x + y + z - t)", "b": "2*pi*(x + y + z + t)"}
MANUFACTURED = formula("1 + 0.2*sin(a)", U=(0.6, 0, 0), p="1 + 0.1*cos(b)",
                       variables=WAVES)


def manufactured_sources(size):
    across = ["dp" if axis < size else 0 for axis in (1, 2)]
    known = {**WAVES, "drho": "0.4*pi*cos(a)", "dp": "-0.2*pi*sin(b)",
             "dw": "1.25^2*(-0.4*drho + 2.5*1.6*dp)",
             "loss": "1.25*0.3*(1 + 0.2*sin(a))^2*(1 + 0.1*cos(b))"}
    return {"cold": typed("cooling", rate="0.3*rho^2*p"),
            "rest": typed("formula", variables=known, mass="-0.4*W*drho",
                          momentum=("Ux*(dw + loss) + dp", *across),
                          energy="dw + loss - dp")}


def sources(**terms):
    return {"sources": terms}


@pytest.mark.parametrize("kind, degree, counts", [
    *(("line", degree, (64, 128)) for degree in (1, 2, 3, 4)), ("line", 5, (32, 64)),
    ("mixed", 3, (24, 48)), ("hexahedra", 3, (12, 18)),
    pytest.param("tetrahedra", 3, (12, 18), marks=pytest.mark.full)])
def test_a_manufactured_solution_converges_at_the_order(solved, meshes, kind, degree,
                                                        counts):
    size = {"line": 1, "mixed": 2}.get(kind, 3)
    errors = [solved(
        getattr(meshes, kind)(n if size == 1 else (n,) * size, periodic="xyz"[:size]),
        MANUFACTURED, end_time=0.3 / size**2,
        properties=sources(**manufactured_sources(size)),
        schemes={"order": degree}, control={"maxCo": 0.2 if degree == 5 else 0.8}
    ).errors()["p"]["mean"] for n in counts]
    print(errors, order(*errors, counts[1] / counts[0]))
    assert order(*errors, counts[1] / counts[0]) > degree - 0.25


def test_units_axes_and_tracers_reach_a_formula(solved, meshes):
    c, gas = 3, state(2, (0, 1.8, 0), 5, dye=0.25)
    engine = typed("formula", mass="4*dye*t", momentum=(0.1, 0, "-3*t^2"), energy=40)
    case = solved(meshes.line(6, axes="z", periodic="z"), uniform(gas), tracers=["dye"],
                  properties={"c": c, **sources(engine=engine)})
    for name, gain in (("D", 0.5), ("m", (0.1, 0, -1)), ("E", 40)):
        assert np.abs(case.field(name) - case.field(name, 0) - gain).max() < 1e-12
    assert case.field("dye") == pytest.approx(0.25, abs=1e-14)
    table = case.diagnostics()
    assert table["massAdded"][-1] == pytest.approx(0.5)
    assert table["energyAdded"][-1] == pytest.approx(40)
    assert_balanced(case)


@pytest.mark.parametrize("stiffness", [0.5, 30])
def test_cooling_follows_its_rate_in_the_frame_of_the_gas(solved, meshes, stiffness):
    """In a cold gas, p falls as exp(-(gamma - 1) rate tau), and U stays."""
    c, time = 2, 3 / stiffness
    case = solved(meshes.line(64, periodic="x"), uniform(state(1, 0.8 * c, 1e-5)),
                  end_time=time, control={"maxDeltaT": time / 40}, properties={
                      "c": c, **sources(loss=typed("cooling", rate=f"{stiffness}*p"))})
    assert case.field("p") == pytest.approx(1e-5 * np.exp(-2 * 0.6), rel=1e-4)
    assert case.field("U")[:, 0] == pytest.approx(0.8 * c, rel=1e-5)


@pytest.mark.parametrize("degree", [1, 2, 3, 5])
@pytest.mark.parametrize("gas", ["idealGas", "TaubMathews"])
@pytest.mark.parametrize("start", [1e-3, 10])
def test_stiff_cooling_settles_in_whole_steps(new_case, meshes, degree, gas, start):
    step = 0.01
    loss = typed("cooling", rate=f"1e6/{step}*rho^2*(sqrt(p/rho) - sqrt(0.1))")
    case = new_case(
        meshes.line(16, periodic="x"), formula("1 + 0.3*sin(2*pi*x)", U=(0.5, 0.3, 0),
                                               p=start),
        end_time=20 * step, control={"maxDeltaT": step}, schemes={"order": degree},
        properties={"equationOfState": gas, **sources(loss=loss)}).set_fields()
    assert "cells cooled implicitly, at first order 16" in case.solve().log
    assert case.field("p") / case.field("rho") == pytest.approx(0.1, rel=1e-5)
    table = case.diagnostics()
    assert len(table["time"]) == 21 and table["redoneSteps"][-1] == 0
    assert_balanced(case)


@pytest.mark.parametrize("rate", ["1e8*rho*(p - 1e-4*rho)",
                                  "p > 1e-4*rho ? 1e8*rho^2 : 0"])
def test_a_stiff_shock_is_isothermal(solved, meshes, rate):
    """Streams at Mach 5 pile up by 1 + M (M + sqrt(M^2 + 4))/2."""
    left, right = state(1, 0.05, 1e-4), state(1, -0.05, 1e-4)
    case = solved(meshes.line(100, (0.45, 0.55)), riemann(left, right), end_time=12,
                  properties=sources(loss=typed("cooling", rate=rate)),
                  boundaries={"left": left, "right": right})
    inside = np.abs(case.mesh.centres[:, 0] - 0.5) < 0.018
    assert case.field("rho")[inside].mean() == pytest.approx(26.96, rel=0.02)
    assert case.diagnostics()["redoneSteps"][-1] == 0
    assert_balanced(case)


def test_cooling_with_no_equilibrium_ends_at_the_limit_of_precision(solved, meshes):
    blast = regions(state(1, 0, 0.01), ball((0.5, 0.5, 0), 0.2, state(2, 0.5, 1)))
    loss = typed("cooling", rate="1e8*rho^2*sqrt(p/rho)")
    case = solved(meshes.mixed((16, 16), periodic="xy"), blast, end_time=0.5,
                  properties=sources(loss=loss))
    assert 0 < case.field("p").max() < 1e-12
    table = case.diagnostics()
    assert table["roundoffRepairs"][-1] > 0 and len(table["time"]) < 60
    assert_balanced(case)


def test_a_cooling_curve_comes_from_a_table(new_case, meshes):
    loss = typed("cooling", tables={"L": "curve.dat"}, rate="L(p/rho) - 1e7")
    case = new_case(meshes.line(8), formula(), properties=sources(loss=loss))
    (case.path / "curve.dat").write_text("0.05 2.5e6\n2 4e9\n")
    case.set_fields().solve()
    assert case.field("p") == pytest.approx(0.1, rel=1e-6)


@pytest.mark.parametrize("degree", [1, 3])
def test_an_engine_in_cold_gas_sets_its_own_step(solved, meshes, degree):
    """A wind's bubble has the radius 0.88 (L t^3/rho)^(1/5)."""
    engine = typed("formula", variables={"L": "r < 0.02 ? 1e-5/(4/3*pi*0.02^3) : 0"},
                   mass="10*L", energy="11*L")
    case = solved(meshes.line(200), uniform(state(1, 0, 1e-12)), end_time=30,
                  schemes={"order": degree},
                  properties={"geometry": "spherical", **sources(engine=engine)})
    shock = case.mesh.centres[case.field("rho").argmax(), 0]
    assert shock == pytest.approx(0.88 * (1e-5 * 30**3)**0.2, rel=0.04)
    assert case.diagnostics()["energyAdded"][-1] == pytest.approx(33e-4, rel=1e-9)


def test_an_engine_without_mass_ends_in_vacuum_and_says_so(new_case, meshes):
    engine = typed("formula", energy="1e3*(r < 0.2)")
    case = new_case(meshes.line(20), end_time=1000,
                    properties={"geometry": "spherical", **sources(engine=engine)})
    run = case.solve(check=False)
    assert run.status == 1 and "unless it adds mass too" in run.log
    assert 0 < case.field("rho").min() < 1e-99


def test_sources_are_repeatable(new_case, meshes):
    terms = sources(engine=typed("formula", mass="dye*x",
                                 energy="3*(x < 0.4)*(t > 0.05)"),
                    loss=typed("cooling", rate="10^(4*y)*rho*(p - 0.5*rho)"))
    case = assert_repeatable(lambda: new_case(
        meshes.triangles(0.1), formula(dye="x > y"), end_time=0.2, tracers=["dye"],
        properties=terms).set_fields(), ["dye"])
    assert -1e-14 < case.field("dye").min() and case.field("dye").max() < 1 + 1e-14


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("term, end, words", [
    (typed("formula", mass=-4), 0.25, "takes more mass or heat than cell"),
    (typed("formula", energy=-6), 0.25, "takes more mass or heat than cell"),
    (typed("formula", momentum=(0, 5, 0)), 0.458, "takes more mass or heat than cell"),
    (typed("cooling", rate=6), 0.25, "takes more mass or heat than cell"),
    (typed("formula", energy="sqrt(0.3 - t)"), 0.3, "gives NaN"),
    (typed("cooling", rate="p > 0.5 ? 3 : log(-1)"), 0.28, "gives NaN")])
def test_a_source_that_fails_is_named_and_the_state_is_written(new_case, meshes, term,
                                                               end, words, ranks):
    case = new_case(meshes.line(32, periodic="x"), properties=sources(
        mild=typed("cooling", rate="1e-6*p"), greedy=term))
    run = case.solve(ranks, check=False)
    assert run.status == 1 and "ource 'greedy' of constant/rhdProperties" in run.log
    assert words in run.log and "The last good state is in time" in run.log
    assert end - 0.05 < float(case.times()[-1]) < end + 1e-3
    assert case.field("p").min() > 0 and case.field("rho").min() > 0


@pytest.mark.parametrize("term, words", [
    (typed("formula", enrgy=1), ["enrgy", "energy"]),
    (typed("formula", energy="2*Rho"), ["'Rho'", "'rho'"]),
    (typed("formula", momentum="x"), ["momentum"]),
    (typed("cooling"), ["rate"]),
    ({"type": "heating"}, ["cooling", "formula"])])
def test_a_mistake_in_a_source_is_refused(new_case, meshes, term, words):
    assert_refused(new_case(meshes.line(8), properties=sources(one=term)),
                   "rhdProperties", *words)
