"""Lays a project out as a flow problem, and remembers what each arc and limit stands for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpl_gui.jobs.planning.lanes import Lane, Lanes, rig_for
from lpl_gui.jobs.planning.periods import Period
from lpl_gui.jobs.planning.trucks import Trucks
from lpl_gui.jobs.planning.wood import Pile, Wood
from lpl_gui.model.project import Project
from lpl_gui.network.hauls import COSTS
from lpl_gui.network.prices import EMPTY_H, KM, LOADED_H, rates_of
from solvers.arrays import Bools, Ints
from solvers.planning.problem import Arcs, Capacity, FlowProblem, Trips
from solvers.watch import Watch

TRUCK, RAIL, ROADSIDE, YARD, USE = range(5)
WHOLE, CHIPS = range(2)

_COUNTS = ["kind", "period", "assortment", "tail", "head", "limit", "origin", "destination", "lane"]
_AMOUNTS = ["cost", "upper_m3", "use", "chipping", "km", "loaded_h", "empty_h", "payload_m3"]
_ARC = np.dtype([(name, np.int64) for name in _COUNTS] + [(name, np.float64) for name in _AMOUNTS])
_STOP = 1e-7  # added to each haul for the solver alone: of two equally cheap ways, the simpler one wins


class Layout:
    """`arcs` has a record for each arc of `problem`. `use` on a truck arc is its hours per m³."""

    def __init__(
        self, project: Project, periods: list[Period], wood: Wood, trucks: Trucks, watch: Watch
    ) -> None:
        self.project, self.periods, self.wood, self.trucks = project, periods, wood, trucks
        self.tables = Lanes(project, watch)
        self.lanes: list[Lane] = []
        self.limits: dict[tuple[str, Any, Any], int] = {}  # by (kind, site or truck type, month or period)
        self.assortments = list(dict.fromkeys(want.assortment for want in wood.wants))
        self.stations = np.flatnonzero([site.kind == "station" for site in project.sites])
        self._sizes: list[float] = []
        self._records = [np.zeros(0, _ARC)]
        self._sources: list[tuple[int, float, int]] = []
        self._first_want = len(periods) * len(self.assortments) * 2 * len(project.sites)
        for number, assortment in enumerate(self.assortments):
            piles = [pile for pile in wood.piles if pile.assortment == assortment]
            for pile in piles:
                self._add_pile(number, pile)
            for period in range(len(periods)):
                watch.check()
                self._add_period(period, number, [pile.site for pile in piles if pile.ready_m3[period] > 0])
        self.arcs: NDArray[np.void] = np.concatenate(self._records, dtype=_ARC, casting="no")
        self._records.clear()
        self.source_period = np.array([period for _, _, period in self._sources], np.int64)
        self.trip_lanes: list[tuple[int, Lane]] = []  # the period and the empty lane of each group of trips

    def problem(self, *, backhauls: bool) -> FlowProblem:
        arcs, sites, wants = self.arcs, self.project.sites, self.wood.wants
        sources = np.array([node for node, _, _ in self._sources], np.int64)
        ends = arcs["tail"], arcs["head"], sources, self._first_want + np.arange(len(wants))
        nodes = np.unique(np.concatenate(ends))
        tail, head, sources, want_nodes = (np.searchsorted(nodes, end) for end in ends)
        cost = arcs["cost"] + _STOP * (arcs["kind"] <= RAIL)
        capacities = self._capacities()
        return FlowProblem(
            len(nodes),
            Arcs(tail, head, cost, arcs["upper_m3"].copy(), arcs["limit"].copy(), arcs["use"].copy()),
            sources,
            np.array([volume_m3 for _, volume_m3, _ in self._sources]),
            want_nodes,
            np.array([want.volume_m3 for want in wants]),
            np.array([sites[want.site].priority or 0 for want in wants]),
            np.array(self._sizes, float),
            self._trips() if backhauls else (),
            capacities,
        )

    def driven_by(self, truck: str) -> Bools:
        """The arcs on which that type carries the wood."""
        own = [number for number, lane in enumerate(self.lanes) if lane.truck == truck]
        return (self.arcs["kind"] == TRUCK) & np.isin(self.arcs["lane"], own)

    def hours_in(self, period: int, daily_h: float) -> float:
        settings = self.project.settings
        return daily_h * self.periods[period].working_days(settings) * settings.plan.productive_share

    def _node(self, period: Any, assortment: int, form: Any, site: Any) -> Any:
        return ((period * len(self.assortments) + assortment) * 2 + form) * len(self.project.sites) + site

    def _add(self, kind: int, period: Any, assortment: int, tail: Any, **fields: Any) -> None:
        records = np.zeros(np.size(tail), _ARC)
        defaults = {"limit": -1, "upper_m3": np.inf, "use": 1, "lane": -1}
        fields |= {"kind": kind, "period": period, "assortment": assortment, "tail": tail}
        for name, value in (defaults | fields).items():
            records[name] = value
        self._records.append(records)

    def _limit(self, key: tuple[str, Any, Any], size: float | None) -> int:
        if size is None:
            return -1
        if key not in self.limits:
            self.limits[key] = len(self._sizes)
            self._sizes.append(size)
        return self.limits[key]

    def _hours_limit(self, truck: str, period: int) -> int:
        daily_h = self.trucks.daily_h
        return self._limit(
            ("hours", truck, period), self.hours_in(period, daily_h[truck]) if daily_h else None
        )

    def _station_limit(self, site: int, period: int) -> int:
        capacity_m3, month = self.project.sites[site].capacity_m3, self.periods[period].month
        if capacity_m3 and month is None:
            capacity_m3 *= months_of_demand(self.project)
        return self._limit(("station", site, month), capacity_m3)

    def _ends_month(self, period: int) -> bool:
        return self.periods[period].month != self.periods[period + 1].month

    def _holding(self, period: int) -> float:
        return self.project.settings.plan.holding_per_m3_month * self._ends_month(period)

    def _add_pile(self, assortment: int, pile: Pile) -> None:
        arrives_m3 = np.diff(pile.ready_m3, prepend=pile.stale_m3)
        periods = np.flatnonzero(pile.ready_m3 > 0)
        nodes = self._node(periods, assortment, WHOLE, pile.site)
        self._sources += zip(
            nodes.tolist(), np.maximum(arrives_m3[periods], 0), periods.tolist(), strict=True
        )
        waits = periods[:-1]
        costs, most_m3 = [self._holding(period) for period in waits], pile.fresh_m3[waits]
        self._add(ROADSIDE, waits, assortment, nodes[:-1], head=nodes[1:], cost=costs, upper_m3=most_m3)

    def _add_period(self, period: int, assortment: int, blocks: list[int]) -> None:
        settings, sites = self.project.settings, self.project.sites
        name, month = self.assortments[assortment], self.periods[period].month
        wood, mills = settings.wood(name), set()
        forms = {WHOLE: wood.chip_plant_per_m3 if wood.is_chipped else 0}
        forms[CHIPS] = None if wood.chip_roadside_per_m3 is None else 0
        wants = [(place, want) for place, want in enumerate(self.wood.wants) if want.assortment == name]
        for form, chipping in forms.items():
            if chipping is None:
                continue
            for place, want in wants:
                if want.month in (None, month):
                    node, head = self._node(period, assortment, form, want.site), self._first_want + place
                    self._add(USE, period, assortment, node, head=head, cost=chipping, chipping=chipping)
                if want.month in (None, month) or (sites[want.site].yard_m3 and str(want.month) > str(month)):
                    mills.add(want.site)
            receivers = np.array(sorted({*mills, *self.stations.tolist()}), np.int64)
            self._add_hauls(
                period, assortment, form, np.array([*blocks, *self.stations], np.int64), receivers
            )
            for site in receivers.tolist() if period + 1 < len(self.periods) else ():
                yard_m3 = sites[site].yard_m3 if self._ends_month(period) else None
                if yard_m3 or not self._ends_month(period):
                    now, later = (self._node(period + step, assortment, form, site) for step in (0, 1))
                    limit = self._limit(("yard", site, month), yard_m3)
                    self._add(
                        YARD, period, assortment, now, head=later, cost=self._holding(period), limit=limit
                    )

    def _add_hauls(self, period: int, assortment: int, form: int, origins: Ints, destinations: Ints) -> None:
        settings, name = self.project.settings, self.assortments[assortment]
        cells = np.ix_(
            np.searchsorted(self.tables.senders, origins), self.tables.receivers.searchsorted(destinations)
        )
        from_block = ~np.isin(origins, self.stations)
        chipping = from_block * (settings.wood(name).chip_roadside_per_m3 or 0) * (form == CHIPS)
        tails = self._node(period, assortment, np.where(from_block, WHOLE, form), origins)

        def add(kind: int, lane: Lane, open_pairs: Bools, limit: Ints) -> Bools:
            measures, rig = lane.measures[cells], lane.hauls.rig
            cost = lane.hauls.accounts(lane.mode, origins, destinations, measures)[..., COSTS].sum(axis=-1)
            row, column = np.nonzero(np.isfinite(cost) & open_pairs)
            km, loaded_h, empty_h = measures[row, column][:, [KM, LOADED_H, EMPTY_H]].T
            trip_h = loaded_h + empty_h + (rig.truck.load_min + rig.truck.unload_min) / 60
            if lane not in self.lanes:
                self.lanes.append(lane)
            self._add(
                kind, period, assortment, tails[row],
                head=self._node(period, assortment, form, destinations[column]),
                cost=cost[row, column] + chipping[row], chipping=chipping[row],
                limit=limit[row], use=trip_h / rig.payload_m3 if kind == TRUCK else 1,
                origin=origins[row], destination=destinations[column], lane=self.lanes.index(lane),
                km=km, loaded_h=loaded_h, empty_h=empty_h, payload_m3=rig.payload_m3,
            )  # fmt: skip
            return np.isfinite(cost)

        unserved = origins[:, None] != destinations
        if len(self.stations):
            limits = [
                -1 if block else self._station_limit(int(s), period)
                for s, block in zip(origins, from_block, strict=True)
            ]
            add(RAIL, self.tables.rail(), unserved, np.array(limits))
        for truck in self.trucks.types:
            rig = rig_for(settings, truck, name)
            if rig and (rig.truck.loose_m3 is not None) == (form == CHIPS):
                lane = self.tables.get("loaded", truck, rig, self.periods[period].day)
                served = add(TRUCK, lane, unserved, np.full(len(origins), self._hours_limit(truck, period)))
                # With no hours to share out, the first type that can do a haul does it.
                if self.trucks.daily_h is None:
                    unserved = unserved & ~served

    def _capacities(self) -> tuple[Capacity, ...]:
        """A truck of each type for the whole plan; then, if asked, a hired truck's day in each period."""
        settings, periods = self.project.settings, np.arange(len(self.periods))
        days = sum(period.working_days(settings) for period in self.periods)
        owned, hired = [], []
        for name, daily_h in (self.trucks.one_truck_h or {}).items():
            truck = settings.trucks[name]
            limits = np.array([self._hours_limit(name, period) for period in periods.tolist()])
            hours = np.array([self.hours_in(period, daily_h) for period in periods.tolist()])
            # A truck that costs nothing to keep is still not bought for nothing.
            owned.append(Capacity(max(truck.fixed_cost_per_day * days, 1.0), limits, hours, whole=True))
            day_h = np.array([daily_h * settings.plan.productive_share])
            for limit in limits[hours > 0] if self.trucks.hire else ():
                hired.append(Capacity(truck.hire_per_day, np.array([limit]), day_h, whole=False))
        return (*owned, *hired)

    def _trips(self) -> tuple[Trips, ...]:
        settings, groups = self.project.settings, []
        for name in self.trucks.types:
            truck, driven = settings.trucks[name], self.driven_by(name)
            service_h = 2 * (truck.load_min + truck.unload_min) / 60
            longest_h = max((shift.hours for shift in self.project.fleet if shift.type == name), default=24)
            most_h = min(settings.work.max_driving_h, min(settings.plan.shift_h, longest_h) - service_h)
            for period in np.unique(self.arcs["period"][driven]).tolist():
                arc = np.flatnonzero(driven & (self.arcs["period"] == period))
                trip, rates = self.arcs[arc], rates_of(truck, loaded=False)
                empty = self.tables.get(
                    "empty", name, self.lanes[trip["lane"][0]].hauls.rig, self.periods[period].day
                )
                self.trip_lanes.append((period, empty))
                groups.append(
                    Trips(
                        arc,
                        self.tables.senders.searchsorted(trip["origin"]),
                        self.tables.receivers.searchsorted(trip["destination"]),
                        trip["payload_m3"].copy(),
                        trip["loaded_h"].copy(),
                        trip["empty_h"].copy(),
                        trip["km"] * rates[KM] + trip["empty_h"] * rates[EMPTY_H],
                        np.nan_to_num(empty.measures[..., EMPTY_H], nan=np.inf),
                        np.nan_to_num(empty.measures @ rates, nan=np.inf),
                        most_h,
                    )
                )
        return tuple(groups)


def months_of_demand(project: Project) -> int:
    return len({demand.month for demand in project.demand if demand.month}) or 1
