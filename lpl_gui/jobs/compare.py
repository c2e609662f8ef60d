"""Plan two scenarios alike, and find the flows that differ."""

from collections import defaultdict

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.plan import make_plan
from lpl_gui.model.base import LARGEST, folded
from lpl_gui.model.comparisons import SAME_COST, SAME_KM, SAME_M3, Change, Comparison, FlowChange, Haulage
from lpl_gui.model.plans import Flow, Plan
from lpl_gui.model.project import Project
from lpl_gui.model.scenarios import in_scenario
from solvers.watch import Watch


def compare_scenarios(
    project: Project,
    first: str,
    second: str,
    *,
    first_month: str | None = None,
    last_month: str | None = None,
    backhauls: bool = False,
    investment: float | None = None,
    watch: Watch | None = None,
) -> Comparison:
    """`investment` stands in for the difference between the sums kept with the two scenarios."""
    if not project.other_cases:
        raise InputError(_("The project has only one scenario. Copy it, and change the copy."))
    one, other = in_scenario(project, first), in_scenario(project, second)
    _check_comparable(one, other)
    if investment is None:
        investment = other.investment - one.investment
    elif not 0 <= investment <= LARGEST:
        raise InputError(_("The investment must be a sum from 0 to {most:.0f}.").format(most=LARGEST))

    def plan_of(case: Project) -> Plan:
        try:
            return make_plan(
                case, first_month=first_month, last_month=last_month, backhauls=backhauls, watch=watch
            )
        except InputError as error:
            message = _("Scenario “{name}”: {cause}")
            raise InputError(message.format(name=case.scenario_title, cause=error)) from None

    plans = plan_of(one), plan_of(other)
    return Comparison(*plans, _flow_changes(*plans), investment)


def _check_comparable(one: Project, other: Project) -> None:
    if one.scenario == other.scenario:
        message = _("“{name}” is chosen twice. Choose two different scenarios.")
        raise InputError(message.format(name=one.scenario_title))
    if folded(one.settings.currency) != folded(other.settings.currency):
        message = _("One scenario counts in {one} and the other in {other}. Give both the same currency.")
        raise InputError(message.format(one=one.settings.currency, other=other.settings.currency))


def _flow_changes(first: Plan, second: Plan) -> tuple[FlowChange, ...]:
    """The largest change of volume comes first, and then the largest change of cost."""
    pairs: defaultdict[tuple[str, ...], tuple[list[Flow], list[Flow]]] = defaultdict(lambda: ([], []))
    for side, plan in enumerate((first, second)):
        for flow in plan.flows:
            pairs[tuple(map(folded, (flow.block, flow.mill, flow.assortment)))][side].append(flow)
    changes = []
    for old, new in pairs.values():
        before, after, flow = Haulage(tuple(old)), Haulage(tuple(new)), (new or old)[0]
        if change := _change(before, after):
            changes.append(FlowChange(flow.block, flow.mill, flow.assortment, change, before, after))
    return tuple(sorted(changes, key=lambda one: (-round(abs(one.more_m3), 2), -abs(one.more_cost))))


def _change(before: Haulage, after: Haulage) -> Change | None:
    if before.km is None or after.km is None:
        return "new" if after.flows else "gone"
    if abs(after.volume_m3 - before.volume_m3) > SAME_M3:
        return "more" if after.volume_m3 > before.volume_m3 else "less"
    old_via, new_via = ({flow.route.via for flow in side.flows} for side in (before, after))
    if old_via != new_via or abs(after.km - before.km) > SAME_KM:
        return "other route"
    return "other cost" if abs(after.cost - before.cost) > SAME_COST else None
