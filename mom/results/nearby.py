"""Results that differ very little from a solved one, and whose figures are smooth enough to be subtracted."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.structure import Structure
from mom.problem import Problem
from mom.results.far_field.radiation import Radiator, angles, unit_vectors
from mom.results.result import Result
from mom.solver.solution import Solution

# The offsets that give a gradient (the first five) and a Hessian, and their spacing over the width of a lobe.
_STENCIL, _SPACING = np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]], float), 0.01
# A pattern of electrical radius ka has lobes about 1 / (ka + this) radians wide.
_HARMONIC_MARGIN = 3
# With less curvature of the gain's logarithm than this, per square radian, a peak is a level ridge.
_RIDGE = 1e-2
_POLISHING_STEPS = 2


class _Summit:
    """The top of the lobe near `peak` (F, 3), and how a change of the pattern moves it: (D.6)."""

    def __init__(self, radiator: Radiator, peak: Array) -> None:
        self._rows = np.arange(len(peak))
        spacing = (_SPACING / (radiator.size + _HARMONIC_MARGIN))[:, None, None]
        for _ in range(_POLISHING_STEPS + 1):
            self._peak, self._frame = peak, spacing * np.stack(unit_vectors(*angles(peak))[1:], axis=1)
            self._around = _normalised(peak[:, None] + _STENCIL @ self._frame)
            level = np.log(radiator.gain(self._rows, self._around) + 1e-300).T
            uu, vv, both = (level[i] + level[i + 1] - 2 * level[0] for i in (1, 3, 5))
            uv = (both - uu - vv) / 2
            curvature, axes = np.linalg.eigh(np.stack([uu, uv, uv, vv], axis=-1).reshape(-1, 2, 2))
            curvature = np.where(curvature < -_RIDGE * spacing[:, 0] ** 2, curvature, np.inf)
            self._compliance = -(axes / curvature[:, None]) @ axes.swapaxes(1, 2)
            peak = self._step(level)

    def of(self, radiator: Radiator) -> tuple[Array, Array]:
        """The highest gain (rows,) and its unit vector (rows, 3). The rows may go through the frequencies again."""
        rows = np.arange(len(radiator.size))
        gain = radiator.gain(rows, self._around[rows % len(self._rows), :5]).T
        peak = self._step(np.log(gain + 1e-300).reshape(5, -1, len(self._rows))).reshape(-1, 3)
        if radiator.grounded:
            peak[:, 2] = np.abs(peak[:, 2])
        return gain[0], peak

    def _step(self, level: Array) -> Array:
        gradient = np.stack([level[1] - level[2], level[3] - level[4]], axis=-1) / 2
        return _normalised(self._peak + (gradient[..., None, :] @ self._compliance @ self._frame)[..., 0, :])


def _normalised(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


class Neighbourhood:
    """Makes the results near a solved one. `precise` are its own solutions, in double precision."""

    def __init__(self, solved: Result, precise: list[Solution]) -> None:
        self._solved, self._precise = solved, precise

    def result(self, problem: Problem, structure: Structure, solutions: list[Solution]) -> Result:
        return _Nearby(problem, structure, solutions, self)

    @cached_property
    def summits(self) -> list[_Summit]:
        radiators = Result(self._solved.problem, self._solved._structure, self._precise)._radiators
        return [_Summit(one, peak) for one, (_, peak) in zip(radiators, self._solved._peaks, strict=True)]


class _Nearby(Result):
    """It follows the peak of its neighbour, where a new search would stop at a slightly different place.

    Its solutions may hold several designs, each with all its frequencies. Every figure then has them in turn.
    """

    def __init__(
        self, problem: Problem, structure: Structure, solutions: list[Solution], around: Neighbourhood
    ) -> None:
        super().__init__(problem, structure, solutions)
        self._around = around

    def _layout(self, solutions: list[Solution]) -> tuple[Array, Array]:
        rows, hertz = np.concatenate([solution.rows for solution in solutions]), self.problem.frequencies
        places = np.argsort(rows, kind="stable").reshape(rows.max() + 1, -1).T
        return np.tile(hertz, len(places)), places[:, np.unique(hertz, return_inverse=True)[1]].ravel()

    @cached_property
    def _peaks(self) -> list[tuple[Array, Array]]:
        return [summit.of(one) for summit, one in zip(self._around.summits, self._radiators, strict=True)]

    @cached_property
    def peak_direction(self) -> Array:
        """Not rounded."""
        return np.degrees(angles(self._gather([peak for _, peak in self._peaks]))).T % 360


def parts_of(result: Result) -> tuple[Structure, list[Solution]]:
    """What a result was made from."""
    return result._structure, result._solutions
