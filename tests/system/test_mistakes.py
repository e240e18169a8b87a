# SPDX-License-Identifier: GPL-3.0-or-later
"""A mistake stops the program cleanly, and the message says how to mend it."""

import codecs
import os
import re
import shutil
import struct
import subprocess
import time
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from rhdfoam import Case, meshes, state

PROPERTIES = "constant/rhdProperties"
BOUNDARY = "constant/polyMesh/boundary"
SCHEMES = "system/fvSchemes"
CONTROL = "system/controlDict"
PROFILE = "system/setRhdFieldsDict"
SIGNALLING_NAN = struct.pack("<Q", 0x7FF4000000000000)
SQUARE = meshes.quadrilaterals((4, 4))


@pytest.fixture(autouse=True)
def traps(monkeypatch):
    """As in OpenFOAM's usual environment."""
    monkeypatch.setenv("FOAM_SIGFPE", "true")


def inflow_case(path, mesh=SQUARE, inflow=None, **options):
    return Case.create(
        path, mesh, {"type": "uniform", "state": state(1, 0, 1)},
        boundaries={"left": {**state(2, 0.5, 3), **(inflow or {})}},
        **{"gamma": 1.4, "end_time": 0.1, **options})


@pytest.fixture
def case(tmp_path):
    return inflow_case(tmp_path / "case")


@contextmanager
def running(case):
    """The solver's process, once it has begun to step."""
    with subprocess.Popen(["rhdFoam", "-case", case.path], text=True,
                          stdout=subprocess.PIPE) as solver:
        try:
            assert any("Starting time loop" in line for line in solver.stdout)
            yield solver
        finally:
            solver.kill()


def contents(case):
    return {path: path.read_bytes() for path in case.path.rglob("*")
            if path.is_file() and not path.name.startswith("log.")}


def assert_clean_stop(run, words):
    assert run.status == 1, run.log
    assert not re.search(r"printStack|^#\d+ |aborting", run.log, re.M), run.log
    message = run.log[run.log.index("FOAM FATAL"):]
    for word in words:
        assert word in message, message


def assert_refused(case, words, *command, ranks=1):
    before = contents(case)
    run = case.run(*command or ["rhdFoam"], ranks=ranks, check=False, timeout=120)
    assert_clean_stop(run, words)
    assert "step 1," not in run.log
    after = contents(case)
    assert [path for path in before if after.get(path) != before[path]] == []
    assert case.times() in (["0"], [])


# Each of these returns a function that spoils a case

def edit(file, old, new):
    def spoil(case):
        data = (case.path / file).read_bytes()
        assert old.encode() in data
        (case.path / file).write_bytes(data.replace(old.encode(), new.encode(), 1))
    return spoil


def add(file, line):
    return recode(file, lambda data: data + line.encode() + b"\n")


def recode(file, change):
    return lambda case: (case.path / file).write_bytes(
        change((case.path / file).read_bytes()))


def remove(file):
    def spoil(case):
        path = case.path / file
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    return spoil


def write(file, **entries):
    return lambda case: case.write(file, entries)


def cells(name, value):
    return recode(f"0/{name}", lambda data: re.sub(
        rb"internalField [^;]*", f"internalField {value}".encode(), data))


def cell_5(name, value, binary=False):
    def spoil(case):
        if binary:
            edit(f"0/{name}", "format ascii", "format binary")(case)
        values = case.field(name)
        values[5] = value
        case.set_values(name, values)
    return spoil


def all_of(*steps):
    return lambda case: [step(case) for step in steps]


def mesh_of(mesh):
    return lambda case: mesh.write(case.path)


def retyped(**types):
    return mesh_of(SQUARE.with_types(types))


def joined(mesh, kind="cyclic", pair=("bottom", "top")):
    """Two patches retyped by hand, without createPatch."""
    patches = dict(mesh.patches)
    for name, other in (pair, pair[::-1]):
        patches[name] = {**patches[name], "type": kind, "neighbourPatch": other}
    return lambda case: inflow_case(case.path, replace(mesh, patches=patches))


def moved(mesh, old, new):
    """The mesh with its points at (x, y) = old moved to new."""
    points = mesh.points.copy()
    points[np.isclose(points[:, :2], old).all(axis=1), :2] = new
    return replace(mesh, points=points)


