"""Join the patches to each other and to the wires: the flux through some sides follows from the rest, (F.3)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.sparse import coo_array, csr_array

from frillsrc.arrays import Array
from mom.solver import series
from mom.solver.basis import Basis, Entries, groups
from mom.solver.plates.lines import overlaps
from mom.solver.plates.mesh import Mesh
from mom.solver.plates.patches import Patch, coordinate

# The points that carry one side's flux over to another, beyond those that two equal maps need.
_SPARE_POINTS = 12
# Entries of that map below this are rounding.
_ROUNDING = 1e-11
# What a bound side cannot take of a flux is left on the seam. So many further terms of it count.
_FURTHER_TERMS = 16


@dataclass(frozen=True)
class Side:
    """Where a patch's coordinate number `axis` has its `end`, 0 or 1. The `functions` cross it."""

    patch: Patch
    axis: int
    end: int
    functions: Array

    @property
    def outward(self) -> int:
        """The sign of the flux that leaves the patch."""
        return 2 * self.end - 1

    @property
    def ends(self) -> Array:
        """(2, 3)."""
        rails = self.patch.inner, self.patch.outer
        if self.axis == 0:
            return np.array([rails[self.end].start, rails[self.end].end])
        return np.array([rail.end if self.end else rail.start for rail in rails])

    @property
    def wing(self) -> Array:
        """The unit vector (3,) from it into its patch."""
        start, end = self.ends
        arm, chord = self.patch.samples[:, 2, 2] - start, end - start
        if self.axis == 0 and (rail := (self.patch.inner, self.patch.outer)[self.end]).centre is not None:
            arm = self.outward * (rail.centre - start)
        arm = arm - chord * (arm @ chord) / (chord @ chord)
        return arm / np.linalg.norm(arm)

    def share(self, x: Array) -> Array:
        """The share of the way along it, at the other coordinate's x."""
        if self.axis == 1:
            return self.patch.share(x)[0]
        return coordinate((self.patch.inner, self.patch.outer)[self.end].grading).length(x)[0]

    def place(self, share: Array) -> Array:
        """The inverse of `share`."""
        if self.axis == 1:
            return self.patch.u_at(np.clip(share, 0, 1))
        return coordinate((self.patch.inner, self.patch.outer)[self.end].grading).inverse(share)


class Seams(NamedTuple):
    """The functions that are `free`, and how all follow from these, `of_plates`, and from the wires' unknowns.

    `jumps` (n, functions) are the terms of the flux that is left on the seams, normalised as in (F.4). Each lies on
    the side whose first function is in `places` (n,).
    """

    free: Array
    of_plates: csr_array
    of_wires: csr_array
    jumps: csr_array
    places: Array


def joined(mesh: Mesh, sides: list[Side], count: int, wires: Basis, grounded: bool) -> Seams:
    """For `count` functions, whose patches have these `sides`."""
    is_free, entries = np.ones(count, bool), Entries(1)
    at_feet = [side for side in sides if side.patch.foot is not None and (side.axis, side.end) == (0, 0)]
    for side in at_feet:
        is_free[side.functions[1:]] = False
    rim = set(map(id, at_feet))
    sides = [side for side in sides if id(side) not in rim]
    ends = np.array([side.ends for side in sides])
    is_point = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) <= mesh.tolerance
    on_ground = grounded & (np.abs(ends[:, :, 2]) <= mesh.tolerance).all(axis=1)
    for index in np.flatnonzero(is_point):
        is_free[sides[index].functions] = False
    kept = np.flatnonzero(~is_point & ~on_ground)
    jumps = _join_sides([sides[index] for index in kept], ends[kept], mesh.tolerance, is_free, entries)
    of_wires = _join_feet(at_feet, wires, is_free, entries)
    free = np.flatnonzero(is_free)
    entries.add(free, free, np.ones(len(free)))
    row, column, values = jumps.arrays()
    rows, row = np.unique(row, return_inverse=True)
    charges = csr_array((values, (row, column)), (len(rows), count))
    return Seams(
        free, entries.matrices((count, count))[0][:, free], of_wires, charges, rows // _FURTHER_TERMS
    )


