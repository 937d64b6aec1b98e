"""The surface patches of a deck's SP, SM and SC cards."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frillsrc.arrays import Array
from mom.formats.nec.cards import Card
from mom.formats.nec.sizes import size

MOST_PATCHES = 20_000
# The shapes in the second field of SP, and of an SC card that continues it.
_BY_AREA, _RECTANGLE, _TRIANGLE, _QUADRILATERAL = range(4)
_CONTINUED = (_RECTANGLE, _QUADRILATERAL)
# A patch has no area if that is below this share of the square of its longest side.
_EMPTY = 1e-9
# The size of a narrow strip is so many times its width.
_NARROW = 10


@dataclass(frozen=True)
class Patch:
    """The `corners` (3 or 4, 3) that the card on `line` gives. NEC divides an SM card's into so many `cells`."""

    corners: Array
    line: int
    cells: int = 1

    @property
    def area(self) -> float:
        """That of its two triangles, which holds for a twisted patch too."""
        arms = self.corners[1:] - self.corners[0]
        return float(np.linalg.norm(np.cross(arms[:-1], arms[1:]), axis=1).sum()) / 2

    @property
    def longest(self) -> float:
        return float(np.linalg.norm(self.corners - np.roll(self.corners, 1, axis=0), axis=1).max())

    @property
    def is_crossed(self) -> bool:
        """Whether two sides cross: then the outline turns one way at two corners, and the other way at the others."""
        sides = self.corners - np.roll(self.corners, 1, axis=0)
        turns = np.cross(sides, np.roll(sides, 1, axis=0))
        return bool(len(turns) == 4 and max(turns[0] @ turns[2], turns[1] @ turns[3]) < 0)

    @cached_property
    def size(self) -> float:
        """The side of a square as large as one cell: NEC sees nothing finer."""
        area = self.area
        return min(math.sqrt(area / self.cells), _NARROW * area / self.longest)

    def moved(self, matrix: Array, shift: list[float]) -> Patch:
        return replace(self, corners=self.corners @ matrix.T + shift)


class Patches:
    """Collects the `drawn` patches, card by card."""

    CARDS = ("SP", "SM", "SC")

    def __init__(self) -> None:
        self.drawn: list[Patch] = []
        self._opening: Card | None = None  # An SP or SM card that waits for its SC.
        self._may_continue = False

    def read(self, card: Card) -> None:
        if card.name != "SC":
            self.close()
            _check_opening(card)
            self._opening = card
        elif opening := self._opening:
            is_surface = opening.name == "SM"
            shape = _RECTANGLE if is_surface else opening.whole(1)
            cells = opening.whole(0) * opening.whole(1) if is_surface else 1
            corners = _corners(np.reshape(opening.numbers(2, 6), (2, 3)), card, shape)
            self._add(opening, Patch(corners, opening.line, cells))
            self._opening, self._may_continue = None, not is_surface and shape in _CONTINUED
        elif not self._may_continue:
            raise card.fault(
                "must follow an SP or SM card, or continue an SP card's four-sided patch; move or remove it"
            )
        elif (shape := card.whole(1)) not in _CONTINUED:
            raise card.fault(f"continues a patch with the shape {shape}; give 1 or 3 in field 2")
        else:
            self._add(card, Patch(_corners(self.drawn[-1].corners[[3, 2]], card, shape), card.line))

    def close(self) -> None:
        """Another kind of card comes, or none."""
        if self._opening:
            raise self._opening.fault("no SC card follows; add one with the third corner")
        self._may_continue = False

    def _room(self, card: Card, more: int) -> None:
        if len(self.drawn) + more > MOST_PATCHES:
            raise card.fault(f"makes over {MOST_PATCHES:,} patches; draw each flat part as one SM card")

    def _add(self, card: Card, patch: Patch) -> None:
        self._room(card, 1)
        if patch.area <= _EMPTY * patch.longest**2:
            raise card.fault("the patch has no area, since its corners are in one line; check them")
        if patch.is_crossed:
            raise card.fault("two sides of the patch cross; give its corners in order round it")
        size(card, patch.longest, "patch's side")
        self.drawn.append(patch)

    def move(self, matrix: Array, shift: list[float]) -> None:
        self.drawn = [patch.moved(matrix, shift) for patch in self.drawn]

    def repeat(self, card: Card, copies: int, matrix: Array, shift: list[float]) -> None:
        """Add `copies` of all, each moved from the one before."""
        self._room(card, copies * len(self.drawn))
        patches = self.drawn
        for _ in range(copies if patches else 0):
            patches = [patch.moved(matrix, shift) for patch in patches]
            self.drawn = self.drawn + patches

    def scale(self, card: Card, factor: float) -> None:
        for patch in self.drawn:
            size(card, factor * patch.longest, "scaled side of a patch")
        self.move(factor * np.eye(3), [0.0] * 3)


def _check_opening(card: Card) -> None:
    if card.name == "SM":
        if min(card.whole(0), card.whole(1)) < 1:
            raise card.fault("needs the numbers of patches along its sides; give 1 or more in fields 1 and 2")
    elif (shape := card.whole(1)) == _BY_AREA:
        raise card.fault(
            "a patch given only by its centre and area (shape 0) has no outline, and is not supported; "
            "give its corners, with shape 1, 2 or 3 and an SC card, or draw the surface with SM"
        )
    elif shape not in (*_CONTINUED, _TRIANGLE):
        raise card.fault(f"there is no shape {shape}; give 1 (rectangle), 2 (triangle) or 3 (quadrilateral)")


def _corners(first_two: Array, card: Card, shape: int) -> Array:
    """All corners, with those of an SC card. A rectangle's fourth completes the parallelogram."""
    third = np.array(card.numbers(2, 3))
    if shape == _TRIANGLE:
        return np.array([*first_two, third])
    fourth = card.numbers(5, 3) if shape == _QUADRILATERAL else first_two[0] + third - first_two[1]
    return np.array([*first_two, third, fourth])
