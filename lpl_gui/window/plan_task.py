"""The tasks that plan which wood goes to which mill, and how many trucks that takes."""

from functools import partial

from lpl_gui.i18n import _
from lpl_gui.jobs.fleet import size_fleet
from lpl_gui.jobs.fleet_rows import with_fleet
from lpl_gui.jobs.plan import make_plan
from lpl_gui.model.plans import FleetStudy
from lpl_gui.model.project import Project
from lpl_gui.reports.fleet import fleet_charts
from lpl_gui.window.chart_page import ChartPage
from lpl_gui.window.options import Months, Tick, truck_option
from lpl_gui.window.plan_view import view_of
from lpl_gui.window.presentation import Page, Presentation
from lpl_gui.window.run_panel import Task
from lpl_gui.window.widgets import button
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch


def install(bench: Workbench) -> None:
    hint = _("Which block sends how much wood to which mill, at the least cost. It needs Supply and Demand.")
    backhauls = Tick(_("Backhauls"), _("Pair hauls into rounds, to drive less empty."))
    options = {"months": Months(optional=True), "truck": truck_option(any_type=True), "backhauls": backhauls}
    bench.add_task(Task(_("Transport plan"), hint, solve, options))


def install_fleet(bench: Workbench) -> None:
    hint = _("The cheapest number of trucks of each type that carries the wood of these months.")
    hire = Tick(_("Hire trucks for peaks"), _("Trucks may also be hired by the day, for the peaks."))
    bench.add_task(Task(_("Fleet size"), hint, solve_fleet, {"months": Months(), "hire": hire}))

    def study() -> FleetStudy | None:
        shown = bench.session.presentation
        return shown.result if shown and isinstance(shown.result, FleetStudy) else None

    def adopt() -> None:
        if (found := study()) and bench.edit(_("Use the fleet found"), partial(with_fleet, study=found)):
            said = _("The Fleet table now holds these trucks, and their hours limit plans by months.")
            if found.best.hire_cost:
                said += " " + _("Hired trucks are not in it, so a plan may fall short.")
            bench.say(said)

    use = button(_("Put these trucks into Fleet"), "truck-check", adopt)
    use.setToolTip(_("Replaces the rows of the Fleet table. Undo brings them back."))
    bench.side.addWidget(use)
    use.hide()
    bench.session.presented.connect(lambda: use.setVisible(study() is not None))


def solve(
    project: Project, watch: Watch, *, months: tuple[str, str] | None, truck: str | None, backhauls: bool
) -> Presentation:
    first, last = months or (None, None)
    plan = make_plan(
        project, first_month=first, last_month=last, backhauls=backhauls, truck=truck, watch=watch
    )
    return view_of(plan, watch)


def solve_fleet(project: Project, watch: Watch, *, months: tuple[str, str], hire: bool) -> Presentation:
    study = size_fleet(project, first_month=months[0], last_month=months[1], hire=hire, watch=watch)
    return view_of(study, watch, [Page(_("Fleet charts"), partial(ChartPage, fleet_charts(study)))])
