"""The cost and the accuracy of all 51 slopes of a 26-element Yagi's impedance and gain.

    python benchmarks/derivatives.py [--runs 9] [--checked 4] [--seed 1]

A solve is timed bare, and as a difference needs it: with the reading of the design and its gain. The second design has
its first elements so close that their current varies round the wire. Some slopes, drawn from the seed, are held against
central differences at a tolerance of 1e-6.
"""

import argparse
import statistics
import time
from functools import partial

import numpy as np
import yaml

from mom.formats.yaml_reader import YamlTemplate
from mom.solver.threads import one_thread
from mom.solving import solve
from mom.studies.cases import Job
from mom.studies.slopes import slopes

ELEMENTS, FIGURES = 26, ["impedance", "gain"]
EVEN = {f"length{n}": (335.0, 320.0, 280.0)[min(n, 2)] for n in range(ELEMENTS)}
EVEN |= {f"gap{n}": 296.0 for n in range(1, ELEMENTS)}
DESIGNS = {"even": EVEN, "close": EVEN | {"gap1": 110.0, "gap2": 55.0, "gap3": 125.0, "gap4": 150.0}}
STEP_MM, TIGHT = 0.1, 1e-6


def long_yagi():
    positions = {f"x{n}": f"x{n - 1} + gap{n}" if n > 1 else "gap1" for n in range(1, ELEMENTS)}
    elements = [
        {"position": f"x{n}" if n else 0, "length": f"length{n}", "driven": n == 1} for n in range(ELEMENTS)
    ]
    keys = {
        "units": "mm",
        "frequency": "432 MHz",
        "material": "aluminium 6061",
        "parameters": EVEN | positions,
        "antenna": {"type": "yagi", "diameter": 10, "elements": elements},
    }
    return Job(YamlTemplate(yaml.safe_dump(keys), "long Yagi"))


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def whole(job, values):
    return solve(job.problem(values)).peak_gain_dbi


def error_of(job, values, found, name):
    """Of the impedance's slope by one variable."""
    ahead, behind = (
        solve(job.problem(values | {name: values[name] + step}), tolerance=TIGHT).impedance[0, 0]
        for step in (STEP_MM, -STEP_MM)
    )
    return abs(found.slopes["impedance"][list(values).index(name), 0] * 2 * STEP_MM / (ahead - behind) - 1)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for option, default in (("--runs", 9), ("--checked", 4), ("--seed", 1)):
        parser.add_argument(option, type=int, default=default)
    options, job = parser.parse_args(), long_yagi()
    print(
        f"{'Design':8}{'adjoint':>8}{'slopes, ms':>12}{'bare solves':>13}{'whole solves':>14}{'worst error':>13}"
    )
    for title, values in DESIGNS.items():
        problem = job.problem(values)
        found = slopes(job, values, FIGURES)
        works = (
            partial(slopes, job, values, FIGURES, found.result),
            partial(solve, problem),
            partial(whole, job, values),
        )
        ours, *solves = np.array([[seconds(work) for work in works] for _ in range(options.runs)]).T
        bare, complete = (statistics.median(ours / one) for one in solves)
        names = np.random.default_rng(options.seed).choice(list(values), options.checked, replace=False)
        error = max((error_of(job, values, found, str(name)) for name in names), default=np.nan)
        count = sum(method == "adjoint" for method in found.methods.values())
        print(
            f"{title:8}{count:8}{1e3 * statistics.median(ours):12.0f}{bare:13.1f}{complete:14.1f}{error:13.0e}"
        )


if __name__ == "__main__":
    with one_thread():
        main()
