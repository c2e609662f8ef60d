"""What can be made of each kind of result. A new kind needs only an entry in KINDS."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from lpl_gui.charts.change_scene import change_scene
from lpl_gui.charts.scene import Key, Scene, Trace, plan_scene, table_scene
from lpl_gui.charts.schedule_scene import drives_of, schedule_scene
from lpl_gui.files.geo_out import GeoLayer, routes_layer
from lpl_gui.jobs.road_layers import catchments_layers, road_use_layers
from lpl_gui.model.algorithms import AlgorithmStudy
from lpl_gui.model.catchments import Catchments
from lpl_gui.model.comparisons import Comparison
from lpl_gui.model.plans import FleetStudy, Plan
from lpl_gui.model.problems import Diagnosis
from lpl_gui.model.project import Project
from lpl_gui.model.report import Report
from lpl_gui.model.road_use import RoadUse
from lpl_gui.model.routes import Route, RouteTable, SiteJoin
from lpl_gui.model.schedules import Schedule
from lpl_gui.reports.algorithms import algorithms_report
from lpl_gui.reports.catchments import catchments_report, catchments_scene
from lpl_gui.reports.check import check_report
from lpl_gui.reports.comparison import comparison_report, comparison_totals
from lpl_gui.reports.fleet import fleet_report, fleet_totals
from lpl_gui.reports.plan import plan_report, plan_totals
from lpl_gui.reports.road_use import road_use_report, road_use_scene
from lpl_gui.reports.routes import table_report
from lpl_gui.reports.savings import round_legs_sheet
from lpl_gui.reports.schedule import schedule_report, schedule_totals


class OfProject(Protocol):
    @property
    def project(self) -> Project: ...


Result = OfProject | FleetStudy


def project_of(result: Result) -> Project:
    return result.plan.project if isinstance(result, FleetStudy) else result.project


@dataclass(frozen=True)
class ResultKind:
    stem: str  # of the workbook, the PDF and the GeoPackage in a folder
    report: Callable[[Any, tuple[SiteJoin, ...]], Report]
    csv_keys: tuple[str, ...]  # the sheets that a folder gets as CSV; a lone CSV file gets the first
    totals: Callable[[Any], Mapping[str, object]] | None = None  # for summary.json
    traces: Callable[[Any], tuple[tuple[Trace, ...], Key]] | None = None  # for the PDF's map
    layers: Callable[[Any, Report], list[GeoLayer]] | None = None  # for GIS files, the main one first
    pdf_name: str = ""  # in a folder, where it does not go by the stem
    unprinted: tuple[str, ...] = ()  # the sheets that are too long for the PDF
    overlay: Callable[[Any], Scene] | None = None  # in place of `traces`, for a map with a tint or marks


def _plan_layers(plan: Plan, report: Report) -> list[GeoLayer]:
    sheets = {sheet.key: sheet for sheet in report.sheets}
    layers = [routes_layer(sheets["flows"], (flow.route for flow in plan.flows))]
    if plan.backhauls:
        legs = (leg for backhaul in plan.backhauls for leg in backhaul.legs)
        routes = (Route(leg.origin, leg.destination, False, (leg,)) for leg in legs)
        layers.append(routes_layer(round_legs_sheet(plan.backhauls), routes))
    return layers


def _change_layers(comparison: Comparison, report: Report) -> list[GeoLayer]:
    flows = (change.second.flows or change.first.flows for change in comparison.changes)
    return [
        routes_layer(report.sheets[0], (max(own, key=lambda flow: flow.volume_m3).route for own in flows))
    ]


def _duty_layers(schedule: Schedule, report: Report) -> list[GeoLayer]:
    legs = (tuple(leg for _event, leg in drives_of(duty)) for duty in schedule.duties)
    return [routes_layer(report.sheets[0], (Route("", "", False, own) for own in legs))]


def _table_layers(table: RouteTable, report: Report) -> list[GeoLayer]:
    return [routes_layer(report.sheets[0], table)]


def _problem_layers(diagnosis: Diagnosis, report: Report) -> list[GeoLayer]:
    points = [{"type": "Point", "coordinates": (one.lon, one.lat)} for one in diagnosis.problems]
    return [GeoLayer(report.sheets[0], "Point", points)]


_PLAN_CSV = ("flows", "shortfalls", "balance", "rounds")
KINDS: dict[type, ResultKind] = {
    Diagnosis: ResultKind("check", check_report, ("problems",), layers=_problem_layers),
    RouteTable: ResultKind("routes", table_report, ("routes",), None, table_scene, _table_layers),
    AlgorithmStudy: ResultKind("algorithms", algorithms_report, ("algorithms", "pairs")),
    Catchments: ResultKind(
        "catchments", catchments_report, ("blocks",), layers=catchments_layers, overlay=catchments_scene
    ),
    RoadUse: ResultKind(
        "road_use", road_use_report, ("road_use",), layers=road_use_layers, overlay=road_use_scene
    ),
    Plan: ResultKind("plan", plan_report, _PLAN_CSV, plan_totals, plan_scene, _plan_layers),
    FleetStudy: ResultKind(
        "fleet",
        fleet_report,
        ("fleet", *_PLAN_CSV),
        fleet_totals,
        lambda study: plan_scene(study.plan),
        lambda study, report: _plan_layers(study.plan, report),
    ),
    Comparison: ResultKind(
        "comparison",
        comparison_report,
        ("changes", "totals", "differences", "mills"),
        comparison_totals,
        change_scene,
        _change_layers,
    ),
    Schedule: ResultKind(
        "schedule",
        schedule_report,
        ("events", "duties", "deliveries", "shortfalls"),
        schedule_totals,
        schedule_scene,
        _duty_layers,
        pdf_name="report.pdf",
        unprinted=("events",),
    ),
}


def kind_of(result: Result | type) -> ResultKind:
    result_type = result if isinstance(result, type) else type(result)
    if result_type not in KINDS:
        raise TypeError(f"{result_type.__name__} is not a result that can be exported")
    return KINDS[result_type]
