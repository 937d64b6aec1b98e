"""The polar chart of a cut through a pattern, be that of gain, of effective length or of cross-section."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.projections.polar import PolarAxes

from frillsrc.arrays import Array
from mom.plots.style import GRID

RANGE_DB, _RING_DB = 40, 10
# A quarter of a degree draws the lobes of a wire many wavelengths long.
_SAMPLES = 1441
# Nearer than this to the z axis, in degrees, the cone of an azimuth cut shrinks to nothing.
_OVERHEAD = 5.0


@dataclass(frozen=True)
class PolarCut:
    """The direction (`theta`, `phi`) at each `angle` of a chart, and the angle `aim` of the one that chose the cut.

    All are in degrees. An `upright` cut is labelled in elevation.
    """

    title: str
    angle: Array
    theta: Array
    phi: Array
    aim: float
    upright: bool

    def chart(self, panel: FigureBase) -> PolarAxes:
        """Empty axes for levels in decibels below a peak."""
        axes = cast(PolarAxes, panel.add_subplot(projection="polar"))
        ticks = np.arange(0, min(self.angle[-1] + 1, 360), 30)
        elevations = [f"{abs((tick - 90) % 360 - 180) - 90:.0f}°" for tick in ticks]
        axes.set_thetagrids(ticks, elevations if self.upright else None)
        axes.set_thetalim(0, np.radians(self.angle[-1]))
        axes.set_rlim(-RANGE_DB, 1)
        axes.set_rticks(range(_RING_DB - RANGE_DB, 1, _RING_DB))
        axes.set_rlabel_position(105)
        axes.tick_params(labelsize="small")
        axes.grid(color=GRID, linewidth=0.6)
        return axes

    def plot(self, axes: PolarAxes, level: Array, dashes: str, colour: str, label: str) -> list[Line2D]:
        """Draw a `level` in decibels at each angle."""
        floored = np.maximum(level, -RANGE_DB)
        return axes.plot(np.radians(self.angle), floored, dashes, color=colour, label=label)


def azimuth_cut(theta: float, phi: float, grounded: bool) -> PolarCut:
    """Round the z axis through a direction; for one along z, a second elevation cut."""
    if min(theta, 180 - theta) < _OVERHEAD:
        return elevation_cut(180 * round(theta / 180), phi + 90, grounded)
    angle = np.linspace(0, 360, _SAMPLES)
    title = f"Azimuth at {round(90 - theta)}° elevation"
    return PolarCut(title, angle, np.full_like(angle, theta), angle, phi % 360, upright=False)


def elevation_cut(theta: float, phi: float, grounded: bool) -> PolarCut:
    """The vertical plane that holds a direction, which points to the right."""
    angle = np.linspace(0, 180 if grounded else 360, _SAMPLES)
    from_zenith = (270 - angle) % 360 - 180
    toward = np.abs(from_zenith), np.where(from_zenith < 0, phi + 180, phi)
    title = f"Elevation at {round(phi) % 360}° azimuth"
    return PolarCut(title, angle, *toward, (90 - theta) % 360, upright=True)
