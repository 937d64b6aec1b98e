"""Laws that hold for any structure, on seeded random ones."""

import numpy as np
import pytest
from support import ONE_METRE, solve, wires, yagi

import mom


def branches(seed, scale=1.0, **keys):
    """A fed wire with a fork at its top, and a fed helix beside it."""
    rng = np.random.default_rng(seed)
    top, radius = np.array([0, 0, 0.15]), 10 ** rng.uniform(-4, -3)
    tips = top + rng.uniform(0.05, 0.15, (2, 3)) * [[1, 1, 1], [-1, 1, 1]]
    lines = [scale * np.array(ends) for ends in ((-top, top), (top, tips[0]), (tips[1], top))]
    helix = {
        "centre": [0.3 * scale, 0, 0],
        "axis": [0, 1, 1],
        "loop_radius": 0.05 * scale,
        "turns": 1.4,
        "pitch": 0.07 * scale,
    }
    antenna = wires(*(line.tolist() for line in lines), {"helix": helix}, radius=scale * radius, **keys)
    feeds = [{"wire": 1}, {"wire": 4, "at": 0.3, "type": "gap"}]
    return solve(antenna, 1e-4, frequency=ONE_METRE / scale, feeds=feeds)


@pytest.mark.parametrize("seed", range(4))
def test_reciprocity_passivity_rotation_and_scaling(seed):
    result = branches(seed)
    matrix = result.z_matrix[0]
    assert matrix == pytest.approx(matrix.T, rel=1e-8)
    assert np.linalg.eigvalsh(matrix.real).min() > 0
    assert result.power_balance[0] == pytest.approx(1, abs=1e-3)
    turned = branches(seed, rotate=np.random.default_rng(seed).uniform(0, 360, 3), move=(3, -2, 7))
    assert turned.z_matrix[0] == pytest.approx(matrix, rel=1e-4)
    assert turned.peak_gain_dbi == pytest.approx(result.peak_gain_dbi, abs=1e-3)
    assert branches(seed, 1000.0).z_matrix[0] == pytest.approx(matrix, rel=1e-4)


def test_a_ground_is_an_image():
    slope = {"points": [(0, 0, 0.1), (0.2, 0, 0.3), (0.3, 0.1, 0.3)]}
    over = solve(wires(slope), 1e-5, ground="perfect", feed={"wire": 1, "at": 0.3})
    feeds = [{"wire": 1, "at": 0.3}, {"wire": "wire 1 mirror z", "at": 0.3, "phase": 180}]
    pair = solve(wires(slope | {"mirror": "z"}), 1e-5, feeds=feeds)
    assert pair.impedance[0] == pytest.approx([over.impedance[0, 0]] * 2, rel=2e-5)
    assert over.peak_gain_dbi[0] - pair.peak_gain_dbi[0] == pytest.approx(3.0103, abs=1e-3)


def test_a_sweep_keeps_the_order_given_and_matches_single_solves():
    antenna = yagi([-0.2, 0, 0.2], [0.5, 0.47, 0.43], 0.002)
    frequency = ONE_METRE * np.array([1.1, 0.1, 1.0, 2.5, 1.0, 0.9])
    sweep = solve(antenna, frequency=frequency)
    for index, hertz in enumerate(frequency):
        single = solve(antenna, 1e-5, frequency=hertz)
        assert sweep.impedance[index] == pytest.approx(single.impedance[0], rel=1e-3)
        assert sweep.peak_gain_dbi[index] == pytest.approx(single.peak_gain_dbi[0], abs=0.02)


def test_a_huge_antenna_is_refused_at_once():
    with pytest.raises(mom.ProblemError, match="unknowns"):
        solve(mom.Dipole(length=1e8, radius=0.001))


@pytest.mark.parametrize(
    "antenna", [mom.Dipole(length=1, radius=500), mom.Slot(inner_radius=3, outer_radius=70)]
)
def test_a_huge_radius_is_refused(antenna):
    with pytest.raises(mom.ProblemError, match="check the units"):
        solve(antenna)
