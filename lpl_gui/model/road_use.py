"""The loaded traffic on each road under a plan, and what the loss of a road would do."""

from dataclasses import dataclass
from typing import NamedTuple

from lpl_gui.model.plans import Plan
from lpl_gui.model.project import Project
from solvers.arrays import Floats, Ints


class Loss(NamedTuple):
    """What shutting a stretch does. Wood that is cut off is not hauled, so it costs nothing."""

    cut_off_m3: float
    extra_cost: float


class Haul(NamedTuple):
    """What trucks carry from one site to the next."""

    origin: str
    destination: str
    volume_m3: float
    loads: float  # not rounded to whole ones


@dataclass(frozen=True, eq=False)
class UsedStretch:
    """An unbroken piece of road that the same hauls drive from end to end, in either direction."""

    edges: Ints  # of the network; the first and the last may be driven in part
    lonlat: Floats
    middle: tuple[float, float]
    km: float
    road_classes: tuple[str, ...]  # the longest first
    near: str  # the site that is nearest to its middle
    hauls: tuple[Haul, ...]
    detour: Loss | None = None  # if the same hauls drive round it
    replanned: Loss | None = None  # if the whole plan is made again without it

    @property
    def volume_m3(self) -> float:
        return sum(haul.volume_m3 for haul in self.hauls)

    @property
    def loads(self) -> float:
        return sum(haul.loads for haul in self.hauls)


@dataclass(frozen=True, eq=False)
class RoadUse:
    plan: Plan
    stretches: tuple[
        UsedStretch, ...
    ]  # those planned again, the worst first; then the rest, the busiest first

    @property
    def project(self) -> Project:
        return self.plan.project
