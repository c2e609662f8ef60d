"""Spells a solved LTRSP week out as events, so that the product's own audit can check it."""

from datetime import datetime, time, timedelta
from types import SimpleNamespace
from typing import cast

import numpy as np

from benchmarks.ltrsp import Week
from lpl_gui.jobs.schedule_audit import schedule_faults
from lpl_gui.jobs.scheduling.board import Board, Choice
from lpl_gui.jobs.scheduling.duties import duties_of
from lpl_gui.jobs.scheduling.slots import Slot
from lpl_gui.model.plans import Shortfall
from lpl_gui.model.project import Project
from lpl_gui.model.records import Demand, Shift, Site, Supply
from lpl_gui.model.routes import Costs, Leg
from lpl_gui.model.schedules import Schedule
from lpl_gui.model.settings import Settings, TruckType
from solvers.scheduling.problem import DAY_S, Solution


def faults_of(week: Week, solution: Solution) -> list[str]:
    problem, project, names = week.problem, _project(week), week.site_names
    midnight, fleet = datetime.combine(week.first_day, time()), {row.truck: row for row in project.fleet}

    def moment(seconds: int) -> datetime:
        return midnight + timedelta(seconds=int(seconds))

    def leg(_table: int, _rig: object, origin: int, destination: int) -> Leg:
        run, no_edges, no_line = problem.runs[0, origin, destination], np.empty(0, int), np.empty((0, 2))
        ends = names[origin], names[destination]
        return Leg("road", *ends, float(run["km"]), run["seconds"] / 3600, Costs(), (), no_edges, no_line)

    board = SimpleNamespace(  # a Board with matrices in place of a map
        project=project,
        kept=[],
        slots=[
            Slot(
                fleet[truck],
                moment(shift["earliest_s"]).date(),
                moment(shift["earliest_s"]),
                moment(shift["latest_s"]),
            )
            for truck, shift in zip(week.trucks, problem.shifts, strict=True)
        ],
        place={name: place for place, name in enumerate(names)},
        tables=range(len(problem.hauls)),
        wants=[(mill, assortment) for mill, assortment, _tonnes in week.wants],
        choices=[
            Choice(week.piles[pile][1], pile, want, origin, destination, False, 0, None)
            for pile, want, origin, destination in problem.lanes[
                ["pile", "want", "origin", "destination"]
            ].tolist()
        ],
        ways=SimpleNamespace(leg=leg),
        rig=lambda *_cargo: True,
        moment=moment,
    )
    duties = duties_of(cast(Board, board), problem, solution)
    short_t = problem.demand_m3.copy()
    for load in (load for tour in solution.tours for load in tour.loads):
        short_t[problem.lanes["want"][load.lane]] -= load.volume_m3
    lacks = zip(week.wants, short_t, strict=True)
    shortfalls = tuple(
        Shortfall(None, *want[:2], tonnes, "no wood") for want, tonnes in lacks if tonnes > 1e-6
    )
    days = problem.ready_m3.shape[1]
    schedule = Schedule(project, week.first_day, days, duties, shortfalls, solution.lower_bound, (), 0, 0)
    priced_alike = np.isclose(schedule.total_cost, solution.cost)
    return schedule_faults(schedule) + (
        [] if priced_alike else ["the events cost another sum than the tours"]
    )


def _project(week: Week) -> Project:
    def clock(seconds: int) -> str:
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"

    sites = []
    for name, kind, site in zip(week.site_names, week.site_kinds, week.problem.sites, strict=True):
        opens, closes = clock(site["opens_s"]), clock(min(site["opens_s"] + site["open_for_s"], DAY_S))
        sites.append(
            Site(name=name, kind=kind, lon=0, lat=0, opens=opens, closes=closes, bays=site["bays"] or None)
        )
    types = {
        str(table): TruckType(payload_m3=row["size_m3"].max()) for table, row in enumerate(week.problem.hauls)
    }
    fleet = {
        truck: Shift(truck=truck, type=str(shift["table"]), garage=week.site_names[shift["home"]])
        for truck, shift in zip(week.trucks, week.problem.shifts, strict=True)
    }
    return Project(
        sites=tuple(sites),
        supply=tuple(Supply(block=block, assortment=name, volume_m3=t) for block, name, t in week.piles),
        demand=tuple(Demand(mill=mill, assortment=name, volume_m3=t) for mill, name, t in week.wants),
        fleet=tuple(fleet.values()),
        settings=Settings(trucks=types),
    )
