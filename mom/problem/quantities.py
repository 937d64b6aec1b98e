"""Numbers as people write them, with or without a unit, and the field types that read them into SI."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, GetPydanticSchema, ValidationInfo

from mom.problem.messages import KeyedError, quote, suggest
from mom.problem.model import read_with

METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "in": 0.0254, "ft": 0.3048, "mil": 2.54e-5}
HERTZ = {"Hz": 1.0, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "THz": 1e12}
_SPELLINGS = {
    "m": ("meter", "meters", "metre", "metres"),
    "cm": ("centimeter", "centimeters", "centimetre", "centimetres"),
    "mm": ("millimeter", "millimeters", "millimetre", "millimetres"),
    "um": ("\N{GREEK SMALL LETTER MU}m",),
    "in": ("inch", "inches", '"'),
    "ft": ("foot", "feet", "'"),
    "mil": ("mils",),
    "wavelength": ("wavelengths", "wl", "lambda", "\N{GREEK SMALL LETTER LAMDA}"),
    "ohm": ("ohms", "\N{GREEK SMALL LETTER OMEGA}"),
}
_SHORT_NAME = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings}

# Far outside any antenna, and narrow enough that no product of sizes overflows.
SHORTEST, LONGEST = 1e-12, 1e9
HIGHEST_FREQUENCY = 1e15
# A smaller number without a unit is far more likely megahertz than hertz.
LOWEST_BARE_FREQUENCY = 10_000

_QUANTITY = re.compile(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,:_+*/-]\D*)?", re.ASCII)
_GAUGE = re.compile(r"#?\s*(\d{1,4}|[1-4]/0)\s*awg|awg\s*#?\s*(\d{1,4}|[1-4]/0)", re.IGNORECASE)
_THINNEST_GAUGE = 56


@dataclass(frozen=True)
class Scale:
    """A file's units in metres: that of a bare length, and its wavelength. It is the validation context."""

    bare: float = 1.0
    wavelength: float | None = None


def unit_name(text: object) -> str:
    """The short, lower-case name of a unit, however it is spelt."""
    name = str(text).strip().casefold()
    return _SHORT_NAME.get(name, name)


