"""The kernels between a cross-section with harmonics and any other, (H.4) to (H.7). All are over `OHMS`.

F is the Green's function as a function of the squared distance between two points of the axes.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from frillsrc.arrays import Array
from frillsrc.ring import SINGLE_ACCURACY, ring_average
from mom.solver.harmonics.basis import Sections

# Along a wire's own curve the kernels are cut off by adding this many squared radii to the squared distance. With
# these values a ring has its exact field, capacitance and inductance to order a^2; the tests derive them again.
FIELD_CUTOFF, SPREAD_CUTOFF, CURVATURE_CUTOFF = math.exp(-1), math.exp(-1 / 3), 1.0
# Two cross-sections count as in line within an angle of about the inverse root of this.
_SHARPNESS = 16
# In squared radii: so close together, the direction from one point to the other is only rounding.
_ROUNDING = 1e-16
# Below this kR the radiating part of a derivative of F cancels to rounding, so its series is used.
_SMALL_PHASE = 0.3
# The kernels are differences, so single precision serves only for so many times the usual accuracy. It holds the
# inverse fifth power of a radius down to so many metres.
_CANCELLATION, _THINNEST = 10, 1e-6


class Kernels(NamedTuple):
    """A first axis of 2 is the direction `across` the observer, or the cosine and the sine of a second harmonic.

    Each name gives what is tested, and then the source. `dipole_dipole` (2, 2, ...) holds between dipoles of one
    kind, and `dipole_cross` between an electric and a magnetic one. The last four are of the second order.
    """

    current_current: Array
    charge_charge: Array
    electric_current: Array
    electric_charge: Array
    magnetic_current: Array
    electric_quadrupole_charge: Array | None = None
    magnetic_quadrupole_current: Array | None = None
    dipole_dipole: Array | None = None
    dipole_cross: Array | None = None


# For each kernel, the functions that test it and those of its source: f ds, df or g ds.
CURRENT, CHARGE, HARMONIC = range(3)
FUNCTIONS = (
    (CURRENT, CURRENT),
    (CHARGE, CHARGE),
    (HARMONIC, CURRENT),
    (HARMONIC, CHARGE),
    (HARMONIC, CURRENT),
    (HARMONIC, CHARGE),
    (HARMONIC, CURRENT),
    (HARMONIC, HARMONIC),
    (HARMONIC, HARMONIC),
)
# Each kernel's reactive part is k to this power, times a series in k^2.
POWERS = 1, -1, 1, -1, 0, -1, 0, -1, 0
# The kernels have 20 components, numbered in a row: the kernel of each, and the first of each kernel.
KERNEL_OF = np.repeat(np.arange(len(FUNCTIONS)), [1, 1, 2, 2, 2, 2, 2, 4, 4]).tolist()
_FIRST: Any = Kernels._make(map(KERNEL_OF.index, range(len(FUNCTIONS))))
# Pairs of cross-sections in one batch: few enough to stay in the cache.
BATCH = 1 << 13

# The amplitudes are (KINDS, functions), in pairs: two directions, or the cosine and the sine of a second harmonic.
KINDS, DIPOLES = 8, 4
ELECTRIC, MAGNETIC, ELECTRIC_QUADRUPOLE, MAGNETIC_QUADRUPOLE = (slice(n, n + 2) for n in range(0, KINDS, 2))


class Strengths(NamedTuple):
    """The factors on a source's `electric` and `magnetic` field. A mirror also reverses the `hand` of a moment."""

    electric: complex = 1.0
    magnetic: complex = 1.0
    hand: float = 1.0


