"""How many terms each patch takes: a first guess, and more where the error estimate says so."""

from __future__ import annotations

import math

import numpy as np

from frillsrc.arrays import Array
from mom.solver.plates.basis import PlateSeries
from mom.solver.plates.mesh import Mesh

FEWEST_TERMS, MOST_TERMS = 2, 14
# The first guess (F.11), at the usual tolerance: for any patch, for each radian along it, for each graded end, and for
# each unit of the logarithm of a ring's radii.
_BASE, _PER_RADIAN, _PER_END, _PER_SPREAD = 3.3, 0.42, 0.5, 0.3
# Round a foot the current is nearly even. Among so many patches, each carries little of it. Both take the lower base.
_LOW_BASE, _MANY = 2.0, 120
# With fewer terms than the first, the estimate sees no even one, and so nothing on an axis of symmetry. A ring has so
# many if it reaches beyond the second share of its foot's widest.
_BOTH_PARITIES, _WIDE = 3, 0.3
_USUAL_TOLERANCE, _EXPONENT = 1e-2, 0.09
# A patch's error falls about as this power of its terms, which grow by at most so many in a round.
_ORDER, _LARGEST_STEP = 5.0, 3


def first_series(mesh: Mesh, wavenumber: float, tolerance: float, fixed: int | None) -> PlateSeries:
    """The guess for a `tolerance`, or else a `fixed` number of terms."""
    lengths, ends, spread = (
        np.array([getattr(patch, name) for patch in mesh.patches])
        for name in ("lengths", "graded_ends", "spread")
    )
    is_round = np.array([[False, patch.outer.centre is not None] for patch in mesh.patches])
    terms = np.where(is_round | (len(mesh.patches) > _MANY), _LOW_BASE, _BASE)
    terms += _PER_RADIAN * wavenumber * lengths + _PER_END * ends + _PER_SPREAD * np.outer(spread, [1, 0])
    terms *= (_USUAL_TOLERANCE / tolerance) ** _EXPONENT
    terms[:, 1] = np.maximum(terms[:, 1], _BOTH_PARITIES * _is_wide_ring(mesh))
    terms = np.full(terms.shape, fixed) if fixed else terms
    return PlateSeries(mesh, np.clip(np.rint(terms), FEWEST_TERMS, MOST_TERMS).astype(np.intp))


def _is_wide_ring(mesh: Mesh) -> Array:
    """(patches,): the round ones that reach far enough from their foot for the current to vary round them."""
    rails = [patch.outer for patch in mesh.patches]
    radii = np.array([0.0 if rail.centre is None else math.dist(rail.start, rail.centre) for rail in rails])
    foot = np.unique(
        [np.zeros(3) if rail.centre is None else rail.centre for rail in rails], axis=0, return_inverse=True
    )[1].ravel()
    widest = np.zeros(len(rails))
    np.maximum.at(widest, foot, radii)
    return radii > _WIDE * widest[foot]


def longer_series(now: PlateSeries, excess: Array) -> PlateSeries:
    """With more terms where the error (2 patches,) is in `excess` of its aim by a factor over 1."""
    excess = excess.reshape(now.terms.shape)
    step = np.clip(np.ceil(now.terms * (excess ** (1 / _ORDER) - 1)), 0, _LARGEST_STEP).astype(np.intp)
    return PlateSeries(now.mesh, np.minimum(now.terms + step, MOST_TERMS))
