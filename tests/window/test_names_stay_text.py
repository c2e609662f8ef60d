"""Names that look like a formula, like markup or like mathematics are shown as they were typed."""

import shutil
import subprocess

import openpyxl
import pytest
from matplotlib.text import Text
from planners_files import road_layer, written
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QTextDocument
from PySide6.QtWidgets import QAbstractItemView, QApplication, QLabel, QWidget
from running import lpl, rows_of

from lpl_gui.charts.lettering import Font, text_width
from lpl_gui.window import dialogs

NAMES = ("=1+1", "<b>", "$x$")


@pytest.fixture
def project_file(tmp_path):
    sites = (
        "name,kind,lon,lat\n=1+1,block,34,61.8\n<b>,mill,34.2,61.8\n$x$,block,34.1,61.82\n<b>far,mill,35,62\n"
    )
    tables = {
        "sites": sites,
        "supply": "block,assortment,volume_m3\n=1+1,<b>,50\n$x$,$x$,70\n",
        "demand": "mill,assortment,volume_m3\n<b>,<b>,50\n<b>,$x$,90\n<b>far,=1+1,5\n",
    }
    files = [part for key in tables for part in (f"--{key}", written(tmp_path / f"{key}.csv", tables[key]))]
    assert lpl("new", tmp_path / "p.lpl", "--roads", road_layer(tmp_path / "r.geojson"), *files).code == 0
    return tmp_path / "p.lpl"


def texts_that_may_be_markup(bench):
    for widget in bench.findChildren(QWidget):
        yield widget.toolTip()
        if isinstance(widget, QLabel) and widget.textFormat() != Qt.TextFormat.PlainText:
            yield widget.text()
        if isinstance(widget, QAbstractItemView) and (model := widget.model()):
            for row in range(model.rowCount()):
                for column in range(20):
                    yield model.index(row, column).data(Qt.ItemDataRole.ToolTipRole) or ""
    yield from (action.toolTip() for action in bench.findChildren(QAction))


def test_in_the_window(planner, project_file):
    planner.press("Open", project_file)
    escaped = set()
    for step in (
        lambda: planner.run("Transport plan"),
        lambda: planner.session.choose_row(0),
        lambda: planner.click_map("<b>"),
        lambda: planner.drag("<b>", QPoint(-20, 0)),
    ):
        step()
        planner.wait()
        texts = list(texts_that_may_be_markup(planner.bench))
        assert [text for text in texts if "<b>" in text] == []
        escaped |= {text for text in texts if "&lt;b&gt;" in text}
    assert escaped
    for text in escaped:
        document = QTextDocument()
        document.setHtml(text)
        assert "<b>" in document.toPlainText()


def test_on_the_map():
    assert text_width("$x$", Font(12)) > 2.5 * text_width("x", Font(12))  # as mathematics it is one letter


def test_in_a_message_box(qtbot):
    formats = []

    def look():
        box = QApplication.activeModalWidget()
        formats.append((box.text(), box.textFormat()))
        box.reject()

    for show in (dialogs.show_error, lambda parent, text: dialogs.ask_choice(parent, text, {"yes": "Yes"})):
        QTimer.singleShot(0, look)
        show(None, "<b>")
    assert formats == [("<b>", Qt.TextFormat.PlainText)] * 2


def test_in_the_files_of_a_plan(project_file, tmp_path):
    assert lpl("plan", project_file, "--out", tmp_path / "out").code == 0
    (workbook,) = (tmp_path / "out").glob("*.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(workbook) for row in sheet for cell in row]
    assert {cell.value for cell in cells if cell.data_type == "s"} >= set(NAMES)
    assert not [cell for cell in cells if cell.data_type == "f" and "1+1" in cell.value]
    assert {row["block"] for row in rows_of(tmp_path / "out" / "flows.csv")} == {"'=1+1", "$x$"}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_in_the_report_and_its_figures(project_file, tmp_path, monkeypatch):
    drawn, draw = [], Text.draw
    monkeypatch.setattr(Text, "draw", lambda text, renderer: (drawn.append(text), draw(text, renderer)))
    assert lpl("plan", project_file, "--out", tmp_path / "out").code == 0
    (report,) = (tmp_path / "out").glob("*.pdf")
    text = subprocess.run(["pdftotext", report, "-"], capture_output=True, text=True, check=True).stdout
    assert [name for name in NAMES if name not in text] == []
    assert not [label for label in drawn if "$x$" in label.get_text() and label.get_parse_math()]
