"""A result as a Touchstone file, of as many ports as it has."""

import skrf

from mom.results.view import View


def render(view: View) -> bytes:
    """The S-matrix as real and imaginary parts. The format wants ASCII and strictly rising frequencies."""
    result = view.result
    name = " ".join((result.problem.name or "").split())
    network = skrf.Network(
        frequency=skrf.Frequency.from_f(result.frequency[view.rising], unit="Hz"),
        s=result.s_matrix(view.reference)[view.rising],
        z0=view.reference,
        name="antenna",
        comments=f" Solved by frillmom: {name or 'antenna'}",
    )
    if network.nports > 1:
        network.port_names = [" ".join(port.split()) for port in result.port_names]
    text: str = network.write_touchstone(return_string=True, form="ri", skrf_comment=False)
    return text.encode("ascii", errors="backslashreplace")
