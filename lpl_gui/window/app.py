"""Starts the window."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from lpl_gui.jobs.warm_up import start_warming
from lpl_gui.window import language
from lpl_gui.window.autosave import Autosave
from lpl_gui.window.features import FEATURES
from lpl_gui.window.file_actions import open_demo, open_path
from lpl_gui.window.layout import show_as_last_time
from lpl_gui.window.start_page import StartPage, recent_projects
from lpl_gui.window.widgets import icon
from lpl_gui.window.workbench import Workbench
from lpl_gui.window.worker import favour_the_window


def build_window() -> Workbench:
    language.translate_qt()
    bench = Workbench()
    for install in FEATURES:
        install(bench)
    language.install(bench, build_window)
    return bench


def begin(bench: Workbench, path: Path | None = None) -> None:
    """Work that a crash left comes first. A planner with no project yet gets the demo."""
    autosave = bench.findChild(Autosave)
    if path or recent_projects():
        bench.show_page(bench.findChild(StartPage))
    show_as_last_time(bench)
    if autosave and autosave.offer_lost_work():
        return
    if path:
        open_path(bench, path)
    elif not recent_projects():
        open_demo(bench)


def run(path: Path | None = None) -> int:
    """Open a project, or start one on a road file, or show the demo. Returns when the window closes."""
    start_warming()
    app = QApplication.instance() or QApplication(sys.argv[:1])
    QApplication.setApplicationName("LPL")
    QApplication.setStyle("Fusion")
    QApplication.setWindowIcon(icon("pine-tree", "#1b7a43"))
    bench = build_window()
    favour_the_window()

    def window() -> Workbench:
        return (language.successors or [bench])[0]

    usual_hook, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: window().complain(error)
    try:
        begin(bench, path)
        return app.exec()
    finally:
        sys.excepthook = usual_hook
        window().worker.close()
