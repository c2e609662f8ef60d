"""The order in which a hierarchy removes the nodes: those with few neighbours first.

Removal goes in rounds. A round removes no two neighbours, which keeps the chains of parents short.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Bytes, Ints
from solvers.compiled import int64, kernel
from solvers.routing.graph import Graph
from solvers.watch import Watch

_LOW_HALF = 0xFFFFFFFF
_GONE = 255
_START, _DEGREE, _CAPACITY = range(3)


class Removals(NamedTuple):
    """Step `i` removes `node[i]`, whose neighbours then are `neighbours[first[i]:first[i + 1]]`."""

    node: Ints
    first: Ints
    neighbours: Ints


def eliminate(graph: Graph, watch: Watch) -> Removals:
    thin, core_nodes, core_ends = _peel(graph.node_count, graph.ends.view(np.uint32))
    core_nodes = core_nodes.take(_renumber(len(core_nodes), core_ends))
    room = 16 * len(core_ends) + 64
    while True:
        done, core = _remove_core(len(core_nodes), core_ends, room, np.frombuffer(watch.flag, np.uint8))
        watch.check()
        if done:
            return Removals(
                np.concatenate((thin.node, core_nodes.take(core.node))),
                np.concatenate((thin.first[:-1], core.first + thin.first[-1])),
                np.concatenate((thin.neighbours, core_nodes.take(core.neighbours[: core.first[-1]]))),
            )
        room *= 4


@kernel
def _peel(count: int, ends: Ints) -> tuple[Removals, Ints, Ints]:
    """Remove dead ends and chains, which are most of a road network. Also gives the nodes and links left.

    This needs no lists: the count, sum and sum of squares of a node's neighbours name them if there are two
    or fewer. The first two share one integer. Sums may overflow, and come right again as neighbours go.
    """
    sums = np.zeros((count, 2), np.int64)
    for link in range(len(ends)):
        tail, head = int64(ends[link, 0]), int64(ends[link, 1])
        if tail != head:
            sums[tail, 0] += 1 + (head << 32)
            sums[tail, 1] += head * head
            sums[head, 0] += 1 + (tail << 32)
            sums[head, 1] += tail * tail
    order, first = np.empty(count, np.uint32), np.zeros(count + 1, np.uint32)
    neighbours = np.empty(2 * count + 2, np.uint32)
    waiting, touched_in = np.arange(count, dtype=np.uint32), np.zeros(count, np.uint8)
    left, step, used = count, 0, 0
    for this_round in range(1, _GONE):
        kept = 0
        for node in waiting[:left]:
            degree, total = sums[node, 0] & _LOW_HALF, sums[node, 0] >> 32 & _LOW_HALF
            if (degree > 2) | (touched_in[node] == this_round):
                waiting[kept] = node
                kept += 1
                continue
            if degree:
                gap = int64(np.sqrt(degree * sums[node, 1] - total * total) + 0.5)
                one = (total - gap) >> (degree - 1)
                other, gone = one + gap, int64(node)
                if gap:
                    for near, far in ((one, other), (other, one)):
                        sums[near, 0] += (far - gone) << 32
                        sums[near, 1] += far * far - gone * gone
                else:
                    sums[one, 0] -= degree * (1 + (gone << 32))
                    sums[one, 1] -= degree * gone * gone
                touched_in[one] = touched_in[other] = this_round
                neighbours[used], neighbours[used + 1] = one, other
                used += 1 + (gap > 0)
            touched_in[node], order[step], first[step + 1] = _GONE, node, used
            step += 1
        removed, left = left - kept, kept
        if 32 * removed <= left:
            break
    thin = Removals(order[:step], first[: step + 1], neighbours[:used])
    return thin, waiting[:left], _links_left(ends, thin, waiting[:left], touched_in)


@kernel
def _links_left(ends: Ints, thin: Removals, nodes: Ints, touched_in: Bytes) -> Ints:
    """The links and shortcuts between `nodes`, whose places in that array become their numbers."""
    left, count = np.empty((len(ends) + 1, 2), np.uint32), 0
    for at in range(len(ends) + len(thin.node)):
        if at < len(ends):
            tail, head = ends[at, 0], ends[at, 1]
        else:
            start, end = thin.first[at - len(ends)], thin.first[at - len(ends) + 1]
            if start == end:
                continue
            tail, head = thin.neighbours[start], thin.neighbours[end - 1]
        left[count, 0], left[count, 1] = tail, head
        count += (touched_in[tail] != _GONE) & (touched_in[head] != _GONE) & (tail != head)
    number = np.empty(len(touched_in), np.uint32)
    for at in range(len(nodes)):
        number[nodes[at]] = at
    for at in range(count):
        left[at, 0], left[at, 1] = number[left[at, 0]], number[left[at, 1]]
    return left[:count]


@kernel
def _neighbour_lists(count: int, ends: Ints, room: int) -> tuple[Ints, Ints, int]:
    """Each node's place in one pool of lists, the pool, and how much of it is used."""
    lists = np.zeros((count, 3), np.uint32)
    for tip in ends.ravel():
        lists[tip, _CAPACITY] += 2
    used = 0
    for node in range(count):
        lists[node, _START] = used
        used += lists[node, _CAPACITY]
    pool = np.empty(room, np.uint32)
    for link in range(len(ends)):
        for side in range(2):
            node = ends[link, side]
            pool[lists[node, _START] + lists[node, _DEGREE]] = ends[link, 1 - side]
            lists[node, _DEGREE] += 1
    seen_by = np.full(count, -1, np.int32)
    for node in range(count):  # parallel links count once
        start = end = int64(lists[node, _START])
        for other in pool[start : start + lists[node, _DEGREE]]:
            pool[end] = other
            end += seen_by[other] != node
            seen_by[other] = node
        lists[node, _DEGREE] = end - start
    return lists, pool, used


