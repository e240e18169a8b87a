# SPDX-License-Identifier: GPL-3.0-or-later
"""Table profiles: the files that they read, and the flow that they give."""

import numpy as np
import pytest
from rhdfoam import Case, meshes, state

RADIUS = {"type": "table", "file": '"star.txt"', "coordinate": "radius",
          "centre": (0, 0, 0)}
LINE = {"type": "table", "file": '"star.txt"', "coordinate": "line",
        "point": (0, 0, 0), "normal": (1, 0, 0)}
THIN = {"type": "uniform", "state": state(1e-9, 0, 1e-9)}
ROWS = [(0.125, 1500, 2.25, 0.01), (0.25, 800, 1.125, 0.02), (0.5, 20.5, 0.5, -0.1),
        (0.75, 4, 0.25, 0.2), (1, 0.5, 0.0625, 0.3)]
NUMBERED = {"r": "col1", "rho": "col2", "p": "col3", "U": "col4"}


def rows(form="{},{},{},{}", given=ROWS):
    return "".join(form.format(*row, i=i) + "\n" for i, row in enumerate(given, 1))


def laid(path, text, profile=RADIUS, mesh=None, **options):
    case = Case.create(path, mesh or meshes.line(8), profile, **options)
    (case.path / "star.txt").write_bytes(
        text if isinstance(text, bytes) else text.encode())
    return case


CLEAN = "r,rho,p,U\n" + rows()
FORTRAN = rows("{:14.6E}{:14.6E}{:14.6E}{:14.6E}")
SAVED = {
    "tabs, CRLF and UTF-16": CLEAN.replace(",", "\t").replace("\n", "\r\n")
    .encode("utf-16"),
    "decimal commas": ("Stern, gr\u00f6\u00dfer;;;\n;;;\n" + CLEAN.replace(",", ";")
                       .replace(".", ",") + ";;;\n").encode("cp1252"),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "quotes and a mark": ('"r","rho","p","U"\n'
                          + rows('"{}","{}","{}","{}"')).encode("utf-8-sig"),
    "Fortran": "# r [cm] rho [g/cc] p U\n" + FORTRAN.replace("E", "D"),
    "inwards, with gaps": "Model 15\nU test for us\nr rho p U\ncm g/cc Ba cm/s\n"
    + rows("{} {} {} {} # zone {i}\n\n# next", ROWS[::-1]) + "End\n",
    "other columns": "note,u,P,Rho (g/cm3),R,spare\n"
    + rows('"zone {i}, hot",{3},{2},{1},{0},').replace("-", "\u2212").rstrip(),
    "totals above": "mass,age\n2,3\n\n" + CLEAN}
# Imitations of the layouts of stellar codes
CODES = {
    "MESA": ("1 2 3\nmodel_number num_zones version\n7 5 \"r23\"\n\n1 2 3 4 5\n"
             "zone logR logRho logP velocity\n"
             + rows("{i} {:.16E} {:.16E} {:.16E} {}",
                    [(*np.log10(row[:3]), row[3]) for row in ROWS[::-1]])
             .replace("E-", "E-0").replace("E+", "E+0"),
             {"r": '"10^logR"', "rho": '"10^logRho"', "p": '"10^logP"',
              "U": "velocity"}),
    "KEPLER": ("# VERSION 1 -- a star\n grid  cell outer radius  cell density  "
               "cell pressure  cell velocity  stability\n"
               + rows("  {i}:  {:E}  {:E}  {:E}  {:E}   convective"),
               {"r": "cell_outer_radius", "rho": "cell_density", "p": "col4",
                "U": "col5"}),
    "Phantom": ("#A star\n#[Radius]   [Density]   [Pressure]   [V]\n"
                + rows("{} {} {} {}", [ROWS[-1], *ROWS[::-1]]),
                {"r": "Radius", "rho": "Density", "p": "Pressure", "U": "V"}),
    "ARTIS": ("# ejecta\n5\n0.5\n" + rows("{i} {} {} {} {}"),
              {"variables": {"t": 0.5}, "r": '"2*t*col2"', "rho": "col3",
               "p": "col4", "U": "col5"}),
    "numbered columns": ("1 2 3 4\n# a b c d\n" + FORTRAN, NUMBERED)}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return laid(tmp_path_factory.mktemp("clean"), CLEAN).set_fields()


@pytest.mark.parametrize("form", [*SAVED, *CODES])
def test_every_form_gives_the_clean_file_s_result(form, clean, tmp_path):
    text, columns = CODES.get(form) or (SAVED[form], None)
    case = laid(tmp_path, text, {**RADIUS, "columns": columns}).set_fields()
    for name in ("D", "m", "E"):
        assert case.field(name) == pytest.approx(clean.field(name), rel=1e-12)


def test_the_log_says_what_was_read(clean):
    log = clean.run("setRhdFields").log
    assert "lines 2 to 6 of star.txt" in log and "U from column 4" in log


def changed(line, text):
    lines = CLEAN.split("\n")
    lines[line - 1] = text
    return "\n".join(lines)


