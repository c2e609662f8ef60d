"""A report as an Excel workbook: a summary, then a worksheet for each table."""

import io
import math
import re
from datetime import date, datetime
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from lpl_gui.errors import InputError
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _, date_pattern
from lpl_gui.model.report import Report, total_of, without_blank_columns
from lpl_gui.model.sheets import Column, Sheet
from solvers.watch import Watch

_GREEN = "#1F5C45"
_A4 = 9
_MOST_ROWS = 1_048_576 - 2  # Excel's, less the header and the totals
_SUMMARY_WIDTHS = (34, 20, 42)
_LINE_PT = 15


class _Page(Worksheet):  # type: ignore[misc]
    """Can be cancelled while the workbook closes, which is when half of the work is done."""

    watch: Watch | None = None

    def _write_row(self, *arguments: Any, **options: Any) -> None:
        if self.watch:
            self.watch.check()
        super()._write_row(*arguments, **options)


def write_workbook(path: Path, report: Report, watch: Watch | None = None) -> None:
    if any(len(sheet) > _MOST_ROWS for sheet in report.sheets):
        raise InputError(_("{path}: There are more rows than Excel can hold. Use .csv.").format(path=path))
    content = io.BytesIO()
    book = Workbook(content, {"in_memory": True})
    book.set_properties({"title": report.title, "author": "LPL"})
    _write_summary(book, report)
    for sheet in report.sheets:
        _write_table(book, without_blank_columns(sheet), watch or Watch())
    for page in book.worksheets():
        page.watch = watch
    book.close()
    with replacing(path) as temporary:
        temporary.write_bytes(content.getvalue())


def _new_page(book: Workbook, title: str) -> Worksheet:
    name = re.sub(r"[][:*?/\\']", " ", title)[:27].strip()
    if name.lower() in (page.name.lower() for page in book.worksheets()):
        name += f" {len(book.worksheets()) + 1}"
    page = book.add_worksheet(name, _Page)
    page.set_paper(_A4)
    page.fit_to_pages(1, 0)
    page.set_header("&L&A")
    page.set_footer("&R&P / &N")
    return page


def _write_summary(book: Workbook, report: Report) -> None:
    page = _new_page(book, _("Summary"))
    page.hide_gridlines(2)
    for place, width in enumerate(_SUMMARY_WIDTHS):
        page.set_column(place, place, width)

    def paragraph(row: int, text: str, size: int = 11, **look: Any) -> None:
        style = book.add_format({"text_wrap": True, "valign": "top", "font_size": size, **look})
        page.merge_range(row, 0, row, len(_SUMMARY_WIDTHS) - 1, "", style)
        _write_text(page, row, 0, text, style)
        # Excel does not fit the height of merged cells.
        scale = size / 11
        page.set_row(row, _LINE_PT * scale * math.ceil(len(text) * scale / sum(_SUMMARY_WIDTHS)) + 2)

    paragraph(0, report.title, 16, bold=True, font_color=_GREEN)
    ruled = {"bottom": 1, "bottom_color": "#D9D9D9"}
    for row, figure in enumerate(report.figures, 2):
        value = book.add_format(
            {**ruled, "bold": True, "align": "right", "num_format": _pattern(figure.decimals)}
        )
        _write_text(page, row, 0, figure.title, book.add_format(ruled))
        if figure.number is None:
            _write_text(page, row, 1, figure.text, value)
        else:
            page.write_number(row, 1, figure.number, value)
        _write_text(page, row, 2, figure.unit, book.add_format({**ruled, "indent": 1}))
    row = len(report.figures) + 3
    for heading, lines in ((_("Notes"), report.notes), (_("Assumptions"), report.assumptions)):
        if lines:
            paragraph(row, heading, 12, bold=True, font_color=_GREEN)
            for offset, line in enumerate(lines, 1):
                paragraph(row + offset, line)
            row += len(lines) + 2


def _write_table(book: Workbook, sheet: Sheet, watch: Watch) -> None:
    page, count = _new_page(book, sheet.title), len(sheet)
    header = {"bold": True, "font_color": "white", "bg_color": _GREEN, "text_wrap": True, "valign": "top"}
    for place, column in enumerate(sheet.columns):
        watch.progress(place / len(sheet.columns))
        align = {"align": "left", "indent": int(place > 0)} if column.decimals is None else {"align": "right"}
        # A heading stays clear of the filter's button, which sits at the bottom right.
        _write_text(page, 0, place, column.title, book.add_format({**header, **align}))
        page.set_column(place, place, _width(column))
        style = book.add_format({**align, "num_format": _column_pattern(column)})
        for row, cell in enumerate(column.cells, 1):
            if isinstance(cell, str):
                _write_text(page, row, place, cell, style)
            elif isinstance(cell, date):
                page.write_datetime(row, place, cell, style)
            elif cell is not None:
                page.write_number(row, place, cell, style)
    if not count:
        page.write_string(1, 0, _("None"))
    elif any(column.summed for column in sheet.columns):
        _write_totals(book, page, sheet)
    page.set_row(0, 3 * _LINE_PT)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, count, len(sheet.columns) - 1)
    page.repeat_rows(0)
    page.set_landscape()


def _write_totals(book: Workbook, page: Worksheet, sheet: Sheet) -> None:
    row = len(sheet) + 1
    for place, column in enumerate(sheet.columns):
        style = book.add_format({"bold": True, "top": 1, "num_format": _column_pattern(column)})
        if column.summed:
            # SUBTOTAL follows the filters.
            formula = f"=SUBTOTAL(109,{xl_range(1, place, row - 1, place)})"
            page.write_formula(row, place, formula, style, total_of(column))
        else:
            _write_text(page, row, place, "" if place else _("Total"), style)


def _write_text(page: Worksheet, row: int, place: int, text: str, style: Format) -> None:
    """Never `page.write`, which makes formulas and links of texts."""
    if not text:
        page.write_blank(row, place, None, style)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take such a text for its own markup. In pieces it is escaped.
        page.write_rich_string(row, place, text[0], text[1], text[2:], style)
    else:
        page.write_string(row, place, text, style)


def _pattern(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _column_pattern(column: Column) -> str:
    if column.decimals is not None:
        return _pattern(column.decimals)
    first = next((cell for cell in column.cells if cell is not None), None)
    if isinstance(first, date):
        return date_pattern().lower() + " hh:mm" * isinstance(first, datetime)
    return "@"


def _width(column: Column) -> float:
    if column.decimals is None:
        longest = max((len(str(cell)) for cell in set(column.cells) if cell), default=0)
    else:
        largest = max((abs(cell) for cell in column.cells if isinstance(cell, int | float)), default=0)
        longest = len(f"{max(largest, abs(total_of(column)) * column.summed):,.{column.decimals}f}")
    return min(max(longest, len(column.title) / 2 + 2, *map(len, column.title.split()), 7) + 4, 60)
