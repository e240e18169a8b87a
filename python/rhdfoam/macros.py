# SPDX-License-Identifier: GPL-3.0-or-later
"""What OpenFOAM's $macros, #eval and #include stand for. No code is run."""

import ast
import math
import operator
import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

Scopes = Sequence[Mapping[str, Any]]

_MACRO = re.compile(r"\$(?:\{[^{}]*\}|:?[\w.]+)")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
    ast.Div: operator.truediv, ast.USub: operator.neg, ast.UAdd: operator.pos}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "pi": lambda: math.pi, "degToRad": math.radians, "radToDeg": math.degrees,
    "sqr": lambda x: x * x, "mag": abs, "min": min, "max": max,
    "vector": lambda x, y, z: [x, y, z],
    **{name: getattr(math, name) for name in (
        "sqrt pow exp log log10 sin cos tan asin acos atan atan2 sinh cosh tanh "
        "hypot").split()}}


def lookup(macro: str, scopes: Scopes) -> Any:
    """The entry that $a, ${a}, $a.b, $:a or $../a names, or None.

    `scopes` are the enclosing dictionaries, outermost first.
    """
    name = macro.strip("${}")
    if name.startswith((":", "/")):
        scopes = scopes[:1]
    elif name.startswith(".."):
        dots = name[:len(name) - len(name.lstrip("./"))]
        levels = dots.count("../") or len(dots) - 1
        scopes = scopes[:-levels]
    for scope in reversed(scopes):
        found: Any = scope
        for key in re.split("[./]", name.lstrip(":./")):
            found = found.get(key) if isinstance(found, Mapping) else None
        if found is not None:
            return found
    return None


def evaluate(directive: str, scopes: Scopes) -> Any:
    """The value of an #eval of arithmetic; any other stays as it is written."""
    formula = directive.removeprefix("#eval").strip()
    formula = formula[2:-2] if formula.startswith("#{") else formula[1:-1]
    formula = _MACRO.sub(lambda macro: f"({lookup(macro[0], scopes)})", formula)
    try:
        return _value(ast.parse(" ".join(formula.split()), mode="eval").body)
    except (SyntaxError, KeyError, TypeError, ValueError, ArithmeticError):
        return directive


def _value(node: ast.expr) -> Any:
    if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
        return float(node.value)
    if isinstance(node, ast.UnaryOp):
        return _OPERATORS[type(node.op)](_number(node.operand))
    if isinstance(node, ast.BinOp):
        return _OPERATORS[type(node.op)](_number(node.left), _number(node.right))
    if isinstance(node, ast.Call):
        return _FUNCTIONS[ast.unparse(node.func)](*map(_number, node.args))
    raise ValueError("not arithmetic")


def _number(node: ast.expr) -> float:
    return float(_value(node))


def included(name: str, source: Path) -> Path:
    """The file that `#include "name"` means in the file `source`."""
    source = source.absolute()
    case = next((folder for folder in source.parents
                 if (folder / "system").is_dir()), source.parent.parent)
    name = re.sub(r"^<(constant|system)>", r"<case>/\1", name.strip('"'))
    name = re.sub(r"^(<case>|\$FOAM_CASE|\$\{FOAM_CASE\})", lambda _: str(case), name)
    return source.parent / os.path.expandvars(name)
