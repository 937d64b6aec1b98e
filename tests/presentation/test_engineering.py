"""Quantities with an SI prefix."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mom.presentation.engineering import prefixed

FACTORS = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "": 1, "k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}


@given(st.floats(-12, 14.9))
def test_the_prefix_leaves_one_to_three_digits_before_the_point(decades):
    number, unit = prefixed(10**decades, "W").split()
    assert 1 <= float(number) < 1000
    assert float(number) * FACTORS[unit.removesuffix("W")] == pytest.approx(10**decades, rel=5e-4, abs=0)


@pytest.mark.parametrize(
    ("value", "text"), [(999.97, "1 kW"), (0, "0 W"), (-0.0253, "-25.3 mW"), (3e-17, "3e-17 W")]
)
def test_the_edges(value, text):
    assert prefixed(value, "W") == text


def test_a_small_capacitor_stays_in_picofarads():
    assert prefixed(5.346e-13, "F", 13) == "0.5346 pF"
