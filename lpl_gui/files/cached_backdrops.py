"""Backdrops in the cache, with their shapes as WKB."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from lpl_gui.files.cache import Entry
from lpl_gui.files.cached import cached
from lpl_gui.i18n import language
from lpl_gui.model.lines import Backdrop
from lpl_gui.model.project import LayerSource
from solvers.arrays import offsets_of
from solvers.watch import Watch, batches

_BATCH_SHAPES = 2000  # shapely holds the GIL for a whole call


def cached_backdrops(source: LayerSource, read: Callable[[], list[Backdrop]], watch: Watch) -> list[Backdrop]:
    return cached(f"backdrops titled in {language()}", [source], read, _packed, _unpacked, watch)


def _packed(backdrops: list[Backdrop]) -> Entry:
    import shapely

    entry = Entry([(backdrop.title, backdrop.names, backdrop.is_water) for backdrop in backdrops], [])
    for shapes in (backdrop.shapes for backdrop in backdrops):
        blobs = [
            blob for some in batches(len(shapes), _BATCH_SHAPES) for blob in shapely.to_wkb(shapes[some])
        ]
        first = offsets_of(np.array([len(blob) for blob in blobs], np.int64))
        entry.arrays.extend((np.frombuffer(b"".join(blobs), np.uint8), first))
    return entry


def _unpacked(entry: Entry) -> list[Backdrop]:
    import shapely

    backdrops = []
    for (title, names, is_water), raw, first in zip(
        entry.values, entry.arrays[::2], entry.arrays[1::2], strict=True
    ):
        blobs = np.array([raw[start:end].tobytes() for start, end in pairwise(first.tolist())], object)
        shapes = np.empty(len(blobs), object)
        for some in batches(len(blobs), _BATCH_SHAPES):
            shapes[some] = shapely.from_wkb(blobs[some])
        backdrops.append(Backdrop(title, shapes, tuple(names), is_water))
    return backdrops
