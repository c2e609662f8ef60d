import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from lpl_gui.error_log import log_path
from lpl_gui.jobs.recovery import Draft, drafts
from lpl_gui.window.app import begin, build_window
from lpl_gui.window.autosave import Autosave
from lpl_gui.window.start_page import StartPage
from solvers.watch import Watch

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


@pytest.fixture(autouse=True)
def new_user(tmp_path, monkeypatch):
    monkeypatch.setenv("LPL_HOME", str(tmp_path / "home"))


def drop(planner, path, *answers):
    planner.answers += answers
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    rest = Qt.DropAction.CopyAction, data, LEFT, PLAIN
    QApplication.sendEvent(planner.bench, QDragEnterEvent(QPoint(9, 9), *rest))
    QApplication.sendEvent(planner.bench, QDropEvent(QPointF(9, 9), *rest))
    planner.wait()
    planner.wait()


def test_the_demo_opens_first_and_a_saved_project_is_then_listed(planner, tmp_path):
    begin(planner.bench)
    planner.wait()
    planner.press("Save", tmp_path / "firm.lpl")
    planner.menu("Close the project")
    recent = planner.bench.findChild(StartPage).recent
    assert recent.isVisible()
    planner.qtbot.mouseClick(recent.viewport(), LEFT, pos=recent.visualItemRect(recent.item(0)).center())
    planner.wait()
    assert (planner.session.title, planner.project.name, recent.isVisible()) == ("firm", "District", False)


def test_an_open_window_keeps_its_copy_to_itself_until_it_saves(demo, tmp_path):
    demo.drag("Block 14", QPoint(20, 0))
    demo.qtbot.waitUntil(lambda: bool(drafts()), timeout=30_000)
    assert drafts()[0].read() == demo.project
    other = build_window()
    assert not other.findChild(Autosave).offer_lost_work()
    other.close()
    other.deleteLater()
    assert drafts()
    demo.press("Save", tmp_path / "firm.lpl")
    assert not drafts()


def test_lost_work_is_recovered_as_unsaved(demo):
    lost = demo.project.changed(name="Lost")
    Draft().write(lost, "Lost", None, Watch())
    demo.answers.append("recover")
    begin(demo.bench)
    demo.wait()
    assert (demo.project, demo.session.is_dirty, len(drafts())) == (lost, True, 1)


def test_a_fault_on_a_worker_is_logged(planner):
    planner.bench.worker.start("lane", "", lambda _watch: 1 / 0, print)
    assert str(log_path()) in planner.error()
    assert "ZeroDivisionError" in log_path().read_text("utf-8")


def test_a_dropped_table_and_a_dropped_archive(demo, tmp_path):
    (tmp_path / "wood.csv").write_text("block,assortment,volume_m3\nBlock 14,aspen,7\n")
    drop(demo, tmp_path / "wood.csv", "replace")
    assert [row.volume_m3 for row in demo.project.supply] == [7]
    demo.menu("Pack…", tmp_path / "firm.zip")
    drop(demo, tmp_path / "firm.zip", "discard", tmp_path)
    assert (demo.session.path, len(demo.project.supply)) == (tmp_path / "firm/firm.lpl", 1)


def test_a_site_is_found_by_a_part_of_its_name(demo):
    demo.ctrl("F")
    demo.type("ck 27")
    assert demo.session.site == "Block 27"
