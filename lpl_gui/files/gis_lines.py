"""Roads and railways from a GIS layer."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.files import marks, vocabulary
from lpl_gui.files.crs import placed
from lpl_gui.files.datasets import Layer
from lpl_gui.files.fields import Fields, find_field, named_field, osm_fields
from lpl_gui.files.gdal import Geometry
from lpl_gui.files.line_arrays import Gathered
from lpl_gui.files.marks import Marks
from lpl_gui.i18n import N_, _
from lpl_gui.model.base import folded
from lpl_gui.model.lines import Lines, Note
from lpl_gui.model.settings import NetworkSettings
from solvers.watch import Watch

FROM_TO = N_(
    "{file}: in its one-way marks, F is taken as along the line, T as against it, and B as both ways."
)
N_IS_NO = N_("{file}: the one-way mark N is taken as “no”, which is two-way, and not as a closed road.")

_RAIL_KIND_FIELDS = ("railway", "fclass", "luokka", "class", "type", "status", "тип")
_OTHER_OSM_THEMES = ("railway", "waterway", "barrier")


class _Table:
    """A layer's lines, and each different combination of values in some of its fields."""

    def __init__(self, layer: Layer, names: Collection[str]) -> None:
        self.gathered = Gathered(layer.source.path)
        self.first_features: list[int] = []
        names = list(dict.fromkeys(names))
        combinations = self._read(layer, names)
        layer.learn([value for values in combinations for value in values])
        self.rows = [
            {name: marks.text_of(layer.decoded(value)) for name, value in zip(names, values, strict=True)}
            for values in combinations
        ]

    def _read(self, layer: Layer, names: list[str]) -> list[tuple[Any, ...]]:
        keys, gathered, number = [layer.fields[name] for name in names], self.gathered, 0
        kinds: dict[tuple[Any, ...], int] = {}
        with closing(layer.batches(names)) as batches:
            for batch in batches:
                parts = []
                for geometry, properties in batch:
                    number += 1
                    values = tuple(map(properties.get, keys))
                    try:
                        kind = kinds.setdefault(values, len(kinds))
                    except TypeError:  # GeoJSON can hold a list in a field
                        values = tuple(
                            ";".join(map(str, v)) if type(v) in (list, dict) else v for v in values
                        )
                        kind = kinds.setdefault(values, len(kinds))
                    if kind == len(self.first_features):
                        self.first_features.append(number)
                    before = len(parts)
                    for part in _line_parts(geometry):
                        if len(part) > 1:
                            parts.append(part)
                            gathered.kinds.append(kind)
                    gathered.empty_count += len(parts) == before
                gathered.sizes.extend(map(len, parts))
                gathered.xy.fromlist(_flat_xy(parts))
                gathered.check_size()
        return list(kinds)

    def lines(self, read: Callable[[Mapping[str, str]], Marks]) -> Lines:
        counts = np.bincount(self.gathered.kinds, minlength=len(self.rows))
        kinds = [
            read(row) if count else Marks(is_kept=False) for row, count in zip(self.rows, counts, strict=True)
        ]
        return self.gathered.lines(kinds, counts.tolist())


def _line_parts(geometry: Geometry | None) -> Sequence[Sequence[tuple[float, ...]]]:
    kind = None if geometry is None else geometry.type
    if geometry is None or kind not in ("LineString", "MultiLineString", "GeometryCollection"):
        return ()
    if kind == "GeometryCollection":
        return [part for member in geometry.geometries for part in _line_parts(member)]
    return (geometry.coordinates,) if kind == "LineString" else geometry.coordinates


def _flat_xy(parts: list[Sequence[tuple[float, ...]]]) -> list[float]:
    points = list(chain.from_iterable(parts))
    flat = list(chain.from_iterable(points))
    return flat if len(flat) == 2 * len(points) else [value for point in points for value in point[:2]]


