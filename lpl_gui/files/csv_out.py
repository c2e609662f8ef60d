"""A sheet as a CSV file.

Rows are put together as a block of bytes in which each column has a fixed width, and the padding is then
dropped. That is several times quicker than formatting a large table cell by cell.
"""

import codecs
import re
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Literal

import numpy as np

from lpl_gui.files.writing import replacing
from lpl_gui.model.sheets import Cell, Column, Sheet
from solvers.arrays import Bytes
from solvers.watch import batches

CsvStyle = Literal["standard", "excel-ru", "excel-eu"]

# Programs get this many more decimals than people do.
_EXTRA_DECIMALS = 3
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_PAD = b"\xff"  # no text has it in UTF-8
_BATCH_ROWS = 8192


def write_csv(path: Path, sheet: Sheet, style: CsvStyle = "standard") -> None:
    """The Excel styles have semicolons and decimal commas. The byte-order mark tells Excel it is UTF-8."""
    separator, point = (",", ".") if style == "standard" else (";", ",")
    header = separator.join(_text(column.key) for column in sheet.columns) + "\r\n"
    columns = [(_cells(column), _decimals(column)) for column in sheet.columns]
    endings = [separator] * (len(columns) - 1) + ["\r\n"]
    with replacing(path) as temporary, temporary.open("wb") as file:
        file.write(codecs.BOM_UTF8 + header.encode())
        for rows in batches(len(sheet), _BATCH_ROWS):
            blocks = []
            for (cells, decimals), ending in zip(columns, endings, strict=True):
                block = _texts(cells[rows]) if decimals is None else _numbers(cells[rows], decimals, point)
                blocks += [block, _padded([ending]).repeat(len(block), axis=0)]
            file.write(np.hstack(blocks).tobytes().translate(None, _PAD))


def _cells(column: Column) -> Sequence[Cell]:
    return column.cells if column.codes is None else column.codes


def _decimals(column: Column) -> int | None:
    if column.decimals is None:
        return None
    is_count = column.decimals == 0 and all(isinstance(cell, int | None) for cell in _cells(column))
    return 0 if is_count else column.decimals + _EXTRA_DECIMALS


def _texts(cells: Sequence[Cell]) -> Bytes:
    place = {cell: number for number, cell in enumerate(set(cells))}
    return _padded([_text(cell) for cell in place])[np.fromiter(map(place.__getitem__, cells), np.intp)]


def _numbers(cells: Sequence[Cell], decimals: int, point: str) -> Bytes:
    with np.errstate(invalid="ignore", over="ignore"):
        scaled = np.array(cells, np.float64) * 10.0**decimals
        whole = np.rint(scaled)
        # Python formats the rest: huge numbers, empty cells, and halves that scaling may have tipped over.
        plain = (np.abs(whole) < 1e12) & (np.abs(scaled - whole) < 0.499)
    others = np.flatnonzero(~plain)
    texts = (
        "" if (cell := cells[row]) is None else format(cell, f"z.{decimals}f") for row in others.tolist()
    )
    written = _padded([text.replace(".", point) for text in texts])

    left = np.where(plain, np.abs(whole), 0).astype(np.uint64)
    digits = max(len(str(left.max())), decimals + 1)
    block = np.full((len(cells), max(digits + 2, written.shape[1])), _PAD[0], np.uint8)
    block[whole < 0, 0] = ord("-")
    for power in range(digits):
        rest = left // 10
        digit = (left - 10 * rest).astype(np.uint8) + ord("0")
        block[:, -1 - power - (power >= decimals)] = (
            digit if power <= decimals else np.where(left, digit, _PAD[0])
        )
        left = rest
    if decimals:
        block[:, -1 - decimals] = ord(point)
    block[others] = _PAD[0]
    block[others, : written.shape[1]] = written
    return block


def _padded(texts: Sequence[str]) -> Bytes:
    encoded = [text.encode() for text in texts]
    width = max(map(len, encoded), default=0)
    joined = b"".join(text.ljust(width, _PAD) for text in encoded)
    return np.frombuffer(joined, np.uint8).reshape(len(encoded), width)


def _text(cell: Cell) -> str:
    if isinstance(cell, date):
        return cell.isoformat(timespec="seconds") if isinstance(cell, datetime) else cell.isoformat()
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    text = f"'{cell}" if _FORMULA.match(cell) else cell
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
