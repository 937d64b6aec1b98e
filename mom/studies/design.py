"""The design that a search ends with: its check and its files."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mom.formats import atomic
from mom.output import save_problem
from mom.problem import Sweep
from mom.results.result import Result
from mom.solving import solve
from mom.studies.cases import Job, Values

# The check divides the tolerance by the first, down to the least that the solver takes.
_TIGHTER, _TIGHTEST = 100, 1e-7
# With plates each further digit costs several times the solve before it.
_TIGHTER_WITH_PLATES = 10
# A sweep is checked between the frequencies of the search too.
_FEWEST_POINTS = 21


@dataclass(frozen=True)
class Design:
    """Each of the `goals` has its text as `goal`, its `worst` value, and `met`, which is None if it is no limit."""

    values: dict[str, float]
    goals: list[dict[str, Any]]
    result: Result
    warnings: list[str]

    @property
    def met(self) -> bool:
        """Whether every limit holds."""
        return all(goal["met"] is not False for goal in self.goals)


def stricter(job: Job, values: Values) -> Job:
    """The job of the check: a hundredth of the tolerance or with plates a tenth, and a sweep filled in."""
    problem = job.problem(values)
    tighter = _TIGHTER_WITH_PLATES if problem.structure().plates else _TIGHTER
    sweep, tolerance = problem.frequency, max(problem.solver.tolerance / tighter, _TIGHTEST)
    overrides = {**job.overrides, "tolerance": tolerance}
    if isinstance(sweep, Sweep) and 1 < len(hertz := problem.frequencies) < _FEWEST_POINTS:
        points = (len(hertz) - 1) * -(-(_FEWEST_POINTS - 1) // (len(hertz) - 1)) + 1
        overrides["frequency"] = Sweep(start=hertz[0], stop=hertz[-1], points=points, spacing=sweep.spacing)
    return replace(job, overrides=overrides)


def check_design(job: Job, values: Values) -> Design:
    """Solve the design more strictly than the search did, and hold it against each goal."""
    result = solve(stricter(job, values).problem(values))
    outcome = job.outcome(result, values)
    goals = [
        {"goal": goal.text, "worst": worst, "met": None if goal.limit is None else min(margins) >= 0}
        for goal, margins, worst in zip(job.goals, outcome["margins"], outcome["worst"], strict=True)
    ]
    missed = [
        f"the best design misses '{goal['goal']}', at {goal['worst']:.4g}; widen the bounds, ease the goal, or allow "
        "more solves or frequencies"
        for goal in goals
        if goal["met"] is False
    ]
    return Design(dict(values), goals, result, [*missed, *result.warnings])


def save_design(job: Job, values: Values, path: Path) -> list[str]:
    """Write the user's own file with the new values where that is possible. Returns the writer's notes."""
    is_plain = path.suffix.lower() != ".nec" and not (job.coax or job.overrides)
    if is_plain and (text := job.template.with_values({**job.changes, **values})):
        atomic.write(path, text.encode())
        return []
    return save_problem(job.problem(values), path)
