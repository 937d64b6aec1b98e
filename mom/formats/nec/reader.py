"""A NEC-2 deck as a problem."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from frillsrc.constants import PERMITTIVITY
from mom.formats.draft import Draft
from mom.formats.nec.cards import Card, Deck
from mom.formats.nec.geometry import Geometry
from mom.formats.nec.segments import Keys, Segments
from mom.problem import Problem, ProblemError
from mom.problem.frequency import MOST_FREQUENCIES

_DEFAULT_MEGAHERTZ = 299.8
# Loads on more segments than this in a row are spread along the wire.
_MOST_LUMPS = 8
_TRAP_Q = 100.0
# These start a run. With the next ones they only control printing, or approximations that we do not make.
_RUN = ("XQ", "RP", "NE", "NH")
_IGNORED = ("PT", "PQ", "PL", "PS", "CP", "WG", "EK", "KH")
_CONTROL = ("EX", "LD", "TL", "NT", "GN")
_REFUSED = {
    **dict.fromkeys(
        ("SP", "SM", "SC"), "surface patches are not supported; model the surface as a wire grid"
    ),
    "GF": "a stored Green's function is not supported; put its geometry in the deck",
    "GD": "a second ground medium is not supported; remove the card",
    **dict.fromkeys(
        ("CW", "IS", "JN", "LE", "LH", "UM", "VC", "OM", "MX"),
        "this NEC-4 card is not supported; use NEC-2's cards",
    ),
}


def read_nec(text: str, source: str, symbols: Mapping[str, float] | None = None) -> Problem:
    """The problem of a deck's first run, at the frequencies of all its runs."""
    deck = Deck(text, source, symbols or {})
    draft, geometry = Draft(source, deck.notes), Geometry(deck.notes)
    control: list[Card] = []
    bands: list[Card] = []
    ending, has_run, band_is_used, last = None, False, False, ""
    for card in deck.cards():
        if card.name == "NX" or (has_run and card.name in _CONTROL):
            deck.notes.append(
                f"only the deck's first run is solved; the cards from line {card.line} on are not used"
            )
            break
        if card.name in Geometry.CARDS:
            if ending:
                raise card.fault(f"comes after the GE card on line {ending.line}; move it before that")
            geometry.read(card)
        elif card.name == "GE":
            ending = card
        elif card.name == "FR":
            if bands and not band_is_used:
                deck.notes.append(
                    f"the FR card on line {bands.pop().line} is replaced by the one on line {card.line}"
                )
            bands, band_is_used = [*bands, card], False
        elif card.name in _CONTROL:
            if (
                card.name in ("EX", "LD")
                and last != card.name
                and any(one.name == card.name for one in control)
            ):
                deck.notes.append(
                    f"all {card.name} cards are used, but NEC-2 itself keeps only the last unbroken run of them"
                )
            control.append(card)
        elif card.name in _RUN:
            has_run, band_is_used = any(earlier.name == "EX" for earlier in control), True
        elif card.name in ("Z0", "ZO"):
            draft.set("reference_impedance", card.number(0), card.line)
        elif card.name not in _IGNORED:
            raise card.fault(_REFUSED.get(card.name, "is not a NEC-2 card; start a comment with CM or '"))
        last = card.name
    geometry.close()
    if not geometry.wires:
        raise ProblemError(f"{source}: has no wires; a NEC deck needs GW, GA or GH cards")
    _frequencies(draft, bands)
    _ground(draft, [card for card in control if card.name == "GN"], ending, geometry)
    _Circuit(draft, Segments(geometry.wires, source), deck.hints).read(control)
    return draft.problem(deck.title)


