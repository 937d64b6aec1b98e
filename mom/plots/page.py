"""The sheet that every figure is drawn on."""

import io
import textwrap
from collections.abc import Callable

from matplotlib.figure import Figure, FigureBase
from matplotlib.gridspec import SubplotSpec
from matplotlib.layout_engine import ConstrainedLayoutEngine

from mom.presentation.view import View

Panel = Callable[[FigureBase, View], None]

_MARGIN_INCHES = 0.1
_DOTS_PER_INCH = 120
_TITLE_CHARACTERS = 70


def new_page(width: float, height: float, name: str, headline: str = "") -> Figure:
    """An empty figure of this many inches, under a user's ``name`` for it and a ``headline``."""
    layout = ConstrainedLayoutEngine(w_pad=_MARGIN_INCHES, h_pad=_MARGIN_INCHES)
    page = Figure(figsize=(width, height), dpi=_DOTS_PER_INCH, layout=layout)
    lines = [*textwrap.wrap(name, _TITLE_CHARACTERS, max_lines=2), *filter(None, [headline])]
    if lines:
        page.suptitle("\n".join(lines), fontsize="x-large", parse_math=False)
    return page


def cells(page: Figure, counts: list[int]) -> list[SubplotSpec]:
    """The places of panels in rows of `counts` each. Every row is filled."""
    # Six columns divide evenly among the one, two or three panels of a row.
    grid = page.add_gridspec(len(counts), 6)
    return [
        grid[level, place * grid.ncols // count : (place + 1) * grid.ncols // count]
        for level, count in enumerate(counts)
        for place in range(count)
    ]


def image(page: Figure, image_format: str) -> bytes:
    """The figure as the content of an image file."""
    content = io.BytesIO()
    page.savefig(content, format=image_format)
    return content.getvalue()
