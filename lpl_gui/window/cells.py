"""A cell of an editable table: one value of the project, and how it is shown and typed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from lpl_gui.errors import InputError
from lpl_gui.files.cells import parse_cell
from lpl_gui.i18n import _, local_date, local_number
from lpl_gui.model import editing
from lpl_gui.model.base import folded
from lpl_gui.model.editing import Address
from lpl_gui.model.project import Project
from lpl_gui.model.records import KIND_TITLES
from lpl_gui.model.settings import name_of, title_of


def _as_they_are(names: Iterable[str]) -> dict[str, str]:
    return {name: name for name in names}


def _titled(names: Iterable[str]) -> dict[str, str]:
    return {name: title_of(name) for name in names}


# The fields that hold one of a known set, by their key: each value, with its title.
CHOICES: dict[str, Callable[[Project], Mapping[str, str]]] = {
    "kind": lambda _project: {kind: _(title) for kind, title in KIND_TITLES.items()},
    "block": lambda project: _as_they_are(project.names_of("block")),
    "mill": lambda project: _as_they_are(project.names_of("mill")),
    "garage": lambda project: _as_they_are(project.names_of("garage")),
    "type": lambda project: _titled(project.settings.trucks),
    "default_class": lambda project: _titled(project.settings.classes),
}
# The fields that take any text, and offer what is in use already.
SUGGESTIONS: dict[str, Callable[[Project], list[str]]] = {"assortment": editing.assortments_of}


class Cell:
    """A plain text. The kinds of cell below override what they need."""

    is_tick = False
    tip = ""

    def value(self, project: Project) -> Any:
        raise NotImplementedError

    def typed(self, project: Project, text: str) -> Project:
        raise NotImplementedError

    def text(self, project: Project) -> str:
        return _text_of(self.value(project))

    def choices(self, project: Project) -> Mapping[str, str]:
        return {}

    def suggestions(self, project: Project) -> list[str]:
        return []


@dataclass(frozen=True)
class NameCell(Cell):
    """The name of an entry in a list of the settings."""

    entries: Address
    name: str

    def value(self, project: Project) -> str:
        return self.name

    def text(self, project: Project) -> str:
        return title_of(self.name)

    def typed(self, project: Project, text: str) -> Project:
        return editing.rename_entry(project, self.entries, self.name, text)


@dataclass(frozen=True)
class AmountCell(Cell):
    """An entry in a list of the settings that is a bare number."""

    address: Address

    def value(self, project: Project) -> Any:
        return editing.value_at(project, self.address)

    def typed(self, project: Project, text: str) -> Project:
        return editing.set_value(project, self.address, "".join(text.split()).replace(",", "."))


@dataclass(frozen=True)
class FieldCell(Cell):
    """The field `key` of the `model` that lies at `owner`."""

    owner: Address
    model: type[BaseModel]
    key: str

    @property
    def is_tick(self) -> bool:  # type: ignore[override]
        return self._type is bool

    @property
    def tip(self) -> str:  # type: ignore[override]
        description = self.model.model_fields[self.key].description
        return _(description) if description else ""

    def value(self, project: Project) -> Any:
        return editing.value_at(project, (*self.owner, self.key))

    def text(self, project: Project) -> str:
        value = self.value(project)
        if self.key in ("type", "default_class") and value:
            return title_of(value)
        if self.key == "classes":
            return _text_of(tuple(map(title_of, value)))
        return _(KIND_TITLES[value]) if self.key == "kind" and value in KIND_TITLES else _text_of(value)

    def typed(self, project: Project, text: str) -> Project:
        return editing.set_value(project, (*self.owner, self.key), self._parsed(project, text.strip()))

    def choices(self, project: Project) -> Mapping[str, str]:
        if self.key in CHOICES:
            return CHOICES[self.key](project)
        if get_origin(self._type) is Literal:
            return {value: _(value) for value in get_args(self._type)}
        return {}

    def suggestions(self, project: Project) -> list[str]:
        return SUGGESTIONS[self.key](project) if self.key in SUGGESTIONS else []

    @property
    def _type(self) -> Any:
        return bare_type(self.model.model_fields[self.key].annotation)

    def _parsed(self, project: Project, text: str) -> Any:
        by_title = {folded(title): value for value, title in self.choices(project).items()}
        if folded(text) in by_title:
            return by_title[folded(text)]
        if get_origin(self._type) is tuple:
            parts = tuple(filter(None, map(str.strip, text.split(";" if ";" in text else ","))))
            if self.key == "classes":
                return tuple(name_of(part, project.settings.classes) for part in parts)
            return parts
        if self.model.model_fields[self.key].annotation is str:
            return text
        try:
            return parse_cell(self.model, self.key, text)
        except InputError as error:
            raise InputError(f"{titled_fields(self.model)[self.key]}: {error}") from None


def bare_type(annotation: Any) -> Any:
    """A type without its limits, and without `| None`."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return bare_type(get_args(annotation)[0])
    return annotation


def titled_fields(model: type[BaseModel]) -> dict[str, str]:
    """The keys and titles of the fields that a planner edits. A field with no title is not shown."""
    return {key: _(field.title) for key, field in model.model_fields.items() if field.title}


def _text_of(value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return _("yes") if value else _("no")
        case float():
            return local_number(f"{value:.10g}")
        case date():
            return local_date(value)
        case tuple():
            return "; ".join(map(_text_of, value))
    return str(value)
