"""Cut a structure into spans, on each of which the current is smooth but for the two ends."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.geometry.plates import Plate
from mom.geometry.polygons import between_segments, edges_of, norm
from mom.geometry.ports import GapOpening, Port
from mom.geometry.structure import Structure
from mom.geometry.wiring import Wiring
from mom.solver.crossings import Crossings
from mom.solver.limits import check_unknowns

# In wavelengths: a little over a half, so that a resonant element stays whole across a sweep.
LONGEST_SPAN = 0.65
_WIDEST_TURN = math.pi / 2 * (1 + 1e-9)
# A neighbour's end or feed needs a cut when it is this much closer than the nearest cut there is.
_OPPOSITE = 0.2
# A wire runs along the edge of a plate above this cosine of their angle.
_ALONG = 0.95
_WIDEST_SPREAD, _SPREADINGS = 20.0, 3
# The earth's wave counts for this many skin depths. Beyond them each cut is this many times as far as the last.
_CARRIES, _SPACING = 3.0, 3.0
# About ln(skin depth / radius), which sets a buried wire's inductance and its capacitance through the earth.
_LOGARITHM = 7.0
# Pairs of a point and a curve tested in one batch.
_BATCH = 1 << 18


class VoltageStep(NamedTuple):
    """A span and its node at the edge of a port's field, the share of the port's voltage on it, and a gap's width."""

    span: int
    node: int
    port: int
    share: float
    width: float


@dataclass(frozen=True)
class Spans:
    """The spans, turned so that a lone free end is the start.

    `conductor` (spans,) says where each came from and `bounds` (2, spans) at which arc lengths of it.
    `sharp` (2, spans) marks the ends where the charge has fine detail, and `edge` those where it has the
    inverse square root of a tube's rim. `plain` (spans,) marks those that meet no bend, junction, step or
    close neighbour. In and on the earth, the waves that a span must follow are shorter by `slowness` (spans,),
    and its capacitance is about `permittivity` times that in air. `crossings` knows which pass through each other.
    They were cut for the `wavelength`.
    """

    curves: Curves
    wiring: Wiring
    conductor: Array
    bounds: Array
    sharp: Array
    edge: Array
    plain: Array
    steps: list[VoltageStep]
    slowness: Array
    permittivity: Array
    crossings: Crossings
    wavelength: float

    def __len__(self) -> int:
        return len(self.curves)


class _Cuts:
    """Cuts as (conductor, arc length, whether sharp), and the pieces between them."""

    def __init__(self, wiring: Wiring) -> None:
        self.curves, self.tolerance = wiring.curves, wiring.tolerance
        count = len(self.curves)
        self.conductor = np.tile(np.arange(count), 2)
        self.position = np.concatenate([np.zeros(count), self.curves.length])
        self.sharp = ~_smooth(wiring).ravel()
        self.add(np.zeros(0, np.intp), np.zeros(0))

    def add(self, conductor: Array, position: Array, sharp: bool = True) -> None:
        marks = np.concatenate([self.sharp, np.full(len(position), sharp)])
        conductor = np.concatenate([self.conductor, conductor])
        position = np.concatenate([self.position, position])
        order = np.lexsort((position, conductor))
        conductor, position = conductor[order], position[order]
        is_new = np.ones(len(order), bool)
        is_new[1:] = (conductor[1:] != conductor[:-1]) | (position[1:] - position[:-1] > self.tolerance)
        new = np.flatnonzero(is_new)
        self.sharp = np.logical_or.reduceat(marks[order], new)
        self.conductor, self.position = conductor[new], position[new]
        first = np.flatnonzero(self.conductor[1:] == self.conductor[:-1])
        self.ends = np.array([first, first + 1])
        self.owner, self.bounds = self.conductor[first], self.position[self.ends]

    def divide(self, longest: Array | float) -> None:
        """Cut the pieces evenly to at most `longest`."""
        length = self.bounds[1] - self.bounds[0]
        parts = np.maximum(np.ceil(length / longest), 1)
        check_unknowns(3 * parts.sum())
        extra = parts.astype(np.intp) - 1
        if extra.any():
            piece = np.repeat(np.arange(len(extra)), extra)
            step = np.arange(len(piece)) - (np.cumsum(extra) - extra)[piece] + 1
            position = self.bounds[0, piece] + (length / parts)[piece] * step
            self.add(self.owner[piece], position, sharp=False)

    def pieces(self) -> Curves:
        return self.curves.take(self.owner).part(*self.bounds)


