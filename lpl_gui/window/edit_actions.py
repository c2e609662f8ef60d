"""Undo and redo."""

from PySide6.QtGui import QKeySequence

from lpl_gui.i18n import _
from lpl_gui.window.workbench import Workbench


def install(bench: Workbench) -> None:
    session, keys = bench.session, QKeySequence.StandardKey
    undo = bench.add_action(
        "edit", _("Undo"), session.undo, icon_name="undo", shortcut=keys.Undo, on_toolbar=True
    )
    redo = bench.add_action("edit", _("Redo"), session.redo, icon_name="redo", on_toolbar=True)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    bench.toolbar.addSeparator()

    def follow() -> None:
        for action, steps, text in (
            (undo, session.undo_steps, _("Undo: {step}")),
            (redo, session.redo_steps, _("Redo: {step}")),
        ):
            action.setEnabled(bool(steps))
            action.setToolTip(text.format(step=steps[-1].title) if steps else "")

    session.changed.connect(follow)
    follow()
