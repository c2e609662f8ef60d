"""A CSV file, a workbook or pasted text as grids of cells, before anything is made of them."""

import csv
import io
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from lpl_gui.errors import InputError
from lpl_gui.files.cells import text_of
from lpl_gui.files.text import decoded, read_bytes
from lpl_gui.i18n import _
from lpl_gui.model.base import folded, suggestion

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
LARGEST_UNPACKED_MB = 500
MOST_CELLS = 20_000_000

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Row(NamedTuple):
    number: int  # as a spreadsheet or an editor shows it
    cells: list[Any]


@dataclass(frozen=True)
class Grid:
    place: str  # the file, and its sheet
    rows: list[Row]  # none of them empty
    notes: tuple[str, ...] = ()
    sheet: str = ""
    delimiter: str = ""
    fault: str = ""  # why it cannot be used, if it turns out to be the grid that is meant
    of_features: bool = False

    def at(self, row: Row) -> str:
        message = _("{place}, feature {number}") if self.of_features else _("{place}, row {number}")
        return message.format(place=self.place, number=row.number)


def split_part(name: str | Path) -> tuple[Path, str | None]:
    """The file and the layer or sheet of `FILE#PART`. A file with a # in its name stays whole."""
    text = str(name)
    cuts = [(text[:at], text[at + 1 :]) for at, letter in enumerate(text) if letter == "#"]
    whole = (text, "")
    found = [cut for cut in (whole, *reversed(cuts)) if _is_there(cut[0])]
    likely = [cut for cut in cuts if Path(cut[0]).suffix[1:].isalpha()]
    path, part = [*found, *likely, whole][0]
    return Path(path), part or None


def read_grids(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """The ways to read a file: one for each sheet, or for each delimiter.

    Their headers decide between them.
    """
    data = read_bytes(path)
    if data.startswith(_WORKBOOK_MARKS):
        return _sheets(data, path, sheet)
    text, notes = decoded(data, str(path), encoding)
    if "\0" in text or text.lstrip().startswith(("<?xml", "<html", "<!DOCTYPE", "%PDF")):
        raise InputError(
            _("{path} is not a table. Save it as a CSV file or an Excel workbook.").format(path=path)
        )
    return text_grids(text, str(path), tuple(notes))


def text_grids(text: str, place: str, notes: tuple[str, ...] = ()) -> list[Grid]:
    delimiters = [mark for mark in "\t;,|" if mark in text] or ["\t"]
    return [_delimited(text, place, delimiter, notes) for delimiter in delimiters]


def _is_there(name: str) -> bool:
    try:
        return Path(name).is_file() or (Path(name).is_dir() and bool(Path(name).suffix))
    except OSError:
        return False


def _delimited(text: str, place: str, delimiter: str, notes: tuple[str, ...]) -> Grid:
    # The line added at the end is swallowed if a quote is left open.
    lines = io.StringIO(text + "\n\0", newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    rows, number, closed = [], 1, False
    try:
        for cells in reader:
            closed = cells == ["\0"]
            if any(map(text_of, cells)):
                rows.append(Row(number, [_unguarded(cell) for cell in cells]))
            number = reader.line_num + 1
    except csv.Error:
        rows.append(Row(number, []))
    fault = ""
    if not closed:
        message = _("{place}, row {number}: A quote is never closed. Close it, or copy the whole file again.")
        fault = message.format(place=place, number=rows[-1].number if rows else 1)
    elif (
        len(rows) > 2
        and text[-1] != "\n"
        and 1 < len(rows[-1].cells) < min(len(row.cells) for row in rows[-4:-1])
    ):
        message = _("{place}, row {number}: The file ends in the middle of the row. Save or copy it again.")
        fault = message.format(place=place, number=rows[-1].number)
    return Grid(place, rows, notes, delimiter=delimiter, fault=fault)


def _unguarded(cell: str) -> str:
    """Without what keeps a spreadsheet from taking the text for a formula or a number."""
    return re.sub(r"""^'(?='*[-=+@\t\r])|^="([^"]*)"$""", r"\1", cell)


def _sheets(data: bytes, path: Path, wanted: str | None) -> list[Grid]:
    try:
        notes = _look_inside(data, path) if data.startswith(b"PK") else ()
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        if wanted and not (names := [sheet.name for sheet in sheets if folded(sheet.name) == folded(wanted)]):
            cause = _("{path} has no sheet “{name}”.").format(path=path, name=wanted)
            raise InputError(f"{cause} {suggestion(wanted, book.sheet_names)}")
        return [
            Grid(
                f"{path}#{name}" if len(sheets) > 1 else str(path),
                _rows(book.get_sheet_by_name(name)),
                notes,
                name,
            )
            for name in names
        ]
    except PasswordError:
        raise InputError(_("{path} has a password. Save a copy without one.").format(path=path)) from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the reader is no Exception
        message = _("{path} is cut off, damaged or not a workbook. Save or copy it again.")
        raise InputError(message.format(path=path)) from error


def _look_inside(data: bytes, path: Path) -> tuple[str, ...]:
    """Refuse what would fill the memory, and tell of failed formulas, which the reader gives as empty."""
    too_large = InputError(
        _("{path} is too large for a table. Copy the table to a new workbook.").format(path=path)
    )
    failed: list[bytes] = []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED_MB * 2**20:
            raise too_large
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                filled = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', xml)
                last = max((letters for letters, _row in filled), key=lambda a: (len(a), a), default=b"")
                width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(last)))
                if filled and width * int(filled[-1][1]) > MOST_CELLS:
                    raise too_large
                failed += re.findall(
                    rb'<c r="(\w+)"(?:[^>]* t="e"|[^>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)', xml
                )
    message = _("{path}: Formulas with an error or no result were read as empty: {cells}.")
    return (message.format(path=path, cells=b", ".join(failed[:10]).decode()),) if failed else ()


def _rows(sheet: CalamineSheet) -> list[Row]:
    cells = sheet.to_python(skip_empty_area=False) if sheet.start else []
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
        # A name merged down several rows belongs to each. The first column names things even by number.
        if top < len(cells) and left < len(cells[top]) and (left == 0 or not _is_amount(cells[top][left])):
            for row in cells[top + 1 : bottom + 1]:
                if any(cell != "" for cell in row):
                    row[left] = cells[top][left]
    return [Row(number, row) for number, row in enumerate(cells, 1) if any(map(text_of, row))]


def _is_amount(cell: Any) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and not any(map(str.isalpha, cell)))
