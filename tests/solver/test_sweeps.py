"""Adaptive sweeps against solving at every frequency, and iteration against factorisation."""

import numpy as np
import pytest
from support import ONE_METRE, solve, wire_references, wires

import mom
from mom.solver import system

YAGI = wire_references()[0]["problem"]["antenna"]
LOOP = mom.Loop(
    loop_radius=0.5, radius=0.011, material="copper", capacitor={"capacitance": "48.1 pF", "width": 0.05}
)
# Beside a dipole, a shorted stub of close wires: a resonance of the structure itself with a Q of some thousands.
STUB = wires(
    [(0, 0, -0.24), (0, 0, 0.24)],
    [(0.03, 0, 0.35), (0.03, 0, 0.1), (0.033, 0, 0.1), (0.033, 0, 0.35)],
    radius=2e-4,
)
CASES = {
    "yagi": (YAGI, np.linspace(0.95, 1.05, 201) * ONE_METRE, {}),
    "tuned loop": (LOOP, np.linspace(13.8e6, 14.2e6, 401), {"feed": {"type": "gap", "width": 0.05}}),
    "ten to one": (mom.Dipole(length=1, radius=0.001), np.geomspace(0.3, 3, 300) * ONE_METRE, {}),
    "stub": (STUB, np.linspace(0.9, 1.1, 601) * ONE_METRE, {"feed": {"wire": 1}}),
    "tiny loop": (mom.Loop(loop_radius=0.5, radius=0.005), np.geomspace(1e4, 1e6, 60), {}),
    "slots": (
        mom.Slot(inner_radius=0.02, outer_radius=0.05, positions=[(0, 0), (2, 0)]),
        np.linspace(1e8, 3e8, 90),
        {},
    ),
}


@pytest.fixture
def solves(monkeypatch):
    """The number of frequencies of each true solve."""
    counts, original = [], system.System.solve
    monkeypatch.setattr(system.System, "solve", lambda self, k: counts.append(len(k)) or original(self, k))
    return counts


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.long) if len(case[1]) > 400 else name
        for name, case in CASES.items()
    ],
)
def test_every_point_is_within_the_tolerance_and_the_estimate(name, solves):
    antenna, frequency, keys = CASES[name]
    adaptive = solve(antenna, frequency=frequency, **keys)
    # A resistance of 1e-13 of the reactance is beyond interpolation, so there each point is solved.
    assert sum(solves) < len(frequency) / 2 or name == "tiny loop"
    solves.clear()
    direct = solve(antenna, 1e-4, frequency=frequency, solver={"sweep": "direct"}, **keys)
    assert sum(solves) >= len(frequency)
    error = np.abs(adaptive.impedance / direct.impedance - 1).max(axis=1)
    assert adaptive.error.max() <= 1e-3
    assert (error < np.minimum(3 * adaptive.error + direct.error, 1e-3)).all()
    assert adaptive.impedance.real == pytest.approx(direct.impedance.real, rel=5e-3, abs=0)
    assert adaptive.peak_gain_dbi == pytest.approx(direct.peak_gain_dbi, abs=0.02)


def test_the_stub_does_resonate_narrowly():
    antenna, frequency, keys = CASES["stub"]
    bend = np.abs(np.diff(solve(antenna, frequency=frequency, **keys).impedance[:, 0], 2))
    assert bend.max() > 1000 * np.median(bend)


def test_peaks_of_a_sweep_are_those_of_single_frequencies():
    frequency = np.linspace(0.9, 1.2, 151) * ONE_METRE
    sweep = solve(YAGI, frequency=frequency)
    single = [solve(YAGI, frequency=hertz).peak_gain_dbi[0] for hertz in frequency[::7]]
    assert sweep.peak_gain_dbi[::7] == pytest.approx(single, abs=0.02)


@pytest.mark.parametrize("ground", ["none", "perfect"])
def test_iteration_gives_what_factorisation_does(ground, monkeypatch):
    mesh = [[(0.06 * i, 0.06 * j, 0.1) for i in range(5)] for j in range(5)]
    mesh += [[(y, x, z) for x, y, z in line] for line in mesh]
    antenna = wires(
        [(0.12, 0.12, 0.1), (0.12, 0.12, 0.33)], [(0, 0, 0), (0, 0, 0.1)], *mesh, material="brass"
    )
    keys = {"ground": ground, "feeds": [{"wire": 1, "at": 0.1}, {"wire": 2, "type": "gap", "current": 0.01}]}
    direct = solve(antenna, **keys)
    monkeypatch.setattr(system, "_LARGE", 0)
    monkeypatch.setattr(system, "_UNKNOWNS_PER_COLUMN", 0)
    monkeypatch.setattr(system, "solve_directly", None)
    iterated = solve(antenna, **keys)
    assert iterated.z_matrix == pytest.approx(direct.z_matrix, rel=2e-5)
    assert iterated.error == pytest.approx(direct.error, rel=0.05)
    assert iterated.peak_gain_dbi == pytest.approx(direct.peak_gain_dbi, abs=2e-3)
