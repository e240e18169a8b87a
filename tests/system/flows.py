# SPDX-License-Identifier: GPL-3.0-or-later
"""Flows and measures that the tests of meshes, boundaries and restarts share."""

import numpy as np
from rhdfoam import state

STORED = ("D", "m", "E", "rho", "U", "p")


def uniform(gas):
    return {"type": "uniform", "state": gas}


def quoted(value):
    """Entries with their texts in quotes, as formulas."""
    if isinstance(value, dict):
        return {key: quoted(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(quoted, value))
    return f'"{value}"' if isinstance(value, str) else value


def typed(kind, **entries):
    """A block of formulas: a profile, a source or gravity."""
    return {"type": kind, **quoted(entries)}


def formula(rho=1, **entries):
    """The gas is at rest, unless a velocity is given."""
    rest = {} if {"fourVelocity", "radial"} & set(entries) else {"U": (0, 0, 0)}
    return typed("formula", **{"rho": rho, "p": 1, **rest, **entries})


def regions(background, *parts):
    """A uniform state with shapes laid over it."""
    return {"type": "regions", "background": uniform(background),
            "regions": {f"part{i}": part for i, part in enumerate(parts)}}


def ball(centre, radius, gas):
    return {"shape": "sphere", "centre": centre, "radius": radius, "state": gas}


def riemann(left, right, normal=(1, 0, 0), point=(0.5, 0.5, 0.5)):
    return {"type": "riemann", "point": point, "normal": normal,
            "left": left, "right": right}


def wave(velocity, cycles):
    """A density wave with `cycles` periods per unit length along each axis."""
    return {"type": "wave", "state": state(1, velocity, 1), "amplitude": 0.2,
            "waveVector": 2 * np.pi * np.array(cycles)}


def steps(count):
    """controlDict entries for `count` steps at the usual Courant number."""
    return {"endTime": 1e6, "writeControl": "timeStep", "writeInterval": count,
            "stopAt": "nextWrite"}


def order(coarse, fine, ratio=2):
    return np.log(coarse / fine) / np.log(ratio)


def assert_identical(case, reference, tracers=(), time=None):
    """The two cases hold the same bits at `time`, by default their last."""
    assert case.time_name(time) == reference.time_name(time)
    for name in (*STORED, *(f"D_{tracer}" for tracer in tracers)):
        np.testing.assert_array_equal(
            case.field(name, time), reference.field(name, time), name)


def departure(case, gas):
    """The largest difference of any primitive from a uniform state."""
    return max(np.abs(case.field(name) - gas[name]).max()
               for name in ("rho", "U", "p"))


def noise(case, gas, time=None):
    """The root mean square departure from a warm state of rho = p = 1.

    The weights make it the energy of sound, shear and entropy waves, which no
    physical process raises.
    """
    rho, U, p = (case.field(name, time) - gas[name] for name in ("rho", "U", "p"))
    gamma = 5 / 3
    energy = p**2 / gamma + 3.5 * (U**2).sum(axis=1) + (rho - p / gamma)**2
    return np.sqrt(np.average(energy, weights=case.mesh.volumes))


def add_noise(case, gas, size):
    """Start from a state with seeded noise of `size` in every primitive."""
    random = np.random.default_rng(5)
    for name in ("rho", "U", "p"):
        mean = np.repeat([gas[name]], case.mesh.n_cells, axis=0)
        case.set_values(name, mean + size * random.uniform(-1, 1, mean.shape))
    return case


def assert_balanced(case, tolerance=1e-12):
    """Mass and energy change by what boundaries and sources bring, and no more."""
    table = case.diagnostics()
    assert np.abs(table["massBalance"]).max() < tolerance
    assert np.abs(table["energyBalance"]).max() < tolerance
    assert table["minRho"].min() > 0 and table["minP"].min() > 0


def assert_repeatable(make, tracers=()):
    """Two ranks and a restart change no bit. `make()` gives a case that is set."""
    whole, parallel, resumed = make(), make(), make()
    end = whole.read("system/controlDict")["endTime"]
    for case in (whole, parallel, resumed):
        case.update("system/controlDict", writeInterval=end / 2)
    whole.solve()
    parallel.solve(2)
    for stop in (end / 2, end):
        resumed.update("system/controlDict", endTime=stop)
        resumed.solve()
    assert_identical(parallel, whole, tracers)
    assert_identical(resumed, whole, tracers)
    assert_balanced(parallel)
    return whole


def assert_refused(case, *words):
    run = case.solve(check=False)
    assert run.status == 1 and case.times() == ["0"], run.log
    assert all(word in run.log for word in words), run.log


def assert_conserved(case, tolerance=1e-12):
    """Mass and energy, summed from the written fields, are those of the start."""
    for name in ("D", "E"):
        assert abs(case.integral(name) / case.integral(name, 0) - 1) < tolerance
    assert case.field("rho").min() > 0 and case.field("p").min() > 0
