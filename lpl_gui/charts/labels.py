"""Names on the map, each where it covers nothing else. One with no room is left out."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from lpl_gui.charts.pen import Box, Font, Pen, Stroke, text_width
from lpl_gui.charts.theme import Theme
from lpl_gui.charts.viewport import Viewport
from solvers.arrays import Floats

_CELL = 2  # pixels
_SIDES = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)


class Label(NamedTuple):
    text: str
    x: float
    y: float
    font: Font
    colour: str
    clearance: float  # from the point; with none the text lies across it
    spacing: float = 1  # that it keeps from everything else
    dot: bool = False  # whether the point is drawn with it


class Room:
    """Which parts of a map are taken, and which are better left clear."""

    def __init__(self, view: Viewport) -> None:
        self._view = view
        self._taken = np.zeros((int(view.height / _CELL) + 1, int(view.width / _CELL) + 1), bool)
        self._busy = np.zeros_like(self._taken)

    def take(self, box: Box) -> None:
        self._taken[_cells(box)] = True

    def take_around(self, x: float, y: float, radius: float) -> None:
        self.take(Box(x - radius, y - radius, x + radius, y + radius))

    def avoid(self, pixels: Floats) -> None:
        column, row = (pixels[self._view.holds(pixels)] / _CELL).astype(int).T
        self._busy[row, column] = True

    def claim(self, label: Label) -> Box | None:
        """Take the best free place beside the label's point."""
        if label.dot and self._taken[_cells(Box(label.x, label.y, label.x, label.y), 4)].any():
            return None
        half_width, half_height = text_width(label.text, label.font) / 2, label.font.size * 0.55
        free = []
        for right, down in _SIDES if label.clearance else ((0, 0),):
            away = label.clearance + 2
            x = label.x + right * (half_width + away - 3 * abs(down))
            y = label.y + down * (half_height + away - 3 * abs(right))
            box = Box(x - half_width, y - half_height, x + half_width, y + half_height)
            inside = min(box.left, box.top, self._view.width - box.right, self._view.height - box.bottom) > 2
            if inside and not self._taken[_cells(box, label.spacing)].any():
                free.append((int(self._busy[_cells(box)].sum()) + len(free), box))
        if not free:
            return None
        best = min(free)[1]
        self.take(best)
        if label.dot:
            self.take_around(label.x, label.y, 3)
        return best


def draw_labels(pen: Pen, labels: Iterable[Label], room: Room, theme: Theme) -> None:
    """The earlier a label comes, the better its place."""
    for label in labels:
        if box := room.claim(label):
            if label.dot:
                ring = Stroke(label.colour, 1.2)
                pen.shape(Path.unit_circle(), theme.panel, ring, at=(label.x, label.y), size=2.6)
            halo = theme.land if label.clearance else ""
            pen.text(label.text, box.left, (box.top + box.bottom) / 2, label.font, label.colour, halo)


def _cells(box: Box, margin: float = 0) -> tuple[slice, slice]:
    def span(low: float, high: float) -> slice:
        return slice(max(int((low - margin) / _CELL), 0), max(int((high + margin) / _CELL) + 1, 0))

    return span(box.top, box.bottom), span(box.left, box.right)
