"""The whole budget: the terms of the power balance (10.3), part by part."""

from __future__ import annotations

import math
import re

from frillsrc.constants import SPEED_OF_LIGHT
from mom.geometry.structure import Structure
from mom.results.budget.entry import BudgetEntry, scaled
from mom.results.budget.links import link_entries
from mom.results.budget.lumped import load_phasors, lumped_entry
from mom.results.budget.plates import plate_entries
from mom.results.budget.wires import wire_entries
from mom.solver.solution import Solution
from mom.values.errors import ProblemError


def power_budget(
    structure: Structure,
    solution: Solution,
    row: int,
    shares: tuple[float, float],
    power: float | None,
) -> tuple[BudgetEntry, ...]:
    """At the frequency in `row`, where the sky and the earth take these `shares` of the input `power`."""
    accepted, (sky, earth) = float(solution.drive.input_power[row]), map(float, shares)
    entries = [
        *_load_entries(structure, solution, row),
        *link_entries(structure, solution, row),
        *wire_entries(structure, solution, row),
        *plate_entries(structure, solution, row),
    ]
    if structure.earth:
        entries.append(BudgetEntry("earth", "earth", math.nan, math.nan, earth * abs(accepted)))
    entries.append(BudgetEntry("radiated", "radiated", math.nan, math.nan, sky * abs(accepted)))
    return tuple(scaled(entry, power_factor(power, accepted)) for entry in entries)


def power_factor(power: float | None, accepted: float) -> float:
    """The `power` that is asked for, if any, over the watts that the sources as given deliver."""
    if power is None:
        return 1.0
    if not 0 < power < math.inf:
        raise ProblemError(f"the power is {power}; give a positive number of watts")
    if accepted <= 0:
        raise ProblemError(
            "the antenna accepts no power, so nothing can be scaled to one; look for a negative resistance"
        )
    return power / accepted


def _load_entries(structure: Structure, solution: Solution, row: int) -> list[BudgetEntry]:
    """In the order of their numbers, after the one that a loop may have of its own."""
    omega = solution.wavenumbers[row] * SPEED_OF_LIGHT
    found = [
        lumped_entry(name, "load", load, omega, *phasors)
        for index, port in enumerate(structure.ports)
        for name, load, phasors in zip(
            port.load_names, port.loads, load_phasors(port, index, solution, row), strict=True
        )
    ]
    return sorted(found, key=lambda entry: [int(number) for number in re.findall(r"\d+", entry.name)])
