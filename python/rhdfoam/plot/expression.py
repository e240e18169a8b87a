# SPDX-License-Identifier: GPL-3.0-or-later
"""Arithmetic on a case's fields, such as log10(1 + grad(rho))."""

import ast
from collections.abc import Callable

import numpy as np

from ..case import Case
from ..foamfile import Array
from ..polymesh import PolyMesh, sum_by
from . import PlotError

_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply,
    ast.Div: np.divide, ast.Pow: np.power}


def magnitude(values: Array) -> Array:
    """The size of each scalar or vector."""
    size: Array = (np.linalg.norm(values, axis=1) if values.ndim == 2
                   else np.abs(values))
    return size


def gradient(mesh: PolyMesh, values: Array) -> Array:
    """The least-squares gradient, from the cells across each cell's faces."""
    owner, neighbour = mesh.owner[:len(mesh.neighbour)], mesh.neighbour
    step = mesh.centres[neighbour] - mesh.centres[owner]
    distance = np.linalg.norm(step, axis=1, keepdims=True)
    step /= distance

    def on_both_sides(terms: Array) -> Array:
        total: Array = (sum_by(owner, terms, mesh.n_cells)
                        + sum_by(neighbour, terms, mesh.n_cells))
        return total

    matrix = np.stack([on_both_sides(step * step[:, [i]]) for i in range(3)], 1)
    rise = (values[neighbour] - values[owner])[:, None] / distance
    # The shift makes the gradient zero where no neighbour says otherwise
    return np.linalg.solve(matrix + 1e-12 * np.eye(3),
                           on_both_sides(step * rise)[..., None])[..., 0]


class Fields:
    """The fields of one time. With `exact`, rho stands for rhoExact."""

    def __init__(self, case: Case, time: str, exact: bool = False) -> None:
        self._case, self._time = case, time
        self._mesh = case.mesh_at(time)
        self._suffix = "Exact" if exact else ""
        self._functions: dict[str, Callable[[Array], Array]] = {
            "ln": np.log, "log10": np.log10, "sqrt": np.sqrt, "exp": np.exp,
            "mag": magnitude, "grad": self._slope, "schlieren": self._schlieren}

    def evaluate(self, expression: str) -> Array:
        """A number for each cell. A vector gives its magnitude."""
        try:
            tree = ast.parse(expression.strip().replace("^", "**"), mode="eval")
        except SyntaxError as error:
            raise PlotError(f"cannot read '{expression}': {error.msg}") from error
        with np.errstate(all="ignore"):
            values = self._value(tree.body)
        if not np.isfinite(values).any():
            raise PlotError(f"{expression} is not a finite number in any cell")
        return magnitude(values) if values.ndim == 2 else values

    def _value(self, node: ast.expr) -> Array:
        if isinstance(node, ast.Name):
            return self._field(node.id)
        if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
            return np.full(self._mesh.n_cells, float(node.value))
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
            return -self._value(node.operand)
        if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
            result: Array = _OPERATORS[type(node.op)](
                self._value(node.left).T, self._value(node.right).T)
            return result.T
        if isinstance(node, ast.Call) and len(node.args) == 1:
            if function := self._functions.get(ast.unparse(node.func)):
                return function(self._value(node.args[0]))
        raise PlotError(f"cannot evaluate '{ast.unparse(node)}'. Use fields, "
                        f"numbers, + - * / ^ and {', '.join(self._functions)}")

    def _field(self, name: str) -> Array:
        folder = self._case.path / self._time
        names = self._case.field_names(self._time)
        if name + self._suffix in names:
            return self._case.field(name + self._suffix, self._time)
        if name[-1] in "xyz" and name[:-1] + self._suffix in names:
            vectors = self._field(name[:-1])
            if vectors.ndim == 2:
                return vectors[:, "xyz".index(name[-1])]
        if name in ("x", "y", "z"):
            return self._mesh.centres[:, "xyz".index(name)]
        mend = ("`rhdError -write` writes rhoExact, UExact and pExact"
                if self._suffix else f"It has {', '.join(names)}")
        raise PlotError(f"{folder} has no field {name}{self._suffix}. {mend}")

    def _slope(self, values: Array) -> Array:
        if values.ndim == 2:
            raise PlotError("grad takes a scalar, such as Ux or mag(U)")
        return magnitude(gradient(self._mesh, values))

    def _schlieren(self, values: Array) -> Array:
        slope = self._slope(values)
        shade: Array = -np.expm1(-10 * slope / (np.nanmax(slope) or 1))
        return shade
