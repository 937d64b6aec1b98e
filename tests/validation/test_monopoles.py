"""Monopoles against finite elements and closed forms."""

import numpy as np
import pytest
from scipy.special import sici
from support import ONE_METRE, full_wave, impedance, row_name, solve

import mom


@pytest.mark.parametrize(("tolerance", "allowed"), [(None, 1e-3), (1e-5, 1e-4)])
@pytest.mark.parametrize("row", full_wave(body="plane", tip="open", feed="tem"), ids=row_name)
def test_finite_elements(row, tolerance, allowed):
    antenna = mom.Monopole(height=row["h"], radius=row["a"])
    result = solve(antenna, tolerance, feed=mom.CoaxFeed(outer_radius=row["b"]))
    error = abs(result.admittance[0, 0] / row["admittance"] - 1)
    assert error < allowed
    assert error < max(3 * result.error[0], 1e-5)
    assert result.peak_gain_dbi[0] == pytest.approx(row["peak_dBi"], abs=0.002)
    assert result.power_balance[0] == pytest.approx(1, abs=1e-4)


def test_dipole_is_twice_its_monopole():
    dipole = impedance(mom.Dipole(length=0.5, radius=0.001), 1e-5)
    assert dipole == pytest.approx(2 * impedance(mom.Monopole(height=0.25, radius=0.001), 1e-5), rel=1e-5)


def test_very_thin_half_wave_dipole_tends_to_the_induced_emf_value():
    sine, cosine = sici(2 * np.pi)
    limit = 376.7303 / (4 * np.pi) * complex(np.euler_gamma + np.log(2 * np.pi) - cosine, sine)
    radii = np.array([1e-6, 1e-8, 1e-10])
    values = [impedance(mom.Dipole(length=0.5, radius=radius), 1e-4) for radius in radii]
    assert np.polyfit(1 / np.log(0.5 / radii), values, 2)[-1] == pytest.approx(limit, rel=0.01)


def test_short_dipole_has_the_pattern_of_a_point_dipole():
    result = solve(mom.Dipole(length=0.001, radius=1e-6))
    theta = np.array([20, 45, 90, 130])
    found = result.pattern(theta, 70)
    assert found.theta_dbi == pytest.approx(10 * np.log10(1.5 * np.sin(np.radians(theta)) ** 2), abs=1e-3)
    assert found.phi_dbi.max() < -200
    assert found.right_dbi == pytest.approx(found.gain_dbi - 10 * np.log10(2))
    assert result.beamwidths[0, 0] == pytest.approx(90, abs=0.05)
    assert np.isnan(result.beamwidths[0, 1])


def test_copper_dipole_loses_what_a_sinusoidal_current_would():
    radius, frequency = 1e-3, ONE_METRE / 20
    result = solve(mom.Dipole(length=9.7, radius=radius), frequency=frequency, material="copper")
    per_metre = np.sqrt(np.pi * frequency * 4e-7 * np.pi / 5.8e7) / (2 * np.pi * radius)
    loss = (1 - result.efficiency[0]) * result.impedance[0, 0].real
    assert loss == pytest.approx(per_metre * 9.7 / 2, rel=0.06)
    assert result.power_balance[0] == pytest.approx(1, abs=1e-4)


def test_gap_and_coax_agree_on_a_thin_resonant_dipole():
    antenna = mom.Dipole(length=0.485, radius=1e-4)
    assert impedance(antenna, feed=mom.GapFeed(width=0.002)) == pytest.approx(impedance(antenna), rel=2e-3)


def test_gap_at_the_ground_is_half_of_a_gap_twice_as_wide():
    monopole = impedance(mom.Monopole(height=0.4, radius=0.002), 1e-5, feed=mom.GapFeed(width=0.01))
    dipole = impedance(mom.Dipole(length=0.8, radius=0.002), 1e-5, feed=mom.GapFeed(width=0.02))
    assert 2 * monopole == pytest.approx(dipole, rel=2e-5)
