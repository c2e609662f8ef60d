"""A planner at the window. Each test also fails on a leaked thread, or on a dialog that it did not expect.

An error in a slot fails it too: pytest-qt sees to that.
"""

import gc
import threading

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QAbstractButton, QApplication

from lpl_gui.window import dialogs

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
PATIENCE_MS = 180_000  # the first search compiles its kernels


@pytest.fixture(autouse=True)
def no_leaked_threads():
    yield
    assert not [thread.name for thread in threading.enumerate() if thread.name.startswith("lpl-worker")]
    assert gc.isenabled()


class Planner:
    """Works the window with the mouse and the keys. Dialogs take their answers from `answers`, in turn."""

    def __init__(self, qtbot, bench):
        self.qtbot, self.bench, self.session = qtbot, bench, bench.session
        self.answers, self.errors = [], []

    @property
    def project(self):
        return self.session.project

    def wait(self):
        self.qtbot.waitUntil(lambda: self.bench.worker.is_idle, timeout=PATIENCE_MS)
        self.qtbot.wait(5)

    def error(self):
        """The one message that was shown."""
        self.wait()
        (message,) = self.errors
        self.errors.clear()
        return message

    def press(self, text, *answers):
        """Click the one button in sight that has this text."""
        self.answers += answers
        buttons = self.bench.findChildren(QAbstractButton)
        (button,) = [button for button in buttons if button.isVisible() and button.text() == text]
        self.qtbot.mouseClick(button, LEFT)
        self.wait()

    def menu(self, text, *answers):
        self.answers += answers
        menus = self.bench.menus.values()
        ((menu, action),) = [(m, action) for m in menus for action in m.actions() if action.text() == text]
        menu.popup(self.bench.pos())
        self.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        self.wait()
        self.activate()

    def activate(self):
        self.bench.activateWindow()
        self.qtbot.waitUntil(self.bench.isActiveWindow)

    def key(self, key, modifiers=PLAIN):
        self.qtbot.keyClick(QApplication.focusWidget() or self.bench, key, modifiers)
        self.wait()

    def ctrl(self, letter):
        self.key(letter, Qt.KeyboardModifier.ControlModifier)

    def type(self, text):
        """Type into whatever has the focus, and press Enter."""
        for letter in text:
            self.qtbot.keyClick(QApplication.focusWidget(), letter)
        self.key(Qt.Key.Key_Return)

    def pick(self, box, text):
        """Choose from a list with the arrow keys."""
        self.qtbot.keyClick(box, Qt.Key.Key_Home)
        for _step in range(box.findText(text)):
            self.qtbot.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText() == text

    def tab(self, title):
        panels = self.bench.panels
        (place,) = [at for at in range(panels.count()) if panels.tabText(at).startswith(title)]
        self.qtbot.mouseClick(panels.tabBar(), LEFT, pos=panels.tabBar().tabRect(place).center())
        return panels.currentWidget()

    def click_cell(self, table, row, title):
        model = table.model()
        titles = [model.headerData(at, Qt.Orientation.Horizontal) for at in range(model.columnCount())]
        index = model.index(row, [text.replace("\n", " ") for text in titles].index(title))
        table.scrollTo(index)
        self.qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())
        self.wait()
        return index

    def pixel(self, where):
        """Of a site's name, or of a longitude and latitude."""
        if isinstance(where, str):
            where = self.project.site(where).lon, self.project.site(where).lat
        point = self.bench.map.pixel_of(*where)
        return QPoint(round(point.x()), round(point.y()))

    def click_map(self, where):
        self.qtbot.mouseClick(self.bench.map, LEFT, pos=self.pixel(where))
        self.wait()

    def drag(self, where, by):
        view, start = self.bench.map, self.pixel(where)
        self.qtbot.mousePress(view, LEFT, pos=start)
        for share in (0.3, 0.6, 1):
            self.qtbot.mouseMove(view, start + by * share)
        self.qtbot.mouseRelease(view, LEFT, pos=start + by)
        self.wait()

    def run(self, task):
        self.pick(self.bench.run_panel.chooser, task)
        self.press("Run")
        return self.session.presentation


@pytest.fixture
def planner(qtbot, monkeypatch, no_leaked_threads):
    """At an empty window."""
    from lpl_gui.window.app import build_window

    bench = build_window()
    user = Planner(qtbot, bench)
    for name in dir(dialogs):
        if name.startswith("ask_"):
            monkeypatch.setattr(dialogs, name, lambda *_args, **_options: user.answers.pop(0))
    monkeypatch.setattr(dialogs, "show_error", lambda _parent, text, more="": user.errors.append(text + more))
    bench.resize(1366, 700)
    bench.show()
    user.activate()
    yield user
    bench.leave_checks.clear()
    bench.close()
    bench.deleteLater()
    qtbot.wait(1)
    assert (user.errors, user.answers) == ([], [])


@pytest.fixture
def demo(planner):
    """At the demo."""
    planner.menu("Open the demo")
    return planner
