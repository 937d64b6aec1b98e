"""Model checks: plain warnings that name the wire."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.conductor import Conductor
from mom.geometry.polygons import size_of
from mom.geometry.proximity import CLOSE, Pieces
from mom.geometry.structure import Structure
from mom.geometry.wiring import Wiring
from mom.values.messages import both, first_of
from mom.values.quantities import show_length

# A free end nearly meets another wire within this many times their two radii, or this share of the wires.
_NEAR_MISS_RADII, _NEAR_MISS_SHARE = 1.0, 1e-3
# In wavelengths: a radius and lengths that suggest wrong units.
_THICKEST, _SMALLEST, _LONGEST = 0.05, 5e-4, 100.0
# Two wires pass each other if both run on for this many times the distance between them.
_PASSING_CLEARANCE = 3
# Wires within about 18 degrees of each other count as parallel.
_PARALLEL_COSINE = 0.95
# Mean radii between the axes of wires that touch, less the rounding.
_TOUCHING = 2 * (1 - 1e-9)
# The shares of a piece's length at which its spacing from another is measured.
_SAMPLES = (np.arange(8) + 0.5) / 8


def check_spacing(
    wires: list[Conductor], wiring: Wiring, pieces: Pieces, pairs: Array
) -> tuple[list[str], list[tuple[int, float]], list[tuple[int, int, float]]]:
    """Warnings of wires that cross, overlap or nearly meet, and the `passes` and `crossings` of a structure."""
    if not pairs.size:
        return [], [], []
    owners = pieces.owner[pairs]
    along, distance = pieces.approach(pairs)
    along += pieces.offset[pairs]
    radii, lengths = pieces.radius[pairs].sum(axis=0), wiring.curves.length[owners]
    clear = np.minimum(along, lengths - along)
    nodes = wiring.node[:, owners]
    joined = (nodes[:, None, 0] == nodes[None, :, 1]).any(axis=(0, 1)) & (
        (owners[0] != owners[1]) | (clear < radii).all(axis=0)
    )
    beside, spacing = _side_by_side(pieces, pairs, radii)
    passing = (
        (clear > np.maximum(radii, _PASSING_CLEARANCE * distance)).all(axis=0)
        & ~beside
        & (owners[0] != owners[1])
    )
    loose = (clear <= wiring.tolerance) & wiring.free[(along > lengths / 2).astype(int), owners]
    nearly = (
        loose.any(axis=0)
        & ~joined
        & (distance < np.maximum(_NEAR_MISS_RADII * radii, _NEAR_MISS_SHARE * lengths.min(axis=0)))
    )

    def names(pair: np.intp) -> str:
        one, other = (wires[index].name for index in owners[:, pair])
        return f"parts of {one}" if one == other else both(one, other)

    through = np.flatnonzero(passing & (distance < radii))
    crossing = [
        f"{names(pair)} cross without being joined; part them, or end one on the other to join them"
        for pair in through
    ]
    missing = [
        f"{names(pair)} come within {show_length(distance[pair])} at an end but are not joined; "
        "give them the same point if they should be"
        for pair in np.flatnonzero(nearly & ~beside)
    ]
    overlapping = [
        f"{names(pair)} overlap: their axes are only {spacing[pair]:.2g} radii apart; part them, or make them one wire"
        for pair in sorted(np.flatnonzero(spacing < _TOUCHING), key=spacing.__getitem__)
    ]
    places = list(zip(owners[:, passing].ravel().tolist(), along[:, passing].ravel().tolist(), strict=True))
    crossings = list(zip(*owners[:, through].tolist(), distance[through].tolist(), strict=True))
    return [*first_of(crossing), *first_of(missing), *first_of(overlapping)], places, crossings


def _side_by_side(pieces: Pieces, pairs: Array, radii: Array) -> tuple[Array, Array]:
    """Whether half of the shorter piece runs close beside the other, and how many mean radii away."""
    swap = pieces.axes.length[pairs[0]] > pieces.axes.length[pairs[1]]
    short, long = (pieces.axes.take(index[:, None]) for index in np.where(swap, pairs[::-1], pairs))
    s, distance = long.closest(short.point(_SAMPLES * short.length))
    parallel = (
        np.abs((short.tangent(_SAMPLES * short.length) * long.tangent(s)).sum(axis=0)) > _PARALLEL_COSINE
    )
    apart = np.sort(np.where((s > 0) & (s < long.length) & parallel, distance, np.inf), axis=1)
    spacing = (apart[:, len(_SAMPLES) // 2 - 1] + apart[:, len(_SAMPLES) // 2]) / radii  # Twice the median.
    return spacing < 2 * CLOSE * (1 - 1e-9), spacing


def check_scale(structure: Structure, shortest: float, model_error: float) -> list[str]:
    """Warnings of sizes that are unlikely at the `shortest` wavelength, where the model errs by `model_error`."""
    if not (structure.conductors or structure.plates) or any(port.faces for port in structure.ports):
        return []
    curves, names = structure.wiring.curves, [wire.name for wire in structure.conductors]
    radius, units = curves.start[3], "check the units of the sizes and of the frequency"
    notes = first_of(
        [
            f"{names[index]} may be too thick for thin-wire theory: its radius is "
            f"{radius[index] / shortest:.2g} wavelengths, and the model error is {100 * model_error:.2g} %; "
            f"make sure that it is not a diameter, and {units}"
            for index in np.flatnonzero(radius > _THICKEST * shortest)
        ]
    )
    extent = curves.length.sum() + sum(size_of(plate.corners) for plate in structure.plates)
    if curves.length.max(initial=0) > _LONGEST * shortest:
        notes.append(
            f"{names[curves.length.argmax()]} is {curves.length.max() / shortest:.3g} wavelengths long; {units}"
        )
    elif extent < _SMALLEST * shortest:
        what = "metal" if structure.plates else "wire"
        notes.append(
            f"all the {what} is only {extent / shortest:.2g} wavelengths long; if that is not meant, {units}"
        )
    return notes
