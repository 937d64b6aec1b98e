"""The frill's fields against Maxwell's equations and finite elements."""

import numpy as np
import pytest
from support import full_wave, row_name

from frillsrc import Frill
from frillsrc.constants import FREE_SPACE_IMPEDANCE

K = 2 * np.pi


@pytest.mark.parametrize("seed", range(6))
def test_maxwell(seed):
    rng = np.random.default_rng(seed)
    outer = 10 ** rng.uniform(-2, 0)
    frill = Frill(outer / rng.uniform(1.01, 10), outer)
    (rho, z), step = outer * rng.uniform(0.1, 2, (2, 20)), outer * 1e-5
    here = frill.fields(rho, z, K)
    out, back, up, down = (
        frill.fields(rho + i * step, z + j * step, K) for i, j in [(1, 0), (-1, 0), (0, 1), (0, -1)]
    )
    scale, admittance = 1e-6 * np.hypot(abs(here.e_rho), abs(here.e_z)), 1j * K / FREE_SPACE_IMPEDANCE
    assert (abs((down.h_phi - up.h_phi) / (2 * step * admittance) - here.e_rho) < scale).all()
    assert (
        abs(((out.h_phi - back.h_phi) / (2 * step) + here.h_phi / rho) / admittance - here.e_z) < scale
    ).all()
    curl = (up.e_rho - down.e_rho - out.e_z + back.e_z) / (2 * step)
    assert (abs(curl + 1j * K * FREE_SPACE_IMPEDANCE * here.h_phi) < 10 * scale / outer).all()


def test_aperture_field_is_that_of_the_coax():
    rho = np.array([0.031, 0.04, 0.049])
    assert Frill(0.03, 0.05).fields(rho, 0, K).e_rho == pytest.approx(1 / (2 * rho * np.log(5 / 3)), rel=1e-9)


@pytest.mark.parametrize("row", full_wave(body="plane", tip="none", feed="tem"), ids=row_name)
def test_admittance(row):
    admittance = 2 * Frill(row["a"], row["b"]).admittance(K)
    assert admittance.real == pytest.approx(row["admittance"].real, rel=1e-6, abs=0)
    assert admittance.imag == pytest.approx(row["admittance"].imag, rel=1e-6)


@pytest.mark.parametrize("radii", [(0, 1), (2, 1), (1, 1), (1, np.inf), (np.nan, 1)])
def test_bad_sizes(radii):
    with pytest.raises(ValueError, match="inner_radius < outer_radius"):
        Frill(*radii)
