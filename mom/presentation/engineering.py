"""Quantities with the SI prefix that suits their size."""

import math

_PREFIXES = {-4: "p", -3: "n", -2: "u", -1: "m", 0: "", 1: "k", 2: "M", 3: "G", 4: "T"}


def prefixed(value: float, unit: str, digits: int = 4) -> str:
    """Such as `1.5 kW`. Beyond the prefixes the number has an exponent; but a small capacitor is `0.47 pF`."""
    rounded = float(f"{value:.{digits}g}")
    prefix, size = ("p", 1e-12) if unit == "F" and 1e-15 <= rounded < 1e-12 else prefix_for(rounded)
    return f"{rounded / size:.{digits}g} {prefix}{unit}"


def prefix_for(value: float) -> tuple[str, float]:
    """The prefix that leaves one to three digits before the point, and its size; none if there is no such."""
    step = math.floor(math.log10(abs(value)) / 3) if value else 0
    step = step if step in _PREFIXES else 0
    return _PREFIXES[step], 1000.0**step


def length_unit(largest: float) -> tuple[str, float]:
    """The unit for coordinates of up to `largest` metres, and its size in metres."""
    return ("m", 1.0) if largest >= 0.5 else ("mm", 1e-3)
