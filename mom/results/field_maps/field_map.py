"""Near fields at the places and the drive that a file asks for, and the power that the source can take."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frillsrc.arrays import Array
from mom.problem.field_request import FieldRequest, Line, Plane
from mom.results.field_maps.places import places
from mom.results.field_maps.sources import FieldSource, across
from mom.results.ground_wave import ONE_MEDIUM, warn_curvature
from mom.values.errors import ProblemError

DRY_AIR = 3e6
"""The peak strength in V/m at which air breaks down at sea level, across a gap of about a centimetre."""

RIM_ASSUMPTION = (
    "This assumes a well rounded rim, and smooth wires with round ends. At a sharp edge, a bend or an insulator "
    "the field is stronger, and breakdown can start at a lower power."
)

_BATCH = 4096
_MAGNITUDES = ("e", "h")
_CARTESIAN = ("e_x", "e_y", "e_z", "h_x", "h_y", "h_z")
_OF_A_FRILL = ("e_rho", "e_axial", "h_phi")


@dataclass(frozen=True)
class FieldMap:
    """Complex peak fields `e` and `h` at `points`, all (..., 3), with the source's own drive times `scale`."""

    source: FieldSource
    request: FieldRequest
    region: Line | Plane | None
    points: Array
    scale: float
    e: Array
    h: Array

    @property
    def voltage(self) -> float:
        """Peak volts."""
        return self.scale * self.source.voltage

    @property
    def power(self) -> float:
        """The mean power in watts that a frill radiates, or that an antenna accepts at all its ports."""
        return self.scale**2 * self.source.power

    @property
    def aperture_field(self) -> float:
        """The largest TEM field in a coax, in peak V/m; NaN without a coax."""
        return self.scale * self.source.aperture_field

    @property
    def wire_field(self) -> float:
        """The strongest field on the surface of a wire, in peak V/m; NaN without wires."""
        return self.scale * self.source.stress.wire_field

    @property
    def voltages(self) -> list[tuple[str, float]]:
        """The name of each load and gap, and the peak volts across it."""
        return [(part.name, self.scale * part.voltage) for part in self.source.stress.voltages]

    @property
    def weakest(self) -> tuple[str, float]:
        """Of the aperture and the wires, the place with the stronger field, and that field."""
        if self.wire_field > np.nan_to_num(self.aperture_field):
            return self.source.stress.wire_place, self.wire_field
        return "the aperture", self.aperture_field

    @property
    def why_no_breakdown(self) -> str:
        """The reason why `breakdown_power` is NaN, or nothing."""
        if unrated := self.source.stress.unrated:
            return f"parts of unknown rating may fail first ({', '.join(unrated)})"
        return "a simple ring has no coax aperture" if math.isnan(self.weakest[1]) else ""

    @property
    def breakdown(self) -> float:
        """The strength that the field must stay below, in peak V/m."""
        return self.request.breakdown or DRY_AIR

    @property
    def breakdown_power(self) -> float:
        """The `power` at which the `weakest` place reaches `breakdown`; NaN if another may be weaker."""
        return math.nan if self.why_no_breakdown else self.power * (self.breakdown / self.weakest[1]) ** 2

    @property
    def shown(self) -> tuple[str, ...]:
        """The components for tables and figures."""
        return tuple(dict.fromkeys(self.request.components or _MAGNITUDES))

    @property
    def stored(self) -> tuple[str, ...]:
        """The components for files."""
        own = _OF_A_FRILL if self.source.bare else ()
        return tuple(dict.fromkeys((*_MAGNITUDES, *_CARTESIAN, *own, *self.shown)))

    @property
    def warnings(self) -> list[str]:
        found = list(self.source.warnings)
        total = self.points.size // 3
        if missing := int(np.isnan(self.e).any(axis=-1).sum()):
            where = (
                "on a rim, a plate or a wire's surface"
                if self.source.plates
                else "on a rim or a wire's surface"
            )
            where = "on a rim, or where the method fails" if self.source.bare else where
            found.append(
                f"the field has no value at {missing} of {total} points, which lie {where}; move them"
            )
        if buried := int(self.source.is_shielded(self.points).sum()):
            found.append(
                f"{buried} of {total} points lie below the ground plane z = 0, where the field is zero"
            )
        if self.region is None and (enclosed := int(self.source.is_enclosed(self.points).sum())):
            found.append(f"{enclosed} of {total} points lie inside closed metal, where the field is zero")
        if self.source.earth:
            found += warn_curvature(self.source.frequency, np.hypot(self.points[..., 0], self.points[..., 1]))
        found += [ONE_MEDIUM] * self.source.second_medium
        if self.request.breakdown and self.why_no_breakdown:
            is_gap = math.isnan(self.aperture_field) and not self.source.bare
            cause = "a gap feed has no coax aperture, and " * is_gap + self.why_no_breakdown
            found.append(f"there is no breakdown power: {cause}")
        if self.wire_field > self.breakdown:
            found.append(
                f"at this drive the field at {self.source.stress.wire_place} is above the breakdown strength"
            )
        if self.aperture_field > self.breakdown:
            found.append("at this drive the field in the aperture is above the breakdown strength")
        if over := int((self.component("e") > self.breakdown).sum()):
            found.append(
                f"at this drive the field is above the breakdown strength at {over} of {total} points"
            )
        return found

    def component(self, name: str) -> Array:
        """One of `COMPONENTS` at each point: complex, or for `e` and `h` the real length of the vector."""
        field, _, direction = name.partition("_")
        vectors = self.e if field == "e" else self.h
        if not direction:
            return np.linalg.norm(vectors, axis=-1)
        unit = np.eye(3)["xyz".index(direction)] if direction in "xyz" else self._frame[direction]
        return (vectors * unit).sum(axis=-1)

    @cached_property
    def _frame(self) -> dict[str, Array]:
        """Cylindrical and spherical unit vectors. On the axis phi is zero, and at the centre so is theta."""
        axis, offset = self.source.axis, self.points - self.source.centre
        first = across(axis)
        second = np.cross(axis, first)
        x, y, z = ((offset @ unit)[..., None] + 0.0 for unit in (first, second, axis))
        phi, theta = np.arctan2(y, x), np.arctan2(np.hypot(x, y), z)
        rho = first * np.cos(phi) + second * np.sin(phi)
        return {
            "rho": rho,
            "phi": np.cross(axis, rho),
            "axial": axis,
            "r": rho * np.sin(theta) + axis * np.cos(theta),
            "theta": rho * np.cos(theta) - axis * np.sin(theta),
        }


