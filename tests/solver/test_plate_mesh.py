"""The patches cover their plates once, and their seams and rules keep what they should."""

import numpy as np
import pytest
from support import ONE_METRE

import mom
from mom.solver.basis import Basis
from mom.solver.plates import statics
from mom.solver.plates.basis import PlateBasis
from mom.solver.plates.functions import PatchFunctions
from mom.solver.plates.mesh import mesh_of
from mom.solver.plates.patches import Patch, Rail
from mom.solver.plates.terms import first_series
from mom.solver.spans import cut


def seeded(seed):
    """Up to three whips on a polygon that is seldom convex."""
    random = np.random.default_rng([18, seed])
    angles = (
        2 * np.pi * (np.arange(count := random.integers(4, 9)) + random.uniform(-0.2, 0.2, count)) / count
    )
    corners = random.uniform(0.2, 0.9, count)[:, None] * np.stack(
        [np.cos(angles), np.sin(angles), 0 * angles], 1
    )
    places = (random.uniform(0.02, 0.06, (3, 2)) * [[0, 0], [1, 1], [-1, 1]])[: 1 + seed % 3].tolist()
    lines = [{"from": (x, y, 0), "to": (x, y, 0.24)} for x, y in places]
    antenna = {"type": "wires", "radius": 7e-4, "wires": lines, "plates": [{"corners": corners.tolist()}]}
    structure = mom.Problem(antenna=antenna, feed={"at": (0, 0, 0)}, frequency=ONE_METRE).structure()
    return structure, cut(structure, 1.0)


@pytest.mark.parametrize("seed", range(9))
def test_the_patches_cover_a_plate_but_for_its_feet(seed):
    structure, spans = seeded(seed)
    parts = [PatchFunctions(patch, (10, 10), 0) for patch in mesh_of(structure, spans).patches]
    holes = sum(np.pi * foot.radius**2 for foot in structure.wiring.feet)
    assert sum(part.area.sum() for part in parts) == pytest.approx(structure.plates[0].area - holes, rel=1e-7)
    for part in parts:
        assert abs(np.sign(np.cross(*part.tangents, axis=0)[2]).sum()) == len(part.area), "a patch is folded"


@pytest.mark.parametrize("seed", range(3))
def test_no_function_loses_charge_at_a_seam_or_a_foot(seed):
    structure, spans = seeded(seed)
    wires = Basis(spans, np.full(len(spans), 6), np.full(len(spans), 4))
    basis = PlateBasis(
        structure, first_series(mesh_of(structure, spans), 2 * np.pi, 1e-2, None), wires, 2 * np.pi
    )
    charges = np.concatenate([part.moments[:, :, 3].sum(axis=1) for part in basis.parts])
    assert charges @ basis.of_plates == pytest.approx(0, abs=1e-5)
    assert charges @ basis.of_wires == pytest.approx(-wires.charge.sum(axis=1), abs=1e-9)


@pytest.mark.parametrize("grading", [(False, False), (True, True), (True, False)])
def test_an_even_charge_on_a_rectangle_has_its_closed_potential(grading):
    wide, deep, random = 0.83, 0.19, np.random.default_rng(4)
    rails = (Rail(np.array([x, 0, 0]), np.array([x, deep, 0]), grading) for x in (0.0, wide))
    part = PatchFunctions(Patch(0, *rails, grading), (5, 4), 0)
    points = random.uniform((-0.1, -0.05, 0), (0.9, 0.25, 0.03), (60, 3)) * [1, 1, 0]
    points[::2, 2] = 10 ** random.uniform(-4, -1, 30)

    def corner(x, y, z):
        r = np.sqrt(x * x + y * y + z * z)
        return x * np.log(y + r) + y * np.log(x + r) - z * np.arctan2(x * y, z * r)

    x, y, z = points.T
    exact = (
        corner(wide - x, deep - y, z) - corner(-x, deep - y, z) - corner(wide - x, -y, z) + corner(-x, -y, z)
    )
    assert statics.at_points(part, points.T, 1e-5)[0] @ part.area == pytest.approx(exact, rel=3e-4)


@pytest.mark.parametrize("seed", range(3))
def test_a_point_of_a_patch_is_its_own_closest_place(seed):
    x = np.polynomial.legendre.leggauss(11)[0]
    for patch in mesh_of(*seeded(seed)).patches:
        points = patch.at(x[:, None], x[None])[0].reshape(3, -1)
        assert patch.closest(points)[2].max() < 1e-6 * patch.lengths.max()
