"""Parallel projection onto a panel: seen obliquely, or along an axis with scales."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.plots.style import GUIDE, frame, heading
from mom.presentation.engineering import length_unit
from mom.results.field_maps.plates import is_screened, span_of

# An antenna is flat along an axis if its extent there is under this share of its size.
_FLAT = 0.04
_TRIAD_POINTS = 22
# Among plates, the first of these azimuths is taken whose view is within this share of the best.
_AZIMUTHS, _GOOD_ENOUGH = (-55, -25, 25, 55, 125, 155, 205, 235), 0.85


@dataclass(frozen=True)
class Eye:
    """Where the viewer stands, in degrees. Looking along an axis, `plane` names the two that are seen."""

    azimuth: float
    elevation: float
    plane: str = ""

    @property
    def toward(self) -> Array:
        """The unit vector (3,) to the viewer."""
        return self.project(np.eye(3))[:, 2]

    def project(self, points: Array) -> Array:
        """Points (..., 3) as right, up, and toward the viewer."""
        phi, rise = np.radians([self.azimuth, self.elevation])
        right = np.array([-np.sin(phi), np.cos(phi), 0])
        toward = np.array([np.cos(phi) * np.cos(rise), np.sin(phi) * np.cos(rise), np.sin(rise)])
        return points @ np.array([right, np.cross(toward, right), toward]).T


OBLIQUE = Eye(-55, 25)
_ABOVE, _SIDES = Eye(-90, 90, "xy"), (Eye(-90, 0, "xz"), Eye(0, 0, "yz"))


def oblique(plates: Sequence[Plate], wires: Array) -> Eye:
    """The oblique view that suits the plates, and the points (n, 3) of the `wires`."""
    return (
        _best([Eye(azimuth, OBLIQUE.elevation) for azimuth in _AZIMUTHS], plates, wires)
        if plates
        else OBLIQUE
    )


def facing(plates: Sequence[Plate], wires: Array) -> Eye:
    """The same among the views along an axis."""
    return _best([_ABOVE, *_SIDES], plates, wires)


def _best(eyes: list[Eye], plates: Sequence[Plate], wires: Array) -> Eye:
    """One for which few plates are edge on, and they hide little of the wires."""

    def merit(eye: Eye) -> float:
        hidden = float(is_hidden(plates, wires, eye).mean()) if len(wires) else 0.0
        return (2 - hidden) * sum(one.area * math.sqrt(abs(one.normal @ eye.toward)) for one in plates)

    merits = {eye: merit(eye) for eye in eyes}
    return next(eye for eye in eyes if merits[eye] >= _GOOD_ENOUGH * max(merits.values()))


def is_hidden(plates: Sequence[Plate], points: Array, eye: Eye) -> Array:
    """Which of the `points` (n, 3) are behind a plate."""
    if not plates:
        return np.zeros(len(points), bool)
    far = 2 * (span_of(plates) + np.abs(points - plates[0].corners[0]).max())
    return is_screened(plates, points, points + far * eye.toward)


def plans(points: Array, grounded: bool) -> list[Eye]:
    """The views from above and from the broader side, without one in which the `points` are only a line."""
    extent = np.ptp(points, axis=0)
    if grounded:
        extent[2] = max(extent[2], np.abs(points[:, 2]).max())
    x, y, z = extent > _FLAT * extent.max()
    side = _SIDES[int(extent[1] > 1.001 * extent[0])]
    return [_ABOVE] * bool(x and y) + [side] * bool(z and (x or y)) or [side if z else _ABOVE]


def is_flat(points: Array) -> bool:
    """Whether one of the `plans` shows all there is."""
    extent = np.ptp(points, axis=0)
    return bool(extent.min() <= _FLAT * extent.max())


def stage(axes: Axes, eye: Eye, points: Array, title: str) -> float:
    """Fit `axes` round the `points` (n, 3), with scales or a triad. Returns the metres in one unit of the axes."""
    unit, metres = length_unit(float(np.abs(points).max()))
    seen = eye.project(points)[:, :2] / metres
    margin = 0.07 * np.ptp(seen, axis=0).max()
    axes.update_datalim([seen.min(axis=0) - margin, seen.max(axis=0) + margin])
    axes.margins(0)
    axes.set_aspect("equal", "datalim")
    if eye.plane:
        frame(axes, title, *(f"{name} ({unit})" for name in eye.plane))
        return metres
    heading(axes, title)
    axes.set_axis_off()
    for name, way in zip("xyz", eye.project(np.eye(3))[:, :2], strict=True):
        axes.annotate(
            name,
            (0.05, 0.04),
            tuple(_TRIAD_POINTS * way * 1.3),
            "axes fraction",
            "offset points",
            {"arrowstyle": "-", "color": GUIDE, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8},
            color=GUIDE,
            fontsize="small",
            ha="center",
            va="center",
        )
    return metres
