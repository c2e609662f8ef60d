"""A report's charts side by side, as a tab of the results."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from lpl_gui.charts.theme import DARK
from lpl_gui.model.report import Chart
from lpl_gui.window.widgets import is_dark, row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEAST_SIZE_PX = 440, 130


class ChartPage(QScrollArea):
    """It draws nothing until it is opened."""

    def __init__(self, charts: Sequence[Chart]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._charts = charts
        self._drawn_dark: bool | None = None

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()
        super().showEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._draw()
        super().changeEvent(event)

    def _draw(self) -> None:
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg

        if self._drawn_dark != (dark := is_dark(self.palette())):
            self._drawn_dark = dark
            canvases = [FigureCanvasQTAgg(chart((5, 2))) for chart in self._charts]
            for canvas in canvases:
                canvas.setMinimumSize(*_LEAST_SIZE_PX)
                if dark:
                    _darken(canvas.figure)
            page = QWidget()
            page.setLayout(row(*canvases))
            self.setWidget(page)


def _darken(figure: "Figure") -> None:
    """Charts are made for paper."""
    from matplotlib.text import Text

    figure.set_facecolor(DARK.land)
    for axes in figure.axes:
        axes.set_facecolor(DARK.land)
        axes.tick_params(colors=DARK.ink, grid_color=DARK.rule)
    for text in figure.findobj(Text):
        text.set_color(DARK.ink)
