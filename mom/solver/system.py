"""The moment equations of one basis, and the admittance matrix (6.1) of the ports that follows from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plane_wave import PlaneWave
from mom.geometry.structure import Structure
from mom.solver.apertures import DirectAdmittance, place_apertures
from mom.solver.basis import Basis
from mom.solver.estimate import Estimator
from mom.solver.excitation import Excitation
from mom.solver.fill.neighbours import Neighbours, find_neighbours
from mom.solver.fill.wire_impedance import WireImpedance
from mom.solver.folding import folding_of
from mom.solver.harmonics.basis import HarmonicBasis
from mom.solver.harmonics.equations import HarmonicEquations
from mom.solver.harmonics.kernels import KINDS
from mom.solver.harmonics.selection import select
from mom.solver.harmonics.system import HarmonicSystem
from mom.solver.impedance import MatrixFill
from mom.solver.incident import WaveExcitation
from mom.solver.limits import check_unknowns
from mom.solver.linear import Currents, IterativeSolver, incidence, moment_matrix, solve_directly
from mom.solver.matrix import OHMS, SMALL
from mom.solver.medium import medium_of
from mom.solver.plates.basis import PlateSeries
from mom.solver.plates.equations import PlateEquations
from mom.solver.plates.system import PlateSystem
from mom.solver.spans import Spans
from mom.solver.symmetry import Symmetry, find_symmetry

# Iteration beats a factorisation above this many unknowns, and this many for each right-hand side.
_LARGE, _UNKNOWNS_PER_COLUMN = 700, 150
# Each of its steps solves for the harmonics, so these must be on no more than this share of the unknowns.
_FEW_HARMONICS = 0.1
# A mirror plane repays the search for it above this many terms in all.
_WORTH_A_MIRROR = 100


@dataclass(frozen=True)
class Responses:
    """What one volt at each port does, with the others shorted. The first axis is the wavenumber.

    `currents` (K, unknowns, ports) holds the series' coefficients and `admittance` (K, ports, ports) the
    currents into the ports. `residual` (K, higher terms, ports) is the voltage that the coarse series leaves
    unmatched on the higher terms. `voltages` (K, columns, ports) are those of the ports and then of the
    apertures' further profiles, and `truncation` is the change in admittance without the last third of these.
    `harmonics` (K, kinds, functions, ports) are the amplitudes of the current that varies round the wires.
    `plates` (K, n, ports) holds the unknowns of any plates, and then the residual on their higher terms.
    """

    admittance: Array
    currents: Array
    residual: Array
    voltages: Array
    truncation: Array
    harmonics: Array
    plates: Array

    def take(self, rows: slice) -> Responses:
        return Responses(*(part[rows] for part in vars(self).values()))

    def mix(self, weights: Array) -> Responses:
        """The sums with `weights` (F, K)."""
        return Responses(*(np.tensordot(weights, part, 1) for part in vars(self).values()))

    @staticmethod
    def join(parts: list[Responses]) -> Responses:
        return Responses(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


@dataclass(frozen=True)
class Resolution:
    """The terms (spans,) of the series, the profiles of a modal aperture, and the integrals' relative accuracy.

    Unless `points` is 0, the outer rule (4.5) is clustered, and has at least so many points on each span.
    `plates` is the series on any plates.
    """

    terms: Array
    modes: int
    accuracy: float
    points: int = 0
    plates: PlateSeries | None = None

    @property
    def count(self) -> int:
        """About how many unknowns it has."""
        return int(self.terms.sum()) + (self.plates.count if self.plates else 0)


class System:
    """Everything about a structure and its basis that the wavenumbers of `band` have in common.

    It is folded by any symmetry that the ports' fields have. For other right-hand sides, `fold` must be false.
    Any `waves` follow the ports in the responses, each as a port of its own, and are never folded.
    A system that is `like` another, for spans that differ very little, takes that one's nodes and near pairs.
    A `uniform` one leaves out the harmonics.
    """

    def __init__(
        self,
        structure: Structure,
        spans: Spans,
        resolution: Resolution,
        band: Array,
        fold: bool = True,
        waves: Sequence[PlaneWave] = (),
        like: System | None = None,
        uniform: bool = False,
    ) -> None:
        self.resolution, accuracy, top = resolution, resolution.accuracy, band.max()
        medium = medium_of(structure)
        selection = select(structure)
        symmetry = Symmetry.none(len(spans))
        if fold and not waves and not structure.plates:
            mirrors = resolution.terms.sum() > _WORTH_A_MIRROR
            found = find_symmetry(structure, spans, mirrors=mirrors, accuracy=accuracy)
            symmetry = found if found.keeps(selection.weight[spans.conductor]) else symmetry
        check_unknowns((resolution.terms - 1).sum() / symmetry.order)
        self._neighbours: Neighbours = (
            like._neighbours.of(spans.curves)
            if like
            else find_neighbours(spans.curves, medium.has_image, top * spans.slowness, accuracy, symmetry)
        )
        neighbours = self._neighbours
        terms = symmetry.largest(resolution.terms)
        self.basis: Basis = (
            like.basis.moved(spans) if like else Basis(spans, terms, neighbours.nodes, resolution.points)
        )
        basis = self.basis
        self.folding = folding = folding_of(basis, symmetry)
        self.sectors = symmetry.order if symmetry.is_turn else 1
        check_unknowns(folding.count)
        self.copies = basis.count / folding.count if folding.count else 1.0
        self.joints = incidence(basis, folding)
        self.apertures = place_apertures(structure, resolution.modes)
        self._ports = len(structure.ports)
        self._excitation = Excitation(structure, medium, basis, self.apertures, accuracy)
        self._direct = DirectAdmittance(self.apertures, medium, top, accuracy)
        self.estimator = Estimator(basis, len(structure.ports) + len(waves))
        self.surface = WireImpedance(structure)
        columns = self._excitation.columns
        self._driven = np.r_[: self._ports, columns : columns + len(waves)]
        is_large = folding.count > max(_LARGE, _UNKNOWNS_PER_COLUMN * (columns + len(waves)))
        is_crowded = basis.terms[selection.weight[spans.conductor] > 0].sum() > _FEW_HARMONICS * basis.count
        is_crowded |= bool(waves) and selection.weight.any()  # The iteration takes no field on the harmonics.
        is_plain = not (
            structure.plates or symmetry.is_turn or is_crowded or spans.permittivity.max(initial=1) > 1
        )
        iterate = not like and is_large and is_plain and band.min() * basis.extent > SMALL
        self.fill: MatrixFill = MatrixFill(
            basis,
            neighbours,
            symmetry,
            folding,
            medium,
            self.surface,
            band,
            accuracy,
            not iterate,
            like.fill if like else None,
        )
        self._iteration = (
            IterativeSolver(folding, self.joints, self.fill.near_charges(top), accuracy) if iterate else None
        )
        self._selection, self._medium, self._band = selection, medium, band
        self.harmonics: HarmonicBasis | None = None
        self._harmonic_system: HarmonicSystem | None = None
        if not uniform:
            self.add_harmonics(like)
        self._waves = (
            WaveExcitation(waves, basis, self.harmonics, self.apertures, columns, top, accuracy)
            if waves
            else None
        )
        self.plates = (
            PlateSystem(structure, resolution.plates, basis, self.apertures, columns, waves, band, accuracy)
            if resolution.plates
            else None
        )

    def add_harmonics(self, like: System | None = None) -> None:
        """Give a uniform system that has no waves the harmonics that its wires need."""
        selection, accuracy = self._selection, self.resolution.accuracy
        if not selection.weight.any():
            return
        before = like.harmonics if like else None
        has_second_order = before.has_second_order if before else selection.second_share > accuracy
        self.harmonics = HarmonicBasis(
            self.basis, selection.weight[self.basis.spans.conductor], has_second_order
        )
        self._harmonic_system = HarmonicSystem(
            self.harmonics,
            selection,
            self._medium,
            self.surface,
            self._band,
            accuracy,
            like._harmonic_system if like else None,
        )

    def crowding(self, k: float) -> HarmonicEquations | None:
        """The equations of the current that varies round the wires, if there is any."""
        return self._harmonic_system.at(k, self.folding) if self._harmonic_system else None

    def sources(self, wavenumbers: Array) -> tuple[Array, Array]:
        """V of (4.3), (K, unknowns, columns), and the admittance (K, columns, columns) without the wires."""
        return self._excitation.at(wavenumbers), self._direct.at(wavenumbers, self._excitation.columns)

    def currents(
        self, k: float, voltages: Array, impressed: Array | None = None, plates: PlateEquations | None = None
    ) -> tuple[Currents, Array]:
        """Solve (4.4) for right-hand sides (unknowns, columns), in volts: the currents, and their harmonics.

        Waves also have `impressed` volts on those, (KINDS, functions, columns).
        """
        right = self.folding.fold(voltages + plates.right if plates else voltages) / OHMS
        found, harmonics = self._iterate(k, right) or self._factorise(k, right, impressed, plates)
        whole, residual = self.folding.unfold(found.whole), self.folding.residual(found.residual)
        return Currents(whole, residual * OHMS, found.defect * OHMS), harmonics

    def _iterate(self, k: float, right: Array) -> tuple[Currents, Array] | None:
        """None if the system is not one to iterate on, or if the iteration stalls."""
        if not self._iteration:
            return None
        crowding = self.crowding(k)
        further = (lambda current: crowding.respond(current[:, None])[0][:, 0]) if crowding else None
        if not (found := self._iteration.solve(self.fill.at(k), k, right, further)):
            return None
        return found, crowding.respond(found.whole)[1] if crowding else np.zeros((KINDS, 0, right.shape[1]))

    def _factorise(
        self, k: float, right: Array, impressed: Array | None, plates: PlateEquations | None
    ) -> tuple[Currents, Array]:
        """The wires' kernels are let go before those of the harmonics are made."""
        matrix = moment_matrix(self.folding.count, self.fill.at(k), self.joints)
        if plates:
            matrix += plates.matrix
        if crowding := self.crowding(k):
            return crowding.solve(matrix, right, None if impressed is None else impressed / OHMS)
        return solve_directly(self.folding.coarse_count, matrix, right), np.zeros((KINDS, 0, right.shape[1]))

    def solve(self, wavenumbers: Array) -> Responses:
        """Drive each port, and each further basis function of the apertures, with one volt."""
        voltages, columns = self._excitation.at(wavenumbers), self._excitation.columns
        if waves := self._waves and [self._waves.at(k) for k in wavenumbers.tolist()]:
            voltages = np.concatenate([voltages, [one.wires for one in waves]], axis=2)
        currents, residual = np.empty_like(voltages), np.empty_like(voltages[:, self.basis.coarse_count :])
        admittance = self._direct.at(wavenumbers, voltages.shape[2])
        functions = self.harmonics.count if self.harmonics else 0
        harmonics = np.empty((len(wavenumbers), KINDS, functions, voltages.shape[2]), complex)
        if waves:
            admittance[:, :columns, columns:] = [one.apertures for one in waves]
            admittance[:, columns:, :columns] = [one.apertures.T for one in waves]
        on_plates = []
        for i, k in enumerate(wavenumbers.tolist()):
            plates = self.plates.at(k) if self.plates else None
            if self.basis.count:
                impressed = np.pad(waves[i].harmonics, ((0, 0), (0, 0), (columns, 0))) if waves else None
                found, harmonics[i] = self.currents(k, voltages[i], impressed, plates)
                if impressed is not None:
                    admittance[i] += np.tensordot(impressed, harmonics[i], ((0, 1), (0, 1)))
                currents[i], residual[i] = found.whole, found.residual
                admittance[i] += voltages[i].T @ found.whole + found.defect
            if plates:
                found, added = plates.currents(currents[i])
                on_plates.append(np.vstack([found.whole, found.residual]))
                admittance[i] += added
        return self.at_ports(
            admittance, currents, residual, harmonics, np.array(on_plates) if on_plates else None
        )

    def at_ports(
        self,
        admittance: Array,
        currents: Array,
        residual: Array,
        harmonics: Array,
        plates: Array | None = None,
    ) -> Responses:
        """From the responses to every column, those to the ports alone."""
        plates = currents[:, :0] if plates is None else plates
        if self._excitation.columns == self._ports:
            identity = np.broadcast_to(np.eye(len(self._driven)), admittance.shape)
            return Responses(admittance, currents, residual, identity, 0 * admittance, harmonics, plates)
        modes = self.resolution.modes
        further = [one.columns[1:] for one in self.apertures if one.aperture.modes]
        spread, fewer = (
            eliminate_aperture_modes(admittance, self._driven, np.unique([c[:count] for c in further]))
            for count in (modes, 2 * modes // 3)
        )
        into_ports = admittance[:, self._driven]
        return Responses(
            into_ports @ spread,
            currents @ spread,
            residual @ spread,
            spread,
            into_ports @ (spread - fewer),
            harmonics @ spread[:, None],
            plates @ spread,
        )


def eliminate_aperture_modes(admittance: Array, ports: Array, modes: Array) -> Array:
    """(7.2): the voltages (K, columns, ports) at which no current flows into the columns `modes`.

    H_phi is then continuous across each aperture.
    """
    voltages = np.zeros((*admittance.shape[:2], len(ports)), complex)
    voltages[:, ports] = np.eye(len(ports))
    voltages[:, modes] = -np.linalg.solve(
        admittance[:, modes[:, None], modes], admittance[:, modes[:, None], ports]
    )
    return voltages
