"""Metres on the WGS 84 ellipsoid."""

from dataclasses import replace

import numpy as np

from lpl_gui.model.lines import Lines
from solvers.arrays import Floats, offsets_of, ranges
from solvers.spatial import steps_m, wrapped

# Over this distance a straight line in degrees strays a few centimetres from the shortest way.
LONGEST_STEP_M = 1000.0
SAME_POINT_M = 0.1


def along_m(shape: Floats) -> Floats:
    """How far along a line each of its vertices is."""
    reach_m = np.zeros(len(shape))
    np.cumsum(steps_m(np.ascontiguousarray(shape))[:-1], out=reach_m[1:])
    return reach_m


def segments_m(lines: Lines) -> Floats:
    """From each vertex to the next one of its line; 0 at a line's end."""
    lengths = steps_m(lines.lonlat)
    lengths[lines.first[1:] - 1] = 0
    return lengths


def lengths_m(lines: Lines) -> Floats:
    return np.add.reduceat(segments_m(lines), lines.first[:-1])


def densified(lines: Lines) -> Lines:
    """Long segments cut into short ones along the shortest way, so that all later sums can be local."""
    extra = (segments_m(lines) // LONGEST_STEP_M).astype(np.int64)
    if not (long := np.flatnonzero(extra)).size:
        return lines
    from pyproj import Geod  # slow to import, and most networks have no long segment

    ellipsoid, counts = Geod(ellps="WGS84"), extra[long]
    azimuth, _, length_m = ellipsoid.inv(*lines.lonlat[long].T, *lines.lonlat[long + 1].T)
    owner = np.repeat(np.arange(len(long)), counts)
    reach_m = length_m[owner] * ranges(np.ones_like(counts), counts) / (counts[owner] + 1)
    start = lines.lonlat[long[owner]]
    lon, lat, _ = ellipsoid.fwd(start[:, 0], start[:, 1], azimuth[owner], reach_m)
    lonlat = np.insert(lines.lonlat, long[owner] + 1, np.column_stack((lon, lat)), axis=0)
    return replace(lines, lonlat=lonlat, first=lines.first + offsets_of(extra)[lines.first])


def heading_deg(start: Floats, end: Floats) -> float:
    """Clockwise from north, between two near points."""
    east, north = wrapped(end - start)
    return float(np.degrees(np.arctan2(east * np.cos(np.radians(start[1])), north)) % 360)
