"""`lpl` and `lpl FILE`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from lpl_gui.cli.plans import plan
from lpl_gui.cli.terminal import warn
from lpl_gui.desktop import check_qt_libraries, has_display
from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _


def open_window(
    file: Annotated[
        Path | None,
        Argument(metavar="[FILE]", help=N_("A project, a road layer or an OpenStreetMap extract.")),
    ] = None,
) -> None:
    if file and not file.exists():
        raise InputError(_("There is no file {path}. Check the name, or see lpl --help.").format(path=file))
    if has_display():
        check_qt_libraries()
        from lpl_gui.window.app import run

        raise Exit(run(file) or 0)
    if file:
        message = _(
            "There is no display on which to open {path}. See lpl --help for the commands that need none."
        )
        raise InputError(message.format(path=file))
    _plan_demo()


def _plan_demo() -> None:
    from lpl_gui.folders import state_folder
    from lpl_gui.jobs.demo import write_demos

    warn(_("There is no display for the window, so LPL plans its demo here. See lpl --help for more."))
    folder = state_folder() / "demo-plan"
    plan(write_demos(folder)[0], folder / "plan")