def split(value: object) -> tuple[float, str]:
    """A finite number and the name of its unit, which is empty if there is none."""
    unit = ""
    if isinstance(value, Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
    elif not isinstance(value, str):
        raise KeyedError(f"expected a number, not {quote(value)}")
    elif match := _QUANTITY.fullmatch(" ".join(value.replace("\N{MINUS SIGN}", "-").split())):
        number, unit = float(match[1]), unit_name(match[2] or "")
    elif re.search(r"\d,\d", value):
        raise KeyedError(f"{quote(value)} has a comma; write decimals with a point, and lists as [a, b]")
    elif re.fullmatch(r"[-+]?\.?(inf|infinity|nan)\b.*", value, re.IGNORECASE):
        number = math.inf
    else:
        raise KeyedError(f"{quote(value)} is not a number; write one such as 1.5 or 2e-3")
    if not math.isfinite(number):
        raise KeyedError(f"{quote(value)} is not finite; give an ordinary number")
    return number, unit


def convert(value: object, factors: Mapping[str, float], bare: float = 1.0) -> float:
    """`value` in SI, where `factors` are the units it may carry and `bare` applies if it has none."""
    number, unit = split(value)
    if not unit:
        return number * bare
    for name, factor in factors.items():
        if name.casefold() == unit:
            return number * factor
    cure = suggest(unit, factors) if factors else "give a plain number"
    raise KeyedError(f"{quote(value)} has a unit that does not fit here; {cure}")


def within(low: float, high: float, unit: str = "", whole: bool = False) -> GetPydanticSchema:
    """Annotation for a number from `low` to `high`, which may carry `unit`."""

    def read(value: object, _: ValidationInfo) -> float:
        number = convert(value, {unit: 1.0} if unit else {})
        if whole and not number.is_integer():
            raise KeyedError(f"{quote(value)} is not a whole number; round it")
        if not low <= number <= high:
            raise KeyedError(f"{quote(value)} is out of range; give {low:g} to {high:g} {unit}".rstrip())
        return int(number) if whole else number

    return read_with(read)


def read_frequency(value: object) -> float:
    """Hertz. Text needs a unit unless the number is plainly in hertz."""
    hertz = convert(value, HERTZ)
    if hertz <= 0:
        raise KeyedError(f"{quote(value)} is not positive; give a frequency above zero")
    if isinstance(value, str) and hertz < LOWEST_BARE_FREQUENCY and not split(value)[1]:
        raise KeyedError(f"{quote(value)} without a unit would be hertz; give the unit, as in {hertz:g} MHz")
    if hertz > HIGHEST_FREQUENCY:
        raise KeyedError(f"{quote(value)} is above the limit of {HIGHEST_FREQUENCY:g} Hz; check the unit")
    return hertz


def show_length(metres: float) -> str:
    """A length for a message."""
    return f"{metres:.4g} m" if metres >= 1 else f"{metres * 1e3:.4g} mm"


def _read_coordinate(value: object, info: ValidationInfo) -> float:
    scale = info.context or Scale()
    if scale.wavelength is None and split(value)[1] == "wavelength":
        raise KeyedError("a length in wavelengths needs design_frequency at the top of the file")
    factors = METRES if scale.wavelength is None else {**METRES, "wavelength": scale.wavelength}
    metres = convert(value, factors, scale.bare)
    if abs(metres) > LONGEST:
        raise KeyedError(f"{quote(value)} is beyond the limit of {LONGEST:g} m; check the unit")
    return metres


def _read_length(value: object, info: ValidationInfo) -> float:
    metres = _read_coordinate(value, info)
    if metres <= 0:
        raise KeyedError(f"{quote(value)} is not positive; give a size above zero")
    if metres < SHORTEST:
        raise KeyedError(f"{quote(value)} is below the limit of {SHORTEST:g} m; check the unit")
    return metres


def _gauge_diameter(value: object) -> float | None:
    """Diameter in metres if `value` is an American wire gauge: 0.005 in at 36, times 92 every 39 steps."""
    match = _GAUGE.fullmatch(value.strip()) if isinstance(value, str) else None
    if not match:
        return None
    digits = match[1] or match[2]
    # The sizes above 1 are written 0, 00, 000, 0000 or 1/0 to 4/0.
    gauge = 1 - int(digits[0]) if "/" in digits else int(digits) or 1 - len(digits)
    if gauge > _THINNEST_GAUGE:
        raise KeyedError(f"{quote(value)} is not a wire gauge; give 4/0 to {_THINNEST_GAUGE} AWG")
    return 0.005 * METRES["in"] * 92 ** ((36 - gauge) / 39)


def _read_wire_diameter(value: object, info: ValidationInfo) -> float:
    return _gauge_diameter(value) or _read_length(value, info)


def _read_wire_radius(value: object, info: ValidationInfo) -> float:
    diameter = _gauge_diameter(value)
    return diameter / 2 if diameter else _read_length(value, info)


def coordinates(count: int) -> BeforeValidator:
    """Annotation for a tuple that is a point or a direction."""

    def check(value: object) -> object:
        if not isinstance(value, list | tuple | np.ndarray) or len(value) != count:
            raise KeyedError(
                f"needs {count} numbers, as in [{', '.join('xyz'[:count])}], with decimal points"
            )
        return tuple(value)

    return BeforeValidator(check)


Coordinate = Annotated[float, read_with(_read_coordinate)]
Length = Annotated[float, read_with(_read_length)]
WireDiameter = Annotated[float, read_with(_read_wire_diameter)]
WireRadius = Annotated[float, read_with(_read_wire_radius)]
Frequency = Annotated[float, read_with(lambda value, _: read_frequency(value))]
Resistance = Annotated[float, within(1e-3, 1e6, "ohm")]
