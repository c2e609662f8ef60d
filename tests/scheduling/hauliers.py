"""Small invented hauliers. A truck drives 60 km/h on a paved road, so a km takes a minute."""

from collections import Counter
from datetime import date, datetime, time, timedelta

from builders import line, project_of, site

from lpl_gui.jobs.schedule import make_schedule
from lpl_gui.jobs.schedule_audit import schedule_faults
from lpl_gui.model.records import Demand, Shift, Supply

MONDAY = date(2027, 2, 1)
PAVED = {"loaded_kmh": 60, "empty_kmh": 60}
LOG = {"cost_per_km": 1, "cost_per_h": 60, "load_min": 30, "unload_min": 20, "fixed_cost_per_day": 100}


def at(hours, day=0):
    return datetime.combine(MONDAY, time()) + timedelta(day, hours=hours)


def supply(volume_m3, block="B", assortment="pine", **dates):
    return Supply(block=block, assortment=assortment, volume_m3=volume_m3, **dates)


def demand(volume_m3, mill="M", assortment="pine", **month):
    return Demand(mill=mill, assortment=assortment, volume_m3=volume_m3, **month)


def shift(truck="T1", start="06:00", hours=12, garage="G", type="log"):
    return Shift(truck=truck, type=type, garage=garage, start=start, hours=hours)


def settings(paved=None, log=None, **sections):
    classes = {"paved": PAVED | (paved or {}), "gravel": {"loaded_kmh": 40, "empty_kmh": 50}}
    return {"classes": classes, "trucks": {"log": LOG | (log or {})}} | sections


def haulier(folder, block=None, mill=None, more_sites=(), **parts):
    """One road, with the garage G at km 0, the block B at km 10 and the mill M at km 40."""
    sites = [
        site("G", "garage", 0, 0),
        site("B", "block", **{"x": 10, "y": 0} | (block or {})),
        site("M", "mill", **{"x": 40, "y": 0} | (mill or {})),
        *more_sites,
    ]
    usual = {
        "roads": [line((0, 0), (10, 0), (40, 0))],
        "supply": [supply(1000)],
        "demand": [demand(80)],
        "fleet": [shift()],
        "settings": settings(),
    }
    return project_of(folder, sites=sites, **usual | parts)


def schedule_of(project, days=1, first_day=MONDAY, iterations=400, **options):
    schedule = make_schedule(project, first_day=first_day, days=days, iterations=iterations, **options)
    assert schedule_faults(schedule) == []
    return schedule


def events(schedule, *activities):
    return [e for duty in schedule.duties for e in duty.events if not activities or e.activity in activities]


def causes(schedule):
    short_m3 = Counter()
    for shortfall in schedule.shortfalls:
        short_m3[shortfall.cause] += shortfall.volume_m3
    return dict(short_m3)


def timetable(schedule, chosen=lambda event: True):
    return [
        (duty.shift.truck, e.start, e.end, e.activity, e.origin, e.destination, e.volume_m3, e.km)
        for duty in schedule.duties
        for e in filter(chosen, duty.events)
    ]
