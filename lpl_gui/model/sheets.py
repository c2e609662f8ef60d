"""A table of results, ready for a CSV file, a workbook, a report, the terminal or the window."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # `lpl --help` imports this module
    from solvers.arrays import Floats

Cell = str | float | date | None


@dataclass(frozen=True, eq=False)
class Numbers(Sequence[Cell]):
    """The cells of a long column, left in their array. NaN stands for an empty cell."""

    values: "Floats"

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, rows: Any) -> Any:
        return Numbers(self.values[rows]) if isinstance(rows, slice) else _cell(float(self.values[rows]))

    def __iter__(self) -> Iterator[Cell]:
        return map(_cell, self.values.tolist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> "Floats":
        return self.values.astype(dtype, copy=bool(copy))


def _cell(value: float) -> float | None:
    return None if math.isnan(value) else value


@dataclass(frozen=True, eq=False)
class Column:
    key: str  # its fixed name in CSV and JSON
    title: str  # in the user's language, with the unit
    cells: Sequence[Cell]  # None where there is no value
    decimals: int | None = None  # for people to read; None for text and dates
    summed: bool = False  # whether a total under it means something
    codes: Sequence[Cell] | None = None  # what programs get in place of translated cells


@dataclass(frozen=True, eq=False)
class Sheet:
    key: str  # the stem of its CSV file
    title: str
    columns: tuple[Column, ...]

    def __len__(self) -> int:
        return len(self.columns[0].cells)
