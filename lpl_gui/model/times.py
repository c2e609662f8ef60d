"""Months, times of day and yearly closures, as the texts that users write."""

import calendar
import re
from datetime import date
from typing import Annotated

from pydantic import AfterValidator

from lpl_gui.i18n import _

_LEAP_YEAR = 2000


def month_of(day: date) -> str:
    return f"{day.year:04}-{day.month:02}"


def first_day(month: str) -> date:
    if match := re.fullmatch(r"([12]\d{3})-(0?[1-9]|1[0-2])", month):
        return date(int(match[1]), int(match[2]), 1)
    raise ValueError(_("“{value}” is not a month. Write it like 2027-03.").format(value=month))


def last_day(month: str) -> date:
    first = first_day(month)
    return first.replace(day=calendar.monthrange(first.year, first.month)[1])


def minute_of(clock: str) -> int:
    """Minutes since midnight."""
    match = re.fullmatch(r"(\d{1,2}):([0-5]\d)", clock)
    if match and (minute := 60 * int(match[1]) + int(match[2])) <= 24 * 60:
        return minute
    raise ValueError(_("“{value}” is not a time of day. Write it like 06:30.").format(value=clock))


def is_within(season: str, day: date) -> bool:
    """Whether a yearly span such as `11-15..03-31` holds the day. Both its ends count."""
    start, end = _ends_of(season)
    today = day.month, day.day
    return start <= today <= end if start <= end else today >= start or today <= end


def _ends_of(season: str) -> tuple[tuple[int, int], tuple[int, int]]:
    match = re.fullmatch(r"(\d\d?)-(\d\d?) *\.\. *(\d\d?)-(\d\d?)", season)
    numbers = [int(part) for part in match.groups()] if match else [0] * 4
    try:
        start, end = date(_LEAP_YEAR, *numbers[:2]), date(_LEAP_YEAR, *numbers[2:])
    except ValueError:
        message = _("“{value}” is not a span of days. Write month-day..month-day, like 04-15..05-15.")
        raise ValueError(message.format(value=season)) from None
    return (start.month, start.day), (end.month, end.day)


def _tidy_season(season: str) -> str:
    return "..".join(f"{month:02}-{day:02}" for month, day in _ends_of(season))


Month = Annotated[str, AfterValidator(lambda month: month_of(first_day(month)))]
Clock = Annotated[str, AfterValidator(lambda clock: "{:02}:{:02}".format(*divmod(minute_of(clock), 60)))]
Season = Annotated[str, AfterValidator(_tidy_season)]
