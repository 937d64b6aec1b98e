"""Panels of the current on the wires, or into each port of an antenna without wires.

A few wires get a curve each, and so do a few sets of wires with equal currents. A row of many elements gets a
point for each, and any other crowd of wires is drawn in the colours of its current.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from frillsrc.arrays import Array
from mom.plots import plate_currents
from mom.plots.page import Panel
from mom.plots.projection import OBLIQUE, is_flat, plans, stage
from mom.plots.style import BLUE, frame, legend, widen
from mom.presentation.view import View
from mom.results.currents import WireCurrent

# There are no more distinct colours; and more sets than this make a tangle.
_MOST_CURVES, _MOST_SETS = 10, 5
# Wires share a curve if their lengths and currents differ by less than this share.
_ALIKE = 5e-3
# Below this share of a wire's largest current, as at a free end, the phase is rounding noise.
_LEAST_PHASED = 1e-6
# A phase axis spans at least this, so that a small loop's constant phase looks constant.
_LEAST_SPAN_DEGREES = 10.0
# In radii: the depth from which a wire is buried, and not merely rounded there.
_SUNK = 1e-3
# The colours of the magnitude span this ratio, on about so many pieces of wire.
_COLOUR_RANGE, _PIECES = 100, 4000


@dataclass(frozen=True)
class _Part:
    """The magnitude or the phase, which `of` takes from the currents along a wire."""

    title: str
    quantity: str
    of: Callable[[Array], Array]


def _degrees(current: Array) -> Array:
    phased = np.abs(current) > _LEAST_PHASED * np.abs(current).max()
    degrees = np.full(current.shape, np.nan)
    degrees[phased] = np.degrees(np.unwrap(np.angle(current[phased])))
    return degrees


_MAGNITUDE = _Part("Current", "Magnitude (mA)", lambda current: 1e3 * np.abs(current))
_PHASE = _Part("Phase of the current", "Phase (degrees)", _degrees)


def magnitude(panel: FigureBase, view: View) -> None:
    """The current's magnitude."""
    _panel(panel, view, _MAGNITUDE)


def phase(panel: FigureBase, view: View) -> None:
    """The current's phase against the feed voltage, unwrapped along each wire."""
    _panel(panel, view, _PHASE)


def rows(view: View) -> list[list[Panel]]:
    """All that there is to show: the magnitude and the phase on the wires, then two views of any plates."""
    structure = view.result.problem.structure()
    wires: list[Panel] = [magnitude, phase] if structure.conductors or not structure.plates else []
    return [row for row in (wires, plate_currents.panels(view)) if row]


def _panel(panel: FigureBase, view: View, part: _Part) -> None:
    axes, wires = panel.add_subplot(), view.result.currents(view.index)
    structure, title = view.result.problem.structure(), f"{part.title}, {view.label(view.frequency)}"
    if not wires:
        frame(axes, title, "Port", part.quantity)
        _bars(axes, part.of(view.result.current[view.index]))
    elif sets := _sets(wires):
        dashes = "; dashed where buried" * bool(structure.wiring.buried.any())
        frame(axes, title, f"Distance along the wire (m){dashes}", part.quantity)
        _curves(axes, sets, part, view.result.grounded)
    elif structure.forward is not None or structure.wiring.degree.max() == 1:
        frame(axes, title, "Element, at its largest current", part.quantity)
        _elements(axes, wires, part)
    else:
        _coloured(axes, wires, part, title)
        return
    if part is _MAGNITUDE:
        axes.set_ylim(bottom=0)
    else:
        widen(axes, _LEAST_SPAN_DEGREES)


def _sets(wires: list[WireCurrent]) -> list[list[WireCurrent]]:
    """The wires of each curve; nothing if the curves would be too many."""
    if len(wires) <= _MOST_CURVES:
        return [[wire] for wire in wires]
    sets: list[list[WireCurrent]] = []
    for wire in wires:
        if alike := next((members for members in sets if _are_alike(members[0], wire)), None):
            alike.append(wire)
        elif len(sets) == _MOST_SETS:
            return []
        else:
            sets.append([wire])
    return sets


