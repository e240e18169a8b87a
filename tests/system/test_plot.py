# SPDX-License-Identifier: GPL-3.0-or-later
"""rhdPlot, and the reading that it rests on, against fields known in closed form."""

import subprocess

import numpy as np
import pytest
from PIL import Image

from rhdfoam import Case
from rhdfoam.plot import options, picture
from rhdfoam.plot.expression import Fields
from rhdfoam.plot.section import Section

SLOPE = np.array([1.0, 2.0, 4.0])


@pytest.fixture
def ramp(new_case):
    """A case with rho = 10 + x + 2 y + 4 z and U = (x, y, z)."""
    def create(mesh, **entries):
        case = new_case(mesh, **entries)
        case.set_values("rho", 10 + mesh.centres @ SLOPE)
        case.set_values("U", mesh.centres)
        return case

    return create


def panels(*arguments):
    return picture.compose(*options.parse([str(word) for word in arguments])).axes


def pixels(axes):
    """A map's values, and the two coordinates of its pixels."""
    image = axes.images[0]
    values = image.get_array().filled(np.nan)
    x0, x1, y0, y1 = image.get_extent()
    j, i = np.indices(values.shape) + 0.5
    return (values, x0 + i * (x1 - x0) / values.shape[1],
            y0 + j * (y1 - y0) / values.shape[0])


@pytest.mark.parametrize("build, arguments, axes", [
    ("triangles", (0.05,), "xy"),
    ("polygons", ((20, 20),), "zx"),
    ("mixed", ((20, 20),), "yz"),
    ("wedge", ((20, 20),), "xy"),
    ("wedge", ((20, 20),), "zy")])
def test_a_map_shows_each_value_in_its_place(ramp, meshes, build, arguments, axes):
    case = ramp(getattr(meshes, build)(*arguments, axes=axes))
    shown, = panels(case.path, "--contours", 5, "--width", 400)
    assert shown.get_xlabel() + shown.get_ylabel() == "".join(sorted(axes))
    a, b = (SLOPE["xyz".index(axis)] for axis in sorted(axes))
    values, x, y = pixels(shown)
    # Within half a cell; a NaN would be a hole in the picture
    assert np.abs(values - (10 + a * x + b * y)).max() < 0.03 * (a + b)


@pytest.mark.parametrize("build", ["hexahedra", "tetrahedra", "polyhedra"])
@pytest.mark.parametrize("height", [0, 0.5, 0.73, 1])
def test_a_slice_covers_the_plane_once(meshes, build, height):
    mesh = getattr(meshes, build)((6, 6, 6))
    section = Section(mesh, 1, height)
    sides = section.points[section.ends] - section.middles[section.cells, None]
    assert np.abs(np.linalg.det(sides)).sum() / 2 == pytest.approx(1, abs=2e-3)
    assert np.abs(mesh.centres[section.cells, 1] - height).max() < 1 / 6


@pytest.mark.parametrize("field", ["rho", "-rho / 12345"])
@pytest.mark.parametrize("view", ["", "--line 0 0 1 1", "--window 0 -.001 .002 .001"])
def test_no_label_is_cut_off_or_covered(ramp, meshes, field, view):
    case = ramp(meshes.quadrilaterals((10, 10)))
    first, second = panels(case.path, case.path, f"--field={field}", *view.split(),
                           "--columns", 2, "--width", 900)
    left, right = first.get_tightbbox(), second.get_tightbbox()
    page = first.figure.bbox
    assert page.width == pytest.approx(900)
    assert 0 < left.x0 < left.x1 < right.x0 < right.x1 < page.x1
    assert 0 < left.y0 < left.y1 < page.y1


def test_the_mirror_finds_the_axis(ramp, meshes):
    about_x = ramp(meshes.wedge((20, 20), axes="yx"))
    values, x, y = pixels(panels(about_x.path, "--mirror")[0])
    assert y.min() < -0.99
    assert np.abs(values - (10 + x + 2 * np.abs(y))).max() < 0.1

    about_y = ramp(meshes.triangles(0.05),
                   properties={"geometry": "axisymmetric", "axis": (0, 1, 0)})
    values, x, y = pixels(panels(about_y.path, "--mirror")[0])
    assert x.min() < -0.99
    assert np.abs(values - (10 + np.abs(x) + 2 * y)).max() < 0.1