FAULTS = {
    "short first row": (changed(2, "0.125,1500"), "line 2 has 2 fields"),
    "short row": (changed(4, "0.5,20.5,0.5"), "line 4 has 3 fields"),
    "long row": (changed(4, "0.5,20,5,0.5,0"), "line 4 has 5 fields"),
    "cut row": (changed(6, "1,0."), "line 6 has 2 fields"),
    "stub": (CLEAN + "1", "line 7 has 1 field"),
    "cut number": ("r rho p U\n" + FORTRAN[:-6], "line 6 ends in '3.00000'"),
    "gap": (changed(3, "0.25,,1.5,0"), "line 3 has '' in column 2"),
    "NaN": (changed(3, "0.25,1,NaN,0"), "line 3 has 'NaN' in column 3"),
    "overflow": (changed(3, "0.25,1e999,1,0"), "line 3 has '1e999'"),
    "words": (changed(4, "lost,to,a,crash"), "line 4 has words"),
    "words at the end": (changed(6, "1,-,-,-"), "line 6 has words"),
    "words at the start": (changed(2, "0.125,-,-,-"), "line 2 has words"),
    "failed cell": (changed(2, "#DIV/0!,1,1,0"), "line 2 has '#DIV/0!'"),
    "thousands": (changed(2, '0.125,"1,500",2.25,0'), "line 2 has '1,500'"),
    "disorder": (changed(4, "0.2,1,1,0"), "line 4 is out of order"),
    "vacuum": (changed(6, "1,0,0,0"), "line 6 has no physical state: rho is 0"),
    "too fast": (changed(3, "0.25,1,1,2"), "line 3 has no physical state: U"),
    "negative radius": (changed(2, "-1,1,1,0"), "line 2 has a negative r"),
    "one name twice": (changed(1, "r,rho,p,p"), "line 1 names two columns 'p'"),
    "no pressure": (changed(1, "r,rho,T,U"), "No column is named 'p'"),
    "no header": (rows(), "No column is named 'r'"),
    "no data": ("r,rho,p\n", "no rows of numbers"),
    "empty": ("", "missing, empty or unreadable"),
    "too small": (changed(6, "0.999,1,1,0"), "reaches beyond the table")}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_refused_with_its_line(name, tmp_path):
    text, words = FAULTS[name]
    run = laid(tmp_path, text).run("setRhdFields", check=False)
    assert run.status == 1
    assert "star.txt" in run.log and words in run.log


def test_a_column_that_fails_names_its_line(tmp_path):
    case = laid(tmp_path, CLEAN, {**RADIUS, "columns": {"p": '"sqrt(U)"'}})
    log = case.run("setRhdFields", check=False).log
    assert "line 4 gives no finite p" in log and "U = -0.1" in log


def test_power_laws_jumps_and_tracers(tmp_path):
    text = "r rho p s\n0.1 100 1 1\n0.3 11.11111111111111 1 1\n0.3 3 1 0\n1 10 1 0\n"
    case = laid(tmp_path, text, tracers=["s"]).set_fields()
    inner = 100 * 0.1 + (10 - 1 / 0.3)
    assert case.integral("D") == pytest.approx(inner + 5 * (1 - 0.3**2), rel=1e-7)
    marked = case.field("D") * case.field("s")
    assert marked.mean() == pytest.approx(inner, rel=1e-7)


@pytest.mark.parametrize("coordinate, centre, U", [
    ({}, (0.5, 0, 4), ('"0.5*(x - 0.5)"', '"0.5*y"', 0)),
    ({"coordinate": "cylinder", "axis": (0, 1, 0)}, (0.5, 9, 0),
     ('"0.5*(x - 0.5)"', 0, 0))])
def test_inside_the_first_row_gas_expands_evenly(coordinate, centre, U, tmp_path):
    text = f"r rho p fourVelocity\n8 2 3 {4 / 0.75**0.5!r}\n9 1 1 0\n"
    options = {"mesh": meshes.quadrilaterals((4, 4)), "properties": {"c": 8}}
    case = laid(tmp_path / "table", text, {**RADIUS, **coordinate, "centre": centre},
                **options).set_fields()
    typed = laid(tmp_path / "typed", "", {"type": "formula", "rho": 2, "p": 3, "U": U},
                 **options).set_fields()
    assert case.field("m") == pytest.approx(typed.field("m"), abs=1e-13)


def test_a_line_has_two_ends(tmp_path):
    profile = {**LINE, "point": (0.5, 0, 0), "normal": (-1, 0, 0),
               "outside": {"type": "uniform", "state": state(7, 0, 1)}}
    case = laid(tmp_path, "r rho p U\n-0.2 1 1 0.6\n0.4 3 1 0.6\n", profile)
    assert case.set_fields().integral("D") == pytest.approx(1.25 * 2 * 0.6 + 7 * 0.4)
    assert case.field("U")[3, 0] == pytest.approx(-0.6)


@pytest.mark.parametrize("count, accuracy", [(12, 1e-6), (200, 1e-3)])
def test_shells_keep_their_mass(count, accuracy, tmp_path):
    edges = 0.9 * np.linspace(0, 1, count + 1) ** 0.7
    rho = np.sinc((edges[1:] + edges[:-1]) / 1.8) ** 3
    text = "r rho p\n" + rows("{} {} {}", list(zip(edges[1:], rho, rho))[::-1])
    mesh = meshes.wedge((24, 24))
    case = laid(tmp_path, text, {**RADIUS, "rows": "outerEdges", "outside": THIN},
                mesh).set_fields()
    cylinder = np.pi * mesh.points[:, 0].max() ** 2
    assert case.integral("D") / mesh.volumes.sum() * cylinder == pytest.approx(
        2 / 3 * np.pi * rho @ np.diff(edges**3), rel=accuracy)


def test_ranks_share_a_table_on_a_patch(tmp_path):
    def run(ranks):
        case = laid(tmp_path / str(ranks), CLEAN, end_time=0.1,
                    boundaries={"right": "profile"}).set_fields()
        case.solve(ranks)
        return case.field("E", 0.1)

    assert np.array_equal(run(2), run(1))
