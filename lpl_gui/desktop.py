"""Whether a window can open here. Qt aborts the process when it cannot, so ask before importing it."""

import ctypes
import os
import shutil
import sys

from lpl_gui.errors import InputError
from lpl_gui.i18n import _

_INSTALLERS = {"apt-get": "apt-get install", "dnf": "dnf install", "pacman": "pacman -S --needed"}

# The package that holds each library, for each of the installers in turn.
_QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
}
_X11_LIBRARIES = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}


def has_display() -> bool:
    """Whether Qt has somewhere to draw: a desktop, or a platform that needs none, such as `offscreen`."""
    if sys.platform in ("win32", "darwin"):
        return True
    if _asked_platform() not in ("", "xcb", "wayland", "wayland-egl"):
        return True
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def check_qt_libraries() -> None:
    """Raise `InputError`, with the command that installs them, if Qt's system libraries are missing."""
    if sys.platform in ("win32", "darwin"):
        return
    needed = _QT_LIBRARIES | (_X11_LIBRARIES if _may_use_x11() else {})
    missing = {library: packages for library, packages in needed.items() if not _loads(library)}
    if not missing:
        return
    for column, (program, command) in enumerate(_INSTALLERS.items()):
        if shutil.which(program):
            packages = dict.fromkeys(names[column] for names in missing.values())
            sudo = ["sudo"] if shutil.which("sudo") else []
            raise InputError(
                _(
                    "The window needs system libraries that are missing. Install them with:\n    {command}"
                ).format(command=" ".join([*sudo, command, *packages]))
            )
    raise InputError(
        _(
            "The window needs system libraries that are missing. Install the packages that hold: {names}"
        ).format(names=", ".join(missing))
    )


def _asked_platform() -> str:
    """The first choice in `QT_QPA_PLATFORM`, which reads like `wayland;xcb` or `offscreen:option`."""
    return os.environ.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0].lower()


def _may_use_x11() -> bool:
    asked = _asked_platform()
    if asked.startswith("wayland"):
        return not os.environ.get("WAYLAND_DISPLAY")
    return asked == "xcb" or (not asked and bool(os.environ.get("DISPLAY")))


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
