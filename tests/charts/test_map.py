import io
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely
from map_samples import EAST, MIDDLE, NORTH, SITES, WEST, sample_scene, where_is
from matplotlib.image import imread
from pyproj import Geod

from lpl_gui.charts.labels import Label, Room
from lpl_gui.charts.lettering import Font
from lpl_gui.charts.map import draw_corners, draw_ground, extent_of, map_figure, view_figure
from lpl_gui.charts.pen import Pen
from lpl_gui.charts.scene import EdgeTint, Mark, Scene, Selection, TintStep, Trace
from lpl_gui.charts.theme import DARK, LIGHT
from lpl_gui.charts.viewport import Viewport
from lpl_gui.model.lines import Backdrop
from lpl_gui.model.routes import Joint, SiteJoin

VIEW = Viewport(700, 400).showing([WEST, EAST, NORTH], 30, right=200)


def picture(scene, **options):
    file = io.BytesIO()
    figure = view_figure(scene, VIEW, LIGHT, **options)
    figure.savefig(file, dpi=figure.dpi / 2)
    file.seek(0)
    return imread(file) * 255


def has(colour, image, lonlat, within=0):
    x, y = VIEW.pixels(lonlat)[0].astype(int)
    return where_is(colour, image)[y - within : y + within + 1, x - within : x + within + 1].any()


def corner_texts(scene, monkeypatch):
    texts = []
    monkeypatch.setattr(Pen, "text", lambda _pen, text, *_rest: texts.append(text))
    draw_corners(Pen(VIEW), scene, LIGHT)
    return texts


@pytest.mark.parametrize("lat", [0, 62, -45])
def test_the_scale_is_true_both_ways(lat):
    view = Viewport(400, 400).showing([(30, lat), (30.1, lat)], 0)
    for end in (300, 200), (200, 300):
        metres = Geod(ellps="WGS84").inv(*view.lonlat(200, 200), *view.lonlat(*end))[2]
        assert metres == pytest.approx(100 * view.metres_per_pixel, rel=0.01)


def test_vectors_and_the_rasteriser_give_the_same_picture():
    scene, images = sample_scene(), []
    for most_vertices in 0, 1000:
        pen = Pen(VIEW, most_vertices)
        draw_ground(pen, scene, LIGHT)
        images.append(pen.as_image(2).astype(int))
    assert has(LIGHT.roads["main"][1], images[0][::2, ::2], (30.05, 62))
    difference = np.abs(images[0] - images[1])
    for x, y in (2 * VIEW.pixels([WEST, MIDDLE, EAST, NORTH])).astype(int):
        difference[y - 12 : y + 12, x - 12 : x + 12] = 0  # Agg makes round ends of a few straight pieces
    assert difference.max() <= 12


