"""The total field (10.4) near an antenna: that of its currents and charges, its apertures, and their images."""

from __future__ import annotations

from functools import partial

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.earth import Earth
from mom.results.near_field.dipoles import of_dipoles
from mom.results.near_field.earth import FLIP, IMAGE, over_earth
from mom.results.near_field.elements import behind_dipoles, elements
from mom.results.near_field.levels import by_levels
from mom.results.near_field.plates import of_plates
from mom.results.near_field.rings import of_aperture, of_rings
from mom.solver.apertures import sources
from mom.solver.ground.contact import Sheets, sheets_of
from mom.solver.solution import Solution

# Points times nodes in one batch. Over real earth it is larger, since each batch tabulates its own integrals.
_BATCH, _EARTH_BATCH = 1 << 15, 1 << 18


def near_field(
    solution: Solution, row: int, grounded: bool, points: Array, earth: Earth | None = None
) -> tuple[Array, Array]:
    """E and H, each (3, n), at points (3, n). Zero below a perfect ground, NaN on a wire's surface or a rim."""
    sheets = sheets_of(solution.basis, earth, solution.wavenumbers[[row]], solution.coefficients[[row]])
    electric, magnetic = by_levels(solution, partial(_summed, solution, row, grounded, earth, sheets), points)
    return electric, magnetic


def _summed(
    solution: Solution, row: int, grounded: bool, earth: Earth | None, sheets: Sheets | None, points: Array
) -> Array:
    fields = np.zeros((2, *points.shape), complex)
    visible = np.flatnonzero(points[2] >= 0) if grounded and not earth else np.arange(points.shape[1])
    step = max(1, (_EARTH_BATCH if earth else _BATCH) // (len(solution.basis.node_span) + 32))
    for start in range(0, len(visible), step):
        index = visible[start : start + step]
        part = points[:, index]
        if grounded:  # A point in the plane is just above it.
            part[2, part[2] == 0] = 1e-300
        if earth:
            fields[:, :, index] = over_earth(solution, row, earth, sheets, part)
        else:
            fields[:, :, index] = _in_air(solution, row, grounded, part)
        fields[:, :, index[behind_dipoles(solution, part)]] = 0
    return fields


def _in_air(solution: Solution, row: int, grounded: bool, points: Array) -> Array:
    fields = _of_metal(solution, row, points)
    if grounded:
        fields += _of_metal(solution, row, points * FLIP) * IMAGE
    for source, strength in (pair for placed in solution.apertures for pair in sources(placed, grounded)):
        voltages = strength * solution.voltages[row, source.columns]
        fields += of_aperture(points, source, voltages, solution.wavenumbers[row])
    return fields


def _of_metal(solution: Solution, row: int, points: Array) -> Array:
    fields, k = of_plates(solution, row, points), solution.wavenumbers[row]
    found, touching = elements(solution, row, points)
    for seen in found:
        seen.add(of_rings(points[:, seen.point], seen, k), fields)
        if seen.dipoles:
            seen.add(of_dipoles(points[:, seen.point], *seen.dipoles, k), fields)
    fields[:, :, touching] = np.nan
    return fields
