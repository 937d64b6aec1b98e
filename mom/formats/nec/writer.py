"""A problem as a deck that any NEC-2 program accepts.

What NEC-2 cannot say, such as a coax feed, gets its nearest equivalent and a comment from which our own
reader restores it.
"""

from __future__ import annotations

import cmath
import math
import textwrap
from dataclasses import replace

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import PERMEABILITY, SPEED_OF_LIGHT
from mom.formats.nec import waves
from mom.formats.nec.cards import HINT
from mom.formats.nec.grid_cards import Grid
from mom.formats.nec.ground_cards import ground_cards, ground_flag, soil_notes
from mom.formats.nec.meshing import Run, Seat, mesh
from mom.formats.nec.proof import SOLVED_BADLY, prove
from mom.formats.nec.weak_points import weak_points
from mom.formats.nec.wire_cards import COLUMNS, card_text, geometry_cards
from mom.geometry.curves import Curves
from mom.geometry.ports import SHORT, CoaxOpening, Link, Terminal
from mom.parts.antennas.yagis import Yagi
from mom.parts.lumped import Elements, Loading, Part
from mom.parts.matching import Transformer
from mom.problem import Line, Problem, Sweep
from mom.problem.problem import illumination_of, structure_as_drawn
from mom.solving import solve
from mom.values.errors import ProblemError

# A node on no wire becomes a wire this short, this far away, in wavelengths.
_ANCHOR_LENGTH, _ANCHOR_DISTANCE = 1e-3, 100.0
_SHORT_CIRCUIT = 1e10
# Segments of fewer radii than this need the extended kernel.
_THIN = 8
_USUAL_REFERENCE = 50

# NEC-2 takes a source of zero for one of 1 V, so a shorted port gets this share of the strongest source.
_SHORTED = 1e-10
# The load that stands for an open port under a plane wave.
_OPEN_OHMS = 1e10


def render(problem: Problem) -> tuple[bytes, list[str]]:
    """The deck, with a note for each thing that it only approximates and each reason to doubt NEC-2's answer."""
    deck = Writer(problem)
    lines = deck.lines()
    notes = [
        *dict.fromkeys(deck.notes),
        *(soil_notes(structure_as_drawn(problem)) or _doubts(problem, deck, lines)),
    ]
    return "".join(f"{line}\n" for line in lines).encode("ascii", "replace"), notes


def _doubts(problem: Problem, deck: Writer, lines: list[str]) -> list[str]:
    """The warnings for a deck that NEC-2 can solve."""
    notes = deck.grid.notes or ([] if problem.incident else prove(problem, lines, deck.segments))
    wavelength = SPEED_OF_LIGHT / problem.frequencies.min()
    if weak := weak_points(structure_as_drawn(problem), deck.runs, deck.seats, wavelength):
        return [*notes, f"{SOLVED_BADLY}, perhaps by over 10 % or 0.3 dB: {'; '.join(weak)}"]
    return notes


