# SPDX-License-Identifier: GPL-3.0-or-later
"""What one adaptation costs, and whether many leave memory behind."""

import tempfile
from argparse import Namespace

import timing
from cases import Bench
from refinement import adapted, refine
from rhdfoam import Case, PolyMesh, meshes, state
from timing import heading, row


def _drifting_cloud(bench: Bench, mesh: PolyMesh, radius: float, levels: int,
                    end_time: float) -> Case:
    """Each step adapts the mesh."""
    centre = mesh.centres.mean(axis=0).tolist()
    cloud = {"shape": "sphere", "centre": centre, "radius": radius,
             "state": state(4, 0.9, 0.01)}
    profile = {"type": "regions", "regions": {"cloud": cloud},
               "background": {"type": "uniform", "state": state(1, 0.9, 0.01)}}
    case = Case.create(tempfile.mkdtemp(dir=bench.folder), mesh, profile,
                       end_time=end_time, schemes={"flux": "HLLC", **bench.schemes},
                       control={"maxCo": bench.courant})
    return refine(case, levels, refineInterval=1).set_fields()


def _pulses(bench: Bench, periods: int) -> Case:
    """Slabs of dense gas cross the mesh, so that it changes but does not grow."""
    profile = {"type": "formula", "rho": '"sin(2*pi*(t - x/0.9)) > 0 ? 4 : 1"',
               "U": (0.9, 0, 0), "p": 0.01}
    mesh = meshes.triangles(1 / 25, ((0, 1), (0, 0.5)),
                            types={"top": "wall", "bottom": "wall"})
    case = Case.create(tempfile.mkdtemp(dir=bench.folder), mesh, profile,
                       end_time=periods, boundaries={"left": "profile"},
                       schemes=bench.schemes, control={"maxCo": bench.courant})
    return refine(case, 2, refineInterval=1).set_fields()


def adapting(bench: Bench, _: Namespace) -> None:
    """the cost of an adaptation, by the cells that change, and of 1,000 in memory"""
    heading("Mesh", "Cells", "New stencils", "Adaptation / set-up")
    for name, mesh, levels, end_time in (
            ("triangles", meshes.triangles(1 / 150), 2, 0.02),
            ("tetrahedra", meshes.tetrahedra((20, 20, 20)), 1, 0.04)):
        for radius in (0.03, 0.3):
            case = _drifting_cloud(bench, mesh, radius, levels, end_time)
            cost = timing.rhd_foam(case)
            count, seconds, share = adapted(cost.process.log)
            row(name, case.mesh.n_cells, f"{share:.0%}",
                f"{seconds / count / cost.set_up:.2f}")

    heading("Adaptations", "Cells at the end", "Peak memory, MB")
    for periods in (2, 9):
        case = _pulses(bench, periods)
        process = timing.rhd_foam(case).process
        row(adapted(process.log)[0], case.mesh.n_cells, round(process.peak_bytes / 1e6))
