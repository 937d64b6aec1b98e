"""The field of an antenna over, on or in real earth, on both sides of the surface.

On its own side a source has its direct field, less that of its mirror image. The rest, and the whole field on the
other side, has crossed the surface: it is the Sommerfeld integrals (10.6).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.earth import Earth
from mom.results.near_field.dipoles import of_dipoles
from mom.results.near_field.earth_kernels import kernels, sheet_kernels
from mom.results.near_field.elements import Elements, elements
from mom.results.near_field.rings import RingView, of_aperture, of_potentials
from mom.solver.ground.contact import Sheets
from mom.solver.solution import Solution

FLIP = np.array([[1.0], [1.0], [-1.0]])
IMAGE = np.stack([-FLIP, FLIP])
"""Turns E and H at the mirrored point into those of the image in a perfect plane."""

_FLIP_GRADIENT = np.vstack([[1.0], FLIP])
# Beyond this many radii a ring's static field is that of a point, to 1e-4.
_RING_REACH = 100.0
# Within this share of its finest scale, a point is on the axis of a sheet.
_ON_AXIS = 1e-2


def over_earth(solution: Solution, row: int, earth: Earth, sheets: Sheets | None, points: Array) -> Array:
    """E and H (2, 3, n) at `points` (3, n), with the `sheets` of this row alone. NaN on a wire's surface or a rim."""
    fields, k = np.zeros((2, *points.shape), complex), float(solution.wavenumbers[row])
    relative = earth.relative(k)
    found, touching = elements(solution, row, points)
    if sheets:
        fields += _of_sheets(points, sheets, k, relative)
    else:
        found += _contacts(solution, row, points.shape[1])
    for seen in found:
        at, buried = points[:, seen.point], seen.rings[2] < 0
        values = _through_surface(at, seen, k, relative) + _of_rings(at, seen, buried, k, relative)
        if seen.dipoles:
            direct = partial(of_dipoles, sections=seen.dipoles[0], amplitudes=seen.dipoles[1], k=k)
            values += _by_images(direct, at, seen.rings[:3], buried, k, earth)
        seen.add(values, fields)
    for source in solution.apertures:
        voltages = source.weight * solution.voltages[row, source.columns]
        direct = partial(of_aperture, source=source, voltages=voltages, k=k)
        fields += _by_images(
            direct, points, source.centre[:, None], np.array([source.is_buried]), k, earth, source.flush
        )
    fields[:, :, touching] = np.nan
    return fields


def _contacts(solution: Solution, row: int, count: int) -> list[Elements]:
    """The charge that each wire leaves where it ends on the surface with no sheet, for each of `count` points."""
    basis = solution.basis
    wiring = basis.spans.wiring
    end, span = np.nonzero(wiring.earthed[wiring.node])
    if not span.size:
        return []
    x = 2.0 * end - 1
    charge = -x * (basis.sample(span, x, 1.0) @ solution.coefficients[row])
    rings, tangents = wiring.points[:, end, span], np.zeros((4, len(span)))
    rings[2], tangents[2] = 0, 1
    point, one = np.divmod(np.arange(count * len(span)), len(span))
    return [Elements(point, rings[:, one], tangents[:, one], 0 * charge[one], charge[one])]


def _of_sheets(points: Array, sheets: Sheets, k: float, relative: complex) -> Array:
    fields = np.zeros((2, *points.shape), complex)
    for n, centre in enumerate(sheets.centres):
        one = Sheets(centre[None], sheets.radii[[n]], sheets.scales[:, [n]], sheets.amplitudes[:, [n]])
        offset = points[:2] - centre[:, None]
        rho = np.maximum(np.hypot(*offset), _ON_AXIS * one.scales.min())
        (x, y), (upright, outward, round_z) = offset / rho, sheet_kernels(one, rho, points[2], k, relative)
        electric, curl = [outward * x, outward * y, upright], [-round_z * y, round_z * x, 0 * round_z]
        fields += of_potentials(np.array(electric), np.array(curl), np.zeros(1), k)
    return fields


def _through_surface(points: Array, seen: Elements, k: float, relative: complex) -> Array:
    """E and H (2, 3, n) by (10.5), with each ring as a point that is its radius farther away."""
    offset = points[:2] - seen.rings[:2]
    rho = np.sqrt((offset**2).sum(axis=0) + seen.rings[3] ** 2)
    level, level_dz, upright_z, charge_z, level_dr, upright_dr, mixed_dr, charge_dr = kernels(
        rho, points[2], seen.rings[2], k, relative
    )
    (x, y), (along_x, along_y, up), charge = offset / rho, seen.current * seen.tangents[:3], seen.charge
    outward, round_z = charge * charge_dr - up * mixed_dr, up * upright_dr + charge * mixed_dr
    electric = [
        level * along_x + outward * x,
        level * along_y + outward * y,
        up * upright_z + charge * charge_z,
    ]
    curl = [
        round_z * y - level_dz * along_y,
        level_dz * along_x - round_z * x,
        level_dr * (x * along_y - y * along_x),
    ]
    return of_potentials(np.array(electric), np.array(curl), np.zeros(1), k)


