import ast
import csv
import json
import subprocess
import sys
from datetime import date, datetime

import openpyxl
import pytest

from lpl_gui import i18n
from lpl_gui.errors import InputError
from lpl_gui.files.cells import parse_cell
from lpl_gui.files.headers import MODELS, fields_of, find_layout
from lpl_gui.files.merging import with_entries
from lpl_gui.files.project_file import open_project
from lpl_gui.files.records import read_entries
from lpl_gui.files.tables import read_grids
from lpl_gui.files.templates import write_templates
from lpl_gui.i18n import _, length_text, set_language
from lpl_gui.jobs.demo import write_demos
from lpl_gui.model.records import KIND_TITLES, Site, Supply
from lpl_gui.model.settings import title_of
from lpl_gui.preferences import preference, set_preference
from lpl_gui.reports.numbers import shown
from lpl_gui.window.remedies import for_the_window
from scripts.translations import PACKAGE, faults, source_texts, translations_in
from solvers.watch import Watch

RUSSIAN = PACKAGE / "locale" / "ru.po"


@pytest.fixture(autouse=True)
def own_language(tmp_path, monkeypatch):
    monkeypatch.setenv("LPL_HOME", str(tmp_path / "home"))
    yield
    set_language("en")


def lpl(*arguments):
    command = [sys.executable, "-m", "lpl_gui", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=PACKAGE.parent, check=False)


def test_every_text_is_translated_with_its_slots():
    assert list(faults(source_texts(), translations_in(RUSSIAN))) == []


def test_each_kind_of_fault_is_found():
    texts = ["New", "{a} m", "{b:.1f} t", "{c}", "{day:%Y}"]
    translations = {"{a} m": "{б} м", "{b:.1f} t": "{b} т", "{c}": "{c", "{day:%Y}": "{day:%y}", "Old": "Ы"}
    kinds = [fault.partition(":")[0] for fault in faults(texts, translations)]
    assert kinds == ["missing", "other slots", "other slots", "other slots", "stale"]


def test_a_text_inside_an_f_string_is_found(tmp_path):
    (tmp_path / "some.py").write_text("A = f\"{_('Inside.')} {more}\" + N_('Marked')")
    assert list(source_texts(tmp_path)) == ["Inside.", "Marked"]


def test_the_quick_reader_agrees_with_babel():
    assert i18n.catalogue("ru") == translations_in(RUSSIAN)


def calls_at_import(node):
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        parts = [*node.args.defaults, *filter(None, node.args.kw_defaults)]
    else:
        parts = ast.iter_child_nodes(node)
    own = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "_"
    return ([node.lineno] if own else []) + [line for part in parts for line in calls_at_import(part)]


def test_nothing_is_translated_at_import():
    assert calls_at_import(ast.parse("A = _('a')\ndef f(b=_('b')):\n    return _('c')")) == [1, 2]
    found = {path: calls_at_import(ast.parse(path.read_bytes())) for path in PACKAGE.rglob("*.py")}
    assert {name: lines for name, lines in found.items() if lines} == {}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not take it from the environment")
