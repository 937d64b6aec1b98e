"""Take the anchors out of a structure: tiny wires far away, which only give lines and sources their terminals.

NEC has no terminals but on wires, so decks are full of them. Left in, they break the antenna's symmetry and stretch
the tables of a real ground over kilometres. Each port of an anchor becomes a node, and the wire its capacitance.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import PERMITTIVITY
from mom.geometry.metalwork import Metalwork
from mom.geometry.ports import SHORT, GapOpening, Link, Port, Terminal
from mom.geometry.structure import Structure
from mom.geometry.wiring import Wiring

# A wire L wavelengths long has a susceptance of about L / 200 siemens, and inductance adds 4 L^2 of that. Across a
# kilohm, the impedance then errs by this times L^3.
_INDUCTIVE_ERROR = 20.0
# An ampere d wavelengths away induces about L^2 / 3d amperes in it. This allows for gain and for a resonance.
_COUPLING_ERROR = 30.0
# The share of the tolerance that each of the two may take.
_SHARE = 0.3
# Anchors so many of their lengths apart do not feel each other.
_APART = 20.0
_MOST_PORTS = 16
# Cells of uniform charge on the wire, and the least between two edges of gaps.
_CELLS, _LEAST_CELLS = 32, 16
# A rule for the mean over half the circumference: Gauss's, in the square root of the angle.
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_ANGLES, _WEIGHTS = np.pi * (_ROOTS + 1) ** 2 / 4, _WEIGHTS * (_ROOTS + 1) / 2


def without_anchors(structure: Structure, shortest: float, longest: float, tolerance: float) -> Structure:
    """The structure that has the same impedances and fields, within `tolerance`, between these two wavelengths."""
    anchors = _anchors(structure, shortest, longest, tolerance) if structure.links else []
    if not anchors:
        return structure
    wiring, ends = structure.wiring, _terminals(structure)
    kept = [index for index in range(len(structure.conductors)) if index not in anchors]
    wire_number = {old: new for new, old in enumerate(kept)}
    on_wires = [index for index, port in enumerate(structure.ports) if port.conductor in wire_number]
    first_node = min(SHORT, *ends) - 1
    number = {index: first_node - index for index in range(len(structure.ports))}
    number |= {old: new for new, old in enumerate(on_wires)}

    def moved(terminal: Terminal) -> Terminal:
        return replace(terminal, index=number.get(terminal.index, terminal.index))

    links = [replace(link, ends=(moved(link.ends[0]), moved(link.ends[1]))) for link in structure.links]
    for anchor in anchors:
        own = [index for index, port in enumerate(structure.ports) if port.conductor == anchor]
        nodes = {rank: Terminal(number[index]) for rank, index in enumerate(own) if index in ends}
        links += _equivalent(wiring, [structure.ports[index] for index in own], nodes)
    ports = (structure.ports[index] for index in on_wires)
    return replace(
        structure,
        conductors=tuple(structure.conductors[index] for index in kept),
        wiring=Wiring(
            wiring.curves.take(np.array(kept)), structure.grounded, wiring.node[:, kept], wiring.feet
        ),
        ports=tuple(replace(port, conductor=wire_number[port.conductor]) for port in ports),
        sources=tuple(replace(source, terminal=moved(source.terminal)) for source in structure.sources),
        links=tuple(links),
        passes=tuple((wire_number[wire], s) for wire, s in structure.passes if wire in wire_number),
    )


def _terminals(structure: Structure) -> set[int]:
    """The ports and nodes that have a source, a line or a network."""
    linked = {end.index for link in structure.links for end in link.ends}
    return linked | {source.terminal.index for source in structure.sources}


def _anchors(structure: Structure, shortest: float, longest: float, tolerance: float) -> list[int]:
    curves, allowed = structure.wiring.curves, _SHARE * tolerance
    size = curves.length / shortest
    is_anchor = (_INDUCTIVE_ERROR * size**3 <= allowed) & structure.wiring.free.all(axis=0)
    if curves.is_revolved or not is_anchor.any():
        return []
    middle = curves.point(curves.length / 2)[:3]
    clearance = np.maximum(longest, shortest * _COUPLING_ERROR * size**2 / allowed)
    is_anchor &= (curves.rate == 0) & ((middle[2] > clearance) | (not structure.grounded))
    if structure.plates:
        is_anchor &= Metalwork(structure.plates).nearest(middle.T, clearance)[0] > clearance

    def is_fit(wire: int, reached: set[int]) -> bool:
        own = {index: port for index, port in enumerate(structure.ports) if port.conductor == wire}
        apart = np.linalg.norm(middle - middle[:, wire, None], axis=0) - curves.length / 2
        apart[wire] = np.inf
        needed = np.where(is_anchor, _APART * np.maximum(curves.length, curves.length[wire]), clearance[wire])
        used = own.keys() & _terminals(structure)
        return bool(
            used
            and used <= reached
            and len(own) <= _MOST_PORTS
            and all(isinstance(port.opening, GapOpening) for port in own.values())
            and not structure.conductors[wire].loading
            and (apart >= needed).all()
        )

    # A wire that proves to be part of the antenna may be too near to another.
    while True:
        reached, anchors = _reached(structure, is_anchor), np.flatnonzero(is_anchor).tolist()
        if not (unfit := [wire for wire in anchors if not is_fit(wire, reached)]):
            return anchors
        is_anchor[unfit] = False


def _reached(structure: Structure, is_anchor: Array) -> set[int]:
    """The terminals that the circuit connects to the antenna. A distant probe has only the field, and so it stays."""
    reached = {index for index, port in enumerate(structure.ports) if not is_anchor[port.conductor]}
    pairs = [{end.index for end in link.ends} - {SHORT} for link in structure.links]
    while more := {index for pair in pairs if pair & reached for index in pair} - reached:
        reached |= more
    return reached


def _equivalent(wiring: Wiring, ports: list[Port], nodes: dict[int, Terminal]) -> list[Link]:
    """The networks that stand for one wire with these `ports`. Those that have no node are shorted."""
    gaps = []
    for port in ports:
        assert isinstance(port.opening, GapOpening)
        bounds = [s for part in wiring.stretches(port, port.opening.width) for s in (part.first, part.last)]
        gaps.append((min(bounds), max(bounds)))
    curves, wire = wiring.curves, ports[0].conductor
    capacitance = _capacitance(curves.length[wire], curves.start[3, wire], np.array(gaps))
    if len(nodes) == 1:
        ((rank, node),) = nodes.items()
        return [Link((node, Terminal(SHORT)), _TinyWire(capacitance, ports, (rank, rank), 1.0), 0.0)]
    return [
        Link(
            (nodes[one], nodes[other]), _TinyWire(capacitance, ports, (one, other), 1 / (len(nodes) - 1)), 0.0
        )
        for one, other in combinations(nodes, 2)
    ]


def _capacitance(length: float, radius: float, gaps: Array) -> Array:
    """The farads (P, P) between the `gaps` (P, 2) of an isolated tube, by Galerkin's method in electrostatics."""
    gaps, slimness = gaps / length, radius / length
    breaks = np.unique(np.round(np.append(gaps, (0, 1)), 6))
    cells = 2 * max(_CELLS // (2 * (len(breaks) - 1)), _LEAST_CELLS // 2)
    grading = (1 - np.cos(np.pi * np.arange(cells) / cells)) / 2
    edges = np.append(breaks[:-1, None] + np.diff(breaks)[:, None] * grading, 1.0)
    # The second integral of 1 / R along the tube, averaged round it. The mean of ln(chord) is ln(radius).
    z = np.abs(edges[:, None] - edges)
    distance = np.sqrt(z[..., None] ** 2 + (2 * slimness * np.sin(_ANGLES / 2)) ** 2)
    twice = z * (np.log((z[..., None] + distance) / slimness) @ _WEIGHTS) - distance @ _WEIGHTS

    def with_cells_of(step: int) -> Array:
        bounds = edges[::step]
        widths, middles = np.diff(bounds), (bounds[:-1] + bounds[1:]) / 2
        elastance = -np.diff(np.diff(twice[::step, ::step], axis=0), axis=1) / np.outer(widths, widths)
        # A volt on a gap raises the potential along it. The last column is the potential that leaves no net charge.
        ramps = np.clip((middles[:, None] - gaps[:, 0]) / (gaps[:, 1] - gaps[:, 0]), 0, 1)
        potentials = np.column_stack([ramps, np.ones(len(widths))])
        charge = potentials.T @ np.linalg.solve(elastance, potentials)
        return charge[:-1, :-1] - np.outer(charge[:-1, -1], charge[-1, :-1]) / charge[-1, -1]

    # The error goes as the square of the cells' width, which Richardson's extrapolation removes.
    return 4 * np.pi * PERMITTIVITY * length * (4 * with_cells_of(1) - with_cells_of(2)) / 3


@dataclass(frozen=True, eq=False)
class _TinyWire:
    """The mutual admittance of a `pair` of an anchor's ports, with a `share` of their own admittances."""

    farads: Array
    ports: list[Port]
    pair: tuple[int, int]
    share: float

    def equations(self, omega: Array, distance: float) -> Array:
        admittance = 1j * omega[:, None, None] * self.farads
        for index, port in enumerate(self.ports):
            for load in port.loads:
                # An impedance in series with one port changes the matrix by one of rank one.
                numerator, denominator = load.fraction(omega)
                weight = numerator / (denominator + numerator * admittance[:, index, index])
                column = admittance[:, :, index]
                admittance = admittance - weight[:, None, None] * column[:, :, None] * column[:, None]
        rows = np.zeros((len(omega), 2, 4), complex)
        rows[:, :, :2] = admittance[:, self.pair][:, :, self.pair] * np.where(np.eye(2), self.share, 1)
        rows[:, :, 2:] = -np.eye(2)
        return rows
