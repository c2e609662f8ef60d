"""A project and its layers in one ZIP archive, to give to a colleague."""

import re
import shutil
import zipfile
from itertools import count
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.files import limits
from lpl_gui.files.layer_files import dataset_of, files_of, unreadable
from lpl_gui.files.project_file import open_project, project_text, with_paths
from lpl_gui.files.staging import unpacked
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from solvers.watch import Watch

_CHUNK_BYTES = 2**22


def pack_project(project: Project, archive: Path, watch: Watch) -> None:
    """The project takes the archive's name, and its layers go into a folder beside it."""
    if archive.suffix.lower() != ".zip":
        raise InputError(_("{path}: An archive's name ends with .zip. Add that ending.").format(path=archive))
    root = archive.resolve()  # stands for the archive's top folder
    places: dict[Path, Path] = {}
    members: dict[str, Path] = {}

    def place(layer: Path) -> Path:
        dataset = dataset_of(layer)
        if dataset not in places:
            files = {_portable(file.relative_to(dataset.parent)): file for file in files_of(layer)}
            # Layers of one name get folders of their own, as Windows ignores letter case.
            taken = {name.lower() for name in members}
            folders = ("layers" if number == 1 else f"layers/{number}" for number in count(1))
            folder = next(f for f in folders if taken.isdisjoint(f"{f}/{name}".lower() for name in files))
            members.update({f"{folder}/{name}": file for name, file in files.items()})
            places[dataset] = root / folder / _portable(Path(dataset.name))
        return places[dataset]

    name = _portable(Path(archive.stem + ".lpl"))
    text = project_text(with_paths(project, place), root / name)
    if archive.exists() and any(map(archive.samefile, members.values())):
        raise InputError(_("{path} is a layer of this project. Choose another name.").format(path=archive))
    total_bytes, done_bytes = sum(file.stat().st_size for file in members.values()), 0
    limits.check_bytes(total_bytes, archive)
    with replacing(archive) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr(name, text.encode("utf-8", "backslashreplace"))
        for member, file in members.items():
            try:
                source = file.open("rb")
            except OSError as error:
                raise unreadable(file, error) from None
            entry = zipfile.ZipInfo.from_file(file, member, strict_timestamps=False)
            entry.compress_type = zipfile.ZIP_DEFLATED
            watch.retitle(_("Packing {name}").format(name=file.name))
            with source, zipped.open(entry, "w") as target:
                while chunk := source.read(_CHUNK_BYTES):
                    done_bytes += target.write(chunk)
                    watch.progress(done_bytes / max(total_bytes, 1))


def is_packed_project(path: Path) -> bool:
    """Whether a file is the archive of a project, and not a zipped layer or a workbook."""
    if path.suffix.lower() != ".zip":
        return False
    try:
        with zipfile.ZipFile(path) as zipped:
            return any(name.lower().endswith(".lpl") for name in zipped.namelist())
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def unpack_project(archive: Path, parent: Path, watch: Watch) -> Path:
    """Unpack into a new folder in `parent`, and give the project's path. A failure leaves nothing behind."""
    watch.stage(_("Unpacking {name}").format(name=archive.name))
    folder = None
    try:
        folder = _new_folder(parent.resolve(), archive.stem)
        unpacked(archive, folder, watch)
        return _project_in(folder, archive)
    except BaseException as error:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, OSError):
            message = _("{file} cannot be unpacked into {folder} ({cause}). Check the file and the folder.")
            cause = error.strerror or error
            raise InputError(message.format(file=archive, folder=parent, cause=cause)) from None
        raise


def _project_in(folder: Path, archive: Path) -> Path:
    found = [path for path in folder.rglob("*") if path.suffix.lower() == ".lpl" and path.is_file()]
    if len(found) != 1:
        message = _("{file}: Projects in the archive: {count}. Ask for one made by File → Pack.")
        raise InputError(message.format(file=archive.name, count=len(found)))

    def inside(layer: Path) -> Path:
        if not layer.is_relative_to(folder):
            message = _("{file}: The layer {path} lies outside the archive. Ask for one made by File → Pack.")
            raise InputError(message.format(file=archive.name, path=layer))
        return layer

    with_paths(open_project(found[0]), inside)
    return found[0]


def _new_folder(parent: Path, name: str) -> Path:
    name = name.strip(". ") or "project"
    folders = (parent / (name if number == 1 else f"{name} ({number})") for number in count(1))
    folder = next(folder for folder in folders if not folder.exists())
    folder.mkdir(parents=True)
    return folder


def _portable(path: Path) -> str:
    """With no sign that Windows forbids, and none that is not Unicode."""
    return re.sub(r'[\\:*?"<>|\ud800-\udfff]', "_", path.as_posix())
