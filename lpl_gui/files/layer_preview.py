"""A look into a layer before it is imported."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpl_gui.model.lines import Lines, Note
from solvers.arrays import Floats

if TYPE_CHECKING:
    from lpl_gui.files.datasets import LayerInfo

_DRAWN_LINES = 5000


class ClassValue(NamedTuple):
    value: str
    lines: int
    guess: str  # a built-in class, or ""


@dataclass(frozen=True, eq=False)
class LayerPreview:
    """An OpenStreetMap extract has no layers, fields or rows."""

    layers: "tuple[LayerInfo, ...]"
    layer: str | None  # the one shown
    crs: str | None  # None if the user has to name it
    encoding: str
    fields: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]  # the first few, as text
    guessed_fields: dict[str, str]  # by LayerSource's names, such as "class_field"; absent if there is none
    offered_fields: dict[str, str]  # likely ones that are read only if the user names them
    values: tuple[ClassValue, ...] = ()  # the commonest first
    lines: tuple[Floats, ...] = ()  # a sample, in WGS 84, or in the file's coordinates if `crs` is None
    notes: tuple[Note, ...] = ()

    def showing(self, lines: Lines) -> "LayerPreview":
        counts = np.bincount(lines.traits["value"][~lines.traits["rail"]], minlength=len(lines.values))
        values = [
            ClassValue(v, int(n), guess) for (v, guess), n in zip(lines.values, counts, strict=True) if n
        ]
        drawn = range(0, len(lines), len(lines) // _DRAWN_LINES + 1)
        return replace(
            self,
            values=tuple(sorted(values, key=lambda value: -value.lines)),
            lines=tuple(lines.lonlat[lines.first[n] : lines.first[n + 1]].copy() for n in drawn),
            notes=lines.notes,
        )
