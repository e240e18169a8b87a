# SPDX-License-Identifier: GPL-3.0-or-later
"""The Python package and rhdPlot read a case however OpenFOAM has left it."""

import gzip
import shutil

import numpy as np
import pytest

from rhdfoam import Case, meshes, state
from rhdfoam.foamfile import FormatError
from rhdfoam.plot import options, picture
from rhdfoam.plot.section import Section

WAVE = {"type": "wave", "state": state(1, (0.3, 0.2), 1), "amplitude": 0.5,
        "waveVector": (2 * np.pi, 3, 0)}
MESH = meshes.mixed((8, 5), periodic="x")
HEADER = "FoamFile { version 2.0; format ascii; class volScalarField; object p; }"


def drawn(case, *arguments):
    """The pixels of rhdPlot's first map, and its title."""
    words = [str(case.path), "--width", "300", *arguments]
    axes = picture.compose(*options.parse(words)).axes[0]
    return axes.images[0].get_array().filled(np.nan), axes.get_title()


def wave(path, **control):
    return Case.create(path, MESH, WAVE, end_time=0.1, control=control,
                       boundaries={"bottom": "profile"})


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    case = wave(tmp_path_factory.mktemp("serial")).set_fields()
    case.solve()
    return case


def scatter(case, *handler):
    """Deal the cells to ranks 0 and 2 at random, which leaves rank 1 empty."""
    case.decompose(3, cell_ranks=2 * np.random.default_rng(0).integers(
        2, size=MESH.n_cells))
    if handler:
        for folder in case.path.glob("processor*"):
            shutil.rmtree(folder)
        case.run("decomposePar", "-latestTime", *handler)


@pytest.mark.parametrize("form, decomposer, solver", [
    ("binary", "uncollated", "uncollated"), ("ascii", "collated", "collated"),
    ("binary", "collated", "collated"), ("ascii", "uncollated", "collated")])
def test_a_parallel_run_reads_as_the_serial_one(tmp_path, serial, form, decomposer,
                                                solver):
    case = wave(tmp_path, writeFormat=form)
    scatter(case, "-fileHandler", decomposer)
    for program in ("setRhdFields", "rhdFoam"):
        case.run(program, "-fileHandler", solver, ranks=3, timeout=120)

    assert case.times() == ["0", "0.1"]
    for name in ("owner", "neighbour", "centres"):
        assert np.array_equal(getattr(case.mesh, name), getattr(MESH, name))
    for time in case.times():
        for name in ("rho", "U"):
            for patch in (None, "bottom"):
                assert np.allclose(case.field(name, time, patch),
                                   serial.field(name, time, patch), 1e-13, 0)
    assert case.read("0.1/uniform/time")["value"] == pytest.approx(0.1)
    (image, title), (wanted, _) = (drawn(c, "-f", "grad(rho)") for c in (case, serial))
    assert title.endswith("t = 0.1")
    assert np.allclose(image, wanted, 1e-9, 0)


def test_ranks_with_no_whole_mesh_and_no_addressing(tmp_path, serial):
    """As a mesher that ran in parallel leaves them."""
    case = serial.copy(tmp_path / "case")
    scatter(case)
    for folder in ("constant/polyMesh", "0", "0.1"):
        shutil.rmtree(case.path / folder)
    for path in case.path.glob("processor*/constant/polyMesh/*Addressing"):
        path.unlink()
    assert not np.array_equal(case.field("rho"), serial.field("rho"))
    assert case.integral("E") == pytest.approx(serial.integral("E"), rel=1e-13)
    assert np.allclose(drawn(case, "-f", "grad(rho)")[0],
                       drawn(serial, "-f", "grad(rho)")[0], 1e-9, 0)

    shutil.rmtree(case.path / "processor2")
    with pytest.raises(FormatError, match="lacks the folder of rank 2"):
        case.field("rho")


def test_of_two_forms_of_a_time_the_later_is_read(tmp_path, serial):
    case = serial.copy(tmp_path / "case")
    case.decompose(2)
    case.run("rhdError", "-latestTime", "-write")
    assert np.abs(case.field("rhoExact") - case.field("rho")).mean() < 0.1
    case.set_values("rho", MESH.centres[:, 0], "0.1")
    assert np.array_equal(case.field("rho"), MESH.centres[:, 0])


