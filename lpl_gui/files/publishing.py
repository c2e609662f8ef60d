"""Putting a set of files into a folder: all of them, or none."""

import filecmp
import shutil
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from lpl_gui.errors import InputError
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _


def publish(names: Sequence[str], drafts: Path, folder: Path) -> list[Path]:
    """Copy the named drafts into the folder. A name with no draft is an earlier run's, and is removed."""
    written = [name for name in names if (drafts / name).exists()]
    # Windows may refuse a file only when it is swapped or removed, so what came before must be undone.
    with TemporaryDirectory(prefix="lpl-") as aside, ExitStack() as undo:
        with ExitStack() as swaps:  # nothing is swapped until every file is ready beside its place
            for number, name in enumerate(names):
                path, copy = folder / name, Path(aside, str(number))
                if name in written:
                    shutil.copyfile(drafts / name, swaps.enter_context(replacing(path)))
                if path.exists():
                    _keep(path, copy)
                undo.callback(_put_back, path, copy)
            for name in names:
                if name not in written:
                    _remove(folder / name)
        undo.pop_all()
    return [folder / name for name in written]


def _keep(path: Path, copy: Path) -> None:
    try:
        path.open("r+b").close()  # fails while Excel holds the file
        shutil.copy2(path, copy)
    except PermissionError:
        raise _in_use(path) from None


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError:
        raise _in_use(path) from None


def _in_use(path: Path) -> InputError:
    message = _("{path} is open in another program, or read-only. Close it there, or choose another folder.")
    return InputError(message.format(path=path))


def _put_back(path: Path, copy: Path) -> None:
    with suppress(OSError, InputError):
        if not copy.exists():
            path.unlink(missing_ok=True)
        elif not (path.exists() and filecmp.cmp(copy, path, shallow=False)):
            with replacing(path) as draft:
                shutil.copy2(copy, draft)
