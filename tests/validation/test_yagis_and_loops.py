"""Yagis and loops against reference values, measurement and textbook results."""

import numpy as np
import pytest
from support import impedance, solve, table, wire_references, yagi

import mom

REFERENCES = wire_references()


@pytest.mark.parametrize("case", REFERENCES, ids=lambda case: case["name"])
def test_reference_impedance(case):
    result = mom.solve(mom.Problem.from_dict(case["problem"]))
    expected = complex(*case["impedance_ohm"])
    assert result.impedance[0, 0] == pytest.approx(expected, rel=case["tolerance"])
    if case["name"] in ("loop, small", "loop, tiny"):
        assert result.impedance[0, 0].real == pytest.approx(expected.real, rel=case["tolerance"], abs=0)
    assert result.power_balance[0] == pytest.approx(1, abs=0.003)


@pytest.mark.parametrize("row", table("nbs_yagis.csv"), ids=lambda row: row["boom"])
def test_nbs_gain(row):
    directors = [float(length) for length in row["directors"].split()]
    positions = [-0.2, *(float(row["director_spacing"]) * np.arange(len(directors) + 1))]
    result = solve(yagi(positions, [float(row["reflector"]), float(row["driver"]), *directors], 0.00425))
    over_dipole = result.peak_gain_dbi[0] - 2.15
    assert over_dipole == pytest.approx(float(row["measured_dBd"]), abs=0.5)
    assert over_dipole == pytest.approx(float(row["nec5_dBd"]), abs=0.15)
    assert result.power_balance[0] == pytest.approx(1, abs=0.003)


def test_balanis_yagi():
    result = solve(yagi([-0.25, *(0.34 * np.arange(14))], [0.5, 0.47, *[0.406] * 13], 0.003))
    assert result.peak_gain_dbi[0] == pytest.approx(14.64, abs=0.25)
    assert result.beamwidths[0] == pytest.approx([27.0, 28.0], abs=1.0)
    assert result.peak_direction[0] == pytest.approx([90, 0])


@pytest.mark.parametrize(("thickness", "directivity"), [(8, 3.344), (10, 3.412), (12, 3.442), (20, 3.476)])
def test_balanis_loop_directivity(thickness, directivity):
    antenna = mom.Loop(loop_radius=1 / (2 * np.pi), radius=np.exp(-thickness / 2))
    assert solve(antenna).pattern(0, 0).gain_dbi == pytest.approx(directivity, abs=0.06)


def test_half_loop_is_half_of_its_loop():
    keys = {"loop_radius": 0.2, "radius": 0.002}
    assert 2 * impedance(mom.HalfLoop(**keys), 1e-5) == pytest.approx(
        impedance(mom.Loop(**keys), 1e-5), rel=2e-5
    )


@pytest.mark.parametrize("frequency", [1e4, 1e5, 1e6])
@pytest.mark.parametrize("feed", ["coax", "gap"])
def test_one_metre_loop_keeps_its_closed_form(frequency, feed):
    size = 2 * np.pi * frequency / 299_792_458 * 0.5
    result = solve(mom.Loop(loop_radius=0.5, radius=0.005), frequency=frequency, feed=feed)
    assert result.impedance[0, 0].real == pytest.approx(376.7303 * np.pi / 6 * size**4, rel=0.005, abs=0)
    assert result.impedance[0, 0].imag == pytest.approx(376.7303 * size * (np.log(800) - 2), rel=0.005)
    assert result.power_balance[0] == pytest.approx(1, abs=0.003)
