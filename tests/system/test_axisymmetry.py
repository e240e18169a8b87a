# SPDX-License-Identifier: GPL-3.0-or-later
"""Axisymmetric flow, on wedges and on planar meshes."""

import numpy as np
import pytest
from flows import (add_noise, assert_conserved, ball, departure, order, regions, steps,
                   uniform)
from rhdfoam import state

PLANAR = {"geometry": "axisymmetric", "axis": (0, 1, 0)}
WIND = {"type": "sphericalWind", "centre": (0, 0, 0), "radius": 1, "rho": 1,
        "speed": 0.9, "p": 0.1}
ON_AXIS = ((0, 1), (1, 2))

# The mesh for n cells a side, the patch that the wind enters by, and properties
WINDS = {
    "wedge": (lambda m, n: m.wedge((n, n), ON_AXIS), "bottom", {}),
    "triangles": (lambda m, n: m.triangles(1 / 8, ON_AXIS, refine=int(np.log2(n / 8))),
                  "bottom", PLANAR),
    "along-a-wall": (lambda m, n: m.wedge((n, n), ON_AXIS[::-1],
                                          types={"bottom": "wall"}), "left", {}),
}


@pytest.mark.parametrize("count", [16, pytest.param(64, marks=pytest.mark.full)])
@pytest.mark.parametrize("name", WINDS)
def test_order_on_the_spherical_wind(name, count, meshes, solved):
    build, inlet, properties = WINDS[name]
    coarse, fine = (
        solved(build(meshes, n), WIND, end_time=2, properties=properties,
               boundaries={inlet: "profile"}).errors()["rho"]
        for n in (count, 2 * count))
    for norm in ("L1", "boundaryLinf"):
        print(f"wind, {name}, {count} and {2 * count} a side: {norm} {coarse[norm]:.2e}"
              f" {fine[norm]:.2e}, rate {order(coarse[norm], fine[norm]):.2f}")
    assert order(coarse["L1"], fine["L1"]) >= 2.8
    assert order(coarse["boundaryLinf"], fine["boundaryLinf"]) >= 2


# The mesh, and properties
CYLINDERS = {
    "blockMesh": (lambda m: m.wedge((7, 8)), {}),
    "extrudeMesh": (lambda m: m.revolved(m.triangles(1 / 6), "y"), {}),
    "planar": (lambda m: m.mixed((7, 6)), PLANAR),
}


@pytest.mark.parametrize("speed, scheme_order", [(0, 3), (0.3, 5), (0.99, 3)])
@pytest.mark.parametrize("name", CYLINDERS)
def test_flow_along_the_axis_lasts(name, speed, scheme_order, meshes, new_case):
    build, properties = CYLINDERS[name]
    gas = state(1, (0, speed), 1)
    case = new_case(build(meshes).with_types({"right": "wall"}), uniform(gas),
                    properties=properties, schemes={"order": scheme_order},
                    boundaries={"bottom": gas}, control=steps(2000))
    noisy = add_noise(case.copy(case.path.with_name("noisy")), gas, 1e-7)
    case.set_fields().solve()
    assert departure(case, gas) < 1e-12
    noisy.solve()
    assert departure(noisy, gas) < 2e-7


def swirling_blast(solved, mesh, axes, **options):
    """D, E and the momenta along the radius, the axis and round it."""
    axes += "".join(set("xyz") - set(axes))
    turn = [axes.index(axis) for axis in "xyz"]
    start = regions(state(1, 0, 0.1), *(
        ball(np.array(centre)[turn], 0.2, state(2, np.array(velocity)[turn], 3))
        for centre, velocity in (((0, 0.3, 0), (0, 0.5, 0)),
                                 ((0.5, 0.7, 0), (-0.3, 0, 0.6)))))
    case = solved(mesh.with_types("wall"), start, end_time=0.3, **options)
    return np.column_stack([case.field("D"), case.field("E"),
                            case.field("m")[:, np.argsort(turn)]])


@pytest.mark.parametrize("axes", ["xy", "zx", "yz", "yx"])
def test_every_kind_of_wedge_gives_the_same_answer(axes, meshes, solved):
    counts = (10, 12)
    expected = swirling_blast(solved, meshes.quadrilaterals(counts), "xy",
                              properties=PLANAR)
    # extrudeMesh turns the plane both ways, which shortens the radius
    wider = ((0, 1 / np.cos(np.radians(2.5))), (0, 1))
    for mesh in (meshes.wedge(counts, axes=axes), meshes.revolved(
            meshes.quadrilaterals(counts, wider, axes=axes), axes[1])):
        np.testing.assert_allclose(swirling_blast(solved, mesh, axes), expected,
                                   atol=1e-8)


