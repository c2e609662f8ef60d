"""The `lpl` command.

A command is a function in a module of this package, listed in COMMANDS. It imports its jobs inside its
body, so that `lpl --help` stays quick. `options` and `terminal` hold what the commands share.
"""

import atexit
import difflib
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NoReturn

import typer

from lpl_gui import __version__
from lpl_gui.cli import check, plans, projects, roads, routes, scenarios, schedules, start
from lpl_gui.cli.frame import translate_frame
from lpl_gui.cli.terminal import say, warn
from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _, language, set_language
from solvers.watch import Cancelled

COMMANDS: dict[str, tuple[Callable[..., None], str]] = {
    "open": (start.open_window, N_("Open the window, as lpl and lpl FILE do.")),
    "demo": (projects.demo, N_("Write the demo projects into a folder.")),
    "templates": (projects.templates, N_("Write blank tables to fill in.")),
    "new": (projects.new, N_("Make a project from map layers and tables.")),
    "pack": (projects.pack, N_("Put a project and its layers into one archive.")),
    "unpack": (projects.unpack, N_("Unpack the archive of a project.")),
    "check": (check.check, N_("List what is wrong with the network, and where.")),
    "route": (routes.route, N_("Find the cheapest route between two sites.")),
    "table": (routes.table, N_("Find the routes between all sites.")),
    "plan": (plans.plan, N_("Plan which wood goes to which mill.")),
    "fleet": (plans.fleet, N_("Find how many trucks of each type the work needs.")),
    "compare": (scenarios.compare, N_("Plan two scenarios, and show what changes.")),
    "schedule": (schedules.schedule, N_("Give each truck its day.")),
    "catchments": (roads.catchments, N_("Find the cheapest mill from every road.")),
    "road-use": (roads.road_use, N_("Add up the traffic on each road, and find the worst to lose.")),
}

_FAULT, _BAD_INPUT, _INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    if arguments is None:
        _prepare_process()
    _prepare_streams()
    try:
        rest = _after_language(list(sys.argv[1:] if arguments is None else arguments))
        _command().main(_with_command(rest), "lpl")
    except InputError as error:
        warn(str(error))
        sys.exit(_BAD_INPUT)
    except OSError as error:
        message = _("{path}: The system says: {reason}. Check the name, and that you may use it.")
        warn(message.format(path=error.filename or "lpl", reason=error.strerror or error))
        sys.exit(_BAD_INPUT)
    except (Cancelled, KeyboardInterrupt):
        warn(_("Cancelled."))
        sys.exit(_INTERRUPTED)
    except Exception as error:
        from lpl_gui.error_log import log_error

        warn(f"{_('LPL met an error that it did not expect.')} {log_error(error)}")
        sys.exit(_FAULT)
    sys.exit(0)


def _prepare_process() -> None:
    # LPL shares its work between the cores itself, and idle BLAS threads spin on them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The imports make objects that live to the end, and each search for garbage walks them all.
    gc.set_threshold(50_000, 30)
    atexit.register(gc.freeze)


def _prepare_streams() -> None:
    """A name that the stream's encoding lacks is escaped. A pipe gets UTF-8 unless another is asked for."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keep = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors="backslashreplace")


def _after_language(arguments: list[str]) -> list[str]:
    """Take `--language` out, wherever it stands. It comes before Typer, since the help is in it too."""
    for place, argument in enumerate(arguments):
        flag, joined, code = argument.partition("=")
        if flag == "--language":
            set_language(code if joined else "".join(arguments[place + 1 : place + 2]))
            return arguments[:place] + arguments[place + (1 if joined else 2) :]
    return arguments


def _with_command(arguments: list[str]) -> list[str]:
    """`lpl` and `lpl FILE` stand for `lpl open`."""
    if not arguments:
        return ["open"]
    first = arguments[0]
    if first in COMMANDS or first.startswith("-"):
        return arguments
    if not first.isalpha() or os.path.isfile(first):  # noqa: PTH113 (Path.is_file may raise)
        return ["open", *arguments]
    cause = _("There is no command or file “{name}”.").format(name=first)
    close = difflib.get_close_matches(first.lower(), COMMANDS, n=1)
    remedy = _("Did you mean “{name}”?").format(name=close[0]) if close else _("See lpl --help.")
    raise InputError(f"{cause} {remedy}")


def _show_version(asked: bool) -> None:
    if asked:
        say(f"LPL {__version__}")
        raise typer.Exit


def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help=N_("Show the version."))
    ] = False,
    language: Annotated[
        str | None, typer.Option("--language", metavar="en|ru", help=N_("The language, for this run only."))
    ] = None,
) -> None:
    """Declares the options that come before a command."""


def _command() -> Any:
    app = typer.Typer(
        add_completion=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]}
    )
    about = _(
        "LPL plans timber haulage by road and rail. With no command, or with a file, it opens its window."
    )
    app.callback(help=about)(_common)
    for name, (function, summary) in COMMANDS.items():
        app.command(name, help=_(summary))(function)
    group: Any = typer.main.get_command(app)
    for command in (group, *group.commands.values()):
        if language() != "en":
            translate_frame(command)
        for parameter in command.params:
            parameter.help = parameter.help and _(parameter.help)
    return group
