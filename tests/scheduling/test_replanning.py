import pytest
from builders import line, lonlat

from lpl_gui.errors import InputError
from lpl_gui.jobs.schedule import replan
from lpl_gui.model.project import RoadChange
from tests.scheduling.hauliers import at, causes, demand, events, haulier, schedule_of, shift, timetable

ROAD = [line((0, 0), (10, 0)), line((10, 0), (40, 0))]
DETOUR = line((10, 0), (10, 5), (40, 5), (40, 0))


def shut(project):
    lon, lat = lonlat(25, 0)
    return project.changed(road_changes=[RoadChange(lon=lon, lat=lat, closed=True)])


def until(schedule, moment):
    return timetable(schedule, lambda event: event.end <= moment)


def test_another_truck_takes_over_after_a_breakdown(tmp_path):
    project = haulier(tmp_path, demand=[demand(160)], fleet=[shift("T1"), shift("T2")])
    before = schedule_of(project)
    (duty,) = before.duties
    delivered = duty.deliveries[0].end
    moment = events(before, "drive_loaded")[1].start
    after = replan(before, project, at=moment, broken=[duty.shift.truck], iterations=400)
    assert until(after, delivered) == until(before, delivered)
    loads = {
        each.shift.truck == duty.shift.truck: (len(each.deliveries), each.cut_short) for each in after.duties
    }
    assert loads == {True: (1, True), False: (3, False)}
    assert (after.delivered_m3, after.broken) == (160, (duty.shift.truck,))


def test_with_no_truck_left_the_rest_is_short(tmp_path):
    project = haulier(tmp_path)
    before = schedule_of(project)
    after = replan(before, project, at=events(before, "unload")[0].end, broken=["T1"], iterations=400)
    assert (after.delivered_m3, causes(after)) == (40, {"no trucks": 40})


def test_a_shut_road_sends_later_trips_round(tmp_path):
    project = haulier(tmp_path, roads=[*ROAD, DETOUR], demand=[demand(120)])
    before = schedule_of(project)
    moment = events(before, "unload")[0].end
    after = replan(before, shut(project), at=moment, iterations=400)
    assert until(after, moment) == until(before, moment)
    assert [round(event.km) for event in events(after, "drive_loaded")] == [30, 40, 40]


def test_a_truck_that_is_cut_off_from_home_is_named(tmp_path):
    project = haulier(tmp_path, roads=ROAD)
    before = schedule_of(project)
    after = replan(before, shut(project), at=events(before, "unload")[0].end, iterations=400)
    assert (after.duties[0].cut_short, after.shortfall_m3) == (True, 40)
    assert any("cannot get home" in note and "T1" in note for note in after.notes)


@pytest.mark.parametrize("hours", [0, 6.1, 7, 8.5, 9.9, 17])
def test_with_nothing_wrong_the_cost_stays(tmp_path, hours):
    project = haulier(tmp_path)
    before = schedule_of(project)
    after = replan(before, project, at=at(hours), iterations=400)
    assert (after.delivered_m3, after.total_cost) == (80, pytest.approx(before.total_cost))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"at": at(-1)}, "Choose a moment"),
        ({"at": at(19)}, "Choose a moment"),
        ({"at": at(8), "broken": ["T9"]}, "no truck “T9”"),
    ],
)
def test_refusals(tmp_path, options, words):
    project = haulier(tmp_path)
    with pytest.raises(InputError, match=words):
        replan(schedule_of(project), project, iterations=0, **options)
