"""The command as a process: what it imports, and how it meets consoles, pipes and Ctrl-C."""

import io
import os
import sys
import threading

import pytest

import mom
from mom.cli import progress

# Import times would miss what `importlib.import_module` loads, so ask the interpreter for everything.
VERBOSE = ["-v"]


def imported(done):
    assert done.returncode == 0
    lines = done.stderr.decode().splitlines()
    return {line.split("'")[1] for line in lines if line.startswith("import '")}


def test_help_imports_nothing_heavy(process):
    modules = imported(process("--help", python=VERBOSE))
    assert "typer" in modules
    assert not modules & {"numpy", "pydantic", "rich"}


def test_run_imports_only_what_it_uses(process):
    modules = imported(process("run whip.yaml -f 145MHz -o a.csv", python=VERBOSE))
    assert "numpy" in modules
    assert not modules & {"matplotlib", "skrf", "rich.progress"}


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_console_without_unicode(process, whip, encoding):
    whip.write_text(whip.read_text().replace("Whip", "Штырь"), encoding="utf-8")
    done = process("run whip.yaml -f 145MHz", PYTHONIOENCODING=encoding)
    assert (done.returncode, done.stderr) == (0, b"")
    title, body = done.stdout.decode("ascii").split("\n", 1)
    assert title.startswith("\\u0428")
    assert "Peak gain" in body and "\\u" not in body


@pytest.mark.parametrize("line", ["run whip.yaml -f 145MHz", "--version"])
def test_closed_pipe_is_quiet(process, line):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        done = process(line, stdout=pipe)
    assert (done.returncode, done.stderr) == (1, b"")


def test_interrupt_is_quiet_and_writes_nothing(frill, whip, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(mom, "solve", interrupt)
    done = frill("run whip.yaml -o a.csv")
    assert (done.status, done.out, done.err) == (130, "", "")
    assert os.listdir() == [whip.name]


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.shows_progress = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "Solving" in text and "25%" in text:
            self.shows_progress.set()
        return super().write(text)


@pytest.mark.parametrize(("patience", "shown"), [(0, True), (3600, False)])
def test_progress_shows_only_on_long_work(monkeypatch, patience, shown):
    terminal = Terminal()
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", patience)
    with progress.ProgressBar() as bar:
        bar.begin("Solving")
        bar.advance(1, 4)
        if shown:
            assert terminal.shows_progress.wait(60)
    assert bool(terminal.getvalue()) == shown
