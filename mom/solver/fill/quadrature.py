"""Quadrature rules on spans, graded toward the kernel's singularity."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import GradedRule, graded, panel_order
from mom.geometry.curves import Curves
from mom.solver import series
from mom.solver.basis import Basis

# Radians of the highest cosine across one unit of the rule's stretched variable.
_PHASE_PER_PANEL = 3.0
# The widest panel in x, which runs from -1 to 1.
_WIDEST = 0.9
# Beyond this many terms the cosines crowd so much at the ends that the panels must shrink faster.
_CROWDED = 12
# With the kernel's logarithm taken out, a first panel of this share of the radius times the cube root of the
# accuracy errs by less than the accuracy.
_FIRST_PANEL = 50.0
# The potential of a passing wire is singular within two steps of the outer rule where the squared distances at the
# points on either side of the closest add up to this many times its own.
_SHARP_DIP = 2.5


@dataclass(frozen=True)
class NearRule:
    """Nodes (order, panels) for a set of integrals in x: their x, ds/dx, rings and tangents (4, ...)."""

    rule: GradedRule
    x: Array
    stretch: Array
    rings: Array
    tangents: Array


def toward(
    basis: Basis,
    curves: Curves,
    span: Array,
    s: Array,
    distance: Array,
    order: int,
    most_terms: float = np.inf,
) -> NearRule:
    """A rule on each of curves[span], for a singularity `distance` away from arc length s, and up to `most_terms`."""
    centre, before, after = basis.coordinate.take(span).inverse(np.stack([s, s - distance, s + distance]))
    length = curves.length[span]
    scale = np.minimum(
        np.where(s > distance, centre - before, 2), np.where(s + distance < length, after - centre, 2)
    )
    # The coordinate is quadratic at the ends, which brings a singularity there closer to the real axis.
    scale = np.where(np.minimum(s, length - s) < distance, scale / 2, scale)
    terms = np.minimum(basis.terms[span], most_terms)
    widest = np.minimum(_PHASE_PER_PANEL / terms * np.minimum(_CROWDED / terms, 1) ** 0.75, _WIDEST)
    rule = graded(1 + centre, 1 - centre, np.maximum(scale, 1e-14), widest, order)
    x = centre[rule.row] + rule.offset
    owner = span[rule.row]
    along, stretch = basis.coordinate.take(owner).length(x)
    on = curves.take(owner[None])
    rings = on.point(along)
    np.abs(rings[3], out=rings[3])  # Rounding can carry a ring across the axis.
    return NearRule(rule, x, stretch, rings, on.tangent(along))


@dataclass(frozen=True)
class PairRule:
    """A rule for the double integrals of (4.2) over some pairs of spans.

    The outer integral has the testing points `x` with `weight` (pairs, most points), which is 0 beyond a pair's own.
    Pair after pair, the points with a weight have `rings` and `tangents` (4, points), and ds/dx in `stretch`. Each
    has an `inner` rule on the source span, whose first panel is `finest` metres long if the point `is_on` that span.
    `distance` (points,) is how far each is from its source, with the `lift` of (5.6) where that is a wire it crosses.
    """

    x: Array
    weight: Array
    rings: Array
    tangents: Array
    stretch: Array
    inner: NearRule
    is_on: Array
    finest: Array
    distance: Array
    lift: Array

    @property
    def is_crossed(self) -> Array:
        """(pairs,): whether the source passes by so closely that it may slip between the testing points."""
        squared = np.full(self.x.shape, np.nan)
        squared[self.weight > 0] = np.where(self.is_on, np.nan, self.distance**2)
        before, here, after = squared[:, :-2], squared[:, 1:-1], squared[:, 2:]
        return ((here <= np.minimum(before, after)) & (before + after > _SHARP_DIP * here)).any(axis=1)


def pair_rule(
    basis: Basis, sources: Curves, observer: Array, source: Array, points: Array, accuracy: float
) -> PairRule:
    """The rule for the spans `observer` and the curves `sources[source]`, with each pair's testing `points`."""
    x, weight = np.zeros((2, len(points), points.max()))
    for count in set(points.tolist()):
        chosen = points == count
        x[chosen, :count], weight[chosen, :count] = series.outer_rule(count, basis.is_clustered)
    owner, span = np.repeat(observer, points), np.repeat(source, points)
    s, stretch = basis.coordinate.take(owner).length(x[weight > 0])
    seen_from, terms = basis.spans.curves.take(owner), np.maximum(basis.terms[owner], basis.terms[span])
    rings, tangents = seen_from.point(s), seen_from.tangent(s)
    rings[3] = np.maximum(rings[3], 1e-13 * seen_from.length)
    closest, distance = sources.take(span).closest(rings)
    lift = np.repeat(basis.spans.crossings.lift(observer, source) * (sources is basis.spans.curves), points)
    distance = np.hypot(distance, lift)
    length = sources.length[span]
    from_end = np.maximum(np.minimum(s, seen_from.length - s), 1e-9 * length)
    detail = np.minimum(np.minimum(rings[3], length / (4 * terms)), from_end)
    finest = min(_FIRST_PANEL * accuracy ** (1 / 3), 0.5) * detail
    is_on = distance < 1e-3 * finest
    inner = toward(basis, sources, span, closest, np.where(is_on, finest, distance), panel_order(accuracy))
    return PairRule(x, weight, rings, tangents, stretch, inner, is_on, finest, distance, lift)
