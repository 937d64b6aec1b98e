"""From a file to a problem."""

from __future__ import annotations

import os
from pathlib import Path

from mom.formats.text import read_text
from mom.formats.yaml_reader import read_yaml
from mom.problem.bare_frill import BareFrill
from mom.problem.errors import ProblemError
from mom.problem.problem import Problem

_OTHER_PROGRAMS = {".nec": "NEC", ".maa": "MMANA", ".ez": "EZNEC"}


def load(path: str | os.PathLike[str]) -> Problem:
    """Read a YAML problem file. Bad input raises `ProblemError`, which names the line, cause and cure."""
    content = read(Path(path))
    if isinstance(content, BareFrill):
        raise ProblemError(f"{path}: holds a bare frill and no antenna to solve; use 'frill fields' on it")
    return content


def read(file: Path) -> Problem | BareFrill:
    """The antenna or the bare frill in a file."""
    if program := _OTHER_PROGRAMS.get(file.suffix.lower()):
        raise ProblemError(f"{file}: {program} files are not supported; describe the antenna in YAML")
    return read_yaml(read_text(file), str(file))
