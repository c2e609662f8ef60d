"""Zooming by button, and a map that follows the system's light or dark look."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeySequence, QPalette

from lpl_gui.i18n import _
from lpl_gui.window.map_view import MapView
from lpl_gui.window.workbench import Workbench

_ZOOM_STEP = 1.6


def install(bench: Workbench) -> None:
    view, keys = bench.map, QKeySequence.StandardKey
    for title, act, icon_name, shortcut in (
        (_("Zoom in"), lambda: view.zoom(_ZOOM_STEP), "magnify-plus-outline", keys.ZoomIn),
        (_("Zoom out"), lambda: view.zoom(1 / _ZOOM_STEP), "magnify-minus-outline", keys.ZoomOut),
        (_("Whole map"), view.fit, "fit-to-screen-outline", "Ctrl+0"),
    ):
        bench.add_action("map", title, act, icon_name=icon_name, shortcut=shortcut, on_toolbar=True)
    bench.installEventFilter(_ThemeFollower(view))


class _ThemeFollower(QObject):
    def __init__(self, view: MapView) -> None:
        super().__init__(view)
        self._view = view
        self._follow()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange:
            self._follow()
        return False

    def _follow(self) -> None:
        self._view.set_dark(self._view.window().palette().color(QPalette.ColorRole.Window).lightness() < 128)