def _are_alike(one: WireCurrent, other: WireCurrent) -> bool:
    return one.current.shape == other.current.shape and all(
        np.abs(mine - theirs).max() <= _ALIKE * np.abs(mine).max()
        for mine, theirs in ((one.distance, other.distance), (one.current, other.current))
    )


def _bars(axes: Axes, values: Array) -> None:
    axes.bar(np.arange(1, len(values) + 1), values, width=0.5, color=BLUE)
    axes.set_xlim(0.25, len(values) + 0.75)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _curves(axes: Axes, sets: list[list[WireCurrent]], part: _Part, grounded: bool) -> None:
    lines, names = [], [wire.name for wire, *_ in sets]
    for number, (wire, *others) in enumerate(sets):
        values, colour = part.of(wire.current), f"C{number}"
        # A box cuts a wire that runs through it in two.
        name = (
            f"{wire.name}, part {names[: number + 1].count(wire.name)}"
            if names.count(wire.name) > 1
            else wire.name
        )
        label = f"{name}\nand {len(others)} alike" if others else name
        in_soil = grounded & (wire.position[:, 2] < -_SUNK * wire.radius)
        drawn = values if in_soil.all() else np.where(in_soil, np.nan, values)
        lines += axes.plot(wire.distance, drawn, "--" if in_soil.all() else "-", color=colour, label=label)
        if in_soil.any() and not in_soil.all():
            reaching = np.convolve(in_soil, [1, 1, 1], "same") > 0
            axes.plot(wire.distance, np.where(reaching, values, np.nan), "--", color=colour)
    if len(sets) > 1 or len(sets[0]) > 1:
        legend(axes, lines, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _elements(axes: Axes, wires: list[WireCurrent], part: _Part) -> None:
    """The phase is unwrapped from one element to the next, which shows the wave along a Yagi's boom."""
    values = part.of(np.array([wire.current[np.abs(wire.current).argmax()] for wire in wires]))
    if part is _MAGNITUDE:
        _bars(axes, values)
        return
    axes.plot(np.arange(1, len(values) + 1), values, "o-", color=BLUE, markersize=4, linewidth=0.8)
    axes.set_xlim(0.25, len(values) + 0.75)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def _coloured(axes: Axes, wires: list[WireCurrent], part: _Part, title: str) -> None:
    points = np.concatenate([wire.position for wire in wires])
    eye = plans(points, False)[0] if is_flat(points) else OBLIQUE
    metres, stride = stage(axes, eye, points, title), len(points) / _PIECES
    pieces, currents = [], []
    for wire in wires:
        count = len(wire.current)
        ends = np.linspace(0, count - 1, int(np.clip(count / stride, 2, count))).astype(int)
        seen = eye.project(wire.position[ends]) / metres
        pieces.append(np.stack([seen[:-1], seen[1:]], 1))
        currents.append(wire.current[(ends[:-1] + ends[1:]) // 2])
    every, current = np.concatenate(pieces), np.concatenate(currents)
    order = np.argsort(every[:, :, 2].mean(axis=1))
    lines = LineCollection(list(every[order, :, :2]), linewidth=1.6, capstyle="round")
    if part is _MAGNITUDE:
        values = part.of(current[order])
        least = values.max() / _COLOUR_RANGE
        lines.set(array=np.maximum(values, least), cmap="viridis", norm=LogNorm(least, values.max()))
    else:
        lines.set(array=np.angle(current[order], deg=True), cmap="hsv", norm=Normalize(-180, 180))
    axes.add_collection(lines, autolim=False)
    axes.autoscale_view()
    bar = axes.figure.colorbar(lines, ax=axes, label=part.quantity, format=StrMethodFormatter("{x:g}"))
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    if part is _PHASE:
        bar.set_ticks(range(-180, 181, 90))
