from PySide6.QtCore import Qt

from lpl_gui.model.editing import set_value
from lpl_gui.window.scenario_bar import ScenarioBar


def copy_as(user, name):
    bar = user.bench.findChild(ScenarioBar)
    user.answers.append(name)
    user.qtbot.mouseClick(bar.copy_button, Qt.MouseButton.LeftButton)
    user.wait()
    return bar.chooser


def test_copy_switch_rename_delete_and_undo(demo):
    sites = demo.project.sites
    chooser = copy_as(demo, "<b>New</b>")
    demo.bench.edit("", lambda project: set_value(project, ("sites", 0, "name"), "Other"))
    demo.pick(chooser, "Base")
    assert demo.project.sites == sites
    demo.menu("Rename the scenario…", "<B>new</B>")
    assert "is taken" in demo.error()
    demo.menu("Rename the scenario…", "Today")
    demo.menu("Delete the scenario")
    assert (chooser.count(), chooser.currentText(), demo.project.sites[0].name) == (1, "<b>New</b>", "Other")
    demo.press("Undo")
    assert (chooser.count(), chooser.currentText(), demo.project.sites) == (2, "Today", sites)


def test_compare_a_cheaper_tariff(demo):
    demo.run("Compare scenarios")
    assert "only one scenario" in demo.error()
    chooser = copy_as(demo, "Cheap")
    truck = ("settings", "trucks", demo.project.truck_name(), "cost_per_km")
    demo.bench.edit("", lambda project: set_value(project, truck, 0.1))
    demo.press("Not given", "much")
    assert "not a number" in demo.error()
    demo.press("Not given", "120 000,5")
    found = demo.run("Compare scenarios").result
    assert (found.project.scenario, found.investment, found.saving > 0) == ("Cheap", 120_000.5, True)
    demo.click_cell(demo.tab("Results").main_view, 0, "Block")
    assert demo.bench.stage.details.title.startswith(found.changes[0].block)
    demo.pick(chooser, "Base")
    assert not demo.session.is_outdated
    demo.bench.edit("", lambda project: set_value(project, truck, 0.2))
    assert demo.session.is_outdated
