"""The coax apertures of a structure: where they are, and their admittance without any wire, Y_frill of (2.3)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from frillsrc import Frill
from frillsrc.aperture import Aperture
from frillsrc.arrays import Array
from frillsrc.coax_line import CoaxLine
from frillsrc.ring_fields import ring_h_phi
from mom.geometry.curves import MIRROR
from mom.geometry.ports import CoaxOpening
from mom.geometry.structure import Structure
from mom.geometry.wiring import COINCIDENT
from mom.solver.medium import Medium

_MOST_AZIMUTHS = 128


@dataclass(frozen=True)
class PlacedAperture:
    """An aperture with its centre and axis (3,). `columns` number its basis functions (7.1), the port first.

    A `flush` one lies in a metal face. Any other is in the middle of a wire. By image theory that is a monopole's
    feed and its image with the plane taken away: two lines back to back, with half the voltage on each.
    It carries `weight` times the voltages of its columns.
    """

    columns: Array
    aperture: Aperture
    centre: Array
    axis: Array
    flush: bool
    permittivity: float
    weight: float = 1.0
    is_buried: bool = False
    is_image: bool = False

    def image(self) -> PlacedAperture:
        """Its image in a perfect plane at z = 0."""
        return replace(
            self, centre=MIRROR @ self.centre, axis=MIRROR @ self.axis, weight=-self.weight, is_image=True
        )

    def local(self, points: Array) -> tuple[Array, Array]:
        """The offsets (3, n) of `points` (3, n) from the axis, and their heights (n,) along it."""
        offset = points - self.centre[:, None]
        z = self.axis @ offset
        return offset - self.axis[:, None] * z, z


def place_apertures(structure: Structure, modes: int) -> list[PlacedAperture]:
    """The aperture of each coax port. A modal one has `modes` profiles, numbered on from the ports."""
    placed, column, wiring = [], len(structure.ports), structure.wiring
    for number, port in enumerate(structure.ports):
        if not isinstance(opening := port.opening, CoaxOpening):
            continue
        columns = np.array([number, *range(column, column + modes * opening.modal)])
        column += len(columns) - 1
        for face in port.faces:
            aperture = Aperture(
                Frill(face.inner_radius, opening.outer_radius), len(columns) - 1, face.sine, face.curvature
            )
            axis = np.array([0.0, 0.0, 1.0 if face.upward else -1.0])
            placed.append(
                PlacedAperture(
                    columns,
                    aperture,
                    np.array(face.centre),
                    axis,
                    face.flush,
                    opening.permittivity,
                    face.weight,
                )
            )
        if not port.faces:
            ring, axis = wiring.frame(port)
            flush = wiring.flange(port) is not None
            is_buried = bool(structure.grounded and ring[2] < -wiring.tolerance)
            aperture = Aperture(Frill(ring[3], opening.outer_radius), len(columns) - 1)
            placed.append(
                PlacedAperture(
                    columns, aperture, ring[:3], axis, flush, opening.permittivity, is_buried=is_buried
                )
            )
    return placed


def sources(placed: PlacedAperture, grounded: bool) -> list[tuple[PlacedAperture, float]]:
    """An aperture and its image, each with its strength. In the ground's surface the two are one."""
    if grounded and abs(placed.centre[2]) <= COINCIDENT * placed.aperture.frill.inner_radius:
        if placed.flush:
            return [(placed, 2 * placed.weight)]
        if abs(placed.axis[2]) <= COINCIDENT:  # Its E lies along the surface, which leaves that as it is.
            return [(placed, placed.weight)]
    return [(one, one.weight) for one in ([placed, placed.image()] if grounded else [placed])]


