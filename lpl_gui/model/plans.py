"""A plan: which wood goes where, and what is left wanting."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from lpl_gui.i18n import N_
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Leg, Route

Cause = Literal[
    "no wood", "not cut yet", "road closed", "no route", "station full", "no trucks",
    "too far", "site busy", "small remainder",  # these three are of schedules alone
]  # fmt: skip
CAUSE_TITLES: dict[Cause, str] = {
    "no wood": N_("no wood"),
    "not cut yet": N_("not cut yet"),
    "road closed": N_("road closed"),
    "no route": N_("no route"),
    "station full": N_("station full"),
    "no trucks": N_("no trucks"),
    "too far": N_("no shift is long enough, within the sites' hours"),
    "site busy": N_("no free bay, or the day's share is delivered"),
    "small remainder": N_("less than the smallest load"),
}


@dataclass(frozen=True, eq=False)
class Flow:
    month: str | None  # in which the mill gets it; None in a plan of one period
    block: str
    mill: str
    assortment: str
    volume_m3: float
    cost_per_m3: float  # the route's, plus chipping and holding, less its share of backhaul savings
    route: Route
    left_block: str | None = None  # the month; earlier than `month` if it waits in a station's yard
    used: str | None = None  # the month whose demand it meets; later than `month` if it waits at the mill
    trucks: tuple[str, ...] = ()  # the type on each road leg
    chipped_at: Literal["roadside", "plant"] | None = None
    chipping_per_m3: float = 0.0
    holding_per_m3: float = 0.0
    saving_per_m3: float = 0.0
    energy_mwh: float | None = None  # of energy wood alone
    day: date | None = None  # one on which the roads are as it finds them when it leaves the block

    @property
    def cost(self) -> float:
        return self.volume_m3 * self.cost_per_m3


@dataclass(frozen=True)
class Shortfall:
    month: str | None
    mill: str
    assortment: str
    volume_m3: float
    cause: Cause


@dataclass(frozen=True, eq=False)
class Backhaul:
    """The round A→M→B→N→A: its legs are loaded, empty, loaded and empty."""

    month: str | None
    truck: str
    legs: tuple[Leg, ...]
    assortments: tuple[str, str]
    volumes_m3: tuple[float, float]
    rounds: float
    saved_km: float  # in all, against the two hauls each coming back empty
    saved_cost: float


@dataclass(frozen=True)
class Effort:
    """What the trucks and trains do. Loads are not rounded to whole ones."""

    loaded_km: float
    empty_km: float
    truck_h: float
    diesel_l: float
    co2_kg: float  # of trucks and rail together
    rail_m3_km: float

    @property
    def km(self) -> float:
        return self.loaded_km + self.empty_km


@dataclass(frozen=True)
class Yardstick:
    """Another way to do the same work, for comparison."""

    delivered_m3: float
    cost: float
    empty_km: float


@dataclass(frozen=True)
class MonthBalance:
    month: str
    cut_m3: float
    hauled_m3: float  # from the roadside
    demand_m3: float
    delivered_m3: float
    roadside_m3: float  # at the month's end, like the yards
    yards_m3: float
    expired_m3: float  # stayed too long at the roadside in this month
    needed_h: dict[str, float]  # by truck type
    available_h: dict[str, float]  # empty where there is no fleet
    hired_h: dict[str, float]


@dataclass(frozen=True)
class MillMargin:
    """What one more m³ would cost. It is None where no more can be had without leaving another short."""

    month: str | None
    mill: str
    assortment: str
    cost_per_m3: float | None


@dataclass(frozen=True)
class StationMargin:
    """What one more m³ of room at a full station would do. Delivering more can make the saving negative."""

    month: str | None
    station: str
    loaded_m3: float
    saving_per_m3: float
    more_delivered_m3: float


@dataclass(frozen=True, eq=False)
class Plan:
    project: Project
    flows: tuple[Flow, ...]
    shortfalls: tuple[Shortfall, ...]
    notes: tuple[str, ...]
    effort: Effort
    nearest_mill: Yardstick  # each block to its nearest mill that still wants the wood
    months: tuple[MonthBalance, ...] = ()  # empty in a plan of one period
    backhauls: tuple[Backhaul, ...] = ()
    without_backhauls: Yardstick | None = None  # None unless backhauls were asked for
    mill_margins: tuple[MillMargin, ...] = ()
    station_margins: tuple[StationMargin, ...] = ()

    @property
    def delivered_m3(self) -> float:
        return sum(flow.volume_m3 for flow in self.flows)

    @property
    def shortfall_m3(self) -> float:
        return sum(shortfall.volume_m3 for shortfall in self.shortfalls)

    @property
    def total_cost(self) -> float:
        return sum(flow.cost for flow in self.flows)


@dataclass(frozen=True)
class FleetOption:
    trucks: dict[str, int]  # by type
    fixed_cost: float
    hire_cost: float
    haulage_cost: float
    shortfall_m3: float

    @property
    def total_cost(self) -> float:
        return self.fixed_cost + self.hire_cost + self.haulage_cost


@dataclass(frozen=True, eq=False)
class FleetStudy:
    best: FleetOption
    options: tuple[FleetOption, ...]  # the best, and fleets a few trucks smaller and larger in one type
    hours_per_day: dict[str, float]
    plan: Plan  # with the best fleet
