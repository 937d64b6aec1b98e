"""Reference data and short cuts for the tests. At ONE_METRE, lengths are in wavelengths."""

import csv
from pathlib import Path

import yaml

import mom

DATA = Path(__file__).parent / "data"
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
