"""Wires on plates and boxes, against finite elements, bodies of revolution, images and conservation laws."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import ONE_METRE, table

import mom
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.solver.plates import absorbers, fill, mesh

BOXES = [row for row in table("plates.csv") if row["body"] == "box"]
WHIP = {"type": "monopole", "height": 0.243, "radius": 0.0011}


def solve(antenna, frequency=ONE_METRE, tolerance=None, **keys):
    return mom.solve(mom.Problem(antenna=antenna, frequency=frequency, **keys), tolerance=tolerance)


def wires(paths, *outlines, radius=0.0011):
    plates = [{"corners": np.asarray(corners, float).tolist()} for corners in outlines]
    lines = [{"points": np.asarray(path, float).tolist()} for path in paths]
    return {"type": "wires", "radius": radius, "wires": lines, "plates": plates}


def rectangle(left, right, near, far, z=0.0):
    return [[left, near, z], [right, near, z], [right, far, z], [left, far, z]]


def polygon(sides, radius, z=0.0):
    """With the area of a circle of that radius."""
    angles = 2 * np.pi * np.arange(sides) / sides
    radius *= np.sqrt(angles[1] / np.sin(angles[1]))
    return np.stack([radius * np.cos(angles), radius * np.sin(angles), z + 0 * angles], axis=1)


def change(one, other):
    return abs(one.impedance[0, 0] / other.impedance[0, 0] - 1)


@pytest.fixture(scope="module")
def on_sheet():
    return solve(WHIP | {"mount": {"type": "plate", "size": [0.57, 0.43], "at": [0.06, -0.03]}})


@pytest.mark.parametrize(("tolerance", "bound"), [(None, 1e-2), (1e-3, 5e-3)])
@pytest.mark.parametrize("row", BOXES, ids=lambda row: "-".join(row[f"size_{axis}"] for axis in "xyz"))
def test_a_rod_on_a_box_has_the_admittance_of_finite_elements(row, tolerance, bound):
    mount = {
        "type": "box",
        "size": [float(row[f"size_{axis}"]) for axis in "xyz"],
        "at": [float(row["at_x"]), 0],
    }
    rod = {
        "type": "monopole",
        "height": float(row["h"]),
        "radius": float(row["a"]),
        "tip": "flat",
        "mount": mount,
    }
    result = solve(rod, tolerance=tolerance, feed={"outer_radius": float(row["b"])})
    error = abs(1e3 * result.admittance[0, 0] / complex(float(row["G_mS"]), float(row["B_mS"])) - 1)
    assert error < min(bound, 3 * result.error[0] + float(row["rel_error"]))
    assert result.error[0] <= result.problem.solver.tolerance
    assert result.power_balance[0] == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("feed", [{}, {"aperture": "modal"}])
def test_a_polygon_tends_to_the_disc_of_its_area(feed):
    disc, errors = solve(WHIP | {"mount": {"type": "disc", "radius": 0.29}}, feed=feed), []
    for sides in (5, 11):
        sheet = solve(
            wires([[(0, 0, 0), (0, 0, 0.243)]], polygon(sides, 0.29)), feed={"at": (0, 0, 0)} | feed
        )
        errors.append(change(sheet, disc))
    assert errors[1] < min(errors[0] / 5, 2.5e-3)
    assert sheet.peak_gain_dbi[0] == pytest.approx(disc.peak_gain_dbi[0], abs=0.03)


def test_a_growing_plate_tends_to_the_perfect_plane(on_sheet):
    plane = solve(WHIP)
    errors = [
        change(solve(WHIP | {"mount": {"type": "plate", "size": [side] * 2}}), plane) for side in (1.3, 3.1)
    ]
    assert errors[1] < min(errors[0] / 2, 0.035)
    assert errors[0] < change(on_sheet, plane) / 2


@pytest.mark.parametrize("share", [0.21, 0.67])
def test_the_rings_round_a_foot_leave_no_trace(on_sheet, share, monkeypatch):
    monkeypatch.setattr(mesh, "RING_SHARE", share)
    moved = mom.solve(on_sheet.problem)
    assert 0 < change(moved, on_sheet) < min(moved.error[0], on_sheet.error[0])


def test_a_plate_in_unlike_pieces_is_the_whole_one(on_sheet):
    """One seam runs through the foot, and the sides along the others do not match."""
    left, right, near, far = -0.345, 0.225, -0.185, 0.245
    pieces = (
        (left, 0, near, 0.11),
        (left, -0.13, 0.11, far),
        (-0.13, right, 0.11, far),
        (0, right, near, 0.11),
    )
    antenna = wires([[(0, 0, 0), (0, 0, 0.243)]], *(rectangle(*piece) for piece in pieces))
    whole, parted = (
        solve(one, feed={"at": (0, 0, 0.02), "type": "gap"}) for one in (on_sheet.problem.antenna, antenna)
    )
    assert parted._solutions[0].plate_basis.jumps.nnz
    assert change(parted, whole) < parted.error[0] + parted.model_error[0] + whole.error[0]


def test_a_turned_and_scaled_antenna_has_the_same_impedance(on_sheet):
    turn = 3.7 * Rotation.random(random_state=5).as_matrix()
    path, corners = (
        np.array(part) @ turn.T
        for part in ([(0, 0, 0), (0, 0, 0.243)], rectangle(-0.345, 0.225, -0.185, 0.245))
    )
    turned = solve(wires([path[::-1]], corners, radius=3.7 * 0.0011), ONE_METRE / 3.7, feed={"at": (0, 0, 0)})
    assert change(turned, on_sheet) < 1e-4


def test_a_wall_on_the_ground_is_half_of_a_plate_in_free_space():
    def wall(low):
        return [[-0.21, -0.3, low], [-0.21, 0.26, low], [-0.21, 0.26, 0.33], [-0.21, -0.3, 0.33]]

    half = solve(wires([[(0, 0, 0), (0, 0, 0.243)]], wall(0)), ground="perfect", feed={"at": (0, 0, 0)})
    whole = solve(wires([[(0, 0, -0.243), (0, 0, 0.243)]], wall(-0.33)), feed={"at": (0, 0, 0)})
    assert 2 * half.impedance[0, 0] == pytest.approx(
        whole.impedance[0, 0], rel=2 * half.error[0] + whole.error[0]
    )
    assert half.power_balance[0] == pytest.approx(1, abs=1e-3)


def test_a_box_at_its_interior_resonance_has_no_field_inside(monkeypatch):
    sides = np.array([0.47, 0.53, 0.31])
    antenna = WHIP | {"mount": {"type": "box", "size": sides.tolist(), "at": [0.09, 0.05]}}
    hertz, inside = ONE_METRE / 2 * np.hypot(*1 / sides[:2]), [(-0.09, -0.05, -0.15), (0.02, 0.06, -0.1)]
    damped = solve(antenna, hertz)
    assert damped._solutions[0].plate_basis.absorbers.count
    outside = np.abs(damped.near_field([(0.2, -0.05, -0.1)]).e).max()
    assert np.abs(damped.near_field(inside).e).max() < 0.02 * outside
    assert damped.power_balance[0] == pytest.approx(1, abs=1e-3)
    monkeypatch.setattr(absorbers, "_FROM", np.inf)
    bare = solve(antenna, hertz)
    assert np.abs(bare.near_field(inside).e).max() > 10 * np.abs(damped.near_field(inside).e).max()
    assert change(bare, damped) < damped.error[0]


def test_the_fields_on_either_side_of_a_sheet_give_its_current(on_sheet):
    patch = max(on_sheet.surface_currents(), key=lambda one: np.ptp(one.corners))
    row, column = np.array(patch.position.shape[:2]) // 2
    point, current = patch.position[row, column], patch.current[row, column]
    fields = on_sheet.near_field([np.add(point, (0, 0, lift)) for lift in (1e-4, -1e-4, 0)])
    assert np.cross((0, 0, 1), fields.h[0] - fields.h[1]) == pytest.approx(
        current, abs=3e-3 * np.abs(current).max()
    )
    assert np.abs(fields.e[0, :2]).max() < 0.05 * FREE_SPACE_IMPEDANCE * np.abs(current).max()
    assert np.isnan(fields.e[2]).all()


def test_a_sweep_has_what_each_frequency_gives_alone(on_sheet):
    sweep = mom.solve(on_sheet.problem, frequency=ONE_METRE * np.linspace(0.8, 1, 33))
    alone = mom.solve(on_sheet.problem, frequency=sweep.frequency[11])
    assert sweep.impedance[11] == pytest.approx(alone.impedance[0], rel=sweep.error[11] + alone.error[0])
    assert sweep.peak_gain_dbi[11] == pytest.approx(alone.peak_gain_dbi[0], abs=0.02)


def test_a_mounted_whip_receives_as_it_sends(on_sheet):
    result = solve(on_sheet.problem.antenna, feed={}, incident={"theta": 113, "phi": 37})
    assert result.open_circuit_voltage[0, 0] == pytest.approx(
        result.effective_length(113, 37)[0, 0], rel=1e-3
    )


def test_a_large_plate_has_the_cross_section_of_physical_optics_and_obeys_the_optical_theorem():
    plate = {"type": "wires", "plates": [{"corners": rectangle(-1.4, 1.4, -1.3, 1.3)}]}
    result = solve(plate, incident={"theta": 0, "phi": 0})
    assert result.backscatter[0] == pytest.approx(4 * np.pi * (2.8 * 2.6) ** 2, rel=0.06)
    cosines, weights = np.polynomial.legendre.leggauss(24)
    sigma = result.cross_section(np.degrees(np.arccos(cosines))[:, None], np.arange(48) * 7.5)
    taken = sum(
        (patch.current[..., 0].real * _areas(patch.corners)).sum() for patch in result.surface_currents()
    )
    assert weights @ sigma.mean(axis=1) / 2 == pytest.approx(FREE_SPACE_IMPEDANCE * taken, rel=0.01)


def _areas(corners):
    return (
        np.linalg.norm(
            np.cross(corners[1:, 1:] - corners[:-1, :-1], corners[1:, :-1] - corners[:-1, 1:]), axis=2
        )
        / 2
    )


def test_a_lossy_plate_takes_what_a_lossy_disc_does():
    sheet = solve(wires([[(0, 0, 0), (0, 0, 0.243)]], polygon(9, 0.29)), feed={"at": (0, 0, 0)}, material=3e4)
    disc = solve(WHIP | {"mount": {"type": "disc", "radius": 0.29}}, material=3e4)
    found, expected = (
        next(entry.power for entry in one.power_budget(power=1) if entry.name == name)
        for one, name in ((sheet, "plate 1"), (disc, "body"))
    )
    assert found == pytest.approx(expected, rel=0.03)
    assert sheet.power_balance[0] == pytest.approx(1, abs=1e-4)


def test_a_small_half_loop_on_a_plate_keeps_its_inductance_at_any_low_frequency():
    antenna = {"type": "half_loop", "loop_radius": 0.047, "radius": 0.0011}
    mount = {"type": "plate", "size": [0.33, 0.27], "at": [0.047, 0]}
    plane, *plates = (
        solve(one, hertz).impedance[0, 0].imag / hertz
        for one, hertz in (
            (antenna, 3e6),
            (antenna | {"mount": mount}, 3e6),
            (antenna | {"mount": mount}, 3e4),
        )
    )
    assert plates[0] == pytest.approx(plates[1], rel=1e-3)
    assert 1 < plates[0] / plane < 1.03


def test_a_bow_tie_balances_its_power_and_doubts_its_joints():
    wings = [[(side * 0.011, 0, 0), (side * 0.18, 0.09, 0), (side * 0.18, -0.11, 0)] for side in (1, -1)]
    result = solve(wires([[(-0.011, 0, 0), (0.011, 0, 0)]], *wings), feed={"wire": 1, "type": "gap"})
    assert [foot.normal for foot in result._structure.wiring.feet] == [None, None]
    assert result.power_balance[0] == pytest.approx(1, abs=1e-4)
    assert result.model_error[0] > 1e-3


def test_the_model_error_covers_a_wire_close_over_a_plate():
    """Over a ground the harmonics follow the crowding, which a large plate lacks."""
    path, feed = (
        [(-0.06, 0, 0), (-0.06, 0, 0.007), (0.06, 0, 0.007), (0.06, 0, 0)],
        {"at": (0, 0, 0.007), "type": "gap"},
    )
    plate = solve(wires([path], rectangle(-0.12, 0.12, -0.06, 0.06)), 3e7, feed=feed)
    ground = solve(wires([path]) | {"plates": []}, 3e7, feed=feed, ground="perfect")
    assert change(plate, ground) < 3 * (plate.error[0] + plate.model_error[0])
    assert plate.model_error[0] > ground.model_error[0]


@pytest.mark.long
def test_a_thin_patch_keeps_its_estimate_and_resonates_where_the_cavity_model_says():
    """Its Q, and the image that nearly cancels it, magnify every error of the fill."""
    length, width, height = 0.486, 0.54, 0.006
    outline = rectangle(-length / 2, length / 2, -width / 2, width / 2, height)
    antenna = wires([[(0.05, 0, 0), (0.05, 0, height)]], outline, radius=5e-4)
    # Hammerstad's extension of an open end, for air.
    extension = 0.412 * height * (1.3 / 0.742) * (width / height + 0.264) / (width / height + 0.8)
    band = ONE_METRE / 2 / (length + 2 * extension) * np.array([0.97, 0.98, 0.99, 1.0, 1.01])
    keys = {"ground": "perfect", "feed": {"at": (0.05, 0, 0)}}
    usual, fine = solve(antenna, band, **keys), solve(antenna, band[3], 2e-3, **keys)
    assert usual.impedance[:, 0].real.argmax() in (1, 2, 3)
    assert usual.impedance[3] == pytest.approx(fine.impedance[0], rel=usual.error[3] + fine.error[0])


def test_a_boom_does_not_slip_between_the_testing_points_of_a_wire(monkeypatch):
    lines = [[(x, -half, 0), (x, half, 0)] for x, half in ((0, 0.236), (0.17, 0.224))]
    boom = {"box": {"centre": [0.085, 0.013, -0.024], "size": [0.23, 0.025, 0.025]}}
    antenna = wires(lines, radius=0.003) | {"plates": [boom]}
    usual = solve(antenna, feed={"wire": 1})
    assert np.bincount(usual._solutions[0].basis.spans.conductor)[1] > 1, "the director is cut over the boom"
    monkeypatch.setattr(fill, "_SPARE_POINTS", 90)
    assert change(usual, solve(antenna, feed={"wire": 1})) < usual.error[0] / 10


def test_a_slot_in_a_sheet_is_the_complement_of_a_strip():
    """Booker's relation, near resonance. The current is singular in the slot's corners."""
    half, gap = 0.232, 0.006
    sheets = (-0.6, 0.6, gap, 0.7), (-0.6, 0.6, -0.7, -gap), (-0.6, -half, -gap, gap), (half, 0.6, -gap, gap)
    antenna = wires([[(0, -gap, 0), (0, gap, 0)]], *(rectangle(*sheet) for sheet in sheets), radius=0.002)
    slot = solve(antenna, feed={"wire": 1, "type": "gap"}, tolerance=2e-2)
    strip = solve({"type": "dipole", "length": 2 * half, "radius": gap / 2}, feed="gap")
    assert slot.error[0] <= 2e-2
    assert slot.admittance[0, 0].real == pytest.approx(
        4 * strip.impedance[0, 0].real / FREE_SPACE_IMPEDANCE**2, rel=0.15
    )


def test_a_low_top_hat_is_the_body_of_revolution():
    hat = solve(
        wires([[(0, 0, 0), (0, 0, 0.011)]], polygon(13, 0.147, 0.011)),
        ground="perfect",
        feed={"at": (0, 0, 0)},
    )
    outlines = [[0.0011, 0], [0.0011, 0.011]], [[0, 0.011], [0.147, 0.011]]
    assert change(hat, solve({"type": "body", "outlines": outlines}, ground="perfect")) < 1e-3


def test_a_skirt_of_facets_is_the_cone():
    top, hem = polygon(11, 0.043), polygon(11, 0.19, -0.22)
    facets = [[top[n], top[n - 1], hem[n - 1], hem[n]] for n in range(11)]
    skirt = solve(wires([[(0, 0, 0), (0, 0, 0.243)]], top, *facets), feed={"at": (0, 0, 0)})
    outlines = [[0.0011, 0], [0.0011, 0.243]], [[0, 0], [0.043, 0], [0.19, -0.22]]
    cone = solve({"type": "body", "outlines": outlines})
    assert change(skirt, cone) < 2e-3
    assert skirt.peak_gain_dbi[0] == pytest.approx(cone.peak_gain_dbi[0], abs=0.01)
