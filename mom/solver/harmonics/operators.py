"""The harmonics' part of the matrix as something to apply: through the Gauss nodes, and by near entries."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import coo_array

from frillsrc.arrays import Array
from mom.solver.matrix import SparseBlock


class Factored:
    """testing @ kernel @ sources, plus the entries of the `near` pairs.

    `kernels` holds the kernel's blocks that do not vanish, by their first row and column.
    """

    def __init__(
        self, testing: Any, kernels: dict[tuple[int, int], Array], sources: Any, near: list[SparseBlock]
    ) -> None:
        self._testing, self._sources = testing, sources
        self._blocks = [
            (slice(row, row + len(kernel)), slice(column, column + kernel.shape[1]), kernel)
            for (row, column), kernel in kernels.items()
        ]
        row, column, values = (np.concatenate(part) for part in zip(*near, strict=True))
        self._near = coo_array((values, (row, column)), (testing.shape[0], sources.shape[1]))
        self._transposes = testing.T, sources.T, self._near.T

    def times(self, columns: Array) -> Array:
        return self._far_times(columns) + self._near @ columns

    def transposed_times(self, columns: Array) -> Array:
        testing, sources, near = self._transposes
        at_nodes, fields = testing @ columns, np.zeros((sources.shape[1], columns.shape[1]), complex)
        for down, across, kernel in self._blocks:
            fields[across] += kernel.T @ at_nodes[down].astype(kernel.dtype, copy=False)
        return sources @ fields + near @ columns

    def symmetric_times(self, columns: Array) -> Array:
        """For an operator that is symmetric but for the error of the near pairs' outer rule."""
        return self._far_times(columns) + (self._transposes[2] @ columns + self._near @ columns) / 2

    def _far_times(self, columns: Array) -> Array:
        at_nodes, fields = (
            self._sources @ columns,
            np.zeros((self._testing.shape[1], columns.shape[1]), complex),
        )
        for down, across, kernel in self._blocks:
            fields[down] += kernel @ at_nodes[across].astype(kernel.dtype, copy=False)
        return self._testing @ fields