def _join_sides(
    sides: list[Side], ends: Array, tolerance: float, is_free: Array, entries: Entries
) -> Entries:
    """Bind the sides of one sheet on each seam to the others. Returns the jumps that are left."""
    (pairs, shares), jumps = overlaps(ends, tolerance), Entries(1)
    is_bound, allowed = np.zeros(len(sides), bool), np.zeros(len(sides))
    is_bound[list(_bound_sides(sides, pairs))] = True
    for index in np.flatnonzero(is_bound):
        is_free[sides[index].functions] = False
    used = is_bound[pairs[0]] & ~is_bound[pairs[1]]
    for (one, other), stretch in zip(pairs.T[used], shares[used], strict=True):
        bound, leading = sides[one], sides[other]
        weights, left = np.split(_carried(leading, bound, stretch), [count := len(bound.functions)])
        further = np.arange(_FURTHER_TERMS)[:, None]
        rows = np.where(np.abs(left) > _ROUNDING**0.5, bound.functions[0] * _FURTHER_TERMS + further, -1)
        jumps.add(rows, leading.functions[None], left / np.sqrt(count + further + 0.5))
        rows = np.where(np.abs(weights) > _ROUNDING, bound.functions[:, None], -1)
        entries.add(rows, leading.functions[None], weights)
        allowed[other] += len(bound.functions) * np.sqrt(np.ptp(np.clip(stretch, 0, 1)))
    # A flux with more detail than the other side can take would end on the seam.
    for index in np.flatnonzero(~is_bound):
        is_free[sides[index].functions[int(np.ceil(allowed[index] - 1e-3)) :]] = False
    return jumps


def _bound_sides(sides: list[Side], pairs: Array) -> Iterator[int]:
    """On each seam, the sides of the one sheet that covers it and has the most functions there."""
    from scipy.sparse.csgraph import connected_components

    seam = connected_components(coo_array((np.ones(pairs.shape[1]), tuple(pairs)), (len(sides),) * 2))[1]
    for members in groups(seam):
        wings = np.array([sides[index].wing for index in members])
        lengths = np.array([np.linalg.norm(np.diff(sides[index].ends, axis=0)) for index in members])
        is_alike = wings @ wings.T > 1 - 1e-9
        functions = is_alike @ np.array([len(sides[index].functions) for index in members])
        covered = is_alike @ lengths
        yield from members[is_alike[np.argmax(functions * (covered > (1 - 1e-5) * covered.max()))]].tolist()


def _carried(leading: Side, bound: Side, stretch: Array) -> Array:
    """(F.3), (bound functions and further terms, leading functions).

    `stretch` is where the leading side starts and ends on the other.
    """
    start, end = stretch
    shares = (np.clip(stretch, 0, 1) - start) / (end - start)
    low, high = np.where(np.abs(shares - [0, 1]) < 1e-6, [-1, 1], leading.place(shares))
    x, weight = series.rule(
        max(len(leading.functions), len(bound.functions)) + _FURTHER_TERMS + _SPARE_POINTS
    )
    y, weight = low + (high - low) * (1 + x) / 2, weight * (high - low) / 2
    there = bound.place(start + (end - start) * leading.share(y))
    degrees = np.arange(len(bound.functions) + _FURTHER_TERMS)
    moments = (legvander(there, degrees[-1]).T * weight) @ legvander(y, len(leading.functions) - 1)
    return -bound.outward * leading.outward * (degrees[:, None] + 0.5) * moments


def _join_feet(rims: list[Side], wires: Basis, is_free: Array, entries: Entries) -> csr_array:
    """Kirchhoff's law at each foot. Returns how the flux through the `rims` follows from the wires' unknowns.

    The current leaves a wire's rim evenly. Where the sectors meet in a point, they share it freely.
    """
    wiring, of_wires = wires.spans.wiring, Entries(1)
    for foot in sorted({side.patch.foot for side in rims if side.patch.foot is not None}):
        own = [side for side in rims if side.patch.foot == foot]
        functions, angles = (
            np.array([side.functions[0] for side in own]),
            np.array([side.patch.inner.angle for side in own]),
        )
        if not angles.any():
            entries.add(functions[:1], functions[1:], -np.ones(len(own) - 1))
            functions, angles = functions[:1], np.ones(1)
        is_free[functions] = False
        end, span = np.nonzero(wiring.foot[wiring.node] == foot)
        # A function with the amplitude 1 carries 2 amperes away from the foot.
        arriving = wires.sample(span, 2.0 * end - 1, end - 0.5).tocoo()
        of_wires.add(functions[:, None], arriving.col[None], np.outer(angles / angles.sum(), arriving.data))
    return of_wires.matrices((len(is_free), wires.count))[0]
