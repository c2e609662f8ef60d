"""Sites that lie far from the network, or that no truck or wagon can serve."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lpl_gui.i18n import _, length_text
from lpl_gui.jobs.loading import joins_of
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.problems import MOST_LISTED, Problem
from lpl_gui.model.project import Project
from lpl_gui.model.records import Site
from lpl_gui.model.routes import SiteJoin
from lpl_gui.network.network import Network
from solvers.watch import Watch

FAR_M = 500.0
_ANYWHERE_M = 2e7


class _Need(NamedTuple):
    """A site needs a route for at least one of the pairs. The nearest pair is the first."""

    site: Site
    text: str
    pairs: list[tuple[str, str]]


def far_sites(project: Project, network: Network, joins: Sequence[SiteJoin]) -> Iterator[Problem]:
    """The farthest first. To be served by rail alone is no problem."""
    found = []
    for site, join in zip(project.sites, joins, strict=True):
        if join.rail and not join.road:
            continue
        road = join.road or network.nearest(site.lon, site.lat, _ANYWHERE_M)
        texts, link, distance_m = list(join.notes), None, road.distance_m if road else 0.0
        remedy = _("Check its position, and move it if it is wrong.")
        if road and (distance_m > FAR_M or not join.road):
            text = _("“{site}” is {distance} from the road.")
            texts.append(text.format(site=site.name, distance=length_text(distance_m)))
            if join.road:
                texts.append(_("That way is not priced."))
            link = np.array([[site.lon, site.lat], [road.lon, road.lat]])
            remedy = _("Move the site if it is misplaced, or draw the missing road.")
        if texts:
            lines = () if link is None else (link,)
            problem = Problem("far_site", " ".join(texts), remedy, site.lon, site.lat, True, link, lines)
            found.append((distance_m, problem))
    return (problem for _distance_m, problem in sorted(found, key=lambda pair: -pair[0]))


def cut_off_sites(project: Project, watch: Watch) -> tuple[list[Problem], int]:
    """The first of them, and their number. A site that joins no line at all is left to `far_sites`."""
    joins = zip(project.sites, joins_of(project, watch), strict=True)
    needs = [
        need for need in _needs(project, [s for s, join in joins if join.road or join.rail]) if need.pairs
    ]
    row_of = {pair: row for row, pair in enumerate(dict.fromkeys(p for need in needs for p in need.pairs))}
    if not row_of:
        return [], 0
    table = route_table(project, list(row_of), watch=watch)
    found, unmet = table.found.tolist(), dict[str, _Need]()
    for need in needs:
        if not any(found[row_of[pair]] for pair in need.pairs):
            unmet.setdefault(need.site.name, need)
    problems = []
    for site, text, pairs in list(unmet.values())[:MOST_LISTED]:
        watch.check()
        route = table[row_of[pairs[0]]]
        text = f"{text.format(site=site.name)} {route.why}"
        if (link := route.missing_link) is None:
            remedy = _("Change the road with Edit road, draw another, or move the site.")
            problems.append(Problem("cut_off", text, remedy, site.lon, site.lat, True))
        else:
            remedy = _("If a road is there, join the gap or draw the road. Or else move the site.")
            problems.append(Problem("cut_off", text, remedy, site.lon, site.lat, True, link, (link,)))
    return problems, len(unmet)


def _needs(project: Project, sites: list[Site]) -> Iterator[_Need]:
    blocks, mills, stations, garages = (
        [site for site in sites if site.kind == kind] for kind in ("block", "mill", "station", "garage")
    )
    wood: dict[str, set[str]] = defaultdict(set)
    for supply in project.supply:
        wood[supply.block].add(supply.assortment)
    for demand in project.demand:
        wood[demand.mill].add(demand.assortment)

    def partners(site: Site, others: list[Site]) -> list[Site]:
        return [other for other in others if wood[site.name] & wood[other.name]] or others

    def need(site: Site, text: str, others: list[Site], *, outwards: bool) -> _Need:
        squeeze = float(np.cos(np.radians(site.lat)))
        others = sorted(others, key=lambda o: ((o.lon - site.lon) * squeeze) ** 2 + (o.lat - site.lat) ** 2)
        return _Need(site, text, [(site.name, o.name) if outwards else (o.name, site.name) for o in others])

    for mill in mills:
        text = _("“{site}” can get wood from no block that could supply it.")
        yield need(mill, text, partners(mill, blocks), outwards=False)
    for garage in garages:
        yield need(garage, _("Trucks from “{site}” can reach no block."), blocks, outwards=True)
        text = _("Trucks cannot get back to “{site}” from any mill or station.")
        yield need(garage, text, mills + stations, outwards=False)
    for station in stations:
        yield need(station, _("“{site}” can get wood from no block."), blocks, outwards=False)
        yield need(station, _("Wood from “{site}” can reach no mill."), mills, outwards=True)
    for block in blocks:
        text = _("Wood from “{site}” can reach no mill that could take it.")
        yield need(block, text, partners(block, mills), outwards=True)
        yield need(block, _("No truck can get to “{site}” from a garage."), garages, outwards=False)