@kernel
def _renumber(count: int, ends: Ints) -> Ints:
    """Number the nodes in `ends` breadth first, to keep neighbours close in memory. Gives the old numbers."""
    lists, pool, _used = _neighbour_lists(count, ends, 4 * len(ends))
    old, new, found = np.empty(count, np.uint32), np.full(count, -1, np.int32), 0
    for seed in range(count):
        if new[seed] >= 0:
            continue
        old[found], new[seed], head = seed, found, found
        found += 1
        while head < found:
            start = lists[old[head], _START]
            for at in range(start, start + lists[old[head], _DEGREE]):
                if new[pool[at]] < 0:
                    old[found], new[pool[at]] = pool[at], found
                    found += 1
            head += 1
    for link in range(len(ends)):
        ends[link, 0], ends[link, 1] = new[ends[link, 0]], new[ends[link, 1]]
    return old


@kernel
def _remove_core(count: int, ends: Ints, room: int, stop: Bytes) -> tuple[bool, Removals]:
    """Remove nodes in rising order of degree. Gives up if `room` is too small."""
    lists, pool, used = _neighbour_lists(count, ends, room)
    order, first = np.empty(count, np.uint32), np.zeros(count + 1, np.uint32)
    neighbours = np.empty(room, np.uint32)
    removals = Removals(order, first, neighbours)
    clique, waiting = np.empty(count, np.uint32), np.arange(count, dtype=np.uint32)
    stamp, is_gone = np.zeros(count, np.int32), np.zeros(count, np.bool_)
    left, step, limit = count, 0, 3
    while left and not stop[0]:
        round_start, kept = step, 0
        for place in range(left):
            node = waiting[place]
            if is_gone[node] | (lists[node, _DEGREE] > limit) | (stamp[node] > round_start):
                waiting[kept] = node
                kept += not is_gone[node]
                continue
            mark, size = step + 1, lists[node, _DEGREE] + 1
            clique[0], stamp[node] = node, mark
            for member in range(1, size):
                clique[member] = pool[np.uint32(lists[node, _START] + member - 1)]
                stamp[clique[member]] = mark
            # A neighbour with no link out of the clique needs no shortcut, so it goes too.
            going = 1
            for member in range(1, size):
                other = clique[member]
                start = end = int64(lists[other, _START])
                for at in range(start, start + lists[other, _DEGREE]):
                    fellow = pool[np.uint64(at)]
                    pool[np.uint64(end)] = fellow
                    end += stamp[fellow] != mark
                lists[other, _DEGREE] = end - start
                if end == start:
                    clique[member], clique[going] = clique[going], other
                    going += 1
            if first[step] + going * size > room:
                return False, removals
            for member in range(going):
                for later in range(size - member - 1):
                    neighbours[np.uint64(first[step] + later)] = clique[np.uint64(member + 1 + later)]
                order[step], is_gone[clique[member]] = clique[member], True
                first[step + 1] = first[step] + size - member - 1
                step += 1
            for member in range(going, size):
                other = clique[member]
                start, degree = int64(lists[other, _START]), int64(lists[other, _DEGREE])
                needed = degree + size - going
                if needed > lists[other, _CAPACITY]:
                    if used + 2 * needed > room:
                        return False, removals
                    for at in range(degree):
                        pool[np.uint64(used + at)] = pool[np.uint64(start + at)]
                    start, lists[other, _START], lists[other, _CAPACITY] = used, used, 2 * needed
                    used += 2 * needed
                for at in range(size - going):
                    pool[np.uint64(start + degree + at)] = clique[np.uint64(going + at)]
                pool[start + degree + member - going] = clique[size - 1]  # no node is its own neighbour
                lists[other, _DEGREE] = needed - 1
        if 20 * (step - round_start) < left:
            limit += 1 + limit // 16
        left = kept
    return True, removals
