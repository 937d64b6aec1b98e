"""The single integral (5.5) of a straight wire with free ends, against the double integral that any span can take."""

import numpy as np
import pytest
from support import ONE_METRE, wires

import mom
from mom.solver import refine
from mom.solver.basis import Basis
from mom.solver.fill import lone
from mom.solver.fill.near import NearInteractions
from mom.solver.spans import cut


def row_of_wires(lengths, radii, spacings):
    """Parallel wires, of which the first is fed."""
    each = zip(np.cumsum(spacings), lengths, radii, strict=True)
    antenna = wires(*({"points": [(x, 0, -h / 2), (x, 0, h / 2)], "radius": a} for x, h, a in each))
    return mom.Problem(antenna=antenna, feed={"wire": 1}, frequency=ONE_METRE)


@pytest.mark.parametrize(("terms", "accuracy"), [(9, 1e-9), (28, 1e-6)])
def test_the_single_integral_is_the_double_one(terms, accuracy, monkeypatch):
    rng = np.random.default_rng(terms)
    radii = np.array([1e-3, 1e-7, 1e-4, 1e-2]) * rng.uniform(0.5, 1, 4)
    spans = cut(row_of_wires(rng.uniform(0.1, 0.6, 4), radii, np.ones(4)).structure(), 1.0)
    basis = Basis(spans, np.full(5, terms), np.full(5, 3), points=126)
    arguments = (
        basis,
        spans.curves,
        np.tile([2, 3, 4], (2, 1)),
        np.zeros(3, int),
        np.array([5.1, 6.2]),
        accuracy,
    )
    single = NearInteractions(*arguments)
    monkeypatch.setattr(lone, "MOST_TERMS", 0)
    double = NearInteractions(*arguments)
    assert not single.is_tested.any()
    assert double.is_tested[2:].all()
    for found, expected in zip(single.at(5.1), double.at(5.1), strict=True):
        assert found == pytest.approx(expected, abs=10 * accuracy * np.abs(expected).max())


@pytest.mark.parametrize("seed", range(3))
def test_a_yagi_takes_one_round(seed, monkeypatch):
    rng, rounds, system = np.random.default_rng(seed), [], refine.System
    lengths = np.linspace(0.46, 0.4, 15) * rng.uniform(0.99, 1.01, 15)
    problem = row_of_wires(lengths, np.full(15, rng.uniform(0.001, 0.004)), rng.uniform(0.15, 0.35, 15))
    monkeypatch.setattr(refine, "System", lambda *given, **keys: rounds.append(1) or system(*given, **keys))
    assert mom.solve(problem).error.max() < 1e-3
    assert len(rounds) == 1
