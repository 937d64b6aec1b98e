"""Make the wires as drawn into wires that meet exactly: find the junctions, and drop what is drawn twice."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frillsrc.arrays import Array
from mom.assembly.surface import STEEP, into_soil, lay_on_soil
from mom.assembly.survey import Survey
from mom.geometry.conductor import Conductor
from mom.geometry.curves import Curves
from mom.geometry.earth import Earth
from mom.geometry.metalwork import Metalwork
from mom.geometry.proximity import Pieces
from mom.geometry.wiring import Wiring
from mom.values.messages import KeyedError, both, first_of
from mom.values.quantities import show_length

# Ends are one point if they are within a radius and within this share of their wires: rounding, not intent.
_ROUNDING = 1e-3
# An end this near a wire's axis, in its radii, lies on it.
_ON_AXIS = 0.1
# A free end joins a wire out to its surface: one radius from its axis, with room for rounding.
_ON_SURFACE = 1.001
# In radii: a distance that is only the noise of the arithmetic.
_NOISE = 1e-6
# An end that moves by more than this share of its wire gets a warning.
_NOTICEABLE = 0.01
# A joint must leave each straight wire this share of its length, along the direction in which it was drawn.
_LEAST_KEPT = 0.25
# Rounds in which T-junctions follow wires whose own ends are T-junctions.
_MOST_SETTLING = 50


class _Tee(NamedTuple):
    """The ends, numbered as in `places`, that meet `wire` at arc length `s`."""

    ends: Array
    wire: int
    s: float


def join(
    wires: list[Conductor], grounded: bool, earth: Earth | None, metal: Metalwork | None = None
) -> tuple[Survey, list[str]]:
    """The joined wires, and a warning for whatever was changed beyond rounding."""
    is_soil = earth is not None and earth.model == "sommerfeld"
    survey = Survey(wires, grounded)
    curves, pieces, pairs = survey.curves, survey.pieces, survey.pairs
    ends = np.concatenate([curves.start, curves.end], axis=1)[:3]
    places, notes = ends.copy(), []
    tees: list[_Tee] = []
    if pairs.size:
        notes += _snap_to_wires(wires, curves, pieces, pairs, places, tees)
    settled = np.zeros(2 * len(wires), bool)
    meets_ground = grounded and _meets_ground(wires, curves, places)
    if is_soil and meets_ground:
        settled, laid = lay_on_soil(wires, curves, places)
        notes += laid
    if meets_ground:
        notes += _snap_to_ground(wires, curves, places, settled)
    cuts = _settle(wires, places, tees) if tees else []
    for index in _crushed(curves, places, np.arange(len(wires)))[:1]:
        cause = f"{wires[index].name} is too short to be joined to what its ends touch"
        raise KeyedError(f"{cause}; lengthen or remove it", "antenna")
    wires = list(wires)
    for index in np.flatnonzero((places != ends).reshape(6, -1).any(axis=0)):
        wires[index] = replace(
            wires[index], curve=wires[index].curve.stretched(places[:, index :: len(wires)])
        )
    survey = survey.of(_split_at_junctions(wires, cuts))
    if pairs.size:
        wires, duplicated = _without_duplicates(survey)
        survey, notes = survey.of(wires), notes + duplicated
        survey = survey.of(_merge_collinear(survey, metal))
    if is_soil:
        survey = survey.of(into_soil(survey.wires, survey.curves))
    elif grounded:
        wires, flat = _above_ground(survey, earth is None or earth.model == "mininec")
        survey, notes = survey.of(wires), notes + flat
    return survey, notes


def _meets_ground(wires: list[Conductor], curves: Curves, places: Array) -> bool:
    """Whether any end, as drawn or at `places`, is as low as the outer radius of the thickest wire."""
    thickest = max(curves.start[3].max(), *(wire.outer_radius for wire in wires))
    return bool(min(places[2].min(), curves.start[2].min()) <= thickest)


def _snap_to_wires(
    wires: list[Conductor],
    curves: Curves,
    pieces: Pieces,
    pairs: Array,
    places: Array,
    tees: list[_Tee],
) -> list[str]:
    """Move the wires' ends onto the ends and the wires that they touch, and return the warnings.

    `places` (3, 2n), all starts and then all ends, is changed in place. T-junctions are added to `tees`.
    """
    count, radius, length = len(wires), _twice(curves.start[3]), _twice(curves.length)
    own, piece = np.concatenate([pairs, pairs[::-1]], axis=1)
    starts, finishes = pieces.rank[own] == 0, pieces.is_last[own]
    end = np.concatenate([pieces.owner[own[starts]], pieces.owner[own[finishes]] + count])
    piece = np.concatenate([piece[starts], piece[finishes]])
    target = pieces.owner[piece]
    one, other = _twice(end), np.concatenate([target, target + count])
    apart = np.linalg.norm(places[:, one] - places[:, other], axis=0)
    meeting = apart <= np.minimum(
        np.maximum(radius[one], radius[other]), _ROUNDING * np.minimum(length[one], length[other])
    )
    # The shortest wire at an end sets what is rounding there, so that long wires do not meet across a short one.
    shortest = length.copy()
    np.minimum.at(shortest, one[meeting], length[other[meeting]])
    meeting &= apart <= _ROUNDING * np.minimum(shortest[one], shortest[other])
    # Ends that meet, directly or through others, move to the lowest-numbered of them: their leader.
    leader = np.arange(2 * count)
    while (leader[one[meeting]] != leader[other[meeting]]).any():
        np.minimum.at(leader, one[meeting], leader[other[meeting]])
        np.minimum.at(leader, other[meeting], leader[one[meeting]])
    places[:] = places[:, leader]
    # T-junctions: ends that touch another wire away from its ends.
    s, distance = pieces.axes.take(piece).closest(np.vstack([places[:, end], np.zeros(len(end))]))
    s += pieces.offset[piece]
    alone = np.bincount(leader)[leader[end]] == 1
    touching = distance <= radius[target] * np.where(alone, _ON_SURFACE, _ON_AXIS)
    touching &= np.minimum(s, length[target] - s) > np.maximum(
        2 * distance, _ROUNDING * np.minimum(length[target], length[end])
    )
    touching &= (leader[target] != leader[end]) & (leader[target + count] != leader[end])
    notes, done = [], set()
    taken: dict[int, list[float]] = {}
    for contact in sorted(np.flatnonzero(touching), key=distance.__getitem__):
        node, wire = leader[end[contact]], int(target[contact])
        if node in done and distance[contact] > _NOISE * radius[wire]:
            continue
        done.add(node)
        members = np.flatnonzero(leader == node)
        same = min(_ON_AXIS * radius[wire], _NOTICEABLE * length[members].min())
        along = next((cut for cut in taken.get(wire, ()) if abs(cut - s[contact]) <= same), float(s[contact]))
        before = places[:, members]
        places[:, members] = wires[wire].curve.point(along)[:3]
        inside = (
            f"{wires[end[contact] % count].name} ends inside {wires[wire].name}, "
            f"{show_length(distance[contact])} from its axis"
        )
        if _crushed(curves, places, members % count).size:
            places[:, members] = before
            notes.append(f"{inside}, but is too short to be joined to it there; lengthen or remove it")
            continue
        taken.setdefault(wire, []).append(along)
        tees.append(_Tee(members, wire, along))
        if distance[contact] > same:
            notes.append(f"{inside}, and is joined to it there")
    return first_of(notes)


def _twice(values: Array) -> Array:
    """The wires' values for their starts and again for their ends."""
    return np.concatenate([values, values])


