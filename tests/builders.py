"""Small invented projects, laid out in km east and north on a local plane.

    project = project_of(
        tmp_path,
        roads=[line((0, 0), (10, 0)), line((10, 0), (10, 5), road_class="gravel", oneway="yes")],
        sites=[site("B", "block", 0, 0), site("M", "mill", 10, 5)],
    )

Within 40 km of the origin, lengths on the plane are true to one part in 100,000: compare with `about`.
The settings are the defaults, so a loaded paved km costs `loaded_cost(1)` and each haul adds `LOADING`.
"""

import json
import tempfile
from pathlib import Path

import numpy as np
import pytest
from pyproj import Geod

from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.records import Site
from lpl_gui.model.settings import Settings

ELLIPSOID = Geod(ellps="WGS84")
ORIGIN = 33.0, 62.0
LOADING = (40 + 30) / 60 * 55 / 40


def loaded_cost(km, loaded_kmh=60, empty_kmh=70):
    return (2 * km * 0.9 + (km / loaded_kmh + km / empty_kmh) * 55) / 40


def empty_cost(km, empty_kmh=70):
    return (km * 0.9 + km / empty_kmh * 55) / 40


def about(expected):
    return pytest.approx(expected, rel=2e-5, abs=2e-5)


def lonlat(x, y, origin=ORIGIN):
    return ELLIPSOID.fwd(*origin, np.degrees(np.arctan2(x, y)), 1000 * np.hypot(x, y))[:2]


def plane_km(lon, lat, origin=ORIGIN):
    azimuth, _, metres = ELLIPSOID.inv(*origin, lon, lat)
    return metres / 1000 * np.sin(np.radians(azimuth)), metres / 1000 * np.cos(np.radians(azimuth))


def line(*points, road_class="paved", **fields):
    """The fields that are read: `oneway`, `speed`, `max_t` and `level`."""
    return points, {"class": road_class, **fields}


def site(name, kind, x, y, origin=ORIGIN, **fields):
    lon, lat = lonlat(x, y, origin)
    return Site(name=name, kind=kind, lon=lon, lat=lat, **fields)


def write_layer(path, lines, origin=ORIGIN):
    features = [
        {
            "type": "Feature",
            "properties": fields,
            "geometry": {"type": "LineString", "coordinates": [lonlat(*point, origin) for point in points]},
        }
        for points, fields in lines
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    used = {name for _, fields in lines for name in fields}
    roles = {"speed_field": "speed", "weight_field": "max_t", "level_field": "level"}
    return LayerSource(path=path, **{role: name for role, name in roles.items() if name in used})


def project_of(folder, roads=(), sites=(), rail=(), settings=None, origin=ORIGIN, **parts):
    """`settings` is a dict of the sections to change; `parts` are other fields of Project, such as supply."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    return Project(
        roads=[write_layer(folder / "roads.geojson", roads, origin)] if roads else [],
        rail=[write_layer(folder / "rail.geojson", rail, origin)] if rail else [],
        sites=sites,
        settings=Settings.model_validate(settings or {}),
        **parts,
    )
