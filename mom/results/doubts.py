"""Warnings that follow from the numbers of a result."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from mom.problem import SolverSettings

_BALANCE = 0.01
# With a fixed number of terms there is no tolerance to miss, but this much error deserves a word.
_ROUGH = 0.01


def convergence(frequency: Array, error: Array, settings: SolverSettings) -> list[str]:
    worst = int(np.argmax(np.nan_to_num(error, nan=np.inf)))
    found = f"the estimated error is {error[worst]:.2g} at {frequency[worst] / 1e6:.6g} MHz"
    if settings.terms is not None:
        return [] if error[worst] <= _ROUGH else [f"{found}; raise solver.terms or give a tolerance instead"]
    if error[worst] <= settings.tolerance:
        return []
    return [f"{found}, above the tolerance of {settings.tolerance:g}: the solver reached its limit of terms"]


def balance(frequency: Array, ratio: Array) -> list[str]:
    worst = int(np.argmax(np.abs(ratio - 1)))
    if abs(ratio[worst] - 1) <= _BALANCE:
        return []
    return [
        f"radiated plus lost power is {100 * ratio[worst]:.1f} % of the input at {frequency[worst] / 1e6:.6g} MHz; "
        "resistance and gain are in doubt by about that much, most often from wires too thick or too close"
    ]
