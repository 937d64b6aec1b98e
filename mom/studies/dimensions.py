"""The values of a file that a builder would change: its parameters, or else its main dimensions."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace

from mom.formats import yaml_writer
from mom.formats.yaml_reader import YamlTemplate
from mom.studies.cases import Job
from mom.studies.variable_units import unit_of
from mom.values.errors import ProblemError
from mom.values.messages import KeyedError
from mom.values.unit_names import METRES

# The paths of the sizes of an antenna, of the coordinates of its wires, and of the values of its circuit.
_SIZE = re.compile(
    r"antenna\.(.+\.)?(length|height|position|spacing|pitch|width|depth|circumference|(\w+_)?(radius|diameter))"
    r"|antenna\.(.+\.)?(positions|lengths|heights|spacing|size)\.\d+|ground\.radials\.length"
    r"|antenna\.mount\.(thickness|at\.[12])|antenna\.plates\.\d+\.box\.centre\.[123]"
)
_COORDINATE = re.compile(r"(antenna\..+\.(?:from_?|to|points\.\d+))\.[123]")
_PART = re.compile(r"(loads|lines|networks)\.\d+\.(resistance|inductance|capacitance|length)")
MOST_DIMENSIONS = 64
# A variable that cannot move by this share either way is a count, or holds a joint together.
# Among plates it is larger, since a wire that ends just off a plate is still joined to it.
_TRIAL_STEP, _TRIAL_AMONG_PLATES = 1e-3, 0.03


@dataclass(frozen=True)
class Dimension:
    """A variable of a file, by the `name` that `--set` takes. Its `value` is in its `unit`, which is empty if it
    cannot be told. For a length, that unit has so many `metres`."""

    name: str
    value: float
    unit: str
    metres: float | None


def with_dimensions(job: Job) -> Job:
    """The job itself if its file has values to change, or else one of the same model as YAML."""
    if isinstance(job.template, YamlTemplate) or job.template.scope(job.changes):
        return job
    text = yaml_writer.render(job.template.problem(job.changes)).decode()
    return replace(job, template=YamlTemplate(text, job.template.source), changes={})


def main_dimensions(job: Job) -> list[Dimension]:
    """The parameters that follow from no other. A YAML file without any gives its first `MOST_DIMENSIONS` sizes,
    coordinates and values of parts, but none that is zero or would tear a joint. See also `with_dimensions`."""
    scope = job.template.scope(job.changes)
    names = [
        name
        for name, formula in scope.definitions.items()
        if not any(map(scope.defines, re.findall(r"(?<![\w.])[^\W\d]\w*", str(formula))))
    ]
    return described(job, names or _main_paths(job)[:MOST_DIMENSIONS])


def described(job: Job, names: list[str]) -> list[Dimension]:
    """The `Dimension` of each of these variables."""
    found = []
    for name, value in job.template.values(names, job.changes).items():
        is_path = _SIZE.fullmatch(name) or _COORDINATE.fullmatch(name)
        unit = _length_unit(job) if is_path else unit_of(job, {name: value}, name)
        metres = 1 / job.number("1 m") if unit == "wavelengths" and is_path else METRES.get(unit)
        if metres is None and unit == "wavelengths":
            metres = job.number("1 wavelength") / job.number("1 m")
        found.append(Dimension(name, value, unit, metres))
    return found


def why_fixed(job: Job, name: str, value: float) -> str:
    """Why a variable cannot move a little from its `value`, either way; empty if it can."""

    def joints(changes: dict[str, float]) -> tuple[int, int]:
        wiring = job.problem(changes).structure().wiring
        return len(wiring.degree), len(wiring.feet)

    reason, before = "", joints({})
    step = (_TRIAL_AMONG_PLATES if before[1] else _TRIAL_STEP) * (value or 1.0)
    for sign in (1, -1):
        try:
            if joints({name: value + sign * step}) == before:
                return ""
            reason = "a small change would part or cut wires"
        except ProblemError as error:
            reason = f"a small change is refused ({error})"
    return reason


def _length_unit(job: Job) -> str:
    metres = 1 / job.number("1 m")
    return next((unit for unit, size in METRES.items() if abs(metres / size - 1) < 1e-9), "wavelengths")


def _main_paths(job: Job) -> list[str]:
    if not isinstance(job.template, YamlTemplate):
        return []
    values, points = {}, dict[str, list[float]]()
    for name in job.template.variables("*.*"):
        coordinate = _COORDINATE.fullmatch(name)
        if coordinate or _SIZE.fullmatch(name) or _PART.fullmatch(name):
            try:
                values[name] = job.template.values([name], job.changes)[name]
            except (ProblemError, KeyedError):  # Such as a gauge.
                continue
            if coordinate:
                points.setdefault(coordinate[1], []).append(values[name])
    uses = Counter(map(tuple, points.values()))
    joints = {path for path, point in points.items() if uses[tuple(point)] > 1}
    names = [name for name, value in values.items() if value and name.rpartition(".")[0] not in joints]
    if job.problem({}).structure().plates:
        names = [name for name in names[:MOST_DIMENSIONS] if not why_fixed(job, name, values[name])]
    return sorted(names, key=lambda name: name.endswith(("radius", "diameter")) and "loop_" not in name)
