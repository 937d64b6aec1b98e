"""The panels and the report of an antenna that receives or scatters a wave."""

from base64 import b64encode
from html import escape
from importlib.resources import files
from typing import cast

import numpy as np
from matplotlib.figure import FigureBase

from frillsrc.arrays import Array
from mom.plots import currents, geometry
from mom.plots.page import Panel, image, new_page
from mom.plots.polar import RANGE_DB, PolarCut, azimuth_cut, elevation_cut
from mom.plots.style import BLUE, ORANGE, frame, heading, legend
from mom.presentation import markup
from mom.presentation.construction import construction
from mom.presentation.view import View
from mom.results.far_field.radiation import decibels
from mom.results.reception import Reception
from mom.values.errors import ProblemError
from mom.values.text import one_line

_WITHOUT_A_PORT = ("overview", "pattern", "currents", "geometry")

_PANEL_INCHES = 5.0, 4.0


def scatterer_figures(names: list[str]) -> list[str]:
    """The figures that the ``names`` stand for where there is no port. One that needs a port is refused."""
    for name in (name for name in names if name not in (*_WITHOUT_A_PORT, "all")):
        raise ProblemError(
            f"a scatterer has no port, so it has no figure {name!r}; choose pattern, currents or geometry"
        )
    return list(_WITHOUT_A_PORT) if "all" in names else names


def rows(view: View, name: str) -> list[list[Panel]] | None:
    """The panels of a named figure, or None if it is the same as without a wave."""
    result = _reception(view)
    if not result.port_names:
        scatterer_figures([name])
    patterns: list[Panel] = [_azimuth, _elevation]
    if name != "overview":
        return [patterns] if name == "pattern" and not result.port_names else None
    sweeps: list[Panel] = [_signal] if result.port_names or result.loads else []
    sweeps += [_backscatter] if result.has_cross_section else []
    sweeps = sweeps if len(view.rising) > 1 else []
    above = [sweeps, patterns] if len(sweeps) > 1 else [sweeps + patterns]
    return [*above, *currents.rows(view)]


def report(view: View) -> bytes:
    """One page that needs no other file, in the style of any other report."""
    result = view.result
    template = files("mom.plots").joinpath("report.html").read_text("utf-8")
    style = template.partition("<style>")[2].partition("</style>")[0]
    antenna = _picture(geometry.panels(view)[0], view) + markup.labelled_table(construction(result.problem))
    pictures = "".join(
        f'<div class="panels">{"".join(_picture(panel, view) for panel in row)}</div>'
        for row in rows(view, "overview") or ()
    )
    title = one_line(result.problem.name) or "Reception"
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; img-src data:; '
        "style-src 'unsafe-inline'\">"
        f"{markup.tag('title', title)}<style>{style}</style></head><body>{markup.tag('h1', title)}"
        f'<p class="quiet">Solved by frillmom.</p>{markup.warning_list(view)}{markup.summary_table(view)}'
        f'<h2>Antenna</h2><div class="panels">{antenna}</div><h2>Figures</h2>{pictures}'
        f'<h2>Values and accuracy</h2><div class="numbers">{markup.sweep_tables(view)}</div></body></html>\n'
    ).encode()


def _picture(panel: Panel, view: View) -> str:
    panel(page := new_page(*_PANEL_INCHES, ""), view)
    content = b64encode(image(page, "svg")).decode()
    return f'<img alt="{escape(page.axes[0].get_title())}" src="data:image/svg+xml;base64,{content}">'


def _reception(view: View) -> Reception:
    return cast(Reception, view.result)


def _signal(panel: FigureBase, view: View) -> None:
    result = _reception(view)
    if not result.port_names:
        _sweep(
            panel,
            view,
            "Current in the first load",
            "Peak current (mA)",
            1e3 * np.abs(result.loads[0].current),
        )
    else:
        title = f"Antenna factor on {result.problem.reference_impedance:g} Ω"
        _sweep(panel, view, title, "Antenna factor (dB/m)", result.antenna_factor_db[:, view.port])


def _backscatter(panel: FigureBase, view: View) -> None:
    _sweep(panel, view, "Backscatter", "Cross-section (dBsm)", decibels(_reception(view).backscatter))


def _sweep(panel: FigureBase, view: View, title: str, quantity: str, values: Array) -> None:
    frame(axes := panel.add_subplot(), title, f"Frequency ({view.unit})", quantity)
    if view.result.frequency.max() >= 10 * view.result.frequency.min():
        axes.set_xscale("log")
    for run in view.stretches:
        hertz = view.result.frequency[run]
        axes.plot(hertz / view.hertz_per_unit, values[run], "-" if len(run) > 1 else "o", color=BLUE)


def _azimuth(panel: FigureBase, view: View) -> None:
    """Round the z axis, through the wave's direction."""
    _polar(panel, view, azimuth_cut(*_arrival(view), view.result.grounded))


def _elevation(panel: FigureBase, view: View) -> None:
    _polar(panel, view, elevation_cut(*_arrival(view), view.result.grounded))


def _arrival(view: View) -> tuple[float, float]:
    """Theta from 0 to 180, and phi."""
    wave = view.result.problem.incident
    assert wave is not None
    theta = (wave.theta + 180) % 360 - 180
    return abs(theta), wave.phi + 180 * (theta < 0)


def _polar(panel: FigureBase, view: View, cut: PolarCut) -> None:
    """The first port's effective length, or a scatterer's cross-section."""
    result, axes = view.result, cut.chart(panel)
    if result.port_names:
        length = result.effective_length(cut.theta, cut.phi, view.index)[:, view.port]
        power = (np.abs(length) ** 2).sum(axis=1)
        title, top = "Effective length", f"{np.sqrt(power.max()):.4g} m"
    else:
        power = result.cross_section(cut.theta, cut.phi, view.index)
        title, top = "Cross-section", f"{decibels(power.max()):z.2f} dBsm"
    lines = cut.plot(axes, decibels(power / (power.max() or 1)), "-", BLUE, f"0 dB = {top}")
    lines += axes.plot([np.radians(cut.aim)] * 2, [-RANGE_DB, 1], "--", color=ORANGE, label="Wave comes from")
    heading(axes, f"{title}, {view.label(view.frequency)}:\n{cut.title.lower()}")
    legend(axes, lines, loc="upper center", bbox_to_anchor=(0.5, -0.09), ncols=2, frameon=False)
