"""Yagi-Uda arrays: parallel elements along a boom, one of them driven."""

from __future__ import annotations

import math
from abc import abstractmethod
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, ValidationInfo, model_validator

from mom.geometry.curves import Curves
from mom.parts.antennas.base import Antenna, Layout
from mom.parts.antennas.booms import Boom
from mom.parts.antennas.mounts import FlatMountChoice
from mom.parts.antennas.stacks import Stack
from mom.parts.places import Place
from mom.parts.stock import Stock
from mom.values.messages import KeyedError
from mom.values.model import Model, built
from mom.values.quantities import Coordinate, Length, WireDiameter, WireRadius, show_length
from mom.values.unit_names import METRES


class Section(Model):
    """One section of a tapered element, which is made of telescoping tubes.

    - `length`: its exposed length on one side of the boom, in metres. The last section may leave it out.
    - `radius` or `diameter`: of the tube, in metres.
    """

    length: Length | None = None
    radius: WireRadius | None = None
    diameter: WireDiameter | None = Field(default=None, exclude=True, repr=False)

    def _check(self) -> None:
        self._radius()


class Fold(Model):
    """The second conductor of a folded element. It lies toward +z in a `Yagi`, and +y in a `MonopoleYagi`.

    - `spacing`: between the axes of the two conductors, in metres.
    - `radius` or `diameter`: its own size in metres; by default that of the element's tips.
    """

    spacing: Length
    radius: WireRadius | None = None
    diameter: WireDiameter | None = Field(default=None, exclude=True, repr=False)


class Element(Stock):
    """One element of a `Yagi` or a `MonopoleYagi`. Lengths are in metres.

    - `position`: along the boom, on x.
    - `length`: from tip to tip, in a `Yagi`.
    - `height`: above the plane, in a `MonopoleYagi`.
    - `driven`: true for the one element that is fed.
    - `taper`: its sections from the boom outward, each a `Section`. The last may leave out its length,
      and then makes up the element's.
    - `folded`: a `Fold`, which makes it a folded dipole or monopole.

    Its own `radius` or `diameter`, `material`, `insulation`, `tip` or `taper` replaces the antenna's.
    A reflector of two sizes of tube::

        mom.Element(position=0, length=10.8, taper=[{"length": 2, "diameter": 0.025}, {"diameter": 0.02}])
    """

    position: Coordinate
    length: Length | None = None
    height: Length | None = None
    driven: bool = False
    taper: tuple[Section, ...] = ()
    folded: Fold | None = None


class Cut(NamedTuple):
    """An element as it is built, in metres: the boom's `correction` is part of its `length`.

    `sections` are the (exposed length, diameter) on each side, and `fold` is the spacing of a folded element, or 0.
    """

    driven: bool
    position: float
    length: float
    correction: float
    fold: float
    sections: list[tuple[float, float]]


