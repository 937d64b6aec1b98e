"""A structure's plates as the cards of a wire grid."""

from __future__ import annotations

import math
from itertools import groupby

import numpy as np

from mom.formats.nec.meshing import Run
from mom.formats.nec.wire_cards import card_text, geometry_cards
from mom.formats.nec.wire_grid import GridWire, wire_grid
from mom.geometry.curves import Curves
from mom.geometry.structure import Structure
from mom.values.quantities import show_length

# The cells to a wavelength, and the fewest along the longest side of any plate.
_PER_WAVELENGTH, _LEAST_ALONG = 20, 8


class Grid:
    """The `wires` that stand for the plates, if there are any, their `step`, and the `notes` that say so."""

    def __init__(self, structure: Structure, wavelength: float) -> None:
        self.wires: list[GridWire] = []
        self.notes: list[str] = []
        self.step = wavelength / _PER_WAVELENGTH
        if plates := structure.plates:
            longest = max(float(np.ptp(plate.flat(plate.corners), axis=0).max()) for plate in plates)
            self.step = min(self.step, longest / _LEAST_ALONG)
            feet = [foot.centre for foot in structure.wiring.feet]
            self.wires = wire_grid(plates, feet, self.step, structure.grounded)
            self.notes.append(
                f"the plates are written as a grid of {len(self.wires):,} wires, at most "
                f"{show_length(self.step)} apart. A grid only approximates a sheet, and the deck is not checked "
                "against the model; run both and compare them"
            )

    def geometry(self, tags_before: int) -> list[str]:
        return [
            card
            for tag, wire in enumerate(self.wires, tags_before + 1)
            for card in geometry_cards(tag, Run(-1, Curves.line(wire.start, wire.end, wire.radius), 1))
        ]

    def losses(self, segments_before: int) -> list[str]:
        """An LD card for each range of segments of one metal."""
        cards, last = [], segments_before
        metals = (wire.plate.conductivity / wire.plate.permeability for wire in self.wires)
        for conductivity, alike in groupby(metals):
            first, last = last + 1, last + len(list(alike))
            if math.isfinite(conductivity):
                cards.append(card_text("LD", 5, 0, first, last, conductivity))
        return cards
