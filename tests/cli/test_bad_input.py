"""Bad input gets one line and exit status 2, before anything is solved or written."""

from pathlib import Path

import pytest

import mom


@pytest.fixture(autouse=True)
def no_solving(monkeypatch):
    monkeypatch.setattr(mom, "solve", lambda *_, **__: pytest.fail("bad input reached the solver"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run missing.yaml", "missing.yaml"),
        ("run", "FILE"),
        ("runn whip.yaml", "runn"),
        ("run whip.yaml --jsn", "--json"),
        ("run whip.yaml -f 145", "145 MHz"),
        ("run whip.yaml -f 144,5MHz", "--frequency"),
        ("run whip.yaml -f 146MHz:144MHz", "below start"),
        ("run whip.yaml -f 1MHz:2MHz:3:4", "START:STOP:POINTS"),
        ("run whip.yaml -f 1MHz:2MHz:1e12", "out of range"),
        ("run whip.yaml --tolerance nan", "--tolerance"),
        ("run whip.yaml --reference -50", "--reference"),
        ("run whip.yaml --at 145", "--at"),
        ("run whip.yaml --at 1GHz", "outside"),
        ("run whip.yaml -o a.csv -o a.xlsx", ".s1p"),
        ("run whip.yaml -o a.s2p", "has one port; end the name in .s1p"),
        ("run whip.yaml -o whip.yaml", "whip.yaml"),
        ("run whip.yaml -o nowhere/a.csv", "no folder"),
        (f"run whip.yaml -o {'a' * 300}.csv", "cannot write"),
        ("run whip.yaml -o a.png --figure smyth", "smith"),
        ("run whip.yaml --figure swr", "-o"),
        ("new", "monopole"),
        ("new yaggi", "yagi"),
    ],
)
def test_refusal(frill, whip, line, cause):
    done = frill(line)
    assert (done.status, done.out) == (2, "")
    (message,) = done.err.splitlines()
    assert message.startswith("error: ") and cause in message
    assert list(Path().iterdir()) == [whip]


def test_misspelt_key(frill, whip):
    whip.write_text(whip.read_text().replace("height", "hieght"))
    done = frill("run whip.yaml")
    assert done.status == 2
    assert "height" in done.err and "3" in done.err


def test_problem_file_is_never_overwritten(frill, whip):
    text = whip.read_text()
    Path("link.json").symlink_to(whip)
    done = frill("run whip.yaml -o link.json")
    assert (done.status, whip.read_text()) == (2, text)
    assert "it is the problem file" in done.err


def test_folder_as_output(frill):
    Path("a.png").mkdir()
    assert "it is a folder" in frill("run whip.yaml -o a.png").err
