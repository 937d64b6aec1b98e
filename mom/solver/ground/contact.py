"""The earth connection of a wire that merely ends on real ground: a hidden sheet of radial current.

The sheet lies on the surface and has no loss. It is a real current in the true earth, so the model is passive.
Its charge is a sum of Gaussians about the wire's rim (16.1). The first function carries the wire's current away;
the others only move charge between scales, and are solved for and eliminated (16.4).
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebpts1
from scipy.sparse import csr_array, hstack
from scipy.special import erfc, j0, j1, jv

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss, graded, panel_order
from mom.geometry.earth import Earth
from mom.solver.basis import Basis, groups
from mom.solver.fill.quadrature import toward
from mom.solver.interpolation import lagrange, polynomial_count
from mom.solver.matrix import Coupling, ImpedanceMatrix

# k r of the widest Gaussian on a dielectric and on a conductor. The wave that a sheet's edge sends back then
# leaves a quarter wave's resistance as it is on a perfect ground.
_WIDEST_ON_DIELECTRIC, _WIDEST_ON_CONDUCTOR = 0.21, 0.39
# The ratio of one scale to the next, and their number. They level off at a share of the wire's radius, which is
# small enough to screen the charge next to a coax's aperture from the soil.
_RATIO, _SCALES, _FINEST = 1.7, 26, 0.04
# Each free function's own impedance is raised by this share, since those of close contacts are nearly alike.
_STIFFNESS = 1e-7
# The integrals' accuracy where the sheets are recovered from a solution.
_FIELD_ACCURACY = 1e-5
# Overhead, the moment of a sheet would be 0 / 0.
_LEAST_SINE = 1e-4
# Across a band, the soil's own change with frequency takes so many more samples.
_SAMPLES_FOR_SOIL = 5
# The radians of a Bessel function that a panel spans for each of its nodes.
_RADIANS_PER_NODE = 0.7
# Points go together if their paths are alike in length, up to so many points times nodes.
_SETS_PER_OCTAVE, _BATCH = 2, 1 << 15


def _scales(earth: Earth, k: Array | float, radii: Array) -> Array:
    """(..., contacts, scales + 1): the hub at which the wire feeds the sheet, and then r_n of (16.1)."""
    loss_angle = -np.angle(earth.relative(k))
    widest = np.interp(loss_angle, [0, np.pi / 2], [_WIDEST_ON_DIELECTRIC, _WIDEST_ON_CONDUCTOR]) / k
    free = np.asarray(widest)[..., None, None] / _RATIO ** np.arange(_SCALES)
    scales = np.hypot(free, _FINEST * radii[:, None])
    return np.concatenate(
        [np.broadcast_to(2 * _FINEST * radii[:, None], scales[..., :1].shape), scales], axis=-1
    )


def _divergences(scales: Array, across: Array) -> Array:
    """(..., functions, n): the Gaussians of (16.1) at horizontal wavenumbers (n,), in a form that does not cancel."""
    before, after = scales[..., :-1, None] ** 2, scales[..., 1:, None] ** 2
    squared = across * across
    step = np.expm1(-squared * np.abs(after - before))
    return np.sign(after - before) * np.exp(-squared * np.minimum(before, after)) * step


@dataclass(frozen=True)
class _Path:
    """A rule along the real axis: the horizontal wavenumber `across`, the `decay` in air, and a `weight` for l dl.

    Past the singularities the tail at a distance rho is faded out, which errs by exp(-`exponent`).
    The radii of two sheets' `rims` bring their charges closer than rho by at most their sum.
    """

    across: Array
    decay: Array
    weight: Array
    branch: complex
    k: float
    exponent: float
    rims: float

    @classmethod
    def to_reach(
        cls, rho: Array, z: Array, rims: float, finest: float, k: float, relative: complex, accuracy: float
    ) -> _Path:
        """One rule for all points (rho, z). A panel resolves only those points that its waves still reach."""
        order, exponent = panel_order(accuracy) + 2, 2 - math.log(accuracy)
        branch, turn = complex(k * np.sqrt(relative - 1)), _RADIANS_PER_NODE * order
        pole = min(abs(relative) ** -0.5, max(abs(branch) / k, 1e-6), 1 / (k * np.abs(z).max() + 1)) / 2
        widest = min(turn / (k * (rho + np.abs(z)).max()), 0.5)
        angles = graded(np.zeros(1), np.full(1, np.pi / 2), np.array([pole]), widest, order)
        last = _spent_from(_clear(rho, rims), z, k, branch, exponent)
        edges, extent = [0.0], rho + rims + np.maximum(-z, 0)
        while (here := edges[-1]) * finest < math.sqrt(exponent):
            to_branch = max(abs(here - branch), 1e-5 * abs(branch), k * pole * 1e-3)
            waves = turn / extent[last > here].max(initial=finest)
            edges.append(
                here + min(max(here, k * pole), to_branch * (1 if here > branch.real else 0.6), waves)
            )
        nodes, weights = gauss(order)
        width, angle = np.diff(edges)[:, None], angles.offset.ravel()
        real = (np.array(edges[:-1])[:, None] + width * nodes).ravel()
        rising, across = k * np.sin(angle), k * np.cos(angle)
        return cls(
            np.concatenate([across, np.hypot(real, k)]),
            np.concatenate([1j * rising, real]),
            np.concatenate([across * rising * angles.weight.ravel(), real * (width * weights).ravel()]),
            branch,
            k,
            exponent,
            rims,
        )

    def fade(self, rho: Array, nodes: slice = slice(None)) -> Array:
        """(rho, nodes): the window on the tail."""
        half, rho = math.sqrt(self.exponent), _clear(rho, self.rims)
        past = self.decay.real[nodes] - _smooth_from(rho, self.k, self.branch, self.exponent)[:, None]
        return erfc(past * rho[:, None] / (2 * half) - half) / 2

    def integrals(self, rho: Array, z: Array, in_earth: Array, spectra: Array, bessel: np.ufunc) -> Array:
        """(points, n): of weighted `spectra` (n, nodes). A point takes the path only as far as its waves reach."""
        last = _spent_from(_clear(rho, self.rims), z, self.k, self.branch, self.exponent)
        reach = np.searchsorted(self.decay.real, last)
        total, spectra = np.zeros((len(rho), len(spectra)), complex), np.ascontiguousarray(spectra.T)
        rising = slice(int(np.searchsorted(self.decay.real, 0, "right")))
        for alike in groups(np.ceil(_SETS_PER_OCTAVE * np.log2(reach)), z < 0):
            tail = slice(rising.stop, reach[alike].max())
            for points in np.array_split(alike, min(1 + len(alike) * tail.stop // _BATCH, len(alike))):
                distance, height = rho[points], z[points, None]
                slopes = (in_earth, in_earth) if height[0] < 0 else (-self.decay, -self.decay.real)
                for nodes, slope in zip((rising, tail), slopes, strict=True):
                    waves = bessel(distance[:, None] * self.across[nodes]) * np.exp(slope[nodes] * height)
                    if nodes is tail:
                        waves *= self.fade(distance, tail)
                    total[points] += (waves @ spectra[nodes].view(waves.dtype)).view(complex)
        return total


def _clear(rho: Array, rims: float) -> Array:
    """What is left of a distance between the rims, and never quite 0."""
    return np.maximum(rho - rims, 1e-6 * rims)


def _spent_from(rho: Array, z: Array, k: float, branch: complex, exponent: float) -> Array:
    """The decay constant from which the waves at each point have died or are faded out."""
    return np.minimum(
        _smooth_from(rho, k, branch, exponent) + 4 * exponent / rho,
        exponent / np.maximum(np.abs(z), 1e-300) + branch.real * (z < 0),
    )


def _smooth_from(rho: Array, k: float, branch: complex, exponent: float) -> Array:
    """The decay constant past every singularity whose wave carries as far as `rho`."""
    return k + branch.real * (abs(branch.imag) * rho < exponent)


class _WiresSeen:
    """Points on the wires, graded toward one contact, and the moments (unknowns, points) of the functions on them."""

    def __init__(self, basis: Basis, contact: Array, accuracy: float) -> None:
        curves = basis.spans.curves
        s, distance = curves.closest(np.tile(contact[:, None], len(curves)))
        distance = np.hypot(distance, contact[3])
        is_near = np.arcsinh(distance / curves.length) * basis.nodes < -np.log(accuracy)
        span, far = np.flatnonzero(is_near), np.flatnonzero(~is_near[basis.node_span])
        near = toward(basis, curves, span, s[span], distance[span], panel_order(accuracy) + 2)
        on, weight = span[near.rule.row], near.rule.weight
        current = hstack([basis.sample(on, near.x, weight * near.stretch).T, basis.current[:, far]])
        self.charge = csr_array(
            hstack([basis.sample(on, near.x, weight, slopes=True).T, basis.charge[:, far]])
        )
        rings, tangents = (
            np.hstack([part.reshape(4, -1), nodes[:, far]])
            for part, nodes in zip(
                np.broadcast_arrays(near.rings, near.tangents), (basis.rings, basis.tangents), strict=True
            )
        )
        offset = rings[:2] - contact[:2, None]
        self.rho, self.z = np.sqrt((offset**2).sum(axis=0) + rings[3] ** 2), rings[2]
        outward = (offset * tangents[:2]).sum(axis=0) / self.rho
        self.leaning = np.flatnonzero(outward)
        self.outward = csr_array(csr_array(current)[:, self.leaning] * outward[self.leaning])
        self.upright = csr_array(current * tangents[2])


class Contacts:
    """The sheets at the `places` (4, contacts) where wires end on the earth: x, y, z and the wire's radius."""

    def __init__(self, basis: Basis, earth: Earth, accuracy: float) -> None:
        self._earth, self._accuracy, wiring = earth, accuracy, basis.spans.wiring
        side, span = np.nonzero(wiring.earthed[wiring.node])
        owner = np.unique(wiring.node[side, span], return_inverse=True)[1]
        belongs = owner[:, None] == np.arange(owner.max() + 1)
        ends = wiring.points[:, side, span]
        self.places = ends[:, (belongs * ends[3, :, None]).argmax(axis=0)]
        # (unknowns, contacts): the current that each function draws from each contact.
        self._drawn = basis.sample(span, 2.0 * side - 1, 1.0 - 2 * side).T @ belongs.astype(float)
        self._wires = [_WiresSeen(basis, place, accuracy) for place in self.places.T]
        self._apart = np.hypot(*(self.places[:2, :, None] - self.places[:2, None]))

    def reactions(self, k: float, evanescent: bool = False) -> tuple[Array, Array]:
        """(16.2) and (16.3): the sheets' functions with the wires' (unknowns, S), and with each other (S, S).

        With `evanescent`, the waves that propagate in air are left out.
        """
        relative, count = self._earth.relative(k), len(self._wires)
        scales, apart = _scales(self._earth, k, self.places[3]), self._apart[np.triu_indices(count, 1)]
        rho = np.concatenate([apart, *(wires.rho for wires in self._wires)])
        z = np.concatenate([0 * apart, *(wires.z for wires in self._wires)])
        path = _Path.to_reach(
            rho, z, 2 * float(self.places[3].max()), float(scales.min()), k, relative, self._accuracy
        )
        across, in_air = path.across, path.decay
        in_earth = np.sqrt(in_air * in_air - (relative - 1) * k * k)
        te, tm = 2 / (in_air + in_earth), 2 / (relative * in_air + in_earth)
        vector, scalar, mixed = (
            part * path.weight * (in_air.imag == 0 if evanescent else 1)
            for part in (k * te, -tm / k, k * (relative - 1) * te * tm / 2)
        )
        rims = j0(self.places[3, :, None] * across)
        divergence = _divergences(scales, across) * rims[:, None]
        # The hub's charge cancels that of the wire's end, which the wires' matrix leaves out too.
        charge = divergence.copy()
        charge[:, 0] = np.exp(-((across * scales[:, 1:2]) ** 2)) * rims
        radial = divergence / across
        with_wires, mutual = [], np.empty((count, _SCALES, count, _SCALES), complex)
        for i, wires in enumerate(self._wires):
            of_charge = np.vstack([scalar * charge[i], mixed * charge[i]])
            potential, upright = np.hsplit(path.integrals(wires.rho, wires.z, in_earth, of_charge, j0), 2)
            leaning = wires.rho[wires.leaning], wires.z[wires.leaning]
            outward = path.integrals(*leaning, in_earth, vector * radial[i], j1)
            with_wires.append(wires.charge @ potential + wires.upright @ upright + wires.outward @ outward)
            spread = (j0(self._apart[i, :, None] * across) * path.fade(self._apart[i]))[:, None]
            mutual[i] = np.tensordot(scalar * charge[i], spread * charge, (1, 2))
            mutual[i] += np.tensordot(vector * radial[i], spread * radial, (1, 2))
        return np.hstack(with_wires), mutual.reshape(count * _SCALES, -1)

    def _eliminate(self, k: float) -> tuple[Array, Array, Array]:
        """The sheets' amplitudes (unknowns, S) for each of the wires' functions, by (16.4); and `reactions`."""
        with_wires, mutual = self.reactions(k)
        is_free = np.arange(len(mutual)) % _SCALES > 0
        amplitudes = np.zeros_like(with_wires)
        amplitudes[:, ~is_free] = self._drawn
        driven = (with_wires + self._drawn @ mutual[~is_free])[:, is_free]
        own = mutual[np.ix_(is_free, is_free)]
        size = np.sqrt(np.abs(own.diagonal()))
        own = own / size / size[:, None] * (1 + _STIFFNESS * np.eye(len(own)))
        amplitudes[:, is_free] = -np.linalg.solve(own, (driven / size).T).T / size
        return amplitudes, with_wires, mutual

    def at(self, k: float) -> ImpedanceMatrix:
        """What the sheets add to the matrix: (16.4), which is of low rank."""
        amplitudes, with_wires, mutual = self._eliminate(k)
        potentials = with_wires[:, ::_SCALES] + amplitudes @ mutual[:, ::_SCALES]
        left, right = np.hstack([with_wires, self._drawn]), np.hstack([amplitudes, potentials])
        # Moments are real, so the kernel puts their two parts together.
        kernel = np.kron([[1, 1j], [1j, -1]], np.eye(left.shape[1]))
        left, right = (np.hstack([part.real, part.imag]) for part in (left, right))
        return ImpedanceMatrix([Coupling(1, left, kernel, right)], [])

    def amplitudes(self, k: float) -> Array:
        """(unknowns, S): the amperes in the sheets' functions for one in each of the wires'."""
        return self._eliminate(k)[0]

    def moments(self, k: float, sine: float) -> Array:
        """(16.5) over the `sine` of theta, (unknowns, contacts): the moment that each function gives each sheet."""
        across = np.array([k * max(sine, _LEAST_SINE)])
        shapes = _divergences(_scales(self._earth, np.array([k]), self.places[3])[0], across)[:, :, 0]
        return 1j * k / across**2 * (self.amplitudes(k).reshape(-1, *shapes.shape) * shapes).sum(axis=2)


