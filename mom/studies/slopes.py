"""The slopes of a design's figures by its variables. Equations (D.n) are those of docs/derivatives.md."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from graphlib import CycleError

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import SPEED_OF_LIGHT
from mom.problem import Problem
from mom.results.nearby import Neighbourhood, parts_of
from mom.results.result import Result
from mom.solver.derivatives.linearised import Change, Linearised, can_linearise
from mom.solver.derivatives.parasitic import parasitic_wires, solution_after
from mom.solver.harmonics.selection import select
from mom.solver.threads import one_thread
from mom.solving import solve
from mom.studies.cases import Job, Values
from mom.studies.chain import Chain
from mom.studies.goals import FIGURES
from mom.values.errors import ProblemError
from mom.values.messages import KeyedError
from mom.values.parameters import Scope

ADJOINT, DIFFERENCES = "adjoint", "differences"
# As shares of a variable's size. The first step is of the frozen equations, and so small that a Q of 1,000 is still
# linear. The second is of whole solves, where a smaller one would see the solver's own error.
_STEP, _DIFFERENCE_STEP = 1e-7, 1e-3
# The two sides of a difference are unlike if they part by the first share of it, and the second of the impedance.
_UNLIKE, _NOISE = 0.05, 1e-9
# A step back must change each figure as the slopes predict, within the first share of their terms or the second
# of the figure for each variable, which near an optimum covers its curvature. It does not where a rule of
# integration has changed, or at a kink.
_AGREEMENT, _ROUNDING = 1e-3, 3e-11
# With fewer variables or parasitic wires than these, a fill for each variable is cheaper than (D.5).
_FEWEST_VARIABLES, _FEWEST_WIRES = 7, 3
# Harmonics are weak below this share of the matrix, which two wires have at five radii.
_WEAK_HARMONICS = 0.04


@dataclass(frozen=True)
class Slopes:
    """For each figure's name, its `values` (F,) and its `slopes` (variables, F) per unit of each variable.

    `methods` says for each variable whether the adjoint or differences gave them. `result` is the design's own.
    """

    values: dict[str, Array]
    slopes: dict[str, Array]
    methods: dict[str, str]
    result: Result


def slopes(
    job: Job,
    values: Values,
    figures: Sequence[str],
    result: Result | None = None,
    sizes: Mapping[str, float] | None = None,
    is_rough: bool = False,
) -> Slopes:
    """The `figures` and their slopes by each variable of `values`, in that order.

    A figure is "impedance" (complex), a name in `FIGURES`, or the text of one of the job's goals, which gives that
    goal's margins. `result` spares the solve if the caller has it. `sizes` are the variables' typical sizes, such
    as their ranges; by default their values. A design that cannot be solved raises a `ProblemError`.
    For a search it `is_rough`: with many parasitic wires, the slopes leave out weak harmonics, and go unchecked.
    """
    values = {name: float(value) for name, value in values.items()}
    sizes = {name: max(abs(value), (sizes or {}).get(name, 0.0)) or 1.0 for name, value in values.items()}
    with one_thread():
        result = result or solve(job.problem(values))
        design = _Design(job, values, sizes, figures, result)
        rows = _Adjoint(design, is_rough).rows() if values and _has_adjoint(result) else {}
        methods = {name: ADJOINT if name in rows else DIFFERENCES for name in values}
        table = np.array([rows[name] if name in rows else design.differences(name) for name in values])
    ends = np.cumsum([len(part) for part in design.figures.values()])
    parts = np.split(table.reshape(len(values), ends[-1]), ends[:-1], axis=1)
    found = {
        name: part if np.iscomplexobj(own) else part.real
        for (name, own), part in zip(design.figures.items(), parts, strict=True)
    }
    return Slopes(design.figures, found, methods, result)


def _has_adjoint(result: Result) -> bool:
    """A second medium or a screen puts steps in the pattern, and the peak may sit on one."""
    structure, solutions = parts_of(result)
    has_steps = getattr(result.problem.ground, "second_medium", None) or (
        structure.earth and structure.earth.screen
    )
    return can_linearise(solutions) and not has_steps


class _Design:
    """A solved design and its `figures`. A row holds all of them, end to end."""

    def __init__(self, job: Job, values: Values, sizes: Values, names: Sequence[str], result: Result) -> None:
        self.job, self.values, self.sizes, self.result = job, values, sizes, result
        self._measures = {name: _measure(job, name) for name in names}
        self.has_goals = any(goal.text in names for goal in job.goals)
        self.scope = job.template.scope({**job.changes, **values})
        self.figures = {name: measure(result, self.scope) for name, measure in self._measures.items()}

    def row(self, result: Result, scope: Scope) -> Array:
        return np.concatenate([measure(result, scope) for measure in self._measures.values()])

    def rows(self, stacked: Result, count: int) -> Array:
        """The row of each of so many designs in a result. A goal of parameters alone is the same for all."""
        parts = (measure(stacked, self.scope) for measure in self._measures.values())
        return np.hstack(
            [
                np.resize(part, (count, len(own)))
                for part, own in zip(parts, self.figures.values(), strict=True)
            ]
        )

    def scope_at(self, values: Values) -> Scope:
        return self.job.template.scope({**self.job.changes, **values}) if self.has_goals else self.scope

    def differences(self, name: str) -> Array:
        """Central differences of whole solves; one-sided at the edge of what can be solved, and beside a jump.

        The answer jumps, within its error, where the solver changes its terms or its patches. If the impedance
        changes unlike to the two sides, a third step tells which of the three holds the jump.
        """
        value, step = self.values[name], _DIFFERENCE_STEP * self.sizes[name]
        rows, ohms = {0: self.row(self.result, self.scope)}, {0: np.nan_to_num(self.result.impedance)}
        failures = []

        def take(steps: int) -> bool:
            moved = {**self.values, name: value + steps * step}
            try:
                result = solve(self.job.problem(moved))
                rows[steps], ohms[steps] = (
                    self.row(result, self.scope_at(moved)),
                    np.nan_to_num(result.impedance),
                )
            except (ProblemError, KeyedError) as error:
                failures.append(error)
            return steps in rows

        low, high = -take(-1), +take(1)
        if low == high:
            raise ProblemError(f"{name} cannot change by a little, so it has no slope: {failures[-1]}")
        if low and high:
            back, ahead, size = ohms[0] - ohms[-1], ohms[1] - ohms[0], np.linalg.norm
            if size(ahead - back) > _UNLIKE * size(ahead + back) + _NOISE * size(ohms[0]) and take(2):
                beyond = ohms[2] - ohms[1]
                misfits = {(-1, 1): back - 2 * ahead + beyond, (0, 1): beyond - ahead, (-1, 0): beyond - back}
                low, high = min(misfits, key=lambda ends: float(size(misfits[ends])))
        return (rows[high] - rows[low]) / ((high - low) * step)


@dataclass(frozen=True)
class _Probe:
    """A problem very near the design's, with its scope and the change of each of its solutions."""

    problem: Problem
    scope: Scope
    changes: list[Change]


