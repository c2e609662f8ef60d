"""The files behind a map layer: which they are, and whether they are whole."""

import os
import struct
from pathlib import Path

from lpl_gui.errors import InputError, MissingLayer
from lpl_gui.files.limits import check_bytes
from lpl_gui.i18n import _

OSM_SUFFIXES = (".osm.pbf", ".pbf", ".osm", ".osm.gz", ".osm.bz2")
GIS_SUFFIXES = (".shp", ".gpkg", ".geojson", ".json", ".tab", ".mif", ".gdb", ".fgb", ".gpx")
LAYER_SUFFIXES = (*GIS_SUFFIXES, ".zip", *OSM_SUFFIXES)

_SIDECARS = {
    ".shp": (".dbf", ".shx", ".prj", ".cpg"),
    ".tab": (".dat", ".dbf", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gpkg": (".gpkg-wal",),  # edits that a running GIS has not yet moved into the file
}


def is_osm(path: Path) -> bool:
    return path.name.lower().endswith(OSM_SUFFIXES)


def dataset_of(path: Path) -> Path:
    """A file dialog cannot pick a File Geodatabase, which is a folder, so any file in it stands for it."""
    inside = path.parent.suffix.lower() == ".gdb" and not path.name.lower().endswith(LAYER_SUFFIXES)
    return path.parent if inside else path


def sidecars(path: Path) -> dict[str, Path]:
    """The files that go with one, by ending, in any letter case."""
    wanted = {(path.stem + suffix).lower(): suffix for suffix in _SIDECARS.get(path.suffix.lower(), ())}
    try:
        names = os.listdir(path.parent) if wanted else []  # noqa: PTH208
    except OSError as error:
        raise unreadable(path, error) from None
    names.sort(key=lambda name: (name.startswith(path.stem), name))  # the exact spelling wins
    return {wanted[name.lower()]: path.with_name(name) for name in names if name.lower() in wanted}


def files_of(path: Path) -> list[Path]:
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
        message = _("{path}: there is no such file. Check the name, or say where the file has moved.")
        raise MissingLayer(message.format(path=path), path)
    path = dataset_of(path)
    if path.is_dir() and path.suffix.lower() == ".gdb":
        return sorted(file for file in path.glob("*") if file.is_file() and file.suffix != ".lock")
    if not path.is_file() or not path.name.lower().endswith(LAYER_SUFFIXES):
        message = _("{file}: this is not a map layer that LPL reads. Give a file that ends in: {endings}.")
        raise InputError(message.format(file=path.name or path, endings=", ".join(LAYER_SUFFIXES)))
    # A GIS that merely shows a GeoPackage leaves an empty journal, which changes nothing.
    beside = [f for end, f in sorted(sidecars(path).items()) if end != ".gpkg-wal" or f.stat().st_size]
    return [path, *beside]


def check_whole(path: Path) -> None:
    """Refuse a layer that is missing, empty, too big, or shorter than its own headers say."""
    files = files_of(path)
    check_bytes(sum(file.stat().st_size for file in files), path)
    for file in files:
        suffix, size = file.suffix.lower(), file.stat().st_size
        if not size and (file == path or suffix in (".dbf", ".dat", ".map")):
            raise InputError(_("{file}: the file is empty. Copy or export it again.").format(file=file.name))
        if size < promised_bytes(file) and suffix != ".shx":  # an index can be made anew
            raise InputError(
                _("{file}: the file is cut off. Copy or export it again.").format(file=file.name)
            )


def head_of(path: Path, size: int = 100) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise unreadable(path, error) from None


def promised_bytes(path: Path) -> int:
    head, suffix = head_of(path).ljust(100, b"\0"), path.suffix.lower()
    if suffix in (".shp", ".shx") and head.startswith(b"\0\0\x27\x0a"):
        return max(100, 2 * struct.unpack_from(">I", head, 24)[0])
    if suffix in (".dbf", ".dat"):
        rows, header_bytes, row_bytes = struct.unpack_from("<IHH", head, 4)
        return max(32, header_bytes + rows * row_bytes)
    if head.startswith(b"SQLite format 3") and head[24:28] == head[92:96]:
        return struct.unpack_from(">H", head, 16)[0] * struct.unpack_from(">I", head, 28)[0]
    return 0


def damaged(path: Path) -> InputError:
    message = _("{file}: the file is damaged, cut off, or not what its ending says. Copy or export it again.")
    return InputError(message.format(file=path.name))


def unreadable(path: Path, error: OSError) -> InputError:
    message = _("{file}: it cannot be read ({cause}). Close other programs that use it, and try again.")
    return InputError(message.format(file=path.name, cause=error.strerror or error))
