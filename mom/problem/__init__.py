"""What is asked: an antenna, its feed and its frequencies. Immutable, SI, checked on construction."""

from mom.parts.antennas.bodies import Body
from mom.parts.antennas.single_wires import Dipole, HalfLoop, Loop, Monopole
from mom.parts.antennas.slots import Slot
from mom.parts.antennas.wires import Arc, Helix, Wire, Wires
from mom.parts.antennas.yagis import Element, Fold, MonopoleYagi, Section, Yagi
from mom.parts.feeds import CoaxFeed, GapFeed
from mom.parts.grounds import Ground, Radials, Screen, SecondMedium
from mom.parts.incident import Incident
from mom.parts.lumped import Loading
from mom.parts.matching import Series, Shunt, Transformer
from mom.parts.materials import Material
from mom.parts.motion import Copies
from mom.parts.networks import Line, Load, Network
from mom.parts.plates import Plate
from mom.parts.stock import Insulation
from mom.problem.frequency import Sweep
from mom.problem.noise import Noise
from mom.problem.problem import Problem
from mom.problem.settings import SolverSettings
from mom.values.errors import ProblemError

__all__ = [
    "Arc",
    "Body",
    "CoaxFeed",
    "Copies",
    "Dipole",
    "Element",
    "Fold",
    "GapFeed",
    "Ground",
    "HalfLoop",
    "Helix",
    "Incident",
    "Insulation",
    "Line",
    "Load",
    "Loading",
    "Loop",
    "Material",
    "Monopole",
    "MonopoleYagi",
    "Network",
    "Noise",
    "Plate",
    "Problem",
    "ProblemError",
    "Radials",
    "Screen",
    "SecondMedium",
    "Section",
    "Series",
    "Shunt",
    "Slot",
    "SolverSettings",
    "Sweep",
    "Transformer",
    "Wire",
    "Wires",
    "Yagi",
]
