"""The antenna and its pattern in three dimensions, as data for the report's viewer."""

from typing import Any

import numpy as np

from frillsrc.arrays import Array
from mom.plots.shapes import shapes
from mom.presentation.construction import extent
from mom.presentation.view import View

RANGE_DB = 30.0


def scene(view: View) -> dict[str, Any]:
    """The antenna's `Shapes`, and the gain in dB below its peak on a grid of 3 by 5 degrees."""
    result = view.result
    drawn = shapes(result.problem.structure())
    theta, phi = np.arange(0, 91 if result.grounded else 181, 3), np.arange(0, 361, 5)
    gain = result.pattern(theta[:, None], phi, view.index).gain_dbi - result.peak_gain_dbi[view.index]
    decimals = 5 - int(np.floor(np.log10(np.ptp(drawn.metal, axis=0).max())))

    def listed(points: Array) -> Any:
        return points.round(decimals).tolist()

    return {
        "lines": [listed(line) for line in drawn.lines],
        "buried": drawn.buried,
        "solids": [listed(solid) for solid in drawn.solids],
        "leads": [listed(lead) for lead in drawn.leads],
        "marks": [
            {**vars(one), "point": listed(one.point), "along": listed(one.along)} for one in drawn.marks
        ],
        "extent": extent(drawn.metal),
        "grounded": result.grounded,
        "theta": theta.tolist(),
        "phi": phi.tolist(),
        "radius": np.clip(1 + np.nan_to_num(gain) / RANGE_DB, 0, 1).round(3).tolist(),
    }
