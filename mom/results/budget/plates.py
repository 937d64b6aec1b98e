"""The heat of each plate."""

from __future__ import annotations

import math
from collections import defaultdict

from mom.geometry.structure import Structure
from mom.results.budget.entry import BudgetEntry
from mom.results.heat import plate_heat
from mom.solver.solution import Solution


def plate_entries(structure: Structure, solution: Solution, row: int) -> list[BudgetEntry]:
    """One entry for each name, at the frequency in `row`."""
    heat: dict[str, float] = defaultdict(float)
    for plate, power in zip(structure.plates, plate_heat(solution, row).tolist(), strict=True):
        heat[plate.name] += power
    return [BudgetEntry(name, "plate", math.nan, math.nan, power) for name, power in heat.items()]
