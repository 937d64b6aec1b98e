"""What every antenna expands to: conductors, ports, their circuit and a ground. The solver sees nothing else."""

from __future__ import annotations

from dataclasses import dataclass

from mom.geometry.conductor import Conductor
from mom.geometry.earth import Earth
from mom.geometry.plates import Cavity, Plate
from mom.geometry.ports import Link, Port, Source
from mom.geometry.wiring import Wiring


@dataclass(frozen=True)
class Structure:
    """The conductors, joined as `wiring` says, with their ports and the circuit of `sources` and `links`.

    - `grounded`: z = 0 is a ground, to which the ends on it are connected. It is a perfect conductor unless
      there is an `earth`.
    - `forward`: the direction in which a beam antenna is meant to fire.
    - `passes`: the places (conductor, arc length) where the charge varies sharply, as where another wire
      crosses close by.
    - `notes`: the warnings of the model checks.
    - `crossings`: the two conductors, and the distance of their axes, wherever one passes through another.
    - `plates`: flat faces of metal, on which wires end at the `feet` of the wiring. They close the `cavities`.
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
    earth: Earth | None = None
    crossings: tuple[tuple[int, int, float], ...] = ()
    plates: tuple[Plate, ...] = ()
    cavities: tuple[Cavity, ...] = ()

    @property
    def lossy_ground(self) -> Earth | None:
        """The earth, if the currents feel it and not only the pattern."""
        return None if self.earth is None or self.earth.model == "mininec" else self.earth
