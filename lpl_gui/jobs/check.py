"""What is wrong with a project's network. The slow search for flaws is remembered while only sites change."""

from collections.abc import Iterator

import numpy as np

from lpl_gui.i18n import _, length_text
from lpl_gui.jobs.check_sites import cut_off_sites, far_sites
from lpl_gui.jobs.loading import joins_of, roads_of
from lpl_gui.jobs.memory import Memory
from lpl_gui.model.problems import (
    MOST_LISTED,
    PROBLEM_TITLES,
    Connectivity,
    Diagnosis,
    Problem,
    ProblemKind,
)
from lpl_gui.model.project import Project
from lpl_gui.model.settings import title_of
from lpl_gui.network.building import EDIT_REACH_M
from lpl_gui.network.diagnosis import Meetings, Piece, Survey, Traps, parts_by_length, survey_of, traps_of
from lpl_gui.network.geodesy import along_m
from lpl_gui.network.network import Network
from lpl_gui.network.picking import ON_LINE_M, spot_on
from solvers.arrays import Bools, Floats, Ints
from solvers.watch import Watch

_MOST_OUTLINED = 200

_surveys: Memory[Survey] = Memory(1)
_traps: Memory[Traps] = Memory(1)


def check_project(project: Project, watch: Watch | None = None) -> Diagnosis:
    watch = watch or Watch()
    roads, joins = roads_of(project, None, watch), joins_of(project, watch)
    network = roads.network
    survey = _surveys.get(network, lambda: survey_of(network, watch), watch)
    watch.stage(_("Checking the sites"))
    traps = _traps.get(roads, lambda: traps_of(roads), watch)
    used = np.array([joint.edge for join in joins for joint in (join.road, join.rail) if joint], np.int64)
    layers = [_connectivity(network, layer) for layer in (network.is_road, network.is_rail)]
    cut_off, cut_off_count = cut_off_sites(project, watch)
    counts: dict[ProblemKind, int] = {
        "cut_off": cut_off_count,
        "piece": sum(layer.pieces - 1 for layer in layers if layer),
        "near_miss": len(survey.near_misses.edges),
        "crossing": len(survey.crossings.edges),
        "one_way_trap": len(traps.gate),
        "repaired": len(network.snaps),
    }
    found = [
        *cut_off,
        *far_sites(project, network, joins),
        *_lost_edits(project, network),
        *_unknown_classes(project, network),
        *(_piece(network, piece, used) for piece in survey.pieces),
        *_meetings(network, "near_miss", survey.near_misses, used),
        *_meetings(network, "crossing", survey.crossings, used),
        *_one_way_traps(network, traps, used),
        *_snaps(network),
    ]
    by_kind = {kind: [problem for problem in found if problem.kind == kind] for kind in PROBLEM_TITLES}
    counts = {kind: counts.get(kind, len(problems)) for kind, problems in by_kind.items()}
    listed = [problem for problems in by_kind.values() for problem in _sites_first(problems)[:MOST_LISTED]]
    by_rail = [note for join in joins if join.rail and not join.road for note in join.notes]
    notes = (*map(str, network.edges.notes), *roads.notes, *by_rail)
    return Diagnosis(project, layers[0], layers[1], _sites_first(listed), counts, survey.bridges, notes)