def top_reversed():
    """The square, with the faces of its top patch in the opposite order."""
    faces = np.arange(len(SQUARE.owner))
    top = np.array(SQUARE.patch_faces("top"))
    faces[top] = top[::-1]
    return replace(SQUARE, owner=SQUARE.owner[faces],
                   vertices=SQUARE.vertices.reshape(-1, 4)[faces].ravel())


def face_flipped():
    vertices = SQUARE.vertices.copy()
    vertices[:4] = vertices[3::-1]
    return replace(SQUARE, vertices=vertices)


STATES = {
    "light speed in a cell": (
        cell_5("U", (0, 1, 0)), "0/U", "cell 5", "speed of light", "Lower U"),
    "light speed only in sum": (
        cell_5("U", (0.8, 0, 0.8)), "0/U", "cell 5", "speed of light"),
    "SI without c": (
        edit("0/U", "(0.5 0.0 0.0)", "(2e8 0 0)"),
        "0/U", "patch left", "set 'c' in " + PROPERTIES, "299792458"),
    "zero rho": (cell_5("rho", 0), "0/rho", "cell 5", "positive"),
    "negative p": (cell_5("p", -1), "0/p", "cell 5", "positive"),
    "gauge p on a patch": (
        edit("0/p", "uniform 3", "uniform 0"), "0/p", "patch left", "positive"),
    "uniform nan": (cells("p", "uniform nan"), "0/p", "internalField", "finite"),
    "nan on a patch": (
        edit("0/p", "uniform 3", "uniform nan"), "0/p", "patch left", "finite"),
    "nan in text": (cell_5("rho", np.nan), "0/rho", "cell 5", "finite"),
    "inf in a text vector": (
        cell_5("U", (0, -np.inf, 0)), "0/U", "cell 5", "finite"),
    "nan in binary": (cell_5("p", np.nan, True), "0/p", "cell 5", "nan"),
    "signalling nan in binary": (
        all_of(cell_5("rho", 7, True), recode("0/rho", lambda data: data.replace(
            struct.pack("<d", 7), SIGNALLING_NAN))), "0/rho", "cell 5", "nan"),
    "infinities in binary": (
        cell_5("U", (np.inf, -np.inf, 0), True), "0/U", "cell 5", "finite"),
    "huge p": (cell_5("p", 1e290), "0/p", "cell 5", "double precision"),
    "tiny rho": (cell_5("rho", 1e-200), "0/rho", "cell 5", "double precision"),
    "p lost in the energy": (
        all_of(cell_5("U", (0.99999999, 0, 0)), cell_5("p", 1e-10)),
        "0/p", "cell 5", "double precision", "Raise p or lower U"),
    "decimal comma in a field": (
        cells("p", "uniform 1,5"), "0/p", "internalField", "decimal point"),
    "fraction on a patch": (
        edit("0/p", "uniform 3", "uniform 1/3"), "0/p", "patch left", "#eval"),
    "two components": (cells("U", "uniform (0 0)"), "0/U", "(0.5 0 0)"),
}

