"""Wires, solids and plates on a panel, each hiding what is behind it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.plots.partition import back_to_front
from mom.plots.projection import Eye
from mom.plots.shapes import Shapes, quadrilaterals
from mom.plots.style import BLUE

MOST_BOLD = 20
"""More wires or marks than this are drawn finer."""
FAINT = 0.45
"""The opacity of what shows through a plate."""

_METAL, _PLATE = np.array([0.55, 0.72, 0.86]), np.array([0.88, 0.9, 0.93])
# An edge shows on bare metal, and on both ends of the scale of currents.
_EDGE = "#7b8591"
# The light comes from the viewer's upper left, and a face that it misses keeps this share of its brightness.
_LIGHT, _SHADE, _PLATE_SHADE = np.array([-0.4, 0.6, 0.69]), 0.5, 0.75
# A picture of more polygons than this is stored as pixels.
_MOST_AS_VECTORS = 3000


class Painting:
    """Polygons in space, as an `eye` sees them on axes whose unit is so many `metres`."""

    def __init__(self, drawn: Shapes, eye: Eye, metres: float) -> None:
        self._drawn, self._eye, self._metres = drawn, eye, metres
        self._polygons: list[Array] = []
        self._rest: list[Array] = []

    def shows(self, plate: Plate) -> bool:
        """A solid hides its faces that are turned away."""
        return plate.solid is None or bool(plate.normal @ self._eye.toward > 1e-9)

    def add(self, polygons: Array, colours: Array | str, width: float, places: Array | None = None) -> None:
        """`polygons` (n, corners, 3), outlined in their own colour, and ordered by `places` or by their middles."""
        rest = np.empty((len(polygons), 7))
        rest[:, :3] = polygons.mean(axis=1) if places is None else places
        rest[:, 3:6], rest[:, 6] = to_rgb(colours) if isinstance(colours, str) else colours, width
        self._polygons += list(self._eye.project(polygons)[..., :2] / self._metres)
        self._rest.append(rest)

    def add_faces(self) -> None:
        """The plates as bare metal."""
        for face in self._drawn.faces:
            if self.shows(face.plate):
                self.add(face.corners[None], self._lit(face.plate.normal[None], _PLATE, _PLATE_SHADE), 0)

    def paint(self, axes: Axes, colour: str = BLUE, metal: Array = _METAL) -> None:
        """Draw all that was added, with the plates' edges, the wires in this `colour` and the solids in `metal`."""
        drawn = self._drawn
        lines = [line for index, line in enumerate(drawn.lines) if index not in drawn.buried]
        width = 1.8 if len(lines) <= MOST_BOLD else 0.8
        if not drawn.solids and not drawn.plates:
            self._lines(axes, lines, color=colour, linewidth=width, capstyle="round")
            return
        for edge in drawn.edges:
            if self.shows(edge.plate):
                self.add(edge.ends[None], _EDGE, 0.9, edge.place)
        for facets in map(quadrilaterals, drawn.solids):
            normals = np.cross(facets[:, 2] - facets[:, 0], facets[:, 3] - facets[:, 1])
            self.add(facets, self._lit(normals, metal), 0.5)
        for line in lines:
            self.add(np.stack([line[:-1], line[1:]], axis=1), colour, width)
        rest = np.concatenate(self._rest)
        order = back_to_front(drawn.planes, rest[:, :3], self._eye.toward)
        painted = PolyCollection(
            [self._polygons[index] for index in order],
            color=rest[order, 3:6],
            linewidths=rest[order, 6],
            joinstyle="round",
            zorder=2,
            label="Solid",
            rasterized=bool(drawn.plates) and len(order) > _MOST_AS_VECTORS,
        )
        axes.add_collection(painted, autolim=False)
        if drawn.plates:
            self._lines(axes, drawn.axes, color=colour, linewidth=width / 2, alpha=FAINT, zorder=2.5)

    def _lines(self, axes: Axes, lines: Sequence[Array], **style: Any) -> None:
        flat = [self._eye.project(line)[:, :2] / self._metres for line in lines]
        axes.add_collection(LineCollection(flat, **style), autolim=False)

    def _lit(self, normals: Array, colour: Array, shade: float = _SHADE) -> Array:
        size = np.maximum(np.linalg.norm(normals, axis=1), np.finfo(float).tiny)
        return np.outer(shade + (1 - shade) * np.abs(self._eye.project(normals) @ _LIGHT) / size, colour)
