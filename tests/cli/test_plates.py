"""The commands on a whip that stands on a plate, and on a bare plate under a wave."""

import json
import re

import numpy as np
import pytest

from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.cli import main

WHIP = """\
frequency: 300 MHz
antenna: {type: monopole, height: 0.237, diameter: 4 mm, mount: {type: plate, size: [0.31, 0.26]}}
feed: {outer_diameter: 9 mm}
"""
BARE = """\
frequency: 300 MHz
incident: {theta: 0, phi: 0}
antenna: {type: wires, plates: [{corners: [[0, 0, 0], [0.31, 0, 0], [0.31, 0.26, 0], [0, 0.26, 0]]}]}
"""


def run(tmp_path, text, command, *options):
    (path := tmp_path / "plate.yaml").write_text(text)
    assert main([command, str(path), *map(str, options)]) == 0


def test_a_plate_leaves_no_breakdown_power_and_lies_within_the_map(tmp_path, capsys):
    run(tmp_path, WHIP, "fields", "--samples", 4, "--json")
    found = json.loads(capsys.readouterr().out)
    assert found["unrated"] == ["edges of the plates"]
    assert found["aperture"]["breakdown_power_w"] is None
    x, y, _ = np.array(found["position_m"]).T
    assert (x.min(), x.max(), np.abs(y).max()) == pytest.approx((-0.31, 0.31, 0))


def test_a_bare_plate_shows_its_surface_current(tmp_path, capsys):
    run(tmp_path, BARE, "run", "--figure", "currents", "-o", picture := tmp_path / "currents.svg")
    assert "1 sheet of 310 x 260 mm" in capsys.readouterr().out
    texts = set(re.findall("<!-- (.*?) -->", picture.read_text()))
    assert {"Surface current, 300 MHz", "A/m, peak"} <= texts
    assert "Magnitude (mA)" not in texts


def test_the_json_of_a_large_plate_has_the_current_of_physical_optics(tmp_path, capsys):
    run(tmp_path, BARE.replace("300 MHz", "1900 MHz"), "run", "--json")
    patches = json.loads(capsys.readouterr().out)["surface_currents"]
    assert {patch["name"] for patch in patches} == {"plate 1"}
    places = np.vstack([np.reshape(patch["position_m"], (-1, 3)) for patch in patches])
    currents = np.vstack([np.reshape(patch["current_a_per_m"], (-1, 3, 2)) for patch in patches]) @ [1, 1j]
    is_inner = (np.abs(places[:, :2] / [0.31, 0.26] - 0.5) < 0.4).all(axis=1)
    assert currents[is_inner, 0].mean() == pytest.approx(2 / FREE_SPACE_IMPEDANCE, rel=0.15)
