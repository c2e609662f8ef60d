"""Make a layer's files fit to be read: unpacked, and mended in a copy. The originals are never written."""

import codecs
import re
import shutil
import struct
import tempfile
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from lpl_gui.errors import InputError
from lpl_gui.files import limits
from lpl_gui.files.encodings import RAW, codec_of
from lpl_gui.files.layer_files import GIS_SUFFIXES, check_whole, damaged, head_of, promised_bytes, sidecars
from lpl_gui.i18n import N_, _
from lpl_gui.model.lines import Note
from solvers.watch import Watch

_CHUNK_BYTES = 2**22
_DBF_CODE_PAGES = {0x26: "cp866", 0x65: "cp866", 0xC9: "cp1251", 0xC8: "cp1250", 0x03: "cp1252"}
_CHARSET = re.compile(rb'(?i)(charset\s+"?)([\w-]+)')
_XML_ENCODING = re.compile(r"""^(<\?xml[^>]*encoding=["'])([\w-]+)""")

NO_INDEX = N_("{file}: its .shx file is missing or damaged. The layer is read without it.")
NO_TABLE = N_("{file}: its .dbf file is missing, so the layer has no fields.")


@dataclass(frozen=True)
class Staged:
    path: Path
    is_raw: bool = False  # its text has to be read as RAW and decoded
    declared_encoding: str | None = None
    rows: int | None = None  # how many its table holds, if that is a file of its own
    notes: tuple[Note, ...] = ()


def unpacked(archive: Path, folder: Path, watch: Watch) -> list[Path]:
    """The datasets in a ZIP archive."""
    try:
        with zipfile.ZipFile(archive) as zipped:
            members = [member for member in zipped.infolist() if not member.is_dir()]
            limits.check_limit(len(members), limits.MAX_ARCHIVE_FILES, limits.TOO_MANY_FILES, archive)
            size = sum(member.file_size for member in members)
            limits.check_bytes(size, archive)
            if size > limits.SMALL_BYTES:
                shrinkage = size / archive.stat().st_size
                limits.check_limit(shrinkage, limits.MAX_SHRINKAGE, limits.TOO_PACKED, archive)
            for member in members:
                _unpack(zipped, member, folder, watch)
    except RuntimeError:
        message = _("{file}: the archive has a password or an unusual packing. Unpack it first.")
        raise InputError(message.format(file=archive.name)) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError):
        raise damaged(archive) from None
    found = sorted(path for path in folder.rglob("*") if path.suffix.lower() in GIS_SUFFIXES)
    # Archives often carry a .json file of metadata beside their layers.
    return [path for path in found if path.suffix.lower() != ".json"] or found


def _unpack(zipped: zipfile.ZipFile, member: zipfile.ZipInfo, folder: Path, watch: Watch) -> None:
    name = member.filename
    if not member.flag_bits & 0x800:  # not marked as UTF-8: macOS writes that anyway, Russian Windows cp866
        raw = name.encode("cp437", "replace")
        name = raw.decode("utf-8" if "\ufffd" not in raw.decode("utf-8", "replace") else "cp866")
    parts = [re.sub(r'[:*?"<>|]', "_", part) for part in PurePosixPath(name.replace("\\", "/")).parts]
    parts = [part for part in parts if part.strip("/. ")]
    if not parts or "__MACOSX" in parts or parts[-1].startswith("._"):
        return
    target = folder.joinpath(*parts)
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipped.open(member) as packed, target.open("wb") as file:
        while chunk := packed.read(_CHUNK_BYTES):
            watch.check()
            file.write(chunk)


def staged(path: Path, scratch: Path, watch: Watch) -> Staged:
    check_whole(path)
    suffix = path.suffix.lower()
    if suffix == ".shp":
        return _shapefile(path, scratch)
    if suffix in (".tab", ".mif"):
        return _mapinfo(path, scratch)
    if suffix in (".geojson", ".json", ".gpx") and not _is_utf8(path, watch):
        return _recoded(path, scratch)
    return Staged(path)


def _recoded(path: Path, scratch: Path) -> Staged:
    """A copy in UTF-8 of a text file that ought to have been so."""
    copy = Path(tempfile.mkdtemp(dir=scratch)) / path.name
    is_wide = head_of(path, 2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    with (
        path.open(encoding="utf-16" if is_wide else RAW, errors="replace") as text,
        copy.open("w", encoding="utf-8") as file,
    ):
        head = text.read(200)
        if not is_wide:
            head = head.removeprefix(codecs.BOM_UTF8.decode(RAW))
        declared = _XML_ENCODING.match(head)
        file.write(_XML_ENCODING.sub(r"\1UTF-8", head))
        shutil.copyfileobj(text, file)
    return Staged(copy, not is_wide, codec_of(declared[2]) if declared else None)


def _shapefile(path: Path, scratch: Path) -> Staged:
    beside, notes, rows, declared = sidecars(path), [], None, None
    if table := beside.get(".dbf"):
        head = head_of(table)
        rows, declared = struct.unpack_from("<I", head, 4)[0], _DBF_CODE_PAGES.get(head[29])
    else:
        notes.append(Note(NO_TABLE, {"file": path.name}))
    if ".cpg" in beside:
        declared = codec_of(head_of(beside[".cpg"]).decode("utf-8", "ignore"))
    index = beside.get(".shx")
    if not index or not 100 <= promised_bytes(index) <= index.stat().st_size:
        notes.append(Note(NO_INDEX, {"file": path.name}))
        beside.pop(".shx", None)
    if ".shx" not in beside or any(file.name != path.stem + end for end, file in beside.items()):
        path = _copied(path, beside, scratch)
    return Staged(path, True, declared, rows, tuple(notes))


def _mapinfo(path: Path, scratch: Path) -> Staged:
    """A copy that declares no encoding, so that GDAL leaves the bytes alone."""
    beside = sidecars(path)
    is_text = path.suffix.lower() == ".mif"
    needed = () if is_text else (".map", ".id", ".dbf" if ".dbf" in beside else ".dat")
    if missing := [path.stem + suffix for suffix in needed if suffix not in beside]:
        message = _("{file}: {missing} is not beside it. Copy all of the layer's files together.")
        raise InputError(message.format(file=path.name, missing=missing[0]))
    copy, head = _copied(path, beside, scratch), head_of(path, 4096)
    with path.open("rb") as original, copy.open("wb") as file:
        file.write(_CHARSET.sub(rb"\1Neutral", original.read(len(head))))
        shutil.copyfileobj(original, file)
    rows = None
    if ".mid" in beside:
        with beside[".mid"].open("rb") as table:
            rows, line = 0, b""
            for line in table:
                rows += bool(line.strip(b"\r\n\x1a"))
        if not line.endswith(b"\n") and line.count(b'"') % 2:
            raise damaged(beside[".mid"])
    declared = _CHARSET.search(head)
    return Staged(copy, True, codec_of(declared[2].decode()) if declared else None, rows)


def _copied(path: Path, beside: dict[str, Path], scratch: Path) -> Path:
    folder = Path(tempfile.mkdtemp(dir=scratch))
    for suffix, file in beside.items():
        shutil.copyfile(file, folder / (path.stem + suffix))
    return shutil.copyfile(path, folder / (path.stem + path.suffix.lower()))


def _is_utf8(path: Path, watch: Watch) -> bool:
    try:
        with path.open(encoding="utf-8") as text:
            while text.read(_CHUNK_BYTES):
                watch.check()
    except UnicodeDecodeError:
        return False
    return True
