"""A deck's runs, by NEC-2's rules on the order and grouping of cards."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from mom.formats.nec.cards import Card, Deck
from mom.formats.nec.geometry import Geometry
from mom.values.errors import ProblemError
from mom.values.messages import quote

# The cards that change the model, and the group of each. An unbroken group replaces the last of its kind.
_GROUPS = {"TL": "TL and NT", "NT": "TL and NT"} | {
    name: name for name in ("EX", "LD", "IS", "GN", "GD", "UM", "MP")
}
_NEAR_FIELD = ("NE", "NH", "LE", "LH")
# These control only printing, memory, or approximations that we do not make. The first do not end a group.
_PASSIVE = ("PT", "PQ", "PL", "PS", "VC", "JN", "MX", "GP")
_IGNORED = ("CP", "WG", "EK", "KH")
_REFUSED = {
    "GF": "a stored Green's function is not supported; put its geometry in the deck",
    "OM": "this NEC-4 card is not supported; use NEC-2's cards",
}


@dataclass
class Structure:
    """The geometry cards up to GE, which is their `ending`."""

    cards: list[Card] = field(default_factory=list)
    ending: Card | None = None

    @property
    def ground_flag(self) -> int:
        return self.ending.whole(0) if self.ending else 0


@dataclass
class Run:
    """One model, and all the `bands` (FR cards) and `patterns` (RP cards) that are asked of it.

    `groups` holds the cards in force, and `changed` the groups that this run set. A run with no band has the
    `earlier_band`. A `fault` is raised only if the run is chosen. `direction` counts those of a plane wave.
    """

    structure: Structure
    line: int
    groups: dict[str, list[Card]] = field(default_factory=dict)
    earlier_band: Card | None = None
    reference: Card | None = None
    changed: set[str] = field(default_factory=set)
    bands: list[Card] = field(default_factory=list)
    patterns: list[Card] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_started: bool = False
    fault: ProblemError | None = None
    direction: int = 0

    def cards(self, name: str) -> list[Card]:
        """The group in force to which cards of this name belong."""
        return self.groups.get(_GROUPS[name], [])


def read_runs(deck: Deck) -> list[Run]:
    """At least one run. A new one begins at NX, and where a card changes a model that has been solved."""
    runs: list[Run] = []
    cards = deck.cards()
    line: int | None = 1
    while line:
        sequence = _Sequence(deck, line)
        line = sequence.read(cards)
        if sequence.runs[0].structure.cards or sequence.runs[0].fault or not runs:
            runs += sequence.runs
    return runs


class _Sequence:
    """The runs of one structure."""

    def __init__(self, deck: Deck, line: int) -> None:
        self.runs, self._deck = [Run(Structure(), line)], deck
        self._group = ""
        self._band: Card | None = None  # An FR card that no run has used yet.

    def read(self, cards: Iterator[Card]) -> int | None:
        """Take the cards up to NX, and return that card's line."""
        line = None
        try:
            for card in cards:
                if card.name == "NX":
                    line = card.line
                    break
                self._take(card)
        except ProblemError as error:
            self.runs[-1].fault = self.runs[-1].fault or error
        self._use_band()
        self._take_late_cards()
        return line

    def _take(self, card: Card) -> None:
        run, name = self.runs[-1], card.name
        if name in _PASSIVE:
            return
        if name in ("Z0", "ZO"):
            run.reference = card
            return
        if name in Geometry.CARDS:
            if ending := run.structure.ending:
                raise card.fault(f"comes after the GE card on line {ending.line}; move it before that")
            run.structure.cards.append(card)
        elif name == "GE":
            run.structure.ending = card
        elif name == "FR":
            if self._deck.is_from_xnec2c:
                self._use_band()
            elif self._band:
                run.notes.append(
                    f"the FR card on line {self._band.line} is replaced by the one on line {card.line}"
                )
            self._band = card
        elif name in _GROUPS:
            self._change(card)
        elif name in ("XQ", "RP") or (name in _NEAR_FIELD and self._asks_for_fields_now(card)):
            self._use_band()
            run.is_started = bool(run.cards("EX"))
            run.patterns += [card] if name == "RP" else []
        elif name not in _IGNORED + _NEAR_FIELD:
            unknown = f"{quote(card.written)} is not a NEC-2 card; start a comment with CM or '"
            run.fault = run.fault or card.fault(_REFUSED.get(name, unknown))
        self._group = _GROUPS.get(name, "")

    def _asks_for_fields_now(self, card: Card) -> bool:
        """Before a sweep, a near-field card waits for XQ or RP. xnec2c also saves empty ones."""
        return any(map(card.extra, (1, 2, 3))) and not (self._band and self._band.whole(1) > 1)

    def _use_band(self) -> None:
        if self._band:
            self.runs[-1].bands.append(self._band)
        self._band = None

    def _change(self, card: Card) -> None:
        run, group = self.runs[-1], _GROUPS[card.name]
        if run.is_started:
            band = run.bands[-1] if run.bands else run.earlier_band
            run = Run(run.structure, card.line, dict(run.groups), band, run.reference, fault=run.fault)
            self.runs.append(run)
        cancels = card.text(1 if card.name in ("TL", "NT") else 0) == "-1" and card.name != "GN"
        if cancels or group != self._group or group not in run.changed:
            if group in run.changed and run.groups[group] and not cancels:
                run.notes.append(
                    f"the {group} cards from line {card.line} on replace those from line "
                    f"{run.groups[group][0].line} on, as in NEC-2"
                    + ("; to use both, put them together" if card.name not in ("GN", "GD") else "")
                )
            run.groups[group] = []
        run.changed.add(group)
        if not cancels:
            run.groups[group].append(card)

    def _take_late_cards(self) -> None:
        """xnec2c applies every card before it solves, and so saves some after RP.

        Cards that only add to a model belong to it if nothing would solve them otherwise, or if xnec2c saved them.
        """
        while len(self.runs) > 1:
            run, late = self.runs[-2:]
            is_idle = len(self.runs) == 2 and not late.is_started
            if late.changed & run.groups.keys() or not (is_idle or self._deck.is_from_xnec2c):
                return
            self.runs.pop()
            run.groups, run.reference, run.fault = late.groups, late.reference, late.fault
            run.changed |= late.changed
            run.bands += late.bands
            run.patterns += late.patterns
            run.notes += late.notes
            if not self._deck.is_from_xnec2c:
                run.notes.append(
                    f"the cards from line {late.line} on are used, as in xnec2c; "
                    "NEC-2 would skip them, since no XQ or RP card follows"
                )
