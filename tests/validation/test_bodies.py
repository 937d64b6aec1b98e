"""Bodies of revolution against finite elements and the spherical-mode series."""

import numpy as np
import pytest
from support import ONE_METRE, full_wave, impedance, row_name, solve, wires, yagi

import mom
from frillsrc.quadrature import gauss
from mom.assembly import revolution
from mom.results.far_field.radiation import unit_vectors

ROWS = [row for row in full_wave() if row["tip"] == "flat" or row["body"] != "plane"]
SPHERE = {"type": "sphere", "radius": 0.2}


@pytest.mark.parametrize("row", ROWS, ids=row_name)
def test_finite_elements(row):
    kind, _, twice = row["body"].partition("_")
    keys = (
        {}
        if kind == "plane"
        else {"mount": {"type": kind, **dict(size.split("=") for size in row["body_dimensions"].split())}}
    )
    feed = {"aperture": "modal" if row["feed"] == "coax" else "tem"}
    if row["tip"] == "none":
        antenna = mom.Slot(inner_radius=row["a"], outer_radius=row["b"], **keys)
    else:
        keys, feed = keys | {"radius": row["a"], "tip": "flat"}, feed | {"outer_radius": row["b"]}
        antenna = mom.Dipole(length=2 * row["h"], **keys) if twice else mom.Monopole(height=row["h"], **keys)
    result = solve(antenna, feed=feed)
    found = result.admittance[0, 0] * (2 if twice else 1)
    assert abs(found / row["admittance"] - 1) < min(1e-3, 3 * result.error[0])
    assert found.real == pytest.approx(row["admittance"].real, rel=1e-3)
    assert result.peak_gain_dbi[0] == pytest.approx(row["peak_dBi"], abs=0.005)
    assert result.power_balance[0] == pytest.approx(1, abs=1e-4)
    assert not result.warnings


