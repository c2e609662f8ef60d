"""What the fields of a GIS layer mean."""

import json
import math
import subprocess
import sys

import pytest

from lpl_gui.errors import InputError
from lpl_gui.files import layers
from lpl_gui.files.road_words import guessed_class
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.settings import NetworkSettings
from solvers.watch import Cancelled, Watch


def geojson(path, rows, geometries=None):
    lines = [{"type": "LineString", "coordinates": [[30 + n, 60], [31 + n, 61]]} for n in range(len(rows))]
    pairs = zip(rows, geometries or lines, strict=True)
    features = [{"type": "Feature", "properties": row, "geometry": shape} for row, shape in pairs]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return LayerSource(path=path)


@pytest.fixture
def roads(tmp_path):
    def read(rows, geometries=None, **settings):
        source = geojson(tmp_path / "roads.geojson", rows, geometries)
        return layers.read_network_lines([source], [], NetworkSettings(**settings), Watch())

    return read


def said(lines):
    return "\n".join(map(str, lines.notes))


@pytest.mark.parametrize(
    ("marks", "directions"),
    [
        (["Yes", " 1", "T", "FT", "ДА", "tf", "-1", "B", "нет", None], [1, 1, 1, 1, 1, -1, -1, 0, 0, 0]),
        ([1.0, -1.0, 0.0], [1, -1, 0]),
        ([True, False], [1, 0]),
        ([1, "да", -1, False, "no"], [1, 1, -1, 0, 0]),
        (["T", "F"], [1, 0]),
        (["T", "F", "B"], [-1, 1, 0]),
    ],
)
def test_one_way_spellings(roads, marks, directions):
    lines = roads([{"OneWay": mark} for mark in marks])
    assert lines.traits["direction"].tolist() == directions
    assert "unknown" not in said(lines)


def test_values_that_are_not_understood_are_counted(roads):
    rows = [{"oneway": "maybe", "v": "fast", "t": "heavy"}] * 2 + [{"oneway": "", "v": "12,5", "t": "7.5 т"}]
    lines = roads([*rows, {}], speed_field="V", weight_field="t")
    assert all(f"2 ({value})" in said(lines) for value in ("maybe", "fast", "heavy"))
    assert lines.traits["speed_kmh"].tolist() == pytest.approx(
        [math.nan, math.nan, 12.5, math.nan], nan_ok=True
    )
    assert lines.traits["max_t"].tolist() == [math.inf, math.inf, 7.5, math.inf]


def test_negative_speed_is_refused_with_its_feature(roads):
    with pytest.raises(InputError, match=r"roads\.geojson, feature 3: the speed -40"):
        roads([{"v": 30}, {"v": 30}, {"v": -40}], speed_field="v")


def test_a_named_field_has_to_be_in_some_layer(tmp_path):
    public = geojson(tmp_path / "public.geojson", [{"surface": "asphalt"}])
    own = geojson(tmp_path / "own.geojson", [{"cover": "ус"}])
    settings = NetworkSettings(class_field="cover")
    lines = layers.read_network_lines([public, own], [], settings, Watch())
    assert lines.values == (("asphalt", "paved"), ("ус", "spur"))
    with pytest.raises(InputError, match="no field “cover”"):
        layers.read_network_lines([public], [], settings, Watch())
    with pytest.raises(InputError, match="Did you mean “cover”"):
        layers.read_network_lines([own.changed(class_field="covr")], [], NetworkSettings(), Watch())


def test_fields_are_guessed_aloud(roads):
    lines = roads([{"LUOKKA": 12111.0, "VERSUH": 1, "speed": 5}, {"LUOKKA": 12313.0, "VERSUH": 0}])
    assert lines.values == (("12111", "paved"),)
    assert lines.traits["level"].tolist() == [1]
    assert math.isnan(lines.traits["speed_kmh"][0])
    assert all(word in said(lines) for word in ("LUOKKA", "VERSUH", "1 (12313)", "speed_field"))


@pytest.mark.parametrize(
    ("value", "guess"),
    [
        ("Лесовозный ус", "spur"),
        ("Лесовозная ветка", "forest"),
        ("ЗИМНИК", "winter"),
        ("Unpaved road", "gravel"),
        ("track/asphalt", "gravel"),
        ("track_grade5", "spur"),
        ("secondary/gravel", "gravel"),
        ("автобус", ""),
    ],
)
def test_class_guesses(value, guess):
    assert guessed_class(value) == guess


def test_empty_repeated_and_multipart_features(roads):
    line = [[30, 60], [30, 61]]
    shapes = [
        {"type": "LineString", "coordinates": line},
        {"type": "LineString", "coordinates": line[::-1]},
        {"type": "MultiLineString", "coordinates": [[[1, 2, 9], [3, 4, 9]], [[5, 6, 9], [7, 8, 9]]]},
        {"type": "LineString", "coordinates": [[1, 1], [1, 1]]},
        {"type": "Point", "coordinates": [1, 1]},
        None,
    ]
    lines = roads([{"class": ["a", "b"]}] * 6, shapes)
    assert lines.lonlat.tolist() == [*line, [1, 2], [3, 4], [5, 6], [7, 8]]
    assert "not lines: 3" in said(lines)
    assert "exactly: 1" in said(lines)


def test_railways_are_two_way_and_in_use(tmp_path):
    kinds = ("rail", "tram", "disused", "narrow_gauge")
    source = geojson(tmp_path / "rail.geojson", [{"RAILWAY": kind, "oneway": "yes"} for kind in kinds])
    lines = layers.read_network_lines([], [source], NetworkSettings(), Watch())
    assert lines.traits[["rail", "direction"]].tolist() == [(True, 0)] * 2
    assert "2 (tram, disused)" in said(lines)


def test_sites_and_backdrops(tmp_path):
    square = {"type": "Polygon", "coordinates": [[[30, 60], [31, 60], [31, 61], [30, 61], [30, 60]]]}
    source = geojson(tmp_path / "Озёра.geojson", [{"Название": "?"}, {"Название": "Онего"}], [None, square])
    features = layers.read_features(source, Watch())
    assert (features.attributes, features.numbers) == ([{"Название": "Онего"}], [2])
    (lakes,) = layers.read_backdrops(Project(backdrops=(source,)), Watch())
    assert (lakes.is_water, lakes.names, lakes.shapes[0].area) == (True, ("Онего",), 1)
    with pytest.raises(InputError, match="holds no roads"):
        layers.read_network_lines([source], [], NetworkSettings(), Watch())


def test_cancel_stops_the_reading(tmp_path):
    source = geojson(tmp_path / "roads.geojson", [{}])
    watch = Watch(lambda _stage, share: share and watch.cancel())
    with pytest.raises(Cancelled):
        layers.read_network_lines([source], [], NetworkSettings(), watch)


def test_import_is_light(pytestconfig):
    code = (
        "import sys, lpl_gui.files.layers; print({'fiona', 'osmium', 'pyproj', 'shapely'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=pytestconfig.rootpath).strip() == b"set()"
    )
