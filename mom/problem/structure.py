"""What every antenna expands to: conductors, ports and a ground. The solver sees nothing else."""

from __future__ import annotations

import math
from dataclasses import dataclass

from mom.problem.curves import Curves


@dataclass(frozen=True)
class Conductor:
    """One wire. `name` is how messages refer to it; conductivity is in S/m."""

    name: str
    curve: Curves
    conductivity: float = math.inf
    permeability: float = 1.0


@dataclass(frozen=True)
class CoaxOpening:
    """A coax aperture. A `modal` one has the higher modes of a line of relative `permittivity`."""

    outer_radius: float
    permittivity: float = 1.0
    modal: bool = False


@dataclass(frozen=True)
class Face:
    """The place of an aperture that lies flush in metal, and opens toward +z."""

    centre: tuple[float, float, float]
    inner_radius: float


@dataclass(frozen=True)
class GapOpening:
    """A stretch of wire with a uniform impressed field."""

    width: float


@dataclass(frozen=True)
class Port:
    """Terminals at arc length `position` of a conductor. Positive current runs along the conductor.

    The wire is the inner conductor of a coax. A port with a `face` lies there instead, and needs no conductor.
    """

    name: str
    conductor: int
    position: float
    opening: CoaxOpening | GapOpening
    face: Face | None = None


@dataclass(frozen=True)
class Structure:
    """Conductors whose ends meet are joined. With `grounded`, z = 0 is a perfect plane and ends on it join it.

    `forward` is the direction in which a beam antenna is meant to fire.
    """

    conductors: tuple[Conductor, ...]
    ports: tuple[Port, ...]
    grounded: bool = False
    forward: tuple[float, float, float] | None = None
