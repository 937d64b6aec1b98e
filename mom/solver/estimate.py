"""Each span's share of the relative error of the impedance: (E.2) to (E.6) of docs/error-estimate.md.

The first two thirds of a span's basis functions are a coarser series. Its solution leaves a residual when the
integral equation is tested with the other functions, and the reaction of that residual on their currents is
what the coarse admittance lacks. A series too short to resolve the charge within a few radii of a rim, a bend
or a feed does not show it in its residual either, so each of those has a bound of its own.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.solver.basis import Basis
from mom.solver.matrix import lump

# benchmarks/fits/error_bounds.py fits these six, so that the estimate bounds the true error.
# N terms resolve detail down to this many times L / N^4 at a graded end: of a rim or a feed, and of a bend.
_RESOLUTION, _BEND_RESOLUTION = 30.0, 5.0
# The factors of the three bounds, whose forms follow from dimensions.
_RIM, _BEND, _FEED = 0.13, 1e-3, 12.0
# With no bend, junction or close neighbour, a long series errs by at most this share of its coarse one's error.
_PLAIN = 0.35

# The terms from which a series counts as long. From the second on, only the slow tail of a feed's edge is left.
_LONG, _IN_THE_TAIL = 8, 24
# A node's turn is the length of the sum of its wires' tangents: 1 at a T, which is no bend, and 2 at a hairpin.
_TURN_OF_A_TEE, _TURN_OF_A_HAIRPIN = 1.05, 2.0
# An end is fully graded where the coordinate u of the series reaches this far toward 1.
_FULLY_GRADED = 0.99


class Parts(NamedTuple):
    """The relative errors (K, spans, feeds) that (E.2), (E.4), (E.5) and (E.6) put on each feed's impedance."""

    truncation: Array
    rims: Array
    bends: Array
    feeds: Array


class Estimator:
    """The estimate for one basis. What no frequency or solution changes is worked out once."""

    def __init__(self, basis: Basis, ports: int) -> None:
        self._basis = basis
        self._truncation_weight = np.where(
            basis.spans.plain & (basis.terms >= _LONG) & (basis.terms < _IN_THE_TAIL), _PLAIN, 1.0
        )[:, None]
        self._rims = (_rim_elastance(basis) / basis.spans.permittivity)[:, None]
        self._bends = (_bend_elastance(basis) / basis.spans.permittivity)[:, None]
        self._feeds = _feed_capacitance(basis, ports) * basis.spans.permittivity[:, None]

    def shares(self, k: Array, drive: Array, residual: Array, adjoint: Array, voltages: Array) -> Array:
        """(K, spans): the sum of the `parts`, for the feed at which it is largest."""
        if not self._basis.count:
            return np.zeros((len(k), 0))
        truncation, rims, bends, feeds = self.parts(k, drive, residual, adjoint, voltages)
        return (truncation + rims + bends + feeds).max(axis=2)

    def parts(self, k: Array, drive: Array, residual: Array, adjoint: Array, voltages: Array) -> Parts:
        """The parts at the wavenumbers `k` (K,). Each counts in magnitude, so that none hides another.

        `drive` (K, unknowns) holds the solution's coefficients, and `residual` (K, higher terms) the coarse
        solution's residual. `adjoint` (K, unknowns, feeds) holds the currents whose reaction with a residual is
        the relative change of each feed's impedance, and `voltages` (K, ports, feeds) the products of the
        solution's and the adjoint's port voltages.
        """
        wavenumber = k[:, None, None]
        charges = self._charges(np.concatenate([drive[:, :, None], adjoint], axis=2))
        charge_products = charges[:, :, :1] * charges[:, :, 1:] / wavenumber
        return Parts(
            truncation=self._truncation_weight * self._reaction(residual, adjoint),
            rims=self._rims * charge_products,
            bends=self._bends * charge_products,
            feeds=wavenumber * (self._feeds @ np.abs(voltages)),
        )

    def _reaction(self, residual: Array, adjoint: Array) -> Array:
        """(E.2), (K, spans, feeds): the residual's reaction on the adjoint's higher terms, span by span."""
        each_function = adjoint[:, self._basis.coarse_count :] * residual[:, :, None]
        return np.abs(np.add.reduceat(each_function, self._basis.first_higher, axis=1))

    def _charges(self, currents: Array) -> Array:
        """(K, spans, n): the integral of |dI/ds| over each span, for `currents` (K, unknowns, n)."""
        basis, columns = self._basis, currents.transpose(1, 0, 2)
        at_nodes = np.abs(lump(basis.charge.T, columns.reshape(basis.count, -1)))
        return np.add.reduceat(at_nodes, basis.first_node).reshape(-1, *columns.shape[1:]).transpose(1, 0, 2)


def _sizes(basis: Basis) -> tuple[Array, Array, Array]:
    """The length L, the radius a and N^4 of each span. Near a graded end, distance goes as a fourth power."""
    spans = basis.spans
    return spans.curves.length, spans.wiring.points[3].max(axis=0), basis.terms.astype(float) ** 4


def _unresolved(length: Array, fourth_power: Array, detail: Array | float) -> Array:
    """(E.3): the share of a span's charge that its series misses, at an end with a feature of size `detail`."""
    return np.minimum(1, _RESOLUTION * length / (detail * fourth_power)) / fourth_power


def _rim_elastance(basis: Basis) -> Array:
    """(E.4), (spans,): the error in 1 / (c C), in ohms per metre, from the charge at a tube's open rims."""
    length, radius, fourth_power = _sizes(basis)
    rims = (basis.spans.wiring.free & basis.spans.edge).sum(axis=0)
    return _RIM * FREE_SPACE_IMPEDANCE * rims * _unresolved(length, fourth_power, radius) / length


def _bend_elastance(basis: Basis) -> Array:
    """(E.5), (spans,): the same from the charge within a radius of each bend, until the series resolves it."""
    length, radius, fourth_power = _sizes(basis)
    wiring, coordinate = basis.spans.wiring, basis.coordinate
    is_bend = (wiring.degree == 2) | ((wiring.degree > 2) & (wiring.turn > _TURN_OF_A_TEE))
    turn = np.where(is_bend & ~wiring.earthed, np.minimum(wiring.turn, _TURN_OF_A_HAIRPIN), 0)[wiring.node]
    is_graded = coordinate.half + np.outer([-1, 1], coordinate.middle) > _FULLY_GRADED
    missed = np.where(is_graded, np.minimum(1, _BEND_RESOLUTION * length / (radius * fourth_power)), 1)
    both_ends = (turn**3 * missed).sum(axis=0)
    return _BEND * FREE_SPACE_IMPEDANCE * both_ends * np.minimum(radius, length) / length**2


def _feed_capacitance(basis: Basis, ports: int) -> Array:
    """(E.6), (spans, ports): the error in c C, in siemens times metres, from the charge next to each port."""
    length, radius, fourth_power = _sizes(basis)
    missed = np.zeros((len(length), ports))
    for step in basis.spans.steps:
        span = step.span
        capacitance = length[span] / (FREE_SPACE_IMPEDANCE * np.log1p(length[span] / radius[span]))
        share = _unresolved(length[span], fourth_power[span], max(step.width, radius[span]))
        missed[span, step.port] += _FEED * step.share**2 * capacitance * share
    return missed
