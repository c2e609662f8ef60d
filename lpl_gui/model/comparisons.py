"""The plans of two scenarios, side by side. Every difference is the second less the first."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeVar

from lpl_gui.model.base import folded
from lpl_gui.model.plans import Flow, Plan
from lpl_gui.model.project import Project

# Smaller differences are the solver's rounding.
SAME_M3, SAME_KM, SAME_COST = 0.005, 0.005, 0.005

Change = Literal["new", "gone", "more", "less", "other route", "other cost"]
Group = TypeVar("Group", bound=Hashable)


@dataclass(frozen=True)
class Haulage:
    """The flows of one assortment from one block to one mill, in all the months of a plan."""

    flows: tuple[Flow, ...]

    @property
    def volume_m3(self) -> float:
        return sum(flow.volume_m3 for flow in self.flows)

    @property
    def cost(self) -> float:
        return sum(flow.cost for flow in self.flows)

    @property
    def cost_per_m3(self) -> float | None:
        return self.cost / self.volume_m3 if self.flows else None

    @property
    def km(self) -> float | None:
        m3_km = sum(flow.volume_m3 * (flow.route.km or 0) for flow in self.flows)
        return m3_km / self.volume_m3 if self.flows else None


@dataclass(frozen=True, eq=False)
class FlowChange:
    block: str
    mill: str
    assortment: str
    change: Change
    first: Haulage
    second: Haulage

    @property
    def more_m3(self) -> float:
        return self.second.volume_m3 - self.first.volume_m3

    @property
    def more_cost(self) -> float:
        return self.second.cost - self.first.cost


@dataclass(frozen=True, eq=False)
class Comparison:
    first: Plan
    second: Plan
    changes: tuple[FlowChange, ...]
    investment: float  # what the second scenario takes to build, beyond the first

    @property
    def plans(self) -> tuple[Plan, Plan]:
        return self.first, self.second

    @property
    def project(self) -> Project:
        """The second scenario, on whose map the changes are drawn."""
        return self.second.project

    @property
    def more_cost(self) -> float:
        return self.second.total_cost - self.first.total_cost

    @property
    def more_m3(self) -> float:
        return self.second.delivered_m3 - self.first.delivered_m3

    @cached_property
    def lost_m3(self) -> float:
        """What the second fails to deliver. More of one assortment does not make up for less of another."""
        return self.lost_m3_by(lambda flow: folded(flow.assortment))

    def lost_m3_by(self, group: Callable[[Flow], Group]) -> float:
        """The fall in deliveries, added up over the groups of flows in which they fall."""
        lost_m3: defaultdict[Group, float] = defaultdict(float)
        for sign, plan in ((1, self.first), (-1, self.second)):
            for flow in plan.flows:
                lost_m3[group(flow)] += sign * flow.volume_m3
        return sum(volume_m3 for volume_m3 in lost_m3.values() if volume_m3 > SAME_M3)

    @property
    def saving(self) -> float | None:
        """Over the plan's span. None unless the second costs less and delivers no less."""
        return -self.more_cost if self.more_cost < -SAME_COST and not self.lost_m3 else None

    @property
    def yearly_saving(self) -> float | None:
        """A plan of one period has no length, so it gives none."""
        months = len(self.first.months)
        return self.saving * 12 / months if self.saving and months else None

    @property
    def payback_years(self) -> float | None:
        return self.investment / self.yearly_saving if self.yearly_saving and self.investment > 0 else None
