"""A plan month by month: its wood, its truck hours and its closed roads."""

from datetime import date
from functools import partial
from itertools import groupby

from lpl_gui.i18n import _
from lpl_gui.model.plans import Plan
from lpl_gui.model.report import Chart
from lpl_gui.model.settings import Settings, title_of
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.model.times import first_day, last_day
from lpl_gui.reports.bars import upright_bars


def balance_sheet(plan: Plan) -> Sheet:
    months = plan.months

    def wood(key: str, title: str, *, summed: bool = True) -> Column:
        return Column(key, title, [getattr(month, key) for month in months], 0, summed)

    columns = [
        Column("month", _("Month"), [month.month for month in months]),
        wood("cut_m3", _("Cut, m³")),
        wood("hauled_m3", _("Hauled, m³")),
        wood("demand_m3", _("Demand, m³")),
        wood("delivered_m3", _("Delivered, m³")),
        wood("roadside_m3", _("At the roadside, m³"), summed=False),
    ]
    if not any(month.demand_m3 for month in months):  # all of it is wanted in no month in particular
        del columns[3]
    rare = [wood("yards_m3", _("In yards, m³"), summed=False), wood("expired_m3", _("Lay too long, m³"))]
    columns += [column for column in rare if any(column.cells)]
    trucks = _trucks(plan)
    for truck in trucks:
        for key, (title, hours) in _hours(plan, truck).items():
            name = _("{title}, h") if len(trucks) == 1 else _("{title}, h ({truck})")
            columns.append(
                Column(f"{key}_{truck}", name.format(title=title, truck=title_of(truck)), hours, 0, True)
            )
    return Sheet("balance", _("Balance"), tuple(columns))


def balance_charts(plan: Plan) -> list[Chart]:
    months = plan.months
    if not months:
        return []
    dates = [first_day(month.month) for month in months]
    labels = [f"{day:%m}\n{day.year}" if day == dates[0] or day.month == 1 else f"{day:%m}" for day in dates]
    moved = {_("Cut"): [m.cut_m3 for m in months], _("Hauled"): [m.hauled_m3 for m in months]}
    stock = {_("In stock at the month's end"): [m.roadside_m3 + m.yards_m3 for m in months]}
    charts: list[Chart] = [partial(upright_bars, _("Wood by month, m³"), labels, moved, lines=stock)]
    for truck in _trucks(plan):
        needed, *on_hand = _hours(plan, truck).values()
        if len(on_hand) > 1:  # hired hours come on top of the fleet's own
            in_all_h = [own + hired for own, hired in zip(on_hand[0][1], on_hand[1][1], strict=True)]
            on_hand[1] = _("With hired trucks"), in_all_h
        title = _("Truck hours by month: {truck}").format(truck=title_of(truck))
        charts.append(partial(upright_bars, title, labels, dict([needed]), lines=dict(on_hand)))
    return charts


def closures_in(settings: Settings, month: str) -> list[tuple[str, date, date]]:
    """Each road class that is closed in the month, with the first and the last day."""
    last = last_day(month)
    days = [last.replace(day=day) for day in range(1, last.day + 1)]
    spans = [
        (name, list(span))
        for name, road_class in settings.classes.items()
        for closed, span in groupby(days, road_class.is_closed)
        if closed
    ]
    return [(name, span[0], span[-1]) for name, span in spans]


def closures_line(settings: Settings, month: str) -> str:
    parts = [
        title_of(name)
        if (first.day, last) == (1, last_day(month))
        else _("{name} (days {first}–{last})").format(name=title_of(name), first=first.day, last=last.day)
        for name, first, last in closures_in(settings, month)
    ]
    if not parts:
        return _("No road is closed for the season.")
    return _("Closed roads: {classes}.").format(classes=", ".join(parts))


def _trucks(plan: Plan) -> list[str]:
    return [
        truck
        for truck in plan.project.settings.trucks
        if any(month.needed_h.get(truck) or month.available_h.get(truck) for month in plan.months)
    ]


def _hours(plan: Plan, truck: str) -> dict[str, tuple[str, list[float]]]:
    months = plan.months
    hours = {"needed_h": (_("Truck time needed"), [month.needed_h.get(truck, 0) for month in months])}
    if any(month.available_h for month in months):
        hours["available_h"] = _("Available"), [month.available_h.get(truck, 0) for month in months]
    if any(month.hired_h.get(truck) for month in months):
        hours["hired_h"] = _("Hired"), [month.hired_h.get(truck, 0) for month in months]
    return hours
