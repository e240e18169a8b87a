# SPDX-License-Identifier: GPL-3.0-or-later
"""Where a mesh lies, and how far it reaches, do not change what its cells do."""

from dataclasses import replace

import numpy as np
import pytest

from rhdfoam import meshes, state

ABOUT_Y = {"geometry": "axisymmetric", "axis": (0, 1, 0)}
HOT = state(1, 0, 10)
SLOPE = np.tan(np.radians(1))


def regions(**shapes):
    return {"type": "regions",
            "background": {"type": "uniform", "state": state(1, 0, 1)},
            "regions": {name: {**shape, "state": HOT}
                        for name, shape in shapes.items()}}


def sphere(radius, centre=(0, 0, 0)):
    return {"shape": "sphere", "centre": centre, "radius": radius}


def below(x):
    return {"shape": "halfSpace", "point": (x, 0, 0), "normal": (-1, 0, 0)}


def layer(low, high, bounds=((0, 0.5), (-0.5, 0.5))):
    """A planar mesh that spans low < z < high."""
    return meshes.quadrilaterals((5, 10), bounds).mapped(
        lambda x: np.column_stack([x[:, :2], np.where(x[:, 2] < 0, low, high)]))


def graded(mesh, edges):
    """A mesh of the unit interval, with its faces moved to x = edges."""
    return mesh.mapped(lambda x: np.column_stack([
        edges[np.rint(x[:, 0] * (len(edges) - 1)).astype(int)], x[:, 1:]]))


def opened(mesh, axis=0.0, lean=0.0):
    """A planar mesh made a wedge about the line x = axis, z = 0."""
    def spread(x):
        radius = np.abs(x[:, 0] - axis)
        x[:, 2] = np.sign(x[:, 2]) * SLOPE * radius * (1 + lean * (x[:, 2] > 0)
                                                       * (radius > 1e3))
        return x

    return mesh.mapped(spread).with_types({"back": "wedge", "front": "wedge"})


def warnings(run):
    return [line for line in run.log.splitlines() if line.startswith("Warning")]


@pytest.mark.parametrize("low, radius", [(0, 0.2), (0, 0.04), (-3, 0.2)])
def test_a_sphere_on_the_axis_has_its_volume(new_case, low, radius):
    case = new_case(layer(low, low + 0.1), regions(blast=sphere(radius)),
                    properties=ABOUT_Y)
    assert not warnings(case.run("setRhdFields"))
    rings = 2 * np.pi * case.mesh.centres[:, 0] * 0.1**2
    assert (case.field("p") - 1) @ rings == pytest.approx(
        9 * 4 / 3 * np.pi * radius**3, rel=1e-5)


def test_a_wind_and_its_inlet_are_the_same_in_any_layer(solved):
    wind = {"type": "sphericalWind", "centre": (0, 0, 0), "radius": 1, "rho": 1,
            "speed": 0.9, "p": 0.01}
    centred, aside = (
        solved(layer(low, low + 1, ((0, 1), (1, 2))), wind, end_time=0.1,
               properties=ABOUT_Y, boundaries={"bottom": "profile"})
        for low in (-0.5, 0))
    for patch in (None, "bottom"):
        assert np.abs(aside.field("U", patch=patch)[:, 2]).max() < 1e-14
        assert np.allclose(aside.field("U", patch=patch),
                           centred.field("U", patch=patch), 0, 1e-13)


@pytest.mark.parametrize("ranks", [1, 2])
def test_regions_that_do_not_arrive_are_named(new_case, ranks):
    middle = (0.25, 0.3, 0.05)
    profile = regions(hidden=sphere(0.05, middle), cover=sphere(0.1, middle),
                      speck=sphere(1e-6, (0.33, -0.33, 0.05)),
                      beside={"shape": "box", "min": (-1, -1, -1), "max": (0, 1, 1)},
                      thinned=sphere(0.13, (0.25, 0, 0)))
    profile["background"] = regions(far=sphere(1, (1e5, 0, 0)))
    case = new_case(layer(0, 0.1), profile)
    if ranks > 1:
        case.decompose(ranks)
    far, hidden, beside, thinned = warnings(case.run("setRhdFields", ranks=ranks))
    assert "'far' touches no cell" in far and "taken at z = 0.05" in far
    assert "'hidden' sets no cell, since later regions cover it" in hidden
    assert "'beside' touches no cell" in beside
    assert "'thinned' has the radius 0.12, not 0.13" in thinned
    assert "(0.25 0 0.05)" in thinned


