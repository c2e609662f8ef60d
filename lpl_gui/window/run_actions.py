"""The Run button, and its key."""

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.window.workbench import Workbench


def install(bench: Workbench) -> None:
    def run() -> None:
        if not bench.session.project.roads:
            raise InputError(_("There is no map yet. Press New and choose a road file."))
        bench.tools.reset()
        bench.run_panel.run()

    action = bench.add_action("run", _("Run"), run, icon_name="play", shortcut="F5")
    bench.run_panel.button.clicked.connect(action.trigger)
    bench.run_panel.button.setToolTip("F5")
    bench.run_panel.task_chosen.connect(bench.tools.reset)
