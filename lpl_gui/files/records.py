"""The rows under a header as the values of a record's fields, each with its place in the file."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from lpl_gui.errors import InputError
from lpl_gui.files import dates, numbers, table_words
from lpl_gui.files.cells import Form, Habits, cell_value, checked_value, form_of, text_of
from lpl_gui.files.headers import MODELS, Column, Layout, words_of
from lpl_gui.files.tables import Row
from lpl_gui.i18n import _
from lpl_gui.model.base import Value, folded
from lpl_gui.model.project import TableName
from solvers.watch import Watch

COORDINATES = ("lon", "lat", "x", "y")


class Entry(NamedTuple):
    """A record to be. Coordinates are not checked yet, since they may be swapped."""

    place: str
    row: Row
    values: dict[str, Any]  # without the empty cells


class _Point(Value):
    x: float
    y: float


def listed(items: Sequence[object], most: int = 8) -> str:
    return ", ".join(map(str, items[:most])) + ", …" * (len(items) > most)


def read_entries(
    layout: Layout, table: TableName, names: Collection[str], watch: Watch
) -> tuple[list[Entry], list[str]]:
    """The entries and the notes. `names` are the project's sites, which no row of totals is called by."""
    notes = list(layout.notes)
    rows = list(_data_rows(layout, table, {folded(name) for name in names}, notes))
    habits = {column: _habits(layout, table, rows, column, notes) for column in layout.columns}
    plain = [column for column in layout.columns if not column.stands_for]
    spread = [column for column in layout.columns if column.stands_for]

    def values_of(row: Row, columns: list[Column]) -> dict[str, Any]:
        values = {column.key: _value(layout, table, row, column, habits[column]) for column in columns}
        return {key: value for key, value in values.items() if value is not None}

    entries = []
    for count, row in enumerate(rows):
        if count % 1000 == 0:
            watch.progress(count / len(rows))
        place, values = layout.grid.at(row), values_of(row, plain)
        if not spread:
            entries.append(Entry(place, row, values))
        for column in spread:
            if column.stands_for and (amount := values_of(row, [column])).get(column.key):
                entries.append(Entry(place, row, values | amount | dict([column.stands_for])))
    if unused := layout.unused():
        headers = [f"“{header}”" if header else f"#{index + 1}" for index, header in unused.items()]
        notes.append(_("Columns left out: {names}.").format(names=listed(headers, 20)))
    if not entries:
        message = _("{place} has a header and no rows. Fill in the table, or copy the whole file again.")
        raise InputError(message.format(place=layout.grid.place))
    return entries, [*layout.grid.notes, *(f"{layout.grid.place}: {note}" for note in dict.fromkeys(notes))]


def _model(table: TableName, column: Column) -> type[Value]:
    return _Point if column.key in ("x", "y") else MODELS[table]


def _form(table: TableName, column: Column) -> Form:
    return form_of(_model(table, column), column.key)


def _value(layout: Layout, table: TableName, row: Row, column: Column, habits: Habits) -> Any:
    model = _model(table, column)
    try:
        value = cell_value(model, column.key, column.cell(row), habits)
        if value is None or column.key in COORDINATES:
            return value
        return checked_value(
            model, column.key, value if column.scale == 1 else round(value * column.scale, 9)
        )
    except InputError as error:
        message = _("{place}, column “{header}”: {cause}")
        raise InputError(
            message.format(place=layout.grid.at(row), header=column.header, cause=error)
        ) from None


