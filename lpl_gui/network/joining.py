"""Where the sites join the roads and the railways. Every road counts as open."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.model.records import Site
from lpl_gui.model.routes import Joint, SiteJoin
from lpl_gui.network.geodesy import SAME_POINT_M
from lpl_gui.network.network import Network
from solvers.arrays import Bools


def join_sites(network: Network, sites: Sequence[Site], reach_m: float) -> tuple[SiteJoin, ...]:
    roads, off_scrap_roads = _join(network, dict(enumerate(sites)), reach_m, network.is_road)
    sidings = {place: site for place, site in enumerate(sites) if site.takes_wagons}
    rails, off_scrap_rails = _join(network, sidings, reach_m, network.is_rail)
    joins = []
    for place, site in enumerate(sites):
        road, rail = roads.get(place), rails.get(place)
        notes = []
        if road is None and rail is None:
            notes.append(_("“{site}” has no road within {reach:g} m, so nothing can reach it."))
        elif road is None:
            notes.append(_("“{site}” has no road within {reach:g} m, and is served by rail alone."))
        elif rail is None and site.takes_wagons:
            notes.append(_("“{site}” has no railway within {reach:g} m, so it takes no wagons."))
        if place in off_scrap_roads:
            notes.append(_("“{site}” joins a road {road:.0f} m away: the nearest leads to no other site."))
        if place in off_scrap_rails:
            notes.append(_("“{site}” joins a railway {rail:.0f} m away: the nearest leads to no other site."))
        slots = {"reach": reach_m, "road": road and road.distance_m, "rail": rail and rail.distance_m}
        joins.append(SiteJoin(road, rail, tuple(note.format(site=site.name, **slots) for note in notes)))
    return tuple(joins)


def _join(
    network: Network, sites: dict[int, Site], reach_m: float, among: Bools
) -> tuple[dict[int, Joint], set[int]]:
    """The joints of the sites that have one, and which of those sites passed over a scrap."""
    spots = np.array([(site.lon, site.lat) for site in sites.values()]).reshape(-1, 2)
    found = dict(zip(sites, network.nearest_each(spots, reach_m, among), strict=True))
    joints = {place: joint for place, joint in found.items() if joint}
    part, part_m = network.part, network.part_m
    held = Counter(int(part[joint.edge]) for joint in joints.values())
    lone = [place for place, joint in joints.items() if held[int(part[joint.edge])] == 1]
    in_reach = {place: _parts_near(network, sites[place], reach_m, among) for place in lone}
    # Lone sites that have yet to choose count for every piece that they could move to.
    awaited = Counter(other for place in lone for other in in_reach[place] - {part[joints[place].edge]})
    moved = set()
    # The smallest scraps go first, so that of two lone sites the one on the main network stays.
    for place in sorted(lone, key=lambda place: part_m[part[joints[place].edge]]):
        site, own = sites[place], int(part[joints[place].edge])
        awaited.subtract(in_reach[place] - {own})
        if held[own] > 1:
            continue
        held[own] -= 1
        best = max(in_reach[place] | {own}, key=lambda other: (held[other] + awaited[other], part_m[other]))
        better = [other for other in in_reach[place] if held[other] > 1]
        if not better and best != own and held[best] + awaited[best]:
            better = [best]
        if better and (joint := network.nearest(site.lon, site.lat, reach_m, np.isin(part, better))):
            joints[place] = joint
            moved.add(place)
        held[int(part[joints[place].edge])] += 1
    return _merged(network, joints), moved


def _parts_near(network: Network, site: Site, reach_m: float, among: Bools) -> set[int]:
    hits = network.index.near(np.array([[site.lon, site.lat]]), reach_m, among)
    return set(network.part[hits.line].tolist())


def _merged(network: Network, joints: dict[int, Joint]) -> dict[int, Joint]:
    """Joints at one point made the same, so that no sliver of a one-way or closed road parts them."""
    for before, place in pairwise(sorted(joints, key=lambda place: joints[place])):
        one, other = joints[before], joints[place]
        if one.edge == other.edge and (other.share - one.share) * network.length_m[one.edge] <= SAME_POINT_M:
            joints[place] = one._replace(distance_m=other.distance_m)
    return joints
