"""The reactions of the plates' functions with each other and with the wires, over `OHMS`.

Every reaction goes through nodes, as in (5.2). Between near ones the kernel is corrected by (F.5).
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack

from frillsrc.arrays import Array
from mom.geometry.metalwork import Metalwork
from mom.geometry.plates import Plate
from mom.geometry.polygons import covers
from mom.solver import series
from mom.solver.basis import Basis, groups
from mom.solver.matrix import OHMS
from mom.solver.plates import statics
from mom.solver.plates.basis import PlateBasis
from mom.solver.plates.patches import Patch
from mom.solver.plates.quadrature import is_near

# The plates' integrals, and the kernel between nodes, may err by so many times the accuracy of the wires' integrals.
# Their errors lie mostly in the highest terms, which carry little current.
_LENIENCE, _NODE_LENIENCE = 40.0, 200.0
# Testing points on a span beyond those of the wires' own fill.
_SPARE_POINTS = 4
# A plate passes a span where it is nearer than this share of the way to an end. That asks for at most so many points.
_PASSING, _MOST_POINTS = 0.5, 256
# Beyond so many of its radii, a ring acts as a point at its root-mean-square distance.
_RING_REACH = 20.0
# In sizes of a patch: how near a source is if it lies close over it, or beside it. Plates are level above this cosine.
_CLOSE_OVER, _BESIDE, _LEVEL = 0.05, 0.2, 0.95
# No clearance counts as less than this share of the first of those.
_CLOSEST = 0.03
_FLIP = np.array([[1.0], [1.0], [-1.0]])
# The sign of the image of each moment: along x, y and z, and of the charge.
_IMAGE = -1, -1, 1, -1


class _Correction(NamedTuple):
    """What the two static terms (2, sites, nodes) lack between some `sites` and the nodes of one patch."""

    sites: Array | slice
    terms: Array


class PlateFill:
    """The *sites* are the nodes of each patch in turn, then those of the absorbers, and then points on the wires."""

    def __init__(self, basis: PlateBasis, grounded: bool, accuracy: float) -> None:
        # Close over other metal, a patch's potential nearly cancels with that one's, and the Q grows as much again.
        # So both take one rule, and a finer accuracy.
        clearance = np.array([_clearance(part.patch, basis.plates, grounded) for part in basis.parts])
        self._touching = np.where(clearance < _CLOSE_OVER, statics.FACING, statics.TOUCHING).tolist()
        self._basis = basis
        self._accuracy = accuracy * float(np.clip(clearance.min() / _CLOSE_OVER, _CLOSEST, 1)) ** 2
        self._blocks: list[Any] = [*basis.parts, *[basis.absorbers] * bool(basis.absorbers.count)]
        rings, self._axes, self._of_wires = _wire_sites(
            basis.wires, _points_on_wires(basis, _LENIENCE * accuracy)
        )
        self._sites = np.hstack([*(block.points for block in self._blocks), rings[:3]])
        self._first = np.cumsum([0, *(block.points.shape[1] for block in self._blocks)])
        self._radii = np.concatenate([np.zeros(self._first[-1]), rings[3]])
        self._flips = [np.ones((3, 1)), _FLIP][: 1 + grounded]
        self._corrections = [self._near(flip) for flip in self._flips]

    def at(self, k: float) -> tuple[Array, Array]:
        """The matrix between the functions, and that (unknowns of the wires, functions)."""
        basis, first, surface = self._basis, self._first, self._basis.surface_impedance(k) / OHMS
        matrix = np.empty((basis.functions,) * 2, complex)
        with_wires = np.empty((basis.wires.count, basis.functions), complex)
        for number, block in enumerate(self._blocks):
            potentials = self._potentials(k, number)
            for later, other in enumerate(self._blocks[number:], number):
                own = potentials[:, first[later] - first[number] : first[later + 1] - first[number]]
                real, imaginary = other.moments.reshape(other.count, -1) @ own.reshape(2, -1, block.count)
                matrix[other.rows, block.rows] = part = real + 1j * imaginary
                matrix[block.rows, other.rows] = part.T
            on_wires = potentials[:, first[-1] - first[number] :].reshape(2, -1, block.count)
            with_wires[:, block.rows] = self._of_wires @ on_wires[0] + 1j * (self._of_wires @ on_wires[1])
            if block is basis.absorbers:
                matrix[block.rows, block.rows] += np.diag(block.resistance(k) / OHMS)
            elif impedance := surface[block.patch.plate]:
                current = (block.moments[:, :, :3] / np.sqrt(block.area)[:, None]).reshape(block.count, -1)
                matrix[block.rows, block.rows] += impedance * (current @ current.T)
        seams = (basis.jumps.T @ (basis.jumps * basis.seam_reactance(k)[:, None])).tocoo()
        matrix[seams.row, seams.col] += seams.data
        return matrix, with_wires

    def _potentials(self, k: float, number: int) -> Array:
        """(2, sites, 4, functions): the real and imaginary potentials of a block, from its own sites on."""
        block, first = self._blocks[number], self._first[number]
        direct, *image = (self._kernel(k, number, mirrored) for mirrored in range(len(self._flips)))
        moments = block.moments.transpose(2, 1, 0) * np.array([k, k, k, -1 / k])[:, None, None]
        kernels = {sign: direct + sign * image[0] if image else direct for sign in set(_IMAGE)}
        potentials = np.zeros((2, self._sites.shape[1] - first, 4, block.count))
        for axis, (sign, part) in enumerate(zip(_IMAGE, moments, strict=True)):
            if part.any():
                np.matmul(kernels[sign], part, out=potentials[:, :, axis])
        return potentials

    def _kernel(self, k: float, number: int, mirrored: int) -> Array:
        """(2, sites, nodes): the real and the imaginary part."""
        first, own = self._first[number], self._blocks[number].points.shape[1]
        distance = self._distances(slice(first, None), number, self._flips[mirrored])
        inverse, phase = _inverse(distance), k * distance
        kernel = np.stack([np.cos(phase) * inverse, -np.sin(phase) * inverse])
        kernel[1, distance == 0] = -k
        if self._blocks[number] is self._basis.absorbers:
            kernel[0, :own] = 0  # They only sample the field, and so have no reactance.
            return kernel
        for sites, (static, rising) in self._corrections[mirrored][number]:
            kernel[0, sites] += static - k * k / 2 * rising
        return kernel

    def _distances(self, sites: Array | slice, number: int, flip: Array) -> Array:
        """(sites, nodes of a block), as root mean squares round a wire."""
        here, there = self._sites[:, sites], flip * self._blocks[number].points
        return np.sqrt(
            sum((a[:, None] - b) ** 2 for a, b in zip(here, there, strict=True))
            + self._radii[sites, None] ** 2
        )

    def _near(self, flip: Array) -> list[list[_Correction]]:
        """For each patch, or its image, the corrections from its own sites on."""
        parts, first = self._basis.parts, self._first
        found: list[list[_Correction]] = [[] for _ in parts]

        def add(number: int, sites: Array, terms: Array) -> None:
            distance = self._distances(sites, number, flip)
            found[number].append(_Correction(sites - first[number], terms - [_inverse(distance), distance]))

        for source, observer, terms in self._between_patches(flip):
            terms = (terms + terms.swapaxes(1, 2)) / 2 if source == observer else terms
            early, late = sorted((source, observer))
            add(
                early,
                np.arange(first[late], first[late + 1]),
                terms if early == source else terms.swapaxes(1, 2),
            )
        on_lines, accuracy = np.arange(first[len(parts)], self._sites.shape[1]), _LENIENCE * self._accuracy
        for number, part in enumerate(parts):
            points, radii = flip * self._sites[:, on_lines], self._radii[on_lines]
            gap = part.patch.closest(points)[2] - radii
            near = is_near(part, gap, _NODE_LENIENCE * self._accuracy)
            is_ring = gap < _RING_REACH * radii
            if (sites := on_lines[is_ring]).size:
                rings, axes = np.vstack([points, radii])[:, is_ring], flip * self._axes[:, sites - first[-1]]
                add(number, sites, statics.at_rings(part, rings, axes, accuracy))
            if (sites := on_lines[near & ~is_ring]).size:
                add(number, sites, statics.at_points(part, points[:, near & ~is_ring], accuracy))
        return found

    def _between_patches(self, flip: Array) -> Iterator[tuple[int, int, Array]]:
        """A source, an observer, and the static terms (2, observer's nodes, source's nodes), once for each near pair.

        The smaller patch observes: the potential of the larger is the smoother across it.
        """
        parts, allowed = self._basis.parts, _NODE_LENIENCE * self._accuracy
        samples = np.array([part.patch.samples.reshape(3, -1) for part in parts])
        sizes = np.array([np.hypot(*part.patch.lengths) for part in parts])
        rank = np.argsort(np.argsort((sizes / sizes.max()).round(6), kind="stable"))
        testing_points = cache(lambda number, shape: statics.testing_points(parts[number], shape))
        for number, source in enumerate(parts):
            others = np.flatnonzero(rank <= rank[number])
            apart = np.linalg.norm(flip * samples[others, :, 12:13] - samples[number, :, 12:13], axis=1)[:, 0]
            others = others[apart < 4 * sizes[number]]
            if not others.size:
                continue
            distances = source.patch.closest(np.hstack(flip * samples[others]))[2].reshape(len(others), -1)
            gaps = distances.min(axis=1) - sizes[others] / 8
            near = is_near(source, gaps, allowed)
            near |= [
                is_near(parts[other], gap[None], allowed)[0] for other, gap in zip(others, gaps, strict=True)
            ]
            rules = [
                testing_points(other, statics.testing_shape(parts[other], source, density))
                for other, distance in zip(others[near].tolist(), distances[near], strict=True)
                for density in [
                    _density(
                        distance / sizes[other], other == number and flip.min() > 0, self._touching[other]
                    )
                ]
            ]
            if rules:
                points = flip * np.hstack([points for points, _ in rules])
                terms = statics.at_points(source, points, _LENIENCE * self._accuracy)
                ends = np.cumsum([points.shape[1] for points, _ in rules])[:-1]
                for other, (_, onto), part in zip(
                    others[near], rules, np.split(terms, ends, axis=1), strict=True
                ):
                    yield number, int(other), onto @ part


def _density(distances: Array, is_own: bool, touching: float) -> float:
    """The testing points over the nodes of a patch whose samples are so many of its sizes from the source."""
    if not is_own and distances.reshape(5, 5)[1:-1, 1:-1].min() < _CLOSE_OVER:
        return statics.FACING
    return touching if distances.min() < _BESIDE else 1.0


def _clearance(patch: Patch, plates: Sequence[Plate], grounded: bool) -> float:
    """How far a patch lies over another plate or its own image, in its own sizes."""
    points, own = patch.samples[:, 1:-1, 1:-1].reshape(3, -1).T, plates[patch.plate]
    gaps = [2 * points[:, 2]] if grounded and abs(own.normal[2]) > _LEVEL else []
    for other in plates:
        is_level = abs(other.normal @ own.normal) > _LEVEL
        if is_level and other is not own and (own.solid is None or other.solid != own.solid):
            gaps.append(np.abs(other.height(points))[covers(other, points)])
    return float(np.concatenate([[np.inf], *gaps]).min() / np.hypot(*patch.lengths))


def _inverse(distance: Array) -> Array:
    """0 for a node with itself."""
    return 1 / np.where(distance > 0, distance, np.inf)


def _points_on_wires(basis: PlateBasis, accuracy: float) -> Array:
    """(spans,): the testing points that also follow a plate which passes the span away from its ends."""
    wires, (x, weight) = basis.wires, series.outer_rule(_MOST_POINTS, basis.wires.is_clustered)
    curves, every = wires.spans.curves, np.arange(len(wires.spans))[:, None]
    s, stretch = wires.coordinate.take(every).length(x)
    points, from_ends = curves.take(every).point(s)[:3], np.minimum(s, curves.length[every] - s)
    reach = _PASSING * from_ends
    gap = Metalwork(basis.plates).nearest(points.reshape(3, -1).T, reach.ravel())[0].reshape(s.shape)
    # An even rule errs by exp(-2 pi gap / spacing).
    share = weight * stretch * -math.log(accuracy) / (2 * np.pi * np.where(gap < reach, gap, np.inf))
    needed = 8 * np.ceil(_MOST_POINTS / 8 * np.minimum(share.max(axis=1), 1)).astype(np.intp)
    return np.maximum(wires.points + _SPARE_POINTS, needed)


def _wire_sites(wires: Basis, counts: Array) -> tuple[Array, Array, csr_array]:
    """The rings (4, n) and axes (3, n) of testing points on all spans, and the moments (unknowns, 4 n) there."""
    spans, places, weights = [np.zeros(0, np.intp)], [np.zeros(0)], [np.zeros(0)]
    for members in groups(counts):
        x, weight = series.outer_rule(int(counts[members[0]]), wires.is_clustered)
        spans.append(members.repeat(len(x)))
        places.append(np.tile(x, len(members)))
        weights.append(np.tile(weight, len(members)))
    span, x, weight = (np.concatenate(part) for part in (spans, places, weights))
    s, stretch = wires.coordinate.take(span).length(x)
    curves = wires.spans.curves.take(span)
    rings, axes = curves.point(s), curves.tangent(s)[:3]
    if not span.size:
        return rings, axes, csr_array((0, 0))
    parts = [wires.sample(span, x, weight * stretch * axis).T for axis in axes]
    moments = hstack([*parts, wires.sample(span, x, weight, slopes=True).T], format="csr")
    return rings, axes, moments[:, np.arange(4 * len(x)).reshape(4, -1).T.ravel()]
