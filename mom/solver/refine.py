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
from mom.solver.apertures import PlacedAperture
from mom.solver.basis import Basis
from mom.solver.limits import check_radii
from mom.solver.resolution import finer_resolution, first_resolution
from mom.solver.spans import cut
from mom.solver.surface import Surface
from mom.solver.system import System
from mom.solver.threads import threads_for

# Frequencies within this ratio share their spans.
_WIDEST_BAND = 3.2
# Even without resonance the impedance errs by up to this many times the integrals' accuracy.
_LEAST_MAGNIFICATION = 10
_MOST_ROUNDS = 10
_BATCH = 16


@dataclass(frozen=True)
class Solution:
    """The currents at the frequencies `rows` of a sweep, which share one basis.

    `coefficients` (F, unknowns) are in amperes. `voltages` (F, columns) are those of the ports and then of the
    apertures' further profiles, and `currents` (F, ports) flow into the ports. `admittance` (F, ports, ports) is
    the matrix between them, and `error` (F,) the estimated relative error of the impedance.
    """

    rows: Array
    wavenumbers: Array
    basis: Basis
    apertures: list[PlacedAperture]
    surface: Surface
    coefficients: Array
    voltages: Array
    currents: Array
    admittance: Array
    error: Array

    @property
    def port_voltages(self) -> Array:
        return self.voltages[:, : self.currents.shape[1]]

    @property
    def input_power(self) -> Array:
        return (self.port_voltages * self.currents.conj()).real.sum(axis=1) / 2


def solve_structure(
    structure: Structure,
    wavenumbers: Array,
    tolerance: float,
    terms: int | None,
    advance: Callable[[int], None],
) -> list[Solution]:
    """Solve at rising, distinct `wavenumbers`. `advance` is told how many more of them are done."""
    check_radii(structure, wavenumbers[-1])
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
    system = System(
        structure, wiring, spans, first_resolution(structure, spans, top, tolerance, fixed), wavenumbers[rows]
    )
    rounds, size = 0 if fixed is None else _MOST_ROUNDS, 1
    while rows.size:
        solution, shares = _attempt(system, wavenumbers, rows[-size:])
        worst = int(solution.error.argmax())
        if solution.error[worst] > tolerance and rounds < _MOST_ROUNDS:
            rounds += 1
            if finer := finer_resolution(system.resolution, shares[worst], tolerance):
                try:
                    system = System(structure, wiring, spans, finer, wavenumbers[rows])
                    continue
                except ProblemError:  # Too many unknowns: the result stands, with its estimate.
                    rounds = _MOST_ROUNDS
        yield solution
        rows, size = rows[:-size], _BATCH


def _attempt(system: System, wavenumbers: Array, rows: Array) -> tuple[Solution, Array]:
    """The solution, and the shares (F, spans + 2) of its error: each span's, the apertures' and the integrals'."""
    k, basis = wavenumbers[rows], system.basis
    with threads_for(basis.count):
        responses = system.solve(k)
    coefficients = responses.currents.sum(axis=2)
    currents = responses.admittance.sum(axis=2)
    weights = np.eye(currents.shape[1]) / currents[:, None]
    residual = responses.residual.sum(axis=2)
    spans = system.estimator.shares(k, coefficients, residual, responses.currents @ weights, weights)
    modes = np.abs(responses.truncation.sum(axis=2) / currents).max(axis=1)
    stored = np.array([system.stored(*pair) for pair in zip(k, coefficients, strict=True)])
    magnification = _LEAST_MAGNIFICATION + stored / np.abs(currents).sum(axis=1)
    shares = np.column_stack([spans, modes, system.resolution.accuracy * magnification])
    voltages, error = responses.voltages.sum(axis=2), shares.sum(axis=1)
    solution = Solution(
        rows,
        k,
        basis,
        system.apertures,
        system.surface,
        coefficients,
        voltages,
        currents,
        responses.admittance,
        error,
    )
    return solution, shares
