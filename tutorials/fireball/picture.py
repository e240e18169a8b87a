# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw the blast's Lorentz factor against its radius, and its last profile."""

import sys

import numpy as np
from matplotlib.figure import Figure

from rhdfoam import Case


def main(output: str) -> None:
    case = Case(".")
    c = case.read("constant/rhdProperties")["c"]
    start = case.read("system/setRhdFieldsDict", expand=True)

    def law(radius: float) -> float:
        """Blandford and McKee's W of the gas behind the shock."""
        swept = start["medium"] * c**2 * radius**3
        return float(np.sqrt(17 * start["energy"] / (16 * np.pi * swept)))

    radii, shock, ejecta = [], [], []
    for time in case.times()[1:]:
        mesh = case.mesh_at(time)
        r, W = mesh.centres[:, 0], case.field("lorentzFactor", time)
        mass = case.field("D_ejecta", time) * r**2 * mesh.volumes
        front = (case.field("p", time) * r).argmax()
        radii.append(r[front])
        shock.append(W[front])
        ejecta.append(np.average(W, weights=mass))

    figure = Figure(figsize=(10, 4), layout="constrained")
    history, profile = figure.add_subplot(121), figure.add_subplot(122)
    history.loglog(radii, ejecta, "--", label="ejecta, mean by mass")
    # Earlier, the shocked gas is thinner than a cell
    history.loglog(radii[7:], shock[7:], ".", label="at the peak of pressure")
    history.loglog(radii, [law(x) for x in radii], "k", lw=1,
                   label="Blandford and McKee")
    history.set(xlabel="r [cm]", ylabel="Lorentz factor", ylim=(1, 2 * max(ejecta)))
    history.set_yticks([1, 2, 3, 5, 10], ["1", "2", "3", "5", "10"])
    history.legend(loc="lower left")

    near = np.abs(r / radii[-1] - 0.97) < 0.05
    chi = 1 + 16 * law(radii[-1]) ** 2 * (1 - r[near] / radii[-1])
    peak = 4 / 3 * start["medium"] * (c * law(radii[-1])) ** 2
    profile.plot(r[near], case.field("p")[near], label="rhdFoam")
    profile.plot(r[near][chi >= 1], peak * chi[chi >= 1] ** (-17 / 12), "k", lw=1,
                 label="Blandford and McKee")
    profile.set(xlabel="r [cm]", ylabel="p [erg/cm³], at the end")
    profile.legend()
    figure.savefig(output, dpi=100)


if __name__ == "__main__":
    main(sys.argv[1])
