"""Turning and moving."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator

from frillsrc.arrays import Array
from mom.geometry.conductor import Conductor
from mom.values.messages import KeyedError
from mom.values.model import Model, listed, one_of
from mom.values.quantities import Point, coordinates, within

MOST_WIRES = 6000

# The axes along which images are added.
Mirrors = Annotated[tuple[Annotated[str, one_of("x", "y", "z")], ...], BeforeValidator(listed)]


def reflection(axis: str) -> Array:
    """The matrix (3, 3) that reverses the coordinate x, y or z."""
    return np.diag([-1.0 if name == axis else 1.0 for name in "xyz"])


def rotation(degrees: tuple[float, ...]) -> Array:
    """The matrix (3, 3) that turns right-handed about x, then y, then z. Quarter turns are exact."""
    matrix = np.eye(3)
    for axis, angle in ((axis, angle) for axis, angle in enumerate(degrees) if angle):
        cos, sin = (round(wave(math.radians(angle)), 15) for wave in (math.cos, math.sin))
        turn = np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]])
        matrix = np.roll(turn, axis, axis=(0, 1)) @ matrix
    return matrix


class Motion(Model):
    """`rotate` by degrees about x, then y, then z through the origin; then `move` by [x, y, z]."""

    rotate: Annotated[tuple[Annotated[float, within(-3600, 3600, "deg")], ...], coordinates(3)] = (
        0.0,
        0.0,
        0.0,
    )
    move: Point = (0.0, 0.0, 0.0)

    @property
    def shift(self) -> tuple[float, ...]:
        """The translation (x, y, z) in metres."""
        return self.move

    @property
    def is_still(self) -> bool:
        """Whether it neither turns nor moves anything."""
        return not any(self.rotate) and not any(self.shift)

    def apply(self, conductors: list[Conductor]) -> list[Conductor]:
        """The conductors, turned and then moved."""
        if self.is_still:
            return conductors
        matrix = rotation(self.rotate)
        return [replace(wire, curve=wire.curve.moved(matrix, self.shift)) for wire in conductors]


class Copies(Motion):
    """Repeats a `Wire` or a `Plate`, each copy turned and then moved from the one before.

    - `count`: how many in all, the original included.
    - `rotate`: degrees about x, then y, then z, through the origin.
    - `move`: [x, y, z] in metres.
    """

    count: Annotated[int, within(1, MOST_WIRES, whole=True)]

    def _check(self) -> None:
        if self.is_still and self.count > 1:
            raise KeyedError("would all lie in one place; give rotate or move")
