"""Plans small enough to work out by arithmetic."""

import pytest

from lpl_gui.errors import InputError
from lpl_gui.jobs.plan import make_plan
from lpl_gui.model.records import Demand
from solvers.watch import Cancelled, Watch
from tests.builders import about, empty_cost, line, site
from tests.planning.firms import causes, cut, firm, haul_cost, plan_of, rail_firm, trip_h, truck, want

THAW = ["04-01..05-31"]
RAIL_COST = 1.5 + 2 + 20 * 0.02


def test_a_yard_takes_a_mill_through_the_thaw(tmp_path):
    sites = [site("B", "block", 0, 0), site("M", "mill", 20, 0, yard_m3=150)]
    demand, holding = [want("M", 100, month) for month in (3, 4, 5)], {"plan": {"holding_per_m3_month": 2}}
    plan = plan_of(firm(tmp_path, [cut("B", 1000)], demand, sites, THAW, holding), 3, 5)
    assert [(f.month, f.used, f.volume_m3) for f in plan.flows if f.used == "2027-05"] == [
        ("2027-03", "2027-05", about(50))
    ]
    assert plan.total_cost == about(250 * haul_cost(20) + 2 * (150 + 50))
    assert [month.yards_m3 for month in plan.months] == about([150, 50, 0])
    assert causes(plan) == about({"road closed": 50})


def test_a_station_yard_keeps_the_wagons_going(tmp_path):
    station = {"yard_m3": 70, "capacity_m3": 60}
    demand = [want("R", 50, 4), want("R", 50, 5)]
    plan = plan_of(rail_firm(tmp_path, [cut("B", 500)], demand, station, closed=THAW), 3, 5)
    assert (plan.delivered_m3, plan.total_cost) == about((70, 70 * (haul_cost(10) + RAIL_COST)))
    assert {flow.left_block for flow in plan.flows} == {"2027-03"}


@pytest.mark.parametrize(("at_plant", "place"), [(0.5, "plant"), (9, "roadside"), (None, "roadside")])
@pytest.mark.parametrize(("payload_t", "chips_m3"), [(None, 100 / 2.5), (24, 24 / 0.8)])
def test_energy_wood(tmp_path, at_plant, place, payload_t, chips_m3):
    tops = {"density_kg_m3": 480, "moisture_pct": 40, "load_share": 0.5, "chip_roadside_per_m3": 4}
    settings = {
        "trucks": {"log": {}, "chip": {"loose_m3": 100, "payload_t": payload_t}},
        "assortments": {"Tops": tops | {"chip_plant_per_m3": at_plant}},
    }
    demand = [Demand(mill="M", assortment="tops", energy_mwh=500)]
    (flow,) = make_plan(firm(tmp_path, [cut("B", 900, assortment="tops")], demand, settings=settings)).flows
    mwh_per_m3 = 0.8 * (19.2 * 0.6 - 2.44 * 0.4) / 3.6
    load_m3, chipping = (20, at_plant) if place == "plant" else (chips_m3, 4)
    assert (flow.chipped_at, flow.volume_m3, flow.energy_mwh) == (place, about(500 / mwh_per_m3), about(500))
    assert flow.cost_per_m3 == about(haul_cost(20) * 40 / load_m3 + chipping)


@pytest.mark.parametrize("limit", [{"assortments": ["birch"]}, {"classes": ["paved"]}])
@pytest.mark.parametrize("fleet", [[], [truck(12, "T", "big"), truck(12, "U")]])
def test_a_type_keeps_to_its_assortments_and_roads(tmp_path, limit, fleet):
    sites = [site("B", "block", 0, 0), site("C", "block", 10, 0), site("M", "mill", 20, 0)]
    supply = [cut("B", 80), cut("C", 80, assortment="birch")]
    demand = [want("M", 80, 1), want("M", 80, 1, "birch")]
    settings = {"trucks": {"big": {"payload_m3": 80, **limit}, "log": {}}}
    plan = plan_of(firm(tmp_path, supply, demand, sites, settings=settings, fleet=fleet))
    assert {flow.block: flow.trucks for flow in plan.flows} == {"B": ("log",), "C": ("big",)}
    assert plan.total_cost == about(80 * haul_cost(20) + 40 * haul_cost(10))


def two_mills(folder, supply_m3, **parts):
    sites = [site("B", "block", 0, 0), site("Near", "mill", 10, 0), site("Far", "mill", 30, 0, priority=1)]
    return firm(folder, [cut("B", supply_m3)], [want("Near", 1000, 1), want("Far", 1000, 1)], sites, **parts)


def test_priority_comes_before_cost(tmp_path):
    plan = plan_of(two_mills(tmp_path, 1200))
    assert {flow.mill: flow.volume_m3 for flow in plan.flows} == about({"Far": 1000, "Near": 200})


def test_priority_never_lowers_the_total(tmp_path):
    plan = plan_of(two_mills(tmp_path, 5000, fleet=[truck(1)]))
    assert {flow.mill: flow.volume_m3 for flow in plan.flows} == about({"Near": 31 / trip_h(10) * 40})