class _Array(Antenna):
    # The one of an element's keys `length` and `height` that this kind of array takes.
    size_key: ClassVar[str]
    forward: ClassVar = (1.0, 0.0, 0.0)

    elements: tuple[Element, ...]
    taper: tuple[Section, ...] = ()

    def _check(self) -> None:
        for index, element in enumerate(self.elements):
            for key in {"length", "height"} - {self.size_key}:
                if getattr(element, key) is not None:
                    cause = f"does not apply to a {self.type}; use {self.size_key}"
                    raise KeyedError(cause, "elements", index, key)
        driven = [index for index, element in enumerate(self.elements) if element.driven]
        if not driven:
            raise KeyedError("no element is driven; add 'driven: true' to one", "elements")
        if len(driven) > 1:
            cause = f"element {driven[0] + 1} is driven already; drive only one here, and list the others under feeds"
            raise KeyedError(cause, "elements", driven[1], "driven")
        self._check_spacing()

    def _check_spacing(self) -> None:
        radii = [max(radius for _, radius in self._sections(index)) for index in range(len(self.elements))]
        positions = [element.position for element in self.elements]
        for near, far in pairwise(sorted(range(len(positions)), key=positions.__getitem__)):
            needed = radii[near] + radii[far]
            if positions[far] - positions[near] <= needed:
                raise KeyedError(
                    f"overlaps element {min(near, far) + 1}; "
                    f"put their axes more than {show_length(needed)} apart, or make them thinner",
                    "elements",
                    max(near, far),
                    "position",
                )

    def _sections(self, index: int) -> list[tuple[float, float]]:
        """(distance from the boom at which it ends, radius) for each section of an element."""
        element = self.elements[index]
        size, taper = getattr(element, self.size_key), element.taper or (() if element.radius else self.taper)
        reach = size and (size if self.grounded else size / 2)
        if reach is None and (not taper or taper[-1].length is None):
            raise KeyedError("is missing; add this key with a value", "elements", index, self.size_key)
        if not taper:
            return [(reach, element.radius or self._radius())]
        keys: tuple[str | int, ...] = ("elements", index, "taper") if element.taper else ("taper",)
        for number, section in enumerate(taper[:-1]):
            if section.length is None:
                raise KeyedError(
                    "is missing; only the last section may leave it out", *keys, number, "length"
                )
        ends = list(accumulate(section.length or math.inf for section in taper))
        if reach is not None and math.isfinite(ends[-1]) and not math.isclose(ends[-1], reach, rel_tol=1e-6):
            cause = (
                f"the sections reach {show_length(ends[-1])}, not {show_length(reach)}; leave out the "
                "last one's length"
            )
            raise KeyedError(cause, *keys)
        if reach is not None and len(ends) > 1 and ends[-2] >= reach:
            cause = f"ends before the last section, which starts {show_length(ends[-2])} from the boom; lengthen it"
            raise KeyedError(cause, "elements", index, self.size_key)
        return [
            (end, section._radius())
            for end, section in zip([*ends[:-1], reach or ends[-1]], taper, strict=True)
        ]

    def _shortening(self, element: Element) -> float:
        """The metres by which an element acts shorter than it is cut."""
        return 0.0

    @abstractmethod
    def _point(self, position: float, along: float, aside: float = 0.0) -> tuple[float, float, float]:
        """A point `along` an element, and `aside` toward its fold."""

    def layout(self, stock: Stock) -> Layout:
        wires = []
        for index, element in enumerate(self.elements):
            name, own, x = f"element {index + 1}", element.inheriting(stock), element.position
            ends, radii = (list(column) for column in zip(*self._sections(index), strict=True))
            ends = [end - self._shortening(element) / 2 for end in ends]
            marks = [0.0, *ends] if self.grounded else [*(-end for end in ends[::-1]), *ends]
            radii = radii if self.grounded else radii[:0:-1] + radii
            for (first, last), radius in zip(pairwise(marks), radii, strict=True):
                wires.append(
                    own.conductor(name, Curves.line(self._point(x, first), self._point(x, last), radius))
                )
            if fold := element.folded:
                if fold.spacing <= max(radii) + (fold.radius or radii[-1]):
                    raise KeyedError(
                        "is so small that the conductors overlap; widen it",
                        "elements",
                        index,
                        "folded",
                        "spacing",
                    )
                path = [
                    (marks[-1], 0.0),
                    (marks[-1], fold.spacing),
                    (marks[0], fold.spacing),
                    (marks[0], 0.0),
                ]
                for leg, corners in enumerate(pairwise(path[: 3 if self.grounded else 4])):
                    radius = (leg == 1 and fold.radius) or radii[-1]
                    start, end = (self._point(x, *corner) for corner in corners)
                    wires.append(own.conductor(f"{name} fold", Curves.line(start, end, radius)))
        fed = next(index for index, element in enumerate(self.elements) if element.driven)
        return Layout(
            wires, Place.model_construct(wire=f"element {fed + 1}", at=0.0 if self.grounded else 0.5)
        )