def _of_rings(points: Array, seen: Elements, buried: Array, k: float, relative: complex) -> Array:
    """E and H (2, 3, n) that are in closed form: direct less mirrored, and what a ring has beyond a point."""
    together, inside = (points[2] < 0) == buried, k * np.sqrt(relative)
    potential = np.zeros((4, len(buried)), complex)
    for chosen, wavenumber in ((together & ~buried, k), (together & buried, inside)):
        if chosen.any():
            at, own = points[:, chosen], seen.rings[:, chosen]
            rings = (
                own,
                seen.tangents[:, chosen],
                ((at - own[:3]) ** 2).sum(axis=0) < (_RING_REACH * own[3]) ** 2,
            )
            potential[:, chosen] = (
                _potential(at, *rings, wavenumber)
                - _potential(at * FLIP, *rings, wavenumber) * _FLIP_GRADIENT
            )
    moment = seen.current * seen.tangents[:3]
    fields = _of_moments(potential, moment, seen.charge * np.where(buried, 1 / relative, 1), k)

    opposite = np.where(together, points * FLIP, points)
    offset = opposite - seen.rings[:3]
    distance2 = (offset**2).sum(axis=0) + seen.rings[3] ** 2
    if (close := distance2 < (_RING_REACH * seen.rings[3]) ** 2).any():
        offset, distance2 = offset[:, close], distance2[close]
        ring = RingView(opposite[:, close], seen.rings[:, close], seen.tangents[:, close]).potential(0.0)
        excess = ring - np.vstack([distance2, -offset]) / distance2**1.5
        excess *= np.where(together[close], _FLIP_GRADIENT, 1)
        # The integrals are static within a skin depth. Beyond it the earth, as a metal, doubles an upright current.
        static = np.exp(-(abs(inside) ** 2) * distance2)
        shares = np.array([static, static, static + 2 * (1 - static) * (together & ~buried)[close]])
        charge = seen.charge[close] * static * 2 / (relative + 1)
        fields[:, :, close] += _of_moments(excess, moment[:, close] * shares, charge, k)
    return fields


def _of_moments(potential: Array, moment: Array, charge: Array, k: float) -> Array:
    """E and H (2, 3, n) of the moments I ds (3, n) and dI, through a kernel and its gradient (4, n)."""
    return of_potentials(
        potential[0] * moment, np.cross(potential[1:], moment, axis=0), charge * potential[1:], k
    )


def _potential(points: Array, rings: Array, tangents: Array, close: Array, k: complex) -> Array:
    """The kernel and its gradient (4, n): of a ring where it is `close`, and elsewhere of a point.

    In the earth, the static ring is retarded as from its centre.
    """
    distance = np.maximum(np.sqrt(((points - rings[:3]) ** 2).sum(axis=0)), 1e-9 * rings[3])
    potential = np.vstack([distance**2, rings[:3] - points]) / (distance * distance * distance)
    phase = 1j * k * distance
    retarded = np.exp(-phase) * np.stack([np.ones_like(phase), *[1 + phase] * 3])
    potential = potential * retarded
    if close.any():
        view = RingView(points[:, close], rings[:, close], tangents[:, close])
        potential[:, close] = (
            view.potential(0.0) * retarded[:, close] if np.iscomplexobj(k) else view.potential(k.real)
        )
    return potential


def _by_images(
    direct: Callable[[Array], Array],
    points: Array,
    places: Array,
    buried: Array,
    k: float,
    earth: Earth,
    flush: bool = False,
) -> Array:
    """E and H (2, 3, n) of the weak sources at `places`, whose field in free space is `direct`.

    Close by they have the static image. Radians away, that in air passes into Fresnel's reflection, so that their
    field along the ground dies out as that of the wires does. A `flush` aperture has metal close below it.
    """
    relative, static, below = earth.relative(k), 1.0 if flush else earth.image(k), points[2] < 0
    own, image = direct(points), direct(points * FLIP) * IMAGE
    x, y = points[:2] - places[:2]
    rho, rise = np.hypot(x, y), np.abs(points[2]) + np.abs(places[2])
    distance = np.maximum(np.hypot(rho, rise), 1e-300)
    near = 1 / (1 + (k * distance) ** 2)
    vertical, horizontal = (static * near + far * (1 - near) for far in earth.fresnel(k, rise / distance))
    sideways = np.array([-y, x, 0 * x]) / np.maximum(rho, 1e-300)
    across = sideways * (image * sideways).sum(axis=1, keepdims=True)
    in_air = own + np.stack([vertical, horizontal])[:, None] * image
    in_air += np.stack([horizontal - vertical, vertical - horizontal])[:, None] * across

    # A static field crosses the surface with 1 -+ the image's coefficient, and H follows the current that E drives.
    crossed = own * np.where(buried, 1 + static, 1 - static) * near
    with_earth = np.where(below & buried, own - static * image, crossed)
    with_earth[1] *= np.where(below, relative, 1)
    path = np.where(below & buried, np.hypot(rho, points[2] - places[2]), -np.minimum(points[2], places[2]))
    with_earth *= np.exp(-1j * k * (np.sqrt(relative) - 1) * np.maximum(path, 0))
    return np.where(below | buried, with_earth, in_air)
