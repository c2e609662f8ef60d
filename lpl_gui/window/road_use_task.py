"""The task that shows the traffic on each road, and the roads that would be the worst to lose."""

from typing import Any

from lpl_gui.i18n import _
from lpl_gui.jobs.export import report_of
from lpl_gui.jobs.road_use import USUAL_REPLANS, find_road_use
from lpl_gui.model.project import Project
from lpl_gui.reports.road_use import hauls_sheet, loss_text, road_use_scene
from lpl_gui.window.options import Count, Months, Tick, truck_option
from lpl_gui.window.presentation import Details, Presentation
from lpl_gui.window.run_panel import Task
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch


def install(bench: Workbench) -> None:
    tip = _("The plan is made again without each of so many stretches, those that look the worst to lose.")
    replans = Count(_("Roads to try shut"), USUAL_REPLANS, 1000, tip)
    replans.box.setMinimum(0)
    options = {
        "months": Months(optional=True),
        "truck": truck_option(any_type=True),
        "backhauls": Tick(_("Backhauls"), _("Pair hauls into rounds, to drive less empty.")),
        "replans": replans,
    }
    hint = _("The wood and the trucks on each road under the plan, and the roads that are worst to lose.")
    bench.add_task(Task(_("Road use"), hint, solve, options))


def solve(project: Project, watch: Watch, *, months: tuple[str, str] | None, **rest: Any) -> Presentation:
    first, last = months or (None, None)
    use = find_road_use(project, first_month=first, last_month=last, watch=watch, **rest)
    scene = road_use_scene(use)

    def details(row: int) -> Details:
        stretch = use.stretches[row]
        title = _("Stretch {number}, near {site}").format(number=row + 1, site=stretch.near)
        text = loss_text(stretch, project.settings.currency)
        return Details(title, text, [hauls_sheet(stretch)], [scene.traces[row]])

    return Presentation(use, report_of(use, watch), scene, details)
