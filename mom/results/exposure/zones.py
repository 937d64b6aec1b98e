"""Where people may be, and how their distance from an antenna is measured."""

from __future__ import annotations

import math

import numpy as np
from numpy.polynomial.chebyshev import chebpts1
from scipy.spatial import KDTree

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.geometry.polygons import edges_of
from mom.geometry.structure import Structure
from mom.results.field_maps.plates import spread
from mom.results.field_maps.sources import outlines

# The metal stands as about so many points. A distance from them is never less than that from the metal.
_POINTS = 3000
# Samples are at most this share of their distance apart, and more than this many on a shell are drawn by lot.
_COARSEST, _MOST_SAMPLES = 0.6, 1500
# The layers in which a person's height is sampled, and the places that are drawn for each sample that is kept.
_LAYERS, _DRAWN = 3, 4
_PROJECTIONS, _ON_SHELL = 4, 1e-3
# The places over all buried wires, and at least over each.
_MOST_HINTS, _FEWEST_HINTS = 300, 12


class Metal:
    """An antenna as `points` (n, 3): on the axes of its wires, on a body or plates, and on the rims of slots.

    What lies on or in the ground is no landmark to keep away from, but its field needs a look: `buried` are
    places on the ground over it. `least` is the smallest distance that the points resolve. `length` is that of the
    wires and the plates' edges, and `area` that of the plates.
    """

    def __init__(self, structure: Structure) -> None:
        curves = [wire.curve for wire in structure.conductors if not wire.hidden]
        is_body = structure.wiring.curves.is_revolved
        down = [curve for curve in curves if structure.earth and _is_down(curve)]
        if len(down) == len(curves):
            down = []
        up = [curve for curve in curves if not any(curve is other for other in down)]
        self.length = float(sum(curve.length[0] for curve in up))
        step = self.length / (math.sqrt(_POINTS) if is_body else _POINTS)
        rings, rims = [_along(curve, step) for curve in up], outlines(structure)[1]
        parts = [_round(ring, step) for part in rings for ring in part] if is_body else rings
        parts = [part[:, :3] for part in parts] + rims
        self.area = sum(plate.area for plate in structure.plates)
        edges = [ends for plate in structure.plates for ends in edges_of(plate.corners)]
        lengths = [math.dist(*ends) for ends in edges]
        pitch = max(math.sqrt(self.area / _POINTS), sum(lengths) / _POINTS)
        parts += [np.linspace(a, b, 2 + int(one / pitch)) for (a, b), one in zip(edges, lengths, strict=True)]
        self.length += sum(lengths)
        self.points = np.concatenate([*parts, *(spread(plate, pitch) for plate in structure.plates)])
        self.ends = np.concatenate([part[[0, -1]] for part in parts])
        self.buried = np.concatenate([np.zeros((0, 3)), *(_above(curve, len(down)) for curve in down)])
        self.radius = float(np.linalg.norm(np.ptp(np.vstack([self.points, self.buried]), axis=0))) / 2
        thickest = 0.0 if is_body else max((part[:, 3].max() for part in rings), default=0.0)
        self.least = 2 * max(step or float(np.linalg.norm(rims[1][1] - rims[1][0])), thickest, pitch)


def _along(curve: Curves, step: float) -> Array:
    """Rings (n, 4), at most `step` apart."""
    return curve.point(np.linspace(0, curve.length[0], 2 + int(curve.length[0] / step))).T


def _is_down(curve: Curves) -> bool:
    rings = _along(curve, curve.length[0] / 16)
    return bool((rings[:, 2] <= 2 * rings[:, 3]).all())


def _above(curve: Curves, among: int) -> Array:
    """Places on the ground over a wire that is on or in it. They crowd toward its ends, as its charge does."""
    count = max(_MOST_HINTS // among, _FEWEST_HINTS)
    x, y, z, radius = curve.point(curve.length[0] * (1 + chebpts1(count)) / 2)
    return np.column_stack([x, y, np.maximum(z + 3 * radius, 0)])


def _round(ring: Array, step: float) -> Array:
    angle = np.linspace(0, 2 * np.pi, min(2 + int(2 * np.pi * ring[3] / step), 128))
    return ring[:3] + ring[3] * np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=1)


