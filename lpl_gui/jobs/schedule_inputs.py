"""What may be done to a project before it is scheduled."""

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.plan import make_plan
from lpl_gui.model.plans import Plan
from lpl_gui.model.project import Project
from solvers.watch import Watch


def plan_of_demand(project: Project, watch: Watch | None = None) -> Plan:
    """The plan from the first month of the demand to its last."""
    months = [demand.month for demand in project.demand if demand.month]
    if not months:
        raise InputError(
            _("The demand has no months, so it has no plan by months. Add them or schedule without a plan.")
        )
    return make_plan(project, first_month=min(months), last_month=max(months), watch=watch)


def with_even_deliveries(project: Project) -> Project:
    sites = [site.changed(spread=True) if site.kind == "mill" else site for site in project.sites]
    return project.changed(sites=sites)
