"""Make plates that meet within rounding meet exactly."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mom.geometry.plates import Plate
from mom.geometry.polygons import rounding_of
from mom.values.messages import Keys


def snapped(plates: list[Plate], grounded: bool, keys: dict[str, Keys]) -> list[Plate]:
    """The plates, with the corners that touch the ground on it."""
    return [
        replace(
            plate,
            corners=np.where(
                (np.abs(plate.corners) <= 1e-6 * rounding_of(plate)) & [False, False, grounded],
                0.0,
                plate.corners,
            ),
        )
        for plate in plates
    ]
