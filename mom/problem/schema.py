"""The JSON Schema of the problem file, for editors."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from mom.problem.bare_frill import BareFrill
from mom.problem.model import listed
from mom.problem.plans import Search, Study
from mom.problem.problem import Problem
from mom.problem.units import Units

# Any number may carry a unit or be a formula.
_VALUE = {"type": ["number", "string"]}
_PLAIN: dict[str, dict[str, Any]] = {"value": _VALUE, "list": {"type": "array", "items": _VALUE}}


def any_of(shapes: Iterable[Any], handler: Any) -> dict[str, Any]:
    """The schema of a field that takes the `shapes` of `read_with`."""
    options = []
    for shape in shapes:
        if isinstance(shape, str | tuple):
            options.append(dict(_PLAIN[shape]) if isinstance(shape, str) else {"enum": list(shape)})
        elif isinstance(shape, type):
            model: Any = shape
            model.model_rebuild()
            options.append(handler.generate_json_schema.generate_inner(model.__pydantic_core_schema__))
        else:
            options.append(any_of(shape(), handler))
    return options[0] if len(options) == 1 else {"anyOf": options}


class _Generator(GenerateJsonSchema):
    def function_before_schema(self, schema: Any) -> dict[str, Any]:
        inner = super().function_before_schema(schema)
        return {"anyOf": [inner, inner["items"]]} if schema["function"]["function"] is listed else inner

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    """It checks keys and shapes. Units, ranges and geometry are checked when the file is read."""
    models: list[Any] = [Problem, BareFrill, Units, Study, Search]
    found = models_json_schema([(model, "validation") for model in models], schema_generator=_Generator)[1][
        "$defs"
    ]
    shared = found.pop("Units")["properties"] | {
        "parameters": {"type": "object", "additionalProperties": _VALUE},
        "study": {"$ref": "#/$defs/Study"},
        "optimize": {"$ref": "#/$defs/Search"},
    }
    for name in ("Problem", "BareFrill"):
        found[name]["properties"] |= shared
    return {
        "$schema": GenerateJsonSchema.schema_dialect,
        "title": "frillmom problem file",
        "if": {"required": ["frill"]},
        "then": {"$ref": "#/$defs/BareFrill"},
        "else": {"$ref": "#/$defs/Problem"},
        "$defs": found,
    }
