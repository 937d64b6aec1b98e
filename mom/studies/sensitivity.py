"""What a millimetre on each dimension, or a per cent on each other value, does to an antenna's figures."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from mom.formats.numbers import for_json
from mom.formats.reading import open_template
from mom.presentation import markup
from mom.presentation.tables import Columns
from mom.results.field_maps.sources import middle_frequency
from mom.results.result import Result
from mom.solving import solve
from mom.studies.cases import Job
from mom.studies.dimensions import (
    MOST_DIMENSIONS,
    Dimension,
    described,
    main_dimensions,
    why_fixed,
    with_dimensions,
)
from mom.studies.goals import FIGURES
from mom.studies.slopes import slopes
from mom.values.errors import ProblemError
from mom.values.text import one_line

FORMAT = 1
_MILLIMETRE, _PER_CENT = 1e-3, 1e-2
# For each figure of the goals: its key here, its heading, and the factor to the heading's unit.
_FIGURES = {
    "resistance": ("resistance_ohm", "R\nΩ", 1.0),
    "reactance": ("reactance_ohm", "X\nΩ", 1.0),
    "swr": ("swr", "SWR\n", 1.0),
    "gain": ("gain_dbi", "Gain\ndB", 1.0),
    "front_to_back": ("front_to_back_db", "F/B\ndB", 1.0),
    "efficiency": ("efficiency", "Efficiency\n%", 100.0),
    "takeoff_angle": ("takeoff_angle_deg", "Take-off\ndegrees", 1.0),
}
# A change below this share of the figure, or of 1, is shown as 0.
_NEGLIGIBLE = 1e-8


@dataclass(frozen=True)
class Effect:
    """What a `step`, "1 mm" or "1 %", on one variable does: `changes` has the change of each figure, to first order.

    The `value` is in the `unit`, if that is known. `method` is "adjoint" or "differences".
    """

    name: str
    value: float
    unit: str
    step: str
    method: str
    changes: dict[str, float]


@dataclass(frozen=True)
class Sensitivity:
    """The `figures` of a design at one `frequency` in hertz, and the `Effect` of each variable on them."""

    name: str
    frequency: float
    figures: dict[str, float]
    effects: tuple[Effect, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """As `frill sensitivity --json` prints it."""
        return {
            "format": FORMAT,
            "name": self.name,
            "frequency_hz": self.frequency,
            "figures": {key: for_json(value) for key, value in self.figures.items()},
            "effects": [
                vars(one) | {"changes": {key: for_json(value) for key, value in one.changes.items()}}
                for one in self.effects
            ],
            "warnings": list(self.warnings),
        }

    def _repr_html_(self) -> str:
        headings, cells = zip(*columns(self), strict=True)
        rows = [("th", headings), *(("td", row) for row in zip(*cells, strict=True))]
        table = "".join(f"<tr>{''.join(markup.tag(cell, text) for text in row)}</tr>" for cell, row in rows)
        doubts = "".join(markup.tag("p", f"Warning: {text}") for text in self.warnings)
        return f"{markup.tag('b', self.name)}<table>{markup.tag('caption', caption(self))}{table}</table>{doubts}"


def sensitivity(
    path: str | os.PathLike[str],
    *,
    vary: Sequence[str] = (),
    frequency: float | str | None = None,
    tolerance: float | None = None,
    parameters: Mapping[str, float | str] | None = None,
    coax: bool = False,
    run: int | None = None,
) -> Sensitivity:
    """The `Sensitivity` of a file's antenna to its parameters, or without any to its main dimensions.

    `vary` names other variables, with * for any text. The `frequency` is by default the middle of the file's sweep.
    `parameters`, `coax` and `run` are as for `load`::

        for effect in mom.sensitivity("yagi.yaml").effects:
            print(effect.name, effect.step, effect.changes["reactance_ohm"])
    """
    overrides = {
        key: value for key, value in (("frequency", frequency), ("tolerance", tolerance)) if value is not None
    }
    job = Job(open_template(Path(path)).of_run(run), parameters or {}, overrides, coax)
    return sensitivity_of(job, [vary] if isinstance(vary, str) else vary)


def sensitivity_of(job: Job, vary: Sequence[str] = ()) -> Sensitivity:
    """The same for a job."""
    problem = job.problem({})
    job = with_dimensions(job)
    if len(problem.frequencies) > 1:
        job = Job(
            job.template, job.changes, {**job.overrides, "frequency": middle_frequency(problem)}, job.coax
        )
    with job.template.blaming():
        named = list(job.variables(dict.fromkeys(vary), lambda _: None, "vary"))
    listed = described(job, named) if named else main_dimensions(job)
    reasons = {one.name: _why_fixed(job, one) for one in listed}
    notes = [f"{name} is left out: {reason}" for name, reason in reasons.items() if reason]
    if not named and len(listed) == MOST_DIMENSIONS and not job.template.scope(job.changes):
        notes.append(f"only the first {MOST_DIMENSIONS} dimensions are listed; name others with --vary")
    if not (dimensions := [one for one in listed if not reasons[one.name]]):
        cause = notes[0] if notes else "it has no dimension that can change alone"
        raise ProblemError(f"{job.template.source}: {cause}; define a parameter, or name a value with --vary")
    result = solve(job.problem({}))
    names = [name for name in _FIGURES if _has(result, name)]
    steps = [_MILLIMETRE / one.metres if one.metres else _PER_CENT * one.value for one in dimensions]
    sizes = {one.name: step for one, step in zip(dimensions, steps, strict=True) if not one.value}
    found = slopes(job, {one.name: one.value for one in dimensions}, names, result, sizes)
    effects = tuple(
        Effect(
            one.name,
            one.value,
            one.unit,
            "1 mm" if one.metres else "1 %",
            found.methods[one.name],
            {_FIGURES[name][0]: float(found.slopes[name][row, 0] * step) for name in names},
        )
        for row, (one, step) in enumerate(zip(dimensions, steps, strict=True))
    )
    figures = {_FIGURES[name][0]: float(found.values[name][0]) for name in names}
    return Sensitivity(problem.name, float(result.frequency[0]), figures, effects, (*notes, *result.warnings))


def _why_fixed(job: Job, dimension: Dimension) -> str:
    """Why a variable has no slope; empty if it has one."""
    if not dimension.value and not dimension.metres:
        return "it is zero, and so is a per cent of it"
    return why_fixed(job, dimension.name, dimension.value)


def _has(result: Result, figure: str) -> bool:
    if figure == "takeoff_angle":
        return result.grounded
    return bool(
        np.isfinite(
            result.front_to_back_db if figure == "front_to_back" else FIGURES[figure][0](result)
        ).all()
    )


def caption(found: Sensitivity) -> str:
    return f"The figures at {found.frequency / 1e6:.6g} MHz, and what one more step of each variable adds to them."


def columns(found: Sensitivity) -> Columns:
    """The table: a row of the figures themselves, and then one for each variable."""
    effects = found.effects
    table: Columns = [
        ("Variable\n", ["as it is", *(one_line(one.name) for one in effects)]),
        ("Value\n", ["", *(f"{one.value:.6g} {one.unit}".strip() for one in effects)]),
        ("Step\n", ["", *(one.step for one in effects)]),
    ]
    for key, heading, factor in _FIGURES.values():
        if key in found.figures:
            least = _NEGLIGIBLE * max(abs(found.figures[key]), 1)
            changes = (one.changes[key] for one in effects)
            cells = ["0" if abs(change) < least else f"{factor * change:+.3g}" for change in changes]
            table.append((heading, [f"{factor * found.figures[key]:.4g}", *cells]))
    return [*table, ("By\n", ["", *(one.method for one in effects)])]
