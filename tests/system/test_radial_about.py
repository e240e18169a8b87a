# SPDX-License-Identifier: GPL-3.0-or-later
"""`radialAbout`: momentum that is carried along and across a radius."""

import numpy as np
import pytest
from flows import (assert_balanced, assert_refused, assert_repeatable, ball, departure,
                   formula, order, regions, steps, typed, uniform, wave)
from rhdfoam import state
from rhdfoam.meshtools import coupled

ORIGIN = (0, 0, 0)
POLAR = {"radialAbout": ORIGIN}
REVOLVED = {**POLAR, "geometry": "axisymmetric", "axis": (1, 0, 0)}
MIRRORS = {"bottom": "symmetryPlane", "top": "symmetryPlane"}
OPEN = dict.fromkeys(["left", "right", "bottom", "top"], "profile")


def rows(case, name, count):
    """A field of a sector, by angle and then by radius."""
    x, y = case.mesh.centres.T[:2]
    ranks = np.lexsort((np.hypot(x, y), np.floor(np.arctan2(y, x) * 2 / np.pi * count)))
    values = case.mesh.volumes * y if name == "volume" else case.field(name)
    return values[ranks].reshape(count, -1)


@pytest.mark.parametrize("degree", range(1, 6))
def test_a_fast_wind_keeps_its_lorentz_factor(solved, meshes, degree):
    wind = {"type": "sphericalWind", "centre": ORIGIN, "radius": 1, "rho": 1,
            "speed": np.sqrt(1 - 1 / 200**2), "p": 1e-4}
    case = solved(meshes.sector((32, 12), (1, 10), types=MIRRORS), wind, end_time=12,
                  gamma=4 / 3, properties=REVOLVED, schemes={"order": degree},
                  boundaries={"left": "profile"})
    error = np.abs(case.field("lorentzFactor") / 200 - 1).max()
    print(error)
    assert error < 0.05
    U, x = case.field("U"), case.mesh.centres
    assert (np.abs(np.cross(U, x)[:, 2]) / np.linalg.norm(x, axis=1)).max() < 2e-3
    assert_balanced(case)


@pytest.mark.parametrize("scheme", [{}, {"flux": "HLLC"}, {"order": 1}, {"order": 2},
                                    pytest.param({"order": 5}, marks=pytest.mark.full)])
def test_a_fireball_stays_round(solved, meshes, scheme):
    fireball = regions(state(1e-5, 0, 1e-9), ball(ORIGIN, 2, state(1, 0, 10)))
    case = solved(meshes.sector((160, 12), (1, 16), types={**MIRRORS, "left": "wall"}),
                  fireball, end_time=11, schemes=scheme,
                  properties={**REVOLVED, "equationOfState": "TaubMathews"})
    volumes = rows(case, "volume", 12)
    energy = (rows(case, "E", 12) * volumes).sum(axis=1) / volumes.sum(axis=1)
    peak = rows(case, "lorentzFactor", 12).max(axis=1)
    print(np.ptp(energy) / energy.mean(), np.ptp(peak) / peak.mean(), peak.mean())
    assert np.ptp(energy) < 0.01 * energy.mean() and np.ptp(peak) < 0.01 * peak.mean()
    assert_balanced(case)


@pytest.mark.parametrize("properties", [POLAR, REVOLVED])
def test_gas_at_rest_stays_at_rest(solved, meshes, properties):
    gas = state(1, 0, 1)
    case = solved(meshes.mixed((8, 8), ((0.5, 1.5), (0, 1)), types="wall"),
                  uniform(gas), properties=properties, control=steps(300))
    assert departure(case, gas) < 1e-12


