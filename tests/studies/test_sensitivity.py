import json

import pytest
from typer.testing import CliRunner

import mom
from mom.cli.app import app
from mom.formats.reading import open_template
from mom.studies.cases import Job
from mom.studies.dimensions import main_dimensions

DIPOLE = """
name: <b>dipole</b>
units: in
frequency: {start: 140 MHz, stop: 150 MHz, points: 11}
antenna: {type: dipole, length: 38.3, diameter: 0.1}
loads: [{at: [0, 0, 0], inductance: 20 nH}]
"""
VEE = """
frequency: 14 MHz
antenna:
  type: wires
  radius: 0.001
  wires: [{from: [0, -4.6, 3], to: [0, 0, 5]}, {from: [0, 0, 5], to: [0, 4.6, 3]}]
feed: {at: [0, 0, 5]}
"""


def written(folder, text, name="antenna.yaml"):
    (path := folder / name).write_text(text)
    return path


def test_a_millimetre_and_a_per_cent_do_what_a_new_solve_shows(tmp_path):
    found = mom.sensitivity(path := written(tmp_path, DIPOLE))
    effects = {one.name: one for one in found.effects}
    length, coil = effects["antenna.length"], effects["loads.1.inductance"]
    assert (found.frequency, length.unit, length.step, coil.step) == (145e6, "in", "1 mm", "1 %")
    longer = mom.solve(mom.load(path, parameters={"antenna.length": 38.3 + 1 / 25.4}), frequency=145e6)
    change = longer.impedance[0, 0].imag - found.figures["reactance_ohm"]
    assert length.changes["reactance_ohm"] == pytest.approx(change, rel=5e-3)
    assert coil.changes["reactance_ohm"] == pytest.approx(0.01 * 6.28319 * 145e6 * 20e-9, rel=1e-4)
    assert "<b>&lt;b&gt;dipole" in found._repr_html_()


def test_the_command_lists_free_ends_but_no_joint(tmp_path):
    path = str(written(tmp_path, VEE))
    effects = json.loads(CliRunner().invoke(app, ["sensitivity", path, "--json"]).stdout)["effects"]
    ends = [f"antenna.wires.{end}.{axis}" for end in ("1.from", "2.to") for axis in (2, 3)]
    assert [one["name"] for one in effects] == [*ends, "antenna.radius"]
    assert effects[0]["changes"]["reactance_ohm"] == pytest.approx(
        -effects[2]["changes"]["reactance_ohm"], rel=1e-3
    )
    table = CliRunner().invoke(app, ["sensitivity", path, "--vary", "antenna.radius"]).stdout
    assert table.count("adjoint") == 1
    with pytest.raises(mom.ProblemError, match=r"antenna.yaml: antenna.wires.1.to.3 is left out"):
        mom.sensitivity(path, vary=["antenna.wires.1.to.3"])


def test_a_deck_without_symbols_gets_its_dimensions(tmp_path):
    deck = "CE\nGW 1 11 0 0 -0.24 0 0 0.24 0.001\nGE 0\nEX 0 1 6 0 1 0\nFR 0 1 0 0 300\nEN\n"
    effects = mom.sensitivity(written(tmp_path, deck, "dipole.nec")).effects
    assert [one.changes["reactance_ohm"] > 0 for one in effects[:2]] == [False, True]


def test_a_box_keeps_the_dimensions_that_leave_its_wire_on_it(tmp_path):
    (path := tmp_path / "roof.yaml").write_text(
        "frequency: 300 MHz\nfeed: {wire: 1, at: start}\nantenna:\n  type: wires\n  radius: 1 mm\n"
        "  wires: [{from: [0, 0, 0.4], to: [0, 0, 0.64]}]\n"
        "  plates: [{box: {centre: [0.03, 0, 0.3], size: [0.31, 0.17, 0.2]}}]\n"
    )
    names = {one.name.removeprefix("antenna.") for one in main_dimensions(Job(open_template(path)))}
    assert names == {
        "radius",
        "wires.1.to.3",
        *(f"plates.1.box.{key}" for key in ("centre.1", "size.1", "size.2")),
    }
