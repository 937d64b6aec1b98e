"""From an antenna's mount and plates to faces that meet exactly, and the limit of their size."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mom.assembly.plate_contacts import near_misses, uncovered
from mom.assembly.plate_snapping import snapped
from mom.geometry.metalwork import Metalwork
from mom.geometry.plates import Plate
from mom.geometry.polygons import roundings, size_of
from mom.parts.antennas.base import Antenna, Layout
from mom.parts.antennas.mounts import FlatMount
from mom.parts.plates import moved
from mom.parts.stock import Stock
from mom.values.messages import KeyedError, Keys, first_of, under
from mom.values.quantities import show_length

# The most that all plates together may measure, in square wavelengths.
LARGEST_AREA = 80.0
# In wavelengths: a plate longer than the first counts as longer and wider by the second, for its edges' terms.
_LONG, _EDGE_ALLOWANCE = 0.5, 0.3


def lay_plates(
    antenna: Antenna, layout: Layout, stock: Stock, grounded: bool
) -> tuple[Metalwork | None, list[str]]:
    """The joined plates, if there are any, and warnings of those that are left out or nearly meet."""
    plates, keys = _drawn(antenna, layout, stock)
    if not plates:
        return None, []
    if grounded:
        _check_above_ground(plates, keys)
    plates = snapped(plates, grounded, keys)
    numbers = sorted({plate.solid for plate in plates if plate.solid is not None})
    solids = [[plate for plate in plates if plate.solid == number] for number in numbers]
    shorted = [plate for plate in plates if grounded and not plate.corners[:, 2].any()]
    notes = [
        f"{plate.name} lies in the ground plane, and is left out" for plate in shorted if plate.solid is None
    ]
    plates, covered = uncovered([plate for plate in plates if plate not in shorted], solids, keys)
    metal = Metalwork(plates, solids) if plates else None
    return metal, first_of(notes) + first_of(covered) + (near_misses(metal) if metal else [])


def _drawn(antenna: Antenna, layout: Layout, stock: Stock) -> tuple[list[Plate], dict[str, Keys]]:
    """All faces in their places, and the keys that lead to each name."""
    shapes, keys = [], dict[str, Keys]()
    if isinstance(mount := getattr(antenna, "mount", None), FlatMount):
        assert layout.feed is not None
        fed = next(wire for wire in layout.wires if wire.name == layout.feed.wire)
        with under("antenna", "mount"):
            shapes.append(mount.shape(layout.wires, fed.curve.start[:2, 0], stock.material))
        keys[shapes[0][0].name] = ("antenna", "mount")
    for index, entry in enumerate(antenna.plates):
        with under(*(path := ("antenna", "plates", index))):
            own = entry.shapes(index + 1, stock.material)
        keys |= {shape[0].name: path for shape in own}
        shapes += own
    plates, solids = [], 0
    for shape in shapes:
        is_solid = len(shape) > 1
        plates += [replace(face, solid=solids if is_solid else None) for face in moved(shape, antenna)]
        solids += is_solid
    return plates, keys


def _check_above_ground(plates: list[Plate], keys: dict[str, Keys]) -> None:
    lift = -min(plate.corners[:, 2].min() for plate in plates)
    for plate in (
        plate
        for plate, slack in zip(plates, roundings(plates), strict=True)
        if plate.corners[:, 2].min() < -slack
    ):
        raise KeyedError(
            f"{plate.name} reaches below the ground at z = 0; raise the antenna by {show_length(lift)} or more, "
            "with 'move'",
            *keys[plate.name],
        )


def check_area(plates: Sequence[Plate], wavelength: float, *keys: str) -> None:
    """Refuse, at `keys`, plates that are too large to solve at the shortest `wavelength`."""
    sides = np.array([np.ptp(plate.flat(plate.corners), axis=0) for plate in plates]) / wavelength
    area = (sides + _EDGE_ALLOWANCE * (sides.max(axis=1, keepdims=True) > _LONG)).prod(axis=1).sum()
    if area > LARGEST_AREA:
        across = size_of(np.unique(np.concatenate([plate.corners for plate in plates]), axis=0)) / wavelength
        raise KeyedError(
            f"the metal is {across:.3g} wavelengths across at the highest frequency and counts as {area:.4g} square "
            f"wavelengths, but the limit is {LARGEST_AREA:g}; check the units of the sizes and of the frequency, "
            "make it smaller, or let a ground plane ('ground: perfect') stand for a large sheet",
            *keys,
        )
