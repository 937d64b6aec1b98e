"""Ring slots: coax lines that end flush in a conducting plane."""

from __future__ import annotations

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from mom.problem.antennas import Antenna, Layout
from mom.problem.feeds import CoaxFeed, Feed
from mom.problem.messages import KeyedError
from mom.problem.quantities import Coordinate, Length, coordinates, show_length
from mom.problem.structure import CoaxOpening, Face, Port

MOST_SLOTS = 1024


class Slot(Antenna):
    """A coax aperture in the perfect plane z = 0, at the origin or at each of `positions` (x, y)."""

    grounded: ClassVar[bool] = True
    refused_keys: ClassVar = {
        **Antenna.refused_keys,
        **dict.fromkeys(("radius", "diameter"), "a slot has no wire; give inner_radius and outer_radius"),
        "material": "a slot's plane is a perfect conductor; remove it",
    }

    type: Literal["slot"] = "slot"
    inner_radius: Length | None = None
    inner_diameter: Length | None = Field(default=None, exclude=True, repr=False)
    outer_radius: Length | None = None
    outer_diameter: Length | None = Field(default=None, exclude=True, repr=False)
    positions: tuple[Annotated[tuple[Coordinate, ...], coordinates(2)], ...] = ((0.0, 0.0),)

    def _check(self) -> None:
        inner, outer = self._radius("inner_radius"), self._radius("outer_radius")
        CoaxFeed.check_ratio(inner, outer, "inner conductor", self._as_given("outer_radius"))
        if not 1 <= len(self.positions) <= MOST_SLOTS:
            raise KeyedError(f"has {len(self.positions)} entries; give 1 to {MOST_SLOTS}", "positions")
        places = np.array(self.positions) @ [1, 1j]
        for later, earlier in np.argwhere(np.tril(np.abs(places[:, None] - places) <= 2 * outer, -1))[:1]:
            cause = f"overlaps slot {earlier + 1}; keep the centres more than {show_length(2 * outer)} apart"
            raise KeyedError(cause, "positions", int(later))

    def layout(self) -> Layout:
        return Layout({}, 0, 0.0)

    def ports(self, feed: Feed) -> tuple[Port, ...]:
        if not isinstance(feed, CoaxFeed) or feed.outer_radius or feed.impedance:
            key = feed.size_key if isinstance(feed, CoaxFeed) else "type"
            raise KeyedError(
                "a slot is its own coax, so its feed takes only aperture and permittivity", "feed", key
            )
        opening = CoaxOpening(self._radius("outer_radius"), feed.permittivity, feed.aperture == "modal")
        names = [f"slot {n + 1}" for n in range(len(self.positions))] if len(self.positions) > 1 else ["feed"]
        faces = (Face((x, y, 0.0), self._radius("inner_radius")) for x, y in self.positions)
        return tuple(Port(name, -1, 0.0, opening, face) for name, face in zip(names, faces, strict=True))
