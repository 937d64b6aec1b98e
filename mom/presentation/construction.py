"""What an antenna is made of and stands on, in words."""

import math
from collections import Counter
from collections.abc import Iterable

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.conductor import Conductor
from mom.geometry.plates import Plate
from mom.parts.grounds import Ground, SecondMedium
from mom.parts.materials import CONDUCTIVITY
from mom.presentation.engineering import length_unit, prefixed
from mom.presentation.plates import mount_and_plates
from mom.problem import Problem
from mom.values.quantities import show_length

_MODELS = {
    "sommerfeld": "Sommerfeld integrals",
    "reflection": "reflection coefficients",
    "mininec": "MININEC: perfect for the currents, real for the pattern",
}
# More sizes than this are given as a range.
_MOST_SIZES = 4


def construction(problem: Problem) -> list[tuple[str, str]]:
    """Labelled lines: the ground, the plates, the metal, the wire, and what is connected."""
    structure = problem.structure()
    metal = [wire for wire in structure.conductors if not wire.hidden]
    wires = [wire for wire in metal if wire.kind == "wire"]
    sleeves = [wire.outer_radius for wire in wires if wire.outer_radius]
    parts = Counter(feed=len(structure.sources), load=sum(len(port.loads) for port in structure.ports))
    stack = getattr(problem.antenna, "stack", None)
    bays = math.prod(stack.count) if stack else 1
    parts.update(line=bays * len(problem.lines), network=bays * len(problem.networks))
    lines = [
        *_ground(problem),
        *mount_and_plates(problem),
        (
            "Metal",
            "; ".join(dict.fromkeys([*map(_metal, metal), *map(_metal, structure.plates)])) or "lossless",
        ),
        ("Wire diameter", _diameters(wire.core for wire in wires)),
        ("Insulation", sleeves and f"{_diameters(sleeves)} in outer diameter"),
        ("Wire length", wires and f"{show_length(sum(wire.curve.length[0] for wire in wires))} in all"),
        ("Connected", ", ".join(f"{n} {kind}{'s' * (n > 1)}" for kind, n in parts.items() if n)),
    ]
    return [(label, str(text)) for label, text in lines if text]


def ground_name(problem: Problem) -> str:
    """Such as `Average soil`."""
    if isinstance(problem.ground, Ground) and problem.ground.soil != "perfect":
        return _soil_name(problem.ground).capitalize()
    return "Perfect ground" if problem.structure().grounded else "Free space"


def extent(points: Array) -> str:
    """The size of the box round `points` (n, 3)."""
    sides = np.ptp(points, axis=0)
    unit, metres = length_unit(sides.max())
    sides = np.where(sides > 1e-6 * sides.max(), sides / metres, 0)
    return " \N{MULTIPLICATION SIGN} ".join(f"{float(f'{side:.3g}'):g}" for side in sides) + f" {unit}"


def _ground(problem: Problem) -> list[tuple[str, str]]:
    ground = problem.ground
    if not isinstance(ground, Ground):
        return [("Ground", ground_name(problem).lower())]
    lines = [("Ground", _soil(ground))]
    if ground.soil != "perfect":
        lines.append(("Ground model", _MODELS[ground.model]))
    if radials := ground.radials:
        depth = f"{show_length(radials.depth)} deep" if radials.depth else "on the surface"
        lines.append(("Radials", f"{radials.count} of {show_length(radials.length)}, {depth}"))
    if screen := ground.screen:
        lines.append(("Screen", f"{screen.count} radials of {show_length(screen.length)}, as in NEC-2"))
    if beyond := ground.second_medium:
        border = f"x = {beyond.x:g} m" if beyond.radius is None else f"a radius of {beyond.radius:g} m"
        lines.append(("Second medium", f"{_soil(beyond)}; beyond {border}, at z = {beyond.height:g} m"))
    return lines


def _soil_name(medium: Ground | SecondMedium) -> str:
    name = (medium.soil or "").replace("_", " ")
    return name if name.endswith("water") else f"{name} soil".strip()


def _soil(medium: Ground | SecondMedium) -> str:
    if medium.soil == "perfect":
        return "perfect ground"
    permittivity, conductivity = medium.constants
    return f"{_soil_name(medium)}: permittivity {permittivity:g}, {prefixed(conductivity, 'S/m')}"


def _metal(wire: Conductor | Plate) -> str:
    if math.isinf(wire.conductivity):
        return "lossless"
    conductivity = prefixed(wire.conductivity, "S/m")
    if wire.permeability != 1:
        return f"{conductivity}, permeability {wire.permeability:g}"
    # Two metals of one conductivity cannot be told apart here.
    names = {
        name.replace("aluminum", "aluminium").replace("_", " ")
        for name, value in CONDUCTIVITY.items()
        if value == wire.conductivity
    }
    return f"{' or '.join(sorted(names))}, {conductivity}" if names else conductivity


def _diameters(radii: Iterable[float]) -> str:
    sizes = list(dict.fromkeys(show_length(2 * radius) for radius in sorted(set(radii))))
    return ", ".join(sizes) if len(sizes) <= _MOST_SIZES else f"{sizes[0]} to {sizes[-1]}"
