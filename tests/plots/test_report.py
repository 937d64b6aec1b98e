"""The HTML report and the notebook's table."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import ROOT

import mom

HOSTILE = """\
name: "</title><script>alert(1)</script> $x$"
notes: ["<img src=x>"]
frequency: [140 MHz, 150 MHz]
antenna: {type: wires, radius: 1 mm, wires: [{name: "</script>", from: [0, 0, 0], to: [0, 0, 1]}]}
feeds: [{name: "<script>", at: [0, 0, 0.3]}, {name: "=1+1", at: [0, 0, 0.7]}]
"""


def test_names_stay_text(frill, whip):
    whip.write_text(HOSTILE)
    assert frill("run whip.yaml -o r.html -o r.csv").status == 0
    page, cell = Path("r.html").read_text("utf-8"), mom.solve(mom.load(whip))._repr_html_()
    assert (page.count("<script"), page.count("</script>"), cell.count("<script")) == (2, 2, 0)
    for text in (page, cell):
        assert "&lt;script&gt;alert(1)" in text
        assert "<li>Warning: &lt;img src=x&gt;</li>" in text
        assert "<td>=1+1</td>" in text
    assert ",'=1+1," in Path("r.csv").read_text()


@pytest.mark.long
@pytest.mark.parametrize("name", ["yagi_over_ground", "slot_array", "slot_on_cone", "magnetic_loop"])
def test_page_stands_alone(frill, name):
    assert frill(f"run {ROOT}/configs/{name}.yaml -o r.html").status == 0
    page = Path("r.html").read_text("utf-8")
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    assert page.count("<img") >= 8
    assert "NaN" not in re.sub(r"base64,\S+", "", page)


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
def test_browser_draws_both_views(frill, tmp_path):
    frill("run whip.yaml -o r.html")
    flags = [
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        f"--user-data-dir={tmp_path}/profile",
    ]
    command = ["chromium", *flags, "--enable-logging=stderr", "--dump-dom", (tmp_path / "r.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=100)
    assert len(re.findall(r'<canvas [^>]*width="\d+"', shown.stdout)) == 2
    assert ":CONSOLE" not in shown.stderr
