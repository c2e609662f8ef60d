"""What a newcomer must be able to see after each step."""

from PySide6.QtWidgets import QApplication


def paste_supply(user, text):
    panel = user.tab("Supply")
    QApplication.clipboard().setText(text)
    user.press("Paste rows")
    return panel.grid


def test_pasted_rows_come_into_sight(demo):
    grid = paste_supply(demo, "Block 14\tpulpwood\t5\n")
    last = grid.cells.index(len(demo.project.supply) - 1, 0)
    assert grid.viewport().rect().contains(grid.visualRect(last).center())


def test_a_misspelt_assortment_is_the_first_note(demo):
    paste_supply(demo, "Block 14\tpine sawlog\t400\n")
    demo.run("Transport plan")
    assert "stay in the forest: pine sawlog." in demo.bench.stage.notes[0]
