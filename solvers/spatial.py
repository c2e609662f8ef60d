"""A tree of boxes over lines in degrees: which lie in a view, which is nearest to a point, and which cross.

Lines are grouped in the order given, so the tree is tight only where neighbours in that order lie near each
other, as `curve_order` makes them. Distances are metres on the plane that touches the ellipsoid at the point.
A segment takes the short way round the earth, so it may pass 180°.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Bools, Floats, Ints, offsets_of
from solvers.compiled import kernel

_FAN = 8
_EQUATOR_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669437999014


class Hits(NamedTuple):
    """Points on lines, each `share` of the way from `vertex` to the next. `line` is -1 for no hit."""

    point: Ints
    line: Ints
    vertex: Ints
    share: Floats
    distance_m: Floats
    lonlat: Floats


class LineIndex(NamedTuple):
    lonlat: Floats
    first: Ints
    boxes: Floats  # west, south, east, north: of each line, then of each group of lines, and so on up
    level_start: Ints

    @property
    def bounds(self) -> Floats | None:
        return self.boxes[-1] if len(self.boxes) else None

    def within(self, west: float, south: float, east: float, north: float) -> Ints:
        """The lines whose boxes touch this one, in rising order."""
        return _within(self, float(west), float(south), float(east), float(north))

    def nearest(self, points: Floats, within_m: float, among: Bools) -> Hits:
        """One hit for each point, on the lines marked in `among`."""
        return self._search(points, within_m, among, only_nearest=True)

    def near(self, points: Floats, within_m: float, among: Bools) -> Hits:
        """A hit for every segment that comes within reach of a point."""
        return self._search(points, within_m, among, only_nearest=False)

    def crossings(self, these: Bools, those: Bools) -> Hits:
        """Where a segment of `these` lines meets one of `those`: two hits in a row for each meeting.

        Segments with an end in common do not count, and neither do parallel ones.
        """
        return self._hits(_crossings(self, _plain(these, bool), _plain(those, bool)))

    def _search(self, points: Floats, within_m: float, among: Bools, *, only_nearest: bool) -> Hits:
        points, among = _plain(points, np.float64), _plain(among, bool)
        return self._hits(_search(self, points, float(within_m), among, only_nearest))

    def _hits(self, rows: Floats) -> Hits:
        point, line, vertex = np.ascontiguousarray(rows[:, :3].T, np.int64)
        lonlat = np.full((len(rows), 2), np.nan)
        at, share = vertex[line >= 0], rows[line >= 0, 3:4]
        start, end = self.lonlat[at], self.lonlat[at + 1]
        lonlat[line >= 0] = np.where(share == 1, end, wrapped(start + share * wrapped(end - start)))
        return Hits(point, line, vertex, rows[:, 3], rows[:, 4], lonlat)


def wrapped(degrees: Floats) -> Floats:
    """The same angles, from -180 to 180."""
    return degrees - 360 * np.round(degrees / 360)


def index_lines(lonlat: Floats, first: Ints) -> LineIndex:
    lonlat, first = _plain(lonlat, np.float64), _plain(first, np.int64)
    levels = [_line_boxes(lonlat, first)]
    levels[0][levels[0][:, 2] - levels[0][:, 0] > 180, ::2] = -180, 180  # lines that pass 180°
    while len(below := levels[-1]) > 1:
        groups = np.append(np.arange(0, len(below), _FAN), len(below))
        levels.append(_line_boxes(below.reshape(-1, 2), 2 * groups))  # a box is two corners
    return LineIndex(lonlat, first, np.concatenate(levels), offsets_of(np.array([len(b) for b in levels])))


def steps_m(lonlat: Floats) -> Floats:
    """From each point to the next, and 0 for the last. Good to a millimetre up to a few kilometres."""
    return _steps_m(_plain(lonlat, np.float64))


def _plain(array: NDArray[Any], kind: type) -> NDArray[Any]:
    """numba would compile anew for a strided or read-only array, or one of another type."""
    return np.require(array, kind, ("C", "A", "W"))


def curve_order(points: Floats) -> Ints:
    """An order along a space-filling curve, which keeps near points near each other in memory."""
    if not len(points):
        return np.empty(0, np.int64)
    low, span = points.min(axis=0), np.ptp(points, axis=0).max() or 1.0
    cells = ((points - low) * (0xFFFF / span)).astype(np.uint32)
    for shift, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        cells = (cells | cells << shift) & mask
    return np.argsort(cells[:, 0] | cells[:, 1] << 1, kind="stable")


@kernel
def _metres_per_degree(lat: float) -> tuple[float, float]:
    squash = 1 - _ECCENTRICITY_SQUARED * np.sin(np.radians(lat)) ** 2
    across = np.radians(_EQUATOR_M) / np.sqrt(squash)
    return across * np.cos(np.radians(lat)), across * (1 - _ECCENTRICITY_SQUARED) / squash


@kernel
def _east_deg(start: float, end: float) -> float:
    east = end - start
    return east - 360 if east > 180 else east + 360 if east < -180 else east


@kernel
def _within(index: LineIndex, west: float, south: float, east: float, north: float) -> Ints:
    boxes, level_start = index.boxes, index.level_start
    found, count = np.empty(level_start[1], np.int64), 0
    stack = [(len(level_start) - 2, 0)]
    while stack and len(boxes):
        level, place = stack.pop()
        box = level_start[level] + place
        left, low, right, high = boxes[box, 0], boxes[box, 1], boxes[box, 2], boxes[box, 3]
        if left > east or right < west or low > north or high < south:
            continue
        if level == 0 or (west <= left and right <= east and south <= low and high <= north):
            for line in range(place * _FAN**level, min((place + 1) * _FAN**level, len(found))):
                found[count] = line
                count += 1
            continue
        below = level_start[level] - level_start[level - 1]
        for child in range(min(_FAN * (place + 1), below) - 1, _FAN * place - 1, -1):
            stack.append((level - 1, child))
    return found[:count]


@kernel
def _search(index: LineIndex, points: Floats, within_m: float, among: Bools, only_nearest: bool) -> Floats:
    """Rows of (point, line, vertex, share, distance)."""
    lonlat, first, boxes, level_start = index
    rows = []
    for point in range(len(points)):
        lon, lat = points[point, 0], points[point, 1]
        east_m, north_m = _metres_per_degree(lat)
        limit = within_m**2
        best = (float(point), -1.0, -1.0, 0.0, np.inf)
        stack = [(0.0, len(level_start) - 2, 0)]
        while stack and len(boxes):
            least, level, place = stack.pop()
            if least > limit:
                continue
            if level > 0:
                top, below = len(stack), level_start[level] - level_start[level - 1]
                for child in range(_FAN * place, min(_FAN * (place + 1), below)):
                    box = level_start[level - 1] + child
                    half = (boxes[box, 2] - boxes[box, 0]) / 2
                    x = max(abs(_east_deg(lon, boxes[box, 0] + half)) - half - 1e-12, 0.0) * east_m
                    y = max(boxes[box, 1] - lat, lat - boxes[box, 3], 0.0) * north_m
                    if x * x + y * y <= limit:
                        stack.append((x * x + y * y, level - 1, child))
                        if len(stack) > top + 1 and stack[-1][0] > stack[-2][0]:  # the nearest stays on top
                            stack[-1], stack[-2] = stack[-2], stack[-1]
            elif among[place]:
                for vertex in range(first[place], first[place + 1] - 1):
                    x, y = _east_deg(lon, lonlat[vertex, 0]) * east_m, (lonlat[vertex, 1] - lat) * north_m
                    dx = _east_deg(lonlat[vertex, 0], lonlat[vertex + 1, 0]) * east_m
                    dy = (lonlat[vertex + 1, 1] - lonlat[vertex, 1]) * north_m
                    share = min(max(-(x * dx + y * dy) / (dx * dx + dy * dy + 1e-300), 0.0), 1.0)
                    squared = (x + share * dx) ** 2 + (y + share * dy) ** 2
                    if squared <= limit:
                        best = (float(point), float(place), float(vertex), share, np.sqrt(squared))
                        if only_nearest:
                            limit = squared
                        else:
                            rows.append(best)
        if only_nearest:
            rows.append(best)
    return _table(rows)


@kernel
def _crossings(index: LineIndex, these: Bools, those: Bools) -> Floats:
    lonlat, first, boxes, _ = index
    rows, meeting = [], 0.0
    for line in np.flatnonzero(these):
        west, south, east, north = boxes[line, 0], boxes[line, 1], boxes[line, 2], boxes[line, 3]
        for other in _within(index, west, south, east, north):
            if not those[other] or (other < line and these[other] and those[line]):
                continue
            for one in range(first[line], first[line + 1] - 1):
                low, high = min(lonlat[one, 1], lonlat[one + 1, 1]), max(lonlat[one, 1], lonlat[one + 1, 1])
                if low > boxes[other, 3] or high < boxes[other, 1]:
                    continue
                for two in range(one + 2 if other == line else first[other], first[other + 1] - 1):
                    start, end = lonlat[two, 1], lonlat[two + 1, 1]
                    if low > max(start, end) or high < min(start, end):
                        continue
                    share, other_share = _meeting(lonlat, one, two)
                    if share >= 0:
                        rows.append((meeting, float(line), float(one), share, 0.0))
                        rows.append((meeting, float(other), float(two), other_share, 0.0))
                        meeting += 1
    return _table(rows)


@kernel
def _meeting(lonlat: Floats, one: int, two: int) -> tuple[float, float]:
    """How far along each of two segments they meet, or -1."""
    x, y = _east_deg(lonlat[one, 0], lonlat[two, 0]), lonlat[two, 1] - lonlat[one, 1]
    ax, ay = _east_deg(lonlat[one, 0], lonlat[one + 1, 0]), lonlat[one + 1, 1] - lonlat[one, 1]
    bx, by = _east_deg(lonlat[two, 0], lonlat[two + 1, 0]), lonlat[two + 1, 1] - lonlat[two, 1]
    turn = ax * by - ay * bx
    if turn * turn <= 1e-12 * (ax * ax + ay * ay) * (bx * bx + by * by):
        return -1.0, -1.0
    share, other_share = (x * by - y * bx) / turn, (x * ay - y * ax) / turn
    if max(abs(share - 0.5), abs(other_share - 0.5)) > 0.5 + 1e-9:
        return -1.0, -1.0
    for end in (one, one + 1):
        for other_end in (two, two + 1):
            if lonlat[end, 0] == lonlat[other_end, 0] and lonlat[end, 1] == lonlat[other_end, 1]:
                return -1.0, -1.0
    return min(max(share, 0.0), 1.0), min(max(other_share, 0.0), 1.0)


@kernel
def _table(rows: list[tuple[float, float, float, float, float]]) -> Floats:
    table = np.empty((len(rows), 5))
    for row in range(len(rows)):
        for column in range(5):
            table[row, column] = rows[row][column]
    return table


@kernel
def _line_boxes(xy: Floats, first: Ints) -> Floats:
    boxes = np.empty((len(first) - 1, 4))
    for line in range(len(boxes)):
        for axis in range(2):
            low, high = np.inf, -np.inf
            for vertex in range(first[line], first[line + 1]):
                low, high = min(low, xy[vertex, axis]), max(high, xy[vertex, axis])
            boxes[line, axis], boxes[line, 2 + axis] = low, high
    return boxes


@kernel
def _steps_m(lonlat: Floats) -> Floats:
    lengths = np.zeros(len(lonlat))
    for at in range(len(lonlat) - 1):
        east_m, north_m = _metres_per_degree((lonlat[at, 1] + lonlat[at + 1, 1]) / 2)
        x = _east_deg(lonlat[at, 0], lonlat[at + 1, 0]) * east_m
        y = (lonlat[at + 1, 1] - lonlat[at, 1]) * north_m
        lengths[at] = np.sqrt(x * x + y * y)
    return lengths
