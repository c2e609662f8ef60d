"""The route algorithms, tried on the same pairs of sites."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.model.routes import ALGORITHM_TITLES, Algorithm, Route
from solvers.arrays import Bools, Floats, Ints


class Method(NamedTuple):
    algorithm: Algorithm
    both_ways: bool = False

    @property
    def key(self) -> str:
        return self.algorithm + "_both_ways" * self.both_ways

    @property
    def title(self) -> str:
        return _("Manhattan, both ways") if self.both_ways else _(ALGORITHM_TITLES[self.algorithm])


METHODS = (Method("fast"), Method("dijkstra"), Method("manhattan"), Method("manhattan", both_ways=True))


@dataclass(frozen=True, eq=False)
class Trial:
    """One method on all the pairs. No time includes compiling."""

    method: Method
    preparing_s: float  # for this truck and day
    searching_s: float
    nodes_visited: int  # added up over its searches
    cost_per_m3: Floats  # by pair, NaN where it found no route


class Searched(NamedTuple):
    """One method on one pair alone."""

    method: Method
    route: Route
    nodes_visited: int
    edges: Bools  # of the network: those with an end that was visited


@dataclass(frozen=True, eq=False)
class AlgorithmStudy:
    project: Project
    truck: str
    day: date | None
    origin: Ints  # places in project.sites
    destination: Ints
    node_count: int
    loading_s: float
    compiling_s: float
    ordering_s: float  # of the nodes for `fast`, which is done once for a network
    trials: tuple[Trial, ...]  # in the order of METHODS
    notes: tuple[str, ...]
    search: Callable[[int], tuple[Searched, ...]]  # runs every method on one of the pairs

    @property
    def best_per_m3(self) -> Floats:
        return np.fmin.reduce([trial.cost_per_m3 for trial in self.trials])

    def gaps(self, trial: Trial) -> Floats:
        """By pair, the share by which it exceeds the least cost, or NaN where it has no route."""
        best = self.best_per_m3
        extra = trial.cost_per_m3 - best
        # The searches break ties by a hair, which is no gap.
        return np.where(extra < 1e-6, 0, extra / np.maximum(best, 1e-12))
