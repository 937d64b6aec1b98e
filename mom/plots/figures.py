"""The named figures: which panels each holds, and how they are laid out."""

from matplotlib.figure import Figure

from mom.plots import coupling, currents, geometry, patterns, receiving, sweeps
from mom.plots.page import Panel, cells, image, new_page
from mom.plots.smith import smith
from mom.presentation.receiving import wave_words
from mom.presentation.view import View
from mom.presentation.words import number
from mom.results.reception import Reception
from mom.results.result import Result
from mom.values.errors import ProblemError

_ROWS: dict[str, list[list[Panel]]] = {
    "overview": [
        [sweeps.impedance, sweeps.swr, sweeps.gain],
        [smith, patterns.azimuth, patterns.elevation],
    ],
    "impedance": [[sweeps.impedance]],
    "swr": [[sweeps.swr]],
    "smith": [[smith]],
    "gain": [[sweeps.gain]],
    "pattern": [[patterns.azimuth, patterns.elevation]],
    "currents": [[currents.magnitude], [currents.phase]],
    "coupling": [[sweeps.coupling, coupling.matrix]],
}
FIGURES = (*_ROWS, "geometry")
"""The names that `figure` takes."""

_PANEL_INCHES = 4.6, 4.0
_LEAST_INCHES = 7.0, 5.0


def figure(
    result: Result, name: str = "overview", *, reference: float | None = None, at: float | None = None
) -> Figure:
    """Draw one of the `FIGURES`.

    ``reference`` is the impedance in ohms for the SWR and the Smith chart, by default the problem's.
    Patterns and currents are those of the solved frequency nearest to ``at`` hertz, by default the
    middle of the sweep.
    """
    return _draw(View(result, reference, at), name)


def render(view: View, name: str, image_format: str) -> bytes:
    """The named figure as the content of an image file."""
    return image(_draw(view, name), image_format)


def check_name(name: str) -> None:
    """Raise `ProblemError` unless ``name`` is one of the `FIGURES`."""
    if name not in FIGURES:
        raise ProblemError(f"there is no figure {name!r}; choose from {', '.join(FIGURES)}")


def _draw(view: View, name: str) -> Figure:
    check_name(name)
    rows = _rows(view, name)
    width = max(_LEAST_INCHES[0], _PANEL_INCHES[0] * max(map(len, rows)))
    height = max(_LEAST_INCHES[1], _PANEL_INCHES[1] * len(rows))
    # One point makes no curve against frequency, so its numbers stand in the title.
    headline = _headline(view) if name == "overview" and len(view.rising) == 1 else ""
    page = new_page(width, height, view.result.problem.name, headline)
    panels = [panel for row in rows for panel in row]
    for panel, cell in zip(panels, cells(page, [len(row) for row in rows]), strict=True):
        panel(page.add_subfigure(cell), view)
    return page


def _rows(view: View, name: str) -> list[list[Panel]]:
    if isinstance(view.result, Reception) and (received := receiving.rows(view, name)):
        return received
    if name == "geometry":
        return [geometry.panels(view)]
    if name == "currents" and view.result.problem.structure().plates:
        return currents.rows(view)
    if name != "overview":
        return _ROWS[name]
    several, (along_wires, *on_plates) = len(view.result.port_names) > 1, currents.rows(view)
    if len(view.rising) > 1:
        return [*_ROWS[name], along_wires, *on_plates] + (_ROWS["coupling"] if several else [])
    _, charts = _ROWS[name]
    return [charts, [*along_wires, coupling.matrix] if several else along_wires, *on_plates]


def _headline(view: View) -> str:
    if isinstance(view.result, Reception):
        return wave_words(view.result)
    result, index = view.result, view.index
    load, ratio = result.impedance[index, view.port], result.swr(view.reference)[index, view.port]
    port = f"{result.port_names[view.port]} " if len(result.port_names) > 1 else ""
    match = (
        f"{port}{load.real:.4g} {'-' if load.imag < 0 else '+'} j{abs(load.imag):.4g} Ω, SWR {number(ratio)}"
    )
    return f"{view.label(view.frequency)}: {match}, gain {result.peak_gain_dbi[index]:.2f} dBi"
