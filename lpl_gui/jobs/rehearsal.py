"""Every job once, on a tiny invented firm. Real jobs hand each kernel the very types that real work does."""

import json
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.jobs.check import check_project
from lpl_gui.jobs.loading import network_of
from lpl_gui.jobs.routes import route_table
from lpl_gui.jobs.schedule import make_schedule
from lpl_gui.model.project import LayerSource, Project, RoadChange
from lpl_gui.model.records import Demand, Shift, Site, Supply
from lpl_gui.network.network import Network
from solvers.raster import Brush, Polylines, stroke
from solvers.watch import Watch

# A ring with a spur that stops just short of it, and a road that crosses it.
_ROADS = (
    ((33.0, 62.0), (33.1, 62.0), (33.1, 62.05)),
    ((33.1, 62.05), (33.0, 62.05), (33.0, 62.0)),
    ((33.100005, 62.0), (33.2, 62.0)),
    ((33.1, 62.05), (33.05, 61.99)),
)


def rehearse(watch: Watch) -> None:
    """In the order in which a planner needs them."""
    watch.stage(_("Getting ready for the first use"))
    quiet = watch.quiet()
    with TemporaryDirectory(prefix="lpl-", ignore_cleanup_errors=True) as folder:
        project = _firm(Path(folder))
        table = route_table(project, watch=quiet)
        list(table)  # traces the paths
        shut = RoadChange(lon=33.05, lat=62.05, closed=True)
        route_table(project.changed(road_changes=(shut,)), watch=quiet)
        watch.progress(0.3)
        _draw(network_of(project, quiet))
        check_project(project, quiet)
        watch.progress(0.4)
        route_table(project, algorithm="dijkstra", watch=quiet)
        route_table(project, algorithm="manhattan", both_ways=True, watch=quiet)
        watch.progress(0.5)
        make_schedule(project, first_day=date(2027, 2, 1), days=2, iterations=200, watch=quiet)


def _draw(network: Network) -> None:
    """A map of so few roads would be drawn without the kernels."""
    lonlat = network.edges.lonlat
    lines = Polylines(lonlat[:, 0], lonlat[:, 1], network.edges.first)
    chosen = network.index.within(-180, -90, 180, 90)
    for width in (0.5, 2.0):
        stroke(np.zeros((16, 32, 4), np.uint8), lines, chosen, 33, 62.1, 100, Brush((0, 0, 0, 1), width))


def _firm(folder: Path) -> Project:
    features = [
        {"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": points}}
        for points in _ROADS
    ]
    path = folder / "roads.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    truck = Project().truck_name()
    return Project(
        roads=(LayerSource(path=path),),
        sites=(
            Site(name="A", kind="block", lon=33.2, lat=62.0),
            Site(name="B", kind="block", lon=33.05, lat=62.05),
            Site(name="M", kind="mill", lon=33.0, lat=62.0, bays=1),
            Site(name="G", kind="garage", lon=33.1, lat=62.0),
        ),
        supply=tuple(Supply(block=block, assortment="logs", volume_m3=500) for block in "AB"),
        demand=(Demand(mill="M", assortment="logs", volume_m3=900),),
        fleet=tuple(Shift(truck=name, type=truck, garage="G") for name in "12"),
    )
