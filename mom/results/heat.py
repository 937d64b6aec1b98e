"""The heat that the axial current leaves in each wire, and the surface current in each plate."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from mom.solver.solution import Solution


def axial_heat(solution: Solution, row: int) -> Array:
    """(conductors,) watts at the frequency in `row`: the integral of R |I|² / 2 along each."""
    basis, surface, current = solution.basis, solution.surface, solution.coefficients[row]
    resistance = surface.impedance(float(solution.wavenumbers[row])).real * surface.is_real
    one, other, overlap = basis.overlaps
    squares = overlap * (current[one].conj() * current[other]).real
    return resistance * np.bincount(basis.conductor[one], squares, len(resistance)) / 2


def plate_heat(solution: Solution, row: int) -> Array:
    """(plates,) watts at the frequency in `row`: the integral of R_s |J|² / 2 over each."""
    if (basis := solution.plate_basis) is None:
        return np.zeros(0)
    squares = np.zeros(len(basis.plates))
    for part in basis.parts:
        current = np.tensordot(solution.plate_currents[row, part.rows], part.moments[:, :, :3], 1)
        squares[part.patch.plate] += (np.abs(current) ** 2).sum(axis=1) @ (1 / part.area)
    return basis.surface_impedance(float(solution.wavenumbers[row])).real * squares / 2
