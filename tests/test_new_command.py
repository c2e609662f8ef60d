"""`lpl new`: its refusals, its flags, and the project that was there before."""

import pytest
from planners_files import EAST, EXTRACT, REFUSED, SITES, WEST, layer_file, road_layer, written
from running import lpl

from lpl_gui.files.crs_choice import find_systems
from lpl_gui.files.project_file import open_project
from lpl_gui.files.text import decoded
from lpl_gui.jobs.loading import network_of


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_is_one_message_and_writes_nothing(tmp_path, case):
    role, make, words = REFUSED[case]
    files = {"roads": road_layer(tmp_path / "r.geojson"), "sites": written(tmp_path / "s.csv", SITES)}
    bad = files[role] = make(tmp_path)
    if role == "project":
        run = lpl("table", bad, "--out", tmp_path / "p.csv")
    else:
        run = lpl("new", tmp_path / "p.lpl", *(part for key in files for part in (f"--{key}", files[key])))
    assert (run.code, len(run.err.strip().splitlines())) == (2, 1)
    assert [word for word in (bad.name, *words) if word not in run.err] == []
    assert not list(tmp_path.glob("p.*"))


def test_each_earlier_project_is_kept(tmp_path):
    new = "new", tmp_path / "p.lpl", "--roads", road_layer(tmp_path / "r.geojson")
    lpl(*new, "--sites", written(tmp_path / "s.csv", SITES))
    first = open_project(tmp_path / "p.lpl")
    run = lpl(*new)
    assert (run.code, "p.backup1.lpl" in run.out) == (0, True)
    assert "backup" not in lpl(*new).out  # nothing would be lost
    assert "p.backup2.lpl" in lpl(*new, "--sites", tmp_path / "s.csv").out
    assert open_project(tmp_path / "p.backup1.lpl") == first


def test_crs_goes_to_the_layers_that_lack_one(tmp_path):
    public = road_layer(tmp_path / "public.shp", crs="EPSG:32636")
    own = road_layer(tmp_path / "own.shp", [EAST, (34.3, 61.9)], crs="EPSG:28406", named=False)
    mills = layer_file(
        tmp_path / "m.shp", [({"name": "M", "kind": "mill"}, [WEST])], crs="EPSG:3857", geometry="Point"
    )
    run = lpl(
        "new", tmp_path / "p.lpl", "--roads", public, "--roads", own, "--sites", mills, "--crs", "EPSG:28406"
    )
    assert run.code == 0, run.err
    project = open_project(tmp_path / "p.lpl")
    assert list(network_of(project).index.bounds) == pytest.approx([34, 61.8, 34.3, 61.9], abs=1e-4)
    assert (project.sites[0].lon, project.sites[0].lat) == pytest.approx(WEST)


def test_encoding_reaches_layers_and_tables(tmp_path):
    blocks = [({"name": "Łąka", "kind": "block"}, [WEST])]
    sites = layer_file(tmp_path / "s.shp", blocks, geometry="Point", encoding="cp1250")
    (tmp_path / "s.cpg").unlink()
    (tmp_path / "w.csv").write_bytes("block,assortment,volume_m3\nŁąka,dąb,5\n".encode("cp1250"))
    roads = road_layer(tmp_path / "r.geojson")
    lpl(
        "new",
        tmp_path / "p.lpl",
        "--roads",
        roads,
        "--sites",
        sites,
        "--supply",
        tmp_path / "w.csv",
        "--encoding",
        "cp1250",
    )
    (wood,) = open_project(tmp_path / "p.lpl").supply
    assert (wood.block, wood.assortment) == ("Łąka", "dąb")


def test_a_code_page_is_found_however_late_it_shows(tmp_path):
    assert decoded(b"a,b\n" * 300_000 + "Делянка".encode("cp866"), "late.csv")[0].endswith("Делянка")


@pytest.mark.parametrize(
    ("declared", "real"), [("UTF-8", "cp1251"), ("windows-1251", "cp1251"), ("UTF-8", "utf-16")]
)
def test_a_track_that_is_not_utf8(tmp_path, declared, real):
    points = '<trkpt lat="61.8" lon="34"/><trkpt lat="61.9" lon="34"/>'
    track = f"<trk><type>зимник</type><trkseg>{points}</trkseg></trk>"
    text = f'<?xml version="1.0" encoding="{declared}"?><gpx version="1.1">{track}</gpx>'
    (tmp_path / "t.gpx").write_bytes(text.encode(real))
    assert lpl("new", tmp_path / "p.lpl", "--roads", tmp_path / "t.gpx").code == 0
    assert network_of(open_project(tmp_path / "p.lpl")).edges.values == (("зимник", "winter"),)


def test_sites_from_an_extract(tmp_path):
    extract, sites = (
        written(tmp_path / "map.osm", EXTRACT),
        written(tmp_path / "s.csv", SITES + "Шуя,block,34,61.8"),
    )
    lpl("new", tmp_path / "p.lpl", "--roads", extract, "--sites", sites, "--osm-sites")
    project = open_project(tmp_path / "p.lpl")
    assert (project.names_of("station"), project.names_of("mill")) == (["Шуя 2"], ["M", "<b>Saw"])


def test_repeats_in_a_layer_are_numbered_only_when_asked(tmp_path):
    stops = [({"name": name}, [WEST]) for name in ("Ус", "ус", "Ус 2")]
    sites = layer_file(tmp_path / "s.geojson", stops, geometry="Point")
    new = "new", tmp_path / "p.lpl", "--roads", road_layer(tmp_path / "r.geojson"), "--sites", sites
    assert "twice" in lpl(*new, "--site-kind", "station").err
    assert lpl(*new, "--site-kind", "shop").code == 2
    assert lpl(*new, "--site-kind", "станция", "--number-repeats").code == 0
    assert open_project(tmp_path / "p.lpl").names_of("station") == ["Ус", "ус 3", "Ус 2"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("28406", "EPSG:28406"),
        ("epsg:3067", "EPSG:3067"),
        ("UTM 36N", "EPSG:32636"),
        ("СК-42 зона 6", "EPSG:28406"),
    ],
)
def test_systems_are_found_by_name_or_code(text, code):
    assert code in [system.code for system in find_systems(text)[:3]]
