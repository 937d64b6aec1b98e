"""Where a search starts again. Points are shares of the variables' ranges.

Many variables with the same bounds are a *row*, such as a Yagi's directors or their gaps. A good design varies
smoothly along a row, and a poor local optimum has a few members out of line: an element that has dropped out.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from scipy.ndimage import median_filter

from frillsrc.arrays import Array

_SHORTEST_ROW = 6
# A new start scatters round the first by a random share of the ranges, so that both near and far are tried.
_SPREAD = (0.1, 0.7)
# The widths of the running medians that bring a row's members back into line.
WINDOWS = (9, 5)
# The shifts at which a whole row is tried: as it stands, and by a short descent.
RESCUE_SHIFTS, SCOUTING_SHIFTS = (-0.3, -0.2, -0.1, 0.1, 0.2, 0.3), (-0.2, 0.2)


def rows_of(bounds: Iterable[Sequence[float]]) -> list[list[int]]:
    """The places of each row's variables."""
    alike: dict[tuple[float, ...], list[int]] = {}
    for place, pair in enumerate(bounds):
        alike.setdefault(tuple(pair), []).append(place)
    return [places for places in alike.values() if len(places) >= _SHORTEST_ROW]


def scattered(point: Array, rows: Sequence[list[int]], random: np.random.Generator) -> Array:
    """A random point round this one. Each row moves as a whole, by a shift that changes evenly along it."""
    shift = random.uniform(-1, 1, len(point)) * random.uniform(*_SPREAD)
    for row in rows:
        shift[row] = np.linspace(shift[row[0]], shift[row[-1]], len(row))
    return np.clip(point + shift, 0, 1)


def shifted(point: Array, row: list[int], shifts: Sequence[float]) -> list[Array]:
    """Points with one row moved. If most of its members are equal, those that were set apart stay."""
    is_even = point[row] == np.median(point[row])
    direction = np.zeros(len(point))
    direction[row] = is_even if is_even.mean() > 0.5 else 1
    return [np.clip(point + shift * direction, 0, 1) for shift in shifts]


def smoothed(point: Array, rows: Sequence[list[int]], window: int) -> Array:
    """The point with a running median along each row."""
    point = point.copy()
    for row in rows:
        point[row] = median_filter(point[row], window, mode="nearest")
    return point