def _frequencies(draft: Draft, cards: list[Card]) -> None:
    if not cards:
        draft.notes.append(f"the deck has no FR card, so NEC's {_DEFAULT_MEGAHERTZ} MHz is its frequency")
        draft.set("frequency", _DEFAULT_MEGAHERTZ * 1e6, 1)
        return
    values: list[float] = []
    for card in cards:
        count, start = max(card.whole(1), 1), card.number(4)
        if len(values) + count > MOST_FREQUENCIES:
            raise card.fault(f"asks for over {MOST_FREQUENCIES:,} frequencies; give fewer")
        step = card.number(5) if count > 1 else 0.0
        with np.errstate(all="ignore"):
            band = start * step ** np.arange(count) if card.whole(0) == 1 else start + step * np.arange(count)
        if not (np.isfinite(band).all() and 0 < band.min() <= band.max() < 1e30):
            raise card.fault("gives a frequency that is not positive or not finite; check fields 5 and 6")
        values += (band * 1e6).tolist()
    values = list(dict.fromkeys(values))
    sweep = {"start": values[0], "stop": values[-1], "points": len(values)} | (
        {"spacing": "log"} if cards[0].whole(0) == 1 else {}
    )
    draft.set("frequency", sweep if len(cards) == 1 and values[-1] > values[0] else values, cards[0].line)


def _ground(draft: Draft, cards: list[Card], ending: Card | None, geometry: Geometry) -> None:
    flag = ending.whole(0) if ending else 0
    if not cards or (kind := cards[-1].whole(0)) == -1:
        if flag and not cards:
            draft.notes.append(
                "the GE card announces a ground but there is no GN card, so this is free space, as in NEC"
            )
        return
    card = cards[-1]
    if kind not in (0, 1, 2, 3):
        raise card.fault(f"a ground of type {kind} is not supported; use -1, 0, 1, 2 or 3")
    if kind != 1 and card.whole(1):
        raise card.fault("a radial screen is not supported; draw the radials as wires just above the ground")
    if kind != 1 and (card.extra(6) or card.extra(7)):
        draft.notes.append(
            f"the second ground medium on line {card.line} would change only the pattern, and is not used"
        )
    earth = {"permittivity": card.number(4), "conductivity": card.number(5)} if kind != 1 else {}
    if earth.get("conductivity", 0) < 0:  # NEC then takes it as the imaginary part of the permittivity.
        earth["conductivity"] *= -2 * math.pi * PERMITTIVITY * draft.first_frequency
    models = {0: {"model": "reflection"}, 3: {"model": "mininec"}}
    draft.set("ground", earth | models.get(kind, {}) or "perfect", card.line)
    for wire in geometry.wires if flag != 1 else ():
        if min(abs(wire.curve.start[2, 0]), abs(wire.curve.end[2, 0])) <= 1e-3 * wire.curve.start[3, 0]:
            draft.notes.append(f"wire {wire.tag} touches the ground without GE 1, and is joined to it")
            break


