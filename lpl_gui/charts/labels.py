"""Names on the map, each where it covers nothing else. One with no room is left out."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from lpl_gui.charts.lettering import Font, text_width
from lpl_gui.charts.pen import Box, Pen, Stroke
from lpl_gui.charts.theme import Theme
from lpl_gui.charts.viewport import Viewport
from solvers.arrays import ranges

_CELL = 2  # pixels
_MOST_SAMPLES = 60  # along one segment of a line to avoid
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
    insists: bool = False  # whether it may cover lesser symbols, rather than be left out


class Room:
    """Which parts of a map are taken, and which are better left clear."""

    def __init__(self, view: Viewport) -> None:
        self._view = view
        self._taken = np.zeros((int(view.height / _CELL) + 1, int(view.width / _CELL) + 1), bool)
        self._busy = np.zeros_like(self._taken)
        self._lesser = np.zeros_like(self._taken)

    def take(self, box: Box) -> None:
        self._taken[_cells(box)] = True

    def take_around(self, x: float, y: float, radius: float, lesser: bool = False) -> None:
        (self._lesser if lesser else self._taken)[_cells(Box(x, y, x, y), radius)] = True

    def avoid(self, lines: Path) -> None:
        pixels = np.asarray(lines.vertices)
        step = np.diff(pixels, axis=0) * (np.asarray(lines.codes)[1:, None] == Path.LINETO)
        counts = np.clip(np.hypot(*step.T) // _CELL, 1, _MOST_SAMPLES).astype(int)
        shares = ranges(np.zeros_like(counts), counts) / np.repeat(counts, counts)
        points = np.repeat(pixels[:-1], counts, axis=0) + np.repeat(step, counts, axis=0) * shares[:, None]
        column, row = (points[self._view.holds(points)] / _CELL).astype(int).T
        self._busy[row, column] = True

    def claim(self, label: Label) -> Box | None:
        """Take the best free place beside the label's point."""
        if label.dot and self._taken[_cells(Box(label.x, label.y, label.x, label.y), 4)].any():
            return None
        half_width, half_height = text_width(label.text, label.font) / 2, label.font.size * 0.55
        free: list[tuple[int, int, Box]] = []
        for right, down in _SIDES if label.clearance else ((0, 0),):
            away = label.clearance + 2
            x = label.x + right * (half_width + away)
            y = label.y + down * (half_height + (away / 3 if right else away))
            box = Box(x - half_width, y - half_height, x + half_width, y + half_height)
            inside = min(box.left, box.top, self._view.width - box.right, self._view.height - box.bottom) > 2
            around = _cells(box, label.spacing)
            if inside and not np.count_nonzero(self._taken[around]):
                hidden = int(np.count_nonzero(self._lesser[around]))
                if label.insists or not hidden:
                    free.append((hidden, int(np.count_nonzero(self._busy[_cells(box)])) + len(free), box))
                    if min(free)[:2] < (0, len(free)):  # no later side can beat it
                        break
        if not free:
            return None
        best = min(free)[-1]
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
    return _span(box.top - margin, box.bottom + margin), _span(box.left - margin, box.right + margin)


def _span(low: float, high: float) -> slice:
    return slice(max(int(low / _CELL), 0), max(int(high / _CELL) + 1, 0))
