"""Cut a structure into the segments that NEC-2 solves well.

NEC-2 applies a source as a field of V over the segment's length, at the middle of that segment. That is a voltage V
only if the segments on both sides are as long. So every port gets equal neighbours, across a joint too, and the
lengths grow gently from there. A junction or a sharp bend spoils that voltage too, so one segment lies between.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.geometry.ports import GapOpening
from mom.geometry.proximity import Pieces
from mom.geometry.structure import Structure
from mom.geometry.wiring import Wiring

_PER_WAVELENGTH, _LEAST_PER_WAVELENGTH = 42, 10
_PER_WAVELENGTH_IN_SOIL = 20
# A small antenna still gets so many segments in all, and so many on a wire with a port and a free end.
_LEAST_IN_ALL, _LEAST_ON_OPEN_WIRE = 41, 15
# The fewest on a wire that stands on a grid.
_LEAST_ON_GRID = 3
# In radii: NEC's thin-wire kernel fails on shorter segments.
_SHORTEST = 4
# What a segment of a curve turns by, and what it may where the wire is too thick for that.
_TURN, _WIDEST_TURN = math.radians(7.5), math.radians(22.5)
# A gap keeps its own width as a segment down to this share of the usual length.
_NARROWEST_GAP = 0.25
# A port within this share of the usual length from a joint takes the segment at that joint.
_AT_JOINT = 0.125
# `Wiring.turn` of a sharp bend, 45 degrees, and the shortest segment at one or at a junction, in radii.
_SHARP, SHORTEST_AT_CORNER = 0.76, 5.0
# Ratios of neighbouring lengths: what counts as even, the growth away from a port, and the most at a plain joint.
_EVEN, _GROWTH, _AT_PLAIN_JOINT = 1.05, 1.6, 3.0
# The ratio beside a port that is too much.
UNEVEN = 1.3
# NEC matches the field at the middles of segments, so a crossing is best at the end of one. But it joins ends within
# 1e-3 of a segment, so a crossing stays this share of a segment away.
_CLEAR_OF_CROSSING = 0.005
# The shares of the longest possible segment that are tried in turn.
_TRIALS = np.linspace(1, 0.4, 31)
# How often the wires are cut to suit each other at their joints.
_ROUNDS = 2
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Run:
    """Equal segments along part of a conductor. Its tag is its number, from 1."""

    conductor: int
    curve: Curves
    segments: int

    @property
    def step(self) -> float:
        return float(self.curve.length[0]) / self.segments

    @property
    def radius(self) -> float:
        return float(self.curve.start[3, 0])


@dataclass(frozen=True)
class Seat:
    """The segment of a port, and where the port truly is: `at` 0 is that segment's start, and 1 its end."""

    tag: int
    segment: int
    length: float
    at: float = 0.5


