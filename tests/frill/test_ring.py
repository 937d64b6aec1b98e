"""The ring kernel against high-precision integration."""

import mpmath
import numpy as np
import pytest

from frillsrc import ring_kernel


@pytest.mark.parametrize(
    ("z", "first", "second"),
    [
        (1e-9, 1e-3, 1e-3),
        (1e-3, 1e-3, 1e-3),
        (0.3, 1e-3, 2e-3),
        (0, 0.03, 0.031),
        (1e-4, 1, 1),
        (0.5, 0, 0.2),
        (30, 1, 2),
    ],
)
def test_against_its_definition(z, first, second):
    def integrand(phi):
        distance = mpmath.sqrt(z**2 + (first - second) ** 2 + 4 * first * second * mpmath.sin(phi / 2) ** 2)
        return mpmath.expjpi(-2 * distance) / distance / mpmath.pi

    expected = complex(mpmath.quad(integrand, [0, *np.geomspace(1e-7, 0.1, 7), *np.linspace(0.3, np.pi, 8)]))
    assert ring_kernel(z, first, second, 2 * np.pi) == pytest.approx(expected, rel=1e-11)


def test_broadcasts_and_is_infinite_on_itself():
    values = ring_kernel([[0.0], [1.0]], 1.0, [1.0, 2.0, 3.0], 0.5)
    assert values.shape == (2, 3)
    assert np.isinf(values[0, 0])
    assert np.isfinite(values).sum() == 5
