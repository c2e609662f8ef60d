"""New, Open and Save."""

import json

import pytest
from PySide6.QtCore import QPoint

from lpl_gui.files.project_file import open_project


def road_file(path, *points):
    line = {"type": "LineString", "coordinates": points}
    feature = {"type": "Feature", "properties": {"class": "paved"}, "geometry": line}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    return path


def change(planner):
    planner.drag(planner.project.sites[0].name, QPoint(30, 10))
    assert planner.session.is_dirty


def test_save_and_open_again(demo, tmp_path):
    change(demo)
    saved = demo.project
    demo.press("Save", tmp_path / "north.lpl")
    assert demo.bench.windowTitle().startswith("north")
    assert not demo.bench.isWindowModified()
    change(demo)
    demo.press("Open", tmp_path / "north.lpl", "discard")
    assert demo.project == saved
    assert not demo.session.undo_steps


def test_closing_asks_first(demo, tmp_path):
    change(demo)
    demo.menu("Quit", None)
    demo.menu("Quit", "save", None)
    assert demo.bench.isVisible()
    demo.answers += ["save", tmp_path / "kept.lpl"]
    assert demo.bench.close()
    assert open_project(tmp_path / "kept.lpl") == demo.project


def test_a_failed_save_keeps_the_window_open(demo, tmp_path):
    change(demo)
    (tmp_path / "file").touch()
    demo.menu("Quit", "save", tmp_path / "file" / "lost.lpl")
    assert "lost.lpl" in demo.error()
    assert demo.bench.isVisible()
    assert demo.session.is_dirty


@pytest.mark.parametrize("name", ["bad.lpl", "bad.gpkg", "bad.osm.pbf", "bad.docx"])
def test_a_bad_file_leaves_the_project_as_it_was(demo, tmp_path, name):
    change(demo)
    before = demo.project
    (tmp_path / name).write_text("not what it seems")
    demo.press("Open", tmp_path / name, "discard")
    message = demo.error()
    assert name in message
    assert "Traceback" not in message
    assert demo.project is before
    assert demo.session.is_dirty


def test_new_and_further_layers(planner, tmp_path):
    planner.press("New", [road_file(tmp_path / "public.geojson", [30, 60], [30.1, 60.05])])
    assert planner.bench.stage.scene.roads is not None
    planner.menu("Add roads…", [road_file(tmp_path / "own.geojson", [30.1, 60.05], [30.2, 60])])
    planner.press("Import")
    planner.menu("Add a railway…", [road_file(tmp_path / "rail.geojson", [30, 60.1], [30.2, 60.1])])
    planner.press("Import")
    planner.menu("Add a backdrop…", [road_file(tmp_path / "river.geojson", [30, 59.9], [30.2, 60.2])])
    project = planner.project
    assert (len(project.roads), len(project.rail), len(planner.bench.stage.scene.backdrops)) == (2, 1, 1)
    (tmp_path / "empty.geojson").touch()
    planner.menu("Add roads…", [tmp_path / "empty.geojson"])
    assert "empty.geojson" in planner.error()
    assert planner.project is project


def test_a_project_opens_without_its_layer_and_says_so(planner, tmp_path):
    planner.press("New", [road_file(tmp_path / "public.geojson", [30, 60], [30.1, 60.05])])
    planner.press("Block")
    planner.click_map((30.05, 60.025))
    planner.press("Save", tmp_path / "moved.lpl")
    (tmp_path / "public.geojson").unlink()
    planner.press("Open", tmp_path / "moved.lpl", None)
    assert any("public.geojson" in note for note in planner.bench.stage.notes)
    assert planner.project.names_of("block") == ["Block 1"]


def test_a_lost_backdrop_is_only_a_note(planner, tmp_path):
    planner.press("New", [road_file(tmp_path / "public.geojson", [30, 60], [30.1, 60.05])])
    planner.menu("Add a backdrop…", [road_file(tmp_path / "river.geojson", [30, 59.9], [30.2, 60.2])])
    planner.press("Save", tmp_path / "dry.lpl")
    (tmp_path / "river.geojson").unlink()
    planner.press("Open", tmp_path / "dry.lpl")
    assert planner.bench.stage.scene.roads is not None
    assert any("river.geojson" in note for note in planner.bench.stage.notes)
