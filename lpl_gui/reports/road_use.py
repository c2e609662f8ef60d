"""Road use as a report, and as lines on the map."""

from collections.abc import Sequence

import numpy as np

from lpl_gui.charts.scene import NO_COLOUR, Mark, Scene, Trace
from lpl_gui.i18n import _
from lpl_gui.model.road_use import RoadUse, UsedStretch
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.settings import DEFAULT_CLASSES
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.bands import bands_of
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.plan_assumptions import plan_assumptions
from lpl_gui.reports.summary import Report, figure, titled

_LIGHT_TO_HEAVY = (5, 0, 4, 1)  # places in the palette
_MOST_MARKS = 10


def road_use_report(use: RoadUse, _joins: tuple[SiteJoin, ...] = ()) -> Report:
    """The rows of its first sheet are the stretches, in order."""
    plan, stretches, currency = use.plan, use.stretches, use.project.settings.currency
    figures = [
        figure(_("Delivered"), plan.delivered_m3, _("m³")),
        figure(_("Total cost"), plan.total_cost, currency),
        figure(_("Roads in use"), sum(one.km for one in stretches), _("km"), 1),
        figure(_("Loads on the busiest stretch"), max((one.loads for one in stretches), default=0)),
    ]
    losses = [one.replanned for one in stretches if one.replanned]
    if losses:
        figures.append(figure(_("Largest volume cut off"), losses[0].cut_off_m3, _("m³")))
    if costs := [loss.extra_cost for loss in losses if not loss.cut_off_m3]:
        figures.append(figure(_("Dearest loss with none cut off"), max(costs), currency))
    method = _(
        "“If shut” is exact: the plan was made again without the stretch. Stretches tried so: {count} of "
        "{total}. “Detour” is a first look, with the same hauls driving round. Another stretch may be worse."
    )
    notes = [method.format(count=len(losses), total=len(stretches))] if stretches else []
    if any(loss.cut_off_m3 for loss in losses):
        note = _(
            "“Cut off” is what the mills no longer get, for lack of a road or of truck hours. It is not "
            "hauled, so the cost can fall."
        )
        notes.append(note)
    if untried := sum(one.detour is None for one in stretches):
        note = _("The network is large, so no detour was tried for the quietest stretches: {count}.")
        notes.append(note.format(count=untried))
    assumptions = [
        _("Traffic is that of loaded trucks, in both directions together. Loads are not whole numbers."),
        _("A stretch is shut for the whole plan, from junction to junction, with any site that lies on it."),
        *plan_assumptions(plan),
    ]
    title = titled(_("Road use"), use.project)
    return Report(title, figures, [_stretches_sheet(stretches, currency)], [*notes, *plan.notes], assumptions)


def road_use_scene(use: RoadUse) -> Scene:
    """The key of a trace is its row. The worst losses are marked with their numbers."""
    if not use.stretches:
        return Scene()
    volume_m3 = np.array([one.volume_m3 for one in use.stretches])
    titles, band = bands_of(volume_m3, len(_LIGHT_TO_HEAVY))
    colour, width = _LIGHT_TO_HEAVY[-len(titles) :], volume_m3 / volume_m3.max() * 0.8
    traces = tuple(
        Trace(row, one.lonlat, colour[band[row]], width=float(width[row]), arrow=False)
        for row, one in enumerate(use.stretches)
    )
    key = [(own, _("{range} m³").format(range=title)) for own, title in zip(colour, titles, strict=False)]
    marks = tuple(
        Mark(*one.middle, _("No. {number}").format(number=number))
        for number, one in enumerate(use.stretches[:_MOST_MARKS], 1)
        if one.replanned and any(one.replanned)
    )
    if marks:
        key.append((NO_COLOUR, _("Rings: the worst to lose")))
    return Scene(traces=traces, key=tuple(key), marks=marks)


def loss_text(stretch: UsedStretch, currency: str) -> str:
    if loss := stretch.replanned:
        text = _(
            "Planned again without it: the cost changes by {cost} {currency}, and {volume} m³ is cut off."
        )
    elif (loss := stretch.detour) and _detour_cost(stretch) is None:
        text = _("Not planned again. The {volume} m³ on it has no way round by road.")
    elif loss:
        text = _(
            "Not planned again. Driving round it adds {cost} {currency}, and {volume} m³ has no way round."
        )
    else:
        return ""
    return text.format(cost=shown(loss.extra_cost, 0), currency=currency, volume=shown(loss.cut_off_m3, 0))


def hauls_sheet(stretch: UsedStretch) -> Sheet:
    origins, destinations, volumes_m3, loads = zip(*stretch.hauls, strict=True)
    columns = (
        Column("from", _("From"), origins),
        Column("to", _("To"), destinations),
        Column("volume_m3", _("Volume, m³"), volumes_m3, 0, summed=True),
        Column("loads", _("Loaded trucks"), loads, 0, summed=True),
    )
    return Sheet("hauls", _("Hauls"), columns)


def _stretches_sheet(stretches: Sequence[UsedStretch], currency: str) -> Sheet:
    classes = [", ".join(_(c) if c in DEFAULT_CLASSES else c for c in one.road_classes) for one in stretches]
    shut, detours = [one.replanned for one in stretches], [one.detour for one in stretches]
    cut_off_m3 = [loss.cut_off_m3 if loss else None for loss in shut]
    no_detour_m3 = [loss.cut_off_m3 if loss else None for loss in detours]
    change_title = _("If shut: cost change, {currency}").format(currency=currency)
    detour_title = _("Detour adds, {currency}").format(currency=currency)
    columns = (
        Column("stretch", _("No."), range(1, len(stretches) + 1), 0),
        Column("near", _("Near"), [one.near for one in stretches]),
        Column("km", _("Length, km"), [one.km for one in stretches], 2, summed=True),
        Column("volume_m3", _("Volume, m³"), [one.volume_m3 for one in stretches], 0),
        Column("loads", _("Loaded trucks"), [one.loads for one in stretches], 0),
        Column("shut_cut_off_m3", _("If shut: cut off, m³"), cut_off_m3, 0),
        Column("shut_extra_cost", change_title, [loss.extra_cost if loss else None for loss in shut], 0),
        Column("no_detour_m3", _("No detour, m³"), no_detour_m3, 0),
        Column("detour_extra_cost", detour_title, [*map(_detour_cost, stretches)], 0),
        Column("class", _("Road class"), classes, codes=[", ".join(one.road_classes) for one in stretches]),
    )
    return Sheet("road_use", _("Road use"), columns)


def _detour_cost(stretch: UsedStretch) -> float | None:
    """Where no haul has a way round there is no number."""
    loss = stretch.detour
    return loss.extra_cost if loss and loss.cut_off_m3 < stretch.volume_m3 - 0.001 else None
