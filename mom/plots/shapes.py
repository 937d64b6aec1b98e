"""What a picture of the antenna holds: wires, solids, plates, and marks for what is connected to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.conductor import Conductor
from mom.geometry.plates import SAME_PLACE, Plate
from mom.geometry.polygons import edges_of, inset, norm
from mom.geometry.structure import Structure
from mom.plots.marks import Mark, marks
from mom.plots.partition import IN_PLANE, Face, Partition, crossings, partition
from mom.plots.projection import Eye, oblique

# A conductor is drawn as a solid if its radius is over this share of the antenna's size, and else as a line.
_THICK = 0.008
# More wires than this are a mesh, which is clearest as lines however thick they are.
_MOST_TUBES = 40
_BODY_SIDES, _TUBE_SIDES = 48, 12
# Pictures are painted from the back to the front, which needs pieces no longer than this share of the size.
_PIECE = 1 / 16
_PIECES_PER_RADIAN, _MOST_POINTS = 6, 4000
# A cut is rounded to so many decimals of its piece, lest rounding errors leave slivers.
_DECIMALS = 3


@dataclass(frozen=True)
class Edge:
    """A piece of the edge of a `plate` between two `ends` (2, 3). It is painted with a `place` (3,) just inside."""

    plate: Plate
    ends: Array
    place: Array


@dataclass
class Shapes:
    """All in metres.

    - `lines`: polylines (n, 3) for thin wires and the rims of apertures; `buried` numbers those in the soil.
    - `solids`: for each surface a grid (along, round, 3) of points.
    - `leads`: the two ends (2, 3) of each line or network.
    - `plates`, as the `faces` and `edges` into which their `planes` cut them.
    - `axes`: the polyline of each wire, thick or thin, which shows faintly through plates.
    """

    grounded: bool
    lines: list[Array] = field(default_factory=list)
    buried: list[int] = field(default_factory=list)
    solids: list[Array] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    leads: list[Array] = field(default_factory=list)
    plates: tuple[Plate, ...] = ()
    faces: list[Face] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    planes: Partition | None = None
    axes: list[Array] = field(default_factory=list)

    @property
    def metal(self) -> Array:
        """Every point (n, 3) of the antenna itself."""
        parts = (*self.lines, *self.solids, *(plate.corners for plate in self.plates))
        return np.concatenate([part.reshape(-1, 3) for part in parts])

    @property
    def eye(self) -> Eye:
        """The oblique view that suits it."""
        return oblique(self.plates, self.along_wires)

    @property
    def along_wires(self) -> Array:
        """The points (n, 3) of the `axes`."""
        return np.concatenate([np.zeros((0, 3)), *self.axes])


def shapes(structure: Structure) -> Shapes:
    plates = structure.plates
    drawn = Shapes(structure.grounded, plates=plates)
    shown = [
        (wire, is_buried)
        for wire, is_buried in zip(structure.conductors, structure.wiring.buried, strict=True)
        if not wire.hidden
    ]
    rims = [
        face.centre + radius * _circle(np.eye(3)[0], np.eye(3)[1], _BODY_SIDES)
        for port in structure.ports
        for face in port.faces
        for radius in (face.inner_radius, getattr(port.opening, "outer_radius", face.inner_radius))
    ]
    outlines = [_rings(wire, np.inf) for wire, _ in shown]
    corners = [rings[:3].T + side * rings[3, :, None] for rings in outlines for side in (-1, 1)]
    corners += [plate.corners for plate in plates]
    size = float(np.ptp(np.concatenate(corners + rims), axis=0).max())
    solid = [
        rings[3].max() > _THICK * size
        and not is_buried
        and (wire.kind != "wire" or len(shown) <= _MOST_TUBES)
        for rings, (wire, is_buried) in zip(outlines, shown, strict=True)
    ]
    for (wire, is_buried), outline, is_solid in zip(shown, outlines, solid, strict=True):
        rings = _rings(wire, _PIECE * size, plates) if any(solid) or plates else outline
        drawn.axes += [rings[:3].T] if plates else []
        if is_solid:
            drawn.solids.append(_surface(wire, rings))
        else:
            drawn.buried += [len(drawn.lines)] if is_buried else []
            drawn.lines.append(rings[:3].T)
    drawn.lines += rims
    drawn.marks, drawn.leads = marks(structure, size)
    drawn.planes, drawn.faces = partition([Face(plate, plate.corners) for plate in plates], size)
    drawn.edges = [edge for face in drawn.faces for edge in _edges(face, size)]
    return drawn


def quadrilaterals(grid: Array) -> Array:
    """The cells (n m, 4, 3) of a grid (n + 1, m + 1, 3) of points."""
    return np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], 2).reshape(-1, 4, 3)


def _edges(face: Face, size: float) -> list[Edge]:
    """Those that are its plate's, and no cuts."""
    sides = edges_of(face.corners)
    middles, runs = sides.mean(axis=1), sides[:, 1] - sides[:, 0]
    (own,) = np.nonzero(
        (np.abs(inset(face.plate, middles)) <= SAME_PLACE * size) & (norm(runs) > SAME_PLACE * size)
    )
    inward = 3 * IN_PLANE * size * np.cross(face.plate.normal, runs[own]) / norm(runs[own])[:, None]
    return [Edge(face.plate, *one) for one in zip(sides[own], middles[own] + inward, strict=True)]


def _rings(wire: Conductor, longest: float, plates: Sequence[Plate] = ()) -> Array:
    """Centres and radii (4, n) along a conductor, at most `longest` apart and close enough to show its bend.

    There is one wherever it passes through the plane of one of the `plates`.
    """
    length = wire.curve.length[0]
    turn = abs(wire.curve.rate[0]) * length
    pieces = 1 + int(max(_PIECES_PER_RADIAN * turn, length / longest))
    # A circle gets a point at each quarter, so that its extent comes out true.
    count = 1 + pieces + (-pieces % 4 if turn else 0)
    along = np.linspace(0, length, min(count, _MOST_POINTS))
    if plates:
        cuts = crossings(plates, wire.curve.point(along)[:3].T).round(_DECIMALS)
        along = along[1] * np.union1d(np.arange(len(along)), cuts)
    return wire.curve.point(along)


def _surface(wire: Conductor, rings: Array) -> Array:
    centres, curve = rings[:3].T, wire.curve
    if wire.kind != "wire" or curve.is_revolved:
        circles = _circle(np.eye(3)[0], np.eye(3)[1], _BODY_SIDES)
    else:
        passed = np.cumsum(np.linalg.norm(np.diff(centres, axis=0, prepend=centres[:1]), axis=1))
        along = curve.tangent(curve.length[0] * passed / passed[-1])[:3].T + 0 * centres
        axis = np.cross(curve.cosine[:3, 0], curve.sine[:3, 0])
        across = np.cross(along, axis if axis.any() else np.eye(3)[np.abs(along[0]).argmin()])
        across /= np.linalg.norm(across, axis=1, keepdims=True)
        circles = _circle(across[:, None], np.cross(along, across)[:, None], _TUBE_SIDES)
    return centres[:, None] + rings[3, :, None, None] * circles


def _circle(one: Array, other: Array, sides: int) -> Array:
    """The closed unit circle (..., sides + 1, 3) in the plane of two unit vectors."""
    angle = np.linspace(0, 2 * np.pi, sides + 1)[:, None]
    return np.cos(angle) * one + np.sin(angle) * other
