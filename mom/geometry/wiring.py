"""How conductors connect, and where on them a port lies."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.geometry.plates import Foot
from mom.geometry.ports import Port

# Ends closer than this share of the thinnest radius are one point.
COINCIDENT = 1e-3


@dataclass(frozen=True)
class Stretch:
    """Part of a conductor between two arc lengths, in the direction of a port's current."""

    conductor: int
    first: float
    last: float


class Wiring:
    """The topology of the wires: the nodes (free ends, bends and junctions) at which curves end.

    - `node` (2, curves): the number of the node at each start and end. Unless it is given, ends at one
      point are one node.
    - `degree` (nodes,): how many ends meet there; 1 at a free end, and 3 or more at a junction.
    - `on_surface` (nodes,): whether it lies in the surface of a ground, at z = 0.
    - `buried`, `lying` (curves,): whether a curve is below that surface, or along it. None passes through it.
    - `earthed` (nodes,): whether wires merely end on the ground there, so that their current flows on into it.
      A node with a buried or a lying wire is an ordinary joint. One at any of the `feet` on plates counts too.
    - `foot` (nodes,): the number of the foot at each, or -1.
    - `points` (4, 2, curves): x, y, z and the radius at each end.
    - `outward` (4, 2, curves): the tangents that point from each node into its curve.
    - `tolerance`: the metres within which two points are one.
    """

    def __init__(
        self, curves: Curves, grounded: bool, node: Array | None = None, feet: Sequence[Foot] = ()
    ) -> None:
        self.curves, self.feet = curves, tuple(feet)
        self.points, self.outward = np.empty((2, 4, 2, len(curves)))
        self.points[:, 0], self.points[:, 1] = curves.start, curves.end
        self.outward[:, 0], self.outward[:, 1] = curves.tangent(0.0), -curves.tangent(curves.length)
        rings = self.points.reshape(4, 2 * len(curves))
        self.tolerance = COINCIDENT * min(
            np.where(rings[3] > 1e-9 * curves.length.max(initial=0), rings[3], 1.0).min(initial=1.0),
            curves.length.min(initial=1.0),
        )
        label = (
            same_point(rings[:3], self.tolerance)
            if node is None
            else np.unique(node, return_inverse=True)[1].ravel()
        )
        self.node = label.reshape(2, len(curves))
        self.degree = np.bincount(label)
        self._sums = np.bincount(label, np.arange(len(label)))  # Of two ends, one then gives the other.
        self.earthed, self.on_surface = np.zeros((2, len(self.degree)), bool)
        self.buried, self.lying = np.zeros((2, len(curves)), bool)
        if grounded:
            middle = curves.point(curves.length / 2)[2]
            self.on_surface[label[np.abs(rings[2]) <= self.tolerance]] = True
            self.buried = middle < -self.tolerance
            self.lying = (np.abs(middle) <= self.tolerance) & self.on_surface[self.node].all(axis=0)
            self.earthed[:] = self.on_surface
            self.earthed[self.node[:, self.buried | self.lying]] = False
        self.foot = np.full(len(self.degree), -1)
        for number, foot in enumerate(self.feet):
            there = label[np.abs(rings[:3] - foot.centre[:, None]).max(axis=0) <= self.tolerance]
            self.foot[there], self.earthed[there] = number, True

    @property
    def free(self) -> Array:
        """(2, curves): the ends that nothing joins."""
        return ((self.degree == 1) & ~self.earthed)[self.node]

    @cached_property
    def turn(self) -> Array:
        """(nodes,): the length of the sum of the tangents. 0 where a wire runs straight on, 1.41 at a right angle."""
        total = np.zeros((len(self.degree), 4))
        np.add.at(total, self.node, self.outward.transpose(1, 2, 0))
        return np.sqrt((total**2).sum(axis=1))

    @cached_property
    def thinnest(self) -> Array:
        """(nodes,): the least radius that ends at each node."""
        radius = np.full(len(self.degree), np.inf)
        np.minimum.at(radius, self.node, self.points[3])
        return radius

    @cached_property
    def overhang(self) -> Array:
        """(2, curves): the ends that are thicker than another at their node."""
        return self.points[3] > self.thinnest[self.node] + self.tolerance * 1e-3

    def end_at(self, port: Port) -> int | None:
        """0 or 1 if the port lies at the start or the end of its conductor."""
        if port.position <= self.tolerance:
            return 0
        return 1 if port.position >= self.curves.length[port.conductor] - self.tolerance else None

    def flange(self, port: Port) -> Array | None:
        """The unit normal (3,) of the ground or the plate that a port stands in, toward its wire; else None."""
        end = self.end_at(port)
        if end is None or not self.earthed[node := self.node[end, port.conductor]]:
            return None
        if self.foot[node] < 0:
            return np.array([0.0, 0.0, 1.0])
        normal = self.feet[self.foot[node]].normal
        return None if normal is None else normal * np.sign(normal @ self.outward[:3, end, port.conductor])

    def onward(self, end: int, curve: int) -> tuple[int, int] | None:
        """The (end, curve) that alone continues an end, if there is one."""
        node = self.node[end, curve]
        if self.degree[node] != 2 or self.earthed[node]:
            return None
        return divmod(int(self._sums[node]) - end * len(self.curves) - curve, len(self.curves))

    def frame(self, port: Port) -> tuple[Array, Array]:
        """The ring (4,) at a port, and the axis (3,) of a coax there.

        At a bend the axis halves the angle and the ring is the thicker one; in a ground or a plate it is the normal.
        """
        curve = self.curves.take(np.array([port.conductor]))
        ring, axis = curve.point(port.position)[:, 0], curve.tangent(port.position)[:3, 0]
        end = self.end_at(port)
        if end is not None and (flange := self.flange(port)) is not None:
            axis = flange * (1 - 2 * end)
        elif end is not None and (other := self.onward(end, port.conductor)):
            axis = axis + self.outward[:3, other[0], other[1]] * (2 * end - 1)
            ring[3] = max(ring[3], self.points[3, other[0], other[1]])
        return ring, axis / math.sqrt(axis @ axis)

    def stretches(self, port: Port, width: float) -> list[Stretch]:
        """The wire that a gap covers. It follows bends, and slides along to stay clear of any other node."""
        behind = self._walk(port, 0, width / 2)
        ahead = self._walk(port, 1, width - _length(behind))
        behind = self._walk(port, 0, width - _length(ahead))
        return ahead + [Stretch(part.conductor, part.last, part.first) for part in behind]

    def _walk(self, port: Port, toward: int, distance: float) -> list[Stretch]:
        """The stretches within `distance` of a port, `toward` its conductor's start (0) or end (1) and round bends."""
        conductor, position, parts = port.conductor, port.position, []
        while True:
            length = self.curves.length[conductor]
            step = min(distance, length - position if toward else position)
            if step > self.tolerance:
                parts.append(Stretch(conductor, position, position + step * (2 * toward - 1)))
            distance -= step
            if distance <= self.tolerance or not (other := self.onward(toward, conductor)):
                return parts
            toward, conductor = 1 - other[0], other[1]
            position = other[0] * self.curves.length[conductor]


def same_point(points: Array, tolerance: float) -> Array:
    """A number for each of `points` (coordinates, n), the same for those that coincide."""
    label = np.zeros(points.shape[1], np.intp)
    for coordinate in points if points.size else ():
        order = np.lexsort((coordinate, label))
        labels, values = label[order], coordinate[order]
        apart = (labels[1:] != labels[:-1]) | (values[1:] - values[:-1] > tolerance)
        label[order[1:]] = apart.cumsum()
    return label


def _length(parts: list[Stretch]) -> float:
    return sum(abs(part.last - part.first) for part in parts)