FILES = {
    "missing field": (remove("0/p"), "0/p is missing", "volScalarField"),
    "fields left in 0.orig": (
        lambda case: (case.path / "0").rename(case.path / "0.orig"),
        "0/rho is missing", "copy that to 0"),
    "missing tracer": (add(PROPERTIES, "tracers (beam);"), "0/beam is missing"),
    "missing properties": (
        remove(PROPERTIES), PROPERTIES, "missing", "equationOfState idealGas;"),
    "missing fvSchemes": (remove(SCHEMES), SCHEMES, "missing", "divSchemes {}"),
    "missing fvSolution": (
        remove("system/fvSolution"), "system/fvSolution", "missing", "FoamFile"),
    "missing controlDict": (remove(CONTROL), CONTROL, "missing", "endTime"),
    "missing mesh": (remove("constant/polyMesh"), "constant/polyMesh", "blockMesh"),
    "only our block": (write(SCHEMES, rhd={"order": 2}), SCHEMES, "gradSchemes {}"),
    "no header": (
        recode(PROPERTIES, lambda data: data[data.index(b"}") + 1:]),
        PROPERTIES, "FoamFile header"),
    "empty file": (recode("0/p", lambda data: b""), "0/p", "empty", "FoamFile header"),
    "kinematic p": (
        edit("0/p", "[1 -1 -2", "[0 2 -2"),
        "0/p", "'dimensions'", "[1 -1 -2 0 0 0 0]", "kinematic"),
    "short field": (
        cells("rho", "nonuniform List<scalar> 2(1 1)"),
        "0/rho", "2 values", "16 cells", "mapFields"),
    "long patch": (
        edit("0/p", "uniform 3", "nonuniform List<scalar> 5(1 1 1 1 1)"),
        "0/p", "5 values", "patch left has 4 faces"),
    "patch left out": (
        edit("0/U", "right", "outlet"), "0/U", "Patch right has no entry"),
    "byte-order mark in a field": (
        recode("0/p", lambda data: codecs.BOM_UTF8 + data),
        "0/p", "byte-order mark"),
    "byte-order mark in an include": (
        all_of(lambda case: (case.path / "system/mine").write_bytes(
            codecs.BOM_UTF8 + b"// Mine\nrhd { order 1; }\n"),
            add(SCHEMES, '#include "mine"')), "system/mine", "byte-order mark"),
    "UTF-16": (
        recode(CONTROL, lambda data: data.decode().encode("utf-16")),
        CONTROL, "UTF-16", "Save the file"),
    "text in a binary file": (
        all_of(cells("p", "nonuniform List<scalar> 2(1 1)"),
               edit("0/p", "format ascii", "format binary")),
        "0/p", "foamFormatConvert"),
    "no-break space": (
        edit(PROPERTIES, "gamma ", "gamma\u00a0"), PROPERTIES, "line 8", "no-break"),
    "typographic minus": (
        cells("p", "uniform 1e\u22123"), "0/p", "line 9", "typographic minus"),
}

ENTRIES = {
    "gamma of 1": (edit(PROPERTIES, "1.4", "1"), PROPERTIES, "'gamma'", "(1, 2]"),
    "gamma above 2": (edit(PROPERTIES, "1.4", "2.1"), PROPERTIES, "(1, 2]"),
    "gamma with a comma": (
        edit(PROPERTIES, "1.4", "1,4"), PROPERTIES, "'1,4'", "decimal point"),
    "gamma as a block": (edit(PROPERTIES, "1.4;", "{}"), PROPERTIES, "'gamma'"),
    "no gamma": (edit(PROPERTIES, "gamma 1.4;", ""), PROPERTIES, "'gamma' is missing"),
    "no semicolon": (edit(PROPERTIES, "1.4;", "1.4"), PROPERTIES, "'gamma'", "';'"),
    "no last semicolon": (add(PROPERTIES, "c 2"), PROPERTIES, "'c'", "';'"),
    "negative c": (add(PROPERTIES, "c -1;"), PROPERTIES, "'c'", "positive"),
    "absurd c": (add(PROPERTIES, "c 1e200;"), PROPERTIES, "'c'", "Choose units"),
    "tracer without brackets": (
        add(PROPERTIES, "tracers beam;"), PROPERTIES, "'tracers (beam cloud);'"),
    "unknown gas": (
        edit(PROPERTIES, "idealGas", "Synge"),
        PROPERTIES, "'Synge'", "idealGas, TaubMathews, Ryu"),
    "unknown flux": (
        add(SCHEMES, "rhd { flux Roe; }"), SCHEMES, "'Roe'", "HLL, HLLC, LLF"),
    "unknown order": (add(SCHEMES, "rhd { order 6; }"), SCHEMES, "1, 2, 3, 4, 5"),
    "unknown recovery": (
        add("system/fvSolution", "rhd { recovery newton; }"),
        "system/fvSolution", "Did you mean 'Newton'?"),
    "unknown condition": (
        edit("0/p", "zeroGradient", "zerogradient"),
        "0/p", "Patch right", "Did you mean 'zeroGradient'?"),
    "misspelt property": (
        edit(PROPERTIES, "gamma", "gama"), PROPERTIES, "Did you mean 'gamma'?"),
    "misspelt scheme": (
        add(SCHEMES, "rhd { limitter PCP; }"), SCHEMES, "Did you mean 'limiter'?"),
    "misspelt block": (add(SCHEMES, "rdh { order 1; }"), SCHEMES, "mean 'rhd'?"),
    "entry outside its block": (add(SCHEMES, "order 1;"), SCHEMES, "'rhd { ... }'"),
    "misspelt control": (
        edit(CONTROL, "adjustTimeStep", "adjustableTimeStep"),
        CONTROL, "Did you mean 'adjustTimeStep'?"),
    "end time with a comma": (
        edit(CONTROL, "endTime 0.1", "endTime 0,1"),
        CONTROL, "endTime", "decimal point"),
    "zero step": (
        edit(CONTROL, "deltaT 0.1", "deltaT 0"), CONTROL, "'deltaT'", "positive"),
}

