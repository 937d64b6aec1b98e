"""Where the input power goes, as shares of it: the terms of the power balance (10.3)."""

from __future__ import annotations

import math

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss, graded
from mom.results.far_field.radiation import Radiator, unit_vectors
from mom.results.heat import axial_heat, plate_heat
from mom.solver.harmonics.local import heat as harmonic_heat

_BATCH = 1 << 17


def sphere_rule(radiator: Radiator) -> tuple[Array, Array]:
    """Directions (D, 3), and their shares (D,) of the sphere; over a ground, of its upper half alone.

    The rule is exact for a pattern of the antenna's size, and is graded toward the horizon of real earth.
    It covers one of the pattern's equal sectors.
    """
    size, k = radiator.size.max(), radiator.solution.wavenumbers
    nodes, weights = gauss(math.ceil(size + 2 * size ** (1 / 3)) + 3)
    heights, weights = (nodes, weights / 2) if radiator.grounded else (2 * nodes - 1, weights)
    if radiator.earth:
        grazing = np.array([0.5 * abs(radiator.earth.relative(k.min())) ** -0.5])
        rule = graded(np.zeros(1), np.full(1, np.pi / 2), np.maximum(grazing, 1e-5), 1.5 / (size + 2), 5)
        heights, weights = np.sin(rule.offset.ravel()), (np.cos(rule.offset) * rule.weight).ravel() / 2
    # The pattern varies round an axis only as fast as the antenna is wide, so the pole lies along a long antenna.
    frame, width = np.eye(3), _width(radiator.points, np.eye(3))
    if not radiator.grounded:
        along = np.linalg.eigh((centred := radiator.points - radiator.points.mean(axis=0)).T @ centred)[1].T
        if _width(radiator.points, along) < width / 2:
            frame, width = along, _width(radiator.points, along)
    reach = min(k.max() * (width + radiator.widest), size)
    around = math.ceil(2 * math.ceil(reach + 2 * reach ** (1 / 3) + 3) / radiator.sectors)
    azimuths = 2 * np.pi * np.arange(around) / (around * radiator.sectors)
    grid = unit_vectors(np.arccos(heights)[:, None], azimuths)[0] @ frame
    return grid.reshape(-1, 3), np.repeat(weights / around, around)


def _width(points: Array, frame: Array) -> float:
    """The radius of a cylinder round the `points` (n, 3), along the last of the axes `frame` (3, 3)."""
    across = points @ frame[:2].T
    return float(np.linalg.norm(across - (across.min(axis=0) + across.max(axis=0)) / 2, axis=1).max())


def radiated(radiator: Radiator) -> Array:
    """(F, 3): the power in the pattern, in the plane waves that enter real earth, and over a perfect plane."""
    (directions, weights), k = sphere_rule(radiator), radiator.solution.wavenumbers
    grid = directions[None]
    shares = []
    for rows in np.array_split(np.arange(len(k)), min(len(k), math.ceil(len(k) * len(weights) / _BATCH))):
        if radiator.earth:
            whole, reflected, image = radiator.over_ground(rows, grid)
            up, back, down, perfect = (
                (np.abs(part) ** 2).sum(axis=-1) @ weights
                for part in (whole, reflected, image, whole - reflected + image)
            )
            shares.append(np.column_stack([up, down - back, perfect]))
        else:
            shares.append(np.outer(radiator.gain(rows, grid) @ weights, [1, 0, 1]))
    return np.concatenate(shares)


def dissipated(radiator: Radiator) -> Array:
    """(F,): the heat in the wires, the plates, the loads and the lines."""
    solution = radiator.solution
    heat = np.zeros(len(solution.wavenumbers))
    if not solution.surface.is_perfect:
        heat += [axial_heat(solution, row).sum() for row in range(len(heat))]
    if solution.plate_basis:
        heat += [plate_heat(solution, row).sum() for row in range(len(heat))]
    if harmonics := solution.harmonic_basis:
        for i, k in enumerate(solution.wavenumbers.tolist()):
            heat[i] += harmonic_heat(
                harmonics, solution.surface, k, solution.coefficients[i], solution.harmonics[i]
            )
    return (heat + solution.drive.lost_power) / np.maximum(np.abs(radiator.input_power), 1e-300)
