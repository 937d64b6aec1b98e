"""The record from which an interrupted study goes on."""

import csv
import os
import signal
import sqlite3
import subprocess
import sys
import time
from pathlib import Path

import pytest

GRID = "study whip.yaml --vary antenna.height=0.45:0.5:3 --vary antenna.diameter=2mm,4mm"
RANDOM = "study whip.yaml -f 145MHz --scatter antenna.height=5mm --seed 3 --goal reactance<=0"


def table(name):
    with open(name, newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.long
@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_same_table_after_a_stop(frill, stop):
    line = f"{RANDOM} --samples 120 -o t.csv"
    child = subprocess.Popen(
        [sys.executable, "-m", "mom", *line.split(), "--workers", "2"],
        stderr=subprocess.PIPE,
        # A run in the background would hand down that it ignores Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    log = Path("whip.study.db-wal")
    while child.poll() is None and not (log.exists() and log.stat().st_size > 150_000):
        time.sleep(0.005)
    child.send_signal(getattr(signal, stop))
    # This returns only once the workers, which share the pipe, have ended too.
    assert b"Traceback" not in child.communicate(timeout=60)[1]
    assert not Path("t.csv").exists()
    assert "finished cases are taken from whip.study.db" in frill(line).err
    frill(f"{RANDOM} --samples 120 -o whole.csv --workers 1 --record other.db")
    assert table("t.csv") == table("whole.csv")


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
