"""A tool says what the mouse does on the map. One is in hand at a time."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup

from lpl_gui.window.map_view import MapView, Pointer


class Tool:
    """Override what the tool needs, and hand it to `Workbench.add_tool`."""

    hint = ""  # for the status line and the tooltip
    cursor = Qt.CursorShape.CrossCursor
    drags_sites = False
    shows_live_route = False

    def clicked(self, pointer: Pointer) -> None:
        pass

    def double_clicked(self, pointer: Pointer) -> None:
        pass

    def hovered(self, pointer: Pointer) -> None:
        pass

    def put_down(self) -> None:
        """Forget a gesture that is half done."""


class Toolbox(QObject):
    """The first tool that is added is the one to which the window goes back."""

    taken = Signal(object)

    def __init__(self, view: MapView) -> None:
        super().__init__(view)
        self.current = Tool()
        self._view = view
        self._actions: dict[Tool, QAction] = {}
        self._group = QActionGroup(self)
        view.clicked.connect(lambda pointer: self.current.clicked(pointer))
        view.double_clicked.connect(lambda pointer: self.current.double_clicked(pointer))
        view.hovered.connect(lambda pointer: self.current.hovered(pointer))

    def add(self, tool: Tool, action: QAction) -> None:
        action.setCheckable(True)
        self._actions[tool] = self._group.addAction(action)
        if len(self._actions) == 1:
            self.take(tool)

    def take(self, tool: Tool) -> None:
        self.current.put_down()
        self.current = tool
        self._actions[tool].setChecked(True)
        self._view.sites_draggable = tool.drags_sites
        self._view.setCursor(tool.cursor)
        self.taken.emit(tool)

    def reset(self) -> None:
        if self._actions and self.current is not (first := next(iter(self._actions))):
            self.take(first)
