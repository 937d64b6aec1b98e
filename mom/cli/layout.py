"""Text for standard output: a title, tables and labelled lines, styled only on a terminal."""

import math
from collections.abc import Iterable

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from frillsrc.arrays import Array
from mom.cli.terminal import one_line

# With a summary, this many rows fit on one screen.
_MOST_ROWS = 21
# Wider than any table, so that Rich never shortens a number to fit a narrow window.
_UNLIMITED_WIDTH = 10_000

Columns = list[tuple[str, Iterable[str]]]
Lines = list[tuple[str, str]]


def shown_rows(count: int, all_rows: bool) -> Array:
    """Indices of evenly spread rows that fit on a screen, with the first and the last."""
    step = 1 if all_rows else math.ceil((count - 1) / (_MOST_ROWS - 1)) or 1
    return np.union1d(np.arange(0, count, step), [count - 1])


class Sheet:
    """Blocks of text, gathered so that they are printed only once all the work has succeeded."""

    def __init__(self, name: str) -> None:
        self._console = Console(markup=False, emoji=False, highlight=False, width=_UNLIMITED_WIDTH)
        self._blocks: list[Table | Text] = [Text(one_line(name), style="bold"), Text()] if name else []

    def table(self, columns: Columns, count: int, what: str) -> None:
        """Add a table of headers with their cells, which shows some or all of ``count`` of ``what``."""
        rules = None if self._console.options.ascii_only else box.SIMPLE_HEAD
        table = Table(box=rules, show_edge=False, pad_edge=False)
        for header, _ in columns:
            table.add_column(header, justify="right")
        for row in zip(*(cells for _, cells in columns), strict=True):
            table.add_row(*row)
        self._blocks.append(table)
        if table.row_count < count:
            self._blocks.append(
                Text(f"{table.row_count} of {count} {what}; --all-rows lists every one.", "dim")
            )
        self._blocks.append(Text())

    def lines(self, lines: Lines) -> None:
        """Add values beside their labels."""
        width = max(len(label) for label, _ in lines) + 2
        self._blocks += [Text.assemble((label.ljust(width), "bold"), value) for label, value in lines]

    def text(self) -> str:
        with self._console.capture() as capture:
            for block in self._blocks:
                self._console.print(block)
        return capture.get()
