"""Small firms for the planning tests, most of them on one straight road."""

from collections import Counter
from datetime import date

from lpl_gui.jobs.plan import make_plan
from lpl_gui.model.records import Demand, Shift, Supply
from tests.builders import LOADING, line, loaded_cost, project_of, site

GARAGE = site("G", "garage", 1, 0)


def cut(block, volume_m3, first=None, last=None, assortment="pine"):
    first, last = (day and date.fromisoformat(day) for day in (first, last))
    return Supply(block=block, assortment=assortment, volume_m3=volume_m3, first_day=first, last_day=last)


def want(mill, volume_m3, month=None, assortment="pine"):
    return Demand(mill=mill, assortment=assortment, volume_m3=volume_m3, month=month and f"2027-{month:02}")


def truck(hours, name="T", kind="log"):
    return Shift(truck=name, type=kind, garage="G", hours=hours)


def haul_cost(km):
    return loaded_cost(km) + LOADING


def trip_h(km):
    return km / 60 + km / 70 + 70 / 60


def classes(*closed):
    """Two classes of the same speed, of which "soft" closes."""
    speeds = {"loaded_kmh": 60, "empty_kmh": 70}
    return {
        "network": {"default_class": "paved"},
        "classes": {"paved": speeds, "soft": {**speeds, "closed": closed}},
    }


def firm(folder, supply, demand, sites=None, closed=(), settings=None, **parts):
    """The road is soft up to km 5 and paved up to km 30. B is at km 0 and M at km 20, unless `sites` says."""
    return project_of(
        folder,
        roads=[line((0, 0), (5, 0), road_class="soft"), line((5, 0), (30, 0))],
        sites=[*(sites or [site("B", "block", 0, 0), site("M", "mill", 20, 0)]), GARAGE],
        settings=classes(*closed) | (settings or {}),
        supply=supply,
        demand=demand,
        **parts,
    )


def rail_firm(folder, supply, demand, station=None, mill=None, **parts):
    """B is 10 km by road from the station S, and the mill R is 20 km on from there by rail alone."""
    sites = [
        site("B", "block", 0, 0),
        site("S", "station", 10, 0, **station or {}),
        site("R", "mill", 10, 20, siding=True, **mill or {}),
    ]
    return firm(folder, supply, demand, sites, rail=[line((10, 0), (10, 20))], **parts)


def plan_of(project, first=1, last=1, **options):
    return make_plan(project, first_month=f"2027-{first:02}", last_month=f"2027-{last:02}", **options)


def causes(plan):
    volumes = Counter()
    for lack in plan.shortfalls:
        volumes[lack.cause] += lack.volume_m3
    return dict(volumes)
