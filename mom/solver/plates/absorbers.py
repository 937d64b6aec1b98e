"""Resistive chords inside closed plates, against the interior resonances of the integral equation, (F.8).

The true field in a cavity is zero, so a chord carries no current and changes nothing. It only damps the cavity's
own modes, at which the equations would be singular.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.geometry.plates import Cavity
from mom.solver import series

# A cavity is damped from this share of its lowest resonance up.
_FROM = 0.7
# About the Q that one chord would leave to a mode along it.
_Q = 10.0
_NODES = 4


class Absorbers:
    """A function for each of `count` chords, the `rows` of all functions: a current that is the same all along.

    `points` (3, n) and `moments` (count, n, 4) are as on a patch. The charge sits at the two ends.
    """

    def __init__(self, cavities: Sequence[Cavity], top: float, first: int) -> None:
        damped = [cavity for cavity in cavities if top > _FROM * cavity.lowest]
        chords = np.concatenate([np.zeros((0, 2, 3)), *(cavity.chords for cavity in damped)])
        self.count, steps = len(chords), chords[:, 1] - chords[:, 0]
        self.rows = slice(first, first + self.count)
        volumes = np.array([cavity.volume for cavity in damped for _ in cavity.chords])
        self._elastance = _Q * FREE_SPACE_IMPEDANCE * (steps**2).sum(axis=1) / volumes
        x, weight = series.rule(_NODES)
        self.points = (chords[:, :1] + np.r_[(1 + x) / 2, 0, 1][:, None] * steps[:, None]).reshape(-1, 3).T
        own = np.zeros((self.count, _NODES + 2, 4))
        own[:, :_NODES, :3], own[:, _NODES:, 3] = weight[:, None] / 2 * steps[:, None], [1, -1]
        self.moments = (np.eye(self.count)[:, :, None, None] * own).reshape(
            self.count, self.points.shape[1], 4
        )

    def resistance(self, k: float) -> Array:
        """(count,) in ohms."""
        return self._elastance / k
