"""The task that colours the roads by their cheapest mill, their cost, or what rail saves."""

from typing import Any

from lpl_gui.i18n import _
from lpl_gui.jobs.catchments import find_catchments, wanted_assortments
from lpl_gui.jobs.export import report_of
from lpl_gui.model.catchments import COLOURING_TITLES
from lpl_gui.model.project import Project
from lpl_gui.reports.catchments import catchments_scene
from lpl_gui.window.options import Choice, Day, truck_option
from lpl_gui.window.presentation import Details, Presentation, details_of_route
from lpl_gui.window.run_panel import Task
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch


def install(bench: Workbench) -> None:
    colouring = Choice(_("Colour by"), lambda _project: {k: _(text) for k, text in COLOURING_TITLES.items()})
    mill = Choice(_("Mill"), lambda project: _any_or(_("The cheapest"), project.names_of("mill")))
    assortment = Choice(_("Assortment"), lambda project: _any_or(_("Any"), wanted_assortments(project)))
    assortment.box.setToolTip(_("Only the mills that want it count, and the truck carries its load."))

    def follow_colouring() -> None:
        mill.box.setEnabled(colouring.value() != "mill")
        if not mill.box.isEnabled():
            mill.choose(None)

    colouring.box.currentIndexChanged.connect(follow_colouring)
    options = {
        "colouring": colouring,
        "mill": mill,
        "assortment": assortment,
        "truck": truck_option(any_type=True),
        "day": Day(_("On a date"), optional=True, tip=_("With no date, every road is open.")),
    }
    hint = _("Colours every road by what a haul from it to a mill would cost.")
    bench.add_task(Task(_("Catchments"), hint, solve, options))


def solve(project: Project, watch: Watch, **search: Any) -> Presentation:
    found = find_catchments(project, watch=watch, **search)

    def details(row: int) -> Details:
        block = found.blocks[row]
        if block.route is None:
            return Details(block.block, _("No route leads to a mill. Run “One route” to see why."))
        return details_of_route(block.route, row, project.settings.currency)

    return Presentation(found, report_of(found, watch), catchments_scene(found), details, day=found.day)


def _any_or(title: str, names: list[str]) -> dict[str | None, str]:
    return {None: title, **{name: name for name in names}}
