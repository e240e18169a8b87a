# SPDX-License-Identifier: GPL-3.0-or-later
"""An rhdFoam case: write it from Python values, run it, read its results."""

from __future__ import annotations

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import foamfile, programs
from .decomposed import Joined
from .foamfile import Array, Entries, FormatError, text
from .polymesh import PolyMesh
from .programs import Run
from .storage import Store

_CONTROL = {
    "application": "rhdFoam", "startFrom": "latestTime", "startTime": 0,
    "stopAt": "endTime", "endTime": 1, "deltaT": 1, "adjustTimeStep": True,
    "maxCo": 0.8, "writeControl": "adjustableRunTime", "writeInterval": 1,
    "writeFormat": "binary", "writePrecision": 17, "timePrecision": 12,
    "runTimeModifiable": False}
_SCHEME_KINDS = ("ddt", "grad", "div", "laplacian", "interpolation", "snGrad")
_CONSTRAINTS = ("cyclic", "cyclicAMI", "empty", "symmetry", "symmetryPlane",
                "wedge")
_DIMENSIONS = {"rho": "[1 -3 0 0 0 0 0]", "U": "[0 1 -1 0 0 0 0]",
               "p": "[1 -1 -2 0 0 0 0]"}
_NAMED_CONDITIONS = {"outflow": "zeroGradient", "slip": "zeroGradient",
                     "profile": "rhdProfile"}
# Meshes are the same if their cells' centres agree to this share of a position
_SAME_PLACE = 1e-5
_MESHES_KEPT = 4


def state(rho: float, velocity: float | Sequence[float], p: float,
          **tracers: float) -> dict[str, Any]:
    """A state for a profile or a boundary. One number is a velocity in x."""
    vector = np.pad(np.ravel(velocity), (0, 3 - np.size(velocity)))
    return {"rho": rho, "U": tuple(vector.tolist()), "p": p, **tracers}


def write_system(folder: Path, control: Entries, schemes: Entries,
                 solution: Entries) -> None:
    """Write controlDict, and fvSchemes and fvSolution with `rhd` entries."""
    usual: Entries = {f"{kind}Schemes": {} for kind in _SCHEME_KINDS}
    files: dict[str, Entries] = {
        "controlDict": {**_CONTROL, **control},
        "fvSchemes": {**usual, "rhd": schemes or None},
        "fvSolution": {"rhd": solution or None}}
    for name, entries in files.items():
        foamfile.write_dictionary(folder / "system" / name, entries)


def _condition(field: str, patch_type: str, given: Any) -> Entries:
    if given is None:
        if patch_type in _CONSTRAINTS:
            return {"type": patch_type}
        given = "slip" if patch_type == "wall" else "outflow"
    if isinstance(given, str):
        slips = (given, field) == ("slip", "U")
        return {"type": "slip" if slips else _NAMED_CONDITIONS[given]}
    value = given.get(field, "zeroGradient")
    if isinstance(value, str):
        return {"type": value}
    if isinstance(value, Mapping):
        return value
    return {"type": "fixedValue", "value": f"uniform {text(value)}"}


def _same_cells(a: PolyMesh, b: PolyMesh) -> bool:
    if a.n_cells != b.n_cells:
        return False
    apart = np.linalg.norm(a.centres - b.centres, axis=1)
    reach = np.linalg.norm(a.centres, axis=1) + np.cbrt(a.volumes)
    return bool((apart <= _SAME_PLACE * reach).all())


