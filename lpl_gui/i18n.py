"""Every text that a user reads passes through here. docs/languages.md says how to translate one."""

import json
import locale
import os
import re
import string
import subprocess
import sys
from contextlib import suppress
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any

from lpl_gui.errors import InputError
from lpl_gui.preferences import preference

LANGUAGES = {"en": "English", "ru": "Русский"}
CATALOGUES = Path(__file__).parent / "locale"

_COORDINATES = {"lat", "lon"}  # they keep their point, so that a pair can be pasted into a map
_STRINGS = r'((?:".*"\s*)+)'
_ENTRY = re.compile(rf"^msgid {_STRINGS}msgstr {_STRINGS}", re.MULTILINE)

_language = ""


def _(text: str) -> str:
    translation = catalogue(language()).get(text)
    if not translation:
        return text
    return _Template(translation) if "{" in translation else translation


def N_(text: str) -> str:
    """Mark a text that is translated later, when it is shown."""
    return text


def language() -> str:
    """The code of the language in which texts are given now."""
    global _language
    _language = _language or usual_language()
    return _language


def set_language(code: str) -> None:
    """For this run only."""
    global _language
    if _code_of(code) not in LANGUAGES:
        message = _("There is no language “{name}”. Use one of: {names}.")
        raise InputError(message.format(name=code, names=", ".join(LANGUAGES)))
    _language = _code_of(code)


def usual_language() -> str:
    """LPL_LANGUAGE comes first, then the saved preference, and then the system's language."""
    wishes = map(_code_of, (os.environ.get("LPL_LANGUAGE", ""), preference("language", "")))
    return next((code for code in wishes if code in LANGUAGES), "") or system_language()


def system_language() -> str:
    return next((code for code in map(_code_of, _system_locales()) if code in LANGUAGES), "en")


def translations_of(text: str) -> tuple[str, ...]:
    """A text in every language, for reading back what LPL wrote in another."""
    return tuple(catalogue(code).get(text) or text for code in LANGUAGES)


def local_number(text: str) -> str:
    """A number that Python has formatted, with the separators of the language."""
    # Translators: write this number as your language does. Only its two separators are used.
    sample = _("1,234.5")
    return text.translate({ord(","): sample[1], ord("."): sample[-2]})


def length_text(metres: float) -> str:
    """As exact as is of use at that length."""
    if round(metres) >= 1000:
        return _("{km} km").format(km=local_number(f"{metres / 1000:,.1f}"))
    decimals = 0 if metres >= 20 else 1 if metres >= 1 else 2
    return _("{metres} m").format(metres=local_number(f"{metres:.{decimals}f}"))


def local_date(day: date) -> str:
    if isinstance(day, datetime):
        return f"{local_date(day.date())} {day:%H:%M}"
    return (
        date_pattern().replace("yyyy", f"{day.year:04}").replace("MM", f"{day:%m}").replace("dd", f"{day:%d}")
    )


def date_pattern() -> str:
    """As Qt writes it, and Excel in lower case."""
    # Translators: keep these letters, and give them your language's order and separators.
    return _("yyyy-MM-dd")


@cache
def catalogue(code: str) -> dict[str, str]:
    """The .po file is read as it is. That takes milliseconds, and no compiled copy can go stale."""
    if code == "en":
        return {}
    text = (CATALOGUES / f"{code}.po").read_text(encoding="utf-8")
    strings = ",".join(re.sub(r'"\s*\n"', "", each) for entry in _ENTRY.findall(text) for each in entry)
    texts = json.loads(f"[{strings}]")
    return {source: target for source, target in zip(texts[::2], texts[1::2], strict=True) if source}


class _Template(str):
    """A translation that writes the numbers and dates in its slots as its language does."""

    def format(self, *args: object, **slots: object) -> str:
        parts = []
        for literal, name, spec, _conversion in string.Formatter().parse(self):
            parts += [literal, _filled(name, slots[name], spec or "") if name else ""]
        return "".join(parts)


def _filled(name: str, value: Any, spec: str) -> str:
    if isinstance(value, date):
        return format(value, spec) if spec else local_date(value)
    is_number = isinstance(value, float) or (spec and not isinstance(value, str))
    text = format(value, spec)
    return local_number(text) if is_number and name not in _COORDINATES else text


def _code_of(name: str) -> str:
    """`ru` of `ru_RU.UTF-8` or `ru-RU`."""
    return re.split(r"[-_.@]", name.strip())[0].lower()


def _system_locales() -> list[str]:
    """The user's languages, the most wanted first."""
    if sys.platform == "win32":
        import ctypes

        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    if sys.platform == "darwin":
        with suppress(OSError, subprocess.SubprocessError):
            command = ["defaults", "read", "-g", "AppleLanguages"]
            listed = subprocess.run(command, capture_output=True, text=True, timeout=2, check=True).stdout
            return re.findall(r"[\w-]+", listed)
    names = (os.environ.get(key) for key in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    return next(filter(None, names), "").split(":")
