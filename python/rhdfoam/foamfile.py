# SPDX-License-Identifier: GPL-3.0-or-later
"""OpenFOAM's file format, ASCII and binary, to and from Python values.

A dictionary is a dict, a list is a tuple or list, and the data of a field or
a mesh is a numpy array. Code between #{ and #} is a str. So are a $macro, unless
it is expanded on request, and an #eval that is more than arithmetic.
"""

from __future__ import annotations

import codecs
import copy
import gzip
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from . import macros

Array = npt.NDArray[Any]
Entries = Mapping[str, Any]

_TOKEN = re.compile(rb"""
    (?: \s+ | //[^\r\n]* | /\*.*?\*/ )*
    (   (?:\#eval\s*)? (?: "(?:[^"\\]|\\.)*" | \#\{.*?\#\} )
      | (?:\#eval\s*|\$) \{ (?: [^{}] | \{[^{}]*\} )* \}
      | [(){}\[\];]
      | (?: [^\s(){}\[\];"/] | /(?![/*]) )*
    )""", re.DOTALL | re.VERBOSE)
_OWN_CELLS = re.compile(rb"\$(\{[:/]?internalField\}|[:/]?internalField\b)")
_INCLUDES = ("#include", "#sinclude", "#includeIfPresent")
_CONDITIONS = {"#if": 1, "#ifeq": 2, "#else": 0, "#endif": 0}
_DEEPEST_INCLUDE = 20
_EXPAND_FIRST = "Let OpenFOAM work it out first, with foamDictionary -expand"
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


def stored(path: Path) -> Path:
    """The file itself or, if only that is there, its compressed form."""
    packed = path.with_name(path.name + ".gz")
    return packed if packed.is_file() and not path.is_file() else path


def _contents(path: Path) -> bytes:
    """A file's bytes, unpacked. Text as Windows saves it becomes UTF-8."""
    source = stored(path)
    if not source.is_file():
        raise FormatError(f"{path} is missing")
    data = source.read_bytes()
    if source != path:
        data = gzip.decompress(data)
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        first = data[:len(" ".encode(encoding))].decode(encoding, "replace")
        if first == "\ufeff" or first.isascii():
            data = data.decode(encoding, "replace").encode()
            break
    return data.removeprefix(codecs.BOM_UTF8)


class _Several(list[Any]):
    """The items of an entry that has more than one."""


