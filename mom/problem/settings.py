"""The key `solver`."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from mom.values.messages import KeyedError
from mom.values.model import Model, one_of
from mom.values.quantities import within

_DEFAULT_TOLERANCE = 1e-3
_DEFAULT_WITH_PLATES = 1e-2


class SolverSettings(Model):
    """The relative error of the impedance to aim for, or else a fixed number of `terms` on every span.

    The `tolerance` is 1e-3 by default, and 1e-2 in a problem with plates.

    An `adaptive` sweep solves at a few frequencies and interpolates; a `direct` one solves at each.
    The `method` is `galerkin`, or plain `point_matching`, which is slow, takes only bare wires and always
    sweeps directly.
    """

    tolerance: Annotated[float, within(1e-7, 0.1)] = _DEFAULT_TOLERANCE
    terms: Annotated[int, within(2, 96, whole=True)] | None = None
    sweep: Annotated[Literal["adaptive", "direct"], one_of("adaptive", "direct")] = "adaptive"
    method: Annotated[Literal["galerkin", "point_matching"], one_of("galerkin", "point_matching")] = (
        "galerkin"
    )

    def _check(self) -> None:
        if self.method == "point_matching" and self.sweep == "adaptive" and "sweep" in self.model_fields_set:
            raise KeyedError(
                "point matching solves at every frequency; write direct, or remove this key", "sweep"
            )
        if (
            self.terms is not None
            and "tolerance" in self.model_fields_set
            and self.tolerance != _DEFAULT_TOLERANCE
        ):
            raise KeyedError(
                "fixes the series, so tolerance has no effect; give only one of the two", "terms"
            )


def with_default_tolerance(settings: SolverSettings, has_plates: bool) -> SolverSettings:
    """The settings of a problem. A tolerance that was not given stays so, and follows a change of antenna."""
    default = _DEFAULT_WITH_PLATES if has_plates and settings.terms is None else _DEFAULT_TOLERANCE
    if "tolerance" in settings.model_fields_set or settings.tolerance == default:
        return settings
    values: dict[str, Any] = dict(settings) | {"tolerance": default}
    return SolverSettings.model_construct(settings.model_fields_set, **values)
