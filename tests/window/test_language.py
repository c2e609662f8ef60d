import gc

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QMenu

from lpl_gui.i18n import language, set_language
from lpl_gui.preferences import preference
from lpl_gui.window import language as menu_module
from lpl_gui.window.app import build_window


@pytest.fixture
def user(planner, tmp_path, monkeypatch):
    """At the demo, in a window of their own, since a change of language deletes it."""
    monkeypatch.setenv("LPL_HOME", str(tmp_path))
    planner.bench.close()
    own = type(planner)(planner.qtbot, build_window())
    own.answers = planner.answers
    own.bench.resize(1366, 700)
    own.bench.show()
    own.menu("Open the demo")
    yield own
    own.bench.leave_checks.clear()
    own.bench.close()
    own.bench.deleteLater()
    menu_module.successors.clear()
    set_language("en")
    menu_module.translate_qt()


def choose(user, title, *answers):
    user.answers += answers
    menu = user.bench.findChild(QMenu, "language")
    (action,) = [action for action in menu.actions() if action.text() == title]
    menu.popup(user.bench.pos())
    user.qtbot.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
    user.qtbot.wait(20)
    user.bench = (menu_module.successors or [user.bench])[0]
    user.session = user.bench.session
    user.wait()
    user.activate()


def cancel_button():
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    return box.buttons()[0].text().replace("&", "")


def test_a_change_of_language_keeps_the_unsaved_work_and_its_history(user):
    before = user.project
    user.drag(
        "Block 14", user.pixel("Block 27") - user.pixel("Block 14") + user.bench.map.rect().center() / 9
    )
    edited = user.project
    assert edited != before
    choose(user, "Русский")
    assert (user.project, user.session.is_dirty, preference("language")) == (edited, True, "ru")
    assert (user.bench.windowTitle(), cancel_button()) == ("Район[*] — LPL", "Отмена")
    assert not gc.isenabled()
    assert user.bench.toolbar.sizeHint().width() <= 1366
    user.press("Рассчитать")
    assert user.session.presentation.report.title == "План вывозки: Район"
    choose(user, "English", "change")
    assert cancel_button() == "Cancel"
    user.ctrl("z")
    assert (user.project, user.session.is_dirty) == (before, False)


def test_results_are_not_cleared_without_leave(user):
    user.press("Run")
    choose(user, "Русский", None)
    assert (language(), preference("language")) == ("en", None)
    assert user.session.presentation is not None
