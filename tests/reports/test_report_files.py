import csv
from datetime import date, datetime

import openpyxl
import pytest
from pypdf import PdfReader

from lpl_gui.errors import InputError
from lpl_gui.files.csv_out import write_csv
from lpl_gui.files.workbook import write_workbook
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.bars import stacked_bars
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.pdf import MOST_ROWS, write_pdf
from lpl_gui.reports.summary import Figure, Report, figure

NAMES = ["=1+1", "{=A1}", "<b>x", "<r>&</r>", "$x^$", "https://example.org", 'Ёлки, "а"; б', "007"]
VOLUMES = [1234.5, None, 0.0, -2.0, 1.0, 1.0, 1.0, 1.0]
SHEET = Sheet(
    "wood",
    "Wood: a/b",
    (
        Column("name", "Name", NAMES),
        Column("month", "Month", [None] * 8),
        Column("volume_m3", "Volume, m³", VOLUMES, 1, summed=True),
        Column("trucks", "Trucks", [3] * 8, 0),
        Column("start", "Start", [datetime(2027, 2, 1, 6, 30, 5, 7)] * 8),
        Column("cause", "Cause", ["нет"] * 8, codes=["no"] * 8),
    ),
)
REPORT = Report(
    "=План <i>", [figure("Cost", 1234.567, "EUR", 2), Figure("By", "=A1")], [SHEET], ["=2+2"], ["<u>"]
)


@pytest.mark.parametrize(
    ("cell", "decimals", "text"),
    [
        (None, 2, ""),
        (float("nan"), 2, ""),
        (0.0, 1, "0.0"),
        (-0.001, 1, "0.0"),
        (1234567.891, 2, "1,234,567.89"),
        (0.02, None, "0.02"),
        (date(2027, 3, 1), None, "2027-03-01"),
        ("1.5", 0, "1.5"),
    ],
)
def test_shown(cell, decimals, text):
    assert shown(cell, decimals) == text


@pytest.mark.parametrize(("style", "separator", "point"), [("standard", ",", "."), ("excel-ru", ";", ",")])
def test_csv(tmp_path, style, separator, point):
    write_csv(tmp_path / "a.csv", SHEET, style)
    text = (tmp_path / "a.csv").read_text(encoding="utf-8")
    assert text[0] == "\ufeff"
    header, *rows = csv.reader(text[1:].splitlines(), delimiter=separator)
    assert header == ["name", "month", "volume_m3", "trucks", "start", "cause"]
    assert rows[0] == ["'=1+1", "", f"1234{point}5000", "3", "2027-02-01T06:30:05", "no"]
    assert [row[0] for row in rows[1:]] == NAMES[1:]
    assert [row[2] for row in rows[1:4]] == ["", f"0{point}0000", f"-2{point}0000"]


def test_workbook(tmp_path):
    write_workbook(tmp_path / "a.xlsx", REPORT)
    summary, page = openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets
    assert [cell.value for cell in summary[3]] == ["Cost", 1234.567, "EUR"]
    assert [cell.value for cell in page[1]] == ["Name", "Volume, m³", "Trucks", "Start", "Cause"]
    assert [cell.value for cell in page["A"][1:]] == [*NAMES, "Total"]
    assert [cell.value for cell in page["B"][1:-1]] == VOLUMES
    cells = [cell for sheet in (summary, page) for row in sheet for cell in row]
    assert [cell.value for cell in cells if cell.data_type == "f" or cell.hyperlink] == [
        "=SUBTOTAL(109,B2:B9)"
    ]
    assert (page.freeze_panes, page.auto_filter.ref) == ("A2", "A1:E9")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True).worksheets[1]["B10"].value == 1236.5


def test_a_workbook_is_never_cut_short(tmp_path):
    sheet = Sheet("big", "Big", (Column("km", "km", range(2**20), 0),))
    with pytest.raises(InputError, match=r"\.csv"):
        write_workbook(tmp_path / "a.xlsx", Report("Big", [], [sheet]))


def pdf_text(path):
    return "\n".join(page.extract_text() for page in PdfReader(path).pages)


def test_pdf_keeps_text_as_text(tmp_path):
    write_pdf(tmp_path / "a.pdf", REPORT, lambda size: stacked_bars("$t^$", NAMES, {"$s^$": [1] * 8}, size))
    text = pdf_text(tmp_path / "a.pdf")
    assert [
        part for part in (*NAMES, "=План <i>", "1,234.57 EUR", "1,236.5", "<u>", "Page 1") if part not in text
    ] == []


def test_pdf_says_what_it_leaves_out(tmp_path):
    count = MOST_ROWS + 1
    columns = (
        Column("name", "Name", ["long " * 900] + ["x"] * MOST_ROWS),
        Column("m3", "m³", [2] * count, 0, True),
    )
    write_pdf(tmp_path / "a.pdf", Report("Long", [], [Sheet("long", "Long", columns)]))
    text = pdf_text(tmp_path / "a.pdf")
    assert f"of {count:,}" in text and f"{2 * count:,}" in text and "Page 2" in text