def blocks(strengths: Strengths) -> Iterator[tuple[int, int, complex, int]]:
    """(row, column, factor, component) for each block of the matrix.

    Rows and columns count CURRENT, CHARGE, and from HARMONIC on the kinds of amplitude.
    """
    electric, magnetic, hand = strengths
    yield CURRENT, CURRENT, magnetic, _FIRST.current_current
    yield CHARGE, CHARGE, electric, _FIRST.charge_charge
    p, m, p2, m2 = (
        HARMONIC + kind.start for kind in (ELECTRIC, MAGNETIC, ELECTRIC_QUADRUPOLE, MAGNETIC_QUADRUPOLE)
    )
    for i in range(2):
        yield p + i, CURRENT, magnetic, _FIRST.electric_current + i
        yield p + i, CHARGE, electric, _FIRST.electric_charge + i
        yield m + i, CURRENT, magnetic, _FIRST.magnetic_current + i
        yield p2 + i, CHARGE, electric, _FIRST.electric_quadrupole_charge + i
        yield m2 + i, CURRENT, magnetic, _FIRST.magnetic_quadrupole_current + i
        for j in range(2):
            alike, crossed = _FIRST.dipole_dipole + 2 * i + j, _FIRST.dipole_cross + 2 * i + j
            yield p + i, p + j, electric, alike
            yield p + i, m + j, hand * magnetic, crossed
            yield m + i, p + j, magnetic, crossed
            yield m + i, m + j, hand * magnetic, alike


def _components(kernels: Kernels) -> dict[int, Array]:
    """Those that do not vanish. Half of them do if the wires lie in a plane of the coordinates."""
    return {
        component: part
        for first, kernel in zip(_FIRST, kernels, strict=True)
        if kernel is not None
        for component, part in enumerate(kernel.reshape(-1, *kernels.charge_charge.shape), first)
        if part.any()
    }


def precision(accuracy: float, radii: Array) -> type:
    """The shortest floating-point type that serves."""
    return np.float32 if accuracy >= _CANCELLATION * SINGLE_ACCURACY and radii.min() >= _THINNEST else float


def _reactive_green(distance2: Array, k: float) -> tuple[Array, Array, Array]:
    """The real parts of F, F' and F''."""
    distance = np.sqrt(distance2)
    phase = k * distance
    value, step = np.cos(phase) / distance, -0.5 / distance2
    slope = step * (value + k * np.sin(phase))
    return value, slope, step * (3 * slope + k * k / 2 * value)


def _radiating_green(distance2: Array, k: float) -> list[Array]:
    """The imaginary parts of F, F' and F'': the spherical Bessel functions j_n(x) / x^n, times -k (-k^2 / 2)^n."""
    x2 = k * k * distance2
    x = np.sqrt(x2)
    zeroth = np.sin(x) / x
    first = (zeroth - np.cos(x)) / x2
    second = (3 * first - zeroth) / x2
    small = x < _SMALL_PHASE
    x2 = x2[small]
    second[small] = series = 1 / 15 - x2 * (1 / 210 - x2 * (1 / 7560 - x2 / 498960))
    first[small] = (zeroth[small] + x2 * series) / 3
    return [-k * zeroth, k**3 / 2 * first, -(k**5) / 4 * second]


def _dot(one: Array, other: Array) -> Array:
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]


def _cross(one: Array, other: Array) -> Array:
    return np.stack([one[i - 2] * other[i - 1] - one[i - 1] * other[i - 2] for i in range(3)])


