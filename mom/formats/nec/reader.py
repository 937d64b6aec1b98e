"""A NEC-2 deck as a problem."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from mom.formats.draft import Draft
from mom.formats.nec import waves
from mom.formats.nec.cards import Card, Deck
from mom.formats.nec.circuit import Circuit
from mom.formats.nec.geometry import Geometry
from mom.formats.nec.ground import read_ground
from mom.formats.nec.runs import Run, read_runs
from mom.formats.nec.segments import Segments
from mom.formats.nec.surfaces import read_surfaces
from mom.formats.nec.symmetry import Symmetry
from mom.problem import Problem
from mom.problem.frequency import MOST_FREQUENCIES
from mom.values.errors import ProblemError

_DEFAULT_MEGAHERTZ = 299.8


def read_nec(
    text: str, source: str, symbols: Mapping[str, str] | None = None, run: int | None = None
) -> Problem:
    """The problem of one `run`, counted from 1. By default it is the first, with a note if there are more."""
    deck = Deck(text, source, symbols or {})
    chosen = _choose(deck, run)
    draft, geometry, symmetry = Draft(source, deck.notes), Geometry(deck.notes), Symmetry()
    for card in chosen.structure.cards:
        symmetry.follow(card, geometry.wires)
        geometry.read(card)
    geometry.close()
    if ohms := deck.hints.get(("", ""), {}).get("reference"):
        draft.set("reference_impedance", ohms, 1)
    if not (geometry.wires or (geometry.patches.drawn and waves.wave_card(chosen))):
        raise ProblemError(f"{source}: has no wires; a NEC deck needs GW, GA or GH cards")
    symmetry.close(geometry.wires, has_ground=bool(chosen.structure.ground_flag))
    if chosen.reference:
        draft.set("reference_impedance", chosen.reference.number(0), chosen.reference.line)
    _frequencies(draft, chosen)
    wires = read_surfaces(draft, geometry.patches.drawn, geometry.wires)
    read_ground(draft, chosen, wires, geometry.patches.drawn)
    Circuit(draft, Segments(wires, source), deck.hints, symmetry).read(chosen)
    return draft.problem(deck.title)


def _choose(deck: Deck, number: int | None) -> Run:
    runs = read_runs(deck)
    if not (run := waves.numbered(runs, number or 1)):
        count = len(runs) + sum(map(waves.further_directions, runs))
        raise runs[-1].fault or ProblemError(
            f"{deck.source}: has no run {number}; "
            + (f"choose 1 to {count}" if count > 1 else "it has only one")
        )
    if run.fault:
        raise run.fault
    if number is None and len(runs) > 1:
        deck.notes.append(
            f"the deck has {len(runs)} runs and only the first is solved, so the cards from line {runs[1].line} on "
            "are not used; choose a run with --run N, or with run=N in mom.load"
        )
    deck.notes += run.notes + waves.directions_note(runs, number or 1)
    return run


def _frequencies(draft: Draft, run: Run) -> None:
    if cards := run.bands:
        values: list[float] = []
        for card in cards:
            values += _band(card, MOST_FREQUENCIES - len(values))
        values = list(dict.fromkeys(values))
        sweep = {"start": values[0], "stop": values[-1], "points": len(values)} | (
            {"spacing": "log"} if cards[0].whole(0) == 1 else {}
        )
        draft.set("frequency", sweep if len(cards) == 1 and values[-1] > values[0] else values, cards[0].line)
    elif run.earlier_band:
        values = _band(run.earlier_band, MOST_FREQUENCIES)
        if len(values) > 1:
            draft.notes.append(
                f"this run has only the last frequency of the sweep on line {run.earlier_band.line}, as in NEC-2; "
                "repeat the FR card for all"
            )
        draft.set("frequency", values[-1:], run.earlier_band.line)
    else:
        draft.notes.append(f"the deck has no FR card, so NEC's {_DEFAULT_MEGAHERTZ} MHz is its frequency")
        draft.set("frequency", _DEFAULT_MEGAHERTZ * 1e6, 1)


def _band(card: Card, most: int) -> list[float]:
    """The frequencies of an FR card, in hertz."""
    count, start = max(card.whole(1), 1), card.number(4)
    if count > most:
        raise card.fault(f"asks for over {MOST_FREQUENCIES:,} frequencies; give fewer")
    step = card.number(5) if count > 1 else 0.0
    with np.errstate(all="ignore"):
        band = start * step ** np.arange(count) if card.whole(0) == 1 else start + step * np.arange(count)
    if not (np.isfinite(band).all() and 0 < band.min() <= band.max() < 1e30):
        raise card.fault("gives a frequency that is not positive or not finite; check fields 5 and 6")
    return list((band * 1e6).tolist())
