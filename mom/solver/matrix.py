"""The impedance matrix in factored form, from which it is either formed or applied to a vector."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.solver.threads import in_parallel

# The factor before the integrals of (4.2). The matrix is kept without it, which leaves its reactive part real.
OHMS = 1j * FREE_SPACE_IMPEDANCE / (4 * np.pi)
# Below this electrical size, k times the extent, single precision swamps the radiation and the inductance of loops.
SMALL = 0.5
# Entries in one piece of the fill: few enough to stay in the cache.
PIECE = 1 << 16
# Fewer rows than this do not repay the slicing of the moments.
_FEWEST_ROWS = 64

# Rows, columns and values. Repeated entries add up.
SparseBlock = tuple[Array, Array, Array]


@dataclass(frozen=True)
class Coupling:
    """A term of (5.2): factor * left @ kernel @ right.T, for moments (unknowns, nodes) and a kernel."""

    factor: complex
    left: Any
    kernel: Array
    right: Any


@dataclass(frozen=True)
class ImpedanceMatrix:
    """Z of (4.2) over `OHMS`: the sum of `couplings` through the Gauss nodes and of the `local` blocks of near spans.

    The rows and columns of the joints' potentials are empty.
    """

    couplings: list[Coupling]
    local: list[SparseBlock]

    def dense(self, size: int) -> Array:
        """The matrix (size, size)."""
        matrix = project(self.couplings, size)
        for row, column, values in self.local:
            np.add.at(matrix.reshape(-1), row * np.intp(size) + column, values.astype(complex, copy=False))
        return matrix


def added(parts: list[ImpedanceMatrix]) -> ImpedanceMatrix:
    """The sum of the `parts`, which it uses up: couplings with the same moments come to share one kernel."""
    kept: dict[tuple[int, int], Coupling] = {}
    for one in (coupling for part in parts for coupling in part.couplings):
        if (first := kept.setdefault((id(one.left), id(one.right)), one)) is not one:
            scaled = np.multiply(one.kernel, one.factor / first.factor, out=one.kernel)
            np.add(first.kernel, scaled, out=first.kernel)
    return ImpedanceMatrix(list(kept.values()), [block for part in parts for block in part.local])


def lump(moments: Any, matrix: Array) -> Array:
    """moments @ matrix, for a real and a complex matrix."""
    return (moments @ np.ascontiguousarray(matrix).view(matrix.real.dtype)).view(matrix.dtype)


def project(couplings: list[Coupling], size: int, dtype: type = complex) -> Array:
    """The sum of the couplings, (size, size), filled in pieces so that little else is in memory."""
    matrix: Array = np.empty((size, size), dtype)
    step = max(_FEWEST_ROWS, PIECE // max(len(couplings[0].kernel), 1))

    def fill(start: int) -> None:
        """Some columns from the diagonal down. The sum is symmetric, so these give their rows too."""
        own = slice(start, start + step)
        total: Any = 0
        for part in couplings:
            halfway = lump(part.left[own] if step < size else part.left, part.kernel)
            right = part.right[start:] if start else part.right
            total += lump(right, np.multiply(halfway.T, part.factor, order="C"))
        matrix[start:, own], matrix[own, start + step :] = total, total[step:].T

    in_parallel(fill, range(0, size, step))
    return matrix


def apply(couplings: list[Coupling], vector: Array) -> Array:
    """The sum of the couplings times a vector, with one pass through each kernel."""
    total = np.zeros(len(vector), complex)
    for kernel in {id(part.kernel): part.kernel for part in couplings}.values():
        parts = [part for part in couplings if part.kernel is kernel]
        potentials = np.stack([part.right.T @ vector for part in parts]) @ kernel.T
        for part, potential in zip(parts, potentials, strict=True):
            total += part.factor * (part.left @ potential)
    return total
