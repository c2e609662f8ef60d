"""Starts the window."""

import sys
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication

from lpl_gui.window.features import FEATURES
from lpl_gui.window.file_actions import open_demo, open_path
from lpl_gui.window.widgets import icon
from lpl_gui.window.workbench import Workbench
from lpl_gui.window.worker import favour_the_window

_ROOMY = QSize(1440, 900)


def build_window() -> Workbench:
    bench = Workbench()
    for install in FEATURES:
        install(bench)
    return bench


def run(path: Path | None = None) -> int:
    """Open a project, or start one on a road file, or show the demo. Returns when the window closes."""
    app = QApplication.instance() or QApplication(sys.argv[:1])
    QApplication.setApplicationName("LPL")
    QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(icon("pine-tree", "#1b7a43"))
    bench = build_window()
    favour_the_window()
    room = bench.screen().availableSize()
    bench.resize(_ROOMY.boundedTo(room))
    if bench.size() == _ROOMY:
        bench.show()
    else:
        bench.showMaximized()
    if path:
        open_path(bench, path)
    else:
        open_demo(bench)
    usual_hook, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: bench.complain(error)
    try:
        return app.exec()
    finally:
        sys.excepthook = usual_hook
        bench.worker.close()
