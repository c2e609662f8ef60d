"""Gather lines into flat arrays, and count what is left out on the way."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lpl_gui.files import limits
from lpl_gui.files.marks import Marks
from lpl_gui.files.road_words import guessed_class
from lpl_gui.i18n import N_
from lpl_gui.model.lines import TRAITS, Lines, Note
from solvers.arrays import Bools, Floats, Ints, offsets_of
from solvers.watch import batches

NO_LENGTH = N_("{file}: features left out because they are empty or are not lines: {count}.")
REPEATED = N_("Lines left out because they repeat another line exactly: {count}.")

_LISTED_VALUES = 6
_BATCH_LINES = 20_000  # reduceat holds the GIL


class Batch(NamedTuple):
    """Some features, and the lines that they consist of."""

    values: list[tuple[Any, ...]]  # for each feature
    owners: Ints  # for each line, its feature
    sizes: Ints  # for each line, its number of vertices
    xy: Floats


class Gathered:
    """Lines as they are read. Those with the same attributes are of one kind, which is interpreted once."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.xy = array("d")
        self.sizes = array("q")
        self.kinds = array("i")  # for each line, a place in the marks that `lines` is given
        self.empty_count = 0

    def add(self, batch: Batch, kinds: Ints) -> None:
        """`kinds` has an item for each feature."""
        self.xy.frombytes(batch.xy.tobytes())
        self.sizes.frombytes(batch.sizes.astype(np.int64).tobytes())
        self.kinds.frombytes(kinds[batch.owners].astype(np.int32).tobytes())
        self.empty_count += len(kinds) - int(np.count_nonzero(np.bincount(batch.owners)))
        self.check_size()

    def check_size(self) -> None:
        limits.check_limit(len(self.xy) // 2, limits.MAX_VERTICES, limits.TOO_MANY_VERTICES, self._path)

    def lines(self, marks: Sequence[Marks], counts: Sequence[int]) -> Lines:
        """The lines in the file's own coordinates. `counts` is how many were read of each kind."""
        values = list(dict.fromkeys(kind.value for kind in marks if kind.is_kept))
        place = {value: index for index, value in enumerate(values)}
        names = (TRAITS.names or ())[1:]
        table = np.array([(place.get(m.value, 0), *(getattr(m, n) for n in names)) for m in marks], TRAITS)
        kinds = np.asarray(self.kinds)
        xy, first = np.asarray(self.xy).reshape(-1, 2), offsets_of(np.asarray(self.sizes))
        lines = Lines(xy, first, table[kinds], tuple((value, guessed_class(value)) for value in values))
        wanted = np.array([kind.is_kept for kind in marks], bool)[kinds]
        sound, notes = _has_length(lines), _remarks(self._path, marks, counts)
        if empty := self.empty_count + int((wanted & ~sound).sum()):
            notes.append(Note(NO_LENGTH, {"file": self._path.name, "count": empty}))
        return replace(only(lines, wanted & sound), notes=tuple(notes))


def only(lines: Lines, kept: Bools) -> Lines:
    if kept.all():
        return lines
    sizes = np.diff(lines.first)
    lonlat = lines.lonlat[np.repeat(kept, sizes)]
    return replace(lines, lonlat=lonlat, first=offsets_of(sizes[kept]), traits=lines.traits[kept])


def without_repeats(lines: Lines) -> Lines:
    """A line that is there twice would make its own loose ends look like junctions."""
    kept, seen = np.ones(len(lines), bool), set()
    for line in _possible_repeats(lines).tolist():
        points, traits = lines.lonlat[lines.first[line] : lines.first[line + 1]], lines.traits[line]
        course = points.tobytes()
        if not traits["direction"]:
            course = min(course, points[::-1].tobytes())
        key = course + traits.tobytes()
        kept[line] = key not in seen
        seen.add(key)
    if kept.all():
        return lines
    return replace(only(lines, kept), notes=(*lines.notes, Note(REPEATED, {"count": int((~kept).sum())})))


def _possible_repeats(lines: Lines) -> Ints:
    """The lines that share both ends with another."""

    def scrambled(vertices: Ints) -> Ints:
        x, y = lines.lonlat[vertices].view(np.uint64).T
        mixed = x * np.uint64(0x9E3779B97F4A7C15) + y
        return mixed * (mixed >> np.uint64(29))

    ends = scrambled(lines.first[:-1]) + scrambled(lines.first[1:] - 1)
    ordered = np.sort(ends)
    return np.flatnonzero(np.isin(ends, ordered[1:][ordered[1:] == ordered[:-1]]))


def _has_length(lines: Lines) -> Bools:
    sound = np.empty(len(lines), bool)
    for some in batches(len(lines), _BATCH_LINES):
        starts = lines.first[some]
        xy = lines.lonlat[starts[0] : lines.first[some.stop]]
        low, high = (extreme.reduceat(xy, starts - starts[0]) for extreme in (np.minimum, np.maximum))
        # Shapefiles write -1e308 for a coordinate that is missing.
        sound[some] = (low < high).any(axis=1) & ((low > -1e30) & (high < 1e30)).all(axis=1)
    return sound


def _remarks(path: Path, marks: Sequence[Marks], counts: Sequence[int]) -> list[Note]:
    tally: dict[str, Counter[str]] = defaultdict(Counter)
    for kind, count in zip(marks, counts, strict=True):
        for template, value in kind.remarks:
            tally[template][value[:40] or "—"] += count
    notes = []
    for template, values in tally.items():
        listed = ", ".join(value for value, _count in values.most_common(_LISTED_VALUES))
        if len(values) > _LISTED_VALUES:
            listed += f" (+{len(values) - _LISTED_VALUES})"
        notes.append(Note(template, {"file": path.name, "count": values.total(), "values": listed}))
    return notes
