"""`lpl new`, `lpl demo` and `lpl templates`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from lpl_gui.cli.options import Folder, ProjectFile
from lpl_gui.cli.terminal import say, show_notes, show_written, watching
from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _


def _file(flag: str, about: str) -> Any:
    return Option(flag, metavar="FILE", help=about)


def new(
    project_file: ProjectFile,
    roads: Annotated[
        list[str], _file("--roads", N_("A road layer or an OpenStreetMap extract. May be repeated."))
    ],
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
) -> None:
    from lpl_gui.files.project_file import save_project
    from lpl_gui.jobs.projects import layer_source, new_project
    from lpl_gui.model.project import TABLE_TITLES

    # A slip such as `lpl new sites.csv …` must not write over the planner's data.
    if project_file.suffix.lower() != ".lpl":
        raise InputError(
            _("{path}: A project's name ends with .lpl. Add that ending.").format(path=project_file)
        )
    with watching() as watch:
        project, notes = new_project(
            roads=[layer_source(text, crs, encoding) for text in roads],
            rail=[layer_source(text, crs, encoding) for text in rail or []],
            backdrops=[layer_source(text, crs, encoding) for text in backdrops or []],
            sites=sites,
            supply=supply,
            demand=demand,
            fleet=fleet,
            settings=settings,
            crs=crs,
            encoding=encoding,
            name=project_file.stem,
            watch=watch,
        )
        watch.check()
        save_project(project, project_file)
    show_notes(notes)
    say(", ".join(f"{_(title)}: {len(getattr(project, table))}" for table, title in TABLE_TITLES.items()))
    show_written([project_file])


def demo(folder: Folder) -> None:
    from lpl_gui.jobs.demo import write_demos

    show_written(write_demos(folder))


def templates(folder: Folder) -> None:
    from lpl_gui.jobs.projects import write_templates

    show_written(write_templates(folder))
