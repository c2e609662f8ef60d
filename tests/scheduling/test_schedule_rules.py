"""Schedules whose answers follow from arithmetic. See `haulier` for the road."""

import threading
from datetime import date, timedelta

import pytest
from builders import about, line, site

from lpl_gui.errors import InputError
from lpl_gui.jobs.plan import make_plan
from solvers.watch import Cancelled, Watch
from tests.scheduling.hauliers import (
    LOG,
    MONDAY,
    at,
    causes,
    demand,
    events,
    haulier,
    schedule_of,
    settings,
    shift,
    supply,
)


def to_the_seconds(cost):
    """Each drive is rounded up to a whole second."""
    return pytest.approx(cost, abs=0.3)


def by_rail(folder, **station):
    """The mill is 200 km away. A station lies 5 km from the block."""
    return {
        "folder": folder,
        "mill": {"x": 200, "siding": True},
        "more_sites": [site("S", "station", 15, 0, **station)],
        "rail": [line((15, 0), (200, 0))],
        "roads": [line((0, 0), (20, 0))],
    }


def test_two_loads_cost_their_km_and_hours_and_one_fixed_cost(tmp_path):
    schedule = schedule_of(haulier(tmp_path, fleet=[shift("T1"), shift("T2")]), days=2)
    assert (len(schedule.duties), schedule.delivered_m3, schedule.shortfalls) == (1, 80, ())
    assert schedule.total_cost == to_the_seconds(140 + (140 + 100) + 100)


def test_a_remainder_goes_as_a_part_load(tmp_path):
    schedule = schedule_of(haulier(tmp_path, demand=[demand(47.5)]))
    assert (len(events(schedule, "load")), schedule.delivered_m3) == (2, about(47.5))


def test_two_shifts_pay_one_fixed_cost(tmp_path):
    schedule = schedule_of(haulier(tmp_path, fleet=[shift(hours=3), shift(start="23:00", hours=3)]))
    assert schedule.total_cost == to_the_seconds(2 * (80 + 130) + 100)
    assert schedule.duties[1].events[-1].end > at(24)


def test_a_truck_leaves_late_rather_than_wait_for_a_site_to_open(tmp_path):
    schedule = schedule_of(haulier(tmp_path, mill={"opens": "12:00"}, demand=[demand(40)]))
    assert events(schedule, "unload")[0].start >= at(12)
    assert schedule.total_cost == to_the_seconds(80 + 130 + 100)


def test_a_truck_waits_where_it_must(tmp_path):
    project = haulier(tmp_path, block={"closes": "07:00"}, mill={"opens": "08:00"}, demand=[demand(40)])
    schedule = schedule_of(project)
    assert [(event.origin, event.end) for event in events(schedule, "wait")] == [("M", at(8))]
    assert schedule.total_cost == to_the_seconds(80 + 130 + 30 + 100)


def test_trucks_queue_for_a_bay(tmp_path):
    fleet = [shift("T1", hours=2.6), shift("T2", hours=2.6)]
    schedule = schedule_of(haulier(tmp_path, block={"closes": "06:41"}, mill={"bays": 1}, fleet=fleet))
    assert schedule.delivered_m3 == 80
    assert [event.origin for event in events(schedule, "wait")] == ["M"]


def test_a_break_cuts_a_drive_in_two(tmp_path):
    rules = settings(work={"break_after_h": 1})
    schedule = schedule_of(haulier(tmp_path, demand=[demand(40)], settings=rules))
    assert [event.activity for event in events(schedule)[-3:]] == ["drive_empty", "break", "drive_empty"]
    assert schedule.total_cost == to_the_seconds(80 + 130 + 45 + 100)


def test_deliveries_are_spread_over_the_working_days(tmp_path):
    rules = settings(work={"days_off": ["tue"]})
    project = haulier(tmp_path, mill={"spread": True}, demand=[demand(120)], settings=rules)
    assert [(duty.day.day, len(duty.deliveries)) for duty in schedule_of(project, days=4).duties] == [
        (1, 1),
        (3, 1),
        (4, 1),
    ]


def test_a_months_demand_counts_by_working_days(tmp_path):
    wants = [demand(2000, month="2027-02"), demand(2300, month="2027-03"), demand(999, month="2027-04")]
    project = haulier(tmp_path, demand=wants, settings=settings(work={"days_off": ["sat", "sun"]}))
    schedule = schedule_of(project, first_day=date(2027, 2, 26), days=4)
    assert schedule.delivered_m3 == about(2000 / 20 + 2300 / 23)


def test_wood_goes_to_a_station_where_rail_is_cheaper(tmp_path):
    schedule = schedule_of(haulier(**by_rail(tmp_path) | {"roads": [line((0, 0), (200, 0))]}))
    assert [(event.origin, event.mill) for event in events(schedule, "unload")] == [("S", "M")] * 2
    assert schedule.extra_cost == pytest.approx(80 * (185 * 0.02 + 1.5 + 2), rel=1e-3)


@pytest.mark.parametrize(
    "free",
    [
        ("load_min", "unload_min"),
        ("cost_per_km",),
        ("cost_per_h",),
        ("cost_per_km", "cost_per_h"),
        ("cost_per_km", "cost_per_h", "fixed_cost_per_day"),
        tuple(LOG),
    ],
    ids=" ".join,
)
def test_times_and_costs_may_be_zero(tmp_path, free):
    log = LOG | dict.fromkeys(free, 0)
    schedule = schedule_of(haulier(tmp_path, block={"bays": 1}, settings=settings(log=log)))
    hours = (140 + 2 * (log["load_min"] + log["unload_min"])) / 60
    assert schedule.delivered_m3 == 80
    assert schedule.total_cost == to_the_seconds(
        140 * log["cost_per_km"] + hours * log["cost_per_h"] + log["fixed_cost_per_day"]
    )