@pytest.mark.parametrize("axis, side", [(0, 1), (0, -1), (5, 1)])
@pytest.mark.parametrize("rows", [0, 3], ids=["1D", "2D"])
def test_far_cells_do_not_change_a_blast_in_the_near_ones(solved, rows, axis, side):
    """The far points are a little uneven, as they are when stored as text."""
    near = np.geomspace(1, 100, 37)
    found = []
    for edges in (near, np.append(near, np.geomspace(200, 1e15, 43))):
        count = len(edges) - 1
        flat = meshes.quadrilaterals((count, rows)) if rows else meshes.line(count)
        mesh = opened(graded(flat, axis + (side * edges)[::side]), axis, 1e-10)
        case = solved(mesh, regions(blast={
            "shape": "cylinder", "centre": (axis, 0, 0), "axis": (0, 1, 0),
            "radius": near[10]}), end_time=2, schemes={"lengthScale": 100})
        found.append(case.field("p").reshape(-1, count)[:, ::side][:, :20])
    assert 1.2 < found[0][0, 11] < 8
    assert np.allclose(found[1], found[0], 1e-7, 0)


def test_long_cells_beside_the_axis_are_not_on_it(solved):
    found = [
        solved(meshes.quadrilaterals((20, 2), ((0, 1), (0, length))),
               regions(blast=below(0.5)), end_time=0.2, properties=ABOUT_Y,
               control={"adjustTimeStep": False, "deltaT": 0.005},
               schemes={"order": 1}).field("p") for length in (1, 1e10)]
    assert 1.2 < found[0][10] < 8
    assert np.allclose(*found, 1e-9, 0)


def test_a_far_reaching_mesh_may_not_cross_the_axis(new_case):
    edges = np.array([-0.5, 1, 1e3, 1e6, 1e9])
    case = new_case(graded(meshes.quadrilaterals((4, 2)), edges), properties=ABOUT_Y)
    assert "both sides of the axis" in case.solve(check=False).log


def test_small_cyclic_faces_in_the_wrong_order_are_found(new_case):
    mesh = graded(meshes.quadrilaterals((12, 2), periodic="y"),
                  -np.append(np.geomspace(1e9, 10, 9), [4, 3, 2, 1]))
    new_case(mesh, end_time=0.1).solve()
    top = mesh.patch_faces("top")
    pair = top[mesh.face_geometry[0][top, 0].argsort()[-2:]]
    order = np.arange(len(mesh.owner))
    order[pair] = pair[::-1]
    mixed_up = replace(mesh, owner=mesh.owner[order],
                       vertices=mesh.vertices.reshape(-1, 4)[order].ravel())
    assert "does not match its partner" in new_case(mixed_up).solve(check=False).log


def pinched(offset):
    """A wedge whose axis points stray by up to `offset`, as after collapseEdges."""
    def stray(x):
        on_axis = x[:, 0] == 0
        x[on_axis, 0] = offset * x[on_axis, 1]
        x[on_axis, 2] = -np.tan(np.radians(2.5)) * x[on_axis, 0]
        return x

    return meshes.wedge((6, 6)).mapped(stray)


@pytest.mark.parametrize("ranks", [1, (1, 2, 1)])
def test_a_wedge_is_closed_where_its_sides_meet(solved, ranks):
    blast = regions(blast=sphere(0.3, (0, 0.6, 0)))
    exact = solved(pinched(0), blast, end_time=0.2)
    rough = solved(pinched(0.003), blast, ranks, end_time=0.2)
    assert np.allclose(rough.field("E"), exact.field("E"), 1e-12, 0)


def test_a_wedge_that_is_shut_far_from_its_axis_is_refused(new_case):
    log = new_case(pinched(0.12)).solve(check=False).log
    assert "wedge patches meet at" in log and "minimumEdgeLength" in log
