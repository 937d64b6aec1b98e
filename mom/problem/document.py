"""The top level of a file, where the units of all its lengths are set."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Self

from mom.problem.messages import first_fault
from mom.problem.model import Model
from mom.problem.units import Units


class Document(Model):
    """A set of keys that can be a whole file."""

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> Self:
        """What a file with these keys describes, `units` and `design_frequency` included."""
        rest = dict(content)
        units = Units(**{key: rest.pop(key) for key in Units.model_fields if key in rest})
        with first_fault():
            return cls.model_validate(rest, context=units.scale())

    @classmethod
    def _known_keys(cls) -> list[str]:
        return [*cls.model_fields, *Units.model_fields]
