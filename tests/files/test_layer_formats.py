"""The same roads, however they are saved; and files that cannot be read."""

import json
import zipfile

import fiona
import numpy as np
import pytest
from pyproj import Transformer

from lpl_gui.errors import InputError, MissingLayer, SeveralLayers, UnknownCrs
from lpl_gui.files import layers, limits
from lpl_gui.files.gdal import write_layers
from lpl_gui.model.project import LayerSource
from lpl_gui.model.settings import NetworkSettings
from solvers.watch import Watch

LONLAT = np.array([(33 + n / 1000, 62 + n % 3 / 1000) for n in range(80)])
DRIVERS = {"shp": "ESRI Shapefile", "gpkg": "GPKG", "geojson": "GeoJSON", "fgb": "FlatGeobuf"}
DRIVERS |= {"tab": "MapInfo File", "mif": "MapInfo File", "gdb": "OpenFileGDB"}


def save(path, crs="EPSG:32636", value="paved", field="class", **options):
    xy = np.column_stack(Transformer.from_crs(4326, crs, always_xy=True).transform(*LONLAT.T))
    schema = {"geometry": "LineString", "properties": {field: "str:40"}}
    with fiona.open(path, "w", DRIVERS[path.suffix[1:]], schema, crs, **options) as file:
        for line in xy.reshape(-1, 2, 2).tolist():
            file.write(
                {"geometry": {"type": "LineString", "coordinates": line}, "properties": {field: value}}
            )
    return path


def read(path, **source):
    return layers.read_network_lines([LayerSource(path=path, **source)], [], NetworkSettings(), Watch())


def is_in_place(lines):
    return np.allclose(lines.lonlat[lines.lonlat[:, 0].argsort()], LONLAT, rtol=0, atol=1e-6)


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@pytest.mark.parametrize("suffix", DRIVERS)
def test_formats_in_an_awkward_folder_and_zipped(tmp_path, suffix):
    save(tmp_path / f"roads.{suffix}", "EPSG:3857")
    folder = tmp_path / "карты #1! 50%"
    files = list(tmp_path.iterdir())
    folder.mkdir()
    for file in files:
        file.rename(folder / file.name)
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for file in contents(folder):
            archive.write(file, file.relative_to(tmp_path))
    before = contents(tmp_path)
    assert is_in_place(read(folder / f"roads.{suffix}"))
    assert is_in_place(read(tmp_path / "all.zip"))
    assert set(layers.source_files(LayerSource(path=folder / f"roads.{suffix}"))) == set(contents(folder))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("suffix", ["gpkg", "geojson", "fgb"])
def test_a_renamed_file(tmp_path, suffix):
    assert is_in_place(read(save(tmp_path / f"old.{suffix}").rename(tmp_path / f"new.{suffix}")))


def test_gpx_tracks(tmp_path):
    points = "".join(f'<trkpt lon="{lon}" lat="{lat}"/>' for lon, lat in LONLAT)
    (path := tmp_path / "ride.gpx").write_text(
        '<?xml version="1.0"?><gpx version="1.1"><wpt lon="1" lat="1"/>'
        f"<trk><trkseg>{points}</trkseg></trk></gpx>"
    )
    assert is_in_place(read(path))


def test_geopackage_with_heights_parts_and_gaps(tmp_path):
    parts = [[(x, y, 5) for x, y in line] for line in LONLAT.reshape(-1, 2, 2)]
    shapes = [None, *({"type": "MultiLineString", "coordinates": p} for p in (parts[:1], [], parts[1:]))]
    rows = [(shape, {"oneway": mark}) for shape, mark in zip(shapes, ("", "-1", "", "yes"), strict=True)]
    write_layers(tmp_path / "a.gpkg", [("ro`ads", "3D MultiLineString", {"oneway": "str"}, rows)])
    mixed = [*rows, ({"type": "Point", "coordinates": (1, 1)}, {})]
    write_layers(tmp_path / "b.gpkg", [("roads", "Unknown", {"oneway": "str"}, mixed)])
    for name, left_out in (("a.gpkg", 2), ("b.gpkg", 3)):
        lines = read(tmp_path / name)
        assert is_in_place(lines)
        assert lines.traits["direction"].tolist() == [-1] + [1] * 39
        assert lines.notes[-1].slots["count"] == left_out


@pytest.mark.parametrize("crs", ["EPSG:28406", "EPSG:3857", "+proj=utm +zone=36 +datum=WGS84 +units=us-ft"])
def test_coordinate_systems_named_or_not(tmp_path, crs):
    path = save(tmp_path / "roads.shp", crs)
    assert is_in_place(read(path))
    path.with_suffix(".prj").unlink()
    with pytest.raises(UnknownCrs, match="--crs EPSG:28406" if "284" in crs else "--crs"):
        read(path)
    assert layers.layer_crs(LayerSource(path=path)) is None
    preview = layers.preview_layer(LayerSource(path=path), NetworkSettings(), Watch())
    assert (preview.crs, len(preview.lines), preview.values) == (None, 40, (("paved", 40, "paved"),))
    assert is_in_place(read(path, crs=crs))
    with pytest.raises(InputError, match="not a coordinate system"):
        read(path, crs="EPSG:0")


