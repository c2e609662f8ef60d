from datetime import date, time

import pytest
import xlsxwriter

from lpl_gui.errors import InputError
from lpl_gui.jobs.projects import import_table, paste_table
from lpl_gui.model.project import Project

SITES = "A\tblock\t33\t62\nB\tblock\t33\t62\nMill 1\tmill\t33\t62\nTotal\tmill\t33\t62\nG\tgarage\t33\t62"
HEADER = "block,assortment,volume_m3"


@pytest.fixture
def project():
    return paste_table(Project(), "sites", SITES)[0]


@pytest.fixture
def read(project, tmp_path):
    def read(table, text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        result, notes = import_table(project, table, tmp_path / "t.csv")
        return getattr(result, table), "\n".join(notes)

    return read


def wood(records):
    return [(record.assortment, record.volume_m3) for record in records]


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1251", "cp866"])
def test_a_table_as_russian_excel_saves_it(read, encoding):
    text = (
        "Заготовка, зима;;;;\r\n;;;;\r\nДЕЛЯНКА;Сортимент;Объем, м3;Начало;Мастер\r\n"
        "a;Баланс;1 200,5;01.02.2027;да\r\n;;;;\r\nB ;баланс;1,250;;\r\nИтого;;1 201,75;;\r\n"
    )
    supply, notes = read("supply", text, encoding)
    assert wood(supply) == [("Баланс", 1200.5), ("Баланс", 1.25)]
    assert (supply[0].block, supply[0].first_day) == ("A", date(2027, 2, 1))
    for said in ("Заготовка, зима", "“Мастер”", "totals left out: 7", "“a” → “A”", "“баланс” → “Баланс”"):
        assert said in notes
    assert (encoding in notes) == encoding.startswith("cp")


def test_western_code_page(read):
    assert wood(read("supply", "block,assortment,Volume (m³)\nA,mänty,5\n", "cp1252")[0]) == [("mänty", 5)]


def test_a_column_for_each_assortment(read):
    text = "№;Делянка;Площадь, га;Пиловочник, м³;Баланс, берёза, тыс. м3;Всего\n"
    text += "1;A;12;100;1,5;1600\n2;B;9;-;2;2000\n"
    supply, notes = read("supply", text)
    assert wood(supply) == [("Пиловочник", 100), ("Баланс, берёза", 1500), ("Баланс, берёза", 2000)]
    assert "multiplied by 1000" in notes
    assert "“Площадь, га”, “Всего”" in notes


def test_a_column_for_each_month(read):
    demand, _notes = read("demand", "mill,assortment,Jan-27,2027-02\nmill1,log,5,6\nTotal,log,,7\n")
    assert [(row.mill, row.month, row.volume_m3) for row in demand] == [
        ("Mill 1", "2027-01", 5),
        ("Mill 1", "2027-02", 6),
        ("Total", "2027-02", 7),
    ]


@pytest.mark.parametrize(
    ("text", "volumes", "said"),
    [
        (f'{HEADER}\nA,x,"1,200"\nB,x,900\n', [1200, 900], "read as 1200"),
        (f'{HEADER}\nA,x,"1,200"\nB,x,"0,5"\n', [1.2, 0.5], ""),
        (f"{HEADER}\nA,x,1.234\n", [1.234], "read as 1.234"),
        ("block;assortment;volume\nA;x;1.200\nB;x;7,5\n", [1200, 7.5], "read as 1200"),
    ],
)
def test_doubtful_numbers_are_settled_by_their_neighbours(read, text, volumes, said):
    supply, notes = read("supply", text)
    assert [row.volume_m3 for row in supply] == volumes
    assert said in notes


def test_doubtful_dates_are_settled_by_their_neighbours(read):
    for last, first in (("25/02/2027", date(2027, 2, 1)), ("02/25/2027", date(2027, 1, 2))):
        assert read("supply", f"{HEADER},from,to\nA,x,1,01/02/2027,{last}\n")[0][0].first_day == first


def test_guarded_formulas_are_read_back(read):
    supply = read("supply", f"{HEADER}\nA,'=1+1,1\nA,'tis,2\nA,<b>,3\n")[0]
    assert [row.assortment for row in supply] == ["=1+1", "'tis", "<b>"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        (HEADER, "no rows"),
        ("block,volume_m3\nA,1\n", "row 1: There is no column “assortment”"),
        (f"{HEADER}\n\nA,x,1\nC,x,1\n", "row 4: There is no block “C”"),
        (f"{HEADER}\nA,x,-1\n", "row 2, column “volume_m3”.*0 or more"),
        (f"{HEADER}\nA,x,lots\n", "row 2.*“lots” is not a number"),
        (f"{HEADER}\nA,x,\n", "row 2.*missing"),
        (f"{HEADER}\nA,x,1,5\n", "row 2.*more cells"),
        (f'{HEADER}\nA,"x,1\nB,x,2\n', "row 2.*quote"),
        (f"{HEADER},from\nA,x,1,2027-01-01\nB,x,2", "row 3.*ends in the middle"),
        (f"{HEADER},from\nA,x,1,01/02/2027\n", "row 2.*day or the month"),
        (f"{HEADER},Volume\nA,x,1,2\n", "same thing"),
        ("block,assortment,Volume (t)\nA,x,1\n", "unit of"),
        ("block\tassortment\tvolume\nA\tx\t1,234\n", "thousands or decimals"),
        ("block;assortment;volume\nA;x;1,200\nB;x;900\n", "thousands or decimals"),
        ("block,sawlog\nA,1\nB,lots\n", "row 3, column “sawlog”"),
        ("PK\x03\x04 half a workbook", "cut off"),
    ],
)
def test_refusals_name_the_place(read, text, words):
    with pytest.raises(InputError, match=rf"t\.csv.*{words}"):
        read("supply", text)


