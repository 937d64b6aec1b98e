"""What `solver: {method: point_matching}` takes. Anything else is refused at its key, when the problem is made."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from frillsrc.constants import SPEED_OF_LIGHT
from mom.geometry.structure import Structure
from mom.parts.grounds import Ground
from mom.values.messages import KeyedError, Keys
from mom.values.model import Model

# The plain fill then takes minutes at each frequency.
MOST_UNKNOWNS = 2000
# The terms on each span that a tolerance must leave room for.
USUAL_TERMS = 18

_OTHER_METHOD = "or use solver.method: galerkin"
# Keys that may have no value, each with what it stands for.
_REFUSED_KEYS = {
    "loads": "loads",
    "capacitor": "loads",
    "loading": "distributed loading",
    "lines": "transmission lines",
    "networks": "networks",
    "incident": "incident wave",
    "insulation": "insulation",
    "plates": "plates",
    "mount": "body to mount on",
}
# Keys that may not have one value, each with what that stands for and the cure.
_REFUSED_VALUES = {
    ("type", "body"): ("bodies of revolution", "draw the antenna as wires"),
    ("type", "slot"): ("slots", "draw the antenna as wires"),
    ("tip", "flat"): ("flat tips", "write open"),
    ("aperture", "modal"): ("modal apertures", "write tem"),
}


def check_parts(problem: Model) -> None:
    """Refuse all but bare wires with open tips and TEM or gap feeds, in free space or over a perfect plane."""
    for keys, value in _entries(problem):
        if isinstance(value, Ground):
            what, cure = "real earth", "write perfect or none"
        elif keys[-1] in _REFUSED_KEYS and value:
            what, cure = _REFUSED_KEYS[str(keys[-1])], "remove this key"
        elif isinstance(value, str) and (keys[-1], value) in _REFUSED_VALUES:
            what, cure = _REFUSED_VALUES[str(keys[-1]), value]
        else:
            continue
        raise KeyedError(f"point matching takes no {what}; {cure}, {_OTHER_METHOD}", *keys)


def check_steps(structure: Structure) -> None:
    """Refuse a step of radius whose annulus is solved as a face."""
    for face in (one for one in structure.conductors if one.kind != "wire"):
        raise KeyedError(
            f"point matching takes no step of radius so close to a feed, an end or another step as the {face.name}; "
            f"move it away, {_OTHER_METHOD}",
            "solver",
            "method",
        )


def check_size(structure: Structure, frequency: float, terms: int | None) -> None:
    """Refuse too many unknowns. Each half wavelength, quarter turn or feed counts as a span."""
    curves = structure.wiring.curves
    shares = curves.length * np.maximum(2 * frequency / SPEED_OF_LIGHT, curves.rate / (math.pi / 2))
    spans = np.ceil(shares.round(6)).clip(min=1).sum() + len(structure.ports)
    if (unknowns := spans * (max(terms or 0, USUAL_TERMS) + 2)) > MOST_UNKNOWNS:
        is_for_terms = spans * (USUAL_TERMS + 2) <= MOST_UNKNOWNS
        cure = (
            f"give at most {MOST_UNKNOWNS // spans - 2:.0f} terms" if is_for_terms else "simplify the antenna"
        )
        raise KeyedError(
            f"point matching needs room for about {unknowns:,.0f} unknowns here and its limit is "
            f"{MOST_UNKNOWNS:,}; {cure}, {_OTHER_METHOD}",
            "solver",
            "terms" if is_for_terms else "method",
        )


def _entries(value: Any, *keys: str | int) -> Iterator[tuple[Keys, Any]]:
    """Every value inside a part of a problem, at any depth, with the keys that lead to it."""
    inner = value if isinstance(value, Model) else enumerate(value) if isinstance(value, tuple) else ()
    for key, entry in inner:
        yield (*keys, key), entry
        yield from _entries(entry, *keys, key)
