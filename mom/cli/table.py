"""A result as text: a table against frequency, and the summary below it."""

import math
from collections.abc import Iterable

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from frillsrc.arrays import Array
from mom.cli.summary import number, summary
from mom.cli.terminal import one_line
from mom.results.view import View

# With the summary, this many rows fit on one screen.
_MOST_ROWS = 21
# Wider than any table, so that Rich never shortens a number to fit a narrow window.
_UNLIMITED_WIDTH = 10_000


def render(view: View, all_rows: bool) -> str:
    """The text to print on standard output, styled only if that is a terminal."""
    result = view.result
    count = len(result.frequency)
    rows = np.arange(0, count, 1 if all_rows else math.ceil((count - 1) / (_MOST_ROWS - 1)) or 1)
    rows = np.union1d(rows, [count - 1])
    console = Console(markup=False, emoji=False, highlight=False, width=_UNLIMITED_WIDTH)
    with console.capture() as capture:
        if result.problem.name:
            console.print(one_line(result.problem.name), style="bold", end="\n\n")
        console.print(_sweep(view, rows, ascii_only=console.options.ascii_only))
        if len(rows) < count:
            console.print(f"{len(rows)} of {count} frequencies; --all-rows lists every one.", style="dim")
        console.print()
        lines = summary(view)
        width = max(len(label) for label, _ in lines) + 2
        for label, value in lines:
            console.print(Text.assemble((label.ljust(width), "bold"), value))
    return capture.get()


def _sweep(view: View, rows: Array, ascii_only: bool) -> Table:
    result = view.result
    table = Table(box=None if ascii_only else box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    columns: list[Iterable[str]] = []

    def add(header: str, cells: Iterable[str]) -> None:
        table.add_column(header, justify="right")
        columns.append(list(cells))

    add(f"Frequency\n{view.unit}", _frequencies(result.frequency[rows] / view.hertz_per_unit))
    ratios = result.swr(view.reference)
    for port, name in enumerate(result.port_names):
        tag = f" {one_line(name)}" if len(result.port_names) > 1 else ""
        impedance = result.impedance[rows, port]
        add(f"R{tag}\nohm", map(number, impedance.real))
        add(f"X{tag}\nohm", map(number, impedance.imag, impedance.real))
        add(f"SWR{tag}\n{view.reference:g} ohm", map(number, ratios[rows, port]))
    add("Gain\ndBi", (f"{gain:z.2f}" for gain in result.peak_gain_dbi[rows]))
    add("F/B\ndB", (f"{ratio:z.1f}" for ratio in result.front_to_back_db[rows]))
    add("Error\nestimate", (f"{error:.0e}" for error in result.error[rows]))
    for cells in zip(*columns, strict=True):
        table.add_row(*cells)
    return table


def _frequencies(values: Array) -> list[str]:
    """With three decimals, or as many more as it takes to tell the rows apart."""
    step = np.diff(np.unique(values), prepend=0).min()
    decimals = max(3, math.ceil(-math.log10(step)) + 1)
    return [f"{value:.{decimals}f}" for value in values]
