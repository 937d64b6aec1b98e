"""Galerkin testing: from a kernel on the nodes of a near rule to blocks of the impedance matrix."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from frillsrc.arrays import Array
from mom.solver import series
from mom.solver.fill.quadrature import NearRule, PairRule


class InnerIntegrals:
    """The integrals of any kernels times each cosine up to `terms`, on the rules of a `NearRule`.

    The rules are laid out in rows of one length, so that each row is a product of two small matrices.
    """

    def __init__(self, inner: NearRule, terms: int, dtype: type = float) -> None:
        rule, first, order = inner.rule.row, inner.rule.first, len(inner.x)
        width = len(rule) // len(first) + 2  # Most rules then fill one row.
        self._rows = rows = -(-np.bincount(rule) // width)
        self._first = np.cumsum(rows) - rows
        panel = np.full((rows.sum(), 1, width), -1)
        panel.put(np.arange(len(rule)) + (width * self._first - first)[rule], np.arange(len(rule)))
        self._node = (panel + len(rule) * np.arange(order)[:, None]).reshape(len(panel), -1)
        # The rest of a row repeats some node, and has no cosines.
        is_used = np.repeat(panel >= 0, order, axis=1).reshape(self._node.shape)
        x: Array = inner.x.astype(dtype, copy=False).take(self._node)
        self._cosines = series.cosines(x, terms, is_used).transpose(1, 2, 0)

    def of(self, kernels: Sequence[Array] | Array) -> Array:
        """(rules, n, terms + 1), for n real `kernels` (order, panels) that hold the rules' weights."""
        in_rows = np.empty((len(kernels), *self._node.shape), self._cosines.dtype)
        for row, kernel in zip(in_rows, kernels, strict=True):
            kernel.take(self._node, out=row, mode="clip")
        by_row = in_rows.swapaxes(0, 1) @ self._cosines
        total = by_row[self._first]
        for further in range(1, self._rows.max()):
            long = np.flatnonzero(self._rows > further)
            total[long] += by_row[self._first[long] + further]
        return total


def tested(rule: PairRule, kernels: Array, terms: int) -> Array:
    """(2, wavenumbers, pairs, testing functions, basis functions), for `kernels` (2, wavenumbers, order, panels).

    The first kernel is taken between the functions, and the second between their slopes.
    """
    samples, size = kernels.shape[1], terms + 1
    # The inner integral: the potentials (1.2) and (1.3) of each cosine at each testing point.
    potentials = np.zeros((*rule.x.shape, 2 * samples, size))
    potentials[rule.weight > 0] = InnerIntegrals(rule.inner, terms).of(
        kernels.reshape(-1, *kernels.shape[2:])
    )
    # The outer integral, by the rule (4.5).
    testing = series.functions(rule.x, terms) * rule.weight
    reactions = testing.transpose(0, 2, 1, 3) @ potentials.reshape(*rule.x.shape, 2, -1).transpose(2, 0, 1, 3)
    blocks = reactions.reshape(2, -1, size) @ series.mixing(terms).transpose(0, 2, 1)
    return blocks.reshape(2, -1, size, samples, size).transpose(0, 3, 1, 2, 4)
