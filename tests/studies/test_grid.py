"""Grids and tolerance runs."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from support import ROOT

import mom

GRID = "study whip.yaml --vary antenna.height=0.45:0.5:3 --vary antenna.diameter=2mm,4mm"
RANDOM = "study whip.yaml -f 145MHz --scatter antenna.height=5mm --seed 3 --goal reactance<=0"


def table(name):
    with open(name, newline="") as file:
        return list(csv.DictReader(file))


def test_grid_equals_single_solves(frill):
    assert frill(f"{GRID} -o t.csv -o t.png").status == 0
    rows = table("t.csv")
    assert [(row["antenna.height"], row["antenna.diameter"]) for row in rows[:3]] == [
        ("0.45", "0.002"),
        ("0.45", "0.004"),
        ("0.475", "0.002"),
    ]
    result = mom.solve(mom.load("whip.yaml", parameters={"antenna.height": 0.5, "antenna.diameter": 0.004}))
    assert float(rows[5]["reactance_ohm"]) == pytest.approx(result.impedance[5, 0].imag, rel=1e-9)
    assert float(rows[5]["resonance_hz"]) == pytest.approx(result.resonances()[0].frequency, rel=1e-9)
    assert Path("t.png").stat().st_size > 10_000


def test_tolerance_run(frill):
    found = json.loads(frill(f"{RANDOM} --samples 60 --json -o t.svg").out)
    heights, reactance = np.array(
        [(one["values"]["antenna.height"], one["reactance_ohm"]) for one in found["cases"]]
    ).T
    assert 0.009 < np.ptp(heights) <= 0.01
    assert 0 < found["yield"] == np.mean(reactance <= 0) < 1
    assert found["spread"]["reactance_ohm"]["deviation"] == pytest.approx(reactance.std(ddof=1))
    other = json.loads(frill(f"{RANDOM} --samples 2 --seed 4 --json --restart").out)
    assert other["cases"][0]["values"] != found["cases"][0]["values"]


def test_symbols_of_a_deck(frill):
    Path("a.nec").write_text("SY h=0.5\nGW 1 11 0 0 -h 0 0 h .001\nGE 0\nEX 0 1 6 0 1\nFR 0 1 0 0 145\nEN\n")
    short, long = json.loads(frill("study a.nec --vary h=45cm,55cm --json").out)["cases"]
    assert short["reactance_ohm"] < 0 < long["reactance_ohm"]


def test_failed_case_does_not_end_the_run(frill):
    done = frill("study whip.yaml --vary antenna.height=0.4,-1,0.5 -o t.csv -o t.png")
    assert done.status == 0
    assert "1 of 3 cases failed; case 2: whip.yaml:3: antenna.height" in done.err
    assert [bool(row["resistance_ohm"]) for row in table("t.csv")] == [True, False, True]


@pytest.mark.long
def test_loop_study(frill):
    cases = json.loads(frill(f"study {ROOT}/configs/loop_study.yaml --json").out)["cases"]
    # A thin loop resonates when it is a little over a wavelength round.
    rounds = [2 * np.pi * one["values"]["size"] / 1000 * one["resonance_hz"] / 299_792_458 for one in cases]
    assert 1.03 < min(rounds) < max(rounds) < 1.11
