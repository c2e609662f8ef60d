"""Files dropped on the window are opened or imported, each as its kind asks."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QDropEvent

from lpl_gui.errors import InputError
from lpl_gui.files.archive import is_packed_project
from lpl_gui.files.layers import LAYER_SUFFIXES
from lpl_gui.files.tables import TABLE_SUFFIXES
from lpl_gui.i18n import _
from lpl_gui.jobs.dropped import import_tables, tables_in
from lpl_gui.jobs.layers import PURPOSES
from lpl_gui.jobs.projects import import_settings
from lpl_gui.model.project import TABLE_TITLES, TableName
from lpl_gui.window import dialogs, file_actions, layer_actions
from lpl_gui.window.record_panels import RecordPanel, ask_to_append
from lpl_gui.window.workbench import Workbench


def install(bench: Workbench) -> None:
    bench.setAcceptDrops(True)
    bench.installEventFilter(_Catcher(bench))


class _Catcher(QObject):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._bench = bench

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        if paths := [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]:
            event.setDropAction(Qt.DropAction.CopyAction)  # after a move, the file would be deleted
            event.accept()
            if event.type() == QEvent.Type.Drop:  # later, or a question would freeze the file manager
                QTimer.singleShot(0, self, lambda: self._bench.attempt(partial(_take, self._bench, paths)))
        return bool(paths)


def _take(bench: Workbench, paths: Sequence[Path]) -> None:
    """One kind of file is taken at a time. The rest are named, but for a layer's own companions."""

    def ending_in(*endings: str) -> list[Path]:
        return [path for path in paths if path.name.lower().endswith(endings)]

    if taken := [*ending_in(".lpl"), *filter(is_packed_project, paths)][:1]:
        if bench.may_leave():
            file_actions.open_path(bench, taken[0])
    elif taken := ending_in(*LAYER_SUFFIXES):
        _take_layers(bench, taken)
    elif not (taken := ending_in(*TABLE_SUFFIXES) or ending_in(".toml")[:1]):
        message = _("{file}: LPL does not read this kind of file. Drop a project, a map layer or a table.")
        raise InputError(message.format(file=paths[0].name))
    elif not bench.session.project.roads:
        raise InputError(_("There is no map yet. Press New and choose a road file."))
    elif taken[0].suffix.lower() == ".toml":
        path = taken[0]
        bench.edit_slowly(_("Import settings"), lambda project, watch: import_settings(project, path, watch))
    else:
        bench.worker.start(
            "drop",
            _("Import a table"),
            lambda _watch: {path: tables_in(path) for path in taken},
            partial(_take_tables, bench),
        )
    readable = ending_in(".lpl", ".toml", *LAYER_SUFFIXES, *TABLE_SUFFIXES)
    if left := [path.name for path in readable if path not in taken]:
        message = _("LPL takes one kind of file at a time. Drop these again afterwards: {names}")
        raise InputError(message.format(names=", ".join(left)))


def _take_layers(bench: Workbench, paths: list[Path]) -> None:
    uses = {"roads": _("Roads"), "rail": _("Railway"), "backdrops": _("Backdrop")}
    uses |= {"sites": _("Sites")} if len(paths) == 1 else {}
    question = _("Add {names} to this project as what? Or start a new project?")
    use: str | None = "new"
    if bench.session.project.roads:
        names = ", ".join(path.name for path in paths)
        use = dialogs.ask_choice(bench, question.format(names=names), {**uses, "new": _("New project")})
    if use == "new" and bench.may_leave():
        file_actions.start_on(bench, paths)
    elif use == "sites":
        _panel_of(bench, "sites").import_file(paths[0])
    for role in PURPOSES:
        if role == use:
            layer_actions.add_layers(bench, role, paths)


def _take_tables(bench: Workbench, found: dict[Path, list[TableName]]) -> None:
    files: list[tuple[TableName, Path]] = []
    for path, tables in found.items():
        if not tables:
            question = _("Which table is in {file}?").format(file=path.name)
            answer = dialogs.ask_choice(bench, question, {key: _(text) for key, text in TABLE_TITLES.items()})
            if not (tables := [table for table in TABLE_TITLES if table == answer]):
                return
        files += [(table, path) for table in tables]
    if (append := ask_to_append(bench, [table for table, _path in files])) is not None:
        bench.panels.setCurrentWidget(_panel_of(bench, files[0][0]))
        bench.edit_slowly(
            _("Import a table"), lambda project, watch: import_tables(project, files, watch, append=append)
        )


def _panel_of(bench: Workbench, table: TableName) -> RecordPanel:
    return next(panel for panel in bench.findChildren(RecordPanel) if panel.table == table)
