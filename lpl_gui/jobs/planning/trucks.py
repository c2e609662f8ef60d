"""The trucks that a plan may use, and their hours."""

from collections import defaultdict
from dataclasses import dataclass

from lpl_gui.model.project import Project


@dataclass(frozen=True)
class Trucks:
    types: tuple[str, ...]
    daily_h: dict[str, float] | None = None  # of all trucks of each type; None for no limit
    one_truck_h: dict[str, float] | None = None  # a day of one more truck, where trucks may be bought
    hire: bool = False


def given_trucks(project: Project, truck: str | None, by_month: bool) -> Trucks:
    """The project's fleet, or with none as many trucks as it takes. One period has no days to count."""
    types = (project.truck_name(truck),) if truck else tuple(project.settings.trucks)
    if not project.fleet:
        return Trucks(types)
    hours = {name: sum(hours) for name, hours in _hours_by_truck(project).items()}
    if by_month:
        return Trucks(types, {name: hours.get(name, 0) for name in types})
    return Trucks(tuple(sorted(types, key=lambda name: name not in hours)))


def trucks_to_buy(project: Project, hire: bool) -> Trucks:
    """No trucks yet. One of a type works as long as those in the fleet do on average, or as the type says."""
    types, hours = project.settings.trucks, _hours_by_truck(project)
    one_truck_h = {
        name: sum(hours[name]) / len(hours[name]) if name in hours else truck.hours_per_day
        for name, truck in types.items()
    }
    return Trucks(tuple(types), dict.fromkeys(types, 0), one_truck_h, hire)


def _hours_by_truck(project: Project) -> dict[str, list[float]]:
    hours: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for shift in project.fleet:
        hours[shift.type][shift.truck] += shift.hours
    return {name: [min(day_h, 24) for day_h in trucks.values()] for name, trucks in hours.items()}
