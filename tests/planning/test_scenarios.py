import json

import numpy as np
import pytest

from lpl_gui import api
from lpl_gui.charts.change_scene import LESS_COLOUR, MORE_COLOUR, change_scene
from lpl_gui.errors import InputError
from lpl_gui.files.archive import pack_project, unpack_project
from lpl_gui.jobs.export import report_of
from lpl_gui.model import scenarios
from lpl_gui.model.editing import set_value
from lpl_gui.model.project import DrawnRoad, RoadChange
from lpl_gui.reports.differences import other_differences
from solvers.watch import Watch
from tests.builders import about, line, lonlat, plane_km, project_of, site, write_layer
from tests.planning.firms import cut, haul_cost, truck, want
from tests.running import lpl, rows_of

QUARTER = {"first_month": "2027-01", "last_month": "2027-03"}
SAVING = 1000 * (haul_cost(28) - haul_cost(20))


@pytest.fixture
def base(tmp_path):
    """From B to M is 28 km around a lake, which is 10 km across. C is 2 km from M."""
    return project_of(
        tmp_path,
        roads=[
            line((-3, 0), (5, 0)),
            line((5, 0), (5, 4), (15, 4), (15, 0)),
            line((15, 0), (25, 0)),
        ],
        sites=[
            site("B", "block", 0, 0),
            site("C", "block", 22, 0),
            site("M", "mill", 20, 0),
            site("G", "garage", 1, 0),
        ],
        supply=[cut("B", 1000), cut("C", 300)],
        demand=[want("M", 1300)],
    )


@pytest.fixture
def bridged(base):
    bridge = DrawnRoad(points=(lonlat(5, 0), lonlat(15, 0)), road_class="paved")
    return api.copy_scenario(base, "Bridge").changed(drawn_roads=[bridge], investment=50_000)


def shut(project):
    lon, lat = lonlat(10, 4)
    return api.copy_scenario(project, "Shut").changed(
        road_changes=[RoadChange(lon=lon, lat=lat, closed=True)]
    )


def words(comparison):
    report = report_of(comparison)
    return "\n".join([*report.notes, *report.sheets[2].columns[0].cells])


def drawn_km(comparison, colour):
    lines = [trace.lonlat for trace in change_scene(comparison)[0] if trace.colour == colour]
    return sum(np.hypot(*np.diff([plane_km(*point) for point in own], axis=0).T).sum() for own in lines)


def test_scenarios_keep_their_order_and_their_own_edits(bridged):
    project = api.copy_scenario(api.in_scenario(bridged, "base"), "Third")
    for name in ("Bridge", "Base", "Third", "Bridge"):
        project = api.in_scenario(project, name)
        assert api.scenario_names(project) == ["Base", "Bridge", "Third"]
        assert (project.scenario, len(project.drawn_roads)) == (name, name == "Bridge")
    project = scenarios.delete_scenario(scenarios.set_investment(project, "Third", 7))
    assert [(case.scenario, case.investment) for case in project.cases] == [("Base", 0), ("Third", 7)]
    assert project.scenario == "Base"


def test_refusals(base, bridged):
    for message, act in {
        "taken": lambda: scenarios.rename_scenario(bridged, " BASE"),
        "empty": lambda: api.copy_scenario(base, " "),
        "only scenario": lambda: scenarios.delete_scenario(base),
        "only one": lambda: api.compare_scenarios(base, "Base", "Base"),
        "twice": lambda: api.compare_scenarios(bridged, "Base", "base"),
        "Did you mean “Bridge”": lambda: api.in_scenario(bridged, "Brige"),
        "from 0": lambda: api.compare_scenarios(bridged, "Base", "Bridge", investment=float("nan")),
        "“Bridge”: .*no demand": lambda: api.compare_scenarios(bridged.changed(demand=()), "Base", "Bridge"),
        "same currency": lambda: api.compare_scenarios(
            set_value(bridged, ("settings", "currency"), "RUB"), "Base", "Bridge"
        ),
    }.items():
        with pytest.raises(InputError, match=message):
            act()


def test_a_bridge_pays_back(bridged):
    found = api.compare_scenarios(bridged, "Base", "Bridge", **QUARTER)
    assert (found.saving, found.yearly_saving) == (about(SAVING), about(4 * SAVING))
    assert found.payback_years == about(50_000 / (4 * SAVING))
    assert [(one.block, one.change) for one in found.changes] == [("B", "other route")]
    assert (drawn_km(found, MORE_COLOUR), drawn_km(found, LESS_COLOUR)) == (about(10), about(18))
    assert "× 12 / 3" in words(found)
    assert "Only in “Bridge”: a new road of 10.00 km" in words(found)


