"""Delivers the most wood, and then at the least cost.

A m³ left short is priced far above any haul. Where some is left short, a second solve with no other cost
proves that no more could be delivered; if more could, the price goes up.
"""

import numpy as np
from scipy.sparse import csc_array

from solvers.arrays import Floats, Ints
from solvers.linear import Program, columns_of
from solvers.planning.backhauls import better_rounds, savings
from solvers.planning.problem import FlowProblem, FlowSolution, Margins, Round
from solvers.watch import Watch

NOTHING_M3 = 1e-6
_NUDGE = 1e-3
_FEW_ROUNDS = 30  # with no more new rounds than this, the simplex method is the quicker


class FlowSolver:
    """Rows are the nodes and then the limits. Columns are shortfalls, capacities, arcs and rounds."""

    def __init__(self, problem: FlowProblem, watch: Watch | None = None) -> None:
        self.problem, self._watch = problem, watch or Watch()
        arcs, nodes = problem.arcs, problem.node_count
        self._row_count = rows = nodes + len(problem.limits)
        self._upper = np.concatenate((np.zeros(nodes), problem.limits))
        self._upper[problem.sources], self._upper[problem.wants] = problem.supply_m3, -problem.demand_m3
        self._is_equal = np.arange(rows) < nodes
        self._is_equal[problem.sources] = False
        self._program = Program(np.where(self._is_equal, self._upper, -np.inf), self._upper, self._watch)

        rank = np.unique(problem.priority, return_inverse=True)[1]
        self._urgency = 1 + 0.05 * rank / max(rank.max(initial=0), 1)
        dearest = max(
            arcs.cost.max(initial=0), max((c.cost for c in problem.capacities), default=0) / 1e3, 1e-3
        )
        self._penalty = float(dearest) * (1e4 if rank.any() else 1e3)
        self._money_worth = 1.0
        self._costs = np.empty(0)
        self._shorts = self._add(np.zeros(len(rank)), columns_of(rows, (problem.wants, -1.0)))
        gains = np.zeros((rows, len(problem.capacities)))
        for column, capacity in enumerate(problem.capacities):
            gains[nodes + capacity.limits, column] = -capacity.amounts
        self._bought = self._add(np.array([c.cost for c in problem.capacities]), csc_array(gains))
        self._limit_row = np.where(arcs.limit < 0, -1, nodes + arcs.limit)
        self._matrix = columns_of(rows, (arcs.tail, 1.0), (arcs.head, -1.0), (self._limit_row, arcs.use))
        self._arcs = self._add(arcs.cost, self._matrix, arcs.upper_m3)
        self._rounds: dict[tuple[int, int, int], int] = {}
        self._pairing = False
        self._price(1.0, self._penalty * self._urgency)

    def solve(self, *, backhauls: bool = False) -> FlowSolution:
        """Once backhauls have been allowed, they stay so."""
        if backhauls and not self._pairing:
            self._pairing = True
            self._program.solve()
            while self._add_rounds(tolerance=0.01) > _FEW_ROUNDS:
                self._program.solve(roughly=True)
        self.optimise()
        while (short_m3 := self.short_m3) > NOTHING_M3:
            basis = self._program.basis()
            self._price(0.0, np.ones(len(self._shorts)))
            self.optimise()
            proven = short_m3 - self.short_m3 <= 1e-4 + 1e-9 * short_m3
            self._penalty *= 1 if proven else 30
            self._urgency = self._urgency if proven else 1 + (self._urgency - 1) / 5
            self._price(1.0, self._penalty * self._urgency)
            self._program.restore(basis)
            self.optimise()
            if proven:
                break
        return self.solution()

    def optimise(self) -> float:
        """The least cost with shortfalls at their present price, adding rounds while they lower it."""
        self._program.solve()
        while self._pairing and self._add_rounds(1e-4 if self._money_worth else 1e-6):
            self._program.solve()
        return self._program.objective

    def allow(self, least: Floats, most: Floats) -> None:
        """Bound how much of each capacity is bought."""
        self._program.set_bounds(self._bought, least, most)

    @property
    def bought(self) -> Floats:
        return self._program.values[self._bought]

    @property
    def short_m3(self) -> float:
        return float(self._program.values[self._shorts].sum())

    def solution(self) -> FlowSolution:
        problem, values = self.problem, np.where(self._program.values > 1e-9, self._program.values, 0)
        flow_m3, rounds = values[self._arcs], []
        saved = np.zeros(len(problem.limits))
        for (group, first, second), column in self._rounds.items():
            if values[column]:
                trips, both = problem.trips[group], [first, second]
                flow_m3[trips.arc[both]] += values[column] * trips.payload_m3[both]
                rounds.append(Round(group, first, second, float(values[column])))
                if (limit := problem.arcs.limit[trips.arc[first]]) >= 0:
                    saved[limit] += (
                        values[column] * savings(trips, np.array([first]), np.array([second]))[1][0]
                    )
        used = (self._matrix @ flow_m3)[problem.node_count :] - saved
        cost = float(values @ self._costs)
        return FlowSolution(flow_m3, values[self._shorts], tuple(rounds), values[self._bought], used, cost)

    def margins(self, rows: Ints) -> Margins:
        """For one more m³ at each of some wants, or one more unit of each of some limits (after the nodes).

        The duals of a flow are seldom unique, so the rows are first nudged that way. Pricing shortfalls twice
        then tells the part of each dual that is money from the part that is wood.
        """
        way = np.where(rows < self.problem.node_count, -1.0, 1.0)
        nudged = self._upper.copy()
        nudged[rows] += way * _NUDGE
        self._program.set_rows(np.where(self._is_equal, nudged, -np.inf), nudged)

        def duals_at(urgency: Floats) -> Floats:
            self._price(1.0, self._penalty * urgency)
            self.optimise()
            return way * self._program.duals[rows]

        doubled = duals_at(2 * self._urgency)
        # Adding the same to every price counts each m³ as one, whatever its priority.
        raised = duals_at(self._urgency + 1) if np.ptp(self._urgency) else doubled
        plain = duals_at(self._urgency)
        self._program.set_rows(np.where(self._is_equal, self._upper, -np.inf), self._upper)
        return Margins(np.round(2 * plain - doubled, 6), np.round((raised - plain) / self._penalty, 6))

    def _add(self, cost: Floats, matrix: csc_array, upper: Floats | None = None) -> Ints:
        self._costs = np.concatenate((self._costs, cost))
        upper = np.full(len(cost), np.inf) if upper is None else upper
        return self._program.add_columns(self._money_worth * cost, upper, matrix)

    def _price(self, money_worth: float, penalty: Floats) -> None:
        self._money_worth = money_worth
        costs = money_worth * self._costs
        costs[self._shorts] = penalty
        self._program.set_costs(costs)

    def _add_rounds(self, tolerance: float) -> int:
        arcs, duals, known = self.problem.arcs, self._program.duals, len(self._rounds)
        reduced = self._money_worth * arcs.cost - duals @ self._matrix
        for group, trips in enumerate(self.problem.trips):
            self._watch.check()
            row = self._limit_row[trips.arc[0]]
            pairs = better_rounds(trips, reduced, self._money_worth, -duals[row] * (row >= 0), tolerance)
            new = [pair for pair in pairs.tolist() if (group, *pair) not in self._rounds]
            if not new:
                continue
            first, second = np.array(new).T
            cost, hours = savings(trips, first, second)
            cost, entries = -cost, [(np.full(len(new), row), -hours)]
            for trip in (first, second):
                arc, payload_m3 = trips.arc[trip], trips.payload_m3[trip]
                cost += payload_m3 * arcs.cost[arc]
                entries += [(arcs.tail[arc], payload_m3), (arcs.head[arc], -payload_m3)]
                entries.append((self._limit_row[arc], payload_m3 * arcs.use[arc]))
            columns = self._add(cost, columns_of(self._row_count, *entries))
            self._rounds.update({(group, a, b): int(c) for (a, b), c in zip(new, columns, strict=True)})
        return len(self._rounds) - known
