"""Assemble the harmonics' part of the equations (H.10)."""

from __future__ import annotations

import numpy as np
from scipy.sparse import block_diag, csr_array, hstack, vstack

from frillsrc.arrays import Array
from frillsrc.ring import SINGLE_ACCURACY
from mom.solver.basis import Basis
from mom.solver.fill.neighbours import Neighbours, find_neighbours
from mom.solver.fill.wire_impedance import WireImpedance
from mom.solver.folding import Unfolded
from mom.solver.harmonics.basis import HarmonicBasis
from mom.solver.harmonics.equations import HarmonicEquations
from mom.solver.harmonics.far import FarReactions
from mom.solver.harmonics.kernels import DIPOLES, HARMONIC, KINDS, Strengths
from mom.solver.harmonics.local import BINORMAL, curvature_loss, self_impedance
from mom.solver.harmonics.near import NearReactions
from mom.solver.harmonics.operators import Factored
from mom.solver.harmonics.selection import Selection
from mom.solver.matrix import OHMS
from mom.solver.medium import Medium

# The harmonics are a small share of the matrix, so their integrals may err by that much more: within these bounds.
_SHARES = 0.005, 0.1
# A few Gauss nodes leave about this error between clear spans. Faint harmonics can bear it.
_FAINT_ERROR = 0.005


def _allowed_error(accuracy: float, share: float) -> float:
    """Where the wires' integrals are in double precision, as a derivative needs them, these stay so too."""
    return accuracy / float(np.clip(share, *_SHARES) if accuracy >= SINGLE_ACCURACY else _SHARES[1])


