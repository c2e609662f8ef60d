"""Finding a table's header, and what each of its columns holds."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import zip_longest
from typing import Any, NamedTuple

from lpl_gui.errors import InputError
from lpl_gui.files import dates, numbers, table_words
from lpl_gui.files.cells import form_of, text_of
from lpl_gui.files.tables import Grid, Row
from lpl_gui.i18n import _, translations_of
from lpl_gui.model.base import Value, folded
from lpl_gui.model.project import TABLE_TITLES, TableName
from lpl_gui.model.records import Demand, Shift, Site, Supply

MODELS: dict[TableName, type[Value]] = {"sites": Site, "supply": Supply, "demand": Demand, "fleet": Shift}
_AMOUNTS = {"volume_m3", "energy_mwh"}
_HEADER_WITHIN_ROWS = 50
_SHEET_NAMES: dict[TableName, tuple[str, ...]] = {
    "sites": ("объекты", "пункты", "точки"),
    "supply": ("заготовка", "запасы", "предложение"),
    "demand": ("спрос", "потребность"),
    "fleet": ("парк", "автопарк", "машины"),
}


class Column(NamedTuple):
    position: int
    header: str
    key: str
    scale: float = 1
    # Where there is a column of volumes for each assortment or month: that field and its value.
    stands_for: tuple[str, str] | None = None

    def cell(self, row: Row) -> Any:
        return row.cells[self.position] if self.position < len(row.cells) else None


@dataclass
class Layout:
    grid: Grid
    header: Row
    body: list[Row]
    columns: list[Column] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def keys(self) -> set[str]:
        return {c.key for c in self.columns} | {c.stands_for[0] for c in self.columns if c.stands_for}

    def unused(self) -> dict[int, str]:
        """The columns that hold something and are not read, with their headers."""
        filled = {index for row in self.body for index, cell in enumerate(row.cells) if text_of(cell)}
        filled -= {column.position for column in self.columns}
        headers = dict(enumerate(self.header.cells))
        return {index: text_of(headers.get(index)) for index in sorted(filled)}


def fields_of(table: TableName) -> list[str]:
    """The fields that a cell can hold, in the order of the window's columns."""
    return [key for key in MODELS[table].model_fields if form_of(MODELS[table], key) != "other"]


@lru_cache(4096)
def words_of(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z3])", " ", text)
    return " ".join(re.findall(r"[^\W_]+", folded(unicodedata.normalize("NFKC", text))))


def find_layout(grids: Sequence[Grid], table: TableName, optional: set[str], pasted: bool = False) -> Layout:
    """The grid and the header row that make this table. `optional` fields may lack a column."""

    def merit(layout: Layout) -> tuple[bool, bool, int]:
        whole = not _missing(layout, table, optional)
        titles = map(words_of, translations_of(TABLE_TITLES[table]))
        named = words_of(layout.grid.sheet) in (table, *titles, *_SHEET_NAMES[table])
        return whole, whole and named, sum(not column.stands_for for column in layout.columns)

    layouts = [_layout(g, top, table) for g in grids for top in range(min(len(g.rows), _HEADER_WITHIN_ROWS))]
    if not layouts:
        place = grids[0].place if grids else _(TABLE_TITLES[table])
        raise InputError(_("{place} has no rows. Fill in the table first.").format(place=place))
    best = max(layouts, key=merit)
    if pasted and not merit(best)[0] and not (len(best.columns) > 1 and best.header is best.grid.rows[0]):
        best = _headless(grids[0], table)
    elif missing := _missing(best, table, optional):
        message = _("{place}: There is no column “{name}”. The header has: {found}. It needs: {needed}.")
        found = ", ".join(filter(None, map(text_of, best.header.cells)))[:150]
        needed = ", ".join(_missing(Layout(best.grid, best.header, []), table, optional))
        raise InputError(
            message.format(place=best.grid.at(best.header), name=missing[0], found=found, needed=needed)
        )
    if best.grid.fault:
        raise InputError(best.grid.fault)
    if best.faults:
        raise InputError(f"{best.grid.at(best.header)}: {best.faults[0]}")
    if "volume_m3" in best.keys and "energy_mwh" not in best.keys:
        _check_unit_column(best)
    others = {each.grid.sheet: 1 for each in layouts if each.grid.sheet != best.grid.sheet and merit(each)[0]}
    if others and not merit(best)[1]:
        message = _("Only this sheet was read. For another ({names}), put # and its name after the file's.")
        best.notes.append(message.format(names=", ".join(others)))
    for row in best.grid.rows:
        title = " ".join(filter(None, map(text_of, row.cells)))
        if row.number < best.header.number and not title.lower().startswith("sep="):
            best.notes.append(_("Left out above the header: “{text}”.").format(text=title[:80]))
            if _scale(words_of(title)) != 1 and all(column.scale == 1 for column in best.columns):
                best.notes.append(_("Only a unit in a column's own header counts. Check the amounts."))
    return best


