"""Solve a structure at many frequencies, raising the terms until the error estimate meets the tolerance."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.problem.curves import Curves
from mom.problem.errors import ProblemError
from mom.problem.structure import Structure
from mom.problem.wiring import Wiring
from mom.solver.basis import Basis
from mom.solver.excitation import PlacedFrill
from mom.solver.spans import cut
from mom.solver.surface import Surface
from mom.solver.system import System
from mom.solver.terms import first_terms, more_terms
from mom.solver.threads import threads_for

# Frequencies within this ratio share their spans.
_WIDEST_BAND = 3.2
# The relative accuracy of the integrals, as a share of the tolerance. Resonance magnifies their error.
_QUADRATURE_SHARE = 1 / 400
_FINEST_ACCURACY = 1e-12
# Even without resonance the impedance errs by up to this many times the integrals' accuracy.
_LEAST_MAGNIFICATION = 10
_MOST_ROUNDS = 10
_BATCH = 16


@dataclass(frozen=True)
class Solution:
    """The currents at the frequencies `rows` of a sweep, which share one basis.

    `coefficients` (F, unknowns) are in amperes, `voltages` and `currents` (F, ports) are those of the ports,
    and `error` (F,) is the estimated relative error of the impedance.
    """

    rows: Array
    wavenumbers: Array
    basis: Basis
    frills: list[PlacedFrill]
    surface: Surface
    coefficients: Array
    voltages: Array
    currents: Array
    error: Array


def solve_structure(
    structure: Structure,
    wavenumbers: Array,
    tolerance: float,
    terms: int | None,
    advance: Callable[[int], None],
) -> list[Solution]:
    """Solve at rising, distinct `wavenumbers`. `advance` is told how many more of them are done."""
    wiring = Wiring(Curves.join([wire.curve for wire in structure.conductors]), structure.grounded)
    solutions, last = [], len(wavenumbers)
    while last:
        first = int(np.searchsorted(wavenumbers, wavenumbers[last - 1] / _WIDEST_BAND))
        for solution in _solve_band(structure, wiring, wavenumbers, np.arange(first, last), tolerance, terms):
            solutions.append(solution)
            advance(len(solution.rows))
        last = first
    return solutions


def _solve_band(
    structure: Structure, wiring: Wiring, wavenumbers: Array, rows: Array, tolerance: float, fixed: int | None
) -> Iterator[Solution]:
    top = wavenumbers[rows[-1]]
    spans = cut(structure, wiring, 2 * np.pi / top)
    terms = first_terms(spans, top, tolerance) if fixed is None else np.full(len(spans), fixed)
    accuracy = tolerance * _QUADRATURE_SHARE if fixed is None else min(float(fixed) ** -6, 1e-6)
    system = System(structure, wiring, spans, terms, wavenumbers[rows], accuracy)
    rounds, size = 0, 1
    while rows.size:
        solution, shares, magnification = _attempt(system, wavenumbers, rows[-size:])
        worst = int(solution.error.argmax())
        if solution.error[worst] > tolerance and fixed is None and rounds < _MOST_ROUNDS:
            if accuracy * magnification[worst] > tolerance / 3:
                accuracy = max(tolerance / (6 * magnification[worst]), _FINEST_ACCURACY)
            if shares[worst].sum() > tolerance - accuracy * magnification[worst]:
                terms = more_terms(terms, shares[worst], 0.7 * tolerance)
            rounds += 1
            if accuracy < system.accuracy or (terms > system.basis.terms).any():
                try:
                    system = System(structure, wiring, spans, terms, wavenumbers[rows], accuracy)
                    continue
                except ProblemError:  # Too many unknowns: the result stands, with its estimate.
                    rounds = _MOST_ROUNDS
        yield solution
        rows, size = rows[:-size], _BATCH


def _attempt(system: System, wavenumbers: Array, rows: Array) -> tuple[Solution, Array, Array]:
    """The solution, each span's share (F, spans) of its error, and the magnification of quadrature errors."""
    k, basis = wavenumbers[rows], system.basis
    with threads_for(basis.count):
        responses = system.solve(k)
    voltages = np.ones(responses.admittance.shape[:2], complex)
    coefficients = responses.currents.sum(axis=2)
    currents = responses.admittance.sum(axis=2)
    weights = np.eye(currents.shape[1]) / currents[:, None]
    residual = responses.residual.sum(axis=2)
    shares = system.estimator.shares(k, coefficients, residual, responses.currents @ weights, weights)
    stored = np.array([system.stored(*pair) for pair in zip(k, coefficients, strict=True)])
    magnification = _LEAST_MAGNIFICATION + stored / np.abs(currents).sum(axis=1)
    error = shares.sum(axis=1) + system.accuracy * magnification
    frills = system.excitation.frills
    solution = Solution(rows, k, basis, frills, system.surface, coefficients, voltages, currents, error)
    return solution, shares, magnification
