"""Makes the pictures in docs/images by following the tutorial in the real window, with mouse and keys.

python -m scripts.screenshots        (where there is no screen, put `xvfb-run -a` before it)
"""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import ImageQt
from PIL.Image import Quantize
from PySide6.QtCore import QDate, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from lpl_gui.i18n import _, set_language
from lpl_gui.window.app import build_window
from lpl_gui.window.file_actions import open_demo
from lpl_gui.window.options import Count, Day
from lpl_gui.window.results_panel import ResultsPanel
from lpl_gui.window.site_search import SiteSearch

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
NEW_BLOCK = (32.35, 62.8)
NEW_SUPPLY = "Block 1\tpine sawlogs\t400\n"
SHUT_ROAD = (33.4697, 62.58)
FIRST_DAY = QDate(2027, 2, 1)
_PATIENCE_S = 180  # the first search compiles its kernels
_LEFT = Qt.MouseButton.LeftButton


class Reader:
    """Does what the tutorial says, on the demo."""

    def __init__(self, language: str) -> None:
        set_language(language)
        self.bench = build_window()
        self.bench.leave_checks.clear()
        self.bench.resize(1366, 720)
        self.bench.show()
        open_demo(self.bench)
        self.wait()

    def wait(self) -> None:
        deadline_s = time.monotonic() + _PATIENCE_S
        QTest.qWait(50)
        while not (self.bench.worker.is_idle and self.bench.map.settled):
            if time.monotonic() > deadline_s:
                sys.exit("The window did not come to rest.")
            QApplication.processEvents()
            time.sleep(0.01)  # unlike qWait, this lets the workers run

    def press(self, text: str) -> None:
        buttons = self.bench.findChildren(QAbstractButton)
        (button,) = [one for one in buttons if one.isVisible() and one.text().rstrip("…") == text]
        QTest.mouseClick(button, _LEFT)
        self.wait()

    def answer(self, text: str) -> None:
        """Type this into the next dialog."""

        def type_in() -> None:
            dialog = QApplication.activeModalWidget()
            assert dialog is not None
            QTest.keyClicks(dialog.focusWidget(), text)
            QTest.keyClick(dialog, Qt.Key.Key_Return)

        QTimer.singleShot(300, type_in)

    def click_map(self, lon: float, lat: float) -> None:
        QTest.mouseClick(self.bench.map, _LEFT, pos=self.bench.map.pixel_of(lon, lat))
        self.wait()

    def find(self, site: str) -> None:
        search = self.bench.findChild(SiteSearch)
        assert search is not None
        QTest.keyClicks(search, site)
        QTest.keyClick(search, Qt.Key.Key_Return)
        self.wait()
        search.clear()

    def open_tab(self, title: str) -> None:
        tabs = self.bench.panels.tabBar()
        place = [tabs.tabText(at) for at in range(tabs.count())].index(title)
        QTest.mouseClick(tabs, _LEFT, pos=tabs.tabRect(place).center())

    def click_result(self, row: int) -> None:
        results = self.bench.findChild(ResultsPanel)
        assert results is not None
        table = results.main_view
        assert table is not None
        QTest.mouseClick(table.viewport(), _LEFT, pos=table.visualRect(table.rows.index(row, 0)).center())
        self.wait()

    def choose(self, task: str) -> None:
        self.bench.run_panel.chooser.setCurrentText(task)

    def photograph(self, name: str) -> None:
        """With 256 colours, a file is a third of the size."""
        self.wait()
        picture = ImageQt.fromqpixmap(self.bench.grab()).convert("RGB")
        picture.quantize(256, Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)
        shown = self.bench.session.presentation
        print(
            name,
            *(f"{one.title}: {one.text}" for one in (shown.report.figures[:4] if shown else ())),
            sep="; ",
        )


def tutorial(reader: Reader) -> None:
    reader.press("Run")
    reader.photograph("plan")

    reader.press("Block")
    reader.click_map(*NEW_BLOCK)
    reader.press("Select")
    reader.open_tab("Supply")
    QApplication.clipboard().setText(NEW_SUPPLY)
    reader.press("Paste rows")
    reader.press("Run")
    reader.click_result(0)
    reader.photograph("new-block")

    reader.answer("Road shut")
    reader.press("Copy the scenario")
    reader.find("Jelmakoski")
    reader.press("Edit road")
    reader.click_map(*SHUT_ROAD)
    reader.photograph("shut")
    reader.press("Shut")
    reader.press("Select")
    reader.press("Whole map")
    reader.choose("Compare scenarios")
    reader.press("Run")
    reader.photograph("compare")

    reader.choose("Truck schedule")
    first_day, seconds = (reader.bench.run_panel.task.options[key] for key in ("first_day", "seconds"))
    assert isinstance(first_day, Day)
    assert isinstance(seconds, Count)
    first_day.editor.setDate(FIRST_DAY)
    seconds.box.setValue(10)
    reader.press("Run")
    reader.photograph("schedule")


def quick_start(reader: Reader) -> None:
    reader.press(_("Run"))
    reader.photograph("plan-ru")


def main() -> None:
    app = QApplication([])
    app.setStyle("Fusion")
    walks: dict[str, Callable[[Reader], None]] = {"en": tutorial, "ru": quick_start}
    with TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["LPL_HOME"] = home  # neither use nor change the user's own preferences
        for language, walk in walks.items():
            reader = Reader(language)
            walk(reader)
            reader.bench.close()


if __name__ == "__main__":
    main()
