"""The named figures: which panels each holds, and how they are laid out."""

import io
import textwrap
from collections.abc import Callable

from matplotlib.figure import Figure, FigureBase
from matplotlib.layout_engine import ConstrainedLayoutEngine

from mom.plots import currents, patterns, sweeps
from mom.plots.smith import smith
from mom.problem.errors import ProblemError
from mom.results.result import Result
from mom.results.view import View

_Panel = Callable[[FigureBase, View], None]

_ROWS: dict[str, list[list[_Panel]]] = {
    "overview": [
        [sweeps.impedance, sweeps.swr, sweeps.gain],
        [smith, patterns.azimuth, patterns.elevation],
        [currents.magnitude, currents.phase],
    ],
    "impedance": [[sweeps.impedance]],
    "swr": [[sweeps.swr]],
    "smith": [[smith]],
    "gain": [[sweeps.gain]],
    "pattern": [[patterns.azimuth, patterns.elevation]],
    "currents": [[currents.magnitude], [currents.phase]],
}
FIGURES = tuple(_ROWS)
"""The names that `figure` takes."""

_PANEL_INCHES = 4.6, 4.0
_LEAST_INCHES = 7.0, 5.0
_MARGIN_INCHES = 0.1
_DOTS_PER_INCH = 120
_TITLE_CHARACTERS = 70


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
    content = io.BytesIO()
    _draw(view, name).savefig(content, format=image_format)
    return content.getvalue()


def check_name(name: str) -> None:
    """Raise `ProblemError` unless ``name`` is one of the `FIGURES`."""
    if name not in FIGURES:
        raise ProblemError(f"there is no figure {name!r}; choose from {', '.join(FIGURES)}")


def _draw(view: View, name: str) -> Figure:
    check_name(name)
    rows = _ROWS[name]
    title = textwrap.wrap(view.result.problem.name or "", _TITLE_CHARACTERS, max_lines=2)
    if name == "overview" and len(view.rising) == 1:
        # One point makes no curve against frequency, so its numbers stand in the title.
        rows = rows[1:]
        title.append(_headline(view))
    width = max(_LEAST_INCHES[0], _PANEL_INCHES[0] * len(rows[0]))
    height = max(_LEAST_INCHES[1], _PANEL_INCHES[1] * len(rows))
    layout = ConstrainedLayoutEngine(w_pad=_MARGIN_INCHES, h_pad=_MARGIN_INCHES)
    page = Figure(figsize=(width, height), dpi=_DOTS_PER_INCH, layout=layout)
    if title:
        page.suptitle("\n".join(title), fontsize="x-large", parse_math=False)
    # Six columns divide evenly among the one, two or three panels of a row.
    grid = page.add_gridspec(len(rows), 6)
    for level, row in enumerate(rows):
        span = grid.ncols // len(row)
        for place, panel in enumerate(row):
            panel(page.add_subfigure(grid[level, place * span : (place + 1) * span]), view)
    return page


def _headline(view: View) -> str:
    result, index = view.result, view.index
    ports = [
        f"{load.real:.4g} {'-' if load.imag < 0 else '+'} j{abs(load.imag):.4g} Ω, SWR {ratio:.3g}"
        for load, ratio in zip(result.impedance[index], result.swr(view.reference)[index], strict=True)
    ]
    return f"{view.label(view.frequency)}: {'; '.join(ports)}, gain {result.peak_gain_dbi[index]:.2f} dBi"
