"""The search for a 26-element Yagi from three even starts, timed in single solves. Numbers pick among them."""

import statistics
import sys
import time
from pathlib import Path

import mom
from mom.formats.reading import open_template
from mom.solver.threads import one_thread
from mom.studies.cases import Job

FILE = Path(__file__).resolve().parent / "long_yagi.yaml"
ELEMENTS = 26
# The length of every director and every gap, in mm. The first is the file's own.
STARTS = [(280, 296), (257, 283), (291, 238)]
# The gain of SM5BSZ's published design with this solver, and the aims.
PUBLISHED_DBI, WANTED_DBI, MOST_SOLVES = 20.44, 20.45, 2000


def single_solve():
    """The median processor seconds of a design without slopes: built from its values, solved, and its gain found."""
    seconds, job = [], Job(open_template(FILE))
    for step in range(9):
        start = time.process_time()
        problem = job.problem({"length*": 275 + step / 7, "gap*": 290 + step / 3})
        with one_thread():
            mom.solve(problem).peak_gain_dbi.max()
        seconds.append(time.process_time() - start)
    return statistics.median(seconds)


def main(numbers):
    is_met = True
    print(f"The published design has {PUBLISHED_DBI} dBi.")
    for director, gap in (STARTS[number - 1] for number in numbers):
        parameters = {f"length{index}": director for index in range(2, ELEMENTS)} | {"gap*": gap}
        before, start = single_solve(), time.process_time()
        best = mom.optimize(FILE, parameters=parameters)
        taken, single = time.process_time() - start, (before + single_solve()) / 2
        solves, gain = taken / single, best.result.peak_gain_dbi[0]
        print(
            f"Directors {director} mm, gaps {gap} mm: {gain:.3f} dBi at {best.result.problem.solver.tolerance:g}, "
            f"limits {'met' if best.met else 'MISSED'}, {best.solves} designs in the time of {solves:.0f} solves "
            f"of {1e3 * single:.0f} ms",
            flush=True,
        )
        is_met &= best.met and gain >= WANTED_DBI and solves <= MOST_SOLVES
    return not is_met


if __name__ == "__main__":
    sys.exit(main([int(text) for text in sys.argv[1:]] or range(1, len(STARTS) + 1)))
