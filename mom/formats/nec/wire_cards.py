"""Runs of segments as geometry cards."""

from __future__ import annotations

import math

import numpy as np

from mom.formats.nec.meshing import Run


def card_text(name: str, *fields: float) -> str:
    return " ".join([name, *(f"{field + 0:.10g}" for field in fields)])


def geometry_cards(tag: int, run: Run) -> list[str]:
    curve, radius = run.curve, run.curve.start[3, 0]
    if not curve.rate[0]:
        return [card_text("GW", tag, run.segments, *curve.start[:3, 0], *curve.end[:3, 0], radius)]
    centre, axis, angle, rise = curve.screw()
    spoke = curve.start[:3, 0] - centre
    size = float(np.linalg.norm(spoke))
    spoke /= size
    if abs(rise) < 1e-9 * curve.length[0]:
        card, frame = (
            card_text("GA", tag, run.segments, size, 0, math.degrees(angle), radius),
            (spoke, -axis, np.cross(axis, spoke)),
        )
    else:
        # A negative spacing winds the other way, from the same start.
        up, pitch = axis * np.sign(rise), 2 * math.pi * rise / angle
        card, frame = (
            card_text("GH", tag, run.segments, pitch, abs(rise), *[size] * 4, radius),
            (spoke, np.cross(up, spoke), up),
        )
    return [card, card_text("GM", 0, 0, *_angles(np.transpose(frame)), *centre, tag)]


def _angles(matrix: np.ndarray) -> list[float]:
    """Degrees about x, then y, then z that make a rotation matrix."""
    level = math.hypot(matrix[0, 0], matrix[1, 0])
    if level < 1e-9:
        first, last = math.atan2(-matrix[1, 2], matrix[1, 1]), 0.0
    else:
        first, last = math.atan2(matrix[2, 1], matrix[2, 2]), math.atan2(matrix[1, 0], matrix[0, 0])
    return [math.degrees(angle) for angle in (first, math.atan2(-matrix[2, 0], level), last)]
