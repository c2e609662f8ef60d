"""The list of problems. The check runs only while its tab is in sight."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QWidget

from lpl_gui.charts.scene import Mark, Scene
from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.check import check_project
from lpl_gui.jobs.road_edits import join_near_misses, without_edit_at
from lpl_gui.model.problems import NEAR_MISS_M, PROBLEM_TITLES, Diagnosis, Problem
from lpl_gui.model.sheets import Sheet
from lpl_gui.reports.check import problems_sheet, summary_text
from lpl_gui.reports.numbers import shown
from lpl_gui.window.gap_bar import join
from lpl_gui.window.map_bar import MapBar
from lpl_gui.window.sheet_view import SheetView
from lpl_gui.window.widgets import button, column, label, row
from lpl_gui.window.workbench import Workbench

_LANE = "check"


def install(bench: Workbench) -> None:
    panel = ProblemsPanel(bench)
    bench.add_panel(_("Problems"), "alert-outline", panel)
    bench.add_action(
        "run", _("Check the network"), lambda: bench.panels.setCurrentWidget(panel), icon_name="alert-outline"
    )


class ProblemsPanel(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.diagnosis: Diagnosis | None = None
        self.listed: list[Problem] = []
        self.chosen: Problem | None = None
        self.summary, self.kinds = label(), QComboBox()
        self.kinds.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.kinds.activated.connect(self._fill)
        self._again = button(_("Check"), "refresh", self._check)
        self._join_all = button(_("Join all near misses"), "link-variant-plus", self._join_near_misses)
        tip = _("Join every loose end to a line within {metres:g} m. Undo takes it back.")
        self._join_all.setToolTip(tip.format(metres=NEAR_MISS_M))
        self._join = button(_("Join"), "link-variant", self._join_chosen)
        self._remove = button(_("Remove the edit"), "eraser", self._remove_edit)
        self._whole = button(_("Show all of it"), "fit-to-screen-outline", lambda: self._zoom(whole=True))
        self.bar = MapBar(bench.map, self._join, self._remove, self._whole)
        self.table = SheetView(problems_sheet(()))
        top = row(self.kinds, self.summary, self._again, self._join_all)
        top.setStretch(1, 1)
        self._column = column(top, self.table, margin=4)
        self.setLayout(self._column)
        bench.session.opened.connect(lambda: self._show(None))
        bench.session.changed.connect(self._check)
        bench.tools.taken.connect(lambda: self._choose(None))
        bench.worker.changed.connect(self._show_state)
        self._show(None)

    def showEvent(self, event: QShowEvent) -> None:
        self._check()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._bench.worker.cancel(_LANE)
            self.table.show_row(None)
            self._choose(None)

    @property
    def _is_current(self) -> bool:
        return self.diagnosis is not None and self.diagnosis.project is self._bench.session.project

    def _check(self) -> None:
        project, worker = self._bench.session.project, self._bench.worker
        self._choose(None)
        if self.isVisible() and (project.roads or project.rail) and not self._is_current:
            title = _("Checking the network")
            worker.start(_LANE, title, lambda watch: check_project(project, watch), self._show, self._fail)
        else:
            worker.cancel(_LANE)
        self._show_state()

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):  # the map meets the same fault, and has a dialog for it
            self.summary.setText(str(error))
        else:
            self._bench.complain(error)

    def _show(self, diagnosis: Diagnosis | None) -> None:
        self.diagnosis, kind = diagnosis, self.kinds.currentData()
        counts = diagnosis.counts if diagnosis else {}
        self.kinds.clear()
        self.kinds.addItem(f"{_('All')} ({shown(sum(counts.values()))})")
        for key, count in counts.items():
            if count:
                self.kinds.addItem(f"{_(PROBLEM_TITLES[key])} ({shown(count)})", key)
        self.kinds.setCurrentIndex(max(self.kinds.findData(kind), 0))
        self._fill()

    def _fill(self) -> None:
        kind, problems = self.kinds.currentData(), self.diagnosis.problems if self.diagnosis else ()
        self.listed = [problem for problem in problems if kind in (None, problem.kind)]
        sheet = problems_sheet(self.listed)
        columns = tuple(column for column in sheet.columns if column.key != "remedy")  # that is on the map
        hint = _("No problems were found.") if self.diagnosis else ""
        old, self.table = self.table, SheetView(Sheet(sheet.key, sheet.title, columns), hint)
        text_at = [column.key for column in self.table.rows.sheet.columns].index("text")
        self.table.horizontalHeader().setMaximumSectionSize(-1)
        self.table.horizontalHeader().setSectionResizeMode(text_at, QHeaderView.ResizeMode.Stretch)
        self.table.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.table.row_chosen.connect(lambda place: self._choose(self.listed[place]))
        self.table.clicked.connect(
            lambda index: self._choose(self.listed[self.table.rows.order[index.row()]])
        )
        self._column.replaceWidget(old, self.table)
        old.hide()
        old.deleteLater()
        self._choose(None)
        self._show_state()

    def _show_state(self) -> None:
        project, busy = self._bench.session.project, self._bench.worker.is_busy(_LANE)
        has_map, diagnosis = bool(project.roads or project.rail), self.diagnosis if self._is_current else None
        if diagnosis:
            text, kind = summary_text(diagnosis), self.kinds.currentData()
            if len(self.listed) < (diagnosis.counts[kind] if kind else sum(diagnosis.counts.values())):
                text += "   " + _("Only the worst are listed.")
        elif has_map:
            text = _("Checking…") if busy else _("Not checked yet.")
        else:
            text = _("There is no map yet. Press New and choose a road file.")
        self.summary.setText(text)
        self.table.setEnabled(diagnosis is not None)
        self._again.setVisible(has_map and not diagnosis and not busy)
        can_widen = project.settings.network.snap_m < NEAR_MISS_M
        self._join_all.setVisible(bool(diagnosis and diagnosis.counts["near_miss"] and can_widen))

    def _choose(self, problem: Problem | None) -> None:
        if problem is None and self.chosen is None:
            return
        self.chosen, marks = problem, list[Mark]()
        self._bench.map.set_overlay(problem.lines if problem else ())
        if problem is None:
            self.bar.hide()
        else:
            marks.append(Mark(problem.lon, problem.lat, _(PROBLEM_TITLES[problem.kind])))
            self._join.setVisible(problem.link is not None)
            self._remove.setVisible(problem.kind == "lost_edit")
            self._whole.setVisible(problem.kind in ("piece", "one_way_trap", "cut_off"))
            self.bar.tell(f"{problem.text} {problem.remedy}")
            self._zoom()
        self._bench.stage.set_layer("problem", Scene(marks=tuple(marks)))

    def _zoom(self, whole: bool = False) -> None:
        if problem := self.chosen:
            place = np.array([[problem.lon, problem.lat]])
            near = place if problem.link is None else problem.link
            points = np.vstack((place, *problem.lines)) if whole else near
            low, high = points.min(axis=0), points.max(axis=0)
            # Room round it, so that the card over the map hides nothing.
            self._bench.map.show_area([low - (high - low) / 2, high + (high - low) / 2])

    def _join_chosen(self) -> None:
        if self.chosen:
            join(self._bench, self.chosen.link)

    def _join_near_misses(self) -> None:
        title = _("Join all near misses")
        self._bench.edit_slowly(title, lambda project, watch: (join_near_misses(project, watch), ()))

    def _remove_edit(self) -> None:
        if lost := self.chosen:
            self._bench.edit(_("Remove a road edit"), lambda old: without_edit_at(old, lost.lon, lost.lat))
