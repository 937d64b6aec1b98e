"""Checks of wires and ports that are close to plates."""

from __future__ import annotations

import math

import numpy as np

from frillsrc.arrays import Array
from mom.assembly.feet import ON_PLATE, TOUCHING
from mom.geometry.conductor import Conductor
from mom.geometry.curves import Curves
from mom.geometry.metalwork import Metalwork
from mom.geometry.polygons import norm, onto_segments
from mom.geometry.ports import Port
from mom.geometry.proximity import Chords
from mom.geometry.wiring import Wiring
from mom.values.messages import KeyedError, first_of
from mom.values.quantities import show_length

# A wire must leave a plate at this many degrees or more.
_GRAZING = 5
# In radii: a wire runs beside a plate if it stays within the first of it for the length of the second.
_BESIDE, _RUN = 3.0, 6.0
# A free end nearly meets a plate within `_BESIDE` radii, or this share of its wire.
_NEAR_MISS_SHARE = 1e-3
# A flush coax needs flat metal out to this many outer radii, and keeps as many radii from other feet.
_FLANGE = 1.2


def check_clearance(wires: list[Conductor], wiring: Wiring, metal: Metalwork) -> list[str]:
    """Refuse wires that lie in a plate or skim it. Warn of those that run beside one, or nearly end on one."""
    curves, sine = wiring.curves, math.sin(math.radians(_GRAZING))
    radius, length = curves.start[3], curves.length
    near_miss = np.maximum(_BESIDE * radius, _NEAR_MISS_SHARE * length)

    def away(s: Array, reach: Array) -> tuple[Array, Array]:
        return metal.nearest(curves.point(s)[:3].T, reach)[:2]

    def refuse(wire: int, plate: int) -> KeyedError:
        return KeyedError(
            f"{wires[wire].name} lies in {metal.plates[plate].name} or skims it; keep its axis more than its radius "
            f"({show_length(radius[wire])}) from the metal, or let it leave at {_GRAZING} degrees or more",
            "antenna",
        )

    # An end that touches metal must be clear of it after the `rise`. The rest of the wire is clear all along.
    gaps, facing = np.array([away(end * length, near_miss) for end in (0, 1)]).transpose(1, 0, 2)
    rise = np.where(gaps <= TOUCHING * radius, np.minimum(radius / sine, length / 2), 0.0)
    marks = np.array([rise[0], length - rise[1]])
    for end in (0, 1):
        distance, plate = away(marks[end], radius)
        for wire in np.flatnonzero(distance * TOUCHING < sine * rise[end]):
            raise refuse(int(wire), plate[wire])
    rest = np.flatnonzero(marks[1] > marks[0])
    chords = Chords(curves.take(rest).part(*marks[:, rest]))
    owner = rest[chords.owner]
    distance, plate, spot = metal.approach(chords.ends, _BESIDE * chords.radius)
    for chord in np.flatnonzero(distance * TOUCHING < chords.radius):
        raise refuse(owner[chord], plate[chord])
    closest = marks[0, owner] + chords.marks[:, 0] + norm(spot - chords.ends[:, 0])
    is_beside = _stays_near(curves.take(owner), closest, metal) & (distance < _BESIDE * chords.radius)
    beside = {
        owner[chord]: f"{wires[owner[chord]].name} runs beside {metal.plates[plate[chord]].name}, only "
        f"{distance[chord] / chords.radius[chord]:.2g} radii from it; the crowding of its current toward the "
        "metal is not modelled, so the result is less sure than its estimate"
        for chord in sorted(np.flatnonzero(is_beside), key=lambda chord: -distance[chord])
    }
    is_stub = (wiring.foot[wiring.node] >= 0).any(axis=0) & (length < 2 * near_miss)
    missing = [
        f"{wires[wire].name} ends {show_length(gaps[end, wire])} from {metal.plates[int(facing[end, wire])].name} "
        "but is not joined to it; end it on the metal if it should be"
        for end, wire in np.argwhere(wiring.free & (gaps < near_miss) & ~is_stub)
        if wire not in beside
    ]
    return first_of(list(beside.values())) + first_of(missing)


def _stays_near(curves: Curves, s: Array, metal: Metalwork) -> Array:
    """Whether each wire is still beside metal a run before or after the arc length `s`."""
    radius, stays = curves.start[3], np.zeros(len(curves), bool)
    for there in (s - _RUN * radius, s + _RUN * radius):
        distance = metal.nearest(curves.point(there)[:3].T, _BESIDE * radius)[0]
        stays |= (there >= 0) & (there <= curves.length) & (distance < _BESIDE * radius)
    return stays


def check_outside(point: Array, radius: float, is_end: bool, metal: Metalwork) -> None:
    """Refuse a port at a `point` of a wire as drawn that is inside a solid. An end may be sunk by its radius."""
    depth, solid = metal.depth(point[None])
    if depth[0] > radius * (TOUCHING if is_end else ON_PLATE):
        raise KeyedError(
            f"is inside {metal.solids[solid[0]][0].name}, where the wire is one with the metal; move it out to the "
            "surface, or move the wire: a driven or insulated element needs to clear the boom",
            "at",
        )


def check_aperture(port: Port, outer: float, wiring: Wiring, metal: Metalwork, key: str) -> None:
    """Refuse, at `key`, a coax that does not fit the plate in which it lies, or that reaches any other."""
    (ring, axis), end = wiring.frame(port), wiring.end_at(port)
    centre, fault = ring[:3], f"the coax (outer radius {show_length(outer)})"
    number = -1 if end is None else wiring.foot[wiring.node[end, port.conductor]]
    if number < 0 or wiring.feet[number].normal is None:
        room, name = metal.room(centre, axis, outer)
        if outer >= room:
            raise KeyedError(f"{fault} reaches {name}; {_cure(room, ring[3])}", key)
        return
    plate = metal.plates[metal.nearest(centre[None], ring[3])[1][0]]
    rooms: list[tuple[float, str]] = [
        (norm(onto_segments(centre, metal.borders(plate)) - centre).min(), "an edge"),
        *(
            (float(norm(foot.centre - centre)) - _FLANGE * foot.radius, "another wire's foot")
            for foot in wiring.feet
            if foot is not wiring.feet[number] and abs(plate.height(foot.centre)) <= metal.tolerance
        ),
    ]
    room, what = min(rooms)
    if _FLANGE * outer > room + metal.tolerance:
        raise KeyedError(f"{fault} is too near {what} on {plate.name}; {_cure(room / _FLANGE, ring[3])}", key)


def _cure(largest: float, inner: float) -> str:
    size = f"keep that radius below {show_length(largest)}, " if largest > inner else ""
    return f"{size}move the feed away, or use a gap ('type: gap')"
