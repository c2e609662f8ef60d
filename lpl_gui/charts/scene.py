"""What a map shows, whatever the view, the theme or the medium."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.model.lines import Backdrop
from lpl_gui.model.plans import Plan
from lpl_gui.model.records import Site
from lpl_gui.model.routes import Route, RouteTable, SiteJoin
from lpl_gui.network.roads import Roads
from solvers.arrays import Floats, Ints

MOST_TABLE_ROUTES = 200
NO_COLOUR = -1  # for a line of the key that is only a remark

Key = tuple[tuple[int, str], ...]  # for the legend: a colour, and what it stands for


@dataclass(frozen=True, eq=False)
class Trace:
    """A coloured line. Those with the same `key` are one thing to select."""

    key: int
    lonlat: Floats
    colour: int  # a place in the theme's palette, which repeats
    dashed: bool = False
    width: float = 0.3  # from 0, the narrowest, to 1, the widest
    arrow: bool = True


@dataclass(frozen=True)
class Mark:
    """A spot to look at, such as a gap in the network."""

    lon: float
    lat: float
    label: str = ""


class TintStep(NamedTuple):
    colour: int | str  # a place in the palette, or "#rrggbb"
    text: str
    width: float = 0.0  # as for a trace


@dataclass(frozen=True, eq=False)
class EdgeTint:
    """Edges coloured by a value or a category."""

    title: str
    steps: tuple[TintStep, ...]
    step: Ints  # for each edge of the network, a place in `steps`, or -1 to leave it plain


@dataclass(frozen=True, eq=False)
class Scene:
    roads: Roads | None = None
    backdrops: tuple[Backdrop, ...] = ()
    sites: tuple[Site, ...] = ()
    joins: tuple[SiteJoin, ...] = ()  # one for each site, or none while they are unknown
    traces: tuple[Trace, ...] = ()
    key: Key = ()
    marks: tuple[Mark, ...] = ()
    edge_tint: EdgeTint | None = None


@dataclass(frozen=True)
class Selection:
    """What stands out. While any trace does, the others are dimmed."""

    site: str | None = None
    trace_keys: frozenset[int] = frozenset()
    extra: tuple[Trace, ...] = ()


def route_traces(route: Route, key: int = 0, colour: int = 0, width: float = 0.3) -> tuple[Trace, ...]:
    """A trace for each leg, dashed on rail."""
    return tuple(Trace(key, leg.lonlat, colour, leg.mode == "rail", width) for leg in route.legs)


def table_scene(table: RouteTable) -> tuple[tuple[Trace, ...], Key]:
    """The loaded routes by destination, or all if none is loaded. The key of a trace is its row.

    It traces each route that it shows, so call it off the window's thread.
    """
    sites = table.project.sites
    rows = np.flatnonzero(table.found & table.loaded)
    if not len(rows):
        rows = np.flatnonzero(table.found)
    shown = _cheapest_of_each(rows, table)
    ends = sorted(set(table.destination[shown].tolist()), key=lambda end: (sites[end].kind != "mill", end))
    colour = {end: place for place, end in enumerate(ends)}
    traces = [
        trace
        for row in shown.tolist()
        for trace in route_traces(table[row], row, colour[table.destination[row]])
    ]
    key = [(colour[end], _("To {site}").format(site=sites[end].name)) for end in ends]
    if len(shown) < len(rows):
        remark = _("Routes drawn: {shown} of {count}").format(shown=len(shown), count=len(rows))
        key.append((NO_COLOUR, remark))
    return _banded(traces, None), tuple(key)


def plan_scene(plan: Plan, month: str | None = None) -> tuple[tuple[Trace, ...], Key]:
    """The flows of a month, or all, by mill. The key of a trace is its place in `plan.flows`.

    Like a river, a line widens where flows meet: its width shows all the wood on that road.
    """
    colour = {mill: place for place, mill in enumerate(plan.project.names_of("mill"))}
    flows = {place: flow for place, flow in enumerate(plan.flows) if month in (None, flow.month)}
    traces = [
        trace for place, flow in flows.items() for trace in route_traces(flow.route, place, colour[flow.mill])
    ]
    served = {flow.mill for flow in flows.values()}
    key = tuple((colour[mill], _("To {site}").format(site=mill)) for mill in colour if mill in served)
    return _banded(traces, [flows[trace.key].volume_m3 for trace in traces]), key


def segment_ids(lines: Sequence[Floats]) -> Ints:
    """A number for each segment of the lines, the same wherever they run together, in either direction."""
    middles = np.concatenate([line[:-1] + line[1:] for line in lines]).astype(np.float64, order="C")
    bits = middles.view(np.uint64)
    return np.unique(bits[:, 0] * np.uint64(0x9E3779B97F4A7C15) + bits[:, 1], return_inverse=True)[1]


def _cheapest_of_each(rows: Ints, table: RouteTable) -> Ints:
    """As many rows as a map can show: each origin's cheapest, then each one's second, and so on."""
    rows = rows[np.lexsort((table.cost_per_m3[rows], table.origin[rows]))]
    rank = np.arange(len(rows)) - np.searchsorted(table.origin[rows], table.origin[rows])
    return np.sort(rows[np.argsort(rank, kind="stable")[:MOST_TABLE_ROUTES]])


def _banded(traces: Sequence[Trace], volumes: Sequence[float] | None) -> tuple[Trace, ...]:
    """Cut the traces where their company changes, and widen them so that no colour hides another.

    On a shared road the lightest colour is the core, and each heavier one is a band around it.
    """
    counts = np.array([max(len(trace.lonlat) - 1, 0) for trace in traces], np.int64)
    if not counts.sum():
        return ()
    colour = np.repeat([trace.colour for trace in traces], counts)
    colours = colour.max() + 1
    pairs, band = np.unique(segment_ids([t.lonlat for t in traces]) * colours + colour, return_inverse=True)
    load = np.ones(len(pairs)) if volumes is None else np.bincount(band, np.repeat(volumes, counts))
    order = np.lexsort((load, pairs // colours))
    road = pairs[order] // colours
    core = np.searchsorted(road, road)
    rank = np.arange(len(order)) - core
    total = np.concatenate(([0], np.cumsum(load[order])))
    carried = total[1:] - total[core]
    # Each band gets some width of its own, so that it shows however little it carries.
    sized = 0.3 * rank + (0.04 if volumes is None else 0.85 * carried / (carried.max() or 1))
    width = np.empty(len(pairs))
    width[order] = np.round(sized / max(sized.max(), 1), 2)
    pieces = []
    for trace, own in zip(traces, np.split(width[band], np.cumsum(counts)[:-1]), strict=True):
        for start, end in pairwise([*np.flatnonzero(np.diff(own, prepend=-1)), len(own)]):
            pieces.append(replace(trace, lonlat=trace.lonlat[start : end + 1], width=float(own[start])))
    return tuple(pieces)
