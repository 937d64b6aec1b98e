"""A result as CSV, with one row for each frequency and port."""

import csv
import io

import numpy as np

from mom.formats.columns import radiation_columns
from mom.formats.numbers import for_csv
from mom.results.view import View

# A spreadsheet runs a cell that starts with one of these as a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")


def render(view: View) -> bytes:
    """UTF-8 with a header row. Numbers keep every digit, and a missing one is an empty cell."""
    result = view.result
    reflection = result.reflection(view.reference)
    columns = {
        "frequency_hz": result.frequency[:, None],
        "port": np.array(result.port_names),
        "resistance_ohm": result.impedance.real,
        "reactance_ohm": result.impedance.imag,
        "conductance_siemens": result.admittance.real,
        "susceptance_siemens": result.admittance.imag,
        "reference_ohm": np.array(view.reference),
        "reflection_real": reflection.real,
        "reflection_imag": reflection.imag,
        "swr": result.swr(view.reference),
        "error": result.error[:, None],
        **{key: column[:, None] for key, column in radiation_columns(result).items()},
    }
    cells = (np.broadcast_to(column, reflection.shape).ravel().tolist() for column in columns.values())
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows(map(_cell, row) for row in zip(*cells, strict=True))
    return text.getvalue().encode("utf-8")


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    return for_csv(value)
