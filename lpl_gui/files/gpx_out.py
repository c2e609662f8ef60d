"""Waypoints and a track as GPX 1.1, for a navigator."""

import re
from collections.abc import Iterable
from html import escape
from typing import NamedTuple

from solvers.arrays import Floats

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_START = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<gpx version="1.1" creator="LPL" xmlns="http://www.topografix.com/GPX/1/1">\n'
)


class Waypoint(NamedTuple):
    lon: float
    lat: float
    name: str
    description: str


def track_segment(lonlat: Floats) -> str:
    points = '<trkpt lat="%.6f" lon="%.6f"/>\n' * len(lonlat) % tuple(lonlat[:, ::-1].ravel().tolist())
    return f"<trkseg>\n{points}</trkseg>\n"


def gpx_text(name: str, waypoints: Iterable[Waypoint], segments: Iterable[str]) -> str:
    """It has no times, for GPX wants them in UTC, and a schedule knows no time zone."""
    points = (
        f'<wpt lat="{point.lat:.6f}" lon="{point.lon:.6f}">'
        f"<name>{_text(point.name)}</name><desc>{_text(point.description)}</desc></wpt>\n"
        for point in waypoints
    )
    return "".join([_START, *points, f"<trk><name>{_text(name)}</name>\n", *segments, "</trk>\n</gpx>\n"])


def _text(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text))
