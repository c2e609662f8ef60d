"""Adding, changing, finding and removing the map layers of a project."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QTableWidget

from lpl_gui.errors import LayerError, SeveralLayers, UnknownCrs
from lpl_gui.files.layers import LAYER_SUFFIXES, is_osm, read_backdrop
from lpl_gui.i18n import N_, _
from lpl_gui.jobs.layers import PURPOSES, Role, is_missing, with_class_values, with_layers, without_layer
from lpl_gui.jobs.projects import layer_source, relocate_layer
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.window import dialogs
from lpl_gui.window.import_dialog import Answer, ask_how_to_read
from lpl_gui.window.import_parts import TextTable
from lpl_gui.window.site_offer import offer_sites
from lpl_gui.window.widgets import button, column, row
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch

# For each role: its name, the command that adds one, and its icon.
_ROLES: dict[Role, tuple[str, str, str]] = {
    "roads": (N_("Roads"), N_("Add roads…"), "road-variant"),
    "rail": (N_("Railway"), N_("Add a railway…"), "train"),
    "backdrops": (N_("Backdrop"), N_("Add a backdrop…"), "map-outline"),
}


def add_actions(bench: Workbench) -> None:
    bench.add_action("file", _("Layers…"), lambda: LayersDialog(bench).open(), icon_name="layers-outline")
    for role, (_name, title, _icon) in _ROLES.items():
        bench.add_action("file", _(title), partial(ask_layers, bench, role))
    bench.stage.layer_unclear.connect(partial(_ask_about, bench))


def layer_kinds() -> dialogs.FileKinds:
    return {_("Maps"): sorted(LAYER_SUFFIXES)}


def ask_layers(bench: Workbench, role: Role) -> None:
    title = _(_ROLES[role][1]).rstrip("…")
    if paths := dialogs.ask_files(bench, title, bench.folder, layer_kinds()):
        add_layers(bench, role, paths)


def add_layers(bench: Workbench, role: Role, paths: Sequence[Path]) -> None:
    _add_in_turn(bench, role, _(_ROLES[role][1]).rstrip("…"), [layer_source(path) for path in paths], [], {})


def change_layer(bench: Workbench, role: Role, source: LayerSource) -> None:
    def apply(answer: Answer) -> None:
        _apply(bench, role, _("Change a layer"), [answer.source], answer.classes, source)

    if is_missing(source):
        find_layer(bench, source)
    elif role == "backdrops" and is_osm(source.path):
        bench.say(_("An OpenStreetMap backdrop has nothing to set."))
    else:
        ask_how_to_read(bench, bench.session.project, source, PURPOSES[role], apply)


def find_layer(bench: Workbench, source: LayerSource) -> bool:
    title = _("Where is {file}?").format(file=source.path.name)
    path = dialogs.ask_file(bench, title, bench.folder, layer_kinds())
    return path is not None and bench.edit(
        _("Find a layer"), lambda project: relocate_layer(project, source.path, path)
    )


def ask_for_moved_layers(bench: Workbench) -> None:
    """A lost backdrop changes no answer, so it is only noted."""
    while source := next(
        filter(is_missing, (*bench.session.project.roads, *bench.session.project.rail)), None
    ):
        question = _(
            "The layer “{file}” is no longer at {path}. Your tables and settings are safe, "
            "but routes need the layer. Where is it now?"
        ).format(file=source.path.name, path=source.path)
        if not (dialogs.ask_choice(bench, question, {"find": _("Find it…")}) and find_layer(bench, source)):
            return


def _ask_about(bench: Workbench, error: LayerError) -> None:
    for role in _ROLES:
        for source in getattr(bench.session.project, role):
            if source.path == error.path:
                change_layer(bench, role, source)
                return
    bench.complain(error)


def _add_in_turn(
    bench: Workbench,
    role: Role,
    title: str,
    waiting: Sequence[LayerSource],
    settled: Sequence[LayerSource],
    classes: dict[str, str],
) -> None:
    """Ask about each file that needs it, and then add them all as one step to undo."""
    if not waiting:
        _apply(bench, role, title, settled, classes)
        return
    source = waiting[0]

    def go_on(source: LayerSource, more: dict[str, str]) -> None:
        _add_in_turn(bench, role, title, waiting[1:], [*settled, source], classes | more)

    def ask() -> None:
        project = bench.session.project
        ask_how_to_read(bench, project, source, PURPOSES[role], lambda got: go_on(got.source, got.classes))

    def fail(error: Exception) -> None:
        ask() if isinstance(error, UnknownCrs | SeveralLayers) else bench.complain(error)

    if is_osm(source.path):
        go_on(source, {})
    elif role == "backdrops":
        bench.worker.start(
            "preview", title, partial(read_backdrop, source), lambda _it: go_on(source, {}), fail
        )
    else:
        ask()


def _apply(
    bench: Workbench,
    role: Role,
    title: str,
    sources: Sequence[LayerSource],
    classes: dict[str, str],
    old: LayerSource | None = None,
) -> None:
    def change(project: Project, watch: Watch) -> tuple[Project, Sequence[object]]:
        project = project.changed(settings=with_class_values(project.settings, classes))
        return with_layers(project, role, sources, watch, old), ()

    bench.edit_slowly(title, change)
    if old is None and role != "backdrops":
        offer_sites(bench, sources)


class LayersDialog(QDialog):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._bench = bench
        self._layers: list[tuple[Role, LayerSource]] = []
        self.setWindowTitle(_("Layers"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.table = TextTable()
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.doubleClicked.connect(self._change)
        adders = [
            button(_(title), icon_name, partial(ask_layers, bench, role))
            for role, (_name, title, icon_name) in _ROLES.items()
        ]
        self.change = button(_("Change…"), "pencil-outline", self._change)
        self.remove = button(_("Remove"), "minus", self._remove)
        close = QPushButton(_("Close"), default=True)
        close.clicked.connect(self.accept)
        self.setLayout(row(self.table, column(*adders, self.change, self.remove, None, close), margin=12))
        self.resize(820, 300)
        bench.session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project, chosen = self._bench.session.project, self.table.currentRow()
        self._layers = [(role, source) for role in _ROLES for source in getattr(project, role)]
        rows = [
            (
                _(_ROLES[role][0]),
                " › ".join(filter(None, (source.path.name, source.layer))),
                _("Not found. Press Change to find it.") if is_missing(source) else str(source.path.parent),
            )
            for role, source in self._layers
        ]
        self.table.fill((_("Used as"), _("File"), _("Folder")), rows)
        self.table.selectRow(min(max(chosen, 0), len(rows) - 1))
        for control in (self.change, self.remove):
            control.setEnabled(bool(rows))

    def _change(self) -> None:
        change_layer(self._bench, *self._layers[self.table.currentRow()])

    def _remove(self) -> None:
        role, source = self._layers[self.table.currentRow()]
        self._bench.edit(_("Remove a layer"), lambda project: without_layer(project, role, source))
