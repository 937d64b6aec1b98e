"""Flat conducting faces, the feet of the wires that end on them, and the cavities that they close."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Point

# Points of plates are one if they are within this share of the plates' size.
SAME_PLACE = 1e-9


@dataclass(frozen=True, eq=False)
class Plate:
    """A sheet of metal, or one face of a solid: a flat, simple polygon with the `corners` (n, 3) in order.

    `name` is how messages refer to it, and conductivity is in S/m. Plates are joined wherever an edge of one lies
    on another, and to a ground where an edge lies on that. The faces of a solid share a `solid` number from 0, and
    their `normal` points out of it.
    """

    name: str
    corners: Array
    conductivity: float = math.inf
    permeability: float = 1.0
    solid: int | None = None

    @cached_property
    def _vector_area(self) -> Array:
        arms = self.corners - self.corners[0]
        return np.cross(arms[:-1], arms[1:]).sum(axis=0) / 2

    @property
    def area(self) -> float:
        return float(np.linalg.norm(self._vector_area))

    @property
    def normal(self) -> Array:
        """The unit vector (3,) about which the corners run right-handed."""
        return self._vector_area / self.area

    @cached_property
    def axes(self) -> Array:
        """(2, 3): unit vectors in its plane, along its longest edge and across that."""
        edges = np.roll(self.corners, -1, axis=0) - self.corners
        lengths = np.linalg.norm(edges, axis=1)
        longest = int(np.argmax(lengths > (1 - 1e-6) * lengths.max()))
        along = edges[longest] / lengths[longest]
        return np.array([along, np.cross(self.normal, along)])

    def flat(self, points: Array) -> Array:
        """The coordinates (..., 2) of `points` (..., 3) along its `axes`, from its first corner."""
        return (points - self.corners[0]) @ self.axes.T

    def height(self, points: Array) -> Array:
        """How far `points` (..., 3) are from its plane, along its `normal`."""
        return (points - self.corners[0]) @ self.normal

    def moved(self, matrix: Array, shift: Point = (0.0, 0.0, 0.0)) -> Plate:
        """The plate after r -> matrix r + shift, for a rotation or reflection (3, 3)."""
        corners = self.corners @ matrix.T + shift
        return replace(self, corners=corners if np.linalg.det(matrix) > 0 else corners[::-1])


@dataclass(frozen=True, eq=False)
class Foot:
    """A point (3,) of the plates at which wires end, the thickest with this `radius`.

    Inside a plate it has the plate's `normal` (3,), of either sign. On an edge or at a corner it has none.
    """

    centre: Array
    radius: float
    normal: Array | None


@dataclass(frozen=True, eq=False)
class Cavity:
    """The inside of closed plates, in which there is no field: its `volume`, and `chords` (n, 2, 3) that lie in it.

    The chords point every way, and are at no special places. No resonance has a lower wavenumber than `lowest`.
    """

    volume: float
    lowest: float
    chords: Array
