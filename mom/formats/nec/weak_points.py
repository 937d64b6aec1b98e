"""What NEC-2 is known to solve badly, found in the segments of a deck."""

from __future__ import annotations

import numpy as np

from mom.formats.nec.meshing import SHORTEST_AT_CORNER, UNEVEN, Run, Seat, corners, crossings
from mom.geometry.curves import Curves
from mom.geometry.proximity import Pieces
from mom.geometry.structure import Structure
from mom.values.messages import both
from mom.values.quantities import show_length

# The ratio of radii at a joint that is a step.
_RADIUS_STEP = 1.1
# In radii: the shortest segment on a straight wire, where the extended kernel holds.
_SHORTEST = 2.0
# The cosine below which a direction is across a wire, not along it.
_ACROSS = 0.5
# The middle of a segment is close to another wire within so many radii, or this share of the segment.
_CLOSE_RADII, _CLOSE_SHARE = 5.0, 0.15
# In wavelengths: the perimeter of a tiny loop.
_TINY_LOOP = 0.1


def weak_points(
    structure: Structure, runs: list[Run], seats: dict[int, Seat], wavelength: float
) -> list[str]:
    """A clause for the worst case of each kind. `wavelength` is the longest."""
    runs = [run for run in runs if run.conductor >= 0]
    if not runs:
        return []
    found = [
        _radius_step(structure),
        _thick_wire(structure, runs),
        _ill_seated_port(structure, runs, seats),
        _crossing(structure) or _close_wires(structure, runs),
        _tiny_loop(structure, wavelength),
        _earthed_wire(structure),
    ]
    return [clause for clause in found if clause]


def _radius_step(structure: Structure) -> str | None:
    wiring = structure.wiring
    is_wire = [not conductor.curve.is_revolved for conductor in structure.conductors]
    node, radius = wiring.node[:, is_wire], wiring.points[3][:, is_wire]
    thinnest = np.full(len(wiring.degree), np.inf)
    np.minimum.at(thinnest, node, radius)
    ratio = (radius / thinnest[node]).max(axis=0)
    if ratio.max() < _RADIUS_STEP:
        return None
    name = structure.conductors[np.flatnonzero(is_wire)[ratio.argmax()]].name
    return f"the radius steps by a factor of {ratio.max():.2g} at an end of {name}"


def _at_ends(runs: list[Run]) -> dict[tuple[int, int], Run]:
    """The run at each (end, conductor)."""
    return {(0, run.conductor): run for run in runs[::-1]} | {(1, run.conductor): run for run in runs}


def _thick_wire(structure: Structure, runs: list[Run]) -> str | None:
    is_corner = corners(structure.wiring)
    short = [run for run in runs if run.step < _SHORTEST * run.radius]
    short += [
        run
        for end, run in _at_ends(runs).items()
        if is_corner[end] and run.step < SHORTEST_AT_CORNER * run.radius
    ]
    if not short:
        return None
    worst = min(short, key=lambda run: run.step / run.radius)
    name = structure.conductors[worst.conductor].name
    return f"{name} is so thick that a segment is only {worst.step / worst.radius:.2g} radii long"


def _ill_seated_port(structure: Structure, runs: list[Run], seats: dict[int, Seat]) -> str | None:
    node, at_ends = structure.wiring.node, _at_ends(runs)
    for index, port in enumerate(structure.ports):
        seat = seats[index]
        run, beside = runs[seat.tag - 1], [seat.length]
        for end, is_last in enumerate((seat.segment == 1, seat.segment == run.segments)):
            if is_last and at_ends[end, run.conductor] is run:
                is_fed = any(source.terminal.index == index for source in structure.sources)
                joint = node[end, run.conductor]
                if is_fed and (structure.wiring.degree[joint] > 2 or structure.wiring.foot[joint] >= 0):
                    return f"the segment of '{port.name}' touches a junction"
                beside += [other.step for key, other in at_ends.items() if node[key] == joint]
            elif is_last:
                beside.append(runs[seat.tag - 2 + 2 * end].step)
        if (ratio := max(max(beside) / seat.length, seat.length / min(beside))) > UNEVEN:
            return f"the segments at '{port.name}' differ in length by a factor of {ratio:.2g}"
    return None


