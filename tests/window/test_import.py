"""The import dialog, the list of layers, and the offer of sites, by mouse and keys."""

import pytest
from planners_files import EAST, EXTRACT, MIDDLE, REFUSED, SITES, WEST, layer_file, road_layer, written
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QDialog

from lpl_gui.jobs.loading import network_of, roads_of

LEFT = Qt.MouseButton.LeftButton
NORTH = [EAST, (34.3, 61.9)]


def dialogs_of(planner):
    return [dialog for dialog in planner.bench.findChildren(QDialog) if dialog.isVisible()]


def choose(planner, *answers, menu):
    """As `planner.menu`, which would wait for the main window to be in front again."""
    planner.answers += answers
    file_menu = planner.bench.menus["file"]
    (action,) = [action for action in file_menu.actions() if action.text() == menu]
    file_menu.popup(planner.bench.pos())
    planner.qtbot.mouseClick(file_menu, LEFT, pos=file_menu.actionGeometry(action).center())
    planner.wait()
    return dialogs_of(planner)[-1]


def pick(planner, box, text):
    planner.qtbot.mouseClick(box, LEFT)
    planner.qtbot.keyClick(box.view(), Qt.Key.Key_Home)
    for _step in range(box.findText(text)):
        planner.qtbot.keyClick(box.view(), Qt.Key.Key_Down)
    planner.qtbot.keyClick(box.view(), Qt.Key.Key_Return)
    planner.wait()


def click(planner, button):
    planner.qtbot.mouseClick(button, LEFT)
    planner.wait()


def bounds(planner):
    return list(network_of(planner.project).index.bounds)


@pytest.fixture
def mapped(planner, tmp_path):
    planner.press("New", [road_layer(tmp_path / "public.geojson")])
    assert not dialogs_of(planner)
    return planner


def test_a_clean_file_takes_one_click_and_cancel_takes_nothing(mapped, tmp_path):
    own = road_layer(tmp_path / "own.gpkg", NORTH)
    click(mapped, choose(mapped, [own], menu="Add roads…").buttons.cancel)
    assert not mapped.session.is_dirty
    dialog = choose(mapped, [own], menu="Add roads…")
    assert "same area" in dialog.landing.text()
    click(mapped, dialog.buttons.ok)
    assert bounds(mapped) == pytest.approx([34, 61.8, 34.3, 61.9])
    assert len(mapped.session.undo_steps) == 1


def test_gauss_krueger_is_guessed_and_said(planner, tmp_path):
    planner.press("Open", road_layer(tmp_path / "gk.shp", crs="EPSG:28406", named=False))
    (dialog,) = dialogs_of(planner)
    assert "zone 6" in dialog.crs.text()
    assert "guess" in dialog.status.text()
    assert "61.81° N, 34.10° E" in dialog.landing.text()
    click(planner, dialog.buttons.ok)
    assert bounds(planner) == pytest.approx([34, 61.8, 34.2, 61.82], abs=1e-4)


def test_an_unknown_system_is_asked_for(planner, tmp_path):
    planner.press("Open", road_layer(tmp_path / "utm.shp", crs="EPSG:32636", named=False))
    (dialog,) = dialogs_of(planner)
    for text, fits in (("4326", False), ("wgs 84 utm 36n", True)):
        assert not dialog.buttons.ok.isEnabled()
        dialog.search.text.selectAll()
        planner.qtbot.keyClicks(dialog.search.text, text)
        planner.wait()
        planner.qtbot.keyClick(dialog.search.text, Qt.Key.Key_Return)
        planner.wait()
        assert dialog.buttons.ok.isEnabled() == fits
    click(planner, dialog.buttons.ok)
    assert planner.project.roads[0].crs == "EPSG:32636"


def test_a_layer_far_from_the_roads_is_said_to_be(mapped, tmp_path):
    dialog = choose(
        mapped, [road_layer(tmp_path / "far.gpkg", [(34, 63), (34.1, 63)])], menu="Add a railway…"
    )
    assert "132 km from the project's roads" in dialog.landing.text()


