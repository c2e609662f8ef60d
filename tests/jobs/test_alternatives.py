"""Why this route, against arithmetic and against trying every order of stations."""

from datetime import date
from itertools import pairwise, permutations

import numpy as np
import pytest
from builders import LOADING, about, empty_cost, line, loaded_cost, project_of, site
from running import lpl, rows_of
from test_cases import new_project

from lpl_gui.files.project_file import open_project
from lpl_gui.jobs.alternatives import flow_alternatives, route_alternatives
from lpl_gui.jobs.loading import hauls_of
from lpl_gui.jobs.plan import make_plan
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.records import Demand, Supply
from lpl_gui.model.settings import Settings
from lpl_gui.network.prices import rig_of
from solvers.watch import Watch

RAIL = {"cost_per_m3": 1.5, "cost_per_m3_km": 0.02, "handling_per_m3": 1.0}


def wagon(km):
    return 1.5 + 0.02 * km + 2


def valley(folder, road_class="paved", settings=None, **parts):
    """B, S, T and M on one road, at 0, 2, 26 and 30 km, with a railway from S to T."""
    return project_of(
        folder,
        [line((0, 0), (2, 0)), line((2, 0), (26, 0), road_class=road_class), line((26, 0), (30, 0))],
        [
            site("B", "block", 0, 0),
            site("S", "station", 2, 0),
            site("T", "station", 26, 0),
            site("M", "mill", 30, 0),
        ],
        [line((2, 0), (26, 0))],
        {"rail": RAIL, **(settings or {})},
        **parts,
    )


def ways_of(project, origin, destination, **search):
    return route_alternatives(route_table(project, [(origin, destination)], **search), 0)


def test_rail_is_shown_where_it_loses(tmp_path):
    ways = ways_of(valley(tmp_path), "B", "M")
    by_road, by_rail = LOADING + loaded_cost(30), 2 * LOADING + loaded_cost(6) + wagon(24)
    assert [route.cost_per_m3 for route in ways.routes] == about([by_road, by_road, by_rail])
    assert ways.by_rail.via == ("S", "T")
    assert ways.extra_per_m3(ways.road_only) == 0
    assert ways.extra_per_m3(ways.by_rail) == about(by_rail - by_road)


def test_a_trip_out_and_back_by_rail_is_no_alternative(tmp_path):
    project = valley(tmp_path)
    ways = ways_of(project, "T", "M")
    assert [(leg.mode, leg.destination) for leg in ways.by_rail.legs] == [("rail", "S"), ("road", "M")]
    assert ways.by_rail.cost_per_m3 == about(wagon(24) + LOADING + loaded_cost(28))


def test_an_empty_truck_takes_no_train(tmp_path):
    ways = ways_of(valley(tmp_path), "M", "B")
    assert ways.road_only.cost_per_m3 == about(empty_cost(30))
    assert (ways.by_rail.found, ways.extra_per_m3(ways.by_rail)) == (False, None)


def test_the_day_is_that_of_the_route(tmp_path):
    project = valley(tmp_path, "winter")
    assert ways_of(project, "B", "M", day=date(2027, 2, 1)).road_only.found
    summer = ways_of(project, "B", "M", day=date(2027, 7, 1))
    assert not summer.road_only.found
    assert summer.extra_per_m3(summer.by_rail) == 0


def test_a_flow_keeps_its_month_its_truck_and_its_load(tmp_path):
    truck = next(iter(Settings().trucks.values())).model_dump()
    project = valley(
        tmp_path,
        "winter",
        {
            "trucks": {"big": truck, "small": truck | {"payload_m3": 20}},
            "assortments": {"tops": {"load_share": 0.5}},
        },
        supply=[Supply(block="B", assortment="tops", volume_m3=200)],
        demand=[Demand(mill="M", assortment="tops", volume_m3=100, month=m) for m in ("2027-02", "2027-07")],
    )
    plan = make_plan(project, first_month="2027-02", last_month="2027-07", truck="small")
    winter, summer = (flow_alternatives(plan, flow) for flow in plan.flows)
    assert (winter.truck, winter.payload_m3, winter.day.month) == ("small", 10, 2)
    assert winter.by_rail.cost_per_m3 == about(4 * (2 * LOADING + loaded_cost(6)) + wagon(24))
    assert winter.road_only.cost_per_m3 == about(4 * (LOADING + loaded_cost(6) + loaded_cost(24, 25, 30)))
    assert not summer.road_only.found
    assert summer.extra_per_m3(summer.by_rail) == 0


def cheapest_with_rail(project, origin, destination):
    hauls = hauls_of(project, rig_of(project.settings.trucks[project.truck_name()]), None, Watch())
    places = range(len(project.sites))
    road, rail = (
        {
            ends: hauls.leg(hop).cost_per_m3
            for ends in permutations(places, 2)
            if (hop := hauls.hop(mode, *ends))
        }
        for mode in ("loaded", "rail")
    )
    stations = [
        at for at in places if project.sites[at].kind == "station" and at not in (origin, destination)
    ]
    costs = [np.inf]
    for count in range(len(stations) + 1):
        for stops in permutations(stations, count):
            hops = list(pairwise((origin, *stops, destination)))
            least = {hop: min(road.get(hop, np.inf), rail.get(hop, np.inf)) for hop in hops}
            costs += [rail.get(hop, np.inf) + sum(least[h] for h in hops if h != hop) for hop in hops]
    return min(costs)


@pytest.mark.parametrize("seed", range(4))
def test_against_every_order_of_stations(tmp_path, seed):
    random = np.random.default_rng(seed)
    spots = [(10 * at - 30, float(random.uniform(-20, 20))) for at in range(6)]
    kinds = random.permutation(["block", "mill", *["station"] * 4]).tolist()
    stations = [spot for spot, kind in zip(spots, kinds, strict=True) if kind == "station"]
    project = project_of(
        tmp_path,
        [line(*ends, road_class=str(random.choice(["paved", "spur"]))) for ends in pairwise(spots)],
        [site(f"S{at}", kind, *spot) for at, (kind, spot) in enumerate(zip(kinds, spots, strict=True))],
        [line(*stations[:2]), line(*stations[2:])],
        {"rail": RAIL},
    )
    table = route_table(project)
    for row in np.flatnonzero(table.loaded):
        right = cheapest_with_rail(project, table.origin[row], table.destination[row])
        assert (route_alternatives(table, row).by_rail.cost_per_m3 or np.inf) == about(right)


def test_trap(shared, tmp_path):
    case = shared / "cases" / "trap"
    path = new_project(case, tmp_path)
    project = open_project(path)
    right = {(row["from"], row["to"]): row for row in rows_of(case / "expected" / "table.csv")}
    for pair, row in right.items():
        ways = ways_of(project, *pair)
        costs = [route.cost_per_m3 for route in ways.routes[1:] if route.found]
        assert bool(costs) == (row["status"] == "ok")
        if costs:
            assert min(costs) == pytest.approx(float(row["cost_per_m3"]), abs=0.005)
    hops = ("Block A", "East"), ("East", "Sawmill")
    losing = sum(float(right[hop]["cost_per_m3"]) for hop in hops)
    assert ways_of(project, "Block A", "Sawmill").by_rail.cost_per_m3 == pytest.approx(losing, abs=0.005)
    lines = [text.split() for text in lpl("route", path, "Block A", "Pulp mill").out.splitlines()]
    assert ["Best", "by", "road", "only", "none"] in lines
