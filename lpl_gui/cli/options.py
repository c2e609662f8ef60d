"""The arguments and options that several commands share. Their help is translated when it is shown."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _

ProjectFile = Annotated[Path, Argument(metavar="PROJECT", help=N_("The project's .lpl file."))]
Folder = Annotated[Path, Argument(metavar="FOLDER", help=N_("Where to write the files."))]
OutFolder = Annotated[Path, Option("--out", metavar="FOLDER", help=N_("Where to write the files."))]
Truck = Annotated[
    str | None, Option("--truck", metavar="TYPE", help=N_("The truck type, if not the project's first."))
]
OnlyTruck = Annotated[
    str | None, Option("--truck", metavar="TYPE", help=N_("Use this truck type alone, not any that fits."))
]
Day = Annotated[
    str | None,
    Option("--date", metavar="YYYY-MM-DD", help=N_("Keep off the roads that are closed that day.")),
]
Scenario = Annotated[
    str | None,
    Option("--scenario", metavar="NAME", help=N_("The scenario, if not the one that was saved as active.")),
]
FROM = Option("--from", metavar="YYYY-MM", help=N_("The first month of a plan by months."))
TO = Option("--to", metavar="YYYY-MM", help=N_("Its last month."))
BACKHAULS = Option("--backhauls", help=N_("Pair hauls into rounds, to drive less empty."))
Csv = Annotated[
    Literal["standard", "excel-ru", "excel-eu"],
    Option("--csv", help=N_("The Excel styles of CSV have semicolons and decimal commas.")),
]


def day_of(text: str, flag: str = "--date") -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        message = _("{flag}: “{value}” is not a date. Write it like 2027-03-31.")
        raise InputError(message.format(flag=flag, value=text)) from None
