"""A solved problem. Whatever follows from its currents is computed when it is first asked for."""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frillsrc import CartesianFields
from frillsrc.arrays import Array
from frillsrc.constants import SPEED_OF_LIGHT
from mom.assembly.checks import check_scale
from mom.assembly.ground_checks import check_earth
from mom.geometry.structure import Structure
from mom.problem import Problem
from mom.problem.noise import Noise, check_noise
from mom.results import matching, result_warnings
from mom.results.budget.entry import BudgetEntry
from mom.results.budget.total import power_budget
from mom.results.currents import WireCurrent, wire_currents
from mom.results.earth_power.total import taken_by_earth
from mom.results.effective_length import driven_alone, effective_length
from mom.results.far_field import beam, lobes, power
from mom.results.far_field.noise import AMBIENT_KELVIN, sky_share
from mom.results.far_field.peak import find_peaks
from mom.results.far_field.radiation import Radiator, angles, decibels
from mom.results.far_field.two_media import TwoMediaRadiator
from mom.results.ground_wave import ONE_MEDIUM, GroundWave, ground_wave
from mom.results.mismatch import accepted_db
from mom.results.model_error.estimate import ModelError
from mom.results.model_error.sentences import warn_model_error, warn_unstated_sizes
from mom.results.near_field.total import near_field
from mom.results.pattern import Cut, Pattern, along_sweep, pattern
from mom.results.quality import quality
from mom.results.surface_currents import SurfaceCurrent, surface_currents
from mom.results.trace import Trace, stretches, trace
from mom.solver.methods import solve_at
from mom.solver.solution import Solution
from mom.values.errors import ProblemError
from mom.values.text import one_line

# A cut has a point every degree, and as many again for each such step of the antenna's electrical radius ka.
_CUT_SIZE_STEP = 25


