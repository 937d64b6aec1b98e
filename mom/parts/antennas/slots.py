"""Ring slots: coax lines that end flush in a conducting plane."""

from __future__ import annotations

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from mom.parts.antennas.base import Antenna, Layout
from mom.parts.antennas.mounts import RoundMountChoice
from mom.parts.feeds import CoaxFeed
from mom.parts.stock import Stock
from mom.values.messages import KeyedError
from mom.values.quantities import Coordinate, Length, coordinates, show_length

MOST_SLOTS = 1024


class Slot(Antenna):
    """An annular slot: a coax that ends flush in the perfectly conducting plane z = 0. Lengths are in metres.

    - `inner_radius` or `inner_diameter`: of the coax's inner conductor.
    - `outer_radius` or `outer_diameter`: of the opening in the plane.
    - `positions`: the centre [x, y] of each slot of an array; by default one at the origin. Each is a port.
    - `mount`: a body of revolution that holds one slot on its axis, instead of the plane.

    Two coupled slots::

        mom.Slot(inner_radius="10 mm", outer_radius="23 mm", positions=[[0, 0], [0.06, 0]])
    """

    grounded: ClassVar[bool] = True
    refused_keys: ClassVar = {
        **dict.fromkeys(
            ("radius", "diameter", "tip"), "a slot has no wire; give inner_radius and outer_radius"
        ),
        **dict.fromkeys(("material", "insulation"), "a slot's plane is a bare, perfect conductor; remove it"),
        **dict.fromkeys(("move", "rotate", "height"), "a slot lies in its plane; place it with positions"),
        "plates": "a plate beside a slot is not supported; remove it",
    }

    type: Literal["slot"] = "slot"
    inner_radius: Length | None = None
    inner_diameter: Length | None = Field(default=None, exclude=True, repr=False)
    outer_radius: Length | None = None
    outer_diameter: Length | None = Field(default=None, exclude=True, repr=False)
    positions: tuple[Annotated[tuple[Coordinate, ...], coordinates(2)], ...] = ((0.0, 0.0),)
    mount: RoundMountChoice = None

    def _check(self) -> None:
        if self.mount is not None and self.positions != ((0.0, 0.0),):
            raise KeyedError("a slot in a mount is on its axis; remove positions", "positions")
        inner, outer = self._radius("inner_radius"), self._radius("outer_radius")
        CoaxFeed.check_ratio(inner, outer, "inner conductor", self._as_given("outer_radius"))
        if not 1 <= len(self.positions) <= MOST_SLOTS:
            raise KeyedError(f"has {len(self.positions)} entries; give 1 to {MOST_SLOTS}", "positions")
        places = np.array(self.positions) @ [1, 1j]
        for later, earlier in np.argwhere(np.tril(np.abs(places[:, None] - places) <= 2 * outer, -1))[:1]:
            cause = f"overlaps slot {earlier + 1}; keep the centres more than {show_length(2 * outer)} apart"
            raise KeyedError(cause, "positions", int(later))

    def layout(self, stock: Stock) -> Layout:
        return Layout([])
