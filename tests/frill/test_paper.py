"""The tables printed in Tsai (1972), and each of its methods against the default where it is valid."""

import numpy as np
import pytest
from scipy.special import j0, j1

from frillsrc import Frill, Ring
from frillsrc.constants import FREE_SPACE_IMPEDANCE

K = 2 * np.pi
SMALL = Frill(0.003, 0.005)
SOURCES = [SMALL, Frill(0.06, 0.0625), Frill(0.02, 0.3), Ring(0.05)]
# z, then the magnitude and degrees of E_z/k in the column "exact".
TABLE_I = [
    (0.01, 1.34083, -1.03884),
    (0.02, 1.20423, -1.15519),
    (0.03, 1.02382, -1.356608),
    (0.04, 0.839214, -1.64989),
    (0.06, 0.537892, -2.55444),
    (0.10, 0.229912, -5.83331),
    (0.20, 0.053865, -22.5689),
]
# rho = z, then the real parts of E_rho/k and E_z/k in the columns "numerical integration".
TABLES_II_III = [
    (0.0005, 0.5576263, 20.47232),
    (0.0015, 4.047861, 16.88541),
    (0.0035, 4.298512, 4.387288),
    (0.0055, 1.683159, 1.019517),
    (0.0075, 0.7301296, 0.3493413),
    (0.0095, 0.3711905, 0.1576679),
]


def error(source, rho, z, method):
    """The larger of the relative errors of E and of H, at the worst point."""
    named, exact = source.fields(rho, z, K, method), source.fields(rho, z, K)
    strength = np.hypot(abs(exact.e_rho), abs(exact.e_z))
    e = np.hypot(abs(named.e_rho - exact.e_rho), abs(named.e_z - exact.e_z)) / strength
    h = abs(named.h_phi - exact.h_phi) / (abs(exact.h_phi) + 1e-5 * strength / FREE_SPACE_IMPEDANCE)
    return np.max([e, h])


def arc(radius):
    theta = np.linspace(0.2, 3, 9)
    return radius * np.sin(theta), radius * np.cos(theta)


@pytest.mark.parametrize("method", ["accurate", "axial", "four_point", "by_region"])
def test_table_i(method):
    z, magnitude, degrees = np.transpose(TABLE_I)
    e_z = Frill(0.06, 0.0625).fields(0, z, K, method).e_z
    assert e_z / K == pytest.approx(magnitude * np.exp(1j * np.radians(degrees)), rel=2e-4)


@pytest.mark.parametrize("method", ["accurate", "direct", "four_point"])
def test_tables_ii_and_iii(method):
    z, e_rho, e_z = np.transpose(TABLES_II_III)
    fields = SMALL.fields(z, z, K, method)
    assert fields.e_rho.real / K == pytest.approx(e_rho, rel=2e-4)
    assert fields.e_z.real / K == pytest.approx(e_z, rel=2e-4)


@pytest.mark.parametrize("source", SOURCES, ids=repr)
@pytest.mark.parametrize(("method", "bound"), [("direct", 1e-8), ("three_point", 2e-3), ("four_point", 2e-4)])
def test_numerical_methods(source, method, bound):
    b = source.radius if isinstance(source, Ring) else source.outer_radius
    rho, z = np.meshgrid([0, 1e-7, 0.003, 0.3, 0.98, 1.001, 1.5, 20], [-0.4, -0.002, 0, 0.012, 3])
    assert error(source, b * rho, b * z, method) < bound


@pytest.mark.parametrize("source", SOURCES, ids=repr)
def test_axial_form(source):
    assert error(source, 0, [-1000, -0.1, 0, 0.002, 7], "axial") < 1e-10


@pytest.mark.parametrize(("radii", "bound"), [(10, 2e-2), (100, 2e-4), (1e4, 2e-4)])
def test_far_near_zone(radii, bound):
    assert error(SMALL, *arc(radii * SMALL.outer_radius), "far_near_zone") < bound


def test_far_near_zone_keeps_an_error_on_a_larger_frill():
    assert 0.01 < error(Frill(0.06, 0.065), *arc(1000), "far_near_zone") < 0.03


@pytest.mark.parametrize("source", SOURCES, ids=repr)
def test_far_bessel(source):
    assert error(source, *arc(1e6), "far_bessel") < 1e-5


@pytest.mark.parametrize("source", [SMALL, Frill(0.06, 0.0625), Ring(0.05)], ids=repr)
def test_far_series(source):
    assert error(source, *arc(1e6), "far_series") < 2e-4


def test_the_choice_by_region():
    rho, z = np.array([[0, 0, 0.004, 0.049, 0.051, 0.001], [0.001, 0.2, 0, 0, 0, -0.06]])
    methods = ["axial"] * 2 + ["three_point"] * 2 + ["far_near_zone"] * 2
    expected = [SMALL.fields(*point, K, method).e_z for *point, method in zip(rho, z, methods, strict=True)]
    assert SMALL.fields(rho, z, K, "by_region").e_z == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("method", ["far_near_zone", "far_series", "far_bessel"])
def test_distant_forms_have_no_value_at_the_centre(method):
    assert np.isnan(SMALL.fields(0, [0, 1], K, method).e_z).tolist() == [True, False]


def test_bessel_form_of_the_frill():
    theta = np.linspace(0.1, 3, 7)
    expected = (j0(2 * K * np.sin(theta)) - j0(0.2 * K * np.sin(theta))) / (2 * np.log(10) * np.sin(theta))
    assert Frill(0.2, 2).far_field(theta, K) == pytest.approx(expected, rel=1e-11)


def test_ring_formulas_28_and_29():
    a, z, theta = 0.3, np.array([0, 0.2, -5]), np.linspace(0, np.pi, 7)
    r = np.hypot(a, z)
    assert Ring(a).fields(0, z, K).e_z == pytest.approx(
        a * a / 2 * (1j * K + 1 / r) * np.exp(-1j * K * r) / r**2, rel=1e-11
    )
    assert Ring(a).far_field(theta, K) == pytest.approx(-K * a / 2 * j1(K * a * np.sin(theta)), rel=1e-12)


def test_the_ring_is_the_limit_of_a_narrow_frill():
    ring, frill = (source.fields(*arc(0.31), K) for source in (Ring(0.3), Frill(0.3 - 1e-8, 0.3 + 1e-8)))
    for name in ("e_rho", "e_z", "h_phi"):
        assert getattr(frill, name) == pytest.approx(getattr(ring, name), rel=1e-8)
