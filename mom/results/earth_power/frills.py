"""The heat that the static field of the coax apertures adds to that of the wires in the earth, (10.12)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.structure import Structure
from mom.solver.apertures import DirectAdmittance
from mom.solver.excitation import Excitation
from mom.solver.medium import RealGround, medium_of
from mom.solver.solution import Solution

_ACCURACY = 1e-5
# At this share of the frequency and of the conductivity the earth has the same permittivity, and nothing radiates.
_STATIC = 1e-3


def frill_power(structure: Structure, solution: Solution) -> Array:
    """(F,) in watts."""
    medium, apertures, voltages = medium_of(structure), solution.apertures, solution.voltages
    # An aperture in a sheet is screened from the earth.
    if all(one.flush for one in apertures) or not isinstance(medium, RealGround):
        return np.zeros(len(voltages))
    static = replace(medium, earth=replace(medium.earth, conductivity=_STATIC * medium.earth.conductivity))
    k = _STATIC * solution.wavenumbers
    direct = DirectAdmittance(apertures, static, float(k.max()), _ACCURACY)
    conductance = direct.at(k, voltages.shape[1]).real / _STATIC
    lossy = Excitation(structure, static, solution.basis, apertures, _ACCURACY).at(k).imag
    own = np.einsum("fm,fmn,fn->f", voltages.conj(), conductance, voltages).real
    with_wires = np.einsum("fm,fnm,fn->f", voltages.conj(), lossy, solution.coefficients).imag
    return own / 2 - with_wires