@dataclass
class _Wire:
    """A conductor to be cut into segments of about `step`, with the arc lengths of its ports and crossings.

    A port within `reach` of the start or the end takes the first segment there after `spacers`, which are 0 or 1.
    `ends` are the longest segments that the joints at the start and the end allow.
    """

    curve: Curves
    step: float
    ports: dict[int, float]
    crossings: Array
    reach: Array
    spacers: Array
    ends: Array = field(default_factory=lambda: np.full(2, np.inf))

    @property
    def length(self) -> float:
        return float(self.curve.length[0])

    @property
    def finest(self) -> float:
        return SHORTEST_AT_CORNER * float(self.curve.start[3, 0]) * (1 + _ROUNDING)

    @property
    def places(self) -> Array:
        return np.sort(list(self.ports.values()))

    def to_ends(self) -> Array:
        """From the start and from the end to the nearest port."""
        return np.array([self.places[0], self.length - self.places[-1]]) if self.ports else np.full(2, np.inf)

    def edges(self) -> Array:
        """The arc lengths at which segments end. A port that would lie beyond its segment gives up its `reach`."""
        edges, to_ends = self._best_cut(), self.to_ends()
        is_beyond = (to_ends < self.reach) & (to_ends > (self.spacers + 1) * np.diff(edges)[[0, -1]])
        if not is_beyond.any():
            return edges
        self.reach = np.where(is_beyond, 0.0, self.reach)
        return self.edges()

    def _best_cut(self) -> Array:
        """The first cut that is even at the ports, or else the most even."""
        best, least = np.array([0.0, self.length]), math.inf
        for edges in map(self._clear_of_crossings, self._cuts()):
            if (flaw := self._flaw(edges)) <= _EVEN:
                return edges
            if flaw < least:
                best, least = edges, flaw
        return best

    def _cuts(self) -> Iterator[Array]:
        places, to_ends = self.places, self.to_ends()
        takes_end = to_ends < self.reach
        # With a spacer, a port at an end is still no further from it than half a step, if the radius allows.
        fitting = np.where(takes_end, min(self.step, self.length) / 2, to_ends) / (self.spacers + 0.5)
        fitting = np.where(takes_end & (self.spacers > 0), np.maximum(fitting, self.finest), fitting)
        longest = min(self.step, self.length, *np.diff(places), *fitting, *self.ends[to_ends < 2 * self.step])
        if longest * _GROWTH > min(self.step, self.length):
            least = math.ceil(self.length / longest - _ROUNDING)
            for count in range(least, least + least // 3 + 2):
                size = self.length / count
                is_centred = np.abs(self._centres(size) / size % 1 - 0.5) < _ROUNDING
                if is_centred.all() and size <= _EVEN * self.ends.min():
                    yield np.linspace(0, self.length, count + 1)
        # The lengths that fill the wire exactly from a port to an end, or to the next port.
        fits = [
            *(
                room / (math.ceil(room / longest - 0.5 - _ROUNDING) + 0.5)
                for room in to_ends
                if 0 < room < math.inf
            ),
            *(room / math.ceil(room / longest - _ROUNDING) for room in np.diff(places)),
        ]
        for size in sorted([*longest * _TRIALS, *(fit for fit in fits if fit > longest / 3)], reverse=True):
            if (edges := self._round_ports(size)) is not None:
                yield edges

    def _clear_of_crossings(self, edges: Array) -> Array:
        """Put each crossing just beside the edge between two equal segments, where no port's segment is in the way."""
        fixed = {0, len(edges) - 1, *(seat + side for seat in self.seats(edges) for side in (-1, 0, 1, 2))}
        for place in self.crossings:
            if (near := int(np.abs(edges - place).argmin())) in fixed:
                continue
            size = min(place - edges[near - 1], edges[near + 1] - place)
            for side in (-1, 0, 1):
                if near + side not in fixed:
                    edges[near + side] = place + size * (side + _CLEAR_OF_CROSSING)
                    fixed.add(near + side)
        return edges

    def _centres(self, size: float) -> Array:
        """The middles of the ports' segments, if those are `size` long."""
        centres, takes_end = self.places, self.to_ends() < self.reach
        if takes_end[0]:
            centres[0] = size * (self.spacers[0] + 0.5)
        if takes_end[1]:
            centres[-1] = self.length - size * (self.spacers[1] + 0.5)
        return centres

    def _round_ports(self, size: float) -> Array | None:
        """Edges with a segment of `size` at each port, if there is room for that."""
        centres = self._centres(size)
        rooms = np.append(centres - size / 2, self.length) - np.append(0, centres + size / 2)
        if rooms.min() < -_ROUNDING * size:
            return None
        step = self.step if self.ports and size * _GROWTH < self.step else size
        sides = [self.ends[0], *[size] * len(centres), self.ends[1]]
        lengths: list[float] = []
        for index, room in enumerate(rooms):
            if room > _ROUNDING * size:
                lengths += _graded(room, sides[index], sides[index + 1], step)
            lengths += [size] * (index < len(centres))
        return np.append(np.cumsum([0, *lengths[:-1]]), self.length)

    def seats(self, edges: Array) -> Array:
        """The segment, from 0, of each of `places`."""
        seats, takes_end = _holding(edges, self.places), self.to_ends() < self.reach
        if takes_end[0]:
            seats[0] = self.spacers[0]
        if takes_end[1]:
            seats[-1] = len(edges) - 2 - self.spacers[1]
        return np.clip(seats, 0, len(edges) - 2)

    def _flaw(self, edges: Array) -> float:
        """The largest ratio of lengths beside a port; far more if two ports share a segment or a crossing is joined."""
        lengths, seats = np.diff(edges), self.seats(edges)
        if len(set(seats)) < len(seats):
            return math.inf
        beside = lengths[np.clip(seats + np.array([[-1], [1]]), 0, len(lengths) - 1)] / lengths[seats]
        missed = np.abs(edges[:, None] - self.crossings).min(axis=0)
        joins = 100 * (missed < _CLEAR_OF_CROSSING / 2 * lengths[_holding(edges, self.crossings)]).any()
        return float(np.maximum(beside, 1 / beside).max(initial=1) + joins)


def _holding(edges: Array, places: Array) -> Array:
    """The segment, from 0, that holds each of `places`."""
    return np.clip(np.searchsorted(edges, places) - 1, 0, len(edges) - 2)


def _graded(room: float, first: float, last: float, step: float) -> list[float]:
    """Lengths that fill `room`: from `first` they grow to `step`, and they shrink again to `last`."""
    sides: tuple[list[float], list[float]] = ([], [])
    sizes = [min(first, step), min(last, step)]
    while (size := min(sizes)) * _EVEN < step:
        # Equal sides grow together, which keeps a symmetric antenna symmetric.
        growing = [side for side in (0, 1) if sizes[side] <= size * (1 + _ROUNDING)]
        if room < (len(growing) + 1) * size:
            break
        for side in growing:
            sides[side].append(size)
            room -= size
            sizes[side] = min(size * _GROWTH, step)
    count = max(round(room / size), 1)
    return [*sides[0], *[room / count] * count, *sides[1][::-1]]


def mesh(structure: Structure, wavelength: float, grid_step: float) -> tuple[list[Run], dict[int, Seat]]:
    """The runs, and the seat of each port. A wire on a plate has segments like those of the plate's grid."""
    if not structure.conductors:
        return [], {}
    crossed, along = crossings(structure)
    wires = {
        number: _wire(structure, number, wavelength, along[crossed == number], grid_step)
        for number, conductor in enumerate(structure.conductors)
        if not conductor.curve.is_revolved
    }
    for _ in range(_ROUNDS):
        _match_joints(wires, structure.wiring)
    runs: list[Run] = []
    seats: dict[int, Seat] = {}
    for number, wire in wires.items():
        edges = wire.edges()
        lengths = np.diff(edges)
        changes = np.flatnonzero(np.abs(np.diff(lengths)) > _ROUNDING * lengths[1:]) + 1
        starts, stops = np.append(0, changes), np.append(changes, len(lengths))
        for index, seat in zip(
            sorted(wire.ports, key=wire.ports.__getitem__), wire.seats(edges), strict=True
        ):
            run = int(np.searchsorted(stops, seat, "right"))
            at = round(float((wire.ports[index] - edges[seat]) / lengths[seat]), 7)
            seats[index] = Seat(len(runs) + run + 1, int(seat - starts[run]) + 1, float(lengths[seat]), at)
        runs += [
            Run(number, wire.curve.part(edges[[start]], edges[[stop]]), int(stop - start))
            for start, stop in zip(starts, stops, strict=True)
        ]
    return runs, seats


def _match_joints(wires: dict[int, _Wire], wiring: Wiring) -> None:
    """Cut each wire, and limit the `ends` of all to what that gave at their joints."""
    allowed, shortest = np.full((2, len(wiring.degree)), np.inf)
    has_port = np.zeros(len(wiring.degree), bool)
    for number, wire in wires.items():
        nodes, sizes, to_ends = wiring.node[:, number], np.diff(wire.edges())[[0, -1]], wire.to_ends()
        touches = to_ends < sizes
        slack = np.where(touches, 1, np.where(to_ends < 2 * sizes, _GROWTH, _AT_PLAIN_JOINT))
        np.minimum.at(allowed, nodes, sizes * slack)
        np.minimum.at(shortest, nodes, sizes)
        has_port[nodes[touches]] = True
    allowed = np.where(has_port & (allowed > UNEVEN * shortest), shortest, allowed)
    for number, wire in wires.items():
        wire.ends = np.minimum(wire.ends, np.maximum(allowed[wiring.node[:, number]], wire.curve.start[3, 0]))


def crossings(structure: Structure) -> tuple[Array, Array]:
    """The conductors (2, n) that touch away from their ends, without a joint, and the arc lengths (2, n) there."""
    curves = structure.wiring.curves
    numbers = np.flatnonzero([not conductor.curve.is_revolved for conductor in structure.conductors])
    pieces = Pieces(curves.take(numbers))
    if not (pairs := pieces.pairs(1)).size:
        return np.zeros((2, 0), np.intp), np.zeros((2, 0))
    along, distance = pieces.approach(pairs)
    owners, along = numbers[pieces.owner[pairs]], along + pieces.offset[pairs]
    radii = pieces.radius[pairs].sum(axis=0)
    touch = (distance < radii) & (np.minimum(along, curves.length[owners] - along) > radii).all(axis=0)
    return owners[:, touch], along[:, touch]


def _wire(structure: Structure, number: int, wavelength: float, crossed: Array, grid_step: float) -> _Wire:
    wiring, curve = structure.wiring, structure.conductors[number].curve
    length, radius, rate = float(curve.length[0]), float(curve.start[3, 0]), max(curve.rate[0], 1e-300)
    ports = {index: port.position for index, port in enumerate(structure.ports) if port.conductor == number}
    is_free = wiring.free[:, number]
    step = min(wavelength / _PER_WAVELENGTH, wiring.curves.length.sum() / _LEAST_IN_ALL, _TURN / rate)
    if structure.earth and (wiring.buried[number] or wiring.lying[number]):
        in_soil = wavelength / abs(structure.earth.relative(2 * math.pi / wavelength)) ** 0.5
        step = min(step, in_soil / _PER_WAVELENGTH_IN_SOIL)
    if ports and is_free.any():
        step = min(step, length / _LEAST_ON_OPEN_WIRE)
    longest = min(wavelength / _LEAST_PER_WAVELENGTH, _WIDEST_TURN / rate)
    step = min(max(step, _SHORTEST * radius), longest)
    openings = [structure.ports[index].opening for index in ports]
    widths = [opening.width for opening in openings if isinstance(opening, GapOpening)]
    narrowest = max(_NARROWEST_GAP * step, min(_SHORTEST * radius, step) * (1 + _ROUNDING))
    step = next((width for width in widths if narrowest < width <= longest), step)
    if is_on_grid := (wiring.foot[wiring.node[:, number]] >= 0).any():
        step = max(step, min(grid_step, length / _LEAST_ON_GRID, longest))
    if ports and wiring.onward(1, number) == (0, number):
        # A ring may start anywhere, so it starts half a segment before a port. An even count suits one opposite.
        step = length / (2 * math.ceil(length / step / 2 - _ROUNDING))
        origin = next(iter(ports.values())) - step / 2
        curve = curve.part(np.array([origin]), np.array([origin + length]))
        ports = {index: (place - origin) % length for index, place in ports.items()}
        crossed = (crossed - origin) % length
    reach = np.where(is_free, radius, max(_AT_JOINT * step, _SHORTEST * radius))
    reach = np.minimum(reach, min(step, length) / 2 * (1 - _ROUNDING))
    wire = _Wire(curve, step, ports, crossed, reach, np.zeros(2, np.intp))
    # A gap that is as wide as a segment keeps its place and its width, as when a deck is written again.
    if step not in widths and not is_on_grid:
        room = np.where(wire.to_ends() < reach, min(step, length / 2) * 0.75, wire.to_ends())
        wire.spacers[corners(wiring)[:, number] & (room >= 1.5 * wire.finest)] = 1
    return wire


def corners(wiring: Wiring) -> Array:
    """(2, conductors): the ends at a junction or a sharp bend, which may be one with its image in the ground."""
    is_sharp = (wiring.degree > 2) | ((wiring.degree == 2) & (wiring.turn > _SHARP))
    slopes = (wiring.degree[wiring.node] > 1) | (2 * np.hypot(*wiring.outward[:2]) > _SHARP)
    return np.where(wiring.earthed[wiring.node], slopes, is_sharp[wiring.node])