def test_the_nearest_mill_rule_pays_for_holding_too(tmp_path):
    supply = [cut("B", 100, "2027-01-05"), cut("B", 30, "2027-02-05")]
    holding = {"plan": {"holding_per_m3_month": 2}}
    plan = plan_of(firm(tmp_path, supply, [want("M", 100, 3)], settings=holding), 1, 3)
    assert plan.total_cost == about(100 * haul_cost(20) + 2 * (70 + 100))
    assert plan.nearest_mill.cost == about(plan.total_cost)


def test_the_nearest_mill_rule_is_greedy(tmp_path):
    sites = [
        site("B", "block", 0, 0),
        site("M", "mill", 12, 0),
        site("C", "block", 18, 0),
        site("N", "mill", 30, 0),
    ]
    plan = make_plan(firm(tmp_path, [cut("B", 40), cut("C", 40)], [want("M", 40), want("N", 40)], sites))
    assert plan.total_cost == about(80 * haul_cost(12))
    assert plan.nearest_mill.cost == about(40 * (haul_cost(6) + haul_cost(30)))
    assert plan.nearest_mill.empty_km == about(36)


def stay(days):
    return {"assortments": {"pine": {"max_roadside_days": days}}}


def test_wood_that_lies_too_long_is_lost(tmp_path):
    supply = [cut("B", 310, "2027-01-01", "2027-01-31")]
    plan = plan_of(firm(tmp_path, supply, [want("M", 310, 2)], settings=stay(10), fleet=[truck(12)]), 1, 2)
    assert (plan.delivered_m3, causes(plan)) == (about(100), about({"no wood": 210}))
    assert [(m.roadside_m3, m.expired_m3) for m in plan.months] == [about((100, 210)), about((0, 0))]


def test_wood_too_old_at_the_start_is_neither_stock_nor_a_lack_of_trucks(tmp_path):
    supply = [cut("B", 500, "2026-06-01"), cut("B", 100, "2027-01-20")]
    plan = plan_of(firm(tmp_path, supply, [want("M", 300, 1)], settings=stay(60), fleet=[truck(12)]))
    assert causes(plan) == about({"no wood": 200})
    assert plan.months[0].roadside_m3 == about(0)


def test_causes_of_shortfall(tmp_path):
    def short(supply, **parts):
        return causes(plan_of(firm(tmp_path, supply, [want("M", 1000, 1)], **parts)))

    assert short([cut("B", 400), cut("B", 250, "2027-02-01")]) == about({"not cut yet": 250, "no wood": 350})
    assert short([cut("B", 1000)], closed=["12-01..01-31"]) == about({"road closed": 1000})
    assert short([cut("B", 1000)], closed=["12-01..01-30"]) == {}
    assert short([cut("B", 1000)], fleet=[truck(1)]) == about({"no trucks": 1000 - 31 / trip_h(20) * 40})
    assert short([cut("B", 1000)], settings={"trucks": {"log": {"assortments": ["oak"]}}}) == {
        "no trucks": 1000
    }
    far = [site("B", "block", 0, 0), site("M", "mill", 20, 15)]
    assert short([cut("B", 1000)], sites=far) == about({"no route": 1000})


def test_spare_wood_explains_a_shortfall_once(tmp_path):
    sites = [site("B", "block", 0, 0), site("M", "mill", 20, 0), site("N", "mill", 20, 0)]
    supply, hauled_m3 = [cut("B", 800), cut("B", 9000, "2027-06-01")], 31 / trip_h(20) * 40
    demand = [want("M", 1000, 1), want("N", 1000, 1)]
    plan = plan_of(firm(tmp_path, supply, demand, sites, fleet=[truck(1)]))
    assert causes(plan) == pytest.approx({"no trucks": 800 - hauled_m3, "not cut yet": 1200}, abs=0.01)


def test_a_full_station_that_leaves_a_mill_short(tmp_path):
    project = rail_firm(tmp_path, [cut("B", 500)], [want("R", 100, 1)], {"capacity_m3": 60}, {"priority": 5})
    other = site("M", "mill", 20, 0)
    plan = plan_of(project.changed(sites=[*project.sites, other], demand=[*project.demand, want("M", 10, 1)]))
    assert causes(plan) == about({"station full": 40})
    (margin,) = plan.station_margins
    assert (margin.more_delivered_m3, margin.saving_per_m3) == about((1, -haul_cost(10) - RAIL_COST))
    assert [each.cost_per_m3 for each in plan.mill_margins] == [None, about(haul_cost(20))]


