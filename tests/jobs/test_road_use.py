"""Road use against arithmetic, and against shutting the road and planning again."""

import fiona
import pytest
from builders import about, line, loaded_cost, project_of, site
from tangled_roads import tangle

from lpl_gui.jobs.export import export_result, report_of
from lpl_gui.jobs.loading import network_of
from lpl_gui.jobs.plan import make_plan
from lpl_gui.jobs.road_use import find_road_use
from lpl_gui.model.project import RoadChange
from lpl_gui.model.records import Demand, Supply
from lpl_gui.model.report import records_of
from solvers.watch import Cancelled, Watch


def with_wood(project, supply_m3, demand_m3):
    return project.changed(
        supply=[Supply(block=name, assortment="pine", volume_m3=m3) for name, m3 in supply_m3.items()],
        demand=[Demand(mill=name, assortment="pine", volume_m3=m3) for name, m3 in demand_m3.items()],
    )


@pytest.fixture
def bridge(tmp_path):
    """A and B lie on the first road. The second has a way round, 8 km longer, and the last has none."""
    roads = [
        line((0, 0), (10, 0)),
        line((14, 0), (10, 0)),
        line((10, 0), (10, 4), (14, 4), (14, 0)),
        line((14, 0), (20, 0)),
    ]
    sites = [site("A", "block", 1, 0), site("B", "block", 4, 0), site("M", "mill", 18, 0)]
    return with_wood(project_of(tmp_path, roads, sites), {"A": 400, "B": 200}, {"M": 600})


def test_roads_with_the_same_traffic_are_one_stretch_which_ends_at_a_site(bridge):
    rows = [(one.km, one.volume_m3, one.loads) for one in find_road_use(bridge, replans=0).stretches]
    assert rows == [about((14, 600, 15)), about((3, 400, 10))]


def test_a_detour_costs_its_extra_length(bridge):
    sites = [site("A", "block", 10, 0), site("B", "block", 14, 0), site("M", "mill", 18, 0)]
    use = find_road_use(bridge.changed(sites=sites))
    last, middle = use.stretches
    assert middle.detour == middle.replanned == about((0, 400 * loaded_cost(8)))
    assert last.detour.cut_off_m3 == 600
    rows = records_of(report_of(use).sheets[0])
    assert [row["detour_extra_cost"] for row in rows] == [None, middle.detour.extra_cost]
    assert last.replanned.cut_off_m3 == 600


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "options", [{}, {"first_month": "2027-03", "last_month": "2027-04", "backhauls": True}]
)
def test_each_loss_is_that_of_shutting_the_road_and_planning_again(tmp_path, seed, options):
    project = tangle(tmp_path, seed)
    blocks = [site(f"B{at}", "block", *xy) for at, xy in enumerate([(35, 16), (24, 27), (16, 13), (0, 11)])]
    project = project.changed(sites=[*project.sites, *blocks])
    project = with_wood(project, {block.name: 300 for block in blocks}, {"M1": 500, "M2": 400})
    use, plan = find_road_use(project, replans=100, **options), make_plan(project, **options)
    assert use.stretches
    assert sum(one.km * one.loads for one in use.stretches) == about(plan.effort.loaded_km)
    assert sum(one.km * one.volume_m3 for one in use.stretches) == about(
        sum(flow.volume_m3 * flow.route.road_km for flow in plan.flows)
    )
    for stretch in use.stretches:
        middles = map(network_of(project).middle, stretch.edges)
        shut = project.changed(road_changes=[RoadChange(lon=x, lat=y, closed=True) for x, y in middles])
        after = make_plan(shut, **options)
        expected = plan.delivered_m3 - after.delivered_m3, after.total_cost - plan.total_cost
        assert stretch.replanned == pytest.approx(expected, abs=0.01)
        assert stretch.replanned.cut_off_m3 <= stretch.detour.cut_off_m3 + 0.01
        if not (options or stretch.detour.cut_off_m3):
            assert stretch.replanned.extra_cost <= stretch.detour.extra_cost + 0.01
    losses = [one.replanned for one in use.stretches]
    assert losses == sorted(losses, reverse=True)


def test_it_can_be_cancelled_while_planning_again(bridge):
    watch = Watch(lambda stage, _share: stage.startswith("Planning again") and watch.cancel())
    with pytest.raises(Cancelled):
        find_road_use(bridge, watch=watch)


def test_the_geopackage_has_a_line_for_each_stretch(bridge, tmp_path):
    export_result(find_road_use(bridge, replans=1), tmp_path / "out.gpkg")
    with fiona.open(tmp_path / "out.gpkg", layer="road_use") as layer:
        rows = [(one.properties["volume_m3"], one.properties["shut_cut_off_m3"]) for one in layer]
    assert rows == [(600, 600), (400, None)]


def test_a_plan_that_hauls_nothing_has_no_stretches(bridge, tmp_path):
    apart = project_of(tmp_path, [line((0, 0), (5, 0)), line((17, 0), (20, 0))], bridge.sites)
    use = find_road_use(apart.changed(supply=bridge.supply, demand=bridge.demand))
    assert use.stretches == ()
    assert export_result(use, tmp_path / "out.pdf")[0].stat().st_size
