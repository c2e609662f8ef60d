"""Fills the shifts: a first schedule at once, then a lower bound, then better schedules while time lasts.

The bound's linear program is rounded, a few tours at a time, into a schedule that is already near the best.
Two chains of simulated annealing then mend it and improve it.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from threading import Event

import numpy as np

from solvers.arrays import Bools
from solvers.scheduling.chain import Chain, is_better
from solvers.scheduling.problem import NOTHING_M3, Problem, Solution
from solvers.scheduling.relaxation import Relaxation
from solvers.scheduling.rounding import round_off
from solvers.watch import Watch, on_all_cores

_CHAINS = 2  # not the number of cores, so that a seed gives the same schedule on every machine
_BATCH = 200
_HOT, _COLD = 0.03, 0.003  # temperatures, as shares of the cost of a load
# The shares of the budget by which each step ends at the latest.
_BOUND_DONE, _ROUNDING_DONE, _STARTS_DONE, _BOUND_AGAIN = 0.3, 0.5, 0.65, 0.92
_FEW_TOURS = 60  # up to this a schedule gets several starts
_ONE_START = 0.08  # the share of the budget that each of them gets
_LAST_STEPS = 3  # that a poor bound gets after the end


@dataclass
class Budget:
    """With `iterations` the clock is not looked at, and the same seed gives the same schedule."""

    seconds: float = 30
    iterations: int | None = None
    stop: Event = field(default_factory=Event)  # any thread may set it: the best so far is kept


def solve(
    problem: Problem,
    fits: Bools,
    budget: Budget,
    seed: int = 1,
    watch: Watch | None = None,
    on_better: Callable[[float, float, float], None] | None = None,
) -> Solution:
    """`fits` is from `lone_trips`. Now and then `on_better` gets the best volume, its cost and its bound."""
    lanes, hauls = problem.lanes, problem.hauls.copy()
    for table, row in enumerate(hauls):
        row["size_m3"] *= fits[problem.shifts["table"] == table].any(axis=0)
    wood_m3 = np.minimum(problem.ready_m3[lanes["pile"], -1], problem.demand_m3[lanes["want"]])
    useful = np.flatnonzero(hauls["size_m3"].any(axis=0) & (wood_m3 > NOTHING_M3))
    if not useful.size:
        return Solution((), 0.0, 0.0)
    problem = problem._replace(lanes=lanes[useful], hauls=np.ascontiguousarray(hauls[:, useful]))
    best = _Search(problem, budget, seed, watch or Watch(), on_better).run()
    tours = (
        tour._replace(loads=tuple(load._replace(lane=int(useful[load.lane])) for load in tour.loads))
        for tour in best.tours
    )
    return best._replace(tours=tuple(tours))


class _Search:
    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        seed: int,
        watch: Watch,
        on_better: Callable[[float, float, float], None] | None,
    ) -> None:
        self._problem, self._budget, self._watch, self._on_better = problem, budget, watch, on_better
        self._chains = [Chain(problem, _CHAINS * abs(seed) + place) for place in range(_CHAINS)]
        self._relaxation = Relaxation(problem, self._chains[0].guide.unit, watch)
        self._rng = np.random.default_rng(abs(seed))
        self._iterations = 0
        self._started = time.perf_counter()

    def run(self) -> Solution:
        relaxation = self._relaxation
        for chain in self._chains:
            chain.complete()
        self._anneal(_COLD, _BATCH)
        relaxation.refresh(self._chains[0].state, {0: 0})
        self._started, self._iterations = time.perf_counter(), 0  # the kernels are compiled by now
        for chain in self._chains:
            relaxation.learn(chain.solution())
        relaxation.aim_at(float(self._problem.demand_m3.sum()))
        if relaxation.improve(lambda: self._has_time(_BOUND_DONE)) and self._has_time(_ROUNDING_DONE):
            self._take_prices()
            self._start_afresh()
        self._cool(_HOT, _BOUND_AGAIN)
        self._resume_best()

        # The bound is tightest for the volume that it was aimed at. A poor one goes on a little after Stop.
        relaxation.learn(self._leader().solution())
        delivered_m3, cost = self._leader().best
        relaxation.aim_at(delivered_m3)
        until = 1 if self._budget.iterations is None else np.inf
        is_poor, steps = 2 * relaxation.bound(delivered_m3) < cost, count()
        relaxation.improve(lambda: self._has_time(until) or (is_poor and next(steps) < _LAST_STEPS))
        self._cool(_COLD, 1)
        best = self._leader().solution()
        lower_bound = float(relaxation.bound(best.delivered_m3))
        return best._replace(lower_bound=lower_bound, iterations=self._iterations)

    def _resume_best(self) -> None:
        for chain in self._chains:
            chain.resume_best(self._leader())

    def _leader(self) -> Chain:
        leader = self._chains[0]
        for chain in self._chains[1:]:
            leader = chain if is_better(chain.best, leader.best) else leader
        return leader

    def _spent(self) -> float:
        if self._budget.iterations is None:
            return (time.perf_counter() - self._started) / max(self._budget.seconds, 1e-9)
        return self._iterations / self._budget.iterations if self._budget.iterations else 1

    def _has_time(self, until: float) -> bool:
        spent, (delivered_m3, cost) = self._spent(), self._leader().best
        if self._on_better:
            self._on_better(delivered_m3, cost, self._relaxation.bound(delivered_m3))
        self._watch.progress(min(spent, 1))
        return spent < until and not self._budget.stop.is_set()

    def _take_prices(self) -> None:
        """Where trucks are short the prices are huge, and are scaled down to the size of the tariffs."""
        for chain in self._chains:
            tariff = chain.guide.tariff + self._problem.lanes["extra_per_m3"]
            regret = tariff - self._relaxation.worth()
            scale = max(1, -np.quantile(regret, 0.1) / chain.guide.unit)
            chain.guide.worth[:] = tariff - regret / scale

    def _start_afresh(self) -> None:
        """Where a small schedule starts decides much of where it ends, so it gets several starts."""
        relaxation, (first, *others) = self._relaxation, self._chains
        is_brief = (self._budget.iterations or np.inf) < _BATCH / _ONE_START
        if is_brief or len(self._leader().solution().tours) > _FEW_TOURS:
            round_off(relaxation, first, self._rng, lambda: self._has_time(_ROUNDING_DONE))
            for chain in others:
                chain.follow(first)
            return
        while self._has_time(_STARTS_DONE) and not self._is_proven():
            for chain in self._chains:
                round_off(relaxation, chain, self._rng, lambda: self._has_time(_BOUND_AGAIN))
            self._cool(_HOT, min(self._spent() + _ONE_START, _BOUND_AGAIN))
        self._resume_best()

    def _cool(self, hot: float, until: float) -> None:
        start = self._spent()
        while self._has_time(until) and not self._is_proven():
            batch = _BATCH
            if total := self._budget.iterations:
                batch = int(np.clip(until * total - self._iterations, 1, _BATCH))
            cooled = (self._spent() - start) / (until - start)
            self._anneal(hot * (_COLD / hot) ** cooled, batch)

    def _is_proven(self) -> bool:
        delivered_m3, cost = self._leader().best
        all_delivered = delivered_m3 >= self._problem.demand_m3.sum() - 1e-4
        return all_delivered and cost <= self._relaxation.bound(delivered_m3) * (1 + 1e-6)

    def _anneal(self, heat: float, iterations: int) -> None:
        load_cost = self._chains[0].load_cost
        on_all_cores(
            lambda chain: chain.anneal(iterations, heat * load_cost), self._chains, self._watch.quiet()
        )
        self._iterations += iterations
