"""The schedule as a linear program over whole tours, without queues. Tours are generated as needed.

Whatever prices are put on the wood's rows, each truck's best tours at those prices give a true lower bound
(Lagrange's). So the bound holds however early the search is stopped, and for any volume delivered.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, vstack

from solvers.arrays import Floats, Ints
from solvers.linear import Program, columns_of
from solvers.scheduling.pricing import best_tours
from solvers.scheduling.problem import Problem, Solution, alike_shifts
from solvers.scheduling.state import State, empty_state
from solvers.scheduling.timing import breaks_in
from solvers.scheduling.wood_rows import DELIVERED, wood_rows
from solvers.watch import Watch, on_all_cores

_SMOOTHING = 0.6  # prices stay this near to the best so far, which spares most of the steps
_MANY_ROWS = 700  # beyond this an interior point is the quicker, and its prices the steadier
_MOST_LABELS = 128  # at a site. Where prizes grow just as time does, there would be no end of them

TourKey = tuple[int, tuple[int, ...]]  # a kind of shift, and its lanes in order


class Column(NamedTuple):
    kind: int  # of shift
    lanes: tuple[int, ...]
    volumes_m3: tuple[float, ...]


class Relaxation:
    """Its rows are those of the wood, and then one for each kind of shift."""

    def __init__(self, problem: Problem, unit_cost: float, watch: Watch) -> None:
        self._problem, self._watch, self._rows = problem, watch, wood_rows(problem)
        self.alike = alike_shifts(problem)
        self._examples = np.unique(self.alike, return_index=True)[1]
        self._idle_cost = np.array([self._tour_cost(kind, ()) for kind in range(len(self._examples))])
        # Each set of prices gives a bound that is a line in the volume delivered: its base and its slope.
        self._lines: list[tuple[float, float]] = [(float(self._idle_cost[self.alike].sum()), 0.0)]
        self._least = np.concatenate((self._rows.least, np.zeros(len(self._examples))))
        self._program = Program(self._least, np.full(len(self._least), np.inf), watch)
        self._columns: dict[Column, int] = {}
        self._fixed: list[int] = []
        self._banned: list[int] = []
        self._no_queues = empty_state(problem._replace(bookings=problem.bookings[:0]), 0)[0]
        self.prices = np.zeros(len(self._rows.least))

        # A truck-day pays its fixed cost once, and then offers each of its shifts.
        days: dict[int, list[int]] = defaultdict(list)
        for number, truck_day in enumerate(problem.shifts["truck_day"].tolist()):
            days[truck_day].append(number)
        crews = Counter(tuple(self.alike[shifts].tolist()) for shifts in days.values())
        self._crew_count = np.array(list(crews.values()), float)
        self._crew_cost = problem.shifts["fixed_cost"][self._examples[[crew[0] for crew in crews]]]
        self._offers = np.array([np.bincount(crew, minlength=len(self._examples)) for crew in crews], float)
        offers = vstack((csc_array((len(self.prices), len(crews))), csc_array(self._offers.T)), format="csc")
        self._program.add_columns(self._crew_cost, self._crew_count, offers)
        self._short_cost = 300 * unit_cost
        short = columns_of(len(self._least), (np.array([DELIVERED]), 1.0))
        self._program.add_columns(np.array([self._short_cost]), np.array([np.inf]), short)

    def bound(self, delivered_m3: float) -> float:
        """No schedule that delivers this much costs less."""
        return max(base + slope * delivered_m3 for base, slope in self._lines)

    def learn(self, solution: Solution) -> None:
        columns = []
        for shift, _start, loads in solution.tours:
            lanes, volumes_m3 = tuple(load.lane for load in loads), tuple(load.volume_m3 for load in loads)
            columns.append(Column(int(self.alike[shift]), lanes, volumes_m3))
        self._add(columns)

    def aim_at(self, delivered_m3: float) -> None:
        self._least[DELIVERED] = delivered_m3
        self._program.set_rows(self._least, np.full(len(self._least), np.inf))

    def improve(self, go_on: Callable[[], bool], tolerance: float = 2e-4) -> bool:
        """Add tours until the bound meets the program's own cost (True), or `go_on` says no."""
        best, smoothing = self._try(self.prices, None)[0], _SMOOTHING
        while go_on():
            self._program.solve(roughly=len(self._least) > _MANY_ROWS)
            duals = np.maximum(self._program.duals, 0)
            prices = smoothing * self.prices + (1 - smoothing) * duals[: len(self.prices)]
            bound, found = self._try(prices, duals)
            if bound > best:
                best, self.prices = bound, prices
            cost = self._program.objective + self._lines[0][0]
            real_cost = cost - self._short_cost * self._program.values[len(self._crew_cost)]
            if cost - best <= tolerance * real_cost or not (found or smoothing):
                return True
            smoothing = _SMOOTHING if found else max(smoothing - 0.3, 0)
        return False

    def worth(self) -> Floats:
        """What a m³ on each lane earns at the best prices, on the best day and with the best truck."""
        prize, sizes_m3 = self._prizes(self.prices)[1].max(axis=1), self._problem.hauls["size_m3"]
        per_m3 = prize / np.maximum(sizes_m3, 1e-9) * (sizes_m3 > 0)
        return per_m3.max(axis=0) + self._problem.lanes["extra_per_m3"]

    def chosen(self) -> dict[TourKey, float]:
        """How many times the program takes each tour, by kind of shift and lanes, beyond those fixed."""
        times: dict[TourKey, float] = defaultdict(float)
        values = self._program.values
        for column, place in self._columns.items():
            if place < len(values) and values[place] > 1e-6:
                times[column.kind, column.lanes] += values[place]
        return times

    def fix(self, tours: Sequence[TourKey]) -> None:
        """Take these tours once each. Their volumes stay open."""
        if not tours:
            return
        cost, matrix = self._entries([Column(kind, lanes, (0.0,) * len(lanes)) for kind, lanes in tours])
        columns = self._program.add_columns(cost, np.ones(len(cost)), matrix)
        self._program.set_bounds(columns, np.ones(len(cost)), np.ones(len(cost)))
        self._fixed += columns.tolist()
        shifts = self._problem.shifts[self._examples[[kind for kind, lanes in tours for _ in lanes]]]
        lanes, count = np.array([lane for _, own in tours for lane in own]), len(self._problem.lanes)
        volumes = self._rows.per_m3[:, shifts["day"] * count + lanes]
        matrix = vstack((volumes, csc_array((len(self._examples), len(lanes)))), format="csc")
        sizes_m3 = self._problem.hauls["size_m3"][shifts["table"], lanes]
        extra = self._problem.lanes["extra_per_m3"][lanes]
        self._fixed += self._program.add_columns(extra, sizes_m3, matrix).tolist()

    def unfix(self) -> None:
        fixed, banned = np.array(self._fixed), np.unique(self._banned)
        self._program.set_bounds(fixed, np.zeros(len(fixed)), np.zeros(len(fixed)))
        self._program.set_bounds(banned, np.zeros(len(banned)), np.full(len(banned), np.inf))
        self._fixed, self._banned = [], []

    def ban(self, tours: Collection[TourKey]) -> None:
        """Until `unfix`."""
        places = [place for column, place in self._columns.items() if column[:2] in tours]
        self._program.set_bounds(np.array(places), np.zeros(len(places)), np.zeros(len(places)))
        self._banned += places

    def refresh(self, state: State, shifts: dict[int, int]) -> None:
        """Solve again, with new tours for an idle shift of each kind that fit the bays left in `state`."""
        self._program.solve()
        duals = np.maximum(self._program.duals, 0)
        if self._add(self._price(duals[: len(self.prices)], state, shifts, strict=True)[1], duals):
            self._program.solve()

    def _prizes(self, prices: Floats) -> tuple[Floats, Floats]:
        """What a m³ earns by day and lane, and what a load earns by table, day and lane."""
        lanes, sizes_m3 = self._problem.lanes, self._problem.hauls["size_m3"]
        per_m3 = (prices @ self._rows.per_m3).reshape(-1, len(lanes)) - lanes["extra_per_m3"]
        per_load = (prices @ self._rows.per_load).reshape(-1, 1, len(lanes))
        return per_m3, np.maximum(per_m3, 0) * sizes_m3[:, None] + per_load

    def _try(self, prices: Floats, duals: Floats | None) -> tuple[float, int]:
        """The bound at these prices, and how many of their tours lower the program's cost at these duals."""
        examples = dict(enumerate(self._examples.tolist()))
        gains, columns = self._price(prices, self._no_queues, examples, strict=False)
        fleet = self._crew_count @ np.minimum(self._crew_cost + self._offers @ gains, 0)
        self._lines.append((self._lines[0][0] + fleet + prices @ self._rows.least, prices[DELIVERED]))
        bound = self._lines[-1][0] + prices[DELIVERED] * self._least[DELIVERED]
        return bound, 0 if duals is None else self._add(columns, duals)

    def _price(
        self, prices: Floats, state: State, shifts: dict[int, int], strict: bool
    ) -> tuple[Floats, list[Column]]:
        """For a shift of each kind, what its best tour gains, as a cost of 0 or less; and good tours."""
        problem, (per_m3, prizes) = self._problem, self._prizes(prices)
        cases = problem.shifts[self._examples][["table", "day"]].tolist()
        useful = {case: _best_lanes(problem, prizes[case], case[0]) for case in set(cases)}
        count = max(len(self.prices) // max(len(shifts), 1), 3)

        def price(kind: int) -> tuple[Floats, Ints]:
            case = cases[kind]
            return best_tours(problem, state, strict, shifts[kind], useful[case], prizes[case], _MOST_LABELS)

        gains, columns = np.zeros(len(cases)), []
        priced = on_all_cores(price, shifts, self._watch.quiet())
        for kind, (values, tours) in zip(shifts, priced, strict=True):
            table, day = cases[kind]
            gains[kind] = (values - self._idle_cost[kind]).min(initial=0)
            full_m3 = problem.hauls["size_m3"][table] * (per_m3[day] >= 0)
            best = np.argsort(values, kind="stable")[:count]
            for tour in tours[best[values[best] < self._idle_cost[kind]]]:
                lanes = tour[tour >= 0][::-1]
                columns.append(Column(kind, tuple(lanes.tolist()), tuple(full_m3[lanes].tolist())))
        return gains, columns

    def _add(self, columns: list[Column], duals: Floats | None = None) -> int:
        if not (columns := [column for column in dict.fromkeys(columns) if column not in self._columns]):
            return 0
        cost, matrix = self._entries(columns)
        good = np.arange(len(cost)) if duals is None else np.flatnonzero(cost - duals @ matrix < -1e-5)
        places = self._program.add_columns(cost[good], np.full(len(good), np.inf), matrix[:, good])
        self._columns.update({columns[index]: int(place) for index, place in zip(good, places, strict=True)})
        return len(good)

    def _entries(self, columns: list[Column]) -> tuple[Floats, csc_array]:
        rows, lane_count = self._rows, len(self._problem.lanes)
        kinds = np.array([column.kind for column in columns])
        owner = np.repeat(np.arange(len(columns)), [len(column.lanes) for column in columns])
        lanes = np.array([lane for column in columns for lane in column.lanes])
        volumes_m3 = np.array([volume_m3 for column in columns for volume_m3 in column.volumes_m3])
        shifts = self._problem.shifts[self._examples[kinds[owner]]]
        wood = csc_array(
            (volumes_m3, (shifts["day"] * lane_count + lanes, owner)), (rows.per_m3.shape[1], len(kinds))
        )
        cells = shifts["table"] * lane_count + lanes, owner
        trips = csc_array((np.ones(len(lanes)), cells), (rows.per_load.shape[1], len(kinds)))
        parts = rows.per_m3 @ wood + rows.per_load @ trips, columns_of(len(self._examples), (kinds, -1.0))
        cost = np.array([self._tour_cost(column.kind, column.lanes) for column in columns])
        cost -= self._idle_cost[kinds]
        cost += np.bincount(owner, volumes_m3 * self._problem.lanes["extra_per_m3"][lanes])
        return cost, vstack(parts, format="csc")

    def _tour_cost(self, kind: int, lanes: tuple[int, ...]) -> float:
        problem, shift = self._problem, self._problem.shifts[self._examples[kind]]
        ways, hauls = problem.lanes[list(lanes)], problem.hauls[shift["table"], list(lanes)]
        starts, goals = [shift["start_site"], *ways["destination"]], [*ways["origin"], shift["home"]]
        runs = problem.runs[shift["table"], starts, goals]
        driving_s = int(runs["seconds"].sum() + hauls["seconds"].sum())
        time_s = driving_s + len(lanes) * int(shift["load_s"] + shift["unload_s"])
        time_s += problem.rules.break_s * breaks_in(problem.rules, int(shift["unrested_s"]) + driving_s)
        km = runs["km"].sum() + hauls["km"].sum()
        return float(km * shift["cost_per_km"] + time_s * shift["cost_per_s"])


def _best_lanes(problem: Problem, prize: Floats, table: int) -> Ints:
    """In order of origin. Of lanes that make the same drive, only the one with the best prize is kept."""
    lanes, hauls = problem.lanes, problem.hauls[table]
    order = np.lexsort((-prize, hauls["km"], lanes["destination"], lanes["origin"]))
    order = order[hauls["size_m3"][order] > 0]
    drives = np.column_stack((lanes["origin"], lanes["destination"], hauls["km"], hauls["seconds"]))[order]
    return order[np.diff(drives, axis=0, prepend=-1).any(axis=1)]
