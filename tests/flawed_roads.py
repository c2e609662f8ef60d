"""An invented network with one flaw of each kind, in metres from a point in Karelia."""

import json

from pyproj import Geod

from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.records import Site
from lpl_gui.model.settings import Settings

ROADS = [
    ([(0, 0), (1000, 0), (2000, 0), (3000, 0), (4000, 0), (5000, 0)], {"class": "paved"}),
    ([(1000, 0), (1000, -600)], {"oneway": "yes"}),  # a way in, and none out
    ([(2000, 0), (2000, -500)], {"class": "corduroy"}),
    ([(3000, 0), (3000, -400)], {}),
    ([(500, 6), (500, 900)], {}),  # stops 6 m short
    ([(1500, 0.5), (1500, 300)], {}),  # near enough to be joined
    ([(2500, -300), (2500, 700)], {}),  # crosses
    ([(3500, -300), (3500, 500)], {"level": 1}),  # on a bridge
    ([(5300, 0), (9000, 0)], {}),  # 300 m away
]


def at(east_m, north_m):
    ellipsoid = Geod(ellps="WGS84")
    return ellipsoid.fwd(33, 62, 90, east_m)[0], ellipsoid.fwd(33, 62, 0, north_m)[1]


def site(name, kind, *place):
    lon, lat = at(*place)
    return Site(name=name, kind=kind, lon=lon, lat=lat)


def flawed_project(folder, roads=ROADS):
    features = [
        {
            "type": "Feature",
            "properties": {"class": "gravel", "oneway": "", "level": 0, **fields},
            "geometry": {"type": "LineString", "coordinates": [at(*point) for point in points]},
        }
        for points, fields in roads
    ]
    path = folder / "roads.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return Project(
        roads=[LayerSource(path=path)],
        sites=[site("Mill", "mill", 100, 0), site("Near", "block", 4800, 0), site("Far", "block", 8500, 0)],
        settings=Settings.checked({"network": {"level_field": "level"}}),
    )
