"""Panels of the antenna itself, with its ground and with marks for what is connected to it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from frillsrc.arrays import Array
from mom.plots.page import Panel
from mom.plots.painting import FAINT, MOST_BOLD, Painting
from mom.plots.projection import Eye, is_hidden, plans, stage
from mom.plots.shapes import Shapes, shapes
from mom.plots.style import BROWN, GREEN, ORANGE, PURPLE, SAND, legend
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


def panels(view: View) -> list[Panel]:
    """The oblique view, and those along the axes that show something."""
    drawn = shapes(view.result.problem.structure())
    return [partial(_panel, drawn, eye) for eye in (drawn.eye, *plans(drawn.metal, drawn.grounded))]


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
        style["linewidth"] = 1.3 if len(buried) <= MOST_BOLD else 0.7
        axes.add_collection(LineCollection(buried, **style), autolim=False)
        key.append(Line2D([], [], **style))
    painting = Painting(drawn, eye, metres)
    painting.add_faces()
    painting.paint(axes)
    leads = [seen(lead)[:, :2] for lead in drawn.leads]
    axes.add_collection(LineCollection(leads, color=PURPLE, linestyle=":", zorder=3), autolim=False)
    key = _marks(axes, drawn, eye, seen) + key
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


def _marks(axes: Axes, drawn: Shapes, eye: Eye, seen: Callable[[Array], Array]) -> list[Line2D]:
    key: list[Line2D] = []
    for kind, (marker, size, colour, offset) in _MARKS.items():
        if not (alike := [mark for mark in drawn.marks if mark.kind == kind]):
            continue
        places = np.array([mark.point for mark in alike])
        points, hidden = seen(places)[:, :2], is_hidden(drawn.plates, places, eye)
        style: dict[str, Any] = {"color": colour, "markeredgecolor": "white", "markeredgewidth": 0.6}
        style["markersize"] = size if len(alike) <= MOST_BOLD else 0.6 * size
        key[:0] = axes.plot(*points[~hidden].T, marker, label=kind.capitalize(), zorder=4, **style)
        if hidden.any():
            axes.plot(*points[hidden].T, marker, alpha=FAINT, zorder=4, **style)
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
