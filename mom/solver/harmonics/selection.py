"""Where the harmonics matter. The choice rests on the geometry alone, so no frequency or tolerance changes it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import MIRROR, Curves
from mom.geometry.proximity import Pieces
from mom.geometry.structure import Structure
from mom.geometry.wiring import Wiring

# The first harmonic's share of the surface current is about 2 t. The harmonics fade in between these values of t,
# so that a result does not jump as a dimension changes. A neighbour D away gives t = a / D.
_NEIGHBOUR = 1 / 24, 1 / 16
# Two equal wires that touch have this t, which stands for a neighbour whose spacing is not sought.
_TOUCHING = 0.5
# An arc gives t of (H.9). Loops are tuned sharply and have few unknowns, so a smaller t counts.
_CURVATURE = 0.015, 0.03
# At a junction, a wire shorter than this many spacings is part of a mesh, which stands for a sheet.
_MESH = 4.0
# So many wires at one junction are the radials of a screen, which stands for a sheet too.
_HUB = 6
# Wires overlap within this share of their two radii, which leaves touching turns of a coil apart.
_OVERLAP = 0.98
# One wire runs on into another if the sine of the angle, and the offset in radii, are below this.
_IN_LINE = 0.09
# The most straight wires and quarter turns with harmonics, and the most that are searched for neighbours.
MOST_PIECES, _MOST_SEARCHED = 370, 2000


@dataclass(frozen=True)
class Selection:
    """`weight` (conductors,) runs from 0, for a uniform current round the wire, to 1.

    `touching` (2, n) pairs the conductors that meet at a corner or overlap, where a series of harmonics does not
    converge. In its second row, numbers from the count of conductors up are images.
    The harmonics change the matrix by about the `share` t^2 of it at most. Their `second_share` t^4 is that of the
    quadrupoles, and of what the dipoles do to each other.
    """

    weight: Array
    touching: Array
    share: float = 0.0
    second_share: float = 0.0


def harmonic_weights(structure: Structure) -> Array:
    """(conductors,): how far the harmonics are applied to each, from 0 to 1."""
    return select(structure).weight


def select(structure: Structure) -> Selection:
    return _select(structure.wiring, structure.grounded)


@lru_cache(maxsize=1)
def _select(wiring: Wiring, has_image: bool) -> Selection:
    curves, count = wiring.curves, len(wiring.curves)
    size = np.maximum(np.ceil(curves.rate * curves.length / (math.pi / 2) - 1e-9), 1)
    nowhere = Selection(np.zeros(count), np.zeros((2, 0), np.intp))
    if not count or curves.is_revolved or size.sum() > _MOST_SEARCHED:
        return nowhere
    in_air = ~(wiring.buried | wiring.lying)
    may_have = in_air & (wiring.degree[wiring.node].max(axis=0) < _HUB)
    if not may_have.any():
        return nowhere
    strength, touching = curvature_strength(curves), nowhere.touching
    weight = may_have * _fade(strength, *_CURVATURE)
    pieces = Pieces(Curves.join([curves, curves.moved(MIRROR)]) if has_image else curves)
    pairs = pieces.pairs(reach=1 / _NEIGHBOUR[0])
    pairs = np.hstack([pairs, pairs[::-1]])
    own, other = pieces.owner[pairs]
    pairs = pairs[:, (own < count) & may_have[own % count] & in_air[other % count]]
    owner, radius, least = pieces.owner[pairs[0]], pieces.radius[pairs], _least_distance(pieces.axes, pairs)
    # The spacing is dear to find, so it is sought only where it could count.
    widest = np.where(
        wiring.degree[wiring.node[:, owner]].max(axis=0) > 2, curves.length[owner] / _MESH, np.inf
    )
    is_close = least <= np.minimum(widest, radius[0] / _NEIGHBOUR[0])
    could_count = is_close & (weight[owner] < 1)
    np.maximum.at(strength, owner[is_close & ~could_count], _TOUCHING)
    if (some := np.flatnonzero(could_count)).size:
        spacing = pieces.spacing(pairs[:, some])
        counts = (spacing >= _OVERLAP * radius[:, some].sum(axis=0)) & (spacing <= widest[some])
        beside = counts * radius[0, some] / np.where(counts, spacing, 1)
        np.maximum.at(weight, owner[some], _fade(beside, *_NEIGHBOUR))
        np.maximum.at(strength, owner[some], beside)
    if size[weight > 0].sum() > MOST_PIECES:
        return nowhere
    pairs = pairs[:, (weight[owner] > 0) & (least < radius.sum(axis=0))]
    if pairs.size:
        touching = np.unique(pieces.owner[pairs[:, _touch(pieces, pairs)]], axis=1)
    return Selection(weight, touching, *(float((weight * strength**power).max()) for power in (2, 4)))


def curvature_strength(curves: Curves) -> Array:
    """(H.9): t of each curve, as if it were a whole ring."""
    thickness = curves.start[3] * curves.rate**2 * np.sqrt((curves.cosine**2).sum(axis=0))
    return thickness * (np.log(8 / np.maximum(thickness, 1e-300)) - 0.5) / 2


def _fade(strength: Array, start: float, end: float) -> Array:
    """A smooth step from 0 at `start` to 1 at `end`."""
    x = np.clip((strength - start) / (end - start), 0, 1)
    return x * x * (3 - 2 * x)


def _least_distance(axes: Curves, pairs: Array) -> Array:
    """A lower bound on the distance between the pieces of each pair: their gap across the first one's chord."""
    start, chord = axes.start[:3], (axes.end - axes.start)[:3]
    middle, sagitta = start + chord / 2, axes.rate * axes.length**2 / 8
    offset, own = middle[:, pairs[1]] - middle[:, pairs[0]], chord[:, pairs[0]]
    offset -= own * ((offset * own).sum(axis=0) / (own**2).sum(axis=0))
    aside = np.sqrt((offset**2).sum(axis=0))
    slant = np.abs((chord[:, pairs[1]] * offset).sum(axis=0)) / (2 * np.maximum(aside, 1e-300))
    return (aside - slant - sagitta[pairs].sum(axis=0)) * (1 - 1e-9)


def _touch(pieces: Pieces, pairs: Array) -> Array:
    """Whether each pair of pieces overlaps, other than end to end in one line."""
    along, distance = pieces.approach(pairs)
    one, other = (pieces.axes.take(index) for index in pairs)
    tangent, radius = one.tangent(along[0])[:3], pieces.radius[pairs]
    askew = np.linalg.norm(np.cross(tangent, other.tangent(along[1])[:3], axis=0), axis=0)
    offset = (other.point(along[1]) - one.point(along[0]))[:3]
    aside = np.linalg.norm(np.cross(tangent, offset, axis=0), axis=0) / radius[0]
    middles = np.linalg.norm(one.point(one.length / 2) - other.point(other.length / 2), axis=0)
    runs_on = (np.maximum(askew, aside) < _IN_LINE) & (middles > 0.9 * (one.length + other.length) / 2)
    return (distance < _OVERLAP * radius.sum(axis=0)) & ~runs_on