class Result:
    """A solved problem, as `solve` returns it: impedances, patterns, currents and their estimated error.

    In the shapes of its arrays, F counts the frequencies, in the problem's order, and P the ports, one for
    each feed. An `index` picks a frequency and a `port` a port, both from 0. Phasors are peak values for
    exp(+jωt). Angles are in degrees: theta from +z, and phi from +x toward +y. Whatever needs the far field
    is computed when it is first read. For example::

        whip = mom.Monopole(height="492 mm", diameter="2 mm")
        result = mom.solve(mom.Problem(antenna=whip, frequency=mom.Sweep(start=130e6, stop=160e6, points=31)))
        print(result.impedance[15, 0], result.error[15])  # at 145 MHz
        print(result.resonances()[0].frequency, result.swr(50).min())
        elevation_cut = result.pattern(theta=range(91), phi=0, index=15).gain_dbi
    """

    def __init__(self, problem: Problem, structure: Structure, solutions: list[Solution]) -> None:
        self.problem = problem
        """The `Problem` that was solved."""
        frequency, self._place = self._layout(solutions)
        self.frequency: Array = frequency
        """The frequencies in hertz, shape (F,)."""
        self.port_names = tuple(source.name for source in structure.sources)
        """The names of the P ports, in the order of the feeds."""
        self.driven_ports = tuple(port for port, source in enumerate(structure.sources) if source.amplitude)
        """The numbers of the ports whose source is not zero. The others are shorted or open."""
        self.grounded = structure.grounded
        """Whether there is a ground at z = 0, perfect or real."""
        self._structure, self._solutions = structure, solutions
        self.voltage = self._gather([solution.drive.voltage for solution in solutions])
        """The complex peak voltage at each port in volts, with all sources driven; shape (F, P)."""
        self.current = self._gather([solution.drive.current for solution in solutions])
        """The complex peak current into each port in amperes, with all sources driven; shape (F, P)."""
        self.impedance = self._gather([solution.drive.impedance for solution in solutions])
        """The input impedance R + jX in ohms, shape (F, P).

        With several ports it is the active impedance, with all sources driven; see also `z_matrix`.
        A port whose source is zero has none: this is NaN, as are its admittance, reflection and SWR.
        """
        self.error = self._gather([solution.error for solution in solutions])
        """The estimated relative error of the impedance, shape (F,).

        It covers the numerical solution, and `model_error` the thin-wire model.
        """

    def _layout(self, solutions: list[Solution]) -> tuple[Array, Array]:
        """The frequencies, and where each stands when the solutions are laid end to end."""
        rows, hertz = np.concatenate([solution.rows for solution in solutions]), self.problem.frequencies
        return hertz, np.argsort(rows)[np.unique(hertz, return_inverse=True)[1]]

    def __repr__(self) -> str:
        return f"<Result of {self.problem.name or self.problem.antenna.type} at {len(self.frequency)} frequencies>"

    @cached_property
    def model_error(self) -> Array:
        """The estimated relative error of the impedance that the thin-wire model leaves, shape (F,).

        It comes from close, thick, curved and bent wires, a resonance magnifies it, and no tolerance lowers it.
        It is zero for a lone straight tube, a body or a slot. It does not cover the model of the earth.
        """
        return self._gather([estimate.total for estimate in self._model_errors])

    @cached_property
    def _model_errors(self) -> list[ModelError]:
        return [ModelError(self._structure, solution) for solution in self._solutions]

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the result, as sentences. Reading them computes the far field, for the power balance."""
        found = [*self.problem.notes, *self._structure.notes]
        found += check_scale(
            self._structure, SPEED_OF_LIGHT / self.frequency.max(), self.model_error[self.frequency.argmax()]
        )
        found += check_earth(self._structure, SPEED_OF_LIGHT / self.frequency.min())
        found += result_warnings.warn_negative_parts(self._structure)
        found += result_warnings.warn_unconverged(self.frequency, self.error, self.problem.solver)
        found += warn_model_error(self._structure, self._model_errors)
        found += warn_unstated_sizes(
            self._structure, self.problem.feeds or (self.problem.feed,), self._model_errors
        )
        found += result_warnings.warn_overmoded(
            self.frequency, self._solutions[0].apertures, self._structure.ports
        )
        found += result_warnings.warn_active_ground(
            self._structure, self.frequency, self.y_matrix, self.error
        )
        found += result_warnings.warn_power_balance(self.frequency, self.power_balance)
        found += result_warnings.warn_electrically_large(max(source.size.max() for source in self._radiators))
        return tuple(found)

    @property
    def admittance(self) -> Array:
        """The input admittance G + jB in siemens, the reciprocal of `impedance`; shape (F, P)."""
        with np.errstate(invalid="ignore"):
            return 1 / self.impedance

    @cached_property
    def y_matrix(self) -> Array:
        """The short-circuit admittance matrix of the ports in siemens, shape (F, P, P)."""
        return self._gather([solution.drive.admittance for solution in self._solutions])

    @property
    def z_matrix(self) -> Array:
        """The open-circuit impedance matrix of the ports in ohms, shape (F, P, P)."""
        return np.linalg.inv(self.y_matrix)

    def s_matrix(self, reference: float | None = None) -> Array:
        """The scattering matrix, shape (F, P, P), indexed [frequency, to port, from port].

        `reference` is the reference impedance of every port in ohms, by default the problem's.
        """
        one, scaled = np.eye(len(self.port_names)), self.y_matrix * self._reference(reference)
        return np.linalg.solve(one + scaled, one - scaled)

    def network(self, reference: float | None = None) -> Any:
        """The S-matrix on `reference` ohms as a scikit-rf `Network`, at the distinct frequencies in rising order."""
        import skrf

        hertz, rows = np.unique(self.frequency, return_index=True)
        frequency, name = skrf.Frequency.from_f(hertz, unit="Hz"), one_line(self.problem.name) or "antenna"
        network = skrf.Network(
            frequency=frequency, s=self.s_matrix(reference)[rows], z0=self._reference(reference), name=name
        )
        network.port_names = [one_line(port) for port in self.port_names]
        return network

    @property
    def input_power(self) -> Array:
        """The time-average power that all ports accept together, in watts; shape (F,)."""
        return self._gather([solution.drive.input_power for solution in self._solutions])

    @property
    def aperture_field(self) -> Array:
        """The peak TEM field at the inner conductor of each coax in V/m, shape (F, P); NaN for a gap.

        It is V / (a ln(b/a)) for radii a and b. A coax in the middle of a wire has half its voltage on each side.
        """
        fields = np.full(self.voltage.shape, np.nan)
        openings = np.abs(self._gather([solution.drive.openings for solution in self._solutions]))
        feeds = {source.terminal.index: number for number, source in enumerate(self._structure.sources)}
        for one in self._solutions[0].apertures:
            per_volt = (
                abs(one.weight)
                * (1.0 if one.flush else 0.5)
                / (one.aperture.frill.inner_radius * one.aperture.log_ratio)
            )
            fields[:, feeds[one.columns[0]]] = openings[:, one.columns[0]] * per_volt
        return fields

    def reflection(self, reference: float | None = None) -> Array:
        """The reflection coefficient (Z - Z0) / (Z + Z0), shape (F, P).

        `reference` is Z0 in ohms, by default the problem's.
        """
        return matching.reflection(self.impedance, self._reference(reference))

    def swr(self, reference: float | None = None) -> Array:
        """The voltage standing-wave ratio (VSWR), shape (F, P).

        `reference` is the line's impedance in ohms, by default the problem's.
        """
        return matching.swr(self.impedance, self._reference(reference))

    def resonances(self, port: int = 0) -> tuple[matching.Resonance, ...]:
        """Each `Resonance` of a port within the sweep, in rising frequency.

        Further frequencies are solved where the sweep is too coarse to show them. Nothing is sought between
        listed frequencies that are over 30 % apart, unless the list has five or more in even steps.
        """
        return tuple(
            found
            for one in self._traces
            for found in matching.resonances(one.frequency, one.impedance[:, port])
        )

    def bandwidth(
        self, swr: float = 2.0, reference: float | None = None, port: int = 0
    ) -> tuple[matching.Band, ...]:
        """Each `Band` of the sweep in which a port's VSWR is at most `swr`, in rising frequency.

        `reference` is the line's impedance in ohms, by default the problem's. Bands are sought where
        `resonances` are, so one frequency, or one that is far from the others of a list, has none.
        """
        ohms = self._reference(reference)
        return tuple(
            band
            for one in self._traces
            for band in matching.bandwidth(one.frequency, one.impedance[:, port], ohms, swr)
        )

    @cached_property
    def q(self) -> Array:
        """Each port's quality factor, from the slope of its impedance once a series part tunes it; shape (F, P).

        It includes losses, lines and networks. Further frequencies are solved where the sweep does not give
        the slope. It is NaN for a port that takes no power.
        """
        return self._q_at(self.frequency)

    def _q_at(self, hertz: Array) -> Array:
        return quality(self._structure, self.problem.solver, self._solutions, hertz)

    @cached_property
    def peak_gain_dbi(self) -> Array:
        """The highest gain over all directions in dBi, shape (F,). It includes losses, but not mismatch."""
        return decibels(self._gather([gain for gain, _ in self._peaks]))

    @property
    def realized_gain_dbi(self) -> Array:
        """The peak gain less the mismatch at the problem's reference impedance, in dBi; shape (F,).

        With several ports, the mismatch is the power that they accept over that incident on all the driven ones.
        """
        return self._realized_gain_dbi(self.problem.reference_impedance)

    def _realized_gain_dbi(self, reference: float) -> Array:
        driven = list(self.driven_ports)
        return self.peak_gain_dbi + accepted_db(self.voltage[:, driven], self.current[:, driven], reference)

    @cached_property
    def _at_peak(self) -> Pattern:
        return along_sweep(self._radiators, [toward for _, toward in self._peaks], self._place)

    @cached_property
    def peak_direction(self) -> Array:
        """Theta and phi of the highest gain in degrees, rounded to a hundredth; shape (F, 2).

        Where several directions have that gain, it is one of them. See also `peak_azimuth`.
        """
        theta, phi = np.round(np.degrees(angles(self._gather([peak for _, peak in self._peaks]))), 2)
        return np.stack([theta, np.where(theta % 180 == 0, 0, phi % 360)], axis=1)

    @property
    def peak_azimuth(self) -> Array:
        """The bearing phi of the beam in degrees, shape (F,); NaN for a round pattern or a beam straight up or down."""
        is_round = self._gather([shape.is_round for shape in self._beams])
        return np.where(is_round, np.nan, self.peak_direction[:, 1])

    @cached_property
    def front_to_back_db(self) -> Array:
        """The front-to-back ratio in decibels, shape (F,).

        A Yagi's front is along its boom, so the ratio is negative if it fires backwards. Any other antenna's
        front is its peak. Over a ground, front and back are both at the elevation of the peak. The ratio is
        NaN where there is no back: for a pattern that is round in azimuth, and for a beam overhead of a ground.
        """
        return self._gather([shape.front_to_back(self._structure.forward) for shape in self._beams])

    @cached_property
    def rear_lobe_db(self) -> Array:
        """The highest gain in the rear half of the azimuth cut over that in front, in decibels; shape (F,).

        It is minus the front-to-rear ratio. The front is that of `front_to_back_db`, and both are NaN together.
        """
        levels = self._gather([*map(lobes.rear_lobe, self._radiators, self._fronts)])
        return np.where(np.isnan(self.front_to_back_db), np.nan, levels)

    @cached_property
    def side_lobe_db(self) -> Array:
        """The second highest lobe in any direction over the highest, in decibels; shape (F,). NaN if there is none."""
        parts = zip(self._radiators, self._peaks, strict=True)
        return self._gather([lobes.side_lobe(source, *peak) for source, peak in parts])

    def noise_temperature(self, sky: float, earth: float, elevation: float | None = None) -> Array:
        """The noise temperature at the ports in kelvin, shape (F,), with the antenna's own loss at 290 K.

        `sky` and `earth` are the brightness temperatures above and below the horizon. In free space the antenna
        is aimed `elevation` degrees above it. Over a ground it stands as drawn, and takes no elevation but 0.
        """
        noise = Noise(sky=sky, earth=earth, elevation=elevation)
        check_noise(noise, self.problem.ground, self.grounded)
        to_sky = self.efficiency if self.grounded else self.efficiency * self._sky_share(noise.elevation or 0)
        to_earth = np.maximum(1 - self._dissipated - to_sky, 0)
        return to_sky * noise.sky + to_earth * noise.earth + self._dissipated * AMBIENT_KELVIN

    def g_over_t_db(self, sky: float, earth: float, elevation: float | None = None) -> Array:
        """G/T in dB/K, shape (F,): the peak gain over the `noise_temperature`, without a receiver's noise."""
        return self.peak_gain_dbi - decibels(self.noise_temperature(sky, earth, elevation))

    def _sky_share(self, elevation: float) -> Array:
        if elevation not in self._sky_shares:
            parts = zip(self._radiators, self._fronts, strict=True)
            self._sky_shares[elevation] = self._gather(
                [sky_share(*one, np.radians(elevation)) for one in parts]
            )
        return self._sky_shares[elevation]

    @cached_property
    def _sky_shares(self) -> dict[float, Array]:
        return {}

    @cached_property
    def _fronts(self) -> list[Array]:
        parts = zip(self._radiators, self._peaks, strict=True)
        return [lobes.front_of(source, peak, self._structure.forward) for source, (_, peak) in parts]

    @cached_property
    def beamwidths(self) -> Array:
        """The half-power beamwidths in the E- and H-planes in degrees, shape (F, 2).

        A ground ends the beam. The width is NaN where the gain never halves, and along the ring of a pattern
        that is round in azimuth.
        """
        return self._gather([shape.widths() for shape in self._beams])

    @property
    def takeoff_angle(self) -> Array:
        """The elevation of the highest gain above a ground in degrees, shape (F,); NaN in free space."""
        return 90 - self.peak_direction[:, 0] if self.grounded else np.full(len(self.frequency), np.nan)

    @cached_property
    def efficiency(self) -> Array:
        """The radiation efficiency from 0 to 1, shape (F,).

        It is the share of the input power that is radiated; over real earth, into the sky.
        """
        return self._radiated[:, 0] if self._structure.earth else 1 - self._dissipated

    @cached_property
    def ground_loss(self) -> Array:
        """The share of the input power that real earth takes, its surface wave included; shape (F,)."""
        if self._structure.earth is None:
            return np.zeros(len(self.frequency))
        sky, _, perfect = self._radiated.T
        if not (earth := self._structure.lossy_ground):
            return perfect - sky
        if earth.screen:  # A screen has no fields of its own to integrate.
            return np.maximum(1 - self._dissipated - sky, 0)
        parts = zip(self._over_first_medium, self._plane_waves, strict=True)
        return self._gather(
            [taken_by_earth(self._structure, source, shares[:, 1]) for source, shares in parts]
        )

    @cached_property
    def power_balance(self) -> Array:
        """Radiated plus lost power over input power, shape (F,); 1 when all is well.

        The radiated power is integrated from the pattern, and the earth's from the fields that enter it, so this
        checks both against the impedance.
        """
        return self._radiated[:, 0] + self._dissipated + self.ground_loss

    def power_budget(self, index: int = 0, power: float | None = None) -> tuple[BudgetEntry, ...]:
        """A `BudgetEntry` for each load, line, network and wire, for any real earth, and for the radiation.

        `power` is what the ports accept together in watts, by default the `input_power` at frequency number `index`.
        Each entry is computed for itself, so their sum over that power is a check, as `power_balance` is.
        """
        part, row = self._locate(index)
        shares = self._radiated[index, 0], self.ground_loss[index]
        return power_budget(self._structure, self._solutions[part], row, shares, power)

    @cached_property
    def _radiated(self) -> Array:
        return self._gather(self._plane_waves)

    @cached_property
    def _plane_waves(self) -> list[Array]:
        return [power.radiated(source) for source in self._over_first_medium]

    @cached_property
    def _dissipated(self) -> Array:
        return self._gather([power.dissipated(source) for source in self._over_first_medium])

    def pattern(self, theta: ArrayLike, phi: ArrayLike, index: int = 0) -> Pattern:
        """The `Pattern` of gains and complex fields at frequency number `index`.

        `theta` (from +z) and `phi` (from +x) are in degrees, and broadcast to the shape of its arrays.
        """
        part, row = self._locate(index)
        return pattern(self._radiators[part], row, np.radians(theta), np.radians(phi))

    def effective_length(self, theta: ArrayLike, phi: ArrayLike, index: int = 0) -> Array:
        """The vector effective length of each port in complex metres, shape (..., P, 2): its theta and phi parts.

        A plane wave from there, with the field E at the origin, gives the open-circuit voltage h_theta E_theta +
        h_phi E_phi while all ports are open. Its ground reflection is included. Several ports take a solve each.
        """
        part, row = self._locate(index)
        drives, hertz = [(self._radiators[part], row)], float(self.frequency[index])
        if len(self.port_names) > 1:
            drives = self._alone[hertz] = self._alone.get(hertz) or self._each_alone(hertz)
        toward = np.radians(theta), np.radians(phi)
        return np.stack([effective_length(*one, port, *toward) for port, one in enumerate(drives)], axis=-2)

    @cached_property
    def _alone(self) -> dict[float, list[tuple[Radiator, int]]]:
        return {}

    def _each_alone(self, hertz: float) -> list[tuple[Radiator, int]]:
        problem = self.problem.replace(frequency=hertz)
        each = (driven_alone(self._structure, port) for port in range(len(self.port_names)))
        solved = ((one, solve_at(one, np.array([hertz]), problem.solver, lambda _: None)) for one in each)
        return [(Result(problem, *one)._radiators[0], 0) for one in solved]

    def cross_section(self, theta: ArrayLike, phi: ArrayLike, index: int = 0) -> Array:
        """The radar cross-section in square metres toward `theta` and `phi`, under the problem's `incident` wave.

        It is that of both polarisations together, and zero below a ground.
        """
        raise ProblemError("a cross-section needs a wave; add one, as in 'incident: {theta: 90, phi: 0}'")

    def cuts(self, index: int = 0) -> tuple[Cut, ...]:
        """The E-plane and the H-plane `Cut` through the peak, at frequency number `index`."""
        part, row = self._locate(index)
        source, peak = self._radiators[part], self._peaks[part][1][row]
        angle = np.linspace(-180, 180, 360 * int(1 + source.size[row] / _CUT_SIZE_STEP) + 1)
        planes = beam.principal_planes(source, np.array([row]), peak[None])[0]
        return tuple(
            Cut(name, angle, pattern(source, row, *angles(beam.great_circle(peak, plane, np.radians(angle)))))
            for name, plane in zip(("E-plane", "H-plane"), planes, strict=True)
        )

    def currents(self, index: int = 0) -> list[WireCurrent]:
        """A `WireCurrent` for each wire at frequency number `index`, for the sources as given."""
        part, row = self._locate(index)
        return wire_currents(self._structure, self._solutions[part], row)

    def surface_currents(self, index: int = 0) -> list[SurfaceCurrent]:
        """A `SurfaceCurrent` for each patch of the plates at frequency number `index`, for the sources as given."""
        part, row = self._locate(index)
        return surface_currents(self._solutions[part], row)

    def near_field(self, points: ArrayLike, index: int = 0) -> CartesianFields:
        """The total field at `points` of shape (..., 3) in metres, at frequency number `index`.

        Its `e` in V/m and `h` in A/m are Cartesian peak phasors, shaped like `points`. They are zero below a
        perfect ground, and NaN on metal or on the rim of an aperture. A point may lie in real earth; one at
        z = 0 is on the side of the air.
        """
        places = np.asarray(points, float)
        if places.shape[-1:] != (3,) or not np.isfinite(places).all():
            raise ProblemError(
                "near_field needs points of three finite coordinates, in an array of shape (..., 3)"
            )
        part, row = self._locate(index)
        fields = near_field(
            self._solutions[part], row, self.grounded, places.reshape(-1, 3).T, self._structure.earth
        )
        return CartesianFields(*(field.T.reshape(places.shape) for field in fields))

    def ground_wave(
        self,
        distance: ArrayLike,
        phi: ArrayLike = 0,
        height: ArrayLike = 0,
        power: float | None = None,
        index: int = 0,
    ) -> GroundWave:
        """The `GroundWave` at frequency number `index`: RMS field strengths over a flat earth.

        `distance` from the origin and `height` are in metres, and `phi` in degrees from +x; they broadcast.
        `power` is what the antenna accepts in watts, by default its `input_power`.
        """
        if not self.grounded:
            raise ProblemError(
                "ground: there is no ground wave in free space; give a ground, such as average"
            )
        return ground_wave(
            partial(self.near_field, index=index),
            float(self.frequency[index]),
            float(self.input_power[index]),
            (distance, phi, height),
            power,
            [ONE_MEDIUM] if getattr(self.problem.ground, "second_medium", None) else [],
        )

    @cached_property
    def _radiators(self) -> list[Radiator]:
        if (second := getattr(self.problem.ground, "second_medium", None)) is None:
            return self._over_first_medium
        return [TwoMediaRadiator(one, self._structure.earth, second.far_ground()) for one in self._solutions]

    @cached_property
    def _over_first_medium(self) -> list[Radiator]:
        """The far field over the ground that the currents were solved for, which alone can balance the power."""
        earth = self._structure.earth
        if earth and earth.screen:
            return [TwoMediaRadiator(solution, earth, None) for solution in self._solutions]
        return [Radiator(solution, self.grounded, earth) for solution in self._solutions]

    @cached_property
    def _peaks(self) -> list[tuple[Array, Array]]:
        return [find_peaks(source) for source in self._radiators]

    @cached_property
    def _beams(self) -> list[beam.Beam]:
        return [beam.Beam(source, *peak) for source, peak in zip(self._radiators, self._peaks, strict=True)]

    @cached_property
    def _traces(self) -> list[Trace]:
        return [
            trace(
                self._structure,
                self.problem.solver,
                self.frequency[run],
                self.impedance[run],
                self.error[run],
            )
            for run in stretches(self.problem)
            if len(run) > 1
        ]

    def _reference(self, reference: float | None) -> float:
        if reference is not None and not 0 < reference < np.inf:
            raise ProblemError(f"the reference impedance is {reference}; give a positive number of ohms")
        return reference or self.problem.reference_impedance

    def _gather(self, parts: list[Array]) -> Array:
        return np.concatenate(parts)[self._place]

    def _locate(self, index: int) -> tuple[int, int]:
        """The solution that holds a frequency, and its row there."""
        starts = np.cumsum([0, *(len(solution.rows) for solution in self._solutions)])
        part = int(np.searchsorted(starts, self._place[index], side="right")) - 1
        return part, int(self._place[index] - starts[part])
