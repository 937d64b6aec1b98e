"""The size of problem that the solver takes on."""

from mom.problem.errors import ProblemError

# The matrix then takes 6.4 GB and its factorisation some minutes.
MOST_UNKNOWNS = 20_000


def check_unknowns(count: float) -> None:
    """Refuse a problem that needs too many unknowns, before anything of that size is allocated."""
    if not count <= MOST_UNKNOWNS:
        raise ProblemError(
            f"the antenna needs at least {count:,.0f} unknowns and the limit is {MOST_UNKNOWNS:,}; "
            "check the units of its sizes and frequency, or simplify it or loosen the tolerance"
        )
