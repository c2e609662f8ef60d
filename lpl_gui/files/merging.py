"""Putting the entries of a file into a project, so that their names agree with the rest of it."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from lpl_gui.errors import InputError
from lpl_gui.files.headers import MODELS
from lpl_gui.files.records import Entry, listed
from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.project import TABLE_TITLES, Project, TableName
from lpl_gui.model.settings import name_of


def with_entries(
    project: Project, table: TableName, entries: list[Entry], place: str, *, append: bool
) -> tuple[Project, list[str]]:
    """The project with the entries in that table, and notes. A fault is named by its row in the file."""
    kept = getattr(project, table) if append else ()
    added: tuple[Any, ...] = tuple(MODELS[table].checked(entry.values, entry.place) for entry in entries)
    if table == "fleet":
        types = project.settings.trucks
        added = tuple(shift.model_copy(update={"type": name_of(shift.type, types)}) for shift in added)
    tables: dict[str, Any] = {name: getattr(project, name) for name in MODELS} | {table: kept + added}
    respelt = _unify(tables, project, table)
    for fault in project.model_copy(update=tables).faults():
        if fault.table == table and fault.row >= len(kept):
            raise InputError(f"{entries[fault.row - len(kept)].place}: {fault.cause}")
        message = _(
            "{place} lacks a site that row {row} of {table} uses. Add to the sites instead of replacing "
            "them, or remove that row. {cause}"
        )
        title = _(TABLE_TITLES[fault.table])
        raise InputError(message.format(place=place, table=title, row=fault.row + 1, cause=fault.cause))
    notes = []
    if respelt:
        pairs = [f"“{wrong}” → “{right}”" for wrong, right in respelt.items()]
        message = _("{place}: Names that differ only in case or spacing were taken as one: {names}.")
        notes.append(message.format(place=place, names=listed(pairs)))
    if repeats := sum(count - 1 for count in Counter(tables[table]).values()):
        message = _("{place}: Rows that repeat another row, and count as well: {count}.")
        notes.append(message.format(place=place, count=repeats))
    return project.changed(**tables), notes


def _unify(tables: dict[str, Any], project: Project, newest: TableName) -> dict[str, str]:
    """Respell references in `tables`, and return what became what. The older spelling wins."""
    sites = [site.name for site in tables["sites"]]
    wood = (
        [*tables["supply"], *tables["demand"]]
        if newest != "supply"
        else [*tables["demand"], *tables["supply"]]
    )
    names = {
        "block": sites,
        "mill": sites,
        "garage": sites,
        "type": list(project.settings.trucks),
        "truck": [shift.truck for shift in tables["fleet"]],
        "assortment": [record.assortment for record in wood],
    }
    speller = {field: _Spellings(known) for field, known in names.items()}
    respelt: dict[str, str] = {}

    def unified(record: Any) -> Any:
        changes = {}
        for field, name in record:
            if field in speller and (right := speller[field].of(name)) != name:
                changes[field] = respelt[name] = right
        return record.model_copy(update=changes) if changes else record

    for table in ("supply", "demand", "fleet"):
        tables[table] = tuple(map(unified, tables[table]))
    return respelt


class _Spellings:
    def __init__(self, names: Iterable[str]) -> None:
        self._folded: dict[str, str] = {}
        for name in names:
            self._folded.setdefault(folded(name), name)
        self._squeezed: dict[str, list[str]] = {}
        for fold, name in self._folded.items():
            self._squeezed.setdefault(fold.replace(" ", ""), []).append(name)

    def of(self, name: str) -> str:
        """The known name that it is. “Block1” is “Block 1” only if no other name comes as close."""
        alike = self._squeezed.get(folded(name).replace(" ", ""), [])
        return self._folded.get(folded(name)) or (alike[0] if len(alike) == 1 else name)
