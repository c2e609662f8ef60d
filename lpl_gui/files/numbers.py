"""Numbers and degrees as people type them."""

import re
from collections.abc import Iterable

from lpl_gui.errors import InputError
from lpl_gui.i18n import _

_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_FORMS = {
    mark: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}( \d{{3}})+|[1-9]\d{{0,2}}(\{group}\d{{3}})+|(?=\{mark}\d))"
        rf"(\{mark}\d*)?(e[+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_SPELLING = str.maketrans({"−": "-", "–": "-", "'": " ", "’": " "})
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([+-]?) ?{_PART} ?[°º˚]?(?:(?<=[°º˚ ]) ?{_PART} ?['′’]?(?:(?<=['′’ ]) ?{_PART} ?[\"″”'′]*)?)?"
)
_SIDES = {
    "lon": {"e": 1, "вд": 1, "в": 1, "w": -1, "зд": -1, "з": -1},
    "lat": {"n": 1, "сш": 1, "с": 1, "s": -1, "юш": -1, "ю": -1},
}


def tidy(text: str) -> str:
    return " ".join(text.lower().lstrip("'").translate(_SPELLING).split())


def is_ambiguous(text: str) -> bool:
    """Whether the mark may set off thousands as well as decimals, as in 1,234."""
    return bool(_AMBIGUOUS.fullmatch(tidy(text)))


def marks_of(text: str) -> list[str]:
    """The decimal marks with which the text is a number."""
    return [mark for mark, form in _FORMS.items() if form.fullmatch(tidy(text))]


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that these numbers prove, if they agree on one."""
    proved = {marks[0] for marks in map(marks_of, texts) if len(marks) == 1}
    return proved.pop() if len(proved) == 1 else None


def number_of(text: str, mark: str | None = None) -> float:
    """`mark` is the decimal mark to assume where the text itself leaves it open."""
    plain, marks = tidy(text), marks_of(text)
    if not marks:
        raise InputError(_("“{value}” is not a number. Write it like 1250.5.").format(value=text[:60]))
    if not is_ambiguous(text):
        mark = marks[0]
    elif mark is None:
        message = _("“{value}” may have thousands or decimals. Write it as {whole} or as {fraction}.")
        fraction = plain.rstrip("0").rstrip(".,") if plain.endswith("0") else plain + "0"
        raise InputError(message.format(value=text, whole=re.sub("[.,]", "", plain), fraction=fraction))
    return float(re.sub(rf"[^\de+\-{mark}]", "", plain).replace(",", "."))


def degrees_of(text: str, axis: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds, with or without the side of the world."""
    if marks_of(text) and "'" not in text[1:]:
        return number_of(text, "," if "," in text else ".")
    plain = " ".join(text.lower().replace("−", "-").split())
    letters = "".join(re.findall("[a-zа-я]", plain))
    match = _ANGLE.fullmatch(re.sub(r"[a-zа-я]\.?", "", plain).strip())
    if match and (not letters or (letters in _SIDES[axis] and not match[1])):
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups()[1:])
        if minutes < 60 and seconds < 60:
            return (-1 if match[1] == "-" else _SIDES[axis].get(letters, 1)) * (
                degrees + minutes / 60 + seconds / 3600
            )
    message = (
        _("“{value}” is not a longitude. Write it like 34.35 or 34°21' E.")
        if axis == "lon"
        else _("“{value}” is not a latitude. Write it like 61.78 or 61°47' N.")
    )
    raise InputError(message.format(value=text[:60]))
