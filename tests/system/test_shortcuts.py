# SPDX-License-Identifier: GPL-3.0-or-later
"""The tuned paths give what the plain ones do."""

import re

import numpy as np
import pytest
from flows import assert_identical, ball, formula, order, regions, steps
from rhdfoam import state
from standard_problems import GASES, difference, vortex

PLAIN = {"shortcuts": "no"}


def sharing(case):
    found = re.search(r"share their weights: (\d+)",
                      (case.path / "log.rhdFoam").read_text())
    return int(found[1]) if found else 0


def spot(wind=0):
    return regions(state(1, wind, 0.01, s=0),
                   ball((0.1, 0.1, 0), 0.08, state(2, 0, 10, s=1)))


@pytest.mark.parametrize("scheme, properties, wind", [
    ({}, {}, 0), ({"flux": "HLLC"}, {}, (0.5, 0.2)), ({"order": 1}, {}, 0),
    ({"order": 5}, {}, 0), ({"reconstruction": "WENO"}, {}, 0),
    ({"subcycling": "yes"}, {}, 0),
    ({}, {"geometry": "axisymmetric", "axis": (1, 0, 0)}, 0)], ids=str)
def test_sparing_still_gas_changes_no_bit(solved, meshes, scheme, properties, wind):
    """No cell is a box, so nothing else differs. The blast wakes still cells."""
    mesh = meshes.triangles(1 / 50).mapped(
        lambda x: np.column_stack([x[:, :2] * (0.15 + 0.85 * x[:, :2]**2), x[:, 2]]))
    tuned, plain = (
        solved(mesh, spot(wind), tracers=["s"], end_time=0.05, properties=properties,
               schemes={**scheme, **extra}) for extra in ({}, PLAIN))
    assert_identical(tuned, plain, ["s"])
    unchanged = (tuned.field("E") == tuned.field("E", 0)).mean()
    assert 0.05 < unchanged < 0.95


BOXES = {
    "squares": lambda m: m.quadrilaterals((20, 20), periodic="x", types="wall"),
    "oblong": lambda m: m.quadrilaterals((26, 15), types="symmetryPlane"),
    "long": lambda m: m.quadrilaterals((50, 12)),
    "cubes": lambda m: m.hexahedra((12, 12, 12), periodic="z"),
    "split": lambda m: m.split_hexahedra((12, 10, 9), types="wall")}


@pytest.mark.parametrize("scheme", [{}, {"order": 2}, {"order": 4},
                                    {"reconstruction": "WENO"}], ids=str)
@pytest.mark.parametrize("name", BOXES)
def test_boxes_share_the_weights_that_they_would_have(solved, meshes, name, scheme):
    """An odd aspect is rounded to 16 bits, which moves the fit's small error."""
    flow = formula("1 + 0.3*sin(2*pi*(x + z))", p="1 + 0.2*cos(3*y)", s="x*(1 - x)",
                   U=("0.3*sin(3*y)", "0.2*cos(2*pi*x)", "0.1*y"))
    tuned, plain = (solved(BOXES[name](meshes), flow, tracers=["s"], control=steps(4),
                           schemes={**scheme, **extra}) for extra in ({}, PLAIN))
    assert sharing(tuned) > 0 == sharing(plain)
    bound = 1e-6 if name in ("oblong", "split") else 1e-12
    assert difference(tuned, plain) < bound
    assert np.abs(tuned.field("s") - plain.field("s")).max() < bound


@pytest.mark.parametrize("gas", GASES)
@pytest.mark.parametrize("kind", ["quadrilaterals", "mixed", "hexahedra"])
def test_face_means_tend_to_gausss_rule_at_third_order(solved, meshes, kind, gas):
    """Without the correction of the flux, they would do so at second order.

    On a shaken mesh, local errors add up a little before they cancel.
    """
    flow = formula("1 + 0.4*sin(a)", p="0.5 + 0.2*cos(b)", s="cos(a)",
                   U=("0.5 + 0.2*sin(b)", "0.4 + 0.2*cos(a)", "0.2*sin(a)"),
                   variables={"a": "2*pi*x", "b": "2*pi*y"})

    def mesh(n):
        if kind != "hexahedra":
            return getattr(meshes, kind)((n, n), periodic="xy")

        def warp(x):
            inside = (x[:, :2] * (1 - x[:, :2]) > 0).all(axis=1)
            x[:, 2] += 0.05 * inside * np.sin(2 * np.pi * x[:, :2]).prod(axis=1)
            return x

        return meshes.hexahedra((n, n, 2), ((0, 1), (0, 1), (0, 2 / n)),
                                periodic="xyz").mapped(warp)

    gaps = []
    for n in (64, 128) if kind == "mixed" else (32, 64):
        mean, gauss = (solved(mesh(n), flow, end_time=0.05, tracers=["s"],
                              properties={"equationOfState": gas},
                              schemes={"faceRule": rule, "lengthScale": 0.1})
                       for rule in ("mean", "Gauss"))
        gaps.append([np.abs(mean.field(name) - gauss.field(name)).mean()
                     for name in ("rho", "U", "p", "s")])
    print(gaps, order(*np.array(gaps)))
    assert order(*np.array(gaps)).min() > (2.5 if kind == "mixed" else 2.7)


def test_face_means_are_as_accurate_on_the_vortex(solved, meshes):
    mean, gauss = (
        solved(meshes.vortex_triangles(2), vortex(), end_time=0.15, gamma=1.4,
               schemes={"faceRule": rule}).errors()["rho"]["L1"]
        for rule in ("mean", "Gauss"))
    assert mean != gauss and mean == pytest.approx(gauss, rel=0.1)
