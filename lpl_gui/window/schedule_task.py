"""The task that gives each truck its day, and planning the rest again when something goes wrong."""

from dataclasses import replace
from datetime import date, datetime
from threading import Event

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.plan import make_plan
from lpl_gui.jobs.schedule import make_schedule, replan
from lpl_gui.jobs.scheduling.slots import MOST_DAYS
from lpl_gui.model.plans import Plan
from lpl_gui.model.project import Project
from lpl_gui.window.gantt_rows import GanttRows
from lpl_gui.window.options import Count, seconds_option
from lpl_gui.window.presentation import Presentation
from lpl_gui.window.replan_dialog import ReplanDialog, with_road_edits
from lpl_gui.window.run_panel import Task
from lpl_gui.window.schedule_options import FirstDay, volumes_option
from lpl_gui.window.schedule_page import SchedulePage
from lpl_gui.window.schedule_view import ScheduleView, view_of
from lpl_gui.window.widgets import button, row
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch


def install(bench: Workbench) -> None:
    Scheduling(bench)


class Scheduling(QWidget):
    """As a widget, it is the buttons that stand beside the map while a schedule is on show."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench, self._session = bench, bench.session
        self._year_plan: tuple[Plan, Project] | None = None  # the latest, and what it was made of
        self._earlier: list[tuple[Presentation, Project]] = []  # the schedules before each planning again
        self._page: SchedulePage | None = None
        self._dialog: ReplanDialog | None = None
        self._seconds = seconds_option()
        options = {
            "first_day": FirstDay(),
            "days": Count(_("Days"), 5, MOST_DAYS, _("Calendar days. No truck works on a day off.")),
            "seconds": self._seconds,
            "from_plan": volumes_option(),
        }
        hint = _("Each truck's day, from its garage and back.")
        bench.add_task(Task(_("Truck schedule"), hint, self._solve, options, can_stop=True))
        title = _("Plan the rest again…")
        self._action = bench.add_action("run", title, self._ask, icon_name="calendar-refresh")
        again = button(title, "calendar-refresh", self._action.trigger)
        again.setToolTip(_("When a truck breaks down or a road shuts. What is done is kept."))
        self._back = button(_("Back"), "undo", lambda: self._session.present(*self._earlier.pop()))
        self._back.setToolTip(_("Go back to the schedule as it was before it was planned again."))
        self.setLayout(buttons := row(again, self._back))
        buttons.setStretch(0, 1)
        bench.side.addWidget(self)
        self._session.presented.connect(self._follow_results)
        self._session.row_chosen.connect(self._show_day)
        self._follow_results()

    def _solve(
        self,
        project: Project,
        watch: Watch,
        *,
        first_day: date,
        days: int,
        seconds: int,
        from_plan: bool,
        stop: Event,
    ) -> Presentation:
        if not project.fleet:
            raise InputError(what_a_fleet_needs(project))
        plan, notes = self._plan_of(project, watch) if from_plan else (None, ())
        schedule = make_schedule(
            project, first_day=first_day, days=days, seconds=seconds, plan=plan, stop=stop, watch=watch
        )
        return view_of(replace(schedule, notes=(*schedule.notes, *notes)), self._make_page, watch)

    def _plan_of(self, project: Project, watch: Watch) -> tuple[Plan, tuple[str, ...]]:
        if (latest := self._year_plan) and latest[1] == project:
            return latest[0], ()
        months = [demand.month for demand in project.demand if demand.month]
        first, last = min(months), max(months)
        note = _("There was no up-to-date year plan, so one was made for {first} to {last}.")
        plan = make_plan(project, first_month=first, last_month=last, watch=watch)
        return plan, (note.format(first=first, last=last),)

    def _make_page(self, rows: GanttRows) -> SchedulePage:
        self._page = SchedulePage(self._session, rows, self._ask)
        self._page.gantt.moment_picked.connect(self._take_moment)
        return self._page

    def _follow_results(self) -> None:
        shown = self._session.presentation
        if shown and isinstance(shown.result, Plan) and shown.result.months:
            self._year_plan = shown.result, self._session.solved
        if not (isinstance(shown, ScheduleView) and shown.result.replanned_at):
            self._earlier.clear()
        self._close_dialog()
        self._back.setVisible(bool(self._earlier))
        self._action.setEnabled(isinstance(shown, ScheduleView))
        self.setVisible(isinstance(shown, ScheduleView))

    def _show_day(self) -> None:
        """The map shows the roads that are closed on the chosen shift's day."""
        shown, chosen = self._session.presentation, self._session.row
        if isinstance(shown, ScheduleView) and chosen is not None:
            self._bench.stage.show_part(shown.scene, (shown.result.duties[chosen].day,))

    def _take_moment(self, moment: datetime) -> None:
        if self._dialog:
            self._dialog.set_moment(moment)

    def _ask(self, broken_truck: str = "") -> None:
        assert self._page
        gantt = self._page.gantt
        if self._dialog is None:
            self._dialog = ReplanDialog(self._bench, self._session, gantt.rows, self._seconds.value())
            self._dialog.set_moment(gantt.moment or self._dialog.moment)
            gantt.show_moment(self._dialog.moment)
            self._dialog.moment_changed.connect(gantt.show_moment)
            self._dialog.finished.connect(self._close_dialog)
            self._dialog.move(self._bench.run_panel.mapToGlobal(QPoint()))  # clear of the map and the chart
            self._dialog.confirmed.connect(self._replan)
        self._dialog.tick(broken_truck)
        self._dialog.show()
        self._dialog.activateWindow()

    def _close_dialog(self) -> None:
        if self._dialog:
            self._dialog.hide()
            self._dialog.deleteLater()
            self._dialog = None

    def _replan(self) -> None:
        dialog, session, stop = self._dialog, self._session, Event()
        shown, solved, project = session.presentation, session.solved, session.project
        assert dialog and shown
        at, broken, seconds = dialog.moment, dialog.broken, dialog.seconds.value()

        def work(watch: Watch) -> Presentation:
            again = replan(
                shown.result, project, at=at, broken=broken, seconds=seconds, stop=stop, watch=watch
            )
            return view_of(again, self._make_page, watch)

        def finish(view: Presentation) -> None:
            self._earlier.append((shown, solved))
            session.present(view, with_road_edits(solved, project))

        def fail(error: Exception) -> None:
            if self._dialog:
                self._dialog.show()
            self._bench.complain(error)

        self._bench.worker.start("run", _("Planning the rest again"), work, finish, fail, stop)


def what_a_fleet_needs(project: Project) -> str:
    steps = [_("A schedule needs trucks, and the project has none.")]
    if not project.names_of("garage"):
        steps.append(_("Press Garage above the map, and click where the trucks start their day."))
    steps.append(_("Open Fleet under the map and add a row for each truck, or let Fleet size propose them."))
    return " ".join(steps)
