"""Time seeded 15-element Yagis beside PyNEC: a 201-point sweep, and one frequency.

    python benchmarks/yagis.py [--count 10] [--seed 1] [--peer-sweeps N]
    python benchmarks/yagis.py --growth 15 50 150 500 1500

PyNEC has 21 segments an element. Its time depends on their number alone, so it may sweep just the first few Yagis.
The solver's tables, such as Gauss rules, depend on no dimension or frequency. We are timed as in an optimiser, where
an earlier solve has made them, and with no tables.
--growth gives our time and memory alone, at one frequency, for each number of elements.
"""

import argparse
import itertools
import resource
import time

import numpy as np
from cases import MIDDLE, SWEEP, Case, seeded_yagi
from solvers import frillmom, pynec

ELEMENTS, SEGMENTS = 15, 21
RADII = 0.001, 0.005
# The most runs of one measurement, and the seconds after which no more are started.
RUNS, REPEATING = 5, 0.5


def seconds(work):
    """Processor time, summed over all threads."""
    start = time.process_time()
    work()
    return time.process_time() - start


def processor_time(work):
    """The least seconds of a few runs."""
    times = []
    while len(times) < RUNS and sum(times) < REPEATING:
        times.append(seconds(work))
    return min(times)


def compare(title, antennas, frequency, peer_count):
    """The solvers take turns, so that a change in the machine's speed meets both.

    If PyNEC solves them all, each Yagi is held against its own time there: the least of as many runs as ours.
    """
    cases = [Case({"antenna": antenna, "frequency": frequency}, segments=SEGMENTS) for antenna in antennas]
    ours = np.full((len(cases), 2), np.inf)
    theirs = np.full(len(cases), np.inf)
    for turn, (number, case) in itertools.product(range(RUNS), enumerate(cases)):
        cold = seconds(frillmom(case, finer=False))
        ours[number] = np.minimum(
            ours[number], [seconds(frillmom(case, finer=False, keeps_tables=True)), cold]
        )
        if peer_count >= len(cases) or (number, turn) in enumerate(range(peer_count)):
            theirs[number] = min(theirs[number], seconds(pynec(case, finer=False)))
    if peer_count < len(cases):
        theirs[:] = theirs.min()
    ratios = theirs[:, None] / ours
    print(f"\n{title}: PyNEC takes {1e3 * np.median(theirs):.1f} ms")
    print(f"{'Yagi':>6}{'radius':>9}{'ours, ms':>10}{'times faster':>14}{'with no tables':>16}")
    for number, (antenna, (own, _), (warm, cold)) in enumerate(zip(antennas, ours, ratios, strict=True), 1):
        print(f"{number:6}{antenna['radius']:9.4f}{1e3 * own:10.1f}{warm:14.3g}{cold:16.3g}")
    warm, cold = np.median(ratios, axis=0)
    print(f"{'median':15}{1e3 * np.median(ours[:, 0]):10.1f}{warm:14.3g}{cold:16.3g}", flush=True)


def growth(counts, seed):
    """The counts rise, so that the peak of the process's memory is that of the latest."""
    print("| Elements | Processor seconds | Peak MB |\n| --- | --- | --- |")
    for count in sorted(counts):
        case = Case({"antenna": seeded_yagi(count, seed), "frequency": MIDDLE})
        taken = processor_time(frillmom(case, finer=False))
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"| {count:,} | {taken:.3g} | {megabytes:,.0f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description="Time seeded 15-element Yagis beside PyNEC.")
    parser.add_argument("--count", type=int, default=10, help="the number of Yagis")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--peer-sweeps", type=int, default=2, metavar="N", help="the Yagis that PyNEC sweeps; 0 for no sweeps"
    )
    parser.add_argument("--growth", type=int, nargs="+", metavar="ELEMENTS", help="time longer Yagis instead")
    arguments = parser.parse_args()
    frillmom(Case({"antenna": seeded_yagi(3), "frequency": SWEEP}), finer=False)()  # It loads the solver.
    if arguments.growth:
        growth(arguments.growth, arguments.seed)
        return
    # One radius is drawn from each equal part of the range.
    shares = (
        np.arange(arguments.count) + np.random.default_rng(arguments.seed).random(arguments.count)
    ) / arguments.count
    radii = np.interp(shares, (0, 1), RADII).tolist()
    antennas = [
        seeded_yagi(ELEMENTS, (arguments.seed, number), radius) for number, radius in enumerate(radii)
    ]
    compare("One frequency", antennas, MIDDLE, len(antennas))
    if arguments.peer_sweeps:
        compare(f"A sweep of {SWEEP['points']} points", antennas, SWEEP, arguments.peer_sweeps)


if __name__ == "__main__":
    main()
