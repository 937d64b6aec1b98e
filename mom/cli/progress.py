"""A progress bar that shows itself only once the work has proved to be long."""

import sys
import threading
from typing import Self

_PATIENCE_SECONDS = 0.7
_REFRESH_SECONDS = 0.1


class ProgressBar:
    """A bar on standard error, if that is a terminal, for the length of a ``with`` block.

    A thread draws it, so it also appears and moves during one long step.
    """

    def __init__(self) -> None:
        self._state: tuple[str, int, int | None] = ("", 0, None)
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._draw, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self._thread.join()

    def begin(self, stage: str) -> None:
        """Start a stage of unknown length."""
        self._state = (stage, 0, None)

    def advance(self, done: int, total: int) -> None:
        """Say how far the present stage has come."""
        self._state = (self._state[0], done, total)

    def _draw(self) -> None:
        if not sys.stderr.isatty() or self._finished.wait(_PATIENCE_SECONDS):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
        console = Console(stderr=True)
        with Progress(
            *columns, console=console, transient=True, auto_refresh=False, redirect_stdout=False
        ) as bar:
            while not self._finished.is_set():
                stage, done, total = self._state
                # A new task each time: Rich cannot make a task's length unknown again.
                task = bar.add_task(stage, completed=done, total=total)
                self._finished.wait(_REFRESH_SECONDS)
                bar.remove_task(task)
