"""A result as people read it. The window, the terminal, the workbook and the PDF all show this."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from lpl_gui.model.sheets import Cell, Column, Sheet

# Given a size in inches, draws a matplotlib figure. It is called only when a page is made.
Chart = Callable[[tuple[float, float]], Any]


@dataclass(frozen=True)
class Figure:
    """A key figure. `text` is for reading, and a workbook takes the real `number` where there is one."""

    title: str
    text: str
    number: float | None = None
    unit: str = ""
    decimals: int = 0


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    figures: list[Figure]
    sheets: list[Sheet]  # the main one first
    notes: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)


def total_of(column: Column) -> float:
    return sum(cell for cell in column.cells if isinstance(cell, int | float))


def without_blank_columns(sheet: Sheet) -> Sheet:
    """For people: no text column with nothing in it, such as the month in a plan of one period."""
    columns = tuple(column for column in sheet.columns if column.decimals is not None or any(column.cells))
    return replace(sheet, columns=columns) if len(sheet) and columns else sheet


def records_of(sheet: Sheet) -> list[dict[str, Cell]]:
    """For programs: each row by its fixed keys, untranslated."""
    keys = [column.key for column in sheet.columns]
    columns = (column.cells if column.codes is None else column.codes for column in sheet.columns)
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]