def has_contacts(basis: Basis, earth: Earth | None) -> bool:
    """Whether any wire is connected by a sheet. The cheaper models of the earth have none."""
    return earth is not None and earth.model == "sommerfeld" and bool(basis.spans.wiring.earthed.any())


@dataclass(frozen=True)
class Sheets:
    """The sheets of a solution, on the air's side of z = 0.

    `centres` (contacts, 2) and the wires' `radii` (contacts,) are in metres. `scales`
    (F, contacts, functions + 1) and `amplitudes` (F, contacts, functions) are r_n and b_n of (16.1).
    """

    centres: Array
    radii: Array
    scales: Array
    amplitudes: Array

    def divergence(self, row: int, across: Array) -> Array:
        """t (contacts, n) in amperes, at horizontal wavenumbers l (n,) and the frequency number `row`.

        The surface divergence of a sheet's current is the integral of t J0(l rho) l dl / (2 pi), and its outward
        current that of t J1(l rho) dl / (2 pi). It includes the sink at the wire's foot, so t(0) = 0: the wire
        that goes with it has the charge of its end.
        """
        gaussians = np.einsum("cf,cfn->cn", self.amplitudes[row], _divergences(self.scales[row], across))
        return gaussians * self._rims(across)

    def charge(self, row: int, across: Array) -> Array:
        """The same without that sink, for a wire whose only charge is dI/ds. At l = 0 it is the foot's current."""
        hub = np.exp(-((across * self.scales[row, :, :1]) ** 2))
        return self.divergence(row, across) + self.amplitudes[row, :, :1] * hub * self._rims(across)

    def _rims(self, across: Array) -> Array:
        argument = self.radii[:, None] * across
        return jv(0, argument) if np.iscomplexobj(argument) else j0(argument)


