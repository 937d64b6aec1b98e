"""The far field (10.1) of a solution: the sum over its Gauss nodes and its apertures."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Protocol

import numpy as np
from scipy.special import j0, j1

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.geometry.earth import Earth
from mom.geometry.wiring import Wiring
from mom.results.far_field.dipoles import harmonic_moments
from mom.results.far_field.plates import elements_of
from mom.results.far_field.sheets import SheetMoments
from mom.results.far_field.transmission import transmitted
from mom.solver.apertures import PlacedAperture
from mom.solver.basis import Basis
from mom.solver.ground.contact import sheets_of
from mom.solver.solution import Solution

_FLIP = np.array([1.0, 1.0, -1.0])
# The gain that is reported at a null.
_FLOOR = 1e-30
# Directions times nodes in one batch.
_BATCH = 1 << 16
# Single precision is ten times faster, and enough unless the antenna is so small that its field cancels.
_SMALL = 0.3
# Below this argument two terms of J0's series are good to 1e-6.
_THIN = 0.08
# The largest electrical radius whose lobes are all resolved.
LARGEST = 300.0
# A wire is idle if it radiates less than this share of the power, and remote beyond this many radians.
_IDLE, _REMOTE = 1e-3, 60.0


def unit_vectors(theta: Array, phi: Array) -> tuple[Array, Array, Array]:
    """r, theta and phi, each (..., 3), for angles in radians."""
    theta, phi = np.broadcast_arrays(theta, phi)
    cos, sin, across, along = np.cos(theta), np.sin(theta), np.sin(phi), np.cos(phi)
    return (
        np.stack([sin * along, sin * across, cos], axis=-1),
        np.stack([cos * along, cos * across, -sin], axis=-1),
        np.stack([-across, along, 0 * cos], axis=-1),
    )


def angles(directions: Array) -> tuple[Array, Array]:
    """theta and phi in radians of unit vectors (..., 3)."""
    x, y, z = np.moveaxis(directions, -1, 0)
    return np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)


def decibels(gain: Array) -> Array:
    """10 log10, and -300 at a null."""
    return 10 * np.log10(np.maximum(gain, _FLOOR))


def level_part(field: Array, directions: Array) -> Array:
    """The horizontally polarised part of a `field` (..., 3) toward `directions`."""
    level = np.cross(directions, [0.0, 0.0, 1.0])
    level /= np.maximum(np.linalg.norm(level, axis=-1, keepdims=True), 1e-300)
    return level * (field * level).sum(axis=-1, keepdims=True)


@lru_cache(maxsize=1)
def _connected_parts(wiring: Wiring) -> Array:
    """(curves,): a number that is the same for all curves that are joined."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    node, count = wiring.node, len(wiring.degree)
    return connected_components(coo_array((np.ones(node.shape[1]), tuple(node)), (count, count)))[1][node[0]]


def _radiating(basis: Basis, moments: Array, wavenumber: float) -> Array | slice:
    """The nodes that make the pattern: all but those of idle wires far away, on which decks end their lines."""
    points = basis.rings[:3]
    if not points.size or wavenumber * np.ptp(points, axis=1).max() < _REMOTE:
        return slice(None)
    part = _connected_parts(basis.spans.wiring)[basis.node_span]
    strength = np.abs(moments)
    strength = np.bincount(part, (strength / strength.sum(axis=1, keepdims=True)).max(axis=0)) ** 2
    if strength.min() > _IDLE * strength.max():
        return slice(None)
    main = points[:, (strength > _IDLE * strength.max())[part]]
    outside = np.maximum(main.min(axis=1)[:, None] - points, points - main.max(axis=1)[:, None]).max(axis=0)
    remote = wavenumber * outside > _REMOTE / 2
    return ~remote if strength[np.unique(part[remote])].sum() < 3 * _IDLE * strength.max() else slice(None)


class Part(Protocol):
    """The share of each source, which may be complex, that counts toward `directions` (..., 3)."""

    def of_nodes(self, directions: Array) -> Array:
        """(..., nodes)."""

    def of_point(self, point: Array, directions: Array) -> Array:
        """(..., 1)."""


