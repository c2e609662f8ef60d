"""Time `lpl schedule` as a whole process: on a week for 8 trucks, and on that week enlarged for 110."""

import argparse
import json
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import ROOT, run_lpl
from benchmarks.timing import machine
from benchmarks.year import case_inputs, enlarged
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.model.project import Project

TRUCKS = 110


def for_large_fleet(project: Project) -> Project:
    times = TRUCKS // len(project.fleet)
    project = enlarged(project, times)
    sites = [s.changed(bays=s.bays and s.bays * times) if s.kind == "mill" else s for s in project.sites]
    fleet = [row.changed(truck=f"T{number}") for number, row in zip(range(TRUCKS), cycle(project.fleet))]
    return project.changed(sites=sites, fleet=fleet)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.large_fleet", description=__doc__)
    parser.add_argument("case", nargs="?", type=Path, default=ROOT.parent / "shared" / "cases" / "week")
    inputs = case_inputs(parser.parse_args().case)
    print(machine())
    with TemporaryDirectory() as folder:
        small, large, out = Path(folder, "week.lpl"), Path(folder, "large.lpl"), Path(folder, "out")
        run_lpl("new", small, *inputs)
        save_project(for_large_fleet(open_project(small)), large)
        days = "--out", out, "--from", "2027-02-01", "--days", 5
        run_lpl("schedule", small, *days, "--seconds", 1)  # compiles, if that is still to be done
        for project in (small, large):
            cost = run_lpl("schedule", project, *days, "--seconds", 30)
            totals = json.loads((out / "summary.json").read_text(encoding="utf-8"))
            gap = totals["total_cost"] / totals["lower_bound"] - 1
            volumes = f"{totals['delivered_m3']:,.0f} m³ delivered, {totals['shortfall_m3']:,.0f} short"
            print(
                f"{project.stem:8}{cost}; {volumes}; cost {totals['total_cost']:,.0f}, gap {gap:.1%}",
                flush=True,
            )


if __name__ == "__main__":
    main()
