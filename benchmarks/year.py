"""Time the plan of a year as a whole process: plain, with backhauls, its fleet, and ten times the blocks."""

import argparse
import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.processes import ROOT, run_lpl
from benchmarks.timing import machine
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.jobs.loading import network_of
from lpl_gui.model.project import Project

YEAR = ROOT.parent / "shared" / "cases" / "year"


def enlarged(project: Project, times: int) -> Project:
    """Each block repeated at random junctions, with demand and station capacity raised to match."""
    network = network_of(project)
    edges = np.flatnonzero(network.part == np.bincount(network.part[network.is_road]).argmax())
    places = iter(
        np.random.default_rng(1).permutation(network.node_lonlat[network.graph.ends[edges, 0]]).tolist()
    )
    sites = [
        site.changed(capacity_m3=site.capacity_m3 and site.capacity_m3 * times) for site in project.sites
    ]
    supply = list(project.supply)
    for copy in range(1, times):
        for site in project.sites:
            if site.kind == "block":
                lon, lat = next(places)
                sites.append(site.changed(name=f"{site.name}/{copy}", lon=lon, lat=lat))
        supply += [row.changed(block=f"{row.block}/{copy}") for row in project.supply]
    demand = [row.changed(volume_m3=row.volume_m3 and row.volume_m3 * times) for row in project.demand]
    return project.changed(sites=sites, supply=supply, demand=demand)


def case_inputs(case: Path) -> list[str | Path]:
    """The flags of `lpl new` for a folder whose files are named after them."""
    parts = ("roads", "rail", "sites", "supply", "demand", "fleet", "settings")
    inputs = [(f"--{part}", path) for part in parts for path in case.glob(f"{part}.*")]
    if not inputs:
        sys.exit(f"There is no case in {case}.")
    return [word for pair in inputs for word in pair]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.year", description=__doc__)
    parser.add_argument("case", nargs="?", type=Path, default=YEAR, help="a folder of inputs for lpl new")
    parser.add_argument("--year", type=int, default=2027)
    options = parser.parse_args()
    inputs = case_inputs(options.case)
    print(machine())
    with TemporaryDirectory() as folder:
        small, large, out = Path(folder, "year.lpl"), Path(folder, "large.lpl"), Path(folder, "out")
        run_lpl("new", small, *inputs)
        save_project(enlarged(open_project(small), 10), large)
        months = "--out", out, "--from", f"{options.year}-01", "--to", f"{options.year}-12"
        run_lpl("plan", small, *months)  # compiles, if that is still to be done
        runs = {
            "plan": ("plan", small),
            "plan --backhauls": ("plan", small, "--backhauls"),
            "fleet": ("fleet", small),
            "plan, ten times the blocks": ("plan", large),
        }
        for name, command in runs.items():
            cost = run_lpl(*command, *months)
            totals = json.loads((out / "summary.json").read_text(encoding="utf-8"))
            print(
                f"{name:28}{cost}; {totals['delivered_m3']:,.1f} m³ for {totals['total_cost']:,.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
