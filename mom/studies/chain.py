"""From a design's variables to the parameters that follow from them, and on to the parasitic wires that each moves.

A Yagi's spacing moves every element beyond it, but it does so through their positions, each of which moves one.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from graphlib import TopologicalSorter

import numpy as np

from frillsrc.arrays import Array
from mom.problem import Problem
from mom.solver.harmonics.selection import harmonic_weights
from mom.studies.cases import Job, Values
from mom.values.errors import ProblemError

# Of the differences of formulas and of the assembly, as a share of each parameter's size.
_STEP = 1e-6
# Two motions agree within the first share of themselves, or the second of the structure's size.
_AGREEMENT, _ROUNDING = 1e-4, 1e-14


class Chain:
    """The `values` and `sizes` of the variables, and then of every parameter that depends on them.

    Given as numbers, each of these can be changed alone. `slopes` (variables, all) leads back to the variables.
    """

    def __init__(self, job: Job, values: Values, sizes: Mapping[str, float]) -> None:
        self._job, self.scope = job, job.template.scope({**job.changes, **values})
        self.values, self.sizes, self._in_formulas = dict(values), dict(sizes), set[str]()
        rows = dict(zip(values, np.eye(len(values)), strict=True))
        uses = {name: self._names_in(text) for name, text in self.scope.definitions.items()}
        for name in TopologicalSorter({name: used - {name} for name, used in uses.items()}).static_order():
            if name not in rows and (used := sorted(uses[name] & rows.keys())):
                self._in_formulas.update(used)
                self.values[name] = self.scope[name]
                partials = [self._partial(name, other) for other in used]
                rows[name] = np.array(partials) @ [rows[other] for other in used]
                reach = np.abs(rows[name] * list(sizes.values())).max()
                self.sizes[name] = max(abs(self.values[name]), float(reach)) or 1.0
        self.slopes = np.array(list(rows.values())).T

    def motions(self, here: Problem, is_parasitic: Array, uniform: bool) -> dict[str, Array]:
        """For the parameters that change nothing else, how far a unit of each moves the ends (3, 2, conductors)
        of parasitic wires. Some move nothing at all.

        All parameters are stepped at once, twice, and the ratio of its two motions names the one that a coordinate
        follows. A third step, of those that were found, must then change the problem just as they predict.
        Unless the current is taken as `uniform`, that includes how far each wire has harmonics.
        """
        names, steps = list(self.values), _STEP * np.array(list(self.sizes.values()))
        labels = np.linspace(1, 2, len(names))
        evenly, labelled = (self._step(here, names, steps * weight)[1] for weight in (1.0, labels))
        if evenly is None or labelled is None:
            return {}
        noise = _ROUNDING * np.abs(here.structure().wiring.points).max()
        follows = (
            np.abs(labelled - labels[:, None, None, None] * evenly) <= _AGREEMENT * np.abs(evenly) + noise
        )
        follows &= np.abs(evenly) > noise
        found = {
            name: evenly * own / step
            for name, own, step in zip(names, follows, steps, strict=True)
            if not own[..., ~is_parasitic].any() and (own.any() or name in self._in_formulas)
        }
        for tried in (found, {name: motion for name, motion in found.items() if motion.any()}):
            if tried and self._predicts(here, tried, noise, uniform):
                return tried
        return {}

    def _names_in(self, formula: object) -> set[str]:
        words = re.findall(r"(?<![\w.])[^\W\d]\w*", str(formula))
        return {word if word in self.scope else word.casefold() for word in words} & self.scope.keys()

    def _partial(self, name: str, by: str) -> float:
        step = _STEP * self.sizes[by]
        moved = self.scope.pinned({by: self.values[by] + step})
        return (moved.value(self.scope.definitions[name]) - self.values[name]) / step

    def _step(self, here: Problem, names: list[str], steps: Array) -> tuple[Problem, Array | None]:
        """The problem after these steps, and the motion of its wires' ends if they are still the same wires."""
        moved = {name: self.values[name] + step for name, step in zip(names, steps.tolist(), strict=True)}
        try:
            there = self._job.problem(self.values | moved)
        except ProblemError:
            return here, None
        before, after = here.structure().wiring, there.structure().wiring
        return there, (after.points - before.points)[:3] if np.array_equal(before.node, after.node) else None

    def _predicts(self, here: Problem, motions: dict[str, Array], noise: float, uniform: bool) -> bool:
        shares = np.random.default_rng(0).uniform(0.5, 1, len(motions))
        steps = _STEP * shares * [self.sizes[name] for name in motions]
        there, found = self._step(here, list(motions), steps)
        expected = np.tensordot(steps, list(motions.values()), 1)
        return (
            found is not None
            and np.allclose(found, expected, _AGREEMENT, 2 * noise)
            and _all_but_ends(there) == _all_but_ends(here)
            and (
                uniform
                or np.array_equal(harmonic_weights(here.structure()), harmonic_weights(there.structure()))
            )
        )


def _all_but_ends(problem: Problem) -> list[object]:
    structure = problem.structure()
    curves = structure.wiring.curves
    return [
        [getattr(problem, key) for key in Problem.model_fields if key not in ("antenna", "notes")],
        [getattr(structure, key) for key in ("ports", "sources", "links", "forward", "crossings")],
        [wire.cross_section for wire in structure.conductors],
        [part.tolist() for part in (curves.cosine, curves.sine, curves.rate)],
    ]
