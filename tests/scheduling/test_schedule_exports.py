import json
import signal
import threading
from dataclasses import replace
from datetime import datetime
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from builders import line, plane_km
from hauliers import MONDAY, at, demand, haulier, schedule_of, settings, shift, supply
from openpyxl import load_workbook
from pypdf import PdfReader
from running import lpl, rows_of

from lpl_gui import api
from lpl_gui.cli.terminal import watching
from lpl_gui.model.report import records_of
from lpl_gui.model.schedules import Event
from lpl_gui.reports.schedule import schedule_report

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def run(folder, project, *options, days=1):
    api.save_project(project, folder / "p.lpl")
    when = ("--from", MONDAY, "--days", days, "--iterations", 100)
    return lpl("schedule", folder / "p.lpl", "--out", folder / "out", *when, *options)


def pages(path):
    return [page.extract_text() for page in PdfReader(path).pages]


def sheet(schedule, key):
    return records_of(next(one for one in schedule_report(schedule).sheets if one.key == key))


def test_the_command_writes_events_that_add_up_to_the_summary(tmp_path):
    code, out, _err = run(tmp_path, haulier(tmp_path))
    assert code == 0
    assert "Lower bound" in out
    assert "Gap" in out
    rows = rows_of(tmp_path / "out/events.csv")
    assert ",".join(rows[0]).startswith("truck,start,end,activity,from,to,assortment,volume_m3,km")
    km = sum(float(row["km"]) for row in rows)
    spent = datetime.fromisoformat(rows[-1]["end"]) - datetime.fromisoformat(rows[0]["start"])
    totals = json.loads((tmp_path / "out/summary.json").read_text())
    assert km == pytest.approx(140, abs=0.01)
    assert totals["total_cost"] == pytest.approx(km + spent.total_seconds() / 60 + 100, abs=1e-3)
    assert 0 < totals["lower_bound"] <= totals["total_cost"]
    assert (totals["delivered_m3"], totals["shortfall_m3"]) == (80, 0)
    assert totals["loaded_share"] == pytest.approx(60 / 140, abs=1e-4)
    assert totals["co2_kg"] == pytest.approx(km * 0.575 * 2.68)
    assert "Use of the fleet" in load_workbook(tmp_path / "out/schedule.xlsx").sheetnames
    assert "Lower bound" in pages(tmp_path / "out/report.pdf")[0]
    assert (tmp_path / "out/schedule.gpkg").exists()
    (page,) = pages(tmp_path / "out/drivers.pdf")
    assert page.count("Load 40 m³: pine") == 2


def test_spread_evens_out_the_days(tmp_path):
    assert run(tmp_path, haulier(tmp_path), "--spread", days=2).code == 0
    assert [float(row["volume_m3"]) for row in rows_of(tmp_path / "out/deliveries.csv")] == [40, 40]


def test_from_plan_takes_the_days_share_of_the_month_and_needs_months(tmp_path):
    refused = run(tmp_path, haulier(tmp_path), "--from-plan")
    assert (refused.code, "no months" in refused.err) == (2, True)
    done = run(tmp_path, haulier(tmp_path, demand=[demand(28 * 30, month="2027-02")]), "--from-plan")
    assert "plan by months" in done.err
    assert json.loads((tmp_path / "out/summary.json").read_text())["delivered_m3"] == pytest.approx(30)


def test_the_first_interrupt_stops_the_search_and_the_second_cancels():
    stop = threading.Event()
    with watching(stop) as watch:
        signal.raise_signal(signal.SIGINT)
        assert (stop.is_set(), watch.cancelled) == (True, False)
        signal.raise_signal(signal.SIGINT)
        assert watch.cancelled


