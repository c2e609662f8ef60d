from pathlib import Path

import pytest
from PySide6.QtGui import QDesktopServices

from lpl_gui.window import dialogs, export_actions


@pytest.fixture(autouse=True)
def own_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(export_actions, "mkdtemp", lambda prefix: str(tmp_path))


def test_print_opens_the_report_or_the_drivers_sheets(demo, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not opened.append(Path(url.toLocalFile())))
    demo.run("Transport plan")
    demo.ctrl("p")
    demo.bench.run_panel.tasks[4].options["seconds"].box.setValue(1)
    demo.run("Truck schedule")
    demo.menu("Print…", None)
    demo.menu("Print…", ".drivers.pdf")
    report, sheets = (path.read_bytes() for path in opened)
    assert b"(Transport plan: District)" in report
    assert b"(Drivers' sheets)" in sheets


def test_with_no_viewer_print_says_where_the_pages_are(demo, monkeypatch, tmp_path):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _url: False)
    demo.run("Transport plan")
    demo.menu("Print…")
    assert str(next(tmp_path.glob("*.pdf"))) in demo.error()


def test_a_proposed_file_names_the_project_and_the_scenario_once(demo, monkeypatch):
    names = []
    monkeypatch.setattr(
        dialogs, "ask_save_path", lambda _bench, _title, path, _kinds: names.append(path.name)
    )
    demo.run("Transport plan")
    demo.press("Export results…")
    demo.menu("Copy the scenario…", "Thaw")
    demo.press("Run")
    demo.press("Export results…")
    assert names == ["District - Transport plan.xlsx", "District - Transport plan - Thaw.xlsx"]