def _missing(layout: Layout, table: TableName, optional: set[str]) -> list[str]:
    keys = layout.keys | optional
    if {"x", "y"} <= keys:
        keys |= {"lon", "lat"}
    if "energy_mwh" in keys and table == "demand":
        keys.add("volume_m3")
    fields = MODELS[table].model_fields
    return [
        key for key, info in fields.items() if (info.is_required() or key == "volume_m3") and key not in keys
    ]


def _headless(grid: Grid, table: TableName) -> Layout:
    keys = fields_of(table)
    columns = [
        Column(at, _(MODELS[table].model_fields[key].title or key), key) for at, key in enumerate(keys)
    ]
    if table == "demand" and any(len(row.cells) == 4 and _month(row.cells[3]) for row in grid.rows):
        columns = [*columns[:3], Column(3, _("Month"), "month")]
    return Layout(grid, Row(0, [column.header for column in columns]), grid.rows, columns)


@cache
def _spellings(table: TableName) -> dict[str, tuple[str, int]]:
    """Each known header's field, and its rank among that field's spellings."""
    spellings: dict[str, tuple[str, int]] = {}
    known = [(key, MODELS[table].model_fields[key].title or key) for key in fields_of(table)]
    for key, title in known + [("x", "x"), ("y", "y")] * (table == "sites"):
        for rank, word in enumerate((key, *translations_of(title), *table_words.HEADERS.get(key, ()))):
            spellings.setdefault(words_of(word), (key, rank))
    return spellings


def _name_and_unit(header: str) -> tuple[str, str]:
    name, *rest = re.split(r"[,(\[]", header, maxsplit=1)
    words, unit = words_of(name), words_of("".join(rest))
    if match := table_words.UNIT.search(words):
        return words[: match.start()].strip(), f"{words[match.start() :]} {unit}".strip()
    return words, unit


def _layout(grid: Grid, top: int, table: TableName) -> Layout:
    model = MODELS[table]
    layout = Layout(grid, grid.rows[top], grid.rows[top + 1 :])
    _join_units(layout)
    spellings = _spellings(table)
    found: dict[str, list[tuple[int, int, str, str]]] = {}
    for index, header in enumerate(map(text_of, layout.header.cells)):
        name, unit = (words_of(header), "") if words_of(header) in spellings else _name_and_unit(header)
        if name in spellings and not table_words.TOTAL.fullmatch(unit):
            key, rank = spellings[name]
            key = "energy_mwh" if key == "volume_m3" and _is_energy(unit, table) else key
            found.setdefault(key, []).append((rank, index, header, unit))
    for key in ("x", "y") if {"lon", "lat"} <= found.keys() else ():
        found.pop(key, None)
    for key, rivals in found.items():
        (rank, index, header, unit), *others = sorted(rivals)
        if others and (others[0][0] == rank or key in _AMOUNTS):
            message = _("The columns “{one}” and “{other}” stand for the same thing. Keep one of them.")
            layout.faults.append(message.format(one=header, other=others[0][2]))
        is_number = key in model.model_fields and form_of(model, key) == "number"
        layout.columns.append(
            Column(index, header, key, _unit_scale(layout, header, key, unit) if is_number else 1)
        )
    if found and "volume_m3" in model.model_fields and not _AMOUNTS & found.keys():
        _spread(layout, table)
    return layout


def _join_units(layout: Layout) -> None:
    """Make a row of units under the header a part of it."""
    units = [text_of(cell) for row in layout.body[:1] for cell in row.cells]
    if any(map(_is_unit, units)) and not units[0] and not any(map(numbers.marks_of, units)):
        pairs = zip_longest(map(text_of, layout.header.cells), units, fillvalue="")
        cells = [f"{name}, {unit}" if _is_unit(unit) else name for name, unit in pairs]
        layout.header, layout.body = Row(layout.header.number, cells), layout.body[1:]


