"""Reactive integrals across a band, from as few of its wavenumbers as their accuracy allows, (H.13)."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from frillsrc.arrays import Array
from mom.solver.interpolation import lagrange

Values = dict[int, Array]


class BandSamples:
    """Interpolates in k^2 the integrals of cos(kR) / R and of its derivatives, for R up to `reach`."""

    def __init__(self, band: Array, reach: float, accuracy: float) -> None:
        self._band, self._reach, self._accuracy = band, reach, accuracy
        self._known: dict[float, Values] = {}

    def at(self, k: float, evaluate: Callable[[float], Values]) -> Values:
        """Each new sample is the wavenumber of the band that those before it serve worst."""
        while k not in self._known and (not self._known or self._error(np.array(k)) > self._accuracy):
            errors = self._error(self._band)
            worst = float(self._band[errors.argmax()]) if self._known and errors.any() else k
            self._known[worst] = evaluate(worst)
        if k in self._known:
            return self._known[k]
        weights = lagrange((np.array([*self._known]) / k) ** 2, np.ones(1))[0]
        mixed: Values = {}
        for weight, values in zip(weights.tolist(), self._known.values(), strict=True):
            for key, part in values.items():
                mixed[key] = mixed.get(key, 0.0) + weight * part
        return mixed

    def _error(self, k: Array) -> Array:
        """(H.13): a bound on the interpolation's error, relative to the static kernel."""
        steps = (k[..., None] ** 2 - np.array([*self._known]) ** 2) * self._reach**2
        power = 2 * len(self._known)
        slope = abs(power - 1) * max(1, (power - 3) / 3)
        return np.abs(steps).prod(axis=-1) * (slope / math.factorial(power))
