import numpy as np
import pytest
import shapely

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
