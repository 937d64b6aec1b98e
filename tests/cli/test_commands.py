"""The commands and flags, which scripts rely on, and the smaller commands."""

from importlib import metadata

import pytest
from typer.main import get_command

from mom.cli.app import app
from mom.formats.starters import starter, starter_names
from mom.plots import FIGURES


def test_flags_are_pinned():
    flags = {
        name: {flag for parameter in command.params for flag in parameter.opts if flag.startswith("-")}
        for name, command in get_command(app).commands.items()
    }
    short = {"-o", "-f"}
    long = {
        "--output",
        "--figure",
        "--frequency",
        "--tolerance",
        "--reference",
        "--at",
        "--coax",
        "--direct",
        "--all-rows",
        "--json",
    }
    fields = "--output --point --line --plane --samples --component --frequency --power --voltage --breakdown"
    shared = {"--tolerance", "--all-rows", "--json"}
    measured = "--measured --cable --cable-impedance --velocity-factor --cable-loss"
    batch = "--output --vary --goal --seed --set --frequency --tolerance --reference --coax --json"
    batch += " --workers --scheduler --record --restart"
    assert flags == {
        "run": short | long | {"--set", *measured.split()},
        "fields": short | shared | {"--set", *fields.split()},
        "new": set(),
        "convert": {"--coax", "--set"},
        "study": short | {"--scatter", "--samples", "--all-rows", *batch.split()},
        "optimize": short | {"--solves", *batch.split()},
        "schema": set(),
    }


def test_help_names_every_figure(frill):
    text = frill("run --help").out
    assert all(name in text for name in FIGURES)


def test_no_arguments_show_the_help(frill):
    assert frill("").out == frill("--help").out != ""


def test_version(frill):
    done = frill("--version")
    assert (done.status, done.out) == (0, f"frillmom {metadata.version('frillmom')}\n")


@pytest.mark.parametrize("antenna", starter_names())
def test_new_prints_only_the_starter(frill, antenna):
    done = frill(f"new {antenna}")
    assert (done.status, done.out, done.err) == (0, starter(antenna), "")
    assert done.out.isascii(), "any console must be able to redirect it to a file"
