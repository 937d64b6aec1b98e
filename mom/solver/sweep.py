"""Adaptive sweeps: solve at a few frequencies, and interpolate everything by one rational function (11.1).

The ports' admittances and all currents have the same poles, the structure's resonances. So the barycentric
weights that best cancel the samples of the whole current vector give them all a common denominator
(minimal rational interpolation). A narrow resonance shows in the currents far outside its own width,
where the impedance has no trace of it. The circuit is applied afterwards, exactly.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.solver.circuit import Circuit
from mom.solver.system import Responses, System

_FIRST_SAMPLES, _MOST_SAMPLES = 5, 32
# Where the band changes the phase across the structure by more than each of these radians, two more are sure to be
# needed. Samples that are solved together cost less.
_PHASES = np.array([1.2, 2.0])
# Shares of the tolerance by which the last sample may still change the impedance, the currents and the power.
_IMPEDANCE, _CURRENTS, _POWER = 0.2, 3.0, 2.0
_ROUNDING = 1e-14
# That change is the error without the last sample, which at least halves it.
_GAIN = 0.5
# The share of the tolerance that this leaves to the interpolation.
INTERPOLATION = _GAIN * _IMPEDANCE
# Entries of the interpolated currents in one batch.
_BATCH = 1 << 22


@dataclass(frozen=True)
class Batch:
    """The responses at `rows` of a band, and the relative error (rows,) of their interpolation."""

    rows: Array
    responses: Responses
    error: Array


class Sampler:
    """Solves a system at rows of `wavenumbers`, each at most once."""

    def __init__(self, system: System, circuit: Circuit, wavenumbers: Array) -> None:
        self._system, self._circuit, self._wavenumbers = system, circuit, wavenumbers
        self._on_plates = system.plates.basis.count if system.plates else 0
        self._solved: dict[int, Responses] = {}

    def at(self, rows: Array | list[int]) -> Responses:
        if new := [int(row) for row in rows if row not in self._solved]:
            responses = self._system.solve(self._wavenumbers[new])
            self._solved |= {row: responses.take(slice(i, i + 1)) for i, row in enumerate(new)}
        return Responses.join([self._solved[row] for row in rows])

    def every(self, rows: Array) -> Iterator[Batch]:
        """Solve each row, in batches that take a moment."""
        step = int(np.clip(3e6 / (self._system.resolution.count + 1) ** 2, 1, 128))
        for start in range(0, len(rows), step):
            part = rows[start : start + step]
            yield Batch(part, self.at(part), np.zeros(len(part)))
            for row in part:
                del self._solved[row]

    def interpolate(self, rows: Array, tolerance: float) -> Iterator[Batch]:
        """Add samples where the last one changed most, until it changes nothing that matters."""
        k = self._wavenumbers[rows]
        first = _FIRST_SAMPLES + 2 * int(((k[-1] - k[0]) * self._system.basis.extent > _PHASES).sum())
        if len(rows) <= first + 2:
            yield from self.every(rows)
            return
        x = 4 * (k - k[0]) / (k[-1] - k[0]) - 2
        wanted = np.abs(x[:, None] + 2 * np.cos(np.linspace(0, np.pi, first))).argmin(axis=0)
        known = [i for i, row in enumerate(rows.tolist()) if row in self._solved]
        samples = list(dict.fromkeys([0, len(rows) - 1, *known, *wanted.tolist(), len(rows) // 2, 1]))
        samples = _loneliest_last(x, samples[: max(len(known), first)])
        while len(samples) < min(_MOST_SAMPLES, len(rows) - 1):
            responses = self.at(rows[samples])
            weights, change, doubt = self._compare(responses, x, samples, k)
            if doubt.max() <= tolerance:
                step = max(1, _BATCH // max(responses.currents[0].size + responses.plates[0].size, 1))
                for start in range(0, len(rows), step):
                    part = slice(start, start + step)
                    yield Batch(rows[part], responses.mix(weights[part]), _GAIN * change[part])
                return
            doubt[samples] = -1
            samples.append(int(doubt.argmax()))
        for half in np.array_split(rows, 2):
            yield from self.interpolate(half, tolerance)

    def _compare(
        self, responses: Responses, x: Array, samples: list[int], k: Array
    ) -> tuple[Array, Array, Array]:
        """The interpolation's weights (F, samples), and what the last sample changes: the impedance, and at worst."""
        factor = np.asarray(np.linalg.qr(_snapshots(responses, self._on_plates).T, mode="r"))
        weights = _barycentric(factor, x, samples)
        step = weights.copy()
        step[:, :-1] -= _barycentric(factor[:, :-1], x, samples[:-1])
        admittance, shift = (np.tensordot(part, responses.admittance, 1) for part in (weights, step))
        drive = self._circuit.drive(admittance, k)
        stray = shift @ drive.openings[:, :, None]
        impedance = np.abs(stray.transpose(0, 2, 1) @ drive.adjoint).max(axis=(1, 2))
        # On a tiny antenna the interpolation's rounding alone can swamp the resistance.
        rounding = (
            _ROUNDING
            * np.abs(weights).sum(axis=1)
            * step.any(axis=1)
            * np.abs(drive.voltage * drive.current).sum(axis=1)
        )
        power = np.abs((drive.openings.conj() * stray[:, :, 0]).real.sum(axis=1)) + rounding
        power /= 2 * np.abs(drive.input_power) + 1e-300
        currents = np.linalg.norm(step @ factor.T, axis=1) / np.linalg.norm(weights @ factor.T, axis=1)
        doubt = np.max([impedance / _IMPEDANCE, currents / _CURRENTS, power / _POWER], axis=0)
        return weights, impedance, np.where(drive.input_power > 0, doubt, np.maximum(doubt, 1.0))


def _loneliest_last(x: Array, samples: list[int]) -> list[int]:
    """The last sample judges the others, and one that has a close neighbour would find no fault with them."""
    ordered = sorted(samples)
    gaps = np.diff(x[ordered])
    last = ordered.pop(1 + int(np.minimum(gaps[:-1], gaps[1:]).argmax()))
    return [*ordered, last]


def _snapshots(responses: Responses, on_plates: int) -> Array:
    """(samples, entries): the currents and the admittances, with each port's of about unit size."""
    parts = np.concatenate(
        [responses.currents, responses.plates[:, :on_plates], responses.admittance], axis=1
    )
    return (parts / np.median(np.linalg.norm(parts, axis=1), axis=0)).reshape(len(parts), -1)


def _barycentric(factor: Array, x: Array, samples: list[int]) -> Array:
    """The weight (F, samples) of each sample at each x, for snapshots whose triangular factor is given.

    Where the snapshots leave the denominator open, it stays constant: a polynomial has no false pole.
    """
    nodes, count = x[samples], len(samples)
    plain = 1 / (nodes[:, None] - nodes + np.eye(count)).prod(axis=1)
    _, sizes, rows = np.linalg.svd(factor * plain)
    sizes = np.concatenate([sizes, np.zeros(count - len(sizes))]) / sizes[0]
    denominator = rows.conj().T @ (rows.sum(axis=1) / (sizes**2 + 1e-15))
    offset = x[:, None] - nodes
    offset[samples] = 1
    weights = plain * denominator / offset
    weights[samples] = np.eye(count)
    return weights / weights.sum(axis=1, keepdims=True)
