"""Time a folder of public models beside nec2c, in processor time.

    python benchmarks/decks.py FOLDER [--sample N] [--only PATTERN ...] [--passes N] [--limit SECONDS] [--no-patterns]
    python benchmarks/decks.py FOLDER --hard

nec2c's time is that of its whole process, on the deck as it was saved. Ours is that of reading the deck and solving
every run of it for the impedance at all its frequencies, in a process that has solved only other models before.

With --hard we also find the peak gain, of the models that index.csv marks as slow or not converged.
"""

import argparse
import csv
import itertools
import math
import random
import re
import resource
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

from scoreboard import SUFFIXES, Outcome, outcomes

import mom

# A deck is long if nec2c needs more seconds than this.
LONG = 0.1
# No deck should take over so many times nec2c's seconds, plus so many seconds.
ALLOWED, ALLOWED_IF_HARD = (5, 0.2), (2, 2.0)
SECONDS_FOR_MMANA = 5.0
LOSSES_SHOWN = 12
FIELD_CARD = re.compile(rb"^(RP|NE|NH).*$", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Timing:
    name: str
    ours: float
    theirs: float
    remark: str

    @property
    def speed(self):
        return self.theirs / self.ours

    @property
    def is_late(self):
        return self.ours > ALLOWED[0] * self.theirs + ALLOWED[1]

    def __str__(self):
        return f"{self.name[:43]:44}{self.ours:9.4f}{self.theirs:9.4f}{self.speed:9.2f}  {self.remark}"


def nec2c_time(deck, limit):
    """The seconds, and whether it gave an impedance. It is stopped at the `limit`."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_bytes(deck)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        try:
            subprocess.run(["nec2c", "-iin", "-oout"], cwd=folder, capture_output=True, timeout=limit)
            is_solved = (
                Path(folder, "out").exists() and b"INPUT PARAMETERS" in Path(folder, "out").read_bytes()
            )
        except subprocess.TimeoutExpired:
            is_solved = False
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, is_solved


def our_time(path, is_hard):
    """Read and solve every run of a model; of a hard one the first, with its gain."""
    seconds, is_converged = 0.0, True
    for run in [1] if is_hard else itertools.count(1):
        start = time.process_time()
        try:
            result = mom.solve(mom.load(path, run=run))
        except mom.ProblemError as error:
            if run > 1:
                break
            return Outcome("refused", str(error).removeprefix(str(path)).lstrip(": "))
        except Exception as error:
            return Outcome("crashed", repr(error))
        if is_hard:
            _ = result.peak_gain_dbi
        seconds += time.process_time() - start
        is_converged &= bool(result.error.max() <= result.problem.solver.tolerance)
    return Outcome("solved", "" if is_converged else "not converged", seconds=seconds)


def solved_by_nec2c(paths, limit, has_patterns):
    """The text of each deck for which it finds an impedance."""
    decks = {}
    for path in (path for path in paths if path.suffix.lower() == ".nec"):
        deck = path.read_bytes() if has_patterns else FIELD_CARD.sub(b"XQ", path.read_bytes())
        seconds, is_solved = nec2c_time(deck, limit)
        if is_solved:
            decks[path] = deck
        elif seconds > limit / 2:
            print(f"{path.name} is left out: nec2c has no impedance after {seconds:.0f} s")
    return decks


def one_pass(decks, limit):
    """The two take turns, so that both meet the machine in the same state. Our process is new to every deck."""
    ours = outcomes([(path, False) for path in decks], limit, our_time)
    for (path, deck), outcome in zip(decks.items(), ours, strict=True):
        seconds = outcome.seconds if outcome.kind == "solved" else math.inf
        yield Timing(path.name, seconds, nec2c_time(deck, limit)[0], outcome.cause)


def compare(decks, limit, count):
    passes = []
    for number in range(1, count + 1):
        passes.append(timings := list(one_pass(decks, limit)))
        speed = statistics.median(one.speed for one in timings)
        late = sum(one.is_late for one in timings)
        print(f"pass {number}: {speed:.2f} times nec2c's speed in the median, and {late} late", flush=True)
    least = [
        replace(min(same, key=lambda one: one.ours), theirs=min(one.theirs for one in same))
        for same in zip(*passes, strict=True)
    ]
    print(f"\n{'deck':44}{'ours, s':>9}{'nec2c, s':>9}{'speed':>9}", *least, sep="\n")
    summarise(least)


def summarise(timings):
    """A deck that we refuse or do not finish counts as infinitely slow."""
    long = [one for one in timings if one.theirs > LONG]
    late = [one for one in timings if one.is_late]
    losses = sorted((one for one in timings if one.speed < 1), key=lambda one: one.theirs - one.ours)
    for title, chosen in (("decks that nec2c solves", timings), (f"that take it over {LONG} s", long)):
        if chosen:
            ours, theirs, speed = (
                statistics.median(getattr(one, key) for one in chosen) for key in ("ours", "theirs", "speed")
            )
            print(
                f"\n{len(chosen)} {title}: {speed:.2f} times its speed in the median "
                f"({ours:.4f} s beside {theirs:.4f} s); in all {sum(one.ours for one in chosen):.1f} s "
                f"beside {sum(one.theirs for one in chosen):.1f} s"
            )
    print(f"\n{len(late)} take over {ALLOWED[0]} times nec2c's time plus {ALLOWED[1]} s", *late, sep="\n")
    print(f"\nnec2c is faster on {len(losses)}, by most seconds on", *losses[:LOSSES_SHOWN], sep="\n")


def hard(paths, limit):
    """nec2c runs only where its time decides, and only for as long as it does."""
    factor, grace = ALLOWED_IF_HARD
    passed = 0
    print(f"{'model':44}{'ours, s':>9}{'allowed':>9}")
    for path, outcome in zip(paths, outcomes([(path, True) for path in paths], limit, our_time), strict=True):
        if outcome.kind != "solved":
            print(f"{path.name[:43]:44}{outcome.kind}: {outcome.cause}", flush=True)
            continue
        allowed = grace if path.suffix.lower() == ".nec" else SECONDS_FOR_MMANA
        if path.suffix.lower() == ".nec" and outcome.seconds > grace:
            allowed += factor * nec2c_time(path.read_bytes(), (outcome.seconds - grace) / factor + 1)[0]
        remark = outcome.cause or ("too slow" if outcome.seconds > allowed else "")
        passed += not remark
        print(f"{path.name[:43]:44}{outcome.seconds:9.2f}{allowed:9.2f}  {remark}", flush=True)
    print(f"\n{passed} of {len(paths)} converge, with their gain, in the time allowed")


def marked_hard(folder):
    rows = csv.DictReader((folder / "index.csv").read_text(encoding="utf-8").splitlines())
    return {row["file"] for row in rows if row.get("in_release_1") in ("slow", "not converged")}


def main():
    parser = argparse.ArgumentParser(description="Time a folder of models beside nec2c.")
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--hard", action="store_true", help="the models that index.csv marks, with their gain"
    )
    parser.add_argument("--only", nargs="+", default=["*"], help="patterns of file names, such as '01*'")
    parser.add_argument("--sample", type=int, metavar="N", help="so many of the files, drawn from the seed")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--passes", type=int, default=3, help="each time is the least of so many")
    parser.add_argument("--limit", type=float, default=15, help="the seconds allowed for each file")
    parser.add_argument(
        "--no-patterns", action="store_true", help="spare nec2c the decks' RP, NE and NH cards"
    )
    arguments = parser.parse_args()
    found = {path for pattern in arguments.only for path in arguments.folder.glob(pattern)}
    paths = sorted(path for path in found if path.suffix.lower() in SUFFIXES)
    if arguments.hard:
        marked = marked_hard(arguments.folder)
        paths = [path for path in paths if path.name in marked]
    if arguments.sample:
        paths = sorted(random.Random(arguments.seed).sample(paths, min(arguments.sample, len(paths))))
    if arguments.hard:
        hard(paths, arguments.limit)
    elif decks := solved_by_nec2c(paths, arguments.limit, not arguments.no_patterns):
        compare(decks, arguments.limit, arguments.passes)


if __name__ == "__main__":
    main()
