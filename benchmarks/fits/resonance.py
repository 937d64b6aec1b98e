"""Fit how far a resonance magnifies the error of the integrals, (E.7).

Each tuned antenna keeps its series while its integrals are taken to several accuracies, and to a far finer one as
the truth. The fit is the largest error over the accuracy times the stored energies. Wires that cross are left out:
their pairs change sides between near and far, which shows the outer rule's error, and that is measured apart.
"""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from fitting import report, run

sys.path.insert(0, str(Path(__file__).parents[1]))

import built

import mom
from frillsrc.constants import SPEED_OF_LIGHT
from mom.solver.circuit import Circuit
from mom.solver.fill import near_error
from mom.solver.resolution import first_resolution
from mom.solver.spans import cut
from mom.solver.system import System

ACCURACIES, TRUE_ACCURACY = (2.5e-5, 2.5e-6, 6e-7, 1e-7), 1e-10
# Below this magnification the error is that of no resonance.
LEAST = 100


def shares(problem: mom.Problem) -> list[float]:
    """The error over the accuracy and the stored energies, at each accuracy."""
    structure, k = problem.structure(), 2 * np.pi * np.array(problem.frequencies[:1]) / SPEED_OF_LIGHT
    spans = cut(structure, 2 * np.pi / k[0])
    first = first_resolution(structure, spans, k[0], 1e-3, None)

    def solved(accuracy: float) -> tuple[complex, float]:
        system = System(structure, spans, replace(first, accuracy=accuracy), k)
        responses = system.solve(k)
        drive = Circuit(structure).drive(responses.admittance, k)
        currents = (responses.currents @ drive.openings[:, :, None])[:, :, 0]
        stored = system.fill.error.stored(k, currents, responses.currents @ drive.adjoint)
        return drive.impedance[0, 0], float(stored.sum())

    truth, stored = solved(TRUE_ACCURACY)
    return [abs(solved(one)[0] / truth - 1) / (one * stored) for one in ACCURACIES if stored > LEAST]


def fit(sample: int, seed: int) -> None:
    problems = (built.antenna(number, seed) for number in range(sample))
    found = [share for one in problems if one.name != "two_turn_loop" for share in shares(one)]
    report(
        near_error,
        {"_STORED": max(found)},
        lambda: f"the error is {np.median(found) / near_error._STORED:.2g} of its bound in the median",
    )


if __name__ == "__main__":
    run(fit, __doc__, sample=56)
