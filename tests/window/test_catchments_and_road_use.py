"""Catchments and road use, by mouse and keys."""

from lpl_gui.window.results_panel import ResultsPanel


def test_catchments_colour_the_roads_and_a_block_shows_its_route(demo):
    shown = demo.run("Catchments")
    assert {step.text for step in demo.bench.stage.scene.edge_tint.steps} <= set(
        demo.project.names_of("mill")
    )
    options, mill = demo.bench.run_panel.task.options, demo.project.names_of("mill")[1]
    assert not options["mill"].box.isEnabled()
    demo.pick(options["colouring"].box, "Delivered cost")
    demo.pick(options["mill"].box, mill)
    demo.press("Run")
    assert demo.bench.stage.scene.edge_tint.title.startswith(f"To {mill}, ")
    demo.click_cell(demo.bench.findChild(ResultsPanel).main_view, 2, "Block")
    assert demo.bench.stage.details.title == f"{shown.result.blocks[2].block} → {mill}"


def test_a_stretch_and_its_row_choose_each_other(demo):
    stretches = demo.run("Road use").result.stretches
    table = demo.bench.findChild(ResultsPanel).main_view
    longest = max(range(len(stretches)), key=lambda row: stretches[row].km)
    demo.click_map(stretches[longest].middle)
    assert table.currentIndex().row() == demo.session.row == longest
    other = int(longest == 0)
    demo.click_cell(table, other, "Near")
    assert demo.session.row == other
    assert demo.bench.stage.details.text.startswith("Planned again without it")
