"""The solver converges by itself, and its estimate is honest."""

import numpy as np
import pytest
from support import DATA, solve, wires, yagi

import mom


def random_antenna(seed):
    rng = np.random.default_rng(seed)
    radius = 10 ** rng.uniform(-6, -2.2)
    return [
        mom.Monopole(height=rng.uniform(0.02, 1.2), radius=radius),
        mom.Dipole(length=rng.uniform(0.3, 1.3), radius=radius),
        mom.Loop(loop_radius=rng.uniform(0.04, 0.4), radius=radius),
        yagi([-0.2, 0, rng.uniform(0.08, 0.3)], [0.5, 0.47, rng.uniform(0.4, 0.47)], radius),
    ][seed % 4]


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(n, marks=pytest.mark.long) for n in range(12, 48))]
)
def test_true_error_is_within_three_estimates(seed):
    antenna, feed = random_antenna(seed), "gap" if seed % 3 == 0 else "coax"
    exact = solve(antenna, 1e-7, feed=feed).impedance[0, 0]
    for tolerance in (1e-2, 1e-3, 1e-4, 1e-5):
        result = solve(antenna, tolerance, feed=feed)
        assert result.error[0] <= tolerance
        assert abs(result.impedance[0, 0] / exact - 1) < min(3 * result.error[0], 1.5 * tolerance)


@pytest.mark.parametrize("radius", [1e-6, 1e-4, 3e-3, 0.03])
@pytest.mark.parametrize("length", [0.001, 0.05, 0.5, 1.0, 3.3, 20])
def test_every_size_converges(radius, length):
    antenna = mom.Dipole(length=length, radius=radius)
    result = solve(antenna)
    assert result.error[0] <= 1e-3
    assert result.impedance[0, 0] == pytest.approx(solve(antenna, 3e-5).impedance[0, 0], rel=1e-3)
    assert result.power_balance[0] == pytest.approx(1, abs=0.003)


def test_fixed_terms_converge_and_warn_when_too_few():
    antenna = mom.Dipole(length=0.5, radius=0.001)
    results = [solve(antenna, solver={"terms": terms}) for terms in (2, 8, 16, 32)]
    errors = [abs(result.impedance[0, 0] / (86.57343 + 48.29099j) - 1) for result in results]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 1e-6
    assert "solver.terms" in results[0].warnings[0]
    assert not results[-1].warnings


@pytest.mark.parametrize("seed", range(6))
def test_the_estimate_holds_on_a_zigzag(seed):
    rng = np.random.default_rng(seed)
    swing, radius = rng.uniform(0.004, 0.02), 10 ** rng.uniform(-4.5, -3.2)
    antenna = wires([(0.015 * i, swing * (i % 2), 0) for i in range(22)], radius=radius)
    exact = solve(antenna, 1e-6, feed={"wire": 1}).impedance[0, 0]
    for tolerance in (1e-2, 1e-3, 1e-4):
        result = solve(antenna, tolerance, feed={"wire": 1})
        assert abs(result.impedance[0, 0] / exact - 1) < 3 * result.error[0]


@pytest.mark.parametrize("name", ["magloop_40m", "magloop_octagon_40m"])
def test_the_estimate_holds_on_a_tuned_magnetic_loop(name):
    """Its Q magnifies the error of the outer rule, to which the series' own estimate is blind."""
    problem = mom.load(DATA / "faults" / "answers" / f"{name}.yaml")
    exact = mom.solve(problem, tolerance=1e-4)
    for tolerance in (1e-2, 1e-3):
        result = mom.solve(problem, tolerance=tolerance)
        assert result.error[0] <= tolerance
        assert abs(result.impedance[0, 0] / exact.impedance[0, 0] - 1) < 3 * result.error[0]
