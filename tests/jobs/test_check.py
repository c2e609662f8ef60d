import json
import random

import numpy as np
import pytest
from flawed_roads import at, flawed_project, site
from running import lpl, rows_of

from lpl_gui import api
from lpl_gui.jobs import check, road_edits
from lpl_gui.jobs.loading import roads_of
from lpl_gui.model.project import LayerSource, RoadChange
from lpl_gui.network import diagnosis
from lpl_gui.network.geodesy import along_m

WATCH = api.Watch()


@pytest.fixture
def project(tmp_path):
    return flawed_project(tmp_path)


def of_kind(project, kind):
    return [problem for problem in api.check(project).problems if problem.kind == kind]


def changed(project, *places, **fields):
    picked = road_edits.pick_roads(project, [at(*place) for place in places], WATCH)
    return road_edits.change_roads(project, picked, **fields)


def test_each_flaw_is_found_at_its_place(project):
    found = api.check(project)
    once = dict.fromkeys(("cut_off", "unknown_class", "near_miss", "crossing", "one_way_trap", "repaired"), 1)
    assert found.counts == {**once, "piece": 4, "far_site": 0, "lost_edit": 0}
    assert (found.bridges, found.rail) == (1, None)
    assert found.roads == pytest.approx((13.194, 5, 6800 / 13194), rel=1e-3)
    for kind, place in (("near_miss", (500, 6)), ("crossing", (2500, 0)), ("cut_off", (8500, 0))):
        (problem,) = of_kind(project, kind)
        assert (problem.lon, problem.lat) == pytest.approx(at(*place), abs=1e-6)
    assert [problem.kind for problem in found.problems[:2]] == ["cut_off", "piece"]
    assert along_m(found.problems[1].link)[-1] == pytest.approx(300, abs=0.1)
    assert "into 600 m of road here, but not out" in of_kind(project, "one_way_trap")[0].text


@pytest.mark.parametrize("kind", ["near_miss", "crossing", "cut_off"])
def test_joining_mends_the_problem(project, kind):
    joined = api.check(road_edits.join_gap(project, of_kind(project, kind)[0].link, WATCH))
    assert (joined.counts[kind], joined.roads.pieces, joined.counts["lost_edit"]) == (0, 4, 0)


def test_a_far_site_is_joined_by_a_straight_road(project):
    project = project.changed(sites=[project.sites[0], site("Lost", "block", 0, 3500)])
    (problem,) = of_kind(project, "far_site")
    assert api.route(road_edits.join_gap(project, problem.link, WATCH), "Lost", "Mill").found


def test_a_mill_served_by_rail_alone_is_a_note(project, tmp_path):
    (folder := tmp_path / "rail").mkdir()
    rail = flawed_project(folder, [([(0, 0), (0, 9000)], {})]).roads
    found = api.check(project.changed(rail=rail, sites=[site("Pulp", "mill", 0, 9000).changed(siding=True)]))
    assert found.counts["far_site"] == 0
    assert "rail alone" in found.notes[-1]


def test_a_mill_that_wants_other_wood_does_not_help(project):
    rows = {"assortment": "pine", "volume_m3": 1}
    project = project.changed(sites=[*project.sites, site("Pulp", "mill", 8000, 0)])
    assert not of_kind(project, "cut_off")
    project = project.changed(supply=[{"block": "Far", **rows}], demand=[{"mill": "Mill", **rows}])
    assert [problem.text.split("”")[0][-3:] for problem in of_kind(project, "cut_off")] == ["ill", "Far"]


def test_moving_a_site_does_not_survey_again(project, monkeypatch):
    api.check(project)
    monkeypatch.setattr(check, "survey_of", None)
    assert api.check(project.changed(sites=project.sites[:2])).counts["cut_off"] == 0


def test_a_railway_alone_can_be_checked(project):
    found = api.check(api.Project(rail=project.roads))
    assert found.roads is None
    assert found.rail.km == pytest.approx(13.194, rel=1e-3)
    assert all(problem.link is None for problem in found.problems)


def test_a_lost_edit_is_listed_and_removed(project):
    lon, lat = at(700, 700)
    edited = project.changed(road_changes=[RoadChange(lon=lon, lat=lat, closed=True)])
    (problem,) = of_kind(edited, "lost_edit")
    assert road_edits.without_edit_at(edited, problem.lon, problem.lat) == project


