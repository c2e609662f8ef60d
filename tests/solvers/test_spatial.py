"""The tree of boxes against shapely and pyproj."""

import numpy as np
import pytest
import shapely
from pyproj import Geod

from solvers.arrays import offsets_of
from solvers.spatial import curve_order, index_lines, steps_m, wrapped

ELLIPSOID = Geod(ellps="WGS84")
METRES_PER_DEGREE = np.array([111_319.49, 110_574.28])  # at the equator


def scribbles(seed, count, lon=0):
    """An index of short lines around a point of the equator, and the same lines in metres from that point."""
    random = np.random.default_rng(seed)
    lines = [
        random.uniform(-900, 900, 2) + random.uniform(-150, 150, (n, 2)) for n in random.integers(2, 6, count)
    ]
    first = offsets_of(np.array([len(line) for line in lines]))
    index = index_lines(wrapped(np.concatenate(lines) / METRES_PER_DEGREE + (lon, 0)), first)
    return index, np.array([shapely.LineString(line) for line in lines]), random


@pytest.mark.parametrize("lon", [0, 180])
@pytest.mark.parametrize("count", [1, 8, 9, 200])
def test_nearest_and_near(count, lon):
    index, shapes, random = scribbles(count, count, lon)
    points_m, among = random.uniform(-1000, 1000, (60, 2)), np.arange(count) % 3 == 0
    points = wrapped(points_m / METRES_PER_DEGREE + (lon, 0))
    apart_m = np.where(among, shapely.distance(shapely.points(points_m)[:, None], shapes), np.inf)
    hits, found = index.nearest(points, 400, among), apart_m.min(axis=1) <= 400
    assert (hits.line == np.where(found, apart_m.argmin(axis=1), -1)).all()
    np.testing.assert_allclose(hits.distance_m[found], apart_m.min(axis=1)[found], atol=1e-3)
    to_hits_m = ELLIPSOID.inv(*points[found].T, *hits.lonlat[found].T)[2]
    np.testing.assert_allclose(to_hits_m, hits.distance_m[found], atol=1e-3)
    near = index.near(points, 400, among)
    assert set(zip(near.point, near.line, strict=True)) == set(map(tuple, np.argwhere(apart_m <= 400)))


@pytest.mark.parametrize(
    "box_m", [(-200, 100, 500, 400), (-5000, -5000, 1000, 5000), (-5000, -5000, 5000, 5000)]
)
def test_within(box_m):
    index, shapes, _ = scribbles(1, 300)
    expected = np.flatnonzero(shapely.intersects(shapely.envelope(shapes), shapely.box(*box_m)))
    assert index.within(*box_m / np.tile(METRES_PER_DEGREE, 2)).tolist() == expected.tolist()


@pytest.mark.parametrize("lon", [0, 180])
def test_crossings(lon):
    index, shapes, _ = scribbles(2, 150, lon)
    hits = index.crossings(np.ones(150, bool), np.ones(150, bool))
    meetings = shapely.get_num_coordinates(shapely.intersection(shapes[:, None], shapes))
    counted = np.zeros((150, 150), int)
    np.add.at(counted, (hits.line[::2], hits.line[1::2]), 1)
    assert (counted - np.diag(counted.diagonal()) == np.triu(meetings, 1)).all()
    assert ((counted.diagonal() == 0) == shapely.is_simple(shapes)).all()
    assert np.abs(wrapped(hits.lonlat[::2] - hits.lonlat[1::2])).max() < 1e-10


def test_no_lines():
    index, none = index_lines(np.empty((0, 2)), np.zeros(1, np.int64)), np.empty(0, bool)
    assert index.bounds is None and not index.within(-180, -90, 180, 90).size
    assert index.nearest(np.zeros((1, 2)), 1e7, none).line.tolist() == [-1]
    assert not index.crossings(none, none).line.size


@pytest.mark.parametrize("start", [(0, 0), (33, 62), (179.999, -17), (20, 75)])
def test_steps_are_metres_on_the_ellipsoid(start):
    for azimuth in range(0, 360, 40):
        end = ELLIPSOID.fwd(*start, azimuth, 1000)[:2]
        assert steps_m(np.array([start, end], float)) == pytest.approx([1000, 0], abs=1e-3)


def test_the_curve_keeps_near_points_near():
    points = np.random.default_rng(0).random((2000, 2))
    order = curve_order(points)
    assert sorted(order) == list(range(2000))
    assert np.hypot(*np.diff(points[order], axis=0).T).mean() < 0.05
