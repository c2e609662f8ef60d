"""Sums over a plan's flows, which its tables and charts share."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from lpl_gui.i18n import _
from lpl_gui.model.plans import Flow
from lpl_gui.model.routes import COST_TITLES, Costs
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.summary import per_m3

_PART_KEYS = (*Costs._fields, "chipping", "holding", "backhauls")


def volume_m3(flows: Sequence[Flow]) -> float:
    return float(sum(flow.volume_m3 for flow in flows))


def cost_of(flows: Sequence[Flow]) -> float:
    return float(sum(flow.cost for flow in flows))


def by_rail(flows: Sequence[Flow]) -> list[Flow]:
    return [flow for flow in flows if flow.route.rail_km]


def grouped(flows: Sequence[Flow], key: Callable[[Flow], Hashable]) -> list[list[Flow]]:
    groups = defaultdict(list)
    for flow in flows:
        groups[key(flow)].append(flow)
    return list(groups.values())


def part_titles() -> dict[str, str]:
    titles = (*map(_, COST_TITLES), _("Chipping"), _("Holding"), _("Backhauls"))
    return dict(zip(_PART_KEYS, titles, strict=True))


def mean_parts(flows: Sequence[Flow]) -> dict[str, float]:
    """The parts that add up to the cost per m³. What backhauls save is negative."""
    parts, whole_m3 = dict.fromkeys(_PART_KEYS, 0.0), volume_m3(flows) or 1
    for flow in flows:
        own = *(flow.route.costs or Costs()), flow.chipping_per_m3, flow.holding_per_m3, -flow.saving_per_m3
        for key, amount in zip(_PART_KEYS, own, strict=True):
            parts[key] += amount * (flow.volume_m3 / whole_m3)
    return parts


def cost_columns(groups: Sequence[Sequence[Flow]], currency: str) -> tuple[Column, Column]:
    means = [cost_of(group) / m3 if (m3 := volume_m3(group)) else None for group in groups]
    return (
        Column("cost_per_m3", _("Cost, {unit}").format(unit=per_m3(currency)), means, 2),
        Column("cost", _("Cost, {unit}").format(unit=currency), list(map(cost_of, groups)), 0, summed=True),
    )


def split_sheet(flows: Sequence[Flow], currency: str) -> Sheet:
    parts = {key: amount for key, amount in mean_parts(flows).items() if amount}
    titles, means, whole_m3 = part_titles(), list(parts.values()), volume_m3(flows)
    title = _("Cost, {unit}")
    columns = (
        Column("part", _("Part"), [titles[key] for key in parts], codes=list(parts)),
        Column("cost_per_m3", title.format(unit=per_m3(currency)), means, 2, summed=True),
        Column("cost", title.format(unit=currency), [mean * whole_m3 for mean in means], 0, summed=True),
    )
    return Sheet("split", _("Cost split"), columns)
