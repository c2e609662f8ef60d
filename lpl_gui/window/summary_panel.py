"""Beside the map: the key figures, or what to do next, and the notes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QScrollArea, QWidget

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.model.report import Report
from lpl_gui.window.widgets import button, column, label
from lpl_gui.window.workbench import Workbench

_FIRST_NOTES, _MOST_NOTES = 3, 50
_WARNING_STYLE = "background: #ffe9b3; color: #4d3800; border-radius: 4px; padding: 6px;"


def install(bench: Workbench) -> None:
    bench.side.addWidget(SummaryPanel(bench), 1)


class SummaryPanel(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench, self._session = bench, bench.session
        self.warning = label(_("These results are out of date: the project has changed. Press Run again."))
        self.warning.setStyleSheet(_WARNING_STYLE)
        self.area = QScrollArea(widgetResizable=True)
        self.area.setFrameShape(QFrame.Shape.NoFrame)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.fold_button = button("", "text-box-outline", self._fold)
        self.fold_button.setFlat(True)
        self.setLayout(column(self.warning, self.area, self.fold_button))
        self._shows_all_notes = False
        self._session.presented.connect(self._announce)
        bench.stage.notes_changed.connect(self._show)  # it follows every change of the project or the results
        self._show()

    def _announce(self) -> None:
        if self._session.presentation:
            self._bench.say(_("Done. Click a row or a line on the map to see its details."))

    def _show(self) -> None:
        shown, notes = self._session.presentation, self._bench.stage.notes
        self.warning.setVisible(self._session.is_outdated)
        layout = column()
        layout.addSpacing(6)
        layout.addWidget(label(shown.report.title if shown else _("Next step"), bold=True))
        layout.addWidget(_figures(shown.report) if shown else label(next_step(self._session.project)))
        if notes:
            layout.addSpacing(6)
            layout.addWidget(label(_("Notes"), bold=True))
        for note in notes[: _MOST_NOTES if self._shows_all_notes else _FIRST_NOTES]:
            layout.addWidget(_selectable(label(note)))
        if self._shows_all_notes and len(notes) > _MOST_NOTES:
            layout.addWidget(label(_("Further notes: {count}").format(count=len(notes) - _MOST_NOTES)))
        layout.addStretch(1)
        self._show_fold(len(notes))
        page = QWidget()
        page.setLayout(layout)
        self.area.setWidget(page)

    def _show_fold(self, count: int) -> None:
        more = _("Show all notes: {count}").format(count=count)
        self.fold_button.setText(_("Show fewer notes") if self._shows_all_notes else more)
        self.fold_button.setVisible(count > _FIRST_NOTES)

    def _fold(self) -> None:
        self._shows_all_notes = not self._shows_all_notes
        self._show()


def next_step(project: Project) -> str:
    if not project.roads:
        return _("Press New and choose a file of roads: OpenStreetMap, Shapefile, GeoPackage or GeoJSON.")
    if not project.names_of("block"):
        return _("Press Block above the map, and click where each cut block lies.")
    if not project.names_of("mill"):
        return _("Press Mill above the map, and click where each mill stands.")
    if not project.supply:
        return _(
            "You can find routes now. For a plan, open Supply under the map and enter each block's wood."
        )
    if not project.demand:
        return _("Open Demand under the map, and enter the wood that each mill wants.")
    return _("Everything is ready. Press Run.")


def _figures(report: Report) -> QWidget:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 4, 0)
    grid.setVerticalSpacing(3)
    grid.setColumnStretch(0, 1)
    for place, figure in enumerate(report.figures):
        amount = _selectable(label(figure.text, bold=True, wrap=len(figure.text) > 16))
        amount.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        grid.addWidget(label(figure.title), place, 0)
        grid.addWidget(amount, place, 1)
    widget = QWidget()
    widget.setLayout(grid)
    return widget


def _selectable(text: QLabel) -> QLabel:
    text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return text
