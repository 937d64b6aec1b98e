"""The current on the plates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.solver.solution import Solution

# Cells across a patch, for each of its terms.
_CELLS_PER_TERM = 2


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


def surface_currents(solution: Solution, row: int) -> list[SurfaceCurrent]:
    """Sum the basis functions on each patch, at the frequency in `row` of the solution."""
    if (basis := solution.plate_basis) is None:
        return []
    found = []
    for part in basis.parts:
        u, v = (np.linspace(-1, 1, 2 * _CELLS_PER_TERM * terms + 1) for terms in part.terms)
        corners = part.patch.at(u[::2, None], v[None, ::2])[0]
        middles, along, across = part.patch.at(u[1::2, None], v[None, 1::2])
        fluxes = part.summed(solution.plate_currents[row, part.rows], u[None, 1::2], v[None, 1::2])[:, 0]
        current = (fluxes[0] * along + fluxes[1] * across) / np.linalg.norm(
            np.cross(along, across, axis=0), axis=0
        )
        grids = (np.moveaxis(grid, 0, -1) for grid in (corners, middles, current))
        found.append(SurfaceCurrent(basis.plates[part.patch.plate].name, *grids))
    return found
