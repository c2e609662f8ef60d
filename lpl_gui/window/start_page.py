"""What the window shows while no project is open: New, Open, the demos and the recent projects."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QListWidget, QListWidgetItem, QMenu, QWidget

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.preferences import preference, set_preference
from lpl_gui.window import file_actions
from lpl_gui.window.widgets import column, icon, label, plain_tip, row
from lpl_gui.window.workbench import Workbench

_MOST_RECENT = 10
_COLUMN_PX = 420
_PATH = Qt.ItemDataRole.UserRole


def install(bench: Workbench) -> None:
    page = StartPage(bench)

    def close_project() -> None:
        if bench.may_leave():
            bench.session.open(Project())
            bench.show_page(page)

    def remember() -> None:
        if path := bench.session.path:
            _set_recent([path, *recent_projects()])

    action = bench.add_action("file", _("Close the project"), close_project, shortcut="Ctrl+W")
    action.setToolTip(_("Go to the start page, with the demos and the recent projects"))
    bench.session.opened.connect(remember)
    bench.session.saved.connect(remember)
    bench.session.changed.connect(lambda: bench.show_page(None))


def recent_projects() -> list[Path]:
    return [Path(name) for name in preference("recent", []) if isinstance(name, str)]


def _set_recent(paths: list[Path]) -> None:
    set_preference("recent", list(dict.fromkeys(map(str, paths)))[:_MOST_RECENT])


class StartPage(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.hide()
        self._bench = bench
        self.recent = QListWidget()
        self.recent.setSpacing(3)
        self.recent.setIconSize(QSize(24, 24))
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.recent.customContextMenuRequested.connect(self._show_menu)
        self.recent.itemClicked.connect(self._open)
        self.recent.itemActivated.connect(self._open)
        self._none = label(_("The projects that you save or open will be listed here."))
        heading = label("LPL", bold=True)
        font = heading.font()
        font.setPointSizeF(2.6 * font.pointSizeF())
        heading.setFont(font)
        ways = column(
            label(_("Your own work"), bold=True),
            self._link(
                _("New project"),
                _("Start on your roads: OpenStreetMap, Shapefile, GeoPackage, MapInfo or GeoJSON."),
                "file-plus-outline",
                partial(file_actions.ask_new, bench),
            ),
            self._link(
                _("Open a project"),
                _("A saved project, or an archive from a colleague."),
                "folder-open-outline",
                partial(file_actions.ask_open, bench),
            ),
            label(_("Demos, on invented data"), bold=True),
            self._link(
                _("A district"),
                _("A few blocks and mills. Press Run to plan their haulage."),
                "pine-tree",
                partial(file_actions.open_demo, bench),
            ),
            self._link(
                _("A whole year"),
                _("A large firm month by month, with the thaw, railways and a fleet."),
                "calendar-month-outline",
                partial(file_actions.open_demo, bench, 1),
            ),
            None,
        )
        ways.insertSpacing(3, 14)
        lately = column(label(_("Recent projects"), bold=True), self._none, self.recent, None)
        lately.setStretchFactor(self.recent, 100)
        sides = row(ways, lately)
        sides.setSpacing(16)
        sides.insertSpacing(1, 16)
        for widget in (self.recent, self._none):
            widget.setFixedWidth(_COLUMN_PX)
        middle = column(
            None,
            heading,
            label(_("Plan timber haulage by road and rail.")),
            sides,
            label(_("You can also drop a project, an archive or a road file anywhere on this window.")),
            None,
        )
        middle.insertSpacing(3, 20)
        middle.insertSpacing(5, 14)
        self.setLayout(row(None, middle, None, margin=16))

    def showEvent(self, event: QShowEvent) -> None:
        self._list_recent()
        self._bench.say("")

    def _link(self, title: str, about: str, icon_name: str, act: Callable[[], object]) -> QWidget:
        link = QCommandLinkButton(title, about)
        link.setIcon(icon(icon_name))
        link.setIconSize(QSize(26, 26))
        link.setFixedWidth(_COLUMN_PX)
        link.setFixedHeight(link.heightForWidth(_COLUMN_PX))
        link.clicked.connect(lambda: self._bench.attempt(act))
        return link

    def _list_recent(self) -> None:
        """The files are not looked for, since a network drive that is away would stall the window."""
        self.recent.clear()
        for path in recent_projects():
            item = QListWidgetItem(icon("file-outline"), f"{path.stem}\n{path.parent}", self.recent)
            item.setData(_PATH, str(path))
            item.setToolTip(plain_tip(str(path)))
        self.recent.setVisible(self.recent.count() > 0)
        self._none.setVisible(self.recent.count() == 0)

    def _open(self, item: QListWidgetItem) -> None:
        file_actions.open_path(self._bench, Path(item.data(_PATH)))

    def _show_menu(self) -> None:
        def forget() -> None:
            _set_recent([other for other in recent_projects() if other != path])
            self._list_recent()

        if item := self.recent.currentItem():
            path, menu = Path(item.data(_PATH)), QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction(_("Remove from this list"), forget)
            menu.popup(self.recent.viewport().mapToGlobal(self.recent.visualItemRect(item).center()))
