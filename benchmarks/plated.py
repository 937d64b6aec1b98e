"""Antennas on plates and boxes, drawn from a seed. The wavelength is one metre."""

import numpy as np
from scipy.spatial.transform import Rotation

import mom

FREQUENCY = 299_792_458.0


def _wire(*points):
    return {"points": [list(map(float, point)) for point in points]}


def _sheet(corners):
    return {"corners": np.asarray(corners, float).tolist()}


def _rectangle(random):
    """In the plane z = 0, round the origin."""
    (left, near), (right, far) = -random.uniform(0.04, 0.35, 2), random.uniform(0.04, 0.35, 2)
    return np.array([[left, near, 0], [right, near, 0], [right, far, 0], [left, far, 0]])


def _whip(random):
    lean = random.uniform(-0.1, 0.1, 2) * (random.uniform() < 0.4)
    return _wire((0, 0, 0), (*lean, random.uniform(0.2, 0.27)))


def whip_on_box(random):
    size = np.exp(random.uniform(np.log([0.06, 0.06, 0.01]), np.log([0.6, 0.6, 0.5])))
    centre = [*(random.uniform(-0.4, 0.4, 2) * size[:2]), -size[2] / 2]
    return [_whip(random)], [{"box": {"centre": centre, "size": size.tolist()}}]


def whip_on_polygon(random):
    """Of three to eight corners, and often not convex."""
    count = int(random.integers(3, 9))
    angles = 2 * np.pi * (np.arange(count) + random.uniform(-0.2, 0.2, count)) / count
    corners = random.uniform(0.12, 0.4, count)[:, None] * np.stack(
        [np.cos(angles), np.sin(angles), 0 * angles], 1
    )
    return [_whip(random)], [_sheet(corners)]


def inverted_l(random):
    height = random.uniform(0.03, 0.1)
    arm = (0.25 - height) * np.array([np.cos(angle := random.uniform(0, np.pi)), np.sin(angle)])
    return [_wire((0, 0, 0), (0, 0, height), (*arm, height))], [_sheet(_rectangle(random))]


def whip_and_wall(random):
    base, height = _rectangle(random), random.uniform(0.05, 0.3)
    x, (near, far) = base[1, 0] * random.choice([0.7, 1]), base[1:3, 1] * random.choice([0.6, 1])
    wall = [[x, near, 0], [x, far, 0], [x, far, height], [x, near, height]]
    return [_wire((0, 0, 0), (0, 0, random.uniform(0.2, 0.27)))], [_sheet(base), _sheet(wall)]


def two_whips(random):
    base = _rectangle(random)
    x, y, _ = base[2] * random.uniform(0.4, 0.85, 3)
    wires = [_wire((0, 0, 0), (0, 0, 0.24)), _wire((x, y, 0), (x, y, random.uniform(0.2, 0.27)))]
    return wires, [_sheet(base)]


def dipole_in_corner(random):
    half, side, height = random.uniform(0.5, 1.4), random.uniform(0.3, 0.7), random.uniform(0.25, 0.4)
    apex = -random.uniform(0.2, 0.4)
    tips = [(apex + side * np.cos(half), sign * side * np.sin(half)) for sign in (1, -1)]
    wings = [_sheet([(apex, 0, -height), (*tip, -height), (*tip, height), (apex, 0, height)]) for tip in tips]
    return [_wire((0, 0, -0.235), (0, 0, 0.235))], wings


def yagi_over_boom(random):
    width, gap = random.uniform(0.015, 0.04), np.exp(random.uniform(np.log(0.005), np.log(0.04)))
    places, lengths = (0, -random.uniform(0.12, 0.25), random.uniform(0.1, 0.2)), (0.47, 0.5, 0.445)
    wires = [
        _wire((x, -length / 2, 0), (x, length / 2, 0)) for x, length in zip(places, lengths, strict=True)
    ]
    centre = [(places[1] + places[2]) / 2, 0, -gap - width / 2]
    return wires, [{"box": {"centre": centre, "size": [places[2] - places[1] + 0.06, width, width]}}]


def dipole_past_an_edge(random):
    """A sheet at any slant, whose nearest edge passes one arm closely."""
    gap, along = np.exp(random.uniform(np.log(0.005), np.log(0.05))), random.uniform(0.05, 0.22)
    turn = Rotation.from_euler("x", random.uniform(-1.2, 1.2))
    corners = _rectangle(random)
    corners[:, 0] -= corners[0, 0]
    return [_wire((0, 0, -0.235), (0, 0, 0.235))], [_sheet(turn.apply(corners) + np.array([gap, 0, along]))]


def air_patch(random):
    """Near its resonance, on a probe."""
    height, width = np.exp(random.uniform(np.log(0.012), np.log(0.05))), random.uniform(0.15, 0.3)
    half, (x, y) = 0.25 - 0.75 * height, random.uniform([0.05, -0.05], [0.13, 0.05])
    corners = np.array([[-half, -width], [half, -width], [half, width], [-half, width]]) - (x, y)
    return [_wire((0, 0, 0), (0, 0, height))], [_sheet(np.column_stack([corners, [height] * 4]))]


def planar_inverted_f(random):
    """A strip shorts a part of the near edge."""
    height, width, short = random.uniform([0.015, 0.06, 0.2], [0.04, 0.12, 0.8])
    near, left = -random.uniform(0.015, 0.04), -width * random.uniform(0.3, 0.7)
    far, right, end = near + 0.25 - height - width * (1 - short), left + width, left + width * short
    top = [[near, left, height], [far, left, height], [far, right, height], [near, right, height]]
    strip = [[near, left, 0], [near, end, 0], [near, end, height], [near, left, height]]
    return [_wire((0, 0, 0), (0, 0, height))], [_sheet(top), _sheet(strip)]


ON_THE_GROUND = air_patch, planar_inverted_f
FAMILIES = (
    whip_on_box,
    whip_on_polygon,
    inverted_l,
    whip_and_wall,
    two_whips,
    dipole_in_corner,
    yagi_over_boom,
    dipole_past_an_edge,
    *ON_THE_GROUND,
)


def antenna(number, seed):
    """The families take turns."""
    random, family = np.random.default_rng([seed, number]), FAMILIES[number % len(FAMILIES)]
    wires, plates = family(random)
    radius = float(np.exp(random.uniform(np.log(2e-4), np.log(2e-3))))
    return mom.Problem(
        name=family.__name__,
        antenna={"type": "wires", "radius": radius, "wires": wires, "plates": plates},
        feed={"at": [0, 0, 0], "type": str(random.choice(["coax", "gap"]))},
        frequency=FREQUENCY,
        ground="perfect" if family in ON_THE_GROUND else "none",
    )
