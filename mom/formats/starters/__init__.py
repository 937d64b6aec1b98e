"""A commented problem file for each antenna type, to start from."""

from importlib.resources import files

from mom.problem.model import choose
from mom.problem.problem import ANTENNA_TYPES


def starter_names() -> list[str]:
    """The antenna types."""
    return list(ANTENNA_TYPES)


def starter(antenna_type: str) -> str:
    """The text of a type's starter file. An unknown type raises `ProblemError` with the nearest name."""
    name = choose(antenna_type, ANTENNA_TYPES, "antenna type")
    return files(__name__).joinpath(f"{name}.yaml").read_text(encoding="utf-8")
