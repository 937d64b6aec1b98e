"""One line of a power budget."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

# A power below this share of the volt-amperes that it is computed from is the rounding of a lossless part.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class BudgetEntry:
    """Something that takes a share of the input power, and the stress on it."""

    name: str
    """Such as `load 2`, `line 1` or `network 1`, numbered as in the problem; or a wire's or a plate's name."""
    kind: str
    """`load`, `line`, `network`, `wire`, `plate`, `earth` or `radiated`; `element` for one of another's `elements`."""
    voltage: float
    """The peak volts across it: the most anywhere along a line, or at either end of a two-port. NaN for a wire."""
    current: float
    """The peak amperes through it: the most anywhere along a line or a wire, or at either end of a two-port."""
    power: float
    """The time-average watts that it takes."""
    elements: tuple[BudgetEntry, ...] = ()
    """The `resistor`, `impedance`, `coil` and `capacitor` of a lumped part that has several of them.

    Or the `from end` and the `to end` of a line or a two-port, whose power is negative where it flows out.
    Their powers add up to this entry's.
    """


def scaled(entry: BudgetEntry, factor: float) -> BudgetEntry:
    """The entry at `factor` times the power."""
    return replace(
        entry,
        voltage=entry.voltage * math.sqrt(factor),
        current=entry.current * math.sqrt(factor),
        power=entry.power * factor,
        elements=tuple(scaled(element, factor) for element in entry.elements),
    )


def watts(*terminals: tuple[complex, complex]) -> float:
    """The power into pairs of terminals, from the peak phasors of each one's voltage and current."""
    products = [voltage * current.conjugate() / 2 for voltage, current in terminals]
    power = sum(products).real
    return float(power) if abs(power) > _ROUNDING * sum(map(abs, products)) else 0.0
