"""The line's modes and the aperture's profiles."""

import numpy as np
import pytest
from scipy.special import j0, jvp, y0, yvp

from frillsrc import Frill
from frillsrc.aperture import Aperture
from frillsrc.coax_line import te11_cutoff, tm_cutoffs
from frillsrc.ring_fields import ring_e_rho, ring_e_z, ring_h_phi


@pytest.mark.parametrize("outer", [1.001, 2.3, 30, 1e4])
def test_cutoffs_are_the_roots_in_order(outer):
    x = np.linspace(1e-3, 20.4, 200_001) * np.pi / (outer - 1)
    changes = np.flatnonzero(np.diff(np.sign(j0(x) * y0(x * outer) - j0(x * outer) * y0(x))))
    assert tm_cutoffs(1, outer, 20) == pytest.approx(x[changes], abs=x[1] - x[0])
    x = te11_cutoff(1, outer) * np.array([0.999, 1.001])
    assert np.prod(jvp(1, x) * yvp(1, x * outer) - jvp(1, x * outer) * yvp(1, x)) < 0


def test_the_first_profile_is_the_frill():
    frill, k = Frill(0.05, 0.2), np.array([7.0])
    rho, z = np.array([0, 0.05, 0.1, 0.21, 3]), np.array([0.01, 1e-4, 1e-3, 0, -2])
    aperture, expected = Aperture(frill, 5), frill.fields(rho, z, 7.0)
    for field, values in (
        (ring_e_rho, expected.e_rho),
        (ring_e_z, expected.e_z),
        (ring_h_phi, expected.h_phi),
    ):
        assert aperture.field(field, rho, z, k, 1e-9)[0, :, 0] == pytest.approx(values, rel=1e-6)
    assert aperture.admittance(k, 1e-9)[0, 0, 0] == pytest.approx(frill.admittance(7.0), rel=1e-7)