def _names(structure: Structure, *conductors: int) -> str:
    one, other = (structure.conductors[index].name for index in conductors)
    return f"parts of {one}" if one == other else both(one, other)


def _crossing(structure: Structure) -> str | None:
    crossed = crossings(structure)[0]
    return f"{_names(structure, *crossed[:, 0])} pass through each other" if crossed.size else None


def _close_wires(structure: Structure, runs: list[Run]) -> str | None:
    """NEC-2 matches the field only at the middle of each segment, which must be well clear of other wires."""
    from scipy.spatial import KDTree

    counts = np.array([run.segments for run in runs])
    owner = np.repeat([run.conductor for run in runs], counts)
    step = np.repeat([run.step for run in runs], counts)
    first = step * np.concatenate([np.arange(count) for count in counts])
    curves = Curves.join([run.curve for run in runs]).take(np.repeat(np.arange(len(runs)), counts))
    pieces = Pieces(curves.part(first, first + step))
    axes, middle = pieces.axes, pieces.axes.point(step / 2)
    limit = np.maximum(_CLOSE_RADII * pieces.radius, _CLOSE_SHARE * step)
    if structure.grounded:
        height = np.where(np.abs(axes.tangent(0.0)[2]) < _ACROSS, 2 * middle[2] / limit, np.inf)
        if height.min() < 1:
            low = height.argmin()
            return f"{structure.conductors[owner[low]].name} is only {show_length(middle[2, low])} above the ground"
    pairs = KDTree(middle[:3].T).query_pairs((limit + step / 2).max(), output_type="ndarray").T
    one, other = np.concatenate([pairs, pairs[::-1]], axis=1)
    along, distance = axes.take(other).closest(middle[:, one])
    # A segment that only leads on from another is nearest to it at an end, and along its own axis.
    across = axes.take(other).point(along) - middle[:, one]
    is_beside = np.abs((across * axes.take(one).tangent(step[one] / 2)).sum(axis=0)) <= _ACROSS * distance
    closeness = np.where(is_beside, distance / np.maximum(limit[one], limit[other]), np.inf)
    if closeness.min(initial=1) >= 1:
        return None
    worst = closeness.argmin()
    return f"{_names(structure, owner[one[worst]], owner[other[worst]])} are only {show_length(distance[worst])} apart"


def _tiny_loop(structure: Structure, wavelength: float) -> str | None:
    """Add the wires from the shortest up, and see whether one closes a short way round."""
    wiring, most = structure.wiring, _TINY_LOOP * wavelength
    node = np.where(wiring.earthed[wiring.node], -1, wiring.node)
    links: dict[int, list[tuple[int, float]]] = {}
    for index in np.argsort(wiring.curves.length):
        length, (start, end) = wiring.curves.length[index], node[:, index]
        if length > most or structure.conductors[index].curve.is_revolved:
            continue
        reached, queue = {start: length}, [start]
        for here in queue:
            for there, further in links.get(here, ()):
                if reached[here] + further < reached.get(there, most):
                    reached[there] = reached[here] + further
                    queue.append(there)
        if end in reached:
            name = structure.conductors[index].name
            return f"{name} closes a loop of only {reached[end] / wavelength:.2g} wavelengths"
        links.setdefault(start, []).append((end, length))
        links.setdefault(end, []).append((start, length))
    return None


def _earthed_wire(structure: Structure) -> str | None:
    earthed = structure.wiring.earthed[structure.wiring.node].any(axis=0)
    if not (structure.lossy_ground and earthed.any()):
        return None
    return f"{structure.conductors[earthed.argmax()].name} ends on real earth"
