"""A network as plain values and arrays, which is all that the cache holds, and back."""

from typing import Any

from numpy.typing import NDArray

from lpl_gui.model.lines import Lines, Note
from lpl_gui.network.network import Network
from solvers.routing.graph import Graph
from solvers.routing.hierarchy import Hierarchy
from solvers.spatial import LineIndex


def packed(network: Network) -> tuple[Any, list[NDArray[Any]]]:
    edges, graph, index = network.edges, network.graph, network.index
    values = graph.node_count, edges.values, [(note.template, note.slots) for note in edges.notes]
    geometry = edges.lonlat, edges.first, edges.traits, index.boxes, index.level_start
    return values, [*geometry, graph.ends, network.length_m, network.snaps, network.road, *network.hierarchy]


def unpacked(values: Any, arrays: list[NDArray[Any]]) -> Network:
    node_count, classes, notes = values
    lonlat, first, traits, boxes, level_start, ends, length_m, snaps, road, *hierarchy = arrays
    edges = Lines(lonlat, first, traits, tuple(map(tuple, classes)), tuple(Note(*note) for note in notes))
    index = LineIndex(lonlat, first, boxes, level_start)
    return Network(edges, Graph(node_count, ends), length_m, Hierarchy(*hierarchy), index, snaps, road)
