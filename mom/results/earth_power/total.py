"""The share of the input power that real earth takes."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from frillsrc.arrays import Array
from mom.geometry.structure import Structure
from mom.results.earth_power.evanescent import EvanescentPower
from mom.results.earth_power.frills import frill_power
from mom.results.earth_power.propagating import propagating_power
from mom.results.far_field.power import sphere_rule
from mom.results.far_field.radiation import Radiator
from mom.solver.harmonics.selection import select
from mom.solver.harmonics.system import HarmonicSystem
from mom.solver.medium import medium_of
from mom.solver.solution import Solution

# A sweep's interpolation has converged when its last two terms are below this share of the input.
_INTERPOLATED = 1e-3
# The harmonics of a wire that is over so many of its radii above the earth lose nothing to it.
_HIGH = 100.0
_HARMONICS_ACCURACY = 1e-5


def taken_by_earth(structure: Structure, radiator: Radiator, entering: Array) -> Array:
    """(F,). `entering` is the incident plane waves less the reflected, which serves unless wires are buried."""
    solution, earth = radiator.solution, radiator.earth
    assert earth is not None
    basis, k, given = solution.basis, solution.wavenumbers, np.maximum(np.abs(radiator.input_power), 1e-300)
    if basis.spans.wiring.buried.any():
        sky = sphere_rule(radiator)
        watts = [
            propagating_power(basis, earth, k[row], current, radiator.sheets, row, sky)
            for row, current in enumerate(solution.coefficients)
        ]
        entering = watts / given
    power, crowded = (
        EvanescentPower(structure, basis, earth, float(k.max())),
        _low_harmonics(structure, solution),
    )

    def evanescent(wavenumber: float, rows: slice) -> Array:
        watts = power.at(wavenumber, solution.coefficients[rows])
        if crowded:
            watts += crowded.earth_power(wavenumber, solution.coefficients[rows], solution.harmonics[rows])
        return watts / given[rows]

    return entering + _over_sweep(evanescent, k) + frill_power(structure, solution) / given


def _low_harmonics(structure: Structure, solution: Solution) -> HarmonicSystem | None:
    """The harmonics' reactions, if any of them are close to the earth."""
    harmonics, rings = solution.harmonic_basis, solution.basis.rings
    if harmonics is None or (rings[2] > _HIGH * rings[3])[harmonics.nodes].all():
        return None
    selection, medium = select(structure), medium_of(structure)
    return HarmonicSystem(
        harmonics, selection, medium, solution.surface, solution.wavenumbers, _HARMONICS_ACCURACY
    )


def _over_sweep(share: Callable[[float, slice], Array], k: Array) -> Array:
    """Each row's `share` at its own wavenumber. That of a fixed current is smooth in k, however sharp the resonance."""
    low, width, count = np.log(k.min()), np.ptp(np.log(k)), 5
    found: dict[float, Array] = {}
    while 2 * count <= len(k):
        nodes = chebyshev.chebpts2(count).round(12)
        for x in set(nodes.tolist()) - set(found):
            found[x] = share(float(np.exp(low + width * (x + 1) / 2)), slice(None))
        terms = chebyshev.chebfit(nodes, np.array([found[x] for x in nodes.tolist()]), count - 1)
        if np.abs(terms[-2:]).max() < _INTERPOLATED:
            return chebyshev.chebval(2 * (np.log(k) - low) / width - 1, terms, tensor=False)
        count = 2 * count - 1
    return np.concatenate([share(one, slice(row, row + 1)) for row, one in enumerate(k.tolist())])
