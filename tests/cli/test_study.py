"""Grids and tolerance runs, their record and their workers."""

import csv
import json
import os
import signal
import sqlite3
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from support import DATA, ROOT

import mom
from mom.studies.workers import workers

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
    assert list(found) == [
        "format",
        "name",
        "count",
        "failed",
        "goals",
        "yield",
        "spread",
        "warnings",
        "cases",
    ]
    assert list(found["cases"][0]) == [
        "case",
        "values",
        "frequency_hz",
        "resistance_ohm",
        "reactance_ohm",
        "conductance_siemens",
        "susceptance_siemens",
        "highest_swr",
        "lowest_gain_dbi",
        "lowest_front_to_back_db",
        "lowest_efficiency",
        "resonance_hz",
        "resonance_ohm",
        "error",
        "goals_met",
        "warnings",
        "failure",
    ]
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


def fragile(values):
    if values["x"] == 3:
        os._exit(1)
    return values


def test_death_of_a_worker_fails_only_its_case():
    with workers(2) as team:
        found = dict(team.run(fragile, ((str(x), {"x": x}) for x in range(20))))
    assert "died" in found.pop("3")["failure"]
    assert found == {str(x): {"x": x} for x in range(20) if x != 3}


@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_same_table_after_a_stop(frill, stop):
    line = f"{RANDOM} --samples 300 -o t.csv"
    child = subprocess.Popen(
        [sys.executable, "-m", "mom", *line.split(), "--workers", "2"], stderr=subprocess.PIPE
    )
    log = Path("whip.study.db-wal")
    while child.poll() is None and not (log.exists() and log.stat().st_size > 150_000):
        time.sleep(0.005)
    child.send_signal(getattr(signal, stop))
    # This returns only once the workers, which share the pipe, have ended too.
    assert b"Traceback" not in child.communicate(timeout=60)[1]
    assert not Path("t.csv").exists()
    assert "finished cases are taken from whip.study.db" in frill(line).err
    frill(f"{RANDOM} --samples 300 -o whole.csv --workers 1 --record other.db")
    assert table("t.csv") == table("whole.csv")


def test_same_table_on_dask(frill):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert frill(f"{GRID} -o dask.csv --scheduler {cluster.scheduler_address}").status == 0
    frill(f"{GRID} -o local.csv --restart")
    assert table("dask.csv") == table("local.csv")


def test_record_of_another_problem_is_refused(frill, whip):
    frill(GRID)
    whip.write_text(whip.read_text() + "# A remark changes nothing.\n")
    assert "6 finished cases" in frill(GRID).err
    whip.write_text(whip.read_text() + "material: tin\n")
    refused = frill(GRID)
    assert (refused.status, "different problem" in refused.err) == (2, True)
    assert frill(f"{GRID} --restart").status == 0


def test_other_files_are_never_taken_for_a_record(frill, whip):
    sqlite3.connect("own.db").executescript("CREATE TABLE cases (x)").connection.close()
    for path in (whip, Path("own.db")):
        before = path.read_bytes()
        assert frill(f"{GRID} --record {path} --restart").status == 2
        assert path.read_bytes() == before


def test_record_of_format_1_opens(frill):
    database = sqlite3.connect("whip.study.db")
    database.executescript((DATA / "record_1.sql").read_text())
    database.close()
    assert (
        "2 finished cases"
        in frill("study whip.yaml --vary antenna.height=0.4,0.5 -f 140MHz:150MHz:3 --tolerance 1e-4").err
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "nothing to vary"),
        ("--vary height", "not NAME=VALUE"),
        ("--vary antenna.hieght=1", "did you mean 'antenna.height'"),
        ("--vary antenna.height=1:2:1", "out of range"),
        ("--vary antenna.height=a", "not defined"),
        ("--scatter name=1", "whip.yaml:1: name: 'whip' is not defined"),
        ("--vary antenna.height=1 --scheduler nonsense://127.0.0.1", "no Dask scheduler"),
        ("--vary antenna.height=1 --samples 5", "no effect without scatter"),
        ("--vary antenna.height=1 --goal sw<2", "'sw' is not defined"),
        ("--vary antenna.height=1 --goal swr", "is no goal"),
        ("--vary antenna.height=1 -o t.s1p", "must end in"),
        ("--vary antenna.height=1 --workers 2 --scheduler tcp://127.0.0.1:1", "cannot go with"),
        ("--vary antenna.height=-1", "1 of 1 cases failed"),
    ],
)
def test_bad_input(frill, options, words):
    done = frill(f"study whip.yaml {options}")
    assert (done.status, done.out) == (2, "")
    assert words in done.err


def test_loop_study(frill):
    cases = json.loads(frill(f"study {ROOT}/configs/loop_study.yaml --json").out)["cases"]
    # A thin loop resonates when it is a little over a wavelength round.
    rounds = [2 * np.pi * one["values"]["size"] / 1000 * one["resonance_hz"] / 299_792_458 for one in cases]
    assert 1.03 < min(rounds) < max(rounds) < 1.11


@pytest.mark.parametrize(
    ("goal", "words"),
    [("takeoff_angle<9", "free space"), ("swr<1" + "+0" * 600, "characters long")],
    ids=["angle", "long"],
)
def test_goal_that_cannot_be_judged(frill, whip, goal, words):
    whip.write_text("frequency: 145 MHz\nantenna: {type: dipole, length: 1, radius: 0.001}")
    done = frill(f"study whip.yaml --vary antenna.length=1 --goal {goal}")
    assert (done.status, words in done.err) == (2, True)
