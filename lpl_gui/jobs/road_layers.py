"""Results that give the roads themselves numbers, as GIS layers."""

from math import isfinite

import numpy as np

from lpl_gui.files.geo_out import GeoLayer, routes_layer
from lpl_gui.model.catchments import Catchments
from lpl_gui.model.report import Report
from lpl_gui.model.road_use import RoadUse
from lpl_gui.model.routes import Route
from lpl_gui.model.sheets import Column, Sheet


def catchments_layers(found: Catchments, report: Report) -> list[GeoLayer]:
    """Every road with its numbers, and the blocks' routes."""
    roads, (lonlat, first) = np.flatnonzero(found.is_road), (found.edges.lonlat, found.edges.first)
    amounts = {
        "cost_per_m3": found.cost_per_m3,
        "road_only_per_m3": found.road_only_per_m3,
        "rail_saving_per_m3": found.rail_saving_per_m3,
    }
    names = [*found.mills, None]
    columns = (
        Column("mill", "", [names[at] for at in found.mill[roads].tolist()]),
        *(
            Column(key, "", [cell if isfinite(cell) else None for cell in own[roads].tolist()], 2)
            for key, own in amounts.items()
        ),
    )
    lines = ({"type": "LineString", "coordinates": lonlat[first[e] : first[e + 1]].tolist()} for e in roads)
    routes = (block.route or Route(block.block, "", True, ()) for block in found.blocks)
    return [
        GeoLayer(Sheet("roads", "", columns), "LineString", lines),
        routes_layer(report.sheets[0], routes),
    ]


def road_use_layers(use: RoadUse, report: Report) -> list[GeoLayer]:
    lines = ({"type": "LineString", "coordinates": one.lonlat.tolist()} for one in use.stretches)
    return [GeoLayer(report.sheets[0], "LineString", lines)]
