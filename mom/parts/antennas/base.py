"""What all antenna types share."""

from __future__ import annotations

from abc import abstractmethod
from typing import Annotated, ClassVar, NamedTuple

from pydantic import field_validator

from mom.geometry.conductor import Conductor
from mom.parts.motion import Motion
from mom.parts.networks import Load
from mom.parts.places import Place
from mom.parts.plates import MOST_PLATES, Plate
from mom.parts.stock import Stock
from mom.values.messages import KeyedError
from mom.values.model import built
from mom.values.quantities import Coordinate


class Layout(NamedTuple):
    """An antenna's wires, the place of a feed that names none, and the loads that belong to it.

    In a stack, all that is repeated at the origin of each of the `bays`. `notes` are warnings.
    """

    wires: list[Conductor]
    feed: Place | None = None
    loads: tuple[Load, ...] = ()
    bays: tuple[tuple[float, float, float], ...] = ()
    notes: tuple[str, ...] = ()


class Antenna(Stock, Motion):
    """The base of every antenna type, with the keys that they share.

    Lengths are in metres, or text with a unit such as `"6 mm"`.

    - `radius` or `diameter`: of the wire, or a gauge such as `"12 AWG"`.
    - `material`: a metal's name, a conductivity in S/m or a `Material`; by default the problem's.
    - `insulation`: an `Insulation`; bare by default.
    - `tip`: `"open"` for a thin-walled tube (the default), or `"flat"` for a solid rod.
    - `rotate`: degrees about x, then y, then z, through the origin.
    - `move`: a translation [x, y, z], after the rotation.
    - `height`: a further translation along z.
    - `plates`: sheets and boxes of metal beside the wires, each a `Plate`. They turn and move with the antenna.
    """

    refused_keys: ClassVar = {
        "mount": "only a monopole, a dipole, a half loop, a monopole Yagi or a slot can be mounted; "
        "give a sheet or a box under plates"
    }
    # Whether the antenna stands on a plane at z = 0, or else is in free space unless a ground is given.
    grounded: ClassVar[bool] = False
    # The direction in which a beam antenna is meant to fire.
    forward: ClassVar[tuple[float, float, float] | None] = None

    type: str
    height: Coordinate = 0.0
    plates: tuple[Annotated[Plate, built(Plate)], ...] = ()

    @field_validator("plates")
    @classmethod
    def _check_count(cls, plates: tuple[Plate, ...]) -> tuple[Plate, ...]:
        if (count := sum(plate.count for plate in plates)) > MOST_PLATES:
            raise KeyedError(
                f"makes {count:,} flat faces, and the limit is {MOST_PLATES}; give fewer and larger ones, "
                "since a plate needs no mesh"
            )
        return plates

    def _check(self) -> None:
        self._radius()

    @property
    def shift(self) -> tuple[float, ...]:
        """The whole translation (x, y, z) in metres: `move` and `height` together."""
        return *self.move[:2], self.move[2] + self.height

    @property
    def stands_on_plane(self) -> bool:
        """Whether the antenna needs a ground at z = 0 to work against."""
        return self.grounded and getattr(self, "mount", None) is None

    @abstractmethod
    def layout(self, stock: Stock) -> Layout:
        """The conductors and the default feed point, before the antenna is turned and moved."""