def test_expressions(ramp, meshes):
    mesh = meshes.hexahedra((4, 4, 4), jitter=0.2)
    fields = Fields(ramp(mesh), "0")
    x, y, z = mesh.centres.T
    for text, expected in {
            "grad(rho)": np.sqrt(21), "rho - 2*Uy - 4*z": 10 + x,
            "U^2 / -p": np.sqrt(x**4 + y**4 + z**4), "log10(1e3*p)": 3,
            "schlieren(x)": 1 - np.exp(-10)}.items():
        assert np.allclose(fields.evaluate(text), expected, 1e-9, 0), text


def test_a_line_cut_with_the_exact_solution(ramp, meshes):
    case = ramp(meshes.quadrilaterals((10, 10)))
    (case.path / "0/rhoExact").write_bytes((case.path / "0/p").read_bytes())
    linear, logarithmic = panels(case.path, "--line", 0.35, -1e-3, 0.35, 0.5,
                                 "-f", "rho", "--exact", "-f", "Uy", "--log")
    y = np.linspace(0.05, 0.45, 5)
    marks, exact = linear.lines
    assert np.allclose(marks.get_data(), [y, 10.35 + 2 * y])
    assert np.allclose(exact.get_data(), [y, np.ones(5)])
    assert (linear.get_yscale(), logarithmic.get_yscale()) == ("linear", "log")
    assert len(logarithmic.lines) == 1


def test_cases_side_by_side_or_overlaid(ramp, meshes):
    paths = [ramp(meshes.line(count, axes="z")).path for count in (5, 8)]
    assert len(panels(*paths, "-f", "rho", "-f", "p")) == 4
    both, = panels(*paths, "--overlay")
    assert [len(line.get_xdata()) for line in both.lines] == [5, 8]
    z, rho = both.lines[1].get_data()
    assert np.allclose(rho, 10 + 4 * z)


@pytest.mark.parametrize("compression", ["off", "on"])
def test_ascii_files_read_as_binary_ones_do(ramp, meshes, compression):
    mesh = meshes.polygons((5, 4), periodic="x")
    case = ramp(mesh, control={"writeFormat": "ascii",
                               "writeCompression": compression})
    case.run("foamFormatConvert")
    again = Case(case.path)
    assert np.array_equal(again.mesh.vertices, mesh.vertices)
    assert np.array_equal(again.field("U"), again.mesh.centres)


def test_the_command_writes_a_small_picture(ramp, meshes, root, tmp_path):
    case = ramp(meshes.triangles(0.05)).copy(tmp_path / "my case")
    subprocess.run([root / "bin/rhdPlot", "--contours", "9"], cwd=case.path, check=True)
    path = case.path / "plot.png"
    assert len(Image.open(path).getcolors()) > 50
    assert path.stat().st_size < 60_000


@pytest.mark.parametrize("arguments, message", [
    ("-f rh", "no field rh. It has U, p, rho"),
    ("-f sin(rho)", "cannot evaluate 'sin(rho)'"),
    ("-f ln(rho", "cannot read"),
    ("-f ln(-p)", "not a finite number"),
    ("-t 3", "no time 3.0; it has 0"),
    ("--line 0 0 1 1 --exact", "rhdError -write"),
    ("--line 5 5 6 5", "--line misses the mesh"),
    ("--window 5 5 6 6", "--window misses the mesh"),
    ("--mirror", "not axisymmetric"),
    ("nowhere", "nowhere is not a case")])
def test_mistakes_get_a_plain_answer(ramp, meshes, capsys, arguments, message):
    case = ramp(meshes.quadrilaterals((10, 10)))
    output = case.path / "plot.png"
    assert picture.main([str(case.path), *arguments.split(), "-o", str(output)]) == 1
    assert message in capsys.readouterr().err
    assert not output.exists()


def test_a_file_cut_short_is_named(ramp, meshes, capsys):
    case = ramp(meshes.quadrilaterals((10, 10)))
    path = case.path / "0" / "rho"
    path.write_bytes(path.read_bytes()[:500])
    assert picture.main([str(case.path)]) == 1
    assert f"{path} is cut short" in capsys.readouterr().err
