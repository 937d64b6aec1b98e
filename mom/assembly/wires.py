"""Expand an antenna with its feeds, loads and lines into the structure that the solver sees."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import product
from typing import TypeVar

import numpy as np

from mom.assembly.bays import Bay, bays_of
from mom.assembly.boom_check import check_booms
from mom.assembly.cavities import cavities_of
from mom.assembly.checks import check_spacing
from mom.assembly.feet import attach
from mom.assembly.joining import join
from mom.assembly.names import node_keys
from mom.assembly.plate_checks import check_clearance
from mom.assembly.plates import lay_plates
from mom.assembly.screens import with_screens
from mom.assembly.shoulders import shoulders
from mom.assembly.terminals import Terminals
from mom.assembly.tips import are_coaxial, caps, lengthened, wire_up
from mom.geometry.conductor import Conductor
from mom.geometry.curves import Curves
from mom.geometry.earth import Earth
from mom.geometry.metalwork import Metalwork
from mom.geometry.ports import SHORT, Link, Port, Source, Terminal
from mom.geometry.structure import Structure
from mom.geometry.wiring import Wiring
from mom.parts.antennas.base import Antenna
from mom.parts.feeds import Feed
from mom.parts.grounds import Radials
from mom.parts.matching import Shunt
from mom.parts.motion import rotation
from mom.parts.networks import Load, TwoPort
from mom.parts.stock import Stock
from mom.values.messages import KeyedError, Keys, first_of, under
from mom.values.model import plain_name

# An array of like feeds would otherwise repeat one warning for each.
_MOST_FEED_WARNINGS = 4

_Entry = TypeVar("_Entry")
# Each entry of the problem, by the keys that lead to it.
Entries = Mapping[Keys, _Entry]


def assemble(
    antenna: Antenna,
    stock: Stock,
    grounded: bool,
    feeds: Entries[Feed],
    loads: Entries[Load],
    links: Entries[TwoPort | Shunt],
    earth: Earth | None = None,
    radials: Radials | None = None,
) -> Structure:
    """Lay out and join the metal, check the model, and place a port for each feed, load and end of a line."""
    with under("antenna"):
        layout = antenna.layout(antenna.inheriting(stock))
    metal, left_out = lay_plates(antenna, layout, antenna.inheriting(stock), grounded)
    if not layout.wires:
        return _scatterer(metal, grounded, [*feeds, *loads, *links], left_out)
    bays = bays_of(layout)
    drawn = antenna.apply([wire for bay in bays for wire in bay.wires()])
    survey, notes = join(drawn, grounded, earth, metal)
    if radials:
        wires, trimmed = with_screens(survey.wires, radials, stock)
        survey, joined_again = join(wires, grounded, earth)
        notes = list(dict.fromkeys(notes + trimmed + joined_again))
    wires, wiring = survey.wires, survey.wiring
    if metal:
        survey, feet, moved = attach(survey, metal, grounded)
        wires, wiring = survey.wires, Wiring(survey.curves, grounded, feet=feet)
        notes += moved + check_clearance(wires, wiring, metal)
    solid = any(wire.is_solid for wire in wires)
    if solid and (earth or metal or not are_coaxial(wiring)):
        wires, solid = lengthened(wires, wiring), False
        survey = survey.of(wires)
        wiring = Wiring(survey.curves, grounded, wiring.node, wiring.feet)
    crowding, passes, crossings = check_spacing(wires, wiring, survey.pieces, survey.pairs)
    terminals = Terminals(drawn, wires, wiring, survey.pieces, antenna, layout.feed, metal)
    nodes: dict[object, int] = {}
    connections = (*feeds.values(), *(end for part in links.values() for end in (part.from_, part.to)))
    node_of = node_keys((one.node for one in connections if one.node is not None), notes)

    def node(name: str, bay: Bay) -> Terminal:
        if plain_name(name) == "short":
            return Terminal(SHORT)
        key = object() if plain_name(name) == "open" else bay.own(node_of[name])
        return Terminal(nodes.setdefault(key, SHORT - 1 - len(nodes)))

    sources = []
    for bay, (number, (keys, feed)) in product(bays, enumerate(feeds.items(), 1)):
        name = bay.own(feed.name or f"feed {number}") if feed.name or len(feeds) > 1 else bay.name or "feed"
        with under(*keys):
            terminal = terminals.feed(bay.place(feed), name) if feed.node is None else node(feed.node, bay)
        sources.append(Source(name, terminal, feed.amplitude, feed.current is not None))
    built_in: list[tuple[Keys, Load]] = [(("antenna",), load) for load in layout.loads]
    for bay, (keys, load) in product(bays, (*built_in, *loads.items())):
        with under(*keys):
            terminals.load(bay.place(load), bay.own(_label(keys)))
    joined = []
    for bay, (keys, part) in product(bays, links.items()):
        ends: list[Terminal] = []
        for key, end in (("from", part.from_), ("to", part.to)):
            with under(*keys) if isinstance(part, Shunt) else under(*keys, key):
                ends.append(
                    node(end.node, bay)
                    if end.node is not None
                    else terminals.gap(bay.place(end), end.width, bay.own(_label(keys)))
                )
        apart = math.dist(*map(terminals.point, ends)) if min(end.index for end in ends) >= 0 else 0.0
        joined.append(Link((ends[0], ends[1]), part, apart))
    _check_nodes(nodes, [*feeds] * len(bays), sources, [*links] * len(bays), joined)
    linked = {end.index for link in joined for end in link.ends}
    fed = [source.terminal.index for source in sources if source.terminal.index >= 0]
    feed_warnings = [note for index in fed for note in terminals.warnings(index, index in linked)]
    notes += [
        *layout.notes,
        *left_out,
        *crowding,
        *check_booms(wires, survey.pieces, survey.pairs),
        *_sunk(antenna, wires, wiring, [terminals.ports[index] for index in fed]),
        *first_of(terminals.notes),
        *feed_warnings[:_MOST_FEED_WARNINGS],
    ]
    faces = caps(wires, wiring, wiring.free) if solid else []
    faces += [] if earth or metal else shoulders(wires, wiring, terminals.ports)
    if faces:
        wires = wires + faces
        wiring = wire_up(wires, grounded)
    forward = None if antenna.forward is None else tuple(rotation(antenna.rotate) @ np.array(antenna.forward))
    return Structure(
        tuple(wires),
        wiring,
        tuple(terminals.ports),
        tuple(sources),
        tuple(joined),
        grounded,
        forward,
        tuple(passes),
        tuple(notes),
        earth,
        tuple(crossings),
        metal.plates if metal else (),
        cavities_of(metal, wiring.curves, grounded) if metal else (),
    )


def _scatterer(metal: Metalwork | None, grounded: bool, ports: list[Keys], notes: list[str]) -> Structure:
    """Plates without wires, which can have no `ports`."""
    if ports:
        raise KeyedError(
            "is missing; feeds, loads and lines need a wire, and plates alone need an 'incident' wave",
            "antenna",
            "wires",
        )
    if metal is None:
        raise KeyedError(
            "the plates lie in the plane z = 0; raise them, as with 'move: [0, 0, 10]'", "ground"
        )
    wiring = Wiring(Curves.join([]), grounded)
    cavities = cavities_of(metal, wiring.curves, grounded)
    return Structure(
        (), wiring, (), (), grounded=grounded, notes=tuple(notes), plates=metal.plates, cavities=cavities
    )


def _sunk(antenna: Antenna, wires: list[Conductor], wiring: Wiring, fed: list[Port]) -> list[str]:
    """A warning of what is seldom meant to be in the soil: a feed, or an antenna that is built about the origin."""
    in_soil = wiring.buried | wiring.lying
    cure = "if that is not meant, raise the antenna with 'height'"
    for port in (port for port in fed if in_soil[port.conductor]):
        return [f"'{port.name}' is in the soil, which fills z < 0 and conducts across its opening; {cure}"]
    if antenna.type != "wires" and not antenna.grounded and in_soil.any():
        return [f"{wires[in_soil.argmax()].name} reaches into the soil, which fills z < 0; {cure}"]
    return []


def _label(keys: Keys) -> str:
    """How messages name the entry at `keys`, as in 'load 2'."""
    return f"{str(keys[0]).removesuffix('s')} {int(keys[1]) + 1}" if len(keys) > 1 else "the capacitor"


def _check_nodes(
    nodes: dict[object, int],
    feeds: list[Keys],
    sources: list[Source],
    links: list[Keys],
    joined: list[Link],
) -> None:
    """A node with one user is most likely misspelt."""
    users = [(keys, source.terminal.index) for keys, source in zip(feeds, sources, strict=True)]
    for later, (keys, index) in enumerate(users):
        if index == SHORT or (
            index < 0 and not any(index == end.index for link in joined for end in link.ends)
        ):
            raise KeyedError("is the end of no line or network; name a node that one has", *keys, "node")
        if index in [earlier for _, earlier in users[:later]]:
            raise KeyedError("has a feed already; keep one of the two", *keys, "node")
    users += [(keys, end.index) for keys, link in zip(links, joined, strict=True) for end in link.ends]
    for name, index in nodes.items():
        if isinstance(name, str) and len(own := [keys for keys, used in users if used == index]) < 2:
            raise KeyedError(
                f"nothing else is connected to the node '{name[:40]}'; check its name, or write open", *own[0]
            )
