import gzip
import math

import pytest

from lpl_gui.errors import InputError
from lpl_gui.files import layers
from lpl_gui.model.project import LayerSource
from lpl_gui.model.settings import NetworkSettings
from solvers.watch import Watch


def extract(*ways, nodes=(1, 2, 3, 4, 5), nodes_last=False):
    """Each way is its node numbers and its tags, as "key=value key=value"."""
    points = "".join(f'<node id="{n}" lon="{30 + abs(n)}" lat="60"/>' for n in nodes)
    lines = ""
    for number, (refs, tags) in enumerate(ways, 1):
        lines += f'<way id="{number}">' + "".join(f'<nd ref="{ref}"/>' for ref in refs)
        lines += "".join('<tag k="{}" v="{}"/>'.format(*tag.split("=")) for tag in tags.split()) + "</way>"
    return f'<osm version="0.6">{lines + points if nodes_last else points + lines}</osm>'.encode()


@pytest.fixture
def read(tmp_path):
    def read(data, name="map.osm", as_rail=False, **settings):
        (tmp_path / name).write_bytes(data)
        sources = [LayerSource(path=tmp_path / name)]
        roads, rail = ([], sources) if as_rail else (sources, [])
        return layers.read_network_lines(roads, rail, NetworkSettings(**settings), Watch())

    return read


@pytest.mark.parametrize(
    ("tags", "trait", "expected"),
    [
        ("highway=motorway", "direction", 1),
        ("highway=motorway oneway=no", "direction", 0),
        ("highway=primary junction=roundabout", "direction", 1),
        ("highway=track oneway=-1", "direction", -1),
        ("highway=track maxspeed=30mph", "max_kmh", 48.28032),
        ("highway=track maxspeed=RU:urban", "max_kmh", 60),
        ("highway=track maxspeed=90 maxspeed:hgv=70", "max_kmh", 70),
        ("highway=track maxspeed=none", "max_kmh", math.inf),
        ("highway=track maxweight=3500kg", "max_t", 3.5),
        ("highway=track maxweight=7.5 maxweight:conditional=none@(forestry)", "max_t", math.inf),
        ("highway=track bridge=viaduct", "level", 1),
        ("highway=track tunnel=yes layer=-2", "level", -2),
        ("highway=track", "noded", True),
    ],
)
def test_tags(read, tags, trait, expected):
    assert read(extract(([1, 2], tags))).traits[trait].tolist() == [pytest.approx(expected)]


@pytest.mark.parametrize(
    ("tags", "settings", "is_open"),
    [
        ("access=private", {}, False),
        ("access=private", {"use_access": False}, True),
        ("access=no hgv=yes", {}, True),
        ("access=yes hgv=no", {}, False),
        ("access=no forestry=yes", {}, True),
        ("motor_vehicle=agricultural;forestry", {"allowed_access": ("forestry",)}, True),
        ("motor_vehicle=forestry", {"allowed_access": ()}, False),
    ],
)
def test_access(read, tags, settings, is_open):
    lines = read(extract(([1, 2], "highway=primary"), ([2, 3], f"highway=track {tags}")), **settings)
    assert (len(lines), len(lines.notes)) == ((2, 0) if is_open else (1, 1))


def test_roads_and_railways(read):
    tags = ("highway=track tracktype=grade3", "highway=footway", "railway=rail", "railway=tram")
    data = gzip.compress(extract(*(([n, n + 1], tag) for n, tag in enumerate(tags, 1))))
    lines = read(data, "map.osm.gz")
    assert lines.traits["rail"].tolist() == [False, True]
    assert lines.values[0] == ("track/grade3", "forest")
    assert [note.slots["values"] for note in lines.notes] == ["footway", "tram"]
    assert read(data, "map.osm.gz", as_rail=True).traits["rail"].tolist() == [True]
    with pytest.raises(InputError, match="cut off"):
        read(data[:-30], "map.osm.gz")


def test_a_way_is_cut_at_a_missing_node(read):
    lines = read(extract(([1, 2, 3, 4, 5], "highway=track"), nodes=(1, 2, 4, 5)))
    assert (lines.first.tolist(), lines.lonlat[:, 0].tolist()) == ([0, 2, 4], [31, 32, 34, 35])
    assert lines.notes[0].slots["count"] == 1


@pytest.mark.parametrize(("nodes", "nodes_last"), [((-1, -2), False), ((1, 2), True), ((2, 1), False)])
def test_files_from_an_editor_or_overpass(read, nodes, nodes_last):
    lines = read(extract((nodes, "highway=track"), nodes=nodes, nodes_last=nodes_last))
    assert (sorted(lines.lonlat[:, 0]), lines.notes) == ([31, 32], ())


def test_real_sites_and_backdrops(shared):
    town = layers.osm_sites(LayerSource(path=shared / "real/heidelberg.osm.pbf"), Watch())
    names = {site.name for site in town}
    assert {"Heidelberg Hauptbahnhof", "Neckargemünd"} <= names
    assert not {"Königstuhl", "Schloss", "Berufsschule", "Dossenheim Nord"} & names
    country = LayerSource(path=shared / "real/north-bayreuth.osm.pbf")
    assert sorted(site.kind for site in layers.osm_sites(country, Watch())) == ["mill", *["station"] * 3]
    water, places = layers.osm_backdrops(country, Watch())
    assert water.is_water
    assert "Harsdorf" in places.names
