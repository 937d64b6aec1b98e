"""A flat mount and the plates, in words."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from mom.geometry.polygons import ROUNDING
from mom.parts.antennas.mounts import FlatMount
from mom.parts.plates import Plate
from mom.presentation.engineering import length_unit
from mom.problem import Problem

# Of more kinds than this, the rest are only counted.
_MOST_KINDS = 4


def mount_and_plates(problem: Problem) -> list[tuple[str, str]]:
    """Labelled lines with the sizes that a builder cuts; none for an antenna of wires alone."""
    antenna, lines = problem.antenna, []
    if isinstance(mount := getattr(antenna, "mount", None), FlatMount):
        shape = f"{mount.type} of {_sizes([*mount.size[:2], mount.depth] if mount.depth else mount.size)}"
        place = f"{_sizes(mount.at, ', ', '[{}]')} from" if any(mount.at) else "in"
        lines.append(("Mount", f"{shape}, fed {place} the middle of its top"))
    kinds = Counter[tuple[str, str]]()
    for plate in antenna.plates:
        kinds[_kind(plate)] += plate.count // 6 if plate.box else plate.count
    texts = [
        f"{count} {noun}{('es' if noun == 'box' else 's') * (count > 1)} {size}"
        for (noun, size), count in kinds.items()
    ]
    if len(texts) > _MOST_KINDS:
        texts[_MOST_KINDS - 1 :] = [f"and {sum(list(kinds.values())[_MOST_KINDS - 1 :])} more"]
    return lines + [("" if number else "Plates", text) for number, text in enumerate(texts)]


def _kind(plate: Plate) -> tuple[str, str]:
    """What it is, and its size."""
    if plate.box:
        return "box", f"of {_sizes(plate.box.size)}"
    sheet = plate.shapes(1, None)[0][0]
    sides = np.ptp(sheet.flat(sheet.corners), axis=0)
    if np.isclose(sheet.area, sides.prod(), rtol=ROUNDING, atol=0):
        return "sheet", f"of {_sizes(sides)}"
    return "sheet", f"with {len(sheet.corners)} corners, within {_sizes(sides)}"


def _sizes(metres: Iterable[float], between: str = " x ", form: str = "{}") -> str:
    values = list(metres)
    unit, size = length_unit(max(map(abs, values)))
    return f"{form.format(between.join(f'{value / size:z.4g}' for value in values))} {unit}"
