"""Roads and railways from an OpenStreetMap extract."""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

import osmium

from lpl_gui.files import marks, road_words
from lpl_gui.files.layer_files import check_whole, damaged
from lpl_gui.files.line_arrays import Gathered
from lpl_gui.files.marks import Marks
from lpl_gui.i18n import N_, _
from lpl_gui.model.lines import Lines, Note
from lpl_gui.model.settings import NetworkSettings
from solvers.watch import Watch

CLIPPED = N_("{file}: ways that are cut short where the extract lacks their nodes: {count}.")

Point = tuple[float, float]
_WKB_HEADER_BYTES = 9
_RAIL_KEYS = ("railway", "layer", "bridge", "tunnel")


def objects(path: Path, keys: tuple[str, ...], watch: Watch, *, areas: bool = False) -> Iterator[Any]:
    """The nodes, ways and, if asked for, areas that have one of the keys. Each lasts until the next."""
    check_whole(path)
    watch.stage(_("Reading {file}").format(file=path.name))
    try:
        # Nodes are let through so that Cancel is seen while they are read.
        processor = osmium.FileProcessor(_file(path)).with_locations()
        if keys:
            processor.with_filter(osmium.filter.KeyFilter(*keys))
        if areas:
            processor.with_areas(osmium.filter.KeyFilter(*keys))
        for number, item in enumerate(processor):
            if number % 2000 == 0:
                watch.progress(None)
            yield item
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise damaged(path) from error


def _file(path: Path) -> Any:
    suffix = path.suffix.lower()
    form = {".pbf": "pbf", ".osm": "osm"}.get(suffix, f"osm{suffix}")
    if os.name == "nt" and not str(path.absolute()).isascii():  # osmium cannot open such a name there
        return osmium.io.FileBuffer(path.read_bytes(), form)
    return osmium.io.File(str(path.absolute()), form)


def osm_lines(path: Path, settings: NetworkSettings, watch: Watch, *, roads: bool, rail: bool) -> Lines:
    gathered, factory = Gathered(path), osmium.geom.WKBFactory()
    themes = [("highway", marks.OSM_KEYS)] * roads + [("railway", _RAIL_KEYS)] * rail
    places: dict[tuple[str | None, ...], int] = {}
    kinds: list[Marks] = []
    counts: list[int] = []
    broken: list[tuple[int, list[Point | int]]] = []  # ways with the number of a node in place of its point
    for way in objects(path, tuple(theme for theme, _keys in themes), watch):
        if not way.is_way():
            continue
        tag = way.tags.get
        for theme, keys in themes:
            if not (value := tag(theme)):
                continue
            values = tuple(map(tag, keys)) if road_words.is_road(value) or theme == "railway" else (value,)
            kind = places.setdefault((theme, *values), len(places))
            if kind == len(kinds):
                kinds.append(_marks({k: v for k, v in zip(keys, values, strict=False) if v}, settings))
                counts.append(0)
            counts[kind] += 1
            if not kinds[kind].is_kept:
                continue
            try:
                xy = bytes.fromhex(factory.create_linestring(way))[_WKB_HEADER_BYTES:]
            except (osmium.InvalidLocationError, RuntimeError):
                broken.append((kind, [(n.lon, n.lat) if n.location.valid() else n.ref for n in way.nodes]))
            else:
                gathered.xy.frombytes(xy)
                gathered.sizes.append(len(xy) // 16)
                gathered.kinds.append(kind)
                gathered.check_size()
    clipped = _add_broken(path, gathered, broken, watch)
    lines = gathered.lines(kinds, counts)
    notes = [Note(CLIPPED, {"file": path.name, "count": clipped})] if clipped else []
    return replace(lines, notes=(*lines.notes, *notes))


def _marks(tags: dict[str, str], settings: NetworkSettings) -> Marks:
    if "highway" in tags:
        return marks.osm_road(tags, settings)
    if tags["railway"] in road_words.RAILWAYS:
        return marks.osm_railway(tags)
    return marks.left_out(marks.NOT_RAILWAYS, tags["railway"])


def _add_broken(
    path: Path, gathered: Gathered, ways: list[tuple[int, list[Point | int]]], watch: Watch
) -> int:
    """Add the stretches between missing nodes, never a line across the gap. Returns how many ways are cut."""
    missing = {node for _kind, nodes in ways for node in nodes if isinstance(node, int)}
    found: dict[Point | int, Point] = {}
    # osmium misses an editor's new nodes, whose numbers are negative, and those that come after the ways.
    if missing and (min(missing) < 0 or len(ways) > len(gathered.sizes) or path.suffix.lower() == ".osm"):
        nodes = (item for item in objects(path, (), watch) if item.is_node() and item.id in missing)
        found = {node.id: (node.lon, node.lat) for node in nodes if node.location.valid()}
    clipped = 0
    for kind, way in ways:
        points = [node if isinstance(node, tuple) else found.get(node) for node in way]
        clipped += None in points
        gathered.empty_count += None not in points and len(points) < 2
        for _is_known, run in groupby(points, key=bool):
            if len(stretch := [point for point in run if point]) > 1:
                gathered.xy.extend(value for point in stretch for value in point)
                gathered.sizes.append(len(stretch))
                gathered.kinds.append(kind)
    return clipped
