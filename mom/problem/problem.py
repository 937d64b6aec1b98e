"""The whole problem, and its expansion to the structure that the solver sees."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field, ValidationInfo

from frillsrc.arrays import Array
from mom.problem.antennas import Antenna, Dipole, HalfLoop, Loop, Monopole
from mom.problem.document import Document
from mom.problem.feeds import CoaxFeed, Feed, read_feed
from mom.problem.field_request import FieldRequest
from mom.problem.frequency import Sweep, read_frequencies
from mom.problem.materials import MaterialChoice, electrical_constants
from mom.problem.messages import KeyedError
from mom.problem.model import Model, choose, plain_name, read_typed, read_with
from mom.problem.quantities import Resistance, within
from mom.problem.slots import Slot
from mom.problem.structure import Conductor, Structure
from mom.problem.units import Units
from mom.problem.yagis import MonopoleYagi, Yagi

ANTENNA_TYPES: Mapping[str, type[Antenna]] = {
    "monopole": Monopole,
    "dipole": Dipole,
    "yagi": Yagi,
    "monopole_yagi": MonopoleYagi,
    "loop": Loop,
    "half_loop": HalfLoop,
    "slot": Slot,
}
_DEFAULT_TOLERANCE = 1e-3
_USUAL_LINE_IMPEDANCE = 50.0


class SolverSettings(Model):
    """The relative error of the impedance to aim for, or else a fixed number of `terms` on every span."""

    tolerance: Annotated[float, within(1e-7, 0.1)] = _DEFAULT_TOLERANCE
    terms: Annotated[int, within(2, 96, whole=True)] | None = None

    def _check(self) -> None:
        if self.terms is not None and self.tolerance != _DEFAULT_TOLERANCE:
            raise KeyedError(
                "fixes the series, so tolerance has no effect; give only one of the two", "terms"
            )


def _read_antenna(value: Any, info: ValidationInfo) -> Model:
    if isinstance(value, Mapping) and (name := plain_name(value.get("type"))) == "wires":
        raise KeyedError(f"'{name}' is not supported; use one of {', '.join(ANTENNA_TYPES)}", "type")
    return read_typed(value, info, ANTENNA_TYPES, "antenna")


def _read_ground(value: Any, _: ValidationInfo) -> str:
    if isinstance(value, Mapping):
        raise KeyedError("real ground is not supported; use none or perfect")
    return choose(value, ("none", "perfect"), "ground")


def _line_impedance(values: dict[str, Any]) -> float:
    return getattr(values.get("feed"), "impedance", None) or _USUAL_LINE_IMPEDANCE


class Problem(Document):
    """An antenna with its feed, and the frequencies at which to solve it.

    Numbers are in SI units, and text may carry its own::

        Problem(antenna=Dipole(length=10.2, diameter="12 AWG"), frequency="14.2 MHz", material="copper")

    `frequency` is one value, a sequence or a `Sweep`. `ground` follows from the antenna unless given.
    `reference_impedance`, for the SWR, is the coax's stated impedance or else 50 ohms.
    """

    refused_keys: ClassVar = dict.fromkeys(
        Units.model_fields,
        "is a key of files and of Problem.from_dict; here give metres, or text like '6 mm'",
    )

    name: str = ""
    frequency: Annotated[Sweep | tuple[float, ...], read_with(lambda value, _: read_frequencies(value))]
    antenna: Annotated[Antenna, read_with(_read_antenna)]
    feed: Annotated[Feed, read_with(read_feed)] = Field(default_factory=CoaxFeed)
    ground: Annotated[Literal["none", "perfect"], read_with(_read_ground)] | None = None
    material: MaterialChoice | None = None
    solver: SolverSettings = Field(default_factory=SolverSettings)
    reference_impedance: Resistance = Field(default_factory=_line_impedance)
    fields: FieldRequest | None = None

    @property
    def frequencies(self) -> Array:
        """The frequencies (F,) in hertz, in the order given."""
        return self.frequency.values() if isinstance(self.frequency, Sweep) else np.array(self.frequency)

    def replace(self, *, tolerance: float | str | None = None, **changes: Any) -> Problem:
        """A checked copy with other values for some keys, such as `frequency`; None changes nothing.

        A `tolerance` takes the place of the solver's settings, a fixed number of terms included.
        """
        values = {key: getattr(self, key) for key in self.model_fields_set}
        values |= {key: value for key, value in changes.items() if value is not None}
        if tolerance is not None:
            values["solver"] = SolverSettings(tolerance=tolerance)
        return Problem(**values)

    def structure(self) -> Structure:
        """The conductors, the port and the ground."""
        layout = self.antenna.layout()
        constants = electrical_constants(self.material or self.antenna.material)
        conductors = tuple(Conductor(name, curve, *constants) for name, curve in layout.wires.items())
        return Structure(
            conductors, self.antenna.ports(self.feed), self.antenna.grounded, self.antenna.forward
        )

    def _check(self) -> None:
        kind = self.antenna.type
        if self.ground == "none" and self.antenna.grounded:
            raise KeyedError(
                f"a {kind} stands on a perfect plane; remove this key or write perfect", "ground"
            )
        if self.ground == "perfect" and not self.antenna.grounded:
            raise KeyedError(
                f"a {kind} is centred on the origin, so it would lie in or cross the plane z = 0; "
                "remove this key, or use a monopole, monopole_yagi or half_loop",
                "ground",
            )
        if self.material is not None and self.antenna.material is not None:
            raise KeyedError("is also given under antenna; keep one of the two", "material")
        if self.material is not None and isinstance(self.antenna, Slot):
            raise KeyedError(Slot.refused_keys["material"], "material")
        self.antenna.ports(self.feed)
