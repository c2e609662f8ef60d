"""Reading a user's file as bytes or as text."""

import re
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.files.encodings import asked_codec, code_page_of, unicode_form
from lpl_gui.i18n import _

LARGEST_FILE_MB = 100


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE_MB * 2**20 + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError(_("{path}: There is no such file. Check its name.").format(path=path)) from None
    except OSError as error:
        if path.is_dir():
            raise InputError(_("{path} is a folder. Choose a file.").format(path=path)) from None
        message = _("{path} cannot be read ({reason}). Close it in other programs, and try again.")
        raise InputError(message.format(path=path, reason=error.strerror)) from None
    if len(data) > LARGEST_FILE_MB * 2**20:
        message = _("{path} is over {limit} MB, too large for a table or a project. Choose another file.")
        raise InputError(message.format(path=path, limit=LARGEST_FILE_MB))
    if not data.strip():
        raise InputError(_("{path} is empty. Save or copy it again.").format(path=path))
    return data


def read_text(path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    return decoded(read_bytes(path), str(path), encoding)


def decoded(data: bytes, place: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding is a guess. `encoding` counts only for what is not Unicode."""
    notes = []
    if not (name := unicode_form(data) or (encoding and _codec(encoding, place))):
        name = code_page_of(data)
        message = _("{place}: The text was read as {encoding}. If names look wrong, save it as UTF-8.")
        notes.append(message.format(place=place, encoding=name))
    try:
        text = data.decode(name)
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        message = _("{place}, line {line}: It is cut off, or is not text in {encoding}. Save it as UTF-8.")
        raise InputError(message.format(place=place, line=line, encoding=name)) from None
    return re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "")).rstrip("\x1a\0"), notes


def _codec(label: str, place: str) -> str:
    # A table may be UTF-16, which a layer's fields never are.
    return label if re.fullmatch(r"(?i)utf-?(16|32)(-?[lb]e)?", label) else asked_codec(label, place)