MESHES = {
    "front and back not empty": (
        retyped(front="patch", back="patch"), BOUNDARY, "back, front", "'empty'"),
    "only the back empty": (retyped(front="patch"), BOUNDARY, "front", "'empty'"),
    "empty on a thick mesh": (
        mesh_of(meshes.hexahedra((4, 2, 2), types={"front": "empty", "back": "empty"})),
        BOUNDARY, "back, front", "one cell thick"),
    "empty only in the mesh": (
        edit("0/U", "type empty", "type zeroGradient"),
        "0/U", "Patch back", BOUNDARY, "same type"),
    "cyclicAMI": (joined(SQUARE, "cyclicAMI"), BOUNDARY, "bottom", "cyclicAMI", "Use "),
    "condition we cannot honour": (
        edit("0/p", "type zeroGradient", "type fixedGradient; gradient uniform 1"),
        "0/p", "patch right", "fixedGradient", "Use "),
    "condition of another solver": (
        edit("0/p", "type zeroGradient", "type totalPressure; p0 uniform 1; "
             "psi psi; gamma 1.4"), "0/p", "patch right", "use another type"),
    "cyclic halves of two sizes": (
        joined(meshes.quadrilaterals((4, 3)), pair=("bottom", "right")),
        BOUNDARY, "bottom", "right", "createPatch"),
    "cyclic halves spaced apart": (
        joined(moved(SQUARE, (0.5, 1), (0.6, 1))),
        "constant/polyMesh", "bottom", "createPatch"),
    "cyclic halves in another order": (
        joined(top_reversed()), BOUNDARY, "bottom", "top", "createPatch"),
    "inverted cell": (
        mesh_of(moved(SQUARE, (0.5, 0.5), (0.95, 0.95))),
        "constant/polyMesh", "cell 10", "inverted", "checkMesh"),
    "inverted face": (
        mesh_of(face_flipped()), "constant/polyMesh", "cell 0", "checkMesh"),
    "moving mesh": (
        write("constant/dynamicMeshDict", dynamicFvMesh="dynamicMotionSolverFvMesh"),
        "constant/dynamicMeshDict", "moving", "staticFvMesh"),
}

PROFILES = {
    "missing profile": (remove(PROFILE), PROFILE, "missing"),
    "misspelt profile": (
        edit(PROFILE, "uniform", "unifrom"), PROFILE, "Did you mean 'uniform'?"),
}

MISTAKES = {**STATES, **FILES, **ENTRIES, **MESHES}


def test_the_unspoilt_case_runs(case):
    case.solve()
    assert case.times() == ["0", "0.1"]


@pytest.mark.parametrize("name", MISTAKES)
def test_mistake(case, name):
    spoil, *words = MISTAKES[name]
    spoil(case)
    assert_refused(case, words)


def test_comment_without_a_line_end(case):
    recode(SCHEMES, lambda data: data + b"rhd { order 2; } // the end")(case)
    if os.environ["WM_PROJECT_VERSION"] == "v1912":
        assert_refused(case, [SCHEMES, "add a line end"])
    else:
        assert "order 2;" in case.solve().log


@pytest.mark.parametrize("program", ["setRhdFields", "rhdError"])
@pytest.mark.parametrize("name", [
    "front and back not empty", "inverted cell", "gamma with a comma",
    "kinematic p", "UTF-16", *PROFILES])
def test_utilities_say_the_same(case, program, name):
    spoil, *words = {**MISTAKES, **PROFILES}[name]
    spoil(case)
    assert_refused(case, words, program)


def test_set_fields_names_a_patch_that_it_cannot_evaluate(case):
    spoil, *words = MISTAKES["condition of another solver"]
    spoil(case)
    assert_refused(case, words, "setRhdFields")


@pytest.mark.parametrize("value, words", [
    ("uniform -1", ["0/p", "positive"]),
    ("nonuniform List<scalar> 2(1 1)", ["processor1/0/p", "8 cells"])])
