"""After an edit on the map, quick results are worked out again by themselves, with the same options."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QApplication

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.plans import Plan
from lpl_gui.model.project import Project
from lpl_gui.model.routes import RouteTable
from lpl_gui.window.month_bar import MonthBar
from lpl_gui.window.presentation import Presentation
from lpl_gui.window.results_panel import ResultsPanel
from lpl_gui.window.run_panel import Run
from lpl_gui.window.workbench import Workbench

QUICK_S = 2.0
_LANE = "refresh"
_NAMING_A_ROW = {"from", "to", "month", "block", "mill", "assortment"}


def install(bench: Workbench) -> None:
    session, worker, panel = bench.session, bench.worker, bench.run_panel

    def follow() -> None:
        last, project = panel.last, session.project
        worker.cancel(_LANE)
        if not last or last.presentation is not session.presentation:
            panel.last = None  # it would keep a closed project's network in memory
        elif _is_quick(last) and _differ_on_the_map(project, session.solved) and not worker.is_busy("run"):
            worker.start(
                _LANE, _("Updating the results"), lambda watch: last.again(project, watch), show, fail
            )

    def show(run: Run) -> None:
        if session.presentation and not worker.is_busy("run"):
            row = _same_row(session.row, session.presentation, run.presentation)
            go_back = _bookmark(bench)
            panel.present(replace(run, presentation=replace(run.presentation, chosen_row=row)))
            go_back()

    def fail(error: Exception) -> None:
        if isinstance(error, InputError):
            bench.say(_("The results could not be updated. {cause}").format(cause=error))
        else:
            bench.complain(error)

    session.changed.connect(follow)
    session.presented.connect(follow)  # the map may have been edited during the run


def _is_quick(run: Run) -> bool:
    """The first fast search also prices the roads, so its time says nothing of the next."""
    result = run.presentation.result
    if isinstance(result, RouteTable) and result.algorithm == "fast":
        return True
    return isinstance(result, RouteTable | Plan) and run.seconds < QUICK_S


def _differ_on_the_map(one: Project, other: Project) -> bool:
    return any(getattr(one, key) != getattr(other, key) for key in ("sites", "road_changes", "drawn_roads"))


def _same_row(row: int | None, old: Presentation, new: Presentation) -> int | None:
    """The row for the same pair or flow, which may have moved or gone."""
    before, after = (
        {column.key: column.cells for column in shown.report.sheets[0].columns} for shown in (old, new)
    )
    if row is None or row >= len(old.report.sheets[0]):
        return None
    keys = _NAMING_A_ROW & before.keys() & after.keys()
    wanted = tuple(before[key][row] for key in keys)
    rows = enumerate(zip(*(after[key] for key in keys), strict=True))
    return next((place for place, cells in rows if cells == wanted), None)


def _bookmark(bench: Workbench) -> Callable[[], None]:
    """New results bring their own table to the front. This gives the way back to where the planner was."""
    results, months = bench.findChild(ResultsPanel), bench.findChild(MonthBar)
    if results is None or months is None or (table := results.main_view) is None:
        return lambda: None
    tab, sheet, month = bench.panels.currentIndex(), results.sheets.currentIndex(), months.slider.value()
    message, focus, place = bench.status.message.text(), QApplication.focusWidget(), table.place()

    def go_back() -> None:
        months.slider.setValue(month)
        results.sheets.setCurrentIndex(sheet)
        bench.panels.setCurrentIndex(tab)
        bench.say(message)
        if results.main_view:
            results.main_view.go_to(place)
        if wanted := results.main_view if focus is table else focus:
            wanted.setFocus()

    return go_back
