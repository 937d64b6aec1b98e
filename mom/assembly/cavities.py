"""Find the closed spaces inside plates, whose resonances the solver must keep out of the answer."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from frillsrc.arrays import Array
from mom.assembly.shells import Shell, shells_of
from mom.geometry.curves import Curves
from mom.geometry.metalwork import Metalwork
from mom.geometry.plates import Cavity, Plate
from mom.geometry.polygons import boxes_meet, covers, size_of

_SEED = 18
# The axis along which each chord of a cavity runs.
_ALONG = np.arange(6) % 3
# Trial points in the box round a shell, and how far the rays from them stray from its axes.
_TRIALS, _SLANT = 300, 0.2
# A shell's chords are drawn from those that keep this share of the greatest distance from its walls.
_CLEAR = 0.7
# A convex cavity resonates above pi over its diameter. Bends and necks are allowed to lower that by this factor.
_RE_ENTRANT = 8.0


def cavities_of(metal: Metalwork, wires: Curves, grounded: bool) -> tuple[Cavity, ...]:
    """One for each solid, and for each closed shell of sheets that holds none of the `wires`."""
    middles = wires.point(wires.length / 2)[:3].T
    hollow = (_of_shell(shell, metal, middles, grounded) for shell in shells_of(metal, grounded))
    return (*map(_of_box, metal.solids), *filter(None, hollow))


def _of_box(faces: Sequence[Plate]) -> Cavity:
    axes = np.vstack([faces[0].axes, faces[0].normal])
    corners = np.concatenate([face.corners for face in faces]) @ axes.T
    sides, random = np.ptp(corners, axis=0), np.random.default_rng(_SEED)
    # In shares of the sides. Between 0.25 and 0.75, a chord is a quarter of the least side from every wall.
    shares = random.uniform(0.32, 0.68, (6, 1, 3)) + random.uniform(0.03, 0.07, (6, 1, 3)) * (
        random.choice([-1, 1], (6, 1, 3)) * [[-1], [1]]
    )
    shares[np.arange(6), :, _ALONG] = 0.5 + random.uniform(0.21, 0.25, (6, 2)) * [-1, 1]
    lowest = math.pi * math.hypot(*1 / np.sort(sides)[1:])
    return Cavity(float(sides.prod()), lowest, (corners.min(axis=0) + shares * sides) @ axes)


def _of_shell(shell: Shell, metal: Metalwork, wires: Array, grounded: bool) -> Cavity | None:
    """The cavity, unless any of the points `wires` (n, 3) is in it, or a ray finds a hole in a lid."""
    walls = [metal.plates[side // 2] for side in shell.sides]
    axes, random = np.vstack([walls[0].axes, walls[0].normal]), np.random.default_rng(_SEED)
    corners = np.unique(np.concatenate([wall.corners for wall in walls]), axis=0)
    box, own = np.array([corners.min(axis=0), corners.max(axis=0)]), corners @ axes.T
    trials = random.uniform(own.min(axis=0), own.max(axis=0), (_TRIALS, 3)) @ axes
    points = np.vstack([trials, wires[boxes_meet(np.stack([wires, wires], axis=1), box, 0.0)]])
    slanted = np.eye(3) + random.uniform(-_SLANT, _SLANT, (len(points), 3, 3))
    rays = (slanted * np.ptp(own, axis=0) @ axes)[:, :, None] * np.array([[-1.0], [1.0]])
    near = np.flatnonzero(boxes_meet(metal.bounds, box, metal.tolerance))
    reach, side = _first_hits(points[:, None, None], rays, metal, near, grounded)
    is_wall = np.isin(side, shell.sides)
    inside = np.flatnonzero(is_wall.any(axis=(1, 2)))
    if not inside.size or inside.max() >= _TRIALS or np.isinf(reach[inside]).any():
        return None
    ends = points[inside, None, None] + reach[inside, :, :, None] * rays[inside]
    marks = ends[:, :, :1] + np.array([[0.25], [0.5], [0.75]]) * np.diff(ends, axis=2)
    clear = Metalwork([metal.plates[number] for number in near]).nearest(marks.reshape(-1, 3), np.inf)[0]
    clear = np.minimum(clear, marks[..., 2].ravel() if grounded else np.inf).reshape(-1, 3, 3).min(axis=2)
    best = np.argsort(clear < _CLEAR * clear.max(axis=0), axis=0, kind="stable")[:2]
    is_convex = (is_wall | np.isin(side // 2, shell.lids))[inside].all() and all(
        ((1 - 2 * (side % 2)) * wall.height(corners)).min() >= -metal.tolerance
        for side, wall in zip(shell.sides, walls, strict=True)
    )
    lowest = math.pi / size_of(corners) / (1.0 if is_convex else _RE_ENTRANT)
    return Cavity(shell.volume, lowest, marks[best, np.arange(3)].reshape(-1, 3, 3)[:, ::2])


def _first_hits(
    points: Array, rays: Array, metal: Metalwork, numbers: Array, grounded: bool
) -> tuple[Array, Array]:
    """How many `rays` (..., 3) from `points` the first metal is, and which side of it, numbered as in a `Shell`."""
    points = np.broadcast_to(points, rays.shape)
    down = -points[..., 2] / rays[..., 2]
    reach, side = np.where(grounded & (down > 0), down, np.inf), np.full(down.shape, 2 * len(metal.plates))
    for number in numbers:
        plate = metal.plates[number]
        height = plate.height(points)
        steps = -height / (rays @ plate.normal)
        hit = (steps > 0) & (steps < reach)
        hit[hit] = covers(plate, points[hit] + steps[hit, None] * rays[hit])
        reach[hit], side[hit] = steps[hit], 2 * number + (height[hit] < 0)
    return reach, side
