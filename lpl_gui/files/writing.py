"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.i18n import _


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to, which does not exist yet. On success it takes the place of `path`."""
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.with_name(f"~{target.stem[:40]}-{secrets.token_hex(4)}{path.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _check_writable(target)
        # Libraries wrap an OSError in errors of their own, so try the folder before they do.
        draft.touch()
        draft.unlink()
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        message = _("{path} cannot be written. {cause}")
        raise InputError(message.format(path=path, cause=_cause(error, target))) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _check_writable(target: Path) -> None:
    if target.is_dir():
        raise IsADirectoryError
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError


def _cause(error: OSError, target: Path) -> str:
    if isinstance(error, IsADirectoryError):
        return _("It is a folder. Give the name of a file.")
    if isinstance(error, FileExistsError | NotADirectoryError):
        return _("A part of its path is a file, not a folder. Choose another folder.")
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return _("The disk is full. Free some space, or choose another disk.")
    if isinstance(error, PermissionError) and os.path.exists(target):  # noqa: PTH110 (Path.exists may raise)
        return _("It is open in another program, or read-only. Close it there, or choose another name.")
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return _("You may not write to that folder. Choose another one.")
    return _("The system says: {reason}. Choose another name or folder.").format(
        reason=error.strerror or error
    )
