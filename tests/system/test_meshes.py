# SPDX-License-Identifier: GPL-3.0-or-later
"""The scheme keeps its order and its stability on every kind of mesh."""

import csv
import itertools

import numpy as np
import pytest
from flows import (add_noise, ball, departure, noise, order, regions, riemann, steps,
                   uniform, wave)
from rhdfoam import state

WIND = state(1, (0.4, -0.3, 0.2), 1)
AXIAL = state(1, (0, 0, 0.5), 1)
SHEAR = np.array([[1, 0, 0], [1.5, 1, 0], [0, 0, 1]])

AWKWARD = {
    "line-graded": lambda m: m.line(30, axes="z", grading=100),
    "graded": lambda m: m.quadrilaterals((12, 12), grading=(30, 0.1)),
    "skewed-zx": lambda m: m.quadrilaterals((12, 12), axes="zx", skew=0.7),
    "sheared": lambda m: m.mixed((10, 10)).mapped(lambda x: x @ SHEAR),
    "aspect-1000": lambda m: m.quadrilaterals(
        (10, 10), ((0, 1), (0, 1e-3)), jitter=0.2, periodic="x"),
    "aspect-1000-mixed": lambda m: m.mixed((10, 10), ((0, 1e-3), (0, 1))),
    "boundary-layer": lambda m: m.quadrilaterals((8, 24), grading=(1, 1000)),
    "triangles-yz": lambda m: m.triangles(0.1, axes="yz", periodic="y"),
    "polygons": lambda m: m.polygons((10, 10)),
    "split-quadrilaterals": lambda m: m.split_hexahedra((8, 8)),
    "annulus-rotational": lambda m: m.quarter_annulus((8, 14)),
    "disc-rotational": lambda m: m.quarter_disc(10),
    "warped": lambda m: m.hexahedra((6, 6, 6), jitter=0.25),
    "aspect-1000-hexahedra": lambda m: m.hexahedra(
        (6, 6, 6), ((0, 1), (0, 1), (0, 1e-3)), jitter=0.1, periodic="xy"),
    "tetrahedra": lambda m: m.tetrahedra((4, 4, 4)),
    "prisms": lambda m: m.prisms((5, 5, 5)),
    "polyhedra": lambda m: m.polyhedra((4, 4, 4)),
    "split-hexahedra": lambda m: m.split_hexahedra((4, 4, 4)),
    "snappy": lambda m: m.snapped(m.hexahedra((6, 6, 6)), (0.5, 0.5, 0.5), 0.23),
}


def assert_fades(case, gas, size):
    assert noise(case, gas) < noise(case, gas, 0)
    # Sound gathers in the smallest cells, which the mean would hide
    assert departure(case, gas) < 4 * size


def in_a_stream(new_case, mesh, gas, **options):
    """A case with `gas` prescribed on every open patch."""
    around = {name: gas for name, entries in mesh.patches.items()
              if entries["type"] == "patch"}
    return new_case(mesh, uniform(gas), boundaries=around, **options)


@pytest.mark.parametrize("scheme_order", [3, 5])
@pytest.mark.parametrize("name", AWKWARD)
def test_uniform_flow_stays_and_noise_fades(name, scheme_order, meshes, new_case):
    mesh = AWKWARD[name](meshes)
    gas = AXIAL if "rotational" in name else WIND
    case = in_a_stream(new_case, mesh, gas, schemes={"order": scheme_order},
                       control=steps(20))
    noisy = add_noise(case.copy(case.path.with_name("noisy")), gas, 1e-7)
    assert f"Cells below order {scheme_order}: 0\n" in case.set_fields().solve().log
    assert departure(case, gas) < 1e-12

    three_d = all(entries["type"] != "empty" for entries in mesh.patches.values())
    noisy.update("system/controlDict", **steps(150 if three_d else 500))
    noisy.solve()
    assert_fades(noisy, gas, 1e-7)


@pytest.mark.parametrize("name, scheme_order", [
    pytest.param(name, k, marks=pytest.mark.full
                 if k > 3 and name in ("graded", "boundary-layer") else ())
    for name, k in itertools.product(AWKWARD, [2, 3, 4, 5])])
