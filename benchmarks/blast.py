# SPDX-License-Identifier: GPL-3.0-or-later
"""How sharp shocks and contacts are, on a round blast in the periodic unit box."""

import itertools
import math
import tempfile
from argparse import Namespace
from functools import lru_cache

import numpy as np

import radial
import timing
from cases import DIMENSIONS, Bench
from rhdfoam import Case, PolyMesh, meshes
from rhdfoam.foamfile import Array
from timing import heading, row

_RADIUS, _PRESSURES, _TIME = 0.2, (10, 0.01), 0.29
_CELLS = {"quadrilaterals": 200**2, "triangles": 200**2, "hexahedra": 48**3,
          "tetrahedra": 48**3}
_SAMPLES = 6


def _mesh(kind: str, cells: int) -> PolyMesh:
    size = DIMENSIONS[kind]
    bounds = [(-0.5, 0.5)] * size
    if kind == "triangles":
        edge = math.sqrt(4 / math.sqrt(3) / cells)
        return meshes.triangles(edge, bounds, periodic="xy")
    boxes = cells / 6 if kind == "tetrahedra" else cells
    mesh: PolyMesh = getattr(meshes, kind)([round(boxes ** (1 / size))] * size,
                                           bounds, periodic="xyz"[:size])
    return mesh


@lru_cache(maxsize=2)
def _radial(size: int) -> tuple[Array, Array]:
    return radial.blast(size, _RADIUS, _PRESSURES, _TIME)


def _reference(mesh: PolyMesh, size: int) -> Array:
    """The radial solution's mean over a cube of each cell's centre and volume."""
    sides = mesh.volumes[:, None] ** (1 / size)
    places = (np.arange(_SAMPLES) + 0.5) / _SAMPLES - 0.5
    total = np.zeros(mesh.n_cells)
    for offset in itertools.product(places, repeat=size):
        radii = np.linalg.norm(mesh.centres[:, :size] + sides * offset, axis=1)
        total += np.interp(radii, *_radial(size))
    mean: Array = total / _SAMPLES**size
    return mean


def blast(bench: Bench, options: Namespace) -> None:
    """the error and the time of a round blast, with HLLC"""
    heading("Mesh", "Cells", "Mean error of rho", "CPU s")
    for kind in options.mesh or ["quadrilaterals", "triangles", "hexahedra"]:
        size = DIMENSIONS[kind]
        for cells in options.cells or [_CELLS[kind]]:
            case = Case.create(
                tempfile.mkdtemp(dir=bench.folder), _mesh(kind, cells),
                end_time=_TIME, gamma=radial.GAMMA, control={"maxCo": bench.courant},
                schemes={"flux": "HLLC", **bench.schemes})
            mesh = case.mesh
            inside = np.linalg.norm(mesh.centres[:, :size], axis=1) < _RADIUS
            case.set_values("p", np.where(inside, *_PRESSURES))
            cost = timing.rhd_foam(case)
            error = np.abs(case.field("rho") - _reference(mesh, size))
            row(kind, mesh.n_cells, f"{np.average(error, weights=mesh.volumes):.4f}",
                f"{cost.process.cpu:.1f}")