def test_a_road_that_is_only_cut_by_a_junction_shows_no_change(base):
    road = DrawnRoad(points=(lonlat(2, 0), lonlat(10, -6), lonlat(18, 0)), road_class="paved")
    found = api.compare_scenarios(api.copy_scenario(base, "New").changed(drawn_roads=[road]), "Base", "New")
    assert (drawn_km(found, MORE_COLOUR), drawn_km(found, LESS_COLOUR)) == pytest.approx((20, 24), abs=0.01)


def test_no_payback_without_a_span_or_a_saving(bridged):
    undated = api.compare_scenarios(bridged, "Base", "Bridge")
    assert (undated.saving, undated.yearly_saving, undated.payback_years) == (about(SAVING), None, None)
    assert "no length" in words(undated)
    dearer = api.compare_scenarios(bridged, "Bridge", "Base", investment=10, **QUARTER)
    assert (dearer.more_cost, dearer.saving, dearer.payback_years) == (about(SAVING), None, None)


def test_delivering_less_is_no_saving(base):
    found = api.compare_scenarios(shut(base), "Base", "Shut", investment=10, **QUARTER)
    assert (found.more_cost, found.more_m3) == (about(-1000 * haul_cost(28)), about(-1000))
    assert (found.saving, found.yearly_saving, found.payback_years) == (None, None, None)
    assert "no saving: it delivers 1,000 m³ less" in words(found)
    assert ("No saving", "delivers less") in [(one.title, one.text) for one in report_of(found).figures]
    assert "road closed (stretches: 1)" in words(found)
    assert [one.change for one in found.changes] == ["gone"]


def test_more_of_one_assortment_does_not_make_up_for_another(base):
    project = base.changed(
        demand=[want("M", 1000), want("M", 1000, assortment="birch")], supply=[cut("B", 1000)]
    )
    project = api.copy_scenario(project, "Birch").changed(supply=[cut("C", 1000, assortment="birch")])
    found = api.compare_scenarios(project, "Base", "Birch")
    assert (found.more_m3, found.more_cost < 0, found.saving) == (about(0), True, None)


def test_tariffs_sites_and_trucks_in_words(base):
    other = set_value(base, ("settings", "trucks", "log", "cost_per_km"), 1.2)
    other = other.changed(sites=[*base.sites, site("S", "station", 3, 0)], fleet=[truck(8)])
    assert other_differences(base, other) == [
        "Sites: “S” is added (Station)",
        "Fleet: “T” is added",
        "Settings > Truck types > log > Cost per km: 0.9 → 1.2",
    ]


def test_an_archive_takes_the_layers_of_every_scenario(bridged, tmp_path):
    layer = write_layer(tmp_path / "planned.geojson", [line((0, 0), (0, 5))])
    project = api.in_scenario(bridged.changed(roads=[*bridged.roads, layer]), "Base")
    pack_project(project, tmp_path / "all.zip", Watch())
    path = unpack_project(tmp_path / "all.zip", tmp_path / "there", Watch())
    unpacked = api.in_scenario(api.open_project(path), "Bridge").roads[1].path
    assert unpacked.is_relative_to(path.parent)
    assert unpacked.read_bytes() == layer.path.read_bytes()


def test_commands(bridged, tmp_path):
    path, out = tmp_path / "firm.lpl", tmp_path / "out"
    api.save_project(bridged, path)
    run = lpl(
        "compare",
        path,
        "base",
        "bridge",
        "--out",
        out,
        "--from",
        "2027-01",
        "--to",
        "2027-06",
        "--investment",
        900,
    )
    assert run.code == 0, run.err
    assert json.loads((out / "summary.json").read_bytes())["payback_years"] == about(900 / (2 * SAVING))
    totals = {row["figure"]: float(row["difference"]) for row in rows_of(out / "totals.csv")}
    assert (totals["km"], totals["diesel_l"]) == (about(-25 * 16), about(-25 * 16 * 0.575))
    assert {"comparison.xlsx", "comparison.pdf", "comparison.gpkg"} <= {file.name for file in out.iterdir()}
    for flags, km in (((), 20), (("--scenario", "Base"), 28)):
        assert json.loads(lpl("route", path, "B", "M", "--json", *flags).out)["km"] == about(km)
    assert "scenario “Base”" in lpl("plan", path, "--out", out, "--scenario", "Base").out
    assert lpl("check", path, "--scenario", "Other").code == 2
