"""What a map shows, whatever the view, the theme or the medium."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lpl_gui.i18n import _
from lpl_gui.model.lines import Backdrop
from lpl_gui.model.plans import Backhaul, Flow, Plan
from lpl_gui.model.records import Site
from lpl_gui.model.routes import Leg, Route, RouteTable, SiteJoin
from lpl_gui.network.roads import Roads
from solvers.arrays import Floats, Ints

MOST_TABLE_ROUTES = 200
COLOURS = 8  # in a palette
NO_COLOUR = -1  # for a line of the key that is only a remark
EMPTY_COLOUR = COLOURS - 1  # of the empty legs of rounds
_BETWEEN_LANES_PX = 0.5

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
    shift_px: float = 0.0  # to the right of its way, to run beside others on the same road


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
    return in_lanes(traces, None), tuple(key)


def mill_colours(plan: Plan) -> dict[str, int]:
    colours = EMPTY_COLOUR if plan.backhauls else COLOURS
    return {mill: place % colours for place, mill in enumerate(plan.project.names_of("mill"))}


def leg_colours(plan: Plan) -> dict[Leg, int]:
    """A loaded leg has the colour of the mill that its wood is for, even where it ends at a station."""
    colour = mill_colours(plan)
    return {leg: colour[flow.mill] for flow in plan.flows for leg in flow.route.legs}


def round_traces(backhaul: Backhaul, key: int, loaded: Mapping[Leg, int]) -> tuple[Trace, ...]:
    return tuple(
        Trace(key, leg.lonlat, EMPTY_COLOUR if place % 2 else loaded.get(leg, 0))
        for place, leg in enumerate(backhaul.legs)
    )


def plan_scene(plan: Plan, month: str | None = None) -> tuple[tuple[Trace, ...], Key]:
    """The flows and rounds of a month, or all, by mill. Keys count through `plan.flows`, then the rounds.

    Like a river, a line widens where flows meet: its width shows all of a mill's wood on that road.
    Flows or rounds over the very same legs are drawn once, under the key of the first.
    """
    colour, loaded = mill_colours(plan), leg_colours(plan)
    firsts: dict[tuple[str, tuple[Leg, ...]], int] = {}
    carried_m3: defaultdict[int, float] = defaultdict(float)
    for place, flow in enumerate(plan.flows):
        if legs := _legs_in(flow, month):
            carried_m3[firsts.setdefault((flow.mill, legs), place)] += flow.volume_m3
    traces = [
        Trace(place, leg.lonlat, colour[mill], leg.mode == "rail")
        for (mill, legs), place in firsts.items()
        for leg in legs
    ]
    served = {mill for mill, _legs in firsts}
    key = [(colour[mill], _("To {site}").format(site=mill)) for mill in colour if mill in served]
    rounds = set()
    for place, backhaul in enumerate(plan.backhauls, len(plan.flows)):
        if month in (None, backhaul.month) and backhaul.legs not in rounds:
            rounds.add(backhaul.legs)
            traces += round_traces(backhaul, place, loaded)
    if rounds:
        key.insert(0, (EMPTY_COLOUR, _("Empty leg of a round")))
    if firsts:
        key.append((NO_COLOUR, _("Wider lines carry more")))
    return in_lanes(traces, [carried_m3[trace.key] for trace in traces]), tuple(key)


def _legs_in(flow: Flow, month: str | None) -> tuple[Leg, ...]:
    """Wood that waits at a station makes its first leg in one month, and the rest are shown on arrival."""
    legs, left = flow.route.legs, flow.left_block or flow.month
    if month is None or month == left == flow.month:
        return legs
    return legs[:1] if month == left else legs[1:] if month == flow.month else ()


def width_px(width: ArrayLike) -> Floats:
    """The width of a trace on the map. It goes in steps, so that many are drawn at once."""
    return 2.6 + np.round(np.clip(width, 0, 1) * 16) / 2


def segment_codes(lines: Sequence[Floats], backwards: bool = False) -> Ints:
    """A hash of each segment of the lines, the same wherever they run together in one direction."""
    sides = [line[:-1] for line in lines], [line[1:] for line in lines]
    start, end = (np.concatenate(side, dtype=np.float64).view(np.uint64).T for side in sides)
    code = np.zeros(start.shape[1], np.uint64)
    for bits in (*end, *start) if backwards else (*start, *end):
        code = (code ^ bits) * np.uint64(0x9E3779B97F4A7C15)
        code ^= code >> np.uint64(32)
    return code


def _cheapest_of_each(rows: Ints, table: RouteTable) -> Ints:
    """As many rows as a map can show: each origin's cheapest, then each one's second, and so on."""
    rows = rows[np.lexsort((table.cost_per_m3[rows], table.origin[rows]))]
    rank = np.arange(len(rows)) - np.searchsorted(table.origin[rows], table.origin[rows])
    return np.sort(rows[np.argsort(rank, kind="stable")[:MOST_TABLE_ROUTES]])


def in_lanes(traces: Sequence[Trace], volumes: Sequence[float] | None) -> tuple[Trace, ...]:
    """Give each colour a lane of its own on a shared road, cutting the traces where their lanes change.

    As on a road, those that go one way keep to the right of those that go the other.
    """
    lines = [trace.lonlat for trace in traces]
    counts = np.array([max(len(line) - 1, 0) for line in lines], np.int64)
    if not counts.sum():
        return ()
    ways, sample, way = np.unique(segment_codes(lines), return_index=True, return_inverse=True)
    colour = np.repeat([trace.colour % COLOURS for trace in traces], counts)
    # A lane is one colour on one way. They are in the order of their ways.
    cells, lane = np.unique(way * COLOURS + colour, return_inverse=True)
    own_way, width = cells // COLOURS, np.zeros(len(cells))
    if volumes is not None:
        load = np.bincount(lane, np.repeat(volumes, counts) + 1e-9)
        width = np.round(load / load.max() * 16) / 16
    lane_px = width_px(width) + _BETWEEN_LANES_PX
    total_px = np.bincount(own_way, lane_px)
    back = segment_codes(lines, backwards=True)[sample]
    opposite = np.searchsorted(ways, back) % len(ways)
    middle_px = (total_px - total_px[opposite] * (ways[opposite] == back)) / 2
    zero_px = total_px.cumsum() - total_px + middle_px
    shift_px = np.round(lane_px.cumsum() - lane_px / 2 - zero_px[own_way], 2)
    lanes = np.column_stack((width[lane], shift_px[lane]))
    pieces = []
    for trace, own in zip(traces, np.split(lanes, np.cumsum(counts)[:-1]), strict=True):
        changes = np.flatnonzero(np.diff(own, axis=0, prepend=np.nan).any(axis=1))
        for start, end in pairwise([*changes, len(own)]):
            share, shift = own[start].tolist()
            line, alone = trace.lonlat[start : end + 1], shift == 0  # an arrow would cover the next lane
            pieces.append(replace(trace, lonlat=line, width=share, shift_px=shift, arrow=alone))
    return tuple(pieces)
