"""The manual's links, paths and defaults agree with the tree."""

import re
import tomllib
from pathlib import Path

import pytest

from lpl_gui.cli import COMMANDS
from lpl_gui.files.settings_file import read_settings
from lpl_gui.model import records, settings

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SETTINGS_PAGE = ROOT / "docs" / "settings.md"
SECTIONS = {
    "Settings files": settings.Settings,
    "`[network]`": settings.NetworkSettings,
    "`[classes.NAME]`": settings.RoadClass,
    "`[trucks.NAME]`": settings.TruckType,
    "`[rail]`": settings.RailSettings,
    "`[assortments.NAME]`": settings.Assortment,
    "`[work]`": settings.WorkSettings,
    "`[plan]`": settings.PlanSettings,
}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)$", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each link that stays within the project."""
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        name, _, anchor = link.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


@each_page
def test_links_and_anchors_resolve(page):
    for target, anchor in links(page):
        assert target.is_file()
        assert not anchor or anchor in anchors(target), target.name


def test_some_other_page_leads_to_each_page():
    linked = {target for page in PAGES for target, _anchor in links(page) if target != page}
    assert [page.name for page in PAGES[1:] if page.resolve() not in linked] == []


@each_page
def test_the_source_files_that_a_page_names_exist(page):
    folders = "lpl_gui|solvers|tests|scripts|benchmarks|jobs|model|files|network|reports|charts|window|cli"
    for name in re.findall(rf"`((?:{folders})/[\w/.-]+)`", prose(page)):
        assert (ROOT / name).exists() or (ROOT / "lpl_gui" / name).exists(), name


def test_every_command_is_listed():
    listed = set(re.findall(r"(?m)^\| `lpl ([\w-]+)", prose(ROOT / "docs" / "commands.md")))
    assert listed == COMMANDS.keys() - {"open"}  # that one is listed as `lpl [FILE]`


@pytest.mark.parametrize("model", [records.Site, records.Supply, records.Demand, records.Shift])
def test_every_column_of_a_table_is_listed(model):
    listed = set(re.findall(r"`(\w+)`", prose(ROOT / "docs" / "tables.md")))
    headers = {"first_day": "from", "last_day": "to"}
    assert {headers.get(name, name) for name, field in model.model_fields.items() if field.title} <= listed


def documented_default(field):
    if field.is_required():
        return "needed"
    return list(field.default) if isinstance(field.default, tuple) else field.default


def value_of(cell):
    if cell.startswith("`"):
        return tomllib.loads(f"value = {cell.strip('`')}")["value"]
    return None if cell == "none" else cell


@pytest.mark.parametrize("heading", SECTIONS)
def test_each_setting_stands_with_its_default(heading):
    section = prose(SETTINGS_PAGE).split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"(?m)^\| `(\w+)` \| (.+?) \|", section)
    fields = SECTIONS[heading].model_fields
    if SECTIONS[heading] is settings.Settings:
        headings = "".join(SECTIONS)
        fields = {name: field for name, field in fields.items() if f"[{name}" not in headings}
    assert {name: value_of(cell) for name, cell in rows} == {
        name: documented_default(field) for name, field in fields.items()
    }


def test_each_default_class_stands_with_its_speeds():
    for name, road in settings.DEFAULT_CLASSES.items():
        closed = ", ".join(road.closed) or "never"
        assert f"| {name} | {road.loaded_kmh:g} | {road.empty_kmh:g} | {closed} |" in prose(SETTINGS_PAGE)


def test_the_example_of_a_settings_file_is_read(tmp_path):
    example = re.search(r"(?s)```toml\n(.*?)```", SETTINGS_PAGE.read_text(encoding="utf-8"))[1]
    (tmp_path / "settings.toml").write_text(example, encoding="utf-8")
    forest = read_settings(tmp_path / "settings.toml").classes["forest"]
    assert forest == settings.DEFAULT_CLASSES["forest"].changed(closed=["04-15..05-15"])
