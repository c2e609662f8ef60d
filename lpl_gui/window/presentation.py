"""What a task hands to the window. It is made on a worker, so it holds no widget."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

from PySide6.QtWidgets import QWidget

from lpl_gui.charts.scene import EMPTY_COLOUR, Mark, Scene, Trace, route_traces
from lpl_gui.i18n import _
from lpl_gui.model.alternatives import Alternatives
from lpl_gui.model.report import Report
from lpl_gui.model.routes import Route
from lpl_gui.model.sheets import Sheet
from lpl_gui.reports.alternatives import alternatives_sheet, way_titles
from lpl_gui.reports.routes import route_details
from solvers.arrays import Floats


@dataclass(frozen=True, eq=False)
class Details:
    """More about the chosen row."""

    title: str
    text: str = ""
    sheets: Sequence[Sheet] = ()
    traces: Sequence[Trace] = ()  # drawn if the scene has none for this row
    badges: Sequence[Mark] = ()  # short texts at sites, such as the numbers of stops
    gap: Floats | None = None  # the two ends of a road that would give it a route
    overlay: Scene = field(default_factory=Scene)  # drawn with the row
    row_overlays: Sequence[Scene] = ()  # in its place, when a row of the first sheet is clicked


class Page(NamedTuple):
    """A tab beside the sheets, such as a chart. `make` is called on the window's thread."""

    title: str
    make: Callable[[], QWidget]
    leads: bool = False  # it comes first, is given height, and shows the chosen row itself


@dataclass(frozen=True, eq=False)
class Presentation:
    result: Any  # what Export writes
    report: Report
    scene: Scene = field(default_factory=Scene)  # a trace's key is a row of the report's first sheet
    details: Callable[[int], Details] | None = None  # of such a row; called on a worker
    pages: Sequence[Page] = ()
    day: date | None = None  # the map shows the roads that are closed on it
    chosen_row: int | None = None
    shares_traces: bool = False  # so that only a row's details have all of its own
    first_keys: Mapping[str, int] | None = None  # of each sheet's traces, if not of the first sheet alone


def details_of_route(route: Route, row: int, currency: str) -> Details:
    title = f"{route.origin} → {route.destination}"
    if not route.found:
        gap = route.missing_link
        traces = () if gap is None else (Trace(row, gap, 1, dashed=True, arrow=False),)
        return Details(title, route.why or _("There is no route."), traces=traces, gap=gap)
    return Details(title, sheets=route_details(route, currency), traces=route_traces(route, row))


def with_alternatives(details: Details, ways: Alternatives, terms: str, currency: str) -> Details:
    """A first sheet that sets the route beside the other ways. A click on one of them draws it."""
    if not ways.chosen.found:
        return details
    own = details.traces[0]
    colour = EMPTY_COLOUR - (own.colour == EMPTY_COLOUR)
    others = [
        Scene(traces=route_traces(route, own.key, colour, 0), key=((colour, title),) * route.found)
        for route, title in zip(ways.routes[1:], way_titles()[1:], strict=True)
    ]
    return replace(
        details,
        text=" ".join((terms, _("Click a way to draw it."))),
        sheets=[alternatives_sheet(ways, currency), *details.sheets],
        row_overlays=[Scene(), *others],
    )