class DirectAdmittance:
    """The reactions among the apertures' basis functions, and the modal admittance of the lines behind them."""

    def __init__(self, placed: list[PlacedAperture], medium: Medium, top: float, accuracy: float) -> None:
        self._placed, self._medium, self._accuracy = placed, medium, accuracy
        kinds = {(one.aperture, one.permittivity) for one in placed if one.aperture.modes}
        self._lines = {kind: CoaxLine(*kind, top, accuracy) for kind in kinds}
        # Each distinct pose of a pair, with the apertures and the strength of all pairs that have it, and
        # whether they are two apertures.
        self._pairs: dict[
            tuple[object, ...],
            tuple[PlacedAperture, PlacedAperture, list[tuple[PlacedAperture, PlacedAperture, float, bool]]],
        ] = {}
        for later, one in enumerate(placed):
            for other, strength in sources(one, medium.has_image):
                for observer in placed[: later + 1]:
                    uses = self._pairs.setdefault(_pose(observer, other), (observer, other, []))[2]
                    uses.append((observer, other, strength * observer.weight, observer is not one))

    def at(self, k: Array, count: int) -> Array:
        """(K, count, count) in siemens."""
        matrix = np.zeros((len(k), count, count), complex)
        for observer, source, uses in self._pairs.values():
            if observer is source:
                block = source.aperture.admittance(k, self._accuracy)
            else:
                block = _mutual(observer, source, k, self._accuracy)
            for one, other, weight, both_ways in uses:
                # Close to a frill, H goes as the permittivity times E.
                electric = self._medium.frill_strengths(k, other.is_buried, other.is_image)[
                    :, int(one.is_buried)
                ]
                strength = (weight * electric * (self._medium.permittivity_below(k) if one.is_buried else 1))[
                    :, None, None
                ]
                rows, columns = one.columns, other.columns
                matrix[:, rows[:, None], columns] += strength * block
                if both_ways:
                    matrix[:, columns[:, None], rows] += strength * block.transpose(0, 2, 1)
        lines = {kind: line.admittance(k) for kind, line in self._lines.items()}
        for one in self._placed:
            if one.aperture.modes:
                share = one.weight**2 * (1.0 if one.flush else 0.5)
                matrix[:, one.columns[:, None], one.columns] += share * lines[one.aperture, one.permittivity]
        return matrix


def _pose(observer: PlacedAperture, source: PlacedAperture) -> tuple[object, ...]:
    offset = (source.centre - observer.centre) / observer.aperture.frill.outer_radius
    measures = offset @ offset, offset @ observer.axis, offset @ source.axis, observer.axis @ source.axis
    return observer.aperture, source.aperture, *(round(float(value), 9) for value in measures)


def _mutual(observer: PlacedAperture, source: PlacedAperture, k: Array, accuracy: float) -> Array:
    """(K, observer's profiles, source's profiles): the source's H_phi round the observer's rings."""
    near, far = observer.aperture.frill.outer_radius, source.aperture.frill.outer_radius
    across, z = source.local(observer.centre[:, None])
    clearance = math.hypot(max(float(np.linalg.norm(across)) - far, 0), z[0]) / near
    digits, phase = -math.log(accuracy), k.max() * near
    azimuths = min(
        math.ceil(digits / math.log(max(clearance, 1.01)) + 2 * phase + 4 * phase ** (1 / 3)) + 3,
        _MOST_AZIMUTHS,
    )
    radii, voltages = observer.aperture.rings(min(azimuths / 2, 10 + phase))
    first = np.cross(observer.axis, np.eye(3)[np.argmin(np.abs(observer.axis))])
    first /= np.linalg.norm(first)
    angle = 2 * np.pi * np.arange(azimuths) / azimuths
    spokes = np.outer(first, np.cos(angle)) + np.outer(np.cross(observer.axis, first), np.sin(angle))
    arms = (spokes[:, None] * radii[:, None]).reshape(3, -1)
    across, z = source.local(
        observer.centre[:, None]
        + arms
        + np.outer(observer.axis, np.repeat(observer.aperture.height(radii), azimuths))
    )
    rho = np.maximum(np.sqrt((across**2).sum(axis=0)), 1e-9 * far)
    along = (np.cross(source.axis, across.T) * np.cross(observer.axis, arms.T)).sum(axis=1) / rho
    field = source.aperture.field(ring_h_phi, rho, z, k, accuracy) * along[:, None]
    return 2 * np.pi * voltages.T @ field.reshape(len(k), len(radii), azimuths, -1).mean(axis=2)
