import json

import pytest
from builders import line
from running import lpl

from benchmarks.dispatcher import dispatch
from benchmarks.ltrsp import read_week
from benchmarks.ltrsp_audit import faults_of
from lpl_gui.files.project_file import open_project
from lpl_gui.jobs.demo import write_demos
from solvers.scheduling.lone_trips import lone_trips
from solvers.scheduling.solve import Budget, solve
from tests.scheduling.hauliers import haulier, schedule_of


def test_the_week_is_delivered_within_two_percent_of_its_known_bound(shared, tmp_path):
    case = shared / "cases" / "week"
    options = [part for path in case.iterdir() if path.is_file() for part in (f"--{path.stem}", path)]
    assert lpl("new", tmp_path / "week.lpl", *options).code == 0
    (answers,) = (case / "expected").glob("*.json")
    expected = json.loads(answers.read_text())
    schedule = schedule_of(open_project(tmp_path / "week.lpl"), days=5, iterations=50_000)
    assert (schedule.delivered_m3, schedule.shortfalls) == (pytest.approx(expected["delivered_m3"]), ())
    assert expected["lower_bound"] <= schedule.total_cost <= 1.02 * expected["lower_bound"]
    assert schedule.gap < 0.03


@pytest.mark.parametrize("name", ["district", "year"])
def test_a_demo_schedules_a_week(tmp_path, name):
    (path,) = (path for path in write_demos(tmp_path) if path.stem == name)
    schedule = schedule_of(open_project(path), days=7, iterations=0)
    assert schedule.delivered_m3 > schedule.shortfall_m3
    assert len({duty.day for duty in schedule.duties}) >= 5


def test_a_schedule_says_which_roads_its_loads_are_too_heavy_for(tmp_path):
    roads = [line((0, 0), (10, 0), (40, 0)), line((10, 0), (10, 3), max_t=30)]
    notes = schedule_of(haulier(tmp_path, roads=roads)).notes
    assert [note for note in notes if "54.4 t" in note and "3.0 km" in note]


def test_a_real_week_passes_the_audit_and_beats_the_dispatcher(shared):
    week = read_week(shared / "real" / "ltrsp" / "W04.json")
    best = solve(week.problem, lone_trips(week.problem), Budget(iterations=200))
    simple = dispatch(week.problem)
    assert faults_of(week, best) == faults_of(week, simple) == []
    assert best.lower_bound <= best.cost < simple.cost
    assert faults_of(week, best._replace(cost=best.cost + 100))
