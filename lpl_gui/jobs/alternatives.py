"""Why this route: the best way by road alone and the best by rail, for the same day, truck and load."""

from datetime import date

from lpl_gui.jobs.loading import hauls_of
from lpl_gui.model.alternatives import Alternatives
from lpl_gui.model.plans import Flow, Plan
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Route, RouteTable
from lpl_gui.model.settings import Assortment
from lpl_gui.network.alternatives import rail_steps
from lpl_gui.network.hauls import Step
from lpl_gui.network.prices import rig_of
from solvers.watch import Watch


def route_alternatives(table: RouteTable, row: int, watch: Watch | None = None) -> Alternatives:
    return _beside(table[row], table.project, table.truck, None, table.day, watch or Watch())


def flow_alternatives(plan: Plan, flow: Flow, watch: Watch | None = None) -> Alternatives:
    """For the truck that takes the wood from the block, on a day when it does."""
    wood = plan.project.settings.wood(flow.assortment)
    return _beside(flow.route, plan.project, flow.trucks[0], wood, flow.day, watch or Watch())


def _beside(
    route: Route, project: Project, truck: str, wood: Assortment | None, day: date | None, watch: Watch
) -> Alternatives:
    hauls = hauls_of(project, rig_of(project.settings.trucks[truck], wood), day, watch)
    names = [site.name for site in project.sites]
    ends = names.index(route.origin), names.index(route.destination)

    def traced(steps: list[Step]) -> Route:
        legs = tuple(hauls.leg(hop) for step in steps if (hop := hauls.hop(*step)))
        return Route(route.origin, route.destination, route.loaded, legs)

    road_only = traced([("loaded" if route.loaded else "empty", *ends)])
    by_rail = traced(rail_steps(hauls, *ends, watch) if route.loaded else [])
    return Alternatives(route, road_only, by_rail, truck, hauls.rig.payload_m3, day)
