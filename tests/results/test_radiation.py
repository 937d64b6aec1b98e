"""Peaks, cuts and currents."""

import numpy as np
import pytest
from support import solve, yagi

import mom


@pytest.mark.parametrize(
    "antenna",
    [
        mom.Dipole(length=7.3, radius=0.001),
        mom.Monopole(height=1.9, radius=0.01),
        mom.Loop(loop_radius=0.9, radius=0.002),
        mom.HalfLoop(loop_radius=0.6, radius=0.002),
        yagi([-0.7, 0, 0.9, 1.3], [1.4, 1.5, 0.5, 1.45], 0.002),
    ],
    ids=lambda antenna: antenna.type,
)
def test_peak_is_the_highest_of_a_fine_grid(antenna):
    result = solve(antenna)
    grid = result.pattern(np.arange(0, 180.1, 0.5)[:, None], np.arange(0, 360, 2.0)).gain_dbi
    assert grid.max() - 1e-3 < result.peak_gain_dbi[0] < grid.max() + 0.05
    assert result.pattern(*result.peak_direction[0]).gain_dbi == pytest.approx(
        result.peak_gain_dbi[0], abs=1e-3
    )


def test_front_to_back_is_along_the_boom():
    forward = solve(yagi([-0.2, 0], [0.51, 0.47], 0.001))
    front, back = forward.pattern(90, [0, 180]).gain_dbi
    assert forward.front_to_back_db[0] == pytest.approx(front - back, abs=1e-3)
    backward = solve(yagi([0.2, 0], [0.51, 0.47], 0.001))
    assert backward.front_to_back_db[0] == pytest.approx(back - front, abs=1e-3)


def test_cuts_pass_through_the_peak_and_hold_the_beamwidths():
    result = solve(yagi([-0.2, 0, 0.2], [0.5, 0.47, 0.44], 0.001))
    for cut, width in zip(result.cuts(), result.beamwidths[0], strict=True):
        levels = (
            np.interp([-width / 2, 0, width / 2], cut.angle, cut.pattern.gain_dbi) - result.peak_gain_dbi[0]
        )
        assert levels == pytest.approx([-3.01, 0, -3.01], abs=0.01)


def test_nothing_radiates_below_the_ground():
    assert solve(mom.Monopole(height=0.25, radius=0.001)).pattern(120, 0).gain_dbi == -300


def test_a_thin_dipole_carries_a_sinusoid():
    result = solve(mom.Dipole(length=0.49, radius=1e-6))
    [wire] = result.currents()
    assert wire.position[:, 2] == pytest.approx(wire.distance - 0.245)
    shape = wire.current * result.impedance[0, 0]
    assert shape == pytest.approx(np.cos(np.pi * wire.position[:, 2] / 0.49), abs=0.04)


@pytest.mark.parametrize("height", [1e-4, 0.25, 0.9])
def test_a_ring_of_equal_gain_is_reported_at_zero_azimuth(height):
    assert solve(mom.Monopole(height=height, radius=1e-5)).peak_direction[0, 1] == 0
