"""Current that varies round the wire, against the true torus, closed forms and the conditions on a conductor."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ellipe, ellipkm1, jv
from support import DATA, ONE_METRE, solve, table, wires, yagi

import mom
from frillsrc.constants import FREE_SPACE_IMPEDANCE, PERMEABILITY
from mom.solver.harmonics import kernels
from mom.solver.harmonics.selection import harmonic_weights

COPPER = 5.8e7
FAULTS = DATA / "faults" / "answers"
TORI = table("torus.csv")


def has_harmonics(result):
    return all(solution.harmonic_basis is not None for solution in result._solutions)


@pytest.mark.parametrize("feed", ["frill", "gap"])
@pytest.mark.parametrize(("omega", "bound"), [(8, 2e-2), (10, 3e-3), (12, 3e-3), (15, 3e-3)])
def test_loops_are_true_tori(omega, bound, feed):
    rows = [row for row in TORI if (int(row["omega"]), row["feed"]) == (omega, feed)]
    frequency = [float(row["kb"]) * ONE_METRE / (2 * np.pi) for row in rows]
    loop = mom.Loop(loop_radius=1, radius=2 * np.pi * np.exp(-omega / 2))
    result = solve(loop, frequency=frequency, feed="gap" if feed == "gap" else "coax")
    expected = np.array([complex(float(row["G_torus_mS"]), float(row["B_torus_mS"])) / 1000 for row in rows])
    assert has_harmonics(result) == (omega < 15)
    assert result.admittance[:, 0] == pytest.approx(expected, rel=bound)
    assert result.admittance[:, 0].real == pytest.approx(expected.real, rel=bound)
    assert result.power_balance == pytest.approx(1, abs=bound / 4)


def test_the_thick_loop_of_the_report():
    assert mom.solve(mom.load(FAULTS / "thick_loop.yaml")).admittance[0, 0] == pytest.approx(
        1.8173e-3 + 0.7647e-3j, rel=1e-3
    )


def test_a_half_loop_is_half_a_loop():
    sizes = {"loop_radius": 0.21, "radius": 0.009}
    half, whole = solve(mom.HalfLoop(**sizes), 1e-5), solve(mom.Loop(**sizes), 1e-5)
    assert has_harmonics(half)
    assert 2 * half.impedance == pytest.approx(whole.impedance, rel=3e-5)
    assert half.peak_gain_dbi - whole.peak_gain_dbi == pytest.approx(3.0103, abs=2e-3)


def test_the_cutoffs_give_a_ring_its_capacitance_and_inductance():
    """The potentials of a uniform charge and current on a thin torus, from rings on its surface and from (H.4)."""
    a, mean = 0.005, (np.arange(16) + 0.5) * np.pi / 8

    def surface(apart, vector):
        one, other = 1 + a * np.cos(mean + apart / 2), 1 + a * np.cos(mean - apart / 2)
        widest2 = (gap2 := (2 * a * np.sin(apart / 2)) ** 2) + 4 * one * other
        m, first = 1 - gap2 / widest2, ellipkm1(gap2 / widest2)
        weight = one * other * ((2 - m) * first - 2 * ellipe(m)) / m if vector else first
        return np.mean(4 * weight / np.sqrt(widest2)) / np.pi

    def axis(angle, vector):
        chord2 = 4 * np.sin(angle / 2) ** 2
        value = 2 / np.pi * ellipkm1(chord2 / (chord2 + 4 * a * a)) / np.sqrt(chord2 + 4 * a * a)
        value += 3 / 8 * (a * chord2) ** 2 / (chord2 + kernels.SPREAD_CUTOFF * a * a) ** 2.5
        bending = a * a * chord2 / 2 / (chord2 + kernels.CURVATURE_CUTOFF * a * a) ** 1.5
        return 2 * (np.cos(angle) * (value - bending) if vector else value)

    for vector in (False, True):
        exact, ours = (
            quad(f, 0, np.pi, (vector,), epsabs=1e-11, points=[a, 5 * a], limit=200)[0]
            for f in (surface, axis)
        )
        assert abs(ours - exact) < 1e-3 * a * a


def line_constants(radii, spacing, over_plane, metal, frequency):
    """Z' and Y' of a line, from the impedances of shorted and open ones of two lengths, whose ends cancel."""
    k, low, high = 2 * np.pi * frequency / ONE_METRE, -spacing / 2, spacing / 2

    def impedance(length, shorted):
        start = 0 if over_plane else low
        parts = [{"points": [(0, 0, high), (length, 0, high)], "radius": radii[0]}]
        parts += [] if over_plane else [{"points": [(0, 0, low), (length, 0, low)], "radius": radii[1]}]
        parts += [[(x, 0, start), (x, 0, high)] for x in (0, length)[: 1 + shorted]]
        feed = {"type": "gap", "at": (0, 0, (start + high) / 2), "width": spacing / 4}
        ground = "perfect" if over_plane else "none"
        antenna = wires(*parts, radius=min(radii))
        result = solve(antenna, frequency=frequency, feed=feed, ground=ground, material=metal)
        assert has_harmonics(result)
        return result.impedance[0, 0] * (1 + over_plane)

    unit = 60 * spacing
    assert k * unit < 0.03
    series = (impedance(2 * unit, True) - impedance(unit, True)) / unit
    return series, (1 / impedance(2 * unit, False) - 1 / impedance(unit, False)) / unit


@pytest.mark.parametrize("over_plane", [False, True])
@pytest.mark.parametrize("diameters", [1.5, *np.random.default_rng(12).uniform(1.5, 7, 2)])
def test_lines_have_the_closed_forms(diameters, over_plane):
    radius, frequency = 0.0023, 0.4e6
    series, shunt = line_constants(
        (radius, radius), 2 * radius * diameters, over_plane, 100 * COPPER, frequency
    )
    k, surge = 2 * np.pi * frequency / ONE_METRE, FREE_SPACE_IMPEDANCE / np.pi * np.arccosh(diameters)
    sheet = np.sqrt(np.pi * frequency * PERMEABILITY / (100 * COPPER))
    resistance = sheet / (np.pi * radius) * diameters / np.sqrt(diameters**2 - 1)
    assert series.imag == pytest.approx(k * surge + resistance, rel=0.02)
    assert series.real == pytest.approx(resistance, rel=0.05)
    assert shunt.imag == pytest.approx(k / surge, rel=0.02)


def test_a_line_of_unequal_wires():
    radii, spacing, frequency = (0.0031, 0.0012), 0.0083, 0.5e6
    series, shunt = line_constants(radii, spacing, False, None, frequency)
    logarithm = np.arccosh((spacing**2 - radii[0] ** 2 - radii[1] ** 2) / (2 * radii[0] * radii[1]))
    k, surge = 2 * np.pi * frequency / ONE_METRE, FREE_SPACE_IMPEDANCE / (2 * np.pi) * logarithm
    assert (series.imag, shunt.imag) == pytest.approx((k * surge, k / surge), rel=0.01)


@pytest.mark.parametrize("permeability", [1, 40])
def test_eddy_currents_where_the_skin_is_thick(permeability):
    """Each wire of a line lies in the other's field, and takes the loss of a cylinder in a uniform field."""
    radius, spacing, frequency, sigma = 0.001, 0.011, 2e4, 4e7 / permeability
    metal = {"conductivity": sigma, "permeability": permeability}
    series = line_constants((radius, radius), spacing, False, metal, frequency)[0]
    omega = 2 * np.pi * frequency
    x = radius * np.sqrt(-1j * omega * PERMEABILITY * permeability * sigma)
    alone = x * jv(0, x) / jv(1, x) / (np.pi * radius**2 * sigma)
    slope = x * jv(0, x) / jv(1, x) - 1
    eddy = (
        1j
        * omega
        * PERMEABILITY
        / np.pi
        * (radius / spacing) ** 2
        * (permeability - slope)
        / (permeability + slope)
    )
    assert series.real - alone.real == pytest.approx(eddy.real, rel=0.05)


