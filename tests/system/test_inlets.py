# SPDX-License-Identifier: GPL-3.0-or-later
"""What enters through a prescribed patch or a nozzle, and the record of it."""

import numpy as np
import pytest
from flows import assert_identical, ball, regions, riemann, uniform
from rhdfoam import state

SPEED = 0.99
LORENTZ = (1 - SPEED**2) ** -0.5


def crossed(case):
    """The last row of patches.dat, by column."""
    table = case.path / "postProcessing/rhdFoam/0/patches.dat"
    lines = table.read_text().splitlines()
    return dict(zip(lines[1][1:].split(), map(float, lines[-1].split())))


def gains(case):
    table = case.diagnostics()
    return np.array([table[name][-1] - table[name][0] for name in ("mass", "energy")])


def carried(rho, p):
    """The fluxes of mass and energy of a beam."""
    return SPEED * LORENTZ * np.array([rho, (rho + 2.5 * p) * LORENTZ])


def behind_two_strong_shocks(rho):
    """The same of a cold beam that has hit cold gas of density 1."""
    def push(lorentz_less_one):
        return (5 / 3 * (lorentz_less_one + 1) + 1) * lorentz_less_one

    low, high = 0, np.arctanh(SPEED)
    for _ in range(100):
        contact = (low + high) / 2
        relative = np.cosh(np.arctanh(SPEED) - contact)
        if rho * push(relative - 1) > push(2 * np.sinh(contact / 2)**2):
            low = contact
        else:
            high = contact
    shocked = 1.5 * rho * (5 / 3 * relative + 1)
    enthalpy = shocked + 2.5 * rho * push(relative - 1)
    return np.sinh(contact) * np.array([shocked, enthalpy * np.cosh(contact)])


def vessel(new_case, mesh, rho, inlet=None, **options):
    beam = state(rho, SPEED, rho / 100)
    return new_case(mesh, uniform(state(1, 0, rho / 100)),
                    boundaries={"left": inlet or beam}, **options).set_fields()


@pytest.mark.parametrize("flux", ["HLL", "HLLC", "LLF"])
def test_light_beam_fills_a_vessel(flux, meshes, new_case):
    case = vessel(new_case, meshes.line(100, types={"right": "wall"}), 1e-4,
                  schemes={"flux": flux})
    log = case.solve().log
    beam = carried(1e-4, 1e-6)
    print(flux, gains(case) / beam, behind_two_strong_shocks(1e-4) / beam)
    assert gains(case) / beam == pytest.approx(
        behind_two_strong_shocks(1e-4) / beam, abs=0.05)
    assert log.count("inlet left is choked") == 1 and "nozzles (left);" in log


@pytest.mark.parametrize("rho", [1e-2, 1e-6, 1e-10])
@pytest.mark.parametrize("flux", ["HLL", "HLLC", "LLF"])
def test_first_flux_is_the_exact_one(flux, rho, meshes, new_case):
    time = 1e-5
    case = new_case(meshes.line(10), uniform(state(1, 0, rho * 1e-3)), end_time=time,
                    boundaries={"left": state(rho, SPEED, rho * 1e-6)},
                    schemes={"flux": flux})
    case.set_fields().solve()
    entered = [-crossed(case)[f"{name}(left)"] / time for name in ("mass", "energy")]
    np.testing.assert_allclose(entered, behind_two_strong_shocks(rho), rtol=1e-3)


def test_beam_with_a_free_pressure_does_not_drain(meshes, new_case):
    case = vessel(new_case, meshes.line(50, types={"right": "wall"}), 1e-4,
                  inlet={"rho": 1e-4, "U": (SPEED, 0, 0)}, end_time=0.3)
    case.solve()
    assert (gains(case) > 0).all()


def test_heavy_beam_is_not_called_choked(meshes, new_case):
    case = vessel(new_case, meshes.line(40), 10, end_time=0.5)
    assert "choked" not in case.solve().log
    assert -crossed(case)["energy(left)"] == pytest.approx(
        0.5 * carried(10, 0.1)[1], rel=1e-12)


@pytest.mark.parametrize("order, flux, c", [(1, "LLF", 1), (3, "HLL", 3e10),
                                            (5, "HLLC", 1)])
