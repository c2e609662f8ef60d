"""Seeded projects that mix every rule. The audit is the judge."""

import random
import threading
from collections import Counter
from datetime import timedelta
from itertools import pairwise

import pytest
from builders import line, lonlat, project_of, site

from lpl_gui.jobs.schedule import replan
from lpl_gui.jobs.schedule_audit import schedule_faults
from lpl_gui.model.project import RoadChange
from solvers.watch import Watch
from tests.scheduling.hauliers import MONDAY, at, demand, events, schedule_of, shift, supply, timetable

GRID = range(0, 61, 20)
WOODS = "pine", "birch", "tops"
HOURS = [(None, None)] * 3 + [("07:00", "16:00"), ("20:00", "10:00"), ("09:00", None), (None, "14:00")]
HOURS += [("06:00", "08:30"), ("11:00", "12:30")] * 2
SHIFTS = [[("06:00", 12)], [("05:00", 9), ("14:00", 9)], [("20:00", 11.5)], [("08:00", 6), ("22:00", 10)]]
DAYS = 4


def tangled_sites(dice):
    def one(name, kind, spot=None, **fields):
        opens, closes = dice.choice(HOURS)
        fields |= {"opens": opens, "closes": closes, "bays": dice.choice([None, 1, 1, 2])}
        return site(name, kind, *(spot or (dice.choice(GRID), dice.uniform(0, 60))), **fields)

    return [
        site("G0", "garage", 0, 0),
        site("G1", "garage", 40, dice.choice(GRID)),
        site("B0", "block", 0, 10),
        site("M0", "mill", 0, 30, spread=dice.random() < 0.5),
        *(one(f"B{number}", "block") for number in range(1, 5)),
        one("M1", "mill", spread=dice.random() < 0.5),
        one("M2", "mill", (60, 60), siding=True),
        one("S", "station", (0, 20), capacity_m3=dice.choice([None, 300, 900])),
    ]


def tangled_settings(dice):
    return {
        "classes": {
            "paved": {"loaded_kmh": 60, "empty_kmh": 70},
            "gravel": {"loaded_kmh": 40, "empty_kmh": 50, "max_t": dice.choice([None, 50])},
            "winter": {"loaded_kmh": 50, "empty_kmh": 50, "closed": ["02-02..02-03"]},
        },
        "trucks": {
            "log": {"payload_t": dice.choice([None, 31]), "load_min": dice.choice([0, 25.5, 40])},
            "small": {"payload_m3": 24, "classes": ["paved", "gravel"], "assortments": ["pine", "tops"]},
            "chip": {"loose_m3": 110, "unload_min": 15},
        },
        "assortments": {
            "tops": {
                "chip_roadside_per_m3": 5,
                "chip_plant_per_m3": dice.choice([None, 2]),
                "load_share": 0.5,
            }
        },
        "rail": {"cost_per_m3": 0.2, "handling_per_m3": 0.2},
        "work": {
            "days_off": dice.choice([[], ["wed"]]),
            "break_after_h": dice.choice([1.5, 4.5]),
            "break_min": dice.choice([0, 20, 45]),
            "max_driving_h": dice.choice([5, 9]),
            "least_load_m3": dice.choice([0, 0, 12]),
        },
    }


def tangled(folder, seed):
    dice = random.Random(seed)
    roads = [line(*((0, y) for y in GRID))]
    for fixed in GRID:
        for one, other in pairwise(GRID):
            for ends in [((one, fixed), (other, fixed))] + [((fixed, one), (fixed, other))] * bool(fixed):
                roads.append(line(*ends, road_class=dice.choice(["paved", "paved", "gravel", "winter"])))
    harvests = [{}, {}, {"first_day": MONDAY - timedelta(1), "last_day": MONDAY + timedelta(5)}]
    piles = [supply(70, "B0")] + [
        supply(dice.uniform(5, 300), f"B{dice.randrange(5)}", dice.choice(WOODS), **dice.choice(harvests))
        for _ in range(9)
    ]
    wants = [demand(90, "M0"), demand(dice.uniform(100, 1500), "M2", month="2027-02")]
    wants += [demand(dice.uniform(5, 300), f"M{dice.randrange(3)}", dice.choice(WOODS)) for _ in range(5)]
    fleet = [shift("T0", garage="G0")]
    for number in range(1, dice.randint(2, 6)):
        home = {"garage": f"G{dice.randrange(2)}", "type": dice.choice(["log", "small", "chip"])}
        fleet += [shift(f"T{number}", *hours, **home) for hours in dice.choice(SHIFTS)]
    parts = {"supply": piles, "demand": wants, "fleet": fleet, "settings": tangled_settings(dice)}
    return project_of(folder, roads, tangled_sites(dice), [line((0, 20), (60, 60))], **parts)


def check_tangle(folder, seed):
    """Schedule it, then lose a truck, and then a road."""
    dice, project = random.Random(seed), tangled(folder, seed)
    schedule = first = schedule_of(project, DAYS, iterations=200, seed=seed)
    assert schedule.delivered_m3 > 0
    lon, lat = lonlat(dice.choice(GRID), dice.choice([5, 25, 45]))
    shut = project.changed(road_changes=[RoadChange(lon=lon, lat=lat, closed=True)])
    for day, now, broken in ((0, project, [dice.choice(project.fleet).truck]), (1, shut, [])):
        moment = at(dice.randrange(6 * 60, 24 * 60) / 60, day)
        before, schedule = schedule, replan(schedule, now, at=moment, broken=broken, iterations=200)
        assert schedule_faults(schedule) == []
        done = [row for row in timetable(before) if row[2] <= moment]
        assert {row for row in done if row[0] not in broken or row[3] == "unload"} <= set(timetable(schedule))
    return first


@pytest.mark.parametrize("seed", range(20))
def test_schedules_and_their_replanning_pass_the_audit(tmp_path, seed):
    check_tangle(tmp_path, seed)


def test_the_tangles_bring_out_each_feature(tmp_path):
    seen = Counter()
    for seed in range(12):
        schedule = schedule_of(tangled(tmp_path, seed), DAYS, iterations=0)
        seen.update(duty.shift.type for duty in schedule.duties)
        seen.update("night" for duty in schedule.duties if duty.events[-1].end.date() > duty.day)
        seen.update("station" if event.onward else event.activity for event in events(schedule))
    assert seen.keys() >= {"log", "small", "chip", "night", "station", "wait", "break"}


def test_the_same_seed_and_iterations_give_the_same_schedule(tmp_path):
    project = tangled(tmp_path, 3)
    one, other = (schedule_of(project, DAYS, seed=7, seconds=seconds) for seconds in (0, 99))
    assert (timetable(one), one.lower_bound) == (timetable(other), other.lower_bound)


def test_stop_keeps_the_best_so_far(tmp_path):
    stop, told_m3 = threading.Event(), []

    def listen(stage, share):
        if stage.startswith("Best so far"):
            told_m3.append(float("".join(filter(str.isdecimal, stage.partition("m³")[0]))))
            if share * 10**9 >= 400:
                stop.set()

    schedule = schedule_of(tangled(tmp_path, 3), DAYS, iterations=10**9, stop=stop, watch=Watch(listen))
    assert 400 <= schedule.iterations < 2000
    assert schedule.delivered_m3 == pytest.approx(max(told_m3), abs=0.5)
