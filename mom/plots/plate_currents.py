"""Panels of the current on the plates."""

from functools import partial

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, to_rgb
from matplotlib.figure import FigureBase

from frillsrc.arrays import Array
from mom.plots.page import Panel
from mom.plots.painting import Painting
from mom.plots.projection import Eye, facing, stage
from mom.plots.shapes import Shapes, quadrilaterals, shapes
from mom.plots.style import ORANGE
from mom.plots.surfaces import Surfaces, surfaces
from mom.presentation.view import View

_COLOURS = colormaps["viridis"]


def panels(view: View) -> list[Panel]:
    """An oblique view of all, and one of the plates from behind or, for sheets, square on; none without plates."""
    structure = view.result.problem.structure()
    if not structure.plates:
        return []
    drawn, found = shapes(structure), surfaces(structure.plates, view.result.surface_currents(view.index))
    eye, title = drawn.eye, f"Surface current, {view.label(view.frequency)}"
    if all(plate.solid is None for plate in drawn.plates):
        other = facing(drawn.plates, drawn.along_wires), "Sum of both sides"
    elif drawn.grounded:
        other = Eye(eye.azimuth + 180, eye.elevation), "From behind"
    else:
        other = Eye(eye.azimuth + 180, -eye.elevation), "From behind and below"
    corners = np.concatenate([plate.corners for plate in drawn.plates])
    return [partial(_panel, drawn, found, *one) for one in ((drawn.metal, eye, title), (corners, *other))]


def _panel(
    drawn: Shapes, found: Surfaces | None, framed: Array, eye: Eye, title: str, panel: FigureBase, _: View
) -> None:
    axes = panel.add_subplot()
    painting = Painting(drawn, eye, stage(axes, eye, framed, title if found else "No surface current"))
    if found:
        for patch in (patch for patch in found.patches if painting.shows(patch.plate)):
            painting.add(quadrilaterals(patch.corners), _COLOURS(patch.level.ravel())[:, :3], 0.4)
        for plate, arrows in found.arrows:
            if painting.shows(plate):
                painting.add(arrows, "white", 0)
        scale = ScalarMappable(LogNorm(found.low, found.high), _COLOURS)
        bar = panel.colorbar(
            scale, ax=axes, label="A/m, peak", ticks=found.ticks, format="%g", extend="both", shrink=0.85
        )
        bar.minorticks_off()
    else:
        painting.add_faces()
    painting.paint(axes, ORANGE, np.array(to_rgb(ORANGE)))
    axes.autoscale_view()
