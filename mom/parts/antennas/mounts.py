"""The bodies on which an antenna can be mounted: bodies of revolution, boxes and plates."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field, GetPydanticSchema, ValidationInfo

from frillsrc.arrays import Array
from mom.geometry.conductor import Conductor
from mom.geometry.curves import Curves
from mom.geometry.half_plane import arc, line
from mom.geometry.plates import Plate
from mom.parts.antennas.outlines import Outline, pieces_of
from mom.parts.materials import Material, electrical_constants
from mom.parts.plates import Shape, box_faces
from mom.values.messages import KeyedError
from mom.values.model import Model, plain_name, read_typed, read_with
from mom.values.quantities import Coordinate, Length, coordinates, show_length

# In radii of its wire: the margin round a foot that messages propose, which also holds the usual coax.
_MARGIN = 3.0


class Mount(Model):
    """A conducting body about the z axis. The feed is on its top."""

    # Whether it has a face below like the one on top, for a dipole's second monopole.
    two_faced: ClassVar[bool] = False

    type: str

    @abstractmethod
    def pieces(self) -> list[Curves]:
        """Its outline, from the top of its axis at z = 0 outward and down."""


class _Round(Mount):
    radius: Length | None = None
    diameter: Length | None = Field(default=None, exclude=True, repr=False)

    def _check(self) -> None:
        self._radius()

    def _cylinder_outline(self, depth: float) -> list[Curves]:
        rim, foot = self._radius(), self._radius() - 1j * depth
        return [line(0, rim), line(rim, foot), line(foot, -1j * depth)]


class Sphere(_Round):
    """A conducting sphere of `radius` or `diameter`, fed at its top."""

    two_faced: ClassVar[bool] = True

    type: Literal["sphere"] = "sphere"

    def pieces(self) -> list[Curves]:
        return [arc(-1j * self._radius(), 0, -math.pi)]


class Cylinder(_Round):
    """A closed cylinder of `radius` or `diameter` and `length`, fed in its top face."""

    two_faced: ClassVar[bool] = True

    type: Literal["cylinder"] = "cylinder"
    length: Length

    def pieces(self) -> list[Curves]:
        return self._cylinder_outline(self.length)


class Disc(_Round):
    """A round plate of `radius` or `diameter` and `thickness`; without a thickness, a sheet."""

    two_faced: ClassVar[bool] = True

    type: Literal["disc"] = "disc"
    thickness: Annotated[Coordinate, Field(ge=0)] = 0.0

    def pieces(self) -> list[Curves]:
        return self._cylinder_outline(self.thickness) if self.thickness else [line(0, self._radius())]


class Cone(_Round):
    """A cone with its flat base, of `radius` or `diameter`, on top, and its point `height` below."""

    type: Literal["cone"] = "cone"
    height: Length

    def pieces(self) -> list[Curves]:
        return [line(0, self._radius()), line(self._radius(), -1j * self.height)]


class OutlineMount(Mount):
    """Any body, by an `outline` that starts at [0, 0], where the feed is."""

    type: Literal["outline"] = "outline"
    outline: Outline

    def _check(self) -> None:
        if any(self.outline[0].to):
            raise KeyedError("must be [0, 0], the middle of the face that holds the feed", "outline", 0)

    def pieces(self) -> list[Curves]:
        return pieces_of(self.outline)


class FlatMount(Model):
    """A mount of flat faces. Its top is at z = 0, and the antenna's feed point is `at` [x, y] from its middle."""

    type: str
    size: tuple[float, ...]
    at: Annotated[tuple[Coordinate, ...], coordinates(2)] = (0.0, 0.0)

    @property
    @abstractmethod
    def depth(self) -> float:
        """Its size along z; 0 for a sheet."""

    def shape(self, wires: list[Conductor], feed: Array, material: Material | str | None) -> Shape:
        """Its faces, under the `wires` whose feed point is at `feed` (2,)."""
        middle = feed - self.at
        self._check_feet(wires, middle)
        faces = box_faces(np.array([*middle, -self.depth / 2]), np.array([*self.size[:2], self.depth]))
        metal = electrical_constants(material)
        return [Plate("the mount", corners, *metal) for corners in (faces if self.depth else faces[:1])]

    def _check_feet(self, wires: list[Conductor], middle: Array) -> None:
        ends = [(wire.name, ring[:, 0]) for wire in wires for ring in (wire.curve.start, wire.curve.end)]
        names, rings = zip(
            *((name, ring) for name, ring in ends if abs(ring[2]) < 1e-6 * ring[3]), strict=True
        )
        feet, radii = np.array(rings)[:, :2] - middle, np.array(rings)[:, 3:]
        beyond = (np.abs(feet) - np.array(self.size[:2]) / 2).max(axis=1)
        if beyond.max() <= 1e-3 * radii.min():
            return
        low, high = (feet - _MARGIN * radii).min(axis=0), (feet + _MARGIN * radii).max(axis=0)
        least = np.maximum(self.size[:2], 2 * np.maximum(-low, high))
        cure = f"give a top of at least {' by '.join(map(show_length, least))}"
        if (high - low <= self.size[:2]).all():
            spare = np.array(self.size[:2]) / 2
            at = self.at + np.clip(0, -spare - low, spare - high)
            cure += f", or 'at: [{', '.join(f'{metres * 1e3:.6g} mm' for metres in at)}]'"
        raise KeyedError(
            f"a foot of {names[beyond.argmax()]} misses the top face by {show_length(beyond.max())}; {cure}",
            "at" if "at" in self.model_fields_set else "size",
        )