def road_lines(layer: Layer, fields: Fields, settings: NetworkSettings) -> Lines:
    """The roads in the layer's own coordinates."""
    roles, file = fields.roles, layer.source.path.name
    table = _Table(layer, [*roles.values(), *fields.tags.values()])
    for row, number in zip(table.rows, table.first_features, strict=True):
        if "speed" in roles and marks.speed_of(speed := row[roles["speed"]]) < 0:
            message = _(
                "{file}, feature {number}: the speed {speed} in the field “{field}” is negative. "
                "Correct it, or leave it empty for the speed of the road's class."
            )
            raise InputError(message.format(file=file, number=number, speed=speed, field=roles["speed"]))
    directions, notes = _directions(layer, table, roles.get("oneway"))
    has_other_themes = any(find_field(theme, layer.fields) for theme in _OTHER_OSM_THEMES)

    def read(row: Mapping[str, str]) -> Marks:
        said = {role: row[name] for role, name in roles.items() if row[name]}
        value = said.get("class", "")
        if not vocabulary.is_road(value) or (fields.tags and has_other_themes and not value):
            return marks.left_out(marks.NOT_ROADS, value)
        road = marks.osm_road(_tags(row, fields.tags), settings) if fields.tags else Marks(value)
        if road.is_kept:
            if "oneway" in said:
                road.read_direction(said["oneway"], directions)
            road.read_speed(said.get("speed", ""))
            road.read_weight(said.get("weight", ""))
            road.read_level(said.get("level", ""))
        return road

    lines = table.lines(read)
    return replace(lines, notes=(*layer.notes, *fields.notes, *notes, *lines.notes))


def _directions(layer: Layer, table: _Table, field: str | None) -> tuple[Mapping[str, int], list[Note]]:
    """F and T are false and true, unless the layer writes B for both ways."""
    used = {folded(row[field]) for row in table.rows} - {""} if field else set()
    slots: dict[str, str | int | float] = {"file": layer.source.path.name}
    is_geofabrik = find_field("fclass", layer.fields) and used & {"f", "t"}
    if used <= {"b", "f", "t"} and (is_geofabrik or used >= {"b", "f"}):
        return marks.FROM_TO_DIRECTIONS, [Note(FROM_TO, slots)]
    return marks.DIRECTIONS, [Note(N_IS_NO, slots)] if "n" in used and used & {"ft", "tf"} else []


def rail_lines(layer: Layer, settings: NetworkSettings) -> Lines:
    """The railways in the layer's own coordinates."""
    kinds = [name for kind in _RAIL_KIND_FIELDS if (name := find_field(kind, layer.fields))]
    railway, level = find_field("railway", layer.fields), named_field(layer, "level")
    if level is None:
        level = find_field(settings.level_field or "versuh", layer.fields)
    is_from_osm = railway or find_field("fclass", layer.fields)
    tags = {k: name for k, name in osm_fields(layer).items() if k in ("layer", "bridge", "tunnel")}
    has_roads = find_field("highway", layer.fields)
    table = _Table(layer, [*kinds, *(tags.values() if is_from_osm else ()), *filter(None, [level])])

    def read(row: Mapping[str, str]) -> Marks:
        for value in _reasons_against(row, kinds):
            return marks.left_out(marks.NOT_RAILWAYS, value)
        if railway and has_roads and not row[railway]:
            return marks.left_out(marks.NOT_RAILWAYS, "")
        track = marks.osm_railway(_tags(row, tags)) if is_from_osm else Marks(rail=True)
        track.read_level(row[level] if level else "")
        return track

    lines = table.lines(read)
    return replace(lines, notes=(*layer.notes, *lines.notes))


def _reasons_against(row: Mapping[str, str], kinds: list[str]) -> Iterator[str]:
    for name in kinds:
        is_finnish_road = folded(name) == "luokka" and row[name].startswith("12")
        if is_finnish_road or not vocabulary.is_railway(row[name]):
            yield row[name]


def _tags(row: Mapping[str, str], fields: Mapping[str, str]) -> dict[str, str]:
    return {key: row[name].lower() for key, name in fields.items() if row[name]}


def in_wgs84(layer: Layer, lines: Lines, watch: Watch) -> Lines:
    lonlat, notes = placed(layer.source, layer.crs, lines.lonlat, watch)
    return replace(lines, lonlat=lonlat, notes=(*notes, *lines.notes))
