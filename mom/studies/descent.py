"""From one start to the nearest design that is best. Points are shares of the variables' ranges."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto

import numpy as np
from scipy.optimize import least_squares, minimize

from frillsrc.arrays import Array
from mom.studies.cases import Outcome
from mom.studies.lockstep import Solve

# Margins, in the weights of the goals: enough to survive the final check, and more than is worth seeking.
_SAFE_MARGIN, _AMPLE_MARGIN = 0.005, 0.05
# The margin and the mismatch of a design that cannot be solved: a wide miss, from which the optimiser turns back.
_FAILED_MARGIN, _FAILED_MISMATCH = -1e3, 1e12
# A variable's unit, which is about its first step, as a share of its range: at most and at least.
_LONGEST_STRIDE, _SHORTEST_STRIDE = 0.1, 1e-4
# A stride is shortened until it changes no margin by more than this.
_MARGIN_PER_STRIDE = 2.0
# A goal that changes by less than this in a stride is magnified, at most so many times, lest it pass for an optimum.
_FLAT_SLOPE, _MOST_BOOST = 0.1, 100.0
# SLSQP stops when the margins gain less than this, far below the safe one: in exploring, and at the end.
_ROUGH_GAIN, _LEAST_GAIN = 5e-4, 1e-4
# With many variables a step is dear, and exploring stops at this much for each.
_GAIN_PER_VARIABLE = 3e-5
# It also stops after so many iterations, and in exploring one more for each variable.
_SCOUTING_ITERATIONS, _ROUGH_ITERATIONS, _ITERATIONS = 12, 20, 300
# Beside other goals, a root is sought first only from a mismatch above this, which is an SWR of 18.
_FAR_MISMATCH = 2.0
# A mismatch below this is a root: an SWR of 1.0001.
_MATCHED = 5e-5
_MOST_ROOT_STEPS = 80
# Of the differences between designs, as a share of each range.
_DIFFERENCE_STEP = 1e-3

Merit = tuple[float, float]


class Stage(Enum):
    """How far a descent goes."""

    SCOUTING = auto()
    EXPLORING = auto()
    FINAL = auto()


def merit(outcome: Outcome, is_limit: Sequence[bool]) -> Merit:
    """Larger for a better design: how it meets the limits, up to safely, and then the other goals."""
    if "failure" in outcome:
        return -np.inf, -np.inf
    least = [(limited, min(margins)) for limited, margins in zip(is_limit, outcome["margins"], strict=True)]
    limits = min((margin for limited, margin in least if limited), default=_AMPLE_MARGIN)
    others = [margin for limited, margin in least if not limited]
    return min(limits, _SAFE_MARGIN / 2), sum(others) if others else limits


def is_matched(outcome: Outcome) -> bool:
    """Whether the design is at the roots of those goals that have one."""
    return "mismatch" in outcome and all(abs(row[0]) < _MATCHED for row in outcome["mismatch"])


class _MatchedError(Exception):
    """The root is found."""


class Descent:
    """`solve` gives the outcomes of a `Trial` at some points. `is_limit` and `is_root` describe each goal."""

    def __init__(self, solve: Solve, is_limit: Sequence[bool], is_root: Sequence[bool], stage: Stage) -> None:
        self._solve, self._is_limit, self._is_root, self._stage = solve, is_limit, is_root, stage
        self._merit: Merit = (-np.inf, -np.inf)

    def run(self, point: Array, pursue: bool = True) -> None:
        """Find any root, meet the limits, and then, keeping them, `pursue` the other goals."""
        if "failure" in (outcome := self._outcomes([point])[0]):
            return
        owner = np.repeat(np.arange(len(self._is_limit)), self._sizes(outcome))
        is_limit, self._count = np.array(self._is_limit)[owner], len(owner)
        if any(self._is_root) and (
            all(self._is_root) or np.abs(np.array(outcome["mismatch"])[:, 0]).max() > _FAR_MISMATCH
        ):
            point, is_found = self._find_root(point, len(outcome["mismatch"]))
            if all(self._is_root):
                if is_found:
                    return
                point = self._best
        if is_limit.any():
            enough = self._enough(pursue)
            self._maximise_least_margins(point, np.where(is_limit, 0, -1), np.zeros_like(is_limit), enough)
        if pursue and self._merit[0] >= 0 and not is_limit.all():
            self._maximise_least_margins(self._best, np.where(is_limit, -1, owner), is_limit, None)

    def _find_root(self, point: Array, count: int) -> tuple[Array, bool]:
        """The point of least mismatch, by Gauss-Newton steps in a trust region, and whether that is zero."""

        def table(x: Array) -> Array:
            if is_matched(outcome := self._outcomes([x - 1])[0]):
                raise _MatchedError(x - 1)
            return np.array(outcome.get("mismatch", np.full((count, 1 + len(x)), _FAILED_MISMATCH)))

        # SciPy sizes the first trust region by the point itself, so the shares count from 1 here.
        try:
            found = least_squares(
                lambda x: table(x)[:, 0],
                point + 1,
                lambda x: table(x)[:, 1:],
                bounds=(1, 2),
                x_scale="jac",
                ftol=1e-4,
                xtol=1e-7,
                max_nfev=_MOST_ROOT_STEPS,
            )
        except _MatchedError as matched:
            return matched.args[0], True
        return found.x - 1, False

    def _maximise_least_margins(self, point: Array, group: Array, held: Array, enough: float | None) -> None:
        """A minimax step: maximise the sum, over the groups, of the least margin in each, up to `enough`.

        `group` numbers each margin's group, or is -1 to leave it out. The margins that are `held` must stay
        safe. A minimum is not smooth, so each group gets one more variable, a floor under all its margins.
        """
        count, used, eased = len(point), (group >= 0) | held, enough is not None
        floors = (group[:, None] == np.unique(group[group >= 0])).astype(float)
        strides = self._strides(point, eased)

        def slack(x: Array) -> Array:
            return (
                self._margins([x[:count] * strides], eased)[0] - floors @ x[count:] - _SAFE_MARGIN * held
            )[used]

        def jacobian(x: Array) -> Array:
            return np.hstack([self._slopes(x[:count] * strides, eased) * strides, -floors])[used]

        margins = np.where(floors.T, self._margins([point], eased)[0], np.inf)
        least, boost = margins.min(axis=1), 1.0
        if self._stage is not Stage.FINAL:
            steepest = np.linalg.norm(
                self._slopes(point, eased)[margins.argmin(axis=1)] * strides, axis=1
            ).max()
            boost = 1 / np.clip(steepest / _FLAT_SLOPE, 1 / _MOST_BOOST, 1)
        objective = np.append(np.zeros(count), np.full(len(least), -boost))
        minimize(
            lambda x: objective @ x,
            np.append(point / strides, np.minimum(least, enough or np.inf)),
            jac=lambda _: objective,
            method="SLSQP",
            bounds=[(0, 1 / stride) for stride in strides] + [(None, enough)] * len(least),
            constraints={"type": "ineq", "fun": slack, "jac": jacobian},
            options=self._options(count),
        )

    def _options(self, count: int) -> dict[str, float]:
        if self._stage is Stage.FINAL:
            return {"maxiter": _ITERATIONS, "ftol": _LEAST_GAIN}
        most = _SCOUTING_ITERATIONS if self._stage is Stage.SCOUTING else _ROUGH_ITERATIONS + count
        return {"maxiter": most, "ftol": max(_ROUGH_GAIN, _GAIN_PER_VARIABLE * count)}

    def _enough(self, pursue: bool) -> float:
        """The margin up to which the limits are raised. Where other goals follow, they would only undo an ample one."""
        return _AMPLE_MARGIN if pursue and all(self._is_limit) else _SAFE_MARGIN

    def _strides(self, point: Array, eased: bool) -> Array:
        steepest = np.abs(self._slopes(point, eased)).max(axis=0)
        steepest = np.clip(steepest / _MARGIN_PER_STRIDE, 1 / _LONGEST_STRIDE, 1 / _SHORTEST_STRIDE)
        return 1 / steepest

    def _sizes(self, outcome: Outcome) -> list[int]:
        return [len(rows) for rows in outcome["rows"]]

    def _row(self, outcome: Outcome) -> Array:
        return np.array([row[0] for rows in outcome.get("rows", []) for row in rows])

    def _margins(self, points: list[Array], eased: bool) -> Array:
        """(points, margins). If `eased`, far misses such as an SWR of 100 are shrunk, lest they drown the others."""
        found = map(self._row, self._outcomes(points))
        rows = np.array(
            [row if len(row) == self._count else np.full(self._count, _FAILED_MARGIN) for row in found]
        )
        return np.where(rows < 0, -np.log1p(np.abs(rows)), rows) if eased else rows

    def _slopes(self, point: Array, eased: bool) -> Array:
        """(margins, variables)."""
        if len(self._row(outcome := self._outcomes([point])[0])) != self._count:
            return np.zeros((self._count, len(point)))
        table = np.vstack(outcome["rows"])
        return table[:, 1:] / (1 - np.minimum(table[:, :1], 0) * eased)

    def _outcomes(self, points: list[Array]) -> list[Outcome]:
        outcomes = self._solve(points)
        for point, outcome in zip(points, outcomes, strict=True):
            if (found := merit(outcome, self._is_limit)) > self._merit:
                self._merit, self._best = found, point.copy()
        return outcomes


class DifferencesDescent(Descent):
    """Takes the steps of release 1, whose records hold margins without slopes, so that it can go on from one."""

    def __init__(self, solve: Solve, is_limit: Sequence[bool]) -> None:
        super().__init__(solve, is_limit, [False] * len(is_limit), Stage.FINAL)

    def _options(self, count: int) -> dict[str, float]:
        return {"maxiter": 60, "ftol": _LEAST_GAIN}

    def _enough(self, pursue: bool) -> float:
        return _AMPLE_MARGIN

    def _strides(self, point: Array, eased: bool) -> Array:
        return np.full(len(point), _LONGEST_STRIDE)

    def _sizes(self, outcome: Outcome) -> list[int]:
        return [len(margins) for margins in outcome["margins"]]

    def _row(self, outcome: Outcome) -> Array:
        return np.concatenate(outcome.get("margins", [[]]))

    def _slopes(self, point: Array, eased: bool) -> Array:
        steps = np.where(point > 0.5, -_DIFFERENCE_STEP, _DIFFERENCE_STEP)
        rows = self._margins([point, *(point + np.diag(steps))], eased)
        return (rows[1:] - rows[0]).T / steps
