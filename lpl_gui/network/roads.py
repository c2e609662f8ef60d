"""What each road is like on a day: its class, its direction, and whether it is open."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Joint
from lpl_gui.model.settings import Settings, title_of
from lpl_gui.network.building import EDIT_REACH_M
from lpl_gui.network.geodesy import along_m, heading_deg
from lpl_gui.network.network import Network
from solvers.arrays import Bools, Ints


@dataclass(frozen=True, eq=False)
class Roads:
    network: Network
    class_names: tuple[str, ...]
    edge_class: Ints  # a place in class_names, or -1 on a railway
    closed: Bools
    direction: Ints  # 1: only along the edge; -1: only against it; 0: both ways
    notes: tuple[str, ...] = ()


def roads_on(network: Network, project: Project, day: date | None) -> Roads:
    settings, traits = project.settings, network.edges.traits
    names = tuple(settings.classes)
    by_value = [settings.class_of(*value) or settings.network.default_class for value in network.edges.values]
    edge_class = np.array([names.index(name) for name in by_value], np.int16)[traits["value"]]
    edge_class[network.is_rail] = -1
    direction = np.where(network.is_rail, 0, traits["direction"]).astype(np.int8)
    closed = np.zeros(len(traits), bool)
    notes = _class_notes(network, settings)
    for change in project.road_changes:
        if (joint := network.nearest(change.lon, change.lat, EDIT_REACH_M)) is None:
            note = _("The road edit at {lat:.5f}, {lon:.5f} is not used: no road is there now.")
            notes.append(note.format(lat=change.lat, lon=change.lon))
            continue
        closed[joint.edge] |= change.closed
        road = max(network.road[joint.edge], ~network.road[joint.edge])
        pieces = network.road == road
        if change.road_class:
            edge_class[pieces | (network.road == ~road)] = names.index(change.road_class)
        if change.oneway is not None:
            turn_deg = heading_at(network, joint) - change.heading_deg
            turned = pieces if pieces[joint.edge] else joint.edge
            direction[turned] = change.oneway * (1 if np.cos(np.radians(turn_deg)) > 0 else -1)
    if closed.any():
        notes.append(_("Roads shut on the map: {count}.").format(count=int(closed.sum())))
    for place, road_class in enumerate(settings.classes.values()):
        if road_class.is_closed(day):
            closed |= edge_class == place
    return Roads(network, names, edge_class, closed, direction, tuple(notes))


def heading_at(network: Network, joint: Joint) -> float:
    """The way that an edge is drawn at a point on it."""
    shape = network.shape(joint.edge)
    reach_m = along_m(shape)
    ahead = int(np.clip(np.searchsorted(reach_m, joint.share * reach_m[-1]), 1, len(shape) - 1))
    return heading_deg(shape[ahead - 1], shape[ahead])


def _class_notes(network: Network, settings: Settings) -> list[str]:
    values, value_km = network.edges.values, network.road_km_by_value
    unknown: list[str] = []
    guessed: dict[str, list[str]] = {}
    unknown_km = 0.0
    for index in np.argsort(-value_km, kind="stable")[: np.count_nonzero(value_km)]:
        value, guess = values[index]
        if settings.class_of(value, guess) is None:
            unknown.append(value or _("no value"))
            unknown_km += value_km[index]
        elif settings.class_of(value) is None:
            guessed.setdefault(guess, []).append(value or _("no value"))
    notes = [
        _("Taken as class “{name}”: {values}.").format(name=title_of(name), values=few(found))
        for name, found in guessed.items()
    ]
    if unknown:
        note = _("Roads of unknown class are taken as “{name}”: {km:.1f} km ({values}).")
        notes.append(
            note.format(name=title_of(settings.network.default_class), km=unknown_km, values=few(unknown))
        )
    return notes


def few(names: list[str], most: int = 5) -> str:
    listed = ", ".join(names[:most])
    if len(names) <= most:
        return listed
    return _("{names} and {count} more").format(names=listed, count=len(names) - most)
