"""Solve for the uniform current and its harmonics together at one wavenumber, (H.10)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from frillsrc.arrays import Array
from mom.solver.folding import Unfolded
from mom.solver.harmonics.kernels import DIPOLES, KINDS
from mom.solver.harmonics.operators import Factored
from mom.solver.linear import Currents, Factors
from mom.values.errors import ProblemError

# The iteration's residual, as a share of the integrals' accuracy, and the least that rounding allows.
_RESIDUAL, _LEAST_RESIDUAL = 0.1, 1e-12
# Each resonance of a close line or a coil takes a step or two.
_MOST_ITERATIONS, _RESTARTS = 400, 3


@dataclass(frozen=True)
class HarmonicEquations:
    """`of_wires` holds the rows of dZ and C, `of_dipoles` those of (H.6), and `own` (amplitudes, 1) is (H.2).

    Currents and voltages are (unknowns of `folding`, columns), and amplitudes (KINDS, functions, columns).
    """

    of_wires: Factored
    of_dipoles: Factored
    own: Array
    folding: Unfolded
    accuracy: float

    def solve(self, matrix: Array, right: Array, impressed: Array | None = None) -> tuple[Currents, Array]:
        """The currents and the amplitudes for the moment equations `matrix` and `right`.

        The harmonics change the current by little, so the equations without them precondition GMRES on the whole.
        An incident wave has `impressed` voltages on the harmonics too, shaped like the amplitudes.
        """
        factors, count, own = Factors(self.folding.coarse_count, matrix), len(matrix), self._dipoles(self.own)
        direct = np.zeros((len(self.own), right.shape[1]))
        if impressed is not None:
            direct, none = impressed.reshape(direct.shape) / self.own, self.folding.unfold(0 * right)
            right = right - self._voltages(none, none, direct)
        plain = factors.solve(right).whole

        def induced(state: Array) -> tuple[Array, Array, Array]:
            current = self.folding.unfold(state[:count])
            rings, fields = np.split(self.of_wires.times(current), [len(current)])
            amplitudes = self._amplitudes(fields, state[count:])
            voltages = self._voltages(current, rings, amplitudes)
            change = np.vstack([-factors.solve(voltages).whole, self._dipoles(amplitudes)])
            return change, amplitudes, voltages

        # Each unknown counts by its energy. A joint's potential follows from the currents.
        scale = np.sqrt(np.abs(np.concatenate([matrix.diagonal(), own[:, 0]])))
        start = np.vstack([plain, self._dipoles(direct)])
        _, amplitudes, voltages = self._settle(induced, start, scale)
        amplitudes = (amplitudes + direct).reshape(KINDS, -1, right.shape[1])
        return factors.solve(right - voltages), amplitudes

    def respond(self, folded: Array) -> tuple[Array, Array]:
        """The voltages that the harmonics of a given current leave on the wires, and their amplitudes."""
        current = self.folding.unfold(folded)
        rings, fields = np.split(self.of_wires.times(current), [len(current)])
        start = self._dipoles(-fields / self.own)

        def induced(dipoles: Array) -> tuple[Array, Array]:
            amplitudes = self._amplitudes(fields, dipoles)
            return self._dipoles(amplitudes) - start, amplitudes

        amplitudes = self._settle(induced, start, np.sqrt(np.abs(self._dipoles(self.own)[:, 0])))[1]
        return self._voltages(current, rings, amplitudes), amplitudes.reshape(KINDS, -1, folded.shape[1])

    def _dipoles(self, amplitudes: Array) -> Array:
        return amplitudes[: len(amplitudes) * DIPOLES // KINDS]

    def _amplitudes(self, fields: Array, dipoles: Array) -> Array:
        """Those that the current's `fields` and the `dipoles` induce."""
        total = fields.copy()
        total[: len(dipoles)] += self.of_dipoles.symmetric_times(dipoles)
        return -total / self.own

    def _voltages(self, current: Array, rings: Array, amplitudes: Array) -> Array:
        """dZ I + C^T h. The `rings` are the observers' half of dZ I."""
        return self.folding.fold(rings + self.of_wires.transposed_times(np.vstack([current, amplitudes])))

    def _settle(
        self, induced: Callable[[Array], tuple[Array, ...]], start: Array, scale: Array
    ) -> tuple[Array, ...]:
        """`induced(x)` for the x that equals `start + induced(x)[0]`. Each row counts by `scale`, each column alike."""
        from scipy.sparse.linalg import LinearOperator, gmres

        kept = np.flatnonzero(scale)
        scale = scale[kept, None] / (np.linalg.norm(scale[:, None] * start, axis=0) + 1e-150)

        @lru_cache(maxsize=1)
        def induced_by(vector: bytes) -> tuple[Array, ...]:
            """GMRES checks its answer last, so that need not be applied again."""
            state = np.zeros_like(start)
            state[kept] = np.frombuffer(vector, complex).reshape(scale.shape) / scale
            return induced(state)

        def step(vector: Array) -> Array:
            return vector - (induced_by(vector.tobytes())[0][kept] * scale).ravel()

        operator, goal = LinearOperator((scale.size,) * 2, step, dtype=complex), (start[kept] * scale).ravel()
        residual = max(_RESIDUAL * self.accuracy, _LEAST_RESIDUAL)
        found, stalled = gmres(
            operator, goal, rtol=0, atol=residual, restart=_MOST_ITERATIONS, maxiter=_RESTARTS
        )
        if stalled and not np.linalg.norm(step(found) - goal) < 100 * residual:
            raise ProblemError(
                "the current on the close wires does not settle; part them, or loosen the tolerance"
            )
        return induced_by(found.tobytes())
