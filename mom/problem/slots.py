"""Ring slots: coax lines that end flush in a conducting plane."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import cycle
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from mom.problem.antennas import Antenna, Layout, MountChoice
from mom.problem.curves import Curves
from mom.problem.feeds import CoaxFeed, Feed
from mom.problem.messages import KeyedError, Keys
from mom.problem.quantities import Coordinate, Length, coordinates, show_length
from mom.problem.stock import Stock
from mom.problem.structure import CoaxOpening, Face, Port, Source, Structure, Terminal
from mom.problem.wiring import Wiring

MOST_SLOTS = 1024
_FEED_KEYS = {"type", "aperture", "permittivity", "name", "voltage", "current", "phase"}


class Slot(Antenna):
    """A coax aperture in the perfect plane z = 0, at the origin or at each of `positions` (x, y), or in a `mount`."""

    grounded: ClassVar[bool] = True
    refused_keys: ClassVar = {
        **dict.fromkeys(
            ("radius", "diameter", "tip"), "a slot has no wire; give inner_radius and outer_radius"
        ),
        **dict.fromkeys(("material", "insulation"), "a slot's plane is a bare, perfect conductor; remove it"),
        **dict.fromkeys(("move", "rotate", "height"), "a slot lies in its plane; place it with positions"),
    }

    type: Literal["slot"] = "slot"
    inner_radius: Length | None = None
    inner_diameter: Length | None = Field(default=None, exclude=True, repr=False)
    outer_radius: Length | None = None
    outer_diameter: Length | None = Field(default=None, exclude=True, repr=False)
    positions: tuple[Annotated[tuple[Coordinate, ...], coordinates(2)], ...] = ((0.0, 0.0),)
    mount: MountChoice = None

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

    def structure(self, feeds: Mapping[Keys, Feed]) -> Structure:
        """The slots, driven all by the same feed or each by its own."""
        count = len(self.positions)
        if len(feeds) not in (1, count):
            raise KeyedError(f"has {len(feeds)} entries for {count} slots; give one for each", "feeds")
        ports, sources = [], []
        for index, ((x, y), (keys, feed)) in enumerate(zip(self.positions, cycle(feeds.items()))):
            if not isinstance(feed, CoaxFeed) or (extra := sorted(feed.model_fields_set - _FEED_KEYS)):
                cause = (
                    "a slot is its own coax, so its feed takes only aperture and permittivity, and the drive"
                )
                raise KeyedError(cause, *keys, extra[0] if isinstance(feed, CoaxFeed) else "type")
            name = (len(feeds) == count and feed.name) or (f"slot {index + 1}" if count > 1 else "feed")
            opening = CoaxOpening(self._radius("outer_radius"), feed.permittivity, feed.aperture == "modal")
            ports.append(Port(name, -1, 0.0, opening, (Face((x, y, 0.0), self._radius("inner_radius")),)))
            sources.append(Source(name, Terminal(index), feed.amplitude, feed.current is not None))
        return Structure((), Wiring(Curves.join([]), True), tuple(ports), tuple(sources), grounded=True)