class Reader:
    """Reads one file, perhaps compressed, from its header on.

    With `expand`, it follows #include and puts in what $macros stand for.
    """

    def __init__(self, path: Path, expand: bool = False) -> None:
        self.path = path
        self._data = _contents(path)
        self._at = 0
        self._expand = expand
        self._depth = 0
        self._scopes: list[dict[str, Any]] = []
        self._spans: dict[str, slice] = {}
        self.header: dict[str, Any] = {}
        if not self._read_header():
            raise FormatError(f"{path} has no FoamFile header")

    def _read_header(self) -> bool:
        if self._peek() != "FoamFile":
            return False
        self._token()
        if self._token() != "{":
            return False
        self.header = self.dictionary("}")
        self._spans = {}
        return True

    def _reading(self, data: bytes) -> Reader:
        """A reader of other bytes. Unless they have a header, this one holds."""
        other = copy.copy(self)
        other._data, other._at, other._scopes, other._spans = data, 0, [], {}
        other._read_header()
        return other

    def blocks(self) -> list[Reader]:
        """A reader for each rank of a collated file, or else this one alone."""
        if self.header.get("class") != "decomposedBlockData":
            return [self]
        blocks = [self]
        while size := self._token():
            if not size.isdecimal():
                raise self._damaged()
            data = b""
            if self._peek() == "(":
                self._token()
                data = self._data[self._at:self._at + int(size)]
                self._at += int(size)
                if self._token() != ")":
                    raise self._damaged()
            blocks.append(blocks[-1]._reading(data))
        return blocks[1:]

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
        return FormatError(f"{self.path} is cut short or damaged")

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
                value = self._meaning(token)
                items += value if isinstance(value, _Several) else [value]
        return items

    def _meaning(self, token: str) -> Any:
        if token.startswith("#eval"):
            return macros.evaluate(token, self._scopes)
        if self._expand and token.startswith("$"):
            value = macros.lookup(token, self._scopes)
            return token if value is None else value
        return _number_or_word(token)

    def dictionary(self, end: str = "") -> dict[str, Any]:
        """Read entries. One with several items is the list of them."""
        self._scopes.append({})
        self._entries(end)
        return self._scopes.pop()

    def _entries(self, end: str) -> None:
        entries = self._scopes[-1]
        while (key := self._token()) != end:
            start = self._at
            if not key:
                raise self._damaged()
            if key.startswith("#"):
                self._directive(key)
            elif self._peek() == "{":
                self._token()
                entries[key] = self.dictionary("}")
            elif key[0] == "$" and isinstance(block := self._meaning(key), dict):
                entries.update(block)
            elif key != ";":
                items = self._items(";")
                entries[key] = items[0] if len(items) == 1 else _Several(items)
            if len(self._scopes) == 1:
                self._spans[key] = slice(start, self._at)

    def _directive(self, name: str) -> None:
        if self._expand and name in _CONDITIONS:
            raise FormatError(f"{self.path} holds {name}. {_EXPAND_FIRST}")
        for _ in range(_CONDITIONS.get(name, 1)):
            argument = self._token()
            if argument == "{":
                self.dictionary("}")
            elif argument == "(" or (self._peek() == "(" and self._token()):
                self._items(")")
            elif self._expand and name in _INCLUDES:
                path = macros.included(argument, self.path)
                if name == "#include" or stored(path).is_file():
                    self._include(path)

    def _include(self, path: Path) -> None:
        if self._depth > _DEEPEST_INCLUDE:
            raise FormatError(f"{path} is part of an endless chain of #include")
        other = self._reading(_contents(path))
        other.path, other._scopes, other._depth = path, self._scopes, self._depth + 1
        other._entries("")

    def with_cells(self, values: Array) -> bytes:
        """Read a field, and return its file with other values in the cells."""
        self.dictionary()
        kind = "vector" if values.ndim == 2 else "scalar"
        if self.header.get("format") == "binary":
            raw = values.astype(self._number_type(kind)).tobytes()
            data = b"\n%d\n(%b)" % (len(values), raw)
        else:
            data = f" {len(values)}{text(values)}".encode()
        entry = f" nonuniform List<{kind}>".encode() + data + b";"
        if "internalField" not in self._spans:
            return self._data + b"\ninternalField" + entry + b"\n"

        # Patches that take their value from the cells keep the one they had
        span = self._spans["internalField"]
        old = self._data[span].removesuffix(b";")
        rest = _OWN_CELLS.sub(lambda _: old, self._data[span.stop:])
        return self._data[:span.start] + entry + rest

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
        if self._token() == "0":
            return np.zeros(1, np.int64), np.zeros(0, np.int64)
        self._token()
        # Each face's size is dropped, and its closing bracket becomes -1
        body = re.sub(rb"\d+\s*\(", b" ", self._data[self._at:])
        body = body[:body.rindex(b")")].replace(b")", b" -1 ")
        flat = np.fromstring(body, dtype=np.int64, sep=" ")
        ends = np.flatnonzero(flat < 0)
        return np.append(0, ends - np.arange(len(ends))), flat[flat >= 0]

    def _number_type(self, kind: str) -> str:
        arch = str(self.header.get("arch", ""))
        if kind == "label":
            code = "i8" if "label=64" in arch else "i4"
        else:
            code = "f4" if "scalar=32" in arch else "f8"
        return (">" if "MSB" in arch else "<") + code

    def _binary(self, kind: str, count: int) -> Array:
        values = np.frombuffer(self._data, self._number_type(kind), count, self._at)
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


def set_cells(path: Path, values: Array) -> None:
    """Replace the internalField of a field's file, and keep all the rest."""
    data, target = Reader(path).with_cells(values), stored(path)
    target.write_bytes(data if target == path else gzip.compress(data))


def field_values(entry: Any, size: int) -> Array:
    """Expand an entry `uniform x` or `nonuniform List<..>` to an array."""
    form, values = entry[:2] if isinstance(entry, list) else (entry, None)
    if form == "uniform":
        try:
            return np.repeat(np.array([values], dtype=float), size, axis=0)
        except (TypeError, ValueError):
            raise FormatError(f"cannot evaluate {text(entry[1:])[1:-1]}. "
                              + _EXPAND_FIRST) from None
    if form == "nonuniform" and size == 0:
        return np.zeros(0)
    if isinstance(values, np.ndarray) and len(values) == size:
        return values
    raise FormatError(f"expected a uniform value or a list of {size} values")
