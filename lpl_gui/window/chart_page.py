"""A report's charts side by side, as a tab of the results."""

from collections.abc import Sequence

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from lpl_gui.model.report import Chart
from lpl_gui.window.widgets import row

_LEAST_SIZE_PX = 440, 130


class ChartPage(QScrollArea):
    """It draws nothing until it is opened."""

    def __init__(self, charts: Sequence[Chart]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._charts = charts

    def showEvent(self, event: QShowEvent) -> None:
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg

        if self.widget() is None:
            canvases = [FigureCanvasQTAgg(chart((5, 2))) for chart in self._charts]
            for canvas in canvases:
                canvas.setMinimumSize(*_LEAST_SIZE_PX)
            page = QWidget()
            page.setLayout(row(*canvases))
            self.setWidget(page)
        super().showEvent(event)