def test_a_mesh_in_a_time_folder(tmp_path):
    case = wave(tmp_path)
    case.set_values("rho", 1 + MESH.centres[:, 0])
    case.run("renumberMesh")
    first, second = case.times()
    assert not np.array_equal(case.field("rho", first), case.field("rho", second))

    # Then the points alone move, and the mesh stays for a later time
    case.mesh.scaled(2).write(tmp_path / "elsewhere")
    for time in ("7", "8"):
        shutil.copytree(case.path / second, case.path / time,
                        ignore=shutil.ignore_patterns("polyMesh"))
    (case.path / "7/polyMesh").mkdir()
    shutil.copy(tmp_path / "elsewhere/constant/polyMesh/points",
                case.path / "7/polyMesh")

    for time, scale in ((first, 1), (second, 1), ("7", 2), ("8", 2)):
        image, _ = drawn(case, "-t", time, "-f", f"rho - x/{scale}", "--cells")
        assert np.abs(image - 1).max() < 1e-12
        assert case.integral("rho", time) == pytest.approx(1.5 * scale**3)


def test_rhderror_follows_a_mesh_in_a_time_folder(tmp_path):
    still = {**WAVE, "state": state(1, 0, 1)}
    case = Case.create(tmp_path, MESH, still).set_fields()
    case.run("renumberMesh")
    assert not np.array_equal(case.field("rho"), case.field("rho", 0))
    lines = case.run("rhdError", "-time", "0:").log.splitlines()
    errors = [float(line.split()[2]) for line in lines if line.startswith("rho L1")]
    assert len(errors) == 2 and max(errors) < 1e-14


@pytest.mark.parametrize("value", [
    "#eval{5/3}", "#eval{ ($n + 2)/$n }", '#eval "sqrt(25)/3"', "#eval #{ 5/3 #}",
    "$index", "$gas.index", "$:shared"])
def test_values_are_those_that_openfoam_finds(tmp_path, value):
    case = wave(tmp_path, writeFormat="ascii")
    (case.path / "constant/common").write_text(f"shared {5 / 3};\n")
    (case.path / "0/p").write_text(f"""{HEADER}
        #include "<constant>/common"
        #sinclude "absent"
        n 3; index $shared; gas {{ index #eval{{ 1 + 2/$n }}; }}
        code #{{ if (a[0] < 1) {{ return "}}"; }} ) // ;
        #}};
        dimensions [1 -1 -2 0 0 0 0];
        internalField uniform {value};
        boundaryField
        {{
            "(left|right)" {{ type cyclic; }}
            bottom {{ type fixedValue; value $internalField; }}
            top {{ $bottom; }}
        }}""")
    assert case.read("0/p")["code"].endswith("// ;\n        #}")
    ours = case.field("p"), case.field("p", patch="top")
    theirs = case.run("foamDictionary", "0/p", "-precision", "17", "-entry",
                      "internalField", "-value").log.split()[-1]
    assert float(theirs) == pytest.approx(5 / 3, rel=1e-14)
    assert np.allclose(np.concatenate(ours), float(theirs), 1e-14, 0)


@pytest.mark.parametrize("value", ['#calc "5.0/3"', "#eval{ rand() }", "$nothing"])
def test_a_value_that_needs_openfoam_is_named(tmp_path, value):
    case = wave(tmp_path)
    (case.path / "0/p").write_text(f"{HEADER} internalField uniform {value};")
    with pytest.raises(FormatError, match="0/p: cannot evaluate .*foamDictionary"):
        case.field("p")


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("body", [
    "DIMENSIONS internalField uniform 2; boundaryField { PATCHES }",
    "DIMENSIONS\n\tinternalField\tuniform 2;\r\n  boundaryField { PATCHES }",
    "/*\ninternalField uniform 9;\nboundaryField */ boundaryField { PATCHES }\n"
    "internalField uniform 2; DIMENSIONS",
    "internalField uniform 2; DIMENSIONS two $internalField;\nboundaryField { PATCHES "
    "top { type fixedValue; value $internalField; } }"])
def test_set_values_in_any_layout(tmp_path, body, packed):
    case = wave(tmp_path)
    text = HEADER + body.replace("DIMENSIONS", "dimensions [1 -1 -2 0 0 0 0];").replace(
        "PATCHES", '"(left|right)" { type cyclic; } bottom { type zeroGradient; } '
        "top { type fixedValue; value uniform 2; }") + "\n"
    (case.path / "0/p").unlink()
    (case.path / ("0/p.gz" if packed else "0/p")).write_bytes(
        gzip.compress(text.encode()) if packed else text.encode())
    case.set_values("p", 1 + MESH.centres[:, 1])
    case.run("foamFormatConvert")
    assert np.array_equal(case.field("p"), 1 + MESH.centres[:, 1])
    assert case.field("p", patch="top").tolist() == [2] * 8


def test_cuts_reach_the_smallest_of_twelve_decades():
    mesh = meshes.hexahedra((13, 13, 13)).mapped(lambda x: 10**(13 * x) - 1)
    section = Section(mesh, 2, 0)
    assert mesh.centres[section.cells, 2].max() < 9
    cells, _ = section.along((0, 0, 1e13, 0))
    assert len(cells) == 13 and mesh.centres[cells, 1].max() < 9
