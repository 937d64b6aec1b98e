"""A deck's segments. They only place things: sources, loads, junctions and changes of stock."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from frillsrc.arrays import Array
from mom.formats.nec.cards import Card
from mom.formats.nec.geometry import DeckWire
from mom.formats.nec.sizes import MOST_SEGMENTS
from mom.geometry.curves import Curves
from mom.geometry.wiring import same_point
from mom.values.errors import ProblemError

# NEC joins segment ends that are within this share of a segment.
JOINED = 1e-3
_NEIGHBOURS = 4

Keys = dict[str, Any]


class Segments:
    """All segments in the deck's order. `stock` holds each one's material, insulation and loading."""

    def __init__(self, wires: list[DeckWire], source: str) -> None:
        counts = np.array([wire.segments for wire in wires], np.intp)
        if counts.sum() > MOST_SEGMENTS:
            raise ProblemError(
                f"{source}: has over {MOST_SEGMENTS:,} segments; use fewer, since they only place things"
            )
        self._wires, self._first = list(wires), np.cumsum(counts) - counts
        self._wire = np.repeat(np.arange(len(wires)), counts)
        self._tags = np.array([float(wire.tag) for wire in wires])[self._wire]
        self._stocks: list[Keys] = [{}]
        self._stock = np.zeros(counts.sum(), np.intp)
        self._cuts = self._junctions(counts)
        self._runs: list[tuple[int, int, str]] = []

    def _junctions(self, counts: Array) -> set[int]:
        """Close the gaps that NEC bridges, and return the segments that start where two wires cross at their ends."""
        wires = self._wires
        if len(wires) < 2:
            return set()
        owner = np.arange(len(wires)).repeat(counts + 1)
        rank = np.arange(len(owner)) - (self._first + np.arange(len(wires)))[owner]
        curves = Curves.join([wire.curve for wire in wires]).take(owner)
        step = curves.length / counts[owner]
        points, tangents = curves.point(rank * step)[:3].T, curves.tangent(rank * step)[:3].T
        inner = (rank > 0) & (rank < counts[owner])
        # Nothing is to be done if points that are at all near each other are ends of wires, and exactly equal.
        cluster = same_point(points.T, JOINED * step.max())
        member = np.empty(len(cluster), np.intp)
        member[cluster] = np.arange(len(cluster))
        if (points == points[member[cluster]]).all() and not (np.bincount(cluster)[cluster[inner]] > 1).any():
            return set()
        from scipy.spatial import KDTree

        place = same_point(points.T, 0.0)
        distinct = np.empty((place.max() + 1, 3))
        distinct[place] = points
        distance, other = KDTree(distinct).query(points, list(range(1, min(_NEIGHBOURS, len(distinct)) + 1)))
        finest = np.full(len(distinct), np.inf)
        np.minimum.at(finest, place, step)
        leader = np.where(
            distance <= JOINED * np.minimum(step[:, None], finest[other]), other, len(distinct)
        ).min(axis=1)
        anchor = np.full(len(distinct), -1)
        for chosen in (~inner, curves.rate > 0, inner):
            anchor[leader[chosen]] = np.flatnonzero(chosen)
        anchor = anchor[leader]
        for index in np.unique(owner[~inner & (points != points[anchor]).any(axis=1)]):
            ends = points[anchor[self._first[index] + index + np.array([0, counts[index]])]].T
            if not wires[index].curve.rate[0] and np.ptp(ends, axis=1).any():
                wires[index] = replace(wires[index], curve=wires[index].curve.stretched(ends))
        crossing = inner & (np.abs((tangents * tangents[anchor]).sum(axis=1)) < 0.999)
        crossing[anchor[crossing]] = True
        return set((self._first[owner] + rank)[crossing].tolist())

    def _tagged(self, card: Card, tag: int) -> Array:
        numbers = np.flatnonzero(self._tags == tag) if tag else np.arange(len(self._tags))
        if not self._wires:
            raise card.fault("acts only on wires, and the deck has none; remove it")
        if not numbers.size:
            raise card.fault(f"no wire has the tag {tag}; name one that the geometry defines")
        return numbers

    def position(self, card: Card, tag_field: int, field: int | None = None) -> float:
        """Where the card's tag and segment are, in segments from the start of the first wire."""
        field = tag_field + 1 if field is None else field
        numbers = self._tagged(card, card.whole(tag_field))
        if card.text(field).endswith("%"):
            share = replace(card, fields=[*card.fields[:field], card.text(field)[:-1]]).number(field) / 100
            along = share * len(numbers)
            number = min(max(math.ceil(along), 1), len(numbers)) if 0 <= share <= 1 else 0
            # Between two segments of one wire, as at 50 % of an even number, the place is that very point.
            if (
                number == along < len(numbers)
                and self._wire[numbers[number]] == self._wire[numbers[number - 1]]
            ):
                return float(numbers[number])
        else:
            number = card.whole(field)
        if not 1 <= number <= len(numbers):
            raise card.fault(f"there is no segment {card.text(field)[:20] or 0}; give 1 to {len(numbers)}")
        return float(numbers[number - 1]) + 0.5

    def between(self, card: Card) -> list[float]:
        """The positions of the range of segments of an LD card."""
        numbers = self._tagged(card, card.whole(1)) + 0.5
        given = [field for field in (2, 3) if card.text(field).endswith("%") or card.whole(field)]
        if not given:
            return numbers.tolist()
        # NEC reads a range that runs past the wire's end up to that end.
        first = self.position(card, 1, 2) if 2 in given else numbers[0]
        beyond = 3 in given and not card.text(3).endswith("%") and card.whole(3) > len(numbers)
        last = numbers[-1] if beyond else self.position(card, 1, given[-1])
        if last < first:
            raise card.fault("its last segment comes before its first; swap them")
        return [first] if first == last else numbers[(numbers >= first) & (numbers <= last)].tolist()

    def outline(self, position: float) -> Array:
        """(2, 3): the ends of one segment's length of wire about `position`."""
        index = self._wire[int(position)]
        wire, along = self._wires[index], position - self._first[index]
        return wire.curve.point(wire.step * (along + np.array([-0.5, 0.5])))[:3].T

    def step(self, position: float) -> float:
        return self._wires[self._wire[int(position)]].step

    def restock(self, positions: list[float], change: Callable[[Keys, float], Keys]) -> None:
        """Give these segments the stock that `change` makes of theirs and of their length."""
        numbers = np.array(positions).astype(np.intp)
        kinds: dict[tuple[int, int], int] = {}
        self._stock[numbers] = [
            kinds.setdefault(kind, len(self._stocks) + len(kinds))
            for kind in zip(self._wire[numbers].tolist(), self._stock[numbers].tolist(), strict=True)
        ]
        self._stocks += [change(self._stocks[stock], self._wires[wire].step) for wire, stock in kinds]

    def wires(self) -> list[tuple[Keys, int]]:
        """The keys of each wire of the problem file, and its line."""
        changes = (
            np.flatnonzero((self._wire[1:] != self._wire[:-1]) | (self._stock[1:] != self._stock[:-1])) + 1
        )
        bounds = list(pairwise(sorted({0, len(self._wire), *changes.tolist(), *self._cuts})))
        total, seen = Counter(self._tags[start] for start, _ in bounds), Counter[int]()
        entries = []
        for start, stop in bounds:
            wire, offset = self._wires[self._wire[start]], self._first[self._wire[start]]
            seen[wire.tag] += 1
            name = f"wire {wire.tag}" + (f".{seen[wire.tag]}" if total[wire.tag] > 1 else "")
            curve = (
                wire if stop - start == wire.segments else wire.part(start - offset, stop - offset)
            ).curve
            entries.append(({"name": name, **_shape(curve), **self._stocks[self._stock[start]]}, wire.line))
            self._runs.append((start, stop, name))
        return entries

    def place(self, position: float) -> Keys:
        """The keys of the gap of one segment about `position`. `wires` must have been called."""
        start, stop, name = next(run for run in self._runs if position < run[1] or run is self._runs[-1])
        return {"wire": name, "at": (position - start) / (stop - start), "width": self.step(position)}


def _shape(curve: Curves) -> Keys:
    start, radius = curve.start[:3, 0].tolist(), float(curve.start[3, 0])
    if not curve.rate[0]:
        return {"from": start, "to": curve.end[:3, 0].tolist(), "radius": radius}
    centre, axis, angle, rise = curve.screw()
    keys = {"centre": centre.tolist(), "axis": axis.tolist(), "from": start}
    if abs(rise) < 1e-9 * curve.length[0]:
        return {"arc": keys | {"angle": min(math.degrees(angle), 360)}, "radius": radius}
    turns = angle / (2 * math.pi)
    hand = {"axis": (-axis).tolist(), "left_handed": True} if rise < 0 else {}
    return {"helix": keys | {"turns": turns, "pitch": abs(rise) / turns} | hand, "radius": radius}
