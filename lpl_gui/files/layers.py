"""Read map layers of any format.

GDAL, osmium, pyproj and shapely are imported where they are needed, so that a cached project opens at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lpl_gui.errors import InputError, UnknownCrs
from lpl_gui.files.cached_backdrops import cached_backdrops
from lpl_gui.files.layer_files import LAYER_SUFFIXES, files_of, is_osm
from lpl_gui.files.layer_preview import LayerPreview
from lpl_gui.files.line_arrays import without_repeats
from lpl_gui.files.marks import OSM_KEYS, text_of
from lpl_gui.i18n import N_, _
from lpl_gui.model.lines import Backdrop, Lines, Note, merged
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.records import Site
from lpl_gui.model.settings import NetworkSettings
from solvers.arrays import Floats
from solvers.watch import Watch

if TYPE_CHECKING:
    from lpl_gui.files.datasets import Layer, Purpose

__all__ = [
    "LAYER_SUFFIXES",
    "Features",
    "LayerPreview",
    "is_osm",
    "layer_crs",
    "osm_backdrops",
    "osm_sites",
    "preview_layer",
    "preview_shapes",
    "read_backdrop",
    "read_backdrops",
    "read_features",
    "read_network_lines",
    "source_files",
    "to_lonlat",
]

NO_RAILWAYS = N_("{file}: it holds no working railways.")

_PREVIEW_ROWS = 20


@dataclass(frozen=True, eq=False)
class Features:
    geometries: NDArray[Any]  # shapely's, in WGS 84
    attributes: list[dict[str, Any]]
    numbers: list[int]  # each one's place in the file, counted from 1
    notes: tuple[Note, ...] = ()


def source_files(source: LayerSource) -> list[Path]:
    """Every file whose content shapes the layer."""
    return files_of(source.path)


def read_network_lines(
    roads: Sequence[LayerSource], rail: Sequence[LayerSource], settings: NetworkSettings, watch: Watch
) -> Lines:
    """All roads and railways. With no `rail`, OpenStreetMap files among the roads give the railways."""
    for source in (*roads, *rail):
        source_files(source)  # a missing file is named before any long reading
    layers = _read_roads(roads, settings, watch, with_rail=not rail)
    layers += [_read_rail(source, settings, watch) for source in rail]
    return without_repeats(layers[0] if len(layers) == 1 else merged(layers))


def _read_roads(
    sources: Sequence[LayerSource], settings: NetworkSettings, watch: Watch, *, with_rail: bool
) -> list[Lines]:
    layers = []
    lacking: dict[str, InputError] = {}  # for each field in the settings, the first layer that lacks it
    found: set[str] = set()
    for source in sources:
        if is_osm(source.path):
            from lpl_gui.files.osm import osm_lines

            lines = osm_lines(source.path, settings, watch, roads=True, rail=with_rail)
            found.update(OSM_KEYS)
        else:
            from lpl_gui.files import datasets, fields, gis_lines

            with datasets.opened(source, watch) as choices:
                layer = datasets.chosen(choices, "roads")
                used = fields.road_fields(layer, settings)
                for name in used.absent.values():
                    lacking.setdefault(name, fields.no_such_field(source.path.name, name, layer.fields))
                named = (getattr(settings, f"{role}_field") for role in fields.ROLES)
                found.update(name for name in named if name and fields.find_field(name, layer.fields))
                lines = gis_lines.in_wgs84(layer, gis_lines.road_lines(layer, used, settings), watch)
        if lines.traits["rail"].all():
            message = _("{file}: it holds no roads. Choose a layer of road lines.").format(
                file=source.path.name
            )
            raise InputError(" ".join((message, *map(str, lines.notes[-1:]))))
        layers.append(lines)
    for name, error in lacking.items():
        if name not in found:
            raise error
    return layers


def _read_rail(source: LayerSource, settings: NetworkSettings, watch: Watch) -> Lines:
    if is_osm(source.path):
        from lpl_gui.files.osm import osm_lines

        lines = osm_lines(source.path, settings, watch, roads=False, rail=True)
    else:
        from lpl_gui.files import datasets, gis_lines

        with datasets.opened(source, watch) as choices:
            layer = datasets.chosen(choices, "rail")
            if layer.info.geometry in ("Point", "Polygon"):
                message = _("{file}: it holds no lines. Choose a layer of railway lines.")
                raise InputError(message.format(file=source.path.name))
            lines = gis_lines.in_wgs84(layer, gis_lines.rail_lines(layer, settings), watch)
    if not len(lines):
        return replace(lines, notes=(*lines.notes, Note(NO_RAILWAYS, {"file": source.path.name})))
    return lines


def read_features(source: LayerSource, watch: Watch) -> Features:
    """A layer of points or polygons, with all of its fields."""
    from lpl_gui.files import datasets, shapes

    _refuse_osm(source)
    with datasets.opened(source, watch) as choices:
        layer = datasets.chosen(choices, "sites")
        geometries, attributes, numbers, notes = shapes.read_shapes(layer, list(layer.fields), watch)
    return Features(geometries, attributes, numbers, tuple(notes))


def read_backdrop(source: LayerSource, watch: Watch) -> Backdrop:
    """A GIS layer to draw. Of an OpenStreetMap extract it gives the first of `osm_backdrops`."""
    if is_osm(source.path):
        return next(iter(osm_backdrops(source, watch)), Backdrop(source.path.name, np.empty(0, object), ()))

    def read() -> list[Backdrop]:
        from lpl_gui.files import datasets, shapes

        with datasets.opened(source, watch) as choices:
            return [shapes.backdrop(datasets.chosen(choices, "backdrop"), watch)]

    return cached_backdrops(source, read, watch)[0]


def read_backdrops(project: Project, watch: Watch) -> list[Backdrop]:
    """The project's backdrops, after the water and place names of its OpenStreetMap files."""
    extracts = {s.path: s for s in (*project.roads, *project.backdrops) if is_osm(s.path)}
    drawn = [backdrop for source in extracts.values() for backdrop in osm_backdrops(source, watch)]
    return drawn + [read_backdrop(source, watch) for source in project.backdrops if not is_osm(source.path)]


