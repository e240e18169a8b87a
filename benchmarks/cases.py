# SPDX-License-Identifier: GPL-3.0-or-later
"""The meshes and flows that are timed."""

import math
import shutil
import tempfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from rhdfoam import Case, PolyMesh, foamfile, meshes, meshtools
from rhdfoam.foamfile import Entries

DIMENSIONS = {"triangles": 2, "quadrilaterals": 2, "hexahedra": 3,
              "tetrahedra": 3, "warped": 3, "snappy": 3}
_SIDE = (-5, 5)
_LENGTH = _SIDE[1] - _SIDE[0]
_COARSEST_TRIANGLES = 942
_TUTORIALS = Path(__file__).resolve().parents[1] / "tutorials"
_VORTEX = {"type": "vortex", "strength": 5, "centre": (0, 0, 0),
           "velocity": (-0.5, -0.5, 0), "period": (_LENGTH, _LENGTH, 0)}
_NO_OUTPUT = {"writeControl": "timeStep", "writeInterval": 10**9}


def _renumbered(mesh: PolyMesh) -> PolyMesh:
    return meshtools.through(mesh, [["renumberMesh", "-overwrite"]], {})


@lru_cache(maxsize=4)
def periodic_mesh(kind: str, cells: int) -> PolyMesh:
    """The vortex's square or cube in about `cells` cells, renumbered.

    "warped" are hexahedra whose points have been shaken, so that no two match.
    """
    if kind == "triangles":
        ratio = cells / _COARSEST_TRIANGLES
        refine = max(int(math.log2(ratio) / 2), 0)
        mesh = meshes.triangles(0.5 * 2**refine / math.sqrt(ratio),
                                [_SIDE] * 2, refine=refine, periodic="xy")
    elif kind == "warped":
        mesh = meshes.hexahedra([round(cells ** (1 / 3))] * 3, [_SIDE] * 3,
                                periodic="xyz", jitter=0.1)
    elif kind == "snappy":
        # A ball's refined surface adds about a tenth. The box has open sides.
        box = meshes.hexahedra([round((cells / 1.1) ** (1 / 3))] * 3, [_SIDE] * 3)
        mesh = meshtools.snapped(box, (0.1, 0.2, 0.3), 2).with_types({"ball": "wall"})
    else:
        boxes = cells / 6 if kind == "tetrahedra" else cells
        size = DIMENSIONS[kind]
        mesh = getattr(meshes, kind)([round(boxes ** (1 / size))] * size,
                                     [_SIDE] * size, periodic="xyz"[:size])
    return _renumbered(mesh)


def _spacing(kind: str, mesh: PolyMesh) -> float:
    return float(_LENGTH / mesh.n_cells ** (1 / DIMENSIONS[kind]))


@dataclass(frozen=True)
class Bench:
    """Writes cases below `folder`, with these settings of rhdFoam."""

    folder: Path
    schemes: Entries
    courant: float

    def _path(self) -> Path:
        return Path(tempfile.mkdtemp(prefix="case", dir=self.folder))

    def vortex(self, kind: str, cells: int) -> Case:
        """The strength-5 vortex to t = 1, before setRhdFields."""
        return Case.create(
            self._path(), periodic_mesh(kind, cells), _VORTEX, gamma=1.4,
            schemes=self.schemes, control={"maxCo": self.courant})

    def rippled_vortex(self, kind: str, cells: int, steps: float) -> Case:
        """The vortex for roughly `steps` steps, writing nothing.

        Its far field would be uniform, and so might be cheap. A ripple in
        every variable leaves no two neighbours alike.
        """
        case = self.vortex(kind, cells).set_fields()
        for conserved in ("D", "m", "E"):
            (case.path / "0" / conserved).unlink()
        size = DIMENSIONS[kind]
        phases = 2 * np.pi / _LENGTH * case.mesh.centres[:, :size] + 1
        ripple = 0.01 * np.sin(phases).sum(axis=1)
        velocity = case.field("U")
        velocity[:, :size] += 0.01 * np.cos(phases)
        case.set_values("U", velocity)
        case.set_values("rho", case.field("rho") * (1 + ripple))
        case.set_values("p", case.field("p") * (1 + ripple / 2))
        step = 0.5 * self.courant * _spacing(kind, case.mesh) / size
        case.update("system/controlDict", endTime=steps * step, **_NO_OUTPUT)
        return case

    def peer(self, kind: str, original: Case, steps: int) -> Case:
        """rhoCentralFoam on the same mesh and data, for `steps` steps.

        The schemes are those of its own tutorials: Kurganov's flux, van
        Leer's limiter and one Euler stage. The gas is inviscid, with R = 1.
        """
        step = 0.02 * _spacing(kind, original.mesh)
        case = Case.create(self._path(), original.mesh, control={
            "application": "rhoCentralFoam", "adjustTimeStep": False,
            "deltaT": step, "endTime": steps * step, **_NO_OUTPUT})
        (case.path / "0" / "rho").unlink()
        foamfile.write_dictionary(case.path / "0" / "T", {
            "dimensions": "[0 0 0 1 0 0 0]", "internalField": "uniform 1",
            "boundaryField": case.read("0/p")["boundaryField"],
        }, "volScalarField")
        pressure = original.field("p", 0)
        case.set_values("p", pressure)
        case.set_values("T", pressure / original.field("rho", 0))
        case.set_values("U", original.field("U", 0))
        case.write("constant/turbulenceProperties",
                   {"simulationType": "laminar"})
        case.write("constant/thermophysicalProperties", {
            "thermoType": {
                "type": "hePsiThermo", "mixture": "pureMixture",
                "transport": "const", "thermo": "hConst",
                "equationOfState": "perfectGas", "specie": "specie",
                "energy": "sensibleInternalEnergy"},
            "mixture": {
                "specie": {"molWeight": 8314.47},
                "thermodynamics": {"Cp": 3.5, "Hf": 0},
                "transport": {"mu": 0, "Pr": 1}}})
        case.write("system/fvSchemes", {
            "fluxScheme": "Kurganov",
            "ddtSchemes": {"default": "Euler"},
            "gradSchemes": {"default": "Gauss linear"},
            "divSchemes": {"default": "none", "div(tauMC)": "Gauss linear"},
            "laplacianSchemes": {"default": "Gauss linear corrected"},
            "interpolationSchemes": {
                "default": "linear", "reconstruct(rho)": "vanLeer",
                "reconstruct(U)": "vanLeerV", "reconstruct(T)": "vanLeer"},
            "snGradSchemes": {"default": "corrected"}})
        case.write("system/fvSolution",
                   {"solvers": {'"(rho|rhoU|rhoE)"': {"solver": "diagonal"}}})
        return case

    def riemann(self, tutorial: str, cells: int) -> Case:
        """A Riemann tutorial's data, on triangles that number about `cells`
        to the unit square. A 1D problem takes a strip of it, between walls.
        """
        h = math.sqrt(4 / math.sqrt(3) / cells)
        mesh = (meshes.triangles(h) if "2D" in tutorial else meshes.triangles(
            h, ((0, 1), (0, 0.25)), types={"bottom": "wall", "top": "wall"}))
        original = Case(_TUTORIALS / tutorial)
        case = Case.create(
            self._path(), _renumbered(mesh), schemes=self.schemes,
            end_time=original.read("system/controlDict")["endTime"],
            control={"maxCo": self.courant, **_NO_OUTPUT})
        for file in ("system/setRhdFieldsDict", "constant/rhdProperties"):
            shutil.copy(original.path / file, case.path / file)
        return case.set_fields()
