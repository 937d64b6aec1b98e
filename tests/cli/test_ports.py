"""`frill run` on slots, which have no wires and may have several ports."""

import json
from pathlib import Path

import numpy as np
import pytest
import skrf

import mom
from mom.plots import figure

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def slots(count):
    """Write slots.yaml, an unevenly spaced row, and return its result."""
    positions = [[60 * n + 5 * n * n, 0] for n in range(count)]
    Path("slots.yaml").write_text(
        "units: mm\nfrequency: [2.2 GHz, 2 GHz]\nreference_impedance: 75\n"
        f"antenna: {{type: slot, inner_radius: 10, outer_radius: 23, positions: {positions}}}\n"
    )
    return mom.solve(mom.load("slots.yaml"))


@pytest.mark.parametrize("count", [1, 2, 5])
def test_touchstone_and_json_hold_the_matrices(frill, count):
    result = slots(count)
    document = json.loads(frill(f"run slots.yaml --json -o a.s{count}p -o a.csv").out)
    network = skrf.Network(f"a.s{count}p")
    assert network.z == pytest.approx(result.z_matrix[::-1], rel=1e-9)
    assert np.array(document["s_matrix"]) @ [1, 1j] == pytest.approx(network.s[::-1])
    assert np.array(document["z_matrix_ohm"]) @ [1, 1j] == pytest.approx(result.z_matrix)
    assert document["currents"] == []
    assert len(Path("a.csv").read_text().splitlines()) == 1 + 2 * count


def test_touchstone_of_the_wrong_size_is_refused(frill):
    slots(3)
    done = frill("run slots.yaml -o a.s2p")
    assert (done.status, done.err) == (
        2,
        "error: cannot write a.s2p: the antenna has 3 ports; end the name in .s3p\n",
    )


@pytest.mark.parametrize("count", [3, 7])
def test_table_gives_the_coupling(frill, count):
    levels = 20 * np.log10(np.abs(slots(count).s_matrix()[1]))
    lines = [line.split() for line in frill("run slots.yaml --at 2GHz").out.splitlines()]
    (sweep,) = [cells for cells in lines if cells[:1] == ["2.000"]]
    (port,) = [cells for cells in lines if cells[:2] == ["slot", "2"]]
    assert sweep[4] == f"{levels[1, 0]:.1f}"
    row = [f"{level:z.1f}" for level in levels[1]]
    assert port[5:] == (row if count == 3 else [row[1], row[0], "slot", "1"])


def test_coupling_figure_shows_the_s_matrix(whip):
    result = slots(3)
    levels = 20 * np.log10(np.abs(result.s_matrix()))
    curves, cells = figure(result, "coupling", at=2e9).axes
    assert curves.get_lines()[2].get_ydata() == pytest.approx(levels[::-1, 2, 0])
    assert np.asarray(cells.get_images()[0].get_array()) == pytest.approx(levels[1])


@pytest.mark.long
@pytest.mark.parametrize("count", [1, 2])
def test_all_figures_of_slots(frill, count):
    slots(count)
    assert frill("run slots.yaml --figure all -o a.svg").status == 0
    assert Path("a-currents.svg").exists()
    assert Path("a-coupling.svg").exists() == (count > 1)
