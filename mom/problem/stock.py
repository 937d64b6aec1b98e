"""What a wire is made of."""

from __future__ import annotations

from dataclasses import replace

from pydantic import Field

from mom.problem.curves import Curves
from mom.problem.materials import MaterialChoice, electrical_constants
from mom.problem.model import Model
from mom.problem.parts import Insulation
from mom.problem.quantities import WireDiameter, WireRadius
from mom.problem.structure import Conductor


class Stock(Model):
    """The `radius` or `diameter` of a wire in metres, its metal and its insulation."""

    radius: WireRadius | None = None
    diameter: WireDiameter | None = Field(default=None, exclude=True, repr=False)
    material: MaterialChoice | None = None
    insulation: Insulation | None = None

    def over(self, other: Stock) -> Stock:
        """This stock, with whatever it leaves open taken from `other`."""
        keys = ("radius", "material", "insulation")
        own = {key: value for key in keys if (value := getattr(self, key)) is not None}
        return other.model_copy(update=own) if own else other

    def conductor(self, name: str, curve: Curves) -> Conductor:
        """A wire of this metal along `curve`. A coated one takes the radius that has the same capacitance."""
        core = float(curve.start[3, 0])
        if self.insulation is not None:
            start = curve.start.copy()
            start[3] = self.insulation.equivalent_radius(core)
            curve = replace(curve, start=start)
        return Conductor(name, curve, *electrical_constants(self.material), core=core)
