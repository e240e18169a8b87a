# SPDX-License-Identifier: GPL-3.0-or-later
"""The equations of state, against jump conditions and ideal-gas limits."""

import numpy as np
import pytest

from rhdfoam import state
from standard_problems import (GASES, assert_admissible, difference, enthalpy, orders,
                               riemann)


def conserved_and_flux(gas, rho, v, p):
    lorentz = 1 / np.sqrt(1 - v * v)
    inertia = rho * enthalpy(gas, p / rho) * lorentz**2
    return (np.array([rho * lorentz, inertia * v, inertia - p]),
            np.array([rho * lorentz * v, inertia * v * v + p, inertia * v]))


@pytest.mark.parametrize("gas", GASES)
@pytest.mark.parametrize("speed, p", [(0.5, 0.1), (0.9, 0.01), (0.995, 1)])
def test_a_shock_meets_its_jump_conditions(solved, meshes, gas, speed, p):
    """Two streams collide. [F] = s [U] must hold with one s, the measured one."""
    case = solved(meshes.line(400), riemann(state(1, speed, p), state(1, -speed, p)),
                  end_time=0.6, properties={"equationOfState": gas})
    assert_admissible(case)
    x, pressure = case.mesh.centres[:, 0] - 0.5, case.field("p")
    shock = x[pressure > (np.median(pressure[np.abs(x) < 0.05]) + p) / 2].max()
    behind = (x > 0.3 * shock) & (x < 0.8 * shock)
    rho, v, p_behind = (values[behind].mean() for values in (
        case.field("rho"), case.field("U")[:, 0], pressure))
    jump, flux_jump = np.subtract(conserved_and_flux(gas, rho, v, p_behind),
                                  conserved_and_flux(gas, 1, -speed, p))
    speeds = flux_jump / jump
    print(f"\nshock speeds by mass, momentum and energy: {speeds}", end="")
    assert speeds == pytest.approx(speeds.mean(), rel=3e-3)
    assert shock == pytest.approx(0.6 * speeds.mean(), abs=1.5 / 400)


@pytest.mark.parametrize("gas", GASES[1:])
@pytest.mark.parametrize("theta, gamma, other, time", [
    (1e-7, 5 / 3, 4 / 3, 600), (1e7, 4 / 3, 5 / 3, 0.4)], ids=["cold", "hot"])
def test_limits_are_ideal_gases(solved, meshes, gas, theta, gamma, other, time):
    def tube(name, ratio):
        return solved(meshes.line(100),
                      riemann(state(1, 0, theta), state(0.125, 0, 0.1 * theta)),
                      end_time=time, gamma=ratio, properties={"equationOfState": name})

    case = tube(gas, None)
    found = difference(case, tube("idealGas", gamma))
    print(f"\ndiffers from the ideal gas by {found:.1e}", end="")
    assert found < 1e-5
    assert difference(case, tube("idealGas", other)) > 0.1


@pytest.mark.parametrize("gas", GASES[1:])
def test_a_warm_shock_tube_converges_to_the_exact_solution(solved, meshes, gas):
    profile = riemann(state(10, (0, 0.3), 13.3), state(1, (0, -0.5), 0.01))
    errors = [solved(meshes.line(count), profile, end_time=0.4,
                     properties={"equationOfState": gas}).errors()["p"]["L1"]
              for count in (100, 400)]
    assert errors[1] < 0.3 * errors[0]


@pytest.mark.parametrize("gas", GASES[1:])
def test_a_smooth_wave_keeps_third_order(solved, meshes, gas):
    wave = {"type": "wave", "state": state(1, (0.6, 0.3), 0.5), "amplitude": 0.5,
            "waveVector": (2 * np.pi, 0, 0)}
    errors = [solved(meshes.line(count, periodic="x"), wave,
                     properties={"equationOfState": gas}).errors()["rho"]["L1"]
              for count in (80, 160)]
    assert orders(errors)[0] > 2.8


@pytest.mark.parametrize("gas", GASES[1:])
def test_bisection_agrees_with_newton(solved, meshes, gas):
    newton, bisection = (
        solved(meshes.line(50), riemann(state(1, 0, 10), state(1, 0, 0.01)),
               end_time=0.3, properties={"equationOfState": gas},
               solution={"recovery": name}) for name in ("Newton", "bisection"))
    assert difference(bisection, newton) < 1e-10
