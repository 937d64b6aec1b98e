"""Reference data and short cuts for the tests. At ONE_METRE, lengths are in wavelengths."""

import csv
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import yaml

import mom
from mom.formats.nec.reader import read_nec
from mom.formats.yaml_reader import YamlTemplate

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
ONE_METRE = 299_792_458.0


def table(name):
    lines = (DATA / name).read_text().splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def full_wave(**wanted):
    """Rows of the finite-element table whose columns have the wanted values, with `admittance` in siemens."""
    rows = [row for row in table("full_wave.csv") if all(row[key] == value for key, value in wanted.items())]
    assert rows
    for row in rows:
        row.update({key: float(row[key]) for key in ("a", "b", "h", "eps_r", "peak_dBi")})
        row["admittance"] = complex(float(row["G_mS"]), float(row["B_mS"])) / 1000
    return rows


def row_name(row):
    return "-".join(
        str(row[key]) for key in ("body", "body_dimensions", "a", "b", "h", "tip", "feed") if row[key]
    )


def wire_references():
    return yaml.safe_load((DATA / "wires.yaml").read_text())


def solve(antenna, tolerance=None, frequency=ONE_METRE, **keys):
    problem = mom.Problem(antenna=antenna, frequency=frequency, **keys)
    return mom.solve(problem, tolerance=tolerance)


def impedance(antenna, tolerance=None, **keys):
    return solve(antenna, tolerance, **keys).impedance[0, 0]


def yagi(positions, lengths, radius, driven=1):
    pairs = enumerate(zip(positions, lengths, strict=True))
    return mom.Yagi(
        radius=radius, elements=[{"position": x, "length": s, "driven": i == driven} for i, (x, s) in pairs]
    )


def wires(*entries, radius=0.001, **keys):
    """A `wires` antenna. An entry is a mapping of keys, or the points of a polyline."""
    entries = [entry if isinstance(entry, dict) else {"points": entry} for entry in entries]
    return {"type": "wires", "radius": radius, "wires": entries, **keys}


def read_yaml(text, source="y.yaml", **changes):
    return YamlTemplate(text, source).read(changes)


def deck(text):
    """The problem of a deck whose cards are separated by semicolons."""
    return read_nec(text.replace("; ", "\n"), "deck.nec")


needs_nec2c = pytest.mark.skipif(not shutil.which("nec2c"), reason="nec2c is not installed")


def nec2c(text, folder):
    """nec2c's impedance at each source and frequency, and its highest gain in dBi."""
    (folder / "in.nec").write_text(text.replace("; ", "\n") + "\n")
    subprocess.run(["nec2c", "-iin.nec", "-oout.txt"], cwd=folder, check=True, capture_output=True)
    report = (folder / "out.txt").read_text()
    assert "ERROR" not in report
    blocks = re.findall(r"ANTENNA INPUT PARAMETERS.*\n.*\n.*\n((?:.*\S.*\n)+)", report)
    rows = [[line.split() for line in block.splitlines()] for block in blocks]
    gains = re.findall(
        r"^ +[-\d.]+ +[-\d.]+ +[-\d.]+ +[-\d.]+ +([-\d.]+) +[\d.]+ +[-\d.]+ ",
        report.partition("RADIATION PATTERNS")[2],
        re.MULTILINE,
    )
    impedances = np.array([[complex(float(row[6]), float(row[7])) for row in block] for block in rows])
    return impedances, max(map(float, gains), default=None)
