"""The changes that many parasitic elements make, one at a time, from a few fills that move them all: (D.5)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.geometry.wiring import Wiring
from mom.solver.basis import Basis
from mom.solver.derivatives.linearised import Change, Linearised, Reactions
from mom.solver.fill.lone import is_lone
from mom.solver.solution import Solution
from mom.solver.spans import Spans

# How far the ends move in those fills, in radians of the wave.
_PHASE_STEP = 1e-7


def parasitic_wires(linearised: Linearised) -> Array:
    """(conductors,): the straight wires of one span, with two free ends, no port and a uniform current round them."""
    system, structure = linearised.system, linearised.structure
    spans, found = system.basis.spans, np.zeros(len(structure.conductors), bool)
    is_plain = is_lone(spans) & (system.harmonics.weight == 0 if system.harmonics else True)
    found[spans.conductor[is_plain]] = True
    found[[port.conductor for port in structure.ports if port.conductor >= 0]] = False
    return found


def solution_after(linearised: Linearised, motions: Sequence[Array]) -> Solution:
    """The `stacked` solution as it is, and after each small motion (3, 2, conductors) of parasitic wires' ends."""
    conductor = linearised.system.basis.spans.conductor
    shifts = np.array([motion[..., conductor] for motion in (0 * motions[0], *motions)])
    return _on_moved_spans(linearised.stacked(_changes(linearised, shifts)), shifts)


def _changes(linearised: Linearised, shifts: Array) -> list[Change]:
    """The change for each of the `shifts` (motions, 3, 2, spans)."""
    basis, currents, none = linearised.system.basis, linearised.currents, linearised.no_change()
    sizes = np.abs(shifts).max(axis=(1, 2))
    moving = np.flatnonzero(sizes.any(axis=0))
    # Each moving span is a group, and all that stands still is group 0.
    group = np.zeros(len(basis.spans), np.intp)
    group[moving] = 1 + np.arange(len(moving))
    member = group[basis.span] == np.arange(len(moving) + 1)[:, None]
    apart = (currents[:, :, None] * member.T[:, :, None]).reshape(*currents.shape[:2], -1)
    still, step = linearised.own_reactions(apart), _PHASE_STEP / linearised.wavenumbers.max()
    unmatched, admittance, harmonics = (
        np.zeros((len(shifts), *part.shape), complex)
        for part in (none.unmatched, none.admittance, none.harmonics)
    )
    # In each turn a span makes one of its motions.
    turn = np.cumsum(sizes > 0, axis=0) * (sizes > 0)
    labels = np.append(0, np.linspace(1, 2, len(moving)))
    for number in range(1, turn.max() + 1):
        motion, span = np.nonzero(turn == number)
        shift = np.zeros(shifts.shape[1:])
        shift[..., span] = np.moveaxis(shifts[motion, :, :, span], 0, -1) * step / sizes[motion, span]
        evenly, labelled = (
            linearised.reactions_on(
                _with(basis.spans, _moved(basis.spans.curves, shift * weight), basis.spans.wiring.node), apart
            )
            - still
            for weight in (1.0, labels[group])
        )
        of_observer, of_source = _split(evenly, labelled, labels, group[basis.span])
        induced = evenly.harmonics.reshape(*evenly.harmonics.shape[:3], len(labels), currents.shape[2])
        for one, own, share in zip(motion, group[span], sizes[motion, span] / step, strict=True):
            rows = member[own]
            unmatched[one] -= share * of_source[:, :, own]
            unmatched[one][:, rows] += share * (evenly.sources[:, rows] - of_observer[:, rows])
            admittance[one] += share * evenly.sources[:, rows].swapaxes(1, 2) @ currents[:, rows]
            harmonics[one] += share * induced[:, :, :, own]
    parts = zip(unmatched, admittance, harmonics, strict=True)
    return [replace(none, unmatched=r, admittance=y, harmonics=h) for r, y, h in parts]


def _on_moved_spans(stacked: Solution, shifts: Array) -> Solution:
    """The spans get a copy for each motion that moves them, and in that motion's rows the copy has the current."""
    old, spans = stacked.basis, stacked.basis.spans
    motion, span = np.nonzero(shifts.any(axis=(1, 2)))
    every, copies = np.r_[: len(spans), span], len(spans) + np.arange(len(span))
    shift = np.zeros((3, 2, len(every)))
    shift[..., copies] = np.moveaxis(shifts[motion, :, :, span], 0, -1)
    curves = _moved(spans.curves.take(every), shift)
    node = np.hstack([spans.wiring.node, len(spans.wiring.degree) + np.arange(2 * len(span)).reshape(2, -1)])
    arrays: dict[str, Any] = {
        name: part[..., every] for name, part in vars(spans).items() if isinstance(part, np.ndarray)
    }
    basis = Basis(_with(replace(spans, **arrays), curves, node), old.terms[every], old.nodes[every])
    # For each function, the unknown that it copies; and for each motion, which functions carry current.
    source, used = np.zeros(basis.count, np.intp), basis.index >= 0
    source[basis.index[used]] = old.index[every][used]
    carries = np.tile(np.arange(len(every)) < len(spans), (len(shifts), 1))
    carries[motion, span], carries[motion, copies] = False, True
    is_on = np.repeat(carries[:, basis.span], len(stacked.rows) // len(shifts), axis=0)
    harmonics = stacked.harmonic_basis and stacked.harmonic_basis.on(basis)
    coefficients = stacked.coefficients[:, source] * is_on
    return replace(stacked, basis=basis, coefficients=coefficients, harmonic_basis=harmonics)


def _split(evenly: Reactions, labelled: Reactions, labels: Array, group: Array) -> tuple[Array, Array]:
    """(D.5): the change of Z I by the motion of each row's own span, (F, unknowns, columns), and by that of each
    group of sources, (F, unknowns, groups, columns). A span's block with itself counts with the second."""
    shape = (*evenly.voltages.shape[:2], len(labels), -1)
    both, weighted = evenly.voltages.reshape(shape), labelled.voltages.reshape(shape)
    gap = labels[group, None] - labels
    of_observer = (weighted - labels[:, None] * both) / np.where(gap == 0, np.inf, gap)[..., None]
    of_observer[:, :, 0], of_observer[:, group == 0] = both[:, :, 0], 0
    return of_observer.sum(axis=2), both - of_observer


def _moved(curves: Curves, shift: Array) -> Curves:
    """With the ends of straight curves moved by `shift` (3, 2, curves)."""
    moves, ends = shift.any(axis=(0, 1)), np.stack([curves.start, curves.end], axis=1)
    ends[:3] += shift
    lines = Curves.between(ends[:, 0, moves], ends[:, 1, moves])
    start, drift, length = curves.start.copy(), curves.drift.copy(), curves.length.copy()
    start[:, moves], drift[:, moves], length[moves] = lines.start, lines.drift, lines.length
    return replace(curves, start=start, drift=drift, length=length)


def _with(spans: Spans, curves: Curves, node: Array) -> Spans:
    """The spans on other `curves`, which are joined as `node` says."""
    return replace(spans, curves=curves, wiring=Wiring(curves, bool(spans.wiring.on_surface.any()), node))
