"""Writing GeoJSON and CSV, in WGS 84."""

import csv
import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import shapely
from pyproj import Transformer

from demo.curves import Floats
from demo.grid import SIZE_M

_TO_WGS84 = Transformer.from_crs(
    f"+proj=tmerc +lon_0=33 +lat_0=62.5 +x_0={SIZE_M[0] / 2} +y_0={SIZE_M[1] / 2} +ellps=WGS84",
    "EPSG:4326",
    always_xy=True,
)


def lon_lat(points: Floats) -> Floats:
    """Degrees to five decimals, which is about a metre."""
    return np.stack(_TO_WGS84.transform(*points.T), axis=-1).round(5)


def write_geojson(path: Path, features: Iterable[tuple[dict[str, str], shapely.Geometry]]) -> None:
    """Write one feature to a line, so that a change makes a readable diff."""
    rows = []
    for properties, shape in features:
        geometry = shapely.geometry.mapping(shapely.transform(shape, lon_lat))
        feature = {"type": "Feature", "properties": properties, "geometry": geometry}
        rows.append(json.dumps(feature, ensure_ascii=False, separators=(",", ":")))
    text = '{"type":"FeatureCollection","features":[\n' + ",\n".join(rows) + "\n]}\n"
    path.write_text(text, encoding="utf-8", newline="\n")


def write_csv(path: Path, rows: list[dict[str, object]]) -> None:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
