"""The Help menu: the shortcuts, and About."""

from functools import partial

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from lpl_gui import __version__
from lpl_gui.error_log import log_path
from lpl_gui.folders import cache_folder, state_folder
from lpl_gui.i18n import _
from lpl_gui.window.import_parts import TextTable
from lpl_gui.window.widgets import button, column, label, row
from lpl_gui.window.workbench import Workbench


def install(bench: Workbench) -> None:
    """List it last, so that it finds the other features' shortcuts."""
    bench.add_action(
        "help", _("Shortcuts"), partial(_show_shortcuts, bench), icon_name="keyboard-outline", shortcut="F1"
    )
    bench.add_action("help", _("About LPL"), partial(_show_about, bench), icon_name="information-outline")
    for action in bench.toolbar.actions():
        if (keys := _keys(action.shortcut())) and action.isEnabled():
            action.setToolTip(f"{action.toolTip().rstrip('.')} ({keys})")


def _keys(shortcut: QKeySequence) -> str:
    return shortcut.toString(QKeySequence.SequenceFormat.NativeText)


def _show_shortcuts(bench: Workbench) -> None:
    rows = [
        (menu.title().replace("&", ""), action.text().rstrip("…"), _keys(action.shortcut()))
        for menu in bench.menus.values()
        for action in menu.actions()
        if not action.shortcut().isEmpty()
    ]
    keys = QKeySequence.StandardKey
    rows += [
        (_("On the map"), _("Move the map"), "← ↑ → ↓"),
        (_("In a table"), _("Copy"), _keys(QKeySequence(keys.Copy))),
        (_("In a table"), _("Paste"), _keys(QKeySequence(keys.Paste))),
        (_("In a table"), _("Clear cells, or remove whole rows"), _keys(QKeySequence(keys.Delete))),
        (_("Gantt chart"), _("Choose another shift"), "← ↑ → ↓"),
    ]
    table = TextTable()
    table.fill((_("Where"), _("Command"), _("Keys")), rows)
    table.horizontalHeader().setStretchLastSection(True)
    _open(bench, _("Shortcuts"), table).resize(560, 600)


def _show_about(bench: Workbench) -> None:
    def open_folder() -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(state_folder()))

    lines = (
        f"LPL {__version__}",
        _("Plan timber haulage by road and rail."),
        _("LPL is under the MIT licence. It uses Qt under the LGPL."),
        "",
        _("The log of errors: {path}").format(path=log_path()),
        _("Preferences and autosaved work: {path}").format(path=state_folder()),
        _("The cache, which may be deleted: {path}").format(path=cache_folder()),
    )
    text = label("\n".join(lines), wrap=False)
    text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    _open(bench, _("About LPL"), text, button(_("Open the log's folder"), "folder-open-outline", open_folder))


def _open(bench: Workbench, title: str, content: QWidget, *buttons: QWidget) -> QDialog:
    dialog, close = QDialog(bench), QPushButton(_("Close"), default=True)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    close.clicked.connect(dialog.accept)
    dialog.setLayout(column(content, row(*buttons, None, close), margin=12))
    close.setFocus()
    dialog.open()
    return dialog
