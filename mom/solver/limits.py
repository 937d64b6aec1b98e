"""The size of problem that the solver takes on."""

import math

from mom.geometry.ports import CoaxOpening
from mom.geometry.structure import Structure
from mom.values.errors import ProblemError

# Those that a symmetry leaves. The matrix then takes 6.4 GB and its factorisation some minutes.
MOST_UNKNOWNS = 20_000
# In wavelengths. The ring kernel loses digits as the sixth power of the radius.
WIDEST_RING = 10.0
# Frequencies times unknowns: 1.6 GB.
_MOST_CURRENTS = 100_000_000


def check_unknowns(count: float) -> None:
    """Refuse a problem that needs too many unknowns, before anything of that size is allocated."""
    if not count <= MOST_UNKNOWNS:
        raise ProblemError(
            f"the antenna needs at least {count:,.0f} unknowns and the limit is {MOST_UNKNOWNS:,}; "
            "check the units of its sizes and frequency, or simplify it or loosen the tolerance"
        )


def check_sweep(frequencies: int, unknowns: int) -> None:
    """Refuse a sweep whose currents would not fit in memory."""
    if frequencies * unknowns > _MOST_CURRENTS:
        raise ProblemError(
            f"{frequencies:,} frequencies of {unknowns:,} unknowns are too many to keep; "
            f"ask for at most {_MOST_CURRENTS // unknowns:,} at a time"
        )


def check_radii(structure: Structure, wavenumber: float) -> None:
    """Refuse a wire or an aperture that is many wavelengths across."""
    radii = [(wire.name, wire.core) for wire in structure.conductors]
    for port in structure.ports:
        if isinstance(port.opening, CoaxOpening):
            radii.append((f"the coax of '{port.name}'", port.opening.outer_radius))
    name, radius = max(radii, key=lambda pair: pair[1], default=("", 0.0))
    if (wavelengths := radius * wavenumber / (2 * math.pi)) > WIDEST_RING:
        raise ProblemError(
            f"{name} has a radius of {wavelengths:.3g} wavelengths and the limit is {WIDEST_RING:g}; "
            "check the units of its sizes and of the frequency"
        )
