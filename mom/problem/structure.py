"""What every antenna expands to: conductors, ports, their circuit and a ground. The solver sees nothing else."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mom.problem.curves import Curves

if TYPE_CHECKING:
    from mom.problem.grounds import Ground
    from mom.problem.networks import TwoPort
    from mom.problem.parts import Loading, Part
    from mom.problem.wiring import Wiring

# The index of the terminal that is a short circuit.
SHORT = -1


@dataclass(frozen=True)
class Conductor:
    """One wire, or one piece of a body. `name` is how messages refer to it; conductivity is in S/m.

    `core` is the radius of its metal. The curve's radius is larger if the wire is insulated. A wire that
    `is_solid` has flat tips. A `hidden` conductor is a device of the method, and no part of the antenna.
    """

    name: str
    curve: Curves
    conductivity: float = math.inf
    permeability: float = 1.0
    core: float = 0.0
    loading: tuple[Loading, ...] = ()
    is_solid: bool = False
    hidden: bool = False

    @property
    def stock(self) -> tuple[object, ...]:
        """Equal for wires that differ only in their place."""
        return (
            self.curve.start[3, 0],
            self.conductivity,
            self.permeability,
            self.core,
            self.loading,
            self.is_solid,
        )


@dataclass(frozen=True)
class CoaxOpening:
    """A coax aperture. A `modal` one has the higher modes of a line of relative `permittivity`."""

    outer_radius: float
    permittivity: float = 1.0
    modal: bool = False


@dataclass(frozen=True)
class Face:
    """The place of an aperture on an upright axis, which takes the share `weight` of its port's voltage.

    `centre` is level with its inner rim. It is `flush` in metal and opens `upward` or down. Toward that side
    the face rises from the rim at a slope with this `sine`, which grows by `curvature` for each metre of radius.
    """

    centre: tuple[float, ...]
    inner_radius: float
    sine: float = 0.0
    curvature: float = 0.0
    upward: bool = True
    weight: float = 1.0
    flush: bool = True


@dataclass(frozen=True)
class GapOpening:
    """A stretch of wire with a uniform impressed field."""

    width: float


@dataclass(frozen=True)
class Port:
    """Terminals at arc length `position` of a conductor. Positive current runs along the conductor.

    The wire is the inner conductor of a coax. A port with `faces` lies there instead, and needs no conductor.
    Its `loads` are in series with the wire, inside its terminals.
    """

    name: str
    conductor: int
    position: float
    opening: CoaxOpening | GapOpening
    faces: tuple[Face, ...] = ()
    loads: tuple[Part, ...] = ()


@dataclass(frozen=True)
class Terminal:
    """The terminals of port `index`, reversed if `sign` is -1. Below SHORT, the index numbers a node on no wire."""

    index: int
    sign: int = 1


@dataclass(frozen=True)
class Source:
    """A feed of so many peak volts, or amperes."""

    name: str
    terminal: Terminal
    amplitude: complex = 1.0
    is_current: bool = False


@dataclass(frozen=True)
class Link:
    """A line or a network between two `ends`, which are `distance` metres apart."""

    ends: tuple[Terminal, Terminal]
    part: TwoPort
    distance: float


@dataclass(frozen=True)
class Structure:
    """Conductors, joined as `wiring` says. With `grounded`, z = 0 is a ground and ends on it join it.
    It is perfect unless there is an `earth`.

    `forward` is the direction in which a beam antenna is meant to fire. `passes` are the places (conductor,
    arc length) where another wire crosses close by, and `notes` the warnings of the model checks.
    """

    conductors: tuple[Conductor, ...]
    wiring: Wiring
    ports: tuple[Port, ...]
    sources: tuple[Source, ...]
    links: tuple[Link, ...] = ()
    grounded: bool = False
    forward: tuple[float, ...] | None = None
    passes: tuple[tuple[int, float], ...] = ()
    notes: tuple[str, ...] = ()
    earth: Ground | None = None

    @property
    def lossy_ground(self) -> Ground | None:
        """The earth, if the currents feel it and not only the pattern."""
        return None if self.earth is None or self.earth.model == "mininec" else self.earth
