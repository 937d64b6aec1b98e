"""The cells of a result's tables, which the terminal, the notebook and the report share."""

import math
from collections.abc import Iterable

import numpy as np

from frillsrc.arrays import Array
from mom.presentation import noise, receiving
from mom.presentation.budget import budget_columns
from mom.presentation.coupling import mutual, scattering_db
from mom.presentation.view import View
from mom.presentation.words import column, decimals_for, number
from mom.results.reception import Reception
from mom.values.text import one_line

# Up to this many ports, the whole S-matrix fits beside their impedances.
_MOST_MATRIX_COLUMNS = 6

# With a summary, this many rows fit on one screen.
_MOST_ROWS = 21

# Under this many ohms, two decimals are too few. Beyond so many decimals, a resistance gets an exponent.
_SMALL_OHMS, _MOST_DECIMALS = 0.5, 7

Columns = list[tuple[str, Iterable[str]]]


def shown_rows(count: int, all_rows: bool) -> Array:
    """Indices of evenly spread rows that fit on a screen, with the first and the last."""
    step = 1 if all_rows else math.ceil((count - 1) / (_MOST_ROWS - 1)) or 1
    return np.union1d(np.arange(0, count, step), [count - 1])


def tables(view: View, all_rows: bool) -> list[tuple[Columns, int, str]]:
    """One against frequency, one of several ports, and any budget; each with the count and the name of all its rows."""
    frequencies, ports = view.result.impedance.shape
    if isinstance(view.result, Reception):
        rows = shown_rows(frequencies, all_rows)
        hertz = (f"Frequency\n{view.unit}", _frequencies(view.result.frequency[rows] / view.hertz_per_unit))
        columns = [hertz, *receiving.columns(view, view.result, rows), *_errors(view, rows)]
        return [(columns, frequencies, "frequencies")]
    found = [(_sweep(view, shown_rows(frequencies, all_rows)), frequencies, "frequencies")]
    if ports > 1:
        found.append((_ports(view, shown_rows(ports, all_rows)), ports, "ports"))
    if view.power is not None:
        budget = budget_columns(view, view.power, all_rows)
        found.append(([*budget], len(budget[0][1]), "parts"))
    return found


def _sweep(view: View, rows: Array) -> Columns:
    """The first driven port, the strongest coupling between any two, and the radiation."""
    result = view.result
    several, ratios = len(result.port_names) > 1, result.front_to_back_db[rows]
    columns: Columns = [
        (f"Frequency\n{view.unit}", _frequencies(result.frequency[rows] / view.hertz_per_unit))
    ]
    columns += _match(view, rows, view.port, f" {one_line(result.port_names[view.port])}" if several else "")
    if several:
        columns.append(("Coupling\ndB", _decibels(mutual(scattering_db(view)[rows]).max(axis=(1, 2)))))
    return [
        *columns,
        ("Gain\ndBi", (f"{gain:z.2f}" for gain in result.peak_gain_dbi[rows])),
        *([] if np.isnan(ratios).all() else [("F/B\ndB", _decibels(ratios))]),
        *noise.columns(view, rows),
        *_errors(view, rows),
    ]


def _errors(view: View, rows: Array) -> Columns:
    """The numerical error, and the model's beside it if that is the larger in any of the rows."""
    numerical, model = view.result.error[rows], view.result.model_error[rows]
    columns: Columns = [("Error\nestimate", (f"{error:.0e}" for error in numerical))]
    if (model > numerical).any():
        columns.append(("Model\nerror", (f"{error:.0e}" for error in model)))
    return columns


def _ports(view: View, rows: Array) -> Columns:
    """Each port at the view's frequency: its match with all ports driven, and its row of the S-matrix."""
    names = [one_line(name) for name in view.result.port_names]
    levels = scattering_db(view)[view.index]
    columns: Columns = [(f"Port at\n{view.label(view.frequency)}", (names[row] for row in rows))]
    columns += _match(view, view.index, rows, "")
    if len(view.result.driven_ports) < len(names):
        for title, values in (("Voltage\nV", view.result.voltage), ("Current\nA", view.result.current)):
            columns.append((title, [f"{size:.4g}" for size in np.abs(values[view.index, rows])]))
    if len(names) <= _MOST_MATRIX_COLUMNS:
        return columns + [(f"S(n,{n + 1})\ndB", _decibels(levels[rows, n])) for n in range(len(names))]
    others = mutual(levels)[rows]
    return [
        *columns,
        ("S(n,n)\ndB", _decibels(levels[rows, rows])),
        ("Coupling\ndB", _decibels(others.max(axis=1))),
        ("Strongest\nfrom", (names[port] for port in others.argmax(axis=1))),
    ]


def _match(view: View, frequency: Array | int, port: Array | int, tag: str) -> Columns:
    impedance = view.result.impedance[frequency, port]
    if np.abs(impedance.real[np.isfinite(impedance)]).min(initial=1) < _SMALL_OHMS:
        resistance, reactance = _alike(impedance)
    else:
        resistance, reactance = [*map(number, impedance.real)], [*map(number, impedance.imag, impedance.real)]
    return [
        (f"R{tag}\nohm", resistance),
        (f"X{tag}\nohm", reactance),
        (f"SWR{tag}\n{view.reference:g} ohm", map(number, view.result.swr(view.reference)[frequency, port])),
    ]


def _alike(impedance: Array) -> tuple[list[str], list[str]]:
    """Resistances and reactances where some are small. A column has the same decimals all down."""
    resistance, reactance = (
        [float(part(ohms)) if np.isfinite(ohms) else None for ohms in impedance]
        for part in (np.real, np.imag)
    )
    least = min(abs(ohms) for ohms in resistance if ohms is not None)
    decimals = decimals_for(least, 4)
    if not 0 < decimals <= _MOST_DECIMALS:
        resistance_cells = ["-" if ohms is None else f"{ohms:.3e}" for ohms in resistance]
    else:
        resistance_cells = column(resistance, decimals)
    nearest = float(np.nanmin(np.abs(impedance)))
    is_small = 0 < nearest < _SMALL_OHMS
    return resistance_cells, column(
        reactance, min(decimals_for(nearest, 4), _MOST_DECIMALS) if is_small else 2
    )


def _decibels(values: Array) -> list[str]:
    return ["-" if math.isnan(value) else f"{value:z.1f}" for value in values]


def _frequencies(values: Array) -> list[str]:
    """With three decimals, or as many more as it takes to tell the rows apart."""
    step = np.diff(np.unique(values), prepend=0).min()
    decimals = max(3, math.ceil(-math.log10(step)) + 1)
    return [f"{value:.{decimals}f}" for value in values]
