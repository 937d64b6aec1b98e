"""The local errors of the thin-wire model, lumped onto the Gauss nodes of a basis.

A wire has the inductance L' = mu Lambda / 2 pi and the elastance 1 / C' = Lambda / (2 pi epsilon) per metre,
with Lambda the logarithm of a distance over its radius. Each cause is an error of Lambda times the length of wire
that has it. benchmarks/fits/model_error.py derives or checks the constants.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss
from mom.geometry.metalwork import Metalwork
from mom.geometry.structure import Structure
from mom.results.model_error.neighbours import Surroundings
from mom.solver.basis import Basis

Cause = Literal["neighbours", "thickness", "curvature", "bends", "steps", "tips", "insulation", "plates"]

# (M.1): the share of an error that does not cancel, beside another wire and where a wire turns.
_UNCANCELLED_BESIDE, _UNCANCELLED_TURNING = 0.06, 0.2
# (M.3): what the harmonics leave of the proximity effect, and the (a / D)^2 of wires that touch.
_BEYOND_HARMONICS, _TOUCHING = 3.0, 0.25
# (M.4): the error of the coupling between thick wires, over (k a)^2.
_THICK_COUPLING = 0.3
# (M.5): the share of the curvature's correction that the harmonics leave, over that correction and over (k a)^2.
_BEYOND_CURVATURE, _THICK_CURVE = 2.0, 0.5
# The formula for a ring's own field holds up to about this radius over the radius of the ring.
_TIGHTEST_CURVE = 0.5
# (M.6): radii of wire by which a bend of one radian errs, in inductance and in elastance.
_BEND_INDUCTANCE, _BEND_ELASTANCE = 0.313, 0.331
# Radians of a turn that is only rounding.
_STRAIGHT = 1e-6
# (M.7): the error at a step over its height, and at a lengthened tip over its radius.
_STEP, _TIP = 0.001, 0.001
# (M.11): plates count within so many radii, and a wire that ends on an edge errs by so many.
_PLATE_REACH, _ON_EDGE = 100.0, 1.0


@dataclass(frozen=True)
class LocalError:
    """Metres of `inductive` and `capacitive` error at each node, which grow as the wavenumber to the power `order`.

    Where both lower Lambda they cancel on a standing wave, as a change of radius does, but for the share
    `uncancelled`: the estimate knows their shape only roughly.
    """

    cause: Cause
    inductive: Array
    capacitive: Array
    order: int = 0
    uncancelled: float = 1.0


class LocalErrors:
    """All `errors` of a basis. `harmonics` (conductors,) is the weight with which the solver applied those.

    `length` (nodes,) is the wire that each node stands for, and `conductor` (nodes,) says which wire that is.
    """

    def __init__(self, structure: Structure, basis: Basis, harmonics: Array) -> None:
        self._basis, spans, wires = basis, basis.spans, structure.conductors
        self.conductor = spans.conductor[basis.node_span]
        shares = np.concatenate([gauss(count)[1] for count in basis.nodes.tolist()])
        self.length = shares * spans.curves.length[basis.node_span]
        self.radius = basis.rings[3]
        self._is_tube = np.array([wire.kind == "wire" for wire in wires])[spans.conductor]
        self._is_solid = np.array([wire.is_solid for wire in wires])[self.conductor]
        self._core = np.array([wire.core for wire in wires])[self.conductor]
        self._harmonics = harmonics
        # The nodes (2, spans) that are nearest to each span's ends.
        self._ends = np.stack([basis.first_node, basis.first_node + basis.nodes - 1])
        self.around = Surroundings.of(structure, basis, self._is_tube)
        found = [
            *self._neighbours(),
            *self._curvature(),
            *self._joints(structure),
            *self._tips(),
            *self._sleeves(),
            *self._plates(structure),
        ]
        self.errors = [error for error in found if error.inductive.any() or error.capacitive.any()]

    def logarithm(self, wavenumber: float) -> Array:
        """Lambda (nodes,) itself, roughly: the field reaches to the neighbours, or as far as the wire or the wave."""
        around = self.around
        crowding = self._sum(around.node, around.cover / around.distance**2)
        reach = (crowding + wavenumber**2 + (2 / self._basis.extent) ** 2) ** -0.5
        return np.log(np.maximum(reach / self.radius, 2))

    def _sum(self, nodes: Array, values: Array) -> Array:
        return np.bincount(nodes.ravel(), values.ravel(), len(self.length)).astype(float)

    def _neighbours(self) -> list[LocalError]:
        """(M.3) and (M.4)."""
        around = self.around
        square = (self.radius[around.node] ** 2 + around.radius**2) / 2
        closeness = np.minimum(square / around.distance**2, _TOUCHING)
        applied = self._harmonics[self.conductor[around.node]] * self._harmonics[around.conductor]
        untreated = np.where(around.overlaps, 1, 1 - applied)
        proximity = 2 * closeness * untreated + _BEYOND_HARMONICS * closeness**3 / (1 - 3 * closeness)
        close = self._sum(around.node, proximity * around.cover) * self.length
        thick = self._sum(around.node, _THICK_COUPLING * square * around.angle * untreated) * self.length
        return [
            LocalError("neighbours", close, close, uncancelled=_UNCANCELLED_BESIDE),
            LocalError("thickness", thick, 0 * thick, order=2),
        ]

    def _curvature(self) -> list[LocalError]:
        """(M.5)."""
        curves, span = self._basis.spans.curves, self._basis.node_span
        curvature = curves.rate**2 * np.linalg.norm(curves.cosine[:3], axis=0) * self._is_tube
        correction = _crowding(self.radius * curvature[span])
        applied = self._harmonics[self.conductor]
        static = correction * (1 - applied + _BEYOND_CURVATURE * applied * correction) * self.length
        dynamic = _THICK_CURVE * applied * correction * self.radius**2 * self.length
        return [
            LocalError("curvature", static, static, uncancelled=_UNCANCELLED_TURNING),
            LocalError("curvature", dynamic, dynamic, order=2),
        ]

    def _joints(self, structure: Structure) -> list[LocalError]:
        """(M.6) and (M.7). Each end takes half of the sharpest bend, and of the highest step, that it is part of."""
        spans = self._basis.spans
        wiring, count = spans.wiring, 2 * len(spans)
        tubes = np.flatnonzero(np.tile(self._is_tube, 2))
        meets = csr_array(
            (np.ones(len(tubes)), (tubes, wiring.node.ravel()[tubes])), (count, len(wiring.degree))
        )
        one, other = (meets @ meets.T).tocoo().coords
        outward, radius = wiring.outward[:3].reshape(3, -1), wiring.points[3].ravel()
        length = np.tile(structure.wiring.curves.length[spans.conductor], 2)
        # The cosine of the angle between the two arms is -1 where the wire runs straight on.
        cosine = np.where(one == other, -1, (outward[:, one] * outward[:, other]).sum(axis=0))
        rises = wiring.on_surface[wiring.node] & ~(wiring.buried | wiring.lying)
        own_image = np.where(rises.ravel()[one], 1 - 2 * outward[2, one] ** 2, -1)
        turn = np.arccos(np.clip(-np.maximum(cosine, own_image), -1, 1))
        turn[turn < _STRAIGHT] = 0
        # Arms at a sharp angle lie in each other for a length, but for no more than their own.
        mitre = np.minimum(2 * np.tan(turn / 2), np.minimum(length[one], length[other]) / radius[one] + 2)
        side = (length[one] + length[other]) / 2
        corner, polygon, step = np.zeros((3, count))
        np.maximum.at(corner, one, radius[one] * turn * mitre / 2)
        np.maximum.at(polygon, one, _crowding(radius[one] * turn / side) * side / 2)
        np.maximum.at(step, one, _STEP * np.abs(radius[one] - radius[other]) / 2)
        corner, polygon, step = (self._sum(self._ends, part) for part in (corner, polygon, step))
        return [
            LocalError(
                "bends",
                _BEND_INDUCTANCE * corner + polygon,
                _BEND_ELASTANCE * corner + polygon,
                uncancelled=_UNCANCELLED_TURNING,
            ),
            LocalError("steps", step, step),
        ]

    def _tips(self) -> list[LocalError]:
        """(M.7). A flat tip that is solved exactly has a face, so its tube has no free end."""
        tips = _TIP * self.radius * self._is_solid * self._free_ends()
        return [LocalError("tips", 0 * tips, tips)]

    def _sleeves(self) -> list[LocalError]:
        """(M.8)."""
        is_coated = self._is_tube[self._basis.node_span] & (self.radius > self._core * (1 + 1e-9))
        ratio = np.divide(self.radius, self._core, out=np.ones(len(self.radius)), where=is_coated)
        along = self.radius**2 * np.log(ratio) * self.length
        ends = self._core * (ratio - 1) * self._free_ends()
        return [LocalError("insulation", along, 0 * along, order=2), LocalError("insulation", 0 * ends, ends)]

    def _plates(self, structure: Structure) -> list[LocalError]:
        """(M.11). A plate crowds the current as an image does, and no harmonics follow that."""
        if not structure.plates:
            return []
        basis, wiring = self._basis, self._basis.spans.wiring
        points = basis.rings[:3].T
        height, _, nearest = Metalwork(structure.plates).nearest(points, _PLATE_REACH * self.radius)
        aside2 = (np.cross(nearest - points, basis.tangents[:3].T) ** 2).sum(axis=1) / height**2
        close = 2 * aside2 * np.minimum((self.radius / (2 * height)) ** 2, _TOUCHING) * self.length
        on_edges = [number for number, foot in enumerate(wiring.feet) if foot.normal is None]
        joints = _ON_EDGE * self.radius * self._sum(self._ends, np.isin(wiring.foot[wiring.node], on_edges))
        return [
            LocalError("plates", close, close, uncancelled=_UNCANCELLED_BESIDE),
            LocalError("plates", joints, joints),
        ]

    def _free_ends(self) -> Array:
        """(nodes,): 1 next to the free end of a tube."""
        return self._sum(self._ends, self._basis.spans.wiring.free & self._is_tube)


def _crowding(tightness: Array) -> Array:
    """What Lambda loses as the current crowds to the inside of a curve whose radius is the wire's over `tightness`."""
    tightness = np.minimum(tightness, _TIGHTEST_CURVE)
    return (tightness * (np.log(8 / np.maximum(tightness, np.finfo(float).eps)) - 0.5) / 2) ** 2
