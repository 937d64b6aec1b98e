"""The one rule that splits a card into fields.

Programs set fields apart in three ways: by spaces or commas, by tabs alone, and by Fortran's fixed columns. A line
is read in each way that its looks allow. Readings that do not fit the card are dropped, and the rest must agree.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from mom.values.expressions import evaluate
from mom.values.messages import KeyedError
from mom.values.unit_names import METRES, prefixed

UNITS = {
    name.casefold(): size
    for name, size in (METRES | prefixed("H") | prefixed("F")).items()
    if name not in "HF"
}
NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d{1,2})?")

# Fixed columns let a minus sign touch the number before it.
_RUN_TOGETHER = re.compile(r"(?<=\d[eE][-+]\d\d)(?=-\d\.\d+[eE][-+]\d\d)")
_OPERATOR_SPACE = re.compile(r"(?<=[-+*/^(]) +| +(?=[*/^)%]|[-+] )")
# Most lines hold only numbers, with no field left empty.
_PLAIN = re.compile(rf"\s*+,?\s*+(?>{NUMBER.pattern})(?:(?:\s*+,\s*+|\s++)(?>{NUMBER.pattern}))*+")
_OPERATOR, _UNIT_START = re.compile(r"[-+*/]"), re.compile(r" [^-+.\d]")
_REMARK = re.compile(r"(?<=\s)[^-+.\d\s].*")
# The last column of the name and of each field, by the number of whole-number fields.
_COLUMNS = {2: (2, 5, *range(10, 90, 10)), 4: (2, 5, 10, 15, *range(20, 90, 10))}

Fields = list[str]


@dataclass(frozen=True)
class Layout:
    """A card starts with some `whole` numbers. It needs `least` fields, and we use at most `most`."""

    whole: int
    least: int
    most: int


_LAYOUTS = {
    "GW": Layout(2, 9, 9),
    "GC": Layout(2, 5, 7),
    "GA": Layout(2, 6, 6),
    "GH": Layout(2, 8, 10),
    "CW": Layout(2, 9, 12),
    "SP": Layout(2, 8, 8),
    "SM": Layout(2, 8, 8),
    "SC": Layout(2, 5, 8),
    "GM": Layout(2, 3, 9),
    "GS": Layout(2, 3, 3),
    "GR": Layout(2, 2, 2),
    "GX": Layout(2, 2, 2),
    "GE": Layout(2, 0, 1),
    "EX": Layout(4, 3, 6),
    "FR": Layout(4, 5, 6),
    "LD": Layout(4, 5, 7),
    "IS": Layout(4, 7, 7),
    "TL": Layout(4, 5, 10),
    "NT": Layout(4, 5, 10),
    "GN": Layout(4, 1, 10),
    "GD": Layout(4, 5, 8),
    "UM": Layout(4, 5, 6),
    "MP": Layout(4, 5, 6),
    "RP": Layout(4, 1, 1),
}
# The types of load that have two values in place of three.
_SHORT_LOADS = ("4", "5", "7")


def readings(line: str, symbols: Mapping[str, float]) -> list[Fields]:
    """The fields of a line without its comment: one list, or several if the line can mean different things."""
    body = _RUN_TOGETHER.sub(" ", line[2:]).rstrip()
    words = _words(body)
    if not (layout := _LAYOUTS.get(name := line[:2].upper())):
        return [words]
    if name == "LD" and words[0] in _SHORT_LOADS:
        layout = replace(layout, most=6)
    card = _Line(layout, symbols)
    words = card.without_stray_commas(words)
    spaced = card.with_units(words)
    found = [spaced]
    if spaced != words:
        found.append(words if len(spaced) < layout.least else card.with_units(words, before_remark=False))
    if "\t" in body and "," not in body:
        cells = [cell.strip() for cell in body.strip().split("\t")]
        filled = card.with_units([cell for cell in cells if cell])
        if filled != spaced and card.has_only_values(filled):
            if len(filled) >= layout.most:
                return [filled]
            found.append(filled)
        if "" in cells and len(spaced) < len(cells) <= layout.most and card.has_only_values(cells):
            found.append(cells)
    elif "  " in body and (columns := _columns(line, layout)):
        found.append(columns)
    if all(fields == spaced for fields in found):
        return [spaced]
    fitting = [fields for fields in found if card.fits(fields)] or [spaced]
    return list({card.values(fields): fields for fields in reversed(fitting)}.values())[::-1]


def _words(body: str) -> Fields:
    """What spaces, tabs and commas set apart, outside brackets. An operator between spaces joins its operands."""
    if _PLAIN.fullmatch(body):
        return body.replace(",", " ").split()
    text = _OPERATOR_SPACE.sub("", re.sub(r"\s+", lambda gap: "\t" if "\t" in gap[0] else " ", body))
    fields, depth = [""], 0
    for part in re.split(r"(\s?,\s?|\s)", text.strip().removeprefix(",").strip()):
        if depth <= 0 and part and not part.strip(" \t,"):
            fields.append("")
        else:
            fields[-1] += part
            depth += part.count("(") - part.count(")")
    return fields


def _columns(line: str, layout: Layout) -> Fields | None:
    """The fields in Fortran's columns, if each holds one number or none, and whole numbers end at their last."""
    bounds = _COLUMNS[layout.whole]
    line = _REMARK.sub("", line[: bounds[-1] + 1]).rstrip()
    cells = [line[start:stop].ljust(stop - start) for start, stop in pairwise(bounds)]
    if not all(re.fullmatch(r" *(?:[-+]?\d+)?", cell) for cell in cells[: layout.whole]):
        return None
    fields = [cell.strip() for cell in cells]
    if not all(NUMBER.fullmatch(field) for field in fields if field):
        return None
    for word in re.finditer(r"\S+", line[2:]):
        if NUMBER.fullmatch(word[0]) and any(word.start() < bound - 2 < word.end() for bound in bounds):
            return None
    while len(fields) > layout.least and not fields[-1]:
        fields.pop()
    return fields


