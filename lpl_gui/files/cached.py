"""What is made from map layers, kept in the cache for as long as all that shaped it stays the same."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from lpl_gui.errors import InputError
from lpl_gui.files import cache
from lpl_gui.files.layer_files import files_of
from lpl_gui.files.limits import check_bytes
from lpl_gui.i18n import _
from lpl_gui.model.project import LayerSource
from solvers.watch import Watch

Made = TypeVar("Made")

_ROOT = Path(__file__).parents[2]
_CODE = ("lpl_gui/files", "lpl_gui/model", "lpl_gui/network", "solvers", "solvers/routing")
_LIBRARIES = ("fiona", "numba", "numpy", "osmium", "pyproj", "shapely")
_ATTEMPTS = 3


def code_stamp() -> str:
    """Changes with LPL's code for reading and joining, and whenever a library under it is installed anew."""
    own = [path for folder in _CODE for path in sorted((_ROOT / folder).glob("*.py"))]
    installed = [Path(spec.origin).stat() for name in _LIBRARIES if (spec := find_spec(name)) and spec.origin]
    return f"{cache.digest_of(own, Watch())} {[(file.st_size, file.st_mtime_ns) for file in installed]}"


_RUNNING_CODE = code_stamp()


def stamps_of(sources: Sequence[LayerSource]) -> tuple[tuple[int, int, int], ...]:
    """A quick sign of whether the files have been touched."""
    files = [path.stat() for source in sources for path in files_of(source.path)]
    return tuple((file.st_size, file.st_mtime_ns, file.st_ctime_ns) for file in files)


def cached(
    recipe: str,
    sources: Sequence[LayerSource],
    make: Callable[[], Made],
    pack: Callable[[Made], cache.Entry],
    unpack: Callable[[cache.Entry], Made],
    watch: Watch,
) -> Made:
    """`recipe` tells everything but the sources on which `make` depends."""
    for _attempt in range(_ATTEMPTS):
        stamps, contents = stamps_of(sources), _contents(sources, watch)
        key = ascii((_RUNNING_CODE, recipe, [dict(source) for source in sources], contents))
        if None not in contents and (entry := cache.load(key, watch)):
            return unpack(entry)
        made = make()
        now = zip(sources, contents, _contents(sources, watch), strict=True)
        changed = [source for source, before, after in now if before != after]
        if not changed and stamps == stamps_of(sources):
            with suppress(OSError):
                # After an upgrade under a running LPL, modules of both versions may have had a hand in it.
                if None not in contents and code_stamp() == _RUNNING_CODE:
                    cache.store(key, pack(made), watch)
            return made
    message = _("{file}: it keeps changing while it is read. Let the other program finish, and try again.")
    raise InputError(message.format(file=(changed or sources)[0].path.name))


def _contents(sources: Sequence[LayerSource], watch: Watch) -> list[str | None]:
    """None for a layer that cannot be read, of which its own reader has more to say."""
    digests: list[str | None] = []
    for source in sources:
        try:
            files = files_of(source.path)
            check_bytes(sum(file.stat().st_size for file in files), source.path)
            digests.append(cache.digest_of(files, watch))
        except (OSError, InputError):
            digests.append(None)
    return digests
