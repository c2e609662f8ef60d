"""What sets sites apart from other tables: they come from map layers too, and must lie in the right place."""

from collections.abc import Callable, Collection, Sequence
from itertools import count
from typing import Any

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.files import layers
from lpl_gui.files.cells import parse_cell, text_of
from lpl_gui.files.headers import Column, Layout, find_layout
from lpl_gui.files.records import COORDINATES, Entry, listed, read_entries
from lpl_gui.files.tables import Grid, Row
from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.project import LayerSource
from lpl_gui.model.records import KIND_TITLES, Kind, Site
from solvers.arrays import Bools, Floats
from solvers.watch import Watch

Bounds = Floats  # west, south, east, north
_NEAR_DEG = 0.1


def layer_entries(
    source: LayerSource, kind: Kind | None, taken: Collection[str], watch: Watch
) -> tuple[list[Entry], list[str]]:
    """A site for each point or polygon. Those with no name get one that is not `taken`."""
    features = layers.read_features(source, watch)
    shapes, attributes = features.geometries, features.attributes
    place = f"{source.path}#{source.layer}" if source.layer else str(source.path)
    if not len(shapes):
        raise InputError(_("{place} has no points or polygons. Choose another layer.").format(place=place))
    fields = list(dict.fromkeys(field for feature in attributes for field in feature))
    rows = [
        Row(n, [feature.get(field) for field in fields])
        for n, feature in zip(features.numbers, attributes, strict=True)
    ]
    layout = _layer_layout(Grid(place, [Row(0, fields)], of_features=True), rows, kind, shapes)
    entries, notes = read_entries(layout, "sites", (), watch)
    assumed, named = [], []
    used = {folded(name) for name in (*taken, *(entry.values.get("name", "") for entry in entries))}
    for entry, shape in zip(entries, shapes, strict=True):
        entry.values.update(_position(shape, entry.place))
        if "kind" not in entry.values and (kind or "outline" in entry.values):
            entry.values["kind"] = kind or "block"
            assumed.append(entry)
        if "kind" not in entry.values:
            message = _(
                "{place}: The site has no kind. Add a field “kind” with block, mill, station or garage."
            )
            raise InputError(message.format(place=entry.place))
        if "name" not in entry.values:
            names = (f"{_(KIND_TITLES[entry.values['kind']])} {number}" for number in count(entry.row.number))
            entry.values["name"] = next(name for name in names if folded(name) not in used)
            used.add(folded(entry.values["name"]))
            named.append(entry.values["name"])
    if assumed and not kind:
        notes.append(
            _("{place}: Polygons with no kind taken for blocks: {count}.").format(
                place=place, count=len(assumed)
            )
        )
    elif assumed and kind:
        message = _("{place}: Sites that were given the kind “{kind}”: {count}.")
        notes.append(message.format(place=place, kind=_(KIND_TITLES[kind]), count=len(assumed)))
    if named:
        notes.append(
            _("{place}: Sites with no name were called {names}.").format(place=place, names=listed(named))
        )
    return entries, [*map(str, features.notes), *notes]


def distinct_names(names: Sequence[str], taken: Collection[str]) -> list[str]:
    """The names, with a number after each one that is `taken` or has come before."""
    seen = set(map(folded, taken))
    reserved, distinct = seen | set(map(folded, names)), []
    for name in names:
        if folded(name) in seen:
            name = next(new for number in count(2) if folded(new := f"{name} {number}") not in reserved)
        seen.add(folded(name))
        reserved.add(folded(name))
        distinct.append(name)
    return distinct


def number_repeated_names(entries: list[Entry], place: str, taken: Collection[str]) -> list[str]:
    given = [entry.values["name"] for entry in entries]
    names = distinct_names(given, taken)
    for entry, name in zip(entries, names, strict=True):
        entry.values["name"] = name
    numbered = [new for old, new in zip(given, names, strict=True) if old != new]
    message = _("{place}: Names that repeat were numbered: {count} ({names}).")
    return [message.format(place=place, count=len(numbered), names=listed(numbered))] if numbered else []


