# SPDX-License-Identifier: GPL-3.0-or-later
"""OpenFOAM's file format, ASCII and binary, to and from Python values.

A dictionary is a dict, a list is a tuple or list, and the data of a field or
a mesh is a numpy array. Macros and directives are not expanded.
"""

import gzip
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]
Entries = Mapping[str, Any]

_TOKEN = re.compile(
    rb'(?:\s+|//[^\n]*|/\*.*?\*/)*("[^"]*"|[(){}\[\];]|[^\s(){}\[\];]*)',
    re.DOTALL)
_NESTED_END = re.compile(rb"\)\s*\)")
_NO_BRACKETS = bytes.maketrans(b"()", b"  ")
_WIDTH = {"label": 1, "scalar": 1, "vector": 3, "symmTensor": 6, "tensor": 9}


class FormatError(ValueError):
    """A file is missing, or is not what its place in the case says."""


def text(value: Any) -> str:
    """Spell a value as OpenFOAM does. A str goes as it is, unquoted."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (float, np.floating)):
        return repr(float(value))
    if isinstance(value, Mapping):
        body = entries_text(value).splitlines()
        return "\n{\n" + "".join(f"    {line}\n" for line in body) + "}"
    if isinstance(value, (tuple, list, np.ndarray)):
        return "(" + " ".join(text(item) for item in value) + ")"
    return str(value)


def entries_text(entries: Entries) -> str:
    """Spell the entries of a dictionary, leaving out those that are None."""
    return "".join(
        f"{key}{text(value)}\n" if isinstance(value, Mapping)
        else f"{key} {text(value)};\n"
        for key, value in entries.items() if value is not None)


def write(path: Path, body: bytes, kind: str, binary: bool = False) -> None:
    """Write a file of class `kind`: a header, then `body`."""
    header = {"version": 2.0, "format": "binary" if binary else "ascii",
              "arch": '"LSB;label=32;scalar=64"' if binary else None,
              "class": kind, "object": path.name}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(entries_text({"FoamFile": header}).encode() + body)


def write_dictionary(path: Path, entries: Entries,
                     kind: str = "dictionary") -> None:
    """Write a dictionary, or a field given as its entries."""
    write(path, entries_text(entries).encode(), kind)


def binary_list(values: Array) -> bytes:
    """Spell an array of labels, scalars or vectors as a binary list."""
    data = values.astype("<f8" if values.dtype.kind == "f" else "<i4")
    body = b"(" + data.tobytes() + b")" if len(values) else b""
    return b"\n%d\n" % len(values) + body + b"\n"


class Reader:
    """Reads one file, perhaps compressed, from its header on."""

    def __init__(self, path: Path) -> None:
        packed = path.with_name(path.name + ".gz")
        if path.is_file():
            self._data = path.read_bytes()
        elif packed.is_file():
            self._data = gzip.decompress(packed.read_bytes())
        else:
            raise FormatError(f"{path} is missing")
        self._path = path
        self._at = 0
        if (self._token(), self._token()) != ("FoamFile", "{"):
            raise FormatError(f"{path} has no FoamFile header")
        self.header = self.dictionary("}")

    def _token(self) -> str:
        match = _TOKEN.match(self._data, self._at)
        assert match
        self._at = match.end()
        return match[1].decode(errors="replace")

    def _peek(self) -> str:
        at, token = self._at, self._token()
        self._at = at
        return token

    def _damaged(self) -> FormatError:
        return FormatError(f"{self._path} is cut short or damaged")

    def _items(self, end: str) -> list[Any]:
        items: list[Any] = []
        while (token := self._token()) != end:
            if not token:
                raise self._damaged()
            if token == "{":
                items.append(self.dictionary("}"))
            elif token in "([":
                items.append(self._items(")" if token == "(" else "]"))
            elif token.startswith("List<") and token[5:-1] in _WIDTH:
                items.append(self.array(token[5:-1]))
            else:
                items.append(_number_or_word(token))
        return items

    def dictionary(self, end: str = "") -> dict[str, Any]:
        """Read entries. One with several items is the list of them."""
        entries: dict[str, Any] = {}
        while (key := self._token()) != end:
            if not key:
                raise self._damaged()
            if key.startswith("#"):
                self._token()
            elif self._peek() == "{":
                self._token()
                entries[key] = self.dictionary("}")
            elif key != ";":
                items = self._items(";")
                entries[key] = items[0] if len(items) == 1 else items
        return entries

    def named_list(self) -> dict[str, Any]:
        """Read a list of named dictionaries, such as a mesh's boundary."""
        while self._token() not in ("(", ""):
            pass
        return self.dictionary(")")

    def array(self, kind: str) -> Array:
        """Read a list of `kind`: label, scalar, vector and so on."""
        width = _WIDTH[kind]
        try:
            size = int(self._token())
            if size == 0:
                values = np.zeros(0)
                if self._peek() == "(":
                    self._token()
                    self._items(")")
            elif self._token() == "{":
                values = np.tile(np.ravel(self._items("}")), size)
            elif self.header.get("format") == "binary":
                values = self._binary(kind, size * width)
            else:
                values = self._ascii(nested=width > 1)
            values = values.reshape((size, width) if width > 1 else size)
        except ValueError as error:
            raise self._damaged() from error
        return values.astype(np.int64 if kind == "label" else np.float64)

    def faces(self) -> tuple[Array, Array]:
        """Read a list of faces, as offsets into a flat list of vertices."""
        if self.header["class"] == "faceCompactList":
            return self.array("label"), self.array("label")
        self._token()
        self._token()
        # Each face's size is dropped, and its closing bracket becomes -1
        body = re.sub(rb"\d+\s*\(", b" ", self._data[self._at:])
        body = body[:body.rindex(b")")].replace(b")", b" -1 ")
        flat = np.fromstring(body, dtype=np.int64, sep=" ")
        ends = np.flatnonzero(flat < 0)
        return np.append(0, ends - np.arange(len(ends))), flat[flat >= 0]

    def _binary(self, kind: str, count: int) -> Array:
        arch = str(self.header.get("arch", ""))
        if kind == "label":
            code = "i8" if "label=64" in arch else "i4"
        else:
            code = "f4" if "scalar=32" in arch else "f8"
        order = ">" if "MSB" in arch else "<"
        values = np.frombuffer(self._data, order + code, count, self._at)
        self._at += values.nbytes + 1
        return values

    def _ascii(self, nested: bool) -> Array:
        match = _NESTED_END.search(self._data, self._at) if nested else None
        end = match.end() if match else self._data.index(b")", self._at) + 1
        body = self._data[self._at:end].translate(_NO_BRACKETS)
        self._at = end
        return np.fromstring(body, sep=" ")


def _number_or_word(token: str) -> int | float | str:
    for kind in (int, float):
        try:
            number: int | float = kind(token)
            return number
        except ValueError:
            pass
    return token


def read_dictionary(path: Path) -> dict[str, Any]:
    """Read a dictionary or a field file."""
    return Reader(path).dictionary()


def field_values(entry: Any, size: int) -> Array:
    """Expand an entry `uniform x` or `nonuniform List<..>` to an array."""
    form, values = entry[:2] if isinstance(entry, list) else (entry, None)
    if form == "uniform":
        return np.repeat(np.array([values], dtype=float), size, axis=0)
    if form == "nonuniform" and size == 0:
        return np.zeros(0)
    if isinstance(values, np.ndarray) and len(values) == size:
        return values
    raise FormatError(f"expected a uniform value or a list of {size} values")
