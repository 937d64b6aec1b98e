"""The figure of a field map: contours on a plane, or curves along a line or through listed points."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from frillsrc.arrays import Array
from mom.plots.page import image, new_page
from mom.plots.sections import continued, plates_on_plane
from mom.plots.style import BLUE, GUIDE, frame, heading
from mom.presentation.engineering import length_unit, prefixed
from mom.problem.field_request import Line, Plane
from mom.results.field_maps.field_map import FieldMap, unit_of

_PANEL_WIDTH, _LEAST_WIDTH = 6.0, 7.5
# What a panel's labels and colour bar take, and what the title takes, in inches.
_BESIDE, _ABOVE, _TITLE = 1.9, 0.95, 0.7
# A plane more slender than this is stretched, or it would be a sliver.
_MOST_SLENDER = 6.0
# Panels lower than this share of their width are stacked.
_WIDE = 0.55
_MOST_DECADES = 5
_BANDS = 20
# The percentiles that the colours span. The few points next to a rim or in a null would stretch the scale.
_COLOURED = 2.0, 99.9
# Below this share of the whole field a component is rounding noise.
_NOISE = 1e-12
_SYMBOLS = {"rho": r"\rho", "phi": r"\varphi", "theta": r"\theta", "axial": r"\mathrm{axial}"}


def render(fields: FieldMap, image_format: str) -> bytes:
    """The figure as the content of an image file."""
    return image(draw(fields), image_format)


def draw(fields: FieldMap) -> Figure:
    """A panel for the magnitude of each shown component."""
    names, region = fields.shown, fields.region
    shape = float(np.clip(_shape(region), 0.3, 1.4)) if isinstance(region, Plane) else 0.7
    columns = 1 if shape < _WIDE and len(names) < 4 else min(len(names), 3 if len(names) > 4 else 2)
    rows = math.ceil(len(names) / columns)
    width = max(_LEAST_WIDTH, _PANEL_WIDTH * columns)
    drive = f"{prefixed(fields.voltage, 'V')} peak, {prefixed(fields.power, 'W')}"
    page = new_page(
        width,
        rows * ((width / columns - _BESIDE) * shape + _ABOVE) + _TITLE,
        fields.source.name,
        f"{prefixed(fields.source.frequency, 'Hz', 6)}, {drive}",
    )
    for place, name in enumerate(names, 1):
        axes = page.add_subplot(rows, columns, place)
        values = np.abs(fields.component(name))
        values[values < _NOISE * fields.component(name[0])] = 0
        if isinstance(region, Plane):
            _contours(axes, fields, region, name, values)
        else:
            _curve(axes, fields, name, values)
        if not (values > 0).any():
            note = "Zero throughout" if (values == 0).any() else "No value"
            axes.text(0.5, 0.7, note, transform=axes.transAxes, ha="center", color=GUIDE)
    return page


def _shape(plane: Plane) -> float:
    """Height over width."""
    width, height = (np.ptp(plane.spans[axis]) for axis in plane.axes[:2])
    return float(height / width)


def _symbol(name: str) -> str:
    field, _, direction = name.partition("_")
    return f"$|{field.upper()}_{{{_SYMBOLS.get(direction, direction)}}}|$"


def _contours(axes: Axes, fields: FieldMap, plane: Plane, name: str, values: Array) -> None:
    first, second, _ = plane.axes
    points = fields.points / length_unit(np.abs(fields.points).max())[1]
    across, up = points[..., first], points[..., second]
    if (positive := values[values > 0]).size:
        levels = _levels(positive)
        is_metal = fields.source.is_enclosed(fields.points) | (np.isnan(values) & bool(fields.source.plates))
        # Zero has no logarithm, so it takes the colour of all that is below the scale.
        shown = continued(np.maximum(values, levels[0] / 2), is_metal)
        shown = np.ma.masked_where(np.isnan(shown) | fields.source.is_shielded(points), shown)
        bands = axes.contourf(across, up, shown, levels, norm=LogNorm(), cmap="viridis", extend="both")
        axes.contour(across, up, shown, levels, colors="black", linewidths=0.3, alpha=0.4)
        bar = axes.inset_axes((1.03, 0, 0.04, 1))
        axes.figure.colorbar(bands, bar, ticks=_ticks(levels), format="%.4g", label=f"{unit_of(name)}, peak")
        bar.minorticks_off()
    if fields.source.earth and second == 2:
        axes.axhline(0, color="white", linewidth=0.8)
    source = fields.source
    where = on_plane(axes, plane, fields.points, source.wires, source.rims)
    plates_on_plane(axes, plane, fields.points, source.plates, source.cavities)
    heading(axes, f"{_symbol(name)} at {where}")


def on_plane(axes: Axes, plane: Plane, points: Array, wires: list[Array], rims: list[Array]) -> str:
    """Project the antenna on a map of `points`, and set its axes. Returns where the plane lies, as words."""
    first, second, fixed = plane.axes
    unit, metres = length_unit(np.abs(points).max())
    across, up = points[..., first] / metres, points[..., second] / metres
    for curves, colour, width in ((wires, "black", 1.6), (rims, "red", 1.2)):
        for curve in curves:
            axes.plot(
                curve[:, first] / metres, curve[:, second] / metres, color=colour, linewidth=width, zorder=2.5
            )
    axes.set(
        xlim=(across.min(), across.max()),
        ylim=(up.min(), up.max()),
        xlabel=f"{'xyz'[first]} ({unit})",
        ylabel=f"{'xyz'[second]} ({unit})",
        aspect="equal" if 1 / _MOST_SLENDER <= _shape(plane) <= _MOST_SLENDER else "auto",
    )
    return f"{'xyz'[fixed]} = {points[0, 0, fixed] / metres:.4g} {unit}"


def _levels(positive: Array) -> Array:
    """Contour levels in equal ratios."""
    low, high = np.log10(np.percentile(positive, _COLOURED))
    span = np.clip(high - low, 1e-3, _MOST_DECADES)
    return 10 ** MaxNLocator(_BANDS, steps=[1, 2, 2.5, 5, 10]).tick_values(high - span, high)  # type: ignore[operator]


def _ticks(levels: Array) -> Array:
    """Round values between the first level and the last."""
    low, high = levels[0], levels[-1]
    if high < 10 * low:
        ticks = np.asarray(MaxNLocator(5).tick_values(low, high))
    else:
        decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high) + 1)
        ticks = np.outer(decades, (1,) if high > 300 * low else (1, 2, 5)).ravel()
    return ticks[(ticks >= low) & (ticks <= high)]


def along(axes: Axes, region: Line | Plane | None, points: Array, values: Array) -> str:
    """Plot `values` along a line, or else point by point. Returns the label of the level axis."""
    if isinstance(region, Line):
        distance = np.linalg.norm(points - points[0], axis=1)
        unit, metres = length_unit(distance[-1])
        axes.plot(distance / metres, values, color=BLUE)
        axes.margins(x=0)
        return f"Distance along the line ({unit})"
    axes.plot(np.arange(1, len(values) + 1), values, "o", color=BLUE)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_xlim(0.5, len(values) + 0.5)
    return "Point"


def _curve(axes: Axes, fields: FieldMap, name: str, values: Array) -> None:
    frame(axes, _symbol(name), along(axes, fields.region, fields.points, values), f"{unit_of(name)}, peak")
    if (positive := values[values > 0]).size and positive.max() > 30 * positive.min():
        axes.set_yscale("log", nonpositive="mask")
