"""How plates may touch: refuse those that cross or overlap, and leave out the faces that others cover."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.metalwork import Metalwork, tolerance_of
from mom.geometry.plates import Plate
from mom.geometry.polygons import (
    ROUNDING,
    ROUNDING_OF_WIDTH,
    area_of,
    bounds_of,
    boxes_meet,
    clipped,
    extents,
    inset,
    norm,
    onto_plate,
    outward,
    section,
    size_of,
    true_corners,
)
from mom.values.messages import KeyedError, Keys, both, first_of
from mom.values.quantities import show_length

# A depth or a width of overlap counts from this many times the distance within which points are one.
_REAL = 100
# Plates nearly meet within this many times the rounding of the larger.
_NEAR_MISS = 3.0


def uncovered(
    plates: list[Plate], solids: list[list[Plate]], keys: dict[str, Keys]
) -> tuple[list[Plate], list[str]]:
    """The plates without what lies twice where a solid touches other metal, and warnings of sheets so lost."""
    if len(plates) < 2:
        return plates, []
    slack, bounds = _REAL * tolerance_of(plates), bounds_of(plates)
    for solid in solids:
        box = np.array([bounds_of(solid)[:, 0].min(axis=0), bounds_of(solid)[:, 1].max(axis=0)])
        near = [plates[index] for index in np.flatnonzero(boxes_meet(bounds, box, slack))]
        _check_outside(solid, [plate for plate in near if plate.solid != solid[0].solid], solids, slack, keys)
    parts, notes = [[plate] for plate in plates], []
    for earlier, later in np.argwhere(np.triu(boxes_meet(bounds[:, None], bounds, slack), 1)).tolist():
        one, other = plates[earlier], plates[later]
        if one.solid is not None and one.solid == other.solid:
            continue
        heights = one.height(other.corners)
        lowest, highest = heights.min(), heights.max()
        if lowest < -slack and highest > slack and _cross(one, other, slack):
            raise KeyedError(
                f"{both(one.name, other.name)} pass through each other; give one of them as two plates that end "
                "on the other",
                *keys[other.name],
            )
        if lowest < -slack or highest > slack or not _overlap(one, other, slack):
            continue
        if one.solid is None and other.solid is None:
            raise KeyedError(
                f"{both(one.name, other.name)} overlap in one plane; let them meet edge to edge, or make them one",
                *keys[other.name],
            )
        larger, smaller = (later, earlier) if other.area > one.area * (1 + 1e-6) else (earlier, later)
        parts[smaller] = [
            rest for part in parts[smaller] for rest in _less(part, plates[larger], slack, keys)
        ]
        if not parts[smaller] and plates[smaller].solid is None:
            notes.append(f"{plates[smaller].name} lies in a face of {plates[larger].name}, and is left out")
    return [part for own in parts for part in own], notes


def _check_outside(
    solid: list[Plate], plates: list[Plate], solids: list[list[Plate]], slack: float, keys: dict[str, Keys]
) -> None:
    """Refuse any of the `plates` that reaches into a `solid`, and any other solid that holds its middle."""
    for plate in plates:
        inside = plate.corners
        for face in solid:
            inside = clipped(inside, face.corners[0] - slack * face.normal, face.normal)
        is_inside = area_of(inside) > slack * size_of(plate.corners)
        if plate.solid is None and is_inside:
            raise KeyedError(
                f"{plate.name} reaches inside {solid[0].name}, which is solid metal; end it on the surface",
                *keys[plate.name],
            )
        if plate.solid is not None:
            middle = np.concatenate([face.corners for face in solids[plate.solid]]).mean(axis=0)
            if is_inside or all(face.height(middle) < 0 for face in solid):
                raise KeyedError(
                    f"{both(solid[0].name, plate.name)} overlap; let them meet face to face",
                    *keys[plate.name],
                )


def _cross(one: Plate, other: Plate, slack: float) -> bool:
    """Whether the line in which their planes meet runs inside both."""
    ends = np.concatenate(
        [section(one, other.corners[0], other.normal), section(other, one.corners[0], one.normal)]
    ).reshape(-1, 3)
    ends = ends[np.argsort(ends @ np.cross(one.normal, other.normal))]
    middles = (ends[1:] + ends[:-1]) / 2
    return bool((np.minimum(inset(one, middles), inset(other, middles)) > slack).any())


def _beyond(plate: Plate, points: Array) -> Array:
    """(edges, n): how far `points` (n, 3) are outside the line of each edge."""
    return ((points - plate.corners[:, None]) * outward(plate)[:, None]).sum(axis=-1)


def _is_convex(plate: Plate, slack: float) -> bool:
    return bool(_beyond(plate, plate.corners).max() <= slack)


def _shared_area(one: Plate, other: Plate) -> float:
    """The area that two plates of one plane have in common, summed over a fan of signed triangles."""
    shared = 0.0
    for index in range(1, len(one.corners) - 1):
        triangle, inside = Plate("", one.corners[[0, index, index + 1]]), other.corners
        if triangle.area > 1e-12 * one.area:
            for corner, across in zip(triangle.corners, outward(triangle), strict=True):
                inside = clipped(inside, corner, across)
            shared += area_of(inside) * np.sign(triangle.normal @ one.normal)
    return shared


def _overlap(one: Plate, other: Plate, slack: float) -> bool:
    """Whether two plates of one plane share any area. Most are parted by the line of an edge."""
    beyond, count = _beyond(one, np.concatenate([one.corners, other.corners])), len(one.corners)
    if ((beyond[:, :count].max(axis=1) <= slack) & (beyond[:, count:].min(axis=1) >= -slack)).any():
        return False
    return _shared_area(one, other) > slack * size_of(one.corners)


def _less(plate: Plate, cover: Plate, slack: float, keys: dict[str, Keys]) -> list[Plate]:
    """What is left of a plate beside its `cover`, in convex parts."""
    least = slack * size_of(plate.corners)
    if (shared := _shared_area(plate, cover)) <= least:
        return [plate]
    if shared >= plate.area - least:
        return []
    for sheet in (one for one in (plate, cover) if not _is_convex(one, slack)):
        raise KeyedError(
            f"{both(cover.name, plate.name)} overlap in part, which needs {sheet.name} to be convex; "
            "give it in convex parts",
            *keys[sheet.name],
        )
    rest, parts = plate.corners, []
    for corner, across in zip(cover.corners, outward(cover), strict=True):
        if area_of(outside := clipped(rest, corner, -across)) > least:
            parts.append(replace(plate, corners=outside[true_corners(outside, slack)]))
        rest = clipped(rest, corner, across)
    return parts


def near_misses(metal: Metalwork) -> list[str]:
    """Warnings of plates that almost touch: even a hairline slit stops the current."""
    (size, width), corners = extents(metal.plates), metal.edges[:, 0]
    gaps: dict[tuple[str, ...], float] = {}
    for number, plate, near in metal.near(corners[:, None], _NEAR_MISS * ROUNDING * size.max()):
        owner, apart = metal.owner[near], norm(onto_plate(plate, corners[near]) - corners[near])
        reach = np.minimum(
            _NEAR_MISS * ROUNDING * np.maximum(size[number], size[owner]),
            ROUNDING_OF_WIDTH * np.minimum(width[number], width[owner]),
        )
        for index in np.flatnonzero((apart <= reach) & (owner != number)):
            pair = tuple(sorted((plate.name, metal.plates[owner[index]].name)))
            gaps[pair] = min(gaps.get(pair, np.inf), apart[index])
    return first_of(
        [
            f"{both(*pair)} come within {show_length(gap)} but are not joined; if they should be, give their "
            "corners to more digits"
            for pair, gap in gaps.items()
            if gap > metal.tolerance
        ]
    )
