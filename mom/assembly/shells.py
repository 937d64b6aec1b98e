"""Which sides of which sheets face one closed space."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.metalwork import Metalwork
from mom.geometry.plates import Plate
from mom.geometry.polygons import covers, edges_of, groups, norm, onto_segments, outward

# A shell that holds less than this share of its area to the power 3/2 is flat.
_EMPTY = 1e-7
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Shell:
    """The `sides` that face a space of this `volume`: 2 n is the front of plate n, and 2 n + 1 its back.

    It is closed by them and by its `lids`: the plates on which they stand, or the ground as the last number.
    """

    sides: Array
    lids: Array
    volume: float


def shells_of(metal: Metalwork, grounded: bool) -> list[Shell]:
    """The spaces round which the sheets leave no free edge."""
    is_lid = np.array([*(plate.solid is not None for plate in metal.plates), True])
    if is_lid.all():
        return []
    seams = _Seams(metal, grounded)
    shells = list(seams.shells(is_lid))
    # A floor that is wider than its room on some sides only is no wall of it: its top runs on outside.
    is_lid[seams.hosts] = True
    taken = {side for shell in shells for side in shell.sides}
    return shells + [shell for shell in seams.shells(is_lid) if taken.isdisjoint(shell.sides)]


class _Seams:
    """The sheets' edges, cut into `pieces` (n, 2, 3) along which the same plates meet.

    For the front and the back (2, n) of each piece's `owner`, the next metal round the piece is the side `facing`.
    That `is_host` if the piece lies inside it.
    """

    def __init__(self, metal: Metalwork, grounded: bool) -> None:
        self.plates = metal.plates
        parts = [
            _pieces(plate, metal) if plate.solid is None else np.zeros((0, 2, 3)) for plate in self.plates
        ]
        self.pieces, self.owner = np.concatenate(parts), np.arange(len(parts)).repeat([*map(len, parts)])
        self.normals = np.array([*(plate.normal for plate in self.plates), _UP])
        along = self.pieces[:, 1] - self.pieces[:, 0]
        along /= norm(along)[:, None]
        piece, plate, leaf, is_host = self._leaves(metal, along, grounded)
        normal = self.normals[self.owner[piece]]
        angle = np.arctan2((leaf * normal).sum(axis=1), (leaf * np.cross(normal, along[piece])).sum(axis=1))
        turning = (np.cross(along[piece], leaf) * self.normals[plate]).sum(axis=1)
        facing, hosted = [], []
        for sense in (1, -1):
            # Round a free edge, the next metal is a full turn away: the other side of its own sheet.
            order = np.lexsort(
                (np.where(plate == self.owner[piece], 2 * np.pi, sense * angle % (2 * np.pi)), piece)
            )
            first = order[np.unique(piece[order], return_index=True)[1]]
            facing.append(2 * plate[first] + (sense * turning[first] > 0))
            hosted.append(is_host[first])
        self.facing, self.is_host, self.hosts = np.array(facing), np.array(hosted), plate[is_host]

    def _leaves(self, metal: Metalwork, along: Array, grounded: bool) -> list[Array]:
        """Wherever metal leaves a piece: that piece, the plate, its direction (3,), and whether it runs through."""
        middles, slack = self.pieces.mean(axis=1), metal.tolerance
        found: list[tuple[Array, ...]] = []

        def through(near: Array, number: int) -> None:
            across = np.cross(self.normals[number], along[near])
            found.extend(
                (near, np.full(len(near), number), sign * across, np.ones(len(near), bool))
                for sign in (1, -1)
            )

        for number, plate, near in metal.near(middles[:, None], slack):
            near = near[np.abs(plate.height(self.pieces[near])).max(axis=1) <= slack]
            apart = norm(onto_segments(middles[near, None], edges_of(plate.corners)) - middles[near, None])
            on_edge = apart.min(axis=1) <= slack
            inward = -outward(plate)[apart[on_edge].argmin(axis=1)]
            found.append((near[on_edge], np.full(len(inward), number), inward, np.zeros(len(inward), bool)))
            through(near[~on_edge & covers(plate, middles[near])], number)
        through(np.flatnonzero(~self.pieces[:, :, 2].any(axis=1) & grounded), len(self.plates))
        return [np.concatenate(column) for column in zip(*found, strict=True)]

    def shells(self, is_lid: Array) -> Iterator[Shell]:
        """The groups of sides that meet round their edges, and have a volume in front of them."""
        side, sign = 2 * self.owner + np.array([[0], [1]]), np.array([1.0, -1.0])
        is_wall = ~is_lid[side // 2]
        on_lid = self.is_host | is_lid[self.facing // 2]
        group = groups(2 * len(self.plates), np.array([side, self.facing])[:, is_wall & ~on_lid])
        anchors = np.array([*(plate.corners[0] for plate in self.plates), np.zeros(3)])
        areas = np.array([plate.area for plate in self.plates])
        for number in np.unique(group[side[is_wall]]):
            sides = np.flatnonzero(group == number)
            back, rim = np.nonzero((group[side] == number) & on_lid)
            walls, lid = sides // 2, self.facing[back, rim] // 2
            # The volume is that of the cones on its faces, from an apex in as many lids' planes as can be.
            apex, normal = anchors[walls[0]], self.normals[lid]
            if lid.size:
                apex = apex + np.linalg.lstsq(normal, ((anchors[lid] - apex) * normal).sum(axis=1), 1e-6)[0]
            volume = (
                -(((anchors[walls] - apex) * self.normals[walls]).sum(axis=1) * areas[walls])
                @ sign[sides % 2]
                / 3
            )
            below = normal * ((anchors[lid] - apex) * normal).sum(axis=1, keepdims=True)
            start, end = (self.pieces[rim] - apex).transpose(1, 0, 2)
            volume += (below * np.cross(start, end)).sum(axis=1) @ sign[back] / 6
            if volume > _EMPTY * areas[walls].sum() ** 1.5:
                yield Shell(sides, np.unique(lid), float(volume))


def _pieces(plate: Plate, metal: Metalwork) -> Array:
    """(n, 2, 3): a plate's edges, cut wherever another's corner lies on them."""
    corners, pieces = metal.edges[:, 0], []
    corners = corners[np.abs(plate.height(corners)) <= metal.tolerance]
    for edge in edges_of(plate.corners):
        marks = np.vstack([edge, corners[norm(onto_segments(corners, edge) - corners) <= metal.tolerance]])
        marks = marks[np.argsort(norm(marks - edge[0]))]
        parts = np.stack([marks[:-1], marks[1:]], axis=1)
        pieces.append(parts[norm(marks[1:] - marks[:-1]) > 4 * metal.tolerance])
    return np.concatenate(pieces)