def test_sites_may_share_a_spot_and_take_no_time(tmp_path):
    rules = settings(log={"load_min": 0, "unload_min": 0})
    schedule = schedule_of(haulier(tmp_path, block={"x": 0}, mill={"x": 0}, settings=rules))
    assert (schedule.delivered_m3, schedule.total_cost) == (80, to_the_seconds(100))


def test_a_break_may_take_no_time(tmp_path):
    schedule = schedule_of(haulier(tmp_path, settings=settings(work={"break_min": 0, "break_after_h": 0.4})))
    assert schedule.total_cost == to_the_seconds(480)


FAR_BLOCK = {
    "roads": [line((0, 0), (40, 0), (400, 0))],
    "more_sites": [site("F", "block", 400, 0)],
    "supply": [supply(40), supply(99, "F")],
}
SHORT = [
    ("no wood", 30, {"supply": [supply(50)]}),
    ("no wood", 80, {"supply": []}),
    ("not cut yet", 30, {"supply": [supply(100, first_day=MONDAY, last_day=MONDAY + timedelta(1))]}),
    ("not cut yet", 80, {"supply": [supply(100, first_day=MONDAY + timedelta(9))]}),
    ("road closed", 80, {"settings": settings(paved={"closed": ["01-15..02-15"]})}),
    ("no route", 80, {"roads": [line((0, 0), (20, 0)), line((30, 0), (40, 0))]}),
    ("no trucks", 40, {"fleet": [shift(hours=3)]}),
    ("no trucks", 80, {"settings": settings(log={"assortments": ["birch"]})}),
    ("too far", 40, FAR_BLOCK),
    (
        "site busy",
        40,
        {"mill": {"opens": "09:00", "closes": "09:30", "bays": 1}, "fleet": [shift(), shift("T2")]},
    ),
    ("small remainder", 5, {"demand": [demand(85)], "settings": settings(work={"least_load_m3": 35})}),
]


@pytest.mark.parametrize(("cause", "short_m3", "parts"), SHORT, ids=[case[0] for case in SHORT])
def test_a_shortfall_has_its_cause(tmp_path, cause, short_m3, parts):
    assert causes(schedule_of(haulier(tmp_path, **parts))) == {cause: about(short_m3)}


def test_a_full_station_is_a_cause(tmp_path):
    schedule = schedule_of(haulier(**by_rail(tmp_path, capacity_m3=28 * 50)))
    assert causes(schedule) == {"station full": about(30)}


def test_volumes_come_from_a_month_of_the_year_plan(tmp_path):
    project = haulier(
        tmp_path,
        more_sites=[site("Near", "block", 35, 0)],
        supply=[supply(5000), supply(280, "Near")],
        demand=[demand(1120, month="2027-02"), demand(500, month="2027-03")],
    )
    plan = make_plan(project, first_month="2027-02", last_month="2027-02")
    schedule = schedule_of(project, days=14, plan=plan)
    assert schedule.delivered_m3 == about(560)
    assert {row.block: row.volume_m3 for row in schedule.project.supply} == about({"B": 840, "Near": 280})
    with pytest.raises(InputError, match="does not cover 2027-03"):
        schedule_of(project, first_day=date(2027, 3, 1), plan=plan)


def test_stop_before_the_search_still_gives_the_first_schedule(tmp_path):
    stop = threading.Event()
    stop.set()
    assert schedule_of(haulier(tmp_path), iterations=10**9, stop=stop).delivered_m3 == 80


def test_cancel_gives_no_schedule(tmp_path):
    watch = Watch(lambda stage, _share: stage.startswith("Best so far") and watch.cancel())
    with pytest.raises(Cancelled):
        schedule_of(haulier(tmp_path), iterations=10**9, watch=watch)


@pytest.mark.parametrize(
    ("parts", "options", "words"),
    [
        ({"fleet": []}, {}, "has no fleet"),
        ({"fleet": [shift(), shift(start="17:00")]}, {}, "rows 1 and 2.*overlap"),
        ({"fleet": [shift(), shift(start="19:00")]}, {}, "rows 1 and 2.*overlap"),
        ({"fleet": [shift(hours=2)]}, {}, "row 1.*T1.*no trip in 2 h"),
        ({"mill": {"opens": "20:00", "closes": "22:00"}}, {}, "no trip.*opening hours"),
        ({"demand": []}, {}, "No mill wants wood"),
        ({"demand": [demand(80, month="2027-05")]}, {}, "No mill wants wood"),
        ({"settings": settings(work={"days_off": ["mon"]})}, {}, "days off"),
        ({}, {"days": 0}, "from 1 to"),
        ({}, {"days": 1000}, "from 1 to"),
        ({}, {"first_day": date.max}, "Give a date"),
        ({}, {"iterations": -1}, "0 or more"),
        ({}, {"seconds": float("nan")}, "0 or more"),
    ],
)
def test_refusals(tmp_path, parts, options, words):
    with pytest.raises(InputError, match=words):
        schedule_of(haulier(tmp_path, **parts), **options)


@pytest.mark.parametrize(("row", "words"), [(shift(garage="X"), "no garage"), (shift(type="X"), "no truck")])
def test_a_fleet_row_must_name_a_known_garage_and_type(tmp_path, row, words):
    with pytest.raises(InputError, match=f"Fleet, row 1.*{words}"):
        haulier(tmp_path).changed(fleet=[row])


def test_one_useless_fleet_row_is_a_note(tmp_path):
    schedule = schedule_of(haulier(tmp_path, fleet=[shift(), shift("T2", hours=1)]))
    assert schedule.delivered_m3 == 80
    assert any("row 2" in note and "no trip" in note for note in schedule.notes)
