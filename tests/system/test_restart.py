# SPDX-License-Identifier: GPL-3.0-or-later
"""A restart continues a run bit for bit, and no failure loses a written time."""

import os
import re
import resource
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest
from flows import assert_identical, ball, regions, steps, wave
from rhdfoam import Case, state

ASCII = {"writeFormat": "ascii", "writePrecision": 6, "timePrecision": 6}
WAVE = wave(0.5, (1, 0, 0))


def jet(new_case, meshes, lorentz=10, c=1, control=None, **options):
    """A marked stream that hits a ball. No number in it is short."""
    speed = c * np.sqrt(1 - 1 / lorentz**2)
    beam = state(np.pi / 7, speed * np.array([np.cos(0.1), np.sin(0.1)]),
                 c * c * np.e / 9, s=1 / 3)
    start = regions(beam, ball((0.5, 0.5, 0), 0.25, state(5, 0, c * c, s=1)))
    times = {"endTime": 0.3 / c, "writeInterval": 0.1 / c}
    return new_case(meshes.mixed((10, 8)), start, tracers=["s"],
                    properties={"c": c}, boundaries={"left": beam, "bottom": beam},
                    control={**times, **(control or {})}, **options).set_fields()


def stopped_copy(case, ranks=1, **stop):
    """A copy of an unsolved case, run until it stops and ready to go on."""
    copy = case.copy(case.path.with_name("stopped"))
    copy.update("system/controlDict", **stop)
    copy.solve(ranks)
    shutil.copy(case.path / "system" / "controlDict", copy.path / "system")
    return copy


RESTARTS = {
    "binary": {},
    "binary-lorentz-1000": {"lorentz": 1000},
    "ascii-lorentz-100": {"lorentz": 100, "control": ASCII},
    "ascii-lorentz-1000": {"lorentz": 1000, "control": ASCII},
    "ascii-SI": {"lorentz": 100, "c": 299792458, "control": ASCII},
    "binary-parsec-year": {"c": 0.306601393788},
    "compressed-order-5": {"control": {**ASCII, "writeCompression": True},
                           "schemes": {"order": 5, "flux": "HLLC"}},
    "fixed-step": {"control": {**ASCII, "adjustTimeStep": False, "deltaT": 0.1 / 7}},
    "fixed-substeps": {"control": {"adjustTimeStep": False, "deltaT": 0.1}},
    "every-third-step": {"control": {**ASCII, "writeControl": "timeStep",
                                     "writeInterval": 3}},
}


@pytest.mark.parametrize("name", RESTARTS)
def test_restart_changes_no_bit(name, new_case, meshes):
    case = jet(new_case, meshes, **RESTARTS[name])
    broken = stopped_copy(case, stopAt="nextWrite")
    assert len(broken.times()) == 2
    assert "Starting from D, m and E" in broken.solve().log
    case.solve()
    assert broken.times() == case.times() and len(case.times()) > 3
    assert_identical(broken, case, ["s"])
    if "lorentz" in RESTARTS[name]:
        reached = case.field("lorentzFactor", case.times()[1]).max()
        assert reached > 0.99 * RESTARTS[name]["lorentz"]


def test_restart_with_boundaries_that_vary_in_time(new_case, meshes):
    ramp = {"type": "uniformFixedValue",
            "uniformValue": f"table ((0 1) ({1 / 3} {np.pi}))"}
    case = new_case(meshes.line(20), WAVE, end_time=0.3,
                    control={**ASCII, "writeInterval": 0.1},
                    boundaries={"left": "profile", "right": {"p": ramp}})
    broken = stopped_copy(case.set_fields(), endTime=0.2)
    broken.solve()
    case.solve()
    assert_identical(broken, case)


def test_restart_on_other_numbers_of_ranks(new_case, meshes):
    case = jet(new_case, meshes, lorentz=100)
    broken = stopped_copy(case, ranks=2, endTime=0.1)
    broken.update("system/controlDict", endTime=0.2)
    broken.solve(3)
    broken.update("system/controlDict", endTime=0.3)
    broken.solve()
    case.solve()
    assert_identical(broken, case, ["s"])


