"""A schedule on the map."""

from collections.abc import Iterator
from dataclasses import replace

from lpl_gui.charts.scene import Key, Trace, in_lanes
from lpl_gui.i18n import _
from lpl_gui.model.routes import Leg
from lpl_gui.model.schedules import Duty, Event, Schedule

LOADED_COLOUR, EMPTY_COLOUR = 0, 4  # in the palette: as in the Gantt chart


def drives_of(duty: Duty) -> Iterator[tuple[Event, Leg]]:
    """The first event of each drive, and its whole way. A drive that a break cuts in two comes once."""
    last = None
    for event in duty.events:
        if event.leg:
            if (ends := (event.activity, event.origin, event.destination)) != last:
                yield event, event.leg
            last = ends
        elif event.activity in ("load", "unload"):
            last = None


def schedule_key() -> Key:
    return (LOADED_COLOUR, _("Drive loaded")), (EMPTY_COLOUR, _("Drive empty"))


def duty_traces(duty: Duty, key: int) -> tuple[Trace, ...]:
    """Loaded and empty drives, side by side where they share a road."""
    return tuple(replace(trace, width=0.25) for trace in in_lanes(list(_ways(duty, key).values()), None))


def schedule_scene(schedule: Schedule) -> tuple[tuple[Trace, ...], Key]:
    """The key of a trace is its duty's row. A way that several duties drive is drawn for the first."""
    traces: dict[tuple[int, bytes], Trace] = {}
    for row, duty in enumerate(schedule.duties):
        for way, trace in _ways(duty, row).items():
            traces.setdefault(way, trace)
    return in_lanes(list(traces.values()), None), schedule_key() if traces else ()


def _ways(duty: Duty, key: int) -> dict[tuple[int, bytes], Trace]:
    ways = {}
    for event, leg in drives_of(duty):
        colour = LOADED_COLOUR if event.activity == "drive_loaded" else EMPTY_COLOUR
        if len(leg.lonlat) > 1:
            ways[colour, leg.edges.tobytes()] = Trace(key, leg.lonlat, colour)
    return ways