def test_the_wire_near_ground_of_the_report():
    assert mom.solve(mom.load(FAULTS / "wire_near_ground.yaml")).impedance[0, 0].imag == pytest.approx(
        12.3, rel=0.02
    )


def test_a_coil_has_the_loss_of_its_crowded_current():
    result = mom.solve(mom.load(FAULTS / "coil_20t_pitch2d.yaml"))
    impedance = result.impedance[0, 0]
    assert impedance.real == pytest.approx(0.215, rel=0.1)
    assert abs(impedance.real - 0.215) < 3 * (result.error[0] + result.model_error[0]) * abs(impedance)
    assert result.power_balance[0] == pytest.approx(1, abs=1e-6)


def test_the_radiation_of_a_close_line_follows_its_crowded_current():
    """The current's centres are sqrt(D^2 - 4 a^2) apart, and the line radiates as a loop of that width."""
    radius, spacing, length, frequency = 0.001, 0.0037, 0.8, 2e6
    corners = [(0, 0, 0), (0, 0, spacing), (length, 0, spacing), (length, 0, 0), (0, 0, 0)]
    result = solve(
        wires(corners, radius=radius), frequency=frequency, feed={"at": (0, 0, spacing / 2), "type": "gap"}
    )
    area, k = length * np.sqrt(spacing**2 - 4 * radius**2), 2 * np.pi * frequency / ONE_METRE
    assert result.impedance[0, 0].real == pytest.approx(
        FREE_SPACE_IMPEDANCE * (k * k * area) ** 2 / (6 * np.pi), rel=0.03
    )
    assert result.power_balance[0] == pytest.approx(1, abs=1e-3)


