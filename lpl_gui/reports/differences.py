"""What a planner changed between two scenarios, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import cos, hypot, radians
from typing import Any

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.model.base import LonLat, Value
from lpl_gui.model.project import TABLE_TITLES, Case, RoadChange, TableName
from lpl_gui.model.records import KIND_TITLES
from lpl_gui.model.settings import title_of
from lpl_gui.network.geodesy import along_m
from lpl_gui.reports.numbers import shown

# The fields that name a row of each table.
_ROW_NAMES: dict[TableName, tuple[str, ...]] = {
    "sites": ("name",),
    "supply": ("block", "assortment"),
    "demand": ("mill", "assortment", "month"),
    "fleet": ("truck",),
}


def road_differences(first: Case, second: Case) -> list[str]:
    lines = list(_layers(first, second))
    for case, other in ((second, first), (first, second)):
        only = _("Only in “{name}”: {what}")
        lines += [only.format(name=case.scenario_title, what=what) for what in _own_roads(case, other)]
    return lines


def other_differences(first: Case, second: Case) -> list[str]:
    lines: list[str] = []
    for table, naming in _ROW_NAMES.items():
        old, new = (_named(getattr(case, table), naming) for case in (first, second))
        lines += _between(old, new, _(TABLE_TITLES[table]))
    return [*lines, *_between(first.settings, second.settings, _("Settings"))]


def _layers(first: Case, second: Case) -> Iterator[str]:
    for title, old, new in (
        (_("Road layers"), first.roads, second.roads),
        (_("Railway layers"), first.rail, second.rail),
    ):
        if old != new:
            before, after = (tuple(source.path.name for source in side) for side in (old, new))
            yield from _between(before, after, title)
            if before == after:
                yield _("{place}: other files of the same names, or read another way").format(place=title)


def _own_roads(case: Case, other: Case) -> Iterator[str]:
    """The road edits that the other scenario lacks."""
    for road in case.drawn_roads:
        if road not in other.drawn_roads:
            lons, lats = zip(*road.points, strict=True)
            km = along_m(np.column_stack((lons, lats)))[-1] / 1000
            text = _("a new road of {km} km, class “{name}”").format(
                km=shown(km, 2), name=title_of(road.road_class)
            )
            yield _near(text, [road.points[0], road.points[-1]], case)
    spots: defaultdict[str, list[LonLat]] = defaultdict(list)
    shared = {(change.lon, change.lat, edit) for change in other.road_changes for edit in _edits(change)}
    for change in case.road_changes:
        for edit in _edits(change):
            if (change.lon, change.lat, edit) not in shared:
                spots[edit[0]].append((change.lon, change.lat))
    for text, points in spots.items():
        yield _near(_("{edit} (stretches: {count})").format(edit=text, count=len(points)), points, case)


def _edits(change: RoadChange) -> Iterator[tuple[str, float]]:
    """Each in words, with the heading of a one-way road."""
    if change.closed:
        yield _("road closed"), 0
    if change.road_class:
        yield _("road given the class “{name}”").format(name=title_of(change.road_class)), 0
    if change.oneway is not None:
        yield (_("road made one-way"), change.heading_deg) if change.oneway else (_("road made two-way"), 0)


def _near(text: str, points: Sequence[LonLat], case: Case) -> str:
    if not case.sites:
        return text
    nearest = (
        min(case.sites, key=lambda site: hypot((site.lon - lon) * cos(radians(lat)), site.lat - lat)).name
        for lon, lat in points
    )
    return _("{what}, near {sites}").format(what=text, sites=", ".join(dict.fromkeys(nearest)))


def _named(rows: Iterable[Value], naming: Sequence[str]) -> dict[str, Value]:
    """Rows of one name, such as a truck's two shifts, are numbered."""
    named, seen = {}, Counter[str]()
    for row in rows:
        name = ", ".join(filter(None, (getattr(row, field) for field in naming)))
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} ({seen[name]})"] = row
    return named


def _between(old: Any, new: Any, place: str) -> Iterator[str]:
    if isinstance(old, Value):
        for key, field in type(old).model_fields.items():
            if field.title and getattr(old, key) != getattr(new, key):
                yield from _between(getattr(old, key), getattr(new, key), f"{place} > {_(field.title)}")
    elif isinstance(old, Mapping):
        for name in {**old, **new}:
            if name in old and name in new:
                yield from _between(old[name], new[name], f"{place} > {name}")
            else:
                text = _("{place}: “{name}” is added") if name in new else _("{place}: “{name}” is removed")
                yield text.format(place=place, name=name) + _gist(new.get(name) or old[name])
    elif old != new:
        yield f"{place}: {_text(old)} → {_text(new)}"


def _gist(row: Value) -> str:
    if kind := getattr(row, "kind", None):
        return f" ({_(KIND_TITLES[kind])})"
    volume_m3 = getattr(row, "volume_m3", None)
    return "" if volume_m3 is None else f" ({shown(volume_m3)} {_('m³')})"


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return (", ".join(map(shown, value)) if isinstance(value, tuple) else shown(value)) or _("empty")