@pytest.mark.parametrize("kind", ["sector", "triangles", "revolved"])
def test_flow_that_is_not_radial_converges_at_third_order(solved, meshes, kind):
    def error(n):
        revolved = kind == "revolved"
        mesh = (meshes.triangles(1 / n, ((-2, -1), (-0.5, 0.5))) if kind == "triangles"
                else meshes.sector((n, 2 * n)))
        flow = wave((0.5, 0 if revolved else 0.3), (0.5, 0 if revolved else 0.3, 0))
        return solved(mesh, flow, end_time=0.5, boundaries=OPEN,
                      properties=REVOLVED if revolved else POLAR).errors()

    coarse, fine = error(20), error(40)
    print(coarse, fine)
    for name in ("rho", "p"):
        assert order(coarse[name]["mean"], fine[name]["mean"]) > 2.6
    assert fine["rho"]["mean"] < 1e-4 and fine["U"]["mean"] < 1e-4


def test_three_quarters_are_one_quarter_turned_and_repeatable(new_case, meshes):
    """With a source, cooling, gravity and a tracer."""
    spiral = formula("1 + 0.2*cos(4*atan2(y, x))", dye="r/2",
                     U=("0.1*x - 0.2*y", "0.1*y + 0.2*x", 0))
    properties = {
        **POLAR, "gravity": {"type": "pointMass", "GM": 0.1, "centre": ORIGIN},
        "sources": {"push": typed("formula", momentum=("-0.1*y", "0.1*x", 0),
                                  mass="dye", energy=2),
                    "loss": typed("cooling", rate="1e4*(p - 1 - x*Uy + y*Ux)")}}

    def make(count, degrees):
        mesh = coupled(meshes.sector((8, count), degrees=degrees), [("bottom", "top")],
                       (0, 0, 1))
        return new_case(mesh, spiral, end_time=0.5, properties=properties,
                        schemes={"lengthScale": 2}, control={"writeInterval": 0.25},
                        tracers=["dye"]).set_fields()

    quarter, three = assert_repeatable(lambda: make(12, 90), ["dye"]), make(36, 270)
    three.solve()
    for name in ("rho", "p", "dye", "lorentzFactor"):
        np.testing.assert_allclose(np.sort(three.field(name))[::3],
                                   np.sort(quarter.field(name)), rtol=1e-9)


def test_an_inlet_of_face_values_is_radial_across_each_face(new_case, meshes):
    mesh = meshes.sector((16, 12), (1, 3), types=MIRRORS)
    normals = -mesh.face_geometry[1][mesh.patch_faces("left")]
    U = np.sqrt(1 - 1 / 50**2) * normals / np.linalg.norm(normals, axis=1)[:, None]
    listed = " ".join(f"({x!r} {y!r} 0)" for x, y, _ in U.tolist())
    inlet = {"rho": 1, "p": 1e-3, "U": {
        "type": "fixedValue", "value": f"nonuniform List<vector> 12({listed})"}}
    case = new_case(mesh, uniform(state(1e-4, 0, 1e-6)), end_time=8, properties=POLAR,
                    boundaries={"left": inlet}).set_fields()
    case.solve()
    assert case.field("lorentzFactor") == pytest.approx(50, rel=0.02)


@pytest.mark.parametrize("mesh, entries, words", [
    (lambda m: m.line(8, (1, 2)), POLAR, ["'geometry spherical;'"]),
    (lambda m: m.hexahedra((2, 2, 2)), POLAR, ["2D or axisymmetric"]),
    (lambda m: m.quadrilaterals((3, 3)), POLAR, ["cell 0", "small radius"]),
    (lambda m: m.mixed((3, 3)), {"radialAbout": (0.4, 0.5, 7)}, ["in or on cell"]),
    (lambda m: m.sector((3, 3)), {**REVOLVED, "radialAbout": (0, 1, 0)}, ["the axis"]),
    (lambda m: m.sector((3, 3)), {"radialAbout": 0}, ["not a vector"]),
    (lambda m: m.quadrilaterals((3, 3), ((1, 2), (0, 1)), periodic="y"), POLAR,
     ["cyclic", "turn about"])])
def test_a_mesh_that_does_not_fit_is_refused(new_case, meshes, mesh, entries, words):
    assert_refused(new_case(mesh(meshes), properties=entries), "radialAbout", *words)
