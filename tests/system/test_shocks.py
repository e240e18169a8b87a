# SPDX-License-Identifier: GPL-3.0-or-later
"""Shocks are sharp, quiet behind, and plane along walls."""

import re
import sys

import numpy as np
import pytest
from flows import order, riemann, uniform, wave
from rhdfoam import state
from standard_problems import FLUXES, ORDERS, RIEMANN_II, assert_admissible


@pytest.fixture(scope="module")
def radial(root):
    """The benchmark's independent solution of the round blast, by dimension."""
    sys.path.insert(0, str(root / "benchmarks"))
    from radial import blast
    return lambda size: blast(size, 0.2, (10, 0.01), 0.29, cells=1500)


def blast_error(new_case, mesh, reference, size, **schemes):
    case = new_case(mesh, end_time=0.29,
                    schemes={"flux": "HLLC", "lengthScale": 1, **schemes})
    centres = case.mesh.centres[:, :size]
    case.set_values("p", np.where(np.linalg.norm(centres, axis=1) < 0.2, 10, 0.01))
    case.solve()
    assert_admissible(case)
    side = case.mesh.volumes.mean() ** (1 / size)
    offsets = side * ((np.indices([5] * size).reshape(size, -1).T + 0.5) / 5 - 0.5)
    mean = np.mean([np.interp(np.linalg.norm(centres + offset, axis=1), *reference)
                    for offset in offsets], axis=0)
    error = np.average(np.abs(case.field("rho") - mean), weights=case.mesh.volumes)
    print(f"\n{mesh.n_cells} cells, {schemes}: mean error of rho {error:.4f}", end="")
    assert case.field("rho").max() < 1.1 * reference[1].max()
    return error


@pytest.mark.parametrize("kind, size, most", [
    ("quadrilaterals", 2, 0.061), ("triangles", 2, 0.053), ("hexahedra", 3, 0.080)])
@pytest.mark.parametrize("orders", [
    (3,), pytest.param((3, 4, 5), marks=pytest.mark.full)], ids=["third", "higher"])
def test_a_round_blast_is_as_sharp_as_ppm(new_case, meshes, radial, kind, size, most,
                                          orders):
    """One corner of 200^2 or 48^3 cells, where Athena++'s PPM has 0.062 and 0.081."""
    bounds = [(0, 0.5)] * size
    mesh = (meshes.triangles(0.0076, bounds, types="symmetryPlane")
            if kind == "triangles" else getattr(meshes, kind)(
                [100 if size == 2 else 24] * size, bounds, types="symmetryPlane"))
    reference = radial(size)
    errors = [blast_error(new_case, mesh, reference, size, order=k) for k in orders]
    assert max(errors) < most and max(errors) < 1.02 * errors[0]


@pytest.mark.parametrize("scheme_order", ORDERS[1:])
@pytest.mark.parametrize("speed, p, gamma, time, most", [
    (0.1, 1e-4, 5 / 3, 20, 2e-4), (0.5, 1e-4, 1.4, 4, 2e-4),
    (0.99, 1e-2, 4 / 3, 1.5, 8e-4)])
def test_the_gas_behind_a_slow_shock_is_quiet(solved, meshes, scheme_order, speed, p,
                                              gamma, time, most):
    """A stream hits a wall. Behind the shock the exact pressure is uniform."""
    stream = state(1, speed, p)
    case = solved(meshes.line(200, types={"right": "wall"}), uniform(stream),
                  end_time=time, gamma=gamma, boundaries={"left": stream},
                  schemes={"order": scheme_order})
    pressure = case.field("p")
    behind = pressure[np.argmax(pressure > pressure.max() / 2) + 4:-20]
    assert len(behind) > 40
    assert behind.std() / behind.mean() < most


@pytest.mark.parametrize("scheme_order", ORDERS)
@pytest.mark.parametrize("counts, height", [((100, 8), 0.08), ((60, 7), 0.2),
                                            ((40, 5, 4), 0.1)], ids=str)
@pytest.mark.parametrize("pressure", [13.3, 1000])
def test_a_plane_shock_stays_plane_between_walls(solved, meshes, scheme_order, counts,
                                                 height, pressure):
    bounds = [(-0.5, 1.5), (0, 2 * height), (0, 2 * height)][:len(counts)]
    build = meshes.quadrilaterals if len(counts) == 2 else meshes.hexahedra
    case = solved(build(counts, bounds, types="wall"),
                  riemann(state(10, 0, pressure), state(1, 0, 1e-6)), end_time=0.6,
                  schemes={"order": scheme_order,
                           "flux": FLUXES[(scheme_order + (pressure > 100)) % 3]})
    rho = case.field("rho")[np.argsort(case.mesh.centres[:, 0])].reshape(counts[0], -1)
    assert np.ptp(rho, axis=1).max() < 1e-6 * rho.max()
    assert np.abs(case.field("U")[:, 1:]).max() < 1e-6


