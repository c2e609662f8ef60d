"""A duty as its driver sees it: one stop after another."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from lpl_gui.i18n import _
from lpl_gui.model.schedules import Duty, Event
from lpl_gui.reports.numbers import shown


@dataclass(frozen=True)
class Stop:
    place: str  # empty for a break on the road
    task: str
    arrive: datetime | None = None
    start: datetime | None = None  # of the work or the break, after any wait
    leave: datetime | None = None
    km: float = 0.0  # since the stop before


def stops_of(duty: Duty) -> list[Stop]:
    first, last = duty.events[0], duty.events[-1]
    stops, km = [Stop(first.origin, _("Leave the garage"), leave=first.start)], 0.0
    for driving, run in groupby(duty.events, lambda event: event.activity.startswith("drive")):
        events = list(run)
        if driving:
            km = sum(event.km for event in events)
            continue
        arrive: datetime | None = events[0].start
        tasks = [event for event in events if event.activity != "wait"] or events[-1:]
        for event in tasks:
            place = event.origin if event.origin == event.destination else ""
            leave = events[-1].end if event is tasks[-1] else None
            stops.append(Stop(place, _task(event), arrive, event.start, leave, km))
            arrive, km = None, 0.0
    if duty.cut_short:
        place = last.origin if last.origin == last.destination else ""
        return [*stops, Stop(place, _("The shift is cut short"), last.end, km=km)]
    return [*stops, Stop(last.destination, _("Back at the garage"), last.end, km=km)]


def place_numbers(stops: Iterable[Stop]) -> dict[str, int]:
    """In the order of the first visits. A place keeps its number when the truck comes again."""
    places = dict.fromkeys(stop.place for stop in stops if stop.place)
    return {place: number for number, place in enumerate(places, 1)}


def _task(event: Event) -> str:
    if event.activity == "load":
        text = _("Load {volume} m³: {assortment}")
    elif event.activity == "unload":
        text = _("Unload {volume} m³: {assortment}")
        if event.mill not in ("", event.destination):
            text = _("Unload {volume} m³: {assortment}, for {mill}")
    else:
        text = _("Break, {minutes} min") if event.activity == "break" else _("Wait, {minutes} min")
    volume, minutes = shown(round(event.volume_m3 or 0, 2)), shown(60 * event.hours, 0)
    return text.format(volume=volume, assortment=event.assortment, mill=event.mill, minutes=minutes)
