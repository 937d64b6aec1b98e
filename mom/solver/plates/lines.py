"""Find the straight sides that run along one another."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array

_ROWS = 256


def overlaps(ends: Array, tolerance: float) -> tuple[Array, Array]:
    """For sides with the `ends` (n, 2, 3): the pairs (2, m) that share a stretch, in both orders and each with
    itself, and the shares (m, 2) of the way along the first at which the second starts and ends."""
    chords = ends[:, 1] - ends[:, 0]
    lengths = np.linalg.norm(chords, axis=1)
    directions, middles, pairs = chords / lengths[:, None], ends.mean(axis=1), [np.zeros((2, 0), np.intp)]
    for first in range(0, len(ends), _ROWS):
        rows = slice(first, first + _ROWS)
        apart = np.linalg.norm(middles[rows, None] - middles, axis=2)
        is_parallel = np.abs(directions[rows] @ directions.T) > 0.999
        one, other = np.nonzero(is_parallel & (apart < (lengths[rows, None] + lengths) / 2 - tolerance))
        pairs.append(np.stack([one + first, other]))
    one, other = found = np.hstack(pairs)
    # The shorter of the two is held against the line of the longer.
    long, short = np.where(lengths[one] >= lengths[other], found, found[::-1])
    aside = np.cross(ends[short] - ends[long, :1], directions[long, None])
    one, other = found = found[:, np.linalg.norm(aside, axis=2).max(axis=1) <= tolerance]
    return found, ((ends[other] - ends[one, :1]) * chords[one, None]).sum(axis=2) / lengths[one, None] ** 2
