"""A plan: which wood goes where, and what is left wanting."""

from dataclasses import dataclass
from typing import Literal

from lpl_gui.i18n import N_
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Route

Cause = Literal["no wood", "not cut yet", "road closed", "no route", "station full", "no trucks"]
CAUSE_TITLES: dict[Cause, str] = {
    "no wood": N_("no wood"),
    "not cut yet": N_("not cut yet"),
    "road closed": N_("road closed"),
    "no route": N_("no route"),
    "station full": N_("station full"),
    "no trucks": N_("no trucks"),
}


@dataclass(frozen=True, eq=False)
class Flow:
    month: str | None  # in which the mill gets it; None in a plan of one period
    block: str
    mill: str
    assortment: str
    volume_m3: float
    cost_per_m3: float
    route: Route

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
class Plan:
    project: Project
    flows: tuple[Flow, ...]
    shortfalls: tuple[Shortfall, ...]
    notes: tuple[str, ...]

    @property
    def delivered_m3(self) -> float:
        return sum(flow.volume_m3 for flow in self.flows)

    @property
    def shortfall_m3(self) -> float:
        return sum(shortfall.volume_m3 for shortfall in self.shortfalls)

    @property
    def total_cost(self) -> float:
        return sum(flow.cost for flow in self.flows)