class PairGeometry:
    """What the kernels need of the cross-sections `here`, which have harmonics, and `there`, at any wavenumber."""

    def __init__(self, here: Sections, there: Sections, has_second_order: bool) -> None:
        self._has_second_order = has_second_order
        offset = (here.centre - there.centre).astype(here.radius.dtype, copy=False)
        self._radii, self._product = (here.radius, there.radius), here.radius * there.radius
        self._area, self._other_area, self._curvature = here.area, there.area, here.curvature
        self._distance2 = _dot(offset, offset) + _ROUNDING * self._product
        self._aside = np.stack([_dot(offset, unit) for unit in here.across])
        self._other_aside = np.stack([_dot(offset, unit) for unit in there.across])
        self._aside2 = (self._aside**2).sum(axis=0)
        self._along = _dot(here.tangent, there.tangent)
        self._slant = np.stack([_dot(unit, there.tangent) for unit in here.across])
        round_it = _cross(offset, there.tangent)
        self._circling = np.stack([_dot(unit, round_it) for unit in here.across])
        if has_second_order:
            self._parallel = np.array([[_dot(unit, other) for other in there.across] for unit in here.across])
            turned = [_cross(offset, other) for other in there.across]
            self._twist = np.array([[_dot(unit, other) for other in turned] for unit in here.across])
        # (H.4): 1 for two rings on one axis, whose kernel (1.4) is exact, and 0 for rings side by side.
        sine2 = np.minimum((self._aside2 + (self._other_aside**2).sum(axis=0)) / (2 * self._distance2), 1)
        self._in_line = np.minimum((1 - sine2) ** _SHARPNESS * (1 + _SHARPNESS * sine2), 1)
        # The axes come together only where wires run on into each other, and there the filament's terms must not count.
        self._softening = self._product * np.exp(-np.minimum(4 * self._distance2 / self._product, 40))

    @property
    def reach(self) -> float:
        """The greatest distance between two points of the rings."""
        return float(np.sqrt(self._distance2.max()) + sum(radius.max() for radius in self._radii))

    def reactive(self, k: float, accuracy: float) -> dict[int, Array]:
        """The components for the real part of F, which is singular."""
        distance2, product, oblique = self._distance2, self._product, 1 - self._in_line
        filament = _reactive_green(distance2 + self._softening, k)
        softened, cutoff = distance2 + oblique * self._softening, self._in_line * product
        field = _reactive_green(softened + FIELD_CUTOFF * cutoff, k)
        second = _reactive_green(softened + SPREAD_CUTOFF * cutoff, k)[2]
        bending = field[1]
        if self._curvature.any():
            bending = _reactive_green(softened + CURVATURE_CUTOFF * cutoff, k)[1]
        radius, other = self._radii
        spread = radius**2 + other**2
        gap2 = distance2 + (radius - other) ** 2
        rings = ring_average(gap2, product, np.array([k], gap2.dtype), accuracy, real=True)[0]
        excess = oblique * (filament[0] + spread * filament[1] - rings) / spread
        kernels = self._first_order(k, [*field[:2], second], bending, excess)
        if self._has_second_order:
            between_dipoles = [oblique * part for part in filament]
            return _components(
                Kernels(*kernels, *self._quadrupoles(k, second), *self._dipoles(k, between_dipoles))
            )
        return _components(Kernels(*kernels))

    def radiating(self, k: float) -> dict[int, Array]:
        """The components for the imaginary part of F, which is smooth. The quadrupoles radiate too little to count."""
        filament = _radiating_green(self._distance2, k)
        kernels = self._first_order(k, filament, filament[1], 0.0)
        between_dipoles = self._dipoles(k, filament) if self._has_second_order else (None, None)
        return _components(Kernels(*kernels, None, None, *between_dipoles))

    def _first_order(
        self, k: float, field: list[Array], on_a_curve: Array, excess: Array | float
    ) -> tuple[Array, Array, Array, Array, Array]:
        """The first five `Kernels`. `field` holds F, F' and F''."""
        area, size = self._area, np.sqrt(self._area)
        # (H.4): the mean round this ring, less what (1.4) takes for it.
        charge = area * (excess + self._aside2 * field[2])
        bending = area * self._curvature * self._aside[0] * on_a_curve
        # (H.5): the field on the axis.
        gradient = 2 * size * field[1]
        return (
            k * self._along * (charge - bending),
            -charge / k,
            k * size * field[0] * self._slant,
            gradient / k * self._aside,
            gradient * self._circling,
        )

    def _quadrupoles(self, k: float, second: Array) -> tuple[Array, Array]:
        """(H.7): the gradient of the field, from F''."""
        aside = self._aside
        shear = np.stack([aside[0] ** 2 - aside[1] ** 2, 2 * aside[0] * aside[1]])
        shear *= self._radii[0] * np.sqrt(2 * self._area) * second
        return shear / k, shear * self._along

    def _dipoles(self, k: float, filament: list[Array]) -> tuple[Array, Array]:
        """(H.6), from F, F' and F''."""
        both = np.sqrt(self._area * self._other_area)
        dyadic = (both * (k * filament[0] + 2 * filament[1] / k)) * self._parallel
        dyadic += (4 / k * both * filament[2] * self._aside)[:, None] * self._other_aside
        return dyadic, 2 * both * filament[1] * self._twist
