"""Stations, sawmills, water and place names from an OpenStreetMap extract."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import shapely

from lpl_gui.files.osm import objects
from lpl_gui.files.road_words import RAILWAYS
from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.lines import Backdrop
from lpl_gui.model.records import Kind, Site
from solvers.watch import Watch

_OTHER_TRANSPORT = ("tram", "subway", "funicular", "light_rail", "monorail", "miniature")
_SETTLEMENTS = ("city", "town", "village", "hamlet")  # the largest first
_SAME_SITE_DEG = 0.005  # a site is often mapped twice, as a point and as its grounds
_BESIDE_TRACK_DEG = 0.004
_ON_TRACK_DEG = 0.0002


def sites(path: Path, watch: Watch) -> list[Site]:
    found: dict[tuple[Kind, str], list[shapely.Point]] = {}
    railways, others = [], []
    for item in objects(path, ("railway", "craft", "industrial", "man_made"), watch, areas=True):
        tags = item.tags
        if item.is_way():
            track = tags.get("railway")
            # An electric line of narrow gauge is a tram between towns.
            if track in _OTHER_TRANSPORT or (
                track == "narrow_gauge" and tags.get("electrified", "no") != "no"
            ):
                others.append(_shape(item))
            elif track in RAILWAYS:
                railways.append(_shape(item))
        elif (kind := _site_kind(tags)) and (shape := _shape(item)):
            namesakes = found.setdefault((kind, tags.get("name", "").strip()), [])
            point = shape.point_on_surface()
            if all(point.distance(other) > _SAME_SITE_DEG for other in namesakes):
                namesakes.append(point)
    tracks = shapely.STRtree(railways), shapely.STRtree(others)
    places = [(kind, name, point) for (kind, name), points in found.items() for point in points]
    return list(_named([p for p in places if p[0] != "station" or _is_on_railway(p[2], *tracks)]))


def _is_on_railway(point: shapely.Point, railways: shapely.STRtree, others: shapely.STRtree) -> bool:
    """The stops of trams and funiculars are often tagged just as stations are, so the track decides."""
    to_railway, to_other = (
        min(tree.query_nearest(point, return_distance=True)[1], default=np.inf) for tree in (railways, others)
    )
    return to_railway <= _BESIDE_TRACK_DEG and not to_other < min(to_railway, _ON_TRACK_DEG)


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
    """None for a shape of which the extract holds too little."""
    factory = osmium.geom.WKBFactory()
    try:
        if item.is_node():
            return shapely.Point(item.lon, item.lat)
        if item.is_way():
            points = [(node.lon, node.lat) for node in item.nodes if node.location.valid()]
            return shapely.LineString(points) if len(points) > 1 else None
        return shapely.from_wkb(factory.create_multipolygon(item)) if item.is_area() else None
    except (osmium.InvalidLocationError, RuntimeError):
        return None
