"""A sound schedule, written out by arithmetic, is spoilt in one way at a time."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from builders import lonlat, site

from lpl_gui.jobs.schedule_audit import schedule_faults
from lpl_gui.model.plans import Shortfall
from lpl_gui.model.project import RoadChange
from lpl_gui.model.records import Demand
from lpl_gui.model.routes import Costs, Leg, Route, Stretch
from lpl_gui.model.schedules import Duty, Event, Schedule
from tests.scheduling.hauliers import MONDAY, at, demand, haulier, settings, shift, supply

WORK = {"break_after_h": 1, "break_min": 15}
TUESDAY = MONDAY + timedelta(1)
FLEET = shift("T1", hours=4), shift("T1", "18:00"), shift("T2")


def leg(origin, destination, km, mode="road"):
    stretches = (Stretch("paved", km, 0),)
    return Leg(mode, origin, destination, km, km / 60, Costs(), stretches, np.array([0]), np.zeros((2, 2)))


def duty(row, start_h, place="M", day=0, fixed_cost=100):
    """80 km in 80 min, 50 min of service, 15 of break and 5 of waiting: 80 + 150 to pay."""
    cargo = {"assortment": "pine", "volume_m3": 40, "mill": "M"}
    onward = Route("S", "M", True, (leg("S", "M", 100, "rail"),)) if place == "S" else None
    home = {"km": 20, "leg": leg(place, "G", 40)}
    steps = [
        (10, "drive_empty", "G", "B", {"km": 10, "leg": leg("G", "B", 10)}),
        (30, "load", "B", "B", cargo),
        (30, "drive_loaded", "B", place, {"km": 30, "leg": leg("B", place, 30), **cargo}),
        (5, "wait", place, place, {}),
        (20, "unload", place, place, {"onward": onward, **cargo}),
        (20, "drive_empty", place, "G", home),
        (15, "break", place, "G", {}),
        (20, "drive_empty", place, "G", home),
    ]
    now, events = at(start_h, day), []
    for minutes, *what, details in steps:
        events.append(Event(now, now := now + timedelta(minutes=minutes), *what, **details))
    return Duty(row, MONDAY + timedelta(day), tuple(events), 230 + fixed_cost)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """B loads from 06:10, 06:40 and 23:40. M unloads from 07:15, and from 00:45 on Tuesday."""
    project = haulier(
        tmp_path_factory.mktemp("audit"),
        block={"bays": 1},
        mill={"siding": True},
        more_sites=[site("S", "station", 40, 0, capacity_m3=560)],
        supply=[supply(120)],
        demand=[demand(130)],
        fleet=FLEET,
        settings=settings(work=WORK),
    )
    duties = duty(FLEET[0], 6), duty(FLEET[1], 23.5, fixed_cost=0), duty(FLEET[2], 6.5, "S")
    return Schedule(project, MONDAY, 2, duties, (Shortfall(None, "M", "pine", 10, "no wood"),), 890, (), 1, 0)


def whole(**changes):
    return lambda schedule: replace(schedule, **changes)


def data(**changes):
    return lambda schedule: replace(schedule, project=schedule.project.changed(**changes))


def rules(work=None, **sections):
    return data(settings=settings(work=WORK | (work or {}), **sections))


def place(name, **changes):
    def change(schedule):
        sites = [each.changed(**changes) if each.name == name else each for each in schedule.project.sites]
        return data(sites=sites)(schedule)

    return change


def one_duty(number=0, **changes):
    return lambda s: replace(
        s, duties=tuple(replace(d, **changes) if n == number else d for n, d in enumerate(s.duties))
    )


def rows(*numbers, of=0, **changes):
    def change(schedule):
        events = schedule.duties[of].events
        changed = (replace(e, **changes) if n in numbers else e for n, e in enumerate(events))
        return one_duty(of, events=tuple(changed))(schedule)

    return change


def only(kept, **changes):
    return lambda schedule: one_duty(events=schedule.duties[0].events[kept], **changes)(schedule)


def instead(number, other):
    return one_duty(number, **vars(other))


def both(*changes):
    def change(schedule):
        for each in changes:
            schedule = each(schedule)
        return schedule

    return change


def shut():
    lon, lat = lonlat(20, 0)
    return data(road_changes=[RoadChange(lon=lon, lat=lat, closed=True)])


ALL_KEPT = both(*(rows(*range(8), of=n, kept=True) for n in range(3)), whole(replanned_at=at(12, 1)))
CHIPS = {"pine": {"chip_roadside_per_m3": 3}}
SPOILT = {
    "unknown fleet row": (one_duty(shift=shift("T9")), "not in the fleet"),
    "empty duty": (one_duty(events=()), "no events"),
    "unknown site": (rows(0, origin="X"), "unknown site"),
    "starts away": (only(slice(1, None)), "the truck is at G"),
    "ends away": (only(slice(5)), "does not end at its garage"),
    "ends on the road": (only(slice(7)), "does not end at its garage"),
    "ends half way": (only(slice(6)), "20.000 km of a leg"),
    "ends loaded": (only(slice(3)), "ends with a load aboard"),
    "early": (instead(0, duty(FLEET[0], 5.99)), "shift's hours"),
    "late": (instead(0, duty(FLEET[0], 7.51)), "shift's hours"),
    "after the last day": (instead(2, duty(FLEET[2], 6.5, day=2)), "scheduled days"),
    "before the first day": (whole(first_day=TUESDAY), "scheduled days"),
    "weekly day off": (rules({"days_off": ["mon"]}), "day off"),
    "holiday": (rules({"holidays": [MONDAY]}), "day off"),
    "two at once": (instead(1, duty(FLEET[0], 7, fixed_cost=0)), "two duties at once"),
    "one shift twice": (instead(1, duty(FLEET[2], 12, fixed_cost=0)), "worked twice"),
    "gap in time": (rows(3, start=at(7.2)), "does not start as"),
    "backwards": (both(rows(3, end=at(7)), rows(4, start=at(7))), "ends before it starts"),
    "jump": (rows(3, origin="B", destination="B"), "the truck is at M"),
    "moving wait": (rows(3, destination="G"), "moves without driving"),
    "break on another road": (rows(6, origin="B"), "ends of its drive"),
    "work on the road": (rows(7, activity="wait"), "does not go on"),
    "other assortment": (rows(2, assortment="birch"), "not what was loaded"),
    "other volume": (rows(4, volume_m3=39), "not what was loaded"),
    "never loaded": (rows(1, activity="wait"), "not what was loaded"),
    "loaded twice": (rows(4, activity="load"), "not empty"),
    "load driven as empty": (rows(2, activity="drive_empty"), "drives empty with a load"),
    "loads at a station": (rows(1, origin="S", destination="S"), "not a block"),
    "volume": (rules(log={"payload_m3": 39.9}), "payload"),
    "no volume": (rows(1, 2, 4, volume_m3=0), "payload"),
    "mass": (rules(log={"payload_t": 34}), "payload"),
    "loose volume": (rules(log={"loose_m3": 99}, assortments=CHIPS), "payload"),
    "bulky wood": (rules(assortments={"Pine": {"load_share": 0.9}}), "payload"),
    "logs in a chip truck": (rules(log={"loose_m3": 200}), "does not carry"),
    "chips in a log truck": (rules(assortments=CHIPS), "does not carry"),
    "type's assortments": (rules(log={"assortments": ["birch"]}), "does not carry"),
    "type's classes": (rules(log={"classes": ["gravel"]}), "may not drive"),
    "class's weight": (rules(paved={"max_t": 54}), "too heavy"),
    "quick loading": (rules(log={"load_min": 30.1}), "service time"),
    "quick unloading": (rules(log={"unload_min": 21}), "service time"),
    "too fast": (rows(0, leg=replace(leg("G", "B", 10), hours=0.17)), "faster"),
    "km": (rows(7, km=19), "39.000 km of a leg"),
    "negative km": (rows(0, km=-1, leg=None), "no distance"),
    "other leg": (rows(0, leg=leg("G", "M", 10)), "another way"),
    "closed class": (rules(paved={"closed": ["12-01..02-01"]}), "is closed"),
    "closed after midnight": (rules(paved={"closed": ["02-02..02-02"]}), "is closed"),
    "shut road": (shut(), "shut on the map"),
    "not open yet": (place("B", opens="06:11", closes="06:00"), "opening hours"),
    "closes during the work": (place("M", opens="00:00", closes="07:34"), "opening hours"),
    "closes during night work": (place("M", opens="07:00", closes="01:04"), "opening hours"),
    "only opens": (place("B", opens="06:00"), "opening hours"),
    "only closes": (place("M", closes="07:30"), "opening hours"),
    "bays": (instead(2, duty(FLEET[2], 6.49, "S")), "2 trucks in 1 bays"),
    "late break": (rules({"break_after_h": 0.99}), "without a break"),
    "short break": (rules({"break_min": 16}), "without a break"),
    "long driving": (rules({"max_driving_h": 1.33}), "longest driving"),
    "supply": (data(supply=[supply(119)]), "supply"),
    "supply of another wood": (data(supply=[supply(120, assortment="birch")]), "supply"),
    "not cut yet": (data(supply=[supply(238, first_day=MONDAY, last_day=TUESDAY)]), "supply"),
    "demand": (both(data(demand=[demand(119)]), whole(shortfalls=())), "more than the demand"),
    "a month's demand": (data(demand=[demand(119 * 14, month="2027-02")]), "more than the demand"),
    "another month's demand": (data(demand=[demand(130, month="2027-03")]), "more than the demand"),
    "shortfall left out": (whole(shortfalls=()), "do not add up"),
    "shortfall made up": (data(demand=[demand(125)]), "do not add up"),
    "negative shortfall": (whole(shortfalls=(Shortfall(None, "M", "pine", -1, "no wood"),)), "a shortfall"),
    "station": (place("S", capacity_m3=559), "capacity"),
    "spreading": (place("M", spread=True), "even share"),
    "small load": (rules({"least_load_m3": 41}), "smallest load"),
    "no way on": (rows(4, of=2, onward=None), "to its mill"),
    "way on elsewhere": (
        rows(4, of=2, onward=Route("S", "B", True, (leg("S", "B", 9, "rail"),))),
        "its mill",
    ),
    "another mill's load": (rows(1, 2, 4, mill="N"), "to its mill"),
    "broken truck": (whole(replanned_at=at(0), broken=("T2",)), "broken truck"),
    "new work in the past": (whole(replanned_at=at(7)), "in the past"),
    "cut short for nothing": (one_duty(cut_short=True), "not made again"),
    "cost": (one_duty(cost=330.01), "its cost is 330.0000"),
    "fixed cost twice": (one_duty(1, cost=330), "its cost is 230.0000"),
    "bound": (whole(lower_bound=890.01), "lower bound"),
    "bound is no number": (whole(lower_bound=np.nan), "lower bound"),
}
ALLOWED = {
    "as it is": whole(),
    "no legs": both(*(rows(*range(8), of=n, leg=None) for n in range(3))),
    "to the last minute": instead(0, duty(FLEET[0], 7.5)),
    "hours over midnight": place("B", opens="23:40", closes="07:10"),
    "open round the clock": place("B", opens="06:20", closes="06:20"),
    "only closes": place("M", closes="07:35"),
    "two bays": both(place("B", bays=2), instead(2, duty(FLEET[2], 6, "S"))),
    "cut that day": data(supply=[supply(240, "B", "PINE", first_day=MONDAY, last_day=TUESDAY)]),
    "by working days": both(
        rules({"days_off": ["sat", "sun"]}), data(demand=[demand(1300, month="2027-02")])
    ),
    "energy": data(demand=[Demand(mill="M", assortment="pine", energy_mwh=130 * 0.86 * 8.38 / 3.6)]),
    "chips": rules(log={"loose_m3": 100}, assortments=CHIPS),
    "spread over two days": both(place("M", spread=True), instead(2, duty(FLEET[2], 6, "S", day=1))),
    "kept on a shut road": both(shut(), ALL_KEPT),
    "broken on the way home": both(
        ALL_KEPT, only(slice(5), cut_short=True, cost=235), whole(broken=("T1",), lower_bound=0)
    ),
}


@pytest.mark.parametrize("name", SPOILT)
def test_it_catches(sound, name):
    spoil, words = SPOILT[name]
    faults = schedule_faults(spoil(sound))
    assert any(words in fault for fault in faults), faults


@pytest.mark.parametrize("name", ALLOWED)
def test_it_allows(sound, name):
    assert schedule_faults(ALLOWED[name](sound)) == []
