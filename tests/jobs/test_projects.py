import csv
import json
import shutil
from pathlib import Path

import fiona
import openpyxl
import pytest
import shapely
from pyproj import Transformer

from lpl_gui.errors import InputError, MissingLayer
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.jobs.demo import demo_projects, write_demos
from lpl_gui.jobs.projects import import_table, layer_source, new_project, relocate_layer, write_templates
from lpl_gui.model.project import Project

SAMPLES = Path(__file__).resolve().parents[1] / "samples"
ROADS = layer_source(SAMPLES / "roads.geojson")
TO_UTM = Transformer.from_crs(4326, 32636, always_xy=True).transform


def with_sites(folder, text, roads=ROADS, **options):
    (folder / "sites.csv").write_text(text, "utf-8")
    project, notes = new_project(roads=[roads], sites=folder / "sites.csv", **options)
    return [(round(site.lon, 6), round(site.lat, 6)) for site in project.sites], "\n".join(notes)


def layer(path, *features):
    rows = [
        {"type": "Feature", "geometry": shape.__geo_interface__, "properties": own} for shape, own in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": rows}))
    return path


def test_swapped_coordinates_are_put_right_and_said(tmp_path):
    places, notes = with_sites(
        tmp_path, "Название;Тип;Долгота;Широта\nА;Делянка;62,05;33,1\nБ;Завод;33,2;62\n"
    )
    assert places == [(33.1, 62.05), (33.2, 62)]
    assert "swapped for: А." in notes


def test_x_and_y_are_in_the_system_of_the_roads(tmp_path):
    schema = {"geometry": "LineString", "properties": {"class": "str"}}
    with fiona.open(tmp_path / "roads.gpkg", "w", "GPKG", schema, "EPSG:32636") as file:
        line = {"type": "LineString", "coordinates": [TO_UTM(33, 62), TO_UTM(33.2, 62)]}
        file.write({"geometry": line, "properties": {"class": "paved"}})
    x, y = TO_UTM(33.1, 62)
    text = f"name,kind,x,y\nA,block,{x},{y}\nB,mill,{y},{x}\n"
    assert with_sites(tmp_path, text, layer_source(tmp_path / "roads.gpkg"))[0] == [(33.1, 62)] * 2
    assert with_sites(tmp_path, text, crs="EPSG:32636")[0] == [(33.1, 62)] * 2
    with pytest.raises(InputError, match=r"row 2.*--crs"):
        with_sites(tmp_path, text)


def test_polygons_are_blocks_with_a_point_inside(tmp_path):
    ring = shapely.box(33, 62, 33.04, 62.04).difference(shapely.box(33.01, 62.01, 33.03, 62.03))
    path = layer(tmp_path / "blocks.geojson", (ring, {"type": "clearcut"}))
    project, notes = import_table(Project(roads=[ROADS]), "sites", path)
    (site,) = project.sites
    assert (site.name, site.kind, len(site.outline)) == ("Block 1", "block", 2)
    assert ring.contains(shapely.Point(site.lon, site.lat))
    assert "taken for blocks: 1" in "\n".join(notes)


def test_points_need_a_kind(tmp_path):
    path = layer(tmp_path / "points.geojson", (shapely.Point(33, 62), {"NAME": "Онега"}))
    with pytest.raises(InputError, match="feature 1: The site has no kind"):
        import_table(Project(), "sites", path)
    assert import_table(Project(), "sites", path, kind="station")[0].names_of("station") == ["Онега"]


def test_a_bad_layer_is_refused_at_once(tmp_path):
    with pytest.raises(MissingLayer):
        new_project(roads=[layer_source(tmp_path / "roads.shp")])


def test_layer_names_follow_a_hash(tmp_path):
    (tmp_path / "plot #3.gpkg").touch()
    assert layer_source(tmp_path / "plot #3.gpkg").layer is None
    source = layer_source(f"{tmp_path}/plot #3.gpkg#roads")
    assert (source.path, source.layer) == (tmp_path / "plot #3.gpkg", "roads")


def test_finding_one_layer_finds_its_neighbours(tmp_path):
    project = open_project(Path(shutil.copy(SAMPLES / "format-1.lpl", tmp_path)))
    found = relocate_layer(project, project.roads[0].path, SAMPLES / "roads.geojson")
    assert found == open_project(SAMPLES / "format-1.lpl")


def test_filled_templates_are_read_and_never_overwritten(tmp_path):
    rows = {
        "sites": [["A", "Block", 33, 62], ["M", "Mill", 33, 62, "yes"], ["G", "Garage", 33, 62]],
        "supply": [["A", "log", 5]],
        "demand": [["M", "log", 5]],
        "fleet": [["T", "log", "G"]],
    }
    project = Project()
    for path in write_templates(tmp_path):
        book = openpyxl.load_workbook(path)
        for row in rows[path.stem]:
            book.active.append(row)
        book.save(path)
        project, notes = import_table(project, path.stem, path)
        assert (len(getattr(project, path.stem)), notes) == (len(rows[path.stem]), [])
    with pytest.raises(InputError, match="exists already"):
        write_templates(tmp_path)


def test_demos_keep_what_the_user_changed(tmp_path, monkeypatch):
    monkeypatch.setenv("LPL_HOME", str(tmp_path))
    paths = demo_projects()
    project = open_project(paths[0])
    assert [len(project.names_of(kind)) for kind in ("block", "mill", "station", "garage")] == [5, 3, 3, 1]
    assert all(source.path.is_file() for source in project.roads + project.rail + project.backdrops)
    assert write_demos(paths[0].parent) == paths
    save_project(project.changed(name="Mine"), paths[0])
    with pytest.raises(InputError, match="would be lost"):
        write_demos(paths[0].parent)
    assert open_project(demo_projects()[0]).name == "Mine"


@pytest.mark.parametrize("case", ["trap", "millco", "backhaul", "week"])
def test_cases_are_read_row_for_row(shared, case):
    folder = shared / "cases" / case
    tables = {path.stem: path for path in folder.glob("*.csv")}
    roads = [layer_source(next(folder.glob("roads.*")))]
    project, _notes = new_project(roads=roads, settings=folder / "settings.toml", **tables)
    for table, path in tables.items():
        rows = csv.DictReader(path.read_text("utf-8").splitlines())
        for row, record in zip(rows, getattr(project, table), strict=True):
            for key in row.keys() & {"lon", "lat", "volume_m3", "hours"}:
                assert getattr(record, key) == float(row[key])
