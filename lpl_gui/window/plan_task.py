"""The task that plans which wood goes to which mill."""

from lpl_gui.charts.scene import Scene, plan_scene
from lpl_gui.i18n import _
from lpl_gui.jobs.export import report_of
from lpl_gui.jobs.plan import make_plan
from lpl_gui.model.project import Project
from lpl_gui.window.options import truck_option
from lpl_gui.window.presentation import Presentation, details_of_route
from lpl_gui.window.run_panel import Task
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch


def install(bench: Workbench) -> None:
    hint = _("Which block sends how much wood to which mill, at the least cost. It needs Supply and Demand.")
    bench.add_task(Task(_("Transport plan"), hint, solve, {"truck": truck_option()}))


def solve(project: Project, watch: Watch, *, truck: str) -> Presentation:
    plan = make_plan(project, truck=truck, watch=watch)
    traces, key = plan_scene(plan)
    return Presentation(
        plan,
        report_of(plan, watch),
        Scene(traces=traces, key=key),
        lambda row: details_of_route(plan.flows[row].route, row, project.settings.currency),
    )