def test_the_variable_comes_before_the_preference_and_that_before_the_system(monkeypatch):
    for key in ("LPL_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(key, raising=False)
    monkeypatch.setenv("LANG", "fi_FI.UTF-8")
    assert i18n.usual_language() == "en"
    monkeypatch.setenv("LANG", "ru_RU.UTF-8")
    assert i18n.usual_language() == "ru"
    set_preference("language", "en")
    assert i18n.usual_language() == "en"
    monkeypatch.setenv("LPL_LANGUAGE", "ru")
    assert i18n.usual_language() == "ru"


def test_the_languages_of_macos_are_taken_in_their_order(monkeypatch):
    answer = subprocess.CompletedProcess([], 0, '(\n    "fi-FI",\n    "ru-FI",\n    en\n)\n')
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(subprocess, "run", lambda *_args, **_options: answer)
    assert i18n.system_language() == "ru"


@pytest.mark.parametrize("damage", [b"", b"[1]", b'{"language": 7}', b"\xff\xfe{"])
def test_damaged_preferences_are_no_error(tmp_path, damage):
    set_preference("language", "ru")
    (tmp_path / "home/state/preferences.json").write_bytes(damage)
    assert preference("language", "none") == "none"
    set_preference("language", "en")
    assert preference("language") == "en"


def test_preferences_that_cannot_be_written_are_no_error(tmp_path):
    (tmp_path / "home").touch()
    set_preference("language", "ru")
    assert preference("language") is None


def test_numbers_and_dates_follow_the_language_but_coordinates_and_names_do_not():
    set_language("ru")
    assert shown(1234.5, 2) == "1\xa0234,50"
    assert shown(datetime(2027, 3, 4, 6, 5)) == "04.03.2027 06:05"
    assert "12,5" in _("“{site}” has no road within {reach:g} m, so nothing can reach it.").format(
        site="A", reach=12.5
    )
    assert [length_text(metres) for metres in (0.6, 999.7, 2250)] == ["0,60 м", "1,0 км", "2,2 км"]
    assert _("Schedule for {first}").format(first=date(2027, 3, 4)) == "График на 04.03.2027"
    lost = _("The road edit at {lat:.5f}, {lon:.5f} is not used: no road is there now.")
    assert "61.50000, 34.25000" in lost.format(lat=61.5, lon=34.25)
    assert _("Written: {path}").format(path="a.b,{c}") == "Записано: a.b,{c}"
    assert (title_of("log"), title_of("Save")) == ("лесовоз", "Save")
    assert parse_cell(Supply, "first_day", shown(date(2027, 3, 4))) == date(2027, 3, 4)


def test_the_window_finds_a_flag_in_the_last_sentence_in_russian_too():
    set_language("ru")
    flagged = [text for text in i18n.catalogue("ru") if for_the_window(text) != text]
    assert len(flagged) >= 5
    assert [text for text in flagged if for_the_window(_(text)) == _(text)] == []


@pytest.mark.parametrize("reader", ["ru", "en"])
def test_russian_templates_are_read_back(tmp_path, reader):
    set_language("ru")
    paths, kinds = write_templates(tmp_path), {_(title): kind for kind, title in KIND_TITLES.items()}
    set_language(reader)
    for table, path in zip(MODELS, paths, strict=True):
        book = openpyxl.load_workbook(path)
        assert not any(cell.value.isascii() for cell in book.active[1])
        book.active.append(["1"] * len(fields_of(table)))
        book.save(path)
        columns = sorted(find_layout(read_grids(path), table, set()).columns)
        assert [(column.key, column.scale) for column in columns] == [(key, 1) for key in fields_of(table)]
    assert {title: parse_cell(Site, "kind", title) for title in kinds} == kinds


def test_a_truck_type_is_read_back_by_its_russian_title(tmp_path):
    project, path = open_project(write_demos(tmp_path)[0]), tmp_path / "more.csv"
    path.write_text(f"Машина;Тип;Гараж;Начало;Часы\nА1;Лесовоз;{project.fleet[0].garage};06:00;10", "utf-8")
    entries = read_entries(find_layout(read_grids(path), "fleet", set()), "fleet", (), Watch())[0]
    assert with_entries(project, "fleet", entries, "", append=False)[0].fleet[0].type == "log"


def test_files_for_programs_are_the_same_in_both_languages(tmp_path):
    project = write_demos(tmp_path)[0]
    said = {code: lpl("--language", code, "plan", project, "--out", tmp_path / code) for code in ("en", "ru")}
    assert "Доставлено" in said["ru"].stdout and "Delivered" in said["en"].stdout

    def read(code):
        tables = {
            path.name: list(csv.reader(path.read_text("utf-8-sig").splitlines()))
            for path in (tmp_path / code).glob("*.csv")
        }
        return tables, json.loads((tmp_path / code / "summary.json").read_bytes())

    assert len(read("ru")[0]) > 1
    assert read("ru") == read("en")


def test_the_help_and_its_complaints_are_in_russian():
    words = lpl("plan", "--help", "--language=ru").stdout
    assert "Параметры:" in words and "Куда записать файлы" in words and "Usage" not in words
    refusal = lpl("--language", "ru", "plan")
    assert (refusal.returncode, "Не указан аргумент" in refusal.stderr) == (2, True)
    with pytest.raises(InputError, match="en, ru"):
        set_language("xx")