@pytest.mark.parametrize("axes", ["xy", "xz"])
def test_wedge_with_empty_ends_is_a_cylinder(axes, meshes, solved):
    """A 1D wedge gives the same flow as a 2D one that has no axial slope."""
    turn = [0, 1, 2] if axes == "xy" else [0, 2, 1]
    start = regions(state(1, 0, 0.1), {
        "shape": "box", "min": (-1, -1, -1), "max": (0.3, 2, 2),
        "state": state(2, np.array([0, 0.4, 0.3])[turn], 3)})
    ring = meshes.wedge((200, 2), axes=axes, types={"right": "wall"})
    slab = meshes.wedge((200, 1), axes=axes, types={
        "right": "wall", "bottom": "empty", "top": "empty"})
    one, two = (solved(mesh, start, end_time=0.5)
                for mesh in (slab, meshes.coupled(ring, [("bottom", "top")])))
    assert_conserved(one)
    assert one.diagnostics()["mass"][0] == pytest.approx(one.integral("D"), rel=1e-12)
    for name in ("D", "m", "E"):
        change = np.abs(two.field(name) - two.field(name, 0)).mean()
        assert np.abs(one.field(name) - two.field(name)[:200]).mean() < 0.03 * change


@pytest.mark.parametrize("schemes", [{}, {"order": 5, "flux": "HLLC"}],
                         ids=["default", "fifth-HLLC"])
def test_spherical_blast_stays_round(schemes, meshes, solved):
    count = 48
    blast = regions(state(1, 0, 0.01), ball((0, 0, 0), 0.4, state(1, 0, 10)))
    case = solved(meshes.wedge((count, count), types="symmetryPlane"), blast,
                  end_time=0.45, schemes=schemes)
    assert_conserved(case)
    D = case.field("D").reshape(count, count)
    x = (np.arange(count) + 0.5) / count

    def shell(values, radii):
        excess = np.maximum(values - 1, 0)
        return excess @ radii / excess.sum()

    radii = [shell(D[:, 0], x), shell(D[0], x), shell(np.diag(D), x * np.sqrt(2))]
    print("shell on the axis, the equator and the diagonal:", radii,
          "peaks", D[:, 0].max(), D[:, 1].max(), D[0].max())
    assert min(radii) > 0.7 and np.ptp(radii) < 0.5 / count
    assert D[:, 0].max() == pytest.approx(D[0].max(), rel=0.05)
    assert D[:, 0].max() == pytest.approx(D[:, 1].max(), rel=0.05)


@pytest.mark.parametrize("flux", ["HLL", "HLLC"])
def test_strong_shock_along_the_axis_grows_no_carbuncle(flux, meshes, new_case):
    gas = state(1, (0, -0.99), 1e-3)
    mesh = meshes.wedge((12, 60), ((0, 0.2), (0, 1)),
                        types={"bottom": "wall", "right": "symmetryPlane"})
    case = new_case(mesh, end_time=1.2, schemes={"flux": flux}, boundaries={"top": gas})
    add_noise(case, gas, 1e-5).solve()
    rho = case.field("rho").reshape(60, 12)
    assert rho[20].min() > 15 and rho[-5].max() < 1.01
    behind = rho[20].mean()
    # A carbuncle pushes the shock out by whole cells, and leaves stripes
    assert np.ptp(rho.sum(axis=0)) / behind < 0.1
    assert np.ptp(rho[:38], axis=1).max() / behind < 0.03


def test_rigid_rotation_is_held_by_the_pressure(meshes, new_case):
    """With v = r/2 and rho = 1, dp/dr = rho h W^2 v^2/r gives rho h ~ W^2.5."""
    drift = []
    for count in (16, 32):
        mesh = meshes.wedge((count, 4), ((0, 1), (0, 4 / count)), types="wall")
        case = new_case(mesh, end_time=3)
        speed = case.mesh.centres[:, 0] / 2
        p = (3.5 * (1 - speed**2)**-1.25 - 1) / 2.5
        case.set_values("p", p)
        case.set_values("U", np.outer(speed, (0, 0, 1)))
        case.solve()
        drift.append(max(np.abs(case.field("U") - case.field("U", 0)).max(),
                         np.abs(case.field("p") - p).max()))
    # Values at the centroids are averages to second order only. Without the
    # centrifugal force, p would level out and drift by 0.3.
    assert drift[1] < 1e-3 and order(*drift) > 1.7