@dataclass(frozen=True)
class _Line:
    """What is known about a line, by which its readings are judged."""

    layout: Layout
    symbols: Mapping[str, float]

    def with_units(self, words: Fields, before_remark: bool = True) -> Fields:
        """Join each unit to the value before it. A symbol of another size than that unit is a field of its own."""
        if not _UNIT_START.search(" ".join(["", *words])):
            return words
        fields: Fields = []
        for word, following in pairwise([*words, ""]):
            size = UNITS.get(name := _OPERATOR.split(word, maxsplit=1)[0].casefold())
            if (
                size
                and self.layout.whole < len(fields) <= self.layout.most
                and fields[-1]
                and math.isclose(self.symbols.get(name, size), size)
                and self._value(f"{fields[-1]} {word}") is not None
                and (before_remark or self._value(following) is not None)
            ):
                fields[-1] += f" {word}"
            else:
                fields.append(word)
        return fields

    def without_stray_commas(self, words: Fields) -> Fields:
        """Two commas hold an empty field, unless that pushes a value off a card which is full without it."""
        filled, most = [word for word in words if word], self.layout.most
        is_pushed_off = len(filled) == most < len(words) and self._value(words[most])
        return filled if is_pushed_off else words

    def has_only_values(self, fields: Fields) -> bool:
        return all(self._value(field) is not None for field in fields[: self.layout.most])

    def fits(self, fields: Fields) -> bool:
        """Whether there are enough fields, and none with a decimal point where a whole number belongs."""
        return len(self._leading(fields)) >= self.layout.least and not any(
            "." in field and NUMBER.fullmatch(field) for field in fields[: self.layout.whole]
        )

    def values(self, fields: Fields) -> tuple[float, ...]:
        values = self._leading(fields)
        return (*values, *[0.0] * (self.layout.most - len(values)))

    def _leading(self, fields: Fields) -> list[float]:
        """The values before any remark."""
        values = []
        for field in fields[: self.layout.most]:
            if (value := self._value(field)) is None:
                break
            values.append(value)
        return values

    def _value(self, field: str) -> float | None:
        if NUMBER.fullmatch(field):
            return float(field)
        try:
            return evaluate(field.removesuffix("%") or "0", self.symbols, UNITS)
        except KeyedError:
            return None
