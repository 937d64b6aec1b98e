"""The field against its limit, at the places that were asked for or on two planes through the worst."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.problem.field_request import FieldRequest, Line, Plane
from mom.results.exposure.assessment import Exposure, Reach
from mom.results.field_maps.places import asked
from mom.results.field_maps.plates import is_enclosed

# An even count keeps a plane of our own choice off the wires.
_OWN_SAMPLES = (64,)
# The space round the antenna, in distances to keep, and at least in radii of the antenna.
_ROOM, _LEAST_ROOM = 1.25, 0.3


@dataclass(frozen=True)
class ExposureMap:
    """RMS `e` and `h` at `points` (..., 3), and the `share` of the limit that the worse takes, in power.

    They are zero at the points that are `enclosed` in metal.
    """

    frequency: float
    region: Line | Plane | None
    points: Array
    e: Array
    h: Array
    share: Array
    enclosed: Array


def exposure_maps(exposure: Exposure, request: FieldRequest) -> list[ExposureMap]:
    """The places of `request` at the worst frequency; or without any, a view from the side and one from above."""
    if places := asked(request):
        return [_map(exposure, exposure.anywhere, *places)]
    level = exposure.level if exposure.level and exposure.level.place is not None else exposure.anywhere
    return [
        _map(exposure, reach, plane, plane.grid(request.samples or _OWN_SAMPLES))
        for reach, plane in zip((exposure.anywhere, level), _planes(exposure), strict=True)
    ]


def _map(exposure: Exposure, reach: Reach, region: Line | Plane | None, points: Array) -> ExposureMap:
    station = exposure.station
    e, h = station.strengths(reach.index, points)
    structure = station.result.problem.structure()
    enclosed = is_enclosed(structure.plates, structure.cavities, points)
    e, h = np.where(enclosed, 0, e), np.where(enclosed, 0, h)
    hertz = float(station.result.frequency[reach.index])
    return ExposureMap(hertz, region, points, e, h, station.share(reach.index, e, h), enclosed)


def _planes(exposure: Exposure) -> tuple[Plane, Plane]:
    """An upright plane through the antenna toward its worst place, and a level one: over a ground, among people."""
    metal, level = exposure.metal, exposure.level
    low, high = metal.points.min(axis=0), metal.points.max(axis=0)
    middle, room = (low + high) / 2, max(_ROOM * exposure.anywhere.distance, _LEAST_ROOM * metal.radius)
    place = middle if exposure.anywhere.place is None else exposure.anywhere.place
    x, y, z = zip(low - room, high + room, strict=True)
    height = middle[2]
    if level:
        z, height = (0.0, z[1]), exposure.height if level.place is None else level.place[2]
    middle = np.where(np.abs(middle) < 1e-9 * room, 0, middle)
    extent = np.maximum(2 * np.abs(place - middle), high - low)
    side = Plane(x=x, y=(middle[1],), z=z) if extent[0] >= extent[1] else Plane(x=(middle[0],), y=y, z=z)
    return side, Plane(x=x, y=y, z=(height if abs(height) > 1e-9 * room else 0.0,))