def _data_rows(layout: Layout, table: TableName, names: set[str], notes: list[str]) -> Iterator[Row]:
    header = [text_of(cell) for cell in layout.header.cells]
    width = max((index + 1 for index, text in enumerate(header) if text), default=0)
    totals: list[int] = []
    remarks: list[int] = []
    previous = layout.header.number
    for row in layout.body:
        texts = [text_of(cell) for cell in row.cells]
        filled = [text for text in texts if text]
        apart, previous = row.number > previous + 1, row.number
        if layout.grid.of_features:
            yield row
        elif texts[:width] == header[:width] or not "".join(texts).strip("-–—"):
            continue
        elif (
            row is layout.body[0]
            and "1" not in names
            and filled == [str(n + 1) for n in range(max(width, 3))]
        ):
            notes.append(
                _("Row {number} only numbers the columns, and was left out.").format(number=row.number)
            )
        elif _is_total(layout, table, row, names):
            totals.append(row.number)
        elif folded(filled[0]) not in names and (
            (filled[0].startswith("# ") and not _has_number(filled))
            or (len(filled) == 1 and not _has_number(filled) and (apart or remarks[-1:] == [row.number - 1]))
        ):
            remarks.append(row.number)
            notes.append(
                _("Row {number} was left out as a remark: “{text}”.").format(
                    number=row.number, text=filled[0][:80]
                )
            )
        elif layout.grid.delimiter and any(texts[width if layout.grid.delimiter == "," else len(header) :]):
            message = _(
                "{place}: The row has more cells than the header. Put quotes round a value that holds "
                "“{mark}”, or add a header."
            )
            raise InputError(message.format(place=layout.grid.at(row), mark=layout.grid.delimiter))
        else:
            yield row
    if totals:
        notes.append(_("Rows of totals left out: {numbers}.").format(numbers=listed(totals)))


def _has_number(texts: list[str]) -> bool:
    return any(map(numbers.marks_of, texts))


def _is_total(layout: Layout, table: TableName, row: Row, names: set[str]) -> bool:
    cells = {column.key: text_of(column.cell(row)) for column in layout.columns}
    if any(cells.get(key) for key in ("kind", "garage")) or (
        table == "sites" and "kind" not in cells and all(cells.values())
    ):
        return False
    # A label beside a full record is a remark on it, and a site may well be called Total.
    labels = [cells[column.key] for column in layout.columns if _form(table, column) == "text"]
    labels = labels if any(labels) else [text_of(cell) for cell in row.cells]
    return any(
        folded(label) not in names and table_words.TOTAL.fullmatch(words_of(label)) for label in labels
    )


def _habits(layout: Layout, table: TableName, rows: list[Row], column: Column, notes: list[str]) -> Habits:
    def texts(columns: list[Column], *forms: Form) -> list[str]:
        cells = (each.cell(row) for each in columns if _form(table, each) in forms for row in rows)
        return [text_of(cell) for cell in cells if isinstance(cell, str)]

    if any(len(set(dates.readings(text).values())) > 1 for text in texts([column], "date", "month")):
        return Habits(date_order=dates.date_order(texts(layout.columns, "date", "month")))
    own = texts([column], "number", "whole")
    doubtful = [text for text in own if numbers.is_ambiguous(text)]
    if not doubtful:
        return Habits()
    if mark := numbers.decimal_mark(own):
        if all(mark in text for text in doubtful):
            return Habits(mark)
    elif not any(len(numbers.marks_of(text)) == 1 for text in own):
        mark = numbers.decimal_mark(texts(layout.columns, "number", "degrees"))
        mark = mark or _likely_mark(layout.grid.delimiter, own, doubtful)
    if mark:
        example = next((text for text in doubtful if mark not in text), doubtful[0])
        message = _("In the column “{header}”, “{value}” was read as {number}, and others like it alike.")
        number = f"{numbers.number_of(example, mark):.10g}"
        notes.append(message.format(header=column.header, value=example, number=number))
    return Habits(mark)


def _likely_mark(delimiter: str, texts: list[str], doubtful: list[str]) -> str | None:
    """The decimal mark that goes with the delimiter, unless the numbers speak against it."""
    mark = {",": ".", ";": ","}.get(delimiter)
    whole = [numbers.tidy(text) for text in texts if numbers.tidy(text).isdecimal()]
    if mark and all(mark in text for text in doubtful):
        # Whoever writes 900 without decimals does not write 1.200 for 1.2.
        return None if whole and any(text.endswith("0") for text in doubtful) else mark
    if mark == "." and all("," in text for text in doubtful):
        return mark if all(len(text) <= 3 for text in whole) else None
    return None
