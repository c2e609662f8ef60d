"""Reads a solved flow problem back as flows, rounds and effort."""

from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from lpl_gui.jobs.planning.lanes import Lane
from lpl_gui.jobs.planning.layout import RAIL, ROADSIDE, TRUCK, USE, YARD, Layout
from lpl_gui.model.plans import Backhaul, Effort, Flow, Yardstick
from lpl_gui.model.routes import Leg, Route
from lpl_gui.network.prices import KM
from solvers.arrays import Floats
from solvers.planning.backhauls import savings
from solvers.planning.paths import lots_of
from solvers.planning.problem import FlowProblem, FlowSolution, Round
from solvers.watch import Watch


class Outcome:
    def __init__(self, layout: Layout, problem: FlowProblem, solution: FlowSolution) -> None:
        self.layout, self.problem, self.solution = layout, problem, solution
        self._legs: dict[tuple[Lane, int, int], Leg] = {}
        self._routes: dict[tuple[Leg, ...], Route] = {}
        # The money, hours and km that rounds save, shared between their two arcs by the ways back spared.
        self._saved = np.zeros((len(layout.arcs), 3))
        for round_ in solution.rounds:
            trips, both = problem.trips[round_.group], [round_.first, round_.second]
            shares = (trips.return_cost[both] + 1e-12) / (trips.return_cost[both] + 1e-12).sum()
            self._saved[trips.arc[both]] += np.outer(shares, self._savings(round_))

    def flows(self, watch: Watch) -> tuple[Flow, ...]:
        """Lots that differ only in the part of a month are one flow."""
        volumes: dict[tuple[Any, ...], Floats] = {}
        days: dict[tuple[Any, ...], date | None] = {}
        for path, volume_m3 in lots_of(self.problem, self.solution.flow_m3):
            watch.check()
            arcs = self.layout.arcs[path]
            hauls, stocks = arcs[arcs["kind"] <= RAIL], arcs[np.isin(arcs["kind"], (ROADSIDE, YARD))]
            lanes = [self.layout.lanes[lane] for lane in hauls["lane"]]
            legs = tuple(map(self._leg, lanes, hauls["origin"].tolist(), hauls["destination"].tolist()))
            months = [self.layout.periods[arc["period"]].month for arc in (hauls[-1], hauls[0], arcs[-1])]
            key = *months, int(arcs[0]["assortment"]), legs, tuple(e.truck for e in lanes if e.mode != "rail")
            saving = (self._saved[path, 0] / self.solution.flow_m3[path]).sum()
            amounts = np.array([1, arcs["chipping"].sum(), stocks["cost"].sum(), saving])
            volumes[key] = volumes.get(key, 0) + volume_m3 * amounts
            days.setdefault(key, self.layout.periods[hauls[0]["period"]].day)
        flows = (self._flow(days[key], *key, *amounts.tolist()) for key, amounts in volumes.items())
        return tuple(
            sorted(flows, key=lambda flow: (flow.month or "", flow.mill, flow.assortment, flow.block))
        )

    def backhauls(self) -> tuple[Backhaul, ...]:
        layout, backhauls = self.layout, []
        for round_ in self.solution.rounds:
            (period, empty), trips = layout.trip_lanes[round_.group], self.problem.trips[round_.group]
            one, other = layout.arcs[trips.arc[[round_.first, round_.second]]]
            legs = []
            for arc, onward in ((one, other), (other, one)):
                legs.append(self._leg(layout.lanes[arc["lane"]], int(arc["origin"]), int(arc["destination"])))
                legs.append(self._leg(empty, int(arc["destination"]), int(onward["origin"])))
            cost, _hours, km = self._savings(round_).tolist()
            assortments = layout.assortments[one["assortment"]], layout.assortments[other["assortment"]]
            volumes = round_.times * float(one["payload_m3"]), round_.times * float(other["payload_m3"])
            month = layout.periods[period].month
            backhauls.append(
                Backhaul(month, empty.truck, tuple(legs), assortments, volumes, round_.times, km, cost)
            )
        return tuple(sorted(backhauls, key=lambda backhaul: (backhaul.month or "", -backhaul.saved_cost)))

    @cached_property
    def effort(self) -> Effort:
        settings, arcs, flow_m3 = self.layout.project.settings, self.layout.arcs, self.solution.flow_m3
        loaded_km = flow_m3 / np.maximum(arcs["payload_m3"], 1e-12) * arcs["km"] * (arcs["kind"] == TRUCK)
        empty_km = loaded_km - self._saved[:, 2]
        diesel_l = sum(
            float((loaded_km + empty_km)[self.layout.driven_by(name)].sum())
            * settings.trucks[name].diesel_l_per_km
            for name in self.layout.trucks.types
        )
        rail_m3_km = float((flow_m3 * arcs["km"])[arcs["kind"] == RAIL].sum())
        co2_kg = diesel_l * settings.plan.co2_kg_per_l + rail_m3_km * settings.rail.co2_kg_per_m3_km
        truck_h = float(self.truck_h.sum())
        return Effort(float(loaded_km.sum()), float(empty_km.sum()), truck_h, diesel_l, co2_kg, rail_m3_km)

    def yardstick(self) -> Yardstick:
        arcs, flow_m3 = self.layout.arcs, self.solution.flow_m3
        cost = flow_m3 @ arcs["cost"] - self._saved[:, 0].sum()
        return Yardstick(float(flow_m3[arcs["kind"] == USE].sum()), float(cost), self.effort.empty_km)

    @cached_property
    def taken_m3(self) -> Floats:
        """What leaves each pile in each period."""
        layout = self.layout
        row = {(pile.site, pile.assortment): number for number, pile in enumerate(layout.wood.piles)}
        taken_m3 = np.zeros((len(row), len(layout.periods)))
        for number in np.flatnonzero((self.solution.flow_m3 > 0) & (layout.arcs["kind"] == TRUCK)):
            arc = layout.arcs[number]
            if (pile := row.get((arc["origin"], layout.assortments[arc["assortment"]]))) is not None:
                taken_m3[pile, arc["period"]] += self.solution.flow_m3[number]
        return taken_m3

    @property
    def room(self) -> Floats:
        """The size of each limit, with the trucks that were bought or hired."""
        return self.problem.limits + self.bought(whole=True) + self.bought(whole=False)

    def bought(self, *, whole: bool) -> Floats:
        """What has been bought of each limit: in owned trucks, or else in hired ones."""
        room = np.zeros(len(self.problem.limits))
        for capacity, count in zip(self.problem.capacities, self.solution.bought, strict=True):
            room[capacity.limits] += count * capacity.amounts * (capacity.whole == whole)
        return room

    @cached_property
    def truck_h(self) -> Floats:
        arcs = self.layout.arcs
        return self.solution.flow_m3 * arcs["use"] * (arcs["kind"] == TRUCK) - self._saved[:, 1]

    def _savings(self, round_: Round) -> Floats:
        trips, empty = self.problem.trips[round_.group], self.layout.trip_lanes[round_.group][1]
        both = np.array([round_.first, round_.second])
        cost, hours = savings(trips, both[:1], both[1:])
        empty_km = empty.measures[trips.destination[both], trips.origin[both[::-1]], KM].sum()
        return round_.times * np.array(
            [cost[0], hours[0], self.layout.arcs["km"][trips.arc[both]].sum() - empty_km]
        )

    def _leg(self, lane: Lane, origin: int, destination: int) -> Leg:
        if (lane, origin, destination) not in self._legs:
            if (hop := lane.hauls.hop(lane.mode, origin, destination)) is None:
                raise ArithmeticError("a haul in the table has no path")
            self._legs[lane, origin, destination] = lane.hauls.leg(hop)
        return self._legs[lane, origin, destination]

    def _flow(
        self,
        day: date | None,
        month: str | None,
        left_block: str | None,
        used: str | None,
        assortment: int,
        legs: tuple[Leg, ...],
        trucks: tuple[str, ...],
        volume_m3: float,
        *amounts: float,
    ) -> Flow:
        settings, name = self.layout.project.settings, self.layout.assortments[assortment]
        route = self._routes.setdefault(legs, Route(legs[0].origin, legs[-1].destination, True, legs))
        chipping, holding, saving = (amount / volume_m3 for amount in amounts)
        wood, as_chips = settings.wood(name), settings.trucks[trucks[0]].loose_m3 is not None
        return Flow(
            month=month,
            block=route.origin,
            mill=route.destination,
            assortment=name,
            volume_m3=volume_m3,
            cost_per_m3=(route.cost_per_m3 or 0) + chipping + holding - saving,
            route=route,
            left_block=left_block,
            used=used,
            trucks=trucks,
            chipped_at="roadside" if as_chips else "plant" if wood.is_chipped else None,
            chipping_per_m3=chipping,
            holding_per_m3=holding,
            saving_per_m3=saving,
            energy_mwh=volume_m3 * wood.mwh_per_m3 if name in self.layout.wood.energy_wood else None,
            day=day,
        )
