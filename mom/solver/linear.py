"""Solve the moment equations (4.4) at one frequency, for the whole series and for the coarse one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, vstack

from frillsrc.arrays import Array
from mom.solver.basis import Basis, Entries
from mom.solver.folding import Unfolded
from mom.solver.matrix import ImpedanceMatrix, SparseBlock, apply, project

_MOST_ITERATIONS = 60
# A coarse series with more unknowns than the first is factorised only up to the second's term. The higher
# functions hardly radiate, so each span's own block serves for them.
_MOST_FACTORISED, _RADIATING_TERMS = 1500, 6


@dataclass(frozen=True)
class Currents:
    """`whole` (unknowns, columns) solves (4.4). The coarse series leaves `residual` on the higher terms.

    `defect` (columns, columns) is what an inexact solution lacks of the reaction right.T @ whole.
    """

    whole: Array
    residual: Array
    defect: Array | complex = 0.0


def incidence(basis: Basis, folding: Unfolded) -> SparseBlock:
    """(function, joint, sign): the entries of B in (4.4), the current that each function brings to each joint.

    As a column this is the joint's potential at the end of the span, and as a row Kirchhoff's current law.
    """
    function = np.concatenate([basis.index[:, 0], basis.index[:, 0], basis.index[:, 1]])
    joint = np.concatenate([basis.potential[0], basis.potential[1], basis.potential[1]])
    sign = np.repeat([-1.0, 1.0, 1.0], len(basis.spans))
    keep = (function >= 0) & (joint >= 0)
    return folding.pattern(function[keep], joint[keep]).block(sign[keep])


def moment_matrix(size: int, impedance: ImpedanceMatrix, joints: SparseBlock) -> Array:
    """The whole matrix of (4.4). With the joints' potentials as unknowns, it is exact at any low frequency."""
    function, joint, sign = joints
    return replace(impedance, local=[*impedance.local, joints, (joint, function, sign)]).dense(size)


def solve_directly(split: int, matrix: Array, right: Array) -> Currents:
    """Solve the `moment_matrix` by eliminating its first `split` unknowns, the coarse series.

    The right-hand side that this leaves to the higher terms is the coarse series' residual.
    """
    higher = len(matrix) - split
    coarse = np.linalg.solve(matrix[:split, :split], np.hstack([matrix[:split, split:], right[:split]]))
    induced = matrix[split:, :split] @ coarse
    residual = right[split:] - induced[:, higher:]
    rest = np.linalg.solve(matrix[split:, split:] - induced[:, :higher], residual)
    return Currents(np.vstack([coarse[:, higher:] - coarse[:, :higher] @ rest, rest]), residual)


class Factors:
    """The elimination of `solve_directly`, kept for right-hand sides that come one after another."""

    def __init__(self, split: int, matrix: Array) -> None:
        from scipy.linalg.lapack import zgetrf, zgetrs

        self._solve, self._split, self._down = zgetrs, split, matrix[split:, :split]
        self._coarse = zgetrf(matrix[:split, :split])[:2]
        self._spread = zgetrs(*self._coarse, matrix[:split, split:])[0]
        self._higher = zgetrf(matrix[split:, split:] - self._down @ self._spread)[:2]

    def solve(self, right: Array) -> Currents:
        coarse = self._solve(*self._coarse, right[: self._split])[0]
        residual = right[self._split :] - self._down @ coarse
        rest = self._solve(*self._higher, residual)[0]
        return Currents(np.concatenate([coarse - self._spread @ rest, rest]), residual)


