"""Join wires to plates: end them there exactly, cut those that pass through, and drop what is inside a solid."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from frillsrc.arrays import Array
from mom.assembly.survey import Survey
from mom.geometry.conductor import Conductor
from mom.geometry.curves import Curves
from mom.geometry.metalwork import Metalwork
from mom.geometry.plates import Foot, Plate
from mom.geometry.polygons import inset, norm, onto_segments
from mom.geometry.proximity import Chords
from mom.values.messages import KeyedError, both, first_of
from mom.values.quantities import show_length

# In its radii: the room that a foot needs on a face. Any nearer to an edge, it stands on that edge.
FOOT_ROOM = 1.5
# In radii: an end this near a plate is on it, whatever else holds it.
ON_PLATE = 0.1
# A wire touches a plate out to its surface: one radius from its axis, with room for rounding.
TOUCHING = 1.001
# In radii: a wire that brushes an edge this near a foot of its own gets no second one.
_SAME_CONTACT = 3.0
# A wire heads for a plate if it closes in by more than this for each metre.
_HEADING = 0.01
_NEWTON_STEPS = 4


def attach(survey: Survey, metal: Metalwork, grounded: bool) -> tuple[Survey, list[Foot], list[str]]:
    """The wires as they meet the plates, their feet, and a warning for whatever was changed beyond rounding."""
    survey = survey.of(_with_nodes_at(survey, _touching_ends(survey, metal)))
    wires, notes = _cut(survey, metal)
    survey = survey.of(wires)
    places, radius, names = _nodes(survey)
    distance, which, spots = metal.nearest(places, radius)
    feet, owners, moves = [], [], []
    for node in np.flatnonzero((distance <= survey.wiring.tolerance) & ~survey.wiring.on_surface):
        plate = metal.plates[which[node]]
        foot = _foot(spots[node], float(radius[node]), plate, metal)
        if (step := float(norm(foot.centre - places[node]))) > TOUCHING * foot.radius:
            moves.append(
                f"{names[node]} ends within {FOOT_ROOM:g} radii of an edge on {plate.name}, and is moved by "
                f"{show_length(step)} onto it"
            )
        places[node] = foot.centre
        if not (grounded and foot.centre[2] <= metal.tolerance):
            feet.append(foot)
            owners.append(names[node])
    _check_apart(feet, owners, metal.tolerance)
    return survey.of(_with_nodes_at(survey, places)), feet, notes + first_of(moves)


def _nodes(survey: Survey) -> tuple[Array, Array, list[str]]:
    """Of each node: its place (3,), and the radius and the name of its thickest wire."""
    rings, node = survey.wiring.points.reshape(4, -1), survey.wiring.node.ravel()
    order = np.argsort(-rings[3], kind="stable")
    thickest = order[np.unique(node[order], return_index=True)[1]]
    names = [survey.wires[end % len(survey.wires)].name for end in thickest]
    return rings[:3, thickest].T.copy(), rings[3, thickest], names


def _with_nodes_at(survey: Survey, places: Array) -> list[Conductor]:
    """The wires, with their nodes moved to `places` (nodes, 3)."""
    wiring, wires = survey.wiring, list(survey.wires)
    ends = places[wiring.node].transpose(2, 0, 1)
    for index in np.flatnonzero(
        (np.abs(ends - wiring.points[:3]) > 1e-9 * wiring.tolerance).any(axis=(0, 1))
    ):
        wire = wires[index]
        if (
            not wire.curve.rate[0]
            and np.diff(ends[:, :, index])[:, 0] @ wire.curve.drift[:3, 0] <= wiring.tolerance
        ):
            raise KeyedError(
                f"{wire.name} is too short to be joined to the plate that it touches; lengthen or remove it",
                "antenna",
            )
        wires[index] = replace(wire, curve=wire.curve.stretched(ends[:, :, index]))
    return wires


def _touching_ends(survey: Survey, metal: Metalwork) -> Array:
    """(nodes, 3): the nodes, with those that touch a plate moved onto it.

    One stays where it is if a wire holds it off the plate, as a short lead holds a thick mast.
    """
    wiring, (places, radius, _) = survey.wiring, _nodes(survey)
    distance, _, spots = metal.nearest(places, TOUCHING * radius)
    node, length = wiring.node, wiring.curves.length
    closing = ((spots - places)[node] * wiring.outward[:3].transpose(1, 2, 0)).sum(axis=-1)
    is_lead = (wiring.degree[node] > 1) | (
        (length <= 2 * radius[node]) & (distance[node[::-1]] < distance[node])
    )
    is_held = metal.depth(places)[0] > 0
    is_held[node[is_lead & (closing > _HEADING * distance[node])]] = True
    reach = np.where(is_held, ON_PLATE * wiring.thinnest, TOUCHING * radius)
    return np.where(((distance <= reach) & ~wiring.on_surface)[:, None], spots, places)


def _cut(survey: Survey, metal: Metalwork) -> tuple[list[Conductor], list[str]]:
    """The wires, cut where they pass through plates and without their parts inside solids; and warnings."""
    crossings, parts, notes = _crossings(survey, metal), [], []
    for index, wire in enumerate(survey.wires):
        if index not in crossings:
            parts.append(wire)
            continue
        curve, cuts = wire.curve, sorted(crossings[index])
        marks = np.array([0.0, *(s for s, _ in cuts), curve.length[0]])
        points = curve.point(marks)[:3].T
        points[1:-1] = metal.nearest(points[1:-1], 2 * curve.start[3, 0])[2]
        for first, last in pairwise(range(len(marks))):
            part = curve.part(marks[[first]], marks[[last]]).stretched(points[[first, last]].T)
            parts.append(replace(wire, curve=part))
        if wire.outer_radius:
            notes.append(
                f"{wire.name} passes through {cuts[0][1]} and is joined to it, in spite of its insulation; "
                "if it should not be, let it clear the metal"
            )
    curves = Curves.join([part.curve for part in parts])
    depth, solid = metal.depth(curves.point(curves.length / 2)[:3].T)
    kept = [part for part, deep in zip(parts, depth, strict=True) if deep <= metal.tolerance]
    names = {(part.name, part.number) for part in kept}
    for index in (index for index, part in enumerate(parts) if (part.name, part.number) not in names):
        raise KeyedError(
            f"{parts[index].name} is wholly inside {metal.solids[solid[index]][0].name}, which is solid metal; "
            "move it out, or remove it",
            "antenna",
        )
    return kept, first_of(notes)


def _crossings(survey: Survey, metal: Metalwork) -> dict[int, list[tuple[float, str]]]:
    """For each wire that passes through plates, or brushes an edge in passing: the arc lengths and their names."""
    curves, wiring = survey.curves, survey.wiring
    chords, found = Chords(curves), []
    for _, plate, near in metal.near(chords.ends, 2 * chords.radius):
        heights = plate.height(chords.ends[near])
        is_cut = ((heights[:, 0] > 0) != (heights[:, 1] > 0)) & (np.ptp(heights, axis=1) > metal.tolerance)
        near, (before, after) = near[is_cut], heights[is_cut].T
        own, (first, last) = curves.take(chords.owner[near]), chords.marks[near].T
        s = first + before / (before - after) * (last - first)
        for _ in range(0 if own.are_straight else _NEWTON_STEPS):
            slope = plate.normal @ own.tangent(s)[:3]
            s = np.clip(s - plate.height(own.point(s)[:3].T) / np.where(slope, slope, np.inf), first, last)
        miss = np.maximum(-inset(plate, own.point(s)[:3].T) - metal.tolerance, 0)
        found += [
            (float(miss[i]), int(chords.owner[near[i]]), float(s[i]), plate.name)
            for i in np.flatnonzero(miss <= chords.radius[near])
        ]
    cuts: dict[int, list[tuple[float, str]]] = {}
    for beside, wire, along, name in sorted(found):
        taken = [0.0, curves.length[wire], *(cut for cut, _ in cuts.get(wire, ()))]
        same = _SAME_CONTACT * curves.start[3, wire] if beside else wiring.tolerance
        if min(abs(along - cut) for cut in taken) > same:
            cuts.setdefault(wire, []).append((along, name))
    return cuts


def _foot(point: Array, radius: float, plate: Plate, metal: Metalwork) -> Foot:
    """The foot at a `point` of a plate, or on the edge or at the corner that leaves it no room there."""
    room, borders = FOOT_ROOM * radius - metal.tolerance, metal.borders(plate)

    def within_room(places: Array) -> Array | None:
        distance = norm(places - point)
        return (
            places[np.argmax(distance <= distance.min() + metal.tolerance)] if distance.min() < room else None
        )

    if (on_edge := within_room(onto_segments(point, borders))) is None:
        return Foot(point, radius, plate.normal)
    point = on_edge
    corner = within_room(borders.reshape(-1, 3))
    return Foot(on_edge if corner is None else corner, radius, None)


def _check_apart(feet: list[Foot], names: list[str], tolerance: float) -> None:
    """Refuse feet that leave each other no room. Those inside faces of different planes need none."""
    centres, radii = np.array([foot.centre for foot in feet]), np.array([foot.radius for foot in feet])
    for later, foot in enumerate(feet):
        needed = FOOT_ROOM * (radii[:later] + foot.radius)
        for earlier in np.flatnonzero(norm(centres[:later] - foot.centre) < needed - tolerance):
            normal, step = feet[earlier].normal, centres[earlier] - foot.centre
            if (
                normal is None
                or foot.normal is None
                or np.abs([normal @ step, foot.normal @ step]).max() <= tolerance
            ):
                one, other = names[earlier], names[later]
                raise KeyedError(
                    f"{f'two parts of {one}' if one == other else both(one, other)} meet the metal only "
                    f"{show_length(math.hypot(*step))} apart; part them by {show_length(needed[earlier])} or more, "
                    "make them thinner, or end them at one point",
                    "antenna",
                )
