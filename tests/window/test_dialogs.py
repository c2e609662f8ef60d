"""The real dialogs, which the other tests answer in their place, and the start of the program."""

import subprocess
import sys

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from lpl_gui.window import dialogs

KINDS = {"Workbook": [".xlsx"], "Table": [".csv"]}


@pytest.mark.parametrize(("key", "answer"), [(Qt.Key.Key_Return, "save"), (Qt.Key.Key_Escape, None)])
def test_a_question_is_plain_text_and_escape_cancels_it(qtbot, key, answer):
    seen = []

    def press():
        box = QApplication.activeModalWidget()
        seen.extend([box.text(), box.textFormat()])
        qtbot.keyClick(box, key)

    QTimer.singleShot(0, press)
    assert dialogs.ask_choice(None, "<b>Keep it?", {"save": "Save", "discard": "Drop"}) == answer
    assert seen == ["<b>Keep it?", Qt.TextFormat.PlainText]


@pytest.mark.parametrize(
    ("typed", "kind", "name"),
    [
        ("plan v1.2", "Workbook (*.xlsx)", "plan v1.2.xlsx"),
        ("plan.xlsx", "Table (*.csv)", "plan.csv"),
        ("plan.csv", "Workbook (*.xlsx)", "plan.csv"),
    ],
)
def test_a_saved_file_gets_a_known_ending(monkeypatch, tmp_path, typed, kind, name):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_args: (str(tmp_path / typed), kind))
    assert dialogs.ask_save_path(None, "", tmp_path / "plan.xlsx", KINDS) == tmp_path / name


def test_an_added_ending_overwrites_nothing_unasked(monkeypatch, tmp_path):
    (tmp_path / "plan.xlsx").touch()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_args: (str(tmp_path / "plan"), ""))
    monkeypatch.setattr(dialogs, "ask_choice", lambda *_args: None)
    assert dialogs.ask_save_path(None, "", tmp_path / "plan.xlsx", KINDS) is None


def test_the_program_opens_on_the_demo_and_ends_when_closed(pytestconfig):
    script = """
from PySide6.QtCore import QTimer
from lpl_gui.window import app, features

def close_when_loaded(bench):
    bench.stage.loaded.connect(lambda: print(len(bench.stage.scene.joins)))
    bench.stage.loaded.connect(lambda: QTimer.singleShot(50, bench.close))

app.FEATURES = (*features.FEATURES, close_when_loaded)
raise SystemExit(app.run(None))
"""
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True, timeout=180)
    assert (done.returncode, done.stdout.strip()) == (0, "12"), done.stderr
