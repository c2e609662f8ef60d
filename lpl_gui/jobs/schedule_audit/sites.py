"""Loading and unloading against the sites: their kinds, hours and bays."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from lpl_gui.jobs.schedule_audit.terms import SERVICES, events_of, moment, place
from lpl_gui.model.records import Site
from lpl_gui.model.schedules import Event, Schedule
from lpl_gui.model.times import minute_of

_DAY_MIN = 24 * 60


def faults(schedule: Schedule) -> Iterator[str]:
    sites = {site.name: site for site in schedule.project.sites}
    changes: dict[str, list[tuple[datetime, int]]] = defaultdict(list)
    for duty, event in events_of(schedule, *SERVICES):
        site = sites[event.origin]
        if event.activity == "load" and site.kind != "block":
            yield f"{place(duty, event)}: {site.name} is not a block"
        if event.activity == "unload" and not _reaches_mill(event, site):
            yield f"{place(duty, event)}: the wood does not get from {site.name} to its mill {event.mill}"
        if not _is_open(site, event):
            yield f"{place(duty, event)}: outside the opening hours of {site.name}"
        changes[site.name] += [(event.start, 1), (event.end, -1)]
    for name, steps in changes.items():
        served, bays = 0, sites[name].bays
        for when, step in sorted(steps):  # a truck that leaves frees its bay for one that comes just then
            served += step
            if bays and step > 0 and served > bays:
                yield f"{name} at {when}: {served} trucks in {bays} bays"


def _reaches_mill(event: Event, site: Site) -> bool:
    if site.kind == "mill":
        return site.name == event.mill
    way = event.onward
    return (
        site.kind == "station"
        and way is not None
        and way.found
        and (way.legs[0].mode, way.legs[0].origin, way.legs[-1].destination)
        == ("rail", site.name, event.mill)
    )


def _is_open(site: Site, event: Event) -> bool:
    opens, closes = minute_of(site.opens or "00:00"), minute_of(site.closes or "24:00")
    if closes <= opens:
        closes += _DAY_MIN
    day = event.start.date()
    return closes - opens >= _DAY_MIN or any(
        moment(day, opens + shift) <= event.start and event.end <= moment(day, closes + shift)
        for shift in (0, -_DAY_MIN)
    )
