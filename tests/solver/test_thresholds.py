"""The sizes at which the solver changes how it batches or stores its work change no result."""

import numpy as np
import pytest
from support import DATA

import mom
from mom.solver import matrix, series
from mom.solver.fill import far, near, near_error, neighbours
from mom.solver.spans import cut
from mom.solver.system import Resolution, System

OCTAGON = DATA / "faults" / "answers" / "magloop_octagon_40m.yaml"


@pytest.fixture(scope="module")
def tuned_loop():
    """Its Q magnifies any change, and its spans have series of several lengths."""
    problem = mom.load(OCTAGON)
    return problem, mom.solve(problem, tolerance=1e-2)


@pytest.mark.parametrize(
    ("module", "name", "size"),
    [
        (near, "_FEW", 0),
        (near, "_FEW", 10**9),
        (near, "_BATCH", 1),
        (far, "_DENSE", 0),
        (far, "_KEPT", 0),
        (far, "PIECE", 1),
        (matrix, "PIECE", 1),
        (neighbours, "_BATCH", 1),
    ],
)
def test_a_batch_size_changes_nothing(tuned_loop, module, name, size, monkeypatch):
    problem, usual = tuned_loop
    monkeypatch.setattr(module, name, size)
    result = mom.solve(problem, tolerance=1e-2)
    assert result.impedance == pytest.approx(usual.impedance, rel=1e-8)
    assert result.error == pytest.approx(usual.error, rel=1e-4)


@pytest.mark.parametrize(("is_clustered", "order"), [(False, 4), (True, 8)])
def test_the_outer_rule_converges_at_its_order_on_a_logarithm(is_clustered, order):
    def error(points):
        x, weight = series.outer_rule(points, is_clustered)
        return abs(weight @ np.log(1 - x) - (2 * np.log(2) - 2))

    assert np.log2(error(16) / error(32)) == pytest.approx(order, abs=0.3)


@pytest.mark.parametrize(("height", "is_measured"), [(0.03, True), (0.3, False)])
def test_the_outer_rule_is_measured_only_where_it_may_matter(height, is_measured, monkeypatch):
    calls, measured = [], near_error.NearError.measured
    monkeypatch.setattr(near_error.NearError, "measured", lambda *given: calls.append(1) or measured(*given))
    lines = [[(-0.24, 0, 0), (0.24, 0, 0)], [(0.11, -0.13, height), (0.14, 0.31, height)]]
    antenna = {"type": "wires", "radius": 2e-5, "wires": [{"points": points} for points in lines]}
    mom.solve(mom.Problem(antenna=antenna, frequency=3e8, feed={"wire": 1}))
    assert bool(calls) == is_measured


@pytest.mark.parametrize("accuracy", [1e-8, 1e-10])
def test_the_integrals_of_a_short_whip_are_as_accurate_as_asked(accuracy):
    """Its reactance is all capacitance, so an error in the kernel's logarithm shows whole, and a coil magnifies it."""
    antenna = {"type": "wires", "radius": 1.7e-3, "wires": [{"points": [(0, 0, 0), (0, 0, 1.28)]}]}
    feed = {"type": "gap", "at": (0, 0, 0)}
    structure = mom.Problem(antenna=antenna, frequency=4.2e6, feed=feed, ground="perfect").structure()
    k, spans = np.array([0.088]), cut(structure, 71.0)
    found, exact = (
        System(structure, spans, Resolution(np.full(len(spans), 16), 8, one), k).solve(k).admittance
        for one in (accuracy, 1e-13)
    )
    assert abs(found / exact - 1).max() < accuracy / 2
