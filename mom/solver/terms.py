"""How many terms each span gets: a first guess, and more where the error estimate says so."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from mom.solver.spans import Spans

# Few distinct lengths of series keep the batches of the fill large.
_LADDER = np.array([3, 4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96])
MOST_TERMS = int(_LADDER[-1])
# The error falls about as this power of the number of terms.
_ORDER = 5
_LARGEST_STEP = 2.0


def _rung(terms: Array) -> Array:
    return _LADDER[np.minimum(np.searchsorted(_LADDER, terms), len(_LADDER) - 1)]


def first_terms(spans: Spans, wavenumber: float, tolerance: float) -> Array:
    """A guess that is enough for most antennas, fitted to converged dipoles, loops and grids."""
    phase = (wavenumber + spans.curves.rate / 2) * spans.curves.length
    ends = spans.sharp.sum(axis=0) + spans.edge.sum(axis=0)
    usual = 3 + 1.2 * np.sqrt(phase) * (1 + ends / 3) + 0.75 * ends
    return _rung(np.maximum(usual * (1e-3 / tolerance) ** 0.15 - 1, 5 * spans.edge.any(axis=0)))


def more_terms(terms: Array, shares: Array, allowed: float) -> Array:
    """Terms that should bring the sum of the spans' `shares` of the error below `allowed`."""
    rising = np.sort(shares)
    # The spans that together hold half of what is allowed stay as they are. The rest share a third of it.
    smallest = rising[min(int(np.searchsorted(np.cumsum(rising), allowed / 2)), len(rising) - 1)]
    marked = shares >= smallest * (1 - 1e-6)
    step = np.minimum((shares * 3 * marked.sum() / allowed) ** (1 / _ORDER), _LARGEST_STEP)
    return np.where(marked, _rung(np.maximum(0.95 * step * terms, terms + 1)), terms)
