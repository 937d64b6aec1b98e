"""Assemble and solve the equations of one basis, at any wavenumber of its band."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.problem.structure import Structure
from mom.solver.apertures import DirectAdmittance, place_apertures
from mom.solver.basis import Basis
from mom.solver.estimate import Estimator
from mom.solver.excitation import Excitation
from mom.solver.far import FarField
from mom.solver.near import NearBlocks
from mom.solver.neighbours import find_neighbours
from mom.solver.spans import Spans
from mom.solver.surface import Surface

# The equations are divided by this, which leaves the reactive part of the matrix real.
_UNIT = 1j * FREE_SPACE_IMPEDANCE / (4 * np.pi)


@dataclass(frozen=True)
class Responses:
    """What one volt at each port does, with the others shorted. The first axis is the wavenumber.

    `currents` (K, unknowns, ports) holds the series' coefficients and `admittance` (K, ports, ports) the
    currents into the ports. `residual` (K, higher terms, ports) is the voltage that the coarse series leaves
    unmatched on the higher terms. `voltages` (K, columns, ports) are those of the ports and then of the
    apertures' further profiles, and `truncation` is the change in admittance without the last third of these.
    """

    admittance: Array
    currents: Array
    residual: Array
    voltages: Array
    truncation: Array


@dataclass(frozen=True)
class Resolution:
    """The terms (spans,) of the series, the profiles of a modal aperture, and the integrals' relative accuracy."""

    terms: Array
    modes: int
    accuracy: float


class System:
    """Everything about a structure and its basis that the wavenumbers of `band` have in common."""

    def __init__(self, structure: Structure, spans: Spans, resolution: Resolution, band: Array) -> None:
        self.resolution, accuracy = resolution, resolution.accuracy
        neighbours = find_neighbours(spans.curves, structure.grounded, band.max(), accuracy)
        self.basis = basis = Basis(spans, resolution.terms, neighbours.nodes)
        self.apertures = place_apertures(structure, resolution.modes)
        self._ports = len(structure.ports)
        self._excitation = Excitation(structure, basis, self.apertures, accuracy)
        self._direct = DirectAdmittance(self.apertures, structure.grounded, band.max(), accuracy)
        self.estimator = Estimator(basis, len(structure.ports))
        self.surface = Surface(structure)
        self._far = FarField(basis, neighbours, accuracy)
        self._near = [
            (-1 if image else 1, NearBlocks(basis, sources, pairs, band, accuracy))
            for image, (sources, pairs) in enumerate(zip(neighbours.sources, neighbours.pairs, strict=True))
            if pairs.size
        ]
        self._joints = _kirchhoff(basis)

    def solve(self, wavenumbers: Array) -> Responses:
        voltages = self._excitation.at(wavenumbers)
        split = self.basis.coarse_count
        currents, residual = np.empty_like(voltages), np.empty_like(voltages[:, split:])
        for i, k in enumerate(wavenumbers):
            matrix, right = self._matrix(k), voltages[i] / _UNIT
            currents[i] = np.linalg.solve(matrix, right)
            coarse = np.linalg.solve(matrix[:split, :split], right[:split])
            residual[i] = (right[split:] - matrix[split:, :split] @ coarse) * _UNIT
        admittance = voltages.transpose(0, 2, 1) @ currents + self._direct.at(wavenumbers, voltages.shape[2])
        if admittance.shape[1] == self._ports:
            identity = np.broadcast_to(np.eye(self._ports), admittance.shape)
            return Responses(admittance, currents, residual, identity, 0 * admittance)
        modes = self.resolution.modes
        further = [one.columns[1:] for one in self.apertures if one.aperture.modes]
        spread, fewer = (
            _settle(admittance, self._ports, np.ravel([c[:count] for c in further]))
            for count in (modes, 2 * modes // 3)
        )
        into_ports = admittance[:, : self._ports]
        return Responses(
            into_ports @ spread, currents @ spread, residual @ spread, spread, into_ports @ (spread - fewer)
        )

    def stored(self, wavenumber: float, currents: Array) -> float:
        """The inductive plus the capacitive power of some currents: the scale of the quadrature's error."""
        if not self._near:
            return 0.0
        near = self._near[0][1]
        vector, scalar = near.at(wavenumber)
        products = (currents[near.row].conj() * currents[near.column]).real
        return float(abs(_UNIT) * (abs(products @ vector) * wavenumber + abs(products @ scalar) / wavenumber))

    def _matrix(self, k: float) -> Array:
        matrix = self._far.matrix(k)
        for sign, near in self._near:
            vector, scalar = near.at(k)
            matrix[near.row, near.column] += sign * (k * vector - scalar / k)
        if not self.surface.is_perfect:
            row, column, overlap = self.basis.overlaps
            matrix[row, column] += overlap * self.surface.impedance(k)[self.basis.conductor[row]] / _UNIT
        function, joint, flow = self._joints
        np.add.at(matrix, (function, joint), flow)
        np.add.at(matrix, (joint, function), flow)
        return matrix


def _settle(admittance: Array, ports: int, free: Array) -> Array:
    """The voltages (K, columns, ports) at which no current flows into the columns `free`: H_phi is continuous."""
    voltages = np.zeros((*admittance.shape[:2], ports), complex)
    voltages[:, :ports] = np.eye(ports)
    voltages[:, free] = -np.linalg.solve(admittance[:, free[:, None], free], admittance[:, free, :ports])
    return voltages


def _kirchhoff(basis: Basis) -> tuple[Array, Array, Array]:
    """(function, joint, sign): the current that each function brings to each joint.

    As a column this is the joint's potential at the end of the span, and as a row Kirchhoff's current law.
    """
    function = np.concatenate([basis.index[:, 0], basis.index[:, 0], basis.index[:, 1]])
    joint = np.concatenate([basis.potential[0], basis.potential[1], basis.potential[1]])
    sign = np.repeat([-1.0, 1.0, 1.0], len(basis.spans))
    keep = (function >= 0) & (joint >= 0)
    return function[keep], joint[keep], sign[keep]
