"""Coils of many straight facets: their short series, and the fill of near pairs that stay clear of each other."""

import numpy as np
import pytest
from support import solve, wires

from mom.solver import resolution
from mom.solver.fill import clear, neighbours


def coil(seed, turns):
    """A tapered helix on a stem, in a wire too thin for harmonics, and its feed."""
    random = np.random.default_rng(seed)
    sides, (radius, taper, pitch) = (
        random.integers(13, 24),
        random.uniform([0.05, 0, 0.02], [0.1, 0.01, 0.04]),
    )
    turn = np.arange(turns * sides + 1) / sides
    spoke = (radius + taper * turn) * np.exp(2j * np.pi * turn)
    points = [(radius, 0, 0), *np.column_stack([spoke.real, spoke.imag, 0.013 + pitch * turn]).tolist()]
    return wires({"points": points}, radius=3e-4), {"feed": {"at": points[0]}, "ground": "perfect"}


@pytest.mark.parametrize(("seed", "tolerance"), [(1, 1e-3), (2, 1e-3), (3, 1e-5)])
def test_clear_pairs_have_the_blocks_of_the_graded_rule(seed, tolerance, monkeypatch):
    (antenna, keys), pairs, blocks = coil(seed, 2), [], clear.blocks
    monkeypatch.setattr(clear, "blocks", lambda *given: pairs.append(given[2].shape[1]) or blocks(*given))
    usual = solve(antenna, tolerance, **keys)
    assert pairs
    pairs.clear()
    monkeypatch.setattr(neighbours, "_CLEAR", 1e9)
    assert solve(antenna, tolerance, **keys).impedance == pytest.approx(usual.impedance, rel=tolerance / 50)
    assert not pairs


def test_many_facets_take_few_terms_and_keep_the_estimate(monkeypatch):
    antenna, keys = coil(4, 6)
    usual = solve(antenna, **keys)
    monkeypatch.setattr(resolution, "_MANY_FACETS", np.inf)
    fine = solve(antenna, 2e-4, **keys)
    assert [np.median(one._solutions[0].basis.terms) for one in (usual, fine)] == [4, 8]
    assert usual.impedance == pytest.approx(fine.impedance, rel=usual.error[0])
