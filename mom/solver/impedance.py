"""The impedance matrix (4.2) of a basis in a medium, at any wavenumber of a band, folded by (15.1)."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.annuli import Annuli
from mom.solver.basis import Basis
from mom.solver.fill.far import FarInteractions
from mom.solver.fill.listed import ListedInteractions, NodePairs
from mom.solver.fill.near import NearInteractions
from mom.solver.fill.near_error import NearError
from mom.solver.fill.neighbours import Neighbours
from mom.solver.fill.wire_impedance import WireImpedance
from mom.solver.folding import Unfolded
from mom.solver.matrix import OHMS, ImpedanceMatrix, SparseBlock, added
from mom.solver.medium import Medium, RealGround
from mom.solver.radius_steps import StepImpedance
from mom.solver.symmetry import Symmetry


class MatrixFill:
    """Keeps whatever the wavenumbers of `band` have in common. A `dense` matrix is one that will be formed.

    A fill that is `like` another takes from it the near blocks of the spans that have not moved.
    """

    def __init__(
        self,
        basis: Basis,
        neighbours: Neighbours,
        symmetry: Symmetry,
        folding: Unfolded,
        medium: Medium,
        wires: WireImpedance,
        band: Array,
        accuracy: float,
        dense: bool,
        like: MatrixFill | None = None,
    ) -> None:
        self._band: Array = band
        self._near: list[_NearPart] = []
        earlier = iter(like._near if like and np.array_equal(band, like._band) else ())
        self._basis, self._medium, self._wires, top = basis, medium, wires, float(band.max())
        self._folding = folding
        nodes = NodePairs(basis, symmetry) if isinstance(medium, RealGround) or symmetry.is_turn else None
        self._far = (
            ListedInteractions(basis, neighbours, nodes, accuracy)
            if nodes
            else FarInteractions(basis, neighbours, symmetry, folding, accuracy, dense)
        )
        buried = basis.spans.wiring.buried.astype(np.int8)
        for mirrored, sources in enumerate(neighbours.sources):
            pairs, closer = neighbours.pairs[mirrored], neighbours.closer[mirrored]
            if mirrored:  # A wire has no image as seen from the other side of the surface.
                is_seen = np.equal(*buried[pairs])
                pairs, closer = pairs[:, is_seen], closer[is_seen]
            if pairs.size:
                before = next(earlier, None)
                kept = before.near.after_lone_motion(basis, sources) if before else None
                near = kept or NearInteractions(basis, sources, pairs, closer, band, accuracy)
                one, other = basis.span[near.row], basis.span[near.column]
                sides = buried[one] + buried[other] if buried.any() else np.zeros(1, np.intp)
                copies: Array = np.ones(1)
                if symmetry.order > 1:
                    table = np.zeros((len(basis.spans),) * 2, np.float32)
                    table[pairs[0], pairs[1]] = table[pairs[1], pairs[0]] = symmetry.weight(*pairs)
                    copies = table[one, other]
                self._near.append(_NearPart(near, mirrored, sides, copies, folding))
        strengths = medium.strengths(top)
        self.error = NearError(basis, [(part.factors(strengths), part.near) for part in self._near], accuracy)
        self._corrections = medium.corrections(basis, neighbours, nodes, symmetry, top, accuracy)
        if faces := Annuli.of(basis.spans.wiring):
            self._corrections.append(StepImpedance(basis, faces, medium.permittivity_below).at)

    def at(self, k: float) -> ImpedanceMatrix:
        far, wires, strengths = self._far, self._wires, self._medium.strengths(k)
        local = [part.at(k, strengths) for part in self._near]
        if not wires.is_perfect:
            row, column, overlap, conductor = self._overlaps
            local.append((row, column, overlap * (wires.impedance(k) / OHMS)[conductor]))
        if wires.elastance.any():
            row, column, overlap, conductor = self._slope_overlaps
            local.append((row, column, -2 / k * overlap * wires.elastance[conductor]))
        parts = [correction(k) for correction in self._corrections]
        if isinstance(far, ListedInteractions):
            couplings = []
            parts = [added([ImpedanceMatrix(far.couplings(k, strengths), []), *parts])]
        else:
            couplings = far.couplings(k)
        for part in map(self._folding.matrix, parts):
            couplings += part.couplings
            local += part.local
        return ImpedanceMatrix(couplings, local)

    def near_charges(self, k: float) -> SparseBlock:
        """The scalar potential's integrals between near spans, which rule the higher terms."""
        part = self._near[0]
        return part.pattern.block(part.near.at(k)[1] * part.copies)

    @cached_property
    def _overlaps(self) -> tuple[Array, ...]:
        return self._folded(*self._basis.overlaps)

    @cached_property
    def _slope_overlaps(self) -> tuple[Array, ...]:
        return self._folded(*self._basis.slope_overlaps)

    def _folded(self, row: Array, column: Array, values: Array) -> tuple[Array, ...]:
        """The folded block, and the conductor of each of its entries."""
        pattern = self._folding.pattern(row, column)
        return *pattern.block(values), self._basis.conductor[row[pattern.source]]


class _NearPart:
    """The `near` pairs of spans, or those with an image. For each entry, or for all alike: how many of its two
    spans are buried (`sides`), and for how many `copies` it stands."""

    def __init__(
        self, near: NearInteractions, mirrored: int, sides: Array, copies: Array, folding: Unfolded
    ) -> None:
        self.near, self.copies, self._mirrored, self._sides = near, copies, mirrored, sides
        self.pattern = pattern = folding.pattern(near.row, near.column)
        self._folded_sides, copies = (
            part[pattern.source] if len(part) > 1 else part for part in (sides, copies)
        )
        self._weight = pattern.weight * copies

    def factors(self, strengths: Array) -> Array:
        """(2, entries): the factors on the two integrals."""
        return strengths[self._mirrored][:, self._sides] * self.copies

    def at(self, k: float, strengths: Array) -> SparseBlock:
        pattern, (of_current, of_charge) = self.pattern, strengths[self._mirrored][:, self._folded_sides]
        vector, scalar = self.near.at(k, pattern.source)
        return pattern.row, pattern.column, (k * of_current * vector - of_charge / k * scalar) * self._weight
