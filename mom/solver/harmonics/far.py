"""The harmonics' reactions that Gauss nodes carry: between distant spans, and the radiating part of any."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.solver.harmonics.basis import HarmonicBasis
from mom.solver.harmonics.congruence import classes
from mom.solver.harmonics.kernels import BATCH, HARMONIC, PairGeometry, Strengths, blocks, precision
from mom.solver.matrix import SMALL

# Up to this many pairs of nodes, their geometry is kept between frequencies.
_KEPT = 1 << 18


class FarReactions:
    """The spans with harmonics observe all `sources`, which may be images.

    `is_far` (spans, spans) marks the distant pairs. The kernels are evaluated on the distinct pairs of nodes alone,
    of which a helix has few.
    """

    def __init__(
        self,
        harmonics: HarmonicBasis,
        sources: Curves,
        is_image: bool,
        is_far: Array,
        band: Array,
        accuracy: float,
    ) -> None:
        self._accuracy, basis = accuracy, harmonics.wires
        span, own, self._has_second_order = basis.node_span, harmonics.nodes, harmonics.has_second_order
        dtype = precision(accuracy, sources.start[3]) if band.min() * basis.extent > SMALL else float
        self._complex = np.result_type(dtype, np.complex64)
        self._here, self._there = (
            harmonics.sections(span, harmonics.node_places, mirrored).astype(dtype)
            for mirrored in (False, is_image)
        )
        # Each pair of nodes, as a place in (own, nodes), copies the first that is like it.
        row = np.searchsorted(own, basis.first_node)
        corner = row[:, None] * len(span) + basis.first_node
        shift = np.zeros_like(corner)
        is_curved = basis.spans.curves.rate > 0
        pairs = np.stack(np.nonzero((is_curved & (harmonics.weight > 0))[:, None] & is_curved))
        if pairs.size:
            label = classes(harmonics, sources, is_image, pairs, is_far[*pairs], *basis.nodes[pairs])
            shift[*pairs] = corner[*pairs][np.unique(label, return_index=True)[1][label]] - corner[*pairs]
        shift = shift[span[own]][:, span]
        observer, source = np.nonzero(shift == 0)
        self._pairs, self._is_far = (own[observer], source), is_far[span[own[observer]], span[source]]
        place = (np.cumsum(shift == 0) - 1)[np.arange(shift.size).reshape(shift.shape) + shift]
        self._of_wires, self._of_dipoles = place, np.ascontiguousarray(place[:, own])
        self._batches = [slice(start, start + BATCH) for start in range(0, len(source), BATCH)]
        is_kept = len(band) > 1 and len(source) <= _KEPT
        self._kept = [self._geometry(batch) for batch in self._batches if is_kept]

    def _geometry(self, batch: slice) -> PairGeometry:
        return PairGeometry(
            self._here.take(self._pairs[0][batch]),
            self._there.take(self._pairs[1][batch]),
            self._has_second_order,
        )

    def _components(self, k: float) -> dict[int, Array]:
        """Those that do not vanish, on the distinct pairs."""
        found: dict[int, Array] = defaultdict(lambda: np.zeros(len(self._is_far), self._complex))
        for batch, geometry in zip(
            self._batches, self._kept or map(self._geometry, self._batches), strict=True
        ):
            if (is_far := self._is_far[batch]).any():
                for component, part in geometry.reactive(k, self._accuracy).items():
                    np.multiply(part, is_far, out=found[component].real[batch])
            for component, part in geometry.radiating(k).items():
                found[component].imag[batch] = part
        return found

    def add_to(self, kernels: dict[tuple[int, int], Array], k: float, strengths: Strengths) -> None:
        """Add to the `kernels` (own nodes, source nodes) by their row and column. Equal ones share their array."""
        components, radiating = self._components(k), strengths._replace(magnetic=strengths.electric)
        uses = list(zip(blocks(strengths), blocks(radiating), strict=True))
        while components:
            component, values = components.popitem()
            made: dict[tuple[complex, complex], Array] = {}
            for (row, column, factor, used), (_, _, other, _) in uses:
                if used != component:
                    continue
                if (factor, other) not in made:
                    scaled = (
                        values if factor == other == 1 else factor * values.real + 1j * other * values.imag
                    )
                    made[factor, other] = scaled.take(
                        self._of_wires if column < HARMONIC else self._of_dipoles
                    )
                kernel = made[factor, other]
                kernels[row, column] = kernels[row, column] + kernel if (row, column) in kernels else kernel
