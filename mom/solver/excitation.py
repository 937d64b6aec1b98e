"""The right-hand side: each port's field for one volt, integrated against every function."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss, panel_order
from frillsrc.ring_fields import ring_e_rho, ring_e_z
from mom.problem.structure import CoaxOpening, Structure
from mom.problem.wiring import Stretch
from mom.solver.apertures import PlacedAperture, sources
from mom.solver.basis import Basis
from mom.solver.near_rule import toward

# A distant frill is a weak source, so its field may be interpolated this much worse than the accuracy.
_NODE_ERROR = 1000.0


class _FrillDrive:
    """A frill's field along every span.

    Round a wire of radius a whose axis is rho from the frill's, the mean square distance from that axis is
    rho^2 + a^2. The field is integrated along the path that this distance traces, which is exact on the
    frill's own axis and keeps the voltage round any loop through the aperture exact.
    """

    def __init__(self, basis: Basis, source: PlacedAperture, accuracy: float) -> None:
        self.source, self._accuracy = source, accuracy
        curves, frill = basis.spans.curves, source.aperture.frill
        centre = np.vstack([np.tile(source.centre[:, None], len(curves)), curves.start[3]])
        s, distance = curves.closest(centre)
        finest = 30 * accuracy * min(frill.inner_radius, frill.outer_radius - frill.inner_radius)
        distance = np.maximum(distance - frill.outer_radius, finest)
        # The Gauss nodes carry the field onto the spans that are far enough for them.
        is_near = np.arcsinh(2 * distance / curves.length) * basis.nodes < -np.log(_NODE_ERROR * accuracy)
        span, self._far = np.flatnonzero(is_near), np.flatnonzero(~is_near[basis.node_span])
        near = toward(basis, curves, span, s[span], distance[span], 2 * panel_order(accuracy))
        self._weights = basis.sample(span[near.rule.row], near.x, near.rule.weight * near.stretch).T
        self._current = basis.current
        graded = (part.reshape(4, -1) for part in np.broadcast_arrays(near.rings, near.tangents))
        rings, tangents = (
            np.hstack([part, nodes[:, self._far]])
            for part, nodes in zip(graded, (basis.rings, basis.tangents), strict=True)
        )
        across, self._z = source.local(rings[:3])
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
        """(wavenumbers, unknowns, profiles)."""
        aperture, slanted, tolerance = self.source.aperture, self._slanted, 10 * self._accuracy
        field = aperture.field(ring_e_z, self._rho, self._z, k, tolerance) * self._axial[:, None]
        if slanted.size:
            e_rho = aperture.field(ring_e_rho, self._rho[slanted], self._z[slanted], k, tolerance)
            field[:, slanted] += e_rho * self._radial[:, None]
        field, split = field.transpose(1, 0, 2).reshape(len(self._rho), -1), self._weights.shape[1]
        voltages = self._weights @ field[:split]
        if self._far.size:
            at_nodes = np.zeros((self._current.shape[1], field.shape[1]), complex)
            at_nodes[self._far] = field[split:]
            voltages += self._current @ at_nodes
        return voltages.reshape(len(voltages), len(k), -1).transpose(1, 0, 2)


class Excitation:
    """The ports of a structure and the further profiles of its apertures, as its basis sees them."""

    def __init__(
        self,
        structure: Structure,
        basis: Basis,
        apertures: list[PlacedAperture],
        accuracy: float,
    ) -> None:
        every = [pair for placed in apertures for pair in sources(placed, structure.grounded) if basis.count]
        self._drives = [(_FrillDrive(basis, source, accuracy), strength) for source, strength in every]
        self._gaps = np.zeros(
            (basis.count, len(structure.ports) + sum(one.aperture.modes for one in apertures))
        )
        self.columns = self._gaps.shape[1]
        for number, port in enumerate(structure.ports):
            if not isinstance(port.opening, CoaxOpening):
                self._gaps[:, number] = _gap(basis, structure.wiring.stretches(port, port.opening.width))

    def at(self, k: Array) -> Array:
        """The integrals of f E ds in volts, (wavenumbers, unknowns, columns)."""
        voltages = np.tile(self._gaps.astype(complex), (len(k), 1, 1))
        for drive, strength in self._drives:
            voltages[:, :, drive.source.columns] += strength * drive.at(k)
        return voltages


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
        total += basis.sample(span[:, None], x, weight * sign[:, None]).sum(axis=0)
        width += weight.sum()
    return total / width