class Case:
    """A case folder. `Case(path)` opens one and `Case.create` writes one.

    A `time` is a folder's name or a number; None is the latest. A decomposed
    or collated case reads as a whole one. If a time is there in both forms,
    the one written last is read.
    """

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        self._meshes: dict[tuple[Store, tuple[str, ...], int], Joined] = {}

    @classmethod
    def create(cls, path: Path | str, mesh: PolyMesh,
               profile: Entries | None = None, *, end_time: float = 1,
               gamma: float = 5 / 3, properties: Entries | None = None,
               control: Entries | None = None, schemes: Entries | None = None,
               solution: Entries | None = None,
               boundaries: Entries | None = None,
               tracers: Sequence[str] = ()) -> Case:
        """Write a case of gas at rest; `set_fields` then lays `profile` on it.

        `properties`, `control`, `schemes` and `solution` add to or replace
        the entries of rhdProperties, controlDict and the `rhd` blocks of
        fvSchemes and fvSolution. An entry given as None is left out.

        `boundaries` gives, by patch name, "outflow", "slip", "profile"
        (rhdProfile), or a dict by field name. In that dict a number or a
        vector is a fixedValue (so a `state` is an inflow), a str is a
        type, a dict is the whole entry, and a missing field is zeroGradient.
        A patch not named is slip if it is a wall and otherwise outflow.
        """
        case = cls(path)
        mesh.write(case.path)
        times = {"endTime": end_time, "writeInterval": end_time,
                 "deltaT": end_time}
        write_system(case.path, {**times, **(control or {})}, schemes or {},
                     solution or {})
        gas: Entries = {"equationOfState": "idealGas", **(properties or {})}
        if gas["equationOfState"] == "idealGas":
            gas = {"gamma": gamma, **gas}
        case.write("constant/rhdProperties",
                   {"tracers": list(tracers) or None, **gas})
        if profile:
            case.write("system/setRhdFieldsDict", {"profile": profile})
        given = boundaries or {}
        if unknown := set(given) - set(mesh.patches):
            raise ValueError(f"the mesh has no patch {sorted(unknown)}")
        start = state(1, 0, 1, **dict.fromkeys(tracers, 0))
        for name, value in start.items():
            conditions = {
                patch: dict(_condition(name, info["type"], given.get(patch)))
                for patch, info in mesh.patches.items()}
            for entries in conditions.values():
                if entries.get("type") == "rhdProfile" and name in tracers:
                    entries["type"] = "zeroGradient"
                elif entries.get("type") == "rhdProfile":
                    entries.setdefault("value", f"uniform {text(value)}")
            foamfile.write_dictionary(case.path / "0" / name, {
                "dimensions": _DIMENSIONS.get(name, "[0 0 0 0 0 0 0]"),
                "internalField": f"uniform {text(value)}",
                "boundaryField": conditions,
            }, "volVectorField" if name == "U" else "volScalarField")
        return case

    def write(self, file: str, entries: Entries) -> None:
        """Write a dictionary, such as "system/setFieldsDict"."""
        foamfile.write_dictionary(self.path / file, entries)

    def read(self, file: str, expand: bool = False) -> dict[str, Any]:
        """Read a dictionary or a field, such as "0.5/uniform/rhdState".

        With `expand`, #include and $macros are followed. Of a file that only
        the ranks have, the first rank's is read.
        """
        stores = Store.all_of(self.path)
        store = next((store for store in stores if store.written(file)), stores[0])
        return store.readers(file, expand)[0].dictionary()

    def update(self, file: str, **entries: Any) -> None:
        """Replace entries of a dictionary that this class wrote."""
        self.write(file, {**self.read(file), **entries})

    def set_values(self, name: str, values: Array, time: str = "0") -> None:
        """Replace the cell values of a field, keeping its boundaries."""
        foamfile.set_cells(self.path / time / name, values)

    def copy(self, path: Path | str) -> Case:
        """A copy of the whole case."""
        return Case(shutil.copytree(self.path, path))

    def run(self, *command: str, ranks: int = 1, check: bool = True,
            timeout: float | None = None) -> Run:
        """Run a program; with `check`, a failure raises RunError."""
        return programs.run(self.path, command, ranks, check, timeout)

    def set_fields(self) -> Case:
        """Run setRhdFields."""
        self.run("setRhdFields")
        return self

    def decompose(self, parts: int | Sequence[int], method: str = "",
                  cell_ranks: Array | None = None) -> int:
        """Decompose the latest time, and return the number of ranks.

        `parts` is (nx, ny, nz), or a number of slabs across the direction
        with most cells. `method` is hierarchical or simple; with
        `cell_ranks`, each cell's rank, it is manual.
        """
        whole = Store.all_of(self.path)[0]
        time = self._named(whole.times(), None)
        if isinstance(parts, int):
            spread = np.ptp(self._joined(whole, time).mesh.centres, axis=0)
            parts = [parts if i == spread.argmax() else 1 for i in range(3)]
        ranks = int(np.prod(parts))
        if cell_ranks is not None:
            foamfile.write(self.path / "constant" / "cellRanks",
                           foamfile.binary_list(cell_ranks.astype(int)),
                           "labelList", binary=True)
            method = "manual"
        self.write("system/decomposeParDict", {
            "numberOfSubdomains": ranks, "method": method or "hierarchical",
            "coeffs": {"n": parts, "dataFile": '"cellRanks"'}})
        self.run("decomposePar", "-force", "-time", time)
        return ranks

    def solve(self, ranks: int | Sequence[int] = 1, *, method: str = "",
              cell_ranks: Array | None = None, check: bool = True,
              timeout: float | None = None) -> Run:
        """Run rhdFoam; on several ranks, decompose and reconstruct too."""
        if np.prod(ranks) == 1:
            return self.run("rhdFoam", check=check, timeout=timeout)
        result = self.run("rhdFoam", check=check, timeout=timeout,
                          ranks=self.decompose(ranks, method, cell_ranks))
        if result.status == 0:
            refines = any(self.path.glob("processor*/*/polyMesh/rhdLeaves*"))
            self.run("rhdReconstruct" if refines else "reconstructPar", "-newTimes")
        return result

    @property
    def mesh(self) -> PolyMesh:
        """The mesh of the latest time, with `centres` and `volumes`."""
        return self.mesh_at()

    def mesh_at(self, time: float | str | None = None) -> PolyMesh:
        """The mesh that a time's fields lie on. It is read again if it changes."""
        if time is None and not self.times():
            return self._joined(Store.all_of(self.path)[0], None).mesh
        name = self.time_name(time)
        return self._joined(self._stores(name)[0], name).mesh

    def _stores(self, time: str) -> list[Store]:
        """Those that have a time, from the one that wrote it last."""
        return sorted((store for store in Store.all_of(self.path)
                       if time in store.times()),
                      key=lambda store: -store.written(f"{time}/rho"))

    def _joined(self, store: Store, time: str | None) -> Joined:
        folders = store.mesh_folders(time)
        key = store, folders, store.written(f"{folders[0]}/points")
        known = key in self._meshes
        self._meshes[key] = self._meshes.pop(key) if known else store.read_mesh(folders)
        if len(self._meshes) > _MESHES_KEPT:
            del self._meshes[next(iter(self._meshes))]
        return self._meshes[key]

    def times(self) -> list[str]:
        """The names of the time folders, in order."""
        return sorted({name for store in Store.all_of(self.path)
                       for name in store.times()}, key=float)

    def time_name(self, time: float | str | None = None) -> str:
        """The name of the folder that holds `time`."""
        return self._named(self.times(), time)

    def _named(self, times: Sequence[str], time: float | str | None) -> str:
        if isinstance(time, str) and time in times:
            return time
        for name in reversed(times):
            if time is None or np.isclose(float(name), float(time), 1e-9, 0):
                return name
        raise FormatError(
            f"{self.path} has no time {time}; it has {', '.join(times)}"
            if times else f"{self.path} has no time folder")

    def field_names(self, time: float | str | None = None) -> list[str]:
        """The names of a time's fields, in order."""
        time = self.time_name(time)
        return sorted({name for store in self._stores(time)
                       for name in store.names(time)})

    def field(self, name: str, time: float | str | None = None,
              patch: str | None = None) -> Array:
        """A field's values in the cells, or on a patch that stores them."""
        time = self.time_name(time)
        file, stores = f"{time}/{name}", self._stores(time)
        store = next((store for store in stores if store.written(file)), stores[0])
        joined = self._joined(store, time)
        if store != stores[0] and not _same_cells(joined.mesh, self.mesh_at(time)):
            raise FormatError(f"in {self.path}, {file} lies on another mesh than "
                              f"{time}/rho. Remove the older results")
        if patch:
            return store.patch_values(file, joined, patch)
        return store.cell_values(file, joined)

    def integral(self, name: str, time: float | str | None = None) -> Any:
        """The sum of a field times the cells' volumes."""
        return (self.field(name, time).T * self.mesh_at(time).volumes).T.sum(axis=0)

    def diagnostics(self, start: str | None = None) -> dict[str, Array]:
        """The solver's table by column, of the run from time `start`.

        By default the runs are joined, each up to where the next began.
        """
        folder = self.path / "postProcessing" / "rhdFoam"
        paths = sorted(folder.glob(f"{start or '*'}/diagnostics.dat"),
                       key=lambda path: float(path.parent.name))
        if not paths:
            raise FormatError(f"{folder} has no diagnostics.dat")
        rows: list[list[float]] = []
        for path in paths:
            # A run that was killed may have left half a line at the end
            lines = path.read_text().split("\n")[:-1]
            names = [x for x in lines if x.startswith("#")][-1][1:].split()
            new = [[float(word) for word in line.split()]
                   for line in lines if not line.startswith("#")]
            if rows:
                rows = [row for row in rows if not new or row[0] <= new[0][0]]
                new = new[1:]
            rows += new
        return dict(zip(names, np.transpose(rows)))

    def errors(self, *options: str,
               ranks: int = 1) -> dict[str, dict[str, float]]:
        """rhdError's norms at the latest time, as errors["rho"]["L1"]."""
        log = self.run("rhdError", "-latestTime", *options, ranks=ranks).log
        lines = [line.split() for line in log.splitlines()]
        return {words[0]: dict(zip(words[1::2], map(float, words[2::2])))
                for words in lines if words[1:2] == ["L1"]}
