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
from lpl_gui.files.sites import Bounds, distinct_names, layer_entries, locate, number_repeated_names
from lpl_gui.files.tables import TABLE_SUFFIXES, Grid, read_grids, split_part, text_grids
from lpl_gui.files.templates import write_templates
from lpl_gui.files.text import read_text
from lpl_gui.i18n import _
from lpl_gui.jobs import loading
from lpl_gui.jobs.layers import PURPOSES
from lpl_gui.model.project import LayerSource, Project, TableName
from lpl_gui.model.records import Kind, Site
from solvers.watch import Watch

__all__ = [
    "import_settings",
    "import_site_layer",
    "import_table",
    "is_layer",
    "layer_source",
    "new_project",
    "offered_sites",
    "paste_table",
    "relocate_layer",
    "write_templates",
]

_SAME_SPOT_DEG = 1e-5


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
    site_kind: Kind | None = None,
    number_repeats: bool = False,
    osm_sites: bool = False,
    name: str = "",
    watch: Watch | None = None,
) -> tuple[Project, list[str]]:
    """Read everything, the network too. `crs` and `encoding` are for the tables; a layer carries its own.

    `site_kind` is for sites that have none, and `number_repeats` for the names in a layer of sites.
    """
    watch = watch or Watch()
    if not (roads or rail):
        raise InputError(_("A project needs roads. Choose a road layer or an OpenStreetMap extract."))
    rules = read_settings(settings, encoding) if settings else Project().settings
    parts = {"name": name, "roads": roads, "rail": rail, "backdrops": backdrops, "settings": rules}
    project = with_paths(Project.checked(parts), _absolute)
    site_layer = layer_source(sites, crs, encoding) if sites and is_layer(sites) else None
    if crs:
        project, site_layer = _crs_where_needed(project, site_layer, crs)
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
        if table == "sites":
            said: list[str] = []
            if site_layer:
                project, said = import_site_layer(
                    project, site_layer, watch, kind=site_kind, number_repeats=number_repeats
                )
            elif path:
                project, said = import_table(
                    project, table, path, kind=site_kind, crs=crs, encoding=encoding, watch=watch
                )
            notes += said
            if osm_sites:  # before the demand, which may name a sawmill
                found = offered_sites(project, (*project.roads, *project.rail), watch)
                project = project.changed(sites=(*project.sites, *found))
                notes.append(
                    _("Stations and sawmills taken from OpenStreetMap: {count}.").format(count=len(found))
                )
        elif path:
            project, said = import_table(project, table, path, encoding=encoding, watch=watch)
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
    if table == "sites" and is_layer(path):
        return import_site_layer(project, layer_source(path, crs, encoding), watch, append=append, kind=kind)
    entries, notes = _table_entries(
        project, table, read_grids(file, part, encoding), watch, kind=kind, crs=crs
    )
    project, said = with_entries(project, table, entries, str(file), append=append)
    return project, notes + said


def import_settings(project: Project, path: Path, watch: Watch) -> tuple[Project, list[str]]:
    """Replace all settings. Those that the roads cannot be read with are refused here."""
    project = Project.checked({**dict(project), "settings": read_settings(path, None)}, str(path))
    if project.roads:
        loading.network_of(project, watch)
    said = _("The settings are now those of {path}, with the defaults for what it leaves out.")
    return project, [said.format(path=path), *read_text(path)[1]]


def is_layer(path: str | Path) -> bool:
    """Whether a file of sites is a map layer, and not a table."""
    file = split_part(path)[0]
    suffix = file.suffix.lower()
    return suffix not in TABLE_SUFFIXES and (suffix in layers.LAYER_SUFFIXES or file.is_dir())


def import_site_layer(
    project: Project,
    source: LayerSource,
    watch: Watch,
    *,
    append: bool = False,
    kind: Kind | None = None,
    number_repeats: bool = False,
) -> tuple[Project, list[str]]:
    """Sites from points or polygons. A repeated name is refused unless it may be numbered."""
    place, taken = str(source.path), [site.name for site in project.sites] if append else []
    entries, notes = layer_entries(source, kind, taken, watch)
    if number_repeats:
        notes += number_repeated_names(entries, place, taken)
    notes += locate(entries, place, _bounds(project, watch), lambda: None)
    project, said = with_entries(project, "sites", entries, place, append=append)
    return project, notes + said


def offered_sites(project: Project, sources: Sequence[LayerSource], watch: Watch) -> list[Site]:
    """The extracts' stations and sawmills that the project lacks, under names that it does not use."""

    def spot(site: Site) -> tuple[Kind, int, int]:
        return site.kind, round(site.lon / _SAME_SPOT_DEG), round(site.lat / _SAME_SPOT_DEG)

    extracts = {source.path: source for source in sources}.values()
    found = {spot(site): site for source in extracts for site in layers.osm_sites(source, watch)}
    spots, namesakes = set(map(spot, project.sites)), {(site.kind, site.name) for site in project.sites}
    new = [site for at, site in found.items() if at not in spots and (site.kind, site.name) not in namesakes]
    names = distinct_names([site.name for site in new], [site.name for site in project.sites])
    return [site.changed(name=name) for site, name in zip(new, names, strict=True)]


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


def _crs_where_needed(
    project: Project, sites: LayerSource | None, crs: str
) -> tuple[Project, LayerSource | None]:
    """A system that was given for a layer that names none must not move the layers that name their own."""
    from lpl_gui.files.crs import parsed

    parsed(crs)
    uses = [(source, purpose) for role, purpose in PURPOSES.items() for source in getattr(project, role)]
    if sites:
        uses.append((sites, "sites"))
    given = [(source, source.changed(crs=None), purpose) for source, purpose in uses if source.crs == crs]
    own = {source: bare for source, bare, purpose in given if layers.layer_crs(bare, purpose)}
    if all(source in own for source, _bare, _purpose in given):
        return project, sites
    kept = {role: tuple(own.get(source, source) for source in getattr(project, role)) for role in PURPOSES}
    return project.changed(**kept), sites and own.get(sites, sites)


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
