"""What `frill run` prints and writes."""

import json
import re
from pathlib import Path

import pytest

import mom


def rows(text):
    return [line.split() for line in text.splitlines() if re.match(r"\s*\d+\.\d+ ", line)]


def test_table_holds_the_solution(frill, whip):
    done = frill("run whip.yaml")
    result = mom.solve(mom.load(whip))
    assert (done.status, done.err) == (0, "")
    table = [[float(cell) for cell in row] for row in rows(done.out)]
    assert [row[0] * 1e6 for row in table] == pytest.approx(result.frequency)
    assert [complex(*row[1:3]) for row in table] == pytest.approx(result.impedance[:, 0], abs=0.01)
    for label in (
        "Resonance",
        "SWR 2 band",
        "Peak gain",
        "Front-to-back",
        "Beamwidth",
        "Efficiency",
        "balance",
    ):
        assert label in done.out


def test_long_sweep_is_thinned_unless_all_rows_are_asked_for(frill):
    line = "run whip.yaml -f 140MHz:150MHz:32"
    thinned = frill(line).out
    assert "17 of 32 frequencies" in thinned
    assert [rows(thinned)[end][0] for end in (0, -1)] == ["140.000", "150.000"]
    assert len(rows(frill(f"{line} --all-rows").out)) == 32


def test_close_frequencies_stay_distinct_in_a_narrow_window(frill, monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    table = rows(frill("run whip.yaml -f 145MHz,145.00001MHz").out)
    assert [float(row[0]) for row in table] == [145, 145.00001]


@pytest.mark.parametrize(
    ("option", "megahertz"),
    [
        ("145mhz", [145]),
        ("1.45e8", [145]),
        ("146MHz,144MHz", [146, 144]),
        ("144MHz:146MHz:3", [144, 145, 146]),
    ],
)
def test_frequency_option(frill, option, megahertz):
    document = json.loads(frill(f"run whip.yaml --json --frequency {option}").out)
    assert document["frequency_hz"] == pytest.approx([1e6 * value for value in megahertz])


def test_tolerance_reference_and_at_options(frill):
    document = json.loads(frill("run whip.yaml --json --tolerance 1e-5 --reference 75 --at 131MHz").out)
    assert max(document["error"]) <= 1e-5
    assert document["ports"][0]["reference_ohm"] == 75
    assert document["cuts"][0]["frequency_hz"] == document["currents"][0]["frequency_hz"] == 130e6


def test_outputs_are_written_by_extension(frill):
    starts = {"a.CSV": b"frequency_hz", "a.json": b"{", "a.s1p": b"!", "a.png": b"\x89PNG", "a.svg": b"<?xml"}
    done = frill("run whip.yaml --json --figure swr " + " ".join(f"-o {name}" for name in starts))
    assert done.status == 0
    for name, start in starts.items():
        assert Path(name).read_bytes().startswith(start)
    assert Path("a.json").read_text() == done.out


def test_several_figures_get_a_file_each(frill):
    assert frill("run whip.yaml -o a.pdf -o a.csv --figure SWR --figure smith").status == 0
    assert {path.name for path in Path().iterdir()} == {"whip.yaml", "a.csv", "a-swr.pdf", "a-smith.pdf"}


def test_name_is_neither_markup_nor_a_terminal_command(frill, whip):
    whip.write_text(whip.read_text().replace("Whip", r'"[/red] :smile: \e[2J"'))
    assert frill("run whip.yaml -f 145MHz").out.startswith("[/red] :smile:  [2J\n")


def test_warnings_go_to_standard_error(frill, monkeypatch):
    monkeypatch.setattr(mom.Result, "warnings", property(lambda _: ("[b]take care",)))
    done = frill("run whip.yaml -f 145MHz --json")
    assert json.loads(done.out)["warnings"] == ["[b]take care"]
    assert done.err == "warning: [b]take care\n"
