"""What a field map needs to know of its source, be that a bare frill or a solved antenna."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from frillsrc import CartesianFields
from frillsrc.arrays import Array
from frillsrc.constants import SPEED_OF_LIGHT
from mom.geometry.plates import Cavity, Plate
from mom.geometry.ports import CoaxOpening
from mom.geometry.structure import Structure
from mom.parts.antennas.slots import Slot
from mom.problem import Problem
from mom.problem.bare_frill import BareFrill
from mom.results.field_maps.plates import is_enclosed
from mom.results.field_maps.stress import Stress, stress
from mom.results.result import Result
from mom.values.errors import ProblemError

_OUTLINE_POINTS = 129


@dataclass(frozen=True)
class FieldSource:
    """A source at its own drive of `voltage` (peak), which takes `power` watts.

    `aperture_field` is the largest TEM field in a coax, in V/m, and NaN if there is no coax. `centre` and the
    unit vector `axis` fix cylindrical and spherical components. `wires` and `rims` are curves (n, 3).
    A source that is `grounded` has a ground at z = 0, which is real `earth` or else perfect.
    Its `plates` may close `cavities`.
    """

    name: str
    frequency: float
    fields: Callable[[Array], CartesianFields]
    voltage: float
    power: float
    aperture_field: float
    centre: Array
    axis: Array
    wires: list[Array]
    rims: list[Array]
    bare: bool = False
    grounded: bool = False
    earth: bool = False
    second_medium: bool = False
    port: str | None = None
    error: float = math.nan
    model_error: float = math.nan
    warnings: tuple[str, ...] = ()
    stress: Stress = field(default_factory=Stress)
    plates: tuple[Plate, ...] = ()
    cavities: tuple[Cavity, ...] = ()

    def is_shielded(self, points: Array) -> Array:
        """Which of the `points` (..., 3) lie in a perfect ground."""
        return (points[..., 2] < 0) & (self.grounded and not self.earth)

    def is_enclosed(self, points: Array) -> Array:
        """Which of the `points` (..., 3) lie inside closed metal."""
        return is_enclosed(self.plates, self.cavities, points)


def of_frill(content: BareFrill, frequency: float | None) -> FieldSource:
    """A frill at one volt, half of which lies across each of its faces."""
    placed, hertz = content.frill, frequency or content.frequency
    source, (inner, outer) = placed.source(), placed.radii
    wavenumber = 2 * math.pi * hertz / SPEED_OF_LIGHT
    centre, axis = np.array(placed.centre), np.array(placed.axis) / math.hypot(*placed.axis)

    def fields(points: Array) -> CartesianFields:
        try:
            return source.cartesian_fields(points, wavenumber, centre, axis, placed.method)
        except ValueError as error:
            raise ProblemError(f"frill.method: {error}") from None

    try:
        power = float(source.radiated_power(wavenumber))
    except ValueError:
        raise ProblemError(
            f"the frill is {outer * wavenumber / math.pi:.3g} wavelengths across, which is too large; "
            "check the units of its radii and of the frequency"
        ) from None
    strongest = 0.5 / (inner * math.log(outer / inner)) if outer > inner else math.nan
    rims = [_circle(centre, axis, radius) for radius in (inner, outer)]
    return FieldSource(content.name, hertz, fields, 1.0, power, strongest, centre, axis, [], rims, bare=True)


def middle_frequency(problem: Problem) -> float:
    """The one of the problem's frequencies that is nearest to the middle of its sweep."""
    own = problem.frequencies
    return float(own[np.argmin(np.abs(own - (own.min() + own.max()) / 2))])


def of_antenna(result: Result) -> FieldSource:
    """An antenna that is solved at one frequency."""
    problem, structure, hertz = result.problem, result.problem.structure(), float(result.frequency[0])
    up = np.array([0.0, 0.0, 1.0])
    wires, rims = outlines(structure)
    strongest = int(np.argmax(np.nan_to_num(result.aperture_field[0])))
    return FieldSource(
        problem.name,
        hertz,
        result.near_field,
        float(np.abs(result.voltage).max()),
        float(result.input_power[0]),
        float(result.aperture_field[0, strongest]),
        np.zeros(3),
        up,
        wires,
        rims,
        grounded=result.grounded,
        earth=structure.earth is not None,
        second_medium=getattr(problem.ground, "second_medium", None) is not None,
        port=result.port_names[strongest],
        error=float(result.error[0]),
        model_error=float(result.model_error[0]),
        warnings=result.warnings,
        stress=stress(structure, result._solutions[0], isinstance(problem.antenna, Slot)),
        plates=structure.plates,
        cavities=structure.cavities,
    )


def outlines(structure: Structure) -> tuple[list[Array], list[Array]]:
    """The wires and the rims of slots, as curves (n, 3)."""
    up = np.array([0.0, 0.0, 1.0])
    curves = [wire.curve for wire in structure.conductors if not wire.hidden]
    rings = [curve.point(np.linspace(0, curve.length[0], _OUTLINE_POINTS)) for curve in curves]
    is_body = bool(curves) and structure.wiring.curves.is_revolved
    # A body shows as its outline in the plane y = 0.
    sides = np.array([[1, 0, 0], [-1, 0, 0]] if is_body else [[0, 0, 0]])
    wires = [part[:3].T + np.outer(part[3], side) for part in rings for side in sides]
    rims = [
        _circle(np.array(face.centre), up, radius)
        for port in structure.ports
        if isinstance(port.opening, CoaxOpening)
        for face in port.faces
        for radius in (face.inner_radius, port.opening.outer_radius)
    ]
    return wires, rims


def across(axis: Array) -> Array:
    """A unit vector at right angles to the unit vector `axis`: x, for an axis along z."""
    seed = np.eye(3)[np.argmin(np.abs(axis))]
    vector = seed - axis * (seed @ axis)
    return vector / np.linalg.norm(vector)


def _circle(centre: Array, axis: Array, radius: float) -> Array:
    angle, first = np.linspace(0, 2 * np.pi, _OUTLINE_POINTS)[:, None], across(axis)
    return centre + radius * (np.cos(angle) * first + np.sin(angle) * np.cross(axis, first))
