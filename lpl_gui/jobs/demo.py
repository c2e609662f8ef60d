"""The demo projects: an invented district, and a project for each firm that works in it."""

from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.files.headers import MODELS, find_layout
from lpl_gui.files.merging import with_entries
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.files.records import read_entries
from lpl_gui.files.settings_file import read_settings
from lpl_gui.files.tables import read_grids
from lpl_gui.files.writing import replacing
from lpl_gui.folders import state_folder
from lpl_gui.i18n import _
from lpl_gui.model.project import LayerSource, Project
from solvers.watch import Watch

_FIRST = "district"
_LAYERS = {"roads": ("roads",), "rail": ("rail",), "backdrops": ("water", "places")}


def write_demos(folder: Path) -> list[Path]:
    """Write the demos and their input files. If that would overwrite the user's changes, write nothing."""
    folder = folder.resolve()
    projects = {_path(folder, firm): _project(folder, firm) for firm in _firms()}
    changed = [path for path, project in projects.items() if path.exists() and _opened(path) != project]
    changed += [
        copy for copy, data in _inputs(folder).items() if copy.is_file() and copy.read_bytes() != data
    ]
    for path in changed:
        message = _(
            "{path} differs from the demo's, and would be lost. Move it away, or choose another folder."
        )
        raise InputError(message.format(path=path))
    return _complete(folder)


def demo_projects() -> list[Path]:
    """The working copies of the demos, the small district first. The user's changes to them are kept."""
    return _complete((state_folder() / "demo").resolve())


def _complete(folder: Path) -> list[Path]:
    for copy, data in _inputs(folder).items():
        # The layers follow a newer LPL, whose firms may need them. Tables may be the user's by now.
        if not copy.is_file() or (copy.parent == folder and copy.read_bytes() != data):
            with replacing(copy) as draft:
                draft.write_bytes(data)
    for firm in _firms():
        if not _path(folder, firm).is_file():
            save_project(_project(folder, firm), _path(folder, firm))
    return [_path(folder, firm) for firm in _firms()]


def _data_folder() -> Path:
    package = Path(__file__).resolve().parents[1]
    return package / "data" if (package / "data").is_dir() else package.parent / "data"


def _firms() -> list[Path]:
    firms = (sites.parent for sites in _data_folder().glob("*/sites.csv"))
    return sorted(firms, key=lambda firm: (firm.name != _FIRST, firm.name))


def _inputs(folder: Path) -> dict[Path, bytes]:
    files = filter(Path.is_file, _data_folder().rglob("[!.]*"))
    return {folder / file.relative_to(_data_folder()): file.read_bytes() for file in files}


def _path(folder: Path, firm: Path) -> Path:
    return folder / f"{firm.name}.lpl"


def _project(folder: Path, firm: Path) -> Project:
    layers = {
        key: [LayerSource(path=folder / f"{stem}.geojson") for stem in stems]
        for key, stems in _LAYERS.items()
    }
    name = firm.name.replace("-", " ").capitalize()
    project = Project.checked({"name": name, "settings": read_settings(firm / "settings.toml"), **layers})
    for table in MODELS:
        if (path := firm / f"{table}.csv").is_file():
            entries = read_entries(find_layout(read_grids(path), table, set()), table, (), Watch())[0]
            project = with_entries(project, table, entries, str(path), append=False)[0]
    return project


def _opened(path: Path) -> Project | None:
    try:
        return open_project(path)
    except InputError:
        return None