class HarmonicSystem:
    """The harmonics' part of the equations, with all that the wavenumbers have in common."""

    def __init__(
        self,
        harmonics: HarmonicBasis,
        selection: Selection,
        medium: Medium,
        wires: WireImpedance,
        band: Array,
        accuracy: float,
        like: HarmonicSystem | None = None,
    ) -> None:
        # The same functions, on the fewer Gauss nodes that these integrals need.
        spans = harmonics.wires.spans
        allowed = like._allowed if like else _allowed_error(accuracy, selection.share)
        self._allowed: float = allowed
        top, is_faint = band.max() * spans.slowness, selection.share * _FAINT_ERROR <= accuracy
        self._neighbours: Neighbours = (
            like._neighbours.of(spans.curves)
            if like
            else find_neighbours(spans.curves, medium.has_image, top, allowed, is_rough=is_faint)
        )
        neighbours = self._neighbours
        harmonics = harmonics.on(Basis(spans, harmonics.wires.terms, neighbours.nodes))
        self._harmonics, self._medium, self._wires = harmonics, medium, wires
        basis, count, own = harmonics.wires, len(wires.is_real), harmonics.nodes
        apart = np.ones((count, 2 * count), bool)
        apart[*selection.touching] = False
        in_air = ~(basis.spans.wiring.buried | basis.spans.wiring.lying)
        conductor, self._band = basis.spans.conductor, band
        self._reactions: list[tuple[FarReactions, NearReactions]] = []
        for is_image, (sources, near) in enumerate(zip(neighbours.sources, neighbours.pairs, strict=True)):
            counts = (
                apart[conductor][:, conductor + is_image * count] & (harmonics.weight > 0)[:, None] & in_air
            )
            is_near = np.zeros_like(counts)
            is_near[near[0], near[1]] = is_near[near[1], near[0]] = True
            pairs = np.stack(np.nonzero(counts & is_near))
            is_kept = like and like._has_the_same(harmonics, band, pairs)
            self._reactions.append(
                (
                    FarReactions(harmonics, sources, bool(is_image), counts & ~is_near, band, allowed),
                    like._reactions[is_image][1]
                    if like and is_kept
                    else NearReactions(harmonics, sources, bool(is_image), pairs, band, allowed),
                )
            )
        self._height = float(np.abs(basis.rings[2, own]).min())
        functions, uniform = harmonics.moments[:, own], hstack([basis.current[:, own], basis.charge[:, own]])
        self._testing = csr_array(block_diag([uniform, *[functions] * KINDS]))
        self._sources = csr_array(vstack([basis.current.T, basis.charge.T]))
        self._dipoles = csr_array(block_diag([functions] * DIPOLES))

    def _has_the_same(self, harmonics: HarmonicBasis, band: Array, pairs: Array) -> bool:
        """Whether its near reactions serve for these `pairs` of spans too."""
        own = self._harmonics
        return (
            np.array_equal(band, self._band)
            and np.array_equal(harmonics.weight, own.weight)
            and bool(harmonics.wires.spans.curves.equal(own.wires.spans.curves)[pairs].all())
        )

    def at(self, k: float, folding: Unfolded) -> HarmonicEquations:
        own = self_impedance(self._harmonics, self._wires, k).reshape(-1, 1)
        operators = self._operators(
            k, [Strengths(), self._image(k)], curvature_loss(self._harmonics, self._wires, k)
        )
        return HarmonicEquations(*operators, own, folding, self._allowed)

    def earth_power(self, k: float, currents: Array, amplitudes: Array) -> Array:
        """(F,): the watts that the images' loss takes from `currents` (F, unknowns) and their `amplitudes`."""
        electric, magnetic, hand = self._image(k)
        lossy = Strengths(1j * electric.imag, 1j * magnetic.imag, hand)
        of_wires, of_dipoles = self._operators(k, [None, lossy], csr_array((0, 0)))
        state = np.hstack([currents, amplitudes.reshape(len(currents), -1)]).T
        dipoles = amplitudes[:, :DIPOLES].reshape(len(currents), -1).T
        reaction = (state.conj() * of_wires.times(currents.T)).sum(axis=0)
        reaction += (currents.T.conj() * of_wires.transposed_times(state)).sum(axis=0)
        reaction += (dipoles.conj() * of_dipoles.symmetric_times(dipoles)).sum(axis=0)
        return (OHMS * reaction).real / 2

    def _operators(
        self, k: float, each: list[Strengths | None], of_curves: csr_array
    ) -> tuple[Factored, Factored]:
        """(H.4), (H.5), (H.7) and (H.8) `of_curves`, with the wires as sources, and (H.6), with the dipoles.

        The sources and their images count with `each` of two strengths, or not at all.
        """
        harmonics, count = self._harmonics, self._harmonics.wires.count
        own, nodes = len(harmonics.nodes), len(harmonics.wires.node_span)
        kernels: dict[tuple[int, int], Array] = {}
        loss = of_curves.tocoo()
        near_wires = [(count + BINORMAL * harmonics.count + loss.row, loss.col, loss.data / OHMS)]
        near_dipoles = [(loss.row[:0], loss.col[:0], loss.data[:0])]
        for strengths, (far, near) in zip(each, self._reactions, strict=False):
            if strengths is None:
                continue
            far.add_to(kernels, k, strengths)
            for row, column, (down, across, values) in near.entries(k, strengths):
                first = (row - HARMONIC) * harmonics.count
                if column < HARMONIC:
                    near_wires.append((down + (count + first) * (row >= HARMONIC), across, values))
                else:
                    near_dipoles.append(
                        (down + first, across + (column - HARMONIC) * harmonics.count, values)
                    )
        of_wires = {
            (row * own, column * nodes): part for (row, column), part in kernels.items() if column < HARMONIC
        }
        of_dipoles = {
            ((row - HARMONIC) * own, (column - HARMONIC) * own): part
            for (row, column), part in kernels.items()
            if column >= HARMONIC
        }
        return (
            Factored(self._testing, of_wires, self._sources, near_wires),
            Factored(self._dipoles, of_dipoles, self._dipoles.T, near_dipoles),
        )

    def _image(self, k: float) -> Strengths:
        """An image has the opposite charge and current."""
        return Strengths(
            -self._medium.image_strength(k), -self._medium.current_image_strength(k, self._height), -1.0
        )
