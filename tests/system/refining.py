# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of refinement share."""

import numpy as np
from flows import ball, regions, riemann
from rhdfoam import state

ORIGIN = (0, 0, 0)
TUBE = riemann(state(10, 0, 13.3), state(1, 0, 1e-6))


def assert_valid_mesh(case):
    log = case.run("checkMesh", "-latestTime").log
    assert "Mesh OK" in log, log
    mesh, levels = case.mesh_at(), case.field("cellLevel")
    inner = len(mesh.neighbour)
    assert np.abs(levels[mesh.owner[:inner]] - levels[mesh.neighbour]).max() <= 1


def spot(centre, radius, c=1):
    return regions(state(1, 0, 0.01 * c * c, s=0, t=1),
                   ball(centre, radius, state(0.5, 0, 10 * c * c, s=1, t=0)))


KINDS = {
    "line": (lambda m: m.line(20, periodic="x"), 4),
    "triangles": (lambda m: m.triangles(0.1, periodic="xy"), 2),
    "mixed": (lambda m: m.mixed((10, 10), types="wall"), 2),
    "annulus": (lambda m: m.quarter_annulus((8, 10), (0.1, 1), types="wall"), 2),
    "wedge": (lambda m: m.wedge((10, 10), types="wall"), 2),
    "hexahedra": (lambda m: m.hexahedra((5, 5, 5), periodic="xy", types="wall"), 2),
    "warped": (lambda m: m.hexahedra((5, 5, 5), jitter=0.15, types="wall"), 1),
    "prisms": (lambda m: m.prisms((5, 5, 4), types="wall"), 1),
    "tetrahedra": (lambda m: m.tetrahedra((4, 4, 4), types="wall"), 1),
    "split": (lambda m: m.split_hexahedra((6, 6, 6), types="wall"), 1)}
