"""The base of every checked value, and its complaints in a planner's words."""

import difflib
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from lpl_gui.errors import InputError
from lpl_gui.i18n import _

# Far above any real volume, price or speed, and far below what a solver takes for infinity.
LARGEST = 1e9

Name = Annotated[str, Field(min_length=1)]
Positive = Annotated[float, Field(gt=0, le=LARGEST)]
NotNegative = Annotated[float, Field(ge=0, le=LARGEST)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Latitude = Annotated[float, Field(ge=-90, le=90)]
LonLat = tuple[Longitude, Latitude]


class Value(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True)

    @classmethod
    def checked(cls, data: Mapping[str, Any], place: str = "") -> Self:
        """Make one, or raise an InputError that starts with `place`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            # A misspelt key also makes the right one missing, and is the better clue.
            fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
            where = ", ".join(filter(None, (place, ".".join(map(str, fault["loc"])))))
            cause = _cause(cls, fault)
            raise InputError(f"{where}: {cause}" if where else cause) from None

    def changed(self, **changes: Any) -> Self:
        """A checked copy with some fields replaced."""
        return self.checked({**dict(self), **changes})


def folded(text: str) -> str:
    """The form in which spellings are compared: no case, and single spaces."""
    return " ".join(text.casefold().replace("ё", "е").split())


def suggestion(wrong: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest one, or else a few of those that there are."""
    by_fold = {folded(choice): choice for choice in choices}
    if close := difflib.get_close_matches(folded(wrong), by_fold, n=1):
        return _("Did you mean “{name}”?").format(name=by_fold[close[0]])
    if not by_fold:
        return _("Add it first.")
    names = list(by_fold.values())
    return _("Use one of: {names}.").format(names=", ".join(names[:12]) + ", …" * (len(names) > 12))


def _cause(model: type[BaseModel], fault: ErrorDetails) -> str:
    kind, limits = fault["type"], fault.get("ctx", {})
    if kind == "value_error":
        return str(limits["error"])
    if kind == "extra_forbidden":
        keys = _keys_at(model, fault["loc"][:-1])
        return _("There is no such key.") + " " + suggestion(str(fault["loc"][-1]), keys)
    if kind in ("missing", "string_too_short", "too_short") or fault["input"] is None:
        return _("The value is missing. Fill it in.")
    remedies = {
        "greater_than": _("Give a number above {limit}."),
        "greater_than_equal": _("Give a number that is {limit} or more."),
        "less_than": _("Give a number below {limit}."),
        "less_than_equal": _("Give a number that is {limit} or less."),
        "literal_error": _("Use one of: {limit}."),
        "float": _("Give a number."),
        "finite": _("Give a number."),
        "int": _("Give a whole number."),
        "bool": _("Give true or false."),
        "date": _("Give a date such as 2027-03-31."),
        "string": _("Give a text in quotes."),
        "tuple": _("Give a list in square brackets."),
    }
    remedy = remedies.get(kind) or remedies.get(kind.partition("_")[0]) or _("Give a section with keys.")
    limit = next(iter(limits.values()), "")
    limit = f"{limit:.12g}" if isinstance(limit, float) else str(limit).replace(" or ", ", ").replace("'", "")
    wrong = _("“{value}” cannot be used.").format(value=str(fault["input"])[:60])
    return f"{wrong} {remedy.format(limit=limit)}"


def _keys_at(model: type[BaseModel], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        if field := model.model_fields.get(str(step)):
            inner = (field.annotation, *get_args(field.annotation))
            model = next((t for t in inner if isinstance(t, type) and issubclass(t, BaseModel)), model)
    return list(model.model_fields)
