"""Yagi-Uda arrays: parallel elements along a boom, one of them driven."""

from __future__ import annotations

import math
from abc import abstractmethod
from itertools import pairwise
from typing import ClassVar, Literal

from pydantic import Field

from mom.problem.antennas import Antenna, Layout, Tip
from mom.problem.curves import Curves
from mom.problem.messages import KeyedError
from mom.problem.model import Model
from mom.problem.quantities import Coordinate, Length, WireDiameter, WireRadius, show_length


class Element(Model):
    """An element at `position` along the boom, in metres.

    It has a `length` from tip to tip in a `Yagi`, and a `height` in a `MonopoleYagi`. Its own `radius` or
    `diameter` replaces the antenna's.
    """

    position: Coordinate
    length: Length | None = None
    height: Length | None = None
    driven: bool = False
    radius: WireRadius | None = None
    diameter: WireDiameter | None = Field(default=None, exclude=True, repr=False)


class _Array(Antenna):
    # The one of an element's keys `length` and `height` that this kind of array takes.
    size_key: ClassVar[str]
    forward: ClassVar = (1.0, 0.0, 0.0)

    elements: tuple[Element, ...]
    tip: Tip = "open"

    def _check(self) -> None:
        for index, element in enumerate(self.elements):
            for key in {"length", "height"} - {self.size_key}:
                if getattr(element, key) is not None:
                    cause = f"does not apply to a {self.type}; use {self.size_key}"
                    raise KeyedError(cause, "elements", index, key)
            if getattr(element, self.size_key) is None:
                raise KeyedError("is missing; add this key with a value", "elements", index, self.size_key)
        driven = [index for index, element in enumerate(self.elements) if element.driven]
        if not driven:
            raise KeyedError("no element is driven; add 'driven: true' to one", "elements")
        if len(driven) > 1:
            cause = f"element {driven[0] + 1} is driven already; drive only one"
            raise KeyedError(cause, "elements", driven[1], "driven")
        self._check_spacing()

    def _check_spacing(self) -> None:
        radii = self._radii()
        positions = [element.position for element in self.elements]
        for near, far in pairwise(sorted(range(len(positions)), key=positions.__getitem__)):
            needed = radii[near] + radii[far]
            if positions[far] - positions[near] <= needed:
                raise KeyedError(
                    f"overlaps element {min(near, far) + 1}; "
                    f"put their axes more than {show_length(needed)} apart, or make them thinner",
                    "elements",
                    max(near, far),
                    "position",
                )

    def _radii(self) -> list[float]:
        return [element.radius or self._radius() for element in self.elements]

    @abstractmethod
    def _wire(self, position: float, size: float, radius: float) -> Curves:
        """One element."""

    def layout(self) -> Layout:
        fed = next(index for index, element in enumerate(self.elements) if element.driven)
        driven = self.elements[fed]
        wires = {}
        room, neighbour = math.inf, ""
        for index, (element, radius) in enumerate(zip(self.elements, self._radii(), strict=True)):
            name = f"element {index + 1}"
            wires[name] = self._wire(element.position, getattr(element, self.size_key), radius)
            if index != fed:
                room, neighbour = min(
                    (room, neighbour), (abs(element.position - driven.position) - radius, name)
                )
        feed_position = 0.0 if self.grounded else getattr(driven, self.size_key) / 2
        return Layout(wires, fed, feed_position, room, f"reaches {neighbour}")


class Yagi(_Array):
    """Elements along y, centred on a boom along x. The driven one is fed at its centre."""

    size_key: ClassVar[str] = "length"

    type: Literal["yagi"] = "yagi"

    def _wire(self, position: float, size: float, radius: float) -> Curves:
        return Curves.line((position, -size / 2, 0), (position, size / 2, 0), radius)


class MonopoleYagi(_Array):
    """Elements along +z on a perfect plane, in a row along x. The driven one is fed at its foot."""

    grounded: ClassVar[bool] = True
    size_key: ClassVar[str] = "height"

    type: Literal["monopole_yagi"] = "monopole_yagi"

    def _wire(self, position: float, size: float, radius: float) -> Curves:
        return Curves.line((position, 0, 0), (position, 0, size), radius)
