# SPDX-License-Identifier: GPL-3.0-or-later
"""Where a case keeps its times: whole, in a folder for each rank, or collated."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import foamfile
from .decomposed import Joined, join
from .foamfile import Array, FormatError, Reader
from .polymesh import PolyMesh

_TIME = re.compile(r"-?\d+(\.\d*)?(e[-+]?\d+)?")
_ONE_RANK = re.compile(r"processor(\d+)")
_COLLATED = re.compile(r"processors(\d+)(?:_(\d+)-\d+)?")


@dataclass(frozen=True)
class Store:
    """The files of the whole case, or of one decomposition of it.

    A layout is the folders that together hold a file for all ranks. A case
    that was decomposed plainly and then run collated has two.
    """

    layouts: tuple[tuple[Path, ...], ...]
    decomposed: bool

    @classmethod
    def all_of(cls, case: Path) -> list["Store"]:
        """The stores of a case, with the whole one first."""
        plain: dict[int, Path] = {}
        collated: dict[int, dict[int, Path]] = {}
        for folder in case.glob("processor*"):
            if match := _ONE_RANK.fullmatch(folder.name):
                plain[int(match[1])] = folder
            elif match := _COLLATED.fullmatch(folder.name):
                collated.setdefault(int(match[1]), {})[int(match[2] or 0)] = folder
        by_size = {size: [folders] for size, folders in collated.items()}
        if plain:
            ranks = range(1 + max(plain))
            by_size.setdefault(len(ranks), []).append(
                {rank: case / f"processor{rank}" for rank in ranks})
        return [cls(((case,),), False)] + [
            cls(tuple(tuple(folders[rank] for rank in sorted(folders))
                      for folders in layouts), True)
            for layouts in by_size.values()]

    def times(self) -> list[str]:
        """The names of the time folders, in order."""
        return sorted({path.name for first, *_ in self.layouts
                       for path in first.glob("*")
                       if _TIME.fullmatch(path.name) and path.is_dir()}, key=float)

    def names(self, time: str) -> set[str]:
        """The files of a time folder."""
        return {path.name.removesuffix(".gz") for first, *_ in self.layouts
                for path in (first / time).glob("*") if path.is_file()}

    def written(self, file: str) -> int:
        """When a file, such as "0.5/rho", was last written; 0 if it is absent."""
        return max(_written(layout[0] / file) for layout in self.layouts)

    def readers(self, file: str, expand: bool = False) -> list[Reader]:
        """A file, opened for each rank."""
        layout = max(self.layouts, key=lambda folders: _written(folders[0] / file))
        return [block for folder in layout
                for block in Reader(folder / file, expand).blocks()]

    def mesh_folders(self, time: str | None) -> tuple[str, ...]:
        """Where a time's points, faces and boundary are: each at the latest
        time up to it that has them. None is the mesh before all times."""
        earlier = [name for name in reversed(self.times())
                   if time is not None and float(name) <= float(time)]
        return tuple(
            next((name for name in earlier
                  if self.written(f"{name}/polyMesh/{file}")), "constant")
            + "/polyMesh" for file in ("points", "faces", "boundary"))

    def read_mesh(self, folders: Sequence[str]) -> Joined:
        """The mesh in those folders."""
        points, faces, boundary = folders
        files = [f"{points}/points", f"{faces}/faces", f"{faces}/owner",
                 f"{faces}/neighbour", f"{boundary}/boundary"]
        parts = [PolyMesh.from_readers(*readers)
                 for readers in zip(*map(self.readers, files))]
        if not self.decomposed:
            mesh, = parts
            return Joined(mesh, parts, np.arange(mesh.n_cells),
                          np.arange(len(mesh.owner)))
        for part in parts:
            for entries in part.patches.values():
                if entries.get("neighbProcNo", 0) >= len(parts):
                    raise FormatError(f"{self.layouts[0][0].parent} lacks the folder "
                                      f"of rank {entries['neighbProcNo']}")
        refined = self.written(f"{faces}/rhdLeaves")
        cell_numbers = self._addressing(
            f"{faces}/{'rhdLeaves' if refined else 'cellProcAddressing'}",
            [part.n_cells for part in parts])
        face_numbers = None if refined else self._addressing(
            f"{faces}/faceProcAddressing", [len(part.owner) for part in parts])
        return join(parts, cell_numbers, face_numbers)

    def _addressing(self, file: str, sizes: list[int]) -> Array | None:
        """A mesh that was made or changed in parallel has none that fits."""
        if not self.written(file):
            return None
        lists = [reader.array("label") for reader in self.readers(file)]
        return np.concatenate(lists) if list(map(len, lists)) == sizes else None

    def cell_values(self, file: str, joined: Joined) -> Array:
        """A field's values, in the order of the whole mesh's cells."""
        pieces = [_values(reader, ["internalField"], part.n_cells)
                  for reader, part in zip(self.readers(file, True), joined.parts)
                  if part.n_cells]
        return np.take(np.concatenate(pieces), joined.cells, axis=0)

    def patch_values(self, file: str, joined: Joined, patch: str) -> Array:
        """A field's values, in the order of the whole patch's faces."""
        wanted = joined.faces[joined.mesh.patch_faces(patch)]
        faces, pieces = [], []
        for reader, part, first in zip(self.readers(file, True), joined.parts,
                                       joined.face_starts()):
            if size := part.patches[patch]["nFaces"]:
                faces.append(first + part.patch_faces(patch))
                pieces.append(_values(reader, ["boundaryField", patch, "value"], size))
        if not pieces:
            return np.zeros(0)
        places = np.searchsorted(np.concatenate(faces), wanted)
        return np.take(np.concatenate(pieces), places, axis=0)


def _written(path: Path) -> int:
    stored = foamfile.stored(path)
    return max(stored.stat().st_mtime_ns, 1) if stored.is_file() else 0


def _values(reader: Reader, keys: Sequence[str], size: int) -> Array:
    entries = reader.dictionary()
    for key in keys[:-1]:
        entries = entries[key]
    try:
        return foamfile.field_values(entries.get(keys[-1]), size)
    except FormatError as error:
        raise FormatError(f"{reader.path}: {error}") from error
