"""The outline of a body of revolution: lines and arcs in the half plane of rho and z."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, ValidationInfo

from frillsrc.arrays import Array
from mom.problem.curves import Curves
from mom.problem.messages import KeyedError
from mom.problem.model import Model, read_with
from mom.problem.quantities import Coordinate, coordinates, show_length

MOST_CORNERS = 500
# Outlines are compared as polygons with this many sides to a curved piece.
_SIDES = 32
# Points closer than this share of their pieces are one.
TOUCH = 1e-7

Ring = Annotated[tuple[Coordinate, ...], coordinates(2)]


class Corner(Model):
    """The next point `to` [rho, z] of an outline. With `through`, it is reached on the arc through that point."""

    to: Ring
    through: Ring | None = None

    def _check(self) -> None:
        if self.to[0] < 0:
            raise KeyedError("has a negative distance from the axis; give [rho, z] with rho of 0 or more")


def _read_corner(value: Any, info: ValidationInfo) -> Corner:
    return Corner.model_validate(
        value if isinstance(value, Corner | Mapping) else {"to": value}, context=info.context
    )


def _check_outline(corners: tuple[Corner, ...]) -> tuple[Corner, ...]:
    if not 2 <= len(corners) <= MOST_CORNERS:
        raise KeyedError(f"has {len(corners)} points; give 2 to {MOST_CORNERS}")
    if corners[0].through is not None:
        raise KeyedError("starts the outline, so no arc leads to it; remove through", 0, "through")
    check_crossing([pieces_of(corners)])
    return corners


Outline = Annotated[
    tuple[Annotated[Corner, read_with(_read_corner, Corner, "list")], ...], AfterValidator(_check_outline)
]


def line(start: complex, end: complex) -> Curves:
    """A straight piece. Points of the half plane are written rho + jz."""
    return Curves.between(_ring(start), _ring(end))


def arc(centre: complex, start: complex, angle: float) -> Curves:
    """A piece that turns about `centre` by `angle`, from rho toward z."""
    spoke = start - centre
    length = np.array([abs(spoke * angle)])
    return Curves(
        _ring(start), _ring(0), _ring(spoke), _ring(spoke * 1j * np.sign(angle)), abs(angle) / length, length
    )


def _ring(point: complex) -> Array:
    return np.array([[0.0], [0.0], [point.imag], [point.real]])


def at(piece: Curves, s: Array | float) -> Array:
    """rho + jz along a piece."""
    rings = piece.point(s)
    return rings[3] + 1j * rings[2]


def pieces_of(corners: tuple[Corner, ...]) -> list[Curves]:
    pieces = []
    for index, (before, corner) in enumerate(pairwise(corners), 1):
        start, end = complex(*before.to), complex(*corner.to)
        if abs(end - start) <= 1e-9 * abs(end) or (corner.through is None and start.real == end.real == 0):
            raise KeyedError("adds no surface: it repeats a point or runs along the axis; remove it", index)
        if corner.through is None:
            pieces.append(line(start, end))
            continue
        share = (complex(*corner.through) - start) / (end - start)
        if abs(share.imag) < 1e-6:
            raise KeyedError("is in line with the arc's ends; move it or remove it", index, "through")
        centre = start + (end - start) * (share - abs(share) ** 2) / (2j * share.imag)
        turn = np.angle((end - centre) / (start - centre)) % (2 * math.pi)
        pieces.append(arc(centre, start, turn - 2 * math.pi * (share.imag > 0)))
        if polygon(pieces[-1:])[1:-1].real.min() <= 0:
            raise KeyedError("takes the arc across the axis; keep it at positive rho", index, "through")
    return pieces


def polygon(pieces: list[Curves]) -> Array:
    """Points rho + jz along pieces that follow each other."""
    parts = [
        at(piece, np.linspace(0, piece.length[0], (_SIDES if piece.rate[0] else 1) + 1)) for piece in pieces
    ]
    return np.concatenate([parts[0][:1], *(part[1:] for part in parts)])


def crossing(one: Array, other: Array) -> Array:
    """Where sides of two polygons cross or run along each other. An end of one side may lie on the other."""
    start, step, origin, along = one[:-1, None], np.diff(one)[:, None], other[:-1], np.diff(other)
    first, last = (start - origin) / along, (start + step - origin) / along
    with np.errstate(divide="ignore", invalid="ignore"):
        share = first.imag / (first.imag - last.imag)
        place = first.real + share * (last.real - first.real)
    flat = np.maximum(np.abs(first.imag), np.abs(last.imag)) < TOUCH
    crosses = ~flat & (np.abs(share - 0.5) < 0.5 - TOUCH) & (np.abs(place - 0.5) < 0.5 - TOUCH)
    overlap = np.minimum(np.maximum(first.real, last.real), 1) - np.maximum(
        np.minimum(first.real, last.real), 0
    )
    hits = crosses | (flat & (overlap > TOUCH))
    if one is other:
        np.fill_diagonal(hits, False)
    return (start + step * np.where(crosses, share, 0.5))[hits]


def check_crossing(outlines: list[list[Curves]]) -> None:
    """Refuse outlines that cross themselves or each other."""
    polygons = [polygon(pieces) for pieces in outlines]
    if sum(map(len, polygons)) > 4 * MOST_CORNERS:
        raise KeyedError("has too many arcs and corners; simplify it")
    for later, one in enumerate(polygons):
        sides = np.diff(one)
        # A corner inside an outline that lands on another of its own sides is a crossing too.
        on_side = (one[1:-1, None] - one[:-1]) / sides
        touches = (np.abs(on_side.imag) < TOUCH) & (np.abs(on_side.real - 0.5) < 0.5 + TOUCH)
        hits = [
            one[1:-1][touches.sum(axis=1) > 2],
            *(crossing(one, other) for other in polygons[: later + 1]),
        ]
        for point in np.concatenate(hits)[:1]:
            where = f"rho = {show_length(point.real)}, z = {point.imag:.4g} m"
            raise KeyedError(f"the outline crosses itself near {where}; reorder or move its points")
