"""The log of the errors that LPL did not expect."""

import platform
import traceback
from datetime import datetime
from pathlib import Path

from lpl_gui import __version__
from lpl_gui.folders import state_folder
from lpl_gui.i18n import _

_MOST_BYTES = 2**20  # a longer log makes way for a new one


def log_path() -> Path:
    return state_folder() / "errors.log"


def log_error(error: BaseException) -> str:
    """Write the error down, and give a sentence that says where."""
    path = log_path()
    system = f"LPL {__version__}, Python {platform.python_version()}, {platform.platform()}"
    entry = f"{datetime.now():%Y-%m-%d %H:%M:%S} {system}\n{''.join(traceback.format_exception(error))}\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(entry)
    except OSError:
        return _("The log {path} could not be written.").format(path=path)
    return _("The details are in {path}. Send that file with a report of the fault.").format(path=path)