def test_noise_fades_between_walls(name, scheme_order, meshes, new_case):
    """Nothing leaves, so what the walls amplify would stay."""
    mesh = AWKWARD[name](meshes)
    mesh = mesh.with_types({patch: "wall" for patch, entries in mesh.patches.items()
                            if entries["type"] == "patch"})
    three_d = all(entries["type"] != "empty" for entries in mesh.patches.values())
    # Sound must cross the largest cells often, in steps that the smallest set. At
    # order 5, cells that grow by a third each double it before it fades.
    slow = {"graded": 8000, "boundary-layer": 50_000 if scheme_order == 5 else 8000}
    count = slow.get(name, 100 if three_d else 500)
    case = new_case(mesh, schemes={"order": scheme_order}, control=steps(count))
    random = np.random.default_rng(1)
    case.set_values("p", 1 + random.uniform(-1e-6, 1e-6, mesh.n_cells))
    case.solve()
    assert_fades(case, state(1, 0, 1), 1e-6)


def rod(build, width, **options):
    """Periodic meshes of n x width x width cubes."""
    return lambda m, n: getattr(m, build)(
        (n, width, width), ((0, 1), (0, width / n), (0, width / n)), periodic="xyz",
        **options)


def box(build, dimensions, **options):
    return lambda m, n: getattr(m, build)(
        (n,) * dimensions, periodic="xyz"[:dimensions], **options)


def triangles(m, n):
    return m.triangles(1 / 4, refine=int(np.log2(n / 4)), periodic="xy")


def line(m, n):
    return m.line(n, periodic="x")


# The builder, two numbers of cells along a side, and the wave's cycles
SMOOTH = {
    "line": (line, (32, 64), (1, 0, 0)),
    "quadrilaterals": (box("quadrilaterals", 2, skew=0.3), (24, 48), (1, 1, 0)),
    "triangles": (triangles, (16, 32), (1, 1, 0)),
    "mixed": (box("mixed", 2), (24, 48), (1, 1, 0)),
    "polygons": (box("polygons", 2), (24, 48), (1, 1, 0)),
    "hexahedra": (rod("hexahedra", 3, jitter=0.1), (32, 64), (1, 0, 0)),
    "tetrahedra": (rod("tetrahedra", 2), (20, 40), (1, 0, 0)),
    "polyhedra": (rod("polyhedra", 2), (20, 40), (1, 0, 0)),
}
CUBES = {
    "hexahedra": (box("hexahedra", 3, jitter=0.1), (16, 32), (1, 1, 1)),
    "tetrahedra": (box("tetrahedra", 3), (20, 30), (1, 1, 1)),
    "prisms": (box("prisms", 3), (24, 36), (1, 1, 1)),
    "polyhedra": (box("polyhedra", 3), (24, 36), (1, 1, 1)),
    "split-hexahedra": (box("split_hexahedra", 3), (12, 24), (1, 1, 1)),
}


@pytest.mark.parametrize("build, counts, cycles", [
    *(pytest.param(*row, id=name) for name, row in SMOOTH.items()),
    *(pytest.param(*row, id=f"cube-{name}", marks=pytest.mark.full)
      for name, row in CUBES.items())])
def test_order_on_a_smooth_wave(build, counts, cycles, meshes, solved, request):
    rates, finest = {}, {}
    for k in (3, 4, 5):
        errors = [solved(build(meshes, n), wave((0.5, 0.3, 0.2), cycles),
                         end_time=0.1, schemes={"order": k}).errors()["rho"]["mean"]
                  for n in counts]
        rates[k], finest[k] = order(*errors, counts[1] / counts[0]), errors[1]
        print(f"{request.node.callspec.id}, order {k}, {counts} a side:"
              f" mean error {errors[0]:.2e} {errors[1]:.2e}, rate {rates[k]:.2f}")
    assert rates[3] >= 2.8 and rates[4] >= 3.5 and rates[5] >= 4.3
    assert finest[5] < finest[4] < finest[3]


@pytest.mark.parametrize("kind, counts", [("hexahedra", (16, 32)),
                                          ("tetrahedra", (12, 24))])
def test_order_on_a_nonlinear_flow_in_3d(kind, counts, meshes, solved):
    """The core of a moving vortex, whose axis is along no edge or face."""
    core = {"type": "vortex", "strength": 5, "centre": (0, 0, 0),
            "velocity": (0.3, -0.2, 0.4), "axis": (1, 2, 3)}
    errors = []
    for n in counts:
        mesh = getattr(meshes, kind)((n,) * 3, ((-1.5, 1.5),) * 3, jitter=0.1)
        case = solved(mesh, core, end_time=0.2, gamma=1.4,
                      boundaries=dict.fromkeys(mesh.patches, "profile"))
        errors.append(case.errors()["rho"]["mean"])
    print(f"{kind}: {errors[0]:.2e} {errors[1]:.2e}, rate {order(*errors):.2f}")
    assert order(*errors) >= 2.8


