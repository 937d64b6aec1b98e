"""Choose each span's Gauss nodes, and find the pairs of spans that are too close for them."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import MIRROR, Curves
from mom.solver.interpolation import polynomial_count
from mom.solver.symmetry import Symmetry

# The nodes interpolate the kernel, and what they miss is nearly orthogonal to a smooth current. So the
# interpolation may err by this much more than the matrix may.
_LENIENCE = 100.0
_FEWEST_NODES = 3
# A span takes so many nodes beyond its own need, if that spares near pairs. Their cost grows with the nodes in all
# and that of the far pairs with the square. So it takes fewer beyond each of these totals, which are lower over a
# ground, whose kernels are dearer.
_SPARE_NODES, _TOTALS, _TOTALS_OVER_GROUND = (7, 3, 0), (200, 3000), (100, 1000)
# A near pair is clear if each span has an ellipse of so many half lengths to itself.
_CLEAR = 1.25
_SAMPLES = np.linspace(0, 1, 5)
_BATCH = 1 << 18


@dataclass(frozen=True)
class Neighbours:
    """`nodes` (spans,) counts Gauss nodes. `pairs[0]` (2, n) lists each near (observer, source) once, and
    over a ground `pairs[1]` those whose source is an image. `sources` holds the matching curves.

    `closer` (n,) counts, for each of those pairs, the Gauss nodes that would serve it, or is 0 if it is not clear.
    """

    nodes: Array
    sources: list[Curves]
    pairs: list[Array]
    closer: list[Array]

    def of(self, curves: Curves) -> Neighbours:
        """The same nodes and pairs, for `curves` that have moved very little."""
        images = [curves.moved(MIRROR) for _ in self.sources[1:]]
        return Neighbours(self.nodes, [curves, *images], self.pairs, self.closer)

    def is_near(self, mirrored: bool) -> Array:
        """(spans, spans): the near pairs, or those with an image, in both orders."""
        near, (one, other) = np.zeros((len(self.nodes),) * 2, bool), self.pairs[mirrored]
        near[one, other] = near[other, one] = True
        return near


def find_neighbours(
    curves: Curves,
    grounded: bool,
    wavenumber: Array | float,
    accuracy: float,
    symmetry: Symmetry | None = None,
    is_rough: bool = False,
) -> Neighbours:
    """Interpolation on a span converges as the Bernstein ellipse through the nearest singularity.

    If the result `is_rough`, any span's own nodes serve for the pairs that are clear.
    """
    symmetry = symmetry or Symmetry.none(len(curves))
    allowed = min(_LENIENCE * accuracy, 0.03)
    phase = (wavenumber + curves.rate) * curves.length / 2
    own = np.maximum(polynomial_count(phase, allowed / 10), _FEWEST_NODES)
    reach = np.cosh(-math.log(allowed) / own) * curves.length / 2
    sources = [curves, curves.moved(MIRROR)] if grounded else [curves]
    nodes, needs = own.copy(), []
    spare = _SPARE_NODES[bisect_left(_TOTALS_OVER_GROUND if grounded else _TOTALS, own.sum())]
    most = own + spare * (own > _FEWEST_NODES)
    for source in sources:
        pair = _within(curves, source, reach)
        pair = pair[:, symmetry.weight(*pair) > 0]
        one, other = curves.take(pair[0]), source.take(pair[1])
        ellipse = np.stack([_ellipse(one, other), _ellipse(other, one)])
        need = np.ceil(-math.log(allowed) / np.arccosh(np.maximum(ellipse, 1 + 1e-9)))
        is_clear = ellipse.min(axis=0) >= (np.inf if curves.is_revolved else _CLEAR)
        need[:, is_clear & is_rough] = 0
        affordable = (need <= most[pair]).all(axis=0)
        np.maximum.at(nodes, pair[:, affordable], need[:, affordable].astype(np.intp))
        needs.append((pair, need, is_clear))
    nodes = symmetry.largest(nodes)
    enough = max(math.ceil(-math.log(allowed) / math.acosh(_CLEAR)), int(own.max(initial=0)))
    pairs, closer = [], []
    for pair, need, is_clear in needs:
        near = pair[:, is_near := (need > nodes[pair]).any(axis=0)]
        # The shorter span observes: the potential of the longer is the smoother along it.
        pairs.append(np.where(np.less_equal(*curves.length[near]), near, near[::-1]))
        closer.append(enough * is_clear[is_near])
    return Neighbours(nodes, sources, pairs, closer)


def _within(curves: Curves, sources: Curves, reach: Array) -> Array:
    """(2, n): the pairs i <= j of which one may come within the other's reach."""
    here, there = curves.point(curves.length / 2), sources.point(sources.length / 2)
    half = curves.length / 2
    rows = max(1, _BATCH // (len(curves) + 1))
    found = [np.zeros((2, 0), np.intp)]
    for start in range(0, len(curves), rows):
        i, j = np.s_[start : start + rows, None], np.s_[start:]
        apart2 = sum((here[axis][i] - there[axis][j]) ** 2 for axis in range(4))
        close = apart2 < np.maximum(reach[i] + half[j], half[i] + reach[j]) ** 2
        found.append(np.stack(np.nonzero(np.triu(close))) + start)
    return np.concatenate(found, axis=1)


def _ellipse(spans: Curves, others: Curves) -> Array:
    """The semi-major axis, in half lengths, of the largest ellipse round each span that clears the other."""
    start, end = spans.start[:, None], spans.end[:, None]
    nearest = others.closest(spans.point(spans.length / 2))[0]
    s = np.concatenate([_SAMPLES[:, None] * others.length, nearest[None]])
    points = others.take(np.arange(len(others))[None]).point(s)
    foci = np.sqrt(((points - start) ** 2).sum(axis=0)) + np.sqrt(((points - end) ** 2).sum(axis=0))
    return foci.min(axis=0) / spans.length
