"""Splits the flow on the arcs into lots that each go from one source to one want."""

from collections import defaultdict

import numpy as np

from solvers.arrays import Floats
from solvers.planning.problem import FlowProblem

_DUST_M3 = 1e-7


def lots_of(problem: FlowProblem, flow_m3: Floats) -> list[tuple[list[int], float]]:
    """The arcs that each lot passes, and its volume."""
    carrying = np.flatnonzero(flow_m3 > _DUST_M3)
    left = dict(zip(carrying.tolist(), flow_m3[carrying].tolist(), strict=True))
    tail, head = problem.arcs.tail, problem.arcs.head
    into: dict[int, list[int]] = defaultdict(list)
    for arc in left:
        into[int(head[arc])].append(arc)
    lots = []
    for want in problem.wants.tolist():
        while into[want]:
            nodes, path = [want], []
            while into[nodes[-1]] and nodes[-1] not in nodes[:-1]:
                path.append(into[nodes[-1]][-1])
                nodes.append(int(tail[path[-1]]))
            circles = nodes[-1] in nodes[:-1]  # only where hauling is free
            if circles:
                path = path[nodes.index(nodes[-1]) :]
            volume_m3 = min(left[arc] for arc in path)
            for arc in path:
                left[arc] -= volume_m3
                if left[arc] <= _DUST_M3:
                    into[int(head[arc])].pop()
            if not circles and volume_m3 > 10 * _DUST_M3:
                lots.append((path[::-1], volume_m3))
    return lots