def test_a_full_station_sends_wood_onto_the_road(tmp_path):
    sites = [
        site("B", "block", 0, 0),
        site("S", "station", 1, 0, capacity_m3=60),
        site("R", "mill", 30, 0, siding=True),
    ]
    settings = {"trucks": {"log": {"cost_per_km": 9}}}
    project = firm(
        tmp_path, [cut("B", 500)], [want("R", 100, 1)], sites, (), settings, rail=[line((1, 0), (30, 0))]
    )
    plan = plan_of(project)
    by_rail, by_road = sorted(plan.flows, key=lambda flow: flow.cost_per_m3)
    assert (by_rail.volume_m3, by_road.volume_m3) == about((60, 40))
    assert plan.station_margins[0].saving_per_m3 == about(by_road.cost_per_m3 - by_rail.cost_per_m3)


def test_effort(tmp_path):
    effort = make_plan(rail_firm(tmp_path, [cut("B", 400)], [want("R", 400)])).effort
    assert (effort.loaded_km, effort.empty_km, effort.truck_h) == about((100, 100, 10 * trip_h(10)))
    assert (effort.diesel_l, effort.co2_kg) == about((115, 115 * 2.68 + 400 * 20 * 0.015))


@pytest.mark.parametrize(("shift_h", "saved_km"), [(12, 2 * (28 + 28 - 2 - 2)), (3, 0)])
def test_a_backhaul_must_fit_a_shift(tmp_path, shift_h, saved_km):
    sites = [
        site("B", "block", 0, 0),
        site("N", "mill", 2, 0),
        site("M", "mill", 28, 0),
        site("C", "block", 30, 0),
    ]
    supply, demand = (
        [cut("B", 80), cut("C", 120, assortment="oak")],
        [want("M", 80, 1), want("N", 120, 1, "oak")],
    )
    plan = plan_of(firm(tmp_path, supply, demand, sites, fleet=[truck(shift_h)]), backhauls=True)
    assert plan.without_backhauls.empty_km - plan.effort.empty_km == about(saved_km)
    assert plan.without_backhauls.cost - plan.total_cost == about(40 * empty_cost(saved_km))
    assert plan.months[0].needed_h["log"] == about(5 * trip_h(28) - saved_km / 70)


@pytest.mark.parametrize("months", [{}, {"first_month": "2027-01", "last_month": "2027-02"}])
@pytest.mark.parametrize("supply", [[], [cut("B", 0)], [cut("B", 50, assortment="pines")]])
@pytest.mark.parametrize("volume_m3", [0, 70])
def test_nothing_to_haul(tmp_path, supply, volume_m3, months):
    plan = make_plan(firm(tmp_path, supply, [want("M", volume_m3)]), backhauls=True, **months)
    assert (plan.flows, causes(plan)) == ((), about({"no wood": 70} if volume_m3 else {}))


def test_an_assortment_that_nobody_supplies_is_named(tmp_path):
    plan = make_plan(firm(tmp_path, [cut("B", 50, assortment="pines")], [want("M", 70)]))
    assert any("No block supplies “pine”" in note and "pines" in note for note in plan.notes)


def test_free_haulage(tmp_path):
    settings = {
        "trucks": {"log": {"cost_per_km": 0, "cost_per_h": 0, "load_min": 0, "unload_min": 0}},
        "rail": {"cost_per_m3": 0, "cost_per_m3_km": 0, "handling_per_m3": 0},
    }
    plan = plan_of(
        rail_firm(tmp_path, [cut("B", 90)], [want("R", 70)], settings=settings), 1, 2, backhauls=True
    )
    assert (plan.delivered_m3, plan.total_cost) == about((70, 0))


@pytest.mark.parametrize(
    ("first", "last", "words"),
    [
        ("2027-03", "2027-01", "Swap"),
        ("2027-01", None, "both its first"),
        ("2027-13", "2027-14", "2027-13"),
        ("0001-01", "0001-02", "0001-01"),
        ("2027-01", "2047-01", "at most 60"),
        ("2028-01", "2028-02", "No demand falls"),
    ],
)
def test_bad_months(tmp_path, first, last, words):
    with pytest.raises(InputError, match=words):
        make_plan(firm(tmp_path, [cut("B", 9)], [want("M", 9, 1)]), first_month=first, last_month=last)


@pytest.mark.parametrize("stage", ["Finding routes", "Choosing", "Pairing", "Checking"])
def test_cancel(tmp_path, stage):
    watch = Watch(lambda name, _share: watch.cancel() if name.startswith(stage) else None)
    with pytest.raises(Cancelled):
        plan_of(firm(tmp_path, [cut("B", 9)], [want("M", 9)]), backhauls=True, watch=watch)


def test_wood_is_not_chipped_at_a_station(tmp_path):
    sites = [site("B", "block", 0, 0), site("S", "station", 5, 0), site("M", "mill", 20, 0)]
    settings = {
        "trucks": {"log": {"classes": ["soft"]}, "chip": {"loose_m3": 100, "classes": ["paved"]}},
        "assortments": {"pine": {"chip_roadside_per_m3": 4, "chip_plant_per_m3": 2}},
    }
    plan = make_plan(firm(tmp_path, [cut("B", 90)], [want("M", 70)], sites, settings=settings))
    assert causes(plan) == about({"no route": 70})