class Writer:
    """The `runs` and `seats` of a problem's segments, and the `grid` of its plates.

    `lines` makes the cards once, and adds to `notes`.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._structure = problem, structure_as_drawn(problem)
        if any(port.faces for port in self._structure.ports):
            raise ProblemError("NEC-2 has only wires, so it cannot hold this antenna; write YAML instead")
        if problem.incident and self._structure.links and self._structure.sources:
            raise ProblemError(
                "incident: a deck cannot end a feed that receives through lines or networks; write YAML instead"
            )
        hertz = problem.frequencies
        self._middle, self._wavelength = (hertz.min() + hertz.max()) / 2, SPEED_OF_LIGHT / hertz.max()
        self._is_sweep = hertz.min() < hertz.max()
        if self._structure.wiring.curves.length.sum() > 1e4 * self._wavelength:
            raise ProblemError(
                "the wires are over 10,000 wavelengths long; check the units of sizes and frequency"
            )
        self.notes = ["NEC-2 has no flat tip, so the wire's end is left open"] * any(
            one.is_solid and one.curve.is_revolved for one in self._structure.conductors
        )
        if isinstance(problem.antenna, Yagi) and problem.antenna.boom:
            self.notes.append(
                "the deck has no boom, and its elements are shortened for that; do not cut from it"
            )
        self.grid = Grid(self._structure, self._wavelength)
        self.runs, self.seats = mesh(self._structure, self._wavelength, self.grid.step)
        self._hints: list[str] = []
        if problem.reference_impedance != _USUAL_REFERENCE:
            self._hints.append(f"CM {HINT} reference={problem.reference_impedance:.10g}")

    @property
    def segments(self) -> int:
        """The number of segments in the `runs`."""
        return sum(run.segments for run in self.runs)

    def lines(self) -> list[str]:
        structure = self._structure
        links = [card for link in structure.links for card in self._link(link)]
        control = [*self._stock(), *self._loads(), *links, *(self._wave() or self._sources())]
        control += self.grid.losses(self.segments)
        control.sort(key=lambda card: ("IS", "LD", "TL", "NT", "EX").index(card[:2]))
        geometry = [
            card for tag, run in enumerate(self.runs, 1) for card in geometry_cards(tag, self._metal(run))
        ]
        title = " ".join(self._problem.name.split())[: COLUMNS - len("CM ")] or "Written by frillmom"
        ground = ground_cards(self._problem)
        self.notes += ground.notes
        thick = ["EK"] if any(run.step < _THIN * run.radius for run in self.runs) else []
        pattern = card_text("RP", ground.mode, 19 if structure.grounded else 37, 73, 1000, 0, 0, 5, 5)
        runs = [card for band in self._frequencies() for card in (band, pattern)]
        return [
            f"CM {title}",
            *self._hints,
            "CE",
            *geometry,
            *self.grid.geometry(len(self.runs)),
            f"GE {ground_flag(structure)}",
            *thick,
            *ground.cards,
            *control,
            *runs,
            "EN",
        ]

    def _frequencies(self) -> list[str]:
        megahertz, sweep = self._problem.frequencies / 1e6, self._problem.frequency
        if not isinstance(sweep, Sweep) or len(megahertz) == 1:
            return [card_text("FR", 0, 1, 0, 0, value, 0) for value in megahertz]
        step = megahertz[1] / megahertz[0] if sweep.spacing == "log" else megahertz[1] - megahertz[0]
        return [card_text("FR", sweep.spacing == "log", len(megahertz), 0, 0, megahertz[0], step)]

    def _frozen(self, what: str) -> float:
        """The angular frequency at which `what` is given fixed values."""
        if self._is_sweep:
            self.notes.append(
                f"NEC-2 has no {what}, so it is written with its values at {self._middle / 1e6:.6g} MHz"
            )
        return 2 * math.pi * self._middle

    def _metal(self, run: Run) -> Run:
        """A run with the radius of its metal, if an IS card gives its sleeve."""
        if run.conductor < 0 or not (wire := self._structure.conductors[run.conductor]).sleeve:
            return run
        start = run.curve.start.copy()
        start[3] = wire.core
        return replace(run, curve=replace(run.curve, start=start))

    def _stock(self) -> list[str]:
        cards = []
        for tag, run in enumerate(self.runs, 1):
            wire = self._structure.conductors[run.conductor]
            ratio = self._metal(run).radius / wire.core
            if wire.sleeve:
                permittivity = math.log(wire.outer_radius / wire.core) / wire.sleeve
                cards.append(card_text("IS", 0, tag, 0, 0, permittivity, 0, wire.outer_radius))
            if math.isfinite(wire.conductivity):
                cards.append(
                    card_text("LD", 5, tag, 0, 0, wire.conductivity / (wire.permeability * ratio**2))
                )
            if ratio > 1:
                cards.append(
                    card_text("LD", 2, tag, 0, 0, 0, PERMEABILITY / (2 * math.pi) * math.log(ratio), 0)
                )
            for part in wire.loading:
                assert isinstance(part, Loading)
                if (
                    part.is_parallel
                    or part.capacitance
                    or part.impedance is not None
                    or part.q
                    or part.numerator
                ):
                    cards.append(self._part(part, tag, 0, run.step / part.per))
                else:
                    cards.append(
                        card_text(
                            "LD",
                            2,
                            tag,
                            0,
                            0,
                            (part.resistance or 0) / part.per,
                            (part.inductance or 0) / part.per,
                            0,
                        )
                    )
        return cards

    def _part(self, part: Part, tag: int, segment: int, scale: float = 1.0) -> str:
        """The LD card of `scale` times a part's impedance."""
        resistance, inductance, capacitance = (
            part.resistance or 0,
            part.inductance or 0,
            part.capacitance or 0,
        )
        kind = "Laplace load" if part.numerator else "such mixed load" if inductance or capacitance else None
        if part.numerator or part.impedance is not None or (part.is_parallel and part.resistance == 0):
            above, below = part.fraction(np.array(self._frozen(kind) if kind else 1.0))
            impedance = complex(above / (below or 1e-30)) * scale
            return card_text("LD", 4, tag, segment, segment, impedance.real, impedance.imag)
        if part.q:
            omega = self._frozen("part with a constant Q")
            reactance = omega * inductance or 1 / (omega * capacitance)
            if part.is_parallel:
                grown = 1 + part.q**-2
                resistance = 1 / (1 / (part.q * reactance * grown) + (resistance and 1 / resistance))
                inductance, capacitance = inductance * grown, capacitance / (1 if inductance else grown)
            else:
                resistance += reactance / part.q
        return card_text(
            "LD",
            part.is_parallel,
            tag,
            segment,
            segment,
            resistance * scale,
            inductance * scale,
            capacitance / scale,
        )

    def _hint(self, seat: Seat, **keys: object) -> None:
        words = [
            f"{key}={value:.10g}" if isinstance(value, float) else f"{key}={value}"
            for key, value in keys.items()
        ]
        head = f"CM {HINT} tag={seat.tag} segment={seat.segment} "
        self._hints += textwrap.wrap(" ".join(words), COLUMNS, initial_indent=head, subsequent_indent=head)

    def _loads(self) -> list[str]:
        cards = []
        for index, port in enumerate(self._structure.ports):
            seat, opening = self.seats[index], port.opening
            if not math.isclose(seat.at, 0.5, abs_tol=1e-6):
                self._hint(seat, at={0.0: "start", 1.0: "end"}.get(seat.at, seat.at))
            if isinstance(opening, CoaxOpening):
                self._hint(
                    seat,
                    type="coax",
                    outer_radius=float(opening.outer_radius),
                    permittivity=opening.permittivity,
                )
                self._hint(seat, aperture="modal") if opening.modal else None
                self.notes.append("NEC-2 has no coax feed, so it drives a whole segment")
            elif not math.isclose(opening.width, seat.length, rel_tol=1e-6):
                self._hint(seat, width=float(opening.width))
            for load in port.loads:
                assert isinstance(load, Part)
                cards.append(self._part(load, seat.tag, seat.segment))
        return cards

    def _seat(self, terminal: Terminal) -> Seat:
        """The segment of a terminal. A node or a short gets a tiny wire of its own, far away."""
        if terminal.index == SHORT:
            return self._anchor()
        if terminal.index not in self.seats:
            self.seats[terminal.index] = self._anchor()
        return self.seats[terminal.index]

    def _anchor(self) -> Seat:
        size, away = _ANCHOR_LENGTH * self._wavelength, _ANCHOR_DISTANCE * self._wavelength
        x = away + np.abs(self._structure.wiring.points[:3]).max() + self._wavelength * len(self.runs)
        x, away = (float(f"{value:.6g}") for value in (x, away))
        self.runs.append(Run(-1, Curves.line((x, 0, away), (x, size, away), size / 1000), 1))
        return Seat(len(self.runs), 1, size)

    def _link(self, link: Link) -> list[str]:
        (one, other), part = map(self._seat, link.ends), link.part
        ends = one.tag, one.segment, other.tag, other.segment
        sign, shorts = (
            link.ends[0].sign * link.ends[1].sign,
            [_SHORT_CIRCUIT * (end.index == SHORT) for end in link.ends],
        )
        if isinstance(part, Line) and not part.loss_at(self._middle):
            near, far = part.shunt_from + shorts[0], part.shunt_to + shorts[1]
            length = max((part.length or link.distance) / part.velocity_factor, 1e-9)
            impedance = part.impedance * sign * (-1 if part.crossed else 1)
            return [card_text("TL", *ends, impedance, length, near.real, near.imag, far.real, far.imag)]
        kind = _varying(part)
        rows = part.equations(np.array([self._frozen(kind) if kind else 1.0]), link.distance)[0]
        rows = rows * np.array([1, sign, 1, sign])
        if not isinstance(part, Transformer) and np.linalg.det(rows[:, 2:]):
            return [_network(one, other, _admittance(rows) + np.diag(shorts))]
        # It has no admittance matrix, but it has one with a quarter-wave line behind it. A second NT undoes that line.
        middle, y = self._anchor(), 1j / _USUAL_REFERENCE
        rows = np.stack([rows[:, 0], -y * rows[:, 3], rows[:, 2], rows[:, 1] / y], axis=1)
        return [
            _network(one, middle, _admittance(rows) + np.diag([shorts[0], 0])),
            _network(middle, other, np.array([[0, -y], [-y, shorts[1]]])),
        ]

    def _wave(self) -> list[str]:
        """The incident wave if there is one, and a load for what each feed ends in."""
        if not (self._problem.incident and (illumination := illumination_of(self._problem))):
            return []
        fields, major = waves.card_fields(self._problem.incident)
        if not math.isclose(major, 1, rel_tol=1e-6):
            self.notes.append(
                f"NEC-2's wave has a major axis of 1 V/m, so multiply its currents by {major:.6g}"
            )
        cards = []
        for source, ohms in zip(self._structure.sources, illumination.terminations, strict=True):
            seat = self._seat(source.terminal)
            if ohms:
                self.notes.append(
                    "NEC-2 has no port that receives, so each feed's termination is written as a load"
                )
                cards.append(
                    card_text("LD", 4, seat.tag, seat.segment, seat.segment, min(ohms, _OPEN_OHMS), 0)
                )
        return [*cards, card_text("EX", *fields)]

    def _sources(self) -> list[str]:
        sources = self._structure.sources
        volts = [source.amplitude for source in sources]
        if len(sources) > 1 and any(source.is_current for source in sources):
            volts = list(solve(self._problem, self._frozen("current source") / (2 * math.pi)).voltage[0])
        cards = []
        for source, voltage in zip(sources, volts, strict=True):
            seat, sign = self._seat(source.terminal), source.terminal.sign
            if source.is_current:
                self._hint(
                    seat,
                    current=abs(source.amplitude),
                    phase=math.degrees(cmath.phase(sign * source.amplitude)),
                )
            elif not voltage:
                self._hint(seat, voltage=0)
            drive = sign * voltage or complex(_SHORTED * max(map(abs, volts)))
            cards.append(card_text("EX", 0, seat.tag, seat.segment, 0, drive.real, drive.imag))
        return cards


def _varying(part: object) -> str | None:
    """What to call a two-port whose admittances change with the frequency."""
    if isinstance(part, Transformer):
        return "transformer with a core" if part.inductance else None
    if isinstance(part, Elements):
        return (
            "coil or capacitor in a network"
            if part.inductance or part.capacitance or part.numerator
            else None
        )
    return "lossy line" if isinstance(part, Line) else None


def _admittance(rows: Array) -> Array:
    """The admittance matrix of a two-port's equations."""
    return -np.linalg.solve(rows[:, 2:], rows[:, :2])


def _network(one: Seat, other: Seat, admittance: Array) -> str:
    values = admittance[np.triu_indices(2)]
    numbers = (number for value in values for number in (value.real, value.imag))
    return card_text("NT", one.tag, one.segment, other.tag, other.segment, *numbers)