def unit_of(component: str) -> str:
    """The unit of one of `COMPONENTS`."""
    return "V/m" if component.startswith("e") else "A/m"


def field_map(source: FieldSource, request: FieldRequest, progress: Callable[[int, int], None]) -> FieldMap:
    """Compute what `request` asks for. `progress(done, total)` is called as points are finished."""
    scale = _scale(source, request)
    region, points = places(request, source)
    flat = points.reshape(-1, 3)
    e, h = np.empty((2, *flat.shape), complex)
    for start in range(0, len(flat), _BATCH):
        part = slice(start, start + _BATCH)
        fields = source.fields(flat[part])
        e[part], h[part] = scale * fields.e, scale * fields.h
        progress(min(part.stop, len(flat)), len(flat))
    # What the solver leaves inside closed metal is its own error.
    enclosed = source.is_enclosed(flat)
    e[enclosed] = h[enclosed] = 0
    return FieldMap(source, request, region, points, scale, e.reshape(points.shape), h.reshape(points.shape))


def _scale(source: FieldSource, request: FieldRequest) -> float:
    if request.power is None:
        return (request.voltage or source.voltage) / source.voltage
    if not source.power > 0:
        raise ProblemError("the source takes no measurable power at this frequency; give a voltage instead")
    return math.sqrt(request.power / source.power)
