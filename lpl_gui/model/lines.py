"""Map layers as they come from the readers, in WGS 84."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpl_gui.i18n import _
from solvers.arrays import Floats, Ints, offsets_of

TRAITS = np.dtype(
    [
        ("value", np.int32),  # a place in `values`
        ("direction", np.int8),  # 1: only along the line; -1: only against it; 0: both ways
        ("speed_kmh", np.float32),  # in place of its class's speeds; NaN for none
        ("max_kmh", np.float32),  # a limit on those speeds; infinite for none
        ("max_t", np.float32),  # the heaviest truck that may pass; infinite for none
        ("level", np.int8),  # 0 on the ground, above on a bridge, below in a tunnel
        ("noded", np.bool_),  # a shared vertex is a junction whatever the levels, as in OpenStreetMap
        ("rail", np.bool_),
    ]
)
Traits = NDArray[np.void]


def plain_traits(count: int) -> Traits:
    """Two-way roads on the ground, with no limits."""
    traits = np.zeros(count, TRAITS)
    traits["speed_kmh"], traits["max_kmh"], traits["max_t"] = np.nan, np.inf, np.inf
    return traits


@dataclass(frozen=True)
class Note:
    """Something that LPL guessed, repaired or left out. It outlives a change of language in a cache."""

    template: str  # marked with N_
    slots: dict[str, str | int | float] = field(default_factory=dict)

    def __str__(self) -> str:
        return _(self.template).format(**self.slots)


@dataclass(frozen=True, eq=False)
class Lines:
    """Line `n` is `lonlat[first[n]:first[n + 1]]`, of two vertices or more, with `traits[n]`."""

    lonlat: Floats
    first: Ints
    traits: Traits
    values: tuple[tuple[str, str], ...]  # what the class field holds, and LPL's guess at its class or ""
    notes: tuple[Note, ...] = ()

    def __len__(self) -> int:
        return len(self.traits)


def merged(layers: Sequence[Lines]) -> Lines:
    values = list(dict.fromkeys(value for layer in layers for value in layer.values))
    place = {value: index for index, value in enumerate(values)}
    traits = [layer.traits.copy() for layer in layers]
    for layer, own in zip(layers, traits, strict=True):
        own["value"] = np.array([place[value] for value in layer.values], np.int32)[own["value"]]
    return Lines(
        np.concatenate([np.empty((0, 2)), *(layer.lonlat for layer in layers)]),
        offsets_of(np.concatenate([np.empty(0, np.int64), *(np.diff(layer.first) for layer in layers)])),
        np.concatenate([plain_traits(0), *traits]),
        tuple(values),
        tuple(note for layer in layers for note in layer.notes),
    )


@dataclass(frozen=True, eq=False)
class Backdrop:
    """A layer that is only drawn: shapely geometries, each with a name or ""."""

    title: str
    shapes: NDArray[Any]
    names: tuple[str, ...]
    is_water: bool = False