def test_a_stretch_is_shut_reopened_and_made_one_way(project):
    ends = (4500, 0), (200, 0)
    shut = changed(project, *ends, closed=True)
    assert not api.route(shut, "Near", "Mill").found
    assert changed(shut, *ends, closed=False) == project
    for backwards in (False, True):
        one_way = changed(
            changed(project, *ends, oneway=True, backwards=backwards), *ends, road_class="gravel"
        )
        assert api.route(one_way, "Near", "Mill").found != backwards
        assert api.route(one_way, "Mill", "Near").found == backwards


def test_a_change_covers_both_halves_of_a_road_that_a_new_one_cuts(project):
    shut = changed(project, (4500, 0), closed=True)
    roads = roads_of(road_edits.draw_roads(shut, [[at(4500, 0), at(4500, 400)]], "gravel", WATCH))
    assert roads.network.length_m[roads.closed].sum() == pytest.approx(2000, abs=0.5)


def test_tiles_find_each_crossing_once(tmp_path, monkeypatch):
    monkeypatch.setattr(diagnosis, "_EDGES_PER_TILE", 2)
    steps = range(100, 1000, 100)
    lines = [[(0, step), (1000, step)] for step in steps] + [[(step, 0), (step, 1000)] for step in steps]
    assert api.check(flawed_project(tmp_path, [(line, {}) for line in lines])).counts["crossing"] == 81


@pytest.mark.parametrize("seed", range(8))
def test_traps_agree_with_brute_force(tmp_path, seed):
    choose = random.Random(seed).choice
    steps = [(x, y, x + dx, y + 1 - dx) for x in range(4) for y in range(4) for dx in (0, 1)]
    lines = [
        ([(100 * a, 100 * b), (100 * c, 100 * d)], {"oneway": choose(["", "yes", "-1"])})
        for a, b, c, d in steps
    ]
    roads = roads_of(flawed_project(tmp_path, lines))
    ends, reach = roads.network.graph.ends, np.eye(roads.network.graph.node_count, dtype=bool)
    reach[*ends[roads.direction >= 0].T] = reach[*ends[roads.direction <= 0, ::-1].T] = True
    for _doubling in range(6):
        reach = reach @ reach
    rings = (reach & reach.T)[:, ends].all(axis=2)
    core = rings[(rings @ roads.network.length_m).argmax()]
    assert ((diagnosis.traps_of(roads).of_edge < 0) == core).all()


def test_the_command(project, tmp_path):
    api.save_project(project, path := tmp_path / "firm.lpl")
    run = lpl("check", path, "--out", tmp_path / "problems.csv")
    assert run.code == 0
    assert "Wood from “Far” can reach no mill" in run.out
    record = json.loads(lpl("check", path, "--json").out)
    assert [row["kind"] for row in rows_of(tmp_path / "problems.csv")] == [
        p["kind"] for p in record["problems"]
    ]
    for ending in ("xlsx", "pdf", "gpkg"):
        assert lpl("check", path, "--out", tmp_path / f"problems.{ending}").code == 0
    assert "gap is 300" in lpl("route", path, "Far", "Mill").out


def real(shared, name, layer="roads"):
    return api.check(api.Project(**{layer: [LayerSource(path=shared / "real" / name)]}))


def test_krymsk_is_nearly_whole(shared):
    assert real(shared, "krymsk-highways.zip").roads.connected_share == pytest.approx(0.98, abs=0.01)


def test_ontario_is_in_hundreds_of_pieces(shared):
    found = real(shared, "ontario/roads.shp")
    assert found.roads.km == pytest.approx(4031, rel=0.01)
    assert 400 < found.roads.pieces <= 530
    longest = next(problem for problem in found.problems if problem.kind == "piece")
    joined = road_edits.join_gap(found.project, longest.link, WATCH)
    assert len(roads_of(joined).network.part_m) == found.roads.pieces - 1


def test_finlands_bridges_are_not_junctions(shared):
    found = real(shared, "finland-nls/l_L4132R_v.shp")
    assert found.bridges > 10 * found.counts["crossing"]
    assert found.bridges > 100


@pytest.mark.parametrize("name", ["heidelberg.osm.pbf", "north-bayreuth.osm.pbf", "finland-clipped.osm.pbf"])
def test_extracts_open(shared, name):
    assert real(shared, name).roads.connected_share > 0.5


@pytest.mark.parametrize("name", ["amur-rail/railway-line.shp", "ontario/rail.shp"])
def test_railways_open(shared, name):
    assert real(shared, name, "rail").rail.km > 100
