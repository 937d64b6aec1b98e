"""The current on the plates, as every picture shows it: cells on a logarithmic scale, and arrows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.geometry.polygons import covers
from mom.plots.shapes import quadrilaterals
from mom.results.field_maps.plates import span_of, spread
from mom.results.surface_currents import SurfaceCurrent

# The density has no bound at an edge, so the scale leaves out these shares of the area at its two ends.
_COLOURED = 0.02, 0.997
# The least and the greatest ratio of its top to its floor.
_RANGE = 3.0, 1000.0
# Cells are divided until so many fit along the plates' size, or about so many cover them.
_FINEST, _MOST_CELLS = 40, 2000
# So many arrows fit along the plates' size, and each fills these shares of its place in length and in width.
_ARROWS, _LENGTH, _WIDTH = 14, 0.5, 0.2
# No arrow stands where the current at that instant is under this share of its own peak.
_LEAST_SHOWN = 0.15


@dataclass(frozen=True)
class Patch:
    """Cells on a `plate`: their `corners` (n + 1, m + 1, 3), and their `level` (n, m) from 0 to 1 on the scale."""

    plate: Plate
    corners: Array
    level: Array


@dataclass(frozen=True)
class Surfaces:
    """The scale runs from `low` to `high` peak A/m. `arrows` has triangles (n, 3, 3) for each plate."""

    patches: list[Patch]
    arrows: list[tuple[Plate, Array]]
    low: float
    high: float

    @property
    def ticks(self) -> Array:
        """Round values on the scale."""
        decades = 10.0 ** np.arange(np.floor(np.log10(self.low)), np.log10(self.high) + 1)
        ratio = self.high / self.low
        values = np.outer(
            decades, (1, 3) if ratio > 100 else (1, 2, 5) if ratio > 8 else (1, 1.5, 2, 3, 5, 7)
        )
        return values[(values >= self.low) & (values <= self.high)]


def surfaces(plates: Sequence[Plate], currents: Sequence[SurfaceCurrent]) -> Surfaces | None:
    """Nothing unless a current flows."""
    if not any(np.any(one.current) for one in currents):
        return None
    cells = np.concatenate([quadrilaterals(one.corners) for one in currents])
    area = np.linalg.norm(np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1]), axis=1) / 2
    current = np.concatenate([one.current.reshape(-1, 3) for one in currents])
    density = np.linalg.norm(current, axis=1)
    low, high = np.quantile(density, _COLOURED, weights=area, method="inverted_cdf")
    high = high or density.max()
    low = np.clip(low, high / _RANGE[1], high / _RANGE[0])

    def level(one: SurfaceCurrent) -> Array:
        return np.log(np.clip(np.linalg.norm(one.current, axis=2), low, high) / low) / np.log(high / low)

    widest = max(span_of(plates) / _FINEST, np.sqrt(area.sum() / _MOST_CELLS))
    patches = [Patch(_plate_of(one, plates), *_finer(one.corners, level(one), widest)) for one in currents]
    # The instant at which the mean square current peaks.
    instant = np.exp(-0.5j * np.angle(area @ (current * current).sum(axis=1)))
    step, arrows = span_of(plates) / _ARROWS, []
    for plate in plates:
        if own := [one for one, patch in zip(currents, patches, strict=True) if patch.plate is plate]:
            arrows.append((plate, _arrows(plate, own, instant, step)))
    return Surfaces(patches, arrows, float(low), float(high))


def _finer(corners: Array, level: Array, widest: float) -> tuple[Array, Array]:
    """A grid and its levels, with the rows and columns that are wider than `widest` divided and interpolated."""
    for _ in range(2):
        counts = 1 + (np.linalg.norm(np.diff(corners, axis=0), axis=2).max(axis=1) / widest).astype(int)
        cuts = np.append(0, np.cumsum(np.repeat(1 / counts, counts)))
        corners = _between(corners, cuts).swapaxes(0, 1)
        level = _between(level, (cuts[1:] + cuts[:-1] - 1) / 2).T
    return corners, level


def _between(rows: Array, places: Array) -> Array:
    """The `rows` at fractional numbers."""
    weights = np.maximum(1 - np.abs(np.clip(places, 0, len(rows) - 1)[:, None] - np.arange(len(rows))), 0)
    return np.tensordot(weights, rows, 1)


def _plate_of(patch: SurfaceCurrent, plates: Sequence[Plate]) -> Plate:
    """By its place, since faces may share a name."""
    middle = patch.position[len(patch.position) // 2, patch.position.shape[1] // 2]
    return min(plates, key=lambda plate: (not covers(plate, middle), abs(plate.height(middle))))


def _arrows(plate: Plate, patches: list[SurfaceCurrent], instant: complex, step: float) -> Array:
    cells = np.concatenate([one.position.reshape(-1, 3) for one in patches])
    places = spread(plate, step)
    nearest = KDTree(cells).query(places)[1]
    current = np.concatenate([one.current.reshape(-1, 3) for one in patches])[nearest]
    flow = (instant * current).real
    speed = np.linalg.norm(flow, axis=1)
    flows = speed > _LEAST_SHOWN * np.linalg.norm(current, axis=1)
    along = step / 2 * flow[flows] / speed[flows, None]
    tip, side = _LENGTH * along, _WIDTH * np.cross(plate.normal, along)
    triangles = places[flows, None] + np.stack([tip, side - tip, -side - tip], axis=1)
    return triangles[covers(plate, triangles).all(axis=1)]
