"""The fleet that a study found, as rows of the project's Fleet table."""

from collections import defaultdict

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.editing import unused_name
from lpl_gui.model.plans import FleetStudy
from lpl_gui.model.project import Project
from lpl_gui.model.records import Shift


def with_fleet(project: Project, study: FleetStudy) -> Project:
    """Trucks that stay keep their names, garages and shifts, and new ones copy them.

    All get the day that the study counted on, so that a plan finds the same hours.
    """
    garages = project.names_of("garage")
    if not garages:
        raise InputError(
            _("Trucks need a garage. Press Garage above the map, click its place, and try again.")
        )
    if not any(study.best.trucks.values()):
        raise InputError(
            _("The best fleet has no trucks of its own, so there is nothing to put in the table.")
        )
    rows: list[Shift] = []
    for truck_type, count in study.best.trucks.items():
        known: dict[str, list[Shift]] = defaultdict(list)
        for shift in project.fleet:
            if shift.type == truck_type:
                known[shift.truck].append(shift)
        patterns = list(known.values()) or [[Shift(truck="-", type=truck_type, garage=garages[0])]]
        for place in range(count):
            shifts = patterns[place % len(patterns)]
            taken = (shift.truck for shift in (*project.fleet, *rows))
            name = shifts[0].truck if place < len(known) else unused_name(truck_type, taken)
            scale = study.hours_per_day[truck_type] / min(sum(shift.hours for shift in shifts), 24)
            rows += [shift.changed(truck=name, hours=min(shift.hours * scale, 24)) for shift in shifts]
    return project.changed(fleet=tuple(rows))
