"""Reading a user's file, and finding the encoding of its text."""

import codecs
import re
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.files.encodings import codec_of, likely_encoding
from lpl_gui.i18n import _

LARGEST_FILE_MB = 100

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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
    if not (name := _unicode_form(data) or (encoding and (codec_of(encoding) or encoding))):
        name = likely_encoding(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[:1_000_000]), None)
        message = _("{place}: The text was read as {encoding}. If names look wrong, save it as UTF-8.")
        notes.append(message.format(place=place, encoding=name))
    try:
        text = data.decode(name)
    except LookupError:
        message = _("There is no encoding “{name}”. Use one such as utf-8, cp1251, cp866 or cp1252.")
        raise InputError(message.format(name=name)) from None
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        message = _("{place}, line {line}: It is cut off, or is not text in {encoding}. Save it as UTF-8.")
        raise InputError(message.format(place=place, line=line, encoding=name)) from None
    return re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "")).rstrip("\x1a\0"), notes


def _unicode_form(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(min(even, odd) * 10, len(data[:4000]) / 50) and data.rstrip(b"\0").count(0) > 2:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        # Not as the final piece: a file that is cut inside a letter is still UTF-8.
        text = codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeError:
        return None
    return "utf-8" if data.isascii() or not text.isascii() else None
