"""One chain of simulated annealing: its present schedule, and the best that it has seen."""

from collections.abc import Sequence

import numpy as np

from solvers.arrays import Floats
from solvers.scheduling.loads import insert, remove, totals
from solvers.scheduling.moves import LANES_TRIED, PLACES_TRIED, Guide, anneal, recreate
from solvers.scheduling.problem import NEVER_S, Load, Problem, Solution, Tour
from solvers.scheduling.state import State, empty_state
from solvers.scheduling.timing import time_tour

_TRIAL, _ACCEPTED, _BEST = range(3)
_LOADS_RUINED = 7


class Chain:
    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem = problem
        empty, self._frame = empty_state(problem, seed)
        self._memory = np.zeros((3, sum(-(-part.nbytes // 8) for part in empty)), np.int64)
        self.state, self._best = (_laid_in(self._memory[row], empty) for row in (_TRIAL, _BEST))
        self._scores = np.zeros((3, 2))
        self.guide = _guide(problem)
        self.load_cost = self.guide.unit * float(problem.hauls["size_m3"].max())
        self._short_cost = 4 * self.guide.unit
        self.clear()
        self._keep(_ACCEPTED, _BEST)

    @property
    def best(self) -> tuple[float, float]:
        """The volume delivered, and its cost."""
        return float(self._scores[_BEST, 0]), float(self._scores[_BEST, 1])

    def clear(self) -> None:
        for shift, count in enumerate(self.state.tours["count"].tolist()):
            remove(self._problem, self.state, self._frame, shift, 0, count)

    def add(self, shift: int, lanes: Sequence[int]) -> float:
        """Put loads at the end of a shift, all or none, and give the cost that they add."""
        tours = self.state.tours
        count, cost = int(tours["count"][shift]), float(tours["cost"][shift])
        for place, lane in enumerate(lanes, count):
            if not insert(self._problem, self.state, self._frame, shift, place, lane):
                remove(self._problem, self.state, self._frame, shift, count, place)
                return np.inf
        return float(tours["cost"][shift]) - cost

    def add_to_best(self, shifts: Sequence[int], lanes: Sequence[int]) -> int | None:
        """Give a tour to the first of some idle shifts where it costs least, if it fits any."""
        self._frame.lanes[: len(lanes)] = lanes
        costs = [time_tour(self._problem, self.state, self._frame, shift, len(lanes))[0] for shift in shifts]
        best = shifts[int(np.argmin(np.round(costs, 6)))]
        return best if min(costs) < np.inf and self.add(best, lanes) < np.inf else None

    def present(self) -> Solution:
        """The schedule as it stands. Loads that were only added are still empty."""
        return Solution(_tours(self.state), *totals(self._problem, self.state))

    def complete(self) -> None:
        """Add all the loads that still fit, and go on from there."""
        recreate(self._problem, self.state, self._frame, self.guide, len(self._problem.lanes))
        self._keep(_ACCEPTED)
        if is_better(totals(self._problem, self.state), self.best):
            self._keep(_BEST)

    def anneal(self, iterations: int, temperature: float) -> None:
        arrays = self._problem, self.state, self._frame, self.guide, self._memory, self._scores
        anneal(*arrays, iterations, temperature, self._short_cost)
        # Volume comes first: while the chain strays below its best volume, what it lacks gets dearer.
        lacking = self._scores[_ACCEPTED, 0] < self._scores[_BEST, 0] - 1e-4
        self._short_cost = float(np.clip(self._short_cost * (1.5 if lacking else 0.97), *self._short_costs))

    def resume_best(self, other: "Chain") -> None:
        self._memory[_TRIAL] = other._memory[_BEST]
        self._keep(_ACCEPTED)

    def follow(self, other: "Chain") -> None:
        """Go on from the present schedule of a chain on the same problem."""
        self._memory[_TRIAL] = other._memory[_ACCEPTED]
        self._keep(_ACCEPTED)

    def solution(self) -> Solution:
        return Solution(_tours(self._best), *self.best)

    @property
    def _short_costs(self) -> tuple[float, float]:
        return 4 * self.guide.unit, 1e5 * self.guide.unit

    def _keep(self, *rows: int) -> None:
        for row in rows:
            self._memory[row], self._scores[row] = self._memory[_TRIAL], totals(self._problem, self.state)


def is_better(one: tuple[float, float], other: tuple[float, float]) -> bool:
    """Of two volumes with their costs."""
    return one[0] > other[0] + 1e-4 or (one[0] > other[0] - 1e-5 and one[1] < other[1])


def _laid_in(memory: np.ndarray, state: State) -> State:
    """A copy of the state whose arrays all lie in one block, so that one loop saves or restores it."""
    parts, offset = [], 0
    for part in state:
        parts.append(np.ndarray(part.shape, part.dtype, memory, offset))
        parts[-1][...] = part
        offset += -(-part.nbytes // 8) * 8
    return State(*parts)


def _tours(state: State) -> tuple[Tour, ...]:
    def load(arc: int) -> Load:
        times_s = state.visits["start_s"][2 * arc : 2 * arc + 2].tolist()
        return Load(int(state.arcs["lane"][arc]), float(state.arcs["flow_m3"][arc]), *times_s)

    return tuple(
        Tour(shift, int(tour["start_s"]), tuple(map(load, state.route[shift, : tour["count"]].tolist())))
        for shift, tour in enumerate(state.tours)
        if tour["count"]
    )


def _guide(problem: Problem) -> Guide:
    lanes = problem.lanes
    tariff: Floats = np.full(len(lanes), np.inf)
    for shift in problem.shifts[np.unique(problem.shifts["table"], return_index=True)[1]]:
        hauls = problem.hauls[shift["table"]]
        cost = 2 * hauls["km"] * shift["cost_per_km"] + 1e-6
        cost += (2.0 * hauls["seconds"] + shift["load_s"] + shift["unload_s"]) * shift["cost_per_s"]
        tariff = np.fmin(tariff, cost / np.where(hauls["size_m3"] > 0, hauls["size_m3"], np.nan))
    cheapest = np.full(len(problem.demand_m3), np.inf)
    np.minimum.at(cheapest, lanes["want"], tariff + lanes["extra_per_m3"])
    km = np.where(problem.runs["seconds"] < NEVER_S, problem.runs["km"], 1000).min(axis=0)
    return Guide(
        tariff,
        cheapest[lanes["want"]],
        np.minimum(km, km.T),
        float(np.median(tariff)),
        np.zeros(len(lanes), np.int32),
        np.zeros(len(lanes)),
        np.zeros(len(problem.shifts), np.int32),
        *(np.zeros((rows, 4)) for rows in (LANES_TRIED, PLACES_TRIED, _LOADS_RUINED)),
    )
