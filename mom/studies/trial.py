"""One design of a search, with the slopes that lead to the next. This is what a worker runs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.studies.cases import Job, Outcome, Values
from mom.studies.goals import Goal
from mom.studies.roots import root_of
from mom.studies.slopes import slopes
from mom.values.errors import ProblemError

# The step along the impedance's slope that carries it through a formula, as a share of a variable's range.
_CHAIN_STEP = 1e-7


@dataclass(frozen=True)
class Trial:
    """Adds two tables to the job's outcome, in which a row is a value and then its slope by each variable.

    `rows` has a table for each goal, whose least value is the goal's least margin. `mismatch` has the real and
    imaginary parts for the goals that are roots. A slope is per the variable's range, which `ranges` gives.
    """

    job: Job
    ranges: Mapping[str, float]

    def __call__(self, values: Values) -> Outcome:
        try:
            return self._outcome(values)
        except ProblemError as error:
            return {"failure": str(error)}
        except Exception as error:
            return {"failure": f"{type(error).__name__}: {error}"}

    def _outcome(self, values: Values) -> Outcome:
        goals, ranges = self.job.goals, np.array([self.ranges[name] for name in values])
        figures = [*(goal.text for goal in goals), "impedance"]
        found = slopes(self.job, values, figures, sizes=self.ranges, is_rough=True)
        impedance, changes = found.values["impedance"], found.slopes["impedance"] * ranges[:, None]

        def table(function: Callable[[Array], Array]) -> Array:
            step = _CHAIN_STEP * changes
            slope = (function(impedance + step) - function(impedance - step)) / (2 * _CHAIN_STEP)
            return np.column_stack([function(impedance).ravel(), slope.reshape(len(ranges), -1).T])

        rows, mismatch = [], []
        for goal in goals:
            margins = np.column_stack([found.values[goal.text], found.slopes[goal.text].T * ranges])
            if root := root_of(goal, found.result.problem.reference_impedance):
                limit = self._limit(goal, values)
                margins = np.vstack([limit - table(root.formula), limit - table(root.sides)]) / root.weight
                mismatch += [(part := table(root.mismatch)).real, part.imag]
            rows.append(margins)
        if not all(np.isfinite(part).all() for part in rows + mismatch):
            raise ProblemError("a goal or its slope is not finite")
        return self.job.outcome(found.result, values) | {
            "rows": [part.tolist() for part in rows],
            "mismatch": [row for part in mismatch for row in part.tolist()],
        }

    def _limit(self, goal: Goal, values: Values) -> Array:
        """The goal's right side as a row, since it may be a formula of the variables."""

        def limit(moved: Values) -> float:
            return self.job.template.scope({**self.job.changes, **values, **moved}).value(goal.limit or 0)

        try:
            return np.append(float(goal.limit or 0), np.zeros(len(values)))
        except ValueError:
            here = limit({})
            moved = [limit({name: value + _CHAIN_STEP * self.ranges[name]}) for name, value in values.items()]
            return np.append(here, (np.array(moved) - here) / _CHAIN_STEP)
