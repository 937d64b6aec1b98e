"""How many threads the linear algebra may use."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from functools import cache

from threadpoolctl import ThreadpoolController

# Below this many unknowns a second thread gains nothing, and on a busy machine waiting for it costs 25-fold.
_WORTH_THREADS = 600


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def threads_for(unknowns: int) -> AbstractContextManager[object]:
    """A context in which a small problem runs on one thread."""
    return _libraries().limit(limits=1) if unknowns < _WORTH_THREADS else nullcontext()