def test_tracks_have_safe_names_and_only_earlier_tracks_are_removed(tmp_path):
    schedule = schedule_of(haulier(tmp_path))
    (duty,) = schedule.duties
    names = ["a/b", "A:B", "<b>&$x^$", "CON"]
    many = replace(schedule, duties=tuple(replace(duty, shift=shift(name)) for name in names))
    api.export(many, tmp_path / "out")
    tracks = list((tmp_path / "out/gpx").iterdir())
    assert len({path.name.casefold() for path in tracks}) == 4
    for path in tracks:
        assert not set(path.name) & set('<>:"/\\|?*\x01')
        assert [name.text for name in ElementTree.parse(path).findall("wpt/name", GPX)] == [
            "1 G",
            "2 B",
            "3 M",
        ]
    recorded = tmp_path / "out/gpx/2027-02-01 0600 mine.gpx"
    recorded.write_text("<gpx/>")
    written = api.export(schedule, tmp_path / "out")
    assert set(recorded.parent.iterdir()) == {recorded, *(path for path in written if path.suffix == ".gpx")}


def test_a_drive_cut_by_a_break_is_one_segment_and_two_rows(tmp_path):
    rules = settings(work={"break_after_h": 1.5})
    road = [line((0, 0), (10, 0), (150, 0))]
    schedule = schedule_of(
        haulier(tmp_path, mill={"x": 150}, roads=road, demand=[demand(40)], settings=rules)
    )
    api.export(schedule, tmp_path / "tracks.zip")
    with ZipFile(tmp_path / "tracks.zip") as archive:
        (name,) = archive.namelist()
        segments = ElementTree.fromstring(archive.read(name)).findall("trk/trkseg", GPX)
    ends = [plane_km(float(one[-1].get("lon")), float(one[-1].get("lat")))[0] for one in segments]
    assert ends == pytest.approx([10, 150, 0], abs=0.01)
    api.export(schedule, tmp_path / "day.drivers.pdf")
    assert "On the road" in pages(tmp_path / "day.drivers.pdf")[0]


def test_a_long_day_fits_one_page(tmp_path):
    quick = settings(log={"load_min": 8, "unload_min": 8})
    project = haulier(
        tmp_path,
        mill={"x": 11},
        supply=[supply(1600)],
        demand=[demand(1600)],
        fleet=[shift(hours=24)],
        settings=quick,
    )
    schedule = schedule_of(project, iterations=20)
    api.export(schedule, tmp_path / "drivers.pdf")
    (page,) = pages(tmp_path / "drivers.pdf")
    assert page.count("Unload") == len(schedule.duties[0].deliveries) == 40


def test_queues_count_trucks_that_overlap_and_idle_trucks_are_listed(tmp_path):
    schedule = schedule_of(haulier(tmp_path, fleet=[shift(), shift("T2")]))
    assert sorted(row["used_pct"] for row in sheet(schedule, "trucks")) == pytest.approx(
        [0, 100 / 3], abs=0.1
    )
    spans = [(6, 7), (6.5, 8), (8, 8.5)]
    waits = tuple(Event(at(start), at(end), "wait", "M", "M") for start, end in spans)
    (row,) = sheet(replace(schedule, duties=(replace(schedule.duties[0], events=waits),)), "queues")
    assert (row["waits"], row["waiting_h"], row["longest_wait_min"], row["longest_queue"]) == (3, 3, 90, 2)


def test_a_breakdown_and_an_empty_schedule_are_exported(tmp_path):
    schedule = api.schedule(haulier(tmp_path), first_day=MONDAY, days=1, iterations=50)
    again = api.replan(schedule, at=schedule.duties[0].deliveries[0].end, broken="T1", iterations=50)
    api.export(again, tmp_path / "out")
    assert "cut short" in pages(tmp_path / "out/drivers.pdf")[0]
    api.export(replace(schedule, duties=()), tmp_path / "out")
    assert rows_of(tmp_path / "out/events.csv") == []
    assert not list((tmp_path / "out").rglob("*.gp*"))


def test_cancelling_writes_nothing(tmp_path):
    watch = api.Watch(lambda stage, _share: watch.cancel() if "drivers" in stage else None)
    with pytest.raises(api.Cancelled):
        api.export(schedule_of(haulier(tmp_path)), tmp_path / "out", watch=watch)
    assert not (tmp_path / "out").exists()
