"""The wood that is there, and the wood that is wanted, in the days of a schedule."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.planning.wood import demand_m3
from lpl_gui.model.base import folded, suggestion
from lpl_gui.model.plans import Plan
from lpl_gui.model.project import Project
from lpl_gui.model.records import Demand, Supply
from lpl_gui.model.times import last_day, month_of
from solvers.arrays import Floats

Key = tuple[str, str]  # a site and an assortment


@dataclass(frozen=True, eq=False)
class Volumes:
    ready_m3: dict[Key, Floats]  # cut by the end of each day
    total_m3: dict[Key, float]  # later days included
    wanted_m3: dict[Key, float]
    notes: list[str]


def volumes_of(project: Project, days: list[date]) -> Volumes:
    spelling: dict[str, str] = {}
    ready_m3: dict[Key, Floats] = defaultdict(lambda: np.zeros(len(days)))
    total_m3: dict[Key, float] = defaultdict(float)
    for row in project.supply:
        key = row.block, spelling.setdefault(folded(row.assortment), row.assortment)
        ready_m3[key] += [row.ready_m3(day) for day in days]
        total_m3[key] += row.volume_m3
    supplied = sorted(spelling.values())
    share = month_shares(days, project.settings.work.is_working_day)
    wanted_m3: dict[Key, float] = defaultdict(float)
    for demand in project.demand:
        wanted_share = share.get(demand.month, 0) if demand.month else 1
        if volume_m3 := demand_m3(demand, project.settings) * wanted_share:
            key = demand.mill, spelling.setdefault(folded(demand.assortment), demand.assortment)
            wanted_m3[key] += volume_m3
    if not wanted_m3:
        raise InputError(
            _("No mill wants wood in these days. Choose other days, or fill in the Demand table.")
        )
    notes = [
        _("No block supplies “{name}”.").format(name=name) + " " + suggestion(name, supplied)
        for name in sorted({assortment for _mill, assortment in wanted_m3} - set(supplied))
    ]
    if any(demand.month in share for demand in project.demand):
        notes.append(_("A month's demand counts by the share of its working days that is scheduled."))
    if any(row.first_day or row.last_day for row in project.supply):
        notes.append(
            _("A day's harvest can be loaded on that day. Earlier wood is taken to be at the roadside.")
        )
    return Volumes(dict(ready_m3), dict(total_m3), dict(wanted_m3), notes)


def month_shares(days: list[date], counts: Callable[[date], bool] = lambda _day: True) -> dict[str, float]:
    """For each month, the share of its days that are among these, of those that count."""
    shares = {}
    for month, count in Counter(month_of(day) for day in days if counts(day)).items():
        end = last_day(month)
        shares[month] = count / sum(counts(end.replace(day=number)) for number in range(1, end.day + 1))
    return shares


def with_planned_volumes(project: Project, plan: Plan, days: list[date]) -> Project:
    """The project with what a year plan hauls from the roadside in those months as its supply and demand."""
    months = {month_of(day) for day in days}
    if missing := months - {balance.month for balance in plan.months}:
        raise InputError(
            _("The plan does not cover {month}. Plan that month first.").format(month=min(missing))
        )
    earlier_m3: dict[Key, float] = defaultdict(float)
    planned_m3: dict[Key, float] = defaultdict(float)
    wanted_m3: dict[tuple[str, str, str], float] = defaultdict(float)
    for flow in plan.flows:
        if (month := flow.left_block or "") in months:
            planned_m3[flow.block, flow.assortment] += flow.volume_m3
            wanted_m3[flow.mill, flow.assortment, month] += flow.volume_m3
        elif month < min(months):
            earlier_m3[flow.block, flow.assortment] += flow.volume_m3
    supply = []
    when = [*days, last_day(max(months))]  # what is cut after these days shows as not cut yet
    for (block, assortment), volume_m3 in planned_m3.items():
        pile = block, folded(assortment)
        rows = [row for row in project.supply if (row.block, folded(row.assortment)) == pile]
        cut_m3 = np.array([sum(row.ready_m3(day) for row in rows) for day in when])
        ready_m3 = cut_m3 - earlier_m3[block, assortment]
        for day, more_m3 in zip(when, np.diff(np.clip(ready_m3, 0, volume_m3), prepend=0), strict=True):
            if more_m3 > 0:
                supply.append(
                    Supply(block=block, assortment=assortment, volume_m3=more_m3, first_day=day, last_day=day)
                )
    demand = [
        Demand(mill=mill, assortment=assortment, month=month, volume_m3=volume_m3)
        for (mill, assortment, month), volume_m3 in wanted_m3.items()
    ]
    return project.changed(supply=supply, demand=demand)
