"""A deck's sources, loads, lines and networks."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from typing import Any

import numpy as np

from frillsrc.constants import PERMITTIVITY
from mom.formats.draft import Draft
from mom.formats.nec import waves
from mom.formats.nec.cards import Card
from mom.formats.nec.runs import Run
from mom.formats.nec.segments import Keys, Segments
from mom.formats.nec.symmetry import Symmetry
from mom.geometry.wiring import same_point
from mom.values.errors import ProblemError

# Loads on more segments than this in a row are spread along the wire.
_MOST_LUMPS = 8
_TRAP_Q = 100.0
# Segments whose ends are within this share of their length are one.
_SAME_SEGMENT = 1e-6
# Insulation is solved without loss. Above these loss tangents that gets a warning, and a refusal.
_LOSSY_SLEEVE, _CONDUCTING_SLEEVE = 1e-3, 1.0


class Circuit:
    """The cards that sit on segments."""

    def __init__(
        self,
        draft: Draft,
        segments: Segments,
        hints: dict[tuple[str, str], dict[str, str]],
        symmetry: Symmetry,
    ) -> None:
        self._draft, self._segments, self._hints, self._symmetry = draft, segments, hints, symmetry

    def read(self, run: Run) -> None:
        draft, lumps = self._draft, []
        for card, positions in self._loaded(run.cards("LD") + run.cards("IS")):
            lumps += self._load(card, positions)
        self._wires()
        wave = waves.wave_card(run)
        cards = [wave] if wave else [card for card in run.cards("EX") if not waves.is_wave(card)]
        if unused := [card for card in run.cards("EX") if card not in cards]:
            draft.notes.append(
                f"line {unused[0].line}: this EX card is not used, since a plane wave goes with no other source "
                "and the last card decides, as in NEC-2"
            )
        if wave:
            draft.set("incident", waves.incident(wave, run.direction), wave.line)
        sources = {} if wave else {self._source_position(card): card for card in cards}
        if not cards:
            raise ProblemError(f"{draft.source}: has no source; add an EX card, such as 'EX 0 1 11 0 1 0'")
        for position, card in self._without_twins(sources).items():
            amplitude = complex(*card.numbers(4, 2)) or 1
            if len(sources) > 1 and not any(card.numbers(4, 2)):
                draft.notes.append(
                    f"line {card.line}: a source of zero counts as 1, as in NEC-2; for a shorted port give it 1e-10"
                )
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
        for card in run.cards("TL"):
            self._two_port(card)

    def _source_position(self, card: Card) -> float:
        """A source of type 5 is at the first end of its segment."""
        if (kind := card.whole(0)) not in (0, 5, 6):
            what = "a point current (type 4)" if kind == 4 else f"type {kind}"
            raise card.fault(
                f"excitation by {what} is not supported; use a voltage (0), a current source (6) or a plane wave (1)"
            )
        position = self._segments.position(card, 1)
        return float(math.floor(position)) if kind == 5 else position

    def _without_twins(self, sources: dict[float, Card]) -> dict[float, Card]:
        """Equal voltages on the same segment of a wire that is drawn twice are in parallel, and so are one source."""
        if len(sources) < 2:
            return sources
        ends = np.array([self._segments.outline(position) for position in sources])
        places = same_point(ends.reshape(-1, 6).T, _SAME_SEGMENT * min(map(self._segments.step, sources)))
        first: dict[tuple[int, complex], Card] = {}
        kept = {}
        for place, (position, card) in zip(places, sources.items(), strict=True):
            twin = (
                card if card.whole(0) == 6 else first.setdefault((place, complex(*card.numbers(4, 2))), card)
            )
            if twin is card:
                kept[position] = card
            else:
                self._draft.notes.append(
                    f"line {card.line}: this source has the place and the voltage of that on line {twin.line}, "
                    "on a wire that is drawn twice, so they are one source"
                )
        return kept

    def _loaded(self, cards: list[Card]) -> list[tuple[Card, list[float]]]:
        """The positions at which each card acts. Under symmetry, every copy has the loads of the first and no other."""
        loads = []
        surplus = Counter[tuple[object, ...]]()
        for card in cards:
            written = self._segments.between(card)
            acting = self._symmetry.repeat(written)
            if acting != written:
                part = (card.name, card.whole(0), card.immittances(4, 1)[0], card.extra(5), card.extra(6))
                surplus.update((part, position) for position in acting)
                surplus.subtract((part, position) for position in written)
            loads += [(card, acting)] if acting else []
        if any(surplus.values()):
            self._draft.notes.append(
                f"under the symmetry of line {self._symmetry.line}, every copy has the loads of the first "
                f"{self._symmetry.cell} segments and no others, as in NEC-2; to load the copies differently, "
                "draw them with GW or GM"
            )
        return loads

    def _wires(self) -> None:
        bare = []
        for keys, line in self._segments.wires():
            if "insulation" in keys and keys["insulation"]["outer_radius"] < keys["radius"]:
                del keys["insulation"]
                bare.append(keys["name"])
            self._draft.add("wires", keys, line)
        if bare:
            which = f"{bare[0]} and {len(bare) - 1} more are" if bare[1:] else f"{bare[0]} is"
            self._draft.notes.append(
                f"{which} thicker than the outer radius of the insulation, and left bare"
            )

    def _sleeve(self, card: Card) -> Keys:
        """The insulation of 4nec2's LD 7 or NEC-4's IS."""
        permittivity, radius = card.number(4), card.number(6 if card.name == "IS" else 5)
        if permittivity < 1 or radius <= 0:
            raise card.fault("insulation needs a permittivity of 1 or more and its outer radius; check both")
        if card.name == "IS":
            omega = 2 * math.pi * self._draft.first_frequency
            tangent = abs(card.number(5)) / (omega * PERMITTIVITY * permittivity)
            if tangent > _CONDUCTING_SLEEVE:
                raise card.fault(
                    "a sheath that conducts is not supported; model it as a thicker wire with LD 5"
                )
            if tangent > _LOSSY_SLEEVE:
                self._draft.notes.append(
                    f"line {card.line}: the insulation's loss tangent of {tangent:.2g} is taken as zero"
                )
        return {"permittivity": permittivity, "outer_radius": radius}

    def _place(self, card: Card, field: int, position: float, is_feed: bool = False) -> Keys:
        hint: Keys = dict(self._hints.get((card.text(field), card.text(field + 1)), {}))
        offset = _hinted_offset(card, hint.pop("at", "0.5"), position)
        keys = self._segments.place(position + offset)
        keys["at"] = round(keys["at"], 11)
        if hint.get("type") == "coax":
            keys["width"] = None
        if is_feed and "current" in hint:
            keys["voltage"] = None
        return keys | {key: value for key, value in hint.items() if is_feed or key == "width"}

    def _load(self, card: Card, positions: list[float]) -> list[tuple[Card, float, Keys]]:
        """Change the stock of the card's segments, or return its lumped loads."""
        kind, segments = 7 if card.name == "IS" else card.whole(0), self._segments
        if kind == 5:
            if (conductivity := card.number(4)) <= 0:
                raise card.fault("the conductivity must be positive; give it in S/m")
            segments.restock(positions, lambda stock, _: stock | _metal(stock, conductivity, card.extra(5)))
            return []
        if kind == 7:
            sleeve = self._sleeve(card)
            segments.restock(positions, lambda stock, _: stock | {"insulation": sleeve})
            return []
        if kind == 4 and card.extra(6):
            self._draft.notes.append(
                f"line {card.line}: a load of type 4 has two values, so {card.text(6)} is not used; "
                "look for a stray space"
            )
        if not (part := _part(card)):
            return []
        if kind in (2, 3) or self._in_one_copy(positions) > _MOST_LUMPS:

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

    def _in_one_copy(self, positions: list[float]) -> int:
        return sum(position < (self._symmetry.cell or math.inf) for position in positions)

    def _two_port(self, card: Card) -> None:
        keys: Keys = {
            end: self._place(card, i, self._segments.position(card, i)) for end, i in (("from", 0), ("to", 2))
        }
        values = card.immittances(4, 6) if card.name == "NT" else card.numbers(4, 2) + card.immittances(6, 4)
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


def _hinted_offset(card: Card, at: str, position: float) -> float:
    """Segments from the middle of the one at `position` to where our own writer says that its port is."""
    try:
        share = float({"start": "0", "end": "1"}.get(at, at))
    except ValueError:
        share = math.nan
    if not max(-1, 0.5 - position) <= share <= 2:
        raise card.fault("the comment on its segment has no place as 'at'; give start, end or -1 to 2")
    # The very end of a wire still belongs to that wire, not to the next.
    return share - 0.5 - (4 * math.ulp(position + 2) if share in (1, 2) else 0)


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
        return {"impedance": values} if any(values := card.immittances(4, 2)) else {}
    if kind not in (0, 1, 2, 3, 6):
        raise card.fault(f"a load of type {kind} is not supported; use 0 to 7")
    first, inductance, capacitance = card.immittances(4, 1) + card.numbers(5, 2)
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
