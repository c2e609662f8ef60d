"""The main window: an empty frame, which the modules listed in `features.py` fill."""

import re
import time
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QSize, QStandardPaths, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QMainWindow,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QWidget,
)

from lpl_gui.error_log import log_error
from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _
from lpl_gui.model.project import Project
from lpl_gui.window import dialogs
from lpl_gui.window.map_view import MapView
from lpl_gui.window.remedies import for_the_window
from lpl_gui.window.run_panel import RunPanel, Task
from lpl_gui.window.session import Session
from lpl_gui.window.stage import Stage
from lpl_gui.window.status_bar import StatusBar
from lpl_gui.window.tools import Tool, Toolbox
from lpl_gui.window.widgets import column, icon
from lpl_gui.window.worker import Worker
from solvers.watch import Watch

Menu = Literal["file", "edit", "view", "map", "run", "help"]
Shortcut = QKeySequence.StandardKey | str
_ROOMY_PANELS_SHARE = 0.56
_SAME_FAULT_QUIET_S = 5
_MENU_TITLES: dict[Menu, str] = {
    "file": N_("&File"),
    "edit": N_("&Edit"),
    "view": N_("&View"),
    "map": N_("&Map"),
    "run": N_("&Run"),
    "help": N_("&Help"),
}


class Workbench(QMainWindow):
    site_clicked = Signal(str)  # on the map, even if it was chosen already
    context_menu_opening = Signal(object, object)  # the map's QMenu, to add to, and the Pointer
    faulted = Signal()  # an unexpected error was met
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.worker = Worker(self)
        self.map = MapView()
        self.stage = Stage(self.map, self.session, self.worker)
        self.tools = Toolbox(self.map)
        self.run_panel = RunPanel(self.session, self.worker)
        self.status = StatusBar(self.worker)
        self.panels = QTabWidget(documentMode=True)
        self.side = column(self.run_panel, margin=8)  # the column beside the map
        self.menus = {key: self.menuBar().addMenu(_(title)) for key, title in _MENU_TITLES.items()}
        self.toolbar = self.addToolBar(_("Tools"))
        self.leave_checks: list[Callable[[], bool]] = []  # each may keep the open project from closing
        self._middle = _splitter(Qt.Orientation.Vertical, {self.map: 420, self.panels: 225}, stretching=0)
        self._usual_sizes_px: list[int] = []  # of the map and the panels, while the panels have more room
        self._pages = QStackedWidget()
        self._quiet_until_s: dict[str, float] = {}  # for each unexpected error that was shown
        self._lay_out()
        self.worker.failed.connect(self.complain)
        self.tools.taken.connect(lambda tool: self.say(tool.hint))
        self.session.opened.connect(self.tools.reset)
        self.session.changed.connect(lambda: self.say(self.tools.current.hint))
        self.session.changed.connect(self._show_title)
        self.session.saved.connect(self._show_title)
        self._show_title()

    def add_action(
        self,
        menu: Menu,
        title: str,
        on_trigger: Callable[[], object],
        *,
        icon_name: str = "",
        shortcut: Shortcut = "",
        on_toolbar: bool = False,
    ) -> QAction:
        """An InputError from `on_trigger` is shown to the planner."""
        action = QAction(title, self)
        action.setShortcut(QKeySequence(shortcut))
        if icon_name:
            action.setIcon(icon(icon_name))
        action.triggered.connect(lambda: self.attempt(on_trigger))
        self.menus[menu].addAction(action)
        self.menus[menu].setToolTipsVisible(True)
        self.menus[menu].menuAction().setVisible(True)
        if on_toolbar:
            self.toolbar.addAction(action)
        return action

    def add_tool(
        self, title: str, icon_name: str, tool: Tool, *, shortcut: Shortcut = "", on_toolbar: bool = True
    ) -> QAction:
        def take() -> None:
            self.tools.take(tool)

        action = self.add_action(
            "map", title, take, icon_name=icon_name, shortcut=shortcut, on_toolbar=on_toolbar
        )
        action.setToolTip(tool.hint)
        self.tools.add(tool, action)
        return action

    def add_panel(self, title: str, icon_name: str, panel: QWidget) -> None:
        """A tab under the map."""
        self.panels.addTab(panel, icon(icon_name), title)

    def add_task(self, task: Task) -> None:
        self.run_panel.add(task)

    @property
    def splitters(self) -> tuple[QSplitter, QSplitter]:
        return self._workspace, self._middle

    def show_page(self, page: QWidget | None) -> None:
        """Show a page in place of the map, the panels and their commands. None brings those back."""
        if page and self._pages.indexOf(page) < 0:
            self._pages.addWidget(page)
        self._pages.setCurrentWidget(page or self._workspace)
        self.toolbar.setVisible(page is None)
        for key in ("edit", "map", "run"):
            self.menus[key].menuAction().setEnabled(page is None)

    def give_panels_room(self, is_wanted: bool) -> None:
        """Give the panels more of the height than the map, or go back to how it was before."""
        sizes_px = self._middle.sizes()
        if is_wanted and not self._usual_sizes_px:
            panels_px = max(sizes_px[1], round(_ROOMY_PANELS_SHARE * sum(sizes_px)))
            self._middle.setSizes([sum(sizes_px) - panels_px, panels_px])
            self._usual_sizes_px = sizes_px
        elif not is_wanted and self._usual_sizes_px:
            self._middle.setSizes(self._usual_sizes_px)
            self._usual_sizes_px = []

    def edit(self, title: str, change: Callable[[Project], Project]) -> bool:
        """Change the project as one step to undo, or else say why not. True if it was accepted."""
        try:
            self.session.apply(title, change(self.session.project))
        except InputError as error:
            self.complain(error)
            return False
        return True

    def edit_slowly(
        self, title: str, change: Callable[[Project, Watch], tuple[Project, Sequence[object]]]
    ) -> None:
        """As `edit`, on a worker. `change` also gives notes on what it guessed."""
        project = self.session.project

        def finish(answer: tuple[Project, Sequence[object]]) -> None:
            if self.session.project is not project:  # keep what the planner did meanwhile
                self.edit_slowly(title, change)
                return
            self.session.apply(title, answer[0])
            self.stage.add_notes(answer[1])

        self.worker.start(f"edit {title}", title, lambda watch: change(project, watch), finish)

    def attempt(self, action: Callable[[], object]) -> None:
        self.finish_typing()
        try:
            action()
        except InputError as error:
            self.complain(error)

    def say(self, text: str) -> None:
        self.status.say(text)

    def complain(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            # Later, since a dialog that opens while a cell is being committed would commit it again.
            QTimer.singleShot(0, self, lambda: dialogs.show_error(self, for_the_window(str(error))))
        else:
            self._report_fault(error)

    def finish_typing(self) -> None:
        """A shortcut or a toolbar button takes no focus, so a half-typed cell would be left out."""
        editor = QApplication.focusWidget()
        if isinstance(editor, QLineEdit | QComboBox | QAbstractSpinBox):
            editor.clearFocus()

    def may_leave(self) -> bool:
        self.finish_typing()
        return all(check() for check in self.leave_checks)

    @property
    def folder(self) -> Path:
        """Where a file dialog starts."""
        if self.session.path:
            return self.session.path.parent
        documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
        return documents if documents.is_dir() else Path.home()

    def proposed_path(self, ending: str) -> Path:
        """A file named after the project, with no sign that Windows forbids."""
        return self.folder / re.sub(r'[<>:"/\\|?*]', "_", self.session.title + ending)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.may_leave())
        if event.isAccepted():
            self.closed.emit()
            self.hide()
            self.worker.close()

    def _report_fault(self, error: BaseException) -> None:
        """An error in painting comes again with each repaint, and its dialogs would bury the window."""
        details = "".join(traceback.format_exception(error))
        if time.monotonic() < self._quiet_until_s.get(details, 0):
            return
        self._quiet_until_s[details] = float("inf")
        message = _("LPL met an error that it did not expect. Your project is as it was.")
        message += f"\n\n{log_error(error)}"

        def show() -> None:
            self.faulted.emit()
            dialogs.show_error(self, message, details)
            self._quiet_until_s[details] = time.monotonic() + _SAME_FAULT_QUIET_S

        QTimer.singleShot(0, self, show)

    def _lay_out(self) -> None:
        for menu in self.menus.values():
            menu.menuAction().setVisible(False)
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(22, 22))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        self.toolbar.toggleViewAction().setVisible(False)
        self.setStatusBar(self.status)
        side = QWidget()
        side.setLayout(self.side)
        sizes_px = {side: 320, self._middle: 1040}
        self._workspace = _splitter(Qt.Orientation.Horizontal, sizes_px, stretching=1)
        self._pages.addWidget(self._workspace)
        self.setCentralWidget(self._pages)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.session.title.replace('[*]', '[*][*]')}[*] — LPL")
        self.setWindowModified(self.session.is_dirty)


def _splitter(way: Qt.Orientation, sizes_px: dict[QWidget, int], stretching: int) -> QSplitter:
    splitter = QSplitter(way, childrenCollapsible=False)
    for widget in sizes_px:
        splitter.addWidget(widget)
    splitter.setStretchFactor(stretching, 1)
    splitter.setSizes(list(sizes_px.values()))
    return splitter
