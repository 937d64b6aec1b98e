"""Assemble and solve the equations of one basis, at any wavenumber of its band."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.problem.structure import Structure
from mom.problem.wiring import Wiring
from mom.solver.basis import Basis
from mom.solver.estimate import Estimator
from mom.solver.excitation import Excitation
from mom.solver.far import FarField
from mom.solver.near import NearBlocks
from mom.solver.neighbours import find_neighbours
from mom.solver.spans import Spans, voltage_steps
from mom.solver.surface import Surface

# The equations are divided by this, which leaves the reactive part of the matrix real.
_UNIT = 1j * FREE_SPACE_IMPEDANCE / (4 * np.pi)


@dataclass(frozen=True)
class Responses:
    """What one volt at each port does, with the others shorted. The first axis is the wavenumber.

    `currents` (K, unknowns, ports) holds the series' coefficients and `admittance` (K, ports, ports) the
    currents into the ports. `residual` (K, higher terms, ports) is the voltage that the coarse series leaves
    unmatched on the higher terms.
    """

    admittance: Array
    currents: Array
    residual: Array


class System:
    """Everything about a structure and its basis that the wavenumbers of `band` have in common."""

    def __init__(
        self, structure: Structure, wiring: Wiring, spans: Spans, terms: Array, band: Array, accuracy: float
    ) -> None:
        neighbours = find_neighbours(spans.curves, structure.grounded, band.max(), accuracy)
        self.accuracy = accuracy
        self.basis = basis = Basis(spans, terms, neighbours.nodes)
        self.excitation = Excitation(structure, wiring, basis, accuracy)
        self.estimator = Estimator(basis, voltage_steps(structure, wiring, spans), len(structure.ports))
        self.surface = Surface(structure)
        self._far = FarField(basis, neighbours, accuracy)
        self._near = [
            (-1 if image else 1, NearBlocks(basis, sources, pairs, band, accuracy))
            for image, (sources, pairs) in enumerate(zip(neighbours.sources, neighbours.pairs, strict=True))
            if pairs.size
        ]
        self._joints = _kirchhoff(basis)

    def solve(self, wavenumbers: Array) -> Responses:
        voltages = self.excitation.at(wavenumbers)
        split = self.basis.coarse_count
        currents, residual = np.empty_like(voltages), np.empty_like(voltages[:, split:])
        for i, k in enumerate(wavenumbers):
            matrix, right = self._matrix(k), voltages[i] / _UNIT
            currents[i] = np.linalg.solve(matrix, right)
            coarse = np.linalg.solve(matrix[:split, :split], right[:split])
            residual[i] = (right[split:] - matrix[split:, :split] @ coarse) * _UNIT
        admittance = voltages.transpose(0, 2, 1) @ currents + self.excitation.direct_admittance(wavenumbers)
        return Responses(admittance, currents, residual)

    def stored(self, wavenumber: float, currents: Array) -> float:
        """The inductive plus the capacitive power of some currents: the scale of the quadrature's error."""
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


def _kirchhoff(basis: Basis) -> tuple[Array, Array, Array]:
    """(function, joint, sign): the current that each function brings to each joint.

    As a column this is the joint's potential at the end of the span, and as a row Kirchhoff's current law.
    """
    function = np.concatenate([basis.index[:, 0], basis.index[:, 0], basis.index[:, 1]])
    joint = np.concatenate([basis.potential[0], basis.potential[1], basis.potential[1]])
    sign = np.repeat([-1.0, 1.0, 1.0], len(basis.spans))
    keep = (function >= 0) & (joint >= 0)
    return function[keep], joint[keep], sign[keep]
