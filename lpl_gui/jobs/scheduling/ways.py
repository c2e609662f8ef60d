"""The ways between sites for each truck type, on the roads that are open throughout a shift."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from lpl_gui.jobs.loading import hauls_of
from lpl_gui.jobs.routes import limit_notes
from lpl_gui.jobs.scheduling.slots import Slot
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Leg, Route
from lpl_gui.network.fast_routes import FastRoutes
from lpl_gui.network.hauls import COSTS, Hauls, Mode
from lpl_gui.network.prices import Rig, rig_of
from solvers.arrays import Floats
from solvers.watch import Watch

_ANY_DAY = date(2000, 1, 1)
_ALL_YEAR = "01-01..12-31"


class Table(NamedTuple):
    """Shifts with the same truck type and closures share one table of distances and times."""

    truck: str
    closed: frozenset[str]  # road classes


class Ways:
    def __init__(self, project: Project, watch: Watch) -> None:
        self._project, self._watch = project, watch
        self._all = np.arange(len(project.sites))
        self._hauls: dict[tuple[Table, Rig], Hauls] = {}
        self._measures: dict[object, Floats] = {}
        self._legs: dict[object, Leg] = {}
        self._onward: dict[object, Route | None] = {}

    def table_of(self, slot: Slot) -> Table:
        days = slot.earliest.date(), (slot.latest - timedelta(seconds=1)).date()
        classes = self._project.settings.classes
        closed = frozenset(name for name in classes if any(map(classes[name].is_closed, days)))
        return Table(slot.shift.type, closed)

    def hauls(self, table: Table, rig: Rig | None = None) -> Hauls:
        """With no rig the truck is empty."""
        settings = self._project.settings
        rig = rig or rig_of(settings.trucks[table.truck])
        if (table, rig) not in self._hauls:
            # A night shift keeps off the closures of two dates, so no one date can stand for them.
            classes = {
                name: road_class.changed(closed=[_ALL_YEAR] if name in table.closed else [])
                for name, road_class in settings.classes.items()
            }
            project = self._project.model_copy(update={"settings": settings.changed(classes=classes)})
            self._hauls[table, rig] = hauls_of(project, rig, _ANY_DAY, self._watch)
        return self._hauls[table, rig]

    def weight_notes(self) -> list[str]:
        """On the roads that the loads asked about so far may not use."""
        bands = {(table.truck, hauls.prices.loaded_t): hauls for (table, _rig), hauls in self._hauls.items()}
        return list(dict.fromkeys(note for hauls in bands.values() for note in limit_notes(hauls)))

    def measures(self, table: Table, rig: Rig | None = None) -> Floats:
        """`[origin, destination, measure]` between all sites, with NaN where there is no way."""
        hauls = self.hauls(table, rig)
        key = table, rig and hauls.prices.loaded_t
        if key not in self._measures:
            self._measures[key] = hauls.measures(_mode(rig), self._all, self._all, self._watch)
        return self._measures[key]

    def tariff(self, table: Table, rig: Rig, origin: int) -> Floats:
        """The cost per m³ of a plain haul to each site, or infinity."""
        measures = self.measures(table, rig)[origin]
        return np.nan_to_num(measures @ rig.rates_per_m3(True) + rig.loading_per_m3, nan=np.inf)

    def leg(self, table: Table, rig: Rig | None, origin: int, destination: int) -> Leg:
        key = table, rig, origin, destination
        if key not in self._legs:
            hauls = self.hauls(table, rig)
            if (hop := hauls.hop(_mode(rig), origin, destination)) is None:
                raise ArithmeticError("a drive in the table has no path")
            self._legs[key] = hauls.leg(hop)
        return self._legs[key]

    def onward(self, table: Table, rig: Rig, station: int, mill: int) -> Route | None:
        """The cheapest route on from a station, if it starts by rail."""
        key = table, rig, station, mill
        if key not in self._onward:
            hauls, sites = self.hauls(table, rig), self._project.sites
            found = FastRoutes(
                hauls, np.array([station]), np.array([mill]), np.array([True]), self._watch.quiet()
            )
            hops = found.hops(0) if np.isfinite(found.accounts[0, COSTS]).all() else []
            by_rail = bool(hops) and hops[0].mode == "rail"
            legs = tuple(map(hauls.leg, hops)) if by_rail else ()
            self._onward[key] = Route(sites[station].name, sites[mill].name, True, legs) if legs else None
        return self._onward[key]


def _mode(rig: Rig | None) -> Mode:
    return "loaded" if rig else "empty"