def test_the_near_field_meets_a_crowded_wire_as_a_conductor():
    """The normal H and the E round the wire vanish, where a uniform current would leave a / D of the rest."""
    radius, spacing = 0.001, 0.009
    corners = [(0, 0, 0), (0, 0, spacing), (0.3, 0, spacing), (0.3, 0, 0), (0, 0, 0)]
    result = solve(wires(corners, radius=radius), feed={"at": (0, 0, spacing / 2), "type": "gap"})
    angle = np.arange(12) * np.pi / 6
    normal, round_it = (
        np.stack([0 * angle, np.cos(turn), np.sin(turn)], axis=1) for turn in (angle, angle + np.pi / 2)
    )
    fields = result.near_field(np.array([0.17, 0, 0]) + 1.001 * radius * normal)
    for field, direction in ((fields.h, normal), (fields.e, round_it)):
        assert np.abs((field * direction).sum(axis=1)).max() < 0.03 * np.linalg.norm(field, axis=1).mean()
    assert not result.near_field([0.17, 0, radius / 3]).e.any()


def folded(spacing, **keys):
    corners = [(0, -0.23, 0), (0, 0.23, 0), (0, 0.23, spacing), (0, -0.23, spacing), (0, -0.23, 0)]
    return wires(corners, radius=0.002, **keys)


def test_the_harmonics_fade_in_without_a_step():
    spacings = np.linspace(0.030, 0.050, 11)
    results = [solve(folded(spacing), 1e-5, feed={"at": (0, 0, 0)}) for spacing in spacings]
    assert (has_harmonics(results[0]), has_harmonics(results[-1])) == (True, False)
    impedance = np.array([result.impedance[0, 0] for result in results])
    assert np.abs(np.diff(impedance, 3) / impedance[3:]).max() < 3e-4


def test_turning_and_moving_change_nothing():
    feed = {"at": (0, 0, 0)}
    turned = folded(0.011, rotate=np.random.default_rng(4).uniform(0, 360, 3), move=(1, -2, 3))
    one, other = (solve(antenna, 1e-5, feed=feed, material="brass") for antenna in (folded(0.011), turned))
    assert other.impedance == pytest.approx(one.impedance, rel=1e-6)
    assert other.peak_gain_dbi == pytest.approx(one.peak_gain_dbi, abs=1e-3)


def test_ever_better_earth_tends_to_the_perfect_plane():
    low = wires([(-0.24, 0, 0.006), (0.24, 0, 0.006)], radius=0.002)
    metal, perfect = (
        solve(low, feed={"wire": 1}, ground=ground)
        for ground in ({"permittivity": 1, "conductivity": 1e10}, "perfect")
    )
    assert has_harmonics(metal)
    assert metal.impedance == pytest.approx(perfect.impedance, rel=5e-3)


def test_a_long_line_settles_through_its_resonances():
    """Twelve half waves more of a shorted line bring a dozen resonances, and its wave still travels as light does."""

    def phase(length, radius=0.0004, spacing=0.0017):
        corners = [(0, 0, 0), (0, 0, spacing), (length, 0, spacing), (length, 0, 0), (0, 0, 0)]
        result = solve(wires(corners, radius=radius), feed={"at": (0, 0, spacing / 2), "type": "gap"})
        assert has_harmonics(result)
        return np.arctan(
            result.impedance[0, 0].imag / (FREE_SPACE_IMPEDANCE / np.pi * np.arccosh(spacing / radius / 2))
        )

    assert abs(phase(6.11) - phase(0.11)) < 2e-4 * 12 * np.pi


def test_ordinary_antennas_and_meshes_go_without():
    mesh = [[(0.02 * i, 0.02 * j, 0) for i in range(6)] for j in range(6)]
    mesh += [[(y, x, z) for x, y, z in line] for line in mesh]
    beam = yagi([0, 0.17, 0.31], [0.5, 0.47, 0.44], 0.004)
    for antenna, feed in ((beam, {}), (wires(*mesh, radius=0.003), {"at": (0.05, 0.04, 0), "type": "gap"})):
        assert not harmonic_weights(mom.Problem(antenna=antenna, feed=feed, frequency=1e8).structure()).any()