def test_one_workbook_holds_all_tables(project, tmp_path):
    path = workbook(
        tmp_path / "firm #2.xlsx",
        Cover=[["Invented"]],
        Wood=[[], ["Block", "Assortment", "Volume, m³", "From"], ["A", 14, 1.234, date(2027, 3, 1)]],
        Old=[["Block", "Assortment", "Volume, m³"], ["B", "x", 5]],
        Trucks=[["truck", "garage", "start", "hours"], [7, "G", time(5, 30), time(10, 30)]],
    )
    result, notes = import_table(project, "supply", path)
    assert (wood(result.supply), result.supply[0].first_day) == ([("14", 1.234)], date(2027, 3, 1))
    assert "(Old)" in notes[0]
    assert wood(import_table(project, "supply", f"{path}#old")[0].supply) == [("x", 5)]
    shift = import_table(project, "fleet", path)[0].fleet[0]
    assert (shift.truck, shift.type, shift.start, shift.hours) == ("7", "log", "05:30", 10.5)
    with pytest.raises(InputError, match="Did you mean “Wood”"):
        import_table(project, "supply", f"{path}#Wod")


def test_merged_names_and_failed_formulas(project, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["block", "sawlog", "pulpwood"])
        sheet.merge_range("A2:A3", "A")
        sheet.write_column("B2", [5, 6])
        sheet.write_formula("C2", "=1/0", None, "#DIV/0!")
        sheet.write("C3", 7)
    result, notes = import_table(project, "supply", tmp_path / "t.xlsx")
    assert wood(result.supply) == [("sawlog", 5), ("sawlog", 6), ("pulpwood", 7)]
    assert "read as empty: C2" in notes[0]


def test_a_stray_cell_far_away_does_not_fill_the_memory(project, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "block")
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="too large"):
        import_table(project, "supply", tmp_path / "t.xlsx")


def test_paste_with_and_without_a_header(project):
    project = paste_table(project, "supply", "A\tpulp\t12,5\r\n")[0]
    project = paste_table(project, "supply", "Объём\tДелянка\tСортимент\n7\tB\tPulp")[0]
    assert wood(project.supply) == [("pulp", 12.5), ("pulp", 7)]
    assert paste_table(project, "demand", "Mill 1\tpulp\t5\t2027-03")[0].demand[0].month == "2027-03"
    assert paste_table(project, "sites", "Site\tmill\t33\t62")[0].site("site").kind == "mill"
    assert wood(paste_table(project, "supply", "Block\tlog\nA\t3", append=False)[0].supply) == [("log", 3)]
    with pytest.raises(InputError, match="Pasted text, row 1: The name “a” is used twice"):
        paste_table(project, "sites", "a\tblock\t33\t62")
    with pytest.raises(InputError, match="row 1 of Supply"):
        paste_table(project, "sites", "C\tblock\t33\t62", append=False)


def test_rows_of_units_and_of_column_numbers(read):
    supply, notes = read(
        "supply", "Делянка;Сортимент;Объём\n;;тыс. м3\n1;2;3\nA;x;1,5\n;;-\n\nСоставил мастер\n"
    )
    assert wood(supply) == [("x", 1500)]
    assert "Row 3 only numbers" in notes
    assert "Row 7 was left out as a remark" in notes
    with pytest.raises(InputError, match="row 3: The unit is “t”"):
        read("supply", f"{HEADER},unit\nA,x,1,m3\nB,x,1,t\n")
