"""The points of a field map: those that were asked for, or a plane through the source."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from mom.problem.field_request import FieldRequest, Line, Plane
from mom.results.field_maps.sources import FieldSource

_SAMPLES = (101,)
# An even count keeps a plane of our own choice off the axis and the rims, where fields may have no value.
_OWN_SAMPLES = (120,)
# The space round a source, as a share of its largest dimension. One aperture needs more than a long antenna.
_MARGIN, _APERTURE_MARGIN = 0.5, 1.0
# The share of that space which is shown of real earth, where the field soon dies.
_EARTH_MARGIN = 0.3
# Of planes that suit the wires alike, this weight picks the one through the plates' middle, and then the broader.
_TIE = 1e-3


def places(request: FieldRequest, source: FieldSource) -> tuple[Line | Plane | None, Array]:
    """The line or plane, if there is one, and the points: (n, m, 3) on a plane and otherwise (n, 3)."""
    if found := asked(request):
        return found
    plane = _through(source)
    return plane, plane.grid(request.samples or _OWN_SAMPLES)


def asked(request: FieldRequest) -> tuple[Line | Plane | None, Array] | None:
    """As `places`, but nothing if the request names none."""
    if request.points:
        return None, np.array(request.points)
    region = request.line or request.plane
    return (region, region.grid(request.samples or _SAMPLES)) if region else None


def _through(source: FieldSource) -> Plane:
    """The coordinate plane that shows most of the wires, or else that cuts through the first aperture."""
    outline = np.concatenate([*source.wires, *source.rims, *(plate.corners for plate in source.plates)])
    low, high = outline.min(axis=0), outline.max(axis=0)
    size = high - low
    if source.wires:
        # Among plates, the plane still keeps to the wires.
        wires = np.concatenate([*source.wires, *source.rims])
        depth, anchor = np.ptp(wires, axis=0), (wires.min(axis=0) + wires.max(axis=0)) / 2
        if source.plates:
            corners = np.concatenate([plate.corners for plate in source.plates])
            depth = depth + _TIE * (np.abs(corners.mean(axis=0) - anchor) + _TIE * size)
    else:
        depth = np.abs(source.axis) if source.bare else np.array([size[0], size[1], np.inf])
        anchor = (source.rims[0].min(axis=0) + source.rims[0].max(axis=0)) / 2
    # Of equally good planes, y = constant comes first.
    fixed = min((1, 0, 2), key=lambda axis: depth[axis] - 1e-9 * size.max() * (axis == 1))
    margin = size.max() * _MARGIN
    if source.rims:
        margin = max(margin, _APERTURE_MARGIN * np.ptp(source.rims[1], axis=0).max())
    spans: list[tuple[float, ...]] = list(zip(low - margin, high + margin, strict=True))
    if source.earth:
        spans[2] = min(low[2], 0) - _EARTH_MARGIN * margin, max(high[2], 0) + margin
    elif source.grounded:
        spans[2] = 0.0, spans[2][1]
    spans[fixed] = (anchor[fixed] if abs(anchor[fixed]) > 1e-12 * size.max() else 0.0,)
    return Plane(**dict(zip("xyz", spans, strict=True)))
