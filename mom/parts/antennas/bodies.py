"""An antenna that is a body of revolution, drawn as a free outline."""

from __future__ import annotations

from typing import ClassVar, Literal

from mom.parts.antennas.base import Antenna, Layout
from mom.parts.antennas.outlines import Outline, Ring
from mom.parts.stock import Stock
from mom.values.messages import KeyedError


class Body(Antenna):
    """A body of revolution: sheets of metal about the z axis, fed by one coax. Lengths are in metres.

    - `outline`: the generating curve, as points [rho, z]. A point written
      `{"to": [rho, z], "through": [rho, z]}` is reached on an arc.
    - `outlines`: several such curves instead, which are joined where one ends on another.
    - `feed_at`: the [rho, z] of the inner rim of the coax; by default the first point.

    It also takes `material`, `move` and `height`. A top-hat monopole, for a problem with `ground="perfect"`::

        mom.Body(outlines=[[[0.003, 0], [0.003, 0.3]], [[0, 0.3], [0.15, 0.3]]])
    """

    refused_keys: ClassVar = {
        **dict.fromkeys(
            ("radius", "diameter", "insulation", "tip"), "a body has no wire; its outline gives its size"
        ),
        "plates": "a plate beside a body of revolution is not supported; use 'type: wires' with plates alone",
        "wires": "a wire beside a body is not supported; draw a wire on the axis as part of the outline",
    }

    type: Literal["body"] = "body"
    outline: Outline | None = None
    outlines: tuple[Outline, ...] = ()
    feed_at: Ring | None = None

    def _check(self) -> None:
        if (self.outline is None) == (not self.outlines):
            raise KeyedError("needs a shape; give either outline or outlines")

    def layout(self, stock: Stock) -> Layout:
        return Layout([])