def cut(structure: Structure, wavelength: float) -> Spans:
    """Cut at ports and crossings, opposite close neighbours' ends, feeds and edges, and by turn and length."""
    wiring = structure.wiring
    cuts = _Cuts(wiring)
    _cut_at_ports(cuts, structure, wiring)
    cuts.divide(_WIDEST_TURN / np.maximum(wiring.curves.rate[cuts.owner], 1e-300))
    for _ in range(_SPREADINGS if wiring.curves.is_revolved else 0):
        _cut_wide_faces(cuts)
    _cut_opposite_features(cuts, structure.plates, LONGEST_SPAN * wavelength)
    index, permittivity = _surroundings(structure, wavelength)
    if (index != 1).any():
        _cut_in_the_earth(cuts, structure, index, wavelength)
    cuts.divide(LONGEST_SPAN * wavelength)
    # A cut inside a wire is a node of its own, whatever else passes through that point.
    node = len(wiring.degree) + np.arange(len(cuts.position))
    first, last = np.diff(cuts.conductor, prepend=-1) != 0, np.diff(cuts.conductor, append=-1) != 0
    node[first], node[last] = wiring.node
    free = np.zeros(len(node), bool)
    free[first], free[last] = wiring.free
    ends = np.where(free[cuts.ends[1]] & ~free[cuts.ends[0]], cuts.ends[::-1], cuts.ends)
    bounds = cuts.position[ends]
    curves = wiring.curves.take(cuts.owner).part(*bounds)
    joints = Wiring(curves, structure.grounded, node[ends], wiring.feet)
    radius = joints.points[3]
    sharp = np.bincount(joints.node.ravel(), cuts.sharp[ends].ravel()) > 0
    overhang = joints.overhang
    # At a pole the current vanishes with the radius, and only a point is singular.
    pole = radius <= joints.tolerance * 1e-3
    sharp[joints.node[pole & (np.abs(joints.outward[3]) > 1 - 1e-9)]] = False
    steps = _voltage_steps(structure, wiring, joints, cuts.owner, bounds)
    known = np.zeros(len(sharp), bool)
    known[[step.node for step in steps]] = True
    plain = (
        (joints.free | (~sharp | (known & (joints.degree <= 2)))[joints.node] & ~overhang).all(axis=0)
        & (curves.rate == 0)
        & (not curves.is_revolved)
    )
    slowness = np.maximum(np.minimum(np.abs(index)[cuts.owner], LONGEST_SPAN * wavelength / curves.length), 1)
    edge = (joints.free | overhang) & ~pole
    return Spans(
        curves,
        joints,
        cuts.owner,
        bounds,
        sharp[joints.node],
        edge,
        plain,
        steps,
        slowness,
        permittivity[cuts.owner],
        Crossings(structure, cuts.owner, joints),
        wavelength,
    )


def _surroundings(structure: Structure, wavelength: float) -> tuple[Array, Array]:
    """(conductors,): the complex refractive index round each, and its capacitance over that in air."""
    wiring, earth = structure.wiring, structure.lossy_ground
    if earth is None:
        return np.ones(len(wiring.curves)), np.ones(len(wiring.curves))
    relative = 1 + (earth.relative(2 * math.pi / wavelength) - 1) * (wiring.buried + wiring.lying / 2)
    sleeve = np.array([wire.sleeve for wire in structure.conductors])
    return np.sqrt(relative), 1 / (1 / np.abs(relative) + sleeve / _LOGARITHM)


def _cut_in_the_earth(cuts: _Cuts, structure: Structure, index: Array, wavelength: float) -> None:
    """Cut by the earth's wavelength as far as its wave carries from a span's ends, and ever more widely beyond."""
    longest = LONGEST_SPAN * wavelength / np.abs(index)
    reach = np.maximum(_CARRIES * wavelength / (2 * math.pi) / np.maximum(-index.imag, 1e-300), longest)
    owner, (low, high) = cuts.owner, cuts.bounds
    away = reach[owner].copy()
    while (roomy := (1 + _SPACING) * away < high - low).any():
        ends = np.concatenate([(low + away)[roomy], (high - away)[roomy]])
        cuts.add(np.tile(owner[roomy], 2), ends, sharp=False)
        away[roomy] *= _SPACING
    length = cuts.bounds[1] - cuts.bounds[0]
    is_alive = cuts.sharp[cuts.ends].any(axis=0) | (length < 1.5 * reach[cuts.owner])
    cuts.divide(np.where(is_alive, longest[cuts.owner], np.inf))
    # Along an insulated wire a slow wave runs on, as on a coax whose outer conductor is the earth.
    sleeve = np.array([wire.sleeve for wire in structure.conductors])
    along = np.sqrt(1 + _LOGARITHM / np.where(sleeve > 0, sleeve, np.inf))
    cuts.divide(LONGEST_SPAN * wavelength / np.minimum(along, np.abs(index))[cuts.owner])


def _smooth(wiring: Wiring) -> Array:
    """(2, curves): the ends where one wire runs straight on into another of the same radius."""
    step = np.zeros(len(wiring.degree))
    np.maximum.at(step, wiring.node, wiring.points[3])
    level = np.bincount(wiring.node.ravel(), wiring.points[3].ravel()) > 2 * step * (1 - 1e-9)
    return ((wiring.degree == 2) & ~wiring.on_surface & ~wiring.earthed & level & (wiring.turn < 1e-6))[
        wiring.node
    ]