class Yagi(_Array):
    """A Yagi-Uda array: elements along y, centred on a boom along x.

    - `elements`: each an `Element`. Exactly one is `driven`, and is fed at its centre.
    - `radius` or `diameter`, or `taper`: the size of the elements that give none, in metres.
    - `boom`: `{"diameter": 0.02, "mounting": "bonded"}`, or `"insulated"` or `"above"`. The lengths are then
      those to cut, and an empirical correction is taken off them. Without it the boom has no effect.
    - `stack`: `{"count": [2, 2], "spacing": [3, 2.8]}`, along y and z: so many bays, fed in phase.

    It also takes `material`, `insulation` and `tip`, as a `Wire` does, and `rotate`, `move` and `height`.
    The front-to-back ratio takes +x as the front. Three elements for 145 MHz::

        mom.Yagi(
            diameter="6 mm",
            elements=[
                mom.Element(position=0, length=0.995),
                mom.Element(position=0.592, length=0.962, driven=True),
                mom.Element(position=1.003, length=0.868),
            ],
        )
    """

    size_key: ClassVar[str] = "length"

    type: Literal["yagi"] = "yagi"
    boom: Annotated[Boom, built(Boom)] | None = None
    stack: Annotated[Stack, built(Stack)] | None = None

    @cached_property
    def _unit(self) -> str:
        """The unit of the cut list: the file's, or else this. It is no key, so it does not tell two Yagis apart."""
        return "mm"

    @model_validator(mode="after")
    def _keep_unit(self, info: ValidationInfo) -> Self:
        for name, metres in METRES.items():
            if info.context and info.context.bare == metres:
                self.__dict__["_unit"] = name
        return self

    def _check(self) -> None:
        super()._check()
        if not (self.boom or self.stack):
            return
        cuts = self._cuts()
        for number, cut in enumerate(cuts, 1):
            if cut.correction >= 2 * cut.sections[0][0]:
                cause = f"takes {show_length(cut.correction)} off element {number}, which is all of its middle tube"
                raise KeyedError(f"{cause}; check the units", "boom")
        if self.stack:
            thickest = max(diameter for cut in cuts for _, diameter in cut.sections)
            self.stack.check_room(
                max(cut.length for cut in cuts) + thickest, max(cut.fold for cut in cuts) + thickest
            )

    def _cuts(self) -> list[Cut]:
        """The elements as they are built."""
        cuts = []
        for index, element in enumerate(self.elements):
            ends, radii = zip(*self._sections(index), strict=True)
            spans = zip(pairwise((0.0, *ends)), radii, strict=True)
            sections = [(last - first, 2 * radius) for (first, last), radius in spans]
            fold = element.folded.spacing if element.folded else 0.0
            cuts.append(
                Cut(element.driven, element.position, 2 * ends[-1], self._shortening(element), fold, sections)
            )
        return cuts

    def _boom_hertz(self, boom: Boom) -> float:
        driven = next(index for index, element in enumerate(self.elements) if element.driven)
        return boom.hertz(2 * self._sections(driven)[-1][0])

    def _shortening(self, element: Element) -> float:
        return self.boom.shortening(self._boom_hertz(self.boom), element.driven) if self.boom else 0.0

    def layout(self, stock: Stock) -> Layout:
        bays = self.stack.offsets() if self.stack else ()
        notes = self.boom.doubts(self._boom_hertz(self.boom)) if self.boom else []
        if (
            self.boom
            and any(map(self._shortening, self.elements))
            and any(plate.box for plate in self.plates)
        ):
            notes.append(
                "the boom's empirical correction is taken off the elements; if a box under plates is that boom, "
                "its effect counts twice, so remove 'boom'"
            )
        return super().layout(stock)._replace(bays=tuple(bays), notes=tuple(notes))

    def _point(self, position: float, along: float, aside: float = 0.0) -> tuple[float, float, float]:
        return position, along, aside


class MonopoleYagi(_Array):
    """A Yagi-Uda array of monopoles: elements along +z on a ground plane, in a row along x.

    Its keys are those of `Yagi` without `boom` and `stack`, and each `Element` has a `height`. A `mount` of
    the type `box` or `plate` takes the place of the plane. The driven element is fed at its foot::

        mom.MonopoleYagi(
            diameter="6 mm",
            elements=[mom.Element(position=0, height=0.5), mom.Element(position=0.4, height=0.48, driven=True)],
        )
    """

    refused_keys: ClassVar = {}
    grounded: ClassVar[bool] = True
    size_key: ClassVar[str] = "height"

    type: Literal["monopole_yagi"] = "monopole_yagi"
    mount: FlatMountChoice = None

    def _point(self, position: float, along: float, aside: float = 0.0) -> tuple[float, float, float]:
        return position, aside, along