class _Adjoint:
    """The slopes of a design from its linearised equations."""

    def __init__(self, design: _Design, is_rough: bool) -> None:
        self._design, self._problem = design, design.result.problem
        structure, self._solutions = parts_of(design.result)
        self._is_rough = is_rough
        self._uniform = (
            is_rough
            and len(design.values) >= _FEWEST_VARIABLES
            and structure.wiring.free.all(axis=0).sum() > _FEWEST_WIRES
            and 0 < select(structure).share < _WEAK_HARMONICS
        )
        self._parts = [Linearised(structure, solution, self._uniform) for solution in self._solutions]
        unchanged = [part.unchanged() for part in self._parts]
        self._around = Neighbourhood(design.result, unchanged)
        self._unchanged = self._around.result(self._problem, structure, unchanged)
        self._here = design.row(self._unchanged, design.scope)

    def rows(self) -> dict[str, Array]:
        """The row of slopes for each variable that has one."""
        values, steps = self._design.values, _STEP * np.array(list(self._design.sizes.values()))
        if (rows := self._through_chain()) and self._is_rough:
            return rows
        rows = rows or self._one_by_one(values, self._design.sizes, list(values))
        back = (
            -steps * np.random.default_rng(0).uniform(0.5, 1, len(steps)) * [name in rows for name in values]
        )
        moved = {
            name: value + step for (name, value), step in zip(values.items(), back.tolist(), strict=True)
        }
        if rows and (probe := self._probe(moved)):
            terms = back[back != 0, None] * [rows[name] for name in values if name in rows]
            if self._agree(terms, self._differences([probe])[0]):
                return rows
        ahead, behind = (self._one_by_one(values, self._design.sizes, list(rows), sign) for sign in (1, -1))
        return {
            name: ahead[name]
            for name, step in zip(values, steps, strict=True)
            if name in ahead and name in behind and self._agree(step * ahead[name][None], step * behind[name])
        }

    def _agree(self, terms: Array, found: Array) -> bool:
        allowed = _AGREEMENT * np.abs(terms).sum(axis=0) + _ROUNDING * len(terms) * (np.abs(self._here) + 1)
        return not (np.abs(terms.sum(axis=0) - found) > allowed).any()

    def _one_by_one(self, values: Values, sizes: Values, names: list[str], sign: int = 1) -> dict[str, Array]:
        """With a fill for each name."""
        steps = {name: sign * _STEP * sizes[name] for name in names}
        each = {name: self._probe({**values, name: values[name] + step}) for name, step in steps.items()}
        probes = {name: probe for name, probe in each.items() if probe}
        found = zip(probes, self._differences(list(probes.values())), strict=True)
        return {name: difference / steps[name] for name, difference in found}

    def _through_chain(self) -> dict[str, Array]:
        """With (D.5) for the parameters that move only parasitic wires; nothing unless that spares fills."""
        design = self._design
        is_parasitic = np.all([parasitic_wires(part) for part in self._parts], axis=0)
        if len(design.values) < _FEWEST_VARIABLES or is_parasitic.sum() < _FEWEST_WIRES:
            return {}
        try:
            chain = Chain(design.job, design.values, design.sizes)
        except (CycleError, KeyedError):  # A unit was taken for a parameter, or a formula is at its limit.
            return {}
        motions = chain.motions(self._problem, is_parasitic, self._uniform)
        others = [name for name in chain.values if name not in motions]
        steps = {name: _STEP * chain.sizes[name] for name in motions}
        moving = {name: steps[name] * motion for name, motion in motions.items() if motion.any()}
        if not moving or len(others) >= len(design.values):
            return {}
        rows = self._one_by_one(chain.values, chain.sizes, others)
        if len(rows) < len(others):
            return {}
        solutions = [solution_after(part, list(moving.values())) for part in self._parts]
        stacked = self._around.result(self._problem, self._parts[0].structure, solutions)
        still, *moved = design.rows(stacked, 1 + len(moving))
        found = dict(zip(moving, moved, strict=True))
        for name, step in steps.items():
            difference = found.get(name, still) - still
            if design.has_goals:  # Their formulas may hold the parameter itself.
                scope = chain.scope.pinned({name: chain.values[name] + step})
                difference += design.row(self._unchanged, scope) - self._here
            rows[name] = difference / step
        return dict(zip(design.values, chain.slopes @ [rows[name] for name in chain.values], strict=True))

    def _probe(self, values: Values) -> _Probe | None:
        """None if the problem is refused at these values, or needs another discretisation."""
        with suppress(ProblemError):
            problem = self._design.job.problem(values)
            structure, k = problem.structure(), 2 * np.pi * np.unique(problem.frequencies) / SPEED_OF_LIGHT
            if len(k) == sum(len(solution.rows) for solution in self._solutions):
                pairs = zip(self._parts, self._solutions, strict=True)
                changes = [
                    change for part, own in pairs if (change := part.change_to(structure, k[own.rows]))
                ]
                if len(changes) == len(self._parts):
                    return _Probe(problem, self._design.scope_at(values), changes)
        return None

    def _differences(self, probes: list[_Probe]) -> list[Array]:
        """How much each probe changes the row of figures."""
        if not probes:
            return []
        solved = [
            part.solutions([probe.changes[i] for probe in probes]) for i, part in enumerate(self._parts)
        ]
        return [
            self._design.row(self._around.result(probe.problem, probe.changes[0].structure, own), probe.scope)
            - self._here
            for probe, *own in zip(probes, *solved, strict=True)
        ]


def _measure(job: Job, name: str) -> Callable[[Result, Scope], Array]:
    if name == "impedance":
        return lambda result, _: result.impedance[:, result.driven_ports[0]]
    if name in FIGURES:
        return lambda result, _: FIGURES[name][0](result)
    goal = {goal.text: goal for goal in job.goals}[name]
    return lambda result, scope: goal.measure(result, scope)[0]
