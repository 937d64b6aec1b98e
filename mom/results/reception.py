"""The result of a problem with an incident wave."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from frillsrc import CartesianFields
from frillsrc.arrays import Array
from frillsrc.constants import SPEED_OF_LIGHT
from mom.assembly.checks import check_scale
from mom.assembly.ground_checks import check_earth
from mom.geometry.plane_wave import Illumination
from mom.geometry.structure import Structure
from mom.problem import Problem
from mom.results import result_warnings
from mom.results.currents import WireCurrent
from mom.results.effective_length import far_field
from mom.results.far_field.radiation import Radiator
from mom.results.model_error.estimate import ModelError
from mom.results.model_error.sentences import warn_model_error
from mom.results.result import Result
from mom.results.surface_currents import SurfaceCurrent
from mom.results.trace import Trace
from mom.solver.receiver import terminated
from mom.solver.solution import Solution
from mom.values.errors import ProblemError

# Below this sine of its elevation, a wave grazes the ground.
_GRAZING = 1e-6


@dataclass(frozen=True)
class ReceivingLoad:
    """The loads at one place on a wire, under the incident wave. Each array has the shape (F,)."""

    name: str
    """The name of the place, such as `load 1`."""
    voltage: Array
    """Complex peak volts across the loads."""
    current: Array
    """Complex peak amperes through them, along the wire."""
    power: Array
    """The watts that they take."""


class Reception(Result):
    """The `Result` of a problem with an `incident` wave: what the antenna receives and scatters.

    `voltage`, `current`, `currents` and `near_field` are those under the wave, with the feeds' sources off and
    each port ended in its `termination`. Impedance, match and gain are the antenna's own, as without the wave.
    A scatterer has no port, so P is 0 and it has no gain. `error` also covers the received signals and the
    scattered field. For example::

        probe = mom.Loop(loop_diameter=0.1, diameter="2 mm")
        result = mom.solve(mom.Problem(antenna=probe, feed="gap", incident={}, frequency="10 MHz"))
        print(result.open_circuit_voltage[0, 0], result.antenna_factor_db[0, 0])
    """

    def __init__(
        self,
        problem: Problem,
        structure: Structure,
        solutions: list[Solution],
        illumination: Illumination,
        received: list[Solution],
    ) -> None:
        super().__init__(problem, structure, solutions or received)
        self._wave, feeds = illumination.wave, len(self.port_names)
        self._lit = Result(problem, structure, received)
        self.termination: Array = np.array(illumination.terminations, float)
        """The ohms in which each port ends, shape (P,): the reference impedance, zero or infinity."""
        self.voltage, self.current = self._lit.voltage[:, :feeds], self._lit.current[:, :feeds]
        self.impedance, self.error = self.impedance[:, :feeds], np.maximum(self.error, self._lit.error)

    @cached_property
    def open_circuit_voltage(self) -> Array:
        """The complex peak volts at each port while all are open, shape (F, P)."""
        return self._voltages(np.full_like(self.termination, np.inf))

    @property
    def received_power(self) -> Array:
        """The watts that each port's termination takes, shape (F, P)."""
        return np.abs((self.voltage * self.current.conj()).real) / 2

    @cached_property
    def antenna_factor_db(self) -> Array:
        """The incident field over the voltage across the reference impedance, in dB(1/m); shape (F, P).

        It is that of this wave's direction and polarisation. It is NaN for a shorted or open port, unless all are.
        """
        ohms, reference = self.termination, self.problem.reference_impedance
        ohms = ohms if (ohms == reference).any() else np.full_like(ohms, reference)
        volts = np.maximum(np.abs(self._voltages(ohms)) / self._wave.amplitude, 1e-15)
        return np.where(ohms == reference, -20 * np.log10(volts), np.nan)

    @cached_property
    def loads(self) -> tuple[ReceivingLoad, ...]:
        """A `ReceivingLoad` for each place that has loads."""
        drives, found = [one.drive for one in self._lit._solutions], []
        through = self._lit._gather([drive.through for drive in drives])
        across = self._lit._gather([drive.terminals - drive.openings for drive in drives])
        for index, port in enumerate(self._structure.ports):
            if port.loads:
                voltage = across[:, index]
                name = f"load at {port.name}" if port.name in self.port_names else port.name
                power = (voltage * through[:, index].conj()).real / 2
                found.append(ReceivingLoad(name, voltage, through[:, index], power))
        return tuple(found)

    @property
    def has_cross_section(self) -> bool:
        """Whether the scattered field is solved: it is for wires, and not for a body or a slot."""
        return not any(port.faces for port in self._structure.ports)

    @cached_property
    def backscatter(self) -> Array:
        """The monostatic radar cross-section in square metres, shape (F,); NaN for a body or a slot."""
        if not self.has_cross_section:
            return np.full(len(self.frequency), np.nan)
        theta, phi = np.degrees([self._wave.theta, self._wave.phi])
        return np.array([self.cross_section(theta, phi, index) for index in range(len(self.frequency))])

    def cross_section(self, theta: ArrayLike, phi: ArrayLike, index: int = 0) -> Array:
        """The bistatic radar cross-section in square metres, as for `Result.cross_section`."""
        self._require_wires("cross-section")
        part, row = self._lit._locate(index)
        field = far_field(self._lit._radiators[part], row, np.radians(theta), np.radians(phi))
        return 4 * np.pi * (np.abs(field / self._wave.amplitude) ** 2).sum(axis=-1)

    def currents(self, index: int = 0) -> list[WireCurrent]:
        """A `WireCurrent` for each wire under the wave, at frequency number `index`."""
        return self._lit.currents(index)

    def surface_currents(self, index: int = 0) -> list[SurfaceCurrent]:
        """A `SurfaceCurrent` for each patch of the plates at frequency number `index`, under the wave."""
        return self._lit.surface_currents(index)

    def near_field(self, points: ArrayLike, index: int = 0) -> CartesianFields:
        """The incident, the reflected and the scattered field together, as for `Result.near_field`."""
        self._require_wires("near field")
        scattered, places = self._lit.near_field(points, index), np.asarray(points, float)
        k, flat = 2 * np.pi * self.frequency[index] / SPEED_OF_LIGHT, places.reshape(-1, 3)
        electric, magnetic = self._wave.fields(k, flat, self.grounded & (flat[:, 2] < 0)).reshape(
            2, *places.shape
        )
        return CartesianFields(scattered.e + electric, scattered.h + magnetic)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the result, as sentences."""
        structure, hertz = self._structure, self.frequency
        if self.port_names:
            found = list(self._transmitter.warnings)
        else:
            found = [*self.problem.notes, *structure.notes]
            found += check_scale(structure, SPEED_OF_LIGHT / hertz.max(), self.model_error[hertz.argmax()])
            found += check_earth(structure, SPEED_OF_LIGHT / hertz.min())
            found += result_warnings.warn_negative_parts(structure)
            found += warn_model_error(structure, self._model_errors)
        found += result_warnings.warn_unconverged(hertz, self._lit.error, self.problem.solver)
        if structure.earth and self._wave.direction[2] < _GRAZING:
            found.append("real earth cancels a plane wave that comes along it; give incident.theta below 90")
        return tuple(dict.fromkeys(found))

    @cached_property
    def y_matrix(self) -> Array:
        """The short-circuit admittance matrix of the ports in siemens, shape (F, P, P)."""
        return self._transmitter.y_matrix

    @property
    def input_power(self) -> NoReturn:
        """Refused, since nothing is fed while the antenna receives."""
        self._refuse_transmitting()

    @property
    def aperture_field(self) -> NoReturn:
        """Refused, as `input_power` is."""
        self._refuse_transmitting()

    def power_budget(self, index: int = 0, power: float | None = None) -> NoReturn:
        """Refused, as `input_power` is. See `loads` and `received_power`."""
        self._refuse_transmitting()

    def _realized_gain_dbi(self, reference: float) -> Array:
        return self._transmitter._realized_gain_dbi(reference)

    @cached_property
    def _radiators(self) -> list[Radiator]:
        return self._transmitter._radiators

    @cached_property
    def _over_first_medium(self) -> list[Radiator]:
        return self._transmitter._over_first_medium

    @cached_property
    def _traces(self) -> list[Trace]:
        return self._transmitter._traces

    @cached_property
    def _transmitter(self) -> Result:
        """The same antenna without the wave."""
        if not self.port_names:
            raise ProblemError(
                "incident: a scatterer has no port, so it has no impedance or gain; give it a feed"
            )
        return Result(self.problem, self._structure, self._solutions)

    @cached_property
    def _model_errors(self) -> list[ModelError]:
        """Without a port they count against the strongest reaction of a wave."""

        def scaled(solution: Solution) -> Solution:
            echo = np.abs(solution.drive.current).max(axis=1, keepdims=True) + 1e-300
            return replace(solution, drive=replace(solution.drive, voltage=np.ones_like(echo), current=echo))

        return [
            ModelError(self._structure, one if self.port_names else scaled(one)) for one in self._solutions
        ]

    def _voltages(self, ohms: Array) -> Array:
        feeds, matrix = len(ohms), self._lit.y_matrix
        return (terminated(matrix[:, :feeds, :feeds], ohms) @ matrix[:, :feeds, feeds, None])[:, :, 0]

    def _require_wires(self, what: str) -> None:
        if not self.has_cross_section:
            raise ProblemError(
                f"incident: the {what} of a body or a slot is not supported, since only the current that is the same "
                "all round its axis is solved; that gives the ports' signals exactly. Draw it as wires for the rest"
            )

    def _refuse_transmitting(self) -> NoReturn:
        raise ProblemError("incident: this needs an antenna that transmits; remove the wave, and give a feed")
