"""The rule that plans are measured against: each block to its nearest mill that still wants the wood."""

import heapq

import numpy as np

from solvers.arrays import Bools, Floats, Ints, offsets_of
from solvers.planning.flows import NOTHING_M3
from solvers.planning.problem import FlowProblem
from solvers.watch import Watch


class NearestMill:
    """Goes period by period, the shortest hauls first, each by its cheapest route that has room left.

    It keeps every limit, leaves at the roadside what nobody wants yet, and uses no yard and no backhaul.
    """

    def __init__(self, problem: FlowProblem, km: Floats, is_stock: Bools, room: Floats) -> None:
        self._problem, self._km, self._is_stock = problem, km, is_stock
        self._room = room.tolist()
        self._wanted = dict(zip(problem.wants.tolist(), problem.demand_m3.tolist(), strict=True))
        self._out = np.argsort(problem.arcs.tail, kind="stable")
        self._first_out = offsets_of(np.bincount(problem.arcs.tail, minlength=problem.node_count))
        self._moves: dict[int, list[tuple[int, int, float, float, int, float]]] = {}
        self.flow_m3 = np.zeros(len(km))

    def run(self, period: Ints, watch: Watch) -> Floats:
        """The flow on each arc. `period` is that of each source."""
        problem, arcs = self._problem, self._problem.arcs
        stock = dict(zip(problem.sources.tolist(), problem.supply_m3.tolist(), strict=True))
        for now in np.unique(period):
            sources = problem.sources[period == now].tolist()
            waiting = [(0.0, source) for source in sources]
            while waiting:
                watch.check()
                km, source = heapq.heappop(waiting)
                if stock[source] > NOTHING_M3 and (nearest := self._nearest(source)):
                    if nearest[0] <= km:
                        stock[source] -= self._send(nearest[1], stock[source])
                    heapq.heappush(waiting, (nearest[0], source))
            for source in sources:
                for arc in self._arcs_from(source, stock=True):
                    stock[int(arcs.head[arc])] += min(stock[source], arcs.upper_m3[arc])
            self._moves.clear()
        self._add_waiting(period)
        return self.flow_m3

    def _add_waiting(self, period: Ints) -> None:
        """The wood that had to wait at the roadside, so that the rule pays for holding as a plan does."""
        problem, arcs = self._problem, self._problem.arcs
        missing_m3 = np.bincount(arcs.tail, self.flow_m3, problem.node_count).astype(np.float64)
        missing_m3[problem.sources] -= problem.supply_m3
        for source in problem.sources[np.argsort(-period)].tolist():
            for arc in self._arcs_from(source, stock=True):
                self.flow_m3[arc] = max(missing_m3[arcs.head[arc]], 0)
                missing_m3[source] += self.flow_m3[arc]

    def _arcs_from(self, node: int, *, stock: bool) -> Ints:
        out = self._out[self._first_out[node] : self._first_out[node + 1]]
        return out[self._is_stock[out] == stock]

    def _nearest(self, source: int) -> tuple[float, tuple[int, ...]] | None:
        arcs, done, found = self._problem.arcs, set(), []
        heap: list[tuple[float, float, int, tuple[int, ...]]] = [(0.0, 0.0, source, ())]
        while heap:
            cost, km, node, path = heapq.heappop(heap)
            if node in done:
                continue
            done.add(node)
            if self._wanted.get(node, 0) > NOTHING_M3:
                found.append((km, path))
            if node not in self._moves:
                out = self._arcs_from(node, stock=False)
                columns = out, arcs.head[out], arcs.cost[out], self._km[out], arcs.limit[out], arcs.use[out]
                self._moves[node] = list(zip(*(column.tolist() for column in columns), strict=True))
            for arc, head, arc_cost, arc_km, limit, use in self._moves[node]:
                if head not in done and (limit < 0 or self._room[limit] > 100 * NOTHING_M3 * use):
                    heapq.heappush(heap, (cost + arc_cost, km + arc_km, head, (*path, arc)))
        return min(found, default=None)

    def _send(self, path: tuple[int, ...], most_m3: float) -> float:
        arcs, want = self._problem.arcs, int(self._problem.arcs.head[path[-1]])
        use: dict[int, float] = {}
        for arc in path:
            if arcs.limit[arc] >= 0 and arcs.use[arc]:
                use[arcs.limit[arc]] = use.get(arcs.limit[arc], 0) + arcs.use[arc]
        volume_m3 = min(most_m3, self._wanted[want], *(self._room[limit] / use[limit] for limit in use))
        for limit in use:
            self._room[limit] -= volume_m3 * use[limit]
        self._wanted[want] -= volume_m3
        self.flow_m3[list(path)] += volume_m3
        return volume_m3
