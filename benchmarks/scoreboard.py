"""Solve every model of a folder at one frequency, and compare with nec2c where index.csv has its values.

    python benchmarks/scoreboard.py FOLDER [--only PATTERN ...] [--limit SECONDS] [--warnings]

index.csv has the columns file, first_MHz, nec2c_R, nec2c_X and nec2c_steady ("yes" where nec2c is a fair judge).
Without it, each file is solved at its first frequency.
"""

import argparse
import csv
import math
import multiprocessing
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import mom

AGREEMENT = 0.06
IMBALANCE = 0.01
SUFFIXES = (".nec", ".maa", ".ez", ".yaml", ".yml")
WARMING_DECK = """GW 1 9 0 -0.24 0.3 0 0.24 0.3 0.001
GW 2 9 0 0.24 0.3 0.1 0.24 0.3 0.002
GW 3 9 0.2 -0.22 0.3 0.2 0.22 0.3 0.001
GE 1
GN 2 0 0 0 13 0.005
LD 5 0 0 0 5.8e7
TL 1 5 3 5 300 0
EX 0 1 5 0 1 0
FR 0 21 0 0 290 1
"""


@dataclass(frozen=True)
class Outcome:
    """How one file ended: solved, or else refused, crashed or stopped, with the `cause`."""

    kind: str
    cause: str = ""
    impedance: complex = 0j
    error: float = 0.0
    balance: float = 1.0
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()


def attempt(path: Path, hertz: float) -> Outcome:
    start = time.perf_counter()
    try:
        problem = mom.load(path)
        result = mom.solve(problem, hertz or problem.frequencies[0])
        if result.port_names:
            figures = complex(result.impedance[0, 0]), float(result.error[0]), float(result.power_balance[0])
        else:  # A scatterer has no impedance, and no input power to balance.
            figures = complex(math.nan, math.nan), float(result.error[0]), math.nan
    except mom.ProblemError as error:
        return Outcome("refused", str(error).removeprefix(str(path)).lstrip(": "))
    except Exception as error:
        return Outcome("crashed", repr(error))
    return Outcome("solved", "", *figures, time.perf_counter() - start, tuple(result.warnings))


def warm_up() -> None:
    """Load the reader and the solver, so that the first file is not charged for that."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "warm.nec").write_text(WARMING_DECK)
        _ = mom.solve(mom.load(Path(folder, "warm.nec"))).peak_gain_dbi


def outcomes(jobs: list[tuple], limit: float, work: Callable[..., Outcome] = attempt) -> Iterator[Outcome]:
    """Each job's outcome, from a worker process that is replaced when a file takes over `limit` seconds."""
    waiting = jobs[::-1]
    while waiting:
        with multiprocessing.Pool(1) as worker:
            worker.apply(warm_up)
            try:
                while waiting:
                    yield worker.apply_async(work, waiting.pop()).get(limit)
            except multiprocessing.TimeoutError:
                yield Outcome("stopped", f"not done in {limit:g} s")


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve a folder of models and print a scoreboard.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], help="patterns of file names, such as '**/*.ez'")
    parser.add_argument("--limit", type=float, default=60, help="the seconds allowed for each file")
    parser.add_argument("--warnings", action="store_true", help="print each file's warnings")
    arguments = parser.parse_args()
    index = arguments.folder / "index.csv"
    lines = index.read_text(encoding="utf-8").splitlines() if index.exists() else []
    known = {row.get("file"): row for row in csv.DictReader(lines)}
    found = {path for pattern in arguments.only for path in arguments.folder.glob(pattern)}
    paths = sorted(path for path in found if path.suffix.lower() in SUFFIXES)
    rows = [known.get(path.name, {}) for path in paths]
    jobs = [(path, float(row.get("first_MHz") or 0) * 1e6) for path, row in zip(paths, rows, strict=True)]
    kinds = Counter[str]()
    steady, agreeing, unbalanced, seconds = 0, 0, 0, 0.0
    print(f"{'file':36}{'R':>10}{'X':>10}{'error':>8}{'balance':>8}{'seconds':>8}{'off nec2c':>10}")
    for path, row, outcome in zip(paths, rows, outcomes(jobs, arguments.limit), strict=True):
        is_steady = row.get("nec2c_steady") == "yes"
        steady += is_steady
        kinds[outcome.kind] += 1
        if outcome.kind != "solved":
            print(f"{path.name[:35]:36}{outcome.kind}: {outcome.cause}", flush=True)
            continue
        seconds += outcome.seconds
        unbalanced += abs(outcome.balance - 1) > IMBALANCE
        verdict = ""
        if row.get("nec2c_R"):
            off = abs(outcome.impedance / complex(float(row["nec2c_R"]), float(row["nec2c_X"])) - 1)
            agreeing += is_steady and off <= AGREEMENT
            verdict = f"{off:10.1%}" + (
                "" if not is_steady else " steady" if off <= AGREEMENT else " steady, DIFFERS"
            )
        print(
            f"{path.name[:35]:36}{outcome.impedance.real:10.4g}{outcome.impedance.imag:10.4g}"
            f"{outcome.error:8.0e}{outcome.balance:8.3f}{outcome.seconds:8.2f}{verdict}",
            flush=True,
        )
        for warning in outcome.warnings if arguments.warnings else ():
            print(f"    {warning}")
    print(
        f"\n{kinds['solved']} of {len(paths)} solved in {seconds:.1f} s; "
        f"{unbalanced} balance their power worse than {IMBALANCE:.0%}"
    )
    print(
        f"{kinds['refused']} refused, {kinds['stopped']} stopped at the time limit, {kinds['crashed']} crashed"
    )
    if steady:
        print(f"{agreeing} of {steady} on which nec2c is steady are within {AGREEMENT:.0%} of it")


if __name__ == "__main__":
    main()
