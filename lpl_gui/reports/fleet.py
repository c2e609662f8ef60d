"""The report on a fleet study."""

from collections.abc import Sequence

from lpl_gui.i18n import _
from lpl_gui.model.plans import FleetStudy
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.plan import plan_report, plan_totals
from lpl_gui.reports.summary import Report, figure, titled


def fleet_report(study: FleetStudy, joins: Sequence[SiteJoin] = ()) -> Report:
    plan, trucks = plan_report(study.plan, joins), study.best.trucks
    columns = (
        Column("type", _("Truck type"), list(trucks)),
        Column("trucks", _("Trucks"), list(trucks.values()), 0, summed=True),
    )
    figures = [
        figure(_("Trucks"), sum(trucks.values())),
        figure(_("Total cost"), study.best.total_cost, study.plan.project.settings.currency),
    ]
    sheets = [Sheet("fleet", _("Fleet"), columns), *plan.sheets]
    return Report(titled(_("Fleet size"), study.plan.project), figures, sheets, plan.notes, plan.assumptions)


def fleet_totals(study: FleetStudy) -> dict[str, object]:
    """What programs read in summary.json."""
    return {**plan_totals(study.plan), "total_cost": study.best.total_cost, "trucks": study.best.trucks}
