"""Roads and railways from a GIS layer."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from lpl_gui.errors import InputError
from lpl_gui.files import marks, road_words
from lpl_gui.files.crs import placed
from lpl_gui.files.datasets import Layer
from lpl_gui.files.fields import Fields, find_field, named_field, osm_fields
from lpl_gui.files.line_table import LineTable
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


def road_lines(layer: Layer, fields: Fields, settings: NetworkSettings) -> Lines:
    """The roads in the layer's own coordinates."""
    roles, file = fields.roles, layer.source.path.name
    table = LineTable(layer, [*roles.values(), *fields.tags.values()])
    for index, row in enumerate(table.rows):
        if "speed" in roles and marks.speed_of(speed := row[roles["speed"]]) < 0:
            message = _(
                "{file}, feature {number}: the speed {speed} in the field “{field}” is negative. "
                "Correct it, or leave it empty for the speed of the road's class."
            )
            number = table.first_feature(index)
            raise InputError(message.format(file=file, number=number, speed=speed, field=roles["speed"]))
    directions, notes = _directions(layer, table, roles.get("oneway"))
    has_other_themes = any(find_field(theme, layer.fields) for theme in _OTHER_OSM_THEMES)

    def read(row: Mapping[str, str]) -> Marks:
        said = {role: row[name] for role, name in roles.items() if row[name]}
        value = said.get("class", "")
        if not road_words.is_road(value) or (fields.tags and has_other_themes and not value):
            return marks.left_out(marks.NOT_ROADS, value)
        road = marks.osm_road(_tags(row, fields.tags), settings) if fields.tags else Marks(value)
        if road.is_kept:
            if "oneway" in said:
                road.read_direction(said["oneway"], directions)
            road.read_speed(said.get("speed", ""))
            road.read_weight(said.get("weight", ""))
            road.read_level(said.get("level", ""))
            road.noded &= "level" not in roles  # a field of levels has the last word on junctions
        return road

    lines = table.lines(read)
    return replace(lines, notes=(*layer.notes, *fields.notes, *notes, *lines.notes))


def _directions(layer: Layer, table: LineTable, field: str | None) -> tuple[Mapping[str, int], list[Note]]:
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
    railway, level = find_field("railway", layer.fields), rail_level_field(layer, settings)
    is_from_osm = railway or find_field("fclass", layer.fields)
    tags = {k: name for k, name in osm_fields(layer).items() if k in ("layer", "bridge", "tunnel")}
    has_roads = find_field("highway", layer.fields)
    table = LineTable(layer, [*kinds, *(tags.values() if is_from_osm else ()), *filter(None, [level])])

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


def rail_level_field(layer: Layer, settings: NetworkSettings) -> str | None:
    named = named_field(layer, "level")
    return find_field(settings.level_field or "versuh", layer.fields) if named is None else named


def _reasons_against(row: Mapping[str, str], kinds: list[str]) -> Iterator[str]:
    for name in kinds:
        is_finnish_road = folded(name) == "luokka" and row[name].startswith("12")
        if is_finnish_road or not road_words.is_railway(row[name]):
            yield row[name]


def _tags(row: Mapping[str, str], fields: Mapping[str, str]) -> dict[str, str]:
    return {key: row[name].lower() for key, name in fields.items() if row[name]}


def in_wgs84(layer: Layer, lines: Lines, watch: Watch) -> Lines:
    lonlat, notes = placed(layer.source, layer.crs, lines.lonlat, watch)
    return replace(lines, lonlat=lonlat, notes=(*notes, *lines.notes))
