"""Loads, lines, networks and several feeds, against circuit theory."""

import numpy as np
import pytest
from support import ONE_METRE, impedance, solve, wires

import mom

OMEGA = 2 * np.pi * ONE_METRE
DIPOLE = mom.Dipole(length=0.48, radius=0.001)
PAIR = wires([(0, 0, -0.24), (0, 0, 0.24)], [(0.2, 0, -0.22), (0.2, 0.1, 0.22)])
BOTH = [{"wire": 1}, {"wire": 2}]


@pytest.mark.parametrize(
    ("load", "added"),
    [
        (
            {"resistance": "1k", "inductance": "50 nH", "capacitance": "3 pF"},
            1e3 + 50e-9j * OMEGA + 1 / (3e-12j * OMEGA),
        ),
        ({"type": "parallel", "resistance": 200, "capacitance": 3e-12}, 1 / (1 / 200 + 3e-12j * OMEGA)),
        ({"impedance": "10-j25"}, 10 - 25j),
        ({"type": "coil", "inductance": 5e-8, "q": 80}, 5e-8 * OMEGA * (1j + 1 / 80)),
        ({"capacitance": 3e-12, "q": 500}, (1 / 500 - 1j) / (3e-12 * OMEGA)),
        (
            {"type": "trap", "inductance": 5e-8, "capacitance": 5e-12, "q": 100},
            1 / (1 / (5e-8 * OMEGA * (1j + 0.01)) + 5e-12j * OMEGA),
        ),
    ],
)
def test_a_load_at_the_feed_is_in_series(load, added):
    bare, result = impedance(DIPOLE, 1e-5), solve(DIPOLE, 1e-5, loads=[{"wire": "dipole", **load}])
    assert result.impedance[0, 0] == pytest.approx(bare + added, rel=2e-5)
    assert result.efficiency[0] == pytest.approx(bare.real / (bare + added).real, rel=1e-4)
    assert result.power_balance[0] == pytest.approx(1, abs=1e-4)


def test_a_load_terminates_a_port():
    z = solve(PAIR, 1e-5, feeds=[{"wire": 1}, {"wire": 2, "type": "gap"}]).z_matrix[0]
    loaded = impedance(PAIR, 1e-5, feed={"wire": 1}, loads=[{"wire": 2, "impedance": [30, 40]}])
    assert loaded == pytest.approx(z[0, 0] - z[0, 1] * z[1, 0] / (z[1, 1] + 30 + 40j), rel=3e-5)


@pytest.mark.parametrize("length", [0.1, 0.33, 7.0])
def test_a_lossy_line_transforms(length):
    line = {
        "from": "shack",
        "to": {"wire": "dipole"},
        "impedance": 50,
        "length": length,
        "velocity_factor": 0.66,
        "loss": 20,
    }
    result = solve(DIPOLE, 1e-5, feed={"node": "shack"}, lines=[line])
    load, slope = (
        impedance(DIPOLE, 1e-5, feed="gap"),
        np.tanh(length * (0.2 / 8.685889638 + 2j * np.pi / 0.66)),
    )
    assert result.impedance[0, 0] == pytest.approx(50 * (load + 50 * slope) / (50 + load * slope), rel=5e-5)
    assert result.power_balance[0] == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("end", "susceptance"), [("open", np.tan(0.2 * np.pi)), ("short", -1 / np.tan(0.2 * np.pi))]
)
def test_stubs(end, susceptance):
    stub = {"from": [0, 0, 0], "to": end, "impedance": 300, "length": 0.1}
    assert 1 / impedance(DIPOLE, 1e-5, lines=[stub]) == pytest.approx(
        1 / impedance(DIPOLE, 1e-5) + 1j * susceptance / 300, rel=3e-5
    )


@pytest.mark.parametrize("crossed", [False, True])
def test_a_half_wave_line_ties_two_elements(crossed):
    line = {"from": {"wire": 1}, "to": {"wire": 2}, "impedance": 300, "length": 0.5, "crossed": crossed}
    feeds = [{"wire": 1}, {"wire": 2, "type": "gap"}]
    volts = np.array([1, 1 if crossed else -1])
    expected = volts @ solve(PAIR, 1e-5, feeds=feeds).y_matrix[0] @ volts
    assert 1 / impedance(PAIR, 1e-5, feed={"wire": 1}, lines=[line]) == pytest.approx(expected, rel=5e-5)


def test_a_gyrating_network_inverts():
    network = {"from": "source", "to": [0, 0, 0], "y12": [0, 0.02]}
    found = impedance(DIPOLE, 1e-5, feed={"node": "source"}, networks=[network])
    assert found == pytest.approx(2500 / impedance(DIPOLE, 1e-5, feed="gap"), rel=3e-5)


def test_voltage_and_current_drives_follow_the_matrix():
    z = solve(PAIR, 1e-5, feeds=BOTH).z_matrix[0]
    result = solve(
        PAIR, 1e-5, feeds=[{"wire": 1, "voltage": 3}, {"wire": 2, "current": "20 mA", "phase": -90}]
    )
    assert (result.voltage[0, 0], result.current[0, 1]) == pytest.approx((3, -0.02j))
    assert result.voltage[0] == pytest.approx(z @ result.current[0], rel=3e-5)
    assert result.power_balance[0] == pytest.approx(1, abs=1e-3)


def test_mutual_impedance_of_thin_dipoles_tends_to_the_induced_emf_value():
    pair = wires([(0, 0, -0.25), (0, 0, 0.25)], [(0.5, 0, -0.25), (0.5, 0, 0.25)], radius=1e-10)
    assert solve(pair, feeds=BOTH).z_matrix[0, 0, 1] == pytest.approx(-12.5 - 29.9j, rel=0.04)


def test_a_tuned_loop_resonates_where_its_inductance_says():
    inductance = 4e-7 * np.pi * 0.5 * (np.log(8 * 0.5 / 0.01) - 2)
    resonance = 1 / (2 * np.pi * np.sqrt(inductance * 1e-8))
    antenna = mom.Loop(loop_radius=0.5, radius=0.01, capacitor="10 nF", material="copper")
    [found] = solve(antenna, frequency=resonance * np.linspace(0.98, 1.02, 41)).resonances()
    assert found.frequency == pytest.approx(resonance, rel=2e-3)
    assert found.resistance == pytest.approx(
        0.5 / 0.01 * np.sqrt(np.pi * resonance * 4e-7 * np.pi / 5.8e7), rel=0.01
    )


def test_insulation_slows_the_wave_as_a_sleeve_of_capacitance_does():
    def resonance(**keys):
        return (
            solve(mom.Dipole(length=10, radius=0.001, **keys), frequency=np.linspace(13.5e6, 15e6, 16))
            .resonances()[0]
            .frequency
        )

    slower = resonance(insulation={"permittivity": 3, "thickness": 0.001}) / resonance()
    assert 1 - slower == pytest.approx(2 / 3 * np.log(2) / (2 * (np.log(10 / 0.001) - 1.75)), rel=0.1)


def test_resistive_loading_is_a_poor_conductor():
    def line(**keys):
        return wires({"points": [(0, 0, -5), (0, 0, 5)], **keys}, radius=1e-4)

    keys = {"frequency": 1e7, "feed": {"wire": 1}}
    assert impedance(line(loading={"resistance": 3183.1}), **keys) == pytest.approx(
        impedance(line(material=1e4), **keys), rel=1e-3
    )
