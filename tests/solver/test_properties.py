"""Laws that hold for any structure, on seeded random ones."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import ONE_METRE, solve, yagi

import mom
from mom.problem.curves import Curves
from mom.problem.structure import CoaxOpening, Conductor, Port, Structure
from mom.solver.refine import solve_structure


def admittance(curves, wavenumber=2 * np.pi, position=0.5):
    wires = tuple(Conductor(str(i), curve) for i, curve in enumerate(curves))
    port = Port("feed", 0, position * curves[0].length[0], CoaxOpening(2.3 * curves[0].start[3, 0]))
    [solution] = solve_structure(
        Structure(wires, (port,)), np.array([wavenumber]), 1e-4, None, lambda _: None
    )
    return solution.currents[0, 0]


def branches(seed, scale=1.0):
    """A wire with a fork at its top, and a helix beside it."""
    rng = np.random.default_rng(seed)
    top, radius = np.array([0, 0, 0.15]), 10 ** rng.uniform(-4, -3)
    tips = top + rng.uniform(0.05, 0.15, (2, 3)) * [[1, 1, 1], [-1, 1, 1]]
    lines = [(-top, top), (top, tips[0]), (tips[1], top)]
    helix = Curves.arc(
        scale * np.array([0.3, 0, 0]),
        (0, 1, 1),
        scale * np.array([0.35, 0, 0]),
        9,
        scale * radius,
        scale * 0.1,
    )
    return [*(Curves.line(scale * start, scale * end, scale * radius) for start, end in lines), helix]


@pytest.mark.parametrize("seed", range(4))
def test_rotation_mirroring_scaling_and_passivity(seed):
    original = admittance(branches(seed))
    assert original.real > 0
    turn = Rotation.random(random_state=seed).as_matrix() * (-1) ** seed
    assert admittance([curve.moved(turn, (3, -2, 7)) for curve in branches(seed)]) == pytest.approx(
        original, rel=1e-5
    )
    assert admittance(branches(seed, 1000.0), 2e-3 * np.pi) == pytest.approx(original, rel=1e-5)


def test_cutting_a_wire_changes_nothing():
    whole = admittance([Curves.line((0, 0, -0.1), (0, 0, 0.6), 1e-3)], position=1 / 7)
    parts = [((0, 0, -0.1), (0, 0, 0.1)), ((0, 0, 0.33), (0, 0, 0.1)), ((0, 0, 0.33), (0, 0, 0.6))]
    assert admittance([Curves.line(*ends, 1e-3) for ends in parts]) == pytest.approx(whole, rel=1e-4)


def test_a_sweep_keeps_the_order_given_and_matches_single_solves():
    antenna = yagi([-0.2, 0, 0.2], [0.5, 0.47, 0.43], 0.002)
    frequency = ONE_METRE * np.array([1.1, 0.1, 1.0, 2.5, 1.0, 0.9])
    sweep = solve(antenna, frequency=frequency)
    for index, hertz in enumerate(frequency):
        single = solve(antenna, 1e-5, frequency=hertz)
        assert sweep.impedance[index] == pytest.approx(single.impedance[0], rel=1e-3)
        assert sweep.peak_gain_dbi[index] == pytest.approx(single.peak_gain_dbi[0], abs=0.02)


def test_a_huge_antenna_is_refused_at_once():
    with pytest.raises(mom.ProblemError, match="unknowns"):
        solve(mom.Dipole(length=1e8, radius=0.001))


@pytest.mark.parametrize(
    "antenna", [mom.Dipole(length=1, radius=500), mom.Slot(inner_radius=3, outer_radius=70)]
)
def test_a_huge_radius_is_refused(antenna):
    with pytest.raises(mom.ProblemError, match="check the units"):
        solve(antenna)
