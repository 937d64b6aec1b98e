"""Where a picture marks the feeds, loads, lines and networks, and what it calls them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.ports import SHORT, Link
from mom.geometry.structure import Structure
from mom.presentation.engineering import prefixed
from mom.values.quantities import show_length
from mom.values.text import one_line

# A node has no place, so its lead is drawn with this share of the antenna's size.
_LEAD = 0.16
_DOWN, _ASIDE = np.array([0.0, 0.0, -1.0]), np.array([-0.8, -0.6, 0.0])
# More labels of one kind would hide the antenna and each other.
_MOST_LABELLED, _LONGEST_LABEL = 4, 24
_VALUES = {"resistance": "Ω", "inductance": "H", "capacitance": "F"}


@dataclass(frozen=True)
class Mark:
    """A `feed`, `load`, `line` or `network` at a `point` (3,). Its `label` may be empty.

    The mark of a link is on a lead that runs `along` a vector (3,), of which its label keeps clear.
    """

    kind: str
    point: Array
    label: str
    along: Array = field(default_factory=lambda: np.zeros(3))


def marks(structure: Structure, size: float) -> tuple[list[Mark], list[Array]]:
    """The marks in the order of drawing, and the two ends (2, 3) of each link, on an antenna of `size` metres."""
    places = {
        index: np.array([face.centre for face in port.faces])
        if port.faces
        else structure.conductors[port.conductor].curve.point(port.position)[:3].T
        for index, port in enumerate(structure.ports)
    }
    leads = _leads(structure, places, _LEAD * size)
    found: dict[str, list[Mark]] = {"line": [], "network": [], "load": [], "feed": []}
    for link, lead in zip(structure.links, leads, strict=True):
        kind, label = _link(link)
        found[kind].append(Mark(kind, lead.mean(axis=0), label, lead[1] - lead[0]))
    for index, port in enumerate(structure.ports):
        if port.loads:
            label = " + ".join(filter(None, map(_values, port.loads)))
            found["load"].append(Mark("load", places[index][0], label))
    for source in structure.sources:
        name = one_line(source.name)[:_LONGEST_LABEL] if len(structure.sources) > 1 else ""
        found["feed"] += [Mark("feed", point, name) for point in places[source.terminal.index]]
    return [
        mark if len(alike) <= _MOST_LABELLED else replace(mark, label="")
        for alike in found.values()
        for mark in alike
    ], leads


def _leads(structure: Structure, places: dict[int, Array], step: float) -> list[Array]:
    """Each link's ends. Nodes are added to `places`, each a `step` beyond the places that it is linked to."""
    # Every short is an end of its own.
    pairs = [
        [(SHORT, number) if end.index == SHORT else end.index for end in link.ends]
        for number, link in enumerate(structure.links)
    ]
    known: dict[object, Array] = {index: points[0] for index, points in places.items()}
    upright = {
        index
        for index, port in enumerate(structure.ports)
        if port.faces or abs(structure.conductors[port.conductor].curve.tangent(port.position)[2, 0]) > 0.7
    }
    ways: dict[object, Array] = dict.fromkeys(upright, _ASIDE)
    waiting = list(dict.fromkeys(end for pair in pairs for end in pair if end not in known))
    while waiting:
        linked = {
            node: [end for pair in pairs if node in pair for end in pair if end in known] for node in waiting
        }
        node = max(waiting, key=lambda node: bool(linked[node]))
        waiting.remove(node)
        start = np.mean([known[end] for end in linked[node]] or [np.zeros(3)], axis=0)
        is_low = structure.grounded and start[2] < 1.2 * step
        way = _ASIDE if is_low else ways.get(next(iter(linked[node]), None), _DOWN)
        # A second lead from one place turns aside.
        while any(np.allclose(start + step * way, point, 0, 1e-3 * step) for point in known.values()):
            way = way * [1, 1, 0] + _ASIDE
        known[node], ways[node] = start + step * way, way
        if isinstance(node, int):
            places[node] = known[node][None]
    return [np.array([known[end] for end in pair]) for pair in pairs]


def _link(link: Link) -> tuple[str, str]:
    part = link.part
    if hasattr(part, "velocity_factor"):
        length = getattr(part, "length", None) or link.distance
        ohms = getattr(part, "impedance", None)
        return "line", ", ".join([*([f"{ohms:.4g} Ω"] if ohms else []), show_length(length)])
    if ratio := getattr(part, "impedance_ratio", None):
        return "network", f"{ratio:.4g}:1" if ratio >= 1 else f"1:{1 / ratio:.4g}"
    return "network", _values(part)


def _values(part: object) -> str:
    """Such as `1.2 µH, 33 pF`."""
    texts = [prefixed(value, unit) for key, unit in _VALUES.items() if (value := getattr(part, key, None))]
    if ohms := getattr(part, "impedance", None):
        texts.append(f"{ohms.real:.4g} {'-' if ohms.imag < 0 else '+'} j{abs(ohms.imag):.4g} Ω")
    return ", ".join(texts).replace(" u", " µ")
