"""Above the Run panel: the scenario that every panel and tool works on."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QMenu, QToolButton, QWidget

from lpl_gui.files.numbers import number_of
from lpl_gui.i18n import _
from lpl_gui.model import scenarios
from lpl_gui.model.editing import unused_name
from lpl_gui.reports.numbers import shown
from lpl_gui.window import dialogs
from lpl_gui.window.widgets import icon, label, row
from lpl_gui.window.workbench import Workbench


def install(bench: Workbench) -> None:
    bench.side.insertWidget(0, ScenarioBar(bench))


class ScenarioBar(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench, self._session = bench, bench.session
        self.chooser = QComboBox(maxVisibleItems=20, minimumContentsLength=8)
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.setToolTip(_("The map, the tables and the settings belong to this scenario."))
        bench.menus["edit"].addSeparator()
        copy = bench.add_action("edit", _("Copy the scenario…"), self._copy, icon_name="plus")
        copy.setToolTip(_("Copy this scenario, to try a change and compare the two"))
        rename = bench.add_action("edit", _("Rename the scenario…"), self._rename)
        invest = bench.add_action(
            "edit",
            _("The scenario's investment…"),
            lambda: ask_investment(bench, bench.session.project.scenario_title),
        )
        self._delete = bench.add_action("edit", _("Delete the scenario"), self._remove)
        self.copy_button, self.more_button, menu = QToolButton(), QToolButton(), QMenu(self)
        self.copy_button.setDefaultAction(copy)
        menu.addActions([copy, rename, invest, self._delete])
        self.more_button.setIcon(icon("dots-horizontal"))
        self.more_button.setToolTip(_("Rename or delete this scenario, or give its investment"))
        self.more_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more_button.setMenu(menu)
        title = label(_("Scenario"), bold=True, wrap=False)
        layout = row(title, self.chooser, self.copy_button, self.more_button)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.chooser.textActivated.connect(self._switch)
        self._session.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        project = self._session.project
        names = scenarios.scenario_names(project)
        if names != [self.chooser.itemText(place) for place in range(self.chooser.count())]:
            self.chooser.clear()
            self.chooser.addItems(names)
        self.chooser.setCurrentIndex(names.index(project.scenario_title))
        self._delete.setEnabled(bool(project.other_cases))

    def _switch(self, name: str) -> None:
        self._bench.edit(_("Switch the scenario"), partial(scenarios.in_scenario, name=name))

    def _copy(self) -> None:
        bench, title = self._bench, _("Copy the scenario")
        proposal = unused_name(_("Scenario"), scenarios.scenario_names(self._session.project))
        name = dialogs.ask_text(bench, title, _("A name for the copy, such as “Bridge shut”:"), proposal)
        if name is not None and bench.edit(title, partial(scenarios.copy_scenario, new_name=name)):
            bench.say(_("Change the roads, sites or settings of this copy, then run Compare scenarios."))

    def _rename(self) -> None:
        title = _("Rename the scenario")
        name = dialogs.ask_text(self._bench, title, _("Name"), self._session.project.scenario_title)
        if name is not None:
            self._bench.edit(title, partial(scenarios.rename_scenario, new_name=name))

    def _remove(self) -> None:
        name = self._session.project.scenario_title
        if self._bench.edit(_("Delete the scenario"), scenarios.delete_scenario):
            self._bench.say(_("The scenario “{name}” is deleted. Undo brings it back.").format(name=name))


def ask_investment(bench: Workbench, name: str) -> None:
    case, title = scenarios.in_scenario(bench.session.project, name), _("Investment")
    # The scenario's name is left out, since this dialog would read it as markup.
    text = dialogs.ask_text(
        bench, title, _("What this scenario takes to build:"), f"{case.investment:.2f}".removesuffix(".00")
    )
    if text is not None:
        investment = number_of(text.strip() or "0")
        bench.edit(title, partial(scenarios.set_investment, name=name, investment=investment))


def investment_text(bench: Workbench, name: str) -> str:
    case = scenarios.in_scenario(bench.session.project, name)
    return f"{shown(case.investment)} {case.settings.currency}" if case.investment else _("Not given")
