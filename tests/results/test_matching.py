"""Matching figures against tuned circuits, whose answers are known in closed form."""

import numpy as np
import pytest

from mom.results.matching import bandwidth, reflection, resonances, swr

CENTRE, Q = 100e6, 20.0
SWEEP = np.linspace(90e6, 111e6, 23)


def detuning(frequency):
    return 1 + 1j * Q * (frequency / CENTRE - CENTRE / frequency)


def series(frequency):
    return 50 * detuning(frequency)


def parallel(frequency):
    return 50 / detuning(frequency)


def test_reflection_and_swr_of_resistors():
    assert reflection([50, 100, 25], 50) == pytest.approx([0, 1 / 3, -1 / 3])
    assert swr([50, 100, 25], 50) == pytest.approx([1, 2, 2])


def test_swr_keeps_its_digits_when_the_resistance_is_tiny():
    assert swr(1e-8 - 1e4j, 50) == pytest.approx((1e8 + 2500) / (1e-8 * 50), rel=1e-12)


def test_swr_without_resistance_is_infinite():
    assert np.isposinf(swr([30j, -1e-9 + 30j], 50)).all()


@pytest.mark.parametrize("circuit", [series, parallel])
def test_resonance_of_a_tuned_circuit(circuit):
    (found,) = resonances(SWEEP, circuit(SWEEP))
    assert found.kind == circuit.__name__
    assert found.frequency == pytest.approx(CENTRE, rel=2e-5)
    assert found.resistance == pytest.approx(50)


def test_a_sample_on_the_resonance_counts_once():
    frequency = np.array([99e6, 100e6, 101e6])
    assert [found.frequency for found in resonances(frequency, series(frequency))] == [CENTRE]


@pytest.mark.parametrize("circuit", [series, parallel])
def test_bandwidth_of_a_tuned_circuit(circuit):
    (band,) = bandwidth(SWEEP, circuit(SWEEP), 50, 2.0)
    assert band.width == pytest.approx(CENTRE / (Q * np.sqrt(2)), rel=1e-3)
    assert not band.low_open and not band.high_open


def test_an_edge_at_the_end_of_the_sweep_is_open():
    frequency = np.linspace(99.5e6, 110e6, 22)
    (band,) = bandwidth(frequency, series(frequency), 50, 2.0)
    assert (band.low, band.low_open, band.high_open) == (99.5e6, True, False)


def test_separate_bands_stay_separate():
    bands = bandwidth([1e6, 2e6, 3e6, 4e6, 5e6], [50, 50 + 500j, 50, 50 + 500j, 50], 50, 2.0)
    assert [(band.low_open, band.high_open) for band in bands] == [
        (True, False),
        (False, False),
        (False, True),
    ]


def test_order_and_repeats_do_not_matter():
    mixed = np.random.default_rng(0).permutation(np.r_[SWEEP, SWEEP])
    assert resonances(mixed, series(mixed)) == resonances(SWEEP, series(SWEEP))
    assert bandwidth(mixed, series(mixed), 50, 2.0) == bandwidth(SWEEP, series(SWEEP), 50, 2.0)


def test_one_frequency_has_neither_resonance_nor_band():
    assert resonances([CENTRE], [50 + 1j]) == ()
    assert bandwidth([CENTRE], [50 + 1j], 50, 2.0) == ()
