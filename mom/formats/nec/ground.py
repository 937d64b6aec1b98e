"""A run's ground, and the medium above it."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from frillsrc.constants import PERMEABILITY, PERMITTIVITY
from mom.assembly.surface import height_range
from mom.formats.draft import Draft
from mom.formats.nec.cards import Card
from mom.formats.nec.geometry import DeckWire
from mom.formats.nec.patches import Patch
from mom.formats.nec.runs import Run
from mom.geometry.curves import Curves
from mom.geometry.wiring import Wiring

_MODELS = {0: {"model": "reflection"}, 1: {}, 2: {}, 3: {"model": "mininec"}}
# The programs that solve buried wires, and in which these types of GN are the Sommerfeld ground.
_SOMMERFELD_IN = {0: "NEC-5", 3: "NEC-4.2"}
# NEC-2 takes the shape of a cliff from the mode of RP, and NEC-4 from the first field of GD.
_CLIFF_OF_RP = {2: "linear", 3: "circular", 5: "linear", 6: "circular"}
_SCREEN_MODES = (4, 5, 6)
_CLIFF_OF_GD = {1: "linear", 2: "circular"}
_BORDER_KEYS = {"linear": "x", "circular": "radius"}
# A medium whose constants are within this share of a vacuum's is air.
_AIR = 1e-3


def read_ground(draft: Draft, run: Run, wires: list[DeckWire], patches: list[Patch]) -> None:
    _check_air(draft, run)
    flag = run.structure.ground_flag
    cards = run.cards("GN")
    if not cards or (kind := cards[-1].whole(0)) == -1:
        if flag and not cards:
            draft.notes.append(
                "the GE card announces a ground but there is no GN card, so this is free space, as in NEC"
            )
        if run.cards("GD"):
            draft.notes.append(f"the GD card on line {run.cards('GD')[-1].line} is not used in free space")
        return
    card = cards[-1]
    if kind not in _MODELS:
        raise card.fault(f"a ground of type {kind} is not supported; use -1, 0, 1, 2 or 3")
    curves = Curves.join([wire.curve for wire in wires])
    low = height_range(curves)[0]
    is_buried = low < -curves.start[3]
    if is_buried.any() and kind != 1 and card.whole(1):
        raise card.fault("a radial screen cannot go with buried wires; draw its radials as buried wires too")
    if is_buried.any() and kind in _SOMMERFELD_IN:
        draft.notes.append(
            f"wire {wires[is_buried.argmax()].tag} is buried, so GN {kind} is read as the Sommerfeld ground, "
            f"as in {_SOMMERFELD_IN[kind]}"
        )
        kind = 2
    earth = _soil(draft, *card.numbers(4, 2)) | _MODELS[kind] if kind != 1 else {}
    if kind != 1 and card.whole(1):
        earth |= _screen(draft, run, card)
    line = card.line
    if found := _second_medium(draft, run, card):
        soil, cliff, line = found
        if kind == 1 and cliff == {"radius": 0, "height": 0}:
            earth = soil | _MODELS[3]
        else:
            earth = (earth or {"soil": "perfect"}) | {"second_medium": soil | cliff}
    if earth and patches:
        raise card.fault(
            f"real ground is not supported under surface patches, such as that of line {patches[0].line}; "
            "use a perfect ground (GN 1, with no second medium) or free space (GN -1), or draw the surface as wires"
        )
    draft.set("ground", earth or "perfect", card.line)
    draft.blame(("ground", "second_medium") if "second_medium" in earth else ("ground",), line)
    if flag != 1 and (low <= curves.start[3]).any():
        wiring = Wiring(curves, True)
        for index in np.flatnonzero(wiring.earthed[wiring.node].any(axis=0))[:1]:
            draft.notes.append(
                f"wire {wires[index].tag} touches the ground without GE 1, and is joined to it"
            )


def _soil(draft: Draft, permittivity: float, conductivity: float) -> dict[str, Any]:
    if conductivity < 0:  # NEC then takes it as the imaginary part of the permittivity.
        conductivity *= -2 * math.pi * PERMITTIVITY * draft.first_frequency
    return {"permittivity": permittivity, "conductivity": conductivity}


def _screen(draft: Draft, run: Run, card: Card) -> dict[str, Any]:
    """The keys of the ground for GN's radial screen."""
    length, radius = card.numbers(6, 2)
    if min(card.whole(1), length, radius) <= 0:
        raise card.fault(
            "a radial screen needs a count, a length and a wire radius above zero; give all three"
        )
    screen: dict[str, Any] = {"count": card.whole(1), "length": length, "diameter": 2 * radius}
    if run.patterns and not any(pattern.whole(0) in _SCREEN_MODES for pattern in run.patterns):
        screen["in_pattern"] = False
        draft.notes.append(
            f"the radial screen on line {card.line} is left out of the pattern, as in NEC-2; "
            "an RP card of mode 4 puts it in"
        )
    if card.whole(0) == 2:
        draft.notes.append(
            f"GN 2 on line {card.line} has a radial screen, which needs reflection coefficients, so it is read as GN 0"
        )
    return {"screen": screen} | _MODELS[3 if card.whole(0) == 3 else 0]


def _second_medium(draft: Draft, run: Run, ground: Card) -> tuple[dict[str, Any], dict[str, Any], int] | None:
    """The soil, the cliff and the line of the later of GD and the last four fields of GN."""
    card = run.cards("GD")[-1] if run.cards("GD") else None
    if (
        (ground.extra(6) or ground.extra(7))
        and not ground.whole(1)
        and not (card and card.line > ground.line)
    ):
        card, values, shape = ground, [ground.extra(index) for index in range(6, 10)], None
    elif card and any(values := card.numbers(4, 4)):
        shape = _CLIFF_OF_GD.get(card.whole(0))
    else:
        return None
    shapes = [_CLIFF_OF_RP[mode] for pattern in run.patterns if (mode := pattern.whole(0)) in _CLIFF_OF_RP]
    if len(set(shapes)) > 1:
        draft.notes.append(f"the RP cards ask for both shapes of cliff, and the {shapes[0]} one is used")
    if not (shape := shapes[0] if shapes else shape):
        draft.notes.append(
            f"the second ground medium on line {card.line} is not used, as in NEC-2; "
            "an RP card of mode 2 gives it a linear edge, and one of mode 3 a circular edge"
        )
        return None
    return _soil(draft, *values[:2]), {_BORDER_KEYS[shape]: values[2], "height": 0.0 - values[3]}, card.line


def _check_air(draft: Draft, run: Run) -> None:
    """NEC-4's UM and nec2++'s MP put the antenna in another medium."""
    for card in run.cards("UM")[-1:] + run.cards("MP")[-1:]:
        first, second = card.numbers(4, 2)
        if card.name == "UM":
            soil = _soil(draft, first, second)
            excess = [first - 1, soil["conductivity"] / (2 * math.pi * PERMITTIVITY * draft.first_frequency)]
        else:
            excess = [first / PERMITTIVITY - 1, second / PERMEABILITY - 1]
        if max(map(abs, excess)) > _AIR:
            raise card.fault(
                "an antenna in another medium than air is not supported; without this card it is solved in air"
            )