def test_every_coordinate_plane_gives_the_same_answer(meshes, solved):
    results = []
    for axes in ("xy", "yx", "yz", "zx"):
        rest, = set("xyz") - set(axes)
        turn = [(axes + rest).index(axis) for axis in "xyz"]

        def turned(*vector):
            return np.array(vector)[turn]

        start = regions(state(1, turned(0.1, 0.2, 0.6), 0.1), ball(
            turned(0.4, 0.55, 0), 0.25, state(2, turned(0, -0.3, -0.5), 5)))
        case = solved(meshes.mixed((10, 8), axes=axes), start, end_time=0.2)
        results.append(np.column_stack(
            [case.field("D"), case.field("m")[:, np.argsort(turn)]]))
    assert np.ptp(results[0][:, 3]) > 1
    for other in results[1:]:
        np.testing.assert_allclose(other, results[0], atol=1e-9)


def test_rotational_cyclic_equals_the_whole_disc(meshes, solved):
    """A quarter of a square, turned on to itself, against all four quarters."""
    def pinwheel(turns):
        return regions(state(1, 0, 0.1), *(
            ball((x.real, x.imag, 0), 0.25, state(3, (v.real, v.imag, 0.2), 2))
            for x, v in ((1j**k * (0.5 + 0.3j), 1j**k * -0.7j) for k in turns)))

    quarter = meshes.coupled(meshes.quadrilaterals((10, 10)), [("bottom", "left")],
                             (0, 0, 1))
    part = solved(quarter, pinwheel([0]), end_time=0.4)
    whole = solved(meshes.quadrilaterals((20, 20), ((-1, 1), (-1, 1))),
                   pinwheel(range(4)), end_time=0.4, schemes={"lengthScale": 1})
    same = (whole.mesh.centres[:, :2] > 0).all(axis=1)
    assert part.field("rho")[quarter.owner[quarter.patch_faces("left")]].max() > 1.5
    for name in ("D", "m", "E"):
        np.testing.assert_allclose(part.field(name), whole.field(name)[same], atol=1e-8)


@pytest.mark.parametrize("right", ["0", "0.9", "0.99"])
@pytest.mark.parametrize("left", ["0", "0.9", "0.99"])
def test_tangential_velocity_problems_converge(left, right, meshes, solved, root):
    lines = (root / "tests" / "data" / "riemann_star.csv").read_text().splitlines()
    row, = (row for row in csv.DictReader(x for x in lines if x[0] != "#")
            if row["name"] == f"mm2_vt_{left}_{right}")
    tube = riemann(*(
        state(float(row[f"rho_{side}"]), (0, float(row[f"vt_{side}"])),
              float(row[f"p_{side}"])) for side in "lr"))
    errors, misses = [], []
    # Fast shear behind the fan needs very many cells, in any scheme
    for count in (200, 800, 3200) if left == "0.99" else (100, 400, 1600):
        case = solved(meshes.line(count), tube, end_time=0.4)
        errors.append(case.errors()["rho"]["L1"])
        front = case.mesh.centres[case.field("p") > 0.02, 0].max()
        misses.append(abs(front - 0.5 - 0.4 * float(row["head_r"])))
    print(f"vt {left} | {right}: L1", *(f"{x:.3g}" for x in errors),
          "shock off by", *(f"{x:.2g}" for x in misses))
    assert errors[2] < errors[1] < errors[0] and errors[2] < 0.5 * errors[0]
    assert misses[2] < 0.5 * misses[0]


def test_cells_that_lose_order_are_counted_and_listed(meshes, new_case):
    def widen_a_column(x):
        x[:, 0] += 30 * (x[:, 0] > 0.51)
        return x

    mesh = meshes.quadrilaterals((10, 10), periodic="y").mapped(widen_a_column)
    case = in_a_stream(new_case, mesh, WIND, schemes={"order": 5}, control=steps(20))
    assert "Cells below order 5: 10\n" in case.set_fields().solve().log
    assert departure(case, WIND) < 1e-12
    case.write("system/setFieldsDict", {"regions": [
        "cellToCell", {"set": "rhdLowOrderCells",
                       "fieldValues": ["volScalarFieldValue", "rho", 7]}]})
    case.run("setFields")
    np.testing.assert_array_equal(case.field("rho") == 7, mesh.volumes > 1)