def _crushed(curves: Curves, places: Array, wires: Array) -> Array:
    """Those of the straight `wires` that ends at `places` would reverse, or leave with little of their length."""
    kept = ((places[:, wires + len(curves)] - places[:, wires]) * curves.drift[:3, wires]).sum(axis=0)
    return wires[(kept < _LEAST_KEPT * curves.length[wires]) & (curves.rate[wires] == 0)]


def _snap_to_ground(wires: list[Conductor], curves: Curves, places: Array, settled: Array) -> list[str]:
    """Move the ends in `places` that stand within a radius of the ground onto it, and return the warnings.

    An end stays where it is if it is `settled`, or if another wire holds it up, as a short lead holds a thick mast.
    """
    notes, radius, length = [], _twice(curves.start[3]), _twice(curves.length)
    height, is_curved = np.abs(places[2]), _twice(curves.rate) > 0
    far = np.roll(places[2], len(wires))
    rise = far - places[2]
    stands = (height <= radius) & (is_curved | (rise > np.minimum(radius, STEEP * length)))
    descends = (rise < -_ROUNDING * length) | (far < -places[2])
    holds = np.where(is_curved, length < 2 * height, descends) | ((height > radius) & (rise <= radius))
    for end in np.flatnonzero(stands & (height > 0) & ~settled):
        if not places[2, end]:
            continue
        node = (places == places[:, end, None]).all(axis=0)
        if height[end] > _ROUNDING * min(radius[end], length[node].min()):
            if holds[node].any():
                continue
            notes.append(f"{wires[end % len(wires)].name} touches the ground, and is joined to it")
        places[2, node] = 0
    return first_of(notes)


