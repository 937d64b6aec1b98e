"""How finely to solve: a first guess, and finer where the error estimate says so.

The equations cited are those of docs/error-estimate.md. The constants here set the cost of an answer. Whether
it is accepted is up to the estimate alone.
"""

from __future__ import annotations

import math

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.ports import CoaxOpening
from mom.geometry.structure import Structure
from mom.solver.fill.near_error import outer_error
from mom.solver.harmonics.selection import select
from mom.solver.limits import MOST_UNKNOWNS
from mom.solver.plates.mesh import mesh_of
from mom.solver.plates.terms import MOST_TERMS, first_series, longer_series
from mom.solver.series import testing_points
from mom.solver.spans import Spans
from mom.solver.system import Resolution

# The allowed numbers of terms. Few distinct ones keep the batches of the matrix fill large.
_LADDER = np.array([2, 3, 4, 6, 8, 10, 12, 14, 16, 20, 24, 32, 40, 48, 64, 80, 96])
# The harmonics' potential ends abruptly at a corner. More terms than this only resolve that step, which is no
# part of the antenna.
_MOST_AT_A_CORNER = 40
# The guesses are stated at this tolerance, and scaled to others by a power.
_USUAL_TOLERANCE = 1e-3

# The first guess of a span's terms, (E.8) to (E.10). benchmarks/fits/terms.py fits these.
_BASE_TERMS = 2.0  # Even a short span has a charge that varies along it.
_TERMS_PER_ROOT_PHASE = 1.2  # To follow the standing wave.
_GRADING_COST = 1 / 3  # Grading toward an end thins out the middle, where that wave is.
_TERMS_PER_SINGULARITY = 0.75  # To follow the charge at such an end.
_ARC_TERMS = 4.0  # An arc with smooth ends gets nothing for them, and yet carries the loop's resonance.
_BODY_TERMS = 3.0  # On a body of revolution the ring's radius varies too.
_FEED_TERMS = 3.0  # The frill's field falls off within a few radii.
_ANTIRESONANCE_TERMS = 1.5  # Per radian of a long fed span, whose small input current magnifies any error.
_MESH_TERMS = 2.8  # A wire inside a mesh carries a small part of the current.
_FACET_TERMS = 3.8  # A facet of a polygon that stands for a curve has hardly any charge at its bends.
_ROW_LENGTH, _ROW_EXPONENT = 16.0, 0.15  # Beyond so many resonant elements, their errors add up.
_SPARE_PER_ROOT_PHASE = 3.0  # So that the coarse series follows the standing wave too.
_MOST_SPARE = 150.0  # So many further terms in all cost about as much as another round.
_TERMS_EXPONENT = 0.15  # The growth with 1 / tolerance.
# A sweep of so many resonant elements passes their sharp resonances, and they get at least so many terms.
# Its integrals take the smaller share.
_SWEPT_ROW_SHARE = 1 / 950
_FEWEST_IN_A_ROW, _SWEPT_ROW_TERMS = 6, 20
# With fewer, the coarse series cannot follow the square-root current at a rim.
_FEWEST_AT_A_RIM = 5
# In radians: a span is short below the first, and near or past resonance above the second.
_SHORT, _RESONANT = 1.0, 2.0
# A node's turn at a bend of such a polygon: 35 degrees at most. With fewer facets, terms cost less than a round.
_LEAST_TURN, _GENTLE_TURN, _MANY_FACETS = 1e-3, 0.6, 80
# The current of a port has spread over a mesh after this many wires.
_WIRES_ROUND_A_PORT = 3

# The first guess of a modal aperture's basis functions, (E.11). benchmarks/fits/aperture_modes.py fits these.
_USUAL_MODES, _MODES_EXPONENT = 8.0, 0.18
_MOST_MODES = 60

