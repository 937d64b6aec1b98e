"""A result as a one-port Touchstone file."""

import skrf

from mom.results.view import View


def render(view: View) -> bytes:
    """S11 as real and imaginary parts. The format wants ASCII and strictly rising frequencies."""
    result = view.result
    name = " ".join((result.problem.name or "").split())
    network = skrf.Network(
        frequency=skrf.Frequency.from_f(result.frequency[view.rising], unit="Hz"),
        s=result.reflection(view.reference)[view.rising].reshape(-1, 1, 1),
        z0=view.reference,
        name="antenna",
        comments=f" Solved by frillmom: {name or 'antenna'}",
    )
    text: str = network.write_touchstone(return_string=True, form="ri", skrf_comment=False)
    return text.encode("ascii", errors="backslashreplace")
