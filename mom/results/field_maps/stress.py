"""Where an antenna may flash over besides its coax: its wires, and the parts whose rating is not known."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import PERMITTIVITY, SPEED_OF_LIGHT
from mom.geometry.ports import GapOpening
from mom.geometry.structure import Structure
from mom.results.budget.lumped import load_phasors
from mom.solver.solution import Solution

# The charge is averaged over cells of at least so many radii: within less, a wire has its detailed shape.
_CELL_RADII, _MOST_CELLS, _SAMPLES = 4.0, 24, 129
# The field at the apex of a hemispherical end, over the mean field on the side of the last cell: from an
# electrostatic solution of such a rod, and within 1 % the same for lengths of 90 to 1400 radii.
_TIP_FACTOR = 1.54
# Neighbours are sought for so many cells with the strongest fields.
_STRONGEST_CELLS = 256
# A neighbour lies beside a wire, and not farther along it, if the cosine of its bearing is below this.
_BESIDE = 0.5


@dataclass(frozen=True)
class PartVoltage:
    """A load or a gap, and the peak volts across it."""

    name: str
    voltage: float


@dataclass(frozen=True)
class Stress:
    """The state at a source's own drive.

    `wire_field` is the strongest field on a wire in peak V/m, and `wire_place` says where. `unrated` names
    the kinds of part whose strength does not follow from the model.
    """

    voltages: tuple[PartVoltage, ...] = ()
    wire_field: float = math.nan
    wire_place: str = ""
    unrated: tuple[str, ...] = ()


def stress(structure: Structure, solution: Solution, is_slot: bool) -> Stress:
    """For a solution at one frequency. The metal round a slot has no field above the aperture's own."""
    is_body = structure.wiring.curves.is_revolved
    fed = {source.terminal.index: source.name for source in structure.sources}
    loads, gaps = [], []
    for index, port in enumerate(structure.ports):
        opening = abs(solution.drive.openings[0, index])
        for number, (volts, _) in enumerate(load_phasors(port, index, solution, 0), 1):
            is_alone = len(port.loads) == 1 and index not in fed
            name = port.name if is_alone else f"load {number} at {fed.get(index, port.name)}"
            loads.append(PartVoltage(name, abs(volts)))
        if isinstance(port.opening, GapOpening) and (index in fed or not port.loads):
            gaps.append(PartVoltage(f"the gap at {fed.get(index, port.name)}", float(opening)))
    kinds = {
        "loads": loads,
        "gaps": gaps,
        "lines and networks": structure.links,
        "insulation in the soil": any(wire.sleeve for wire in structure.conductors),
        "edges of the body": is_body and not is_slot,
        "edges of the plates": structure.plates,
    }
    on_wires = (math.nan, "") if is_body or is_slot else _strongest_on_wires(structure, solution)
    return Stress((*loads, *gaps), *on_wires, tuple(kind for kind, found in kinds.items() if found))


def _strongest_on_wires(structure: Structure, solution: Solution) -> tuple[float, str]:
    """The field q / (2 pi eps a) of the charge q on each metre, raised at free ends and beside opposite charge."""
    basis, spans = solution.basis, solution.basis.spans
    every, x = np.arange(len(spans))[:, None], np.tile(np.linspace(-1, 1, _SAMPLES), (len(spans), 1))
    currents = (basis.sample(every, x, np.ones_like(every)) @ solution.coefficients[0]).reshape(x.shape)
    lengths = basis.coordinate.take(every).length(x)[0]
    cells, free = [], spans.wiring.free
    for span, (along, current) in enumerate(zip(lengths, currents, strict=True)):
        curve, (start, stop) = structure.conductors[spans.conductor[span]].curve, spans.bounds[:, span]
        length, radius = abs(stop - start), float(np.abs(curve.point(np.array([start, stop]))[3]).min())
        end = min(_CELL_RADII * radius, length)
        count = min(int(length / end) - 2, _MOST_CELLS)
        edges = np.r_[0, np.linspace(end, length - end, count + 1), length] if count > 0 else np.r_[0, length]
        points = curve.point(start + np.sign(stop - start) * edges)[:3].T
        # The slope of the current is -j omega q.
        slope = np.diff(np.interp(edges, along, current)) / np.diff(edges)
        is_tip = np.zeros(len(slope), bool)
        for side, is_free in zip((0, -1), free[:, span], strict=True):
            is_tip[side] |= is_free
        cells.append(
            (points[:-1], points[1:], slope, np.full(len(slope), radius), is_tip, np.full(len(slope), span))
        )
    starts, stops, slope, radii, is_tip, owner = (np.concatenate(part) for part in zip(*cells, strict=True))
    omega = solution.wavenumbers[0] * SPEED_OF_LIGHT
    field = np.abs(slope) / (omega * 2 * np.pi * PERMITTIVITY * radii) * np.where(is_tip, _TIP_FACTOR, 1)
    buried, lying = spans.wiring.buried[owner], spans.wiring.lying[owner]
    if earth := structure.lossy_ground:
        field *= np.abs(earth.elastance(solution.wavenumbers[0], buried, lying))
    has_image = structure.grounded & ~(buried | lying)
    strong = np.argsort(-field)[:_STRONGEST_CELLS]
    field = field[strong] * _crowding(strong, starts, stops, slope, radii, is_tip, has_image)
    best = strong[field.argmax()]
    name = structure.conductors[spans.conductor[owner[best]]].name
    return float(field.max()), f"{'an end' if is_tip[best] else 'the side'} of {name}"


def _crowding(
    chosen: Array, starts: Array, stops: Array, slope: Array, radii: Array, is_tip: Array, has_image: Array
) -> Array:
    """The peak over the mean field round each chosen cell, from the nearest opposite charge or image.

    For a two-wire line with axes D apart and radii that add up to s, it is sqrt((D + s) / (D - s)).
    """
    middles, own = (starts + stops)[chosen] / 2, (stops - starts)[chosen]
    starts, stops = (np.vstack([ends, ends[has_image] * [1, 1, -1]]) for ends in (starts, stops))
    slope, radii = np.append(slope, -slope[has_image]), np.append(radii, radii[has_image])
    is_real = np.arange(len(slope)) < len(has_image)
    runs, factors = stops - starts, []
    for cell, middle, run in zip(chosen, middles, own, strict=True):
        foot = np.clip(((middle - starts) * runs).sum(axis=1) / (runs * runs).sum(axis=1), 0, 1)
        across = starts + foot[:, None] * runs - middle
        distance, touching = np.linalg.norm(across, axis=1), radii[cell] + radii
        faces = is_tip[cell] | (np.abs(across @ run) < _BESIDE * distance * np.linalg.norm(run))
        near = faces & (distance > touching) & ((slope * slope[cell].conjugate()).real < 0)
        near &= is_real | has_image[cell]
        closeness = (touching[near] / distance[near]).max(initial=0)
        factors.append(math.sqrt((1 + closeness) / (1 - closeness)))
    return np.array(factors)
