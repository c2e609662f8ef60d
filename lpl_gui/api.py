"""LPL for Python programs. What is named in `__all__` stays compatible; every other module may change."""

import threading
from collections.abc import Iterable
from datetime import date, datetime
from os import PathLike
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.files import project_file
from lpl_gui.files.csv_out import CsvStyle
from lpl_gui.jobs import projects
from lpl_gui.jobs.check import check_project
from lpl_gui.jobs.compare import compare_scenarios
from lpl_gui.jobs.export import export_folder, export_result
from lpl_gui.jobs.fleet import size_fleet
from lpl_gui.jobs.plan import make_plan
from lpl_gui.jobs.result_kinds import Result
from lpl_gui.jobs.routes import route_table
from lpl_gui.jobs.schedule import make_schedule
from lpl_gui.jobs.schedule import replan as _replan
from lpl_gui.jobs.schedule_inputs import with_even_deliveries
from lpl_gui.model.comparisons import Comparison
from lpl_gui.model.plans import Backhaul, FleetStudy, Flow, Plan, Shortfall
from lpl_gui.model.problems import Diagnosis, Problem
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.model.records import Demand, Shift, Site, Supply
from lpl_gui.model.routes import Algorithm, Route, RouteTable
from lpl_gui.model.scenarios import copy_scenario, in_scenario, scenario_names
from lpl_gui.model.schedules import Duty, Event, Schedule
from lpl_gui.model.settings import Settings
from solvers.watch import Cancelled, Watch

__all__ = [
    "Backhaul",
    "Cancelled",
    "Comparison",
    "Demand",
    "Diagnosis",
    "Duty",
    "Event",
    "FleetStudy",
    "Flow",
    "InputError",
    "Plan",
    "Problem",
    "Project",
    "Route",
    "RouteTable",
    "Schedule",
    "Settings",
    "Shift",
    "Shortfall",
    "Site",
    "Supply",
    "Watch",
    "check",
    "compare_scenarios",
    "copy_scenario",
    "export",
    "fleet",
    "in_scenario",
    "new_project",
    "open_project",
    "plan",
    "replan",
    "route",
    "save_project",
    "scenario_names",
    "schedule",
    "table",
]

File = str | PathLike[str]


def new_project(
    *,
    roads: File | Iterable[File],
    rail: File | Iterable[File] = (),
    backdrops: File | Iterable[File] = (),
    sites: File | None = None,
    supply: File | None = None,
    demand: File | None = None,
    fleet: File | None = None,
    settings: File | None = None,
    crs: str | None = None,
    encoding: str | None = None,
    name: str = "",
    watch: Watch | None = None,
) -> tuple[Project, list[str]]:
    """A project made from files, and notes on what was guessed, repaired or left out."""
    return projects.new_project(
        roads=_layers(roads, crs, encoding),
        rail=_layers(rail, crs, encoding),
        backdrops=_layers(backdrops, crs, encoding),
        sites=_path(sites),
        supply=_path(supply),
        demand=_path(demand),
        fleet=_path(fleet),
        settings=_path(settings),
        crs=crs,
        encoding=encoding,
        name=name,
        watch=watch,
    )


def open_project(path: File) -> Project:
    return project_file.open_project(Path(path))


def save_project(project: Project, path: File) -> None:
    project_file.save_project(project, Path(path))


def check(project: Project, *, watch: Watch | None = None) -> Diagnosis:
    """What is wrong with the network and the sites, and where."""
    return check_project(project, watch)


def route(
    project: Project,
    origin: str,
    destination: str,
    *,
    algorithm: Algorithm = "fast",
    both_ways: bool = False,
    day: date | None = None,
    truck: str | None = None,
    watch: Watch | None = None,
) -> Route:
    """The cheapest route between two sites. Where there is none, `found` is false and `why` says why."""
    pairs = [(origin, destination)]
    return table(project, pairs, algorithm=algorithm, both_ways=both_ways, day=day, truck=truck, watch=watch)[
        0
    ]


def table(
    project: Project,
    pairs: Iterable[tuple[str, str]] | None = None,
    *,
    algorithm: Algorithm = "fast",
    both_ways: bool = False,
    day: date | None = None,
    truck: str | None = None,
    watch: Watch | None = None,
) -> RouteTable:
    """The routes between the named pairs of sites, or between all."""
    listed = None if pairs is None else list(pairs)
    return route_table(
        project, listed, algorithm=algorithm, both_ways=both_ways, day=day, truck=truck, watch=watch
    )


def plan(
    project: Project,
    *,
    first_month: str | None = None,
    last_month: str | None = None,
    backhauls: bool = False,
    truck: str | None = None,
    watch: Watch | None = None,
) -> Plan:
    """Deliver as much of the demand as can be delivered, at the least cost. Months are texts like 2027-01."""
    return make_plan(
        project, first_month=first_month, last_month=last_month, backhauls=backhauls, truck=truck, watch=watch
    )


def fleet(
    project: Project, *, first_month: str, last_month: str, hire: bool = False, watch: Watch | None = None
) -> FleetStudy:
    """The cheapest number of trucks of each type. With `hire`, trucks may also be hired by the day."""
    return size_fleet(project, first_month=first_month, last_month=last_month, hire=hire, watch=watch)


def schedule(
    project: Project,
    *,
    first_day: date,
    days: int,
    seconds: float = 30,
    iterations: int | None = None,
    seed: int = 1,
    plan: Plan | None = None,
    spread: bool = False,
    stop: threading.Event | None = None,
    watch: Watch | None = None,
) -> Schedule:
    """Each truck's day. `iterations` replaces the time limit, and setting `stop` keeps the best so far."""
    return make_schedule(
        with_even_deliveries(project) if spread else project,
        first_day=first_day,
        days=days,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        plan=plan,
        stop=stop,
        watch=watch,
    )


def replan(
    schedule: Schedule,
    project: Project | None = None,
    *,
    at: datetime,
    broken: str | Iterable[str] = (),
    seconds: float = 30,
    iterations: int | None = None,
    seed: int = 1,
    stop: threading.Event | None = None,
    watch: Watch | None = None,
) -> Schedule:
    """Keep what is begun by `at`, and schedule the rest without the `broken` trucks, on `project`'s roads."""
    trucks = [broken] if isinstance(broken, str) else list(broken)
    return _replan(
        schedule,
        project or schedule.project,
        at=at,
        broken=trucks,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        stop=stop,
        watch=watch,
    )


def export(
    result: Result, path: File, *, csv_style: CsvStyle = "standard", watch: Watch | None = None
) -> list[Path]:
    """Write one file in the format of its ending. A folder, or a path with no ending, gets every file."""
    target = Path(path)
    write = export_folder if target.is_dir() or not target.suffix else export_result
    return write(result, target, csv_style=csv_style, watch=watch)


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)


def _layers(files: File | Iterable[File], crs: str | None, encoding: str | None) -> list[LayerSource]:
    listed = [files] if isinstance(files, str | PathLike) else files
    return [projects.layer_source(Path(file), crs, encoding) for file in listed]
