"""Dates, months and times of day as people type them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.times import month_of

_MONTH_NAMES = (
    "january января январь",
    "february февраля февраль",
    "march марта март",
    "april апреля апрель",
    "may мая май",
    "june июня июнь",
    "july июля июль",
    "august августа август",
    "september сентября сентябрь",
    "october октября октябрь",
    "november ноября ноябрь",
    "december декабря декабрь",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_WEEKDAY = r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b[ ,.]*"
_TIME_OF_DAY = r"[t ,]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d:?\d\d)?$"
_SPREADSHEET_EPOCH = date(1899, 12, 30)


@lru_cache(4096)  # a column repeats its dates
def readings(text: str) -> dict[str, date]:
    """The days that the text may mean, by the order of its parts: "dmy", "mdy", or "" if it is plain."""
    plain = _bare(text)
    if re.fullmatch(r"[3-6]\d{4}(\.\d+)?", plain):  # a spreadsheet's date that lost its format
        return {"": _SPREADSHEET_EPOCH + timedelta(int(float(plain)))}
    parts = _parts(re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", plain))
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if len(first) == 4 and first.isdecimal():
        orders = {"": (first, second, third)}
    elif first in _MONTHS:
        orders = {"": (third, first, second)}
    elif second in _MONTHS:
        orders = {"": (third, second, first)}
    else:
        orders = {"dmy": (third, second, first), "mdy": (third, first, second)}
        if "." in plain:  # no country that writes dots puts the month first
            del orders["mdy"]
    return {order: day for order, ymd in orders.items() if (day := _day(*ymd))}


def date_order(texts: Iterable[str]) -> str | None:
    """The order that these dates prove, if they agree on one."""
    proved = {
        order for text in texts if "." not in text and len(days := readings(text)) == 1 for order in days
    }
    proved.discard("")
    return proved.pop() if len(proved) == 1 else None


def date_of(text: str, order: str | None = None) -> date:
    days = readings(text)
    if len(set(days.values())) == 1:
        return next(iter(days.values()))
    if not days:
        raise InputError(_("“{value}” is not a date. Write it like 2027-03-31.").format(value=text[:60]))
    if order is None:
        message = _("“{value}” may have the day or the month first. Write it as {one} or as {other}.")
        raise InputError(message.format(value=text, one=days["dmy"], other=days["mdy"]))
    return days[order]


def month_in(text: str, order: str | None = None) -> str:
    """A month such as 2027-03, 03.2027 or Mar-27, or the month of a date."""
    if readings(text):
        return month_of(date_of(text, order))
    parts = _parts(re.sub(r"^(\d{4})(\d\d)$", r"\1-\2", _bare(text)))
    if len(parts) == 2:
        for year, month in (parts, parts[::-1]):
            # 27 янв is how a spreadsheet shows a day, and янв.27 how it shows a month.
            if (len(year) == 4 or month == parts[0] in _MONTHS) and (day := _day(year, month, "1")):
                return month_of(day)
    raise InputError(_("“{value}” is not a month. Write it like 2027-03.").format(value=text[:60]))


def clock_of(text: str) -> str:
    """A time such as 6, 6.30, 0630, 06:30:00 or 6:30 PM as HH:MM. Any other text comes back as it is."""
    match = re.fullmatch(
        r"(\d\d?)(?:[:.,h -]?(\d\d)(?::00(?:\.0+)?)?)? ?(?:([ap])\.?m\.?|ч\.?|h)?", text.lower()
    )
    if not match or (match[3] and int(match[1]) > 12):
        return text
    hour = int(match[1]) % 12 + 12 * (match[3] == "p") if match[3] else int(match[1])
    return f"{hour:02}:{match[2] or '00'}"


def _bare(text: str) -> str:
    plain = re.sub(_TIME_OF_DAY, "", " ".join(text.lower().lstrip("'").split()))
    return re.sub(rf"{_WEEKDAY}|(?<=\d)(st|nd|rd|th)\b| ?(года|г)\.?$", "", plain)


def _parts(plain: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d]+", plain)


def _day(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError, OverflowError):
        found = date(int(year) + 2000 * (len(year) == 2), _MONTHS.get(month) or int(month), int(day))
        return found if 1900 < found.year < 2200 else None
    return None