@pytest.mark.parametrize("prj", ["", "PROJCS[garbled"])
def test_degrees_are_recognised(tmp_path, prj):
    path = save(tmp_path / "roads.shp", "EPSG:4326")
    path.with_suffix(".prj").write_text(prj)
    assert is_in_place(read(path))
    assert "degrees" in str(read(path).notes[0])
    assert is_in_place(read(path, crs="EPSG:28406"))


def test_metres_that_claim_to_be_degrees(tmp_path):
    path = save(tmp_path / "roads.geojson")
    path.write_text(json.dumps({key: v for key, v in json.loads(path.read_text()).items() if key != "crs"}))
    with pytest.raises(UnknownCrs, match="--crs"):
        read(path)
    assert is_in_place(read(path, crs="32636"))


@pytest.mark.parametrize("declared", [None, "UTF-8", "65001", "1251", "866", "ISO-8859-1"])
@pytest.mark.parametrize(
    ("encoding", "field", "value"),
    [
        *((name, "Тип", "Лесовозный ус") for name in ("utf-8", "cp1251", "cp866")),
        *((name, "class", "ЗИМНИК") for name in ("cp1251", "cp866")),
        ("cp1252", "class", "Päällystetty metsätie"),
    ],
)
def test_encodings_whatever_is_declared(tmp_path, encoding, field, value, declared):
    path = save(tmp_path / "roads.shp", "EPSG:4326", value, field, encoding=encoding)
    path.with_suffix(".cpg").write_text(declared or "")
    assert read(path).values[0][0] == value


def test_encoding_override(tmp_path):
    path = save(tmp_path / "roads.shp", value="żużel", encoding="cp1250")
    path.with_suffix(".cpg").unlink()
    assert read(path, encoding="windows-1250").values[0][0] == "żużel"
    with pytest.raises(InputError, match="--encoding"):
        read(path, encoding="klingon")


@pytest.mark.parametrize(("suffix", "holder"), [("geojson", "geojson"), ("mif", "mid"), ("tab", "dat")])
def test_cp1251_in_other_formats(tmp_path, suffix, holder):
    path = save(tmp_path / f"roads.{suffix}", value="xxxxxx")
    text = tmp_path / f"roads.{holder}"
    text.write_bytes(text.read_bytes().replace(b"xxxxxx", "Зимник".encode("cp1251")))
    assert read(path).values == (("Зимник", "winter"),)


def test_shapefile_in_capitals_with_no_index(tmp_path):
    save(tmp_path / "roads.shp").with_suffix(".shx").unlink()
    for file in list(tmp_path.iterdir()):
        file.rename(file.with_name(file.name.upper()))
    before = contents(tmp_path)
    assert is_in_place(read(tmp_path / "ROADS.SHP"))
    assert contents(tmp_path) == before


def test_several_layers(tmp_path):
    path = save(tmp_path / "map.gpkg", layer="north")
    save(path, layer="Железные дороги", value="rail")
    assert "“north” is read" in str(read(path).notes[0])
    save(path, layer="south", value="spur")
    with pytest.raises(SeveralLayers, match=r"map\.gpkg#north"):
        read(path)
    assert read(path, layer="SOUTH").values == (("spur", "spur"),)
    preview = layers.preview_layer(LayerSource(path=path), NetworkSettings(), Watch())
    assert [(layer.geometry, layer.count) for layer in preview.layers] == [("LineString", 40)] * 3


@pytest.mark.parametrize("share", [0, 0.02, 0.5, 0.9])
@pytest.mark.parametrize(
    "names", ["shp", "shp dbf", "gpkg", "geojson", "fgb", "mif", "mif mid", "tab map", "tab dat", "tab id"]
)
def test_cut_off_and_empty_files(tmp_path, names, share):
    path = save(tmp_path / f"roads.{names.split()[0]}")
    victim = path.with_suffix(f".{names.split()[-1]}")
    victim.write_bytes(victim.read_bytes()[: int(share * victim.stat().st_size)])
    with pytest.raises(InputError, match=r"roads\.\w+: .*(empty|cut off|no features)"):
        read(path)


def test_missing_and_foreign_files(tmp_path):
    with pytest.raises(MissingLayer):
        layers.source_files(LayerSource(path=tmp_path / "gone.shp"))
    for name in ("a.docx", "a.zip", "a.shp", "a.gpkg", "a.gpx", "a.tab", "a.osm.pbf", "a.osm.gz"):
        (tmp_path / name).write_text("no map " * 50)
        with pytest.raises(InputError, match=name):
            read(tmp_path / name)


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ARCHIVE_FILES", "MAX_FEATURES", "MAX_VERTICES"])
def test_limits(tmp_path, monkeypatch, limit):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(save(tmp_path / "roads.gpkg"), "roads.gpkg")
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(InputError, match="more than 0"):
        read(tmp_path / "a.zip")


def test_writing_where_there_is_no_folder(tmp_path):
    with pytest.raises(OSError, match="nowhere"):
        write_layers(tmp_path / "nowhere" / "a.gpkg", [("a", "Point", {}, [])])


def test_layers_as_saved_agree(shared):
    paths = [path for path in shared.glob("cases/as-saved/*/*") if path.suffix in layers.LAYER_SUFFIXES]
    assert len(paths) == len(list(shared.glob("cases/as-saved/*")))
    for lines in map(read, paths):
        assert [guess for _value, guess in lines.values] == ["paved", "forest", "gravel", "spur"]
        assert lines.lonlat[0] == pytest.approx([32.62085465, 61.78241807])
        assert set(lines.traits["direction"]) == {-1, 0, 1}
