"""What is asked: an antenna, its feed and its frequencies. Immutable, SI, checked on construction."""

from mom.problem.antennas import Dipole, HalfLoop, Loop, Monopole
from mom.problem.bodies import Body
from mom.problem.errors import ProblemError
from mom.problem.feeds import CoaxFeed, GapFeed
from mom.problem.frequency import Sweep
from mom.problem.grounds import Ground
from mom.problem.materials import Material
from mom.problem.networks import Line, Load, Network
from mom.problem.parts import Insulation, Loading
from mom.problem.problem import Problem, SolverSettings
from mom.problem.slots import Slot
from mom.problem.wires import Arc, Copies, Helix, Wire, Wires
from mom.problem.yagis import Element, Fold, MonopoleYagi, Section, Yagi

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
    "Insulation",
    "Line",
    "Load",
    "Loading",
    "Loop",
    "Material",
    "Monopole",
    "MonopoleYagi",
    "Network",
    "Problem",
    "ProblemError",
    "Section",
    "Slot",
    "SolverSettings",
    "Sweep",
    "Wire",
    "Wires",
    "Yagi",
]