def _is_unit(text: str) -> bool:
    words = words_of(text)
    is_named = table_words.UNIT.search(f" {words}") or table_words.OTHER_UNIT.search(words)
    rest = table_words.OTHER_UNIT.sub("", table_words.PLAIN_UNIT.sub("", words))
    return bool(is_named) and not rest.strip() and words not in ("в", "in")  # those are grades


def _check_unit_column(layout: Layout) -> None:
    """Where a column names each row's unit, they must all be m³."""
    for index, header in layout.unused().items():
        for row in layout.body if words_of(header) in table_words.UNIT_HEADERS else ():
            unit = text_of(Column(index, header, "").cell(row))
            words = words_of(unit)
            if _scale(words) != 1 or table_words.OTHER_UNIT.search(words) or _is_energy(words, "demand"):
                message = _("{place}: The unit is “{unit}”. Convert the amount to solid m³.")
                raise InputError(message.format(place=layout.grid.at(row), unit=unit))


def _spread(layout: Layout, table: TableName) -> None:
    """Take the other columns of numbers for assortments, or for months if assortments have a column."""
    by_month = "assortment" in layout.keys
    if by_month and (table != "demand" or "month" in layout.keys):
        return
    taken = {column.position for column in layout.columns}
    for index, header in enumerate(map(text_of, layout.header.cells)):
        words, unit = words_of(header), _name_and_unit(header)[1]
        if index in taken or not header or by_month != bool(_month(header)):
            continue
        if by_month:
            layout.columns.append(Column(index, header, "volume_m3", 1, ("month", _month(header))))
            continue
        if table_words.TOTAL.fullmatch(words) or table_words.TOTAL.fullmatch(_name_and_unit(header)[0]):
            continue
        cells = [
            text for row in layout.body for cell in row.cells[index : index + 1] if (text := text_of(cell))
        ]
        if table_words.NOT_WOOD.fullmatch(words) or not any(numbers.marks_of(cell) for cell in cells):
            continue
        name = _without_unit(header)
        unit = words.removeprefix(words_of(name)).strip()
        key = "energy_mwh" if _is_energy(unit, table) else "volume_m3"
        layout.columns.append(
            Column(index, header, key, _unit_scale(layout, header, key, unit), ("assortment", name))
        )
    if names := [column.header for column in layout.columns if column.stands_for]:
        message = (
            _("Columns read as months: {names}.") if by_month else _("Columns read as assortments: {names}.")
        )
        layout.notes.append(message.format(names="; ".join(names)))


def _without_unit(header: str) -> str:
    """“Pulpwood, birch, m³” without its unit and with its species."""
    for gap in re.finditer(r"[ ,(\[_]+", header):
        if gap.start() and _is_unit(header[gap.end() :]):
            return header[: gap.start()]
    return header


def _month(cell: Any) -> str:
    """The month that a cell names, or "". A bare number names none."""
    try:
        return "" if text_of(cell).isdecimal() else dates.month_in(text_of(cell))
    except InputError:
        return ""


def _is_energy(unit: str, table: TableName) -> bool:
    return table == "demand" and bool(table_words.ENERGY_UNIT.search(unit))


def _scale(unit: str) -> float:
    return next((scale for sign, scale in table_words.SCALES.items() if sign.search(unit)), 1)


def _unit_scale(layout: Layout, header: str, key: str, unit: str) -> float:
    foreign = table_words.OTHER_UNIT.search(unit) or (
        key != "energy_mwh" and table_words.ENERGY_UNIT.search(unit)
    )
    if foreign or (key not in _AMOUNTS and table_words.OTHER_PERIOD.search(unit)):
        message = _(
            "The unit of “{header}” is not LPL's. Convert the column: wood to solid m³, energy to MWh, "
            "capacity to m³ a month, time to hours."
        )
        layout.faults.append(message.format(header=header))
    elif table_words.PLAIN_UNIT.sub("", unit).strip():
        layout.notes.append(_("The column “{header}” was read as {key}.").format(header=header, key=key))
    if (scale := _scale(unit)) != 1:
        layout.notes.append(
            _("The column “{header}” was multiplied by {scale}.").format(header=header, scale=f"{scale:.10g}")
        )
    return scale
