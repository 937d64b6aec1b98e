"""The default method against the paper's integrals, and what all methods answer on a rim."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.special import jn_zeros

from frillsrc import METHODS, Frill, Ring
from frillsrc.constants import FREE_SPACE_IMPEDANCE

K = 2 * np.pi
HERE = Path(__file__).parent
REFERENCE = np.loadtxt(HERE / "reference_fields.csv", delimiter=",", skiprows=1)
SCRIPT = runpy.run_path(str(HERE / "make_reference.py"))


def vector(fields):
    return np.stack([fields.e_rho, fields.e_z, FREE_SPACE_IMPEDANCE * fields.h_phi], axis=-1)


def error(values, expected):
    return np.linalg.norm(values - expected, axis=-1) / np.linalg.norm(expected, axis=-1)


@pytest.mark.parametrize(("a", "b"), np.unique(REFERENCE[:, :2], axis=0).tolist())
def test_against_high_precision(a, b):
    rows = REFERENCE[(REFERENCE[:, 0] == a) & (REFERENCE[:, 1] == b)]
    assert rows[:, 10].max() < 1e-9
    values = vector((Frill(a, b) if a < b else Ring(a)).fields(rows[:, 2], rows[:, 3], K))
    expected = rows[:, 4:10:2] + 1j * rows[:, 5:10:2]
    assert error(values[:, :2], expected[:, :2]).max() < 1e-8
    off_axis = rows[:, 2] > 0
    assert values[off_axis, 2] == pytest.approx(expected[off_axis, 2], rel=1e-8, abs=0)
    assert not values[~off_axis][:, [0, 2]].any()


def test_the_script_makes_the_stored_reference():
    row = REFERENCE[7]
    made = np.array(SCRIPT["fields"](*row[:4], SCRIPT["ORDERS"][1]), complex)
    assert error(made, row[4:10:2] + 1j * row[5:10:2]) < 1e-13


@pytest.mark.parametrize("ratio", [1.001, 1.1, 3, 30])
@pytest.mark.parametrize("b", [1e-3, 0.1, 1])
def test_between_the_reference_points(ratio, b):
    """Direct integration has its own integrands and rules, and so checks the choice of rule at each point."""
    rng, a = np.random.default_rng(0), b / ratio
    distance, angle = np.geomspace(1e-3 * (b - a), 10 * b, 80), rng.uniform(0, 2 * np.pi, 80)
    rho, z = abs(rng.choice([a, b], 80) + distance * np.cos(angle)), distance * np.sin(angle)
    values, expected = (vector(Frill(a, b).fields(rho, z, K, method)) for method in ("accurate", "direct"))
    assert error(values, expected).max() < 1e-8


@pytest.mark.parametrize("wavenumber", [9, 11, 60, 200])
def test_on_the_aperture_of_a_large_frill(wavenumber):
    """E_rho is that of the coax, and E_z the difference of the rims' kernels."""
    rho = np.array([[0.6], [0.9]])
    fields = Frill(0.5, 1).fields(rho, 0, wavenumber)
    phi = (np.arange(2000) + 0.5) * np.pi / 2000
    distances = (np.sqrt(rho**2 + rim**2 - 2 * rho * rim * np.cos(phi)) for rim in (0.5, 1))
    inner, outer = ((np.exp(-1j * wavenumber * r) / r).mean(axis=1, keepdims=True) for r in distances)
    assert fields.e_rho == pytest.approx(1 / (2 * rho * np.log(2)), rel=1e-8)
    assert fields.e_z == pytest.approx((inner - outer) / (2 * np.log(2)), rel=1e-8)


def test_in_a_null_of_the_pattern():
    sine = jn_zeros(1, 1)[0] / (K * 0.9995)
    rho, z = 1000 * sine, 1000 * np.sqrt(1 - sine**2)
    expected = np.array(SCRIPT["fields"](0.999, 1, rho, z, 12), complex)
    assert error(vector(Frill(0.999, 1).fields(rho, z, K)), expected) < 1e-8


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"axial"}))
@pytest.mark.parametrize("source", [Frill(0.03, 0.05), Ring(0.05)], ids=["frill", "ring"])
def test_on_a_rim_e_is_not_a_number(source, method):
    fields = source.fields([0.05, np.nextafter(0.05, 1), 0.06], 0, K, method)
    for component in (fields.e_rho, fields.e_z, fields.e_r, fields.e_theta):
        assert np.isnan(component).tolist() == [True, True, False]
    assert np.isnan(fields.h_phi[0]) == isinstance(source, Ring)


def test_h_is_continuous_at_the_rims():
    on, above = (Frill(0.03, 0.05).fields([0.03, 0.05], z, K) for z in (0, 1e-12))
    assert np.isnan(on.e_z).all()
    assert on.h_phi == pytest.approx(above.h_phi, rel=1e-9, abs=0)


def test_the_aperture_field_holds_up_to_the_rim():
    inside, outside = Frill(0.03, 0.05).fields([0.05 - 1e-14, 0.05 + 1e-14], 0, K).e_rho
    assert inside == pytest.approx(1 / (0.1 * np.log(5 / 3)), rel=1e-9)
    assert outside == 0
