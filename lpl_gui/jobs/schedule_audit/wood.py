"""The volumes: of each load, and of what blocks have, mills want and stations can take."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from lpl_gui.jobs.schedule_audit.terms import SLACK_M3, days_from, events_of, payload_m3, place
from lpl_gui.model.base import folded
from lpl_gui.model.records import Supply
from lpl_gui.model.schedules import Schedule
from lpl_gui.model.times import first_day, last_day, month_of

Key = tuple[str, str]  # a site and an assortment


def faults(schedule: Schedule) -> Iterator[str]:
    days = days_from(schedule.first_day, schedule.days)
    working = list(filter(schedule.project.settings.work.is_working_day, days))
    wanted = _wanted_m3(schedule, working)
    yield from _loads(schedule)
    yield from _supply(schedule)
    yield from _demand(schedule, wanted)
    yield from _spreading(schedule, wanted, len(working))
    yield from _stations(schedule, days)


def _loads(schedule: Schedule) -> Iterator[str]:
    settings = schedule.project.settings
    for duty, event in events_of(schedule, "load"):
        most_m3 = payload_m3(settings.trucks[duty.shift.type], event.assortment, settings)
        volume_m3 = event.volume_m3 or 0
        if not most_m3:
            yield f"{place(duty, event)}: the type does not carry {event.assortment}"
        elif not 0 < volume_m3 <= most_m3 + SLACK_M3:
            yield f"{place(duty, event)}: {volume_m3} m³ is not within the payload of {most_m3:.3f} m³"
        elif volume_m3 < settings.work.least_load_m3 - SLACK_M3:
            yield f"{place(duty, event)}: {volume_m3} m³ is less than the smallest load"


def _supply(schedule: Schedule) -> Iterator[str]:
    rows: dict[Key, list[Supply]] = defaultdict(list)
    for row in schedule.project.supply:
        rows[row.block, folded(row.assortment)].append(row)
    taken_m3: dict[Key, float] = defaultdict(float)
    for duty, event in sorted(events_of(schedule, "load"), key=lambda pair: pair[1].start):
        key = event.origin, folded(event.assortment)
        taken_m3[key] += event.volume_m3 or 0
        ready_m3 = sum(row.ready_m3(event.start.date()) for row in rows[key])
        if taken_m3[key] > ready_m3 + SLACK_M3:
            yield f"{place(duty, event)}: {taken_m3[key]:.3f} m³ taken from a supply of {ready_m3:.3f} m³"


def _wanted_m3(schedule: Schedule, working: list[date]) -> dict[Key, float]:
    settings = schedule.project.settings
    shares: dict[str | None, float] = {None: 1.0}
    for month in set(map(month_of, working)):
        whole = sum(map(settings.work.is_working_day, days_from(first_day(month), last_day(month).day)))
        shares[month] = sum(month_of(day) == month for day in working) / whole
    wanted: dict[Key, float] = defaultdict(float)
    for row in schedule.project.demand:
        volume_m3 = row.volume_m3 or (row.energy_mwh or 0) / settings.wood(row.assortment).mwh_per_m3
        wanted[row.mill, folded(row.assortment)] += volume_m3 * shares.get(row.month, 0)
    return wanted


def _demand(schedule: Schedule, wanted: dict[Key, float]) -> Iterator[str]:
    delivered: dict[Key, float] = defaultdict(float)
    short: dict[Key, float] = defaultdict(float)
    for _duty, event in events_of(schedule, "unload"):
        delivered[event.mill, folded(event.assortment)] += event.volume_m3 or 0
    for shortfall in schedule.shortfalls:
        short[shortfall.mill, folded(shortfall.assortment)] += shortfall.volume_m3
        if not shortfall.volume_m3 > 0:
            yield f"{shortfall.mill}: a shortfall of {shortfall.volume_m3} m³"
    for key in sorted({*wanted, *delivered, *short}):
        if delivered[key] > wanted[key] + SLACK_M3:
            yield f"{key}: {delivered[key]:.3f} m³ is more than the demand of {wanted[key]:.3f} m³"
        elif not math.isclose(delivered[key] + short[key], wanted[key], abs_tol=10 * SLACK_M3):
            yield f"{key}: {delivered[key]:.3f} + {short[key]:.3f} short do not add up to {wanted[key]:.3f}"


def _spreading(schedule: Schedule, wanted: dict[Key, float], working_days: int) -> Iterator[str]:
    project, settings = schedule.project, schedule.project.settings
    spread = {site.name for site in project.sites if site.spread}
    types = [settings.trucks[name] for name in {shift.type for shift in project.fleet}]
    daily: dict[tuple[str, str, date], float] = defaultdict(float)
    for duty, event in events_of(schedule, "unload"):
        if event.mill in spread:
            daily[event.mill, folded(event.assortment), duty.day] += event.volume_m3 or 0
    for (mill, assortment, day), volume_m3 in daily.items():
        load_m3 = max(payload_m3(truck, assortment, settings) for truck in types)
        if load_m3 and working_days:
            most_m3 = math.ceil(wanted[mill, assortment] / working_days / load_m3 - 1e-9) * load_m3
            if volume_m3 > most_m3 + SLACK_M3:
                yield f"{mill} on {day}: {volume_m3:.3f} m³ of {assortment} is over its even share"


def _stations(schedule: Schedule, days: list[date]) -> Iterator[str]:
    months = sum(1 / last_day(month_of(day)).day for day in days)
    railed_m3: dict[str, float] = defaultdict(float)
    for _duty, event in events_of(schedule, "unload"):
        for leg in event.onward.legs if event.onward else ():
            railed_m3[leg.origin] += (event.volume_m3 or 0) * (leg.mode == "rail")
    for site in schedule.project.sites:
        if site.capacity_m3 is not None and railed_m3[site.name] > site.capacity_m3 * months + SLACK_M3:
            yield f"{site.name}: {railed_m3[site.name]:.3f} m³ is more than the station's capacity"
