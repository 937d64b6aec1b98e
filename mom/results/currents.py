"""The current along each wire."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.problem.structure import Structure
from mom.solver.basis import groups
from mom.solver.refine import Solution

_POINTS_PER_SPAN = 41


@dataclass(frozen=True)
class WireCurrent:
    """`current` (n,) in peak amperes along the wire, at `distance` (n,) from its start and `position` (n, 3)."""

    name: str
    distance: Array
    position: Array
    current: Array


def wire_currents(structure: Structure, solution: Solution, row: int) -> list[WireCurrent]:
    basis, spans = solution.basis, solution.basis.spans
    every = np.arange(len(spans))
    x = np.tile(np.linspace(-1, 1, _POINTS_PER_SPAN), (len(spans), 1))
    sign = np.sign(spans.bounds[1] - spans.bounds[0])[:, None]
    current = (basis.sample(every[:, None], x, sign) @ solution.coefficients[row]).reshape(x.shape)
    distance = spans.bounds[0, :, None] + sign * basis.coordinate.take(every[:, None]).length(x)[0]
    wires = []
    for members in groups(spans.conductor):
        wire = structure.conductors[spans.conductor[members[0]]]
        order = np.argsort(distance[members].ravel())
        s = np.clip(distance[members].ravel()[order], 0, wire.curve.length[0])
        wires.append(WireCurrent(wire.name, s, wire.curve.point(s)[:3].T, current[members].ravel()[order]))
    return wires