def locate(
    entries: list[Entry], place: str, bounds: Bounds | None, crs_of_xy: Callable[[], str | None]
) -> list[str]:
    """Give every entry `lon` and `lat`.

    Where only another reading lies by the roads, take that and say so.
    """
    projected = any("x" in entry.values or "y" in entry.values for entry in entries)
    keys = ("x", "y") if projected else ("lon", "lat")
    for entry in entries:
        if not all(key in entry.values for key in keys):
            raise InputError(_("{place}: A coordinate is missing. Fill in both.").format(place=entry.place))
    given = np.array([[entry.values.pop(key) for key in keys] for entry in entries], float)
    swapped = _("{place}: The two coordinates were the wrong way round, and were swapped for: {names}.")
    readings = [(given, ""), (given[:, ::-1], swapped)]
    if projected and (crs := crs_of_xy()) is not None:
        as_degrees = _("{place}: x and y were read as degrees for: {names}.")
        readings = [(_lonlat(xy, crs), note) for xy, note in readings]
        readings += [(given, as_degrees), (given[:, ::-1], swapped)]
    lonlat, notes = readings[0][0].copy(), []
    for other, message in readings[1:]:
        if (better := ~_is_near(lonlat, bounds) & _is_near(other, bounds)).any():
            lonlat[better] = other[better]
            names = [entries[at].values.get("name", "") for at in np.flatnonzero(better)]
            notes.append(message.format(place=place, names=listed(names)))
    for entry, (lon, lat), on_earth in zip(entries, lonlat.tolist(), _is_near(lonlat, None), strict=True):
        if not on_earth:
            message = (
                _(
                    "{place}: x and y do not fit the roads' coordinate system. Name theirs (--crs), or "
                    "give lon and lat."
                )
                if projected
                else _("{place}: The coordinates are not degrees. Correct them, or call the columns x and y.")
            )
            raise InputError(message.format(place=entry.place))
        entry.values.update(lon=lon, lat=lat)
    return notes


def _lonlat(xy: Floats, crs: str) -> Floats:
    """Unlike a layer's, a row that is nowhere in the system is no error here: it may be swapped."""
    from pyproj import Transformer

    from lpl_gui.files.crs import WGS84, parsed

    return np.column_stack(Transformer.from_crs(parsed(crs), WGS84, always_xy=True).transform(*xy.T))


def _is_near(lonlat: Floats, bounds: Bounds | None) -> Bools:
    near = (np.abs(lonlat) <= (180, 90)).all(axis=1)
    if bounds is not None:
        low, high = np.reshape(bounds, (2, 2))
        near &= ((lonlat >= low - _NEAR_DEG) & (lonlat <= high + _NEAR_DEG)).all(axis=1)
    return np.asarray(near)


def _layer_layout(header: Grid, rows: list[Row], kind: Kind | None, shapes: Any) -> Layout:
    layout = find_layout([header], "sites", set(Site.model_fields))
    layout.body = rows
    kind_is_known = bool(kind) or all("Polygon" in shape.geom_type for shape in shapes)

    def is_of_use(column: Column) -> bool:
        if column.key == "kind" and kind_is_known:  # a block's "type" is as likely the type of felling
            return any(_is_kind(text_of(column.cell(row))) for row in rows)
        return column.key not in COORDINATES

    layout.columns = list(filter(is_of_use, layout.columns))
    return layout


def _is_kind(text: str) -> bool:
    try:
        return bool(parse_cell(Site, "kind", text))
    except InputError:
        return False


def _position(shape: Any, place: str) -> dict[str, Any]:
    import shapely  # slow to load, and most projects never need it here

    parts = shapely.get_parts(shapely.get_parts(shape))
    if polygons := [part for part in parts if part.geom_type == "Polygon"]:
        point = shapely.make_valid(max(polygons, key=lambda polygon: polygon.area)).point_on_surface()
        rings = [shapely.get_coordinates(ring).round(7).tolist() for ring in shapely.get_rings(polygons)]
        return {"lon": point.x, "lat": point.y, "outline": rings}
    if len(parts) == 1 and parts[0].geom_type == "Point":
        return {"lon": parts[0].x, "lat": parts[0].y}
    message = _("{place}: A site must be one point or a polygon. Correct it, or choose another layer.")
    raise InputError(message.format(place=place))