@pytest.mark.parametrize(("kind", "sign"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF")])
@pytest.mark.parametrize("most_vertices", [0, 1000])
def test_any_name_can_be_exported(kind, sign, most_vertices, monkeypatch):
    monkeypatch.setattr("lpl_gui.charts.map.PAPER_VERTICES", most_vertices)
    sites = SITES[0].changed(name=r"$\frac{$ <b>"), SITES[1].changed(name="Делянка\n" + "я" * 300)
    file = io.BytesIO()
    scene = sample_scene(sites=sites, marks=(Mark(*NORTH, " "),), key=((0, ""),))
    map_figure(scene, (6, 4), dark=True).savefig(file, format=kind)
    assert sign in file.getvalue()[:400]
    assert (b"<image" in file.getvalue()) == (kind == "svg" and not most_vertices)


def test_an_empty_scene_is_bare_land():
    assert where_is(LIGHT.land, picture(Scene())).all()


def test_water_has_islands_and_odd_shapes_do_no_harm():
    lake = shapely.box(30.0, 62.01, 30.08, 62.05)
    island = shapely.box(30.03, 62.02, 30.05, 62.04)
    odd = [None, shapely.Polygon(), shapely.GeometryCollection([shapely.MultiPoint([EAST, NORTH])])]
    shapes = np.array([shapely.Polygon(lake.exterior, [island.exterior]), *odd], object)
    layers = Backdrop("", shapes, ("", "a", "b", "c"), True), Backdrop("", np.empty(0, object), ())
    image = picture(Scene(backdrops=layers))
    assert has(LIGHT.water, image, (30.01, 62.03))
    assert has(LIGHT.land, image, (30.04, 62.03))


def test_a_block_outline_keeps_its_hole():
    rings = [shapely.box(30.04 - r, 62.03 - r, 30.04 + r, 62.03 + r).exterior.coords for r in (0.02, 0.005)]
    image = picture(Scene(sites=(SITES[0].changed(outline=[list(ring) for ring in rings]),)))
    assert has(LIGHT.land, image, (30.04, 62.03))
    assert not has(LIGHT.land, image, (30.05, 62.04))


def test_closed_roads_and_sites_that_join_nothing_are_flagged():
    scene = sample_scene()
    joins = SiteJoin(None, None), SiteJoin(Joint(0, 1, *EAST, 0), None)
    image = picture(replace(scene, joins=joins))
    assert has(LIGHT.warning, image, WEST, 16)
    assert not has(LIGHT.warning, image, EAST, 16)
    closed = np.arange(3) == scene.roads.network.nearest(30.15, 62, 10).edge
    image = picture(replace(scene, roads=replace(scene.roads, closed=closed)))
    assert has(LIGHT.warning, image, (30.15, 62), 5)
    assert not has(LIGHT.warning, image, (30.05, 62), 5)


def test_a_selection_dims_the_other_traces():
    traces = Trace(7, np.array([WEST, MIDDLE]), 0), Trace(8, np.array([MIDDLE, EAST]), 1)
    scene = sample_scene(traces=traces)
    assert has(LIGHT.colour(0), picture(scene), (30.02, 62))
    image = picture(scene, selection=Selection(trace_keys=frozenset({8})))
    assert has(LIGHT.colour(1), image, (30.12, 62))
    assert not has(LIGHT.colour(0), image, (30.02, 62))


def test_edges_take_a_tint_that_the_legend_explains(monkeypatch):
    scene = sample_scene()
    step = np.where(np.arange(3) == scene.roads.network.nearest(30.15, 62, 10).edge, 0, -1)
    scene = replace(scene, edge_tint=EdgeTint("Use", (TintStep("#123456", "heavy", 0.5),), step))
    image = picture(scene)
    assert has("#123456", image, (30.15, 62))
    assert not has("#123456", image, (30.05, 62))
    assert corner_texts(scene, monkeypatch)[:2] == ["Use", "heavy"]


def test_the_corners_name_what_is_there_and_credit_openstreetmap(monkeypatch):
    scene = sample_scene()
    own = replace(scene, roads=replace(scene.roads, class_names=("лежнёвка", "gravel")))
    assert corner_texts(own, monkeypatch) == ["Block", "Mill", "лежнёвка", "2 km"]
    assert corner_texts(sample_scene(noded=True), monkeypatch)[-1] == "© OpenStreetMap contributors"


def test_150_labels_neither_overlap_nor_leave_the_map():
    room, points = Room(Viewport(1000, 600)), np.random.default_rng(1).uniform(0, (1000, 600), (150, 2))
    claims = [room.claim(Label(f"Block {n}", *at, Font(11), DARK.ink, 8)) for n, at in enumerate(points)]
    boxes = [shapely.box(*box) for box in claims if box]
    assert len(boxes) > 140
    assert all(shapely.box(0, 0, 1000, 600).contains(box) for box in boxes)
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


def test_the_whole_map_leaves_out_a_stray_line_but_not_a_site():
    grid = [((30 + n / 100, 62), (30 + n / 100, 62.1)) for n in range(40)]
    scene = sample_scene([*grid, ((35, 62), (35.01, 62))], sites=())
    assert extent_of(scene, "all")[:, 0].max() == pytest.approx(30.39)
    assert extent_of(replace(scene, sites=(SITES[0].changed(lon=35),)), "all")[:, 0].max() == 35
