"""The current on the plates."""

from __future__ import annotations

from dataclasses import dataclass

from frillsrc.arrays import Array


@dataclass(frozen=True)
class SurfaceCurrent:
    """The current on one patch of a plate, on a grid of n by m cells."""

    name: str
    """The plate's name. A plate has several patches."""
    corners: Array
    """The corners [x, y, z] of the cells in metres, shape (n + 1, m + 1, 3)."""
    position: Array
    """The middle of each cell, shape (n, m, 3)."""
    current: Array
    """The complex peak surface current there in A/m, shape (n, m, 3); on a sheet, the sum of its two sides."""