class Radiator:
    """Fields are scaled so that their squared magnitude is the gain (10.2). `rows` index the solution's frequencies.

    `size` (F,) is k times the radius of a sphere round the antenna and its image: the pattern has no detail
    finer than its inverse. The sources lie within `widest` metres of the `points` (n, 3). The pattern is the same
    in each of so many `sectors` of azimuth.
    """

    def __init__(self, solution: Solution, grounded: bool, earth: Earth | None = None) -> None:
        self.solution, self.grounded, self.earth, self.sectors = solution, grounded, earth, solution.sectors
        basis = solution.basis
        moments = (basis.current.T @ solution.coefficients.T).T
        kept = _radiating(basis, moments, solution.wavenumbers.max())
        is_buried = basis.spans.wiring.buried[basis.node_span]
        self._buried = np.flatnonzero(is_buried)
        self._buried_apertures = [one for one in solution.apertures if one.is_buried]
        if self._buried.size:
            kept = np.setdiff1d(np.arange(len(is_buried))[kept], self._buried)
        self._kept, self._every_moment = kept, moments
        self.moments, rings, tangents = moments[:, kept], basis.rings[:, kept], basis.tangents[:, kept]
        if solution.plate_basis:
            on_plates = elements_of(solution.plate_basis, solution.plate_currents)
            self.moments, rings, tangents = map(
                np.hstack, zip((self.moments, rings, tangents), on_plates, strict=True)
            )
        points = np.vstack([rings[:3].T, *(source.centre for source in solution.apertures)])
        if self._buried.size:
            # Depth adds no lobes, since the rays in the earth are steep.
            points = np.vstack([points, basis.rings[:3, self._buried].T])
            points[:, 2] = np.maximum(points[:, 2], 0)
        self.centre = (points.min(axis=0) + points.max(axis=0)) / 2
        self._offsets = rings[:3] - self.centre[:, None]
        self._tangents, self._radii = tangents[:3], rings[3]
        self._outward, self._is_revolved = tangents[3], basis.spans.curves.is_revolved
        widest = max(
            [
                self._radii.max(initial=0),
                *(source.aperture.frill.outer_radius for source in solution.apertures),
            ]
        )
        self.points, self.widest = points, float(widest)
        self.radius = float(np.linalg.norm(points - self.centre, axis=1).max() + widest)
        self.size = np.minimum(solution.wavenumbers * (self.radius + grounded * self.centre[2]), LARGEST)
        self.input_power = solution.drive.input_power
        # Rounding can leave a vanishing input power negative; the power balance then shows it.
        self._scale = np.sqrt(
            2 * np.pi / (FREE_SPACE_IMPEDANCE * np.maximum(np.abs(self.input_power), 1e-300))
        )
        self.sheets = sheets_of(basis, earth, solution.wavenumbers, solution.coefficients)
        self._sheet_moments = self.sheets and SheetMoments(self.sheets, solution.wavenumbers)
        self._arrays: dict[object, list[PlacedAperture]] = {}
        for one in solution.apertures:
            if not one.is_buried:
                self._arrays.setdefault((one.aperture, *one.axis), []).append(one)

    def gain(self, rows: Array, directions: Array, shared: bool = False) -> Array:
        """The gain (rows, D). Below a ground it is that of the mirrored direction, so it is smooth everywhere."""
        field = self.field(rows, directions, shared).view(float)
        return np.einsum("...i,...i", field, field)

    def field(self, rows: Array, directions: Array, shared: bool = False) -> Array:
        """The field vectors (rows, D, 3) toward `directions`, which are (D, 3) or (rows, D, 3).

        With `shared`, all rows take the nodes' phases of their middle frequency: fast, and rough.
        """
        directions = directions.reshape(-1, *directions.shape[-2:])
        if not self.grounded:
            return self._direct(rows, directions, shared)
        return self.over_ground(rows, directions, shared)[0]

    def over_ground(self, rows: Array, directions: Array, shared: bool = False) -> tuple[Array, Array, Array]:
        """Toward directions (1 or rows, D, 3): the whole field, the reflected part, and that of a perfect plane."""
        directions = np.concatenate([directions[..., :2], np.abs(directions[..., 2:])], axis=-1)
        image = self._image(rows, directions, shared)
        reflected = self._reflect(image, self.earth, rows, directions)
        whole = self._direct(rows, directions, shared) + reflected
        if self.earth and self._buried.size:
            whole += self._from_below(self.earth, rows, np.broadcast_to(directions, whole.shape))
        return whole, reflected, image

    def _from_below(self, earth: Earth, rows: Array, directions: Array) -> Array:
        """(rows, D, 3): the field of the buried sources. A frill is a dipole that grows with the permittivity."""
        solution, basis, nodes = self.solution, self.solution.basis, self._buried
        k, places = solution.wavenumbers[rows], [basis.rings[:3, nodes].T]
        factor = -1j * FREE_SPACE_IMPEDANCE / (4 * np.pi) * k[:, None]
        moments = [(factor * self._every_moment[rows][:, nodes])[..., None] * basis.tangents[:3, nodes].T]
        for one in self._buried_apertures:
            broadside = one.aperture.far_field(np.ones((len(k), 1)), np.zeros((len(k), 1)), k)[:, 0]
            voltages = solution.voltages[rows][:, one.columns]
            strength = one.weight * earth.relative(k) * (broadside * voltages).sum(axis=1)
            places.append(one.centre)
            moments.append(-strength[:, None, None] * one.axis)
        offsets = (np.vstack(places) - self.centre * [1, 1, 0]).T
        return self._scale[rows, None, None] * transmitted(
            earth, k, directions, offsets, np.hstack(moments), solution.is_precise
        )

    def _image(self, rows: Array, directions: Array, shared: bool, part: Part | None = None) -> Array:
        """The field that a perfect plane reflects: that of all the sources, or of a `part`."""
        return -self._direct(rows, directions * _FLIP, shared, part) * _FLIP

    def _reflect(self, image: Array, earth: Earth | None, rows: Array, directions: Array) -> Array:
        """What an `earth` reflects, where a perfect plane reflects `image`."""
        if earth is None:
            return image
        vertical, horizontal = earth.fresnel(self.solution.wavenumbers[rows, None, None], directions[..., 2:])
        return vertical * image + (horizontal - vertical) * level_part(image, directions)

    def _direct(self, rows: Array, directions: Array, shared: bool, part: Part | None = None) -> Array:
        k = self.solution.wavenumbers[rows]
        factor = -1j * FREE_SPACE_IMPEDANCE / (4 * np.pi) * k * self._scale[rows]
        moments = (self.moments[rows] * factor[:, None])[:, :, None] * self._tangents.T
        if harmonics := self.solution.harmonic_basis:
            more = harmonic_moments(self.solution, harmonics, rows, self._every_moment[rows])[:, self._kept]
            more = np.pad(more, ((0, 0), (0, moments.shape[1] - more.shape[1]), (0, 0), (0, 0)))
            more *= factor[:, None, None, None]
            more[:, :, 0] += moments
            moments = more.reshape(*moments.shape[:2], 12)
        phases = np.array([(k.min() + k.max()) / 2]) if shared else k
        if self._is_revolved:
            field = self._revolved(phases, directions, self.moments[rows] * factor[:, None], part)
        elif shared:
            side_by_side = moments.transpose(1, 0, 2).reshape(1, len(self._radii), moments.shape[2] * len(k))
            summed = self._sum(phases, directions, side_by_side, part)
            field = np.ascontiguousarray(summed.reshape(-1, len(k), moments.shape[2]).transpose(1, 0, 2))
        else:
            field = self._sum(k, np.broadcast_to(directions, (len(k), *directions.shape[1:])), moments, part)
        if harmonics:
            parts = field.reshape(*field.shape[:2], 4, 3)
            field = parts[:, :, 0] + (directions[..., None, :] @ parts[:, :, 1:])[:, :, 0]
        if sheets := self._sheet_moments:
            shares = np.exp(1j * phases[:, None, None] * (directions @ (sheets.centres - self.centre).T))
            if part:
                shares = shares * np.concatenate(
                    [part.of_point(one, directions) for one in sheets.centres], -1
                )
            moment = (sheets.toward(rows, directions) * shares).sum(axis=2) * factor[:, None]
            field[..., :2] += moment[..., None] * directions[..., :2]
        for alike in self._arrays.values():
            aperture, axis = alike[0].aperture, alike[0].axis
            sin = np.sqrt(np.maximum(1 - (directions @ axis) ** 2, 1e-30))
            voltages = (
                self.solution.voltages[rows][:, [one.columns for one in alike]]
                * self._scale[rows, None, None]
            )
            array = np.zeros((len(k), sin.shape[1], voltages.shape[2]), complex)
            for one, voltage in zip(alike, voltages.transpose(1, 0, 2), strict=True):
                array += (
                    np.exp(1j * phases[:, None] * (directions @ (one.centre - self.centre)))[..., None]
                    * (one.weight * voltage[:, None])
                    * (part.of_point(one.centre, directions) if part else 1)
                )
            field -= ((aperture.far_field(sin, directions @ axis, phases) * array).sum(axis=2) / sin)[
                ..., None
            ] * axis
        field -= directions * np.einsum("...i,...i", field, directions)[..., None]
        if self.grounded:
            field *= np.exp(1j * k[:, None] * directions[..., 2] * self.centre[2])[..., None]
        return field

    def _revolved(self, k: Array, directions: Array, moments: Array, part: Part | None) -> Array:
        """The same sum for rings about one upright axis, whose current may run outward. It depends on theta alone."""
        if len(directions) == 1 and not part:
            heights, place = np.unique(directions[0, :, 2].round(13), return_inverse=True)
            cos = heights[None]
        else:
            cos, place = directions[:, :, 2], np.arange(directions.shape[1])
        sin = np.sqrt(np.maximum(1 - cos * cos, 1e-30))
        size = (k[:, None] * sin)[..., None] * self._radii
        phase = np.exp(1j * (k[:, None] * cos)[..., None] * self._offsets[2])
        if part:
            phase = phase * part.of_nodes(directions)
        axial = (j0(size) * phase) @ (moments * self._tangents[2])[:, :, None]
        radial = 1j * (j1(size) * phase) @ (moments * self._outward)[:, :, None] / sin[..., None]
        return np.concatenate([radial[:, place] * directions[..., :2], axial[:, place]], axis=-1)

    def _sum(self, k: Array, directions: Array, moments: Array, part: Part | None) -> Array:
        """The sum over nodes of moments (R, nodes, C) times J0(k a sin psi) exp(j k r . r'), as (R, D, C)."""
        is_rough = k.min() * self.radius > _SMALL and not self.solution.is_precise
        real: Any = np.float32 if is_rough else np.float64
        count, nodes = directions.shape[1], max(len(self._radii), 1)
        parts = np.ascontiguousarray(moments).view(float).astype(real)
        offsets, tangents, radii = (
            array.astype(real) for array in (self._offsets, self._tangents, self._radii)
        )
        thin = k.max() * self._radii.max(initial=0) < _THIN
        total = np.empty((len(k), count, moments.shape[2]), complex)
        across, down = max(1, _BATCH // nodes), max(1, _BATCH // (nodes * count))
        for row in range(0, len(k), down):
            for column in range(0, count, across):
                r, d = slice(row, row + down), slice(column, column + across)
                unit, wavenumber = directions[r, d].astype(real), k[r, None, None].astype(real)
                phase = (unit * wavenumber) @ offsets
                ring2 = np.maximum(1 - (unit @ tangents) ** 2, 0) * (wavenumber * radii) ** 2
                ring = 1 - ring2 / 4 if thin else j0(np.sqrt(ring2))
                if part:
                    share = part.of_nodes(directions[r, d])
                    ring *= np.abs(share)
                    phase += np.angle(share)
                cos, sin = ((wave(phase) * ring) @ parts[r] for wave in (np.cos, np.sin))
                total[r, d].real = cos[..., ::2] - sin[..., 1::2]
                total[r, d].imag = cos[..., 1::2] + sin[..., ::2]
        return total
