"""Sheets with geometry, as GeoPackage or GeoJSON in WGS 84."""

from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from lpl_gui.files.gdal import OutputLayer, write_layers
from lpl_gui.files.writing import replacing
from lpl_gui.model.records import Site
from lpl_gui.model.report import records_of
from lpl_gui.model.routes import Route
from lpl_gui.model.sheets import Column, Sheet

Geometry = dict[str, Any] | None


class GeoLayer(NamedTuple):
    """A sheet, and a GeoJSON geometry or None for each of its rows."""

    sheet: Sheet
    geometry_type: str
    geometries: Iterable[Geometry]


def routes_layer(sheet: Sheet, routes: Iterable[Route]) -> GeoLayer:
    """A line for each leg. A row with no route has no geometry."""

    def lines(route: Route) -> Geometry:
        # Two sites on one spot give a leg of one point, and a line needs two.
        parts = [leg.lonlat.tolist() * (2 if len(leg.lonlat) == 1 else 1) for leg in route.legs]
        return {"type": "MultiLineString", "coordinates": parts} if parts else None

    return GeoLayer(sheet, "MultiLineString", map(lines, routes))


def sites_layer(sites: Sequence[Site]) -> GeoLayer:
    columns = tuple(Column(key, "", [getattr(site, key) for site in sites]) for key in ("name", "kind"))
    points = [{"type": "Point", "coordinates": (site.lon, site.lat)} for site in sites]
    return GeoLayer(Sheet("sites", "", columns), "Point", points)


def write_geo(path: Path, layers: Sequence[GeoLayer]) -> None:
    """GeoJSON holds one layer, and gets the first."""
    kept = layers[:1] if path.suffix.lower() == ".geojson" else layers
    with replacing(path) as draft:
        write_layers(draft, map(_described, kept))


def _described(layer: GeoLayer) -> OutputLayer:
    fields = {column.key: "str" if column.decimals is None else "float" for column in layer.sheet.columns}
    rows = (
        {key: cell.isoformat() if isinstance(cell, date) else cell for key, cell in record.items()}
        for record in records_of(layer.sheet)
    )
    return layer.sheet.key, layer.geometry_type, fields, zip(layer.geometries, rows, strict=True)
