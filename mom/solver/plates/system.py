"""Everything about the plates that the wavenumbers of a band have in common."""

from __future__ import annotations

from collections.abc import Sequence

from frillsrc.arrays import Array
from mom.geometry.plane_wave import PlaneWave
from mom.geometry.structure import Structure
from mom.solver.apertures import PlacedAperture
from mom.solver.basis import Basis
from mom.solver.limits import check_unknowns
from mom.solver.plates.basis import PlateBasis, PlateSeries
from mom.solver.plates.equations import PlateEquations
from mom.solver.plates.excitation import PlateExcitation
from mom.solver.plates.fill import PlateFill


class PlateSystem:
    """The plates beside the `wires`. The ports have so many `columns`, and the `waves` follow them."""

    def __init__(
        self,
        structure: Structure,
        series: PlateSeries,
        wires: Basis,
        apertures: list[PlacedAperture],
        columns: int,
        waves: Sequence[PlaneWave],
        band: Array,
        accuracy: float,
    ) -> None:
        check_unknowns(series.count + wires.count)
        self.basis = basis = PlateBasis(structure, series, wires, float(band.max()))
        self._fill = PlateFill(basis, structure.grounded, accuracy)
        self._excitation = PlateExcitation(
            structure, basis, apertures, columns, waves, float(band.mean()), accuracy
        )

    def at(self, k: float) -> PlateEquations:
        return PlateEquations(self.basis, *self._fill.at(k), self._excitation.at(k))
