"""The search for a design that meets its goals: its starts, its budget and the best that it has seen."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np

from frillsrc.arrays import Array
from mom.studies.cases import Job, Outcome
from mom.studies.descent import Descent, DifferencesDescent, Merit, Stage, is_matched, merit
from mom.studies.lockstep import Solve, in_lockstep
from mom.studies.record import Record
from mom.studies.roots import root_of
from mom.studies.starts import RESCUE_SHIFTS, SCOUTING_SHIFTS, WINDOWS, rows_of, scattered, shifted, smoothed
from mom.studies.trial import Trial
from mom.studies.workers import Work, Workers
from mom.values.errors import ProblemError
from mom.values.messages import KeyedError

# Starts by default, where no rows offer smoothed ones; and at most, while a limit is missed.
_STARTS, _MOST_STARTS = 3, 50
# So many starts advance together. It does not follow the number of workers, lest the design depend on that.
_ABREAST = 8
# With rows of variables a descent is long, so each new start is the best of so many random points.
_DRAWS = 6
# In the weights of the goals: a smoothed start that gains less has only found the same optimum.
_WORTHWHILE_GAIN = 0.02
# Only a gain of so much is reason to leave the file's start for another.
_RESCUE_GAIN = 4.0


@dataclass(frozen=True)
class Progress:
    """The best `values` so far, each goal's `worst` value there by its text, and whether the limits are `met`."""

    solves: int
    most_solves: int
    values: dict[str, float]
    worst: dict[str, float]
    met: bool


Report = Callable[[Progress], bool | None]


@dataclass(frozen=True)
class _Best:
    merit: Merit
    point: Array
    outcome: Outcome


class _EndedError(Exception):
    """The search has used up its solves, or was told to stop."""


