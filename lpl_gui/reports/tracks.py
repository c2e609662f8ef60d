"""A GPX file for each duty."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lpl_gui.charts.schedule_scene import drives_of
from lpl_gui.files.gpx_out import Waypoint, gpx_text, track_segment
from lpl_gui.model.schedules import Duty, Schedule
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.stops import place_numbers, stops_of
from solvers.watch import Watch

_NOT_IN_NAMES = re.compile(r'[\x00-\x1f<>:"/\\|?*]')
_LONGEST_NAME = 50


def tracks_of(schedule: Schedule, watch: Watch) -> Iterator[tuple[str, str]]:
    """Each file's name and text. The waypoints have the numbers of the driver's sheet."""
    sites = {site.name: site for site in schedule.project.sites}
    segment = cache(lambda leg: track_segment(leg.lonlat))
    taken: set[str] = set()
    for done, duty in enumerate(schedule.duties):
        watch.progress(done / len(schedule.duties))
        stops, waypoints = stops_of(duty), []
        for place, number in place_numbers(stops).items():
            tasks = (f"{s.start or s.arrive or s.leave:%H:%M} {s.task}" for s in stops if s.place == place)
            site = sites[place]
            waypoints.append(Waypoint(site.lon, site.lat, f"{number} {place}", "; ".join(tasks)))
        title = f"{duty.shift.truck} {shown(duty.events[0].start)}"
        yield _free_name(duty, taken), gpx_text(title, waypoints, (segment(d[1]) for d in drives_of(duty)))


def earlier_tracks(folder: Path) -> list[Path]:
    """Those that LPL named and wrote. A navigator's own recordings are not among them."""

    def is_own(path: Path) -> bool:
        with path.open("rb") as file:
            return b'creator="LPL"' in file.read(200)

    return [path for path in folder.glob("????-??-?? ???? *.gpx") if path.is_file() and is_own(path)]


def _free_name(duty: Duty, taken: set[str]) -> str:
    """With the date first it is never a name that Windows reserves. Windows also ignores case."""
    truck = _NOT_IN_NAMES.sub("_", duty.shift.truck)[:_LONGEST_NAME]
    stem = name = f"{duty.events[0].start:%Y-%m-%d %H%M} {truck}"
    copy = 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem} ({copy})"
    taken.add(name.casefold())
    return f"{name}.gpx"
