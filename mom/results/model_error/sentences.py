"""Warnings of a large model error, and of a default size that governs the result."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import SPEED_OF_LIGHT
from mom.geometry.structure import Structure
from mom.parts.feeds import Feed
from mom.results.model_error.estimate import Diagnosis, ModelError
from mom.results.model_error.openings import unstated_sizes
from mom.values.messages import both, first_of
from mom.values.quantities import show_length

# A model error above the first gets a warning, and so does an opening whose size has an effect above the second.
_LARGE_ERROR, _GOVERNING = 0.02, 0.025
# A resonance sharper than this turns a small detuning into a large change of impedance. A dipole's is blunter.
_SHARP = 15.0

_CAUSES = {
    "thickness": "is too thick for thin-wire theory so near to other wires",
    "curvature": "is too thick for thin-wire theory on its curve",
    "bends": "is too thick for thin-wire theory where it bends or joins another",
    "steps": "has a step of radius that thin-wire theory follows only roughly",
    "tips": "has a flat tip that thin-wire theory follows only roughly",
    "plates": "is too thick for thin-wire theory where it runs beside a plate or ends on its edge",
    "insulation": "has insulation that is too thick for thin-wire theory",
}


def warn_model_error(structure: Structure, estimates: list[ModelError]) -> list[str]:
    """Warn of the largest model error of a sweep, with its cause and what it means."""
    estimate, row, error = _largest(estimates, [one.total for one in estimates])
    if error <= _LARGE_ERROR:
        return []
    return [
        f"{_cause(structure, estimate.diagnose(row))}, so the impedance may err by about {_percent(error)} at "
        f"{_megahertz(estimate, row)} (model_error){_as_detuning(error, estimate.sharpness(row))}"
    ]


def warn_unstated_sizes(
    structure: Structure, feeds: tuple[Feed, ...], estimates: list[ModelError]
) -> list[str]:
    """Warn of each feed or load whose default size has a large effect, unless only a sharp resonance makes it so."""
    found = []
    for opening in unstated_sizes(structure, feeds):
        estimate, row, effect = _largest(estimates, [opening.effect(one.solution) for one in estimates])
        if effect <= _GOVERNING or effect <= _GOVERNING * (sharpness := estimate.sharpness(row)) / _SHARP:
            continue
        kind = "gap" if opening.key == "width" else "coax"
        found.append(
            f"the size of the {kind} of '{structure.ports[opening.port].name}' is not given, and twice its default "
            f"{opening.key} of {show_length(opening.size)} would change the impedance by about {_percent(effect)} "
            f"at {_megahertz(estimate, row)}{_as_detuning(effect, sharpness)}; give the real {opening.key}"
        )
    return first_of(found)


def _largest(estimates: list[ModelError], values: list[Array]) -> tuple[ModelError, int, float]:
    """The estimate and the row that have the largest of `values`, and that value."""
    part = int(np.argmax([one.max() for one in values]))
    return estimates[part], int(values[part].argmax()), float(values[part].max())


def _cause(structure: Structure, found: Diagnosis) -> str:
    name = structure.conductors[found.conductor].name
    if found.neighbour is None:
        return f"{name} {_CAUSES[found.cause]}"
    if found.neighbour.is_image:
        names = f"{name} and the ground's image"
    else:
        first, second = (
            structure.conductors[i].name for i in sorted([found.conductor, found.neighbour.conductor])
        )
        names = f"parts of {name}" if first == second else both(first, second)
    return f"{names} are too close for thin-wire theory, at {found.neighbour.spacing:.3g} radii between their axes"


def _as_detuning(change: float, sharpness: float) -> str:
    """(M.9)."""
    if sharpness < _SHARP:
        return ""
    return f"; on so sharp a resonance that is a shift of about {_percent(change / (2 * sharpness))} in frequency"


def _percent(share: float) -> str:
    return f"{np.format_float_positional(100 * share, 2, fractional=False, trim='-')} %"


def _megahertz(estimate: ModelError, row: int) -> str:
    return f"{estimate.solution.wavenumbers[row] * SPEED_OF_LIGHT / (2e6 * np.pi):.6g} MHz"
