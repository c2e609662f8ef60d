"""Smooth lines on an image, for more of them than a vector renderer can draw in time."""

import math
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bytes, Floats, Ints
from solvers.compiled import kernel
from solvers.watch import Watch, core_count, on_all_cores

_LINES_WORTH_A_THREAD = 20_000


class Polylines(NamedTuple):
    """Line `n` runs through the vertices from `first[n]` up to `first[n + 1]`."""

    x: Floats
    y: Floats
    first: Ints


class Brush(NamedTuple):
    """Sizes are in pixels. A line narrower than one pixel is drawn fainter."""

    rgba: tuple[float, float, float, float]  # each from 0 to 1
    width: float
    dash: float = 0.0
    gap: float = 0.0


def stroke(
    image: Bytes, lines: Polylines, chosen: Ints, left: float, top: float, scale: float, brush: Brush
) -> None:
    """Paint the chosen lines over an RGBA image, whose top left corner is at (left, top), with y upwards.

    Where the lines overlap they are no darker than elsewhere.
    """
    rows, columns = image.shape[:2]
    frame = float(left), float(top), float(scale)
    nib = max(brush.width, 1.0) / 2 + 0.5, float(brush.dash), float(brush.gap)
    x, y = np.ascontiguousarray(lines.x), np.ascontiguousarray(lines.y)
    first = np.asarray(lines.first, np.int64)

    def cover_of(part: Ints) -> tuple[Bytes, Ints]:
        cover = np.zeros((rows, columns), np.uint8)
        touched = np.tile(np.array([columns, 0], np.int64), (rows, 1))
        if brush.width < 1 and not brush.gap:
            _cover_hairlines(cover, x, y, first, part, frame)
            touched[:] = 0, columns
        else:
            _cover(cover, touched, x, y, first, part, frame, nib)
        return cover, touched

    parts = np.array_split(
        np.asarray(chosen, np.int64), min(len(chosen) // _LINES_WORTH_A_THREAD + 1, core_count())
    )
    (cover, touched), *others = on_all_cores(cover_of, parts, Watch())
    for other, _touched in others:
        np.maximum(cover, other, out=cover)
        touched[:] = 0, columns
    _blend(image, cover, touched, np.array(brush.rgba[:3]) * 255.0, brush.rgba[3] * min(brush.width, 1.0))


@kernel
def _cover(
    cover: Bytes,
    touched: Ints,
    x: Floats,
    y: Floats,
    first: Ints,
    chosen: Ints,
    frame: tuple[float, float, float],
    nib: tuple[float, float, float],
) -> None:
    """Note how much of each pixel the lines cover, and which columns of each row they touch."""
    rows, columns = cover.shape
    left, top, scale = frame
    reach, dash, gap = nib
    for line in chosen:
        start, last = first[line], first[line + 1] - 1
        # Whole numbers are the middles of pixels.
        ax, ay = (x[start] - left) * scale - 0.5, (top - y[start]) * scale - 0.5
        travelled = 0.0
        for vertex in range(start + 1, last + 1):
            dx, dy = (x[vertex] - left) * scale - 0.5 - ax, (top - y[vertex]) * scale - 0.5 - ay
            squared = dx * dx + dy * dy
            if squared < 4 and vertex < last:
                continue
            length, inverse = math.sqrt(squared), 1 / (squared + 1e-12)
            west, east = max(ax + min(dx, 0.0) - reach, -0.5), min(ax + max(dx, 0.0) + reach, columns - 0.5)
            north, south = max(ay + min(dy, 0.0) - reach, -0.5), min(ay + max(dy, 0.0) + reach, rows - 0.5)
            slanted = abs(dy) > 1 and abs(dx) > 4
            for row in range(math.ceil(north), math.floor(south) + 1 if west <= east else 0):
                low, high, py = west, east, row - ay
                if slanted:
                    middle, half = ax + py * dx / dy, reach * length / abs(dy)
                    low, high = max(low, middle - half), min(high, middle + half)
                begin, end = math.ceil(low), math.floor(high) + 1
                touched[row, 0], touched[row, 1] = min(touched[row, 0], begin), max(touched[row, 1], end)
                for column in range(begin, end):
                    px = column - ax
                    share = min(max((px * dx + py * dy) * inverse, 0.0), 1.0)
                    amount = min(reach - math.sqrt((px - share * dx) ** 2 + (py - share * dy) ** 2), 1.0)
                    if gap > 0:
                        phase = (travelled + share * length + gap / 2) % (dash + gap) - gap / 2
                        amount *= min(max(min(phase, dash - phase) + 0.5, 0.0), 1.0)
                    cover[row, column] = max(cover[row, column], int(max(amount, 0.0) * 255))
            ax, ay, travelled = ax + dx, ay + dy, travelled + length


@kernel
def _cover_hairlines(
    cover: Bytes, x: Floats, y: Floats, first: Ints, chosen: Ints, frame: tuple[float, float, float]
) -> None:
    """Wu's method, several times quicker: each step along the longer axis is shared by two pixels."""
    rows, columns = cover.shape
    left, top, scale = frame
    flat = cover.reshape(-1)
    for line in chosen:
        start, last = first[line], first[line + 1] - 1
        ax, ay = (x[start] - left) * scale - 0.5, (top - y[start]) * scale - 0.5
        for vertex in range(start + 1, last + 1):
            bx, by = (x[vertex] - left) * scale - 0.5, (top - y[vertex]) * scale - 0.5
            if (bx - ax) ** 2 + (by - ay) ** 2 < 4 and vertex < last:
                continue
            steep = abs(by - ay) > abs(bx - ax)
            along, across, to_along, to_across = (ay, ax, by, bx) if steep else (ax, ay, bx, by)
            steps, lanes, stride, aside = (
                (rows, columns, columns, 1) if steep else (columns, rows, 1, columns)
            )
            slope = (to_across - across) / (to_along - along + 1e-30)
            low, high = max(min(along, to_along), 0.0), min(max(along, to_along) + 1.5, steps)
            for step in range(int(low + 0.5), int(high)):
                middle = across + (step - along) * slope + 1
                if 0 < middle < lanes + 1:
                    lane = int(middle)
                    amount, at = int((middle - lane) * 255), step * stride + lane * aside
                    if lane < lanes:
                        flat[at] = max(flat[at], amount)
                    if lane > 0:
                        flat[at - aside] = max(flat[at - aside], 255 - amount)
            ax, ay = bx, by


@kernel
def _blend(image: Bytes, cover: Bytes, touched: Ints, rgb: Floats, opacity: float) -> None:
    for row in range(len(cover)):
        for column in range(touched[row, 0], touched[row, 1]):
            if cover[row, column]:
                over = cover[row, column] * (opacity / 255)
                alpha = over + image[row, column, 3] * (1 / 255) * (1 - over)
                share = over / (alpha + 1e-12)
                for channel in range(3):
                    under = image[row, column, channel]
                    image[row, column, channel] = int(under + (rgb[channel] - under) * share + 0.5)
                image[row, column, 3] = int(alpha * 255 + 0.5)
