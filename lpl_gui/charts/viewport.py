"""The part of the Mercator plane that a map shows. Its x is the longitude, and its y is in like units."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Bools, Floats

_M_PER_DEGREE = 111_320.0
_FARTHEST_LAT = 85.0
_SMALLEST_SCALE, _LARGEST_SCALE = 2.0, 400_000.0
_LEAST_SPAN = 0.01  # so that a lone point is shown with its surroundings


def northing(lat: ArrayLike) -> Floats:
    return np.degrees(np.arctanh(np.sin(np.radians(np.clip(lat, -_FARTHEST_LAT, _FARTHEST_LAT)))))


def projected(lonlat: ArrayLike) -> Floats:
    xy = np.array(lonlat, np.float64).reshape(-1, 2)
    xy[:, 1] = northing(xy[:, 1])
    return xy


def _latitude(y: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(y))))


@dataclass(frozen=True)
class Viewport:
    """Pixels count from the top left. They are a screen's logical ones, or their like on paper."""

    width: float
    height: float
    x: float = 30.0  # of the middle
    y: float = 75.0
    scale: float = 100.0  # pixels to a degree of longitude

    @property
    def left(self) -> float:
        return self.x - self.width / 2 / self.scale

    @property
    def top(self) -> float:
        return self.y + self.height / 2 / self.scale

    @property
    def metres_per_pixel(self) -> float:
        """In the middle of the view."""
        return _M_PER_DEGREE * math.cos(math.radians(_latitude(self.y))) / self.scale

    def bounds(self, margin: float = 0) -> tuple[float, float, float, float]:
        """West, south, east and north, in degrees."""
        return *self.lonlat(-margin, self.height + margin), *self.lonlat(self.width + margin, -margin)

    def place(self, xy: Floats) -> Floats:
        """The pixels of projected points."""
        return (xy - (self.left, self.top)) * (self.scale, -self.scale)

    def pixels(self, lonlat: ArrayLike) -> Floats:
        return self.place(projected(lonlat))

    def lonlat(self, column: float, row: float) -> tuple[float, float]:
        return min(max(self.left + column / self.scale, -180), 180), _latitude(self.top - row / self.scale)

    def holds(self, pixels: Floats, margin: float | Floats = 0) -> Bools:
        x, y = pixels.T
        return (np.minimum(x, y) >= -margin) & (x <= self.width + margin) & (y <= self.height + margin)

    def panned(self, right: float, down: float) -> Self:
        """The view after the map is dragged by so many pixels."""
        x, y = self.x - right / self.scale, self.y + down / self.scale
        return replace(self, x=min(max(x, -180), 180), y=min(max(y, -180), 180))

    def zoomed(self, factor: float, column: float, row: float) -> Self:
        """Closer by a factor, with the same place under that pixel."""
        scale = min(max(self.scale * factor, _SMALLEST_SCALE), _LARGEST_SCALE)
        shift = 1 - scale / self.scale
        right, down = (column - self.width / 2) * shift, (row - self.height / 2) * shift
        return replace(self, scale=scale).panned(right, down)

    def showing(self, lonlat: ArrayLike, margin: float, right: float = 0) -> Self:
        """The closest view of all the points, within a margin and clear of a strip on the right."""
        xy = projected(lonlat)
        if not len(xy):
            return self
        low, high = xy.min(axis=0), xy.max(axis=0)
        size = np.array([self.width - right, self.height])
        room = np.maximum(size - 2 * margin, size / 2)
        scale = max(float((room / np.maximum(high - low, _LEAST_SPAN)).min()), _SMALLEST_SCALE)
        x, y = ((low + high) / 2).tolist()
        return replace(self, x=x + right / 2 / scale, y=y, scale=scale)
