"""A study or a search goes on from the record that an earlier release wrote."""

import json
import sqlite3
from contextlib import closing

import pytest
from releases.release import RECORD, RELEASES, with_record

from mom.studies.cases import Job
from mom.studies.trial import Trial

RECORDS = [
    pytest.param(release, name, line, id=f"{release.name}-{name}")
    for release in RELEASES
    for name, line in release.read("public")["records"].items()
]


@pytest.fixture
def solved(monkeypatch):
    """The values of every case that is solved, with its slopes or without."""
    cases = []
    for work in (Job, Trial):

        def counted(job, values, solve=work.__call__):
            cases.append(values)
            return solve(job, values)

        monkeypatch.setattr(work, "__call__", counted)
    return cases


def restore(script, without=None):
    """Make the record, less one case, and return the outcomes that the script holds."""
    with closing(sqlite3.connect(RECORD, isolation_level=None)) as database:
        database.executescript(script.read_text("utf-8"))
        outcomes = {key: json.loads(text) for key, text in database.execute("SELECT key, outcome FROM cases")}
        if without is not None:
            database.execute("DELETE FROM cases WHERE key = ?", (list(outcomes)[without],))
    return outcomes


@pytest.mark.parametrize(("release", "name", "line"), RECORDS)
def test_a_finished_run_solves_no_case_again(unpack, solved, release, name, line):
    unpack(release)
    outcomes = restore(release.folder / f"{name}.sql")
    document = with_record(line)
    assert solved == []
    if line.startswith("optimize"):
        assert document["solves"] == len(outcomes)
        assert document["values"] in [json.loads(key) for key in outcomes]
        return
    assert len(document["cases"]) == len(outcomes)
    for key, outcome in outcomes.items():
        row = document["cases"][int(key)]
        assert outcome["figures"].items() <= row.items()
        assert (row["goals_met"], row["warnings"]) == (outcome["met"], outcome["warnings"])


@pytest.mark.parametrize(("release", "name", "line"), RECORDS)
def test_an_interrupted_run_solves_only_the_missing_case(unpack, solved, release, name, line):
    unpack(release)
    key, outcome = restore(release.folder / f"{name}.sql", without=-1).popitem()
    document = with_record(line)
    if line.startswith("optimize"):
        assert solved == [json.loads(key)]
        return
    row = document["cases"][int(key)]
    assert solved == [row["values"]]
    # The record knows a case only by its number, which must still stand for the same antenna.
    new, old = (complex(one["resistance_ohm"], one["reactance_ohm"]) for one in (row, outcome["figures"]))
    assert new == pytest.approx(old, rel=0.015)
