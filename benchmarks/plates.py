"""Wires on plates and boxes: speed beside a wire grid, the error estimate, and an element through a boom.

python benchmarks/plates.py cube
python benchmarks/plates.py estimate [--sample 50] [--seed 1]
python benchmarks/plates.py boom
"""

import argparse
import re
import sys
import time

import numpy as np
import plated
from decks import nec2c_time
from solvers import run_nec2c

import mom
from mom.formats.nec.writer import render
from mom.parts.antennas.booms import Boom
from mom.solver.threads import one_thread

# The rod on the half-wavelength cube of tests/data/plates.csv, and its admittance by finite elements.
CUBE = {
    "type": "monopole",
    "height": 0.25,
    "radius": 0.005,
    "tip": "flat",
    "mount": {"type": "box", "size": [0.5] * 3},
}
OUTER_RADIUS, SIEMENS, RUNS = 0.0115, 18.089e-3 - 13.822e-3j, 3
TOLERANCES, TRUE_TOLERANCE, ALLOWED = (1e-2, 1e-3), 2e-4, 3.0
# An element of this diameter at this frequency, through the middle of square booms of these widths and this length.
HERTZ, DIAMETER, WIDTHS, BOOM_LENGTH = 432e6, 0.004, (0.015, 0.020, 0.025, 0.030), 0.25
# Two lengths near its resonance.
LENGTHS = 0.322, 0.328


def cube(_):
    """The deck is that of `frill convert`: a grid at a twentieth of a wavelength. It asks for no pattern."""
    keys = {"antenna": CUBE, "feed": {"outer_radius": OUTER_RADIUS}, "frequency": plated.FREQUENCY}
    deck = re.sub(rb"(?m)^RP.*$", b"XQ", render(mom.Problem(**keys))[0])
    ours, theirs = [], []
    for _ in range(RUNS):
        start = time.process_time()
        admittance = mom.solve(mom.Problem(**keys)).admittance[0, 0]
        ours.append(time.process_time() - start)
        theirs.append(nec2c_time(deck, 120)[0])
    errors = [abs(found / SIEMENS - 1) for found in (admittance, 1 / run_nec2c(deck.decode())[0])]
    for name, seconds, error in zip(
        ("frillmom", f"nec2c, {deck.count(b'GW')} wires"), (ours, theirs), errors, strict=True
    ):
        print(f"{name:20}{min(seconds):6.2f} s, {100 * error:.2g} % from finite elements")
    print(f"We take {min(ours) / min(theirs):.2f} of nec2c's time.")
    return min(ours) < min(theirs) and errors[0] < errors[1]


def estimate(options):
    """The truth is the same solver at a finer tolerance."""
    ratios, seconds = [], []
    for number in range(options.sample):
        problem, results, taken = plated.antenna(number, options.seed), [], []
        for tolerance in (*TOLERANCES, TRUE_TOLERANCE):
            start = time.process_time()
            results.append(mom.solve(problem, tolerance=tolerance))
            taken.append(time.process_time() - start)
        *results, truth = results
        ratios.append(
            [abs(one.impedance[0, 0] / truth.impedance[0, 0] - 1) / one.error[0] for one in results]
        )
        seconds.append(taken[:-1])
        shown = "  ".join(f"{ratio:5.2f}" for ratio in ratios[-1])
        print(
            f"{number:3} {problem.name:20}{shown}  truth {truth.error[0]:.0e}, {taken[-1]:.0f} s", flush=True
        )
    for tolerance, own, taken in zip(TOLERANCES, np.transpose(ratios), np.transpose(seconds), strict=True):
        print(
            f"At {tolerance:g}, median and largest: true error {np.median(own):.2f} and {own.max():.2f} of the "
            f"estimate; a solve {np.median(taken):.1f} and {taken.max():.1f} s"
        )
    return np.max(ratios) <= ALLOWED


def resonant_length(width, near):
    """The length from tip to tip at which a wave's current, half way along an arm, is in phase with the wave."""
    plates = [{"box": {"centre": [0, 0, 0], "size": [BOOM_LENGTH, width, width]}}] if width else []
    lengths, tangents = np.add(LENGTHS, near), []
    for length in lengths:
        element = {"from": [0, -length / 2, 0], "to": [0, length / 2, 0]}
        antenna = {"type": "wires", "diameter": DIAMETER, "tip": "flat", "wires": [element], "plates": plates}
        wave = {"theta": 0, "phi": 90}
        arm = mom.solve(mom.Problem(antenna=antenna, incident=wave, frequency=HERTZ)).currents()[-1]
        order = np.argsort(arm.position[:, 1])
        current = np.interp(length / 4, arm.position[order, 1], arm.current[order])
        tangents.append(current.imag / current.real)
    return lengths[0] - tangents[0] * np.ptp(lengths) / (tangents[1] - tangents[0])


def boom(_):
    alone = resonant_length(0, 0)
    print(
        f"Alone, the element resonates at {1e3 * alone:.1f} mm.\n\n| Boom, mm | Solved, mm | Empirical, mm |"
    )
    for width in WIDTHS:
        rule = Boom(diameter=width, mounting="bonded").shortening(HERTZ)
        print(
            f"| {1e3 * width:.0f} | {1e3 * (resonant_length(width, rule) - alone):.1f} | {1e3 * rule:.1f} |",
            flush=True,
        )
    return True


def main():
    parts = {"cube": cube, "estimate": estimate, "boom": boom}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--sample", type=int, default=50, help="the antennas that `estimate` draws")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with one_thread():
        return not parts[options.part](options)


if __name__ == "__main__":
    sys.exit(main())
