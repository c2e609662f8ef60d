"""The four tables and the settings."""

from itertools import product

import pytest
from pydantic import Field
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from lpl_gui.model.base import Name, Positive, Value
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.window.grid import Grid
from lpl_gui.window.settings_panel import pages_of
from lpl_gui.window.sheet_view import SheetModel


def settings_page(planner, title):
    panel = planner.tab("Settings")
    (item,) = panel.sections.findItems(title, Qt.MatchFlag.MatchExactly)
    panel.sections.scrollToItem(item)
    spot = panel.sections.visualItemRect(item).center()
    planner.qtbot.mouseClick(panel.sections.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    page = panel.pages.currentWidget()
    return page.findChild(Grid) or page


@pytest.mark.parametrize("text", ["-5", "lots", "nan"])
def test_a_bad_volume_is_refused(demo, text):
    before = demo.project
    demo.click_cell(demo.tab("Supply").grid, 0, "Volume, m³")
    demo.type(text)
    assert text in demo.error()
    assert demo.project is before


def test_enter_goes_down_the_column(demo):
    demo.click_cell(demo.tab("Supply").grid, 0, "Volume, m³")
    demo.type("11")
    demo.type("1 200,5")
    assert [row.volume_m3 for row in demo.project.supply[:2]] == [11, 1200.5]


def test_a_half_typed_cell_counts_in_a_run(demo):
    demo.click_cell(demo.tab("Demand").grid, 0, "Volume, m³")
    demo.key("7")
    demo.key(Qt.Key.Key_F5)
    assert demo.session.presentation.result.project.demand[0].volume_m3 == 7


def test_a_block_is_chosen_from_a_list_and_an_assortment_is_typed(demo):
    grid, last = demo.tab("Supply").grid, demo.project.names_of("block")[-1]
    demo.click_cell(grid, 0, "Block")
    demo.key(Qt.Key.Key_F2)
    demo.key(Qt.Key.Key_End)
    assert demo.project.supply[0].block == last
    demo.click_cell(grid, 0, "Assortment")
    demo.type("pine")
    assert demo.project.supply[0].assortment == "pine"


def test_a_tick(demo):
    grid, row = demo.tab("Sites").grid, [site.kind for site in demo.project.sites].index("mill")
    spot = grid.visualRect(demo.click_cell(grid, row, "Siding"))
    before = demo.project.sites[row].siding
    demo.qtbot.mouseClick(
        grid.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(spot.x() + 9, spot.center().y())
    )
    assert demo.project.sites[row].siding != before


def test_rows_from_excel_are_added_and_a_column_fills_cells(demo):
    grid, before, block = demo.tab("Supply").grid, demo.project, demo.project.names_of("block")[0]
    QApplication.clipboard().setText(f"{block}\taspen\t12,5\r\n{block}\talder\t40\r\n")
    demo.click_cell(grid, 0, "Block")
    demo.ctrl("v")
    added = demo.project.supply[len(before.supply) :]
    assert [(row.assortment, row.volume_m3) for row in added] == [("aspen", 12.5), ("alder", 40)]

    QApplication.clipboard().setText("1\r\n2\r\n")
    demo.click_cell(grid, 1, "Volume, m³")
    demo.ctrl("v")
    assert [row.volume_m3 for row in demo.project.supply[:3]] == [before.supply[0].volume_m3, 1, 2]
    demo.ctrl("z")
    demo.ctrl("z")
    assert demo.project == before


def test_a_paste_with_one_bad_cell_changes_nothing(demo):
    before = demo.project
    QApplication.clipboard().setText("1\nmany\n")
    demo.click_cell(demo.tab("Supply").grid, 0, "Volume, m³")
    demo.ctrl("v")
    assert "many" in demo.error()
    assert demo.project is before


@pytest.mark.parametrize("table", ["Sites", "Supply", "Demand"])
def test_what_is_copied_can_be_pasted_back(demo, table):
    grid, before = demo.tab(table).grid, getattr(demo.project, table.lower())
    demo.click_cell(grid, 0, grid.cells.grid.column_titles[0])
    demo.ctrl("a")
    demo.ctrl("c")
    demo.press("Remove rows")
    assert getattr(demo.project, table.lower()) == ()
    demo.press("Paste rows")
    assert [dict(row, outline=()) for row in getattr(demo.project, table.lower())] == [
        dict(row, outline=()) for row in before
    ]


def test_import_replaces_or_refuses(demo, tmp_path):
    path, mill = tmp_path / "demand.csv", demo.project.names_of("mill")[0]
    path.write_text(f"mill,assortment,volume_m3\n{mill},pulpwood,90\n", "utf-8")
    demo.tab("Demand")
    demo.press("Import…", path, "replace")
    assert [row.volume_m3 for row in demo.project.demand] == [90]
    path.write_text("mill,assortment,volume_m3\nNowhere,pulpwood,90\n", "utf-8")
    demo.press("Import…", path, "append")
    assert "Nowhere" in demo.error()
    assert len(demo.project.demand) == 1


def test_a_row_needs_its_site_first(planner):
    planner.tab("Fleet")
    planner.press("Add row")
    assert "Garage" in planner.error()


def test_a_setting_changes_the_plan(demo):
    before = demo.run("Transport plan").result.total_cost
    demo.click_cell(settings_page(demo, "Truck types"), 0, "Cost per km")
    demo.type("9")
    assert demo.run("Transport plan").result.total_cost > before


def test_a_truck_type_is_added_named_offered_and_removed(demo):
    before, grid = demo.project, settings_page(demo, "Truck types")
    demo.press("Add row")
    demo.type("crane")
    assert demo.bench.run_panel.task.options["truck"].box.findText("crane") > 0
    demo.click_cell(grid, len(before.settings.trucks), "Payload, m³")
    demo.press("Remove rows")
    assert demo.project == before


def test_a_list_of_closures(demo):
    demo.click_cell(settings_page(demo, "Road classes"), 0, "Closed every year (04-15..05-15)")
    demo.type("4-15..5-15, 10-01..10-20")
    assert next(iter(demo.project.settings.classes.values())).closed == ("04-15..05-15", "10-01..10-20")


def test_new_sections_of_the_settings_get_pages_unasked(planner):
    class Wood(Value):
        density: Positive = Field(400, title="Density")

    class Drivers(Value):
        rest_min: Positive = Field(45, title="Rest")

    class Later(Value):
        drivers: Drivers = Field(Drivers(), title="Drivers")
        woods: dict[Name, Wood] = Field({"pine": Wood()}, title="Woods")

    planner.session.project = planner.project.model_copy(update={"settings": Later()})
    pages = dict(pages_of(planner.bench, Later, ("settings",), "General"))
    assert list(pages) == ["Drivers", "Woods"]
    assert pages["Drivers"].cells.index(0, 0).data() == "45"
    assert [pages["Woods"].grid.cells.index(0, at).data() for at in (0, 1)] == ["pine", "400"]


def test_sorting_puts_numbers_in_names_in_order_and_empty_cells_last(qapp):
    names, costs = ["Block 10", "block 2", "", "Block 1"], [2.0, None, 10.0, 1.0]
    model = SheetModel(
        Sheet("test", "Test", (Column("name", "Name", names), Column("cost", "Cost", costs, 1)))
    )
    model.sort(0)
    assert model.order == [3, 1, 0, 2]
    model.sort(1, Qt.SortOrder.DescendingOrder)
    assert [model.index(row, 1).data() for row in range(4)] == ["10.0", "2.0", "1.0", ""]


def test_escape_drops_what_was_typed(demo):
    before = demo.project
    demo.click_cell(demo.tab("Supply").grid, 0, "Volume, m³")
    demo.key("7")
    demo.key(Qt.Key.Key_Escape)
    assert demo.project is before


def test_a_copied_name_is_no_formula(demo):
    grid = demo.tab("Supply").grid
    demo.click_cell(grid, 0, "Assortment")
    demo.type("=1+1")
    demo.click_cell(grid, 0, "Assortment")
    demo.ctrl("c")
    assert QApplication.clipboard().text() == "'=1+1\n"
    demo.click_cell(grid, 2, "Assortment")
    demo.ctrl("v")
    assert demo.project.supply[2].assortment == "=1+1"


def test_every_setting_takes_back_the_text_that_it_shows(demo):
    settings_page(demo, "Assortments")
    demo.press("Add row")
    demo.key(Qt.Key.Key_Return)
    assert list(demo.project.settings.assortments)[-1] in [row.assortment for row in demo.project.supply]
    work = demo.project.settings.work.changed(days_off=("sat", "sun"), holidays=("2027-01-01", "2027-05-09"))
    demo.session.apply("", demo.project.changed(settings=demo.project.settings.changed(work=work)))
    for grid in demo.tab("Settings").findChildren(Grid):
        for row, column in product(range(grid.cells.rowCount()), range(grid.cells.columnCount())):
            cell = grid.cells.grid.cell(row, column)
            assert cell.typed(demo.project, cell.text(demo.project)) == demo.project