# The integrals' relative accuracy over the tolerance. It leaves room for a resonance to magnify it, (E.7).
_QUADRATURE_SHARE = 1 / 400
_FINEST_ACCURACY = 1e-12
# With a fixed number N of terms the accuracy is N to the minus this, and never coarser than the second.
_FIXED_ORDER, _COARSEST_FIXED_ACCURACY = 6, 1e-6

# The integrals and the apertures may each take the first share of the tolerance. If not, they aim at the second.
_MAY_TAKE, _AIM_AT = 1 / 3, 1 / 6
# The same for the outer rule. Its points cost no unknowns, so it aims low.
_OUTER_MAY_TAKE, _OUTER_AIMS_AT = 1 / 6, 1 / 20
# The numbers of testing points that a span may be asked to have at least.
_POINTS = np.array([26, 32, 42, 52, 64, 84, 105, 126, 168, 210, 252])
_MODES_GROWTH = 1.5
# The spans with the least error stay as they are, as far as they hold the first share of what the series may
# err by. The others aim at the second share.
_KEPT_SHARE, _REFINED_SHARE = 1 / 2, 1 / 3

# The step to more terms, (E.12). benchmarks/fits/terms.py fits these.
_ORDER = 5.0  # A span's error falls about as this power of its terms.
_LARGEST_STEP = 2.0  # That power is not trusted further than this factor.
_SAFETY = 0.85  # Aiming short of the tolerance spares a further round.
_ROUND_DOWN = 0.95  # A need just above a rung of the ladder takes that rung.


def useful_terms(structure: Structure, spans: Spans) -> Array:
    """(spans,): the most terms that can lower the error."""
    at_a_corner = np.isin(spans.conductor, select(structure).touching)
    return np.where(at_a_corner, _MOST_AT_A_CORNER, _LADDER[-1])


def first_resolution(
    structure: Structure,
    spans: Spans,
    wavenumber: float,
    tolerance: float,
    fixed: int | None,
    is_sweep: bool = False,
) -> Resolution:
    """The resolution to try first, or the one that goes with a `fixed` number of terms."""
    plates = (
        first_series(mesh_of(structure, spans), wavenumber, tolerance, fixed) if structure.plates else None
    )
    if fixed is not None:
        accuracy = min(float(fixed) ** -_FIXED_ORDER, _COARSEST_FIXED_ACCURACY)
        return Resolution(np.full(len(spans), fixed), min(fixed, _MOST_MODES), accuracy, plates=plates)
    is_row = is_sweep and _resonant(spans, wavenumber * spans.curves.length).sum() >= _FEWEST_IN_A_ROW
    return Resolution(
        _first_terms(spans, wavenumber, tolerance, select(structure).weight[spans.conductor] > 0, is_row),
        _first_modes(structure, wavenumber, tolerance),
        tolerance * (_SWEPT_ROW_SHARE if is_row else _QUADRATURE_SHARE),
        plates=plates,
    )


