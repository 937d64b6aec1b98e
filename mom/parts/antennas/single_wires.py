"""The antennas that are one wire: monopoles, dipoles and circular loops."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, ValidationInfo

from mom.geometry.curves import Curves
from mom.parts.antennas.base import Antenna, Layout
from mom.parts.antennas.mounts import FlatMountChoice, MountChoice, RoundMountChoice
from mom.parts.networks import Load
from mom.parts.places import Place
from mom.parts.stock import Stock
from mom.values.messages import KeyedError
from mom.values.model import read_with
from mom.values.quantities import Length


def _one_wire(stock: Stock, name: str, curve: Curves, feed: float, *loads: Load) -> Layout:
    """The layout of a single wire that is fed at a share of its length."""
    return Layout([stock.conductor(name, curve)], Place.model_construct(wire=name, at=feed), loads)


class Monopole(Antenna):
    """A straight wire along +z on a ground plane, fed at its foot.

    - `height`: its length, in metres.
    - `radius` or `diameter`: of the wire, in metres or as a gauge.
    - `mount`: a body to stand on instead of the plane. Its `type` is `box` or `plate`, or for a body of
      revolution `sphere`, `cylinder`, `disc`, `cone` or `outline`.

    It also takes `material`, `insulation` and `tip`, as a `Wire` does, and `rotate` and `move`.
    A quarter-wave whip for 145 MHz, and one for 433 MHz on a disc::

        mom.Monopole(height="492 mm", diameter="12 AWG")
        mom.Monopole(height=0.163, diameter=0.003, mount={"type": "disc", "radius": 0.17})
    """

    refused_keys: ClassVar = {}
    grounded: ClassVar[bool] = True

    type: Literal["monopole"] = "monopole"
    height: Length
    mount: MountChoice = None

    @property
    def shift(self) -> tuple[float, ...]:
        """The translation (x, y, z) in metres: `move` alone, since `height` is the length."""
        return self.move

    def layout(self, stock: Stock) -> Layout:
        return _one_wire(stock, "monopole", Curves.line((0, 0, 0), (0, 0, self.height), self._radius()), 0.0)


class Dipole(Antenna):
    """A straight wire along z, centred on the origin and fed there.

    - `length`: from tip to tip, in metres.
    - `radius` or `diameter`: of the wire, in metres or as a gauge.
    - `mount`: a sphere, a cylinder or a thick disc between the arms. The dipole is then two opposite
      monopoles, fed in series, and `length` is their sum without the body.

    It also takes `material`, `insulation` and `tip`, as a `Wire` does, and `rotate`, `move` and `height`.
    A horizontal half-wave dipole for 7.1 MHz, 10 m up::

        mom.Dipole(length=20.5, diameter="2 mm", rotate=[0, 90, 0], height=10)
    """

    refused_keys: ClassVar = {}

    type: Literal["dipole"] = "dipole"
    length: Length
    mount: RoundMountChoice = None

    def layout(self, stock: Stock) -> Layout:
        half = self.length / 2
        return _one_wire(stock, "dipole", Curves.line((0, 0, -half), (0, 0, half), self._radius()), 0.5)


def _read_capacitor(value: Any, info: ValidationInfo) -> Load:
    keys = value if isinstance(value, Load | Mapping) else {"capacitance": value}
    return Load.model_validate(keys, context=info.context)


class _Circular(Antenna):
    """`capacitor` tunes the loop opposite its feed: a capacitance, or the keys of a load."""

    capacitor: Annotated[Load, read_with(_read_capacitor, Load, "value")] | None = None
    loop_radius: Length | None = None
    loop_diameter: Length | None = Field(default=None, exclude=True, repr=False)

    def _check(self) -> None:
        if self._radius("loop_radius") <= self._radius():
            cause = "the wire is so thick that it fills the loop; make it thinner or the loop larger"
            raise KeyedError(cause, self._as_given("radius"))

    def _arc(self, stock: Stock, name: str, axis: tuple[float, float, float], angle: float) -> Layout:
        """A wire that starts at its feed, on +x, and turns about `axis`."""
        loop_radius = self._radius("loop_radius")
        curve = Curves.arc((0, 0, 0), axis, (loop_radius, 0, 0), angle, self._radius())
        if self.capacitor is None:
            return _one_wire(stock, name, curve, 0.0)
        opposite = {"at": math.pi / angle} if self.capacitor.at is None else {}
        return _one_wire(stock, name, curve, 0.0, self.capacitor.model_copy(update=opposite))


class Loop(_Circular):
    """A circular loop in the xy plane, centred on the origin and fed on +x.

    - `loop_radius` or `loop_diameter`: to the wire's axis, in metres.
    - `radius` or `diameter`: of the wire, in metres or as a gauge.
    - `capacitor`: tunes the loop opposite its feed; a capacitance in farads, or a `Load`.

    It also takes `material` and `insulation`, as a `Wire` does, and `rotate`, `move` and `height`.
    A small tuned loop of copper pipe::

        mom.Loop(loop_diameter=1, diameter="22 mm", material="copper", capacitor="47 pF")
    """

    type: Literal["loop"] = "loop"

    def layout(self, stock: Stock) -> Layout:
        return self._arc(stock, "loop", (0, 0, 1), 2 * math.pi)


class HalfLoop(_Circular):
    """A half circle in the xz plane on a ground plane, fed at its foot on +x and grounded at the other.

    Its keys are those of `Loop`, and a `mount` of the type `box` or `plate` to stand on instead of the plane.
    With its image, this one is a wavelength round at 300 MHz::

        mom.HalfLoop(loop_radius="159 mm", diameter="2 mm")
    """

    refused_keys: ClassVar = {}
    grounded: ClassVar[bool] = True

    type: Literal["half_loop"] = "half_loop"
    mount: FlatMountChoice = None

    def layout(self, stock: Stock) -> Layout:
        return self._arc(stock, "half loop", (0, -1, 0), math.pi)
