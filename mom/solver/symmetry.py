"""The symmetry that a structure shares with the fields of all its ports, section 15 of docs/theory.md.

It is a turn about the upright line of the ports, as in a screen of radials, or a mirror plane through them, as in a
Yagi. The fill takes one pair of spans out of each set of pairs that it maps onto each other.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.structure import Structure
from mom.geometry.wiring import same_point
from mom.solver.spans import Spans

# With fewer sectors, folding saves less than it costs.
_FEWEST_SECTORS = 3
# Sectors are alike if they agree to this share of the structure's size, as coordinates of six digits do.
_ALIKE = 2e-5
# A mirror image differs only by rounding: by this share of the largest coordinate.
_ROUNDING = 1e-11
# Or by this share of the integrals' accuracy, as wires do that are turned by a rounded angle.
_SHARE_OF_ACCURACY = 0.2
ON_AXIS = -1


@dataclass(frozen=True)
class Mirror:
    """A plane with the unit `normal` (3,). The image of the charge is `parity` times the charge.

    `is_reversed` (spans,) marks the spans whose image runs against the span that lies there.
    """

    normal: Array
    parity: int
    is_reversed: Array

    @property
    def frame(self) -> Array:
        """(3, 3): the normal and two directions in the plane. In an upright plane the last is upward."""
        x, y, z = self.normal.tolist()
        level = math.hypot(x, y)
        cos, sin = (x / level, y / level) if level else (1.0, 0.0)
        return np.array([[x, y, z], [-sin, cos, 0], [-z * cos, -z * sin, level]])


@dataclass(frozen=True)
class Symmetry:
    """A turn by one of `order` sectors, or a `mirror`, takes each span to the one in `onward`.

    `sector` numbers each span's place in its orbit, and is ON_AXIS for one that stays. `first` is its orbit's first.
    """

    order: int
    onward: Array
    sector: Array
    first: Array
    mirror: Mirror | None = None

    @classmethod
    def none(cls, count: int) -> Symmetry:
        return cls(1, np.arange(count), np.full(count, ON_AXIS), np.arange(count))

    @property
    def is_turn(self) -> bool:
        return self.order > 1 and not self.mirror

    def keeps(self, shares: Array) -> bool:
        """Whether all copies of a span have the same of these `shares` (spans,), which run from 0 to 1."""
        return self.order == 1 or bool(np.abs(shares - shares[self.first]).max() <= _ALIKE)

    def largest(self, values: Array) -> Array:
        """For each span, the largest of `values` (spans,) in its orbit."""
        most = np.zeros_like(values)
        np.maximum.at(most, self.first, values)
        return most[self.first]

    def node_images(self, nodes: Array) -> Array:
        """The mirror image of each Gauss node, for so many `nodes` (spans,) on each span."""
        assert self.mirror
        span, first = np.repeat(np.arange(len(nodes)), nodes), np.cumsum(nodes) - nodes
        place = np.arange(len(span)) - first[span]
        return first[self.onward[span]] + np.where(
            self.mirror.is_reversed[span], nodes[span] - 1 - place, place
        )

    def weight(self, one: Array, other: Array) -> Array:
        """For how many pairs each pair of spans stands, in either order; 0 if another stands for it."""
        here, there, order = self.sector[one], self.sector[other], self.order
        if order == 1:
            return np.ones(np.broadcast_shapes(here.shape, there.shape))
        low, high = np.minimum(here, there), np.maximum(here, there)
        in_one_orbit = (low == 0) * np.where(2 * high == order, 0.5, 2 * high < order)
        in_two_orbits = np.where(self.first[one] < self.first[other], here, there) == 0
        off_axis = np.where(self.first[one] == self.first[other], in_one_orbit, in_two_orbits)
        return np.where(high == ON_AXIS, 1.0, order * np.where(low == ON_AXIS, high == 0, off_axis))


def find_symmetry(
    structure: Structure, spans: Spans, mirrors: bool = True, accuracy: float = 0.0
) -> Symmetry:
    """The greatest turn that there is, or else one of the `mirrors`."""
    if not len(spans) or spans.curves.is_revolved or any(port.faces for port in structure.ports):
        return Symmetry.none(len(spans))
    found = _find_turn(structure, spans)
    return _find_mirror(structure, spans, accuracy) or found if mirrors and found.order == 1 else found


def _marks(structure: Structure, spans: Spans) -> tuple[Array, Array]:
    """Numbers that a span shares with its copies: (spans,) for its wire, and (3, 2, spans) for its ends."""
    kinds: dict[object, int] = {}
    stock = np.array([kinds.setdefault(wire.cross_section, len(kinds)) for wire in structure.conductors])
    return stock[spans.conductor], np.stack([spans.sharp, spans.edge, spans.wiring.degree[spans.wiring.node]])


def _find_mirror(structure: Structure, spans: Spans, accuracy: float) -> Symmetry | None:
    """A plane through all ports, which all of them cross squarely or all lie in. Over a ground it is upright."""
    curves = spans.curves
    rings, axes = (np.array(part) for part in zip(*map(structure.wiring.frame, structure.ports), strict=True))
    # Four points fix a line, an arc or a helix.
    points = np.stack([curves.point(share * curves.length)[:3] for share in (0, 1 / 3, 2 / 3, 1)])
    tolerance = max(_ROUNDING, _SHARE_OF_ACCURACY * accuracy) * np.abs(points).max()
    points, places = points - rings[0, :3, None], rings[:, :3] - rings[0, :3]
    centre = points.mean(axis=(0, 2))
    slack = tolerance / curves.length.min()
    for direction in (axes[0], *np.eye(3), np.cross(axes[0], centre)):
        if (size := math.hypot(*direction)) <= tolerance or abs(centre @ direction) > tolerance * size:
            continue
        normal = direction / size
        if np.abs(places @ normal).max() > tolerance or (structure.grounded and abs(normal[2]) > slack):
            continue
        through = axes @ normal
        parity = 1 if np.abs(through).max() <= slack else -1
        if parity < 0 and np.abs(axes - np.outer(through, normal)).max() > slack:
            continue
        if found := _reflected(structure, spans, points, normal, parity, tolerance):
            return found
    return None


def _reflected(
    structure: Structure, spans: Spans, points: Array, normal: Array, parity: int, tolerance: float
) -> Symmetry | None:
    """The symmetry, if the plane through the origin of `points` (4, 3, spans) maps spans and joints onto their like."""
    count, node, height = len(spans), spans.wiring.node, normal @ points
    if np.abs(height).max() <= tolerance:
        return None
    images = points - 2 * normal[:, None] * height[:, None]
    # Spans are matched by one number, an arbitrary mix of their coordinates, and then compared in full.
    mix = np.sqrt([2.0, 3.0, 5.0]), np.sqrt([7.0, 1.0, 1.0, 7.0])
    onward = np.empty(count, np.intp)
    onward[np.argsort(mix[1] @ (mix[0] @ images))] = np.argsort(mix[1] @ (mix[0] @ points))
    there, own = points[:, :, onward], np.arange(count)
    is_reversed = np.abs(there - images).max(axis=(0, 1)) > tolerance
    if np.abs(np.where(is_reversed, there[::-1], there) - images).max() > tolerance:
        return None
    stock, ends = _marks(structure, spans)
    end = np.stack([is_reversed, ~is_reversed]).astype(np.intp)
    image = np.arange(len(spans.wiring.degree))
    image[node] = node[end, onward]
    edges = {(step.port, step.node) for step in spans.steps if step.width}
    if not (
        (onward[onward] == own).all()
        and (stock[onward] == stock).all()
        and (ends[:, end, onward] == ends).all()
        and (image[node] == node[end, onward]).all()
        and edges == {(port, image[edge]) for port, edge in edges}
    ):
        return None
    sector = np.where(onward == own, ON_AXIS, onward < own)
    return Symmetry(2, onward, sector, np.minimum(onward, own), Mirror(normal, parity, is_reversed))


def _find_turn(structure: Structure, spans: Spans) -> Symmetry:
    """The greatest turn that takes each span onto one that runs the same way."""
    curves, wiring, none = spans.curves, spans.wiring, Symmetry.none(len(spans))
    if len(spans) <= _FEWEST_SECTORS:
        return none
    points = np.stack([curves.start, curves.point(curves.length / 2), curves.end])
    places = np.array([structure.wiring.frame(port)[0] for port in structure.ports]).T
    across = points[:, 0] - places[0, 0] + 1j * (points[:, 1] - places[1, 0])
    tolerance = max(_ALIKE * float(np.abs(across).max()), wiring.tolerance)
    is_off = np.abs(across).max(axis=0) > tolerance
    if np.ptp(places[:2], axis=1).max() > tolerance or not is_off.any():
        return none
    if any(is_off[spans.conductor == port.conductor].any() for port in structure.ports):
        return none
    stock, ends = _marks(structure, spans)
    marks = np.vstack([stock, *ends])
    shape = same_point(
        np.vstack([same_point(marks, 0.5) * 2 * tolerance, np.abs(across), points[:, 2]]), tolerance
    )
    off = np.flatnonzero(is_off)
    most = int(np.gcd.reduce(np.unique(shape[off], return_counts=True)[1]))
    for order in (n for n in range(most, _FEWEST_SECTORS - 1, -1) if most % n == 0):
        both = np.hstack([across[:, off], across[:, off] * np.exp(2j * math.pi / order)])
        label = same_point(
            np.vstack([np.tile(shape[off], 2) * 2 * tolerance, both.real, both.imag]), tolerance
        )
        own, turned = label.reshape(2, -1)
        if len(set(own)) == len(off) and set(own) == set(turned):
            onward = none.onward.copy()
            onward[off] = off[np.argsort(own)[turned]]
            first, back = _orbits(onward, order)
            return Symmetry(order, onward, np.where(is_off, -back % order, ON_AXIS), first)
    return none


def _orbits(onward: Array, order: int) -> tuple[Array, Array]:
    """For each member: the least of its orbit, and the turns that lead there."""
    visited = [np.arange(len(onward))]
    for _ in range(order - 1):
        visited.append(onward[visited[-1]])
    return np.min(visited, axis=0), np.argmin(visited, axis=0)
