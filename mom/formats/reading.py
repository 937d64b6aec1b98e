"""From a file to a problem."""

from __future__ import annotations

import os
import re
from pathlib import Path

from mom.formats.text import read_text
from mom.formats.yaml_reader import read_yaml
from mom.problem.bare_frill import BareFrill
from mom.problem.errors import ProblemError
from mom.problem.problem import Problem

_WIRE_CARD = re.compile(r"^[ \t]*G[WAH][ \t,]*\d+[ \t,]", re.IGNORECASE | re.MULTILINE)


def load(path: str | os.PathLike[str], *, coax: bool = False) -> Problem:
    """Read a YAML, NEC or MMANA file. Bad input raises `ProblemError`, which names the line, cause and cure.

    With `coax`, every gap feed, which is what a deck's sources are, becomes a coax.
    """
    content = read(Path(path))
    if isinstance(content, BareFrill):
        raise ProblemError(f"{path}: holds a bare frill and no antenna to solve; use 'frill fields' on it")
    try:
        return content.with_coax() if coax else content
    except ProblemError as error:
        raise ProblemError(f"{path}: with coax feeds, {error}") from None


def read(file: Path) -> Problem | BareFrill:
    """The antenna or the bare frill in a file. Under an unknown extension, a deck is known by its wire cards."""
    suffix = file.suffix.lower()
    if suffix == ".ez":
        raise ProblemError(f"{file}: EZNEC's own files are not supported; save the model as a .nec deck")
    text = read_text(file, from_dos=suffix in (".nec", ".maa"))
    if suffix == ".maa":
        from mom.formats.mmana import read_mmana

        return read_mmana(text, str(file))
    if suffix == ".nec" or (suffix not in (".yaml", ".yml") and _WIRE_CARD.search(text)):
        from mom.formats.nec.reader import read_nec

        return read_nec(text, str(file))
    return read_yaml(text, str(file))
