"""Routes to or from any point of the map, quick enough to follow the mouse."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.jobs.loading import hauls_of
from lpl_gui.model.project import Project
from lpl_gui.model.records import Site
from lpl_gui.model.routes import Route, SiteJoin
from lpl_gui.network.fast_routes import FastRoutes
from lpl_gui.network.hauls import COSTS, Hauls
from lpl_gui.network.prices import rig_of
from solvers.watch import Watch


class Probe(NamedTuple):
    """A site, and the point that is asked about."""

    site: str
    lon: float
    lat: float
    other: str | None = None  # the site at that point
    carried: bool = False  # the site itself is at that point


def probe_route(
    project: Project,
    probe: Probe,
    *,
    day: date | None = None,
    truck: str | None = None,
    watch: Watch | None = None,
) -> Route:
    """The cheapest route between the site and the point, whose end has no name unless a site is there.

    Wood goes out of a block or station and into a mill, and a truck leaves a garage empty. A carried site
    gets its cheapest route to any mill, or from any block if it is a mill, or to any block if a garage.
    """
    watch = watch or Watch()
    hauls = hauls_of(project, rig_of(project.settings.trucks[project.truck_name(truck)]), day, watch)
    site = project.site(probe.site)
    own, inbound = project.sites.index(site), site.kind == "mill"
    far_kind = "mill" if site.sends_wood else "block"
    if probe.other and not probe.carried:
        others = [project.sites.index(project.site(probe.other))]
        inbound |= site.receives_wood and hauls.sites[others[0]].kind == "block"
    else:
        spot = (
            site if probe.carried else site.model_copy(update={"name": "", "kind": far_kind, "siding": False})
        )
        spot = spot.model_copy(update={"lon": probe.lon, "lat": probe.lat})
        place = own if probe.carried else len(hauls.sites)
        hauls = _with_site(hauls, place, spot)
        if not (hauls.joins[place].road or hauls.joins[place].rail):
            why = _("No road within {reach:g} m.").format(reach=project.settings.network.reach_m)
            return Route(site.name, "", False, (), why=why)
        others = [place]
        if probe.carried:
            others = [at for at, other in enumerate(hauls.sites) if other.kind == far_kind]
    pairs = [(other, own) if inbound else (own, other) for other in others]
    return _cheapest(hauls, pairs, watch) or Route(site.name, "", False, (), why=_("There is no route."))


def _with_site(hauls: Hauls, place: int, site: Site) -> Hauls:
    """The site joins as it would in the project, without joining all the others again."""
    network, reach_m = hauls.prices.roads.network, hauls.prices.settings.network.reach_m
    before, after = hauls.joins[:place], hauls.joins[place + 1 :]
    joints = []
    for layer, among in enumerate((network.is_road, network.is_rail)[: 1 + site.takes_wagons]):
        joint = network.nearest(site.lon, site.lat, reach_m, among)
        theirs = ((join.road, join.rail)[layer] for join in (*before, *after))
        held = network.part[[other.edge for other in theirs if other]]
        if joint and network.part[joint.edge] not in held:  # a scrap that leads to no site
            joint = network.nearest(site.lon, site.lat, reach_m, np.isin(network.part, held)) or joint
        joints.append(joint)
    join = SiteJoin(joints[0], joints[1] if site.takes_wagons else None)
    sites = (*hauls.sites[:place], site, *hauls.sites[place + 1 :])
    return replace(hauls, sites=sites, joins=(*before, join, *after))


def _cheapest(hauls: Hauls, pairs: Sequence[tuple[int, int]], watch: Watch) -> Route | None:
    sites = hauls.sites
    origin, destination = np.array(pairs, np.int64).reshape(-1, 2).T
    loaded = np.array([sites[start].sends_wood and sites[end].receives_wood for start, end in pairs], bool)
    found = FastRoutes(hauls, origin, destination, loaded, watch)
    cost = found.accounts[:, COSTS].sum(axis=1)
    if np.isnan(cost).all():
        return None
    best = int(np.nanargmin(cost))
    names = sites[origin[best]].name, sites[destination[best]].name
    return Route(*names, bool(loaded[best]), tuple(map(hauls.leg, found.hops(best))))
