"""How many cores the solver uses."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

_Piece = TypeVar("_Piece")

# Below this many unknowns a second thread gains nothing, and on a busy machine waiting for it costs 25-fold.
_WORTH_THREADS = 600
_FEWEST_PIECES = 4


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def threads_for(unknowns: int) -> AbstractContextManager[object]:
    """A context in which a small problem runs on one thread."""
    return one_thread() if unknowns < _WORTH_THREADS else nullcontext()


def one_thread() -> AbstractContextManager[object]:
    return _libraries().limit(limits=1)


def _allowed_threads() -> int:
    allowed = [library.num_threads for library in _libraries().lib_controllers]
    return min(allowed) if allowed else os.cpu_count() or 1


def in_parallel(work: Callable[[_Piece], None], pieces: Iterable[_Piece]) -> None:
    """Do the work on each piece, on as many threads as the linear algebra may use."""
    pieces = list(pieces)
    if (threads := _allowed_threads() if len(pieces) >= _FEWEST_PIECES else 1) == 1:
        for piece in pieces:
            work(piece)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool, one_thread():
        list(pool.map(work, pieces))
