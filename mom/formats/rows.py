"""Rows of text and numbers as the lines of a file, one at a time, so that a table may be larger than memory."""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from mom.formats.numbers import for_csv

# A spreadsheet runs a cell that starts with one of these as a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")


def csv_lines(header: Iterable[str], rows: Iterable[Iterable[Any]]) -> Iterator[bytes]:
    """UTF-8. Numbers keep every digit, and a missing one is an empty cell."""
    for row in chain([header], rows):
        text = io.StringIO()
        csv.writer(text).writerow(map(_cell, row))
        yield text.getvalue().encode()


def json_lines(head: dict[str, Any], key: str, rows: Iterable[dict[str, Any]]) -> Iterator[bytes]:
    """The object `head`, with the `rows` as a list under `key`."""
    yield json.dumps(head | {key: []}, allow_nan=False).encode()[:-2]
    for index, row in enumerate(rows):
        yield (b",\n" if index else b"\n") + json.dumps(row, allow_nan=False).encode()
    yield b"]}\n"


def _cell(value: str | float | None) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    return "" if value is None else str(value).lower() if isinstance(value, bool) else for_csv(value)