@pytest.mark.parametrize("scheme_order", [3, 4, 5])
def test_wall_cells_keep_third_order_with_hllc(solved, meshes, scheme_order):
    """The density slopes at the walls, so orders 4 and 5 count those cells."""
    cases = [solved(meshes.quadrilaterals((n, n), periodic="x", types="wall"),
                    wave(0.5, (1, 0.7, 0)), end_time=0.5,
                    schemes={"order": scheme_order, "flux": "HLLC"}) for n in (32, 64)]
    errors = [case.errors()["rho"]["boundaryLinf"] for case in cases]
    print(f"\nin wall cells {errors[0]:.2e} {errors[1]:.2e}, rate {order(*errors):.2f}")
    assert order(*errors) > 2.8
    lowered = cases[1].diagnostics()["lowerOrderCells"][-1]
    assert lowered == 0 if scheme_order == 3 else 128 <= lowered <= 256


@pytest.mark.parametrize("flux", FLUXES[:2])
def test_a_shear_layer_digs_no_holes_in_the_density(solved, meshes, flux):
    """The lighter gas has rho = 1, and the vortices lower p by a fifth or so."""
    layer = {"type": "formula", "variables": {"s": '"tanh((abs(y) - 0.25)/0.01)"'},
             "rho": '"1.5 - 0.5*s"', "p": 2.5,
             "U": ('"0.3*s"', '"0.03*sin(2*pi*x)*exp(-(abs(y) - 0.25)^2/0.01)"', 0)}
    case = solved(meshes.quadrilaterals((48, 48), [(-0.5, 0.5)] * 2, periodic="xy"),
                  layer, end_time=4.5, schemes={"flux": flux})
    assert np.abs(case.field("U")[:, 1]).max() > 0.1
    assert case.field("rho").min() > 0.7


def test_a_thin_fast_shell_does_not_overshoot(solved, meshes):
    case = solved(meshes.line(1600), RIEMANN_II, end_time=0.45)
    assert 13 < case.field("rho").max() < 17.03


def test_cells_at_fronts_and_curved_walls_are_counted(new_case, meshes):
    mesh = meshes.quarter_annulus((12, 16), types={"left": "wall"})
    case = new_case(mesh, riemann(state(1, 0, 10), state(1, 0, 1), point=(1.5, 0, 0)),
                    end_time=0.1, schemes={"order": 4}).set_fields()
    log = case.solve().log
    assert "Cells on walls, whose own errors may fall as h^2: 16\n" in log
    # A cubic reaches two layers deep, and its neighbourhood at most two more
    held = re.search(r"Cells at order 3 beside curved walls.*: (\d+)", log)
    assert 2 * 16 <= int(held[1]) <= 4 * 16
    count = int(case.diagnostics()["lowerOrderCells"][-1])
    assert 10 < count < mesh.n_cells
    assert f"cells at a lower order, at fronts or walls {count}\n" in log


def test_an_option_of_weno_is_refused_with_the_hybrid(new_case, meshes):
    run = new_case(meshes.line(8), schemes={
        "reconstruction": "hybrid", "projection": "perFace"}).solve(check=False)
    assert run.status == 1 and "'projection' is for reconstruction WENO" in run.log


@pytest.mark.parametrize("flux", ["HLL", "HLLC"])
def test_the_slow_bubble_behind_a_blast_has_no_holes(new_case, meshes, flux):
    """The hot gas expands to rho = 0.004. Only the centre is shocked again."""
    mesh = meshes.quadrilaterals((48, 48), grading=(100, 100), types=dict.fromkeys(
        ("left", "bottom"), "symmetryPlane"))
    case = new_case(mesh, end_time=1.5, schemes={"flux": flux})
    radius = np.linalg.norm(case.mesh.centres[:, :2], axis=1)
    case.set_values("p", np.where(radius < 0.01, 100, 0.01))
    case.solve()
    rho = case.field("rho")
    assert rho.min() > 1e-5 and (rho < 1e-3).mean() < 0.05
