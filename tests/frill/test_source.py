"""Spherical and Cartesian components, power, shapes and bad input."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from frillsrc import METHODS, Frill, Ring

K = 2 * np.pi
FRILL = Frill(0.03, 0.05)


@pytest.mark.parametrize("source", [FRILL, Frill(0.1, 1), Ring(0.4)], ids=repr)
def test_the_power_is_the_flux_through_a_near_sphere(source):
    cos, weights = np.polynomial.legendre.leggauss(60)
    fields = source.fields(1.5 * np.sqrt(1 - cos**2), 1.5 * cos, K)
    flux = np.pi * 1.5**2 * (fields.e_theta * fields.h_phi.conj()).real @ weights
    assert source.radiated_power(K) == pytest.approx(flux, rel=1e-9, abs=0)
    assert source.voltage_for_power(100, K) ** 2 * flux == pytest.approx(100, rel=1e-9)


def test_spherical_components():
    fields = FRILL.fields([0, 0, 0, 0.04], [0.1, -0.1, -0.0, 0], K)
    assert fields.e_r == pytest.approx([*(fields.e_z[:3] * [1, -1, 1]), fields.e_rho[3]])
    assert fields.e_theta == pytest.approx([0, 0, 0, -fields.e_z[3]])


def test_cartesian_components_in_the_plane_x_0():
    local, fields = FRILL.fields(0.07, 0.02, K), FRILL.cartesian_fields([0, 0.07, 0.02], K)
    assert fields.e == pytest.approx([0, local.e_rho, local.e_z])
    assert fields.h == pytest.approx([-local.h_phi, 0, 0])


@pytest.mark.parametrize("seed", range(5))
def test_the_fields_move_with_the_source(seed):
    """Also on the axis, on the aperture and on a rim, which rounding would otherwise leave."""
    rng = np.random.default_rng(seed)
    turn, centre = Rotation.from_rotvec(rng.normal(size=3)).as_matrix(), rng.normal(size=3)
    points = np.array([[[0, 0, 0.1], [0.04, 0, 0], [0, 0.05, 0]], rng.normal(size=(3, 3)) / 10])
    home = FRILL.cartesian_fields(points, K)
    moved = FRILL.cartesian_fields(centre + points @ turn.T, K, centre=centre, axis=7 * turn[:, 2])
    assert np.isnan(moved.e).any(axis=-1).tolist() == [[False, False, True], [False] * 3]
    np.testing.assert_allclose(moved.e, home.e @ turn.T, rtol=1e-8, atol=1e-12)
    np.testing.assert_allclose(moved.h, home.h @ turn.T, rtol=1e-8, atol=1e-14)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(), (0,), (2, 3)])
def test_shapes(method, shape):
    assert FRILL.fields(np.zeros(shape), 1, K, method).e_r.shape == shape
    assert FRILL.cartesian_fields(np.zeros((*shape, 3)), K, (0, 0, 1), method=method).h.shape == (*shape, 3)


def test_any_unit_of_length():
    metres, millimetres = FRILL.fields(0.04, 0.001, K), Frill(30, 50).fields(40, 1, K / 1000)
    assert 1000 * millimetres.e_r == pytest.approx(metres.e_r, rel=1e-10)
    assert 1000 * millimetres.h_phi == pytest.approx(metres.h_phi, rel=1e-10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: FRILL.fields([1, -1], 0, K), "cannot be negative"),
        (lambda: FRILL.fields(np.nan, 0, K), "rho must be finite"),
        (lambda: FRILL.fields(1, [0, np.inf], K), "z must be finite"),
        (lambda: FRILL.fields([1, 2], [1, 2, 3], K), "do not broadcast"),
        (lambda: FRILL.fields(1, 0, [1, 2]), "one number"),
        (lambda: FRILL.fields(1, 0, K, "simpson"), "choose from accurate, "),
        (lambda: FRILL.fields(1, 0, K, "axial"), "only at rho = 0"),
        (lambda: FRILL.far_field(np.nan, K), "theta must be finite"),
        (lambda: FRILL.voltage_for_power(-1, K), "watts must be"),
        (lambda: FRILL.cartesian_fields([1, 2], K), "x, y and z"),
        (lambda: FRILL.cartesian_fields([1, 2, np.nan], K), "points must be finite"),
        (lambda: FRILL.cartesian_fields([1, 2, 3], K, centre=np.eye(3)), "centre must hold"),
        (lambda: FRILL.cartesian_fields([1, 2, 3], K, axis=(0, 0, 0)), "axis must not be zero"),
        (lambda: Frill(1, 1), "use Ring"),
        (lambda: Frill("1 mm", "2 mm"), "finite numbers"),
        (lambda: Ring(0), "radius must be one number above zero"),
        (lambda: Ring(np.inf), "radius must be finite"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("wavenumber", [0, -1, np.nan, np.inf, 1 - 0.1j, 144e6, None])
def test_bad_wavenumber(wavenumber):
    for call in (lambda k: FRILL.fields(1, 0, k), lambda k: FRILL.far_field(1, k), FRILL.radiated_power):
        with pytest.raises(ValueError, match="wavenumber"):
            call(wavenumber)
