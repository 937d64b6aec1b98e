"""The power (10.10) of the evanescent waves, which cannot reach the sky, and of the direct wave within the earth."""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ellipkm1

from frillsrc.arrays import Array
from mom.geometry.earth import Earth
from mom.geometry.structure import Structure
from mom.results.earth_power.lines import lines
from mom.solver.basis import Basis
from mom.solver.fill.listed import NodePairs
from mom.solver.fill.neighbours import find_neighbours
from mom.solver.ground.contact import Contacts, has_contacts
from mom.solver.ground.interactions import EarthInteractions
from mom.solver.ground.kernels import RingPairs
from mom.solver.ground.spectra import Waves
from mom.solver.ground.table import Table
from mom.solver.matrix import OHMS
from mom.solver.symmetry import Symmetry, find_symmetry

# Of the integrals. The terms of a low or small antenna cancel, so this is far below the balance's own tolerance.
_ACCURACY = 1e-5
# The ring kernel is singular, so the rules for near spans are graded down to this share of a radius.
_FINEST = 0.03


def _spectra(waves: Waves, sides: int) -> Array:
    """The four spectra of `ground.spectra` for a pair of which so many are buried, and 0 for propagating waves."""
    terms = []
    for line in lines(waves):
        voltage = line.surface - (line.air, 0, line.earth)[sides]
        one, other = (line.earth_slope if sides > n else line.air_slope for n in range(2))
        terms.append(voltage * np.stack([np.ones_like(one), one, one * other]))
    k, (charge, mixed, upright) = waves.k, (terms[1] - terms[0]) / (waves.air**2 + waves.k**2)
    return np.stack([terms[0][0] / k, upright / k, charge * k, mixed / k]) * waves.air.real


def _tube_excess(pairs: RingPairs) -> Array:
    """What the static kernel (1.4) of two rings has beyond 1 / R at their root-mean-square distance.

    It counts where the charge varies within a few radii, as round a feed on the earth or in it.
    """
    offset = pairs.here[:3] - pairs.there[:3]
    offset[2] += 2 * pairs.there[2] * pairs.reflected
    apart2, radius2 = (offset**2).sum(axis=0), (pairs.here[3] ** 2 + pairs.there[3] ** 2) / 2
    least = apart2 + (pairs.here[3] - pairs.there[3]) ** 2 + 1e-12 * radius2
    greatest = least + 4 * pairs.here[3] * pairs.there[3]
    ring = 2 / np.pi * ellipkm1(least / greatest) / np.sqrt(greatest)
    return ring - 1 / np.sqrt(apart2 + 2 * radius2)


class _LossKernels:
    """The parts of the kernels that take power."""

    def __init__(self, pairs: RingPairs, earth: Earth, top: float, accuracy: float) -> None:
        self._earth, self._level, self._upright = earth, pairs.level, pairs.own[2] * pairs.other[2]
        here, there, rho = pairs.here, pairs.there, pairs.rho
        z = np.stack([here[2], there[2]])
        height, depth = np.maximum(z, 0).sum(axis=0), np.maximum(-z, 0).sum(axis=0)
        is_direct = (pairs.sides == 2) & ~pairs.reflected
        self._direct, self._distance = np.flatnonzero(is_direct), np.hypot(rho, z[0] - z[1])[is_direct]
        self._tube = _tube_excess(pairs)
        self._kind = np.where(is_direct, 3, pairs.sides)
        self._tables = [
            (sides, kind, Table(rho[kind], height[kind], depth[kind], top, earth.relative(top), accuracy))
            for sides in range(3)
            if (kind := np.flatnonzero((pairs.sides == sides) & ~is_direct)).size
        ]

    def at(self, k: float, current_image: complex) -> list[Array]:
        relative, kernels = self._earth.relative(k), np.zeros((4, len(self._level)), complex)
        for sides, kind, table in self._tables:
            kernels[:, kind] = table.at(partial(_spectra, sides=sides), k, relative).imag
        wave = np.exp(-1j * k * np.sqrt(relative) * self._distance) / self._distance
        kernels[:3, self._direct] = np.outer([1, 1, -1 / relative], wave).imag
        level, upright, charge, mixed = kernels
        image = self._earth.image(k)
        charge += np.imag([image, image - 1, -image / relative, -1 / relative])[self._kind] * self._tube
        return [level * self._level + upright * self._upright, charge, mixed]


class EvanescentPower:
    """For any currents on a `basis`, at wavenumbers up to `top`."""

    def __init__(self, structure: Structure, basis: Basis, earth: Earth, top: float) -> None:
        spans, symmetry = basis.spans, find_symmetry(structure, basis.spans, accuracy=_ACCURACY)
        if any((count != count[symmetry.first]).any() for count in (basis.nodes, basis.terms)):
            symmetry = Symmetry.none(len(spans))
        neighbours = find_neighbours(spans.curves, True, top * spans.slowness, _ACCURACY, symmetry)
        nodes = NodePairs(basis, symmetry)
        self._wires = EarthInteractions(
            basis, neighbours, nodes, symmetry, earth, lambda _: 0, top, _ACCURACY, _LossKernels, _FINEST
        )
        self._contacts = Contacts(basis, earth, _ACCURACY) if has_contacts(basis, earth) else None

    def at(self, k: float, currents: Array) -> Array:
        """(F,) in watts, for the coefficients `currents` (F, unknowns)."""
        loss, total = self._wires.at(k), np.zeros(len(currents), complex)
        for part in loss.couplings:
            tested, source = part.left.T @ currents.T.conj(), part.right.T @ currents.T
            total += part.factor * (tested * (part.kernel @ source)).sum(axis=0)
        if loss.local:
            row, column, values = (np.concatenate(part) for part in zip(*loss.local, strict=True))
            block = csr_array((values, (row, column)), (currents.shape[1],) * 2)
            total += (currents.T.conj() * (block @ currents.T)).sum(axis=0)
        if self._contacts:
            sheets = currents @ self._contacts.amplitudes(k)
            with_wires, mutual = self._contacts.reactions(k, evanescent=True)
            total += ((2 * currents @ with_wires.imag + sheets @ mutual.imag) * sheets.conj()).sum(axis=1)
        return -abs(OHMS) * total.real / 2
