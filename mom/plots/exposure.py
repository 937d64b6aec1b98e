"""The figure of an exposure: the share of the limit on planes, with the limit's contour, or along a line."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mom.plots.fields import along, on_plane
from mom.plots.page import image, new_page
from mom.plots.sections import continued, plates_on_plane
from mom.plots.style import ORANGE, frame, heading
from mom.presentation.engineering import length_unit, prefixed
from mom.presentation.exposure import at_least, conditions
from mom.problem.field_request import Plane
from mom.results.exposure.assessment import Exposure
from mom.results.exposure.maps import ExposureMap
from mom.results.field_maps.sources import outlines

# Per cent of the limit, with blues below it and reds above.
_LEVELS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_COLOURS = [*colormaps["Blues"](np.linspace(0.02, 0.6, 7)), *colormaps["OrRd"](np.linspace(0.4, 0.85, 4))]
_LIMIT_COLOUR, _LABEL = "#7f0000", "% of the limit, in power"


def render(exposure: Exposure, maps: list[ExposureMap], image_format: str) -> bytes:
    """The figure as the content of an image file."""
    return image(draw(exposure, maps), image_format)


def draw(exposure: Exposure, maps: list[ExposureMap]) -> Figure:
    """A panel for each map, between the distance and the conditions for which it holds."""
    headline = f"Keep {at_least(exposure.anywhere.distance)} from every part of the antenna"
    page = new_page(max(7.5, 6.0 * len(maps)), 5.8, exposure.station.result.problem.name, headline)
    _, power, limit, _ = (text for _, text in conditions(exposure))
    page.supxlabel(f"{limit}\n{power}. A calculation, and no certificate.", fontsize="medium")
    for place, one in enumerate(maps, 1):
        axes, hertz = page.add_subplot(1, len(maps), place), prefixed(one.frequency, "Hz", 6)
        if isinstance(one.region, Plane):
            _contours(axes, one, place == len(maps))
            structure = exposure.station.result.problem.structure()
            where = on_plane(axes, one.region, one.points, *outlines(structure))
            plates_on_plane(axes, one.region, one.points, structure.plates, structure.cavities)
            heading(axes, f"{where}, {hertz}")
        else:
            frame(axes, hertz, along(axes, one.region, one.points, 100 * one.share), _LABEL)
            axes.axhline(100, color=ORANGE)
            axes.set_yscale("log", nonpositive="mask")
    return page


def _contours(axes: Axes, one: ExposureMap, has_bar: bool) -> None:
    assert isinstance(one.region, Plane)
    metres = length_unit(np.abs(one.points).max())[1]
    across, up = (one.points[..., axis] / metres for axis in one.region.axes[:2])
    # Logarithms interpolate well between the samples. Metal is above any limit.
    shown = np.log10(np.clip(np.nan_to_num(100 * continued(one.share, one.enclosed), nan=np.inf), 1e-3, 1e6))
    bands = axes.contourf(across, up, shown, np.log10(_LEVELS), colors=_COLOURS, extend="both")
    if shown.min() < 2 < shown.max():
        limit = axes.contour(across, up, shown, [2], colors=_LIMIT_COLOUR, linewidths=2)
        axes.legend(limit.legend_elements()[0], ["The limit"], loc="upper right", fontsize="small")
    if has_bar:
        bar = axes.figure.colorbar(bands, axes.inset_axes((1.03, 0, 0.04, 1)), label=_LABEL)
        bar.set_ticks(np.log10(_LEVELS).tolist(), labels=list(map(str, _LEVELS)))
