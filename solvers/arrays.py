"""Array types, and helpers for groups stored end to end in one array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]

_GROUPS_AT_ONCE = 2**15  # `np.repeat` holds the GIL, and would stall the window on a million


def offsets_of(counts: Ints) -> Ints:
    """Where each group starts in a flat array, and then where the last one ends."""
    return np.concatenate(([0], np.cumsum(counts, dtype=np.int64)))


def ranges(starts: Ints, counts: Ints) -> Ints:
    """`arange(start, start + count)` for each pair, end to end."""
    offsets = offsets_of(counts)
    places = np.empty(offsets[-1], np.int64)
    for first in range(0, len(counts), _GROUPS_AT_ONCE):
        last = min(first + _GROUPS_AT_ONCE, len(counts))
        shifts = starts[first:last] - offsets[first:last]
        own = places[offsets[first] : offsets[last]]
        np.add(np.repeat(shifts, counts[first:last]), np.arange(offsets[first], offsets[last]), out=own)
    return places
