"""The right-hand side: each port's field for one volt, integrated against every function."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc import Frill
from frillsrc.arrays import Array
from frillsrc.quadrature import gauss, panel_order
from frillsrc.ring_fields import ring_e_rho
from mom.problem.structure import CoaxOpening, Structure
from mom.problem.wiring import Stretch, Wiring
from mom.solver.basis import Basis
from mom.solver.near_rule import toward


@dataclass(frozen=True)
class PlacedFrill:
    """The frill of a port, with its centre and axis (3,)."""

    port: int
    frill: Frill
    centre: Array
    axis: Array


def place_frills(structure: Structure, wiring: Wiring) -> list[PlacedFrill]:
    """The frill of each coax port."""
    placed = []
    for number, port in enumerate(structure.ports):
        if isinstance(port.opening, CoaxOpening):
            ring, axis = wiring.frame(port)
            placed.append(PlacedFrill(number, Frill(ring[3], port.opening.outer_radius), ring[:3], axis))
    return placed


class _FrillDrive:
    """A frill's field along every span.

    Round a wire of radius a whose axis is rho from the frill's, the mean square distance from that axis is
    rho^2 + a^2. The field is integrated along the path that this distance traces, which is exact on the
    frill's own axis and keeps the voltage round any loop through the aperture exact.
    """

    def __init__(self, basis: Basis, source: PlacedFrill, accuracy: float) -> None:
        self.source, self._accuracy = source, accuracy
        curves, frill = basis.spans.curves, source.frill
        span = np.arange(len(curves))
        centre = np.vstack([np.tile(source.centre[:, None], len(curves)), curves.start[3]])
        s, distance = curves.closest(centre)
        finest = 30 * accuracy * min(frill.inner_radius, frill.outer_radius - frill.inner_radius)
        near = toward(
            basis,
            curves,
            span,
            s,
            np.maximum(distance - frill.outer_radius, finest),
            2 * panel_order(accuracy),
        )
        self._weights = basis.sample(near.rule.row, near.x, near.rule.weight * near.stretch)[0]
        rings = near.rings.reshape(4, -1)
        tangents = np.broadcast_to(near.tangents, near.rings.shape).reshape(4, -1)
        offset = rings[:3] - source.centre[:, None]
        self._z = source.axis @ offset
        across = offset - source.axis[:, None] * self._z
        self._rho = np.sqrt((across**2).sum(axis=0) + rings[3] ** 2)
        self._z += np.copysign(1e-6 * finest, self._z)
        self._axial = source.axis @ tangents[:3]
        radial = ((across * tangents[:3]).sum(axis=0) + rings[3] * tangents[3]) / self._rho
        # E_rho is dear, so it is left out where even its static bound adds nothing.
        reach = np.hypot(self._rho, self._z) + frill.outer_radius
        bound = np.abs(radial) * (frill.outer_radius / reach) ** 2
        self._slanted = np.flatnonzero(bound > 1e-3 * accuracy)
        self._radial = radial[self._slanted]

    def at(self, k: Array) -> Array:
        """(wavenumbers, unknowns)."""
        frill, slanted = self.source.frill, self._slanted
        field = frill.rim_e_z(self._rho, self._z, k, self._accuracy / 10) * self._axial
        e_rho = frill.superpose(ring_e_rho, self._rho[slanted], self._z[slanted], k, 10 * self._accuracy)
        field[:, slanted] += e_rho * self._radial
        return (self._weights @ field.T).T


class Excitation:
    """The ports of a structure, as its basis sees them."""

    def __init__(self, structure: Structure, wiring: Wiring, basis: Basis, accuracy: float) -> None:
        self.frills = place_frills(structure, wiring)
        self._strength = 2 if structure.grounded else 1
        self._drives = [_FrillDrive(basis, frill, accuracy) for frill in self.frills]
        self._gaps = np.zeros((basis.count, len(structure.ports)))
        for number, port in enumerate(structure.ports):
            if not isinstance(port.opening, CoaxOpening):
                self._gaps[:, number] = _gap(basis, wiring.stretches(port, port.opening.width))

    def at(self, k: Array) -> Array:
        """The integrals of f E ds in volts, (wavenumbers, unknowns, ports)."""
        voltages = np.tile(self._gaps.astype(complex), (len(k), 1, 1))
        for drive in self._drives:
            voltages[:, :, drive.source.port] += self._strength * drive.at(k)
        return voltages

    def direct_admittance(self, k: Array) -> Array:
        """What the frills draw without any wire, (wavenumbers, ports, ports)."""
        admittance = np.zeros((len(k), *[self._gaps.shape[1]] * 2), complex)
        for source in self.frills:
            admittance[:, source.port, source.port] = self._strength * source.frill.admittance(k)
        return admittance


def _gap(basis: Basis, stretches: list[Stretch]) -> Array:
    """The mean of each function over the stretches."""
    spans, total, width = basis.spans, np.zeros(basis.count), 0.0
    for stretch in stretches:
        low, high = sorted((stretch.first, stretch.last))
        covered = np.clip(spans.bounds, low, high)
        span = np.flatnonzero((spans.conductor == stretch.conductor) & (covered[0] != covered[1]))
        first, last = basis.coordinate.take(span).inverse(np.abs(covered[:, span] - spans.bounds[0, span]))
        nodes, weights = gauss(int(basis.terms[span].max()) // 2 + 2)
        x = first[:, None] + (last - first)[:, None] * nodes
        weight = basis.coordinate.take(span[:, None]).length(x)[1] * (last - first)[:, None] * weights
        sign = np.sign((stretch.last - stretch.first) * (spans.bounds[1, span] - spans.bounds[0, span]))
        total += basis.sample(span, x, weight * sign[:, None])[0].sum(axis=1)
        width += weight.sum()
    return total / width