def test_one_of_several_layers(planner, tmp_path):
    road_layer(tmp_path / "map.gpkg", layer="south")
    planner.press("Open", road_layer(tmp_path / "map.gpkg", NORTH, layer="north"))
    (dialog,) = dialogs_of(planner)
    pick(planner, dialog.layer, "north (1)")
    click(planner, dialog.buttons.ok)
    assert bounds(planner) == pytest.approx([34.2, 61.8, 34.3, 61.9])


def test_encoding_fields_and_values(mapped, tmp_path):
    roads = [({"kat": "Łąka", "v": "-5"}, NORTH), ({"kat": "Łąka", "v": "9"}, [EAST, (34.3, 61.7)])]
    path = layer_file(tmp_path / "own.shp", roads, encoding="cp1250")
    path.with_suffix(".cpg").unlink()
    dialog = choose(mapped, [path], menu="Add roads…")
    assert dialog.rows.item(0, 0).text() != "Łąka"
    pick(mapped, dialog.encoding, "Central European (cp1250)")
    assert dialog.rows.item(0, 0).text() == "Łąka"
    pick(mapped, dialog.fields["speed_field"], "v")
    assert "negative" in dialog.status.text()
    assert not dialog.buttons.ok.isEnabled()
    pick(mapped, dialog.fields["speed_field"], "Not used")
    pick(mapped, dialog.fields["class_field"], "kat")
    assert [dialog.values.item(0, at).text() for at in (0, 1)] == ["Łąka", "2"]
    pick(mapped, dialog.values.cellWidget(0, 2), "winter")
    click(mapped, dialog.buttons.ok)
    assert mapped.project.settings.classes["winter"].values == ("Łąka",)
    roads = roads_of(mapped.project)
    assert sorted(roads.class_names[at] for at in roads.edge_class) == ["paved", "winter", "winter"]

    layers = choose(mapped, menu="Layers…")
    mapped.qtbot.keyClick(layers.table, Qt.Key.Key_Down)
    click(mapped, layers.change)
    dialog = dialogs_of(mapped)[-1]
    pick(mapped, dialog.values.cellWidget(0, 2), "spur")
    click(mapped, dialog.buttons.ok)
    classes = mapped.project.settings.classes
    assert (classes["winter"].values, classes["spur"].values, len(mapped.project.roads)) == ((), ("Łąka",), 2)
    click(mapped, layers.remove)
    assert [source.path.name for source in mapped.project.roads] == ["public.geojson"]
    click(mapped, layers.remove)
    assert "needs roads" in mapped.error()


def test_a_class_for_tracks_leaves_their_grades_as_shown(mapped, tmp_path):
    tracks = [
        ({"highway": "track", "tracktype": grade}, [EAST, (34.3, lat)])
        for grade, lat in (("", 61.7), ("grade5", 61.9))
    ]
    dialog = choose(mapped, [layer_file(tmp_path / "own.gpkg", tracks)], menu="Add roads…")
    assert dialog.values.item(0, 0).text() == "track"
    pick(mapped, dialog.values.cellWidget(0, 2), "gravel")
    click(mapped, dialog.buttons.ok)
    roads = roads_of(mapped.project)
    assert sorted(roads.class_names[at] for at in roads.edge_class) == ["gravel", "paved", "spur"]


def test_a_backdrop_is_asked_about_only_if_need_be(mapped, tmp_path):
    river = road_layer(tmp_path / "river.shp", crs="EPSG:32636", named=False)
    dialog = choose(mapped, [river], menu="Add a backdrop…")
    assert "UTM zone 36N" in dialog.crs.text()  # guessed from where the roads are
    click(mapped, dialog.buttons.ok)
    assert len(mapped.bench.stage.scene.backdrops) == 1


