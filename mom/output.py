"""Saving a result as the kind of file that a name's extension asks for."""

import os
from importlib import import_module
from pathlib import Path

from mom.formats import atomic
from mom.problem.errors import ProblemError
from mom.results.result import Result
from mom.results.view import View

__all__ = ["save"]

# Modules with a `render(view)`, imported on use: scikit-rf alone takes longer than most solves.
_WRITERS = {
    ".csv": "mom.formats.result_csv",
    ".json": "mom.formats.result_json",
    ".s1p": "mom.formats.touchstone",
}
_IMAGES = (".png", ".svg", ".pdf")


def save(
    result: Result,
    path: str | os.PathLike[str],
    *,
    figure: str = "overview",
    reference: float | None = None,
    at: float | None = None,
) -> None:
    """Write ``result`` as ``.csv``, ``.json``, ``.s1p``, ``.png``, ``.svg`` or ``.pdf``.

    ``figure``, ``reference`` and ``at`` are as in `mom.plots.figure`. The file appears whole or
    not at all; a path that cannot be written raises `ProblemError`.
    """
    target = Path(path)
    check(target)
    extension = target.suffix.lower()
    view = View(result, reference, at)
    if is_image(target):
        from mom.plots.figures import render

        content = render(view, figure, extension[1:])
    else:
        content = import_module(_WRITERS[extension]).render(view)
    atomic.write(target, content)


def check(path: Path) -> None:
    """Raise `ProblemError` unless a result can be saved at ``path``."""
    if path.suffix.lower() not in _WRITERS and not is_image(path):
        raise ProblemError(f"cannot write {path}: the name must end in {', '.join([*_WRITERS, *_IMAGES])}")
    atomic.check_writable(path)


def is_image(path: Path) -> bool:
    """Whether ``path`` names a figure's file."""
    return path.suffix.lower() in _IMAGES
