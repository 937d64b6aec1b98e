"""What a method of solution hands to the results."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from frillsrc.arrays import Array
from mom.solver.apertures import PlacedAperture
from mom.solver.basis import Basis
from mom.solver.circuit import Drive
from mom.solver.fill.wire_impedance import WireImpedance
from mom.solver.harmonics.basis import HarmonicBasis
from mom.solver.plates.basis import PlateBasis
from mom.solver.system import Resolution


@dataclass(frozen=True)
class Solution:
    """The currents at the frequencies `rows` of a sweep, which share one basis.

    `coefficients` (F, unknowns) are in amperes. `voltages` (F, columns) are those across the ports' openings and
    then of the apertures' further profiles. `error` (F,) is the estimated relative error of the impedance.
    Where the current varies round a wire, `harmonics` (F, kinds, functions) are the amplitudes of `harmonic_basis`.
    The currents are the same in each of so many `sectors` round an upright line.
    `resolution` is that of the Galerkin method. One that `is_precise` has its far field summed in double precision.
    On any plates, `plate_currents` (F, functions) are the amplitudes of the functions of `plate_basis`.
    """

    rows: Array
    wavenumbers: Array
    basis: Basis
    apertures: list[PlacedAperture]
    surface: WireImpedance
    coefficients: Array
    voltages: Array
    drive: Drive
    error: Array
    harmonic_basis: HarmonicBasis | None = None
    harmonics: Array = field(default_factory=lambda: np.zeros(0))
    sectors: int = 1
    resolution: Resolution | None = None
    is_precise: bool = False
    plate_basis: PlateBasis | None = None
    plate_currents: Array = field(default_factory=lambda: np.zeros(0))

    def take(self, chosen: Array) -> Solution:
        """The solution at some of its frequencies."""
        arrays: dict[str, Any] = {
            key: value[chosen]
            for key, value in vars(self).items()
            if isinstance(value, np.ndarray) and len(value)
        }
        return replace(
            self, drive=type(self.drive)(*(part[chosen] for part in vars(self.drive).values())), **arrays
        )
