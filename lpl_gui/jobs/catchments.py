"""From which roads each mill is the cheapest, at what cost, and where rail pays."""

from datetime import date

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.loading import hauls_of, notes_of
from lpl_gui.jobs.planning.lanes import rig_for
from lpl_gui.jobs.routes import limit_notes
from lpl_gui.model.base import folded
from lpl_gui.model.catchments import BlockCatchment, Catchments, Colouring
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Route
from lpl_gui.model.settings import title_of
from lpl_gui.network.catchments import CatchmentGraph
from lpl_gui.network.prices import Rig, rig_of
from lpl_gui.network.roads import few
from solvers.watch import Watch


def find_catchments(
    project: Project,
    *,
    colouring: Colouring = "mill",
    mill: str | None = None,
    assortment: str | None = None,
    truck: str | None = None,
    day: date | None = None,
    watch: Watch | None = None,
) -> Catchments:
    """To one mill, or else to the cheapest of those that want the assortment, or of all."""
    watch, sites = watch or Watch(), project.sites
    mills = _mills(project, mill, assortment)
    truck, rig = _truck_for(project, truck, assortment)
    hauls = hauls_of(project, rig, day, watch)
    watch.stage(_("Pricing the haul from every road"))
    place = {site.name: at for at, site in enumerate(sites)}
    graph = CatchmentGraph(hauls, [place[name] for name in mills])
    watch.check()
    best = by_road = graph.grow(with_rail=True)
    middles = road_middles = graph.middles(best)
    watch.check()
    if any(join.rail for join in hauls.joins):
        by_road = graph.grow(with_rail=False)
        road_middles = graph.middles(by_road)

    blocks = []
    for name in project.names_of("block"):
        watch.check()
        legs = tuple(map(hauls.leg, graph.hops_from(best, place[name])))
        route = Route(name, legs[-1].destination, True, legs) if legs else None
        blocks.append(BlockCatchment(name, route, graph.cost_from(by_road, place[name])))

    notes = [*notes_of(project, watch), *limit_notes(hauls)]
    served = set(middles.mill[middles.mill >= 0].tolist())
    if idle := [name for at, name in enumerate(mills) if at not in served]:
        note = _("Mills that no road is coloured for: {mills}. They are out of reach, or never the cheapest.")
        notes.insert(0, note.format(mills=few(idle)))
    network = hauls.prices.roads.network
    return Catchments(
        project=project,
        colouring=colouring,
        mills=mills,
        assortment=assortment,
        truck=truck,
        day=day,
        edges=network.edges,
        length_m=network.length_m,
        is_road=network.is_road,
        mill=middles.mill,
        cost_per_m3=middles.cost_per_m3,
        road_only_per_m3=road_middles.cost_per_m3,
        blocks=tuple(blocks),
        notes=tuple(notes),
    )


def wanted_assortments(project: Project) -> list[str]:
    """Each once, as the demand first spells it."""
    names = {folded(row.assortment): row.assortment for row in reversed(project.demand)}
    return sorted(names.values(), key=folded)


def _mills(project: Project, mill: str | None, assortment: str | None) -> tuple[str, ...]:
    if mill is not None:
        if (site := project.site(mill)).kind != "mill":
            raise InputError(_("“{name}” is not a mill. Choose a mill.").format(name=site.name))
        return (site.name,)
    if not (mills := project.names_of("mill")):
        raise InputError(_("Catchments need a mill. Press Mill, and click the map where it stands."))
    if assortment is None:
        return tuple(mills)
    rows = (row for row in project.demand if folded(row.assortment) == folded(assortment))
    if not (wanting := {row.mill for row in rows if row.volume_m3 or row.energy_mwh}):
        message = _("No mill wants “{name}”. Add it to Demand, or choose another assortment.")
        raise InputError(message.format(name=assortment))
    return tuple(name for name in mills if name in wanting)


def _truck_for(project: Project, truck: str | None, assortment: str | None) -> tuple[str, Rig]:
    """The type asked for, or else the first that may carry the wood."""
    settings, name = project.settings, project.truck_name(truck)
    if assortment is None:
        return name, rig_of(settings.trucks[name])
    for each in [name] if truck else settings.trucks:
        if rig := rig_for(settings, each, assortment):
            return each, rig
    message = _(
        "Truck type “{truck}” may not carry “{name}”. Choose another type, or add one in the settings."
    )
    raise InputError(message.format(truck=title_of(name), name=assortment))
