"""A result as one page that needs no other file and no network."""

import json
import math
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from mom.plots import coupling, currents, patterns, plate_currents, receiving, sweeps
from mom.plots.page import Panel, image, new_page
from mom.plots.scene import RANGE_DB, scene
from mom.plots.smith import smith
from mom.presentation import markup
from mom.presentation.construction import construction, ground_name
from mom.presentation.view import View
from mom.presentation.words import number
from mom.results.reception import Reception
from mom.values.text import one_line

_PANEL_INCHES = 5.0, 4.0


def render(view: View) -> bytes:
    if isinstance(view.result, Reception):
        return receiving.report(view)
    result, at = view.result, view.index
    load, settings = result.impedance[at, view.port], result.problem.solver
    swept, several = len(view.rising) > 1, len(result.port_names) > 1
    cards = {
        "Impedance": f"{number(load.real)} {'-' if load.imag < 0 else '+'} j{number(abs(load.imag), load.real)} Ω",
        f"SWR on {view.reference:g} Ω": number(result.swr(view.reference)[at, view.port]),
        "Peak gain": f"{result.peak_gain_dbi[at]:z.2f} dBi",
        **({} if math.isnan(ratio := result.front_to_back_db[at]) else {"Front-to-back": f"{ratio:z.1f} dB"}),
        "Estimated error": f"{result.error[at]:.0e}",
        "Model error": f"{result.model_error[at]:.0e}" if result.model_error[at] else "none",
    }
    # The page sets two or four panels in pairs, and three in one row.
    ports: dict[str, Panel] = {"Coupling between the ports": coupling.matrix} if several else {}
    ports |= {"Coupling against frequency": sweeps.coupling} if several and swept else {}
    names = "Surface current", "Surface current from another side"
    plates = dict(zip(names, plate_currents.panels(view), strict=False))
    drawn = scene(view)
    aim = (
        f"a tolerance of {settings.tolerance:g}"
        if settings.terms is None
        else f"a fixed {settings.terms} terms"
    )
    script = _asset("viewer.js")
    return (
        Template(_asset("report.html"))
        .substitute(
            title=escape(
                one_line(result.problem.name) or result.problem.antenna.type.replace("_", " ").capitalize()
            ),
            frequency=view.label(view.frequency),
            cards="".join(
                f"<div>{markup.tag('dt', label)}{markup.tag('dd', text)}</div>"
                for label, text in cards.items()
            ),
            warnings=markup.warning_list(view),
            summary=markup.summary_table(view),
            construction=markup.labelled_table(construction(result.problem)),
            cut_list=markup.cut_list(view),
            smith=_images(view, {"Smith chart": smith}),
            sweeps=_images(view, {"Impedance": sweeps.impedance, "SWR": sweeps.swr} if swept else {}),
            gain=_images(view, {"Gain": sweeps.gain} if swept else {}),
            patterns=_images(
                view, {"Azimuth pattern": patterns.azimuth, "Elevation pattern": patterns.elevation}
            ),
            currents=_images(
                view, {"Current": currents.magnitude, "Phase of the current": currents.phase} | plates | ports
            ),
            and_coupling=" and coupling" * several,
            tables=markup.sweep_tables(view),
            accuracy=f"The estimated relative error of the impedance is at most {result.error.max():.1e}, for {aim}. "
            + (
                f"What the thin-wire model leaves out adds up to about {result.model_error.max():.0e}. "
                if result.model_error.any()
                else ""
            )
            + ("The warnings are at the top of the page." if view.warnings else "There are no warnings."),
            range=f"{RANGE_DB:g}",
            key=_key(drawn, ground_name(result.problem)),
            # A name in the scene must not end its script element.
            scene=json.dumps(drawn, separators=(",", ":")).replace("<", "\\u003c"),
            script=script,
            script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        )
        .encode()
    )


def _key(drawn: dict[str, Any], ground: str) -> str:
    """The signs that the view of the antenna uses."""
    kinds = dict.fromkeys(mark["kind"] for mark in reversed(drawn["marks"]))
    signs = {kind: kind.capitalize() for kind in kinds}
    signs |= {"buried": "Buried wire"} if drawn["buried"] else {}
    signs |= {"ground": ground} if drawn["grounded"] else {}
    return "".join(f'<span class="sign {kind}">{text}</span> ' for kind, text in signs.items())


def _asset(name: str) -> str:
    return files("mom.plots").joinpath(name).read_text("utf-8")


def _images(view: View, panels: dict[str, Panel]) -> str:
    images = []
    for name, panel in panels.items():
        panel(page := new_page(*_PANEL_INCHES, ""), view)
        images.append(
            f'<img alt="{name}" src="data:image/svg+xml;base64,{b64encode(image(page, "svg")).decode()}">'
        )
    return "".join(images)