class Search:
    """The file's `optimize`, with `options` in the place of its keys. Points are shares of the variables' ranges.

    The search is deterministic, so a second run follows the first through its record without solving.
    """

    def __init__(self, job: Job, options: Mapping[str, Any]) -> None:
        with job.template.blaming():
            self._plan, self.job = job.plan("optimize", options)
            self.bounds: dict[str, list[float]] = job.variables(
                self._plan.vary, lambda pair: _bounds(job, pair), "optimize", "vary"
            )
            for key, option in (("vary", "--vary NAME=LOW:HIGH"), ("goals", "--goal")):
                if not getattr(self._plan, key):
                    raise KeyedError(f"is missing; add it, or give {option}", "optimize", key)
        self.start = job.template.values(self.bounds, job.changes)
        self.fingerprint = self.job.fingerprint("optimize")
        self.notes = [
            f"{name} starts at {self.start[name]:.6g}, outside its bounds, so the search starts from the nearer one"
            for name, (low, high) in self.bounds.items()
            if not low <= self.start[name] <= high
        ]
        low, high = np.array(list(self.bounds.values())).T
        self._first = np.clip((np.array(list(self.start.values())) - low) / (high - low), 0, 1)
        self._ranges = dict(zip(self.bounds, (high - low).tolist(), strict=True))
        self._rows = rows_of(self.bounds.values())
        self._is_limit = [goal.limit is not None for goal in self.job.goals]
        self._is_root = [root_of(goal, reference=1.0) is not None for goal in self.job.goals]
        self._seen: dict[str, Outcome] = {}
        self._best: _Best | None = None
        self._is_stopped = False

    @property
    def solves(self) -> int:
        """How many different designs have been tried."""
        return len(self._seen)

    def run(self, record: Record | None, workers: Workers, progress: Report | None) -> dict[str, float]:
        """The best values found: those that miss the limits by the least, and then do best on the other goals."""
        self._record, self._workers, self._progress = record, workers, progress
        recorded = None if record is None else record.get(_key(self._values(self._first)))
        self._is_old = recorded is not None and "rows" not in recorded
        with suppress(_EndedError):
            self._go_on_by_differences() if self._is_old else self._try_starts()
        failures = [outcome["failure"] for outcome in self._seen.values() if "failure" in outcome]
        if self._best is None:
            raise ProblemError(f"no design within the bounds could be solved: {failures[0]}")
        if failures:
            self.notes.append(
                f"{len(failures)} of {self.solves} designs failed, the first with: {failures[0]}"
            )
        if self._is_stopped:
            self.notes.append("the search was stopped, so this is only the best design so far")
        return self._values(self._best.point)

    def refine(self, strict: Job, holds: bool) -> dict[str, float] | None:
        """Other values, if a few steps with the `strict` job sharpen a root or regain the limits that it lost."""
        rough = self._best
        if rough is None or self._is_old or self._is_stopped or not self._is_met():
            return None
        if holds and not self._is_matched():
            return None
        self._best = None
        solve = partial(self._outcomes, Trial(strict, self._ranges), "check ")
        with suppress(_EndedError):
            self._descent(solve, Stage.FINAL).run(rough.point, pursue=False)
        best = self._best or rough
        return None if (values := self._values(best.point)) == self._values(rough.point) else values

    def _try_starts(self) -> None:
        """The file's start; the plan's others if a better optimum may exist; and more while a limit is missed."""
        random = np.random.default_rng(self._plan.seed)
        starts = self._plan.starts or (1 if self._rows else _STARTS)
        points, tried = [self._scouted(self._rescued()) if self._rows else self._first], 0
        while points:
            self._descend(points)
            tried += len(points)
            if not self._is_met():
                self._smooth()
            if self._is_settled():
                return
            count = starts - tried if self._is_met() else min(tried, max(_MOST_STARTS, starts) - tried)
            points = [self._draw(random) for _ in range(min(count, _ABREAST))]
        self._smooth()
        if self._best:
            self._descent(self._solve, Stage.FINAL).run(self._best.point)

    def _draw(self, random: np.random.Generator) -> Array:
        if not self._rows:
            return scattered(self._first, [], random)
        points = [scattered(self._first, self._rows, random) for _ in range(_DRAWS)]
        merits = self._merits(points)
        return points[merits.index(max(merits))]

    def _rescued(self) -> Array:
        """The file's start; or if it is far off, as with directors that reflect, the best with one row moved."""
        points = [
            self._first,
            *(point for row in self._rows for point in shifted(self._first, row, RESCUE_SHIFTS)),
        ]
        merits = [sum(one) for one in self._merits(points)]
        return points[merits.index(max(merits))] if max(merits) > merits[0] + _RESCUE_GAIN else self._first

    def _scouted(self, point: Array) -> Array:
        """The best design after a few steps from this point, and from those with a whole row moved either way.

        How a row begins settles which optimum it ends in, and shows only once its members have fallen into step.
        """
        points = [point, *(one for row in self._rows for one in shifted(point, row, SCOUTING_SHIFTS))]
        self._descend(points[:_ABREAST], Stage.SCOUTING)
        return self._best.point if self._best else point

    def _merits(self, points: list[Array]) -> list[Merit]:
        """Of designs that are solved without slopes."""
        return [merit(outcome, self._is_limit) for outcome in self._outcomes(self.job, "start ", points)]

    def _smooth(self) -> None:
        """Start from the best design with its rows smoothed, for as long as that leads to a better one."""
        misses = 0
        for window in cycle(WINDOWS if self._rows else ()):
            if (before := self._best) is None or misses == len(WINDOWS) or self._is_settled():
                return
            self._descend([smoothed(before.point, self._rows, window)])
            gain = np.subtract((self._best or before).merit, before.merit).max()
            misses = 0 if gain > _WORTHWHILE_GAIN else misses + 1

    def _descend(self, points: list[Array], stage: Stage = Stage.EXPLORING) -> None:
        def task(point: Array, solve: Solve) -> None:
            self._descent(solve, stage).run(point)

        in_lockstep([partial(task, point) for point in points], self._solve)

    def _descent(self, solve: Solve, stage: Stage) -> Descent:
        return Descent(solve, self._is_limit, self._is_root, stage)

    def _solve(self, points: list[Array]) -> list[Outcome]:
        return self._outcomes(Trial(self.job, self._ranges), "", points)

    def _go_on_by_differences(self) -> None:
        """Follow a record of release 1, which took one start after another until the limits were met."""
        random, point = np.random.default_rng(self._plan.seed), self._first
        for _ in range(_MOST_STARTS):
            DifferencesDescent(partial(self._outcomes, self.job, ""), self._is_limit).run(point)
            if self._is_met():
                return
            point = scattered(self._first, [], random)

    def _is_settled(self) -> bool:
        """Whether no other start can do better."""
        return self._is_met() and (all(self._is_limit) or self._is_matched())

    def _is_met(self) -> bool:
        return self._best is not None and self._best.merit[0] >= 0

    def _is_matched(self) -> bool:
        """Whether all goals are roots and the best design is at them, so that none can be better."""
        return self._best is not None and all(self._is_root) and is_matched(self._best.outcome)

    def _values(self, point: Array) -> dict[str, float]:
        """Rounded to about a millionth of each range."""
        return {
            name: min(
                max(round(low + share * (high - low), 6 - math.ceil(math.log10(high - low))), low), high
            )
            for (name, (low, high)), share in zip(self.bounds.items(), point.tolist(), strict=True)
        }

    def _outcomes(self, work: Work, prefix: str, points: list[Array]) -> list[Outcome]:
        """The outcome at each point, from the record or else solved in parallel. `prefix` marks this work's keys."""
        designs = [self._values(point) for point in points]
        keys = [prefix + _key(values) for values in designs]
        new = {key: values for key, values in zip(keys, designs, strict=True) if key not in self._seen}
        if self.solves + len(new) > self._plan.solves:
            if not self._seen:
                self._outcomes(work, prefix, points[:1])
            raise _EndedError
        found = {key: one for key in new if self._record is not None and (one := self._record.get(key))}
        for key, outcome in self._workers.run(work, (case for case in new.items() if case[0] not in found)):
            found[key] = outcome if self._is_old else {"rows": []} | outcome
            if self._record is not None:
                self._record.add(key, found[key])
        for key, point in zip(keys, points, strict=True):
            if key not in self._seen:
                self._seen[key] = found[key]
                self._keep_if_best(point, found[key])
        if new:
            self._report()
        return [self._seen[key] for key in keys]

    def _keep_if_best(self, point: Array, outcome: Outcome) -> None:
        if "failure" not in outcome:
            found = merit(outcome, self._is_limit)
            if self._best is None or found > self._best.merit:
                self._best = _Best(found, point.copy(), outcome)

    def _report(self) -> None:
        if self._progress is None:
            return
        values, worst = {}, {}
        if best := self._best:
            values = self._values(best.point)
            worst = dict(zip((goal.text for goal in self.job.goals), best.outcome["worst"], strict=True))
        if self._progress(Progress(self.solves, self._plan.solves, values, worst, self._is_met())):
            self._is_stopped = True
            raise _EndedError


def _key(values: Mapping[str, float]) -> str:
    return json.dumps(values, sort_keys=True)


def _bounds(job: Job, pair: tuple[str, ...]) -> list[float]:
    low, high = map(job.number, pair)
    if not 1e-30 < high - low < 1e30:
        raise KeyedError("the first bound must be below the second; swap or widen them")
    return [low, high]