def _port_edges(port: Port, wiring: Wiring) -> list[tuple[int, float]]:
    """(conductor, arc length) of the points where a port's field changes abruptly."""
    if port.conductor < 0:
        return []
    centre = (port.conductor, port.position)
    if not isinstance(port.opening, GapOpening):
        return [centre]
    edges = [
        (part.conductor, s)
        for part in wiring.stretches(port, port.opening.width)
        for s in (part.first, part.last)
    ]
    return [edge for edge in edges if edge != centre or edges.count(centre) == 1]


def _cut_at_ports(cuts: _Cuts, structure: Structure, wiring: Wiring) -> None:
    places = [edge for port in structure.ports for edge in _port_edges(port, wiring)]
    conductor, position = np.array([*places, *structure.passes]).reshape(-1, 2).T
    cuts.add(conductor.astype(np.intp), position)


def _voltage_steps(
    structure: Structure, wiring: Wiring, joints: Wiring, owner: Array, bounds: Array
) -> list[VoltageStep]:
    steps = []
    for number, port in enumerate(structure.ports):
        width = port.opening.width if isinstance(port.opening, GapOpening) else 0.0
        nodes = np.zeros(len(joints.degree), bool)
        for conductor, s in _port_edges(port, wiring):
            nodes[joints.node[(owner == conductor) & (np.abs(bounds - s) <= wiring.tolerance)]] = True
        share = 1.0 if joints.earthed[nodes].any() else 0.5
        for end, span in np.argwhere(nodes[joints.node]).tolist():
            steps.append(VoltageStep(span, int(joints.node[end, span]), number, share, width))
    return steps


def _cut_wide_faces(cuts: _Cuts) -> None:
    """The charge falls as the radius grows, so a face whose radius grows manifold is cut at the geometric mean."""
    pieces = cuts.pieces()
    radii = np.stack([pieces.start[3], pieces.end[3]])
    wide = np.flatnonzero(
        (radii.min(axis=0) > cuts.tolerance) & (radii.max(axis=0) > _WIDEST_SPREAD * radii.min(axis=0))
    )
    share = np.sqrt(radii[:, wide].min(axis=0) / radii[:, wide].max(axis=0))
    along = pieces.length[wide] * np.where(radii[0, wide] < radii[1, wide], share, 1 - share)
    cuts.add(cuts.owner[wide], cuts.bounds[0, wide] + along, sharp=False)


def _passed_edges(pieces: Curves, plates: Sequence[Plate]) -> Array:
    """Rings (4, n) of no radius: the corners of the plates, and the places where a piece crosses an edge closely."""
    edges = np.concatenate([edges_of(plate.corners) for plate in plates])
    found, sides = [edges[:, 0]], edges[:, 1] - edges[:, 0]
    for chord in np.stack([pieces.start[:3].T, pieces.end[:3].T], axis=1):
        step = chord[1] - chord[0]
        places, distance = between_segments(edges, chord)
        is_across = np.abs(sides @ step) < _ALONG * norm(sides) * norm(step)
        found.append(places[is_across & (distance < norm(step) / 2)])
    return np.pad(np.concatenate(found).T, ((0, 1), (0, 0)))


def _cut_opposite_features(cuts: _Cuts, plates: Sequence[Plate], longest: float) -> None:
    pieces = cuts.pieces()
    features = cuts.curves.take(cuts.conductor[cuts.sharp]).point(cuts.position[cuts.sharp])
    if plates:
        features = np.hstack([features, _passed_edges(pieces, plates)])
    middle = pieces.point(pieces.length / 2)
    found: list[tuple[float, int, float]] = []
    rows = max(1, _BATCH // (len(pieces) + 1))
    for start in range(0, features.shape[1], rows):
        batch = features[:, start : start + rows]
        apart2 = sum((batch[i, :, None] - middle[i]) ** 2 for i in range(3 + pieces.is_revolved))
        feature, piece = np.nonzero(apart2 < (pieces.length / 2) ** 2)
        near, rings = pieces.take(piece), batch[:, feature]
        rings[3] = rings[3] if pieces.is_revolved else near.start[3]
        s, distance = near.closest(rings)
        clear = np.minimum(np.minimum(s, near.length - s), longest / 2)
        keep = (distance < _OPPOSITE * clear) & (clear > cuts.tolerance)
        found += zip(distance[keep], piece[keep], s[keep], strict=True)
    taken: dict[int, list[float]] = {}
    places = []
    for gap, index, along in sorted(found):
        others = taken.setdefault(index, [])
        if all(gap < _OPPOSITE * abs(along - other) for other in others):
            others.append(along)
            places.append((cuts.owner[index], cuts.bounds[0, index] + along))
    if places:
        conductor, position = np.array(places).T
        cuts.add(conductor.astype(np.intp), position)
