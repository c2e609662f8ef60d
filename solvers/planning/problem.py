"""A plan as a flow of wood through places and times, and what comes of solving it.

A node is one kind of wood at one place in one period, or one demand. An arc hauls it, stores it or uses it.
"""

from dataclasses import dataclass
from typing import NamedTuple

from solvers.arrays import Floats, Ints


class Arcs(NamedTuple):
    tail: Ints
    head: Ints
    cost: Floats  # per m³
    upper_m3: Floats
    limit: Ints  # the shared limit that the arc draws on, or -1
    use: Floats  # how much of that limit a m³ takes


class Trips(NamedTuple):
    """The hauls of one truck type in one period, which may be paired into rounds. Figures are per truck."""

    arc: Ints
    origin: Ints  # columns of the empty tables
    destination: Ints  # their rows
    payload_m3: Floats
    loaded_h: Floats
    return_h: Floats  # the way back that a haul on its own pays for
    return_cost: Floats
    empty_h: Floats  # [destination, origin], infinite where there is no way
    empty_cost: Floats
    most_driving_h: float


class Capacity(NamedTuple):
    """Something that can be bought to raise limits, such as a truck."""

    cost: float
    limits: Ints
    amounts: Floats
    whole: bool


@dataclass(frozen=True, eq=False)
class FlowProblem:
    node_count: int
    arcs: Arcs
    sources: Ints  # the nodes at which wood may be left unused
    supply_m3: Floats
    wants: Ints
    demand_m3: Floats
    priority: Ints  # of each want: where not all can be met, the higher goes first
    limits: Floats
    trips: tuple[Trips, ...] = ()
    capacities: tuple[Capacity, ...] = ()


class Round(NamedTuple):
    """Two trips of one group, driven one after the other, and how many times."""

    group: int
    first: int
    second: int
    times: float


@dataclass(frozen=True, eq=False)
class FlowSolution:
    flow_m3: Floats  # on each arc, what goes in rounds included
    short_m3: Floats  # of each want
    rounds: tuple[Round, ...]
    bought: Floats  # of each capacity
    used: Floats  # of each limit
    cost: float  # capacities included


class Margins(NamedTuple):
    """What one more unit would change: the cost, and the volume left short."""

    cost: Floats
    short_m3: Floats
