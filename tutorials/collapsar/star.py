# SPDX-License-Identifier: GPL-3.0-or-later
"""Write a polytrope of index 3 as a table, in cgs units."""

import sys

import numpy as np

G, MASS, RADIUS = 6.674e-8, 10 * 1.989e33, 4e10


def lane_emden(step: float = 1e-4) -> list[tuple[float, float, float]]:
    """Rows of xi, theta and the mass inside, from the centre to the surface."""
    rows = []
    xi, theta, mass = step, 1 - step**2 / 6, (1.5 * step) ** 3 / 3
    while theta > 0:
        rows.append((xi, theta, mass))
        theta -= step * mass / (xi + step / 2) ** 2
        xi += step
        mass += step * xi**2 * theta**3
    return rows


def main(output: str) -> None:
    xi, theta, mass = np.transpose(lane_emden())
    length = RADIUS / xi[-1]
    rho = MASS / (4 * np.pi * length**3 * mass[-1])
    p = np.pi * G * (length * rho) ** 2
    table = np.column_stack([length * xi, rho * theta**3, p * theta**4])
    np.savetxt(output, table[249::250], "%.6e", ", ", header="r, rho, p", comments="")


if __name__ == "__main__":
    main(sys.argv[1])
