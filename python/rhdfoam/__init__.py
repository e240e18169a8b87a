# SPDX-License-Identifier: GPL-3.0-or-later
"""Write, run and read rhdFoam cases from Python.

    from rhdfoam import Case, meshes, state

    tube = {"type": "riemann", "point": (0.5, 0, 0), "normal": (1, 0, 0),
            "left": state(10, 0, 13.3), "right": state(1, 0, 1e-6)}
    case = Case.create("tube", meshes.line(200), tube, end_time=0.4)
    case.set_fields()
    case.solve()
    print(case.field("rho").max(), case.errors()["rho"]["L1"])
"""

from . import meshes
from .case import Case, state
from .polymesh import PolyMesh
from .programs import Run, RunError

__all__ = ["Case", "PolyMesh", "Run", "RunError", "meshes", "state"]
