"""Spells the solver's tours out as events, and prices them."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from lpl_gui.jobs.scheduling.board import Board
from lpl_gui.model.project import Project
from lpl_gui.model.schedules import Activity, Duty, Event
from lpl_gui.network.prices import Rig
from solvers.scheduling.problem import Load, Problem, Solution


def duties_of(board: Board, problem: Problem, solution: Solution) -> tuple[Duty, ...]:
    tours = {tour.shift: tour for tour in solution.tours}
    duties = list(board.kept)
    for number, slot in enumerate(board.slots):
        if (tour := tours.get(number)) or slot.done:
            start_s = tour.start_s if tour else problem.shifts[number]["earliest_s"]
            driver = _Driver(board, problem, number, start_s)
            for load in tour.loads if tour else ():
                driver.carry(load)
            driver.drive(board.place[slot.shift.garage])
            duties.append(Duty(slot.shift, slot.day, (*slot.done, *driver.events), 0))
    first_row: dict[str, int] = {}
    for row, shift in enumerate(board.project.fleet):
        first_row.setdefault(shift.truck, row)

    def fleet_order(duty: Duty) -> tuple[int, str, datetime]:
        return first_row.get(duty.shift.truck, len(first_row)), duty.shift.truck, duty.events[0].start

    return _priced(board.project, sorted(duties, key=fleet_order))


def _priced(project: Project, duties: list[Duty]) -> tuple[Duty, ...]:
    """A truck's first shift of a day bears that day's fixed cost."""
    paid, priced = set(), []
    for duty in duties:
        truck = project.settings.trucks[project.truck_name(duty.shift.type)]
        fixed_cost = truck.fixed_cost_per_day * ((duty.shift.truck, duty.day) not in paid)
        paid.add((duty.shift.truck, duty.day))
        cost = duty.km * truck.cost_per_km + duty.hours * truck.cost_per_h + fixed_cost
        priced.append(replace(duty, cost=cost))
    return tuple(priced)


class _Driver:
    """Follows one shift through its day."""

    def __init__(self, board: Board, problem: Problem, number: int, start_s: int) -> None:
        self._board, self._problem, self._shift = board, problem, problem.shifts[number]
        self._table = board.tables[self._shift["table"]]
        self._site, self._now_s = int(self._shift["start_site"]), int(start_s)
        self._unrested_s = int(self._shift["unrested_s"])
        self.events: list[Event] = []

    def carry(self, load: Load) -> None:
        choice = self._board.choices[load.lane]
        mill, _assortment = self._board.wants[choice.want]
        cargo = {"assortment": choice.assortment, "volume_m3": load.volume_m3, "mill": mill}
        self.drive(choice.origin)
        self._wait_until(load.load_s)
        self._add("load", self._shift["load_s"], self._site, **cargo)
        drive_s = self._problem.hauls[self._shift["table"], load.lane]["seconds"]
        rig = self._board.rig(self._table, choice.assortment, choice.chips)
        self.drive(choice.destination, rig, drive_s, **cargo)
        self._wait_until(load.unload_s)
        onward = {"onward": choice.onward, "extra_per_m3": choice.extra_per_m3}
        self._add("unload", self._shift["unload_s"], self._site, **cargo, **onward)

    def drive(self, goal: int, rig: Rig | None = None, loaded_s: int = 0, **cargo: Any) -> None:
        """With no rig the truck is empty. A break that falls due on the road cuts the drive in two."""
        rules, leg = self._problem.rules, self._board.ways.leg(self._table, rig, self._site, goal)
        empty_s = self._problem.runs[self._shift["table"], self._site, goal]["seconds"]
        whole_s = left_s = int(loaded_s if rig else empty_s)
        while True:
            if left_s and self._unrested_s >= rules.break_after_s:
                self._rest(self._site if left_s == whole_s else goal)
            part_s = min(left_s, rules.break_after_s - self._unrested_s)
            km = leg.km * (part_s / whole_s if whole_s else 1)
            self._add("drive_loaded" if rig else "drive_empty", part_s, goal, km=km, leg=leg, **cargo)
            self._unrested_s, left_s = self._unrested_s + part_s, left_s - part_s
            if not left_s:
                break
        self._site = goal

    def _wait_until(self, time_s: int) -> None:
        if time_s > self._now_s and time_s - self._now_s >= self._problem.rules.break_s:
            self._rest(self._site)
        if time_s > self._now_s:
            self._add("wait", time_s - self._now_s, self._site)

    def _rest(self, goal: int) -> None:
        self._add("break", self._problem.rules.break_s, goal)
        self._unrested_s = 0

    def _add(self, activity: Activity, seconds: int, goal: int, **details: Any) -> None:
        start, sites = self._board.moment(self._now_s), self._board.project.sites
        self._now_s += int(seconds)
        ends = sites[self._site].name, sites[goal].name
        self.events.append(Event(start, self._board.moment(self._now_s), activity, *ends, **details))