class IterativeSolver:
    """For large structures: factorise only the first terms' matrix, in single precision, and run GMRES on the whole.

    The unknowns are combinations of functions that obey Kirchhoff's law by themselves, so the joints drop
    out. The whole matrix is never formed. `charges` are the entries (row, column, value) of f' f' K.
    """

    def __init__(
        self, unknowns: Unfolded, joints: SparseBlock, charges: SparseBlock, accuracy: float
    ) -> None:
        self._count, self._accuracy = unknowns.count, accuracy
        bubbles = unknowns.index[:, 2:]
        is_large = unknowns.coarse_count > _MOST_FACTORISED
        is_late = is_large & (np.arange(bubbles.shape[1]) + 2 > _RADIATING_TERMS) | (
            bubbles >= unknowns.coarse_count
        )
        first, late = (np.sort(bubbles[(bubbles >= 0) & part]) for part in (~is_late, is_late))
        rest = np.concatenate([first, late])
        alone = csr_array((np.ones(len(rest)), rest, np.arange(len(rest) + 1)), (len(rest), self._count))
        self._combine = vstack([_kirchhoff_combinations(unknowns, joints), alone], format="csr")
        self._split = self._combine.shape[0] - len(late)
        self._coarse = self._combine.shape[0] - (unknowns.count - unknowns.coarse_count)
        inverse = _block_jacobi(unknowns, csr_array((charges[2], charges[:2]), (self._count,) * 2))
        self._smoother = inverse[late][:, late]

    def solve(
        self,
        impedance: ImpedanceMatrix,
        wavenumber: float,
        right: Array,
        further: Callable[[Array], Array] | None = None,
    ) -> Currents | None:
        """The currents, or None if the iteration stalls. `further` gives voltages that a current adds to those of Z."""
        from scipy.sparse.linalg import LinearOperator, gmres

        combine, split, size = self._combine, self._split, self._combine.shape[0]
        row, column, values = (np.concatenate(part) for part in zip(*impedance.local, strict=True))
        local = (combine @ csr_array((values, (row, column)), (self._count,) * 2) @ combine.T).tocsr()
        couplings = [
            replace(part, left=combine @ part.left, right=combine @ part.right)
            for part in impedance.couplings
        ]
        matrix = project(
            [replace(part, left=part.left[:split], right=part.right[:split]) for part in couplings],
            split,
            np.complex64,
        )
        block = local[:split, :split].tocoo()
        matrix[block.row, block.col] += block.data
        factorised = _single_precision_inverse(matrix.T)
        down = local[split:, :split]
        up = down.T.tocsr()

        def added(vector: Array) -> Array | float:
            return combine @ further(combine.T @ vector) if further else 0.0

        def times(vector: Array) -> Array:
            return apply(couplings, vector) + local @ vector + added(vector)

        def precondition(vector: Array, count: int) -> Array:
            """About the currents that these voltages drive on the first `count` combinations."""
            later = np.zeros(size - split, complex)
            if count > split:
                left = vector[split:] - down @ factorised(vector[:split])
                left[count - split :] = 0
                later[: count - split] = -wavenumber * (self._smoother @ left)[: count - split]
            return np.concatenate([factorised(vector[:split] - up @ later), later])

        def improved(start: Array, left: Array, count: int) -> Array | None:
            """The currents on the first `count` combinations, from a `start` that has `left` some voltages."""
            operator = LinearOperator(
                (size, size), lambda one: precondition(times(one), count), dtype=complex
            )
            allowed = 10 * self._accuracy * np.linalg.norm(start)
            step, stalled = gmres(
                operator, precondition(left, count), rtol=0, atol=allowed, restart=_MOST_ITERATIONS, maxiter=2
            )
            return None if stalled else start + step

        solutions, residuals, defects, coarse = [], [], [], self._coarse
        for voltages in (combine @ right).T:
            start = precondition(voltages, split)
            if coarse > split:
                if (better := improved(start, voltages - times(start), coarse)) is None:
                    return None
                start = better
            left = voltages - times(start)
            if (whole := improved(start, left, size)) is None:
                return None
            solutions.append(whole)
            # As in a direct solution, the coarse series sees the further voltages of the whole.
            left -= added(whole - start)
            residuals.append((left - local @ precondition(left, coarse))[coarse:])
            defects.append(voltages - times(whole))
        defect = np.array(solutions) @ np.transpose(defects)
        return Currents(combine.T @ np.transpose(solutions), np.transpose(residuals), defect)


def _single_precision_inverse(matrix: Array) -> Callable[[Array], Array]:
    """Factorise the `matrix` in place, and give a function that solves for one vector."""
    from scipy.linalg import lu_factor
    from scipy.linalg.blas import ctrsv

    factors, swaps = lu_factor(matrix, overwrite_a=True, check_finite=False)
    rows = list(range(len(swaps)))
    for row, other in enumerate(swaps.tolist()):
        rows[row], rows[other] = rows[other], rows[row]
    order = np.array(rows, np.intp)

    def solve(vector: Array) -> Array:
        # For one vector the two substitutions are five times faster than lu_solve.
        scale = np.abs(vector).max() or 1.0
        forward = ctrsv(factors, (vector[order] / scale).astype(np.complex64), lower=1, diag=1)
        return scale * ctrsv(factors, forward).astype(complex)

    return solve


def _kirchhoff_combinations(unknowns: Unfolded, joints: SparseBlock) -> csr_array:
    """(combinations, unknowns): currents that leave a joint on one span as they arrive on another, or in the ground."""
    count, (constant, ramp) = unknowns.count, unknowns.index[:, :2].T
    # Each of these reaches only one end of its span: the ramp, and the constant less the ramp.
    own = np.concatenate([constant[constant >= 0], ramp[ramp >= 0]])
    less = np.concatenate([ramp[constant >= 0], np.full(len(own) - (constant >= 0).sum(), -1)])
    entries, ones = Entries(1), np.ones(len(own))
    entries.add(np.arange(len(own)), own, ones)
    entries.add(np.arange(len(own)), less, -ones)
    ends = entries.matrices((len(own), count))[0]
    arriving = ends @ csr_array((joints[2], joints[:2]), (count, count))
    arriving.eliminate_zeros()
    by_joint = arriving.tocsc().tocoo()
    end, amperes = by_joint.row, by_joint.data
    follows = np.flatnonzero(np.diff(by_joint.col, prepend=-1) == 0)
    grounded = np.flatnonzero(np.diff(arriving.indptr) == 0)
    entries = Entries(1)
    entries.add(np.arange(len(follows)), end[follows - 1], 1 / amperes[follows - 1])
    entries.add(np.arange(len(follows)), end[follows], -1 / amperes[follows])
    entries.add(len(follows) + np.arange(len(grounded)), grounded, np.ones(len(grounded)))
    return entries.matrices((len(follows) + len(grounded), len(own)))[0] @ ends


def _block_jacobi(unknowns: Unfolded, charges: csr_array) -> csr_array:
    """(unknowns, unknowns): the inverse of each span's own matrix of charges."""
    entries, charged = Entries(1), unknowns.index[:, 1:]
    sizes = (charged >= 0).sum(axis=1)
    for size in np.unique(sizes[sizes > 0]):
        index = charged[(sizes == size)[:, None] & (charged >= 0)].reshape(-1, size)
        row, column = np.broadcast_arrays(index[:, :, None], index[:, None])
        inverse = np.linalg.inv(np.asarray(charges[row.ravel(), column.ravel()]).reshape(row.shape))
        entries.add(row, column, inverse)
    return entries.matrices((unknowns.count,) * 2)[0]
