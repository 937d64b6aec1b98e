"""Make plates that are flat and meet within rounding so exactly, by the least motion of their corners."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.metalwork import tolerance_of
from mom.geometry.plates import Plate
from mom.geometry.polygons import (
    ROUNDING,
    between_segments,
    bounds_of,
    boxes_meet,
    edges_of,
    groups,
    inset,
    norm,
    onto_segments,
    roundings,
    true_corners,
)
from mom.values.messages import KeyedError, Keys

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# In units of a plate's rounding: how far its corners may move.
_MOST_MOTION = 3.0
# How much more freely a plane follows its corners than they move.
_LOOSE = 10.0
_MOST_STEPS, _LEAST_DAMPING = 25, 1e-11


def snapped(plates: list[Plate], grounded: bool, keys: dict[str, Keys]) -> list[Plate]:
    """The plates, exactly flat and exactly in touch. Quadrilaterals that cannot be both become triangles."""
    joints = _Joints(plates, grounded)
    if (exact := joints.settled()) is not None:
        return exact
    is_twisted = joints.twist() > joints.goal
    halves = [
        part
        for plate, twisted in zip(plates, is_twisted, strict=True)
        for part in (_halves(plate) if twisted else [plate])
    ]
    if len(halves) > len(plates) and (exact := _Joints(halves, grounded).settled()) is not None:
        return exact
    name = plates[int(joints.strain().argmax())].name
    raise KeyedError(
        f"{name} nearly meets other metal or the ground, but cannot do so and stay flat; give its corners to more "
        "digits, or give it as triangles",
        *keys[name],
    )


def _halves(plate: Plate) -> list[Plate]:
    """A sheet of four corners as two triangles, cut from its bluntest corner. Any other plate stays whole."""
    if len(plate.corners) != 4 or plate.solid is not None:
        return [plate]
    steps = np.diff(edges_of(plate.corners), axis=1)[:, 0]
    corners = np.roll(
        plate.corners, -(np.cross(np.roll(steps, 1, axis=0), steps) @ plate.normal).argmin(), axis=0
    )
    return [replace(plate, corners=corners[part]) for part in ([0, 1, 2], [0, 2, 3])]


class _Joints:
    """The corners of plates as shared `points`, and what each must lie on.

    - `rings`: the points of each plate.
    - `in_plane` (n, 2): a plate and a point of its plane. Its own corners come first.
    - `on_edge` (n, 3): a point, and the two between which it lies.
    - `on_ground` (points,): which lie in z = 0.
    """

    def __init__(self, plates: list[Plate], grounded: bool) -> None:
        self.plates, self.rounding = plates, roundings(plates)
        self.goal, bounds = tolerance_of(plates) / 4, bounds_of(plates)
        self.owner = np.arange(len(plates)).repeat([len(plate.corners) for plate in plates])
        body = np.array([-1 - i if plate.solid is None else plate.solid for i, plate in enumerate(plates)])
        reach = np.minimum(self.rounding[:, None], self.rounding)
        is_near = boxes_meet(bounds[:, None], bounds, reach)
        self.points, self.label = self._merged(is_near, reach)
        self.rings = np.split(self.label, np.flatnonzero(np.diff(self.owner)) + 1)
        self.on_ground = np.zeros(len(self.points), bool)
        self.on_ground[self.label[np.abs(self.points[self.label, 2]) <= self.rounding[self.owner]]] = grounded
        self.points[self.on_ground, 2] = 0.0
        edges = np.concatenate([edges_of(ring) for ring in self.rings])
        in_plane, on_edge = [np.column_stack([self.owner, self.label])], [np.zeros((0, 3), np.intp)]
        for number in range(len(plates)):
            if (near := np.flatnonzero((is_near[number] & (body != body[number]))[self.owner])).size:
                planar, between = self._guests(number, edges[near], reach[number, self.owner[near]])
                in_plane.append(np.column_stack([np.full(len(planar), number), planar]))
                on_edge.append(between)
        self.in_plane, self.on_edge = np.concatenate(in_plane), np.unique(np.concatenate(on_edge), axis=0)

    def _merged(self, is_near: Array, reach: Array) -> tuple[Array, Array]:
        """The distinct points, and the one that each corner is. A solid's corner leads, or else the larger plate's."""
        corners, pairs = np.concatenate([plate.corners for plate in self.plates]), []
        for number in range(len(self.plates)):
            own, near = np.flatnonzero(self.owner == number), np.flatnonzero(is_near[number, self.owner])
            apart = norm(corners[own, None] - corners[near])
            one, other = np.nonzero((apart <= reach[number, self.owner[near]]) & (self.owner[near] != number))
            pairs.append(np.array([own[one], near[other]]))
        group = groups(len(corners), np.concatenate(pairs, axis=1))
        rank = np.array([[-float(f"{plate.area:.6g}"), plate.solid is None] for plate in self.plates])
        order = np.lexsort(rank[self.owner].T)
        return corners[order[np.unique(group[order], return_index=True)[1]]], group

    def _guests(self, number: int, edges: Array, reach: Array) -> tuple[Array, Array]:
        """Of other plates' `edges` (n, 2): the points that belong in this one's plane, and those on its edges."""
        ring, ends = self.rings[number], self.points[edges]
        plate, outline = Plate("", self.points[ring]), edges_of(self.points[ring])
        is_level = np.abs((ends - plate.corners.mean(axis=0)) @ plate.normal) <= reach[:, None]
        is_foreign = (edges[:, 0, None] != ring).all(axis=1)
        apart = norm(onto_segments(ends[:, :1], outline) - ends[:, :1])
        is_on_edge = is_foreign & (apart.min(axis=1) <= reach)
        between = np.column_stack([edges[is_on_edge, 0], edges_of(ring)[apart[is_on_edge].argmin(axis=1)]])
        is_inside = (
            inset(plate, np.stack([ends[:, 0], ends.mean(axis=1), ends[:, 1]], axis=1)) > reach[:, None]
        )
        # An edge may lie across a plate and overhang it at both ends.
        passing, gap = between_segments(ends[:, None], outline)
        is_clear = norm(passing[:, :, None] - ends[:, None]).min(axis=2) > 2 * reach[:, None]
        lies = is_level.all(axis=1) & (
            is_inside.any(axis=1) | ((gap <= reach[:, None]) & is_clear).any(axis=1)
        )
        planar = np.concatenate([edges[lies].ravel(), edges[is_level[:, 0] & is_inside[:, 0], 0]])
        return np.setdiff1d(planar, ring), between

    def _planes(self, points: Array) -> tuple[Array, Array]:
        """For each row of `in_plane`: the plate's normal (3,), and the point's offset (3,) from its middle."""
        normals = np.array([Plate("", points[ring]).normal for ring in self.rings])
        middles = np.array([points[ring].mean(axis=0) for ring in self.rings])
        plate, point = self.in_plane.T
        return normals[plate], points[point] - middles[plate]

    def _lines(self, points: Array) -> tuple[Array, Array]:
        """For each row of `on_edge`: the weights (3,) of the point's offset, and the projector across the edge."""
        point, start, end = points[self.on_edge.T]
        length = norm(end - start)
        along = (end - start) / length[:, None]
        share = ((point - start) * along).sum(axis=1) / length
        weights = np.column_stack([np.ones(len(share)), share - 1, -share])
        return weights, np.eye(3) - along[:, :, None] * along[:, None]

    def _misfits(self, points: Array) -> tuple[Array, Array]:
        """The heights (n,) over the planes, and the offsets (n, 3) from the edges."""
        normals, offsets = self._planes(points)
        return (normals * offsets).sum(axis=1), np.einsum(
            "nk,nkd->nd", self._lines(points)[0], points[self.on_edge]
        )

    def twist(self) -> Array:
        """(plates,): how far each one's corners are off its plane."""
        heights = np.abs(self._misfits(self.points)[0][: len(self.owner)])
        return np.maximum.reduceat(heights, np.flatnonzero(np.diff(self.owner, prepend=-1)))

    def strain(self) -> Array:
        """(plates,): how far each one's corners are off its plane, or off what else they must lie on."""
        (heights, offsets), count = self._misfits(self.points), len(self.owner)
        of_point, strain = np.zeros(len(self.points)), self.twist()
        np.maximum.at(of_point, self.in_plane[count:, 1], np.abs(heights[count:]))
        np.maximum.at(of_point, self.on_edge[:, 0], norm(offsets))
        np.maximum.at(strain, self.owner, of_point[self.label])
        return strain

    def settled(self) -> list[Plate] | None:
        """The exact plates, if small motions give them. Plates that fit already stay still if they can."""
        is_strained = self.strain() > self.goal
        points: Array | None = self.points
        if is_strained.any():
            is_free = np.ones(len(self.points), bool)
            is_free[self.label[~is_strained[self.owner]]] = False
            points = self._solved(is_free)
            if points is None and not is_free.all():
                points = self._solved(np.ones_like(is_free))
        if points is None:
            return None
        outlines = [points[ring][true_corners(points[ring], 4 * self.goal)] for ring in self.rings]
        return [replace(plate, corners=corners) for plate, corners in zip(self.plates, outlines, strict=True)]

    def _solved(self, is_free: Array) -> Array | None:
        """The points after Levenberg-Marquardt steps of least norm, or None if they do not come to fit."""
        from scipy.sparse import identity
        from scipy.sparse.linalg import spsolve

        points, size = self.points.copy(), self.rounding.max() / ROUNDING
        moves = is_free[:, None] & ~(self.on_ground[:, None] & np.array([False, False, True]))
        allowed = np.zeros(len(points))
        np.maximum.at(allowed, self.label, _MOST_MOTION * self.rounding[self.owner])
        worst = np.inf
        for _ in range(_MOST_STEPS):
            misfit = np.concatenate([part.ravel() for part in self._misfits(points)])
            before, worst = worst, np.abs(misfit).max()
            if worst <= self.goal / 1000 or before / 2 < worst <= self.goal or abs(worst / before - 1) < 1e-3:
                break
            slopes = self._slopes(points, moves)
            normal = slopes @ slopes.T + max(worst / size, _LEAST_DAMPING) * identity(len(misfit))
            points -= (slopes.T @ spsolve(normal.tocsc(), misfit))[: points.size].reshape(-1, 3)
            if (norm(points - self.points) > allowed).any():
                return None
        return points if worst <= self.goal else None

    def _slopes(self, points: Array, moves: Array) -> csr_array:
        """How the misfits change with the coordinates that `moves`, and with each plane's height and tilt."""
        from scipy.sparse import csr_array

        (normals, offsets), (weights, across) = self._planes(points), self._lines(points)
        (plate, point), xyz, count = self.in_plane.T, np.arange(3), len(self.in_plane)
        size = np.zeros(len(self.plates))
        np.maximum.at(size, plate, norm(offsets))
        levers = (offsets - normals * (normals * offsets).sum(axis=1, keepdims=True)) / size[plate, None]
        rows = np.arange(count)[:, None]
        blocks = [
            (rows, 3 * point[:, None] + xyz, normals * moves[point]),
            (
                rows,
                points.size + 4 * plate[:, None] + np.arange(4),
                _LOOSE * np.column_stack([np.ones(count), levers]),
            ),
            (
                count + np.arange(3 * len(weights)).reshape(-1, 3, 1, 1),
                3 * self.on_edge[:, None, :, None] + xyz,
                across[:, :, None] * (weights[:, :, None] * moves[self.on_edge])[:, None],
            ),
        ]
        row, column, value = (
            np.concatenate([part.ravel() for part in parts])
            for parts in zip(*(np.broadcast_arrays(*block) for block in blocks), strict=True)
        )
        return csr_array(
            (value, (row, column)), (count + 3 * len(weights), points.size + 4 * len(self.plates))
        )
