"""Single hops between sites, by one truck or one wagon: their tables, their paths and their prices."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from lpl_gui.model.records import Site
from lpl_gui.model.routes import Costs, Joint, Leg, SiteJoin, Stretch
from lpl_gui.network.prices import EMPTY_H, KM, LOADED_H, Prices, Rig, handling_per_m3
from solvers.arrays import Floats, Ints
from solvers.routing.graph import Path, Spots
from solvers.watch import Watch

Mode = Literal["loaded", "empty", "rail"]
Step = tuple[Mode, int, int]  # a hop's mode, origin and destination

# The columns of an account: the four parts of Costs, and then these.
COSTS, ROAD_KM, RAIL_KM, HOURS, ACCOUNT_SIZE = slice(0, 4), 4, 5, 6, 7


class Hop(NamedTuple):
    mode: Mode
    origin: int  # places in the list of sites
    destination: int
    path: Path


@dataclass(frozen=True, eq=False)
class Hauls:
    prices: Prices
    rig: Rig
    sites: Sequence[Site]
    joins: Sequence[SiteJoin]

    def joint(self, mode: Mode, site: int) -> Joint | None:
        return self.joins[site].rail if mode == "rail" else self.joins[site].road

    def measures(self, mode: Mode, origins: Ints, destinations: Ints, watch: Watch) -> Floats:
        """`[origin, destination, measure]` along the cheapest ways, with NaN where there is none."""
        measures = np.full((len(origins), len(destinations), 3), np.nan)
        (rows, sources), (columns, targets) = self._spots(mode, origins), self._spots(mode, destinations)
        if rows and columns:
            table = self.prices.router(mode != "empty").table(sources, targets, watch)
            table.totals[np.isinf(table.cost)] = np.nan
            measures[np.ix_(rows, columns)] = table.totals
        return measures

    def accounts(self, mode: Mode, origins: Ints, destinations: Ints, measures: Floats) -> Floats:
        """The costs, km and hours of hops with those measures, by origin and destination."""
        rig, settings = self.rig, self.prices.settings
        accounts = np.zeros((len(origins), len(destinations), ACCOUNT_SIZE))
        trucking, loading, rail, handling, road_km, rail_km, hours = np.moveaxis(accounts, 2, 0)
        hours[:] = measures[..., EMPTY_H if mode == "empty" else LOADED_H]
        if mode == "rail":
            rail_km[:] = measures[..., KM]
            rail[:] = settings.rail.cost_per_m3 + rail_km * settings.rail.cost_per_m3_km
            ends = (
                [handling_per_m3(self.sites[s], settings) for s in end] for end in (origins, destinations)
            )
            handling[:] = np.add.outer(*ends)
        else:
            road_km[:] = measures[..., KM]
            trucking[:] = measures @ rig.rates_per_m3(mode == "loaded")
            loading[:] = rig.loading_per_m3 * (mode == "loaded")
        accounts[np.isnan(hours)] = np.nan
        return accounts

    def hop(self, mode: Mode, origin: int, destination: int) -> Hop | None:
        """The cheapest one, if there is any."""
        start, end = self.joint(mode, origin), self.joint(mode, destination)
        if start is None or end is None:
            return None
        cost, path = self.prices.router(mode != "empty").path(start.edge, start.share, end.edge, end.share)
        return Hop(mode, origin, destination, path) if np.isfinite(cost) else None

    def account(self, hop: Hop) -> Floats:
        total = self._measures_along(hop.path).sum(axis=0)[None, None]
        return self.accounts(hop.mode, np.array([hop.origin]), np.array([hop.destination]), total)[0, 0]

    def leg(self, hop: Hop) -> Leg:
        account, path = self.account(hop).tolist(), hop.path
        return Leg(
            mode="rail" if hop.mode == "rail" else "road",
            origin=self.sites[hop.origin].name,
            destination=self.sites[hop.destination].name,
            km=account[ROAD_KM] + account[RAIL_KM],
            hours=account[HOURS],
            costs=Costs(*account[COSTS]),
            stretches=() if hop.mode == "rail" else self._stretches(hop),
            edges=path.link[path.start != path.end],
            lonlat=self.prices.roads.network.line_of(path),
        )

    def _stretches(self, hop: Hop) -> tuple[Stretch, ...]:
        roads, measures = self.prices.roads, self._measures_along(hop.path)
        road_class = roads.edge_class[hop.path.link]
        km = np.bincount(road_class, measures[:, KM])
        cost = np.bincount(road_class, measures @ self.rig.rates_per_m3(hop.mode == "loaded"))
        return tuple(Stretch(roads.class_names[c], float(km[c]), float(cost[c])) for c in np.flatnonzero(km))

    def _measures_along(self, path: Path) -> Floats:
        return self.prices.measures[path.link] * np.abs(path.end - path.start)[:, None]

    def _spots(self, mode: Mode, sites: Ints) -> tuple[list[int], Spots]:
        """Which of the sites join this layer, and where."""
        joints = {row: joint for row, site in enumerate(sites.tolist()) if (joint := self.joint(mode, site))}
        edges = np.array([joint.edge for joint in joints.values()], np.int64)
        return list(joints), Spots(edges, np.array([joint.share for joint in joints.values()], np.float64))
