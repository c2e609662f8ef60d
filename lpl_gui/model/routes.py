"""Routes, and where sites join the network."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from lpl_gui.i18n import N_
from lpl_gui.model.project import Project
from solvers.arrays import Bools, Floats, Ints

Algorithm = Literal["fast", "dijkstra", "manhattan"]
ALGORITHM_TITLES: dict[Algorithm, str] = {
    "fast": N_("Fast (exact)"),
    "dijkstra": N_("Dijkstra (exact)"),
    "manhattan": N_("Manhattan (heuristic)"),
}


class Joint(NamedTuple):
    """A point on an edge of the network, and how far it is from the place that was asked about."""

    edge: int
    share: float  # of the edge's length, from its start
    lon: float
    lat: float
    distance_m: float


class SiteJoin(NamedTuple):
    road: Joint | None
    rail: Joint | None
    notes: tuple[str, ...] = ()


class Costs(NamedTuple):
    """The parts of a cost per m³."""

    trucking: float = 0.0
    loading: float = 0.0
    rail: float = 0.0
    handling: float = 0.0


COST_TITLES = (N_("Trucking"), N_("Loading"), N_("Rail"), N_("Handling"))


class Stretch(NamedTuple):
    """What a leg drives on one class of road."""

    road_class: str
    km: float
    cost_per_m3: float


@dataclass(frozen=True, eq=False)
class Leg:
    """From one site to the next by one truck or one wagon."""

    mode: Literal["road", "rail"]
    origin: str
    destination: str
    km: float
    hours: float
    costs: Costs
    stretches: tuple[Stretch, ...]
    edges: Ints  # of the network, in the order of travel
    lonlat: Floats

    @property
    def cost_per_m3(self) -> float:
        return sum(self.costs)


@dataclass(frozen=True, eq=False)
class Route:
    """With no way between the sites there are no legs, every number is None, and `why` gives the cause."""

    origin: str
    destination: str
    loaded: bool
    legs: tuple[Leg, ...]
    gap: float | None = None  # of a heuristic route alone: the share by which it costs more than the best
    why: str = ""
    missing_link: Floats | None = None  # the two ends of the narrowest gap that would connect the sites

    @property
    def found(self) -> bool:
        return bool(self.legs)

    @property
    def costs(self) -> Costs | None:
        return Costs(*map(sum, zip(*(leg.costs for leg in self.legs), strict=True))) if self.legs else None

    @property
    def cost_per_m3(self) -> float | None:
        return self._total(lambda leg: leg.cost_per_m3)

    @property
    def km(self) -> float | None:
        return self._total(lambda leg: leg.km)

    @property
    def road_km(self) -> float | None:
        return self._total(lambda leg: leg.km * (leg.mode == "road"))

    @property
    def rail_km(self) -> float | None:
        return self._total(lambda leg: leg.km * (leg.mode == "rail"))

    @property
    def hours(self) -> float | None:
        """Travel one way, without loading."""
        return self._total(lambda leg: leg.hours)

    @property
    def via(self) -> tuple[str, ...]:
        """The stations between the two ends."""
        return tuple(leg.destination for leg in self.legs[:-1])

    def _total(self, amount: Callable[[Leg], float]) -> float | None:
        return sum(map(amount, self.legs)) if self.legs else None


@dataclass(frozen=True, eq=False)
class RouteTable:
    """Routes as columns, with NaN where there is none. `table[row]` traces one, with its geometry."""

    project: Project
    algorithm: Algorithm
    truck: str
    day: date | None
    origin: Ints  # places in project.sites
    destination: Ints
    loaded: Bools
    costs: Floats  # [row, part], the parts as in Costs
    road_km: Floats
    rail_km: Floats
    hours: Floats
    via: list[tuple[str, ...]]
    gap: Floats | None  # None for an exact algorithm
    seconds: float  # what the search took
    notes: tuple[str, ...]
    trace: Callable[[int], Route]

    @property
    def cost_per_m3(self) -> Floats:
        return self.costs.sum(axis=1)

    @property
    def found(self) -> Bools:
        return np.isfinite(self.hours)

    def __len__(self) -> int:
        return len(self.origin)

    def __getitem__(self, row: int) -> Route:
        return self.trace(range(len(self))[row])

    def __iter__(self) -> Iterator[Route]:
        return map(self.trace, range(len(self)))
