"""Text for standard output: a title, tables and labelled lines. Plain, since a table library would add a
tenth to the time of a short run.
"""

import math
from collections.abc import Iterable

import numpy as np

from frillsrc.arrays import Array
from mom.cli.terminal import one_line

# With a summary, this many rows fit on one screen.
_MOST_ROWS = 21

Columns = list[tuple[str, Iterable[str]]]
Lines = list[tuple[str, str]]


def shown_rows(count: int, all_rows: bool) -> Array:
    """Indices of evenly spread rows that fit on a screen, with the first and the last."""
    step = 1 if all_rows else math.ceil((count - 1) / (_MOST_ROWS - 1)) or 1
    return np.union1d(np.arange(0, count, step), [count - 1])


class Sheet:
    """Blocks of text, gathered so that they are printed only once all the work has succeeded."""

    def __init__(self, name: str) -> None:
        self._lines = [one_line(name), ""] if name else []

    def table(self, columns: Columns, count: int, what: str) -> None:
        """Add a table of headers with their cells, which shows some or all of ``count`` of ``what``."""
        headers = [header.split("\n") for header, _ in columns]
        depth = max(map(len, headers))
        cells = [
            [*[""] * (depth - len(header)), *header, *rest]
            for header, (_, rest) in zip(headers, columns, strict=True)
        ]
        widths = [max(map(len, column)) for column in cells]
        rows = ["   ".join(map(str.rjust, row, widths)) for row in zip(*cells, strict=True)]
        self._lines += [*rows[:depth], "-" * len(rows[0]), *rows[depth:]]
        if len(rows) - depth < count:
            self._lines.append(f"{len(rows) - depth} of {count} {what}; --all-rows lists every one.")
        self._lines.append("")

    def lines(self, lines: Lines) -> None:
        """Add values beside their labels."""
        width = max(len(label) for label, _ in lines) + 2
        self._lines += [label.ljust(width) + value for label, value in lines]

    def text(self) -> str:
        return "".join(f"{line.rstrip()}\n" for line in self._lines)
