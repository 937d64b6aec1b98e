"""What a wire is made of."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from mom.problem.curves import Curves
from mom.problem.materials import MaterialChoice, electrical_constants
from mom.problem.model import Model, one_of
from mom.problem.parts import Insulation
from mom.problem.quantities import WireDiameter, WireRadius
from mom.problem.structure import Conductor


class Stock(Model):
    """The `radius` or `diameter` of a wire in metres, its metal, its insulation and its free ends."""

    radius: WireRadius | None = None
    diameter: WireDiameter | None = Field(default=None, exclude=True, repr=False)
    material: MaterialChoice | None = None
    insulation: Insulation | None = None
    tip: Annotated[Literal["open", "flat"], one_of("open", "flat")] | None = None

    def over(self, other: Stock) -> Stock:
        """This stock, with whatever it leaves open taken from `other`."""
        keys = ("radius", "material", "insulation", "tip")
        own = {key: value for key in keys if (value := getattr(self, key)) is not None}
        return other.model_copy(update=own) if own else other

    def conductor(self, name: str, curve: Curves) -> Conductor:
        """A wire of this metal along `curve`. A coated one takes the radius that has the same capacitance."""
        core = float(
            curve.point(np.array([0, 0.5, 1]) * curve.length)[3].max()
            if curve.is_revolved
            else curve.start[3, 0]
        )
        if self.insulation is not None:
            start = curve.start.copy()
            start[3] = self.insulation.equivalent_radius(core)
            curve = replace(curve, start=start)
        return Conductor(
            name, curve, *electrical_constants(self.material), core=core, is_solid=self.tip == "flat"
        )
