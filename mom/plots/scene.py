"""The antenna and its pattern in three dimensions, as data for the report's viewer."""

from collections.abc import Callable
from typing import Any

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.plots.partition import Partition
from mom.plots.shapes import Shapes, shapes
from mom.plots.surfaces import Surfaces, surfaces
from mom.presentation.construction import extent
from mom.presentation.view import View

RANGE_DB = 30.0


def scene(view: View) -> dict[str, Any]:
    """The antenna's `Shapes`, and the gain in dB below its peak on a grid of 3 by 5 degrees."""
    result = view.result
    drawn = shapes(result.problem.structure())
    found = surfaces(drawn.plates, result.surface_currents(view.index)) if drawn.plates else None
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
        **_plates(drawn, listed),
        "surfaces": found and _surfaces(found, drawn.plates, listed),
        "eye": [(eye := drawn.eye).azimuth, eye.elevation],
        "extent": extent(drawn.metal),
        "grounded": result.grounded,
        "theta": theta.tolist(),
        "phi": phi.tolist(),
        "radius": np.clip(1 + np.nan_to_num(gain) / RANGE_DB, 0, 1).round(3).tolist(),
    }


def _plates(drawn: Shapes, listed: Callable[[Array], Any]) -> dict[str, Any]:
    """Whatever lies on a plate has that plate's number."""
    number = drawn.plates.index

    def planes(node: Partition | None) -> Any:
        if node is None:
            return None
        plane = {"point": listed(node.point), "normal": node.normal.tolist(), "isThick": node.margin > 0}
        return plane | {"behind": planes(node.behind), "ahead": planes(node.ahead)}

    return {
        "plates": [
            {"corners": listed(one.corners), "normal": one.normal.tolist(), "isSheet": one.solid is None}
            for one in drawn.plates
        ],
        "faces": [{"plate": number(one.plate), "points": listed(one.corners)} for one in drawn.faces],
        "edges": [
            {"plate": number(one.plate), "points": listed(one.ends), "place": listed(one.place)}
            for one in drawn.edges
        ],
        "planes": planes(drawn.planes),
        "axes": [*map(listed, drawn.axes)],
    }


def _surfaces(found: Surfaces, plates: tuple[Plate, ...], listed: Callable[[Array], Any]) -> dict[str, Any]:
    levels = np.log(found.ticks / found.low) / np.log(found.high / found.low)
    return {
        "patches": [
            {
                "plate": plates.index(one.plate),
                "grid": listed(one.corners),
                "levels": one.level.round(3).tolist(),
            }
            for one in found.patches
        ],
        "arrows": [{"plate": plates.index(plate), "triangles": listed(all_)} for plate, all_ in found.arrows],
        "ticks": [
            {"level": level, "text": f"{tick:g}"} for level, tick in zip(levels, found.ticks, strict=True)
        ],
    }
