"""The geometry cards of a deck, its wires with their tags and segments, and its patches."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from frillsrc.arrays import Array
from mom.formats.nec.cards import Card
from mom.formats.nec.catenaries import catenary_corners
from mom.formats.nec.helices import read_helix
from mom.formats.nec.patches import Patches
from mom.formats.nec.sizes import segment_count, size
from mom.formats.nec.tapers import BOTH_LENGTHS, RATIO, segment_ends
from mom.geometry.curves import Curves, Point
from mom.parts.antennas.wires import MOST_WIRES
from mom.parts.motion import rotation
from mom.values.errors import ProblemError
from mom.values.unit_names import METRES

# With segments that turn by more, an arc or a helix is meant as the polygon that NEC makes of it.
_SMOOTH_TURN = math.radians(30.001)
# A GS card without a scale may name a unit in its first field.
_SCALES = {1: METRES["ft"], 2: METRES["in"]}


@dataclass(frozen=True)
class DeckWire:
    """A wire of equal `segments`, made on `line`."""

    tag: int
    segments: int
    curve: Curves
    line: int

    @property
    def step(self) -> float:
        return float(self.curve.length[0]) / self.segments

    def moved(self, matrix: Array, shift: list[float], increment: int) -> DeckWire:
        return replace(self, tag=self.tag and self.tag + increment, curve=self.curve.moved(matrix, shift))

    def part(self, first: int, stop: int) -> DeckWire:
        """Its segments from `first`, counted from 0, to before `stop`."""
        curve = self.curve.part(*self.step * np.array([[first], [stop]]))
        return replace(self, segments=stop - first, curve=curve)


class Geometry:
    """Collects `wires` and `patches`, card by card."""

    CARDS = ("GW", "GC", "GA", "GH", "CW", "GM", "GR", "GX", "GS", *Patches.CARDS)

    def __init__(self, notes: list[str]) -> None:
        self.wires: list[DeckWire] = []
        self.patches = Patches()
        self._notes = notes
        self._tapered: Card | None = None
        self._is_nec4 = False

    def read(self, card: Card) -> None:
        if card.name in Patches.CARDS:
            self._close_taper()
            self.patches.read(card)
            return
        self.patches.close()
        if card.name != "GC":
            self._close_taper()
        getattr(self, f"_{card.name.lower()}")(card)

    def close(self) -> None:
        self.patches.close()
        self._close_taper()

    def _close_taper(self) -> None:
        if self._tapered:
            raise self._tapered.fault("the radius is zero or missing and no GC card follows; give the radius")

    def _room(self, card: Card, more: float) -> None:
        if len(self.wires) + more > MOST_WIRES:
            raise card.fault(f"makes over {MOST_WIRES:,} wires; simplify the model")

    def _is_empty(self, card: Card) -> bool:
        """NEC makes nothing of a wire without segments, which is how decks switch one off."""
        if card.whole(1):
            return False
        self._notes.append(
            f"line {card.line}: wire {card.whole(0)} has no segments and is left out, as in NEC"
        )
        return True

    def _polyline(self, card: Card, points: Array, radii: Array | float) -> None:
        self._room(card, len(points) - 1)
        for (start, end), radius in zip(
            pairwise(points), np.broadcast_to(radii, len(points) - 1), strict=True
        ):
            self._line(card, start, end, radius, 1)

    def _line(self, card: Card, start: Point, end: Point, radius: float, segments: int) -> None:
        size(card, math.dist(start, end), "length")
        curve = Curves.line(start, end, size(card, radius, "radius"))
        self.wires.append(DeckWire(card.whole(0), segments, curve, card.line))

    def _gw(self, card: Card) -> None:
        if card.extra(9):
            raise card.fault("has more than nine fields; look for decimal commas or a stray space")
        if not (radius := card.number(8)):
            self._tapered = card
        elif not self._is_empty(card):
            start, end, segments = card.numbers(2, 3), card.numbers(5, 3), segment_count(card)
            self._room(card, 1)
            self._line(card, start, end, radius, segments)

    def _gc(self, card: Card) -> None:
        wire, self._tapered = self._tapered, None
        if wire is None:
            raise card.fault("must follow a GW card of zero radius; move or remove it")
        if card.whole(0) != BOTH_LENGTHS and self._is_empty(wire):
            return
        self._is_nec4 |= card.whole(0) != RATIO
        start, end = np.reshape(wire.numbers(2, 6), (2, 3))
        shares = segment_ends(card, wire, size(wire, math.dist(start, end), "length"))
        first, last = (size(card, radius, "radius") for radius in card.numbers(3, 2))
        self._polyline(wire, start + np.outer(shares, end - start), _radii(first, last, len(shares) - 1))

    def _cw(self, card: Card) -> None:
        self._is_nec4 = True
        if not self._is_empty(card):
            self._polyline(card, catenary_corners(card), card.number(8))

    def _turning(self, card: Card, curve: Curves) -> None:
        self._room(card, 1)
        count, length = segment_count(card), curve.length[0]
        if curve.rate[0] * length / count <= _SMOOTH_TURN:
            self.wires.append(DeckWire(card.whole(0), count, curve, card.line))
        else:
            self._polyline(card, curve.point(np.linspace(0, length, count + 1))[:3].T, curve.start[3, 0])

    def _ga(self, card: Card) -> None:
        if self._is_empty(card):
            return
        reach, first, last, radius = card.numbers(2, 4)
        if not 1e-6 < abs(last - first) <= 360.00001:
            raise card.fault("the arc must turn by more than 0 and at most 360 degrees; check its angles")
        size(card, abs(reach), "arc's radius")
        start = reach * np.array([math.cos(math.radians(first)), 0, math.sin(math.radians(first))])
        angle = math.radians(max(-360, min(last - first, 360)))
        self._turning(card, Curves.arc((0, 0, 0), (0, -1, 0), start, angle, size(card, radius, "radius")))

    def _gh(self, card: Card) -> None:
        if self._is_empty(card):
            return
        helix, is_nec4 = read_helix(card, self._is_nec4)
        self._is_nec4 |= is_nec4
        if helix.is_uniform:
            self._turning(card, helix.curve())
        else:
            count = segment_count(card)
            self._polyline(card, helix.corners(count), _radii(*helix.wire, count))

    def _repeat(
        self,
        card: Card,
        wires: list[DeckWire],
        copies: int,
        matrix: Array,
        shift: list[float],
        increment: int,
    ) -> None:
        self._room(card, copies * max(len(wires), 1))
        self.patches.repeat(card, copies, matrix, shift)
        for _ in range(copies):
            wires = [wire.moved(matrix, shift, increment) for wire in wires]
            self.wires += wires

    def _from_tag(self, card: Card) -> list[int]:
        """The wires from a GM card's tag on. 4nec2 writes a range as first.last, with three digits for the last."""
        tags, marker = [wire.tag for wire in self.wires], card.number(8)
        first, last = int(marker + 1e-6), round(marker % 1 * 1000) % 1000
        if first and first not in tags:
            raise card.fault(f"no wire has the tag {first}; name one that is defined above")
        start = tags.index(first) if first else 0
        return [index for index in range(start, len(tags)) if not last or first <= tags[index] <= last]

    def _split(self, card: Card, tag: int, number: int, after: bool) -> int:
        """Start a wire before or `after` this segment of a tag, and return its index. 0 is the tag's first or last."""
        own = [index for index, wire in enumerate(self.wires) if tag in (0, wire.tag)]
        if not own:
            raise card.fault(f"no wire has the tag {tag}; name one that is defined above")
        ends = np.cumsum([self.wires[index].segments for index in own])
        number = number or (int(ends[-1]) if after else 1)
        if not 1 <= number <= ends[-1]:
            raise card.fault(f"tag {tag} has no segment {number}; give 1 to {ends[-1]}")
        rank = int(np.searchsorted(ends, number))
        index, wire = own[rank], self.wires[own[rank]]
        before = number - int(ends[rank]) + wire.segments - (not after)
        if 0 < before < wire.segments:
            self.wires[index : index + 1] = wire.part(0, before), wire.part(before, wire.segments)
        return index + (before > 0)

    def _in_range(self, card: Card) -> list[int]:
        """The wires of NEC-4's range on a GM card: from one tag and segment to another, or to the end."""
        self._is_nec4 = True
        start = self._split(card, card.whole(8), card.whole(9), after=False)
        stop = self._split(card, card.whole(10), card.whole(11), after=True)
        if stop <= start:
            raise card.fault("its range ends before it starts; swap fields 9 and 10 with 11 and 12")
        chosen = list(range(start, stop))
        if chosen != self._from_tag(card):
            self._notes.append(
                f"line {card.line}: GM acts on its range of segments, as in NEC-4; NEC-2 would take all wires "
                f"from tag {card.whole(8)} on"
            )
        return chosen

    def _gm(self, card: Card) -> None:
        chosen = self._in_range(card) if _has_range(card) else self._from_tag(card)
        matrix, shift = rotation(tuple(card.numbers(2, 3))), card.numbers(5, 3)
        if self.patches.drawn and len(chosen) < len(self.wires):
            self._notes.append(
                f"line {card.line}: GM acts on some of the wires but on all patches above it, as in NEC-2; "
                "draw those that should stay after it"
            )
        if copies := max(card.whole(1), 0):
            self._repeat(card, [self.wires[index] for index in chosen], copies, matrix, shift, card.whole(0))
            return
        self.patches.move(matrix, shift)
        for index in chosen:
            self.wires[index] = self.wires[index].moved(matrix, shift, card.whole(0))

    def _gr(self, card: Card) -> None:
        if (count := card.whole(1)) < 1:
            raise card.fault("needs the number of occurrences, 1 or more, in field 2")
        self._repeat(
            card, list(self.wires), count - 1, rotation((0, 0, 360 / count)), [0.0] * 3, card.whole(0)
        )

    def _gx(self, card: Card) -> None:
        flags, increment = f"{card.whole(1):03d}", card.whole(0)
        if len(flags) != 3 or set(flags) - {"0", "1"}:
            raise card.fault(f"field 2 is {flags[:12]}; give three digits of 0 or 1, as in 010")
        for axis in (2, 1, 0):
            if flags[axis] == "1":
                self._repeat(
                    card, list(self.wires), 1, np.diag(1.0 - 2 * (np.arange(3) == axis)), [0.0] * 3, increment
                )
                increment *= 2

    def _gs(self, card: Card) -> None:
        first, last, factor = card.whole(0), card.whole(1), card.number(2)
        factor = size(card, factor or (0.0 if last else _SCALES.get(first, 0.0)), "scale")
        if not 0 < first <= last:
            self.patches.scale(card, factor)
        for index, wire in enumerate(self.wires):
            if not 0 < first <= last or first <= wire.tag <= last:
                size(card, factor * wire.curve.length[0], "scaled length")
                self.wires[index] = replace(wire, curve=wire.curve.scaled(factor))


def _radii(first: float, last: float, count: int) -> Array | float:
    """The radii of segments that taper by a constant ratio. Equal ones are exactly equal, so that they merge."""
    return first if first == last else np.geomspace(first, last, count)


def _has_range(card: Card) -> bool:
    """Whether the fields after NEC-2's last one on a GM card are NEC-4's range, and not a remark."""
    try:
        return any(card.numbers(9, 3))
    except ProblemError:
        return False
