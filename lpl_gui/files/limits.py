"""The most that LPL reads of a map layer. Each limit lies well above a whole country's roads."""

from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _

MAX_BYTES = 16 * 2**30  # a layer's files together, or an archive once unpacked
MAX_ARCHIVE_FILES = 10_000
MAX_FEATURES = 50_000_000
MAX_VERTICES = 500_000_000
# Tables padded with blanks shrink a few hundred times, and nothing but filler shrinks more.
MAX_SHRINKAGE = 900
SMALL_BYTES = 2**26

TOO_BIG = N_("{file}: it takes more than {limit} GB. Cut out the region that you need.")
TOO_MANY_FILES = N_("{file}: the archive holds more than {limit} files. Unpack the layer that you need.")
TOO_MANY_FEATURES = N_("{file}: it has more than {limit} features. Cut out the region that you need.")
TOO_MANY_VERTICES = N_("{file}: it has more than {limit} vertices. Cut out the region that you need.")
TOO_PACKED = N_("{file}: the archive unpacks to over {limit} times its size. Unpack the layer that you need.")


def check_limit(amount: float, limit: int, message: str, path: Path) -> None:
    if amount > limit:
        raise InputError(_(message).format(file=path.name, limit=limit))


def check_bytes(size: int, path: Path) -> None:
    check_limit(size / 2**30, MAX_BYTES // 2**30, TOO_BIG, path)