class BoxMount(FlatMount):
    """A closed box of `size` [x, y, z]."""

    type: Literal["box"] = "box"
    size: Annotated[tuple[Length, ...], coordinates(3)]

    @property
    def depth(self) -> float:
        return self.size[2]


class PlateMount(FlatMount):
    """A rectangular plate of `size` [x, y] and `thickness`; without a thickness, a sheet."""

    type: Literal["plate"] = "plate"
    size: Annotated[tuple[Length, ...], coordinates(2)]
    thickness: Annotated[Coordinate, Field(ge=0)] = 0.0

    @property
    def depth(self) -> float:
        return self.thickness


_ROUND: Mapping[str, type[Model]] = {
    "sphere": Sphere,
    "cylinder": Cylinder,
    "disc": Disc,
    "cone": Cone,
    "outline": OutlineMount,
}
_FLAT: Mapping[str, type[Model]] = {"box": BoxMount, "plate": PlateMount}
MOUNTS = {**_ROUND, **_FLAT}


def _one_of(mounts: Mapping[str, type[Model]], refusal: str = "") -> GetPydanticSchema:
    """Annotation for a field that holds one of `mounts`. Any other mount gets the `refusal`."""

    def read(value: Any, info: ValidationInfo) -> Model:
        kind = value.get("type") if isinstance(value, Mapping) else getattr(value, "type", None)
        if plain_name(kind) in MOUNTS.keys() - mounts.keys():
            raise KeyedError(refusal, "type")
        return read_typed(value, info, mounts, "mount")

    return read_with(read, *mounts.values())


_NOT_FLAT = (
    "a box or a plate carries a monopole, a half loop or a monopole Yagi; use a round mount here, "
    "or 'type: wires' with plates"
)
_NOT_ROUND = "a round mount takes only a wire on its axis; use box or plate"

# Typed as Any, so that pydantic builds the mounts' validators only when one is used.
MountChoice = Annotated[Any, _one_of(MOUNTS)]
RoundMountChoice = Annotated[Any, _one_of(_ROUND, _NOT_FLAT)]
FlatMountChoice = Annotated[Any, _one_of(_FLAT, _NOT_ROUND)]
