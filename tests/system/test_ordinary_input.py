# SPDX-License-Identifier: GPL-3.0-or-later
"""The many ways to write one case all give its result."""

import gzip
import re

import numpy as np
import pytest

from rhdfoam import Case, meshes, state

PROPERTIES = "constant/rhdProperties"
PROFILE = "system/setRhdFieldsDict"
TYPED = [PROPERTIES, PROFILE, "system/controlDict", "system/fvSchemes",
         "system/fvSolution", "0/rho", "0/U", "0/p"]
LEFT, RIGHT = state(4, 0.25, 1 / 3), state(1, 0, 0.125)
TUBE = {"type": "riemann", "point": (0.5, 0, 0), "normal": (1, 0, 0),
        "left": LEFT, "right": RIGHT}
MESH = meshes.quadrilaterals((12, 4))
GEOMETRY = """
    SetFactory("OpenCASCADE");
    Rectangle(1) = {0, 0, 0, 1, 0.5};
    MeshSize{:} = 0.12;
    e[] = Extrude {0, 0, 1} { Surface{1}; Layers{1}; Recombine; };
    Physical Surface("frontAndBack") = {1, e[0]};
    Physical Surface("left") = {e[5]};
    Physical Surface("sides") = {e[2], e[3], e[4]};
    Physical Volume("gas") = {e[1]};
    """


def tube(path, mesh=MESH, **control):
    """The case before its fields are set. Six digits are OpenFOAM's habit."""
    return Case.create(path, mesh, TUBE, end_time=0.2, boundaries={"left": LEFT},
                       schemes={"flux": "HLLC", "lengthScale": 2 / 3},
                       control={"writePrecision": 6, **control})


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    case = tube(tmp_path_factory.mktemp("clean")).set_fields()
    case.solve()
    assert np.ptp(case.field("rho") - case.field("rho", 0)) > 0.1
    return case


def assert_same(case, reference, tolerance=0.0):
    assert case.times() == reference.times()
    for name in ("D", "m", "E"):
        wanted = reference.field(name)
        assert np.abs(case.field(name) - wanted).max() <= tolerance * wanted.max()


def rewrite(case, files, change):
    for path in (case.path / file for file in files):
        before = path.read_bytes()
        path.write_bytes(change(before))
        assert path.read_bytes() != before


def swap(case, file, old, new):
    rewrite(case, [file], lambda data: data.replace(old.encode(), new.encode()))


def windows_line_ends(case):
    rewrite(case, [*TYPED, "constant/polyMesh/boundary"],
            lambda data: data.replace(b"\n", b"\r\n"))


def comments_in_any_encoding(case):
    remark = "\u0393 \u2212\u00a01 \u2014 \u201cgr\u00f6\u00dfer\u201d"
    rewrite(case, TYPED, lambda data: f"/* {remark} */\n".encode() + data
            + "// gr\u00f6\u00dfer\n".encode("cp1252"))


def fraction(case):
    swap(case, PROPERTIES, repr(5 / 3), "5/3")
    swap(case, PROFILE, repr(1 / 3), "1/3")


def includes(case):
    (case.path / "constant/shared").write_text(
        f"gamma {5 / 3};\ninletPressure {1 / 3};\n")
    swap(case, PROPERTIES, f"gamma {5 / 3};", '#include "shared"')
    for file in ("0/p", PROFILE):
        swap(case, file, repr(1 / 3), "$inletPressure")
        rewrite(case, [file], lambda data: data.replace(
            b"}\n", b'}\n#include "<constant>/shared"\n', 1))


def macros(case):
    swap(case, PROPERTIES, f"gamma {5 / 3};", f"index {5 / 3};\ngamma $index;")
    swap(case, "system/fvSchemes", "rhd\n", "chosen HLLC;\nrhd\n")
    swap(case, "system/fvSchemes", "flux HLLC", "flux $chosen")


