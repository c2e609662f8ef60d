"""Offering the stations and sawmills of an OpenStreetMap extract as sites."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QListWidget, QListWidgetItem

from lpl_gui.errors import InputError
from lpl_gui.files.layers import is_osm
from lpl_gui.i18n import _
from lpl_gui.jobs.projects import offered_sites
from lpl_gui.model.project import LayerSource
from lpl_gui.model.records import KIND_TITLES, Site
from lpl_gui.window import dialogs
from lpl_gui.window.widgets import button, column, label, row
from lpl_gui.window.workbench import Workbench

_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


def ask_for_sites(bench: Workbench) -> None:
    project = bench.session.project
    sources = (*project.roads, *project.rail, *project.backdrops)
    if not any(is_osm(source.path) for source in sources):
        raise InputError(_("The project has no OpenStreetMap extract. Add one with File › Add roads."))
    offer_sites(bench, sources, was_asked=True)


def offer_sites(bench: Workbench, sources: Sequence[LayerSource], *, was_asked: bool = False) -> None:
    project = bench.session.project

    def show(sites: list[Site]) -> None:
        if sites and (was_asked or QApplication.activeModalWidget()):
            SiteOffer(bench, sites).open()
        elif sites:  # it comes up by itself, so it must not take the keys from what the planner is doing
            offer = SiteOffer(bench, sites)
            offer.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
            offer.show()
            bench.activateWindow()
        elif was_asked:
            dialogs.show_error(bench, _("The extract has no stations or sawmills that the project lacks."))

    def fail(error: Exception) -> None:
        # Unasked, it would only repeat the refusal of the file itself.
        if was_asked or not isinstance(error, InputError):
            bench.complain(error)

    if any(is_osm(source.path) for source in sources):
        title = _("Looking for stations and sawmills")
        bench.worker.start("offer", title, lambda watch: offered_sites(project, sources, watch), show, fail)


class SiteOffer(QDialog):
    def __init__(self, bench: Workbench, sites: Sequence[Site]) -> None:
        super().__init__(bench)
        self._bench, self._sites = bench, sorted(sites, key=lambda site: (site.kind, site.name))
        self.setWindowTitle(_("Stations and sawmills"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.list = QListWidget()
        for site in self._sites:
            QListWidgetItem(f"{_(KIND_TITLES[site.kind])}: {site.name}", self.list)
        self.buttons = dialogs.Buttons(self, _("Add as sites"), _("Not now"))
        hint = _(
            "OpenStreetMap shows these stations and sawmills. Tick those that you work with. "
            "It does not say which stations load timber."
        )
        ticks = row(
            button(_("Tick all"), "checkbox-multiple-marked-outline", lambda: self._tick_all(ticked=True)),
            button(_("Untick all"), "checkbox-multiple-blank-outline", lambda: self._tick_all(ticked=False)),
            None,
            self.buttons,
        )
        self.setLayout(column(label(hint), self.list, ticks, margin=12))
        self.buttons.ok.setDefault(True)
        self.resize(480, 420)
        self.list.itemChanged.connect(lambda: self.buttons.ok.setEnabled(bool(self._ticked())))
        self._tick_all(ticked=True)
        self.accepted.connect(self._add)
        bench.session.opened.connect(self.reject)

    def _ticked(self) -> list[Site]:
        return [
            site for at, site in enumerate(self._sites) if self.list.item(at).checkState() == _TICKS[True]
        ]

    def _tick_all(self, *, ticked: bool) -> None:
        self.list.blockSignals(True)
        for at in range(self.list.count()):
            self.list.item(at).setCheckState(_TICKS[ticked])
        self.list.blockSignals(False)
        self.buttons.ok.setEnabled(ticked)

    def _add(self) -> None:
        self._bench.edit(
            _("Add sites"), lambda project: project.changed(sites=(*project.sites, *self._ticked()))
        )