class Zone:
    """All the space above any ground; or, with a `height`, that up to it, where distance is measured on the level."""

    def __init__(self, metal: Metal, grounded: bool, height: float | None = None) -> None:
        self.metal, self.is_level = metal, height is not None
        self.low, self.high = 0.0 if grounded else -math.inf, math.inf if height is None else height
        self.headroom = max(float(metal.points[:, 2].min()) - self.high, 0.0)
        """From the top of the zone up to the antenna."""
        self._axes = np.array([1.0, 1.0, not self.is_level])
        self._marks = np.unique(metal.points * self._axes, axis=0)
        self._tree = KDTree(self._marks, leafsize=64)
        self._with_image = metal.radius + (float(metal.points[:, 2].mean()) if grounded else 0.0)

    def distance(self, points: Array) -> Array:
        """From each of the `points` (n, 3) to the nearest part of the antenna."""
        return np.asarray(self._tree.query(points * self._axes)[0])

    def moved(self, points: Array, distance: float | Array, inward: bool = False) -> Array:
        """The `points` within the zone, and moved out to `distance` if they are nearer; or `inward` to it too."""
        points = np.clip(points, [-np.inf, -np.inf, self.low], [np.inf, np.inf, self.high])
        wanted, left = np.broadcast_to(distance, len(points)), np.arange(len(points))
        for _ in range(_PROJECTIONS):
            apart, nearest = self._tree.query(points[left] * self._axes)
            is_off = inward | (apart < wanted[left] * (1 - _ON_SHELL / 10))
            left, marks, apart = (
                left[is_off],
                self._marks[np.asarray(nearest)[is_off]],
                np.asarray(apart)[is_off],
            )
            offset, rise, inward = points[left] - marks, np.zeros(len(left)), False
            if not self.is_level:
                height = marks[:, 2] + offset[:, 2] * wanted[left] / np.maximum(apart, 1e-300)
                points[left, 2] = np.maximum(height, self.low)
                rise = points[left, 2] - marks[:, 2]
            bearing = np.arctan2(offset[:, 1], offset[:, 0])
            rho = np.sqrt(np.maximum(wanted[left] ** 2 - rise**2, 0))
            points[left, :2] = marks[:, :2] + (rho * np.array([np.cos(bearing), np.sin(bearing)])).T
        return points

    def is_beyond(self, points: Array, distance: float) -> Array:
        """Which of the `points` are at `distance` or farther."""
        return self.distance(points) >= distance * (1 - _ON_SHELL)

    def spacing(self, distance: float, k: float, radius: float | None = None) -> float:
        """The step that resolves the lobes at `distance`, of the antenna and its image or of a source of `radius`."""
        radius, away = radius or self._with_image, math.hypot(distance, self.headroom)
        lobes = (away + self.metal.radius) * math.pi / 2 / (k * radius + 3)
        return min(_COARSEST * away, max(lobes, min(math.pi / 2 / k, _COARSEST * away)))

    def shell(self, distance: float, k: float, lots: np.random.Generator) -> tuple[Array, float]:
        """Points all over the surface at `distance`, and the step between them.

        The antenna's own lobes are always resolved. The finer ripple from a distant ground may be sampled by lot.
        """
        metal, step = self.metal, self.spacing(distance, k)
        girth = 2 * math.pi * (distance + metal.radius)
        if self.is_level:
            count, own = _LAYERS * min(3 * girth, 2 * metal.length + girth) / step, 0.0
        else:
            beside = 2 * math.pi * distance * metal.length + 2 * metal.area
            area = min(girth**2 / math.pi, beside + girth**2 / math.pi / 2)
            count = area / step**2
            own = girth**2 / math.pi / self.spacing(distance + metal.radius, k, metal.radius) ** 2
        most = int(max(_MOST_SAMPLES, 2 * own))
        drawn = _DRAWN * int(min(count, most) + 8)
        origins = np.vstack([lots.choice(metal.ends, drawn // 4), lots.choice(metal.points, drawn)])
        directions = lots.normal(size=origins.shape) * self._axes
        points = origins + distance * directions / np.linalg.norm(directions, axis=1, keepdims=True)
        cell = np.full(3, step)
        if self.is_level:
            points[:, 2] = lots.uniform(-0.25, 1.25, len(points)) * self.high
            cell[2] = min(step, self.high / (_LAYERS - 0.5))
        points = self.moved(points, distance, inward=True)
        points = points[self.is_beyond(points, distance)]
        kept = lots.permutation(np.unique(np.floor(points / cell), axis=0, return_index=True)[1])
        return points[kept[:most]], step * math.sqrt(max(count / most, 1))
