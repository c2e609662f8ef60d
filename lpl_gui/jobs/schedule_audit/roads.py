"""Drives against the ways that they follow. A drive with no leg has nothing to be checked against."""

import math
from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

from lpl_gui.jobs.loading import network_of
from lpl_gui.jobs.schedule_audit.terms import DRIVES, SLACK_H, days_from, events_of, place
from lpl_gui.model.routes import Leg
from lpl_gui.model.schedules import Duty, Event, Schedule
from lpl_gui.model.settings import Settings
from lpl_gui.network.building import EDIT_REACH_M
from solvers.watch import Watch


def faults(schedule: Schedule) -> Iterator[str]:
    for duty in schedule.duties:
        yield from _lengths(duty)
    shut = _shut_edges(schedule)
    for duty, event in events_of(schedule, *DRIVES):
        if not 0 <= event.km < math.inf:
            yield f"{place(duty, event)}: {event.km} km is no distance"
        if leg := event.leg:
            yield from _classes(duty, event, leg, schedule.project.settings)
            if (leg.mode, leg.origin, leg.destination) != ("road", event.origin, event.destination):
                yield f"{place(duty, event)}: its leg is another way"
            if shut and not event.kept and not shut.isdisjoint(leg.edges.tolist()):
                yield f"{place(duty, event)}: uses a road that is shut on the map"


def _lengths(duty: Duty) -> Iterator[str]:
    moves = (event for event in duty.events if event.activity != "break")
    for _way, group in groupby(moves, lambda event: (event.activity, event.origin, event.destination)):
        rows = list(group)
        if rows[0].activity not in DRIVES or (leg := rows[0].leg) is None:
            continue
        km, hours = sum(row.km for row in rows), sum(row.hours for row in rows)
        last = next(event for event in reversed(duty.events) if event.activity != "break")
        unfinished = duty.cut_short and rows[-1] is last and km < leg.km
        if not unfinished and not math.isclose(km, leg.km, rel_tol=1e-6, abs_tol=1e-6):
            yield f"{place(duty, rows[0])}: drives {km:.3f} km of a leg of {leg.km:.3f} km"
        if hours < leg.hours * (km / leg.km if unfinished else 1) - SLACK_H:
            yield f"{place(duty, rows[0])}: drives faster than its leg allows"


def _classes(duty: Duty, event: Event, leg: Leg, settings: Settings) -> Iterator[str]:
    truck = settings.trucks[duty.shift.type]
    first, last = event.start.date(), max(event.start, event.end - timedelta(seconds=1)).date()
    weight_t = truck.empty_t
    if event.activity == "drive_loaded":
        weight_t += (event.volume_m3 or 0) * settings.wood(event.assortment).t_per_m3
    for name, _km, _cost in leg.stretches:
        road_class = settings.classes[name]
        if any(map(road_class.is_closed, days_from(first, (last - first).days + 1))):
            yield f"{place(duty, event)}: the class {name} is closed"
        if truck.classes and name not in truck.classes:
            yield f"{place(duty, event)}: the type may not drive on {name}"
        if weight_t > (road_class.max_t or math.inf) + 1e-3:
            yield f"{place(duty, event)}: {weight_t:.1f} t is too heavy for {name}"


def _shut_edges(schedule: Schedule) -> set[int]:
    shut = [change for change in schedule.project.road_changes if change.closed]
    if not shut or not schedule.project.roads:
        return set()
    network = network_of(schedule.project, Watch())
    return {joint.edge for change in shut if (joint := network.nearest(change.lon, change.lat, EDIT_REACH_M))}