def test_restart_from_fields_that_decomposition_rounded(new_case, meshes):
    case = jet(new_case, meshes, lorentz=2, control=ASCII)
    broken = stopped_copy(case, endTime=0.2)
    assert "'writeFormat binary' avoids that" in broken.solve(2).log
    case.solve()
    for name in ("D", "E"):
        np.testing.assert_allclose(broken.field(name), case.field(name), rtol=1e-4)


def test_ascii_restart_of_a_decomposed_run(new_case, meshes):
    case = jet(new_case, meshes, lorentz=1000, control={**ASCII, "writePrecision": 17})
    case.decompose(2)
    case.update("system/controlDict", **ASCII)
    broken = case.copy(case.path.with_name("stopped"))
    case.run("rhdFoam", ranks=2)
    for end in (0.1, 0.3):
        broken.update("system/controlDict", endTime=end)
        broken.run("rhdFoam", ranks=2)
    for rank in ("processor0", "processor1"):
        assert_identical(Case(broken.path / rank), Case(case.path / rank), ["s"])


@pytest.mark.parametrize("control", [{}, ASCII], ids=["binary", "ascii"])
def test_edited_primitives_win(control, solved, meshes):
    case = solved(meshes.line(20, periodic="x"), WAVE, end_time=0.1, control=control)
    case.write("system/setFieldsDict", {"regions": [
        "boxToCell", {"box": "(0.5 -1 -1) (0.7 1 1)",
                      "fieldValues": ["volScalarFieldValue", "p", 7]}]})
    case.run("setFields")
    edited = case.field("p") == 7
    rho, speed, energy = case.field("rho"), case.field("U")[:, 0], case.field("E")
    energy[edited] = ((rho + 2.5 * 7) / (1 - speed**2) - 7)[edited]
    case.update("system/controlDict", endTime=0.2)
    assert "in 4 cells: the primitives win" in case.solve().log
    assert case.integral("E") == pytest.approx(energy.mean(), rel=1e-14)


def test_renamed_time_starts_at_its_new_name(solved, meshes):
    case = solved(meshes.line(20, periodic="x"), WAVE, end_time=0.1)
    (case.path / "0.1").rename(case.path / "5")
    case.update("system/controlDict", endTime=5.1)
    case.solve()
    assert case.times() == ["0", "5", "5.1"]
    assert case.diagnostics("5")["time"][0] == 5


def test_step_count_survives_a_kill_before_the_last_small_file(new_case, meshes):
    case = jet(new_case, meshes, control={**steps(3), "stopAt": "endTime",
                                          "endTime": 0.3})
    broken = stopped_copy(case, stopAt="nextWrite", writeInterval=2)
    (broken.path / broken.time_name() / "uniform" / "time").unlink()
    broken.solve()
    case.solve()
    assert broken.times()[2:] == case.times()[1:]


