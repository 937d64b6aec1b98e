"""Flat sheets and boxes of metal, beside an antenna's wires."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, ClassVar

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import SAME_PLACE
from mom.geometry.plates import Plate as Polygon
from mom.geometry.polygons import (
    ROUNDING,
    between_segments,
    edges_of,
    roundings,
    size_of,
    true_corners,
)
from mom.parts.materials import Material, MaterialChoice, electrical_constants
from mom.parts.motion import Copies, Mirrors, Motion, reflection, rotation
from mom.parts.places import Name
from mom.values.messages import KeyedError, under
from mom.values.model import Model
from mom.values.quantities import Length, Point, coordinates, show_length

MOST_PLATES = 600
_MOST_CORNERS = 360
# Corners lie on one line if they spread across it by less than this share of their length.
_NARROWEST = 1e-6

# One sheet, or the six faces of a box.
Shape = list[Polygon]


class Box(Model):
    """A solid box with its edges along the axes: its `centre` [x, y, z], and its `size` along each."""

    refused_keys: ClassVar = {"center": "write centre"}

    centre: Point = (0.0, 0.0, 0.0)
    size: Annotated[tuple[Length, ...], coordinates(3)]


class Plate(Motion):
    """One entry of an antenna's `plates`: a flat sheet of metal, or a solid box. Lengths are in metres.

    It has exactly one shape:

    - `corners`: three or more points [x, y, z] of one plane, in order round a sheet.
    - `box`: `{"centre": [x, y, z], "size": [x, y, z]}`.

    The other keys are optional.

    - `name`: for messages; by default `plate 1`, `box 2` and so on, by its place in the list.
    - `material`: a metal's name, a conductivity in S/m or a `Material`; by default the antenna's.
    - `rotate`, `move`, `copies`, `mirror`: as for a `Wire`.

    Plates are joined to each other and to wires wherever they touch. A corner reflector::

        mom.Plate(corners=[[0, 0, -0.4], [0.5, 0.5, -0.4], [0.5, 0.5, 0.4], [0, 0, 0.4]], mirror="y")
    """

    refused_keys: ClassVar = {
        "points": "write corners",
        "thickness": "a sheet has none; for a thick plate give 'box: {centre, size}'",
    }

    name: Name | None = None
    corners: tuple[Point, ...] | None = None
    box: Box | None = None
    material: MaterialChoice | None = None
    copies: Copies | None = None
    mirror: Mirrors = ()

    def _check(self) -> None:
        if (self.corners is None) == (self.box is None):
            raise KeyedError("needs one shape: corners or box")
        if self.corners is not None and not 3 <= len(self.corners) <= _MOST_CORNERS:
            raise KeyedError(f"has {len(self.corners)} points; give 3 to {_MOST_CORNERS}", "corners")

    @property
    def count(self) -> int:
        """How many flat faces it makes."""
        return (6 if self.box else 1) * (self.copies.count if self.copies else 1) * 2 ** len(self.mirror)

    def shapes(self, number: int, material: Material | str | None) -> list[Shape]:
        """The faces of itself and of each copy and image, of `material` unless it has its own."""
        name = self.name or f"{'box' if self.box else 'plate'} {number}"
        with under("corners"):
            outlines = (
                box_faces(np.array(self.box.centre), np.array(self.box.size))
                if self.box
                else [_outline(np.array(self.corners), name)]
            )
        metal = electrical_constants(self.material or material)
        every = [latest := moved([Polygon(name, corners, *metal) for corners in outlines], self)]
        for copy in range(2, self.copies.count + 1) if self.copies else ():
            latest = moved(latest, self.copies) if self.copies else latest
            every.append([replace(face, name=f"{name} copy {copy}") for face in latest])
        for axis in self.mirror:
            every += [
                [replace(face.moved(reflection(axis)), name=f"{face.name} mirror {axis}") for face in shape]
                for shape in every
            ]
        return every


def moved(shape: Shape, motion: Motion) -> Shape:
    """The faces, turned and then moved."""
    matrix = rotation(motion.rotate)
    return shape if motion.is_still else [face.moved(matrix, motion.shift) for face in shape]


def box_faces(centre: Array, size: Array) -> list[Array]:
    """The corners (4, 3) of the faces toward +z, -z, +x, -x, +y and -y, right-handed about the outward normal."""
    top = np.array([[-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1]])
    return [
        centre + np.roll(face, turn, axis=1) * size / 2 for turn in range(3) for face in (top, -top[::-1])
    ]


def _outline(corners: Array, name: str) -> Array:
    """Those of the `corners` that shape a polygon, which must be simple, and flat within rounding."""
    size, centred = size_of(corners), corners - corners.mean(axis=0)
    _, across, normal = np.linalg.svd(centred, full_matrices=False)[2]
    if np.ptp(centred @ across) <= _NARROWEST * size:
        raise KeyedError(f"{name} has no area, since its corners lie on one line; move one of them")
    heights = centred @ normal
    if np.abs(heights).max() > ROUNDING * size:
        raise KeyedError(
            f"{name} is twisted: its corners are up to {show_length(np.abs(heights).max())} off their mean plane; "
            "move them into one plane, or give it as triangles"
        )
    flat = corners - heights[:, None] * normal
    kept = true_corners(flat, max(roundings([Polygon(name, flat)])[0], SAME_PLACE * size))
    edges, count = edges_of(flat[kept]), len(kept)
    steps = (np.arange(count)[:, None] - np.arange(count)) % count
    meets = between_segments(edges[:, None], edges)[1] <= SAME_PLACE * size
    if count < 3 or (meets & (steps > 1) & (steps < count - 1)).any():
        raise KeyedError(
            f"the outline of {name} crosses or touches itself; list its corners in order round it, or give it in parts"
        )
    return corners[kept]