def test_nozzle_delivers_its_luminosity(order, flux, c, meshes, new_case):
    """A marked beam is fed along the axis into a star 1e6 times denser."""
    rho, p, time = 1e-6, 1e-8, 0.5
    mesh = meshes.mixed((8, 6), types={"right": "wall", "top": "wall"})
    case = new_case(
        mesh, uniform(state(1, 0, 1e-4 * c * c, s=0)), end_time=time / c, tracers=["s"],
        boundaries={"left": state(rho, SPEED * c, p * c * c, s=1)},
        schemes={"order": order, "flux": flux},
        properties={"c": c, "nozzles": ["left"], "geometry": "axisymmetric",
                    "axis": (1, 0, 0)}).set_fields()
    split = case.copy(case.path.with_name("split"))
    assert "choked" not in case.solve().log
    due = np.pi * time * carried(rho, p) * [1, c * c]
    table = crossed(case)
    assert [-table["mass(left)"], -table["energy(left)"]] == pytest.approx(
        due, rel=1e-13, abs=0)
    assert gains(case) == pytest.approx(due, rel=1e-7, abs=0)
    assert 0 < case.field("s").max() <= 1
    if order == 3:
        split.solve(2)
        assert_identical(split, case, ["s"])
        assert crossed(split) == pytest.approx(table, rel=1e-13, abs=0)


@pytest.mark.parametrize("nozzles, inlet, words", [
    ("(lefft)", state(1, 0.9, 0.01), "not a patch. Did you mean 'left'?"),
    ("left", state(1, 0.9, 0.01), "Write it as 'nozzles (inlet);'"),
    ("(left)", {"rho": 1, "U": (0.9, 0, 0)}, "not prescribed in full"),
    ("(left)", "slip", "not prescribed in full"),
    ("(left)", state(1, 0.3, 1), "does not enter faster than sound"),
    ("(left)", state(1, -0.9, 0.01), "does not enter faster than sound")])
def test_unfit_nozzle_is_refused(nozzles, inlet, words, meshes, new_case):
    case = new_case(meshes.line(10), boundaries={"left": inlet},
                    properties={"nozzles": nozzles})
    run = case.solve(check=False)
    assert run.status == 1 and words in run.log and "Starting time loop" not in run.log


def test_nozzle_that_turns_subsonic_keeps_the_last_good_state(meshes, new_case):
    slowing = {"type": "uniformFixedValue",
               "uniformValue": "table ((0 (0.9 0 0)) (1 (0 0 0)))"}
    case = new_case(meshes.line(20), properties={"nozzles": ["left"]},
                    boundaries={"left": {**state(1, 0.9, 1), "U": slowing}})
    run = case.solve(check=False)
    assert run.status == 1 and "faster than sound" in run.log
    sonic = 1 - np.sqrt(5 / 3 / 3.5) / 0.9
    assert sonic - 0.06 < float(case.time_name()) <= sonic


def test_patches_account_for_the_change_of_the_totals(meshes, solved):
    gas = state(1, (0.5, 0.2), 1)
    case = solved(meshes.mixed((8, 8), types={"top": "wall"}),
                  regions(gas, ball((0.7, 0.3, 0), 0.2, state(3, 0, 30))),
                  boundaries={"left": gas, "right": {"p": 0.5}}, end_time=0.5)
    table = crossed(case)
    assert table["mass(top)"] == table["energy(top)"] == 0
    assert table["mass(left)"] < 0 < table["mass(right)"]
    for name, field in (("mass", "D"), ("energy", "E")):
        left = sum(value for key, value in table.items() if key.startswith(name))
        assert left == pytest.approx(case.integral(field, 0) - case.integral(field),
                                     rel=1e-11)


def test_swirl_between_the_face_centres_is_carried(meshes, new_case):
    """The inlet's profile has a z velocity only above its last face's centre."""
    profile = riemann(state(1, 0.9, 0.01), state(1, (0.9, 0, 0.3), 0.01),
                      normal=(0, 1, 0), point=(0, 0.9, 0))
    inlet = dict.fromkeys(("rho", "U", "p"), {"type": "rhdProfile", "profile": profile})
    case = new_case(meshes.quadrilaterals((4, 4)), uniform(state(1, 0.9, 0.01)),
                    boundaries={"left": inlet}, end_time=0.1)
    assert "3 velocity components" in case.set_fields().solve().log
    assert case.field("U")[:, 2].max() > 0.01
