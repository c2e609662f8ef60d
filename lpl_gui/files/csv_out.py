"""A sheet as a CSV file."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Literal

from lpl_gui.files.writing import replacing
from lpl_gui.model.sheets import Cell, Column, Sheet

CsvStyle = Literal["standard", "excel-ru", "excel-eu"]

# Programs get this many more decimals than people do.
_EXTRA_DECIMALS = 3
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def write_csv(path: Path, sheet: Sheet, style: CsvStyle = "standard") -> None:
    """The Excel styles have semicolons and decimal commas. The byte-order mark tells Excel it is UTF-8."""
    separator, point = (",", ".") if style == "standard" else (";", ",")
    header = [_text(column.key) for column in sheet.columns]
    rows = zip(*(_texts(column, point) for column in sheet.columns), strict=True)
    lines = [separator.join(header), *map(separator.join, rows), ""]
    with replacing(path) as temporary:
        temporary.write_bytes("\r\n".join(lines).encode("utf-8-sig"))


def _texts(column: Column, point: str) -> list[str]:
    cells: Sequence[Cell] = column.cells if column.codes is None else column.codes
    if column.decimals is None:
        texts = {cell: _text(cell) for cell in set(cells)}
        return [texts[cell] for cell in cells]
    is_count = column.decimals == 0 and all(isinstance(cell, int | None) for cell in cells)
    pattern = f"z.{0 if is_count else column.decimals + _EXTRA_DECIMALS}f"
    zero = format(0, pattern)  # the commonest number by far
    numbers = [format(cell, pattern) if cell else "" if cell is None else zero for cell in cells]
    return numbers if point == "." else [number.replace(".", point) for number in numbers]


def _text(cell: Cell) -> str:
    if isinstance(cell, date):
        return cell.isoformat(timespec="seconds") if isinstance(cell, datetime) else cell.isoformat()
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    text = f"'{cell}" if _FORMULA.match(cell) else cell
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