def test_an_extract_offers_its_sites(planner, tmp_path):
    planner.press("Open", written(tmp_path / "map.osm", EXTRACT))
    (offer,) = dialogs_of(planner)
    tick = offer.list.visualItemRect(offer.list.item(0))
    planner.qtbot.mouseClick(offer.list.viewport(), LEFT, pos=QPoint(tick.left() + 9, tick.center().y()))
    click(planner, offer.buttons.ok)
    assert [site.name for site in planner.project.sites] == ["Шуя"]
    offer = choose(planner, menu="Add sites from OpenStreetMap…")
    assert [offer.list.item(at).text() for at in range(offer.list.count())] == ["Mill: <b>Saw"]


def test_stations_with_repeated_names_and_blocks_from_polygons(mapped, tmp_path):
    stops = [({"NAME": "Шуя"}, [point]) for point in (WEST, EAST)]
    mapped.tab("Sites")
    mapped.press("Import…", layer_file(tmp_path / "stops.geojson", stops, geometry="Point"))
    (dialog,) = dialogs_of(mapped)
    pick(mapped, dialog.kind, "Station")
    click(mapped, dialog.buttons.ok)
    assert mapped.project.names_of("station") == ["Шуя", "Шуя 2"]
    assert any("numbered: 1 (Шуя 2)" in note for note in mapped.bench.stage.notes)
    cut = [({"name": "K1"}, [WEST, MIDDLE, EAST, WEST])]
    mapped.press("Import…", layer_file(tmp_path / "cut.shp", cut, geometry="Polygon"), "append")
    click(mapped, dialogs_of(mapped)[0].buttons.ok)
    assert (mapped.project.site("K1").kind, len(mapped.project.site("K1").outline)) == ("block", 1)


def test_a_moved_layer_is_asked_for(mapped, tmp_path):
    mapped.press("Save", tmp_path / "p.lpl")
    moved = (tmp_path / "public.geojson").rename(tmp_path / "moved.geojson")
    mapped.press("Open", tmp_path / "p.lpl", "find", moved)
    assert mapped.project.roads[0].path == moved
    assert mapped.bench.stage.scene.roads is not None
    assert mapped.session.is_dirty


def test_blank_tables(planner, tmp_path):
    planner.menu("Write blank tables…", tmp_path)
    assert len(list(tmp_path.glob("*.xlsx"))) == 4
    planner.menu("Write blank tables…", tmp_path)
    assert "exists already" in planner.error()


def test_refusals_leave_the_project_as_it_was(mapped, tmp_path):
    mapped.tab("Sites")
    mapped.press("Import…", written(tmp_path / "sites.csv", SITES))
    before = mapped.project
    for role, make, words in REFUSED.values():
        bad = make(tmp_path)
        if role == "roads":
            mapped.menu("Add roads…", [bad])
        elif role == "project":
            mapped.press("Open", bad, "discard")
        elif role == "settings":
            mapped.menu("Import settings…", bad)
        else:
            mapped.tab(role.title())
            mapped.press("Import…", bad, *["replace"] * (role == "sites"))
        message = mapped.error()
        assert [word for word in (bad.name, *words) if word not in message] == []
        assert mapped.project is before


def test_a_layer_that_has_lost_its_system_is_asked_about_with_no_flag(planner, tmp_path):
    path = road_layer(tmp_path / "own.shp", crs="EPSG:32636")
    planner.press("New", [path])
    project = planner.project
    path.with_suffix(".prj").unlink()
    planner.session.open(project)
    planner.wait()
    (dialog,) = dialogs_of(planner)
    assert dialog.search.isVisible()
    (note,) = planner.bench.stage.notes
    assert "no coordinate system is named" in note
    assert "--" not in note
    click(planner, dialog.buttons.cancel)


def test_a_project_of_railways_alone_is_drawn(mapped):
    mapped.session.open(mapped.project.changed(roads=(), rail=mapped.project.roads))
    mapped.wait()
    assert len(mapped.bench.map.scene.roads.network.edges) > 0
