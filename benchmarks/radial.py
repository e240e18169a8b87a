# SPDX-License-Identifier: GPL-3.0-or-later
"""A round blast on a fine radial grid, by a plain code that shares nothing with ours.

It is second order: limited slopes of rho, p and the four-velocity, the HLL
flux, and Heun's method. The gas is ideal, and c = 1.
"""

import numpy as np

from rhdfoam.foamfile import Array

GAMMA = 5 / 3
_COURANT = 0.5
_NEWTON_STEPS = 4


def _conserved(w: Array) -> tuple[Array, Array, Array, Array]:
    """(D, m, E), their flux less the pressure's push, and the outer wave speeds."""
    rho, u, p = w
    lorentz = np.sqrt(1 + u * u)
    v, enthalpy = u / lorentz, rho + GAMMA / (GAMMA - 1) * p
    m = enthalpy * lorentz * u
    sound = np.sqrt(GAMMA * p / enthalpy)
    return (np.array([rho * lorentz, m, enthalpy * lorentz**2 - p]),
            np.array([rho * u, m * v + p, m]),
            (v - sound) / (1 - v * sound), (v + sound) / (1 + v * sound))


def _primitive(state: Array, p: Array) -> Array:
    """(rho, u, p), by Newton's method from the last pressure."""
    D, m, E = state
    for _ in range(_NEWTON_STEPS):
        v = m / (E + p)
        rho = D * np.sqrt(1 - v * v)
        miss = (GAMMA - 1) * (E - m * v - rho) - p
        slope = (GAMMA - 1) * v * v * (1 - D * D / (rho * (E + p))) - 1
        p = p - miss / slope
    return np.array([rho, v * D / rho, p])


def _rate(w: Array, areas: Array, volumes: Array) -> Array:
    steps = np.diff(w, axis=1)
    back, ahead = steps[:, :-1], steps[:, 1:]
    size = np.minimum(np.abs(back + ahead) / 4, np.minimum(abs(back), abs(ahead)))
    half = np.pad(np.sign(back) * size * (back * ahead > 0), ((0, 0), (1, 1)))
    left, left_flux, *left_speeds = _conserved((w + half)[:, :-1])
    right, right_flux, *right_speeds = _conserved((w - half)[:, 1:])
    slow = np.minimum(np.minimum(left_speeds[0], right_speeds[0]), 0)
    fast = np.maximum(np.maximum(left_speeds[1], right_speeds[1]), 0)
    flux = (fast * left_flux - slow * right_flux
            + slow * fast * (right - left)) / (fast - slow)
    # No wave reaches either end
    rate: Array = -np.diff(np.pad(flux, ((0, 0), (1, 1)), "edge") * areas) / volumes
    rate[1] += w[2] * np.diff(areas) / volumes
    return rate


def blast(dimensions: int, radius: float, pressures: tuple[float, float],
          time: float, cells: int = 4000) -> tuple[Array, Array]:
    """Radii, and rho there, from rho = 1 and the pressures inside and outside."""
    spacing = (radius + time) / cells
    spacing = radius / np.floor(radius / spacing)
    edges = spacing * np.arange(cells + 1)
    centres = edges[1:] - spacing / 2
    areas, volumes = edges**(dimensions - 1), np.diff(edges**dimensions) / dimensions
    w = np.array([np.ones(cells), np.zeros(cells),
                  np.where(centres < radius, *pressures)])
    state = _conserved(w)[0]
    count = int(np.ceil(time / (_COURANT * spacing)))
    for _ in range(count):
        trial = state + time / count * _rate(w, areas, volumes)
        w = _primitive(trial, w[2])
        state = (state + trial + time / count * _rate(w, areas, volumes)) / 2
        w = _primitive(state, w[2])
    return centres, w[0]
