"""The basis functions (F.2) of one patch, and their moments on its Gauss nodes."""

from __future__ import annotations

from functools import cache, cached_property

import numpy as np
from numpy.polynomial.legendre import legvander

from frillsrc.arrays import Array
from mom.solver import series
from mom.solver.plates.patches import Patch
from mom.solver.plates.seams import Side

# Nodes beyond the terms in each direction. The current times the patch's tangents is a polynomial of about that degree.
_SPARE_NODES = 2


def along(x: Array, terms: int) -> Array:
    """(2, terms + 1, n): the functions (3.3) and their slopes, with 1 - f_1 for f_0: one reaches each end."""
    found = series.functions(x, terms)
    found[:, 0] -= found[:, 1]
    return found


def _fluxes(u: Array, v: Array, terms: tuple[int, int]) -> Array:
    """(3, functions, u, v): the flux across u and across v, and its divergence. Those that flow along u come first."""
    (one, other), parts = terms, []
    of_u, of_v = along(u, one), along(v, other)
    across_u, across_v = legvander(u, one - 1).T, legvander(v, other - 1).T
    for axis, pair in enumerate(
        (np.einsum("dmi,nj->dmnij", of_u, across_v), np.einsum("dmj,ni->dmnij", of_v, across_u))
    ):
        part = np.zeros((3, pair.shape[1] * pair.shape[2], len(u), len(v)))
        part[[axis, 2]] = pair.reshape(2, -1, len(u), len(v))
        parts.append(part)
    return np.concatenate(parts, axis=1)


@cache
def recombination(terms: tuple[int, int]) -> Array:
    """The functions as sums of the products (F.2). One that crosses a side with no net flux returns through the
    patch, and so has no charge: a seam can then carry any flux over without making a loop stiff."""
    first = 0, (terms[0] + 1) * terms[1]
    matrix = np.eye(first[1] + (terms[1] + 1) * terms[0])
    for axis, end in np.ndindex(2, 2):
        n = np.arange(1, terms[1 - axis])
        matrix[first[axis] + end * terms[1 - axis] + n, first[1 - axis] + (n + 1) * terms[axis]] = 0.5 - end
    return matrix


@cache
def _weighted_fluxes(terms: tuple[int, int]) -> tuple[Array, Array]:
    """The `_fluxes` on the nodes times their weights, (3, functions, nodes), and those weights."""
    (u, of_u), (v, of_v) = (series.rule(count + _SPARE_NODES) for count in terms)
    weights = np.outer(of_u, of_v).ravel()
    return recombination(terms) @ _fluxes(u, v, terms).reshape(3, -1, len(weights)) * weights, weights


class PatchFunctions:
    """The `count` functions of a patch with so many `terms` along u and v. Of all functions, they are the `rows`.

    The Gauss nodes form a grid of the `shape`. They have `weights`, `points` (3, nodes), the derivatives `tangents`
    (2, 3, nodes) by u and v, and their shares of the `area`. `fluxes` (3, count, nodes) are weighted.
    """

    def __init__(self, patch: Patch, terms: tuple[int, int], first: int) -> None:
        self.patch, self.terms, (self.fluxes, self.weights) = patch, terms, _weighted_fluxes(terms)
        self.count, self.shape = self.fluxes.shape[1], (terms[0] + _SPARE_NODES, terms[1] + _SPARE_NODES)
        self.rows = slice(first, first + self.count)
        u, v = (series.rule(count)[0] for count in self.shape)
        found = np.array(patch.at(u[:, None], v[None])).reshape(3, 3, -1)
        self.points, self.tangents = found[0], found[1:]
        self.area = np.linalg.norm(np.cross(found[1], found[2], axis=0), axis=0) * self.weights

    @cached_property
    def moments(self) -> Array:
        """(count, nodes, 4): the current along x, y and z times dS, and its divergence times dS."""
        current = np.einsum("dfn,dcn->fnc", self.fluxes[:2], self.tangents)
        return np.concatenate([current, self.fluxes[2, :, :, None]], axis=2)

    def sides(self) -> list[Side]:
        (one, other), first = self.terms, self.rows.start
        starts = (first, other), (first + (one + 1) * other, one)
        return [
            Side(self.patch, axis, end, start + end * count + np.arange(count))
            for axis, (start, count) in enumerate(starts)
            for end in range(2)
        ]

    def detail(self) -> tuple[Array, Array]:
        """For each function: how many terms it is short of the longest, and the direction in which that is so.

        It is -1 for the functions of the coarse series, which lacks two terms in each direction if it can.
        """
        terms, short, direction = np.array(self.terms), [], []
        coarse = np.maximum(terms - 2, 1)
        for axis in range(2):
            m, n = np.indices((terms[axis] + 1, terms[1 - axis])).reshape(2, -1)
            degrees = np.array([np.maximum(m, 1), n + 1])[:: 1 - 2 * axis]
            lacks = np.where(degrees > coarse[:, None], terms[:, None] - degrees, terms.max())
            short.append(np.where(lacks.min(axis=0) < terms.max(), lacks.min(axis=0), -1))
            direction.append(np.where((m > 1) & (lacks[axis] <= lacks[1 - axis]), axis, 1 - axis))
        return np.concatenate(short), np.concatenate(direction)

    def summed(self, amplitudes: Array, u: Array, v: Array) -> Array:
        """(3, n, I, J): the fluxes across u and v and their divergence, on the grids of `u` (n, I) and `v` (n, J)."""
        (one, other), split = self.terms, (self.terms[0] + 1) * self.terms[1]
        amplitudes = amplitudes @ recombination(self.terms)
        first = (
            np.moveaxis(along(u, one), 1, -1)
            @ amplitudes[:split].reshape(-1, other)
            @ legvander(v, other - 1).swapaxes(1, 2)
        )
        second = (
            legvander(u, one - 1)
            @ amplitudes[split:].reshape(-1, one).T
            @ np.moveaxis(along(v, other), 1, -2)
        )
        return np.array([first[0], second[0], first[1] + second[1]])
