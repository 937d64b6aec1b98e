"""The short cuts of the harmonics change nothing: symmetry, iteration, samples, shared kernels and the like."""

from dataclasses import replace

import numpy as np
import pytest
from support import ONE_METRE, solve, wires, yagi

from mom.solver import refine, system
from mom.solver.harmonics import far, kernels
from mom.solver.harmonics import system as harmonic_system
from mom.solver.harmonics.equations import HarmonicEquations
from mom.solver.harmonics.samples import BandSamples


@pytest.fixture
def calls(monkeypatch):
    """Each solution for harmonics: its method, and whether it was folded."""
    seen = set()
    for name in ("solve", "respond"):

        def spy(self, *arguments, name=name, method=getattr(HarmonicEquations, name)):  # noqa: B008
            seen.add((name, type(self.folding).__name__ == "Folding"))
            return method(self, *arguments)

        monkeypatch.setattr(HarmonicEquations, name, spy)
    return seen


@pytest.mark.parametrize("fold", [False, True])
@pytest.mark.parametrize("iterate", [False, True])
def test_every_solver_has_the_same_harmonics(fold, iterate, calls, monkeypatch):
    beam = yagi([0, 0.171, 0.193, 0.36], [0.497, 0.468, 0.441, 0.43], 0.0047)
    monkeypatch.setattr(system, "_WORTH_A_MIRROR", np.inf)
    plain = solve(beam, solver={"terms": 10})
    calls.clear()
    monkeypatch.setattr(system, "_WORTH_A_MIRROR", 0 if fold else np.inf)
    if iterate:
        for name, value in (("_LARGE", 0), ("_UNKNOWNS_PER_COLUMN", 0), ("_FEW_HARMONICS", 1)):
            monkeypatch.setattr(system, name, value)
    result = solve(beam, solver={"terms": 10})
    assert calls == {("respond" if iterate else "solve", fold)}
    assert result.impedance == pytest.approx(plain.impedance, rel=3e-6)
    assert result.error == pytest.approx(plain.error, rel=0.05)
    ours, theirs = (one._solutions[0].harmonics for one in (result, plain))
    assert np.abs(ours - theirs).max() < 1e-3 * np.abs(theirs).max()


def test_a_band_takes_few_samples():
    band, reach, taken = np.linspace(5.3, 7.1, 101), 0.23, []

    def second_derivative(k):
        x = k * reach
        return (3 - x * x) * np.cos(x) + 3 * x * np.sin(x)

    def evaluate(k):
        taken.append(k)
        return {0: np.array([second_derivative(k)])}

    samples = BandSamples(band, reach, 1e-6)
    found = [samples.at(k, evaluate)[0][0] for k in band.tolist()]
    assert found == pytest.approx(second_derivative(band), abs=3e-6)
    assert len(taken) <= 6


def test_the_turns_of_a_helix_share_their_kernels(monkeypatch):
    helix, shared = wires({"helix": {"from": (0.021, 0, 0), "turns": 2, "pitch": 0.0047}}, radius=0.0009), []

    def counted(*arguments, classes=far.classes):
        shared.append(classes(*arguments))
        return shared[-1]

    def impedance(classes):
        monkeypatch.setattr(far, "classes", classes)
        return solve(helix, frequency=0.9 * ONE_METRE, feed={"wire": 1}, solver={"terms": 4}).impedance

    alone = impedance(lambda harmonics, sources, is_image, pairs, *marks: np.arange(pairs.shape[1]))
    assert impedance(counted) == pytest.approx(alone, rel=1e-7)
    assert shared[0].max() < 0.8 * len(shared[0])


def close_pair(radii_apart):
    """A dipole and a leaning parasite, so that no component of the kernels vanishes."""
    x = 0.0013 * radii_apart
    lines = [(0, 0, -0.236), (0, 0, 0.236)], [(x, -0.002, -0.221), (x, 0.003, 0.247)]
    return wires(*({"points": line} for line in lines), radius=0.0013)


@pytest.mark.parametrize(("radii_apart", "has_second_order"), [(21.3, False), (17.1, True)])
def test_the_second_order_is_left_out_only_where_it_cannot_count(radii_apart, has_second_order, monkeypatch):
    usual, select = solve(close_pair(radii_apart), feed={"wire": 1}), system.select
    assert usual._solutions[0].harmonic_basis.has_second_order == has_second_order
    assert usual._solutions[0].harmonics[:, kernels.DIPOLES :].any() == has_second_order
    monkeypatch.setattr(system, "select", lambda structure: replace(select(structure), second_share=1.0))
    whole = solve(close_pair(radii_apart), feed={"wire": 1})
    assert usual.impedance == pytest.approx(whole.impedance, rel=usual.error[0] / 30)


@pytest.mark.parametrize("seed", range(3))
def test_gauss_nodes_carry_faint_harmonics_between_the_turns_of_a_spiral(seed, monkeypatch):
    inner, radii_apart, facets = np.random.default_rng(seed).uniform((0.04, 21.8, 17), (0.06, 23, 21))
    turns = np.arange(int(3 * facets)) / facets
    corners = (inner + 0.001 * radii_apart * turns) * np.exp(2j * np.pi * turns)
    spiral = wires({"points": [(one.real, one.imag, 0) for one in corners.tolist()]}, radius=0.001)
    ruled, reactions = [], harmonic_system.NearReactions

    def counted(harmonics, sources, is_image, pairs, *rest):
        ruled.append(np.count_nonzero(pairs[0] != pairs[1]))
        return reactions(harmonics, sources, is_image, pairs, *rest)

    monkeypatch.setattr(harmonic_system, "NearReactions", counted)
    usual = solve(spiral, feed={"wire": 1}, solver={"tolerance": 1e-3})
    monkeypatch.setattr(harmonic_system, "_FAINT_ERROR", np.inf)
    graded = solve(spiral, feed={"wire": 1}, solver={"tolerance": 1e-3})
    assert 10 * ruled[0] < ruled[-1]
    assert usual.impedance == pytest.approx(graded.impedance, rel=usual.error[0] / 10)


def test_single_precision_changes_no_result(monkeypatch):
    types, components = set(), kernels._components
    monkeypatch.setattr(
        kernels, "_components", lambda found: types.add(found[0].dtype.name) or components(found)
    )
    single = solve(close_pair(4.3), feed={"wire": 1})
    assert types == {"float32"}
    monkeypatch.setattr(kernels, "_THINNEST", np.inf)
    assert solve(close_pair(4.3), feed={"wire": 1}).impedance == pytest.approx(single.impedance, rel=1e-5)
    assert "float64" in types


def test_a_sweep_finds_its_terms_without_the_harmonics_and_then_has_them(monkeypatch):
    first, added, add = refine.first_resolution, [], system.System.add_harmonics

    def too_few(*arguments, **keys):
        resolution = first(*arguments, **keys)
        return replace(resolution, terms=np.full_like(resolution.terms, 6))

    monkeypatch.setattr(refine, "first_resolution", too_few)
    monkeypatch.setattr(
        system.System, "add_harmonics", lambda one, *like: added.append(one) or add(one, *like)
    )
    band = ONE_METRE * np.linspace(0.97, 1.02, 9)
    sweep = solve(close_pair(4.3), frequency=band, feed={"wire": 1})
    assert min(one.resolution.terms.max() for one in added) > 6
    alone = solve(close_pair(4.3), frequency=band[3], feed={"wire": 1})
    assert sweep.impedance[3] == pytest.approx(alone.impedance[0], rel=sweep.error[3] + alone.error[0])
    assert all(one.harmonics.any() for one in sweep._solutions)
