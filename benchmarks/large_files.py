"""Large files, as whole processes beside their peers: a table from the cache, a first import, a reopening."""

import argparse
import csv
import os
import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path
from statistics import median

import numpy as np
from pyproj import Transformer
from scipy.sparse import csgraph, csr_array

from benchmarks.forest import CLASSES, forest
from benchmarks.processes import Cost, run_lpl, run_python
from benchmarks.timing import machine
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.folders import cache_folder
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.records import Kind, Site
from solvers.arrays import Floats

LINES_PER_JUNCTION = 1.15
_EPSG = 32636
_VERTICES = 8
_KINDS: list[Kind] = ["mill", "garage", *["block"] * 8]  # type: ignore[list-item]
_BLOB = np.dtype([("head", "S4"), ("srs", "<i4"), ("box", "<f8", 4), ("little", "u1"), ("type", "<u4"),
                  ("count", "<u4"), ("xy", "<f8", (_VERTICES, 2))])  # fmt: skip

_FIONA_LOOP = """
import sys, fiona
with fiona.open(sys.argv[1]) as layer:
    for feature in layer:
        pass
"""
_OPEN_AND_DRAW = """
import sys, pathlib
from lpl_gui.charts.map import map_figure
from lpl_gui.charts.scene import Scene
from lpl_gui.files.project_file import open_project
from lpl_gui.jobs.loading import joins_of, roads_of
project = open_project(pathlib.Path(sys.argv[1]))
scene = Scene(roads_of(project), (), project.sites, joins_of(project))
map_figure(scene, (12, 8)).savefig(sys.argv[2], dpi=100)
"""


def forest_project(folder: Path, lines: int, sites: int = 300, seed: int = 1) -> Path:
    """Write about so many invented, winding roads as a GeoPackage, and a project with sites at junctions."""
    roads, rng = forest(round(lines / LINES_PER_JUNCTION), seed), np.random.default_rng(seed)
    xy = np.column_stack(Transformer.from_crs(4326, _EPSG, always_xy=True).transform(*roads.lonlat.T))
    folder.mkdir(parents=True, exist_ok=True)
    classes, marks = np.array(CLASSES)[roads.road_class], np.where(roads.oneway, "yes", "no")
    _write_lines(folder / "forest.gpkg", _winding(xy[roads.ends], rng), classes.tolist(), marks.tolist())
    places = roads.lonlat[rng.choice(len(xy), min(sites, len(xy)), replace=False)].tolist()
    kinds = (_KINDS * sites)[: len(places)]
    project = Project(
        name="Invented forest",
        roads=(LayerSource(path=(folder / "forest.gpkg").absolute()),),
        sites=tuple(
            Site(name=f"{kind.title()} {number}", kind=kind, lon=lon, lat=lat)
            for number, (kind, (lon, lat)) in enumerate(zip(kinds, places, strict=True), 1)
        ),
    )
    save_project(project, folder / "forest.lpl")
    return folder / "forest.lpl"


def _winding(ends_xy: Floats, rng: np.random.Generator) -> Floats:
    start, end = ends_xy[:, :1], ends_xy[:, 1:]
    share = np.linspace(0, 1, _VERTICES)[:, None]
    aside = rng.uniform(-0.12, 0.12, (len(start), _VERTICES, 1)) * 4 * share * (1 - share)
    return start * (1 - share) + end * share + aside * (end - start)[..., ::-1] * [1, -1]


def _write_lines(path: Path, xy: Floats, classes: list[str], marks: list[str]) -> None:
    """GDAL makes the tables, and SQLite fills them, which is many times quicker."""
    import fiona

    path.unlink(missing_ok=True)
    schema = {"geometry": "LineString", "properties": {"class": "str", "oneway": "str"}}
    fiona.open(path, "w", "GPKG", schema, f"EPSG:{_EPSG}", layer="roads", SPATIAL_INDEX="NO").close()
    blobs = np.zeros(len(xy), _BLOB)
    blobs[["head", "srs", "little", "type", "count"]] = b"GP\x00\x03", _EPSG, 1, 2, _VERTICES
    blobs["xy"], blobs["box"][:, ::2], blobs["box"][:, 1::2] = xy, xy.min(axis=1), xy.max(axis=1)
    rows = zip(blobs.view(f"V{_BLOB.itemsize}").tolist(), classes, marks, strict=True)
    with closing(sqlite3.connect(path)) as database, database:
        database.executemany("INSERT INTO roads (geom, class, oneway) VALUES (?, ?, ?)", rows)
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = ?", (len(xy),))


