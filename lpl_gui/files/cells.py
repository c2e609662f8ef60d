"""One cell to the value of a field. The field's annotation says how it is read."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel, create_model

from lpl_gui.errors import InputError
from lpl_gui.files import dates, numbers
from lpl_gui.files.table_words import CHOICES, NO, YES
from lpl_gui.i18n import _
from lpl_gui.model.base import Value, folded, suggestion
from lpl_gui.model.records import KIND_TITLES
from lpl_gui.model.times import Clock, Month

Form = Literal[
    "text", "number", "whole", "degrees", "date", "month", "clock", "flag", "choice", "list", "other"
]
_UNSEEN = re.compile("[\0-\b\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_DASHES = ("-", "–", "—")


class Habits(NamedTuple):
    """How a column writes what a cell alone leaves open."""

    decimal_mark: str | None = None
    date_order: str | None = None


def parse_cell(model: type[BaseModel], field: str, text: str) -> Any:
    """The checked value of a typed cell, or the field's default for an empty one. Raises InputError."""
    form = form_of(model, field)
    if form in ("list", "text") and not text.strip() and model.model_fields[field].default:
        return checked_value(model, field, () if form == "list" else "")  # emptied on purpose
    return checked_value(model, field, cell_value(model, field, text, Habits("." if "." in text else None)))


def checked_value(model: type[BaseModel], field: str, value: Any) -> Any:
    """The value within the field's limits. None stands for an empty cell."""
    info = model.model_fields[field]
    if value is None and not info.is_required():
        return info.get_default(call_default_factory=True)
    try:
        return dict(_lone_field(model, field).checked({"value": value}))["value"]
    except InputError as error:
        raise InputError(str(error).partition(": ")[2]) from None


def cell_value(model: type[BaseModel], field: str, cell: Any, habits: Habits) -> Any:
    """What a text or a workbook's cell says, not yet checked against limits. None if it is empty."""
    text, form = text_of(cell), form_of(model, field)
    if not text or (text in _DASHES and form not in ("text", "list")):
        return None
    is_number = type(cell) in (int, float)
    match form:
        case "number" | "whole":
            if field.endswith("hours") and (span := re.fullmatch(r"(\d+):([0-5]\d)(:00)?", text)):
                return int(span[1]) + int(span[2]) / 60
            number = (
                float(cell) if is_number else numbers.number_of(_unitless(field, text), habits.decimal_mark)
            )
            return int(number) if number.is_integer() and abs(number) < 1e15 else number
        case "degrees":
            return float(cell) if is_number else numbers.degrees_of(text, field)
        case "date":
            return dates.date_of(text, habits.date_order)
        case "month":
            return dates.month_in(text, habits.date_order)
        case "clock":
            # A spreadsheet keeps a time as a share of the day.
            return text_of(timedelta(cell)) if is_number and 0 < cell < 1 else dates.clock_of(text)
        case "flag":
            return _flag(text)
        case "choice":
            return _choice(text, [part for part in _parts(model, field) if isinstance(part, str)])
        case "list":
            return tuple(
                filter(None, map(str.strip, re.split("[;\n]" if ";" in text else "[,\n]", str(cell))))
            )
    return text


def text_of(cell: Any) -> str:
    """Any cell as one line of text."""
    if cell is None:
        return ""
    if isinstance(cell, str) and cell.isascii() and cell.isprintable():
        return " ".join(cell.split())
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime) and cell.year <= 1900:
        cell = cell.time()
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        return "{:02}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return " ".join(_UNSEEN.sub("", unicodedata.normalize("NFC", str(cell))).split())


@cache
def form_of(model: type[BaseModel], field: str) -> Form:
    parts = list(_parts(model, field))
    if tuple in parts:
        return "list" if str in parts else "other"
    if field in ("lon", "lat"):
        return "degrees"
    signs: list[tuple[Any, Form]] = [
        (get_args(Clock)[1], "clock"),
        (get_args(Month)[1], "month"),
        (dict, "other"),
        (Literal, "choice"),
        (bool, "flag"),
        (date, "date"),
        (float, "number"),
        (int, "whole"),
        (str, "text"),
    ]
    return next((form for sign, form in signs if sign in parts), "other")


def _parts(model: type[BaseModel], field: str) -> Iterator[Any]:
    """Everything that the field's annotation is made of."""
    todo = [model.model_fields[field].rebuild_annotation()]
    while todo:
        part = todo.pop(0)
        yield get_origin(part) or part
        todo += get_args(part)


@cache
def _lone_field(model: type[BaseModel], field: str) -> type[Value]:
    info = model.model_fields[field]
    annotation: Any = Annotated[(info.annotation, None, *info.metadata)]
    return create_model("Cell", __base__=Value, value=(annotation, ...))


def _unitless(field: str, text: str) -> str:
    return re.sub(r"(?i)(?<=\d) ?([mм][3³]|куб\. ?м\.?)$", "", text) if field.endswith("_m3") else text


def _flag(text: str) -> bool:
    if (word := folded(text)) in (*YES, *NO, folded(_("yes")), folded(_("no"))):
        return word in (*YES, folded(_("yes")))
    raise InputError(_("“{value}” is neither yes nor no. Write one of them.").format(value=text[:60]))


def _choice(text: str, choices: list[str]) -> str:
    titles = {str(kind): _(title) for kind, title in KIND_TITLES.items()}
    for choice in choices:
        if folded(text) in map(folded, (choice, titles.get(choice, choice), *CHOICES.get(choice, ()))):
            return choice
    cause = _("“{value}” is not known.").format(value=text[:60])
    raise InputError(
        f"{cause} {suggestion(text, (titles.get(choice, choice).lower() for choice in choices))}"
    )
