"""Zooming by button."""

from PySide6.QtGui import QKeySequence

from lpl_gui.i18n import _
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
