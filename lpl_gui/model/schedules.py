"""A schedule: what each truck does, and when."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from lpl_gui.i18n import N_
from lpl_gui.model.plans import Shortfall
from lpl_gui.model.project import Project
from lpl_gui.model.records import Shift
from lpl_gui.model.routes import Leg, Route

Activity = Literal["drive_empty", "drive_loaded", "load", "unload", "wait", "break"]
ACTIVITY_TITLES: dict[Activity, str] = {
    "drive_empty": N_("Drive empty"),
    "drive_loaded": N_("Drive loaded"),
    "load": N_("Load"),
    "unload": N_("Unload"),
    "wait": N_("Wait"),
    "break": N_("Break"),
}


@dataclass(frozen=True, eq=False)
class Event:
    """Work at a site has it as both ends. A break on the road has the ends of the drive that it cuts."""

    start: datetime
    end: datetime
    activity: Activity
    origin: str
    destination: str
    assortment: str = ""  # while loading, driving loaded and unloading, like the next two
    volume_m3: float | None = None
    mill: str = ""  # that the load is for: the place of unloading, unless that is a station
    km: float = 0.0
    leg: Leg | None = None  # of a drive: the whole way between its ends, even where a break cuts it
    onward: Route | None = None  # of an unloading at a station: the wood's way on to its mill
    extra_per_m3: float = 0.0  # of an unloading: that onward way, and any chipping
    kept: bool = False  # done or begun when the schedule was made again, and so left as it was

    @property
    def hours(self) -> float:
        return (self.end - self.start).total_seconds() / 3600


@dataclass(frozen=True, eq=False)
class Duty:
    """One shift of one truck, from its garage back to it. Each event starts as the one before it ends."""

    shift: Shift
    day: date  # on which the shift's hours begin
    events: tuple[Event, ...]
    cost: float  # of its km and hours, and the truck's fixed cost if it is its first duty of the day
    cut_short: bool = False  # the truck broke down, or a shut road keeps it from its garage

    @property
    def km(self) -> float:
        return sum(event.km for event in self.events)

    @property
    def hours(self) -> float:
        return sum(event.hours for event in self.events)

    @property
    def deliveries(self) -> tuple[Event, ...]:
        return tuple(event for event in self.events if event.activity == "unload")


@dataclass(frozen=True, eq=False)
class Schedule:
    project: Project  # with the supply and demand that were scheduled, if those came from a plan
    first_day: date
    days: int
    duties: tuple[Duty, ...]  # by truck, in the fleet's order, and then by time
    shortfalls: tuple[Shortfall, ...]
    lower_bound: float  # on total_cost: no schedule that delivers as much beats it, its extra cost counted in
    notes: tuple[str, ...]
    seed: int
    iterations: int
    replanned_at: datetime | None = None
    broken: tuple[str, ...] = ()  # trucks that are out from then on

    @property
    def delivered_m3(self) -> float:
        return sum(event.volume_m3 or 0 for duty in self.duties for event in duty.deliveries)

    @property
    def shortfall_m3(self) -> float:
        return sum(shortfall.volume_m3 for shortfall in self.shortfalls)

    @property
    def total_cost(self) -> float:
        """Of the trucks."""
        return sum(duty.cost for duty in self.duties)

    @property
    def extra_cost(self) -> float:
        """Of chipping, and of the way on from stations."""
        return sum((e.volume_m3 or 0) * e.extra_per_m3 for duty in self.duties for e in duty.deliveries)

    @property
    def gap(self) -> float | None:
        """The most by which the cost can exceed the best possible, as a share of the bound."""
        if self.lower_bound <= 0:
            return None if self.total_cost else 0.0
        return max(self.total_cost / self.lower_bound - 1, 0.0)
