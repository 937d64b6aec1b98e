"""The commands, files and snippets of the manual work as printed."""

import re
import shlex
import shutil
from pathlib import Path

import jsonschema
import pytest
import yaml
from support import ROOT, read_yaml

from mom.cli import main
from mom.formats.starters import starter
from mom.problem.schema import json_schema

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# These set up or time the project itself. .ci/run runs the make targets.
SET_UP = ("make ", "python -m pip ", "python benchmarks/")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_page(page, tmp_path, monkeypatch, capsys):
    """A YAML block that starts with `# NAME.yaml` is saved, and a `text` block after a command is its output."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "configs", "configs")
    Path("yagi.yaml").write_text(starter("yagi"))
    text, names, printed = page.read_text("utf-8"), {}, None
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if kind == "yaml":
            read_yaml(block, page.name)
            jsonschema.validate(yaml.safe_load(block), json_schema())
            if named := re.match(r"# (\w+\.yaml)", block):
                Path(named[1]).write_text(block)
        elif kind == "python":
            exec(block, names)
        elif kind == "text" and printed:
            assert block in printed
        printed = None
        for line in block.splitlines() if kind == "sh" else ():
            if not line.startswith(SET_UP):
                command, _, target = line.partition(" > ")
                program, *arguments = shlex.split(command, comments=True)
                assert (program, main(arguments)) == ("frill", 0), line
                printed = capsys.readouterr().out
                if target:
                    Path(target).write_text(printed)
    for link, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / (link or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
