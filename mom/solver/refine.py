"""Solve a structure at many frequencies, raising the terms until the error estimate meets the tolerance."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plane_wave import Illumination
from mom.geometry.structure import Structure
from mom.problem import SolverSettings
from mom.solver.circuit import Circuit
from mom.solver.harmonics.local import truncation
from mom.solver.harmonics.selection import select
from mom.solver.limits import check_radii, check_sweep
from mom.solver.memory import keep_freed_memory
from mom.solver.receiver import Receiver
from mom.solver.resolution import finer_resolution, first_resolution, useful_terms
from mom.solver.solution import Solution
from mom.solver.spans import Spans, cut
from mom.solver.sweep import INTERPOLATION, Batch, Sampler
from mom.solver.system import Resolution, System
from mom.solver.threads import threads_for

# Frequencies within this ratio share their spans.
_WIDEST_BAND = 3.2
_MOST_ROUNDS = 10
# Before a sweep, its ends and its middle must meet this share of the tolerance.
_PROBE_MARGIN = 0.8
# Up to so many terms in all, solving those costs little beside the fill.
_MOST_IN_A_PILOT = 200


def solve_structure(
    structure: Structure,
    wavenumbers: Array,
    settings: SolverSettings,
    advance: Callable[[int], None],
    illumination: Illumination | None = None,
) -> list[Solution]:
    """Solve at rising, distinct `wavenumbers`. `advance` is told how many more of them are done.

    Under an `illumination`, the wave is the only source.
    """
    keep_freed_memory()
    circuit = Receiver(structure, illumination) if illumination else Circuit(structure)
    check_radii(structure, wavenumbers[-1])
    solutions, last = [], len(wavenumbers)
    while last:
        first = int(np.searchsorted(wavenumbers, wavenumbers[last - 1] / _WIDEST_BAND))
        spans = cut(structure, 2 * np.pi / wavenumbers[last - 1])
        resolution = first_resolution(
            structure,
            spans,
            wavenumbers[last - 1],
            settings.tolerance,
            settings.terms,
            is_sweep=last - first > 1,
        )
        check_sweep(len(wavenumbers), resolution.count)
        with threads_for(resolution.count):
            for solution in _solve_band(
                structure, circuit, spans, resolution, wavenumbers, np.arange(first, last), settings
            ):
                solutions.append(solution)
                advance(len(solution.rows))
        last = first
    return solutions


def _solve_band(
    structure: Structure,
    circuit: Circuit,
    spans: Spans,
    resolution: Resolution,
    wavenumbers: Array,
    rows: Array,
    settings: SolverSettings,
) -> Iterator[Solution]:
    """Each round keeps the frequencies that meet the tolerance, and leaves the others to a finer one."""
    tolerance, most = settings.tolerance, useful_terms(structure, spans)
    waves = circuit.waves if isinstance(circuit, Receiver) else []
    # The phase of a wave turns across the band, which no low rational function follows.
    is_adaptive = settings.sweep == "adaptive" and not waves
    probes = np.unique(rows[[0, len(rows) // 2, -1]]) if len(rows) > 3 else rows
    # The harmonics are dear and hardly change the error, so a small sweep tries its first guess without them.
    has_pilot = bool(select(structure).weight.any()) and not waves and resolution.count <= _MOST_IN_A_PILOT

    def probed(system: System, sampler: Sampler) -> Resolution | None:
        """The finer resolution that the probes ask for, if any."""
        batch = Batch(probes, sampler.at(probes), 0 * probes)
        shares = _attempt(system, circuit, wavenumbers, batch, tolerance)[1]
        return finer_resolution(spans, resolution, shares, _PROBE_MARGIN * tolerance, most, system.copies)

    for round_number in range(_MOST_ROUNDS + 1):
        may_refine = settings.terms is None and round_number < _MOST_ROUNDS
        is_probed = may_refine and len(probes) < len(rows)
        is_pilot = is_probed and has_pilot and not round_number
        system = System(structure, spans, resolution, wavenumbers[rows], waves=waves, uniform=is_pilot)
        if is_pilot:
            if finer := probed(system, Sampler(system, circuit, wavenumbers)):
                resolution = finer
                continue
            system.add_harmonics()
        sampler = Sampler(system, circuit, wavenumbers)
        if is_probed and (finer := probed(system, sampler)):
            resolution = finer
            continue
        failed: list[tuple[Solution, Array]] = []
        for batch in sampler.interpolate(rows, tolerance) if is_adaptive else sampler.every(rows):
            solution, shares = _attempt(system, circuit, wavenumbers, batch, tolerance)
            missed = (solution.error > tolerance) & may_refine
            if missed.any():
                failed.append((solution.take(missed), shares[missed]))
            if not missed.all():
                yield solution.take(~missed) if missed.any() else solution
        if not failed:
            return
        shares = np.concatenate([shares for _, shares in failed])
        if not (
            finer := finer_resolution(
                spans, resolution, shares, (1 - INTERPOLATION) * tolerance, most, system.copies
            )
        ):
            yield from (solution for solution, _ in failed)
            return
        rows = np.concatenate([solution.rows for solution, _ in failed])
        resolution, probes = finer, rows[[shares.sum(axis=1).argmax()]]
        del system, sampler, failed


def _attempt(
    system: System, circuit: Circuit, wavenumbers: Array, batch: Batch, tolerance: float
) -> tuple[Solution, Array]:
    """As `_driven`. The error also covers what shorted or open ports add to the matrices, by driving them."""
    solution, shares = _driven(system, circuit, wavenumbers, batch, tolerance)
    if complement := circuit.complement():
        other, its_shares = _driven(system, complement, wavenumbers, batch, tolerance)
        shares = np.where((other.error > solution.error)[:, None], its_shares, shares)
        solution = replace(solution, error=np.maximum(solution.error, other.error))
    return solution, shares


def _driven(
    system: System, circuit: Circuit, wavenumbers: Array, batch: Batch, tolerance: float
) -> tuple[Solution, Array]:
    """The solution, and the shares of its error as `finer_resolution` takes them."""
    rows, responses, k, basis = batch.rows, batch.responses, wavenumbers[batch.rows], system.basis
    drive = circuit.drive(responses.admittance, k)
    across = drive.openings[:, :, None]
    coefficients, residual, voltages, change = (
        (part @ across)[:, :, 0]
        for part in (responses.currents, responses.residual, responses.voltages, responses.truncation)
    )
    adjoint = responses.currents @ drive.adjoint
    spans = system.estimator.shares(k, coefficients, residual, adjoint, across * drive.adjoint)
    harmonics = (responses.harmonics @ across[:, None])[..., 0]
    if system.harmonics:
        spans += truncation(system.harmonics, k, harmonics, responses.harmonics @ drive.adjoint[:, None])
    modes = np.abs(change[:, None] @ drive.adjoint).max(axis=(1, 2))
    outer, integrals = system.fill.error.shares(k, coefficients, adjoint, tolerance, spans.sum(axis=1))
    plates = system.plates.basis if system.plates else None
    patches, on_plates = np.zeros((len(k), 0)), np.zeros(0)
    if plates:
        unknowns, left = np.split((responses.plates @ across)[:, :, 0], [plates.count], axis=1)
        patches = plates.shares(k, unknowns, left, responses.plates[:, : plates.count] @ drive.adjoint)
        on_plates = plates.amplitudes(unknowns, coefficients)
    shares = np.column_stack([spans, outer, patches, modes, integrals])
    error = shares.sum(axis=1) + batch.error
    return Solution(
        rows,
        k,
        basis,
        system.apertures,
        system.surface,
        coefficients,
        voltages,
        drive,
        error,
        system.harmonics,
        harmonics,
        system.sectors,
        system.resolution,
        plate_basis=plates,
        plate_currents=on_plates,
    ), shares