def osm_backdrops(source: LayerSource, watch: Watch) -> list[Backdrop]:
    """Lakes and rivers, and the names of settlements from the largest down."""

    def read() -> list[Backdrop]:
        from lpl_gui.files import osm_places

        return osm_places.backdrops(source.path, watch)

    return cached_backdrops(source, read, watch)


def osm_sites(source: LayerSource, watch: Watch) -> list[Site]:
    """The railway stations and sawmills in an extract, each with a name of its own. A GIS layer has none."""
    from lpl_gui.files import osm_places

    return osm_places.sites(source.path, watch) if is_osm(source.path) else []


def layer_crs(source: LayerSource, purpose: "Purpose" = "roads") -> str | None:
    """The coordinate system that a layer is read in, or None if the user has to name it."""
    import shapely

    from lpl_gui.files import crs, datasets, shapes

    if is_osm(source.path):
        return crs.WGS84
    with datasets.opened(source, Watch()) as choices:
        layer = datasets.chosen(choices, purpose)
        xy = shapely.get_coordinates([shapes.shape_of(geometry) for geometry, _values in layer.sample])
        return crs.chosen_crs(source, layer.crs, xy)[0]


def to_lonlat(xy: Floats, crs: str) -> Floats:
    """Rows of easting and northing as rows of WGS 84 longitude and latitude."""
    from lpl_gui.files.crs import to_lonlat

    return to_lonlat(xy, crs)


def preview_layer(
    source: LayerSource, settings: NetworkSettings, watch: Watch, *, rail: bool = False
) -> LayerPreview:
    """What reading a layer would give. With several layers or no coordinate system it shows what it can."""
    from lpl_gui.files import crs, datasets, fields, gis_lines

    if is_osm(source.path):
        from lpl_gui.files.osm import osm_lines

        lines = osm_lines(source.path, settings, watch, roads=not rail, rail=True)
        return LayerPreview((), None, crs.WGS84, "utf-8", (), (), {}, {}).showing(lines)
    purpose: datasets.Purpose = "rail" if rail else "roads"
    with datasets.opened(source, watch) as choices:
        layer = _shown_layer(choices, purpose)
        used = fields.Fields() if rail else fields.road_fields(layer, settings)
        if rail and (level := gis_lines.rail_level_field(layer, settings)):
            used.roles["level"] = level
        lines = gis_lines.rail_lines(layer, settings) if rail else gis_lines.road_lines(layer, used, settings)
        system = crs.chosen_crs(source, layer.crs, lines.lonlat)[0]
        try:
            lines = gis_lines.in_wgs84(layer, lines, watch)
        except UnknownCrs:
            system = None
        return replace(
            _bare_preview(choices, layer, system),
            guessed_fields={f"{role}_field": name for role, name in used.roles.items()},
            offered_fields={f"{role}_field": name for role, name in used.offered.items()},
        ).showing(lines)


def preview_shapes(source: LayerSource, purpose: "Purpose", watch: Watch) -> LayerPreview:
    """As `preview_layer`, for the first features of a layer of sites or a backdrop."""
    import shapely

    from lpl_gui.files import crs, datasets, shapes

    _refuse_osm(source)
    with datasets.opened(source, watch) as choices:
        layer = _shown_layer(choices, purpose)
        parts = shapely.get_parts([shapes.shape_of(geometry) for geometry, _values in layer.sample])
        xy, owners = shapely.get_coordinates(parts, return_index=True)
        system, notes = crs.chosen_crs(source, layer.crs, xy)
        try:
            xy = crs.placed(source, layer.crs, xy, watch)[0]
        except UnknownCrs:
            system = None
        lines = np.split(xy, np.flatnonzero(np.diff(owners)) + 1) if len(xy) else []
        return replace(
            _bare_preview(choices, layer, system), lines=tuple(lines), notes=(*notes, *layer.notes)
        )


def _shown_layer(choices: "list[Layer]", purpose: "Purpose") -> "Layer":
    from lpl_gui.files import datasets

    return (
        datasets.chosen(choices, purpose)
        if choices[0].source.layer
        else datasets.fitting(choices, purpose)[0]
    )


def _bare_preview(choices: "list[Layer]", layer: "Layer", crs: str | None) -> LayerPreview:
    rows = tuple(tuple(map(text_of, layer.attributes(row).values())) for row in layer.sample[:_PREVIEW_ROWS])
    infos = tuple(choice.info for choice in choices)
    return LayerPreview(infos, layer.info.name, crs, layer.encoding, tuple(layer.fields), rows, {}, {})


def _refuse_osm(source: LayerSource) -> None:
    if is_osm(source.path):
        message = _("{file}: an OpenStreetMap extract is not a layer of sites. Give a table or a GIS layer.")
        raise InputError(message.format(file=source.path.name))