def table_from_cache(folder: Path, junctions: int, sites: int, rounds: int) -> None:
    """SciPy gets LPL's own graph and weights ready-made, and its costs must be those in LPL's file."""
    from lpl_gui.jobs.loading import hauls_of
    from lpl_gui.network.prices import rig_of
    from solvers.watch import Watch

    path, out = forest_project(folder, round(junctions * LINES_PER_JUNCTION), sites), folder / "table.csv"
    project = open_project(path)
    hauls = hauls_of(project, rig_of(project.settings.trucks[project.truck_name()]), None, Watch())
    graph, weights = hauls.prices.roads.network.graph, hauls.prices.weights(False).ravel()
    usable = np.isfinite(weights)
    arcs = graph.ends.ravel()[usable], graph.ends[:, ::-1].ravel()[usable]
    matrix = csr_array((weights[usable] / hauls.rig.payload_m3, arcs), (graph.node_count,) * 2)
    nodes = [graph.ends[joint.edge, round(joint.share)] for join in hauls.joins if (joint := join.road)]
    own = [run_lpl("table", path, "--out", out) for _ in range(rounds)]
    started, cpu_started = time.perf_counter(), time.process_time()
    costs = np.array([csgraph.dijkstra(matrix, indices=node)[nodes] for node in nodes])
    peer = Cost(time.perf_counter() - started, 0, time.process_time() - cpu_started)
    with out.open(encoding="utf-8-sig") as file:
        written = [float(row["cost_per_m3"]) if row["leg"] == "empty" else -1 for row in csv.DictReader(file)]
    found, expected = np.array(written), costs[~np.eye(len(nodes), dtype=bool)]
    np.testing.assert_allclose(found[found >= 0], expected[found >= 0], atol=1e-4)
    print(f"{sites} sites, {graph.node_count:,} junctions")
    _show("SciPy's searches alone", [peer])
    _show("lpl table to CSV, cached", own, peer)


def import_and_reopen(folder: Path, lines: int, rounds: int) -> None:
    path = forest_project(folder, lines)
    layer, picture = path.with_suffix(".gpkg"), folder / "map.png"
    print(f"{lines:,} lines, {layer.stat().st_size / 2**20:,.0f} MB")
    peer = run_python("-c", _FIONA_LOOP, layer)
    _show("bare fiona loop", [peer])
    shutil.rmtree(cache_folder() / "layers")
    _show("first import (lpl new)", [run_lpl("new", folder / "new.lpl", "--roads", layer)], peer)
    shutil.rmtree(cache_folder() / "layers")
    first = run_python("-c", _OPEN_AND_DRAW, path, picture)
    _show("first import, to a drawn map", [first], peer)
    again = [run_python("-c", _OPEN_AND_DRAW, path, picture) for _ in range(rounds)]
    _show("opened again, to a drawn map", again, first)


def _show(title: str, runs: list[Cost], beside: Cost | None = None) -> None:
    cost = Cost(*map(median, zip(*runs, strict=True)))
    line = f"  {title:30} {cost.seconds:6.2f} s, {cost.cpu_s:6.2f} s of CPU"
    line += f", {cost.peak_mb:,.0f} MB" * bool(cost.peak_mb)
    print(line + (f", {cost.seconds / beside.seconds:.3f} of {beside.seconds:.2f} s" if beside else ""))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("lines", 1_000_000), ("junctions", 250_000), ("sites", 300), ("rounds", 3)):
        parser.add_argument(f"--{name}", type=int, default=default)
    asked = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory(prefix="lpl-") as home:
        os.environ["LPL_HOME"] = home
        small = forest_project(Path(home, "small"), 1000, 10)  # so that no compiling is timed
        run_lpl("table", small, "--out", small.with_suffix(".csv"))
        run_python("-c", _OPEN_AND_DRAW, small, small.with_suffix(".png"))
        import_and_reopen(Path(home, "import"), asked.lines, asked.rounds)
        table_from_cache(Path(home, "table"), asked.junctions, asked.sites, asked.rounds)


if __name__ == "__main__":
    main()
