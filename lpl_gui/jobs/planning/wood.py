"""The supply and demand of a plan, added up by place, assortment and time."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.planning.periods import Period
from lpl_gui.model.base import folded, suggestion
from lpl_gui.model.project import Project
from lpl_gui.model.records import Demand, Supply
from lpl_gui.model.settings import Settings
from solvers.arrays import Floats


class Pile(NamedTuple):
    """One assortment at one block."""

    site: int
    assortment: str
    total_m3: float
    ready_m3: Floats  # cut by the end of each period
    fresh_m3: Floats  # of that, what may still lie at the roadside on the next day
    stale_m3: float  # what has lain too long before the plan starts
    opening_m3: float  # cut before the plan starts


class Want(NamedTuple):
    site: int
    assortment: str
    month: str | None  # None: at any time in the plan
    volume_m3: float


@dataclass(frozen=True, eq=False)
class Wood:
    piles: list[Pile]
    wants: list[Want]
    energy_wood: set[str]
    notes: list[str]


def demand_m3(demand: Demand, settings: Settings) -> float:
    if demand.volume_m3 is not None:
        return demand.volume_m3
    return (demand.energy_mwh or 0) / settings.wood(demand.assortment).mwh_per_m3


def wood_of(project: Project, periods: list[Period]) -> Wood:
    if not project.demand:
        raise InputError(_("The project has no demand. Say what each mill wants in the Demand table."))
    settings, months = project.settings, {period.month for period in periods}
    place = {site.name: index for index, site in enumerate(project.sites)}
    spelling: dict[str, str] = {}
    rows: dict[tuple[int, str], list[Supply]] = defaultdict(list)
    for supply in project.supply:
        rows[place[supply.block], spelling.setdefault(folded(supply.assortment), supply.assortment)].append(
            supply
        )
    supplied = {assortment for _site, assortment in rows}

    wanted: dict[tuple[int, str, str | None], float] = defaultdict(float)
    outside_m3, in_mwh = 0.0, set()
    for demand in project.demand:
        assortment = spelling.setdefault(folded(demand.assortment), demand.assortment)
        month = None if None in months else demand.month
        if month is None or month in months:
            wanted[place[demand.mill], assortment, month] += demand_m3(demand, settings)
        else:
            outside_m3 += demand_m3(demand, settings)
        if demand.energy_mwh is not None:
            in_mwh.add(assortment)
    if not wanted:
        dated = sorted(demand.month or "" for demand in project.demand)
        message = _("No demand falls in these months: it runs from {first} to {last}. Plan those.")
        raise InputError(message.format(first=dated[0], last=dated[-1]))

    piles = [_pile(*key, supplies, periods, settings) for key, supplies in rows.items()]
    wants = [Want(*key, volume_m3) for key, volume_m3 in wanted.items()]
    notes = _name_notes(settings, supplied, {want.assortment for want in wants}, in_mwh)
    if outside_m3:
        notes.append(_("Demand outside these months is left out: {m3:.0f} m³.").format(m3=outside_m3))
    if None in months and any(demand.month for demand in project.demand):
        notes.append(_("The demand of all months is added up, with all wood cut and every road open."))
    if None not in months and any(want.month is None for want in wants):
        notes.append(_("Demand with no month may be delivered in any month of the plan."))
    chipped = {name for name in spelling.values() if settings.wood(name).is_chipped}
    return Wood(piles, wants, in_mwh | chipped, notes)


def _pile(site: int, assortment: str, rows: list[Supply], periods: list[Period], settings: Settings) -> Pile:
    total_m3 = sum(row.volume_m3 for row in rows)
    ready_m3 = np.array([sum(period.ready_m3(row) for row in rows) for period in periods])
    if (start := periods[0].day) is None:
        return Pile(site, assortment, total_m3, ready_m3, ready_m3, 0, 0)
    opening_m3 = sum(row.ready_m3(start - timedelta(1)) for row in rows)
    if (days := settings.wood(assortment).max_roadside_days) is None:
        return Pile(site, assortment, total_m3, ready_m3, np.full(len(periods), np.inf), 0, opening_m3)
    # Wood with no dates is taken to have arrived on the plan's first day.
    dated = [
        row if row.first_day or row.last_day else row.model_copy(update={"last_day": start}) for row in rows
    ]
    ends = [start - timedelta(1), *(period.days[-1] for period in periods)]
    old_m3 = np.array([sum(row.ready_m3(end - timedelta(days)) for row in dated) for end in ends])
    return Pile(
        site, assortment, total_m3, ready_m3, np.maximum(ready_m3 - old_m3[1:], 0), old_m3[0], opening_m3
    )


def _name_notes(settings: Settings, supplied: set[str], wanted: set[str], in_mwh: set[str]) -> list[str]:
    notes = []
    for name in sorted(wanted - supplied):
        cause = _("No block supplies “{name}”.").format(name=name)
        notes.append(f"{cause} {suggestion(name, sorted(supplied))}")
    known = {folded(name) for name in settings.assortments}
    for name in sorted(in_mwh):
        if folded(name) not in known:
            note = _("“{name}” has no density or moisture in the settings, and is taken as {mwh:.2f} MWh/m³.")
            notes.append(note.format(name=name, mwh=settings.wood(name).mwh_per_m3))
    in_use = {folded(name) for name in supplied | wanted}
    named = [
        *settings.assortments,
        *(name for truck in settings.trucks.values() for name in truck.assortments),
    ]
    for name in dict.fromkeys(named):
        if folded(name) not in in_use:
            cause = _("The settings name the assortment “{name}”, which this plan lacks.").format(name=name)
            notes.append(f"{cause} {suggestion(name, sorted(supplied | wanted))}")
    return notes
