"""Which truck can carry what from where to where, on a day, and at what price."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from lpl_gui.jobs.loading import hauls_of
from lpl_gui.model.base import folded
from lpl_gui.model.project import Project
from lpl_gui.model.settings import Settings
from lpl_gui.network.hauls import Hauls, Mode
from lpl_gui.network.prices import Rig, rig_of
from solvers.arrays import Floats
from solvers.watch import Watch


def rig_for(settings: Settings, truck_name: str, assortment: str) -> Rig | None:
    """The truck with that wood, if it may carry it. A chip truck takes only wood chipped at the roadside."""
    truck, wood = settings.trucks[truck_name], settings.wood(assortment)
    if truck.assortments and folded(assortment) not in map(folded, truck.assortments):
        return None
    if truck.loose_m3 is not None:
        fits = wood.chip_roadside_per_m3 is not None
    else:
        fits = not wood.is_chipped or wood.chip_plant_per_m3 is not None
    return rig_of(truck, wood) if fits else None


@dataclass(frozen=True, eq=False)
class Lane:
    """One way of carrying, between all the senders and receivers. NaN where there is no way."""

    hauls: Hauls
    mode: Mode
    truck: str
    measures: Floats  # [origin, destination, measure]


class Lanes:
    """Loaded tables run from the senders to the receivers, and empty ones back. Each is searched for once."""

    def __init__(self, project: Project, watch: Watch) -> None:
        self._project, self._watch = project, watch
        self.senders = np.flatnonzero([site.sends_wood for site in project.sites])
        self.receivers = np.flatnonzero([site.receives_wood for site in project.sites])
        self._lanes: dict[object, Lane] = {}
        self._measures: dict[object, Floats] = {}

    def get(self, mode: Mode, truck: str, rig: Rig, day: date | None) -> Lane:
        closed = tuple(road_class.is_closed(day) for road_class in self._project.settings.classes.values())
        key = mode, truck, rig, closed
        if key not in self._lanes:
            hauls = hauls_of(self._project, rig, day, self._watch)
            if (hauls.prices, mode) not in self._measures:
                ends = (self.receivers, self.senders) if mode == "empty" else (self.senders, self.receivers)
                self._measures[hauls.prices, mode] = hauls.measures(mode, *ends, self._watch)
            self._lanes[key] = Lane(hauls, mode, truck, self._measures[hauls.prices, mode])
        return self._lanes[key]

    def rail(self) -> Lane:
        truck = self._project.truck_name()
        return self.get("rail", truck, rig_of(self._project.settings.trucks[truck]), None)
