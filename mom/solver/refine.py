"""Solve a structure at many frequencies, raising the terms until the error estimate meets the tolerance."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.problem.errors import ProblemError
from mom.problem.structure import Structure
from mom.solver.apertures import PlacedAperture
from mom.solver.basis import Basis
from mom.solver.circuit import Circuit, Drive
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

    `coefficients` (F, unknowns) are in amperes. `voltages` (F, columns) are those across the ports' openings and
    then of the apertures' further profiles. `error` (F,) is the estimated relative error of the impedance.
    """

    rows: Array
    wavenumbers: Array
    basis: Basis
    apertures: list[PlacedAperture]
    surface: Surface
    coefficients: Array
    voltages: Array
    drive: Drive
    error: Array


def solve_structure(
    structure: Structure,
    wavenumbers: Array,
    tolerance: float,
    terms: int | None,
    advance: Callable[[int], None],
) -> list[Solution]:
    """Solve at rising, distinct `wavenumbers`. `advance` is told how many more of them are done."""
    check_radii(structure, wavenumbers[-1])
    solutions, last = [], len(wavenumbers)
    while last:
        first = int(np.searchsorted(wavenumbers, wavenumbers[last - 1] / _WIDEST_BAND))
        for solution in _solve_band(structure, wavenumbers, np.arange(first, last), tolerance, terms):
            solutions.append(solution)
            advance(len(solution.rows))
        last = first
    return solutions


def _solve_band(
    structure: Structure, wavenumbers: Array, rows: Array, tolerance: float, fixed: int | None
) -> Iterator[Solution]:
    top = wavenumbers[rows[-1]]
    spans = cut(structure, 2 * np.pi / top)
    system = System(
        structure, spans, first_resolution(structure, spans, top, tolerance, fixed), wavenumbers[rows]
    )
    rounds, size = 0 if fixed is None else _MOST_ROUNDS, 1
    while rows.size:
        solution, shares = _attempt(system, Circuit(structure), wavenumbers, rows[-size:])
        worst = int(solution.error.argmax())
        if solution.error[worst] > tolerance and rounds < _MOST_ROUNDS:
            rounds += 1
            if finer := finer_resolution(system.resolution, shares[worst], tolerance):
                try:
                    system = System(structure, spans, finer, wavenumbers[rows])
                    continue
                except ProblemError:  # Too many unknowns: the result stands, with its estimate.
                    rounds = _MOST_ROUNDS
        yield solution
        rows, size = rows[:-size], _BATCH


def _attempt(system: System, circuit: Circuit, wavenumbers: Array, rows: Array) -> tuple[Solution, Array]:
    """The solution, and the shares (F, spans + 2) of its error: each span's, the apertures' and the integrals'."""
    k, basis = wavenumbers[rows], system.basis
    with threads_for(basis.count):
        responses = system.solve(k)
    drive = circuit.drive(responses.admittance, k)
    across = drive.openings[:, :, None]
    coefficients, residual, voltages, change = (
        (part @ across)[:, :, 0]
        for part in (responses.currents, responses.residual, responses.voltages, responses.truncation)
    )
    spans = system.estimator.shares(
        k, coefficients, residual, responses.currents @ drive.adjoint, across * drive.adjoint
    )
    modes = np.abs(change[:, None] @ drive.adjoint).max(axis=(1, 2))
    stored = np.array([system.stored(*pair) for pair in zip(k, coefficients, strict=True)])
    magnification = _LEAST_MAGNIFICATION + stored / np.abs(drive.voltage * drive.current).sum(axis=1)
    shares = np.column_stack([spans, modes, system.resolution.accuracy * magnification])
    error = shares.sum(axis=1)
    return Solution(
        rows, k, basis, system.apertures, system.surface, coefficients, voltages, drive, error
    ), shares
