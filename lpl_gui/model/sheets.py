"""A table of results, ready for a CSV file, a workbook, a report, the terminal or the window."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

Cell = str | float | date | None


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
