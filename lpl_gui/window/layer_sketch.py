"""A quick drawing of a layer's shapes, for the import dialog."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from lpl_gui.charts.theme import LIGHT
from solvers.arrays import Floats

_MARGIN_PX = 10
_VERTICES_DRAWN = 30_000


class LayerSketch(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(260, 150)
        self._shapes: list[list[QPointF]] = []
        self._extent = np.ones(2)

    def show_shapes(self, shapes: Sequence[Floats], *, in_degrees: bool) -> None:
        """A shape of one vertex is a dot."""
        vertices = np.concatenate(shapes)
        low, high = vertices.min(axis=0), vertices.max(axis=0)
        middle, step = (low + high) / 2, len(vertices) // _VERTICES_DRAWN + 1
        stretch = np.array([np.cos(np.radians(middle[1])) if in_degrees else 1, -1])
        self._extent = np.maximum(np.abs((high - low) * stretch), 1e-6)
        thinned = ((np.vstack([shape[:-1:step], shape[-1:]]) - middle) * stretch for shape in shapes)
        self._shapes = [[QPointF(x, y) for x, y in shape.tolist()] for shape in thinned]
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(LIGHT.land))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            scale = float(((np.array([self.width(), self.height()]) - 2 * _MARGIN_PX) / self._extent).min())
            painter.translate(self.width() / 2, self.height() / 2)
            painter.scale(scale, scale)
            pen = QPen(QColor(LIGHT.faint_ink))
            pen.setCosmetic(True)
            painter.setPen(pen)
            painter.setBrush(pen.color())
            for shape in self._shapes:
                if len(shape) > 1:
                    painter.drawPolyline(shape)
                else:
                    painter.drawEllipse(shape[0], 2 / scale, 2 / scale)