def _settle(wires: list[Conductor], places: Array, tees: list[_Tee]) -> list[tuple[int, float]]:
    """Keep each T-junction on its wire, whose own ends may have moved. Returns each (wire, arc length) to cut."""
    cuts: set[tuple[int, float]] = set()
    for _ in range(_MOST_SETTLING):
        before, cuts = places.copy(), set()
        for members, wire, s in tees:
            curve, ends = wires[wire].curve, before[:, wire :: len(wires)]
            if (ends[:, 0] == ends[:, 1]).all() and not curve.rate[0]:
                continue
            drawn, curve = curve.point(s), curve.stretched(ends)
            along = s if curve.rate[0] else float(curve.closest(drawn)[0][0])
            places[:, members] = curve.point(along)[:3]
            if _ROUNDING**2 < along / curve.length[0] < 1 - _ROUNDING**2:
                cuts.add((wire, along))
        if np.allclose(places, before, rtol=1e-14, atol=0):
            break
    return sorted(cuts)


def _above_ground(survey: Survey, shorts: bool) -> tuple[list[Conductor], list[str]]:
    """Refuse wires that reach into the ground, and leave out those that lie in its plane."""
    wires, pieces = survey.wires, survey.pieces
    axes = pieces.axes
    heights = axes.take(np.arange(len(axes))[:, None]).point(np.arange(9) / 8 * axes.length[:, None])[2]
    noise = _NOISE * pieces.radius
    flat = (np.abs(heights).max(axis=1) <= noise) & shorts
    skimming = (heights.max(axis=1) < pieces.radius) & (axes.length > 2 * pieces.radius)
    grazing = ((heights[:, 0] <= noise) & (pieces.rank > 0)) | (heights[:, 1:-1] <= noise[:, None]).any(
        axis=1
    )
    buried = (heights.min(axis=1) < -noise) & ~flat
    for piece in np.flatnonzero(buried if buried.any() else (skimming | grazing) & ~flat)[:1]:
        fault = "is buried: it goes below" if buried[piece] else "lies on"
        lift = (pieces.radius - heights.min(axis=1)).max()
        raise KeyedError(
            f"{wires[pieces.owner[piece]].name} {fault} the ground at z = 0, and only the Sommerfeld model of real "
            "soil can solve that; if it is meant, use that ground ('ground: average' in YAML, GN 2 in a deck, High "
            f"Accuracy in EZNEC), and if not, raise the antenna by over {show_length(lift)}",
            "ground",
        )
    dropped = set(pieces.owner[flat])
    if len(dropped) == len(wires):
        raise KeyedError(
            "the antenna lies in the plane z = 0; raise it, as with 'move: [0, 0, 10]'", "ground"
        )
    notes = [
        f"{wires[index].name} lies in the ground plane, which shorts it, and is left out"
        for index in sorted(dropped)
    ]
    return [wire for index, wire in enumerate(wires) if index not in dropped], first_of(notes)


