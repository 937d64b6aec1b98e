"""The moment equations about one solution, with its discretisation frozen."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import coo_array

from frillsrc.arrays import Array
from frillsrc.ring import SINGLE_ACCURACY
from mom.geometry.structure import Structure
from mom.solver.circuit import Circuit
from mom.solver.harmonics.equations import HarmonicEquations
from mom.solver.harmonics.kernels import KINDS
from mom.solver.harmonics.selection import select
from mom.solver.linear import moment_matrix
from mom.solver.matrix import OHMS, ImpedanceMatrix, lump
from mom.solver.solution import Solution
from mom.solver.spans import Spans, cut
from mom.solver.system import System

# The difference of two fills needs double precision, which the fill takes at this accuracy or a finer one.
_COARSEST_ACCURACY = 0.9 * SINGLE_ACCURACY
# The harmonics are found by iteration, whose residual must stay far below that difference.
_HARMONICS_ACCURACY = 1e-10
# Beyond these, whole solves are cheaper: they fold, iterate and interpolate. The second counts all matrices' entries.
_MOST_FREQUENCIES, _MOST_ENTRIES = 64, 12_000_000
# Spans are the same if their ends agree to this share of their length.
_SAME_CUT = 1e-3


@dataclass(frozen=True)
class Change:
    """What a slightly different `structure` does while the currents stay as they were. The first axis is the frequency.

    `unmatched` (F, unknowns, columns) is r of (D.2) in volts, `admittance` (F, columns, columns) the first two terms
    of (D.3), and `harmonics` the change of the amplitudes. `system` has its wires, apertures and metals.
    """

    structure: Structure
    wavenumbers: Array
    system: System
    unmatched: Array
    admittance: Array
    harmonics: Array


@dataclass(frozen=True)
class Reactions:
    """V (F, unknowns, columns) and the `direct` admittance of a system. For some currents (F, unknowns, n), the
    `voltages` Z I of the same shape, and the `harmonics` (F, kinds, functions, n) that they induce."""

    sources: Array
    direct: Array
    voltages: Array
    harmonics: Array

    def __sub__(self, other: Reactions) -> Reactions:
        return Reactions(*(part - vars(other)[name] for name, part in vars(self).items()))


def can_linearise(solutions: Sequence[Solution]) -> bool:
    """Whether they are the Galerkin method's, and few and small enough to keep their factors."""
    return (
        all(one.resolution and one.basis.count and not one.plate_basis for one in solutions)
        and sum(len(one.rows) for one in solutions) <= _MOST_FREQUENCIES
        and sum(len(one.rows) * one.basis.count**2 for one in solutions) <= _MOST_ENTRIES
    )