def evaluations(case):
    swap(case, PROPERTIES, f"gamma {5 / 3};", "f 3;\ngamma #eval{ ($f + 2)/$f };")
    swap(case, "system/fvSchemes", repr(2 / 3), "#eval{ 2/3 }")
    for file in ("0/p", PROFILE):
        swap(case, file, repr(1 / 3), "#eval{ 1/3 }")


def patterns_and_groups(case):
    for name in ("rho", "U", "p"):
        value = case.field(name, patch="left")[0].tolist()
        text = (case.path / "0" / name).read_text()
        value = "({} {} {})".format(*value) if name == "U" else value
        (case.path / "0" / name).write_text(
            text[:text.index("boundaryField")] + f"""boundaryField
            {{
                ".*" {{ type zeroGradient; }}
                empty {{ type empty; }}
                left {{ type fixedValue; value uniform {value}; }}
            }}""")


def least_dictionaries(case):
    case.write("system/fvSchemes", {
        "gradSchemes": {}, "divSchemes": {}, "laplacianSchemes": {},
        "rhd": case.read("system/fvSchemes")["rhd"]})
    case.write("system/controlDict", {
        "startFrom": "latestTime", "endTime": 0.2, "deltaT": 1,
        "adjustTimeStep": "yes", "writeControl": "adjustableRunTime",
        "writeInterval": 0.2})


@pytest.mark.parametrize("respell", [
    windows_line_ends, comments_in_any_encoding, fraction, includes, macros,
    evaluations, patterns_and_groups, least_dictionaries])
def test_spelling(tmp_path, clean, respell):
    case = tube(tmp_path)
    respell(case)
    case.set_fields().solve()
    assert_same(case, clean)


def test_variables_in_parallel(tmp_path, clean):
    case = tube(tmp_path, writePrecision=17)
    macros(case)
    case.set_fields().solve(2)
    assert_same(case, clean, 1e-12)


@pytest.mark.parametrize("compression", ["off", "on"])
def test_text_and_compressed_fields(tmp_path, clean, compression):
    """The clean case is binary."""
    case = tube(tmp_path, writeFormat="ascii", writeCompression=compression)
    case.set_fields().solve()
    for time in case.times():
        assert (case.path / time / "p.gz").exists() == (compression == "on")
    assert_same(case, clean)


