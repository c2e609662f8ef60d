import numpy as np
import pytest
import shapely

from solvers import raster
from solvers.raster import Brush, Polylines, stroke


def painted(points, brush, times=1):
    image = np.zeros((60, 80, 4), np.uint8)
    x, y = np.array(points, float).T
    stroke(image, Polylines(x, -y, np.array([0, len(x)])), np.zeros(times, int), 0, 0, 1, brush)
    return image


@pytest.mark.parametrize("seed", range(25))
def test_a_line_covers_the_pixels_near_it_wherever_its_ends_lie(seed):
    random = np.random.default_rng(seed)
    points, width = random.uniform(-60, 140, (5, 2)), random.uniform(1, 9)
    rows, columns = np.indices((60, 80)) + 0.5
    distance = shapely.distance(shapely.LineString(points), shapely.points(columns, rows))
    alpha = painted(points, Brush((1, 0, 0, 1), width))[..., 3]
    assert alpha == pytest.approx(np.clip(width / 2 + 0.5 - distance, 0, 1) * 255, abs=1.5)


def test_overlapping_lines_are_no_darker_and_keep_their_colour():
    image = painted([(0, 10.5), (80, 10.5)], Brush((1, 0, 0, 0.5), 3), times=4)
    assert image[10, 40].tolist() == [255, 0, 0, 128]


def test_dashes_run_on_across_vertices():
    alpha = painted([(0, 10.5), (7, 10.5), (80, 10.5)], Brush((0, 0, 0, 1), 1, 5, 3))[10, :, 3]
    assert (alpha > 127).tolist() == ([True] * 5 + [False] * 3) * 10


@pytest.mark.parametrize("seed", range(25))
def test_a_hairline_is_unbroken_and_keeps_to_its_way(seed):
    points = np.random.default_rng(seed).uniform(-60, 140, (5, 2))
    rows, columns = np.indices((60, 80)) + 0.5
    distance = shapely.distance(shapely.LineString(points), shapely.points(columns, rows))
    alpha = painted(points, Brush((1, 0, 0, 1), 0.5))[..., 3]
    assert not alpha[distance > 1.6].any()
    assert (alpha[distance < 0.2] > 70).all()


@pytest.mark.parametrize("width", [0.5, 2])
def test_lines_shared_between_threads_give_the_same_picture(width, monkeypatch):
    x, y = np.random.default_rng(1).uniform(0, 80, (2, 40))
    lines, images = Polylines(x, -y, np.arange(0, 41, 2)), np.zeros((2, 60, 80, 4), np.uint8)
    stroke(images[0], lines, np.arange(20), 0, 0, 1, Brush((0, 0, 1, 1), width))
    monkeypatch.setattr(raster, "_LINES_WORTH_A_THREAD", 1)
    monkeypatch.setattr(raster, "core_count", lambda: 3)
    stroke(images[1], lines, np.arange(20), 0, 0, 1, Brush((0, 0, 1, 1), width))
    assert images[0].any()
    assert np.array_equal(*images)