def finer_resolution(
    spans: Spans,
    now: Resolution,
    every: Array,
    tolerance: float,
    most_terms: Array | int = _LADDER[-1],
    copies: float = 1.0,
) -> Resolution | None:
    """The next resolution, if one is needed and within the limits.

    `every` (frequencies, 2 spans + 2 patches + 2) holds the terms of (E.1): the error shares of each span's series,
    of each span's outer rule, of each patch's two series, of the apertures and of the integrals. The series get
    what the others leave.
    By symmetry, each unknown stands for so many `copies`.
    """
    missed = every.sum(axis=1) > tolerance
    if not missed.any():
        return None
    shares = every[missed].max(axis=0)
    on_spans, rules, on_patches = np.split(shares[:-2], [len(spans), 2 * len(spans)])
    series, apertures, integrals, plates = (
        np.concatenate([on_spans, on_patches]),
        shares[-2],
        shares[-1],
        now.plates,
    )
    terms, modes, accuracy, points, outer = now.terms, now.modes, now.accuracy, now.points, rules.sum()
    most, aim = _MAY_TAKE * tolerance, _AIM_AT * tolerance
    if integrals > most:
        accuracy, integrals = max(accuracy * aim / integrals, _FINEST_ACCURACY), aim
    if apertures > most:
        modes, apertures = min(int(_MODES_GROWTH * modes), _MOST_MODES), aim
    # A series that is too short inflates the outer rule's error, so a small excess waits for the longer one.
    may_wait = not now.points and outer < tolerance < series.sum()
    if needs_points := outer > _OUTER_MAY_TAKE * tolerance and not may_wait:
        outer = _OUTER_AIMS_AT * tolerance
    left = tolerance - integrals - apertures - min(outer, _OUTER_MAY_TAKE * tolerance)
    if series.sum() > left:
        excess = _excess(series, _SAFETY * left)
        terms = np.maximum(terms, np.minimum(_more_terms(terms, excess[: len(spans)]), most_terms))
        # What the longest series leave may already be too much, and then more terms elsewhere are in vain.
        if plates and on_patches[plates.terms.ravel() >= MOST_TERMS].sum() < tolerance:
            plates = longer_series(plates, excess[len(spans) :])
    if needs_points:
        points = _more_points(now, terms, rules, outer)
    finer = Resolution(terms, modes, accuracy, points, plates)
    is_finer = accuracy < now.accuracy or modes > now.modes or points > now.points or finer.count > now.count
    return finer if is_finer and finer.count + 2 * len(spans) <= copies * MOST_UNKNOWNS else None


def _first_terms(
    spans: Spans, wavenumber: float, tolerance: float, has_harmonics: Array, is_row: bool
) -> Array:
    """(E.9) and (E.10): the terms of each span that are enough for most antennas."""
    # The current on an arc also varies with the angle that it turns through.
    phase = (wavenumber * spans.slowness + spans.curves.rate / 2) * spans.curves.length
    terms = _terms_of_a_lone_span(spans, wavenumber, phase)
    degree, turn = spans.wiring.degree, spans.wiring.turn
    meshed = _short_between(spans, phase, degree > 2)
    faceted = _short_between(spans, phase, (degree == 2) & (turn > _LEAST_TURN) & (turn < _GENTLE_TURN))
    faceted &= faceted.sum() >= _MANY_FACETS
    terms[meshed], terms[faceted] = _MESH_TERMS, _FACET_TERMS
    resonant = _resonant(spans, phase)
    terms[resonant] *= max(resonant.sum() / _ROW_LENGTH, 1) ** _ROW_EXPONENT
    coax_fed = [step.span for step in spans.steps if step.width == 0]
    terms[coax_fed] += _FEED_TERMS + _ANTIRESONANCE_TERMS * np.maximum(phase[coax_fed] - _RESONANT, 0)
    # With harmonics a spare term is dear, and a smooth span seldom needs one.
    terms += _spare_terms(spans, phase) * ~(meshed | faceted | has_harmonics & ~spans.sharp.any(axis=0))
    if is_row:
        terms[resonant] = np.maximum(terms[resonant], _SWEPT_ROW_TERMS)
    terms *= (_USUAL_TOLERANCE / tolerance) ** _TERMS_EXPONENT
    return _up_the_ladder(np.maximum(terms, _FEWEST_AT_A_RIM * spans.edge.any(axis=0)))


def _resonant(spans: Spans, phase: Array) -> Array:
    """(spans,): the elements with two free ends that are near or past resonance."""
    return spans.wiring.free.all(axis=0) & (phase > _RESONANT)


def _terms_of_a_lone_span(spans: Spans, wavenumber: float, phase: Array) -> Array:
    """(E.8): what a span needs for its own length, ends and shape, at the usual tolerance."""
    curves = spans.curves
    # A bend, a junction or a feed counts once, and a rim twice.
    singularities = spans.sharp.sum(axis=0) + spans.edge.sum(axis=0)
    is_smooth_arc = (curves.rate > 0) & (singularities == 0)
    return (
        _BASE_TERMS
        + _TERMS_PER_ROOT_PHASE * np.sqrt(phase) * (1 + _GRADING_COST * singularities)
        + _TERMS_PER_SINGULARITY * singularities
        + _ARC_TERMS * np.minimum(wavenumber * curves.length, _SHORT) * is_smooth_arc
        + _BODY_TERMS * curves.is_revolved
    )