def test_binary_fields_and_mesh_compressed_afterwards(tmp_path, clean):
    case = tube(tmp_path).set_fields()
    for path in [*case.path.glob("0/*"), *case.path.glob("constant/polyMesh/*")]:
        path.with_suffix(".gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    case.solve()
    assert_same(case, clean)


def test_collated_output(tmp_path, clean, monkeypatch):
    monkeypatch.setenv("FOAM_FILEHANDLER", "collated")
    case = tube(tmp_path, writePrecision=17)
    case.decompose(2)
    case.run("setRhdFields", ranks=2)
    case.run("rhdFoam", ranks=2, timeout=120)
    assert (case.path / "processors2/0.2/E").is_file()
    case.run("reconstructPar")
    monkeypatch.delenv("FOAM_FILEHANDLER")
    assert (case.path / "0.2/E").read_bytes().count(b"volScalarField") == 1
    assert_same(case, clean, 1e-12)


def test_path_with_spaces(tmp_path, clean, monkeypatch):
    """OpenFOAM takes such a path only with this switch."""
    (tmp_path / ".OpenFOAM").mkdir()
    (tmp_path / ".OpenFOAM/controlDict").write_text(
        "InfoSwitches { allowSpaceInFileName 1; }\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    case = tube(tmp_path / "my first case")
    macros(case)
    case.set_fields().solve()
    assert_same(case, clean)
    assert case.diagnostics()["time"][-1] == 0.2
    assert case.errors() == clean.errors()


def set_fields(case, _):
    def values(state):
        return [item for name, value in state.items() for item in (
            "volVectorFieldValue" if name == "U" else "volScalarFieldValue",
            name, value)]

    case.write("system/setFieldsDict", {
        "defaultFieldValues": values(RIGHT),
        "regions": ["boxToCell", {"box": "(0 0 -1) (0.5 1 1)",
                                  "fieldValues": values(LEFT)}]})
    case.run("setFields")


def set_expr_fields(case, _):
    sides = {"rho": (4, 1), "p": ("1.0/3", 0.125),
             "U": ("vector(0.25, 0, 0)", "vector(0, 0, 0)")}
    case.write("system/setExprFieldsDict", {"expressions": [
        item for name, (left, right) in sides.items() for item in (name, {
            "field": name, "keepPatches": True,
            "expression": f'"pos().x() < 0.5 ? {left} : {right}"'})]})
    case.run("setExprFields")


def map_fields(case, folder):
    source = tube(folder, meshes.quadrilaterals((6, 2))).set_fields()
    case.run("mapFields", str(source.path), "-consistent", "-mapMethod", "mapNearest")


@pytest.mark.parametrize("stale", [False, True], ids=["fresh", "over stale D m E"])
@pytest.mark.parametrize("utility", [set_fields, set_expr_fields, map_fields])
def test_start_from_openfoam_utilities(tmp_path, clean, utility, stale):
    case = tube(tmp_path / "case", writePrecision=17)
    if stale:
        case.write(PROFILE, {"profile": {"type": "uniform", "state": state(9, 0, 9)}})
        case.set_fields()
    utility(case, tmp_path / "source")
    case.solve()
    assert_same(case, clean, 1e-12)


def test_gmsh_formats(tmp_path):
    cases = []
    for version in ("msh22", "msh41"):
        folder = tube(tmp_path / version)
        (folder.path / "mesh.geo").write_text(GEOMETRY)
        folder.run("gmsh", "-3", "-format", version, "mesh.geo")
        folder.update("system/controlDict", writePrecision=17)
        folder.run("gmshToFoam", "mesh.msh")
        mesh = folder.mesh.with_types({"frontAndBack": "empty"})
        cases.append(tube(folder.path, mesh).set_fields())
        cases[-1].solve()
    assert cases[0].mesh.n_cells > 50
    assert np.abs(cases[0].mesh.centres - cases[1].mesh.centres).max() < 1e-12
    assert_same(*cases, 1e-12)


def test_the_manual_s_first_case(root, tmp_path):
    manual = (root / "docs/first-case.md").read_text()
    blocks = re.findall(r"^```sh\n(.*?)^```", manual, re.M | re.S)
    Case(tmp_path).run("bash", "-e", "-c", "".join(blocks))
    cylinder, ramp = Case(tmp_path / "cylinder"), Case(tmp_path / "block")
    assert (cylinder.path / "density.png").is_file()
    assert (ramp.path / "pressure.png").is_file()
    cloud = cylinder.field("rho", 0) - 1
    assert cloud @ cylinder.mesh_at(0).volumes == pytest.approx(np.pi / 8, rel=1e-3)
    assert np.abs(cylinder.diagnostics()["massBalance"]).max() < 1e-12

    # h W holds along a streamline, through the bow shock to the stagnation point
    nose = np.linalg.norm(cylinder.mesh.centres - (-0.5, 0, 0.5), axis=1).argmin()
    rho, p, lorentz = (cylinder.field(name)[nose]
                       for name in ("rho", "p", "lorentzFactor"))
    assert (1 + 2.5 * p / rho) * lorentz == pytest.approx(1.025 / 0.19**0.5, rel=0.03)

    # Behind the oblique shock, the gas runs along the ramp
    behind = np.linalg.norm(ramp.mesh.centres - (3.5, 1, 0.5), axis=1).argmin()
    velocity = ramp.field("U")[behind]
    assert velocity[1] / velocity[0] == pytest.approx(1 / 3, rel=0.01)