def test_mistake_on_one_rank_stops_both(case, value, words):
    case.update(CONTROL, writeFormat="ascii")
    case.decompose(2)
    cells("p", value)(Case(case.path / "processor1"))
    assert_refused(case, words, "rhdFoam", ranks=2)


def test_too_little_memory(case, tmp_path):
    # The limit is what a small case takes, and 250 MB
    with running(inflow_case(tmp_path / "small", end_time=1e5)) as solver:
        status = Path(f"/proc/{solver.pid}/status").read_text()
    limit = int(re.search(r"VmPeak:\s*(\d+) kB", status)[1]) + 250_000
    command = ["sh", "-c", f"ulimit -v {limit} && exec rhdFoam"]

    large = inflow_case(tmp_path / "large", meshes.hexahedra((30, 30, 30)),
                        schemes={"order": 5})
    assert_refused(large, ["MB more memory", "Lower 'order' in " + SCHEMES], *command)

    # Memory may also run out before there is an estimate
    cells("rho", "nonuniform List<scalar> 100000000{1}")(case)
    assert_refused(case, ["out of memory", "coarser mesh"], *command)


@pytest.mark.parametrize("ranks, field, table, words", [
    (1, "p", "((0 3) (0.6 -3))", ["0/p", "positive"]),
    (2, "U", "((0 (0.5 0 0)) (0.6 (1.5 0 0)))", ["0/U", "speed of light"])])
def test_boundary_that_turns_unphysical(tmp_path, ranks, field, table, words):
    """Each table leaves the physical states at time 0.3."""
    ramp = {field: {"type": "uniformFixedValue", "uniformValue": f"table {table}"}}
    case = inflow_case(tmp_path / "case", inflow=ramp, end_time=1,
                       control={"maxDeltaT": 0.04})
    run = case.solve(ranks, check=False, timeout=120)
    result = Case(case.path / "processor0") if ranks > 1 else case
    last = result.times()[-1]
    assert_clean_stop(run, [*words, "patch left", f"good state is in time {last}"])
    assert 0.25 < float(last) < 0.3
    assert result.read(f"{last}/uniform/rhdState")["complete"] == "true"

    # It is the state of a run that was asked to end there
    sound = inflow_case(tmp_path / "sound", inflow=ramp, end_time=float(last),
                        control={"maxDeltaT": 0.04})
    sound.solve(ranks)
    if ranks > 1:
        case.run("reconstructPar")
    assert case.field("E") == pytest.approx(sound.field("E"), rel=1e-9)


def test_what_has_no_effect_is_noted(tmp_path):
    case = Case.create(
        tmp_path, SQUARE.with_types({"top": "wall"}), end_time=0.1,
        properties={"equationOfState": "Ryu", "gamma": 1.4},
        boundaries={"top": "outflow", "left": {"U": "slip", "p": 2}})
    case.write("constant/g", {"value": (0, -9.8, 0)})
    notes = "\n".join(re.findall("^Note: .*", case.solve().log, re.M))
    for words in ("'gamma' is not used", "gas can cross wall top",
                  "value of p is not used", "does not read constant/g"):
        assert words in notes


def test_edits_during_a_run_wait_for_a_restart(tmp_path):
    case = inflow_case(tmp_path / "case", end_time=1e5,
                       control={"runTimeModifiable": True})

    def save(file, old, new):
        """As an editor does, and late enough for OpenFOAM to see it."""
        draft = tmp_path / "draft"
        draft.write_text((case.path / file).read_text().replace(old, new))
        os.utime(draft, (time.time() + 60,) * 2)
        draft.replace(case.path / file)

    with running(case) as solver:
        save(PROPERTIES, "gamma 1.4", "gamma 1.9")
        assert any(f"{PROPERTIES} has been edited" in line and "restart" in line
                   for line in solver.stdout)
        save(CONTROL, "stopAt endTime", "stopAt writeNow")
        solver.communicate(timeout=120)
    assert solver.returncode == 0
    assert 0 < float(case.times()[-1]) < 1e5
    rho, p, lorentz = map(case.field, ["rho", "p", "lorentzFactor"])
    assert case.field("E") == pytest.approx((rho + 1.4 / 0.4 * p) * lorentz**2 - p)
