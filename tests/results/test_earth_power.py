"""The power that the earth takes, held against the input power."""

from itertools import pairwise

import numpy as np
import pytest

import mom
from mom.results.earth_power.evanescent import EvanescentPower
from mom.results.far_field.power import radiated
from mom.solver.ground.kernels import SommerfeldKernels

MAST = [0, 0, 0], [0, 0, 9.7]
SLEEVE = {"insulation": {"thickness": "0.8 mm", "permittivity": 2.3}}
# The corners of a wire, its feed, and further keys.
SHAPES = {
    "high": ([[-9.6, 0, 7.3], [10.2, 1.1, 8.4]], [0.3, 0.55, 7.85], {}),
    "low": ([[-9.6, 0, 0.027], [9.6, 0, 0.027]], [1.3, 0, 0.027], {}),
    "long": ([[0, 0, 1.9], [173, 0, 1.9]], [9.1, 0, 1.9], {}),
    "lying": ([[-6.7, 0, 0], [6.7, 0, 0]], [0.4, 0, 0], {}),
    "resting": ([[-6.7, 0, 0.0021], [6.7, 0, 0.0021]], [0.4, 0, 0.0021], SLEEVE),
    "earthed": (MAST, [0, 0, 0], {}),
    "whip": ([[0, 0, 0], [0, 0, 0.53]], [0, 0, 0], {}),
    "slanting": ([[-0.9, 0.2, -1.3], [0, 0, 0], [3.8, 2.6, 8.4]], [1.9, 1.3, 4.2], {}),
    "earthed and staked": ([[0, 0, 0], [0, 0, 2.7], [13, 0, 2.7], [13, 0, 0], [13, 0, -0.8]], [0, 0, 0], {}),
    "buried": ([[-2.9, 0, -0.31], [2.9, 0, -0.31]], [0.2, 0, -0.31], {}),
    "insulated": ([[-4.6, 0, -0.23], [4.6, 0, -0.23]], [0, 0, -0.23], SLEEVE),
}


def solve(shape, ground, frequency=7.13e6, feed="gap"):
    corners, at, keys = SHAPES[shape]
    wires = [{"from": one, "to": other, **keys} for one, other in pairwise(corners)]
    antenna = {"type": "wires", "diameter": "2.6 mm", "material": "copper", "wires": wires}
    return mom.solve(
        mom.Problem(antenna=antenna, feed={"at": at, "type": feed}, frequency=frequency, ground=ground)
    )


@pytest.mark.parametrize(
    ("shape", "soil"),
    [
        *((shape, "very_poor") for shape in SHAPES),
        *((shape, "fresh_water") for shape in ("low", "earthed", "buried")),
        *((shape, "sea_water") for shape in ("long", "lying", "earthed", "slanting", "insulated")),
    ],
)
def test_the_power_balances(shape, soil):
    assert solve(shape, soil).power_balance[0] == pytest.approx(1, abs=0.006)


def _seeded(seed):
    """Short whips, and bare or insulated wires that rest on, lie just over or stand in any soil, with either feed."""
    random = np.random.default_rng([14, seed])
    wavelength, diameter = np.exp(random.uniform(np.log([10, 1e-3]), np.log([160, 0.02])))
    length = max(wavelength * np.exp(random.uniform(np.log(0.005), np.log(0.2))), 40 * diameter)
    z = diameter * random.uniform(1.1, 2)
    ends, at = [
        ([[0, 0, 0], [length * random.uniform(0, 0.5), 0, length]], [0, 0, 0]),
        ([[-length, 0, z], [length, 0, z]], [length / 10, 0, z]),
        ([[0, 0, -length / 5], [0, 0, length]], [0, 0, 4 * z]),
    ][seed % 3]
    sleeve = {"insulation": {"thickness": diameter / 2, "permittivity": 3}} if seed % 2 else {}
    wire = {"from": ends[0], "to": ends[1], **sleeve}
    return mom.Problem(
        antenna={"type": "wires", "diameter": diameter, "wires": [wire]},
        feed={"at": at, "type": "gap" if seed % 4 == 1 else "coax"},
        frequency=3e8 / wavelength,
        ground=str(random.choice(["very_poor", "average", "fresh_water", "sea_water"])),
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_power_balances_close_to_the_soil(seed):
    assert mom.solve(_seeded(seed)).power_balance[0] == pytest.approx(1, abs=0.006)


@pytest.mark.parametrize("soil", ["very_poor", "sea_water"])
def test_the_power_balances_on_an_insulated_wire_that_rests_on_the_soil(soil):
    result = solve("resting", soil)
    assert result._solutions[0].harmonic_basis is not None
    assert result.power_balance[0] == pytest.approx(1, abs=0.001)


def test_a_coax_at_the_foot_of_a_short_whip_heats_no_soil():
    coax, gap = (solve("whip", "very_poor", 7.13e6, feed) for feed in ("coax", "gap"))
    assert coax.impedance.real == pytest.approx(gap.impedance.real, rel=0.15)
    assert coax.power_balance[0] == pytest.approx(1, abs=0.006)


def test_the_power_balances_with_a_coax_in_the_sea():
    assert solve("buried", "sea_water", feed="coax").power_balance[0] == pytest.approx(1, abs=0.01)


def test_the_power_balances_over_a_screen_of_radials():
    result = solve("earthed", {"soil": "poor", "radials": {"count": 17, "length": 7.9}}, feed="coax")
    assert result.power_balance[0] == pytest.approx(1, abs=0.002)
    assert 0.2 < result.efficiency[0] < 0.3


def test_one_sector_of_the_sky_stands_for_all():
    result = solve("earthed", {"soil": "poor", "radials": {"count": 3, "length": 17.9}}, feed="coax")
    radiator = result._radiators[0]
    assert radiator.sectors == 3
    folded, radiator.sectors = radiated(radiator), 1
    assert radiated(radiator) == pytest.approx(folded, rel=1e-4)


@pytest.mark.parametrize("error", [0.4, 1.6])
@pytest.mark.parametrize("shape", ["low", "slanting"])
def test_the_balance_notices_a_wrong_matrix(monkeypatch, shape, error):
    right = SommerfeldKernels.at
    monkeypatch.setattr(SommerfeldKernels, "at", lambda *given: [error * part for part in right(*given)])
    result = solve(shape, "average")
    assert abs(result.power_balance[0] - 1) > 0.02
    assert any("radiated plus lost power" in warning for warning in result.warnings)


def test_a_sweep_interpolates_the_loss(monkeypatch):
    calls, at = [], EvanescentPower.at
    monkeypatch.setattr(
        EvanescentPower, "at", lambda self, k, currents: calls.append(k) or at(self, k, currents)
    )
    result = solve("earthed", "average", np.linspace(6.1e6, 8.3e6, 61))
    assert result.power_balance == pytest.approx(1, abs=0.001)
    assert 0 < len(calls) <= 9


def test_a_buried_wire_has_no_image_to_be_close_to():
    assert solve("slanting", "sea_water").model_error[0] < 1e-3
    assert solve("buried", "sea_water").model_error[0] < 1e-3


def test_a_coax_in_a_lying_wire_drives_it_as_a_gap_does():
    coax, gap = (solve("lying", "average", feed=feed) for feed in ("coax", "gap"))
    assert coax.impedance == pytest.approx(gap.impedance, rel=0.02)
    assert coax.power_balance[0] == pytest.approx(1, abs=0.002)