def sphere_series(inner, outer, radius, wavenumbers, terms=4000):
    """The admittance of a TEM slot on a sphere, by its TM0n modes. The terms fall as 1/n^3."""
    nodes, weights = gauss(700)
    first, last = np.arcsin(np.array([inner, outer]) / radius)
    theta, size = first + (last - first) * nodes, np.asarray(wavenumbers) * radius
    field = weights * (last - first) * np.cos(theta) / np.log(outer / inner)
    before, legendre, ratio, total = 0 * theta, np.sin(theta), 1 / size + 1j, []
    for n in range(1, terms + 1):  # ratio is H_n / H_(n-1) of the Riccati-Hankel functions.
        total.append((2 * n + 1) / (n * (n + 1)) * (field @ legendre) ** 2 / (1 / ratio - n / size))
        before, legendre = legendre, ((2 * n + 1) * np.cos(theta) * legendre - (n + 1) * before) / n
        ratio = (2 * n + 1) / size - 1 / ratio
    return -1j * np.pi / 376.730313412 * (np.sum(total, axis=0) + np.sum(total[terms // 2 :], axis=0) / 3)


@pytest.mark.parametrize(
    "sizes", [(0.05, 0.1, 0.3), (0.002, 0.006, 0.02), (0.2, 0.26, 1.5), (0.04, 0.08, 0.1)]
)
def test_slot_on_a_sphere(sizes):
    antenna = mom.Slot(
        inner_radius=sizes[0], outer_radius=sizes[1], mount={"type": "sphere", "radius": sizes[2]}
    )
    found, expected = solve(antenna).admittance[0, 0], sphere_series(*sizes, 2 * np.pi)
    assert found == pytest.approx(expected, rel=1e-4)
    assert found.real == pytest.approx(expected.real, rel=1e-4, abs=0)


@pytest.mark.parametrize("sweep", ["adaptive", "direct"])
def test_a_sphere_shows_none_of_its_interior_resonances(sweep):
    offsets = np.concatenate([[0], np.geomspace(1e-10, 1e-2, 17), -np.geomspace(1e-10, 1e-2, 17)])
    wavenumbers = np.outer([2.743707270, 3.870238580, 4.973420351], 1 + offsets).ravel()
    antenna = mom.Slot(inner_radius=0.1, outer_radius=0.2, mount={"type": "sphere", "radius": 1})
    result = solve(antenna, frequency=wavenumbers * ONE_METRE / (2 * np.pi), solver={"sweep": sweep})
    assert result.admittance[:, 0] == pytest.approx(sphere_series(0.1, 0.2, 1, wavenumbers), rel=1e-4)
    assert not result.warnings


@pytest.mark.parametrize("length", [0.01, 0.6])
def test_a_cylinder_shows_none_either_but_would_without_its_absorber(length, monkeypatch):
    offsets = np.concatenate([-np.geomspace(1e-3, 1e-9, 40), np.geomspace(1e-9, 1e-3, 40)])
    keys = {
        "frequency": 2.404825558 / 0.4 * ONE_METRE / (2 * np.pi) * (1 + offsets),
        "solver": {"terms": 8, "sweep": "direct"},
    }

    def roughness():
        values = solve(
            mom.Monopole(
                height=0.2, radius=0.003, mount={"type": "cylinder", "radius": 0.4, "length": length}
            ),
            **keys,
        ).impedance[:, 0]
        return np.abs(np.polyval(np.polyfit(offsets, values, 3), offsets) / values - 1).max()

    damped = roughness()
    assert damped < 1e-6
    monkeypatch.setattr(revolution, "_absorber", lambda _: None)
    assert roughness() > 10 * damped


@pytest.mark.parametrize("radius", [3e-4, 0.004, 0.015])
def test_the_model_of_a_flat_tip_against_the_exact_one(radius):
    keys = {"length": 0.47, "radius": radius}
    exact, bare = (impedance(mom.Dipole(**keys, tip=tip), 1e-5) for tip in ("flat", "open"))
    modelled = impedance(mom.Dipole(**keys, tip="flat", rotate=(0, 90, 0)), 1e-5)
    assert abs(modelled - exact) < 0.03 * abs(bare - exact)


def test_a_yagi_of_rods_is_one_of_slightly_longer_tubes():
    rods = yagi([-0.2, 0, 0.2], [0.5, 0.46, 0.43], 0.004).model_copy(update={"tip": "flat"})
    tubes = yagi([-0.2, 0, 0.2], np.array([0.5, 0.46, 0.43]) + 2 * 0.0985 * 0.004, 0.004)
    assert impedance(rods) == pytest.approx(impedance(tubes), rel=1e-6)


def test_outlines_draw_the_named_antennas():
    rod = [[0.005, 0], [0.005, 0.24], [0, 0.24]]
    keys = {"height": 0.24, "radius": 0.005, "tip": "flat"}
    assert impedance(mom.Body(outline=rod), ground="perfect") == pytest.approx(
        impedance(mom.Monopole(**keys)), rel=1e-4
    )
    both = [[0, -0.24], [0.005, -0.24], *rod[1:]]
    assert impedance(mom.Body(outline=both, feed_at=[0.005, 0])) == pytest.approx(
        2 * impedance(mom.Monopole(**keys)), rel=1e-4
    )
    can = [[0.1, 0], [0.1, -0.3], [0, -0.3]]
    mounted = impedance(mom.Monopole(**keys, mount={"type": "cylinder", "radius": 0.1, "length": 0.3}))
    assert impedance(
        mom.Monopole(**keys, mount={"type": "outline", "outline": [[0, 0], *can]})
    ) == pytest.approx(mounted)
    for flip in (1, -1):
        outline = np.array([*rod[::-1], *can]) * [1, flip]
        assert impedance(mom.Body(outline=outline.tolist(), feed_at=[0.005, 0])) == pytest.approx(
            mounted, rel=1e-4
        )
    ball = [[0, 0], {"to": [0, -0.4], "through": [0.2, -0.2]}]
    slot = impedance(mom.Slot(inner_radius=0.03, outer_radius=0.069, mount=SPHERE))
    assert impedance(mom.Body(outline=ball, feed_at=[0.03, np.sqrt(0.04 - 0.03**2) - 0.2])) == pytest.approx(
        slot, rel=1e-4
    )


def test_a_long_cone_has_the_impedance_of_its_line():
    cone = mom.Body(outline=[[0.002, 0], [0.002 + 2 * np.tan(np.pi / 6), 2]])
    assert impedance(cone, ground="perfect").real == pytest.approx(
        60 * np.log(1 / np.tan(np.pi / 12)), rel=0.2
    )


def test_a_top_hat_is_near_its_many_spokes():
    hat = impedance(
        mom.Body(outlines=[[[0.001, 0], [0.001, 0.06]], [[0, 0.06], [0.04, 0.06]]]), ground="perfect"
    )
    spokes = {"points": [(0, 0, 0.06), (0.04, 0, 0.06)], "copies": {"count": 24, "rotate": [0, 0, 15]}}
    spoked = impedance(
        wires([(0, 0, 0), (0, 0, 0.06)], spokes), 1e-2, ground="perfect", feed={"wire": 1, "at": 0}
    )
    assert hat.real == pytest.approx(spoked.real, rel=0.03)
    assert abs(hat - spoked) < 15


def test_loss_and_loads_on_a_mounted_monopole():
    antenna = mom.Monopole(height=0.2, radius=0.002, mount=SPHERE)
    assert impedance(antenna, loads=[{"at": "start", "resistance": 20}]) == pytest.approx(
        impedance(antenna) + 20, rel=1e-4
    )
    result = solve(antenna, material=1e5, loads=[{"at": 0.5, "inductance": "60 nH", "q": 30}])
    assert 0.7 < result.efficiency[0] < 0.97
    assert result.power_balance[0] == pytest.approx(1, abs=1e-4)


def test_near_fields_and_surface_current_of_a_body():
    result = solve(mom.Monopole(height=0.2, radius=0.004, tip="flat", mount=SPHERE), 1e-5)
    nodes, weights = gauss(24)
    outward = unit_vectors(np.arccos(2 * nodes - 1), np.array(0.7))[0]
    field = result.near_field(0.5 * outward)
    flux = (np.cross(field.e, field.h.conj()).real * outward).sum(axis=-1) @ weights * 2 * np.pi * 0.25
    assert flux == pytest.approx(result.input_power[0], rel=1e-3)
    assert (
        np.abs(result.near_field([[0.05, 0.02, -0.3], [0, 0, -0.1]]).e).max() < 1e-4 * np.abs(field.e).max()
    )
    body = result.currents()[-1]
    chosen = np.flatnonzero(body.radius > 0.05)[::20]
    normal = np.stack([body.radius, 0 * body.radius, body.position[:, 2] + 0.2], axis=1)[chosen]
    surface = result.near_field(normal * 1.0001 - [0, 0, 0.2])
    assert -surface.h[:, 1] == pytest.approx(body.surface_current[chosen], rel=5e-3)
    assert np.abs(np.cross(surface.e, normal / 0.2)).max() < 5e-3 * np.abs(surface.e).max()


@pytest.mark.parametrize(
    ("antenna", "keys", "words"),
    [
        (
            {"type": "monopole", "height": 1, "radius": 0.1, "mount": SPHERE},
            {},
            "mount: the aperture.*wider than its face",
        ),
        (
            {
                "type": "slot",
                "inner_radius": 0.1,
                "outer_radius": 0.3,
                "mount": {"type": "disc", "radius": 0.3},
            },
            {},
            "wider than its face",
        ),
        ({"type": "body", "outline": [[0.01, 0], [0.2, 0.2], [0.2, 0.1], [0.01, 0.3]]}, {}, "crosses itself"),
        ({"type": "body", "outline": [[0.01, 0], [0.01, 0.2], [0.01, 0.1]]}, {}, "crosses itself"),
        ({"type": "body", "outline": [[0.01, 0], [-0.2, 0.2]]}, {}, r"outline\[2\].*negative"),
        (
            {"type": "body", "outline": [[0.01, 0], [0.01, 1]], "feed_at": [0.5, 0]},
            {},
            "feed_at: is not on the outline",
        ),
        ({"type": "body", "outline": [[0.01, 0], [0.01, 1]], "wires": []}, {}, "wire beside a body"),
        (wires([(1, 0, 0), (1, 0, 1)], mount=SPHERE), {}, "give a sheet or a box under plates"),
        (
            {
                "type": "dipole",
                "length": 1,
                "radius": 0.001,
                "mount": {"type": "cone", "radius": 1, "height": 1},
            },
            {},
            "no second face",
        ),
        (
            {"type": "monopole", "height": 1, "radius": 0.001, "mount": SPHERE},
            {"ground": "perfect"},
            "reaches into the ground",
        ),
        (
            {"type": "monopole", "height": 1, "radius": 0.001, "mount": SPHERE},
            {"feed": "gap"},
            "one coax feed",
        ),
        (
            {"type": "monopole", "height": 1, "radius": 0.001, "mount": {"type": "sphear"}},
            {},
            "did you mean 'sphere'",
        ),
    ],
)
def test_refusals(antenna, keys, words):
    with pytest.raises(mom.ProblemError, match=words):
        solve(antenna, **keys)


@pytest.mark.parametrize("seed", range(12))
def test_random_slots_on_spheres(seed):
    rng = np.random.default_rng(seed)
    radius = rng.uniform(0.03, 0.8)
    outer = radius * rng.uniform(0.1, 0.7)
    inner = outer / rng.uniform(1.3, 6)
    result = solve(
        mom.Slot(inner_radius=inner, outer_radius=outer, mount={"type": "sphere", "radius": radius})
    )
    assert result.admittance[0, 0] == pytest.approx(sphere_series(inner, outer, radius, 2 * np.pi), rel=1e-4)