class Linearised:
    """The equations of a `solution`, filled and factorised once more: in double precision, and with no symmetry,
    since a change may break it. `currents` (F, unknowns, columns) are those of one volt on each column.

    `uniform` ones leave out any harmonics.
    """

    def __init__(self, structure: Structure, solution: Solution, uniform: bool = False) -> None:
        assert solution.resolution
        self._uniform = uniform
        self.structure, self.wavenumbers, self._solution = structure, solution.wavenumbers, solution
        accuracy = min(solution.resolution.accuracy, _COARSEST_ACCURACY)
        resolution = replace(solution.resolution, terms=solution.basis.terms, accuracy=accuracy)
        self.system = system = System(
            structure, solution.basis.spans, resolution, self.wavenumbers, fold=False, uniform=uniform
        )
        self._has_harmonics = select(structure).weight > 0
        self._sources = sources, direct = system.sources(self.wavenumbers)
        self._equations = _equations(system, self.wavenumbers)
        self._solvers = [_solver(system, *one) for one in self._equations]
        self.currents, self._harmonics = self._solve(sources)
        self._admittance = direct + sources.swapaxes(1, 2) @ self.currents
        self._reactions = self.own_reactions(self.currents)

    def change_to(self, structure: Structure, wavenumbers: Array) -> Change | None:
        """The change to a `structure` that differs very little; None if it needs other spans."""
        here = self.system.basis.spans
        spans = cut(structure, here.wavelength * self.wavenumbers[-1] / wavenumbers[-1])
        if not (
            _are_alike(spans, here)
            and len(structure.ports) == len(self.structure.ports)
            and (self._uniform or np.array_equal(select(structure).weight > 0, self._has_harmonics))
        ):
            return None
        system = self._system_like(structure, spans, wavenumbers)
        by = _reactions(system.sources(wavenumbers), _equations(system, wavenumbers), self.currents)
        by -= self._reactions
        admittance = by.direct + by.sources.swapaxes(1, 2) @ self.currents
        unmatched = by.sources - by.voltages
        return Change(structure, wavenumbers, system, unmatched, admittance, by.harmonics)

    def _system_like(self, structure: Structure, spans: Spans, k: Array) -> System:
        return System(
            structure, spans, self.system.resolution, k, fold=False, like=self.system, uniform=self._uniform
        )

    def no_change(self) -> Change:
        zeros = map(np.zeros_like, (self.currents, self._admittance, self._harmonics))
        return Change(self.structure, self.wavenumbers, self.system, *zeros)

    def unchanged(self) -> Solution:
        """The solution from which those after a change are to be subtracted."""
        none = self.no_change()
        return self._changed([none], none.unmatched[None], none.harmonics[None])

    def own_reactions(self, currents: Array) -> Reactions:
        return _reactions(self._sources, self._equations, currents)

    def reactions_on(self, spans: Spans, currents: Array) -> Reactions:
        """Those with other `spans`, but the same ports, metals and ground."""
        k = self.wavenumbers
        system = self._system_like(self.structure, spans, k)
        return _reactions(system.sources(k), _equations(system, k), currents)

    def solutions(self, changes: Sequence[Change]) -> list[Solution]:
        """The solution after each change, to first order: (D.3) and (D.4), and then its own circuit."""
        parts = zip(changes, *self._answers(changes), strict=True)
        return [self._changed([one], currents[None], harmonics[None]) for one, currents, harmonics in parts]

    def stacked(self, changes: Sequence[Change]) -> Solution:
        """The same for changes of one structure and system, in one solution: each has its frequencies in turn."""
        return self._changed(changes, *self._answers(changes))

    def _answers(self, changes: Sequence[Change]) -> list[Array]:
        """(D.4): the further currents and harmonics, with a first axis for the changes."""
        found = self._solve(np.concatenate([change.unmatched for change in changes], axis=2))
        return [np.array(np.split(part, len(changes), axis=-1)) for part in found]

    def _changed(self, changes: Sequence[Change], currents: Array, harmonics: Array) -> Solution:
        system, k = changes[0].system, np.tile(changes[0].wavenumbers, len(changes))
        unmatched, admittance, induced = (
            np.array([getattr(one, name) for one in changes])
            for name in ("unmatched", "admittance", "harmonics")
        )
        responses = system.at_ports(
            np.concatenate(self._admittance + admittance + self.currents.swapaxes(1, 2) @ unmatched),
            np.concatenate(self.currents + currents),
            np.concatenate(currents[:, :, :0]),
            np.concatenate(self._harmonics + induced + harmonics),
        )
        drive = Circuit(changes[0].structure).drive(responses.admittance, k)
        across = drive.openings[:, :, None]
        return replace(
            self._solution,
            rows=np.tile(self._solution.rows, len(changes)),
            wavenumbers=k,
            basis=system.basis,
            apertures=system.apertures,
            surface=system.surface,
            coefficients=(responses.currents @ across)[..., 0],
            voltages=(responses.voltages @ across)[..., 0],
            drive=drive,
            error=np.tile(self._solution.error, len(changes)),
            harmonic_basis=system.harmonics,
            harmonics=(responses.harmonics @ across[:, None])[..., 0],
            sectors=1,
            is_precise=True,
        )

    def _solve(self, voltages: Array) -> tuple[Array, Array]:
        found = [solver(right / OHMS) for solver, right in zip(self._solvers, voltages, strict=True)]
        return np.array([currents for currents, _ in found]), np.array([harmonics for _, harmonics in found])


_Equations = list[tuple[ImpedanceMatrix, HarmonicEquations | None]]


def _equations(system: System, wavenumbers: Array) -> _Equations:
    return [(system.fill.at(k), system.crowding(k)) for k in wavenumbers.tolist()]


def _solver(
    system: System, impedance: ImpedanceMatrix, crowding: HarmonicEquations | None
) -> Callable[[Array], tuple[Array, Array]]:
    """From right-hand sides to their currents and harmonics."""
    matrix = moment_matrix(system.basis.count, impedance, system.joints)
    if crowding:
        return partial(_solve_crowded, crowding, matrix)
    factors = lu_factor(matrix, overwrite_a=True, check_finite=False)
    return lambda right: (lu_solve(factors, right, check_finite=False), _no_harmonics(right))


def _solve_crowded(crowding: HarmonicEquations, matrix: Array, right: Array) -> tuple[Array, Array]:
    currents, harmonics = crowding.solve(matrix, right)
    return currents.whole, harmonics


def _no_harmonics(currents: Array) -> Array:
    return np.zeros((KINDS, 0, currents.shape[1]), complex)


def _reactions(sources: tuple[Array, Array], equations: _Equations, currents: Array) -> Reactions:
    voltages, harmonics = [], []
    for (impedance, crowding), current in zip(equations, currents, strict=True):
        total, amplitudes = 0 * current, _no_harmonics(current)
        if crowding:
            total, amplitudes = replace(crowding, accuracy=_HARMONICS_ACCURACY).respond(current)
        for part in impedance.couplings:
            total += part.factor * lump(part.left, part.kernel @ lump(part.right.T, current))
        for row, column, values in impedance.local:
            local = coo_array((values, (row, column)), (len(current),) * 2)
            total += local @ current if np.iscomplexobj(values) else lump(local, current)
        voltages.append(OHMS * total)
        harmonics.append(amplitudes)
    return Reactions(*sources, np.array(voltages), np.array(harmonics))


def _are_alike(one: Spans, other: Spans) -> bool:
    """Whether the same basis functions fit both."""
    same = [(one.conductor, other.conductor), (one.sharp, other.sharp), (one.edge, other.edge)]
    same += [(one.wiring.node, other.wiring.node), (one.wiring.earthed, other.wiring.earthed)]
    return all(np.array_equal(*pair) for pair in same) and bool(
        (np.abs(one.bounds - other.bounds) <= _SAME_CUT * one.curves.length).all()
    )
