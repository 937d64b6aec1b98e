"""Options that override the problem file. They are read and checked like the keys they stand for."""

from collections.abc import Iterator
from contextlib import contextmanager

from mom.problem import Problem, ProblemError, Sweep
from mom.problem.quantities import read_frequency

_SWEEP_KEYS = ("start", "stop", "points")
# The same frequency, written in another unit, can differ by this share.
_ROUNDING = 1e-9


def overridden(
    problem: Problem, frequency: str | None, tolerance: str | None, reference: str | None
) -> Problem:
    """``problem`` with the values of those options that are given."""
    if frequency is not None:
        with _blaming("--frequency"):
            problem = problem.replace(frequency=_frequencies(frequency))
    if tolerance is not None:
        with _blaming("--tolerance"):
            problem = problem.replace(tolerance=tolerance)
    if reference is not None:
        with _blaming("--reference"):
            problem = problem.replace(reference_impedance=reference)
    return problem


def shown_frequency(text: str | None, problem: Problem) -> float | None:
    """The frequency of ``--at``, in hertz."""
    if text is None:
        return None
    with _blaming("--at"):
        hertz = read_frequency(text)
        low, high = problem.frequencies.min(), problem.frequencies.max()
        if not low * (1 - _ROUNDING) <= hertz <= high * (1 + _ROUNDING):
            raise ProblemError(f"{text} is outside the frequencies to solve; add it with --frequency")
    return hertz


def _frequencies(text: str) -> Sweep | list[str]:
    if ":" not in text:
        return text.split(",")
    parts = text.split(":")
    if len(parts) > len(_SWEEP_KEYS):
        raise ProblemError("write a sweep as START:STOP:POINTS, such as 144MHz:146MHz:201")
    return Sweep(**dict(zip(_SWEEP_KEYS, parts, strict=False)))


@contextmanager
def _blaming(option: str) -> Iterator[None]:
    try:
        yield
    except ProblemError as error:
        raise ProblemError(f"{option}: {getattr(error, 'cause', error)}") from error
