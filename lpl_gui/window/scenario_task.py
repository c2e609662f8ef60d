"""The task that compares two scenarios."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from lpl_gui.charts.change_scene import change_scene, change_traces
from lpl_gui.charts.scene import Scene
from lpl_gui.i18n import _
from lpl_gui.jobs.compare import compare_scenarios
from lpl_gui.jobs.export import report_of
from lpl_gui.model.comparisons import Comparison
from lpl_gui.model.project import Project
from lpl_gui.model.scenarios import scenario_names
from lpl_gui.model.sheets import Sheet
from lpl_gui.reports.comparison import change_sheet
from lpl_gui.window.options import Choice, Months, Option, Tick
from lpl_gui.window.presentation import Details, Page, Presentation
from lpl_gui.window.run_panel import Task
from lpl_gui.window.scenario_bar import ask_investment, investment_text
from lpl_gui.window.widgets import button
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch


class ScenarioChoice(Choice):
    def __init__(self, title: str) -> None:
        super().__init__(title, lambda project: {name: name for name in scenario_names(project)})


class ChangedScenario(ScenarioChoice):
    """It turns to the scenario that the planner works on, unless that is the one to measure from."""

    def __init__(self, title: str, base: ScenarioChoice) -> None:
        super().__init__(title)
        self._base = base
        self._seen: tuple[str, list[str]] | None = None

    def follow(self, project: Project) -> None:
        self._base.follow(project)
        super().follow(project)
        active, names = project.scenario_title, scenario_names(project)
        if (active, names) != self._seen:
            self._seen = active, names
            wanted = (active, self.value(), *names)
            self.choose(next((name for name in wanted if name != self._base.value()), active))


class Investment(Option):
    """Shows and edits the sum that is kept with the chosen scenario."""

    def __init__(self, bench: Workbench, scenario: ScenarioChoice) -> None:
        self._bench, self._scenario = bench, scenario
        self.button = button(
            "", "pencil-outline", lambda: bench.attempt(lambda: ask_investment(bench, scenario.value()))
        )
        self.button.setToolTip(_("What this scenario takes to build, for the years to pay it back."))
        super().__init__(_("Investment"), self.button)
        scenario.box.activated.connect(lambda: self.follow(bench.session.project))

    def value(self) -> None:
        """The job reads the sum from the project."""

    def follow(self, project: Project) -> None:
        self.button.setText(investment_text(self._bench, self._scenario.value()).replace("&", "&&"))


def install(bench: Workbench) -> None:
    first = ScenarioChoice(_("Against"))
    second = ChangedScenario(_("Compare"), first)
    options = {
        "second": second,
        "first": first,
        "investment": Investment(bench, second),
        "months": Months(optional=True),
        "backhauls": Tick(_("Backhauls"), _("Pair hauls into rounds, to drive less empty.")),
    }
    hint = _("Copy a scenario with + above, and change it.")
    bench.add_task(Task(_("Compare scenarios"), hint, solve, options))


def solve(
    project: Project,
    watch: Watch,
    *,
    first: str,
    second: str,
    months: tuple[str, str] | None,
    backhauls: bool,
    investment: float | None,
) -> Presentation:
    first_month, last_month = months or (None, None)
    comparison = compare_scenarios(
        project,
        first,
        second,
        first_month=first_month,
        last_month=last_month,
        backhauls=backhauls,
        investment=investment,
        watch=watch,
    )
    traces, key = change_scene(comparison)
    scene, details = Scene(traces=traces, key=key), partial(_details, comparison)
    report = report_of(comparison, watch)
    changes, totals, words, mills = report.sheets
    pages = [Page(words.title, partial(_sentences, words))]
    report = replace(report, sheets=[changes, totals, mills])
    return Presentation(comparison, report, scene, details, pages, shares_traces=True)


def _sentences(sheet: Sheet) -> QWidget:
    """A table would cut them short."""
    view = QPlainTextEdit(readOnly=True)
    view.setPlainText("\n".join(map(str, sheet.columns[0].cells)))
    return view


def _details(comparison: Comparison, row: int) -> Details:
    change = comparison.changes[row]
    title = f"{change.block} → {change.mill}, {change.assortment}"
    return Details(title, sheets=[change_sheet(comparison, change)], traces=change_traces(change, row))
