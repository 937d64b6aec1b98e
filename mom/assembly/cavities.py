"""Find the closed spaces inside plates, whose resonances the solver must keep out of the answer."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from mom.geometry.curves import Curves
from mom.geometry.metalwork import Metalwork
from mom.geometry.plates import Cavity, Plate

_SEED = 18
# The axis along which each chord of a cavity runs.
_ALONG = np.arange(6) % 3


def cavities_of(metal: Metalwork, wires: Curves, grounded: bool) -> tuple[Cavity, ...]:
    """One for each solid."""
    return tuple(map(_of_box, metal.solids))


def _of_box(faces: Sequence[Plate]) -> Cavity:
    axes = np.vstack([faces[0].axes, faces[0].normal])
    corners = np.concatenate([face.corners for face in faces]) @ axes.T
    sides, random = np.ptp(corners, axis=0), np.random.default_rng(_SEED)
    # In shares of the sides. Between 0.25 and 0.75, a chord is a quarter of the least side from every wall.
    shares = random.uniform(0.32, 0.68, (6, 1, 3)) + random.uniform(0.03, 0.07, (6, 1, 3)) * (
        random.choice([-1, 1], (6, 1, 3)) * [[-1], [1]]
    )
    shares[np.arange(6), :, _ALONG] = 0.5 + random.uniform(0.21, 0.25, (6, 2)) * [-1, 1]
    lowest = math.pi * math.hypot(*1 / np.sort(sides)[1:])
    return Cavity(float(sides.prod()), lowest, (corners.min(axis=0) + shares * sides) @ axes)
