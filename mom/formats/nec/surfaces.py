"""A deck's patches as few, large plates.

NEC keeps only the centre, the area and the normal of a patch, so nothing has made its corners meet those of its
neighbours. Here they are welded and merged, and the wires that end on them follow.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from frillsrc.arrays import Array
from mom.formats.draft import Draft
from mom.formats.nec.geometry import DeckWire
from mom.formats.nec.merging import ROUNDING, Face, merged
from mom.formats.nec.patches import Patch
from mom.formats.nec.segments import JOINED
from mom.geometry.plates import Plate
from mom.geometry.wiring import same_point
from mom.values.quantities import show_length

# Corners are one within this share of the size of the smaller of their patches.
_WELDED = 0.02
_NEIGHBOURS = 8
# A share of a size that is only the noise of the arithmetic.
_NOISE = 1e-12


def read_surfaces(draft: Draft, patches: list[Patch], wires: list[DeckWire]) -> list[DeckWire]:
    """Add the plates, each named for the line of its first patch. Return the wires, with their ends on the plates."""
    if not patches:
        return wires
    points, faces = _welded(patches, draft.notes)
    layers: list[int] = []
    faces = [part for face in _single(faces, layers) for part in _flat_parts(face, points)]
    faces = sorted(_single(merged(faces, points), layers), key=lambda face: face.line)
    if layers:
        draft.notes.append(
            f"line {min(layers)}: patches lie on others, as the two sides of a thin plate do in NEC; "
            "they are solved as one sheet, which has both sides"
        )
    plates = []
    total, seen = Counter(face.line for face in faces), Counter[int]()
    for face in faces:
        seen[face.line] += 1
        name = f"surface {seen[face.line]}" if total[face.line] > 1 else "the surface"
        plates.append(plate := Plate(f"{name} of line {face.line}", points[list(face.loop)]))
        draft.add("plates", {"name": plate.name, "corners": plate.corners.tolist()}, face.line)
    return wires and _seated(wires, patches, plates)


def _welded(patches: list[Patch], notes: list[str]) -> tuple[Array, list[Face]]:
    """The distinct corners (n, 3), and the patches that keep an area between them."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    drawn = np.concatenate([patch.corners for patch in patches])
    counts, sizes = [len(patch.corners) for patch in patches], [patch.size for patch in patches]
    owner = np.repeat(np.arange(len(patches)), counts)
    size = np.array(sizes)[owner]
    _, first, place = np.unique(
        same_point(drawn.T, _NOISE * np.abs(drawn).max()), return_index=True, return_inverse=True
    )
    reach = np.zeros(len(first))
    np.maximum.at(reach, place, _WELDED * size)
    ranks = list(range(1, min(_NEIGHBOURS, len(first)) + 1))
    distance, other = KDTree(drawn[first]).query(drawn[first], ranks)
    one, rank = np.nonzero(distance <= np.minimum(reach[:, None], reach[other]))
    links = coo_array((np.ones(len(one)), (one, other[one, rank])), shape=(len(first),) * 2)
    count, group = connected_components(links, directed=False)
    points = np.zeros((count, 3))
    np.add.at(points, group, drawn[first] / np.bincount(group)[group, None])
    number = group[place]
    moves = np.linalg.norm(points[number] - drawn, axis=1)
    if (moves > ROUNDING * size).any():
        worst = np.where(moves > ROUNDING * size, moves, 0).argmax()
        notes.append(
            f"line {patches[owner[worst]].line}: corners of patches that nearly meet are joined, "
            f"which moves them by up to {show_length(moves[worst])}"
        )
    faces = [
        Face(tuple(dict.fromkeys(loop.tolist())), patch.line, side)
        for patch, side, loop in zip(patches, sizes, np.split(number, np.cumsum(counts)[:-1]), strict=True)
    ]
    return points, [
        face
        for face in faces
        if len(face.loop) > 2 and np.linalg.norm(face.vector_area(points)) > _NOISE * face.size**2
    ]


def _single(faces: list[Face], layers: list[int]) -> list[Face]:
    """The first of all faces with the same corners. The lines of the others are added to `layers`."""
    first: dict[frozenset[int], Face] = {}
    layers += [face.line for face in faces if first.setdefault(frozenset(face.loop), face) is not face]
    return list(first.values())


def _flat_parts(face: Face, points: Array) -> list[Face]:
    """A flat patch, or the two triangles of a twisted one: NEC's, unless its diagonal runs outside the patch."""
    if np.ptp(points[list(face.loop)] @ face.normal(points)) <= ROUNDING * face.size:
        return [face]
    a, b, c, d = face.loop
    one, other = replace(face, loop=(a, b, c)), replace(face, loop=(a, c, d))
    if one.vector_area(points) @ other.vector_area(points) > 0:
        return [one, other]
    return [replace(face, loop=(a, b, d)), replace(face, loop=(b, c, d))]


def _heights(plate: Plate, ends: Array, margin: Array) -> Array:
    """How far `ends` (n, 2, 3) are from a plate's plane; infinite beyond the `margin` (n, 1) round its extent."""
    flat, corners = plate.flat(ends), plate.flat(plate.corners)
    beyond = np.maximum(corners.min(axis=0) - flat, flat - corners.max(axis=0)).max(axis=-1)
    return np.where(beyond <= margin, plate.height(ends), np.inf)


def _seated(wires: list[DeckWire], patches: list[Patch], plates: list[Plate]) -> list[DeckWire]:
    """Put each end of a straight wire that touches a patch, as it was drawn, exactly on the nearest plate."""
    ends = np.array([[wire.curve.start[:3, 0], wire.curve.end[:3, 0]] for wire in wires])
    margin = JOINED * np.array([[wire.step] for wire in wires])
    reach = np.zeros(ends.shape[:2])
    for patch in patches:
        touches = np.abs(_heights(Plate("", patch.corners), ends, margin)) <= margin
        reach = np.maximum(reach, touches * (margin + _WELDED * patch.size))
    moves = np.zeros_like(ends)
    for plate in plates:
        heights = _heights(plate, ends, margin)
        is_nearer = np.abs(heights) < reach
        reach[is_nearer] = np.abs(heights[is_nearer])
        moves[is_nearer] = -heights[is_nearer, None] * plate.normal
    return [
        replace(wire, curve=wire.curve.stretched((end + move).T))
        if move.any() and not wire.curve.rate[0]
        else wire
        for wire, end, move in zip(wires, ends, moves, strict=True)
    ]