def _split_at_junctions(wires: list[Conductor], cuts: list[tuple[int, float]]) -> list[Conductor]:
    """The wires, cut at each (wire, arc length) of `cuts`."""
    by_wire: dict[int, list[float]] = {}
    for index, s in sorted(cuts):
        by_wire.setdefault(index, [0.0]).append(s)
    parts = []
    for index, wire in enumerate(wires):
        if index not in by_wire:
            parts.append(wire)
            continue
        bounds = np.array([*by_wire[index], wire.curve.length[0]])[:, None]
        parts += [replace(wire, curve=wire.curve.part(*bounds[i : i + 2])) for i in range(len(bounds) - 1)]
    return parts


def _without_duplicates(survey: Survey) -> tuple[list[Conductor], list[str]]:
    """Of wires that run between the same nodes by the same way, only the thickest."""
    wires, curves = survey.wires, survey.curves
    middle, radius = curves.point(curves.length / 2)[:3].T, curves.start[3]
    nodes = np.sort(survey.wiring.node, axis=0).T.tolist()
    between: dict[tuple[int, ...], list[int]] = {}
    duplicates = {}
    for index in np.argsort(-radius, kind="stable").tolist():
        others = between.setdefault(tuple(nodes[index]), [])
        twins = [
            other
            for other in others
            if np.linalg.norm(middle[index] - middle[other]) < _ON_AXIS * radius[other]
        ]
        if twins:
            duplicates[index] = (
                f"{both(wires[twins[0]].name, wires[index].name)} coincide; only one of them is used there"
            )
        else:
            others.append(index)
    return [wire for index, wire in enumerate(wires) if index not in duplicates], first_of(
        list(duplicates.values())
    )


def _merge_collinear(survey: Survey, metal: Metalwork | None) -> list[Conductor]:
    """Straight wires of one cross-section that only continue each other, as one; but not across a plate."""
    wires, wiring = survey.wires, survey.wiring
    on_plate = np.zeros(wiring.node.shape, bool)
    if metal:
        rings = wiring.points.reshape(4, -1)
        on_plate = (metal.nearest(rings[:3].T, rings[3])[0] <= _ON_AXIS * rings[3]).reshape(2, -1)
    merged, used = [], set()
    for index, wire in enumerate(wires):
        if index in used:
            continue
        used.add(index)
        tips = [(0, index), (1, index)]
        for side in (1, 0) if not wire.curve.rate[0] else ():
            while (onward := wiring.onward(*tips[side])) and onward[1] not in used:
                further, other = (1 - onward[0], onward[1]), wires[onward[1]]
                if (
                    other.curve.rate[0]
                    or on_plate[onward]
                    or other.cross_section != wire.cross_section
                    or not _are_collinear(wiring, tips[1 - side], onward, further)
                ):
                    break
                used.add(onward[1])
                tips[side] = further
        if tips != [(0, index), (1, index)]:
            names = dict.fromkeys(wires[curve].name for _, curve in tips)
            start, end = (wiring.points[:, tip[0], tip[1], None] for tip in tips)
            wire = replace(wire, name=" to ".join(names), curve=Curves.between(start, end))
        merged.append(wire)
    return merged


def _are_collinear(wiring: Wiring, *ends: tuple[int, int]) -> bool:
    """Whether the second of three (end, curve) lies on the straight line between the others."""
    first, middle, last = (wiring.points[:, end, curve] for end, curve in ends)
    chord, arm = last - first, middle - first
    share = float(arm @ chord) / max(float(chord @ chord), 1e-300)
    off = arm - share * chord
    return bool(
        0 < share < 1
        and off @ off
        < min(_ON_AXIS * middle[3], _ROUNDING * min(share, 1 - share) * (chord @ chord) ** 0.5) ** 2
    )
