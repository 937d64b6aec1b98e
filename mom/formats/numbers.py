"""Numbers as every JSON and CSV file holds them: with all their digits, and never as NaN."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def for_json(values: ArrayLike) -> Any:
    """Nested lists, in which a complex number is ``[real, imaginary]`` and a missing one None."""
    array = np.asarray(values)
    if np.iscomplexobj(array):
        array = np.stack([array.real, array.imag], axis=-1)
    plain = array.astype(object)
    plain[~np.isfinite(array)] = None
    return plain.tolist()


def for_csv(value: float) -> str:
    """One cell, which is empty for a missing number."""
    return repr(value) if math.isfinite(value) else ""
