"""What the named antennas share, and those that are a single wire."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import Annotated, ClassVar, Literal, NamedTuple

from pydantic import Field

from mom.problem.curves import Curves
from mom.problem.feeds import Feed
from mom.problem.materials import MaterialChoice
from mom.problem.messages import KeyedError
from mom.problem.model import Model, one_of
from mom.problem.quantities import Length, WireDiameter, WireRadius, show_length
from mom.problem.structure import CoaxOpening, Port

Tip = Annotated[Literal["open"], one_of("open", unsupported=["flat"])]


class Layout(NamedTuple):
    """An antenna's wires by name, and the place of its feed. Lengths are in metres."""

    wires: dict[str, Curves]
    fed_wire: int
    feed_position: float  # arc length along the fed wire
    # The largest outer radius that a coax may have, and what goes wrong beyond it.
    coax_room: float = math.inf
    coax_fault: str = ""


class Antenna(Model):
    """A named antenna. `radius` or `diameter` is that of its wire, in metres."""

    refused_keys: ClassVar = {"mount": "antennas on a body are not supported; remove it"}
    # Whether the antenna stands on a perfect plane at z = 0, or else is in free space.
    grounded: ClassVar[bool] = False
    # The direction in which a beam antenna is meant to fire.
    forward: ClassVar[tuple[float, float, float] | None] = None

    type: str
    radius: WireRadius | None = None
    diameter: WireDiameter | None = Field(default=None, exclude=True, repr=False)
    material: MaterialChoice | None = None

    def _check(self) -> None:
        self._radius()

    @abstractmethod
    def layout(self) -> Layout:
        """The geometry."""

    def ports(self, feed: Feed) -> tuple[Port, ...]:
        """The feed in its place, if it fits there."""
        layout = self.layout()
        wire = list(layout.wires.values())[layout.fed_wire]
        radius, length = float(wire.start[3, 0]), float(wire.length[0])
        opening = feed.opening(radius)
        if isinstance(opening, CoaxOpening):
            size, room = opening.outer_radius, layout.coax_room
            fault = f"the coax (outer radius {show_length(size)}) {layout.coax_fault}; keep that radius"
        else:
            size, room = opening.width, length
            fault = f"the gap ({show_length(size)}) takes up its whole wire; keep it"
        if size >= room:
            raise KeyedError(f"{fault} below {show_length(room)}", "feed", feed.size_key)
        return (Port("feed", layout.fed_wire, layout.feed_position, opening),)


class Monopole(Antenna):
    """A wire along +z on a perfect plane, fed at its foot."""

    grounded: ClassVar[bool] = True

    type: Literal["monopole"] = "monopole"
    height: Length
    tip: Tip = "open"

    def layout(self) -> Layout:
        return Layout({"monopole": Curves.line((0, 0, 0), (0, 0, self.height), self._radius())}, 0, 0.0)


class Dipole(Antenna):
    """A wire along z, centred on the origin and fed there. `length` is from tip to tip."""

    type: Literal["dipole"] = "dipole"
    length: Length
    tip: Tip = "open"

    def layout(self) -> Layout:
        half = self.length / 2
        return Layout({"dipole": Curves.line((0, 0, -half), (0, 0, half), self._radius())}, 0, half)


class _Circular(Antenna):
    loop_radius: Length | None = None
    loop_diameter: Length | None = Field(default=None, exclude=True, repr=False)

    def _check(self) -> None:
        if self._radius("loop_radius") <= self._radius():
            cause = "the wire is so thick that it fills the loop; make it thinner or the loop larger"
            raise KeyedError(cause, self._as_given("radius"))

    def _arc(self, name: str, axis: tuple[float, float, float], angle: float) -> Layout:
        """A wire that starts at its feed, on +x, and turns about `axis`."""
        loop_radius = self._radius("loop_radius")
        curve = Curves.arc((0, 0, 0), axis, (loop_radius, 0, 0), angle, self._radius())
        return Layout({name: curve}, 0, 0.0, loop_radius, "does not fit the loop")


class Loop(_Circular):
    """A circle in the xy plane, centred on the origin and fed on +x. `loop_radius` is to the wire's axis."""

    type: Literal["loop"] = "loop"

    def layout(self) -> Layout:
        return self._arc("loop", (0, 0, 1), 2 * math.pi)


class HalfLoop(_Circular):
    """A half circle in the xz plane on a perfect plane, fed at its foot on +x and grounded at the other."""

    grounded: ClassVar[bool] = True

    type: Literal["half_loop"] = "half_loop"

    def layout(self) -> Layout:
        return self._arc("half loop", (0, -1, 0), math.pi)
