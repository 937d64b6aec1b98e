"""Cases on local processes and on a Dask cluster."""

import csv
import os

import pytest

from mom import ProblemError
from mom.studies.workers import workers

GRID = "study whip.yaml --vary antenna.height=0.45:0.5:3 --vary antenna.diameter=2mm,4mm"


def table(name):
    with open(name, newline="") as file:
        return list(csv.DictReader(file))


def fragile(values):
    if values["x"] == 3:
        os._exit(1)
    return values


def test_death_of_a_worker_fails_only_its_case():
    with workers(2) as team:
        found = dict(team.run(fragile, ((str(x), {"x": x}) for x in range(20))))
    assert "died" in found.pop("3")["failure"]
    assert found == {str(x): {"x": x} for x in range(20) if x != 3}


@pytest.mark.long
def test_same_table_on_dask(frill):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert frill(f"{GRID} -o dask.csv --scheduler {cluster.scheduler_address}").status == 0
    frill(f"{GRID} -o local.csv --restart")
    assert table("dask.csv") == table("local.csv")


def test_cluster_says_that_it_waits_and_refuses_another_version(monkeypatch):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        notes = []
        monkeypatch.setattr("mom.studies.workers.note", lambda text: (notes.append(text), cluster.scale(1)))
        with workers(scheduler=cluster.scheduler_address) as team:
            assert list(team.run(dict, [("a", {"x": 1})])) == [("a", {"x": 1})]
            assert len(notes) == 1
            assert "waiting for workers" in notes[0]
            monkeypatch.setattr("mom.studies.version.version", lambda: "later")
            with pytest.raises(
                ProblemError, match=r"127\.0\.0\.1:\d+ has another version of frillmom \(later"
            ):
                list(team.run(dict, [("b", {"x": 2})]))