def sheets_of(basis: Basis, earth: Earth | None, wavenumbers: Array, coefficients: Array) -> Sheets | None:
    """The sheets that go with the wires' `coefficients` (F, unknowns), or None if there are none."""
    if earth is None or not has_contacts(basis, earth):
        return None
    contacts = Contacts(basis, earth, _FIELD_ACCURACY)
    samples, weights = _across_band(wavenumbers, basis.extent * math.sqrt(earth.permittivity))
    amplitudes = np.zeros((len(wavenumbers), contacts.places.shape[1] * _SCALES), complex)
    for k, weight in zip(samples.tolist(), weights.T, strict=True):
        amplitudes += weight[:, None] * (coefficients @ contacts.amplitudes(k))
    return Sheets(
        contacts.places[:2].T,
        contacts.places[3],
        _scales(earth, wavenumbers, contacts.places[3]),
        amplitudes.reshape(len(wavenumbers), -1, _SCALES),
    )


def _across_band(wavenumbers: Array, path: float) -> tuple[Array, Array]:
    """Samples of k, and the weights (F, samples) that interpolate a delay of up to `path` metres from them."""
    count = int(polynomial_count(np.ptp(wavenumbers) / 2 * path, _FIELD_ACCURACY)) + _SAMPLES_FOR_SOIL
    if len(wavenumbers) <= count:
        return wavenumbers, np.eye(len(wavenumbers))
    middle, quarter = (wavenumbers.max() + wavenumbers.min()) / 2, np.ptp(wavenumbers) / 4
    nodes = 2 * chebpts1(count)
    return middle + quarter * nodes, lagrange(nodes, (wavenumbers - middle) / quarter)
