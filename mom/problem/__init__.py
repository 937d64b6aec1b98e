"""What is asked: an antenna, its feed and its frequencies. Immutable, SI, checked on construction."""

from mom.problem.antennas import Dipole, HalfLoop, Loop, Monopole
from mom.problem.errors import ProblemError
from mom.problem.feeds import CoaxFeed, GapFeed
from mom.problem.frequency import Sweep
from mom.problem.materials import Material
from mom.problem.problem import Problem, SolverSettings
from mom.problem.slots import Slot
from mom.problem.yagis import Element, MonopoleYagi, Yagi

__all__ = [
    "CoaxFeed",
    "Dipole",
    "Element",
    "GapFeed",
    "HalfLoop",
    "Loop",
    "Material",
    "Monopole",
    "MonopoleYagi",
    "Problem",
    "ProblemError",
    "Slot",
    "SolverSettings",
    "Sweep",
    "Yagi",
]
