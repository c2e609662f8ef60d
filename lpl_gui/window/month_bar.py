"""A slider over the map, which shows one month of a plan: its flows and its closed roads."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from lpl_gui.i18n import _
from lpl_gui.jobs.result_kinds import project_of
from lpl_gui.reports.balance import closures_in, closures_line
from lpl_gui.window.map_bar import MapBar
from lpl_gui.window.plan_view import PlanView
from lpl_gui.window.workbench import Workbench

_WIDTH_PX = 260


def install(bench: Workbench) -> None:
    MonthBar(bench)


class MonthBar(MapBar):
    """The slider's first step is the whole plan."""

    def __init__(self, bench: Workbench) -> None:
        slider = QSlider(Qt.Orientation.Horizontal)
        super().__init__(bench.map, slider)
        self.slider, self._bench = slider, bench
        slider.setPageStep(1)
        slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        slider.setAccessibleName(_("Month"))
        slider.setFixedWidth(_WIDTH_PX)
        self.text.setFixedWidth(_WIDTH_PX)
        slider.valueChanged.connect(self._show_month)
        bench.session.presented.connect(self._start)
        bench.session.row_chosen.connect(self._follow_row)

    def _start(self) -> None:
        shown = self._bench.session.presentation
        self.slider.setValue(0)
        self.slider.setMaximum(len(shown.months) if isinstance(shown, PlanView) else 0)
        self._show_month()

    def _follow_row(self) -> None:
        """Or else a haul of one month would be drawn over the closed roads of another."""
        shown, key = self._bench.session.presentation, self._bench.session.row
        if isinstance(shown, PlanView) and key is not None and self.slider.value():
            steps = [None, *shown.months]
            if steps[self.slider.value()] not in shown.driven_in[key]:
                self.slider.setValue(steps.index(shown.driven_in[key][0]))

    def _show_month(self) -> None:
        shown, stage = self._bench.session.presentation, self._bench.stage
        if not (isinstance(shown, PlanView) and shown.months):
            self.hide()
        elif not self.slider.value():
            self.tell(_("All months. Slide to see one."))
            stage.show_part(None)
        else:
            month, settings = list(shown.months)[self.slider.value() - 1], project_of(shown.result).settings
            self.tell(f"{month}. {closures_line(settings, month)}")
            days = tuple(first for _name, first, _last in closures_in(settings, month))
            stage.show_part(shown.months[month], days)
