"""Panels of the antenna itself, with its ground and with marks for what is connected to it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from frillsrc.arrays import Array
from mom.plots.projection import OBLIQUE, Eye, plans, stage
from mom.plots.shapes import Shapes, shapes
from mom.plots.style import BLUE, BROWN, GREEN, ORANGE, PURPLE, SAND, legend
from mom.presentation.construction import extent, ground_name
from mom.presentation.view import View

# Each kind's marker, its size and colour, and where its label stands, in points.
_MARKS = {
    "line": ("D", 4, PURPLE, (7, 0)),
    "network": ("D", 8, PURPLE, (-8, -7)),
    "load": ("s", 9, GREEN, (-8, 9)),
    "feed": ("o", 7, ORANGE, (7, 9)),
}
# How far above a level lead its label stands instead.
_ACROSS = {"line": 11, "network": -12}
_METAL = np.array([0.55, 0.72, 0.86])
# The light comes from the viewer's upper left, and a face that it misses keeps this share of its brightness.
_LIGHT, _SHADE = np.array([-0.4, 0.6, 0.69]), 0.5
_MOST_BOLD = 20


def panels(view: View) -> list[Callable[[FigureBase, View], None]]:
    """The oblique view, and those along the axes that show something."""
    drawn = shapes(view.result.problem.structure())
    return [partial(_panel, drawn, eye) for eye in (OBLIQUE, *plans(drawn.metal, drawn.grounded))]


def _panel(drawn: Shapes, eye: Eye, panel: FigureBase, view: View) -> None:
    axes, metal = panel.add_subplot(), drawn.metal
    ground = _ground_disc(metal) if drawn.grounded else np.zeros((0, 3))
    title = {"": extent(metal), "xy": "From above"}.get(eye.plane, "From the side")
    framed = [metal, *drawn.leads, ground[:0] if eye.plane == "xy" else ground]
    metres = stage(axes, eye, np.concatenate(framed), title)

    def seen(points: Array) -> Array:
        return eye.project(points) / metres

    key: list[Any] = []
    if drawn.grounded:
        _ground(axes, eye, seen(ground))
        key.append(Patch(color=SAND, label=ground_name(view.result.problem)))
    if buried := [seen(drawn.lines[index])[:, :2] for index in drawn.buried]:
        style: dict[str, Any] = {"color": BROWN, "linestyle": "--", "label": "Buried wire"}
        style["linewidth"] = 1.3 if len(buried) <= _MOST_BOLD else 0.7
        axes.add_collection(LineCollection(buried, **style), autolim=False)
        key.append(Line2D([], [], **style))
    in_air = [seen(drawn.lines[index]) for index in sorted({*range(len(drawn.lines))} - {*drawn.buried})]
    _conductors(axes, in_air, [seen(solid) for solid in drawn.solids])
    leads = [seen(lead)[:, :2] for lead in drawn.leads]
    axes.add_collection(LineCollection(leads, color=PURPLE, linestyle=":", zorder=3), autolim=False)
    key = _marks(axes, drawn, seen) + key
    axes.autoscale_view()
    if key and not eye.plane:
        legend(
            axes, key, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False, columnspacing=1
        )


def _ground_disc(metal: Array) -> Array:
    """The rim (n, 3) of a piece of ground that reaches a little beyond the antenna."""
    centre = (metal.min(axis=0) + metal.max(axis=0))[:2] / 2
    radius = max(1.15 * np.hypot(*(metal[:, :2] - centre).T).max(), 0.4 * np.abs(metal[:, 2]).max())
    angle = np.linspace(0, 2 * np.pi, 73)
    return np.column_stack([centre + radius * np.column_stack([np.cos(angle), np.sin(angle)]), 0 * angle])


def _ground(axes: Axes, eye: Eye, rim: Array) -> None:
    if eye.plane == "xy":
        axes.set_facecolor(SAND)
        return
    if eye.plane:
        far = 100 * np.ptp(rim[:, 0])
        rim = rim[0] * [1, 0, 0] + far * np.array([[-1, 0, 0], [1, 0, 0], [1, -1, 0], [-1, -1, 0]])
    axes.add_collection(PolyCollection([rim[:, :2]], color=SAND, zorder=0), autolim=False)


def _conductors(axes: Axes, lines: list[Array], solids: list[Array]) -> None:
    """Paint projected lines and surfaces from the back to the front."""
    width = 1.8 if len(lines) <= _MOST_BOLD else 0.8
    if not solids:
        flat = [line[:, :2] for line in lines]
        axes.add_collection(
            LineCollection(flat, color=BLUE, linewidth=width, capstyle="round"), autolim=False
        )
        return
    facets = np.concatenate(
        [np.stack([g[:-1, :-1], g[:-1, 1:], g[1:, 1:], g[1:, :-1]], 2).reshape(-1, 4, 3) for g in solids]
    )
    normal = np.cross(facets[:, 2] - facets[:, 0], facets[:, 3] - facets[:, 1])
    lit = np.abs(normal @ _LIGHT) / np.maximum(np.linalg.norm(normal, axis=1), np.finfo(float).tiny)
    shades = np.outer(_SHADE + (1 - _SHADE) * lit, _METAL)
    # A piece of wire is a facet without breadth.
    pieces = [np.stack([line[:-1], line[1:], line[1:], line[:-1]], 1) for line in lines]
    every = np.concatenate([facets, *pieces])
    colours = np.vstack([shades, np.tile(to_rgba(BLUE)[:3], (len(every) - len(facets), 1))])
    widths = np.where(np.arange(len(every)) < len(facets), 0.5, width)
    order = np.argsort(every[:, :, 2].mean(axis=1), kind="stable")
    painted = PolyCollection(
        list(every[order, :, :2]), color=colours[order], linewidths=widths[order], zorder=2, label="Solid"
    )
    axes.add_collection(painted, autolim=False)


def _marks(axes: Axes, drawn: Shapes, seen: Callable[[Array], Array]) -> list[Line2D]:
    key: list[Line2D] = []
    for kind, (marker, size, colour, offset) in _MARKS.items():
        if not (alike := [mark for mark in drawn.marks if mark.kind == kind]):
            continue
        points = seen(np.array([mark.point for mark in alike]))[:, :2]
        style: dict[str, Any] = {"color": colour, "markeredgecolor": "white", "markeredgewidth": 0.6}
        style["markersize"] = size if len(alike) <= _MOST_BOLD else 0.6 * size
        key[:0] = axes.plot(*points.T, marker, label=kind.capitalize(), zorder=4, **style)
        # Marks that this view puts on one spot share no label.
        apart = np.abs(points[:, None] - points).max(axis=2) > 0.02 * max(axes.dataLim.size)
        for mark, point, others in zip(alike, points, apart, strict=True):
            if mark.label and others.sum() == len(alike) - 1:
                right, up, _ = np.abs(seen(mark.along))
                shift = (0, _ACROSS[kind]) if right > up else offset
                axes.annotate(
                    mark.label,
                    tuple(point),
                    shift,
                    textcoords="offset points",
                    ha="left" if shift[0] > 0 else "right" if shift[0] else "center",
                    va="center",
                    color=colour,
                    fontsize="small",
                    parse_math=False,
                    bbox={"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1},
                )
    return key