def _sites_first(problems: list[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(problems, key=lambda problem: not problem.affects_sites))


def _connectivity(network: Network, layer: Bools) -> Connectivity | None:
    part_m = network.part_m[parts_by_length(network, layer)] if layer.any() else np.empty(0)
    if not (total_m := float(part_m.sum())):
        return None
    return Connectivity(total_m / 1000, len(part_m), float(part_m[0]) / total_m)


def _outline(network: Network, edges: Ints, lon: float, lat: float) -> tuple[Floats, ...]:
    """The edges nearest to the place, and a sample of the rest."""
    off_deg = np.abs(network.edges.lonlat[network.edges.first[edges]] - (lon, lat)).sum(axis=1)
    near, far = np.split(edges[np.argsort(off_deg)], [_MOST_OUTLINED])
    return tuple(map(network.shape, (*near, *far[:: len(far) // _MOST_OUTLINED + 1])))


def _lost_edits(project: Project, network: Network) -> Iterator[Problem]:
    for change in project.road_changes:
        if network.nearest(change.lon, change.lat, EDIT_REACH_M) is None:
            text = _("A road was changed here, but no road is here now, so the change is not used.")
            remedy = _("Make the change again on the right road, and remove this one.")
            yield Problem("lost_edit", text, remedy, change.lon, change.lat)
    for road in project.drawn_roads:
        line, joint = np.array(road.points), network.nearest(*road.points[0], EDIT_REACH_M)
        if joint and network.part_m[network.part[joint.edge]] < 1.001 * along_m(line)[-1] + 1:
            text, remedy = _("This drawn road joins no other road."), _("Draw on to a road, or remove it.")
            yield Problem("lost_edit", text, remedy, *road.points[0], lines=(line,))


def _unknown_classes(project: Project, network: Network) -> Iterator[Problem]:
    settings, values, edge_value = project.settings, network.edges.values, network.edges.traits["value"]
    value_m = np.bincount(edge_value, network.length_m * network.is_road, len(values))
    order = np.argsort(-value_m, kind="stable")[: np.count_nonzero(value_m)].tolist()
    longest = np.zeros(len(values), np.int64)
    by_length = np.argsort(network.length_m * network.is_road)
    longest[edge_value[by_length]] = by_length
    for place in order:
        if settings.class_of(*values[place]) is not None:
            continue
        if value := values[place][0]:
            text = _("The class “{value}” is unknown. These roads ({length}) are taken as “{name}”.")
            remedy = _("In Settings, add this value to the other names of a road class.")
        else:
            text = _("Roads with no class ({length}) are taken as “{name}”.")
            remedy = _("In Settings, name the field with the road class, or the class for unknown roads.")
        text = text.format(
            value=value, length=length_text(value_m[place]), name=title_of(settings.network.default_class)
        )
        edge = int(longest[place])
        yield Problem(
            "unknown_class", text, remedy, *spot_on(network, edge)[:2], lines=(network.shape(edge),)
        )


def _piece(network: Network, piece: Piece, used: Ints) -> Problem:
    is_rail = bool(network.is_rail[piece.edges[0]])
    text = _("{length} of railway stand apart.") if is_rail else _("{length} of road stand apart.")
    text = text.format(length=length_text(network.part_m[piece.part]))
    lon, lat = (network.shape(piece.edges[0]) if piece.link is None else piece.link)[0]
    lines = _outline(network, piece.edges, lon, lat)
    if piece.link is not None:
        gap = _("The narrowest gap to a longer part is {gap}.").format(gap=length_text(piece.gap_m))
        text += " " + (gap if piece.gap_m > ON_LINE_M else _("They touch a longer part, with no junction."))
        lines += (piece.link,)
    remedy = _("If a road is there, join the gap or draw the road.")
    if is_rail:
        remedy = _("If the track runs on, mend the rail layer, or join loose ends from farther in Settings.")
    here = network.part[used[network.is_rail[used] == is_rail]] == piece.part
    parts_sites = bool(here.any() and not here.all())
    return Problem("piece", text, remedy, lon, lat, parts_sites, None if is_rail else piece.link, lines)


def _meetings(network: Network, kind: ProblemKind, meetings: Meetings, used: Ints) -> Iterator[Problem]:
    """First those that part sites, then those that part the most road, then the narrowest."""
    parts = network.part[meetings.edges]
    apart = parts[:, 0] != parts[:, 1]
    parts_sites = apart & np.isin(parts, network.part[used]).all(axis=1)
    gained_m = apart * network.part_m[parts].min(axis=1)
    for row in np.lexsort((meetings.gap_m, -gained_m, ~parts_sites))[:MOST_LISTED].tolist():
        link, is_rail = meetings.lonlat[row], network.is_rail[meetings.edges[row, 0]]
        if kind == "near_miss":
            text = (
                _("A railway ends {gap} short of another.")
                if is_rail
                else _("A road ends {gap} short of another.")
            )
            remedy = _("If they meet, join all near misses.") if is_rail else _("If they meet, join them.")
        elif is_rail:
            text = _("Two railways cross with no junction.")
            remedy = _("If wagons can turn here, give both lines a vertex here in the rail layer.")
        else:
            text = _("Two roads cross with no junction.")
            remedy = _("If trucks can turn here, join them. Leave a bridge as it is.")
        text = text.format(gap=length_text(meetings.gap_m[row]))
        if apart[row]:
            text += " " + _("Joining them connects {length}.").format(length=length_text(gained_m[row]))
        lon, lat = link[0]
        yield Problem(
            kind, text, remedy, lon, lat, bool(parts_sites[row]), None if is_rail else link, (link,)
        )


def _one_way_traps(network: Network, traps: Traps, used: Ints) -> Iterator[Problem]:
    trapped = np.flatnonzero(traps.of_edge >= 0)
    trap_m = np.bincount(traps.of_edge[trapped], network.length_m[trapped], len(traps.gate))
    holds_sites = np.isin(np.arange(len(trap_m)), traps.of_edge[used])
    remedy = _("If the direction is wrong, change it with Edit road.")
    for trap in np.lexsort((-trap_m, ~holds_sites))[:MOST_LISTED].tolist():
        if not traps.has_way_out[trap]:
            text = _("Trucks can drive into {length} of road here, but not out again.")
        elif not traps.has_way_in[trap]:
            text = _("Trucks can drive out of {length} of road here, but not into it.")
        else:
            text = _("On {length} of road here, trucks either cannot get in or cannot get out.")
        text = text.format(length=length_text(trap_m[trap]))
        lon, lat, _heading = spot_on(network, traps.gate[trap])
        lines = _outline(network, trapped[traps.of_edge[trapped] == trap], lon, lat)
        yield Problem("one_way_trap", text, remedy, lon, lat, bool(holds_sites[trap]), lines=lines)


def _snaps(network: Network) -> Iterator[Problem]:
    width_m = np.diff(along_m(network.snaps.reshape(-1, 2)))[::2] if len(network.snaps) else np.empty(0)
    remedy = _("If they do not meet, lower “Join loose ends within” in Settings.")
    for row in np.argsort(-width_m, kind="stable")[:MOST_LISTED].tolist():
        text = _("A loose end is joined to a line {gap} away.").format(gap=length_text(width_m[row]))
        lon, lat = network.snaps[row, 0]
        yield Problem("repaired", text, remedy, lon, lat, lines=(network.snaps[row],))
