"""Where the input power goes, as shares of it."""

from __future__ import annotations

import math

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss
from mom.results.radiation import Radiator, unit_vectors

_BATCH = 1 << 17


def radiated(radiator: Radiator) -> Array:
    """(F,): the mean gain over the sphere, by a rule that is exact for a pattern of the antenna's size."""
    size = radiator.size.max()
    order = math.ceil(size + 2 * size ** (1 / 3)) + 3
    nodes, weights = gauss(order)
    heights, weights = (nodes, weights / 2) if radiator.grounded else (2 * nodes - 1, weights)
    around = 2 * math.ceil(
        (reach := min(radiator.solution.wavenumbers.max() * radiator.radius, size)) + 2 * reach ** (1 / 3) + 3
    )
    grid = unit_vectors(np.arccos(heights)[:, None], 2 * np.pi * np.arange(around) / around)[0].reshape(-1, 3)
    count = len(radiator.size)
    batches = np.array_split(np.arange(count), min(count, math.ceil(count * len(grid) / _BATCH)))
    return np.concatenate(
        [radiator.gain(rows, grid).reshape(-1, order, around).mean(axis=2) @ weights for rows in batches]
    )


def dissipated(radiator: Radiator) -> Array:
    """(F,): the heat in the wires, the loads and the lines."""
    solution = radiator.solution
    heat = np.zeros(len(solution.wavenumbers))
    if not solution.surface.is_perfect:
        row, column, overlap = solution.basis.overlaps
        for i, (k, current) in enumerate(zip(solution.wavenumbers, solution.coefficients, strict=True)):
            resistance = (solution.surface.impedance(k).real * solution.surface.is_real)[
                solution.basis.conductor[row]
            ]
            heat[i] = (resistance * overlap) @ (current[row].conj() * current[column]).real / 2
    return (heat + solution.drive.lost_power) / np.maximum(np.abs(radiator.input_power), 1e-300)
