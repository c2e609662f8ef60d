"""`lpl new`, `lpl pack`, `lpl unpack`, `lpl demo` and `lpl templates`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from lpl_gui.cli.options import Folder, OutFolder, ProjectFile
from lpl_gui.cli.terminal import say, show_notes, show_written, watching
from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _


def _file(flag: str, about: str) -> Any:
    return Option(flag, metavar="FILE", help=about)


def new(
    project_file: ProjectFile,
    roads: Annotated[
        list[str] | None, _file("--roads", N_("A road layer or an OpenStreetMap extract. May be repeated."))
    ] = None,
    rail: Annotated[list[str] | None, _file("--rail", N_("A railway layer. May be repeated."))] = None,
    backdrops: Annotated[
        list[str] | None, _file("--backdrop", N_("A layer that is only drawn. May be repeated."))
    ] = None,
    sites: Annotated[Path | None, _file("--sites", N_("Blocks, mills, stations and garages."))] = None,
    supply: Annotated[Path | None, _file("--supply", N_("The wood in each block."))] = None,
    demand: Annotated[Path | None, _file("--demand", N_("The wood that each mill wants."))] = None,
    fleet: Annotated[Path | None, _file("--fleet", N_("The trucks and their shifts."))] = None,
    settings: Annotated[Path | None, _file("--settings", N_("Speeds and prices, in TOML."))] = None,
    crs: Annotated[
        str | None,
        Option("--crs", metavar="CRS", help=N_("The layers' coordinate system, such as EPSG:28406.")),
    ] = None,
    encoding: Annotated[
        str | None, Option("--encoding", metavar="NAME", help=N_("The files' text encoding, such as cp1251."))
    ] = None,
    site_kind: Annotated[
        str | None, Option("--site-kind", metavar="KIND", help=N_("The kind of the sites that have none."))
    ] = None,
    number_repeats: Annotated[
        bool, Option("--number-repeats", help=N_("Number the names that repeat in a map layer of sites."))
    ] = False,
    osm_sites: Annotated[
        bool, Option("--osm-sites", help=N_("Add the stations and sawmills of OpenStreetMap extracts."))
    ] = False,
) -> None:
    from lpl_gui.files.cells import parse_cell
    from lpl_gui.files.project_file import keep_backup, save_project
    from lpl_gui.jobs.projects import layer_source, new_project
    from lpl_gui.model.project import TABLE_TITLES
    from lpl_gui.model.records import Site

    # A slip such as `lpl new sites.csv …` must not write over the planner's data.
    if project_file.suffix.lower() != ".lpl":
        raise InputError(
            _("{path}: A project's name ends with .lpl. Add that ending.").format(path=project_file)
        )
    with watching() as watch:
        project, notes = new_project(
            roads=[layer_source(text, crs, encoding) for text in roads or []],
            rail=[layer_source(text, crs, encoding) for text in rail or []],
            backdrops=[layer_source(text, crs, encoding) for text in backdrops or []],
            sites=sites,
            supply=supply,
            demand=demand,
            fleet=fleet,
            settings=settings,
            crs=crs,
            encoding=encoding,
            site_kind=parse_cell(Site, "kind", site_kind) if site_kind else None,
            number_repeats=number_repeats,
            osm_sites=osm_sites,
            name=project_file.stem,
            watch=watch,
        )
        watch.check()
        backup = keep_backup(project, project_file)
        save_project(project, project_file)
    show_notes(notes)
    if backup:
        say(_("The project that was there before is kept as {path}.").format(path=backup))
    say(", ".join(f"{_(title)}: {len(getattr(project, table))}" for table, title in TABLE_TITLES.items()))
    show_written([project_file])


def pack(
    project_file: ProjectFile,
    out: Annotated[Path | None, _file("--out", N_("The .zip file, if not the project's name."))] = None,
) -> None:
    from lpl_gui.files.archive import pack_project
    from lpl_gui.files.project_file import open_project

    project, archive = open_project(project_file), out or project_file.with_suffix(".zip")
    with watching() as watch:
        pack_project(project, archive, watch)
    show_written([archive])


def unpack(
    archive: Annotated[Path, Argument(metavar="ARCHIVE", help=N_("The .zip file of a packed project."))],
    out: OutFolder = Path(),
) -> None:
    from lpl_gui.files.archive import unpack_project

    with watching() as watch:
        path = unpack_project(archive, out, watch)
    show_written([path])


def demo(folder: Folder) -> None:
    from lpl_gui.jobs.demo import write_demos

    show_written(write_demos(folder))


def templates(folder: Folder) -> None:
    from lpl_gui.jobs.projects import write_templates

    show_written(write_templates(folder))
