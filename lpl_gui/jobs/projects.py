"""Making a project from a planner's files, and bringing tables into one. Notes come second."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lpl_gui.errors import InputError, LayerError
from lpl_gui.files import layers
from lpl_gui.files.headers import find_layout
from lpl_gui.files.merging import with_entries
from lpl_gui.files.project_file import with_paths
from lpl_gui.files.records import Entry, read_entries
from lpl_gui.files.settings_file import read_settings
from lpl_gui.files.sites import Bounds, layer_entries, locate
from lpl_gui.files.tables import TABLE_SUFFIXES, Grid, read_grids, split_part, text_grids
from lpl_gui.files.templates import write_templates
from lpl_gui.files.text import read_text
from lpl_gui.i18n import _
from lpl_gui.jobs import loading
from lpl_gui.model.project import LayerSource, Project, TableName
from lpl_gui.model.records import Kind
from solvers.watch import Watch

__all__ = ["import_table", "layer_source", "new_project", "paste_table", "relocate_layer", "write_templates"]


def new_project(
    *,
    roads: Sequence[LayerSource],
    rail: Sequence[LayerSource] = (),
    backdrops: Sequence[LayerSource] = (),
    sites: Path | None = None,
    supply: Path | None = None,
    demand: Path | None = None,
    fleet: Path | None = None,
    settings: Path | None = None,
    crs: str | None = None,
    encoding: str | None = None,
    name: str = "",
    watch: Watch | None = None,
) -> tuple[Project, list[str]]:
    """Read everything, the network too. `crs` and `encoding` are for the tables; a layer carries its own."""
    watch = watch or Watch()
    if not roads:
        raise InputError(_("A project needs roads. Choose a road layer or an OpenStreetMap extract."))
    rules = read_settings(settings, encoding) if settings else Project().settings
    parts = {"name": name, "roads": roads, "rail": rail, "backdrops": backdrops, "settings": rules}
    project = with_paths(Project.checked(parts), _absolute)
    loading.network_of(project, watch)
    for backdrop in project.backdrops:
        layers.read_backdrop(backdrop, watch)
    notes = read_text(settings, encoding)[1] if settings else []
    tables: dict[TableName, Path | None] = {
        "sites": sites,
        "supply": supply,
        "demand": demand,
        "fleet": fleet,
    }
    for table, path in tables.items():
        if path:
            project, said = import_table(project, table, path, crs=crs, encoding=encoding, watch=watch)
            notes += said
    return project, [*notes, *loading.notes_of(project, watch)]


def layer_source(
    text_or_path: str | Path, crs: str | None = None, encoding: str | None = None
) -> LayerSource:
    """The source that `FILE` or `FILE#LAYER` names."""
    path, layer = split_part(text_or_path)
    return LayerSource(path=_absolute(path), layer=layer, crs=crs, encoding=encoding)


def import_table(
    project: Project,
    table: TableName,
    path: str | Path,
    *,
    append: bool = False,
    kind: Kind | None = None,
    crs: str | None = None,
    encoding: str | None = None,
    watch: Watch | None = None,
) -> tuple[Project, list[str]]:
    """Replace a table, or add to it, from `FILE` or `FILE#SHEET`.

    Sites with no kind of their own get `kind`.
    """
    watch = watch or Watch()
    file, part = split_part(path)
    watch.stage(_("Reading {name}").format(name=file.name))
    suffix = file.suffix.lower()
    if (
        table == "sites"
        and suffix not in TABLE_SUFFIXES
        and (suffix in layers.LAYER_SUFFIXES or file.is_dir())
    ):
        taken = [site.name for site in project.sites] if append else []
        entries, notes = layer_entries(layer_source(path, crs, encoding), kind, taken, watch)
        notes += locate(entries, str(file), _bounds(project, watch), lambda: None)
    else:
        entries, notes = _table_entries(
            project, table, read_grids(file, part, encoding), watch, kind=kind, crs=crs
        )
    project, said = with_entries(project, table, entries, str(file), append=append)
    return project, notes + said


def paste_table(
    project: Project, table: TableName, text: str, *, append: bool = True
) -> tuple[Project, list[str]]:
    """Rows copied from a spreadsheet. With no header, their columns are in the order of the window's."""
    place = _("Pasted text")
    entries, notes = _table_entries(project, table, text_grids(text + "\n", place), Watch(), pasted=True)
    project, said = with_entries(project, table, entries, place, append=append)
    return project, notes + said


def relocate_layer(project: Project, old: Path, new: Path) -> Project:
    """Point at a layer's new place.

    Other missing layers are looked for where the same move would put them.
    """
    old, new = _absolute(old), _absolute(new)
    if not new.exists():
        raise InputError(_("{path}: There is no such file. Check its name.").format(path=new))

    def moved(path: Path) -> Path:
        if path == old:
            return new
        guesses = [path]
        for before, after in zip(old.parents, new.parents, strict=False):
            if path.is_relative_to(before):
                guesses.append(after / path.relative_to(before))
        return next(filter(Path.exists, [*guesses, new.parent / path.name]), path)

    return with_paths(project, moved)


def _table_entries(
    project: Project,
    table: TableName,
    grids: list[Grid],
    watch: Watch,
    *,
    kind: Kind | None = None,
    crs: str | None = None,
    pasted: bool = False,
) -> tuple[list[Entry], list[str]]:
    defaults: dict[str, Any] = {"kind": kind} if kind and table == "sites" else {}
    if table == "fleet" and len(project.settings.trucks) == 1:
        defaults["type"] = project.truck_name()
    layout = find_layout(grids, table, set(defaults), pasted)
    entries, notes = read_entries(layout, table, [site.name for site in project.sites], watch)
    entries = [entry._replace(values=defaults | entry.values) for entry in entries]
    if table == "sites":

        def crs_of_xy() -> str | None:
            return crs or (layers.layer_crs(project.roads[0]) if project.roads else None)

        notes += locate(entries, layout.grid.place, _bounds(project, watch), crs_of_xy)
    return entries, notes


def _bounds(project: Project, watch: Watch) -> Bounds | None:
    try:
        return loading.network_of(project, watch).index.bounds if project.roads else None
    except LayerError:  # sites can be edited while a layer is missing
        return None


def _absolute(path: Path) -> Path:
    return Path(os.path.normpath(Path(path).absolute()))
