"""Why this route, the comparison of algorithms and the exports, by mouse."""

import errno
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from lpl_gui.jobs.alternatives import flow_alternatives


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_click_draws_an_alternative_until_another_flow_is_chosen(demo):
    plan, seen = demo.run("Transport plan").result, demo.bench.map
    results = demo.tab("Results")
    demo.click_cell(results.main_view, 0, "Mill")
    ways = flow_alternatives(plan, plan.flows[0])
    demo.click_cell(results.detail_sheets.currentWidget(), 2, "Way")
    drawn = seen.selection.extra[-len(ways.by_rail.legs) :]
    assert all(np.array_equal(t.lonlat, leg.lonlat) for t, leg in zip(drawn, ways.by_rail.legs, strict=True))
    assert any(trace.dashed for trace in drawn)
    assert seen.scene.key[-1][1] == "Best with rail"
    demo.click_cell(results.main_view, 1, "Mill")
    assert seen.scene.key[-1][1] != "Best with rail"
    assert not set(drawn) & set(seen.selection.extra)


def test_the_searched_areas_of_a_pair(demo):
    study, seen = demo.run("Compare algorithms").result, demo.bench.map
    assert len(seen.scene.edge_tint.steps) == 4
    results = demo.tab("Results")
    tabs = results.sheets.tabBar()
    demo.qtbot.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(1).center())
    demo.click_cell(results.sheets.currentWidget(), 1, "From")
    assert (seen.scene.traces, {trace.key for trace in seen.selection.extra}) == ((), {1})
    for row, searched in enumerate(study.search(1)):
        demo.click_cell(results.detail_sheets.currentWidget(), row, "Algorithm")
        assert np.array_equal(seen.scene.edge_tint.step == 0, searched.edges)
    demo.drag(demo.project.sites[0].name, demo.pixel(demo.project.sites[0].name) / 20)
    assert demo.session.is_outdated
    assert seen.scene.edge_tint is None


def test_the_map_is_exported_with_no_results(demo, tmp_path):
    for ending, mark in ("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF"):
        demo.menu("Export map…", tmp_path / f"map.{ending}")
        assert mark in (tmp_path / f"map.{ending}").read_bytes()[:400]
    picture, seen = QImage(str(tmp_path / "map.png")), demo.bench.map
    assert picture.width() / picture.height() == pytest.approx(seen.width() / seen.height(), rel=0.01)


def test_csv_for_either_excel(demo, tmp_path):
    demo.run("Transport plan")
    demo.press("Export results…", tmp_path / "ru.csv", "excel-ru")
    demo.press("Export results…", tmp_path / "en.csv", "standard")
    demo.press("Export results…", tmp_path / "cancelled.csv", None)
    russian, english = ((tmp_path / name).read_text("utf-8") for name in ("ru.csv", "en.csv"))
    assert russian == english.replace(",", ";").replace(".", ",") != english
    assert not (tmp_path / "cancelled.csv").exists()


def hold(monkeypatch, held):
    """As a Windows program does that lets others read a file, but not replace it."""
    replace = Path.replace

    def refusing(self, target):
        if Path(target) == held:
            raise PermissionError(errno.EACCES, "in use")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", refusing)


def test_an_open_file_is_named_and_nothing_is_lost(demo, tmp_path, monkeypatch):
    folder = tmp_path / "out"
    demo.run("Transport plan")
    demo.menu("Export everything to a folder…", folder, "excel-ru")
    assert {"plan.xlsx", "plan.pdf", "flows.csv"} < {path.name for path in folder.iterdir()}
    assert ";" in (folder / "flows.csv").read_text("utf-8")
    for name in ("plan.geojson", "map.png"):
        (folder / name).write_text("old")
    before = contents(folder)
    tries = [
        ("plan.xlsx", "Export everything to a folder…", folder, "export", "standard"),
        ("flows.csv", "Export results…", folder / "flows.csv", "standard"),
        ("map.png", "Export map…", folder / "map.png"),
        *(
            (f"plan.{end}", "Export results…", folder / f"plan.{end}")
            for end in ("xlsx", "pdf", "gpkg", "geojson")
        ),
    ]
    for name, *steps in tries:
        with monkeypatch.context() as patch:
            hold(patch, folder / name)
            demo.menu(*steps)
        message = demo.error()
        assert name in message
        assert "open in another program" in message
        assert contents(folder) == before
