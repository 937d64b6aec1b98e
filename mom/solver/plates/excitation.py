"""The right-hand sides on the plates: the fields of the frills and of plane waves, tested with every function."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from frillsrc.arrays import Array
from frillsrc.ring_fields import ring_e_rho, ring_e_z
from mom.geometry.plane_wave import PlaneWave
from mom.geometry.structure import Structure
from mom.solver import series
from mom.solver.apertures import PlacedAperture, sources
from mom.solver.plates.basis import PlateBasis
from mom.solver.plates.functions import PatchFunctions, along, recombination
from mom.solver.plates.quadrature import is_near, rules_toward

# Away from its own plane a frill is a weak source, so its field may err by so many times the accuracy.
_LENIENCE = 40.0
# The frill's field has detail down to this share of the distance from its centre.
_DETAIL = 0.5


class PlateExcitation:
    """The ports have so many `columns`, and the `waves` follow them. `middle` is the band's mean wavenumber."""

    def __init__(
        self,
        structure: Structure,
        basis: PlateBasis,
        apertures: list[PlacedAperture],
        columns: int,
        waves: Sequence[PlaneWave],
        middle: float,
        accuracy: float,
    ) -> None:
        self._waves, self._columns, self._accuracy = waves, columns, _LENIENCE * accuracy
        self._blocks: list[Any] = [*basis.parts, basis.absorbers]
        self._points = np.hstack([block.points for block in self._blocks])
        self._ends = np.cumsum([block.points.shape[1] for block in self._blocks])[:-1]
        self._frills = [pair for placed in apertures for pair in sources(placed, structure.grounded)]
        # What the nodes miss lies close to a frill, where its field is static.
        self._steady = np.zeros((basis.functions, columns + len(waves)), complex)
        for part in basis.parts:
            for frill, strength in self._frills:
                self._steady[part.rows, frill.columns] += strength * self._missed(part, frill, middle)
                if part.patch.aperture == frill.columns[0] and not frill.is_image:
                    flange = structure.wiring.flange(structure.ports[frill.columns[0]])
                    self._steady[part.rows, frill.columns] += np.sign(frill.axis @ flange) * _under(
                        part, frill
                    )

    def at(self, k: float) -> Array:
        """(functions, columns) in volts."""
        fields = np.zeros((self._points.shape[1], 3, self._steady.shape[1]), complex)
        for frill, strength in self._frills:
            fields[:, :, frill.columns] += strength * self._field(frill, self._points, k)
        for column, wave in enumerate(self._waves, self._columns):
            fields[:, :, column] = wave.fields(k, self._points.T, np.zeros(len(fields), bool))[0]
        parts = zip(self._blocks, np.split(fields, self._ends), strict=True)
        return self._steady + np.vstack(
            [np.tensordot(block.moments[:, :, :3], part) for block, part in parts]
        )

    def _field(self, frill: PlacedAperture, points: Array, k: float) -> Array:
        """(n, 3, profiles). In the frill's own plane it has no part along that plane, but in the aperture."""
        across, z = frill.local(points)
        aperture, rho = (
            frill.aperture,
            np.maximum(np.linalg.norm(across, axis=0), 1e-9 * frill.aperture.width),
        )
        field = np.zeros((len(z), 3, aperture.modes + 1), complex)
        off = np.flatnonzero(np.abs(z) > 1e-6 * aperture.width)
        crossing = np.flatnonzero((np.abs(z) > 1e-6 * aperture.width) | (rho > aperture.frill.outer_radius))
        for component, chosen, direction in (
            (ring_e_rho, off, across / rho),
            (ring_e_z, crossing, frill.axis[:, None] + 0 * z),
        ):
            if chosen.size:
                values = aperture.field(component, rho[chosen], z[chosen], np.array([k]), self._accuracy)[0]
                field[chosen] += direction.T[chosen, :, None] * values[:, None]
        return field

    def _missed(self, part: PatchFunctions, frill: PlacedAperture, k: float) -> Array | float:
        """(functions, profiles): what a graded rule adds to the patch's nodes."""
        u, v, distance = part.patch.closest(frill.centre[:, None])
        is_level = np.abs(frill.local(part.points)[1]).max() <= 1e-6 * frill.aperture.width
        if is_level or not is_near(part, _DETAIL * distance, self._accuracy)[0]:
            return 0.0
        (rules,) = rules_toward(part, u, v, _DETAIL * distance, self._accuracy)
        places = rules.places()
        fine = (
            self._field(frill, places.reshape(3, -1), k).transpose(1, 2, 0).reshape(3, -1, *places.shape[1:])
        )
        exact = rules.on_nodes(fine)[:, :, 0].transpose(2, 0, 1)
        return np.tensordot(part.moments[:, :, :3], exact - self._field(frill, part.points, k))


def _under(part: PatchFunctions, frill: PlacedAperture) -> Array:
    """(functions, profiles): behind a frill, E_rho is less by half the aperture's field. Its coordinate (7.1) is u."""
    terms, across = part.terms
    u, weight = series.rule((terms + frill.aperture.modes) // 2 + 2)
    voltages = np.zeros((part.count, frill.aperture.modes + 1))
    voltages[: (terms + 1) * across : across] = -(along(u, terms)[0] * weight) @ frill.aperture.profiles(u)
    return recombination(part.terms) @ voltages
