"""The real window on a large network, worked by the mouse while the gaps in its event loop are recorded."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from benchmarks.large_files import forest_project
from benchmarks.processes import run_python
from benchmarks.timing import machine
from lpl_gui.window.app import build_window
from lpl_gui.window.file_actions import open_path
from lpl_gui.window.live_route import LiveRoute
from lpl_gui.window.results_panel import ResultsPanel
from lpl_gui.window.worker import favour_the_window

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
_MOUSE_EVERY_S = 1 / 60
_PATIENCE_S = 300


class Driver(QObject):
    """A timer that asks to run every 2 ms finds the gaps."""

    def __init__(self) -> None:
        super().__init__()
        self.bench = build_window()
        favour_the_window()
        self.bench.resize(1440, 900)
        self.bench.show()
        self.map, self.frames = self.bench.map, 0
        self.map.installEventFilter(self)
        self.bench.worker.failed.connect(lambda error: sys.exit(repr(error)))
        self._beats_s: list[float] = []
        self._heart = QTimer(self, interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._heart.timeout.connect(lambda: self._beats_s.append(time.perf_counter()))
        self._heart.start()
        self.settle()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        self.frames += event.type() == QEvent.Type.Paint
        return False

    def wait(self, done: Callable[[], bool]) -> float:
        """Runs the event loop, and gives the seconds that it took."""
        started = time.perf_counter()
        while not done():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if time.perf_counter() - started > _PATIENCE_S:
                sys.exit("The window did not get there.")
        return time.perf_counter() - started

    def pause(self, until_s: float) -> None:
        QApplication.processEvents()
        self.wait(lambda: time.perf_counter() >= until_s)

    def settle(self) -> float:
        return self.wait(lambda: self.bench.worker.is_idle and self.map.settled)

    @contextmanager
    def step(self, title: str) -> Iterator[list[str]]:
        figures: list[str] = []
        self._beats_s, cpu_s = [time.perf_counter()], time.process_time()
        yield figures
        beats_s = np.array([*self._beats_s, time.perf_counter()])
        whole = f"{np.ptp(beats_s):.2f} s, {time.process_time() - cpu_s:.2f} s of CPU"
        print(
            f"{title:26} longest gap {np.diff(beats_s).max():.3f} s;",
            "; ".join([whole, *figures]),
            flush=True,
        )

    def press(self, text: str) -> None:
        buttons = self.bench.findChildren(QAbstractButton)
        QTest.mouseClick(next(one for one in buttons if one.isVisible() and one.text() == text), LEFT)

    def pixel(self, name: str) -> QPoint:
        site = self.bench.session.project.site(name)
        return self.map.pixel_of(site.lon, site.lat)

    def gesture(self, move: Callable[[int], object], count: int) -> float:
        """Frames a second, while the mouse reports 60 times a second."""
        started, frames = time.perf_counter(), self.frames
        for number in range(1, count + 1):
            move(number)
            if number < count:
                self.pause(started + number * _MOUSE_EVERY_S)
        return (self.frames - frames) / (time.perf_counter() - started)

    def drag(self, start: QPoint, by: QPoint, count: int, button: Qt.MouseButton = LEFT) -> float:
        QTest.mousePress(self.map, button, PLAIN, start)
        rate = self.gesture(lambda number: QTest.mouseMove(self.map, start + by * (number / count)), count)
        QTest.mouseRelease(self.map, button, PLAIN, start + by)
        return rate

    def wheel(self, eighths: int) -> None:
        at, phase = QPointF(self.map.rect().center()), Qt.ScrollPhase.NoScrollPhase
        turn = QWheelEvent(at, at, QPoint(), QPoint(0, eighths), Qt.MouseButton.NoButton, PLAIN, phase, False)
        QApplication.sendEvent(self.map, turn)


def spread(seconds: list[float]) -> str:
    return f"median {median(seconds):.3f} s, worst {max(seconds):.3f} s"


def pan_and_zoom(driver: Driver, title: str) -> None:
    """From the whole network down to single roads, and back."""
    rates, sharp_s, middle = [], [], driver.map.rect().center()
    with driver.step(title) as figures:
        for way in (1, 1, 1, 1, -1, -1, -1, -1):
            rates.append(driver.drag(middle, QPoint(60, 30) * way, 24, Qt.MouseButton.MiddleButton))
            sharp_s.append(driver.settle())
            rates.append(driver.gesture(lambda _number, way=way: driver.wheel(15 * way), 24))  # type: ignore[misc]
            sharp_s.append(driver.settle())
        figures += [f"frames a second: least {min(rates):.0f}", f"sharp after: {spread(sharp_s)}"]


def solve_and_sort(driver: Driver) -> None:
    with driver.step("all routes") as figures:
        driver.bench.run_panel.chooser.setCurrentText("All routes")
        driver.press("Run")
        driver.settle()
        results = driver.bench.findChild(ResultsPanel)
        assert results
        assert results.main_view
        figures.append(f"{len(results.main_view.rows.sheet):,} rows")
    with driver.step("sort them"):
        header = results.main_view.horizontalHeader()
        for column in (1, 4, 4):
            QTest.mouseClick(
                header.viewport(), LEFT, PLAIN, QPoint(header.sectionViewportPosition(column) + 20, 8)
            )
            driver.pause(time.perf_counter() + 0.05)


def follow_the_cursor(driver: Driver) -> None:
    live, view = driver.bench.findChild(LiveRoute), driver.map
    assert live
    QTest.mouseClick(view, LEFT, PLAIN, driver.pixel(driver.bench.session.project.names_of("block")[0]))
    driver.settle()
    spots = [view.rect().center() + QPoint(4 * step - 200, 3 * step - 100) for step in range(60)]
    delays_s, found = [], 0
    with driver.step("route to the cursor") as figures:
        for spot in spots:
            started, before = time.perf_counter(), live.answered
            QTest.mouseMove(view, spot)
            driver.wait(lambda: live.answered != before or not driver.bench.worker.is_busy("live route"))  # noqa: B023
            view.repaint()
            if live.route:
                delays_s.append(time.perf_counter() - started)
                found += live.route.found
        rate = driver.gesture(lambda number: QTest.mouseMove(view, spots[-number]), len(spots))
        figures += [f"{found} routes, painted after: {spread(delays_s)}", f"frames a second: {rate:.0f}"]
    driver.settle()


def renewed_s(driver: Driver, edit: Callable[[], object]) -> float:
    """From the release of the button to the sharp picture of the new routes."""
    session = driver.bench.session
    before, started = session.presentation, time.perf_counter()
    edit()
    driver.wait(lambda: session.presentation is not before and not session.is_outdated)
    driver.settle()
    return time.perf_counter() - started


def drop_and_shut(driver: Driver, rounds: int) -> None:
    view, session, delays_s = driver.map, driver.bench.session, []
    driver.press("Whole map")  # the gestures may have left a site out of sight
    driver.settle()
    with driver.step("drop a site") as figures:
        for name in session.project.names_of("block")[:rounds]:
            start, end = driver.pixel(name), driver.pixel(name) + QPoint(12, 9)
            QTest.mousePress(view, LEFT, PLAIN, start)
            QTest.mouseMove(view, end)
            driver.settle()
            delays_s.append(renewed_s(driver, lambda: QTest.mouseRelease(view, LEFT, PLAIN, end)))  # noqa: B023
        figures.append(f"new routes after: {spread(delays_s)}")
    delays_s = []
    with driver.step("shut a road") as figures:
        for number in range(rounds):
            traces = view.scene.traces
            driver.press("Edit road")
            QTest.mouseClick(
                view, LEFT, PLAIN, view.pixel_of(*traces[number * len(traces) // rounds].lonlat[1])
            )
            driver.settle()
            delays_s.append(renewed_s(driver, lambda: driver.press("Shut")))
        figures.append(f"new routes after: {spread(delays_s)}")


def work(path: Path, title: str, rounds: int) -> None:
    """With no rounds, it only opens the project."""
    app = QApplication(sys.argv[:1])
    app.setStyle("Fusion")
    driver = Driver()
    try:
        with driver.step(title) as figures:
            started = time.perf_counter()
            open_path(driver.bench, path)
            driver.wait(lambda: driver.map.scene.roads is not None)
            driver.settle()
            figures.append(f"a drawn map after {time.perf_counter() - started:.2f} s")
            assert driver.map.scene.roads
            figures.append(
                f"{len(driver.map.scene.roads.closed):,} edges, {len(driver.map.scene.sites)} sites"
            )
        if rounds:
            pan_and_zoom(driver, "pan and zoom")
            solve_and_sort(driver)
            pan_and_zoom(driver, "pan and zoom, with routes")
            follow_the_cursor(driver)
            drop_and_shut(driver, rounds)
    finally:
        driver.bench.worker.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", nargs="?", type=Path, help="work this project, with the cache as it is")
    parser.add_argument("--title", default="open", help=argparse.SUPPRESS)
    for name, default in (("lines", 1_000_000), ("sites", 300), ("rounds", 3)):
        parser.add_argument(f"--{name}", type=int, default=default)
    asked = parser.parse_args()
    os.environ["LPL_LANGUAGE"] = "en"  # buttons are found by their texts
    if asked.project:
        work(asked.project, asked.title, asked.rounds)
        return
    print(machine(), flush=True)
    with tempfile.TemporaryDirectory(prefix="lpl-") as home:
        os.environ["LPL_HOME"] = home
        small = forest_project(Path(home, "small"), 20_000, 10)
        run_python("-m", "benchmarks.window", small, "--rounds", 1)  # so that no compiling is timed
        path = forest_project(Path(home, "large"), asked.lines, asked.sites)
        for title, rounds in (("first import", 0), ("open from the cache", asked.rounds)):
            command = "-m", "benchmarks.window", str(path), "--title", title, "--rounds", str(rounds)
            subprocess.run([sys.executable, *command], check=True)


if __name__ == "__main__":
    main()
