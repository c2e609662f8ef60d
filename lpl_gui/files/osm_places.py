"""Stations, sawmills, water and place names from an OpenStreetMap extract."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import shapely

from lpl_gui.files.osm import objects
from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.lines import Backdrop
from lpl_gui.model.records import Kind, Site
from solvers.watch import Watch

_OTHER_TRANSPORT = ("tram", "subway", "funicular", "light_rail", "monorail", "miniature")
_SETTLEMENTS = ("city", "town", "village", "hamlet")  # the largest first
_SAME_SITE_DEG = 0.005  # a site is often mapped twice, as a point and as its grounds


def sites(path: Path, watch: Watch) -> list[Site]:
    found: list[tuple[Kind, str, shapely.Point]] = []
    keys = ("railway", "craft", "industrial", "man_made")
    for item in objects(path, keys, watch, areas=True):
        if (kind := _site_kind(item.tags)) and not item.is_way() and (shape := _shape(item)):
            name, point = item.tags.get("name", "").strip(), shape.representative_point()
            if not any(old[:2] == (kind, name) and point.distance(old[2]) < _SAME_SITE_DEG for old in found):
                found.append((kind, name, point))
    return list(_named(found))


def _named(found: list[tuple[Kind, str, shapely.Point]]) -> Iterator[Site]:
    taken: set[str] = set()
    for kind, given, point in found:
        name = stem = given or (_("Station") if kind == "station" else _("Sawmill"))
        number = 1
        while folded(name) in taken:
            number += 1
            name = f"{stem} {number}"
        taken.add(folded(name))
        yield Site(name=name, kind=kind, lon=point.x, lat=point.y)


def _site_kind(tags: Any) -> Kind | None:
    if "sawmill" in (tags.get("craft"), tags.get("industrial"), tags.get("man_made")):
        return "mill"
    if tags.get("railway") not in ("station", "halt") or "yes" in (
        tags.get("disused"),
        tags.get("abandoned"),
    ):
        return None
    is_other = any(tags.get("station") == mode or tags.get(mode) == "yes" for mode in _OTHER_TRANSPORT)
    return None if is_other and tags.get("train") != "yes" else "station"


def backdrops(path: Path, watch: Watch) -> list[Backdrop]:
    water, places = [], []
    for item in objects(path, ("water", "natural", "waterway", "place"), watch, areas=True):
        tags = item.tags
        if item.is_node():
            if tags.get("place") in _SETTLEMENTS and "name" in tags and (shape := _shape(item)):
                places.append((_SETTLEMENTS.index(tags["place"]), tags["name"], shape))
            continue
        is_lake = item.is_area() and (tags.get("natural") == "water" or tags.get("waterway") == "riverbank")
        is_river = item.is_way() and tags.get("waterway") in ("river", "canal")
        if (is_lake or is_river) and (shape := _shape(item)):
            water.append(shape)
    places.sort(key=lambda place: place[0])
    layers = [
        Backdrop(_("Water"), np.array(water, object), ("",) * len(water), is_water=True),
        Backdrop(_("Places"), np.array([p[2] for p in places], object), tuple(p[1] for p in places)),
    ]
    return [layer for layer in layers if layer.names]


def _shape(item: Any) -> Any:
    """None for a shape that the extract holds only a part of."""
    factory = osmium.geom.WKBFactory()
    try:
        if item.is_node():
            return shapely.Point(item.lon, item.lat)
        if item.is_way():
            return shapely.from_wkb(factory.create_linestring(item))
        return shapely.from_wkb(factory.create_multipolygon(item)) if item.is_area() else None
    except (osmium.InvalidLocationError, RuntimeError):
        return None
