"""Solve every NEC and MMANA file of a folder, and compare with nec2c where the folder's index.csv has its values.

    python benchmarks/scoreboard.py FOLDER [--only PATTERN]

index.csv has the columns file, first_MHz, nec2c_R, nec2c_X and nec2c_steady ("yes" where nec2c is a fair judge).
"""

import argparse
import csv
import time
from pathlib import Path

import mom

AGREEMENT = 0.06


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve a folder of decks and print a scoreboard.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="*", help="a pattern of file names")
    parser.add_argument("--warnings", action="store_true", help="print each file's warnings")
    arguments = parser.parse_args()
    index = arguments.folder / "index.csv"
    known = (
        {row["file"]: row for row in csv.DictReader(index.open(encoding="utf-8"))} if index.exists() else {}
    )
    paths = [
        path
        for path in sorted(arguments.folder.glob(arguments.only))
        if path.suffix.lower() in (".nec", ".maa")
    ]
    solved, steady, agreeing, unbalanced, seconds = 0, 0, 0, 0, 0.0
    print(f"{'file':36}{'R':>10}{'X':>10}{'error':>8}{'balance':>8}{'seconds':>8}{'off nec2c':>10}")
    for path in paths:
        row = known.get(path.name, {})
        is_steady = row.get("nec2c_steady") == "yes"
        steady += is_steady
        start = time.perf_counter()
        try:
            problem = mom.load(path)
            result = mom.solve(problem, float(row.get("first_MHz") or 0) * 1e6 or problem.frequencies[0])
        except mom.ProblemError as error:
            print(f"{path.name[:35]:36}refused: {str(error).removeprefix(str(path)).lstrip(': ')}")
            continue
        took, impedance, balance = (
            time.perf_counter() - start,
            result.impedance[0, 0],
            result.power_balance[0],
        )
        solved, seconds, unbalanced = solved + 1, seconds + took, unbalanced + (abs(balance - 1) > 0.01)
        verdict = ""
        if row.get("nec2c_R"):
            off = abs(impedance / complex(float(row["nec2c_R"]), float(row["nec2c_X"])) - 1)
            agreeing += is_steady and off <= AGREEMENT
            verdict = f"{off:10.1%}" + (
                "" if not is_steady else " steady" if off <= AGREEMENT else " steady, DIFFERS"
            )
        print(
            f"{path.name[:35]:36}{impedance.real:10.4g}{impedance.imag:10.4g}{result.error[0]:8.0e}{balance:8.3f}{took:8.2f}{verdict}"
        )
        for warning in result.warnings if arguments.warnings else ():
            print(f"    {warning}")
    print(
        f"\n{solved} of {len(paths)} solved in {seconds:.1f} s; {unbalanced} balance their power worse than 1 %"
    )
    if steady:
        print(f"{agreeing} of {steady} on which nec2c is steady are within {AGREEMENT:.0%} of it")


if __name__ == "__main__":
    main()