def solve_with_size_limit(case, limit, action):
    """Run rhdFoam so that no file can grow past `limit` bytes.

    Writing past it kills the run, or fails as on a full disk if `action` says
    to ignore the signal.
    """
    def restrict():
        signal.signal(signal.SIGXFSZ, action)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    return subprocess.run(["rhdFoam", "-case", case.path], preexec_fn=restrict,
                          restore_signals=False, text=True, timeout=120,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


@pytest.mark.parametrize("action, control", [
    (signal.SIG_DFL, {}), (signal.SIG_IGN, {}), (signal.SIG_IGN, ASCII),
    (signal.SIG_IGN, {**ASCII, "writeCompression": True}),
], ids=["killed", "full-binary", "full-ascii", "full-compressed"])
def test_broken_write_loses_nothing(action, control, new_case, meshes):
    case = new_case(meshes.quadrilaterals((32, 32), jitter=0.1, periodic="xy"),
                    wave((0.5, 0.1), (1, 1, 0)), end_time=0.06,
                    control={**control, "writeInterval": 0.02, "purgeWrite": 1})
    broken = stopped_copy(case.set_fields(), endTime=0.02)
    case.solve()

    # Room for all but the end of the largest file
    largest = max(path.stat().st_size for path in (broken.path / "0.02").iterdir())
    run = solve_with_size_limit(broken, largest - 1000, action)
    if action == signal.SIG_DFL:
        assert run.returncode == -signal.SIGXFSZ
    else:
        assert run.returncode == 1 and "The disk is full" in run.stdout
    assert broken.times() == ["0", "0.02", "0.04"]

    refusal = broken.solve(check=False)
    assert refusal.status == 1
    assert "Time 0.04 is half-written" in refusal.log
    assert "The last whole time is 0.02" in refusal.log
    shutil.rmtree(broken.path / "0.04")
    broken.solve()
    assert_identical(broken, case)


def test_full_disk_under_collated_output(new_case, meshes):
    case = new_case(meshes.line(12, periodic="x"), WAVE, end_time=0.1,
                    control={"startFrom": "startTime"}).set_fields()
    case.decompose(2)
    (case.path / "processors2" / "0.1").mkdir(parents=True)
    # A disk of seven pages, seen by this run alone: the last field has no room
    on_small_disk = ("unshare", "--map-root-user", "--mount", "sh", "-c",
                     'mount -t tmpfs -o size=28k none processors2/0.1 && "$@"', "sh")
    if case.run(*on_small_disk, "true", check=False).status != 0:
        pytest.skip("this machine does not let a test mount a small disk")
    run = case.run(*on_small_disk, "mpirun",
                   "-np", "2", "rhdFoam", "-parallel", "-fileHandler", "collated",
                   check=False, timeout=120)
    assert run.status == 1 and "Wrote time" not in run.log
    assert re.search(r"FATAL.*\n.*/0\.1/lorentzFactor", run.log)


def cut(path, share):
    os.truncate(path, int(share * path.stat().st_size))


def emptied(folder):
    shutil.rmtree(folder)
    folder.mkdir()


DAMAGE = {
    "empty-folder": emptied,
    "empty-state": lambda folder: cut(folder / "uniform" / "rhdState", 0),
    "cut-state": lambda folder: cut(folder / "uniform" / "rhdState", 0.8),
    "cut-primitive": lambda folder: cut(folder / "U", 0.7),
    "cut-conserved": lambda folder: cut(folder / "E", 0.7),
    "missing-conserved": lambda folder: (folder / "m").unlink(),
}


@pytest.mark.parametrize("name", DAMAGE)
def test_damaged_time_is_refused(name, solved, meshes):
    case = solved(meshes.line(200, periodic="x"), WAVE, end_time=0.02,
                  control={"writeInterval": 0.01})
    DAMAGE[name](case.path / "0.02")
    case.update("system/controlDict", endTime=0.03)
    run = case.solve(check=False)
    assert run.status == 1
    assert "The last whole time is 0.01. If time 0.02 is half-written" in run.log
    assert case.times() == ["0", "0.01", "0.02"]


@pytest.mark.parametrize("damage", [DAMAGE["cut-state"], shutil.rmtree],
                         ids=["cut", "absent"])
def test_time_that_one_rank_left_half_written_is_refused(damage, new_case, meshes):
    case = new_case(meshes.line(20, periodic="x"), WAVE, end_time=0.2,
                    control={"writeInterval": 0.1}).set_fields()
    case.run("rhdFoam", ranks=case.decompose(2))
    damage(case.path / "processor1" / "0.2")
    case.update("system/controlDict", endTime=0.3, deltaT=1)
    run = case.run("rhdFoam", ranks=2, check=False, timeout=120)
    assert run.status == 1
    assert "Time 0.2 is half-written" in run.log
    assert "The last whole time is 0.1" in run.log


def test_purge_keeps_the_start_and_the_latest(solved, meshes):
    case = solved(meshes.line(20, periodic="x"), WAVE, end_time=0.5,
                  control={"writeInterval": 0.1, "purgeWrite": 2})
    assert case.times() == ["0", "0.4", "0.5"]


def test_write_now_stops_a_running_case(new_case, meshes):
    case = new_case(meshes.line(200, periodic="x"), WAVE, end_time=1e5,
                    control={"runTimeModifiable": True}).set_fields()
    table = case.path / "postProcessing" / "rhdFoam" / "0" / "diagnostics.dat"
    control = case.path / "system" / "controlDict"
    reference = case.copy(case.path.with_name("reference"))
    with subprocess.Popen(["rhdFoam", "-case", case.path],
                          stdout=subprocess.DEVNULL) as solver:
        try:
            while solver.poll() is None and not table.exists():
                time.sleep(0.01)
            edited = control.with_name("edited")
            edited.write_text(
                control.read_text().replace("stopAt endTime", "stopAt writeNow"))
            # OpenFOAM notices a file that is newer by fileModificationSkew
            os.utime(edited, (time.time() + 60,) * 2)
            edited.replace(control)
            assert solver.wait(120) == 0
        finally:
            solver.kill()
    assert len(case.times()) == 2
    reference.update("system/controlDict", **steps(len(case.diagnostics()["time"]) - 1))
    reference.solve()
    assert_identical(case, reference)


@pytest.mark.parametrize("control", ["adjustableRunTime", "adjustable", "runTime"])
@pytest.mark.parametrize("scale", [1e-20, 1, 3e17])
def test_run_lands_on_write_times(control, scale, new_case, meshes):
    case = new_case(meshes.line(30).scaled(scale), end_time=0.7 * scale, control={
        "writeControl": control, "writeInterval": 0.1 * scale, "timePrecision": 6})
    case.solve()
    assert case.times() == [f"{0.1 * i * scale:.6g}" for i in range(8)]
    for i, name in enumerate(case.times()[1:], 1):
        assert case.read(f"{name}/uniform/rhdState")["time"] == i * (0.1 * scale)
    table = case.diagnostics()
    assert table["Courant"].max() <= 0.8 * (1 + 1e-8)
    assert table["deltaT"][1:].min() >= 0.5 * table["deltaT"].max()


@pytest.mark.parametrize("start", [-0.03, 3e6])
def test_write_times_count_from_any_start(start, new_case, meshes):
    case = new_case(meshes.line(10), control={
        "endTime": start + 0.07, "writeInterval": 0.01})
    (case.path / "0").rename(case.path / f"{start:.12g}")
    case.solve()
    assert [float(name) for name in case.times()] == pytest.approx(
        start + 0.01 * np.arange(8), rel=0, abs=1e-8)
    assert ("0" in case.times()) == (start < 0)
    assert len(case.diagnostics()["time"]) == 8


@pytest.mark.parametrize("control, interval", [
    ("timeStep", 1), ("cpuTime", 1e-4), ("clockTime", 1e4), ("runTime", 0.3)])
def test_run_lands_on_its_end(control, interval, solved, meshes):
    case = solved(meshes.line(10, periodic="x"), WAVE, end_time=0.7, control={
        "writeControl": control, "writeInterval": interval, "maxDeltaT": 0.06})
    table = case.diagnostics()
    assert table["time"][-1] == 0.7
    assert table["deltaT"].max() <= 0.06 * (1 + 1e-8)
    log = (case.path / "log.rhdFoam").read_text()
    assert (case.time_name() == "0.7") != ("The last state was not written" in log)


@pytest.fixture
def stored(root, tmp_path):
    """A case that holds a time in the first stored format."""
    return Case(root / "tests" / "data" / "format1").copy(tmp_path / "stored")


def test_first_stored_format_opens_whole(stored):
    kept = stored.read("0.1/uniform/rhdState")
    assert kept["formatVersion"] == 1
    stored.update("system/controlDict", endTime=0.2)
    assert "Starting from D, m and E at time 0.1\n" in stored.solve().log
    assert stored.times() == ["0.1", "0.2"]
    for name in ("D", "m", "E", "D_s"):
        assert stored.integral(name) == pytest.approx(
            stored.integral(name, 0.1), rel=1e-14)
    now = stored.read("0.2/uniform/rhdState")
    assert now["tracerBounds"] == kept["tracerBounds"]
    count = len(stored.diagnostics()["time"]) - 1
    assert now["timeIndex"] == kept["timeIndex"] + count


def test_later_stored_format_is_refused(stored):
    stored.update("0.1/uniform/rhdState", formatVersion=99)
    run = stored.solve(check=False)
    assert run.status == 1 and "written by a later release" in run.log
