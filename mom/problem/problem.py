"""The whole problem, and its expansion to the structure that the solver sees."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field, ValidationInfo

from frillsrc.arrays import Array
from frillsrc.constants import SPEED_OF_LIGHT
from mom.assembly.anchors import without_anchors
from mom.assembly.bodies import assemble_body
from mom.assembly.plates import check_area
from mom.assembly.slots import assemble_slots
from mom.assembly.wires import assemble
from mom.geometry.plane_wave import Illumination
from mom.geometry.structure import Structure
from mom.parts.antennas.base import Antenna
from mom.parts.antennas.bodies import Body
from mom.parts.antennas.mounts import FlatMount, Mount
from mom.parts.antennas.single_wires import Dipole, HalfLoop, Loop, Monopole
from mom.parts.antennas.slots import Slot
from mom.parts.antennas.wires import Wires
from mom.parts.antennas.yagis import MonopoleYagi, Yagi
from mom.parts.feeds import CoaxFeed, Feed, GapFeed, read_feed
from mom.parts.grounds import SOILS, Ground, read_ground
from mom.parts.incident import Incident
from mom.parts.matching import NETWORK_TYPES, Series, Shunt, Transformer, read_network
from mom.parts.materials import MaterialChoice
from mom.parts.networks import Line, Load, Network
from mom.parts.stock import Stock
from mom.problem.document import FILE_KEYS, Document
from mom.problem.field_request import FieldRequest
from mom.problem.frequency import Sweep, read_frequencies
from mom.problem.noise import Noise, check_noise
from mom.problem.point_matching import check_parts, check_size, check_steps
from mom.problem.settings import SolverSettings, with_default_tolerance
from mom.values.messages import KeyedError, Keys
from mom.values.model import Model, built, read_typed, read_with
from mom.values.quantities import Resistance

ANTENNA_TYPES: Mapping[str, type[Antenna]] = {
    "monopole": Monopole,
    "dipole": Dipole,
    "yagi": Yagi,
    "monopole_yagi": MonopoleYagi,
    "loop": Loop,
    "half_loop": HalfLoop,
    "slot": Slot,
    "wires": Wires,
    "body": Body,
}
_FeedChoice = Annotated[Feed, read_with(read_feed, CoaxFeed, GapFeed, ("coax", "gap"))]
_NetworkChoice = Annotated[
    Network | Transformer | Series | Shunt, read_with(read_network, Network, *NETWORK_TYPES.values())
]
_USUAL_LINE_IMPEDANCE = 50.0
_MOST_PORTS = 1024
# The horizon itself is above ground, though cos(90 degrees) may round below zero.
_HORIZON = -1e-9


def _read_antenna(value: Any, info: ValidationInfo) -> Model:
    return read_typed(value, info, ANTENNA_TYPES, "antenna")


def _line_impedance(values: dict[str, Any]) -> float:
    return (
        getattr((values.get("feeds") or [values.get("feed")])[0], "impedance", None) or _USUAL_LINE_IMPEDANCE
    )


class _Request(Document):
    """The keys of a problem that leave its structure as it is."""

    name: str = ""
    frequency: Annotated[
        Sweep | tuple[float, ...], read_with(lambda value, _: read_frequencies(value), Sweep, "list", "value")
    ]
    solver: SolverSettings = Field(default_factory=SolverSettings)
    fields: FieldRequest | None = None


class Problem(_Request):
    """An antenna with its feed, and the frequencies at which to solve it.

    Numbers are in SI units, and text may carry its own::

        Problem(antenna=Dipole(length=10.2, diameter="12 AWG"), frequency="14.2 MHz", material="copper")

    `frequency` is one value, a sequence or a `Sweep`. `ground` follows from the antenna unless given.
    `reference_impedance`, for the SWR, is the coax's stated impedance or else 50 ohms. `notes` are remarks that
    every result repeats among its warnings; a reader leaves its own there. With an `incident` wave the
    antenna receives, and needs no feed. `noise` gives the sky and the earth for G/T.
    """

    refused_keys: ClassVar = dict.fromkeys(
        FILE_KEYS,
        "is a key of files and of Problem.from_dict; here give metres, or text like '6 mm'",
    )

    antenna: Annotated[Antenna, read_with(_read_antenna, *ANTENNA_TYPES.values())]
    feed: _FeedChoice = Field(default_factory=CoaxFeed)
    feeds: tuple[_FeedChoice, ...] = ()
    loads: tuple[Annotated[Load, built(Load)], ...] = ()
    lines: tuple[Annotated[Line, built(Line)], ...] = ()
    networks: tuple[_NetworkChoice, ...] = ()
    ground: (
        Annotated[
            Ground | Literal["none", "perfect"], read_with(read_ground, Ground, ("none", "perfect", *SOILS))
        ]
        | None
    ) = None
    incident: Annotated[Incident, built(Incident)] | None = None
    material: MaterialChoice | None = None
    reference_impedance: Resistance = Field(default_factory=_line_impedance)
    notes: tuple[str, ...] = ()
    noise: Annotated[Noise, built(Noise)] | None = None

    @property
    def frequencies(self) -> Array:
        """The frequencies (F,) in hertz, in the order given."""
        return self.frequency.values() if isinstance(self.frequency, Sweep) else np.array(self.frequency)

    def replace(self, *, tolerance: float | str | None = None, **changes: Any) -> Problem:
        """A checked copy with other values for some keys, such as `frequency`; None changes nothing.

        A `tolerance` takes the place of a fixed number of terms.
        """
        changes = {key: value for key, value in changes.items() if value is not None}
        if tolerance is not None:
            kept = {
                key: getattr(self.solver, key)
                for key in self.solver.model_fields_set - {"tolerance", "terms"}
            }
            changes["solver"] = SolverSettings(tolerance=tolerance, **kept)
        if changes.keys() <= _Request.model_fields.keys():
            checked = _Request(**{"frequency": 1e6} | changes)
            copy = self.model_copy(update={key: getattr(checked, key) for key in changes})
            copy._fit_solver()
            return copy
        return Problem(**{key: getattr(self, key) for key in self.model_fields_set} | changes)

    def with_coax(self) -> Problem:
        """A copy in which every gap feed on a wire is a coax of the default size, with the same place and drive."""

        def coax(feed: Feed) -> Feed:
            if isinstance(feed, CoaxFeed):
                return feed
            return CoaxFeed(**{key: getattr(feed, key) for key in feed.model_fields_set - {"type", "width"}})

        if self.incident and not _names_a_feed(self):
            return self
        return (
            self.replace(feeds=[*map(coax, self.feeds)]) if self.feeds else self.replace(feed=coax(self.feed))
        )

    def structure(self) -> Structure:
        """The conductors, the ports, their circuit and the ground. A tiny wire far away that ends a line is a node."""
        if not self._structure.links or self.solver.method == "point_matching":
            return self._structure
        wavelengths = SPEED_OF_LIGHT / self.frequencies
        return without_anchors(self._structure, wavelengths.min(), wavelengths.max(), self.solver.tolerance)

    @cached_property
    def _structure(self) -> Structure:
        def entries(key: str) -> dict[Keys, Any]:
            return {(key, index): entry for index, entry in enumerate(getattr(self, key))}

        feeds = entries("feeds") or {("feed",): self.feed}
        if self.incident and not _names_a_feed(self) and isinstance(self.antenna, Wires):
            feeds = {}
        antenna, grounded = self.antenna, self.antenna.stands_on_plane or self.ground not in (None, "none")
        earth = self.ground.earth() if isinstance(self.ground, Ground) else None
        is_real = earth or getattr(self.ground, "second_medium", None)
        mount = getattr(antenna, "mount", None)
        if is_real and (antenna.plates or isinstance(mount, FlatMount)):
            what = "real earth" if earth else "a second medium"
            raise KeyedError(f"{what} is not supported under plates and boxes; use none or perfect", "ground")
        if antenna.plates and isinstance(mount, Mount):
            raise KeyedError(
                "cannot go with a round mount; use a mount of the type box or plate", "antenna", "plates"
            )
        if is_real and (isinstance(antenna, Body | Slot) or mount is not None):
            raise KeyedError(
                "real ground is not supported under a slot or a body; use none or perfect", "ground"
            )
        stock, links = Stock.model_construct(material=self.material), entries("lines") | entries("networks")
        if isinstance(antenna, Body) or isinstance(mount, Mount):
            return assemble_body(antenna, stock, grounded, feeds, entries("loads"), links)
        if isinstance(antenna, Slot):
            return assemble_slots(antenna, feeds)
        radials = self.ground.radials if isinstance(self.ground, Ground) else None
        return assemble(antenna, stock, grounded, feeds, entries("loads"), links, earth, radials)

    def _fit_solver(self) -> None:
        """Refuse what the method cannot solve, and settle the default tolerance."""
        if self.solver.method == "point_matching":
            check_parts(self)
            check_steps(self._structure)
            check_size(self._structure, self.frequencies.max(), self.solver.terms)
        if plates := self._structure.plates:
            key = "plates" if self.antenna.plates else "mount"
            check_area(plates, SPEED_OF_LIGHT / self.frequencies.max(), "antenna", key)
        self.__dict__["solver"] = with_default_tolerance(self.solver, bool(plates))

    def _check(self) -> None:
        if self.ground == "none" and self.antenna.stands_on_plane:
            raise KeyedError(
                f"a {self.antenna.type} stands on a perfect plane; remove this key or write perfect", "ground"
            )
        if self.material is not None and self.antenna.material is not None:
            raise KeyedError("is also given under antenna; keep one of the two", "material")
        if self.feeds and "feed" in self.model_fields_set:
            raise KeyedError("cannot go with feed; list all the feeds here", "feeds")
        if (count := len(self.feeds) + len(self.loads) + 2 * len(self.lines + self.networks)) > _MOST_PORTS:
            raise KeyedError(f"there are {count} feeds, loads and ends of lines; the limit is {_MOST_PORTS}")
        for key in ("material", "loads", "lines", "networks") if isinstance(self.antenna, Slot) else ():
            if getattr(self, key):
                raise KeyedError("a slot has no wire; remove it", key)
        if self.incident and self._structure.grounded and self.incident.wave().direction[2] < _HORIZON:
            raise KeyedError("the wave would come from below the ground; give 0 to 90", "incident", "theta")
        if not self.incident and not any(feed.amplitude for feed in self.feeds or (self.feed,)):
            raise KeyedError(
                "every source is zero, so nothing drives the antenna; give a feed a voltage or a current above zero",
                "feeds" if self.feeds else "feed",
            )
        if self.noise and self.incident:
            raise KeyedError("is not shown under an incident wave; remove one of the two", "noise")
        if self.noise:
            check_noise(self.noise, self.ground, self._structure.grounded)
        self._fit_solver()
        names = [source.name for source in self._structure.sources]
        for index in (index for index, name in enumerate(names) if names.index(name) < index):
            raise KeyedError("is the name of an earlier feed; give each its own", "feeds", index, "name")


def structure_as_drawn(problem: Problem) -> Structure:
    """The structure with all its wires, the anchors of lines too."""
    return problem._structure


def illumination_of(problem: Problem) -> Illumination | None:
    """The incident wave over the problem's ground, and what each feed ends in meanwhile.

    That is the reference impedance. But a source of zero is a short or an open circuit, as ever, and an antenna's
    own feed point is shorted unless the problem names a feed.
    """
    if problem.incident is None:
        return None
    structure, second = problem._structure, getattr(problem.ground, "second_medium", None)
    wave = replace(
        problem.incident.wave(),
        grounded=structure.grounded,
        earth=structure.earth,
        second=second.far_ground() if second else None,
    )
    receiver = problem.reference_impedance if _names_a_feed(problem) else 0.0
    ohms = (receiver if one.amplitude else math.inf if one.is_current else 0.0 for one in structure.sources)
    return Illumination(wave, tuple(ohms))


def _names_a_feed(problem: Problem) -> bool:
    return bool(problem.feeds) or "feed" in problem.model_fields_set
