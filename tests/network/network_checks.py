"""What the tests of the network ask of a project."""

import numpy as np
from builders import ELLIPSOID, site

from lpl_gui.jobs.loading import joins_of
from lpl_gui.jobs.routes import route_table


def ends(start, end, **options):
    return [site("B", "block", *start, **options), site("M", "mill", *end, **options)]


def route(project, origin="B", destination="M", **options):
    """The fast route, once Dijkstra's search has agreed and both have been added up again."""
    tables = [
        route_table(project, [(origin, destination)], algorithm=a, **options) for a in ("fast", "dijkstra")
    ]
    np.testing.assert_allclose(tables[0].cost_per_m3, tables[1].cost_per_m3, atol=1e-8)
    for table in tables:
        check_routes(table)
    return tables[0][0]


def notes(project, **options):
    return "\n".join(route_table(project, **options).notes)


def steps_m(lonlat):
    return np.array(ELLIPSOID.line_lengths(*np.transpose(lonlat)))


def check_routes(table):
    joins = dict(zip((s.name for s in table.project.sites), joins_of(table.project), strict=True))
    for row in np.flatnonzero(~table.found)[:3]:
        assert table[row].cost_per_m3 is None and table[row].why
    for row in np.flatnonzero(table.found):
        found = table[row]
        traced = [*found.costs, found.road_km, found.rail_km, found.hours]
        listed = [*table.costs[row], table.road_km[row], table.rail_km[row], table.hours[row]]
        np.testing.assert_allclose(traced, listed, atol=1e-8)
        assert found.via == table.via[row]
        assert [leg.origin for leg in found.legs] == [found.origin, *found.via]
        assert found.legs[-1].destination == found.destination
        for leg in found.legs:
            for name, point in ((leg.origin, leg.lonlat[0]), (leg.destination, leg.lonlat[-1])):
                joint = getattr(joins[name], leg.mode)
                assert steps_m([point, (joint.lon, joint.lat)])[0] < 0.11
            # A jump in the line would make it longer or shorter than the edges that were priced.
            assert abs(steps_m(leg.lonlat).sum() - 1000 * leg.km) < 0.21
            if leg.mode == "road":
                assert abs(sum(part.km for part in leg.stretches) - leg.km) < 1e-9
                assert abs(sum(part.cost_per_m3 for part in leg.stretches) - leg.costs.trucking) < 1e-9
