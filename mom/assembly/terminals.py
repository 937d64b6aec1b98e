"""Find the ports: the places on the joined wires where feeds, loads and lines connect."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace
from itertools import accumulate

import numpy as np

from frillsrc.arrays import Array
from mom.assembly.names import WireNames, identity
from mom.assembly.plate_checks import check_aperture, check_outside
from mom.geometry.conductor import Conductor
from mom.geometry.curves import Curves
from mom.geometry.metalwork import Metalwork
from mom.geometry.ports import CoaxOpening, GapOpening, Port, Terminal
from mom.geometry.proximity import Pieces
from mom.geometry.wiring import Wiring
from mom.parts.feeds import Feed, GapFeed
from mom.parts.motion import Motion, rotation
from mom.parts.networks import Load
from mom.parts.places import Place
from mom.values.messages import KeyedError, both
from mom.values.quantities import show_length

# A place is on a wire within its radius, or within this share of its length.
_ROUNDING = 1e-3
# In units of a wire's length: what a wrong direction costs beside distance, when wires meet at the place.
_MISALIGNMENT_COST = 0.1
# Two widths of one gap that differ by less than this share need no warning.
_SAME_WIDTH = 0.01
# A gap is refused if less than this share of its width fits on the wire.
_LEAST_FIT = 0.98


class Terminals:
    """Collects `ports` on the joined `wires`, from places on the wires as `drawn`. Ports at one place are one."""

    def __init__(
        self,
        drawn: list[Conductor],
        wires: list[Conductor],
        wiring: Wiring,
        pieces: Pieces,
        motion: Motion,
        default: Place | None,
        metal: Metalwork | None,
    ) -> None:
        self.ports: list[Port] = []
        self.notes: list[str] = []
        self._drawn, self._wires, self._wiring, self._pieces = drawn, wires, wiring, pieces
        self._motion, self._default, self._metal = motion, default, metal
        self._places: list[tuple[Array, int]] = []
        self._feeds: dict[int, Feed] = {}
        self._is_in_soil = wiring.buried | wiring.lying
        self._names = WireNames(drawn, self.notes)

    def feed(self, feed: Feed, name: str) -> Terminal:
        """Add the port of a feed, and return its terminals."""
        conductor, s, direction = self._locate(feed)
        port = Port(name, conductor, s, GapOpening(0.0))
        ring = self._wiring.frame(port)[0]
        opening = feed.opening(float(ring[3]))
        port = Port(name, conductor, s, opening)
        if (other := self._port_at_same_place(port, ring[:3])) is not None:
            raise KeyedError(self._fed_twice(feed, self._feeds[other]), "at")
        self._feeds[len(self.ports)] = feed
        if isinstance(opening, CoaxOpening):
            port = self._above_soil(self._clear_of_node(port, opening.outer_radius), opening.outer_radius)
            self._check_coax(port, opening.outer_radius, feed.size_key)
        else:
            port = self._above_soil(port, opening.width / 2)
            self._check_gap(port, opening.width, "width")
        self.ports.append(port)
        self._places.append((ring[:3], conductor))
        return self._terminal(len(self.ports) - 1, direction)

    def gap(self, place: Place, width: float | None, name: str) -> Terminal:
        """The terminal across the feed or gap that is at `place`, or else across a new gap."""
        conductor, s, direction = self._locate(place)
        opening = GapFeed(width=width).opening(self._wires[conductor].curve.start[3, 0])
        port = Port(name, conductor, s, opening)
        point = self._wiring.frame(port)[0][:3]
        if (index := self._port_at_same_place(port, point)) is None:
            self._check_gap(port, width or 0.0, "width")
            index = len(self.ports)
            self.ports.append(self._above_soil(port, opening.width / 2))
            self._places.append((point, conductor))
        elif (
            width
            and isinstance(there := self.ports[index].opening, GapOpening)
            and abs(there.width / width - 1) > _SAME_WIDTH
        ):
            self.notes.append(
                f"{name} shares the gap of '{self.ports[index].name}', so its own width is not used"
            )
        return self._terminal(index, direction)

    def load(self, load: Load, name: str) -> None:
        """Put a load in series with the wire, inside the port at its place."""
        index = self.gap(load, load.width, name).index
        port = self.ports[index]
        self.ports[index] = replace(port, loads=(*port.loads, load), load_names=(*port.load_names, name))

    def point(self, terminal: Terminal) -> Array:
        """Where (3,) a port was asked for."""
        return self._places[terminal.index][0]

    def warnings(self, index: int, is_connected: bool) -> list[str]:
        """Warnings about the port of a feed. A short wire that only anchors a line or a network gets none."""
        port, wiring = self.ports[index], self._wiring
        wire, notes = self._wires[port.conductor], []
        length, radius = wire.curve.length[0], wire.curve.start[3, 0]
        reach = port.opening.width / 2 if isinstance(port.opening, GapOpening) else port.opening.outer_radius
        free = wiring.free[:, port.conductor]
        at_end = np.array([port.position, length - port.position]) <= reach * (1 + 1e-6)
        if (free & at_end).any() and not (at_end.all() and free.all()) and not (is_connected and free.all()):
            notes.append(
                f"'{port.name}' is at a free end of {wire.name}, where next to no current can flow, so the impedance "
                "is mostly that of the feed itself; move it, or add the wire or ground that it works against"
            )
        if isinstance(port.opening, GapOpening) and port.opening.width < radius * (1 - 1e-9):
            notes.append(
                f"the gap of '{port.name}' ({show_length(port.opening.width)}) is narrower than the "
                f"radius of {wire.name}, "
                "so its own capacitance governs the result; a coax feed is the remedy ('type: coax', or --coax)"
            )
        return notes

    def _fed_twice(self, feed: Feed, earlier: Feed) -> str:
        """Why two feeds have one place, and the cure."""
        (one, _), (other, s) = self._as_drawn(earlier), self._as_drawn(feed)
        if one is other or not 0 < s < other.length[0]:
            return "has the same place as another feed; move one of them"
        names = (next(wire.name for wire in self._drawn if wire.curve is curve) for curve in (one, other))
        return (
            f"has the same place as another feed, since {both(*names)} coincide there and are one conductor; "
            "remove one of the two feeds, or part the wires"
        )

    def _terminal(self, index: int, direction: Array) -> Terminal:
        """The terminals of a port, reversed if its joined wire runs against the `direction` that was drawn."""
        return Terminal(index, 1 if direction @ self._wiring.frame(self.ports[index])[1] >= 0 else -1)

    def _port_at_same_place(self, port: Port, point: Array) -> int | None:
        """The index of an earlier port at this one's `point`, if there is one."""
        end = self._wiring.end_at(port)
        onward = None if end is None else self._wiring.onward(end, port.conductor)
        same = (port.conductor, onward[1] if onward else -1)
        near = _ROUNDING * self._wires[port.conductor].curve.start[3, 0] + 1e-9 * np.abs(point).max()
        return next(
            (
                i
                for i, (there, wire) in enumerate(self._places)
                if wire in same and np.abs(there - point).max() <= near
            ),
            None,
        )

    def _clear_of_node(self, port: Port, outer: float) -> Port:
        """A coax at a junction or a free end, moved along its wire by its own radius."""
        end = self._wiring.end_at(port)
        if end is None or self._wiring.onward(end, port.conductor) or self._wiring.flange(port) is not None:
            return port
        length = self._wires[port.conductor].curve.length[0]
        return replace(port, position=abs(end * length - min(outer, length / 2)))

    def _above_soil(self, port: Port, reach: float) -> Port:
        """A port on a wire that runs on into the soil, which would shunt it, moved up to be `reach` from there."""
        wiring, length = self._wiring, self._wires[port.conductor].curve.length[0]
        for end in (0, 1):
            onward = wiring.onward(end, port.conductor)
            enters = onward and self._is_in_soil[onward[1]] and not self._is_in_soil[port.conductor]
            if enters and abs(end * length - port.position) < min(reach, length / 2):
                return replace(port, position=abs(end * length - min(reach, length / 2)))
        return port

    def _airward(self, conductor: int, s: float) -> tuple[int, float]:
        """A place at which a wire leaves the soil, as one on its part in the air."""
        end = self._wiring.end_at(Port("", conductor, s, GapOpening(0.0)))
        onward = None if end is None else self._wiring.onward(end, conductor)
        if onward and self._is_in_soil[conductor] and not self._is_in_soil[onward[1]]:
            return onward[1], float(onward[0] * self._wiring.curves.length[onward[1]])
        return conductor, s

    def _check_coax(self, port: Port, outer: float, key: str) -> None:
        """Refuse an aperture that is wider than its loop or reaches another wire or a plate."""
        (ring, axis), pieces = self._wiring.frame(port), self._pieces
        fault = f"the coax (outer radius {show_length(outer)})"
        if outer * (rate := self._wires[port.conductor].curve.rate[0]) >= 1:
            raise KeyedError(
                f"{fault} does not fit the loop; keep that radius below {show_length(1 / rate)}", key
            )
        if self._metal:
            check_aperture(port, outer, self._wiring, self._metal, key)
        s, distance = pieces.nearest(ring[:3])
        height = axis @ (pieces.axes.point(s - pieces.offset)[:3] - ring[:3, None])
        is_level = (np.abs(height) < pieces.radius / 2) & (distance > ring[3])
        if self._metal and (flange := self._wiring.flange(port)) is not None:
            # Wires behind the plate are out of its reach.
            middles = pieces.axes.point(pieces.axes.length / 2)[:3]
            is_level &= flange @ (middles - ring[:3, None]) > 0
        room = np.where(is_level, distance - pieces.radius, np.inf)
        if outer >= room.min():
            name = self._wires[pieces.owner[room.argmin()]].name
            raise KeyedError(
                f"{fault} reaches {name}; keep that radius below {show_length(max(room.min(), 0))}", key
            )

    def _check_gap(self, port: Port, width: float, key: str) -> None:
        """Refuse a gap that is longer than its wire."""
        room = sum(abs(part.last - part.first) for part in self._wiring.stretches(port, width))
        length = self._wires[port.conductor].curve.length[0]
        closed = self._wiring.node[0, port.conductor] == self._wiring.node[1, port.conductor]
        if room < _LEAST_FIT * width - 4 * self._wiring.tolerance or (closed and width >= length):
            cause = (
                f"the gap ({show_length(width)}) takes up its whole wire; keep it below "
                f"{show_length(min(room, length))}"
            )
            raise KeyedError(cause, key)

    def _locate(self, place: Place) -> tuple[int, float, Array]:
        """The joined wire and the arc length on it, and the direction of the wire as drawn."""
        curve, s = self._as_drawn(place)
        length, pieces = curve.length[0], self._pieces
        point, direction = curve.point(s)[:3, 0], curve.tangent(s)[:3, 0]
        slack, thickest = curve.start[3, 0] + _ROUNDING * length, pieces.radius.max()
        along, distance = pieces.nearest(point)
        inward = 0.0 if 0 < s < length else 1.0 if s == 0 else -1.0
        if self._metal:
            check_outside(point, curve.start[3, 0], bool(inward), self._metal)
        tangents = direction @ pieces.axes.tangent(along - pieces.offset)[:3]
        ahead = np.where(inward * tangents > 0, self._wiring.curves.length[pieces.owner] - along, along)
        score = distance + _MISALIGNMENT_COST * length * (
            1 - np.abs(tangents) + abs(inward) * (ahead < min(slack, length / 2))
        )
        best = int(np.where(distance <= 2 * (slack + thickest), score, np.inf).argmin())
        if distance[best] > 2 * (slack + thickest):
            raise KeyedError("is on a wire that the ground shorts; raise that wire", "at")
        conductor, s = int(pieces.owner[best]), float(along[best])
        whole = self._wiring.curves.length[conductor]
        if inward and min(s, whole - s) <= min(slack + thickest, length / 4):
            s = whole * (s > whole / 2)
        elif self._metal:
            s = self._at_foot(conductor, s)
        return *self._airward(conductor, s), direction

    def _at_foot(self, conductor: int, s: float) -> float:
        """The arc length `s`, or that of a foot within a radius of it. Where a wire runs through, that is ambiguous."""
        wiring, wire = self._wiring, self._wires[conductor]
        length, radius = wire.curve.length[0], wire.curve.start[3, 0]
        end = int(s > length / 2)
        node, apart = wiring.node[end, conductor], abs(end * length - s)
        if wiring.foot[node] < 0 or apart > min(radius, length / 4):
            return s
        if wiring.degree[node] > 1 and apart <= wiring.tolerance:
            raise KeyedError(
                f"is where {wire.name} passes through a plate; move it to one side, or draw a wire on each side "
                "and name one",
                "at",
            )
        return end * length

    def _as_drawn(self, place: Place) -> tuple[Curves, float]:
        """The curve of the wire as the user drew it, and the arc length of a place on it."""
        if place.at is None and place.wire is None:
            if self._default is None or isinstance(place, Load):
                raise KeyedError("is missing; say where, as in 'at: [x, y, z]' or 'wire: 2'", "at")
            place = self._default
        if place.wire is None and not isinstance(place.at, tuple) and len(self._names) > 1:
            raise KeyedError("is missing; say of which wire 'at' is a share, or give 'at: [x, y, z]'", "wire")
        wires = self._drawn if place.wire is None else self._names.find(place.wire)
        if isinstance(place.at, tuple):
            return self._wire_through(wires, rotation(self._motion.rotate) @ place.at + self._motion.shift)
        ends = list(accumulate(wire.curve.length[0] for wire in wires))
        share = 0.5 if place.at is None else place.at
        self._names.check_share(wires, share)
        s = share * ends[-1]
        index = min(bisect_left(ends, s), len(wires) - 1)
        curve = wires[index].curve
        return curve, float(min(max(s - ends[index] + curve.length[0], 0), curve.length[0]))

    def _wire_through(self, wires: list[Conductor], point: Array) -> tuple[Curves, float]:
        """The curve that passes through a point, and the arc length there. A junction is ambiguous, and refused."""
        pieces = Pieces(Curves.join([wire.curve for wire in wires]))
        along, distance = pieces.nearest(point)
        best = int(distance.argmin())
        wire = wires[pieces.owner[best]]
        if distance[best] > pieces.radius[best] + _ROUNDING * wire.curve.length[0]:
            raise KeyedError(
                f"is on no wire; the nearest is {wire.name}, {show_length(distance[best])} away", "at"
            )
        there = np.flatnonzero(distance <= distance[best] + _ROUNDING * pieces.radius[best])
        owners, first = np.unique(pieces.owner[there], return_index=True)
        lengths = np.array([wires[owner].curve.length[0] for owner in owners])
        s = along[there[first]]
        s = np.where(
            np.minimum(s, lengths - s)
            <= np.maximum(distance[best], np.minimum(pieces.radius[best], _ROUNDING * lengths)),
            lengths * (s > lengths / 2),
            s,
        )
        meeting = {identity(wires[owner]): wires[owner].name for owner in owners}
        if (2 - ((s == 0) | (s == lengths))).sum() > 2 and len(meeting) > 1:
            names = list(meeting.values() if len(set(meeting.values())) == len(meeting) else meeting)
            cause = f"is at a junction of {both(*names[:2])}; add 'wire' to say on which"
            raise KeyedError(cause, "at")
        return wires[owners[0]].curve, float(s[0])
