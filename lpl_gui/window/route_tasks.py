"""The tasks that find routes: one, or all at once."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from lpl_gui.charts.scene import Scene, table_scene
from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.alternatives import route_alternatives
from lpl_gui.jobs.export import report_of
from lpl_gui.jobs.loading import joins_of
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.project import Project
from lpl_gui.model.routes import ALGORITHM_TITLES, Algorithm, RouteTable
from lpl_gui.reports.alternatives import terms_text
from lpl_gui.reports.routes import route_report
from lpl_gui.window.options import Choice, Day, Option, Tick, truck_option
from lpl_gui.window.presentation import Details, Presentation, details_of_route, with_alternatives
from lpl_gui.window.run_panel import Task
from lpl_gui.window.session import new_name_of
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch


def install(bench: Workbench) -> None:
    options = search_options()
    origin, destination = site_pair(bench)
    hint = _("The cheapest way between two sites. Click them on the map, or choose them here.")
    bench.add_task(
        Task(_("One route"), hint, one_route, {"origin": origin, "destination": destination, **options})
    )
    hint = _("The cheapest way from every site to every other.")
    bench.add_task(Task(_("All routes"), hint, routes, options))


def routes(
    project: Project,
    watch: Watch,
    *,
    pairs: list[tuple[str, str]] | None = None,
    algorithm: Algorithm,
    both_ways: bool,
    truck: str,
    day: date | None,
) -> Presentation:
    table = route_table(
        project, pairs, algorithm=algorithm, both_ways=both_ways, day=day, truck=truck, watch=watch
    )
    traces, key = table_scene(table)
    return Presentation(
        table,
        report_of(table, watch),
        Scene(traces=traces, key=key),
        partial(_details, table),
        day=day,
    )


def _details(table: RouteTable, row: int) -> Details:
    ways, currency = route_alternatives(table, row), table.project.settings.currency
    return with_alternatives(details_of_route(ways.chosen, row, currency), ways, terms_text(ways), currency)


def one_route(
    project: Project, watch: Watch, *, origin: str, destination: str, **search: Any
) -> Presentation:
    shown = routes(project, watch, pairs=[(origin, destination)], **search)
    own = route_report(shown.result, 0, joins_of(project, watch))
    report = replace(shown.report, title=f"{origin} → {destination}", figures=own.figures)
    return replace(shown, report=report, chosen_row=0)


def search_options() -> dict[str, Option]:
    algorithm = Choice(_("Algorithm"), lambda _project: {k: _(text) for k, text in ALGORITHM_TITLES.items()})
    both_ways = Tick(
        _("Search both ways"), _("The heuristic also searches backwards, and keeps the cheaper.")
    )
    algorithm.box.currentIndexChanged.connect(
        lambda: both_ways.box.setEnabled(algorithm.value() == "manhattan")
    )
    day = Day(_("On a date"), optional=True, tip=_("With no date, every road is open."))
    return {"algorithm": algorithm, "both_ways": both_ways, "truck": truck_option(), "day": day}


class SiteChoice(Choice):
    """A site, which stays chosen when it is renamed."""

    def __init__(self, title: str) -> None:
        super().__init__(title, lambda project: {site.name: site.name for site in project.sites})
        self.box.setPlaceholderText(_("Click a site"))
        self._project = Project()

    def value(self) -> str:
        if self.box.currentIndex() < 0:
            raise InputError(_("Choose two sites first: click them on the map, or take them from the lists."))
        return super().value()

    def follow(self, project: Project) -> None:
        name = new_name_of(self.box.currentText(), self._project, project)
        self._project = project
        super().follow(project)
        self.choose(name)


def site_pair(bench: Workbench) -> tuple[SiteChoice, SiteChoice]:
    """Two lists that clicks on the map fill in turn, while they are on show."""
    origin, destination = SiteChoice(_("From")), SiteChoice(_("To"))

    def pick(name: str) -> None:
        if not origin.box.isVisible():
            return
        if origin.box.currentIndex() < 0 or destination.box.currentIndex() >= 0:
            origin.choose(name)
            destination.choose(None)
            bench.say(_("From “{name}”. Now click the site to go to.").format(name=name))
        elif name != origin.value():
            destination.choose(name)
            bench.say(_("To “{name}”. Now press Run.").format(name=name))

    bench.site_clicked.connect(pick)
    return origin, destination
