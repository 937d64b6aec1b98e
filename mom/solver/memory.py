"""Spare a solve the cost of fetching the same memory from the system again and again."""

from __future__ import annotations

from functools import cache

import numpy as np

# Just under the most that the C library of Linux will adapt to.
_BLOCK_BYTES = 30 << 20


@cache
def keep_freed_memory() -> None:
    """That library returns freed memory to the system, unless it has seen a larger block freed before.

    A fill makes many arrays of a few megabytes, and mapping their pages anew can take a third of its time.
    The block here is never touched, so it costs nothing.
    """
    np.empty(_BLOCK_BYTES, np.uint8)
