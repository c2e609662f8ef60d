"""Paths that overlap, cut into stretches that the same paths follow from end to end."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from solvers.arrays import Bools, Floats, Ints, ranges
from solvers.routing.graph import Path


def shared_stretches(paths: Sequence[Path]) -> Iterator[tuple[Path, tuple[int, ...]]]:
    """Each stretch once, with the places of the paths on it. No path may pass a spot twice."""
    if not paths:
        return
    # All links lie on one axis, link `n` from 2n to 2n + 1. A piece runs from one cut to the next.
    spans = [
        (2.0 * path.link + np.stack((path.start, path.end)))[:, path.start != path.end] for path in paths
    ]
    cuts = np.unique(np.hstack(spans))
    walks = [_pieces(cuts, span) for span in spans]
    group = np.zeros(len(cuts), np.int64)
    members: list[tuple[int, ...]] = [()]
    for place, (pieces, _backwards) in enumerate(walks):
        before, which = np.unique(group[pieces], return_inverse=True)
        group[pieces] = len(members) + which
        members += [(*members[old], place) for old in before.tolist()]
    for place, (pieces, backwards) in enumerate(walks):
        link = (cuts[pieces] // 2).astype(np.int64)
        start, end = cuts[pieces + backwards] - 2 * link, cuts[pieces + ~backwards] - 2 * link
        changes = np.flatnonzero(np.diff(group[pieces], prepend=-1))
        for first, last in pairwise([*changes, len(pieces)]):
            if (own := members[group[pieces[first]]])[0] == place:
                yield Path(link[first:last], start[first:last], end[first:last]), own


def _pieces(cuts: Floats, span: Floats) -> tuple[Ints, Bools]:
    """The pieces of a path in the order of travel, and which of them it drives against their link."""
    start, end = np.searchsorted(cuts, span)
    counts = np.abs(end - start)
    pieces, backwards = ranges(np.minimum(start, end), counts), np.repeat(end < start, counts)
    return np.where(backwards, np.repeat(start + end - 1, counts) - pieces, pieces), backwards
