"""Catchments as a report, and as the colours of the roads."""

from colorsys import hsv_to_rgb

import numpy as np

from lpl_gui.charts.scene import COLOURS, NO_COLOUR, EdgeTint, Scene, TintStep
from lpl_gui.i18n import _
from lpl_gui.model.catchments import SAME_COST_PER_M3, BlockCatchment, Catchments
from lpl_gui.model.routes import Route, SiteJoin
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.bands import bands_of
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.summary import (
    Figure,
    Report,
    assumptions_of,
    closures_text,
    figure,
    per_m3,
    titled,
    via_text,
)
from solvers.arrays import Ints

_COST_COLOURS = ("#2c5fb3", "#3fa7d6", "#3cb878", "#e3c414", "#f08a24", "#d62f2f", "#8e1b6b")
_SAVING_COLOURS = ("#e3c414", "#f08a24", "#d62f2f", "#8e1b6b")
_BY_ROAD, _RAIL_ONLY = "#3fa7d6", "#1c9c5a"
_GOLDEN_TURN = 0.382


def catchments_report(found: Catchments, _joins: tuple[SiteJoin, ...] = ()) -> Report:
    km, lost = found.length_m / 1000, found.is_road & ~found.reached
    figures = [
        figure(_("Roads that lead to a mill"), float(km[found.reached].sum()), _("km"), 1),
        figure(_("Roads with no route, left plain"), float(km[lost].sum()), _("km"), 1),
        figure(_("Roads where rail beats road"), float(km[found.rail_saving_per_m3 > 0].sum()), _("km"), 1),
        figure(_("Blocks with no route"), sum(block.route is None for block in found.blocks)),
        Figure(_("Truck type"), title_of(found.truck)),
    ]
    if len(found.mills) == 1:
        figures.append(Figure(_("Mill"), found.mills[0]))
    if found.assortment:
        figures.append(Figure(_("Assortment"), found.assortment))
    assumptions = [
        _("A road is coloured from one junction to the next, by the haul from its middle."),
        _("Costs are haulage alone, without chipping. Volumes, stations and the fleet set no limit."),
        *assumptions_of(found.project, [found.truck]),
        closures_text(found.day),
    ]
    sheets = [_blocks_sheet(found), _mills_sheet(found)]
    return Report(titled(_("Catchments"), found.project), figures, sheets, list(found.notes), assumptions)


def catchments_scene(found: Catchments) -> Scene:
    colouring = {"mill": _by_mill, "cost": _by_cost, "rail": _by_rail}[found.colouring]
    title, steps, step = colouring(found)
    step = np.where(found.reached, step, -1)
    used = np.flatnonzero(np.bincount(step[found.reached], minlength=len(steps)))
    step = np.where(found.reached, np.searchsorted(used, step), -1)
    tint = EdgeTint(title, tuple(steps[at] for at in used), step)
    lost = int((found.is_road & ~found.reached).sum())
    remark = _("Plain roads, with no route: {count}").format(count=shown(lost))
    return Scene(edge_tint=tint, key=((NO_COLOUR, remark),) if lost else ())


def _ramp(titles: list[str], colours: tuple[str, ...]) -> list[TintStep]:
    places = np.linspace(0, len(colours) - 1, len(titles)).round().astype(int)
    return [TintStep(colours[at], title) for at, title in zip(places, titles, strict=True)]


def _by_mill(found: Catchments) -> tuple[str, list[TintStep], Ints]:
    """A mill has the colour that it has in a plan, as long as the palette lasts."""
    places = map(found.project.names_of("mill").index, found.mills)
    colours = [at if at < COLOURS else _further_colour(at) for at in places]
    return _("Cheapest mill"), list(map(TintStep, colours, found.mills)), found.mill


def _further_colour(place: int) -> str:
    return "#" + bytes(round(255 * part) for part in hsv_to_rgb(place * _GOLDEN_TURN % 1, 0.8, 0.8)).hex()


def _by_cost(found: Catchments) -> tuple[str, list[TintStep], Ints]:
    titles, band = bands_of(found.cost_per_m3, len(_COST_COLOURS))
    title = _("To {mill}, {unit}") if len(found.mills) == 1 else _("To the cheapest mill, {unit}")
    unit = per_m3(found.project.settings.currency)
    return title.format(mill=found.mills[0], unit=unit), _ramp(titles, _COST_COLOURS), band


def _by_rail(found: Catchments) -> tuple[str, list[TintStep], Ints]:
    saving = found.rail_saving_per_m3
    titles, band = bands_of(np.where(saving > 0, saving, np.nan), len(_SAVING_COLOURS))
    steps = [
        TintStep(_BY_ROAD, _("nothing: road is best")),
        *_ramp(titles, _SAVING_COLOURS),
        TintStep(_RAIL_ONLY, _("no way but by rail")),
    ]
    step = np.select([saving == 0, np.isinf(saving)], [0, len(steps) - 1], band + 1)
    return _("Rail saves, {unit}").format(unit=per_m3(found.project.settings.currency)), steps, step


def _saving(block: BlockCatchment) -> float | None:
    if block.route is None or block.road_only_per_m3 is None:
        return None
    saving = block.road_only_per_m3 - (block.route.cost_per_m3 or 0)
    return saving if saving >= SAME_COST_PER_M3 else 0.0


def _blocks_sheet(found: Catchments) -> Sheet:
    blocks, unit = found.blocks, per_m3(found.project.settings.currency)
    routes = [block.route or Route(block.block, "", True, ()) for block in blocks]
    road_only = [block.road_only_per_m3 for block in blocks]
    mills = [route.destination or None for route in routes]
    columns = (
        Column("block", _("Block"), [block.block for block in blocks]),
        Column("mill", _("Mill"), [mill or _("no route") for mill in mills], codes=mills),
        Column("cost_per_m3", _("Cost, {unit}").format(unit=unit), [one.cost_per_m3 for one in routes], 2),
        Column("km", _("Distance, km"), [route.km for route in routes], 1),
        Column("road_only_per_m3", _("By road alone, {unit}").format(unit=unit), road_only, 2),
        Column("rail_saving_per_m3", _("Rail saves, {unit}").format(unit=unit), [*map(_saving, blocks)], 2),
        Column("via", _("Via"), [via_text(route.via) for route in routes]),
    )
    return Sheet("blocks", _("Blocks"), columns)


def _mills_sheet(found: Catchments) -> Sheet:
    mill, km = found.mill[found.reached], found.length_m[found.reached] / 1000
    by_rail = found.rail_saving_per_m3[found.reached] > 0
    all_km, rail_km = (np.bincount(mill, own, len(found.mills)).tolist() for own in (km, km * by_rail))
    ends = [block.route.destination for block in found.blocks if block.route]
    columns = (
        Column("mill", _("Mill"), found.mills),
        Column("blocks", _("Blocks"), [ends.count(name) for name in found.mills], 0, summed=True),
        Column("road_km", _("Roads, km"), all_km, 1, summed=True),
        Column("rail_wins_km", _("Where rail beats road, km"), rail_km, 1, summed=True),
    )
    return Sheet("mills", _("Mills"), columns)
