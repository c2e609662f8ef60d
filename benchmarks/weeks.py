"""Schedule the ten real weeks of the LTRSP benchmark, beside a dispatcher who takes the nearest load."""

import argparse
import sys
from pathlib import Path
from statistics import mean

from benchmarks.dispatcher import dispatch
from benchmarks.ltrsp import read_week
from benchmarks.ltrsp_audit import faults_of
from benchmarks.processes import ROOT
from benchmarks.timing import machine
from solvers.scheduling.lone_trips import lone_trips
from solvers.scheduling.solve import Budget, solve


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.weeks", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT.parent / "shared" / "real" / "ltrsp")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--only", default="W*", help="a pattern for the weeks' names")
    options = parser.parse_args()
    if not (paths := sorted(options.folder.glob(f"{options.only}.json"))):
        sys.exit(f"There are no weeks in {options.folder}.")
    print(machine())
    print("| week | trucks | demand, t | delivered | cost | gap | dispatcher delivers | saving per tonne |")
    gaps = []
    for path in paths:
        week = read_week(path)
        best = solve(week.problem, lone_trips(week.problem), Budget(options.seconds))
        simple = dispatch(week.problem)
        if faults := faults_of(week, best) + faults_of(week, simple):
            sys.exit(f"{path.stem} fails the audit: {faults[0]}")
        gaps.append(best.cost / best.lower_bound - 1)
        demand_t = week.problem.demand_m3.sum()
        saving = 1 - (best.cost / best.delivered_m3) / (simple.cost / simple.delivered_m3)
        print(
            f"| {path.stem} | {len(set(week.trucks))} | {demand_t:,.0f} | {best.delivered_m3 / demand_t:.1%} "
            f"| {best.cost:,.0f} | {gaps[-1]:.1%} | {simple.delivered_m3 / demand_t:.1%} | {saving:.1%} |",
            flush=True,
        )
    print(f"Every schedule passes the audit. The mean gap is {mean(gaps):.1%}.")


if __name__ == "__main__":
    main()
