"""Small invented files for tests of importing: sound ones, and one for each refusal."""

import json
import zipfile

import fiona
from pyproj import Transformer

WEST, MIDDLE, EAST = (34.0, 61.8), (34.1, 61.82), (34.2, 61.8)
SITES = "name,kind,lon,lat\nA,block,34.0,61.8\nM,mill,34.2,61.8\n"
EXTRACT = """<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6">
<node id="1" lat="61.8" lon="34.0"/><node id="2" lat="61.8" lon="34.2"/>
<node id="3" lat="61.801" lon="34.0"><tag k="railway" v="station"/><tag k="name" v="Шуя"/></node>
<node id="4" lat="61.801" lon="34.2"/>
<node id="5" lat="61.799" lon="34.1"><tag k="craft" v="sawmill"/><tag k="name" v="&lt;b&gt;Saw"/></node>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="2"><nd ref="3"/><nd ref="4"/><tag k="railway" v="rail"/></way>
</osm>
"""
_GARBLED_MIF = """Version 300
Charset "Neutral"
Delimiter ","
CoordSys\xa0Earth\xa0Projection\xa01,\xa0104
Columns 1
  class Char(20)
Data

Line 34.0 61.8 34.1 61.82
Pline 2
34.1 61.82
34.2 61.8
"""


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def layer_file(path, features, *, crs="EPSG:4326", named=True, geometry="LineString", **options):
    """`features` are pairs of fields and of points in degrees. Unless `named`, the file hides its system."""
    move = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    schema = {"geometry": geometry, "properties": dict.fromkeys(features[0][0], "str")}
    with fiona.open(path, "w", schema=schema, crs=crs if named else None, **options) as layer:
        for fields, points in features:
            moved = [move(*point) for point in points]
            coordinates = {"Point": moved[0], "Polygon": [moved]}.get(geometry, moved)
            layer.write({"properties": fields, "geometry": {"type": geometry, "coordinates": coordinates}})
    return path


def road_layer(path, points=(WEST, MIDDLE, EAST), **options):
    return layer_file(path, [({"class": "paved"}, points)], **options)


def _cut_off(path):
    path.write_bytes(path.read_bytes()[:-30])
    return path


def _bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("roads.geojson", bytes(70 * 2**20))
    return path


def _garbled_mif(folder):
    written(folder / "bad.mid", '"paved"\n"forest"\n')
    return written(folder / "bad.mif", _GARBLED_MIF)


def _text(name, text):
    return lambda folder: written(folder / name, text)


# What the file is given as, how it is made, and words that its refusal must have.
REFUSED = {
    "empty layer": ("roads", _text("bad.gpkg", ""), ["empty"]),
    "cut-off Shapefile": ("roads", lambda folder: _cut_off(road_layer(folder / "bad.shp")), ["cut off"]),
    "cut-off GeoJSON": ("roads", lambda folder: _cut_off(road_layer(folder / "bad.geojson")), ["cut off"]),
    "cut-off extract": ("roads", _text("bad.osm", EXTRACT[:-40]), ["cut off"]),
    "garbled MIF": ("roads", _garbled_mif, ["damaged"]),
    "archive past the limit": ("roads", lambda folder: _bomb(folder / "bad.zip"), ["archive"]),
    "empty table": ("sites", _text("bad.csv", ""), ["empty"]),
    "repeated name": ("sites", _text("bad.csv", SITES + "a,block,34.1,61.8\n"), ["row 4", "twice"]),
    "unknown kind": ("sites", _text("bad.csv", SITES + "B,shop,34.1,61.8\n"), ["row 4", "shop", "mill"]),
    "unknown block": ("supply", _text("bad.csv", "block,assortment,volume_m3\nZ,pine,5\n"), ["row 2", "“Z”"]),
    "negative volume": (
        "supply",
        _text("bad.csv", "block,assortment,volume_m3\nA,pine,-5\n"),
        ["row 2", "-5"],
    ),
    "wordy volume": (
        "demand",
        _text("bad.csv", "mill,assortment,volume_m3\nM,pine,lots\n"),
        ["row 2", "lots"],
    ),
    "zero payload": (
        "settings",
        _text("bad.toml", "[trucks.log]\npayload_m3 = 0\n"),
        ["payload_m3", "above 0"],
    ),
    "negative speed": (
        "settings",
        _text("bad.toml", "[classes.paved]\nloaded_kmh = -6\n"),
        ["loaded_kmh", "-6"],
    ),
    "misspelt key": ("settings", _text("bad.toml", "[network]\nsnapp_m = 2\n"), ["snapp_m", "“snap_m”"]),
    "newer project": ("project", _text("bad.lpl", json.dumps({"format": 99})), ["newer LPL"]),
}
