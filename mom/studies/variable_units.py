"""The unit of a study's variable. A parameter is a bare number, so its unit shows only in what it moves."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from mom.studies.cases import Job, Values
from mom.values.errors import ProblemError
from mom.values.messages import KeyedError
from mom.values.unit_names import HERTZ, METRES, prefixed

_LENGTHS = (
    "length height radius inner_radius outer_radius loop_radius position positions from_ to points centre move "
    "pitch width depth thickness spacing x per outline outlines feed_at at correction size corners"
)
# For each key of a problem, the units that a variable may be in, with their sizes.
_UNITS: dict[str, Mapping[str, float]] = {
    key: units
    for keys, units in {
        _LENGTHS: METRES,
        "frequency start stop": HERTZ,
        "rotate angle phase azimuth": {"degrees": 1.0},
        "resistance impedance reference_impedance": {"Ω": 1.0},
        "inductance": prefixed("H"),
        "capacitance": prefixed("F"),
        "conductivity": {"S/m": 1.0, "mS/m": 1e-3},
        "voltage": {"V": 1.0},
        "current": {"A": 1.0},
    }.items()
    for key in keys.split()
}
# A variable may be twice or half of the key that it sets, as a diameter or half a length.
_MULTIPLES = (1.0, 0.5, 2.0)
_STEP, _STRETCH, _SAME = 1e-4, 1.001, 1e-5


def unit_of(job: Job, values: Values, name: str) -> str:
    """The unit of the variable `name`, tried at the `values` of a case; empty if it is a ratio or cannot be told.

    A small step in the variable must move some key of the problem by as many of that unit. The other parameters
    are stretched a little first, lest a ratio pass for a length where it multiplies a length of 1.
    """
    scope = job.template.scope({**job.changes, **values})
    free = {
        key: scope[key]
        for key, formula in scope.definitions.items()
        if not any(map(scope.defines, re.findall(r"[^\W\d]\w*", str(formula))))
    }
    # A count cannot be stretched.
    for others in (free, {key: value for key, value in free.items() if value % 1}):
        start = {**values, **{key: _STRETCH * value for key, value in others.items()}, name: values[name]}
        step = _STEP * (abs(values[name]) or 1.0)
        try:
            before, after = (
                dict(_numbers(job.problem(case).model_dump()))
                for case in (start, {**start, name: values[name] + step})
            )
        except (ProblemError, KeyedError):
            continue
        slopes = {path: abs(after.get(path, value) - value) / step for path, value in before.items()}
        return _matching(slopes, _wavelength(job))
    return ""


def _wavelength(job: Job) -> dict[str, float]:
    """The unit `wavelength` in metres, if the file has one."""
    try:
        return {"wavelengths": job.number("1 wavelength") / job.number("1 m")}
    except KeyedError:
        return {}


def _matching(slopes: dict[tuple[Any, ...], float], wavelength: dict[str, float]) -> str:
    for multiple in _MULTIPLES:
        for path, slope in slopes.items():
            # Where `at` is one number, it is a share of a wire.
            if not slope or path[-1] == "at":
                continue
            units = _UNITS.get(next(key for key in reversed(path) if isinstance(key, str)), {})
            for unit, size in ({**wavelength, **units} if units is METRES else units).items():
                if math.isclose(slope, multiple * size, rel_tol=_SAME):
                    return unit
    return ""


def _numbers(content: Any, path: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], complex]]:
    if isinstance(content, dict | list | tuple):
        for key, child in content.items() if isinstance(content, dict) else enumerate(content):
            yield from _numbers(child, (*path, key))
    elif isinstance(content, float | complex):
        yield path, content
