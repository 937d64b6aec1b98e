"""The keys of a problem file, as a reader of another program's format collects them."""

from __future__ import annotations

from typing import Any

from mom.problem import Problem
from mom.values.errors import ProblemError
from mom.values.messages import KeyedError


class Draft:
    """Remembers the line behind each key, so that the problem's own checks can name it.

    A file that has no lines gives the name of a record instead, such as 'wire 3'.
    """

    def __init__(self, source: str, notes: list[str]) -> None:
        self.source, self.notes = source, notes
        self._content: dict[str, Any] = {}
        self._lines: dict[tuple[object, ...], int | str] = {}

    def set(self, key: str, value: Any, line: int | str) -> None:
        self._content[key], self._lines[key,] = value, line

    def add(self, key: str, entry: Any, line: int | str) -> None:
        entries = self._content.setdefault(key, [])
        self._lines[key, len(entries)] = line
        entries.append(entry)

    def blame(self, keys: tuple[str, ...], line: int) -> None:
        """Name another line for a key, or for a key under it."""
        self._lines[keys] = line

    @property
    def first_frequency(self) -> float:
        hertz = self._content["frequency"]
        return float(
            hertz["start"] if isinstance(hertz, dict) else hertz[0] if isinstance(hertz, list) else hertz
        )

    def problem(self, name: str) -> Problem:
        """The problem of type `wires`. What all wires have in common is stated once."""
        content = dict(self._content)
        wires, antenna = content.pop("wires", []), {"type": "wires"}
        for key in ("radius", "material", "insulation"):
            if wires and key in wires[0] and all(wire.get(key) == wires[0][key] for wire in wires):
                antenna[key] = [wire.pop(key) for wire in wires][0]  # noqa: RUF015
        for number, wire in enumerate(wires, 1):
            if wire["name"] == f"wire {number}":
                del wire["name"]
        metal = {"wires": wires, "plates": content.pop("plates", [])}
        optional = {"name": name, "notes": list(dict.fromkeys(self.notes))}
        try:
            return Problem(
                antenna=antenna | {key: entries for key, entries in metal.items() if entries},
                **content,
                **{k: v for k, v in optional.items() if v},
            )
        except KeyedError as error:
            keys = error.keys[1:] if error.keys[:1] == ("antenna",) else error.keys
            line = self._lines.get(keys[:2]) or self._lines.get(keys[:1])
            what = next((f"{key}: " for key in keys[::-1] if isinstance(key, str)), "")
            where = f": {line}" if isinstance(line, str) else f":{line}" if line else ""
            raise ProblemError(f"{self.source}{where}: {what}{error.cause}") from None
        except ProblemError as error:
            raise ProblemError(f"{self.source}: {error}") from None
