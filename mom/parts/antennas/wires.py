"""Any antenna of wires: lines, polylines, arcs and helices, with copies and mirror images."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from mom.geometry.conductor import Conductor
from mom.geometry.curves import Curves
from mom.parts.antennas.base import Antenna, Layout
from mom.parts.lumped import Loading
from mom.parts.motion import MOST_WIRES, Copies, Mirrors, Motion, reflection
from mom.parts.places import Name
from mom.parts.stock import Stock
from mom.values.messages import KeyedError, under
from mom.values.model import Model, listed
from mom.values.quantities import Direction, Length, Point, within

# An axis with a larger x component counts as along x, so that its arc starts toward +y.
_ALONG_X = 0.9
_SHAPES = ("from_", "points", "arc", "helix", "wires")


class _Turning(Model):
    """A wire that turns about `axis` through `centre`. It starts at `from`, or `loop_radius` toward +x (else +y)."""

    centre: Point = (0.0, 0.0, 0.0)
    axis: Direction = (0.0, 0.0, 1.0)
    from_: Point | None = Field(default=None, alias="from")
    loop_radius: Length | None = None
    loop_diameter: Length | None = Field(default=None, exclude=True, repr=False)

    def _check(self) -> None:
        if (self.from_ is None) == (self.loop_radius is None):
            raise KeyedError("needs a size; give either its loop_radius or the point 'from' where it starts")

    def _curve(self, angle: float, rise: float, radius: float) -> Curves:
        unit = np.array(self.axis) / math.hypot(*self.axis)
        toward = (
            np.eye(3)[int(abs(unit[0]) > _ALONG_X)]
            if self.from_ is None
            else np.subtract(self.from_, self.centre)
        )
        spoke = toward - unit * (toward @ unit)
        if (self.loop_radius or np.linalg.norm(spoke)) <= radius:
            raise KeyedError("is tighter than its wire is thick; start it farther from the axis")
        start = self.from_ or self.centre + spoke * self.loop_radius / np.linalg.norm(spoke)
        return Curves.arc(self.centre, self.axis, start, angle, radius, rise)


class Arc(_Turning):
    """The shape of a `Wire` that is a circular arc. Lengths are in metres.

    - `centre`: [x, y, z]; by default the origin.
    - `axis`: a direction [x, y, z], or `"x"`, `"y"` or `"z"` (the default).
    - `loop_radius` or `loop_diameter`: to the wire's axis. The arc then starts toward +x, or toward +y if
      the axis is along x.
    - `from` (in Python `from_`): the point where it starts, instead of a radius.
    - `angle`: degrees, right-handed about the axis; by default a full circle.
    """

    angle: Annotated[float, within(-360, 360, "deg")] = 360.0

    def curve(self, radius: float) -> Curves:
        """The curve of a wire of `radius` metres along this arc."""
        if abs(self.angle) < 1e-6:
            raise KeyedError("is zero; give the angle in degrees", "angle")
        return self._curve(math.radians(self.angle), 0.0, radius)


class Helix(_Turning):
    """The shape of a `Wire` that is a helix. It is placed and sized with the keys of an `Arc`, but for `angle`.

    - `turns`: their number, which need not be whole.
    - `pitch`: the advance along the axis in each turn, in metres.
    - `left_handed`: true reverses the winding.

    An axial-mode helix for 2.4 GHz::

        mom.Wire(helix=mom.Helix(loop_radius="20 mm", turns=8, pitch="28 mm"), diameter="2 mm")
    """

    turns: Annotated[float, within(1e-6, 1500)]
    pitch: Length
    left_handed: bool = False

    def curve(self, radius: float) -> Curves:
        """The curve of a wire of `radius` metres along this helix."""
        angle = 2 * math.pi * self.turns * (-1 if self.left_handed else 1)
        return self._curve(angle, self.turns * self.pitch, radius)


class Wire(Stock, Motion):
    """One entry of `Wires`: a wire, or a group of them. Lengths are in metres.

    It has exactly one shape:

    - `from` (in Python `from_`) and `to`: the ends [x, y, z] of a straight wire.
    - `points`: the corners of a polyline. Repeat the first to close it.
    - `arc` or `helix`: an `Arc` or a `Helix`.
    - `wires`: a group, whose members inherit the keys below.

    The other keys are optional. The first four replace those of the group or the antenna.

    - `radius` or `diameter`: a length, or a gauge such as `"12 AWG"`.
    - `material`: a metal's name, a conductivity in S/m or a `Material`.
    - `insulation`: an `Insulation`.
    - `tip`: `"open"` for a thin-walled tube, or `"flat"` for a solid rod.
    - `name`: for messages, and for placing feeds and loads; by default `wire 1`, `wire 2` and so on.
    - `loading`: a `Loading` or several, distributed along the wire.
    - `rotate`, `move`: degrees about x, then y, then z; then a translation [x, y, z].
    - `copies`: a `Copies`, made after the rotation and the translation.
    - `mirror`: `"x"`, `"y"`, `"z"` or several. Last of all, each adds an image with that coordinate reversed.
    """

    name: Name | None = None
    from_: Point | None = Field(default=None, alias="from")
    to: Point | None = None
    points: tuple[Point, ...] | None = None
    arc: Arc | None = None
    helix: Helix | None = None
    wires: tuple[Wire, ...] | None = None
    loading: Annotated[tuple[Loading, ...], BeforeValidator(listed)] = ()
    copies: Copies | None = None
    mirror: Mirrors = ()

    def _check(self) -> None:
        if (self.from_ is None) != (self.to is None):
            raise KeyedError(
                "is missing; a straight wire needs both ends", "to" if self.to is None else "from"
            )
        if sum(getattr(self, key) is not None for key in _SHAPES) != 1:
            raise KeyedError("needs one shape: from and to, points, arc, helix or wires")
        if self.points is not None and len(self.points) < 2:
            raise KeyedError("needs two points or more", "points")

    @property
    def count(self) -> int:
        """How many conductors it makes."""
        own = (
            sum(wire.count for wire in self.wires)
            if self.wires
            else len(self.points) - 1
            if self.points
            else 1
        )
        return own * (self.copies.count if self.copies else 1) * 2 ** len(self.mirror)

    def conductors(self, number: str, stock: Stock, default_name: str = "") -> list[Conductor]:
        """Its conductors with all copies and images, named `default_name` or `number` unless it has a `name`."""
        stock, name = self.inheriting(stock), self.name or default_name or number
        if self.wires is not None:
            own = _expand(self.wires, stock, f"{number}.", f"{name}.")
        else:
            own = [
                replace(stock.conductor(name, curve), number=number)
                for curve in self._curves(stock._radius())
            ]
        if self.loading:
            own = [replace(wire, loading=wire.loading + self.loading) for wire in own]
        own = latest = self.apply(own)
        every = list(own)
        for copy in range(2, self.copies.count + 1) if self.copies else ():
            latest = self.copies.apply(latest) if self.copies else latest
            every += [_suffixed(wire, f"copy {copy}") for wire in latest]
        for axis in self.mirror:
            flip = reflection(axis)
            every += [replace(_suffixed(one, f"mirror {axis}"), curve=one.curve.moved(flip)) for one in every]
        return every

    def _curves(self, radius: float) -> list[Curves]:
        if turning := self.arc or self.helix:
            with under("arc" if self.arc else "helix"):
                return [turning.curve(radius)]
        corners = self.points or (self.from_ or (), self.to or ())
        for index, ends in enumerate(pairwise(corners)):
            if math.dist(*ends) < max(1e-6 * radius, 1e-12 * math.hypot(*ends[0])):
                keys: tuple[str | int, ...] = ("points", index + 1) if self.points else ("to",)
                raise KeyedError("leaves the wire no length; move this end or remove the wire", *keys)
        return [Curves.line(*ends, radius) for ends in pairwise(corners)]


class Wires(Antenna):
    """Any antenna of lines, arcs and helices, which are joined wherever one ends on another.

    - `wires`: each a `Wire`.
    - `plates`: each a `Plate`. Under an incident wave they need no wires.
    - `radius` or `diameter`, `material`, `insulation`, `tip`: for the wires that give none.

    It also takes `rotate`, `move` and `height`. It has no default feed point, so the problem's feed says
    where it is. A ground-plane antenna for 145 MHz with four sloping radials::

        whip = mom.Wire(name="whip", from_=[0, 0, 0], to=[0, 0, 0.48])
        radials = mom.Wire(from_=[0, 0, 0], to=[0.36, 0, -0.36], copies=mom.Copies(count=4, rotate=[0, 0, 90]))
        mom.Problem(
            antenna=mom.Wires(wires=[whip, radials], diameter="3 mm"),
            feed=mom.CoaxFeed(wire="whip", at="start"),
            frequency="145 MHz",
        )
    """

    type: Literal["wires"] = "wires"
    wires: tuple[Wire, ...] = ()

    def _check(self) -> None:
        if self.plates and not self.wires:
            return
        if "wires" not in self.model_fields_set:
            raise KeyedError("is missing; add this key with a value", "wires")
        if not 1 <= (count := sum(wire.count for wire in self.wires)) <= MOST_WIRES:
            raise KeyedError(f"makes {count:,} wires; give 1 to {MOST_WIRES:,}", "wires")

    def layout(self, stock: Stock) -> Layout:
        return Layout(_expand(self.wires, stock, "wire ", "wire ") if self.wires else [])


def _suffixed(wire: Conductor, suffix: str) -> Conductor:
    return replace(wire, name=f"{wire.name} {suffix}", number=f"{wire.number} {suffix}")


def _expand(wires: tuple[Wire, ...], stock: Stock, number: str, name: str) -> list[Conductor]:
    conductors = []
    if not wires:
        raise KeyedError("is empty; list its wires or remove it", "wires")
    for index, wire in enumerate(wires):
        with under("wires", index):
            conductors += wire.conductors(f"{number}{index + 1}", stock, f"{name}{index + 1}")
    return conductors
