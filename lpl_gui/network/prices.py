"""What driving and rail cost: as weights for the searches, and as the parts of a route's price."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np

from lpl_gui.model.records import Site
from lpl_gui.model.settings import Assortment, Settings, TruckType
from lpl_gui.network.network import Network
from lpl_gui.network.roads import Roads
from solvers.arrays import Bools, Floats, Ints
from solvers.routing.fast import Router

KM, LOADED_H, EMPTY_H = range(3)
_TIE_BREAK_PER_KM = 1e-9  # where driving is free, the shortest way still wins


class Rig(NamedTuple):
    """A truck type with a full load."""

    truck: TruckType
    payload_m3: float
    loaded_t: float

    @property
    def loading_per_m3(self) -> float:
        return (self.truck.load_min + self.truck.unload_min) / 60 * self.truck.cost_per_h / self.payload_m3

    def rates_per_m3(self, loaded: bool) -> Floats:
        return rates_of(self.truck, loaded) / self.payload_m3


def rig_of(truck: TruckType, wood: Assortment | None = None) -> Rig:
    """The load is what both the truck's volume and its weight allow."""
    wood = wood or Assortment()
    room_m3 = truck.loose_m3 / wood.loose_per_m3 if truck.loose_m3 else truck.payload_m3 * wood.load_share
    payload_m3 = min(room_m3, (truck.payload_t or np.inf) / wood.t_per_m3)
    return Rig(truck, payload_m3, truck.empty_t + payload_m3 * wood.t_per_m3)


def rates_of(truck: TruckType, loaded: bool) -> Floats:
    """What a truck costs for each measure. A loaded one pays for its way back too."""
    return np.array([(1 + loaded) * truck.cost_per_km, loaded * truck.cost_per_h, truck.cost_per_h], float)


def weight_band_t(roads: Roads, settings: Settings, loaded_t: float) -> float:
    """The heaviest truck that the same roads bar. Loads in one band share their prices."""
    limits = [*roads.network.weight_limits_t, *(each.max_t or np.inf for each in settings.classes.values())]
    return min((limit for limit in limits if limit >= loaded_t - 1e-4), default=np.inf)


def handling_per_m3(site: Site, settings: Settings) -> float:
    return settings.rail.handling_per_m3 if site.handling_per_m3 is None else site.handling_per_m3


class _Measured(NamedTuple):
    """A network's measures, what they rest on, and the latest routers that use them."""

    settings: Settings
    edge_class: Ints
    measures: Floats
    routers: WeakValueDictionary[tuple[TruckType, bool], Router]


# Shutting a road changes no measure and few weights, so new prices start from the last.
_last_measured: WeakKeyDictionary[Network, _Measured] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Prices:
    """The network as one truck type finds it on one day."""

    roads: Roads
    settings: Settings
    truck: TruckType
    loaded_t: float
    heeds_limits: bool = True

    @property
    def measures(self) -> Floats:
        """For each edge, its km and its hours loaded and empty."""
        return self._measured.measures

    @cached_property
    def _measured(self) -> _Measured:
        roads, last = self.roads, _last_measured.get(self.roads.network)
        if not (
            last and last.settings == self.settings and np.array_equal(last.edge_class, roads.edge_class)
        ):
            last = _Measured(self.settings, roads.edge_class, self._measure(), WeakValueDictionary())
            _last_measured[roads.network] = last
        return last

    def _measure(self) -> Floats:
        network, settings = self.roads.network, self.settings
        traits = network.edges.traits
        own_kmh = traits["speed_kmh"]
        has_own = np.flatnonzero((own_kmh > 0) & network.is_road)
        measures = np.empty((len(traits), 3))
        measures[:, KM] = network.length_m / 1000
        for column, name in ((LOADED_H, "loaded_kmh"), (EMPTY_H, "empty_kmh")):
            by_class = [getattr(road_class, name) for road_class in settings.classes.values()]
            kmh = np.array([*by_class, settings.rail.kmh], float)[self.roads.edge_class]
            kmh[has_own] = own_kmh[has_own]
            if settings.network.use_maxspeed:
                np.minimum(kmh, traits["max_kmh"], out=kmh, where=network.is_road)
            np.divide(measures[:, KM], kmh, out=measures[:, column])
        return measures

    def barred(self, loaded: bool) -> Bools:
        """The roads that this truck may not use, even when they are open."""
        network, truck = self.roads.network, self.truck
        weight_t = self.loaded_t if loaded else truck.empty_t
        by_class = [
            weight_t > (road_class.max_t or np.inf) or name not in (truck.classes or self.settings.classes)
            for name, road_class in self.settings.classes.items()
        ]
        barred = np.zeros(len(network.edges), bool)
        for place in np.flatnonzero(by_class).tolist():
            barred |= self.roads.edge_class == place
        if self.settings.network.use_maxweight and network.weight_limits_t:
            barred |= (network.edges.traits["max_t"] < np.float32(weight_t)) & network.is_road
        return barred & self.heeds_limits

    def weights(self, loaded: bool) -> Floats:
        """Cost by edge and direction: per truck on roads, and per m³ on rail, which only loads may use."""
        roads, measures = self.roads, self.measures
        weights, rates = np.empty((len(measures), 2)), rates_of(self.truck, loaded)
        rates[KM] += _TIE_BREAK_PER_KM
        cost = np.einsum("em,m->e", measures, rates, out=weights[:, 0])  # `@` would leave threads spinning
        rail = np.flatnonzero(roads.network.is_rail)
        rail_per_km = self.settings.rail.cost_per_m3_km + _TIE_BREAK_PER_KM
        cost[rail] = measures[rail, KM] * rail_per_km if loaded else np.inf
        cost[roads.closed | self.barred(loaded)] = np.inf
        weights[:, 1] = cost
        for way, wrong in enumerate((-1, 1)):
            weights[np.flatnonzero(roads.direction == wrong), way] = np.inf
        return weights

    def router(self, loaded: bool) -> Router:
        return self._loaded_router if loaded else self._empty_router

    @cached_property
    def _loaded_router(self) -> Router:
        return self._new_router(True)

    @cached_property
    def _empty_router(self) -> Router:
        return self._new_router(False)

    def _new_router(self, loaded: bool) -> Router:
        routers, key = self._measured.routers, (self.truck, loaded)
        router = Router(self.roads.network.hierarchy, self.weights(loaded), self.measures, routers.get(key))
        routers[key] = router
        return router
