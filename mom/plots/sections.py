"""Plates on a map of the field."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from scipy.ndimage import distance_transform_edt

from frillsrc.arrays import Array
from mom.geometry.plates import SAME_PLACE, Cavity, Plate
from mom.geometry.polygons import edges_of
from mom.presentation.engineering import length_unit
from mom.problem.field_request import Plane
from mom.results.field_maps.plates import is_enclosed, trace

_SOLID = "#c8ccd2"
_SECTION: dict[str, Any] = {"linewidth": 1.8, "capstyle": "round", "zorder": 2.4, "label": "Section"}
_EDGES: dict[str, Any] = {"linewidth": 0.7, "linestyle": ":", "zorder": 2.3}


def plates_on_plane(
    axes: Axes, plane: Plane, points: Array, plates: Sequence[Plate], cavities: Sequence[Cavity]
) -> None:
    """On a map of `points`: the plates' section in bold, what is solid there in grey, and their edges dotted."""
    if not plates:
        return
    *seen, fixed = plane.axes
    level, metres = points[0, 0, fixed], length_unit(np.abs(points).max())[1]
    cuts = np.concatenate([trace(plate, fixed, level) for plate in plates])
    edges = np.concatenate([edges_of(plate.corners) for plate in plates])
    # Edges that lie behind one another would fill each other's gaps.
    outline = np.unique([sorted(map(tuple, ends)) for ends in edges[..., seen].round(9)], axis=0)
    for segments, style in ((outline, _EDGES), (cuts[..., seen], _SECTION)):
        axes.add_collection(LineCollection(list(segments / metres), color="black", **style), autolim=False)
    lying = [plate for plate in plates if np.allclose(plate.corners[:, fixed], level, 0, SAME_PLACE * metres)]
    for plate in lying:
        axes.fill(*plate.corners[:, seen].T / metres, color=_SOLID, linewidth=0, zorder=2.1)
    if cavities and len(cuts):
        pieces = _trapezia(cuts[..., seen])
        middles = np.insert(pieces.mean(axis=1), fixed, level, axis=1)
        solid = pieces[is_enclosed(plates, cavities, middles)] / metres
        axes.add_collection(
            PolyCollection(list(solid), color=_SOLID, linewidth=0.3, zorder=2.1, label="Solid"), autolim=False
        )


def continued(values: Array, enclosed: Array) -> Array:
    """The `values` (n, m), with those `enclosed` in or on metal taken from the nearest outside.

    The section covers them, and so the contours run up to it and not along it.
    """
    if enclosed.all() or not enclosed.any():
        return values
    return values[tuple(distance_transform_edt(enclosed, return_distances=False, return_indices=True))]


def _trapezia(segments: Array) -> Array:
    """(n, 4, 2): the areas between `segments` (n, 2, 2) and the level 0 of a ground, cut upright at each end."""
    found = []
    for left, right in pairwise(np.unique(segments[..., 0])):
        (x0, y0), (x1, y1) = segments[
            (segments[..., 0].min(axis=1) <= left) & (segments[..., 0].max(axis=1) >= right)
        ].transpose(1, 2, 0)
        sides = sorted(
            [(0.0, 0.0), *zip(*(y0 + (x - x0) * (y1 - y0) / (x1 - x0) for x in (left, right)), strict=True)],
            key=sum,
        )
        found += [[(left, a), (right, b), (right, d), (left, c)] for (a, b), (c, d) in pairwise(sides)]
    return np.array(found).reshape(-1, 4, 2)