def _spare_terms(spans: Spans, phase: Array) -> Array:
    """S of (E.10): terms beyond the usual need, which on a small antenna cost less than the round that they spare."""
    wanted = np.maximum(1 + _SPARE_PER_ROOT_PHASE * np.sqrt(phase) - spans.edge.sum(axis=0), 0)
    return wanted * (_MOST_SPARE / max(wanted.sum(), _MOST_SPARE))


def _short_between(spans: Spans, phase: Array, is_joint: Array) -> Array:
    """(spans,): the short wires between two of the nodes that `is_joint` marks, and not near a port."""
    node = spans.wiring.node
    between = (is_joint[node] & ~spans.edge).all(axis=0) & (phase < _SHORT) & (not spans.curves.is_revolved)
    if not between.any():
        return between
    near_a_port = np.zeros(len(is_joint), bool)
    near_a_port[[step.node for step in spans.steps]] = True
    for _ in range(_WIRES_ROUND_A_PORT):
        near_a_port[node[:, near_a_port[node].any(axis=0)]] = True
    return between & ~near_a_port[node].any(axis=0)


def _first_modes(structure: Structure, wavenumber: float, tolerance: float) -> int:
    """(E.11): the basis functions of a modal aperture beyond the TEM field."""
    openings = [port.opening for port in structure.ports if isinstance(port.opening, CoaxOpening)]
    widest = max((one.outer_radius * math.sqrt(one.permittivity) for one in openings), default=0)
    for_the_rims = _USUAL_MODES * (_USUAL_TOLERANCE / tolerance) ** _MODES_EXPONENT
    return min(math.ceil(for_the_rims + wavenumber * widest), _MOST_MODES)


def _more_points(now: Resolution, terms: Array, shares: Array, allowed: float) -> int:
    """The testing points that, with the new `terms`, should bring the outer rules' `shares` below `allowed`.

    It is one number for all spans: the errors on the two sides of a joint cancel where both have the same rule.
    """
    present = outer_error(testing_points(now.terms, now.points), now.points > 0)
    expected = outer_error(testing_points(terms, _POINTS[:, None]), is_clustered=True) @ (shares / present)
    return max(int(_POINTS[min((expected > allowed).sum(), len(_POINTS) - 1)]), now.points)


def _excess(shares: Array, allowed: float) -> Array:
    """Each share over its aim, for their sum to fall below `allowed`; 0 for those that may stay as they are."""
    marked = _worst_spans(shares, _KEPT_SHARE * allowed)
    return marked * np.maximum(shares * marked.sum() / (_REFINED_SHARE * allowed), 1 + 1e-9)


def _more_terms(terms: Array, excess: Array) -> Array:
    """(E.12)."""
    step = np.minimum(excess ** (1 / _ORDER), _LARGEST_STEP)
    return np.where(excess > 0, _up_the_ladder(np.maximum(_ROUND_DOWN * step * terms, terms + 1)), terms)


def _worst_spans(shares: Array, kept: float) -> Array:
    """(spans,): all but those with the smallest `shares`, which together hold less than `kept`."""
    rising = np.sort(shares)
    first = min(int(np.searchsorted(np.cumsum(rising), kept)), len(rising) - 1)
    # Mirror images differ only by rounding, and are refined alike.
    return shares >= rising[first] * (1 - 1e-6)


def _up_the_ladder(terms: Array) -> Array:
    return _LADDER[np.minimum(np.searchsorted(_LADDER, terms), len(_LADDER) - 1)]
