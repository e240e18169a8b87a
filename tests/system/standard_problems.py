# SPDX-License-Identifier: GPL-3.0-or-later
"""The flows, gas laws and checks that the tests of the scheme share."""

import numpy as np

from rhdfoam import state

ORDERS = (1, 2, 3, 4, 5)
FLUXES = ("HLL", "HLLC", "LLF")
GASES = ("idealGas", "TaubMathews", "Ryu")
PAPER_SCHEME = {"projection": "perFace", "leastSquares": "unweighted",
                "lengthScale": 1}
MILD, STRONG = 5, 10.0828
VORTEX_SQUARE = ((-5, 5), (-5, 5))


def vortex(strength=MILD):
    """The boosted vortex of Chen and Wu. It needs gamma = 1.4."""
    return {"type": "vortex", "strength": strength, "centre": (0, 0, 0),
            "velocity": (-0.5, -0.5, 0), "period": (10, 10, 0)}


def riemann(left, right, at=0.5):
    return {"type": "riemann", "point": (at, 0, 0), "normal": (1, 0, 0),
            "left": left, "right": right}


def boxes(background, *regions):
    """A state with others over it, each given as (low, high, state) in x, y."""
    return {"type": "regions",
            "background": {"type": "uniform", "state": background},
            "regions": {f"box{i}": {"shape": "box", "min": (*low, -1),
                                    "max": (*high, 1), "state": inside}
                        for i, (low, high, inside) in enumerate(regions)}}


RIEMANN_I = riemann(state(1, -0.6, 10), state(10, 0.5, 20))
RIEMANN_II = riemann(state(1, 0, 1e4), state(1, 0, 1e-8))
RIEMANN_III = riemann(state(100, 0, 1e4), state(100, 0, 100))
RIEMANN_2D_II = boxes(
    state(0.1, 0, 20),
    ((-1, 0.5), (0.5, 2), state(0.00414329639576, 0.9946418833556542, 0.05)),
    ((-1, -1), (0.5, 0.5), state(0.01, 0, 0.05)),
    ((0.5, -1), (2, 0.5), state(0.00414329639576, (0, 0.9946418833556542), 0.05)))


def enthalpy(gas, theta, gamma=5 / 3):
    """The specific enthalpy at theta = p/rho."""
    return {"idealGas": 1 + gamma / (gamma - 1) * theta,
            "TaubMathews": 2.5 * theta + np.sqrt(2.25 * theta**2 + 1),
            "Ryu": 2 * (6 * theta**2 + 4 * theta + 1) / (3 * theta + 2)}[gas]


def set_primitives(case, rho, velocity, p):
    """Give the start values by cell, in a case without setRhdFields."""
    for name, values in (("rho", rho), ("U", velocity), ("p", p)):
        case.set_values(name, values)
    return case


def orders(errors):
    """The orders between errors on meshes that each halve the spacing."""
    return -np.diff(np.log2(errors))


def assert_admissible(case, closed=False):
    """Every step was physical, and mass and energy hold to 1e-12.

    In a `closed` domain the written fields must show that by themselves.
    Returns the solver's table.
    """
    table = case.diagnostics()
    assert table["minRho"].min() > 0 and table["minP"].min() > 0
    assert np.isfinite(table["maxLorentz"]).all()
    assert np.abs(table["massBalance"]).max() < 1e-12
    assert np.abs(table["energyBalance"]).max() < 1e-12
    assert float(case.times()[-1]) > 0
    assert case.field("rho").min() > 0 and case.field("p").min() > 0
    assert np.linalg.norm(case.field("U"), axis=1).max() < 1
    if closed:
        for name in "DE":
            assert abs(case.integral(name) / case.integral(name, 0) - 1) < 1e-12
    return table


def difference(case, reference, rho=1, speed=1):
    """The largest difference of rho and p (relative) and of U (over c).

    `rho` and `speed` are the units of `case` in those of `reference`.
    """
    return max(
        np.abs(case.field("rho") / rho / reference.field("rho") - 1).max(),
        np.abs(case.field("p") / rho / speed**2 / reference.field("p") - 1).max(),
        np.abs(case.field("U") / speed - reference.field("U")).max())