class _Circuit:
    """The cards that sit on segments."""

    def __init__(
        self, draft: Draft, segments: Segments, hints: dict[tuple[str, str], dict[str, str]]
    ) -> None:
        self._draft, self._segments, self._hints = draft, segments, hints

    def read(self, cards: list[Card]) -> None:
        draft, lumps = self._draft, []
        loads: list[Card] = []
        for card in cards:
            if card.name == "LD":
                loads = [] if card.whole(0) == -1 else [*loads, card]
        for card in loads:
            lumps += self._load(card)
        for keys, line in self._segments.wires():
            draft.add("wires", keys, line)
        sources = {
            self._segments.position(card, 1): card for card in cards if card.name == "EX" and _is_source(card)
        }
        if not sources:
            raise ProblemError(f"{draft.source}: has no source; add an EX card, such as 'EX 0 1 11 0 1 0'")
        for position, card in sources.items():
            amplitude = complex(*card.numbers(4, 2)) or 1
            drive = {
                "current" if card.whole(0) == 6 else "voltage": abs(amplitude),
                "phase": math.degrees(cmath.phase(amplitude)),
            }
            keys = {"type": "gap", **drive, **self._place(card, 1, position, is_feed=True)}
            draft.add(
                "feeds",
                {
                    key: value
                    for key, value in keys.items()
                    if value is not None and (key, value) != ("phase", 0)
                },
                card.line,
            )
        for card, position, part in lumps:
            draft.add("loads", part | self._place(card, 1, position), card.line)
        for card in cards:
            if card.name in ("TL", "NT"):
                self._two_port(card)

    def _place(self, card: Card, field: int, position: float, is_feed: bool = False) -> Keys:
        hint: Keys = dict(self._hints.get((card.text(field), card.text(field + 1)), {}))
        offset = {"start": -0.5, "end": 0.5 - 1e-12}.get(hint.pop("at", ""), 0)
        keys = self._segments.place(position + offset)
        keys["at"] = round(keys["at"], 11)
        if hint.get("type") == "coax":
            keys["width"] = None
        if "current" in hint:
            keys["voltage"] = None
        return keys | {key: value for key, value in hint.items() if is_feed or key == "width"}

    def _load(self, card: Card) -> list[tuple[Card, float, Keys]]:
        """Change the stock of the card's segments, or return its lumped loads."""
        kind, positions, segments = card.whole(0), self._segments.between(card), self._segments
        if kind == 5:
            if (conductivity := card.number(4)) <= 0:
                raise card.fault("the conductivity must be positive; give it in S/m")
            segments.restock(positions, lambda stock, _: stock | _metal(stock, conductivity, card.extra(5)))
            return []
        if kind == 7:
            sleeve = {"permittivity": card.number(4), "outer_radius": card.number(5)}
            segments.restock(positions, lambda stock, _: stock | {"insulation": sleeve})
            return []
        if not (part := _part(card)):
            return []
        if kind in (2, 3) or len(positions) > _MOST_LUMPS:

            def spread(stock: Keys, step: float) -> Keys:
                # NEC multiplies each value per metre by the segment's length, the capacitance too.
                scaled = {
                    key: value * step for key, value in part.items() if kind in (2, 3) and key != "type"
                }
                plain = kind in (2, 3) and "capacitance" not in part
                return stock | {
                    "loading": [*stock.get("loading", []), part if plain else part | scaled | {"per": step}]
                }

            segments.restock(positions, spread)
            return []
        return [(card, position, part) for position in positions]

    def _two_port(self, card: Card) -> None:
        if card.whole(1) == -1:
            self._draft.clear("lines", "networks")
            return
        keys: Keys = {
            end: self._place(card, i, self._segments.position(card, i)) for end, i in (("from", 0), ("to", 2))
        }
        values = card.numbers(4, 6)
        pairs = [values[0:2], values[2:4], values[4:6]]
        if card.name == "NT":
            self._draft.add(
                "networks", keys | dict(zip(("y11", "y12", "y22"), pairs, strict=True)), card.line
            )
            return
        optional = {
            "crossed": values[0] < 0,
            "length": max(values[1], 0),
            "shunt_from": any(pairs[1]) and pairs[1],
            "shunt_to": any(pairs[2]) and pairs[2],
        }
        self._draft.add(
            "lines",
            keys | {"impedance": abs(values[0])} | {key: value for key, value in optional.items() if value},
            card.line,
        )


def _is_source(card: Card) -> bool:
    if (kind := card.whole(0)) not in (0, 5, 6):
        what = "a plane wave" if kind in (1, 2, 3) else f"type {kind}"
        raise card.fault(f"excitation by {what} is not supported; use a voltage (0) or a current source (6)")
    return True


def _metal(stock: Keys, conductivity: float, permeability: float) -> Keys:
    if earlier := stock.get("material"):  # NEC adds the two skin impedances.
        conductivity = (conductivity**-0.5 + earlier["conductivity"] ** -0.5) ** -2
    return {
        "material": {"conductivity": conductivity}
        | ({"permeability": permeability} if permeability > 1 else {})
    }


def _part(card: Card) -> dict[str, Any]:
    """The keys of an LD card's part; none if it is a plain wire. A value of zero leaves its element out."""
    kind = card.whole(0)
    if kind == 4:
        return {"impedance": values} if any(values := card.numbers(4, 2)) else {}
    if kind not in (0, 1, 2, 3, 6):
        raise card.fault(f"a load of type {kind} is not supported; use 0 to 7")
    first, inductance, capacitance = card.numbers(4, 3)
    keys = {"q": first or _TRAP_Q} if kind == 6 else {"resistance": first}
    part = {
        key: value
        for key, value in (keys | {"inductance": inductance, "capacitance": capacitance}).items()
        if value
    }
    return part and {
        "type": "series" if kind in (0, 2) else "trap" if len(part) == 3 and kind == 6 else "parallel",
        **part,
    }
