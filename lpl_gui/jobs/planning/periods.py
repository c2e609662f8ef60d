"""The time of a plan: months, split at the dates when roads open or close."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.records import Supply
from lpl_gui.model.settings import Settings
from lpl_gui.model.times import first_day, last_day, month_of

MOST_MONTHS = 60


@dataclass(frozen=True)
class Period:
    """With no days it is the one period of an undated plan: all wood is cut and every road is open."""

    days: tuple[date, ...] = ()

    @property
    def month(self) -> str | None:
        return month_of(self.days[0]) if self.days else None

    @property
    def day(self) -> date | None:
        """Any of its days stands for all of them, as far as the roads go."""
        return self.days[0] if self.days else None

    def ready_m3(self, supply: Supply) -> float:
        return supply.ready_m3(self.days[-1]) if self.days else supply.volume_m3

    def working_days(self, settings: Settings) -> int:
        return sum(map(settings.work.is_working_day, self.days))


def periods_of(settings: Settings, first_month: str | None, last_month: str | None) -> list[Period]:
    if first_month is None and last_month is None:
        return [Period()]
    if first_month is None or last_month is None:
        raise InputError(_("A plan by months needs both its first and its last month, like 2027-01."))
    try:
        first, last = first_day(first_month.strip()), last_day(last_month.strip())
    except ValueError as error:
        raise InputError(str(error)) from None
    if last < first:
        message = _("The plan ends in {last}, before it starts in {first}. Swap the two months.")
        raise InputError(message.format(first=first_month, last=last_month))
    if 12 * (last.year - first.year) + last.month - first.month >= MOST_MONTHS:
        raise InputError(_("A plan may cover at most {count} months. Shorten it.").format(count=MOST_MONTHS))

    def season(day: date) -> tuple[int, list[bool]]:
        return day.month, [road_class.is_closed(day) for road_class in settings.classes.values()]

    days = (first + timedelta(offset) for offset in range((last - first).days + 1))
    return [Period(tuple(alike)) for _season, alike in groupby(days, season)]
